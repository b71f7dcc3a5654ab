"""How far a fit may be from V, place by place."""

from dataclasses import dataclass, replace

import numpy as np

from ...support.arrays import BoolArray, FloatArray

#: A fit that is off by more than this share of V's height is too poor for a mode to cross.
POOR = 3e-3


@dataclass(frozen=True, eq=False)
class LocalError:
    """Estimates of |δV| at rising `y`. They are linear between those, and constant beyond."""

    y: FloatArray
    error: FloatArray
    ripple: FloatArray  # the part of it within which a rise and fall is no peak
    is_poor: BoolArray

    @staticmethod
    def uniform(y: FloatArray, error: float, ripple: float) -> "LocalError":
        ones = np.ones(len(y))
        return LocalError(y, error * ones, ripple * ones, ones == 0)

    def at(self, y: FloatArray) -> FloatArray:
        return np.asarray(np.interp(y, self.y, self.error))

    def times(self, factor: float) -> "LocalError":
        return replace(self, error=factor * self.error, ripple=factor * self.ripple)

    def at_least(self, error: float, start: float, side: int) -> "LocalError":
        """With no less than that from `start` outward, to the left (−1) or the right (+1)."""
        reached = side * (self.y - start) >= 0
        reached[-1 if side > 0 else 0] = True
        least = error * reached
        return replace(
            self, error=np.maximum(self.error, least), ripple=np.maximum(self.ripple, least)
        )

    def worst_poor_place(self, low: float, high: float) -> float | None:
        first, last = self.y.searchsorted([low, high])
        near = slice(max(first - 1, 0), last + 1)
        errors = np.where(self.is_poor[near], self.error[near], 0)
        return float(self.y[near][errors.argmax()]) if errors.any() else None
