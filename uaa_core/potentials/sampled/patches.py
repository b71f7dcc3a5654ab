"""Cover a range with overlapping polynomials, each as wide as a tolerance allows.

The first is centred on the peak, from which complex turning points are followed. The rest march
outward from it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy.fft import dct

from ...support import deadline
from ...support.arrays import FloatArray
from .blend import Blend, Polynomial
from .samples import Samples

_DEGREE = 64
_NODES = chebyshev.chebpts1(2 * _DEGREE)[::-1]  # twice as many as needed, to average noise
_BASIS = chebyshev.chebvander(_NODES, _DEGREE)
# A polynomial holds for half its cell's length beyond it. With this many σ to a cell, erfc falls
# faster from there than a polynomial of that degree can grow.
_SOFTNESSES_IN_CELL = 10
_SHRINK = 0.75
_MOST_PATCHES = 250
_LOOK_AHEAD = 6
_WORTH_MORE = 1.7
_AMPLE = 0.1  # of the tolerance

Curve = Callable[[FloatArray], FloatArray]
#: The error allowed at each of some y, given V there.
Tolerance = Callable[[FloatArray, FloatArray], FloatArray]


class UnresolvedError(Exception):
    def __init__(self, y: float) -> None:
        self.y = y


class _Patch(NamedTuple):
    low: float
    high: float
    polynomial: Polynomial
    miss: float


@dataclass(frozen=True)
class Patchwork:
    """`checks` are values of `curve` close enough together that no feature hides between them."""

    curve: Curve
    checks: Samples
    tolerance: Tolerance
    narrowest: float

    def blend(self) -> tuple[Blend, float]:
        """The fit, and its largest miss. Raises `UnresolvedError`."""
        low, high = self.checks.y[[0, -1]].tolist()
        patches = [self._widest(self._centre(), 0, 2 * self.checks.span)]
        for side, end in ((-1, low), (1, high)):
            last = patches[0] if side < 0 else patches[-1]
            while (edge := last.low if side < 0 else last.high) != end:
                if len(patches) == _MOST_PATCHES:
                    raise UnresolvedError(edge)
                last = self._widest(edge, side, 4 * (last.high - last.low))
                patches.insert(0 if side < 0 else len(patches), last)
        lengths = np.array([patch.high - patch.low for patch in patches])
        blend = Blend(
            tuple(patch.polynomial for patch in patches),
            np.array([patch.low for patch in patches[1:]]),
            np.minimum(lengths[:-1], lengths[1:]) / _SOFTNESSES_IN_CELL,
        )
        return blend, max(patch.miss for patch in patches)

    def _centre(self) -> float:
        y, values = self.checks.y, self.checks.values
        top = int(np.argmax(values))
        is_peak = values[top] - max(values[0], values[-1]) > 0.01 * self.checks.relief
        return float(y[top] if is_peak else 0.5 * (y[0] + y[-1]))

    def _widest(self, anchor: float, side: int, length: float) -> _Patch:
        """With its cell to the left of the anchor (−1), about it (0) or to its right (+1)."""
        first, last = self.checks.y[[0, -1]].tolist()
        while length >= self.narrowest:
            deadline.check()
            low, high = anchor + 0.5 * (side - 1) * length, anchor + 0.5 * (side + 1) * length
            # What would be left at an end is taken in, since a sliver makes a sharp joint.
            low = first if side <= 0 and low - first < 0.5 * length else low
            high = last if side >= 0 and last - high < 0.5 * length else high
            overlap = 0.5 * (high - low)
            if found := self._polynomial(max(low - overlap, first), min(high + overlap, last)):
                return _Patch(low, high, *found)
            length *= _SHRINK
        raise UnresolvedError(anchor)

    def _polynomial(self, low: float, high: float) -> tuple[Polynomial, float] | None:
        centre, half = 0.5 * (low + high), 0.5 * (high - low)
        y = centre + half * _NODES
        values = self.curve(y)
        bulk = float(np.median(values))  # the transform rounds in proportion to its input
        coefficients = dct(values - bulk)[: _DEGREE + 1] / len(y)
        coefficients[0] /= 2
        misses = np.abs(np.cumsum(_BASIS * coefficients, axis=1) - (values - bulk)[:, None])
        shares = (misses / self.tolerance(y, values)[:, None]).max(axis=0)
        if shares.min() > 1:
            return None
        # The lowest degree that will do, unless a few more gain too much to be following noise.
        typical = np.sqrt((misses**2).mean(axis=0))
        ahead = typical[np.minimum(np.arange(_DEGREE + 1) + _LOOK_AHEAD, _DEGREE)]
        is_enough = (typical <= _WORTH_MORE * ahead) | (shares <= _AMPLE)
        degree = int(np.argmax(np.where(shares <= 1, 1 + is_enough, 0)))
        coefficients[0] += bulk
        kept = coefficients[: degree + 1]
        inside = slice(
            np.searchsorted(self.checks.y, low), np.searchsorted(self.checks.y, high, "right")
        )
        y, values = (
            np.append(y, self.checks.y[inside]),
            np.append(values, self.checks.values[inside]),
        )
        miss = np.abs(chebyshev.chebval((y - centre) / half, kept) - values)
        # The degree was chosen at the nodes, so the miss between them is a little larger.
        if (miss > 2 * self.tolerance(y, values)).any():
            return None
        return Polynomial(centre, half, kept), float(miss.max())
