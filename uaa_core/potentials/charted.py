"""Potentials whose y is an explicit function of their coordinate s, but not the reverse."""

from abc import abstractmethod

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from ..errors import AccuracyError
from ..special import roots
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property
from .base import Potential

# Steps in Im y. Each costs an evaluation, and with too few one may land on another sheet.
_STAGES_OFF_AXIS = 6


class ChartedPotential(Potential):
    """Solves `position`(s) = y for s by Newton's method, with a first guess from a table."""

    @abstractmethod
    def _table_points(self) -> FloatArray:
        """Increasing values of s, close enough that interpolation starts Newton's method well."""

    @cached_property
    def _table(self) -> "CubicHermiteSpline[np.float64]":
        s = self._table_points()
        return CubicHermiteSpline(self.position(s), s, 1 / self.jacobian(s))

    def locate(self, y: Array) -> Array:
        def step(s: Array, target: Array = y) -> Array:
            return np.asarray((target - self.position(s)) / self.jacobian(s))

        s: Array = self._table(y.real)
        if np.iscomplexobj(y):
            # Leaving the real axis gradually keeps to the sheet that holds it.
            for stage in range(1, _STAGES_OFF_AXIS):
                s = s + step(s, y.real + 1j * y.imag * stage / _STAGES_OFF_AXIS)
        refusal = AccuracyError(
            "The potential cannot be evaluated this far out.", "Narrow the range."
        )
        return roots.newton(step, s, 2 * roots.LAST_NEWTON_STEP, refusal)
