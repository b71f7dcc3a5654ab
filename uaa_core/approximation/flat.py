"""The solution where V is constant, as it is between the jumps of a square well.

Exponentials are exact there, so orders and sweeps have nothing to add. They are written as cosh κx
and sinh(κx)/κ, with κ² = V − k², which hold as κ → 0, where the map ζ = κx does not.
"""

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..special.stepping import cosh_and_sinhc
from ..special.waves import Wave, slope_unit
from ..support.arrays import FloatArray
from ..support.rounding import EPSILON
from .bound import Bounds
from .split import Split


class FlatSolution:
    """What `Approximation` is on a map: the μ with (μ, μ′) = (1, i·rate) at `start`.

    `typical` is the local wavenumber next to this piece, which serves as `rate` if it is short.

    Attributes:
        floor: what the rounding of κ² and of the ends costs, as a share of |μ|.
    """

    sweeps, runaway, swept = 0, 0.0, None

    def __init__(self, split: Split, start: float, end: float, typical: float) -> None:
        self._start, length = start, abs(end - start)
        self._g = float(split.series(np.array(split.centre), 1)[0][0])
        root = abs(self._g) ** 0.5
        if self._g > 0 and root * length > limits.GROWTH:
            raise AccuracyError(
                f"The solutions grow by {root * length:.3g} e-folds where V is above k², and "
                f"doubles hold {limits.GROWTH:g}.",
                "Raise k, lower the barrier or narrow the range.",
            )
        self.rate = float(slope_unit(root, length, typical))
        size = abs(self._g) + 2 * abs(split.equation.energy)
        # A sliver's two ends may move by more than its length, but only V's jumps feel that.
        level = abs(self._g + split.equation.energy)
        moved = max(abs(start), abs(end)) * level
        self.floor = EPSILON * (8 + 2 * (size * length + moved) / self.rate)

    def _basis(self, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        x = y - self._start
        even, odd = cosh_and_sinhc(self._g * x * x)
        return even, odd * x

    def __call__(self, y: FloatArray) -> Wave:
        even, odd = self._basis(y)
        return Wave(even + 1j * self.rate * odd, self._g * odd + 1j * self.rate * even)

    def bound(self, y: FloatArray) -> Bounds:
        even, odd = np.abs(self._basis(y))
        value = self.floor * (even + self.rate * odd)
        return Bounds(value, self.rate * value)
