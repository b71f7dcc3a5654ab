"""The three comparison equations U″ = Q(ζ) U of eq. 2.12, onto which ζ(y) maps the problem.

The *action* is ∫√|Q| dζ from the nearest real zero of Q, or from ζ = 0 if Q has none. The map
equates it to ∫√|g| dy. Near a zero neither |ζ| nor √|Q| fixes the other accurately, so both are
carried, as `size` and `root_q`. A place is `forbidden` where Q > 0.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import airy

from ..errors import AccuracyError
from ..special import roots
from ..special.weber import Weber
from ..support.arrays import FloatArray
from ..support.lazy import cached_property

_ROOT_2 = math.sqrt(2)


class Comparison(ABC):
    name: ClassVar[str]

    @property
    @abstractmethod
    def polynomial(self) -> tuple[float, float, float]:
        """The coefficients of Q, lowest power first."""

    @property
    @abstractmethod
    def wronskian(self) -> float:
        """U₁U₂′ − U₁′U₂."""

    @abstractmethod
    def functions(self, zeta: FloatArray) -> FloatArray:
        """Rows U₁, U₁′, U₂ and U₂′. Where Q > 0, U₁ falls and U₂ rises."""

    @abstractmethod
    def weight(self, zeta: FloatArray, functions: FloatArray) -> FloatArray:
        """Olver's weight E: it never falls, and E·U₁ and U₂/E are of one size."""

    @abstractmethod
    def action(self, size: float, root_q: float, forbidden: bool) -> float:
        """The action at |ζ| = size."""

    @abstractmethod
    def invert(self, action: FloatArray, forbidden: bool) -> tuple[FloatArray, FloatArray]:
        """|ζ| and √|Q| at each action."""

    @abstractmethod
    def own_error_control(
        self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray
    ) -> FloatArray:
        """𝒯₃ of eq. C.3, given the sign of Q. It is infinite where Q vanishes."""

    def is_forbidden(self, side: int) -> bool:
        """Whether Q > 0 far to the left (−1) or the right (+1), or between a real pair (0)."""
        constant, linear, quadratic = self.polynomial
        return not side if quadratic else constant + linear * side > 0

    def shifted(self, shift: float) -> "Comparison":
        """With that added to Q, if it has a ζ₀²."""
        return self

    def arc(self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray) -> FloatArray:
        """∫dζ/√|Q|, which multiplies a shift of ζ₀² in 𝒯."""
        return np.zeros_like(zeta)


@dataclass(frozen=True)
class LiouvilleGreen(Comparison):
    """No turning point: Q = sign g."""

    name: ClassVar[str] = "Liouville–Green"
    sign: int

    @property
    def polynomial(self) -> tuple[float, float, float]:
        return self.sign, 0, 0

    @property
    def wronskian(self) -> float:
        return 2.0 if self.sign > 0 else 1.0

    def functions(self, zeta: FloatArray) -> FloatArray:
        if self.sign > 0:
            rising = np.exp(zeta)
            return np.array([1 / rising, -1 / rising, rising, rising])
        cos, sin = np.cos(zeta), np.sin(zeta)
        return np.array([cos, -sin, sin, cos])

    def weight(self, zeta: FloatArray, functions: FloatArray) -> FloatArray:
        return np.exp(zeta) if self.sign > 0 else np.ones_like(zeta)

    def action(self, size: float, root_q: float, forbidden: bool) -> float:
        return size

    def invert(self, action: FloatArray, forbidden: bool) -> tuple[FloatArray, FloatArray]:
        return action, np.ones_like(action)

    def own_error_control(
        self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray
    ) -> FloatArray:
        return np.zeros_like(zeta)


@dataclass(frozen=True)
class Airy(Comparison):
    """One turning point: Q = ζ if g rises through it, and −ζ if g falls. Solved by Ai and Bi."""

    name: ClassVar[str] = "Airy"
    slope: int

    @property
    def polynomial(self) -> tuple[float, float, float]:
        return 0, self.slope, 0

    @property
    def wronskian(self) -> float:
        return 1 / math.pi

    def functions(self, zeta: FloatArray) -> FloatArray:
        ai, d_ai, bi, d_bi = airy(self.slope * zeta)
        return np.array([ai, d_ai, bi, d_bi] if self.slope > 0 else [bi, -d_bi, ai, -d_ai])

    def weight(self, zeta: FloatArray, functions: FloatArray) -> FloatArray:
        """E² = Bi/Ai beyond where they are last equal, and 1 before it (DLMF 2.8(iii))."""
        # Ai = Bi at −0.366, and both are positive from −1 on.
        tail = self.slope * zeta > -1
        root = np.ones_like(zeta)
        root[tail] = np.sqrt(functions[2, tail]) / np.sqrt(functions[0, tail])
        return np.maximum(root, 1) if self.slope > 0 else np.minimum(root, 1)

    def action(self, size: float, root_q: float, forbidden: bool) -> float:
        return 2 * size * root_q / 3

    def invert(self, action: FloatArray, forbidden: bool) -> tuple[FloatArray, FloatArray]:
        root_q = np.cbrt(1.5 * action)
        return root_q * root_q, root_q

    def own_error_control(
        self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray
    ) -> FloatArray:
        with np.errstate(divide="ignore"):
            return np.asarray(-5 * self.slope * sign / (24 * root_q**3))


