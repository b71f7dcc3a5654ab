"""`scatter`: its checks, its three methods, and its warning."""

import math
from concurrent.futures import Executor
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from .. import limits
from ..approximation.split import choose_q0_squared
from ..errors import AccuracyError, InputError, warn_of_ignored
from ..far_field.adiabatic import FarField
from ..limits import refinements
from ..potentials.base import Potential, unit_width
from ..reference import reflection
from ..support.arrays import FloatArray, read_only
from ..support.checks import one_of
from ..support.results import advice_to_converge, uaa_described, warn_if_far_off
from ..support.rounding import EPSILON
from .by_uaa import by_uaa
from .estimates import Estimates
from .result import Outcome, Scattering
from .uniform import Recipe

METHODS = ("uaa", "numerical", "exact")

_DESCRIBED = {"numerical": "direct integration, converged", "exact": "the closed form"}
_CHUNK = 16  # values of k for one task of an executor; fewer share out better, but repeat set-up
# R is refused where a fit's error could account for this share of the reflected amplitude.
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

    By default this is first-order UAA, R/T = e^(2πa) with a = ζ₀²/2 of eq. 2.21. A `relative_error`
    above 5 % comes with an `AccuracyWarning`.

    Args:
        potential: one that settles to a constant on both sides.
        k: the wavenumber, per unit of y, or an array of any shape. The energy is k².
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
    outcome = found._first_pass
    errors, advice = outcome.relative_error, advice_to_converge(sweeps)
    if method != "uaa" or tolerance:
        # T does not share the error of an R that is 0, or that will be refused when it is read.
        errors = np.where(outcome.resolved & np.isfinite(outcome.estimates.value), errors, np.nan)
        advice = "The fit's own error is the cause. Give V more finely."
    warn_if_far_off(
        errors, lambda at: f"At k = {np.ravel(found.k)[at]:.6g}, R/T", advice, tolerance
    )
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
        outcome = _with_fit_error(unit, scaled, refine(outcome) if refine else outcome)
        refine = None
    ran = _DESCRIBED.get(method) or uaa_described(recipe.order, recipe.sweeps, recipe.tolerance)
    found = Scattering(potential, read_only(values)[()], method, outcome, refine, computed_by=ran)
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
    """ln(R/T) and its error by one method, with k in the potential's own unit of length."""
    resolved = np.ones(len(k), bool)
    if method == "exact":
        known = [far_field.potential.exact_log_ratio(float(value)) for value in k]
        if known[0] is None:
            raise InputError("method", 'must be "uaa" or "numerical": no exact result is known')
        value = np.array(known, float)
        rounding = 2 * EPSILON * (1 + np.abs(np.nan_to_num(value, neginf=0)))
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


def _with_fit_error(potential: Potential, k: FloatArray, outcome: Outcome) -> Outcome:
    """Widen the estimates by what the error δV of a fit to data can reflect.

    By Born's formula that amplitude is at most ∫|δV| dy/2k. A fainter reflection is not the
    data's, and is marked as not resolved.
    """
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
