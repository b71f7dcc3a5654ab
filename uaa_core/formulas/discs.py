"""Bounds on an analytic function over discs of the complex plane that are centred on the axis.

Sampling can miss a narrow spike. A bound off the axis cannot: a spike of width w is enormous,
or has a pole, a few w above it. So a modest bound on a disc proves that V is smooth there.

This is interval arithmetic, with discs for intervals. Each operation bounds its result by the
triangle inequality, or by the largest derivative times the spread. Rounding is not bounded.
"""

from dataclasses import dataclass

import numpy as np

from ..support.arrays import BoolArray, FloatArray


@dataclass(frozen=True)
class Disc:
    """|f − value| ≤ spread and least ≤ |f| ≤ most, on each of a row of discs.

    `value` is f at the centre. The bounds hold only where f is proved `analytic`.

    `least` and `most` stay sharp where the spread does not, as for 1/(1 + exp(y)) far out, and
    they stay meaningful when an intermediate value overflows.
    """

    value: FloatArray
    spread: FloatArray
    least: FloatArray
    most: FloatArray
    analytic: BoolArray

    @staticmethod
    def of(
        value: FloatArray,
        spread: FloatArray,
        analytic: BoolArray,
        least: FloatArray | float = 0.0,
        most: FloatArray | float = np.inf,
    ) -> "Disc":
        """With each bound tightened by the others."""
        size = np.abs(value)
        most = np.fmin(most, size + spread)
        least = np.fmax(least, size - spread)
        return Disc(value, np.fmin(spread, most + size), least, most, analytic & ~np.isnan(value))

    def __neg__(self) -> "Disc":
        return Disc(-self.value, self.spread, self.least, self.most, self.analytic)

    def __add__(self, other: "Disc") -> "Disc":
        least = np.fmax(np.fmax(self.least - other.most, other.least - self.most), 0)
        value, spread = self.value + other.value, self.spread + other.spread
        return Disc.of(value, spread, self.analytic & other.analytic, least, self.most + other.most)

    def __mul__(self, other: "Disc") -> "Disc":
        return Disc.of(
            self.value * other.value,
            self.spread * other.most + other.spread * np.abs(self.value),
            self.analytic & other.analytic,
            np.fmax(self.least * other.least, 0),
            np.where(np.isnan(self.most * other.most), np.inf, self.most * other.most),
        )

    def power(self, exponent: float) -> "Disc":
        least, most = self.least**exponent, self.most**exponent
        analytic = self.analytic
        if exponent < 0:
            least, most, analytic = most, least, analytic & (self.least > 0)
        if not float(exponent).is_integer():
            analytic = analytic & (self.value > self.spread)
        steepest = abs(exponent) * (self.most if exponent >= 1 else self.least) ** (exponent - 1)
        return Disc.of(self.value**exponent, self.spread * steepest, analytic, least, most)
