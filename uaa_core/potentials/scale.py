"""The length over which a potential acts, for one that does not state it.

Each measure here scales with y, so the solvers see the same V in whatever unit it was typed. The
measures are our own. They only choose a unit, so they need be right only to a factor of a few.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..errors import AccuracyError, InputError
from ..support.arrays import FloatArray
from .base import Potential
from .profile import Profile

# The solvers take lengths in this range as they are. A narrower V is brought to its low end, and
# not to 1, which leaves more of the surveyed range of y for a long tail.
_NARROW, _WIDE = 1 / 16, 16.0
_NARROW_BECOMES = 1 / 8
_EXTREME = 2.0**100  # the largest unit and the inverse of the least, so that powers stay finite
_FARTHEST_EXTREMUM = 1e3  # units: a narrow feature must not push a distant one out of sight
_BLIND_ZOOM = 2.0**-20  # the next unit to try, where V shows no length at all
_MOST_ROUNDS = 6  # each costs a survey; so many blind ones reach the extreme
_MOST_IN_BOX = 1e6  # of ΔV·width²: the square of the radians that a box may hold and be the unit
_TERMS = 7  # of V's series: enough to measure an extremum as flat as y⁶
_MOST_PLACES = 50  # a limit on the work, for a V that oscillates
_DISTANCES = 2.0 ** np.arange(-100, 100, 0.25)
_STEADY = 16  # of those distances: V that is rounding does not rise or fall for so long


def places_of_interest(profile: Profile) -> FloatArray:
    """The extrema nearest to y = 0; or without any, where V is steepest or nearest to 0."""
    found = np.array([each.position for each in profile.extrema])
    if len(found):
        return np.sort(found[np.argsort(np.abs(found), kind="stable")[:_MOST_PLACES]])
    y, value = profile.table
    steepest = int((np.abs(np.diff(value)) / np.maximum(np.diff(y), 1e-300)).argmax())
    is_step = 0.01 * len(y) < steepest < 0.99 * len(y)
    return y[[steepest if is_step else np.abs(np.abs(y) - 1).argmin()]]


def acting_lengths(potential: Potential, y: FloatArray) -> FloatArray:
    """At each y, the least ℓ over which some term of V's series changes it by 1/ℓ².

    That is the least |Vₙ|^(−1/(n + 2)) over V's Taylor coefficients, from n = 1. It is the Airy
    length on a slope, and the oscillator's length at the bottom of a well.
    """
    terms = np.abs(potential.series(y, _TERMS)[1:])
    with np.errstate(divide="ignore"):
        return np.asarray((terms ** (-1 / np.arange(3.0, _TERMS + 2))[:, None]).min(axis=0))


def natural_unit(in_unit: Callable[[float], Potential]) -> float:
    """The unit of length in which V is neither narrow nor wide. `in_unit(u)` is u²·V(u·y).

    It is a power of two, by which scaling is exact.

    A survey sees a limited range of lengths, so each guess is looked at again in its own unit. The
    answer is 1 for a V that is smooth in none, whose refusal then names the user's own y.
    """
    unit, best = 1.0, 1.0
    for _ in range(_MOST_ROUNDS):
        potential = in_unit(unit)
        centres = potential.centres or (0.0,)
        try:
            profile = potential.default_profile()
        except (InputError, AccuracyError):
            length, extrema = _onset(potential, centres) or _BLIND_ZOOM, []
        else:
            best, length, extrema = unit, _length(potential, profile, centres), profile.extrema
        farthest = max(map(abs, (*centres, *(each.position for each in extrema))))
        if length < _NARROW:
            length = min(max(length / _NARROW_BECOMES, farthest / _FARTHEST_EXTREMUM), 1)
        elif length < _WIDE:
            break
        if not 1 / _EXTREME < unit * length < _EXTREME or not round(math.log2(length)):
            break
        unit *= 2.0 ** round(math.log2(length))
    return best


def is_scale_free(potential: Potential) -> bool:
    """Whether V is c/y², which has no length of its own."""
    with np.errstate(all="ignore"):
        strength = potential(_DISTANCES[::50]) * _DISTANCES[::50] ** 2
    return bool(strength[0] and np.allclose(strength, strength[0], 1e-12, 0))


def unit_with_breaks(breaks: FloatArray, jumps: FloatArray, smooth: float) -> float:
    """The unit for a V with these breaks, whose smooth parts have the unit `smooth`, if any.

    Breaks are met exactly, so they need not be resolved. But a well that is too weak for its width
    holds a wave that is far wider, and the unit must let that be followed.
    """
    jump = float(np.abs(jumps).max(initial=0))
    length = float(np.diff(breaks).max(initial=0)) or (jump**-0.5 if jump else smooth)
    if jump:
        length *= np.clip(0.01 / (jump * length**2), 1, 1e4)
    if smooth < math.inf:
        length = min(smooth, np.clip(0.01 * smooth, length, 1e3 * length))
    length = max(length, min(np.abs(breaks).min() / _FARTHEST_EXTREMUM, 1))
    if _NARROW <= length <= _WIDE or not 1 / _EXTREME < length < _EXTREME:
        return 1.0
    return 2.0 ** round(math.log2(length))


def unit_between(potential: Potential, low: float, high: float) -> float:
    """A quarter of the distance between walls; or V's own unit, if V is far narrower."""
    length = high - low
    if length == math.inf:
        return unit_beside(potential, low, high)
    unit = 2.0 ** round(math.log2(length / 4))
    with np.errstate(all="ignore"):
        change = np.ptp(potential(np.linspace(low, high, 67)[1:-1])) * length**2
    return unit if change < _MOST_IN_BOX else min(unit, unit_beside(potential, low, high))


