"""Perturbations of Schwarzschild and Schwarzschild–de Sitter black holes, with G = c = 1.

f = 1 − 2M/r − Λr²/3, and y is the tortoise coordinate, dy = dr/f. Its origin is the usual one,
y = r + 2M ln(r/2M − 1), and for Λ > 0 the one that tends to it. The coordinate s is defined by
r − r_h = r_h eˢ/(1 + ε eˢ) with ε = r_h/(r_c − r_h), which sends both horizons to infinity.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyder, polyroots
from scipy.special import log1p

from .. import limits
from ..errors import InputError
from ..special import series
from ..support.arrays import Array, FloatArray
from ..support.checks import Range, real
from ..support.lazy import cached_property
from .base import ContourPotential, QuasinormalEquation
from .charted import ChartedPotential
from .metric.metric import Metric
from .profile import Peak


class _Shape(NamedTuple):
    """V/f = top(u)/bottom(u), with u = 1/r."""

    top: Polynomial
    bottom: Polynomial


class BlackHole(ChartedPotential, ContourPotential):
    """What the two share: the metric and its coordinates. Each gives V/f as its `_shape`."""

    ell: int
    mass: float
    cosmological_constant: float

    @cached_property
    def metric(self) -> Metric:
        if not self.cosmological_constant:
            return Metric("1 - 2*M/r", M=self.mass)
        return Metric("1 - 2*M/r - L*r^2/3", M=self.mass, L=self.cosmological_constant)

    @property
    def y_range(self) -> Range:
        return Range(-200, 200)

    @property
    @abstractmethod
    def _shape(self) -> _Shape: ...

    @property
    def width(self) -> float:
        """The e-folding time of light near the photon sphere."""
        return self.mass * math.sqrt(27 / (1 - 9 * self.cosmological_constant * self.mass**2))

    @cached_property
    def _horizons(self) -> tuple[float, float]:
        """r_h and 1/r_c, the positive roots of the cubic rf = 0. The latter is 0 without Λ."""
        if not self.cosmological_constant:
            return 2 * self.mass, 0.0
        root = math.sqrt(self.cosmological_constant)
        angle = math.asin(3 * self.mass * root) / 3
        return 2 * math.sin(angle) / root, root / (2 * math.cos(angle + math.pi / 6))

    @cached_property
    def _epsilon(self) -> float:
        ratio = self._horizons[0] * self._horizons[1]
        return ratio / (1 - ratio)

    def _metric_slope(self, r: float) -> float:
        return 2 * self.mass / r**2 - 2 * self.cosmological_constant * r / 3

    @property
    def strip(self) -> float:
        """|Im y| at r = 0."""
        return math.pi / self._metric_slope(self._horizons[0])

    def _table_points(self) -> FloatArray:
        near, far = np.linspace(-16, 16, 641), np.geomspace(17, 1e7, 40)
        if not self._epsilon:
            return np.concatenate([-far[::-1], near])
        turn = -math.log(self._epsilon)  # where the cosmological horizon takes over
        middle = np.arange(-16, max(turn, 0) + 16, 0.05)
        return np.concatenate([-far[::-1], middle, far + max(turn, 0)])

    def _radius(self, s: Array) -> tuple[Array, Array, Array]:
        """r, (r − r_h)/r_h and ln(1 + ε eˢ), each with its relative accuracy."""
        if self._epsilon:
            shifted = s + math.log(self._epsilon)
            far = shifted.real > 0
            damping = np.where(far, shifted, 0) + log1p(np.exp(np.where(far, -shifted, shifted)))
            above = np.exp(shifted - damping) / self._epsilon
        else:
            above, damping = np.exp(s), np.zeros_like(s)
        return self._horizons[0] * (1 + above), above, damping

    def position(self, s: Array) -> Array:
        """With Λ, y = Σ ln|1 − r/rᵢ|/f′(rᵢ) over the roots of f, by partial fractions of 1/f."""
        r, _, damping = self._radius(s)
        inner, inverse_outer = self._horizons
        near_part = (s - damping) / self._metric_slope(inner)
        if not inverse_outer:
            return np.asarray(r + near_part)
        third = inner + 1 / inverse_outer  # minus the negative root of f
        far_part = (math.log1p(-inner * inverse_outer) - damping) / self._metric_slope(
            1 / inverse_outer
        )
        return np.asarray(near_part + far_part + log1p(r / third) / self._metric_slope(-third))

    def _smooth_factor(self, r: Array) -> Array:
        """f/(dr/ds), which neither horizon disturbs."""
        inner, inverse_outer = self._horizons
        ratio = inner * inverse_outer
        return (1 - ratio) * (1 + ratio + r * inverse_outer) / ((1 + ratio + ratio**2) * r)

    def jacobian(self, s: Array) -> Array:
        return 1 / self._smooth_factor(self._radius(s)[0])

    def series_at(self, s: Array, terms: int) -> Array:
        """From dr/dy = f and df/dy = f·df/dr, which keep f accurate at the horizons. u is 1/r."""
        r, u, u_squared, f, slope = np.empty((5, terms, *s.shape), s.dtype)
        r[0], above, damping = self._radius(s)
        f[0] = self._horizons[0] * above * np.exp(-damping) * self._smooth_factor(r[0])
        u[0] = 1 / r[0]
        for n in range(terms):
            if n:
                r[n] = f[n - 1] / n
                f[n] = series.dot(f[:n], slope[n - 1 :: -1]) / n
                u[n] = -u[0] * series.dot(u[:n], r[n:0:-1])
            u_squared[n] = series.dot(u[: n + 1], u[n::-1])
            slope[n] = 2 * self.mass * u_squared[n] - (2 * self.cosmological_constant / 3) * r[n]
        top, bottom = self._shape
        value = series.multiply(f, series.compose(top.coef, u))
        return series.divide(value, series.compose(bottom.coef, u)) if bottom.degree() else value

    def _to_chart(self, u: Array) -> Array:
        """s at each u = 1/r, with those on a horizon left out."""
        inner, inverse_outer = self._horizons
        with np.errstate(divide="ignore", invalid="ignore"):
            s = np.log((1 / inner - u + 0j) * (1 - inner * inverse_outer) / (u - inverse_outer))
        return np.asarray(s[np.isfinite(s)])

    @cached_property
    def _metric(self) -> Polynomial:
        """u²f, for which d/dy = −u²f d/du."""
        return Polynomial([-self.cosmological_constant / 3, 0, 1, -2 * self.mass])

    @cached_property
    def _over_metric(self) -> _Shape:
        """V/(u²f), in lowest terms."""
        top, bottom = self._shape
        if top.coef[0]:
            return _Shape(top, bottom * Polynomial([0, 0, 1]))
        return _Shape(Polynomial(top.coef[2:]), bottom)

    @cached_property
    def _turning_polynomials(self) -> FloatArray:
        """Coefficients of the numerator and the denominator of V(u), padded to one length."""
        top, bottom = self._over_metric
        numerator = (self._metric * top).coef
        return np.array([numerator, np.pad(bottom.coef, (0, len(numerator) - len(bottom.coef)))])

    @cached_property
    def _poles(self) -> Array:
        """s where V or y is singular: at V's own poles, the negative root of f, and r = 0."""
        inner, inverse_outer = self._horizons
        third = -inverse_outer / (1 + inner * inverse_outer)  # the negative root of f
        origin = np.log(complex(inner * inverse_outer - 1))  # r = 0
        return np.append(self._to_chart(np.append(self._over_metric.bottom.roots(), third)), origin)

    def peak(self) -> Peak:
        """The highest root of dV/du = 0 between the horizons."""
        top, bottom = self._turning_polynomials
        u = polyroots(np.convolve(polyder(top), bottom) - np.convolve(top, polyder(bottom)))
        inner, inverse_outer = self._horizons
        outside = u[(u.imag == 0) & (u.real > inverse_outer) & (u.real < 1 / inner)]
        s = self._to_chart(outside).real
        local = self.series_at(s, 3)
        tallest = local[0].argmax()
        return Peak(*map(float, (self.position(s)[tallest], local[0, tallest], -local[2, tallest])))

    def singular_points(self, omega: complex) -> tuple[Array, Array]:
        numerator, denominator = self._turning_polynomials
        return self._to_chart(polyroots(numerator - omega**2 * denominator)), self._poles

    def quasinormal_equation(self) -> QuasinormalEquation:
        """μ = exp(iω∫τ dy) φ, with τ running from −1 to 1 and x linear in 1/r.

        Without Λ this is Leaver's factor.
        """
        inner, outer = 1 / self._horizons[0], self._horizons[1]
        span, squares = inner - outer, inner**2 - outer**2
        u = Polynomial([inner, -span])
        metric, (top, bottom) = self._metric(u), (part(u) for part in self._over_metric)
        tau = 1 - 2 * (u**2 - outer**2) / squares
        # (1 − τ²)/(u²f) = slack/pole; the pole is the negative root of f.
        slack, pole = 2 * (u + inner) / (self.mass * squares**2), Polynomial([1])
        if outer:
            slack, pole = slack * (u + outer), u + inner * outer / (inner + outer)
        common = pole * bottom
        return QuasinormalEquation(
            [
                [-top * pole, common * metric.deriv() / span**2, common * metric / span**2],
                [1j * common * tau.deriv() / span, 2j * common * tau / span],
                [slack * bottom],
            ]
        )


