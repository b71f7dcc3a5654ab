"""A wormhole's chart, with the throat r₀ at s = 0 and y ∝ ±e^|s| at the two ends.

    r − r₀ = L sinh s          where r runs over the whole line,
    r − r₀ = L (cosh s − 1)    where h vanishes at r₀, so that both signs of s have the same r,
    r = r₀ eˢ                  where the other end is at r = 0.

In the second, h = ĥ (cosh s − 1) and ds/dy = √(fĥ/2)/(L cosh ½s), which is smooth at the throat.
L is the length over which the metric changes there. It is small if there is nearly a horizon.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import binom

from ...errors import InputError
from ...formulas.functions import FUNCTIONS, power
from ...special import series
from ...support.arrays import Array, FloatArray
from .chart import ENDLESS, Chart, Local
from .expansions import about
from .line_element import LineElement, root
from .radial import RadialFunction
from .throats import Passage, Throat

_TERMS = 192  # of a series at the throat; UAA above first order takes a hundred derivatives
_SPARE_TERMS = 24  # for each derivative of one, beside half as many as its order
_REACH = 0.1  # as a share of its radius. Beyond it the formula loses a digit.
_SMALL = 0.05  # a function that is this much of its own change has cancelled


class _NearThroat:
    """A function over (r − r₀)^order, summed as a Taylor series where its formula cancels."""

    def __init__(self, function: RadialFunction, centre: float, size: float, order: int) -> None:
        self._function, self._order = function, order
        with np.errstate(all="ignore"):
            first = np.abs(function.of(series.line(centre, size, 25)))[order:]
            growth = ((first[8:] / first[:3].max()) ** (1 / np.arange(8, len(first)))).max()
            self._radius = size / max(1.0, float(growth))
            #: That over which it changes.
            self.length = min(self._radius, *(size * (first[0] / first[1:3]) ** [1, 0.5]))
        self._taylor = None
        if order or self.length < math.sqrt(_SMALL) * self._radius:
            taylor = function.of(series.line(centre, self._radius, _TERMS + order))
            self._taylor = taylor[order:] / self._radius**order

    def __call__(self, r: Array, offset: Array) -> Array:
        """`offset` is r − r₀, with its own relative accuracy."""
        value = self._function.of(r)
        if self._order:
            value = series.divide(value, offset)
        near = np.abs(offset[0]) < _REACH * self._radius
        if self._taylor is not None and near.any():
            u = offset[:, near] / self._radius
            n, j = np.ogrid[: len(r), : _SPARE_TERMS + len(r) // 2]
            weights = binom(n + j, n) * np.append(self._taylor, np.zeros(2 * len(r)))[n + j]
            value[:, near] = about(weights @ series.power_table(u[0], j.size), u)
        return value


@dataclass(frozen=True)
class _OfRadius:
    function: RadialFunction

    def __call__(self, local: Local) -> Array:
        return self.function.of(local.r)


class ThroatChart(Chart):
    horizons = ()
    anchor = 0.0, 0.0
    is_straight = False, False
    where = "on both sides of the throat"

    def __init__(self, line: LineElement, throat: Throat) -> None:
        self._throat, self._areal = throat, line.areal
        radius = float(line.radius(throat.r)[0])
        self._size = radius / line.stretch
        for function in line.functions:
            self._keep_smooth(function)
        is_mirrored = throat.passage is Passage.MIRRORED
        if is_mirrored and not line.h.series(throat.r, 2)[1] * radius * line.stretch > 1e-9:
            raise InputError("h", f"must have a simple zero at the throat, r = {throat.r:.6g}")
        self._f, self._h = self._near(line.f), self._near(line.h, int(is_mirrored))
        parts = self._f, self._h, *([self._near(line.areal)] if line.areal else [])
        self._scale = min(part.length for part in parts)
        self.extent = (math.ceil(ENDLESS + math.log(self._size / self._scale)),) * 2
        self.top = self._highest()
        self.photon_sphere = self.radius(self.top)
        self.width = float(self._light_barrier(np.array([self.top]))[0, 0] ** -0.5)

    def _near(self, function: RadialFunction, order: int = 0) -> _NearThroat:
        return _NearThroat(function, self._throat.r, self._size, order)

    def _keep_smooth(self, function: RadialFunction) -> None:
        lows = {
            Passage.MIRRORED: self._throat.r - 1e-9 * self._size,
            Passage.WHOLE_LINE: -np.inf,
            Passage.INVERTED: 1e-12 * self._throat.r,
        }
        function.keep_between(lows[self._throat.passage], np.inf)
        # √(r²) has a kink too, and the text of √h cannot give its sign beyond the throat.
        centre = self._throat.r
        sides = centre + 1e-13 * max(self._size, abs(centre)) * np.array([-1, 1])
        left, right = function.of(series.line(sides, self._size, 3)).T
        if not (np.isfinite(right).all() and np.allclose(left, right, 0, 1e-6 * abs(right).max())):
            raise InputError(function.field, f"must be smooth in r at the throat, r = {centre:.6g}")

    def formula(self, function: RadialFunction) -> Callable[[Local], Array]:
        self._keep_smooth(function)
        return _OfRadius(function)

    def _light_barrier(self, s: FloatArray) -> FloatArray:
        with np.errstate(all="ignore"):
            return self.local(s, 2).light_barrier()

    def _highest(self) -> float:
        """s at the highest maximum of f/R²; of two equal ones, the right."""
        side = np.append(np.geomspace(1e-4, 0.1, 30)[:-1], np.arange(0.1, self.extent[1], 0.05))
        s = np.append(-side[::-1], side)
        slope = self._light_barrier(s)[1]
        tops = np.array(
            [
                self._top_between(s[n], s[n + 1])
                for n in np.flatnonzero((slope[:-1] > 0) & (slope[1:] <= 0))
            ]
        )
        if not (len(tops) and np.isfinite(slope).all()):
            raise InputError("f", f"and h must be smooth {self.where}")
        heights = self._light_barrier(tops)[0]
        return float(tops[heights >= (1 - 1e-12) * heights.max()][-1])

    def _top_between(self, low: float, high: float) -> float:
        if low < 0 < high:
            value, slope = self._light_barrier(np.zeros(1))[:, 0]
            if abs(slope) < 1e-14 * value:
                return 0.0
        return root(lambda at: float(self._light_barrier(np.array([at]))[1, 0]), low, high)

    def local(self, s: Array, terms: int) -> Local:
        centre, passage = self._throat.r, self._throat.passage
        t = series.line(s, 1, terms)
        if passage is Passage.INVERTED:
            r = stretch = centre * FUNCTIONS["exp"].series(t)
            offset = series.plus_constant(r, -centre)
        else:
            if passage is Passage.MIRRORED:
                offset = 2 * self._scale * power(FUNCTIONS["sinh"].series(t / 2), 2)
                stretch = math.sqrt(2 * self._scale) * FUNCTIONS["cosh"].series(t / 2)
            else:
                offset = self._scale * FUNCTIONS["sinh"].series(t)
                stretch = self._scale * FUNCTIONS["cosh"].series(t)
            r = series.plus_constant(offset, centre)
        f, h = self._f(r, offset), self._h(r, offset)
        # One root, of a ratio that changes little, crosses no cut.
        ratio = series.divide(h, f)
        if passage is Passage.INVERTED:
            gain = series.divide(power(r, 2), series.plus_constant(power(r, 2), centre**2))
            ratio, stretch = series.divide(ratio, power(gain, 2)), series.divide(stretch, gain)
        speed = series.divide(series.multiply(f, power(ratio, 0.5)), stretch)
        return Local(r, self._areal.of(r) if self._areal else r, f, speed)
