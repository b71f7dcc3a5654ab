"""The Pöschl–Teller potential and its closed forms (paper, section 3)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from .. import limits
from ..errors import AccuracyError, InputError
from ..special.series import dot
from ..special.waves import InitialValues, Solution
from ..support.arrays import Array, FloatArray
from ..support.checks import Range, real
from . import poschl_teller_exact
from .base import Pair, QuasinormalEquation, QuasinormalPotential
from .profile import Peak, Profile

_TALLEST = limits.HIGHEST_BETA**2 + limits.Q0_SQUARED.high


@dataclass(frozen=True)
class PoschlTeller(QuasinormalPotential):
    """V = height · sech²(alpha·y): a barrier, or a well if the height is negative.

    β₀² = height/α², q₀² and β² = β₀² − q₀² are pure numbers, so q = α² q₀² sech²(αy) (eq. 3.1).

    Args:
        height: V at y = 0, in units of 1/y², as k² is. |height|/α² may be up to 10,100.
        alpha: the inverse width, in units of 1/y.

    Example:
        >>> print(PoschlTeller(25, alpha=2)(0.0), PoschlTeller(25, alpha=2).width)
        25.0 0.5
    """

    height: float
    alpha: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "height", real("height", self.height))
        object.__setattr__(self, "alpha", limits.SCALE.check("alpha", self.alpha))

    def __call__(self, y: ArrayLike) -> Array:
        scaled = self.alpha * np.asarray(y)
        decay = np.exp(np.where(scaled.real < 0, 2, -2) * scaled)  # cosh would overflow
        value: Array = 4 * self.height * decay / (1 + decay) ** 2
        return value

    @property
    def width(self) -> float:
        return 1 / self.alpha

    @property
    def y_range(self) -> Range:
        """50 widths, or for a narrow barrier as many as reach |y| = 50, up to 1000."""
        return limits.Y.scaled(min(max(self.alpha, 1), 20))

    def unit_width(self) -> "PoschlTeller":
        self._check_height(1.0)
        return PoschlTeller(self.height / self.alpha**2)

    def times(self, factor: float) -> "PoschlTeller":
        self._check_height(factor)  # here, so that the refusal is in the caller's unit
        return PoschlTeller(factor * self.height, self.alpha)

    def _check_height(self, factor: float) -> None:
        allowed = Range(-_TALLEST, _TALLEST).scaled(self.alpha**2 / factor)
        if self.height not in allowed:
            raise InputError("height", f"must be {allowed}, for β up to {limits.HIGHEST_BETA:g}")

    @property
    def strip(self) -> float:
        return 0.5 * math.pi / self.alpha

    def series_at(self, s: Array, terms: int) -> Array:
        """From V′ = −2α tanh·V and tanh′ = α sech², which do not cancel in the tails."""
        shape, tanh = np.empty((2, terms, *s.shape), s.dtype)
        shape[0], tanh[0] = _UNIT(self.alpha * s), np.tanh(self.alpha * s)
        for power in range(1, terms):
            rate = self.alpha / power
            tanh[power] = shape[power - 1] * rate
            shape[power] = dot(tanh[:power], shape[power - 1 :: -1]) * (-2 * rate)
        return np.asarray(self.height * shape)

    def q0_squared_ceiling(self, profile: Profile) -> float:
        return max(self.height, 0.0)

    def peak_height(self, profile: Profile) -> float:
        return self.height

    def known_pair(self, k: float, q0_squared: float, *, summed: bool = False) -> Pair | None:
        """Eq. 3.5, in forms that stay accurate as k → β, and eqs. 3.12 and 3.23.

        The higher orders turn β into Re √(β₀² − ¼), the exponent of the exact R/T.
        """
        if self.height <= 0:
            return None
        beta = math.sqrt(self.height - q0_squared)
        zeta0_squared = 2 * ((math.sqrt(max(self.height - 0.25, 0)) if summed else beta) - k)
        root = math.sqrt(abs(beta - k) * (beta + k))
        if beta >= k:
            distance = math.asinh(root / k)
            return Pair((0.0 - distance, distance), 0.0, zeta0_squared)
        height = math.atan2(root, beta)
        return Pair((complex(0, -height), complex(0, height)), 0.0, zeta0_squared)

    def known_frequencies(self, overtones: FloatArray) -> Array:
        """a = β − ω = i(n + ½) with q₀² = ¼, for which every higher order vanishes."""
        if self.height <= 0.25:
            raise AccuracyError("This potential does not ring: that needs β₀² = height/α² above ¼.")
        return math.sqrt(self.height - 0.25) - 1j * (overtones + 0.5)

    def exact_solution(self, k: float, initial: InitialValues) -> Solution:
        return poschl_teller_exact.solution(self.height, k, initial)

    def exact_log_ratio(self, k: float) -> float:
        return poschl_teller_exact.log_ratio(self.height, k)

    def peak(self) -> Peak:
        return Peak(0.0, self.height, self.height * self.alpha**2)

    def quasinormal_equation(self) -> QuasinormalEquation:
        """μ = cosh(y)^(iω) φ, with x = (1 + tanh y)/2."""
        x, one = Polynomial([0, 1]), Polynomial([1])
        return QuasinormalEquation(
            [[-self.height * one, 1 - 2 * x, x * (1 - x)], [1j * one, 1j * (2 * x - 1)], [one]]
        )


_UNIT = PoschlTeller(1.0)
