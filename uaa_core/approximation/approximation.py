"""The approximate mode: a map of some order, fitted to the initial values, then swept."""

import numpy as np

from ..errors import AccuracyError
from ..special.waves import InitialValues, Superposition, Wave, combine, fit
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from ..support.rounding import ROUNDING
from .bound import ErrorBound
from .sweeps import Panels, Swept, sweep
from .zeta_map import ZetaMap

# No digit is sure after a sweep that changes μ by this share, or where e^𝒱 − 1 passes 1.
_LARGE_CHANGE = 0.3
_LARGE_VARIATION = 0.7
# What the comparison functions typically lose, and what each radian adds.
_FUNCTION_ERROR = 3e-14
_PER_RADIAN = 0.5 * ROUNDING


class Approximation:
    """μ = a·u + b·v on one map (eq. 2.28), fitted to the initial values and then swept.

    Called with y, it gives μ and μ′. With a tolerance, `sweeps` is the most allowed. Nothing is
    computed until it is needed.
    """

    def __init__(
        self,
        zeta_map: ZetaMap,
        initial: InitialValues,
        sweeps: int = 0,
        tolerance: float | None = None,
    ) -> None:
        self.map, self._split, self._initial = zeta_map, zeta_map.split, initial
        self._sweeps, self._tolerance = sweeps, tolerance
        self._rate = abs(self._split.equation.energy) ** 0.5

    @property
    def maps(self) -> list[ZetaMap]:
        return [self.map]

    @property
    def sweeps(self) -> int:
        """How many were made."""
        return self.swept.count if self.swept else 0

    @property
    def floor(self) -> float:
        """About what rounding costs, as a share of the largest |μ|."""
        defect = self.map.defect(self._initial.low, self._initial.high)
        return (
            defect
            + _FUNCTION_ERROR * self.unswept.loss
            + _PER_RADIAN * sum(self.map.leading.actions)
        )

    @cached_property
    def _panels(self) -> list[Panels]:
        return [Panels(self.map, self._initial.start, end) for end in self._initial.ends]

    @cached_property
    def unswept(self) -> Superposition:
        """a·u + b·v, which has the initial values."""
        if not (self._sweeps and self._panels):
            return fit(self.map, self._initial, self._rate)
        # The sweeps have the basis at the start and the ends already.
        ends = [panels.rows[:, -1, -1] for panels in self._panels]
        rows = np.array([self._panels[0].rows[:, 0, 0], *ends]).T
        return fit(self.map, self._initial, self._rate, rows)

    @cached_property
    def swept(self) -> Swept | None:
        if not self._sweeps:
            return None
        initial, tolerance = self._initial, self._tolerance
        floor = self.map.defect(initial.low, initial.high) if tolerance else 0
        if tolerance and floor > max(tolerance, 1e-9):
            raise AccuracyError(
                f"Rounding limits the sweeps to about {floor:.0e} here.",
                "Use a larger tolerance, or the numerical solution.",
            )
        return sweep(self._panels, self.unswept, initial, self._sweeps, tolerance)

    def __call__(self, y: FloatArray) -> Wave:
        if self.swept:
            self.unswept.checked()
            return self.swept(y)
        # Evaluating the basis has a high fixed cost, so the fit's three points ride along.
        rows = self.map(np.concatenate([self._initial.probes, y]))
        fitted = fit(self.map, self._initial, self._rate, rows[:, :3]).checked()
        return combine(rows[:, 3:], fitted.on_u, fitted.on_v)

    @cached_property
    def bound(self) -> ErrorBound:
        return ErrorBound(self.map, self.unswept.checked(), self._initial, self.swept)

    @property
    def runaway(self) -> float:
        """About the relative error, if the orders or sweeps have run away; otherwise 0.

        First order alone stays about as large as the mode, and so cannot.
        """
        if self.swept:
            return self.swept.change if self.swept.change > _LARGE_CHANGE else 0
        ends = self._initial.low, self._initial.high
        return np.inf if self.map.order > 1 and self.map.variation(*ends) > _LARGE_VARIATION else 0
