"""Potentials whose y is an explicit function of their coordinate s, but not the reverse."""

from abc import abstractmethod

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from ..errors import AccuracyError
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property
from .base import Potential

_STAGES_OFF_AXIS = 6


class ChartedPotential(Potential):
    """Inverts `position` by Newton's method, from a table."""

    @abstractmethod
    def _landmarks(self) -> FloatArray:
        """Increasing values of s, close enough that interpolation starts Newton's method well."""

    @cached_property
    def _table(self) -> "CubicHermiteSpline[np.float64]":
        s = self._landmarks()
        return CubicHermiteSpline(self.position(s), s, 1 / self.jacobian(s))

    def locate(self, y: Array) -> Array:
        s: Array = self._table(y.real)
        if np.iscomplexobj(y):
            # Leaving the real axis gradually keeps to the sheet that holds it.
            for stage in range(1, _STAGES_OFF_AXIS):
                target = y.real + 1j * y.imag * stage / _STAGES_OFF_AXIS
                s = s + (target - self.position(s)) / self.jacobian(s)
        for _ in range(60):
            change = (y - self.position(s)) / self.jacobian(s)
            s = s + change
            if (np.abs(change) <= 2e-8).all():  # so the error left is its square
                return s
        raise AccuracyError("The potential cannot be evaluated this far out.", "Narrow the range.")