@dataclass(frozen=True)
class ReggeWheeler(BlackHole):
    """V = f (ℓ(ℓ + 1)/r² + X), with X = f′/r, 0, −6M/r³ for spin 0, 1, 2; eq. 4.5 is spin 2.

    Here f = 1 − 2M/r − Λr²/3, and y is the tortoise coordinate, dy = dr/f.

    Args:
        ell: the multipole, from the spin to 100.
        spin: 0 scalar, 1 electromagnetic, 2 axial gravitational.
        mass: M, as a length, with G = c = 1. y is in the same unit, and k or ω in its inverse.
        cosmological_constant: Λ, in 1/length², with ΛM² either 0 or from 1e-12 to 0.1111.

    Example:
        >>> print(f"{scatter(ReggeWheeler(2, spin=0), 0.5, tolerance=1e-9).transmission:.6f}")
        0.609508
    """

    ell: int
    spin: int = 2
    mass: float = 1.0
    cosmological_constant: float = 0.0

    def __post_init__(self) -> None:
        spin = Range(0, 2).check_whole("spin", self.spin)
        mass = limits.SCALE.check("mass", self.mass)
        constant = real("cosmological_constant", self.cosmological_constant)
        if constant and constant * mass**2 not in limits.LAMBDA:
            raise InputError(
                "cosmological_constant",
                f"must be 0, or {limits.LAMBDA.scaled(mass**-2)}: the horizons merge at ΛM² = 1/9",
            )
        object.__setattr__(self, "ell", Range(spin, limits.ELL.high).check_whole("ell", self.ell))
        object.__setattr__(self, "spin", spin)
        object.__setattr__(self, "mass", mass)
        object.__setattr__(self, "cosmological_constant", constant)

    def unit_width(self) -> Self:
        constant = self.cosmological_constant * self.width**2
        return replace(self, mass=self.mass / self.width, cosmological_constant=constant)

    @cached_property
    def _shape(self) -> _Shape:
        constant = 0 if self.spin else -2 * self.cosmological_constant / 3
        top = [constant, 0, self.ell * (self.ell + 1), 2 * self.mass * (1 - self.spin**2)]
        return _Shape(Polynomial(top).trim(), Polynomial([1]))


