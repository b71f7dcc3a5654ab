"""Scattering across jumps and kinks.

No route leaves the real axis, so R is known down to the rounding of the incident wave and no
further. That matters at a resonance of a square well or barrier, where R is exactly 0.
"""

import numpy as np
from scipy.special import expit

from .. import limits
from ..errors import AccuracyError
from ..far_field.adiabatic import FarField
from ..reference.reflection import with_running_bound
from ..support.arrays import BoolArray, FloatArray
from ..support.results import FAR_OFF
from ..support.rounding import EPSILON
from .by_uaa import by_uaa, held_to
from .estimates import Estimates
from .result import Outcome
from .uniform import Recipe

# An R that is lost in rounding is given as 0 if ln(R/T) is surely below the first of these, so that
# T is 1 in doubles, while one jump alone would reflect an amplitude above the second. Any other is
# merely faint.
_CANCELLED, _STRONG = -37.0, 1e-5
_SURE = 1e-6  # the relative error with which T stands where R is lost
_SENSITIVE = "Rounding is magnified at a narrow resonance, just above a step, and over a long way."


def across_breaks(
    far_field: FarField, k: FloatArray, closed: Estimates, recipe: Recipe | None
) -> Outcome:
    """By UAA, or with no recipe numerically. `closed` has the k at which all is reflected."""
    is_open, level = np.isneginf(closed.value), max(far_field.profile.ends)
    energy, refusal = k[is_open] ** 2, None
    if recipe:
        measured, refusal = by_uaa(far_field, k[is_open], recipe)
    else:
        measured = Estimates.of(*with_running_bound(far_field, k[is_open]))
    slack = 2 * EPSILON * energy / (energy - level)  # just above a step, k² − V has few digits
    found = closed
    found[is_open] = Estimates(measured.value, measured.least - slack, measured.most + slack)

    y, value = far_field.profile.table
    jump = np.abs(np.diff(value)[np.diff(y) == 0]).max(initial=0)
    cancels = np.maximum(found.value, found.most) < _CANCELLED
    cancels &= (found.error > FAR_OFF) & (jump > 4 * _STRONG * k * k)
    found.value[cancels] = found.least[cancels] = -np.inf
    is_sure = found.transmission_error < _SURE * expit(-found.value)
    if not recipe:
        resolved, refusal = found.error < 0.5 * FAR_OFF, AccuracyError(_SENSITIVE, "Change k.")
        found.value[~(resolved | is_sure)] = np.nan
    elif recipe.tolerance:
        outcome = held_to(recipe, found)
        resolved, refusal = outcome.resolved, outcome.refusal
        if recipe.sweeps == limits.SWEEPS.high:
            reason = f"T cannot be had to {recipe.tolerance:g}. {_SENSITIVE}"
            refusal = AccuracyError(reason, "Raise the tolerance.")
    else:
        resolved = ~(is_sure & np.isneginf(found.least) & (found.value <= found.most))
    return Outcome(found, resolved | cancels, refusal)


def has_only_transmission(outcome: Outcome) -> BoolArray:
    """Where T stands, while R is refused or is given as 0 within its bound."""
    found = outcome.estimates
    return ~outcome.resolved | (np.isneginf(found.value) & (found.most < _CANCELLED))
