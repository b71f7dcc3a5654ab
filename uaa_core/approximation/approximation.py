"""The approximate mode: a map of some order, fitted to the initial values, then swept."""

from functools import cached_property

from ..arrays import FloatArray
from ..errors import AccuracyError
from ..waves import InitialValues, Wave, fit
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
        self._unswept = fit(self.map, initial, split.barrier.k)

    @cached_property
    def swept(self) -> Swept | None:
        if not self._sweeps:
            return None
        return sweep(self.map, self._unswept, self._initial, self._sweeps, self._tolerance)

    def __call__(self, y: FloatArray) -> Wave:
        unswept = self._unswept.vouched()
        return (self.swept or unswept)(y)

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
