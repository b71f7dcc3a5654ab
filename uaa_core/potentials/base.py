"""What the method needs to know about a potential.

The potential that the user built is asked only for V, its `width` and its `unit_width` twin.
All else is asked of the twin, whose features are about 1 wide.

V is written in a coordinate s of the potential's choosing, in which it continues to the complex
plane by a formula: ln(r/2M − 1) for a black hole, say. By default s is y.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from .. import limits
from ..special.waves import InitialValues, Solution
from ..support.arrays import Array, FloatArray
from ..support.checks import Range
from ..support.lazy import cached_property
from .landscape import Landscape, Peak, widening_edges

TurningPoints = tuple[float, ...] | tuple[complex, complex]


@dataclass(frozen=True)
class Pair:
    """Two turning points: y₁ ≤ y₂, or conjugates with Im y₂ > 0."""

    points: TurningPoints
    centre: float  # where ζ = 0 if they are complex, and a point between them if not
    zeta0_squared: float  # eq. 2.21, negative if they are complex


class RingingEquation(NamedTuple):
    """The mode equation with both outgoing waves factored out, in x from 0 to 1.

    It reads Σ ω^m·terms[m][n](x)·dⁿφ/dxⁿ = 0. The two ends are its singular points nearest to
    x = 0, and a quasinormal mode is a solution that is regular at both.
    """

    terms: list[list[Polynomial]]


class Potential(ABC):
    """V(y) in μ″ = (V − k²) μ."""

    def __call__(self, y: ArrayLike) -> Array:
        """V at real y, or at complex y with |Im y| < strip."""
        return self.series(np.asarray(y) + 0.0, 1)[0]

    @property
    @abstractmethod
    def width(self) -> float:
        """The length over which V changes."""

    @property
    def y_range(self) -> Range:
        """The validated range of y/width."""
        return limits.Y

    @abstractmethod
    def unit_width(self) -> "Potential":
        """width²·V(width·y). Raises `InputError` outside the validated range."""

    @property
    @abstractmethod
    def strip(self) -> float:
        """V is analytic for |Im y| below this; 0 if that is not known."""

    @abstractmethod
    def series_at(self, s: Array, terms: int) -> Array:
        """Taylor coefficients of V in y about the points s, with the powers on the first axis."""

    def locate(self, y: Array) -> Array:
        """s at y."""
        return y

    def position(self, s: Array) -> Array:
        """y at s."""
        return s

    def stretch(self, s: Array) -> Array:
        """dy/ds."""
        return np.ones_like(s)

    def series(self, y: Array, terms: int) -> Array:
        return self.series_at(self.locate(y), terms)

    def landscape(self, low: float, high: float) -> Landscape:
        """The widest stretch that holds [low, high] on which V is smooth."""
        return self._whole_line

    def outermost(self, side: int) -> float:
        """A y beyond which, to the left (−1) or the right (+1), V does no more than level off."""
        return side * limits.Y.high

    @cached_property
    def _whole_line(self) -> Landscape:
        return Landscape(self.series, widening_edges(0.5 * self.strip))

    def q0_squared_ceiling(self, landscape: Landscape) -> float:
        """β₀² of the Pöschl–Teller barrier that fits the peak; 0 if there is none to fit."""
        if not landscape.is_lone_barrier:
            return 0.0
        return landscape.peaks[0].height ** 2 / landscape.peaks[0].curvature

    def peak_height(self, landscape: Landscape) -> float:
        """Asked only where `q0_squared_ceiling` is positive."""
        return landscape.peaks[0].height

    # What is known in closed form. None sends the method down its general path.

    def known_pair(self, k: float, q0_squared: float, *, summed: bool = False) -> Pair | None:
        """The turning points; with `summed`, ζ₀² and the centre include all higher orders."""
        return None

    def exact_solution(self, k: float, initial: InitialValues) -> Solution | None:
        return None

    def exact_log_ratio(self, k: float) -> float | None:
        """ln(R/T)."""
        return None


class RingingPotential(Potential):
    """A potential that offers quasinormal modes."""

    @abstractmethod
    def crest(self) -> Peak:
        """The top of the barrier."""

    @abstractmethod
    def ringing_equation(self) -> RingingEquation: ...

    def known_frequencies(self, overtones: FloatArray) -> Array | None:
        """What the quantisation condition gives at every order, if that is known."""
        return None


class ContourPotential(RingingPotential):
    """One that can place the quantisation condition's contour."""

    @abstractmethod
    def singular_points(self, omega: complex) -> tuple[Array, Array]:
        """All s with V = ω², and all s at which V or dy/ds is singular, each modulo 2πi."""
