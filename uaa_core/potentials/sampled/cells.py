"""The profile of a fit: cells that resolve it, and no peaks that are only its ripples."""

import math
from functools import partial

import numpy as np
from scipy.optimize.elementwise import find_root

from ...special import chebyshev
from ...support.arrays import Array, FloatArray
from ...support.lazy import cached_property
from ..poles import Series
from ..profile import SURVEY_LIMIT, Profile, widening_edges
from .blend import Blend, Tail

# In σ. A series cannot see a joint from afar, and `Profile.taylor_radius` lets it reach four cells.
# So a cell of one σ at each joint keeps it within the overlap of the pieces.
_ABOUT_JOINT = np.array([-6.0, -3.0, -0.5, 0.5, 3.0, 6.0])
_FEWEST_CELLS = 16
_MARGIN = 1e-5  # of the range, so that a series about the very end has some room
_RESOLVED = 1e-14
_MOST_HALVINGS = 8
_PLACE = 1e-15  # of a peak, in widths


def edges(blend: Blend, low: float, high: float) -> FloatArray:
    """For data from low to high, and out to the horizon wherever the blend ends in a tail."""
    span = high - low
    outward = widening_edges(0.5, SURVEY_LIMIT + 4 * max(-low, high))
    outward = outward[outward > 0]
    left, right = (
        outward if isinstance(blend.pieces[end], Tail) else np.array([_MARGIN * span])
        for end in (0, -1)
    )
    plain = np.concatenate(
        [low - left, np.linspace(low, high, _FEWEST_CELLS + 1)[1:-1], high + right]
    )
    first, last = plain.min(), plain.max()
    softness = np.concatenate([np.repeat(blend.softness, len(_ABOUT_JOINT)), 0 * plain])
    wanted = np.append(blend.joints[:, None] + blend.softness[:, None] * _ABOUT_JOINT, plain)
    kept = [first, last]
    for index in np.argsort(np.where(softness > 0, softness, np.inf), kind="stable"):
        clear = 0.5 * softness[index] or min(0.25, 0.25 * span / _FEWEST_CELLS)
        if first < wanted[index] < last and np.abs(np.array(kept) - wanted[index]).min() > clear:
            kept.append(wanted[index])
    return _refined(blend, np.sort(kept))


def _refined(blend: Blend, cuts: FloatArray) -> FloatArray:
    largest = max(np.abs(getattr(piece, "coefficients", 0)).sum() for piece in blend.pieces)

    def sample(y: FloatArray) -> tuple[FloatArray, FloatArray]:
        value, slope = blend.series(y, 2)
        # A polynomial rounds in proportion to its largest value, and y to its own.
        return value, _RESOLVED * (largest + (np.abs(value) + np.abs(slope * y)).max(axis=1))

    return chebyshev.refined(sample, cuts, _MOST_HALVINGS)[0]


class RippledProfile(Profile):
    """One in which a rise and fall of less than `ripple` is neither a peak nor a well."""

    def __init__(self, series: Series, edges: FloatArray, ripple: float) -> None:
        super().__init__(series, edges)
        self._ripple = ripple

    @cached_property
    def inverted(self) -> Profile:
        return RippledProfile(partial(_negated, self._series), self.edges, self._ripple)

    @property
    def is_flat(self) -> bool:
        return bool(np.ptp(self._samples[1]) <= self._ripple)

    @cached_property
    def _stationary_points(self) -> tuple[FloatArray, FloatArray]:
        y, value, _ = self._samples
        turns = _turns(value.tolist(), self._ripple)
        position = y[turns]
        if len(turns):
            found = find_root(
                lambda at: self._series(at, 2)[1],
                (y[turns - 1], y[turns + 1]),
                tolerances={"xatol": _PLACE},
            )
            # On a plateau the slope is only rounding, and the highest node is as good as any.
            position = np.where(found.success, found.x, position)
        return position, self._series(position, 3)


def _negated(series: Series, y: FloatArray, terms: int) -> FloatArray:
    return -series(y, terms)


def _turns(values: list[float], ripple: float) -> Array:
    """Indices of the extremes that V leaves, on both sides, by more than a ripple."""
    turns, extreme, direction = [], 0, 0.0
    for index, value in enumerate(values):
        change = value - values[extreme]
        if change * direction > 0:
            extreme = index
        elif abs(change) > ripple:
            turns.append(extreme)
            extreme, direction = index, math.copysign(1, change)
    return np.array(turns[1:], int)
