"""A function of r with its zeros at the horizons divided out.

Its formula cancels at a horizon, so near each the quotient is summed as a power series in e^(±s).
The coordinates s, x and ε are those of `horizon_chart`.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from ...formulas.functions import power
from ...special import series
from ...support.arrays import Array, FloatArray
from .chart import Zeros
from .horizons import StaticRegion
from .radial import RadialFunction

_TERMS = 48  # of a series at a horizon; its high derivatives need the late terms
_FEW_TERMS = 16  # enough for a value and its first few derivatives
# As a share of the series' radius. Beyond it the formula loses under two digits.
_REACH = 0.04

_POWERS = np.arange(_TERMS)
_ORDERS = np.arange(128.0)[:, None]  # of a derivative; UAA above first order takes a hundred
_WEIGHTS = _POWERS**_ORDERS * np.exp(-gammaln(_ORDERS + 1))


@dataclass(frozen=True)
class _EndSeries:
    """Σ cⱼ zʲ, with z = e^(sign·(s − origin)), for use where |z| < reach."""

    coefficients: FloatArray
    sign: int
    origin: float
    reach: float

    @staticmethod
    def of(coefficients: FloatArray, sign: int, origin: float) -> "_EndSeries":
        """With its reach from the radius of convergence that the coefficients' growth shows."""
        size = np.abs(coefficients[:2]).max()
        growth = (np.abs(coefficients[8:]) / size) ** (1 / _POWERS[8:])
        return _EndSeries(coefficients, sign, origin, _REACH / max(1.0, float(growth.max())))

    def overwrite(self, local: Array, s: Array) -> None:
        """Replace the Taylor series `local`, (power, point), at those s which are within reach."""
        exponent = self.sign * (s - self.origin)
        near = exponent.real < math.log(self.reach)
        if near.any():
            count = _FEW_TERMS if len(local) <= 6 and self.reach <= _REACH else _TERMS
            signs = self.sign ** np.arange(len(local))[:, None]
            weights = signs * _WEIGHTS[: len(local), :count] * self.coefficients[:count]
            local[:, near] = weights @ series.power_table(np.exp(exponent[near]), count)


class Quotient:
    """function/(xᵃ (1 − εx)ᵇ), with `orders` a and b."""

    def __init__(self, function: RadialFunction, region: StaticRegion, a: int, b: int) -> None:
        epsilon = region.epsilon
        self._function, self.orders = function, (a, b if epsilon else 0)
        powers = np.arange(_TERMS + max(a, b))

        def expand(x: FloatArray, order: int) -> FloatArray:
            r = series.plus_constant(region.scale * x, region.inner)
            return function.near(r)[order : order + _TERMS]

        scale = max(1.0, epsilon)
        rest = (-epsilon / scale) ** powers  # 1 − εx, in z = scale·eˢ
        value = expand(np.append(0, rest[:-1]) / scale, a) * scale**a
        self._ends = [_EndSeries.of(series.divide(value, power(rest, a + b)), 1, -math.log(scale))]
        if epsilon:
            share = (-1.0) ** powers  # εx, in z = 1/(ε eˢ)
            hat = series.divide(expand(share / epsilon, b), power(share, a + b)) * epsilon**a
            self._ends.append(_EndSeries.of(hat, -1, -math.log(epsilon)))

    def __call__(self, r: Array, zeros: Zeros) -> Array:
        a, b = self.orders
        hat = self._function.of(r)
        if a or b:
            factor = power(zeros.x, a)
            hat = series.divide(hat, series.multiply(factor, power(zeros.rest, b)) if b else factor)
        elif hat is r:  # which must not be overwritten
            return r
        for end in self._ends:
            end.overwrite(hat, zeros.s)
        return hat
