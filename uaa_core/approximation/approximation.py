"""The approximate mode: a map of some order, fitted to the initial values, then swept."""

from functools import cached_property

import numpy as np

from ..arrays import FloatArray
from ..errors import AccuracyError
from ..waves import InitialValues, Superposition, Wave, combine, fit
from .bound import ErrorBound
from .split import Split
from .sweeps import Swept, sweep
from .zeta_map import ZetaMap

# An order that does not cut the variation to this share of the last has not earned its place.
_IMPROVEMENT = 0.8


class Approximation:
    def __init__(
        self,
        split: Split,
        initial: InitialValues,
        order: int = 1,
        sweeps: int = 0,
        tolerance: float | None = None,
    ) -> None:
        self._split, self._initial = split, initial
        self._sweeps, self._tolerance = sweeps, tolerance
        self.map = ZetaMap(split, initial.low, initial.high, order)

    @cached_property
    def _unswept(self) -> Superposition:
        return fit(self.map, self._initial, self._split.barrier.k)

    @cached_property
    def swept(self) -> Swept | None:
        if not self._sweeps:
            return None
        return sweep(self.map, self._unswept, self._initial, self._sweeps, self._tolerance)

    def __call__(self, y: FloatArray) -> Wave:
        if self.swept:
            self._unswept.vouched()
            return self.swept(y)
        # Evaluating the basis has a high fixed cost, so the fit's three points ride along.
        rows = self.map(np.concatenate([self._initial.probes, y]))
        fitted = fit(self.map, self._initial, self._split.barrier.k, rows[:, :3]).vouched()
        return combine(rows[:, 3:], fitted.on_u, fitted.on_v)

    @cached_property
    def bound(self) -> ErrorBound:
        return ErrorBound(self.map, self._unswept.vouched(), self._initial, self.swept)

    @cached_property
    def best_order(self) -> int:
        """The order, up to this one, after which the series stops shrinking the residual."""
        best, smallest = 0, float("inf")
        for order in range(1, self.map.order + 1):
            try:
                last = self if order == self.map.order else self._at_order(order)
            except AccuracyError:
                break
            if order > 1 and last.bound.variation > _IMPROVEMENT * smallest:
                break
            best, smallest = order, last.bound.variation
        return best

    def _at_order(self, order: int) -> "Approximation":
        return Approximation(self._split, self._initial, order)
