"""A range of y and an energy at which a potential that nobody has looked at shows something."""

import math
from dataclasses import dataclass

import numpy as np

from ..potentials.base import Potential, unit_width
from ..potentials.joined import Joined, on_range
from ..potentials.profile import Profile
from ..potentials.scale import acting_lengths, places_of_interest
from ..support.arrays import BoolArray, FloatArray

# Of the extrema and steps nearest to y = 0, so many are kept in view.
_MOST_PLACES = 7
# A view ends this many e-folds into a wall, after this many radians of free wave, or after this
# many of any. More would crowd the picture.
_FOLDS = 4.0
_FREE_RADIANS = 15.0
_MOST_RADIANS = 50.0
# V has levelled off once it stays within this share of its whole range.
_SETTLED = 0.01
_BESIDE_POLE = 0.02  # of the acting length
_BESIDE_BREAK = 0.5  # where V's length is measured, since at a cusp it has none
# A view that somebody chose is kept unless it is this much worse.
_TOLERABLE_FOLDS = 40.0
_TOLERABLE_ZOOM = 12.0


@dataclass(frozen=True)
class View:
    low: float
    high: float
    energy: float


def suggested_view(potential: Potential) -> View:
    """Just under the top of a barrier, a few levels up in a well, or a little above a step."""
    scaled, unit = unit_width(potential), potential.unit
    profile, places, heights, length = _features(scaled)
    y, value = profile.table
    low, high, floor = float(heights.min()), float(heights.max()), min(profile.ends)
    if profile.peaks and high > min(low, floor):
        energy = 0.75 * high + 0.25 * (low if high > low else max(floor, high - 30 / length**2))
    elif profile.extrema:
        energy = min(low + 6.3 / length**2, 0.3 * low + 0.7 * floor)
        if energy < 0 and abs(floor) < -0.1 * low:  # a well that falls from about 0 scatters
            energy = max(floor, 0) - 0.2 * low
    else:
        energy = high + 1 / length**2
        if max(profile.ends) < high + 100 / length**2:
            energy = max(*profile.ends, 0) * 1.1 + 0.1 / length**2
    ends = []
    for side, pole, place in zip((-1, 1), profile.poles, places[[0, -1]], strict=True):
        beyond = side * (y - place) >= 0
        level_from = profile.level_from(side, _SETTLED * max(high - low, abs(high - floor)))
        outward = y[beyond][::side]
        end = _end(outward, value[beyond][::side] - energy, side * (outward - level_from) >= 0)
        if pole and abs(end - pole.position) < _BESIDE_POLE * length:
            end = pole.position - side * _BESIDE_POLE * length
        ends.append(end * unit)
    return View(ends[0], ends[1], energy / unit**2)


def _features(potential: Potential) -> tuple[Profile, FloatArray, FloatArray, float]:
    """The profile, the y to be kept in view, V at those, and the length over which V acts."""
    if not potential.has_breaks:
        profile = potential.default_profile()
        places = _central(places_of_interest(profile))
        length = float(acting_lengths(potential, places).min())
        return profile, places, potential(places), min(length, 1e3)
    joined = Joined(potential.stretches_from(0, -math.inf, math.inf))
    places = _central(np.union1d(joined.joints, [each.position for each in joined.cells.extrema]))
    if not len(places):  # the breaks lie beyond a pole
        places = places_of_interest(joined.cells)
    y, value = joined.cells.table
    here = np.isin(y, places)  # on both sides of a jump
    jump = np.abs(np.diff(value[here])[np.diff(y[here]) == 0]).max(initial=1e-6)
    beside = np.concatenate([places - _BESIDE_BREAK, places + _BESIDE_BREAK])
    length = float(min(acting_lengths(joined, beside).min(), jump**-0.5))
    heights = value[here]
    return (
        joined.cells,
        places,
        heights[:1] if np.allclose(heights, heights[0], 1e-9, 0) else heights,
        length,
    )


def _central(places: FloatArray) -> FloatArray:
    return np.sort(places[np.argsort(np.abs(places), kind="stable")[:_MOST_PLACES]])


def _end(y: FloatArray, excess: FloatArray, is_free: BoolArray) -> float:
    """Where the view stops along an outward y, given V − k² and where V has levelled off."""
    steps = np.abs(np.diff(y, prepend=y[0]))
    radians = np.cumsum(np.sqrt(np.maximum(-excess, 0)) * steps)
    last_allowed = np.maximum.accumulate(np.where(excess < 0, np.arange(len(y)), 0))
    folds = np.cumsum(np.sqrt(np.maximum(excess, 0)) * steps)
    is_wall = np.minimum.accumulate(excess[::-1])[::-1] > 0
    done = is_wall & (folds - folds[last_allowed] > _FOLDS)
    done |= (radians > _MOST_RADIANS) | is_free & (radians > _FREE_RADIANS)
    return float(y[done.argmax() if done.any() else -1])


def shows_something(potential: Potential, view: View, suggested: View) -> bool:
    """Raises `InputError` if V is singular in the view."""
    scaled, unit = potential.scaled_for(math.inf, view.low, view.high)
    on_range(scaled, view.low / unit, view.high / unit)
    y = np.linspace(view.low, view.high, 400)
    folds = np.trapezoid(np.sqrt(np.maximum(potential(y) - view.energy, 0)), y)
    zoom = (view.high - view.low) / (suggested.high - suggested.low)
    overlaps = view.low < 0.5 * (suggested.low + suggested.high) < view.high
    return bool(
        folds < _TOLERABLE_FOLDS and overlaps and abs(math.log(zoom)) < math.log(_TOLERABLE_ZOOM)
    )
