"""`scatter`: its checks, its three methods, and its warning."""

import math
from concurrent.futures import Executor
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from .. import limits
from ..approximation.split import choose_q0_squared
from ..errors import AccuracyError, InputError, warn, warn_of_ignored
from ..far_field.adiabatic import FarField
from ..limits import refinements
from ..potentials.base import Potential, unit_width
from ..reference import reflection
from ..support.arrays import FloatArray, read_only
from ..support.checks import one_of
from .by_uaa import by_uaa
from .estimates import Estimates
from .result import Outcome, Scattering
from .uniform import Recipe

METHODS = ("uaa", "numerical", "exact")

_CHUNK = 16  # values of k for one task of an executor
# A result is far off if T may be off by this much, or R/T by this factor.
_FAR_IN_TRANSMISSION = 0.03
_FAR_IN_RATIO = 3.0
_MOSTLY_FIT = 0.5


def scatter(
    potential: Potential,
    k: ArrayLike,
    method: str = "uaa",
    *,
    q0_squared: float | None = None,
    order: int = 1,
    sweeps: int = 0,
    tolerance: float | None = None,
    executor: Executor | None = None,
) -> Scattering:
    """Transmission, reflection and |β_k|², for one k or an array, with an estimate of the error.

    By default this is first-order UAA, R/T = e^(2πa) with a = ζ₀²/2 of eq. 2.21. Where that, or
    any order or number of sweeps, may be far off, it gives an `AccuracyWarning`.

    Args:
        potential: one that settles to a constant on both sides.
        k: the wavenumber, or an array of any shape.
        method: "uaa", "numerical" or "exact". The next four arguments are for "uaa".
        q0_squared: the split. By default ¼ where that is allowed, which gives the true exponent.
        order: the asymptotic order, from 1 to 5.
        sweeps: convergent corrections, up to 40.
        tolerance: sweep until ln(R/T) is right to this, from 1e-10 to 0.1, or refuse. `sweeps`,
            if given too, is then the most allowed.
        executor: shares the values of k out, to a process pool or a Dask cluster, say.

    Example:
        >>> found = scatter(PoschlTeller(-1), 0.1, tolerance=1e-9)
        >>> print(f"{found.transmission:.6f}", found.error_estimate < 1e-9)
        0.105068 True
    """
    found, refusal = scatter_where_possible(
        potential, k, method, q0_squared, order, sweeps, tolerance, executor
    )
    if refusal:
        raise refusal
    if method != "uaa":
        warn_of_ignored(
            method, q0_squared=q0_squared is not None, order=order > 1, sweeps=sweeps > 0
        )
    if method == "uaa" and tolerance is None:
        _warn_if_far_off(np.ravel(found.k), found._first_pass.estimates)
    return found


def scatter_where_possible(
    potential: Potential,
    k: ArrayLike,
    method: str,
    q0_squared: float | None = None,
    order: int = 1,
    sweeps: int = 0,
    tolerance: float | None = None,
    executor: Executor | None = None,
) -> tuple[Scattering, AccuracyError | None]:
    """For a curve: NaN at each k that UAA refuses, the first reason, and no warning."""
    unit_width(potential)
    one_of("method", method, METHODS)
    values = potential.k_range.check_array("k", k)
    if not values.size:
        raise InputError("k", "must hold at least one value")
    unit, length = potential.scaled_for(float(values.min()))
    scaled = values.ravel() * length
    far_field = FarField.of(unit)
    chosen = choose_q0_squared(unit, far_field.profile, None, q0_squared)
    recipe = Recipe(chosen, *refinements(order, sweeps, tolerance))
    if scaled.min() ** 2 <= min(far_field.profile.ends):
        raise InputError("k", "must be large enough that k² is above V on one side, far out")
    refine = None
    if executor is None:
        outcome = _measure(far_field, scaled, method, recipe)
        refine = partial(_refined, far_field, scaled) if method == "numerical" else None
    else:
        chunks = np.array_split(scaled, math.ceil(len(scaled) / _CHUNK))
        tasks = [executor.submit(_task, unit, chunk, method, recipe) for chunk in chunks]
        outcome = _joined([task.result() for task in tasks])
    if unit.unit_fit_error:
        outcome, refine = (
            _with_roughness(unit, scaled, refine(outcome) if refine else outcome),
            None,
        )
    found = Scattering(potential, read_only(values)[()], method, outcome, refine)
    refused = values.ravel()[np.isnan(outcome.estimates.value)]
    if not (len(refused) and outcome.refusal):
        return found, None
    reason = f"At k = {refused[0]:.6g}: {outcome.refusal.reason}"
    return found, AccuracyError(reason, outcome.refusal.advice)


