"""The shape of a potential: cells that resolve it, its extrema, and where it crosses a level."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev, roots
from ..support.arrays import Array, FloatArray, read_only
from ..support.lazy import cached_property
from .poles import Pole, Series, pole_beside

#: How far out a potential is surveyed. Slow tails settle by |y| = 25/k.
SURVEY_LIMIT = 1e4

# A bump lower than this, relative to the largest extremum, is ignored. Any lower, and rounding in a
# flat tail would pass for peaks.
_FLAT = 1e-12
# V counts as 0 at an end below this, relative to the peak. A 1/y² tail must pass at the survey's
# limit, and a small step must not.
_VANISHED = 1e-6


@lru_cache(maxsize=16)
def widening_edges(narrowest: float, limit: float = SURVEY_LIMIT) -> FloatArray:
    """Cells for a potential whose singularities lie about 2·narrowest above and below y = 0.

    They reach just past ±limit, and each is at most half as wide as it is far from those points.
    """
    edges = [0.0]
    while edges[-1] < limit:
        edges.append(edges[-1] + max(narrowest, 0.45 * edges[-1]))
    return read_only(np.array([-edge for edge in edges[:0:-1]] + edges))


@dataclass(frozen=True)
class Peak:
    position: float
    height: float
    curvature: float  # −V″/2, zero for a flat top


@dataclass(frozen=True)
class Extremum(Peak):
    is_maximum: bool


class Profile:
    """V on an interval, cut into cells on each of which one Chebyshev panel resolves it.

    So V at the panels' nodes misses no feature, and brackets every extremum and turning point.
    `series(y, terms)` gives V's Taylor coefficients, and `edges` are those of the cells.
    """

    def __init__(self, series: Series, edges: FloatArray) -> None:
        self._series = series
        self.edges = edges
        self._altered: dict[object, Profile] = {}

    def of(self, series: Series, key: object) -> "Profile":
        """That of another function on the same cells. `key` tells it from the others."""
        return self._altered.setdefault(key, Profile(series, self.edges))

    @cached_property
    def inverted(self) -> "Profile":
        """That of −V, whose peaks are the wells of V."""
        return Profile(partial(negated, self._series), self.edges)

    @cached_property
    def poles(self) -> tuple[Pole | None, Pole | None]:
        """Those that end it, on the left and on the right."""
        left, right = (
            pole_beside(self._series, edge) if abs(edge) < SURVEY_LIMIT else None
            for edge in self.edges[[0, -1]].tolist()
        )
        return left, right

    @cached_property
    def _samples(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """y, V and V′ at the nodes of every cell."""
        y = chebyshev.nodes_in_line(self.edges)
        value, slope = self._series(y, 2)
        return y, value, slope

    @cached_property
    def _stationary_points(self) -> tuple[FloatArray, FloatArray]:
        """Each y at which V′ changes sign, and rows V, V′ and V″/2 there."""
        y, _, slope = self._samples
        y, slope = y[slope != 0], slope[slope != 0]
        turns = np.flatnonzero((slope[:-1] > 0) != (slope[1:] > 0))

        def slope_and_bend(at: FloatArray) -> tuple[FloatArray, FloatArray]:
            local = self._series(at, 3)
            return local[1], 2 * local[2]

        position = _zeros(slope_and_bend, y, slope, turns)
        return position, self._series(position, 3)

    @cached_property
    def peaks(self) -> list[Peak]:
        """Every maximum that stands clear of rounding, the tallest first."""
        position, local = self._stationary_points
        value = self._samples[1]
        levels = np.concatenate([value[:1], local[0], value[-1:]])
        rise = local[0] - np.maximum(levels[:-2], levels[2:])
        clear = rise > _FLAT * np.abs(local[0]).max(initial=0)
        found = np.array([position, local[0], -local[2]])[:, clear]
        return sorted((Peak(*map(float, peak)) for peak in found.T), key=lambda peak: -peak.height)

    @cached_property
    def extrema(self) -> list[Extremum]:
        """Maxima and minima in turn, from the left, but for those that are ripples of rounding."""
        position, local = self._stationary_points
        value = self._samples[1]
        noise = _FLAT * np.abs(local[0]).max(initial=0)
        levels = [value[0], *local[0], value[-1]]
        kept = pairwise([0, *significant_extrema(levels, noise)])
        y, height, curvature = np.array([position, local[0], -local[2]]).tolist()
        return [
            Extremum(y[at - 1], height[at - 1], curvature[at - 1], bool(levels[at] > levels[last]))
            for last, at in kept
        ]

    def peak_for(self, low: float, high: float) -> Peak | None:
        """The tallest peak in [low, high], the most central among equals; or else the nearest."""
        inside = [peak for peak in self.peaks if low <= peak.position <= high]
        tallest = [peak for peak in inside if math.isclose(peak.height, inside[0].height)]
        middle = 0.5 * (low + high)
        return min(
            tallest or self.peaks, key=lambda peak: abs(peak.position - middle), default=None
        )

    @cached_property
    def ends(self) -> tuple[float, float]:
        """V at the left and right ends."""
        value = self._samples[1]
        return float(value[0]), float(value[-1])

    def level_from(self, side: int, allowed: float) -> float:
        """The y beyond which V stays within `allowed` of its value at that end.

        `side` is −1 for the left and +1 for the right. This is the one test of whether V has
        levelled off: it has if that y is well short of the end, which `levels_off` judges.
        """
        y, value = (each[::-side] for each in self.table)
        departs = ~(np.abs(value - value[0]) <= allowed)
        return float(y[departs.argmax() - 1 if departs.any() else -1])

    def levels_off(self, side: int, allowed: float) -> bool:
        """Whether V stays within `allowed` of its end over the outer half of the way from 0."""
        return side * self.level_from(side, allowed) <= 0.5 * side * self.edges[-(side > 0)]

    @property
    def is_flat(self) -> bool:
        return not self._samples[2].any()

    @cached_property
    def is_lone_barrier(self) -> bool:
        """One rounded peak, with V = 0 at both ends. To level off elsewhere is not enough."""
        return (
            len(self.peaks) == 1
            and self.peaks[0].curvature > 0
            and max(map(abs, self.ends)) < _VANISHED * self.peaks[0].height
        )

    @property
    def floor(self) -> float:
        """The level from which the tallest peak rises. A pole's plunge is cut off."""
        if self.is_lone_barrier:
            return 0.0
        value = self._samples[1]
        top = self.peaks[0].height if self.peaks else -math.inf
        return float(max(value.min(), top - 1e3 * (1 + abs(value).min())))

    @cached_property
    def table(self) -> tuple[FloatArray, FloatArray]:
        """y and V at the nodes of every cell and at every extremum, so V is monotonic between."""
        y = np.concatenate([self._samples[0], self._stationary_points[0]])
        order = np.argsort(y)
        return y[order], np.concatenate([self._samples[1], self._stationary_points[1][0]])[order]

    def crossings(
        self, level: float, low: float = -math.inf, high: float = math.inf
    ) -> tuple[FloatArray, bool]:
        """Where V crosses a level, in order, and whether V starts above it on the far left."""
        y, excess = self.table[0], self.table[1] - level
        above = excess > 0
        cuts = np.flatnonzero((above[:-1] != above[1:]) & (y[1:] > low) & (y[:-1] < high))

        def excess_and_slope(at: FloatArray) -> tuple[FloatArray, FloatArray]:
            value, slope = self._series(at, 2)
            return value - level, slope

        found = _zeros(excess_and_slope, y, excess, cuts)
        return found[(found >= low) & (found <= high)], bool(above[0])

    def term_size(self, y: FloatArray) -> FloatArray:
        """That of the terms which cancel to give V there, and set its rounding; 0 if unknown."""
        return np.zeros(y.shape)

    def taylor_radius(self, y: float) -> float:
        """How far a Taylor series about y may reach before a narrow feature could hide from it.

        It reaches into no cell that is under a quarter of that distance wide, and past neither end.
        """
        left, right = self.edges[:-1], self.edges[1:]
        clear = np.maximum(np.maximum(left - y, y - right), 4 * (right - left)).min()
        return float(min(clear, y - self.edges[0], self.edges[-1] - y))


def negated(series: Series, y: FloatArray, terms: int) -> FloatArray:
    return -series(y, terms)


def significant_extrema(values: list[float], noise: float | FloatArray) -> Array:
    """Indices of the maxima and minima that the values leave, on both sides, by more than noise.

    If each value has its own noise, that between two is their mean.
    """
    halves = np.full(len(values), 0.5 * noise).tolist()
    found, extreme, direction = [], 0, 0.0
    for index, value in enumerate(values):
        change = value - values[extreme]
        if change * direction > 0:
            extreme = index
        elif abs(change) > halves[index] + halves[extreme]:
            found.append(extreme)
            extreme, direction = index, math.copysign(1, change)
    return np.array(found[1:], int)


def _zeros(
    function: Callable[[FloatArray], tuple[FloatArray, FloatArray]],
    y: FloatArray,
    values: FloatArray,
    before: Array,
) -> FloatArray:
    """The zero of a function between y[i] and y[i + 1], for each i in `before`."""
    refusal = AccuracyError("The potential's peaks and turning points could not be located.")
    after = before + 1
    return roots.bracketed(function, y[before], y[after], values[before], values[after], refusal)
