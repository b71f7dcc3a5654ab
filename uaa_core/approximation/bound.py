"""An upper bound on the error of the approximation, from nothing but itself (appendix A).

With Olver's M and E, and G = E or 1/E as the solution runs right or left, the Volterra kernel of
`sweeps` is at most M(y)G(y)·M(t)/G(t) over the Wronskian. Gronwall's inequality then gives

    |μ − μ_UAA| ≤ M G · c · (exp 𝒱 − 1),    𝒱 = |∫ M² |r| dy| / Wronskian,

and the same for μ′ with N in place of M. 𝒱 is the variation of 𝒯 with Olver's balancing function
Ω taken as 1/M², and c is the largest |μ_UAA|/(M G) so far. docs/error-bound.md derives it.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammainc

from ..special import chebyshev
from ..special.waves import InitialValues, Superposition
from ..support.arrays import FloatArray
from ..support.rounding import ROUNDING, TINY
from .sweeps import Swept, SweptSide
from .zeta_map import ZetaMap

# The integrand is smooth, and does not oscillate with k. Each cell takes the larger of its two
# ends, cells are halved until M² changes by less than this across them, and the margin covers a
# maximum that falls between.
_CELL_CHANGE = 0.1
_MARGIN = 1.02
_AIM = 0.7  # cells are cut to this share of the limit, so that one round usually does
_MOST_ROUNDS = 6
# The last Picard term is known at Chebyshev nodes only, and its crest may fall between two.
_TERM_MARGIN = 1.2
# What doubles lose, relative to M·G·c: ten times the comparison functions' stated error, and a few
# roundings for each radian of their phase.
_FUNCTION_ERROR = 1e-11
_PER_RADIAN = 2 * ROUNDING


class Bounds(NamedTuple):
    value: FloatArray
    slope: FloatArray


class _Side:
    """From the start to one end: an upper sum for 𝒱 at each `distance`, and c as `amplitude`."""

    def __init__(self, zeta_map: ZetaMap, unswept: Superposition, start: float, end: float) -> None:
        self.direction = np.sign(end - start)
        y = chebyshev.nodes_in_line(zeta_map.edges(start, end))
        for _ in range(_MOST_ROUNDS):
            _, weight, modulus, _ = zeta_map.auxiliary(y)
            change = 2 * np.abs(np.diff(np.log(modulus)))
            if change.max() <= _CELL_CHANGE:
                break
            y = chebyshev.subdivide(y, np.ceil(change / (_AIM * _CELL_CHANGE)).clip(1).astype(int))
        else:
            _, weight, modulus, _ = zeta_map.auxiliary(y)
        self.distance = np.abs(y - start)

        density = modulus**2 * np.abs(zeta_map.residual(y)) / zeta_map.wronskian
        cells = _MARGIN * np.maximum(density[:-1], density[1:]) * np.diff(self.distance)
        self.variation = np.concatenate([[0], np.cumsum(cells)])

        # The largest |α cos θ + β sin θ| is (|α + iβ| + |α − iβ|)/2. It never grows along the way,
        # since G does not fall, so its value at the start serves throughout.
        growth = weight[0] ** self.direction
        on_u, on_v = unswept.on_u / weight[0], unswept.on_v * weight[0]
        self.amplitude = 0.5 * (abs(on_u + 1j * on_v) + abs(on_u - 1j * on_v)) / growth


class ErrorBound:
    """Called with y, it gives bounds on the absolute errors of μ and μ′ there.

    They are the formula above, or what is left of it after sweeps, plus rounding and the map's
    defect.
    """

    def __init__(
        self, zeta_map: ZetaMap, unswept: Superposition, initial: InitialValues, swept: Swept | None
    ) -> None:
        self._map, self._start, self._swept = zeta_map, initial.start, swept
        self._sides = [_Side(zeta_map, unswept, initial.start, end) for end in initial.ends]
        zeta = np.abs(zeta_map.derivatives(np.array([initial.low, initial.high]))[0]).max()
        constant, linear, quadratic = np.abs(zeta_map.comparison.polynomial)
        phase = zeta * (constant + linear * zeta + quadratic * zeta**2) ** 0.5
        self._rounding = _FUNCTION_ERROR * unswept.loss + _PER_RADIAN * phase
        self._defect = zeta_map.defect(initial.low, initial.high)

    @property
    def variation(self) -> float:
        """𝒱 at the end where it is larger."""
        return max((float(side.variation[-1]) for side in self._sides), default=0.0)

    def __call__(self, y: FloatArray) -> Bounds:
        _, weight, modulus, slope_modulus = self._map.auxiliary(y)
        factor = np.zeros_like(y)
        with np.errstate(over="ignore"):  # a bound too large for a double is infinite
            for index, side in enumerate(self._sides):
                here = side.direction * (y - self._start) > 0
                distance = np.abs(y[here] - self._start)
                swept = self._swept.sides[index] if self._swept else None
                variation = np.interp(distance, side.distance, side.variation)
                floor = side.amplitude * (self._rounding + self._defect * np.exp(variation))
                scale = self._remainder(side, swept, distance, variation) + floor
                factor[here] = scale * weight[here] ** side.direction
            return Bounds(factor * modulus, factor * slope_modulus)

    def _remainder(
        self, side: _Side, swept: SweptSide | None, distance: FloatArray, variation: FloatArray
    ) -> FloatArray:
        """The Picard terms not yet added, in units of M·G."""
        if self._swept is None or swept is None:
            return np.asarray(side.amplitude * np.expm1(variation))
        # Term n is at most c·𝒱ⁿ/n!. Also, the terms after the last are that term's own series.
        foreseen = side.amplitude * np.exp(variation) * gammainc(self._swept.count + 1, variation)
        panel = np.searchsorted(np.abs(swept.panels.edges[1:-1] - self._start), distance)
        last_term = np.maximum(_TERM_MARGIN * swept.last_term[panel], TINY)
        return np.minimum(foreseen, last_term * np.expm1(variation))
