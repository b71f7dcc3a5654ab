"""Cover a range with overlapping polynomials, each as wide as a tolerance allows.

A *patch* is an interval with a least-squares Chebyshev fit that also holds for half its length
beyond each end. The first is centred on the peak, from which complex turning points are followed.
The rest march outward from it, and `blend` joins them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...special import chebyshev
from ...special.chebyshev import Polynomial
from ...support import deadline
from ...support.arrays import FloatArray
from .blend import Blend
from .samples import Samples

_DEGREE = 64  # at most; a higher one gives fewer joints, but grows faster outside its interval
_NODES = chebyshev.inner_nodes(2 * _DEGREE)  # twice as many as needed, to average noise
_BASIS = np.ascontiguousarray(chebyshev.polynomials(_NODES, _DEGREE + 1).T)
# With this many σ to a patch, erfc falls faster beyond the overlap than a polynomial of that degree
# can grow. With more, the joints would be sharper than they need be.
_SIGMAS_IN_PATCH = 10
_SHRINK = 0.75  # of a patch that fails; nearer 1 finds wider patches, in more trials
_MOST_PATCHES = 250  # a limit on the work
# A degree that meets the tolerance is still raised while so many more degrees cut the typical miss
# by this factor, which they cannot do by following noise, until the miss is this share of it.
_LOOK_AHEAD, _WORTH_MORE, _AMPLE = 6, 1.7, 0.1

Curve = Callable[[FloatArray], FloatArray]
#: The error allowed at each of some y, given V there.
Tolerance = Callable[[FloatArray, FloatArray], FloatArray]


class UnresolvedError(Exception):
    """No patch meets the tolerance at this y."""

    def __init__(self, y: float) -> None:
        self.y = y


class _Patch(NamedTuple):
    low: float
    high: float
    polynomial: Polynomial
    miss: float


@dataclass(frozen=True)
class Patchwork:
    """The task of fitting `curve`, with no patch shorter than `narrowest`.

    `checks` are values of it close enough together that no feature hides between them.
    """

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
            np.minimum(lengths[:-1], lengths[1:]) / _SIGMAS_IN_PATCH,
        )
        return blend, max(patch.miss for patch in patches)

    def _centre(self) -> float:
        y, values = self.checks.y, self.checks.values
        top = int(np.argmax(values))
        is_peak = values[top] - max(values[0], values[-1]) > 0.01 * self.checks.height
        return float(y[top] if is_peak else 0.5 * (y[0] + y[-1]))

    def _widest(self, anchor: float, side: int, length: float) -> _Patch:
        """Up to that length, left of the anchor (−1), about it (0) or right of it (+1)."""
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
        """The fit on [low, high] and its largest miss; None if no degree meets the tolerance."""
        centre, half = 0.5 * (low + high), 0.5 * (high - low)
        y = centre + half * _NODES
        values = self.curve(y)
        bulk = float(np.median(values))  # the transform rounds in proportion to its input
        coefficients = chebyshev.transform(values - bulk)[: _DEGREE + 1]
        # As (node, degree): the miss of the sum up to each degree.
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
        polynomial = Polynomial(centre, half, coefficients[: degree + 1])
        inside = slice(
            np.searchsorted(self.checks.y, low), np.searchsorted(self.checks.y, high, "right")
        )
        y, values = (
            np.append(y, self.checks.y[inside]),
            np.append(values, self.checks.values[inside]),
        )
        miss = np.abs(polynomial.series(y, 1)[0] - values)
        # The degree was chosen at the nodes, so the miss between them is a little larger.
        if (miss > 2 * self.tolerance(y, values)).any():
            return None
        return polynomial, float(miss.max())