def unit_beside(potential: Potential, *ends: float) -> float:
    """V's own. One that is not real beyond an end, as √y is not, is measured from that end."""
    walls = tuple(filter(math.isfinite, ends))
    try:
        if walls and not potential.has_breaks:
            potential.unit_width().default_profile()
    except InputError:
        return 2.0 ** round(math.log2(_onset(potential, walls) or 1))
    return potential.unit


def _length(potential: Potential, profile: Profile, centres: tuple[float, ...]) -> float:
    """The shortest length that V has: at an extremum, and beside a pole or else a centre."""
    poles = tuple(pole.position for pole in profile.poles if pole)
    lengths = [_onset(potential, poles if profile.extrema else poles or centres)]
    if profile.extrema:
        lengths.append(float(acting_lengths(potential, places_of_interest(profile)).min()))
    return min(filter(None, lengths), default=1.0)


def _onset(potential: Potential, centres: tuple[float, ...]) -> float | None:
    """The least distance x from a centre at which V departs from c/x² by enough to matter.

    That is where |x A′| passes (1 + |A|)/2, with A = x³V′, or else where it comes nearest. For
    Coulomb's −a/x it is 1/a. If V is steep throughout, as x² + 1/x⁴ is, it is V's one minimum. A
    pure c/x² has no length, and gives None.
    """
    found = []
    for centre, side in product(centres, (-1, 1)):
        x = _DISTANCES[_DISTANCES.searchsorted(min(1e-9 * abs(centre), 1)) :]
        with np.errstate(all="ignore"):
            _, slope, half_bend = potential.series(centre + side * x, 3)
            pull = side * slope * x**3
            ratio = np.abs(3 * pull + 2 * half_bend * x**4) / (1 + np.abs(pull))
            ratio[ratio < 1e-9] = 0
            steps = sliding_window_view(np.diff(ratio), _STEADY)  # NaN where V overflows
        is_steady = (steps >= 0).all(axis=1) | (steps <= 1e-9).all(axis=1)
        before, after = ratio[_STEADY - 1 : -1], ratio[_STEADY:]
        passes = is_steady & ((before < 0.5) != (after < 0.5)) & (after > 0)
        passes &= np.abs(steps[:, -1]) > 1e-9  # x^(−5/2) stays on the threshold itself
        weak = np.where(is_steady & (after < 0.5), after, 0)
        minima = (pull[:-1] < 0) & (pull[1:] > 0) & (ratio[1:] > 0)
        if not passes.any() and minima.sum() == 1 and not 0 < weak.max() < 0.49:
            found.append(float(x[minima.argmax()]))
        elif passes.any() or weak.any():
            found.append(float(x[_STEADY:][(passes if passes.any() else weak).argmax()]))
    return min(found, default=None)
