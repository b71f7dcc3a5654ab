"""The comparison equation for a well, Q = ζ² − ζ₀², which eq. 2.12 leaves out (Olver 1975).

Its map is that of the barrier −g. No one pair of solutions serves both sides, since at a level the
one that decays to the right decays to the left too. So each side of ζ = 0 has its own pair.
"""

import math
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from ..special.parabolic import Parabolic
from ..support.arrays import FloatArray
from .comparison import Comparison, WeberComparison

_ROOT_2 = math.sqrt(2)
# Within this phase of a turning point U has no zero, so V/U passes 1 once and for all. The nearest
# zero lies about 3π/4 away.
_LAST_LOBE = 0.7


@dataclass(frozen=True)
class WellComparison(Comparison):
    """Solved by U(−ζ₀²/2, √2 |ζ|) and V of DLMF 12.2, which `special.parabolic` gives.

    `side` picks the pair of the left (−1) or the right (+1). With 0, each ζ takes that of its own
    side.
    """

    name: ClassVar[str] = "Well"
    zeta0_squared: float
    side: int = 0
    _shared: dict[float, Parabolic] = field(default_factory=dict, compare=False, repr=False)

    @property
    def _barrier(self) -> WeberComparison:
        return WeberComparison(self.zeta0_squared)

    @property
    def polynomial(self) -> tuple[float, float, float]:
        return -self.zeta0_squared, 0, 1

    @property
    def wronskian(self) -> float:
        return _ROOT_2

    def is_forbidden(self, side: int) -> bool:
        return side != 0

    def shifted(self, shift: float) -> "WellComparison":
        return replace(self, zeta0_squared=self.zeta0_squared - shift)

    def _sides(self, zeta: FloatArray) -> FloatArray:
        return np.full_like(zeta, self.side) if self.side else np.where(zeta < 0, -1.0, 1.0)

    def functions(self, zeta: FloatArray) -> FloatArray:
        a, side = -self.zeta0_squared / 2, self._sides(zeta)
        rows = self._shared.setdefault(a, Parabolic(a))(_ROOT_2 * side * zeta)
        rows[1::2] *= _ROOT_2 * side
        return np.where(side > 0, rows, rows[[2, 3, 0, 1]])

    def weight(self, zeta: FloatArray, functions: FloatArray) -> FloatArray:
        """E² = V/U beyond where they are last equal, and 1 before; on the left, its inverse."""
        side, square = self._sides(zeta), self.zeta0_squared
        lobe = 0.0
        if math.pi * square / 4 > _LAST_LOBE:
            lobe = float(self.invert(np.array([_LAST_LOBE]), forbidden=False)[0][0])
        falling, rising = np.where(side > 0, functions[::2], functions[2::-2])
        tail = (np.abs(zeta) >= lobe) & (rising > falling) & (falling > 0)
        weight = np.ones_like(zeta)
        weight[tail] = np.sqrt(rising[tail]) / np.sqrt(falling[tail])
        return np.asarray(weight**side)

    def action(self, size: float, root_q: float, forbidden: bool) -> float:
        return self._barrier.action(size, root_q, not forbidden)

    def invert(self, action: FloatArray, forbidden: bool) -> tuple[FloatArray, FloatArray]:
        return self._barrier.invert(action, not forbidden)

    def own_error_control(
        self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray
    ) -> FloatArray:
        return self._barrier.own_error_control(zeta, root_q, -sign)

    def arc(self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray) -> FloatArray:
        return self._barrier.arc(zeta, root_q, -sign)
