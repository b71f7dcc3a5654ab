"""A metric as Taylor series in s, where r − r_h = r_h x and x = eˢ/(1 + ε eˢ).

With ε = r_h/(r_c − r_h), or 0 if there is no r_c, both ends of the static region are infinitely
far in s. Here r_h is the event horizon and r_c the cosmological one.

The formula for f cancels at a horizon, so its zeros are divided out: f = f̂ xᵃ (1 − εx), where a is
1, or 2 for an extremal hole. Near each horizon f̂ is summed as a power series in e^(±s). h is
treated alike, with its own order b. The tortoise coordinate y, with dy = dr/√(fh), then has

    ds/dy = √(f̂ĥ) x^((a + b)/2 − 1)/r_h.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, log1p

from ...formulas.functions import FUNCTIONS, power
from ...formulas.typed import TypedFunction
from ...special import series
from ...support.arrays import Array, FloatArray
from .horizons import StaticRegion

_TERMS = 48  # of a series at a horizon; its high derivatives need the late terms
_FEW_TERMS = 16  # enough for a value and its first few derivatives
# As a share of the series' radius. Beyond it the formula loses under two digits.
_REACH = 0.04
_CIRCLE = 16.0  # in units of r_h; outside it f may be summed in powers of 1/r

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


@dataclass(frozen=True)
class Local:
    """Taylor series in s about some points, each as (power, point)."""

    r: Array
    log_x: Array
    log_rest: Array  # ln(1 − εx)
    f_hat: Array
    speed: Array  # ds/dy
    f_order: int  # a

    def f_to_the(self, exponent: float) -> Array:
        """A power of f, on the branch that is continuous round a horizon."""
        zeros = FUNCTIONS["exp"].series(exponent * (self.f_order * self.log_x + self.log_rest))
        return series.multiply(zeros, power(self.f_hat, exponent))

    def rate(self, function: Array) -> Array:
        """d/dy; one term shorter."""
        return series.multiply(series.derivative(function), self.speed)

    def in_y(self, function: Array) -> Array:
        """A series in s as one in y, whose nth term is (d/dy)ⁿ/n! of it."""
        result = np.empty_like(function)
        result[0] = function[0]
        for n in range(1, len(result)):
            function = self.rate(function) / n
            result[n] = function[0]
        return result


class Chart:
    """The coordinate s on the static region of one metric."""

    def __init__(self, f: TypedFunction, h: TypedFunction, region: StaticRegion) -> None:
        self.region = region
        self.epsilon = region.inner / (region.outer - region.inner)
        functions = [f] if h is f else [f, h]
        self._parts = [
            (function, order, self._end_series(function, order))
            for function, order in zip(functions, region.orders, strict=False)
        ]

    def at_radius(self, r: float) -> float:
        """s at r."""
        x = r / self.region.inner - 1
        return math.log(x / (1 - self.epsilon * x))

    def radius(self, s: float) -> float:
        """r at s."""
        return self.region.inner * (1 + float(self._coordinates(np.array([s]), 1)[0][0, 0]))

    def _end_series(self, function: TypedFunction, order: int) -> list[_EndSeries]:
        """f̂ or ĥ at the event horizon, and at the far end if it has or needs a series there."""
        inner, epsilon = self.region.inner, self.epsilon
        powers = np.arange(_TERMS + order)
        scale = max(1.0, epsilon)
        rest = (-epsilon / scale) ** powers  # 1 − εx, in z = scale·eˢ
        x = np.append(0, rest[:-1]) / scale
        value = function.of(inner * series.plus_constant(x, 1))[order:] * scale**order
        ends = [_EndSeries.of(series.divide(value, power(rest, order + 1)), 1, -math.log(scale))]
        if epsilon:
            share = (-1.0) ** powers  # εx, in z = 1/(ε eˢ)
            value = function.of(inner * series.plus_constant(share / epsilon, 1))[1 : _TERMS + 1]
            hat = series.divide(value, power(share, order + 1)) * epsilon**order
            return [*ends, _EndSeries.of(hat, -1, -math.log(epsilon))]
        return ends + self._at_infinity(function, order)

    def _at_infinity(self, function: TypedFunction, order: int) -> list[_EndSeries]:
        """For a formula that cancels far out, as the usual form of Gauss–Bonnet's does.

        Its series in 1/x comes from Cauchy's formula on |x| = `_CIRCLE`. That is used only if it
        converges, and if the formula departs from it far out, but by no more than rounding could.
        """
        inner, count = self.region.inner, 2 * _TERMS
        z = np.exp(2j * np.pi * np.arange(count) / count)
        x = np.geomspace(2 * _CIRCLE, 1e7, 200)
        with np.errstate(all="ignore"):
            found = np.fft.fft(function(inner * (1 + _CIRCLE / z))) / count
            coefficients = np.where(np.abs(found) > 1e-13, found.real, 0)[:_TERMS]
            summed = np.polynomial.polynomial.polyval(_CIRCLE / x, coefficients)
            miss = np.abs(summed - function(inner * (1 + x)))
        is_analytic = (np.abs(found[_TERMS - 8 :]) < 1e-11).all()
        if not (is_analytic and miss.max() > 1e-11 and (miss < 1e-13 * x**2).all()):
            return []
        hat = np.append(np.zeros(order), coefficients[:-order]) / _CIRCLE**order
        return [_EndSeries(hat, -1, math.log(_CIRCLE), 0.5)]

    def _coordinates(self, s: Array, terms: int) -> tuple[Array, Array, Array, Array]:
        """x, 1 − εx and their logarithms, each with its relative accuracy."""
        x, rest, log_x, log_rest = np.zeros((4, terms, len(s)), s.dtype)
        if self.epsilon:
            shifted = s + math.log(self.epsilon)
            far = shifted.real > 0
            log_rest[0] = -np.where(far, shifted, 0) - log1p(np.exp(np.where(far, -1, 1) * shifted))
        log_x[0] = s + log_rest[0]
        x[0], rest[0] = np.exp(log_x[0]), np.exp(log_rest[0])
        for n in range(1, terms):
            x[n] = series.dot(x[:n], rest[n - 1 :: -1]) / n
            rest[n] = -self.epsilon * x[n]
            log_x[n], log_rest[n] = rest[n - 1] / n, -self.epsilon * x[n - 1] / n
        return x, rest, log_x, log_rest

    def local(self, s: Array, terms: int) -> Local:
        """About a flat array of points. Where the metric is singular, values are not finite."""
        x, rest, log_x, log_rest = self._coordinates(s, terms)
        r = self.region.inner * series.plus_constant(x, 1)
        hats = []
        for function, order, ends in self._parts:
            zeros = power(x, order)
            hats.append(
                series.divide(
                    function.of(r), series.multiply(zeros, rest) if self.epsilon else zeros
                )
            )
            for end in ends:
                end.overwrite(hats[-1], s)
        speed = hats[0] / self.region.inner
        if len(hats) > 1:
            speed = series.multiply(speed, power(series.divide(hats[1], hats[0]), 0.5))
        if excess := sum(self.region.orders) / 2 - 1:
            speed = series.multiply(speed, FUNCTIONS["exp"].series(excess * log_x))
        return Local(r, log_x, log_rest, hats[0], speed, self.region.orders[0])

    def jacobian(self, s: Array) -> Array:
        """dy/ds."""
        with np.errstate(all="ignore"):
            return np.asarray(1 / self.local(s.ravel(), 1).speed[0]).reshape(s.shape)
