"""The two potentials of the loop-quantum-cosmology bounce, in conformal time (paper, section 1).

The scale factor is a = (1 + γ_B t²)^(1/6) in Planck units, dη = dt/a, and y = η vanishes at the
bounce. The coordinate is s = arsinh(√γ_B t), so that a = cosh(s)^(1/3).
"""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import beta, hyp2f1

from .. import limits
from ..special.series import dot
from ..support.arrays import Array, FloatArray
from ..support.checks import Range
from .charted import ChartedPotential
from .poschl_teller import PoschlTeller

#: 24πρ_c, for the critical density ρ_c = 0.41.
GAMMA_B = 24 * math.pi * 0.41

# The dressed V has the double pole −(4/25)/(η − η_s)², which Bessel functions of order 3/10 solve.
_BESSEL_PREFACTOR = 4 * math.cos(0.3 * math.pi) ** 2


@dataclass(frozen=True)
class Bounce(ChartedPotential):
    gamma_b: float = GAMMA_B

    @property
    def y_range(self) -> Range:
        return Range(-1000, 1000)

    def __post_init__(self) -> None:
        object.__setattr__(self, "gamma_b", limits.SCALE.check("gamma_b", self.gamma_b))

    @abstractmethod
    def poschl_teller_fit(self) -> PoschlTeller:
        """The Pöschl–Teller potential with the same value and curvature at the bounce."""

    @abstractmethod
    def _prefactor(self, k: FloatArray) -> FloatArray | float:
        """Of the exponential in |β_k|² for large k, at γ_B = 1."""

    def asymptotic_particle_number(self, k: FloatArray) -> FloatArray:
        """|β_k|² for k ≫ √γ_B, which is set by the singularity at η_s = i·strip alone.

        The formulas are our own, and are in docs/method.md, "Which q suits the bounce".
        """
        return self._prefactor(k * self.width) * np.exp(-4 * k * self.strip)

    @abstractmethod
    def _combine(self, fourth: Array, tenth: Array) -> Array:
        """V/γ_B from a⁻⁴ and a⁻¹⁰."""

    @property
    def width(self) -> float:
        return 1 / math.sqrt(self.gamma_b)

    def unit_width(self) -> Self:
        return replace(self, gamma_b=1.0)

    @property
    def strip(self) -> float:
        """|η| at t = ±i/√γ_B, where a vanishes."""
        return 0.5 * float(beta(0.5, 5 / 6)) * self.width

    def _table_points(self) -> FloatArray:
        return np.linspace(-16, 16, 801)

    def position(self, s: Array) -> Array:
        """η = ∫dt/a = t ₂F₁(1/6, ½; 3/2; −γ_B t²)."""
        t = np.sinh(s)
        eta: Array = self.width * t * hyp2f1(1 / 6, 0.5, 1.5, -t * t)
        return eta

    def jacobian(self, s: Array) -> Array:
        return np.asarray(self.width * np.cosh(s) ** (2 / 3))

    def series_at(self, s: Array, terms: int) -> Array:
        """From (a⁻ⁿ)′ = −nH a⁻ⁿ and H′ = a″/a − H², with H = a′/a."""
        fourth, tenth, hubble = np.empty((3, terms, *s.shape), s.dtype)
        inverse_square = np.cosh(s) ** (-2 / 3)
        fourth[0], tenth[0] = inverse_square**2, inverse_square**5
        hubble[0] = np.tanh(s) * inverse_square / (3 * self.width)
        for power in range(1, terms):
            known = slice(power - 1, None, -1)
            fourth[power] = dot(hubble[:power], fourth[known]) * (-4 / power)
            tenth[power] = dot(hubble[:power], tenth[known]) * (-10 / power)
            pull = self.gamma_b * _acceleration(fourth[power - 1], tenth[power - 1])
            hubble[power] = (pull - dot(hubble[:power], hubble[known])) / power
        return self.gamma_b * self._combine(fourth, tenth)


def _acceleration(fourth: Array, tenth: Array) -> Array:
    """a″/(γ_B a)."""
    return (4 * tenth - fourth) / 9


class DressedMetric(Bounce):
    """V = a″/a = γ_B (3 − γ_B t²)/(9 (1 + γ_B t²)^(5/3)), eq. 1.2: a low barrier.

    y is the conformal time since the bounce, where a = 1. It, k and V are in Planck units.

    Args:
        gamma_b: 24π times the critical density, in Planck units; by default that density is 0.41.

    Example:
        >>> print(f"{DressedMetric(gamma_b=3)(0.0):.6f}")
        1.000000
    """

    #: First order has the prefactor exp((4π/5)√(1 − 6q₀²)). This q₀² makes it the true one.
    MATCHING_Q0_SQUARED = (1 - (5 * math.log(_BESSEL_PREFACTOR) / (4 * math.pi)) ** 2) / 6

    def _combine(self, fourth: Array, tenth: Array) -> Array:
        return _acceleration(fourth, tenth)

    def _prefactor(self, k: FloatArray) -> float:
        return _BESSEL_PREFACTOR

    def poschl_teller_fit(self) -> PoschlTeller:
        """Eq. 1.4."""
        return PoschlTeller(self.gamma_b / 3, math.sqrt(2 * self.gamma_b))


class Hybrid(Bounce):
    """V = −(γ_B/9)(1 + γ_B t²)^(−2/3), eq. 1.5 with its numerator corrected: a well.

    y is the conformal time since the bounce, where a = 1. It, k and V are in Planck units.

    Args:
        gamma_b: 24π times the critical density, in Planck units; by default that density is 0.41.

    Example:
        >>> print(f"{Hybrid(gamma_b=9)(0.0):.6f}")
        -1.000000
    """

    def _combine(self, fourth: Array, tenth: Array) -> Array:
        return -fourth / 9

    def _prefactor(self, k: FloatArray) -> FloatArray:
        """Born's term for the branch point V ∝ (η − η_s)^(−4/5)."""
        return (math.pi / (9 * k) * (5 / 3) ** -0.8 * (2 * k) ** -0.2 / math.gamma(0.8)) ** 2

    def poschl_teller_fit(self) -> PoschlTeller:
        """Eq. 1.6, with the sign of a well."""
        return PoschlTeller(-self.gamma_b / 9, math.sqrt(2 * self.gamma_b / 3))
