"""A black hole's chart: r − r_h = L x, and x = eˢ/(1 + ε eˢ).

With ε = L/(r_c − r_h), or 0 if there is no r_c, both ends of the static region are infinitely far
in s. Here r_h is the event horizon, r_c the cosmological one, and L the region's scale, which is
r_h if r is the areal radius.

With its zeros divided out, f = f̂ xᵃ (1 − εx), and h is treated alike, with its own order b. The
orders are 1 and 1 as a rule, 2 and 0 in isotropic coordinates, and 2 and 2 for an extremal hole.
The tortoise coordinate y, with dy = dr/√(fh), then has

    ds/dy = √(f̂ĥ) x^((a + b)/2 − 1)/L.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import log1p

from ...formulas.functions import power
from ...special import series
from ...support.arrays import Array
from . import roots_of_f
from .chart import ENDLESS, Chart, Local, Zeros
from .horizons import StaticRegion
from .line_element import LineElement
from .quotients import Quotient
from .radial import RadialFunction

# In widths. It makes y Schwarzschild's usual r + 2M ln(r/2M − 1).
_AT_PHOTON_SPHERE = (3 - 2 * math.log(2)) / math.sqrt(27)
_SETTLED = 40  # e-folds from which dy/ds is constant beside a horizon that is not extremal


class HorizonChart(Chart):
    where = "outside the horizon"

    def __init__(self, line: LineElement, region: StaticRegion) -> None:
        self.region, self.epsilon = region, region.epsilon
        for function in line.functions:
            self._keep_outside(function)
        a, b = region.orders
        self._f = Quotient(line.f, region, a, 1)
        self._h = None if line.h is line.f else Quotient(line.h, region, b, 1)
        self._areal = Quotient(line.areal, region, 0, 0) if line.areal else None
        self.horizons = (region.inner, region.outer) if self.epsilon else (region.inner,)
        self.photon_sphere = sphere = region.photon_sphere
        self.width = float(line.radius(sphere)[0]) / math.sqrt(line.f(sphere))
        x = sphere / region.scale - region.inner / region.scale
        self.top = math.log(x / (1 - self.epsilon * x))
        self.anchor = self.top, _AT_PHOTON_SPHERE * self.width
        self.is_straight = a + b == 2, self.epsilon > 0
        self.extent = (
            _SETTLED if a + b == 2 else 2 * ENDLESS,
            _SETTLED + max(0, -math.log(self.epsilon)) if self.epsilon else ENDLESS,
        )

    def _keep_outside(self, function: RadialFunction) -> None:
        """Series about a horizon need it smooth there too. What it does beyond is of no account."""
        inner, outer = self.region.inner, self.region.outer
        function.keep_between(inner - 1e-9 * self.region.scale, outer + 1e-9 * abs(outer))
        function.fade(inner, self.region.scale, allows_seam=False)

    def formula(self, function: RadialFunction) -> Callable[[Local], Array]:
        self._keep_outside(function)
        return roots_of_f.continued(function, self.region)

    def _zeros(self, s: Array, terms: int) -> Zeros:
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
        return Zeros(s, x, rest, log_x, log_rest)

    def _radius(self, zeros: Zeros) -> Array:
        scale = self.region.scale
        return scale * series.plus_constant(zeros.x, self.region.inner / scale)

    def _f_and_speed(self, r: Array, zeros: Zeros) -> tuple[Array, Array]:
        a, b = self.region.orders
        f_hat = self._f(r, zeros)
        speed = f_hat / self.region.scale
        if self._h:
            h_hat = self._h(r, zeros)
            if b:
                speed = series.multiply(speed, power(series.divide(h_hat, f_hat), 0.5))
            else:
                speed = series.divide(speed, zeros.root(series.divide(f_hat, h_hat), a, 0.5))
        if excess := (a + b) / 2 - 1:
            speed = series.multiply(speed, zeros.to_the(excess, 0))
        return f_hat, speed

    def speed(self, s: Array) -> Array:
        zeros = self._zeros(s, 1)
        return np.asarray(self._f_and_speed(self._radius(zeros), zeros)[1][0])

    def local(self, s: Array, terms: int) -> Local:
        zeros = self._zeros(s, terms)
        r = self._radius(zeros)
        areal = self._areal(r, zeros) if self._areal else r
        return Local(r, areal, *self._f_and_speed(r, zeros), zeros, self.region.orders[0])
