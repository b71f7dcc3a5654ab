"""A metric as Taylor series in a coordinate s that runs over the whole line, as y does."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...formulas.functions import FUNCTIONS, power
from ...special import series
from ...support.arrays import Array
from .radial import RadialFunction

ENDLESS = 22  # e-folds that take y to 1e9 where it grows like e^|s|


@dataclass(frozen=True)
class Zeros:
    """The factors x and 1 − εx that vanish at the horizons, and their logarithms, at some s."""

    s: Array
    x: Array
    rest: Array
    log_x: Array
    log_rest: Array

    def to_the(self, inner: float, outer: float) -> Array:
        """Their powers, on the branch that is continuous round a horizon."""
        return FUNCTIONS["exp"].series(inner * self.log_x + outer * self.log_rest)

    def root(self, hat: Array, order: float, exponent: float) -> Array:
        """A power of a function over x^order. That falls like x^−order, and would cross a cut."""
        if order < 2 or float(exponent).is_integer():
            return power(hat, exponent)
        grown = series.plus_constant(self.x, 1)
        level = series.multiply(hat, power(grown, order))
        return series.multiply(power(level, exponent), power(grown, -order * exponent))


@dataclass(frozen=True)
class Local:
    """Taylor series in s about some points, each as (power, point)."""

    r: Array
    areal: Array  # R
    f_hat: Array  # f without its zeros
    speed: Array  # ds/dy
    zeros: Zeros | None = None  # a wormhole has none
    f_order: int = 0  # of its zero at the event horizon

    def f_to_the(self, exponent: float) -> Array:
        """A power of f, on the branch that is continuous round a horizon."""
        if not self.zeros:
            return power(self.f_hat, exponent)
        hat = self.zeros.root(self.f_hat, self.f_order, exponent)
        return series.multiply(self.zeros.to_the(exponent * self.f_order, exponent), hat)

    def light_barrier(self) -> Array:
        """U = f/R², whose top is the photon sphere."""
        return series.multiply(self.f_to_the(1), power(self.areal, -2))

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


class Chart(ABC):
    """The coordinate s on the static region of one metric."""

    horizons: tuple[float, ...]  # their r
    photon_sphere: float  # its r
    top: float  # its s
    width: float  # R/√f there
    anchor: tuple[float, float]  # an s, and y there
    extent: tuple[float, float]  # how far to the left and right of that s is tabulated
    is_straight: tuple[bool, bool]  # whether y goes on linearly in s beyond each of those
    where: str  # the static region, in words

    @abstractmethod
    def local(self, s: Array, terms: int) -> Local:
        """About a flat array of points. Where the metric is singular, values are not finite."""

    @abstractmethod
    def formula(self, function: RadialFunction) -> Callable[[Local], Array]:
        """The user's own V(r), as a series in s. Refuses one that has a jump or a kink."""

    def radius(self, s: float) -> float:
        """r at s."""
        with np.errstate(all="ignore"):
            return float(self.local(np.array([s]), 1).r[0, 0])

    def jacobian(self, s: Array) -> Array:
        """dy/ds."""
        with np.errstate(all="ignore"):
            return np.asarray(1 / self.speed(s.ravel())).reshape(s.shape)

    def speed(self, s: Array) -> Array:
        """ds/dy."""
        return np.asarray(self.local(s, 1).speed[0])
