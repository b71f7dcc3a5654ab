"""Turn what a caller passed into plain finite numbers, or raise `InputError`."""

import math
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real

import numpy as np

from ..errors import InputError
from .arrays import FloatArray

# A limit reached through arithmetic, such as β = √(β₀² − q₀²), may overshoot by rounding.
_OVERSHOOT = 1e-14
_REALS = float, int, Real, Decimal  # the first two are far quicker to test for


def real(field: str, value: object) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, _REALS):
        raise InputError(field, f"must be a real number, not {type(value).__name__}")
    try:
        number = float(value)
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise InputError(field, "must be a finite number")
    return number


def real_array(field: str, values: object) -> FloatArray:
    """A fresh float array of any shape."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(field, "must be an array of real numbers") from None
    if array.dtype == object:
        return np.array([real(field, item) for item in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "iuf":
        raise InputError(field, "must hold real numbers only")
    if np.ma.is_masked(values) or not np.isfinite(array).all():
        raise InputError(field, "must hold finite numbers only")
    return array.astype(np.float64)


@dataclass(frozen=True)
class Range:
    """A closed interval of allowed values."""

    low: float
    high: float

    def __str__(self) -> str:
        return f"from {self.low:.6g} to {self.high:.6g}"

    def __contains__(self, value: float) -> bool:
        return (
            self.low - _OVERSHOOT * abs(self.low)
            <= value
            <= self.high + _OVERSHOOT * abs(self.high)
        )

    def scaled(self, factor: float) -> "Range":
        return Range(self.low * factor, self.high * factor)

    def check(self, field: str, value: object) -> float:
        number = real(field, value)
        if number not in self:
            raise InputError(field, f"must be {self}, not {number:.12g}")
        return number

    def check_array(self, field: str, values: object) -> FloatArray:
        array = real_array(field, values)
        if array.size:
            self.check(field, array.min())
            self.check(field, array.max())
        return array

    def check_whole(self, field: str, value: object) -> int:
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise InputError(field, f"must be a whole number {self}")
        if not self.low <= int(value) <= self.high:
            raise InputError(field, f"must be a whole number {self}")
        return int(value)


def one_of(field: str, value: object, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(field, "must be one of " + ", ".join(f'"{name}"' for name in choices))
    return value