@dataclass(frozen=True)
class Zerilli(BlackHole):
    """Polar gravitational waves.

    V = 2f (λ²(λ + 1) r³ + 3λ²M r² + 9λM² r + 9M³)/(r³ (λr + 3M)²), with 2λ = (ℓ − 1)(ℓ + 2).
    Here f = 1 − 2M/r, and y is the tortoise coordinate, dy = dr/f.

    Args:
        ell: the multipole, from 2 to 100.
        mass: M, as a length, with G = c = 1. y is in the same unit, and k or ω in its inverse.

    Example:
        >>> print(f"{quasinormal_modes(Zerilli(2), method='numerical').frequency[0]:.6f}")
        0.373672-0.088962j
    """

    ell: int
    mass: float = 1.0

    cosmological_constant = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "ell", Range(2, limits.ELL.high).check_whole("ell", self.ell))
        object.__setattr__(self, "mass", limits.SCALE.check("mass", self.mass))

    def unit_width(self) -> Self:
        return replace(self, mass=self.mass / self.width)

    @cached_property
    def _shape(self) -> _Shape:
        n, m = (self.ell - 1) * (self.ell + 2) / 2, self.mass
        top = Polynomial([0, 0, 2 * (n + 1), 6 * m, 18 * m**2 / n, 18 * m**3 / n**2])
        return _Shape(top, Polynomial([1, 3 * m / n]) ** 2)
