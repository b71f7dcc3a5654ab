"""`scatter`: its checks, its three methods, and its warning."""

import math
from concurrent.futures import Executor
from dataclasses import astuple
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..approximation.split import choose_q0_squared
from ..errors import AccuracyError, InputError, warn_of_ignored
from ..far_field.adiabatic import FarField
from ..limits import refinements
from ..potentials.base import Potential, unit_width
from ..reference import reflection
from ..support.arrays import FloatArray, read_only
from ..support.checks import Range, one_of, real_array
from ..support.results import advice_to_converge, uaa_described, warn_if_far_off
from ..support.rounding import EPSILON
from ..units import Units, in_units
from .breaks import across_breaks, has_only_transmission
from .by_uaa import by_uaa, held_to
from .estimates import Estimates
from .fit_error import with_fit_error
from .result import Outcome, Scattering
from .uniform import Recipe

METHODS = ("uaa", "numerical", "exact")

_DESCRIBED = {"numerical": "direct integration, converged", "exact": "the closed form"}
_CHUNK = 16  # values of k for one task of an executor; fewer share out better, but repeat set-up


def scatter(
    potential: Potential,
    k: ArrayLike | None = None,
    method: str = "uaa",
    *,
    energy: ArrayLike | None = None,
    units: Units | None = None,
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
        method: "uaa", "numerical" or "exact". From `q0_squared` to `tolerance` is for "uaa".
        energy: in place of k, and above 0. It is k², or with `units` E = ħ²k²/2m.
        units: those of y, V and the energy, with the particle's mass.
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
        potential,
        k,
        method,
        q0_squared,
        order,
        sweeps,
        tolerance,
        executor,
        energy=energy,
        units=units,
    )
    if refusal:
        raise refusal
    if method != "uaa":
        warn_of_ignored(
            method, q0_squared=q0_squared is not None, order=order > 1, sweeps=sweeps > 0
        )
    outcome = found._first_pass
    # T does not share the error of an R that is 0, or that will be refused when it is read.
    is_spared = potential.has_breaks & has_only_transmission(outcome)
    errors, advice = np.where(is_spared, np.nan, outcome.relative_error), advice_to_converge(sweeps)
    if method != "uaa" or tolerance:
        errors = np.where(outcome.resolved & np.isfinite(outcome.estimates.value), errors, np.nan)
        advice = "The fit's own error is the cause. Give V more finely."
    warn_if_far_off(errors, lambda at: f"At {found._place(at)}, R/T", advice, tolerance)
    return found


def scatter_where_possible(
    potential: Potential,
    k: ArrayLike | None = None,
    method: str = "uaa",
    q0_squared: float | None = None,
    order: int = 1,
    sweeps: int = 0,
    tolerance: float | None = None,
    executor: Executor | None = None,
    *,
    energy: ArrayLike | None = None,
    units: Units | None = None,
) -> tuple[Scattering, AccuracyError | None]:
    """For a curve: NaN at each k that UAA refuses, the first reason, and no warning."""
    reduced, factor = in_units(potential, units)
    unit_width(reduced)
    one_of("method", method, METHODS)
    values, energies = _wavenumbers_and_energies(reduced.k_range, factor, k, energy)
    unit, length = reduced.scaled_for(float(values.min()))
    scaled = values.ravel() * length
    far_field = FarField.of(unit)
    chosen = choose_q0_squared(far_field.potential, far_field.profile, None, q0_squared)
    recipe = Recipe(chosen, *refinements(order, sweeps, tolerance))
    if scaled.min() ** 2 <= (lower := min(far_field.profile.ends)):
        if k is None:
            least = lower / length**2 / factor
            raise InputError("energy", f"must be above V on one side, far out: above {least:.10g}")
        raise InputError(
            "k",
            "must be large enough that k² is above V on one side, far out. If V rises without end "
            "on both, it has levels and nothing scatters",
        )
    refine = None
    if executor is None:
        outcome = _measure(far_field, scaled, method, recipe)
        refine = partial(_refined, far_field, scaled) if method == "numerical" else None
    else:
        chunks = np.array_split(scaled, math.ceil(len(scaled) / _CHUNK))
        tasks = [executor.submit(_task, unit, chunk, method, recipe) for chunk in chunks]
        outcome = _joined([task.result() for task in tasks])
    if unit.unit_fit_error:
        outcome = with_fit_error(unit, scaled, refine(outcome) if refine else outcome)
        refine = None
    ran = _DESCRIBED.get(method) or uaa_described(recipe.order, recipe.sweeps, recipe.tolerance)
    found = Scattering(
        potential,
        read_only(values)[()],
        method,
        outcome,
        refine,
        computed_by=ran,
        energy=read_only(energies)[()],
        units=units,
        _is_by_energy=k is None,
    )
    refused = np.flatnonzero(np.isnan(outcome.estimates.value))
    if not (len(refused) and outcome.refusal):
        return found, None
    reason = f"At {found._place(refused[0])}: {outcome.refusal.reason}"
    return found, AccuracyError(reason, outcome.refusal.advice)


def _wavenumbers_and_energies(
    allowed: Range, factor: float, k: ArrayLike | None, energy: ArrayLike | None
) -> tuple[FloatArray, FloatArray]:
    """From whichever was given, with k² = factor·E."""
    if k is not None and energy is not None:
        raise InputError("energy", "must be left out if k is given")
    if k is None and energy is None:
        raise InputError("k", "must be given, or else energy")
    given = real_array("energy", energy) if k is None else allowed.check_array("k", k)
    if not given.size:
        raise InputError("energy" if k is None else "k", "must hold at least one value")
    if k is not None:
        return given, np.asarray(given**2 / factor)
    if given.min() <= 0:
        raise InputError(
            "energy",
            f"must be above 0, not {given.min():.12g}. If V is negative far out, add one constant "
            "to V and to the energy, which changes neither T nor R",
        )
    Range(allowed.low**2, allowed.high**2).scaled(1 / factor).check_array("energy", given)
    return np.asarray(np.sqrt(factor * given)), given


def _task(potential: Potential, k: FloatArray, method: str, recipe: Recipe) -> Outcome:
    far_field = FarField.of(potential)
    outcome = _measure(far_field, k, method, recipe)
    return _refined(far_field, k, outcome) if method == "numerical" else outcome


def _joined(parts: list[Outcome]) -> Outcome:
    rows = np.concatenate([astuple(part.estimates) for part in parts], axis=1)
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
    if far_field.has_breaks:
        return across_breaks(far_field, k, found, None if method == "numerical" else recipe)
    if method == "numerical":
        value, error = reflection.on_real_axis(far_field, k[open_])
        found[open_] = Estimates.around(value, error)
        return Outcome(found, np.isfinite(found.error))
    found[open_], refusal = by_uaa(far_field, k[open_], recipe)
    if recipe.tolerance:
        return held_to(recipe, found)
    return Outcome(found, resolved, refusal)


def _refined(far_field: FarField, k: FloatArray, outcome: Outcome) -> Outcome:
    """The numerical method's faint reflections, measured again off the real axis."""
    if far_field.has_breaks:
        return outcome
    rows, resolved = np.array(astuple(outcome.estimates)), outcome.resolved.copy()
    for index in np.flatnonzero(~resolved):
        if found := reflection.off_axis(far_field, float(k[index])):
            rows[:, index], resolved[index] = found, True
    return Outcome(Estimates(*rows), resolved)