def _task(potential: Potential, k: FloatArray, method: str, recipe: Recipe) -> Outcome:
    far_field = FarField.of(potential)
    outcome = _measure(far_field, k, method, recipe)
    return _refined(far_field, k, outcome) if method == "numerical" else outcome


def _joined(parts: list[Outcome]) -> Outcome:
    rows = np.concatenate([list(vars(part.estimates).values()) for part in parts], axis=1)
    resolved = np.concatenate([part.resolved for part in parts])
    return Outcome(Estimates(*rows), resolved, next(filter(None, (p.refusal for p in parts)), None))


def _measure(far_field: FarField, k: FloatArray, method: str, recipe: Recipe) -> Outcome:
    resolved = np.ones(len(k), bool)
    if method == "exact":
        known = [far_field.potential.exact_log_ratio(float(value)) for value in k]
        if known[0] is None:
            raise InputError("method", 'must be "uaa" or "numerical": no exact result is known')
        value = np.array(known, float)
        rounding = 4e-16 * (1 + np.abs(np.nan_to_num(value, neginf=0)))
        return Outcome(Estimates.around(value, rounding), resolved)
    # Where one side is forbidden for ever, all is reflected. A constant reflects nothing.
    profile = far_field.profile
    open_ = k * k > max(profile.ends)
    found = Estimates.around(np.where(open_, -np.inf, np.inf), np.zeros(len(k)))
    if profile.is_flat or not open_.any():
        return Outcome(found, resolved)
    if method == "numerical":
        value, error = reflection.on_real_axis(far_field, k[open_])
        found[open_] = Estimates.around(value, error)
        return Outcome(found, np.isfinite(found.error))
    found[open_], refusal = by_uaa(far_field, k[open_], recipe)
    if recipe.tolerance:
        resolved = found.error <= recipe.tolerance
        stands = resolved | (found.transmission_error < recipe.tolerance * expit(-found.value))
        found.value[~stands] = np.nan
        refusal = AccuracyError(
            f"{recipe.sweeps} sweeps do not reach a tolerance of {recipe.tolerance:g}.",
            "Allow more sweeps." if recipe.sweeps < limits.SWEEPS.high else "Raise the tolerance.",
        )
    return Outcome(found, resolved, refusal)


def _refined(far_field: FarField, k: FloatArray, outcome: Outcome) -> Outcome:
    """The numerical method's faint reflections, measured again off the real axis."""
    value, error = outcome.estimates.value.copy(), outcome.estimates.error
    for index in np.flatnonzero(~outcome.resolved):
        if found := reflection.off_axis(far_field, float(k[index])):
            value[index], error[index] = found
    return Outcome(Estimates.around(value, error), np.isfinite(error))


def _with_roughness(potential: Potential, k: FloatArray, outcome: Outcome) -> Outcome:
    """A fit's own error reflects too, by Born's formula, so a fainter R is not the data's."""
    found, (low, high) = outcome.estimates, potential.default_range
    amplitude = potential.unit_fit_error * (high - low) / (2 * k)
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        share = amplitude * (1 + np.exp(-0.5 * found.least))
        least = found.least + 2 * np.log(np.fmax(1 - share, 0))
    most = 2 * np.logaddexp(0.5 * found.most + np.log1p(amplitude), np.log(amplitude))
    is_certain = np.isinf(found.value)
    resolved = outcome.resolved & ((share < _MOSTLY_FIT) | is_certain)
    least = np.where(np.isposinf(found.value), np.inf, least)
    return Outcome(Estimates(found.value, least, most), resolved, outcome.refusal)


def _warn_if_far_off(k: FloatArray, found: Estimates) -> None:
    in_transmission = found.transmission_error > _FAR_IN_TRANSMISSION
    far = in_transmission | (found.error > math.log(_FAR_IN_RATIO))
    if not far.any():
        return
    worst = int(np.argmax(found.transmission_error if in_transmission.any() else found.error))
    if in_transmission.any():
        how = f"T may be off by {found.transmission_error[worst]:.2g}"
    elif np.isinf(found.error[worst]):
        how = "R and |β_k|² may be off by any factor"
    else:
        how = f"R/T may be off by a factor of {math.exp(min(found.error[worst], 700)):.2g}"
    others = f", one of {far.sum()} such k" if far.sum() > 1 else ""
    warn(f"At k = {k[worst]:.6g}{others}, {how}. Pass tolerance=1e-9 for a converged result.")