@dataclass(frozen=True)
class WeberComparison(Comparison):
    """Two turning points: Q = ζ₀² − ζ², solved by W(ζ₀²/2, ±√2 ζ) (eq. 2.28)."""

    name: ClassVar[str] = "Weber"
    zeta0_squared: float

    @property
    def polynomial(self) -> tuple[float, float, float]:
        return self.zeta0_squared, 0, -1

    @property
    def wronskian(self) -> float:
        return _ROOT_2  # that of W(a, x) and W(a, −x) is 1

    @cached_property
    def _weber(self) -> Weber:
        return Weber(self.zeta0_squared / 2)

    @cached_property
    def _quarter_period(self) -> float:
        return float(self.invert(np.array([math.pi / 2]), forbidden=False)[0][0])

    def shifted(self, shift: float) -> "WeberComparison":
        return WeberComparison(self.zeta0_squared + shift)

    def functions(self, zeta: FloatArray) -> FloatArray:
        rows = self._weber(_ROOT_2 * zeta)
        rows[1] *= _ROOT_2
        rows[3] *= -_ROOT_2
        return rows

    def weight(self, zeta: FloatArray, functions: FloatArray) -> FloatArray:
        """E² = U₂/U₁ until that first reaches the ratio of the far amplitudes, then constant.

        It does so within a quarter period of the turning point, and not again for half a period.
        """
        ratio = self._weber.ratio
        falling, rising = functions[0], functions[2]
        central = (
            (np.abs(zeta) < self._quarter_period)
            & (falling > ratio * rising)
            & (rising > ratio * falling)
        )
        weight = np.where(zeta < 0, ratio**0.5, ratio**-0.5)
        weight[central] = np.sqrt(rising[central] / falling[central])
        return weight

    def action(self, size: float, root_q: float, forbidden: bool) -> float:
        """Eqs. 2.22–2.25."""
        square = self.zeta0_squared
        if forbidden:
            return 0.5 * (square * math.atan2(root_q, size) - size * root_q)
        angle = math.asinh(min(size, root_q) / math.sqrt(abs(square))) if square else 0
        return 0.5 * (size * root_q - square * angle)

    def invert(self, action: FloatArray, forbidden: bool) -> tuple[FloatArray, FloatArray]:
        """By Newton's method on `action`, for the smaller of |ζ| and √|Q|.

        Each guess joins the action's two limits, near the turning point and far from it.
        """
        square = self.zeta0_squared
        root = math.sqrt(abs(square))
        if square == 0:
            return np.sqrt(2 * action), np.sqrt(2 * action)
        if forbidden:
            mean = 4 * action / square  # Kepler's equation, for twice the θ of ζ = ζ₀ cos θ
            angle = _newton(lambda u: (mean - u + np.sin(u)) / (1 - np.cos(u)), np.cbrt(6 * mean))
            return root * np.cos(angle / 2), root * np.sin(angle / 2)

        def step(smaller: FloatArray) -> FloatArray:
            larger = np.sqrt(smaller * smaller + abs(square))
            miss = action - 0.5 * (smaller * larger - square * np.arcsinh(smaller / root))
            return miss * larger / smaller**2 if square > 0 else miss / larger

        if square > 0:
            root_q = _newton(step, np.cbrt((2 * action) ** 1.5 + 3 * root * action))
            return np.sqrt(root_q * root_q + square), root_q
        # The guess has both limits right, and is within 1 % between them.
        blend = np.sqrt((0.35 * square) ** 2 + (0.5 * action) ** 2) - 0.65 * square
        size = _newton(step, action / np.sqrt(blend))
        return size, np.sqrt(size * size - square)

    def own_error_control(
        self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray
    ) -> FloatArray:
        """The last lines of eqs. C.4 and C.6."""
        square = self.zeta0_squared or -0.0  # k = β is reached from the complex side
        top = sign * zeta * (6 * square - zeta**2)
        with np.errstate(divide="ignore"):
            return np.divide(top, 12 * square * root_q**3, out=np.zeros_like(top), where=zeta != 0)

    def arc(self, zeta: FloatArray, root_q: FloatArray, sign: FloatArray) -> FloatArray:
        """From ζ = 0; outside real turning points it starts afresh from them, as eq. C.4 does."""
        smaller = np.minimum(np.abs(zeta), root_q)
        with np.errstate(divide="ignore"):
            ratio = np.divide(
                smaller,
                abs(self.zeta0_squared) ** 0.5,
                out=np.zeros_like(root_q),
                where=smaller > 0,
            )
        return np.where(sign > 0, np.arctan2(zeta, root_q), np.sign(zeta) * np.arcsinh(ratio))


def _newton(step: Callable[[FloatArray], FloatArray], guess: FloatArray) -> FloatArray:
    """For a positive root."""
    refusal = AccuracyError("ζ(y) did not converge.", "Use the numerical solution.")
    return roots.newton(step, guess, roots.LAST_NEWTON_STEP * guess, refusal)
