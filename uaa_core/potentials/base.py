"""What the method needs to know about a potential.

The potential that the user built is asked only for V, its scale and its `unit_width()`, which is
the same potential rescaled so that its features are about 1 wide. All else is asked of that.

V is written in a coordinate s of the potential's choosing, in which it continues to the complex
plane by a formula: ln(r/2M − 1) for a black hole, say. By default s is y.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, is_dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError
from ..special import cauchy
from ..special.waves import InitialValues, Solution
from ..support.arrays import Array, FloatArray
from ..support.checks import Range
from ..support.lazy import cached_property
from .profile import Peak, Profile, widening_edges

TurningPoints = tuple[float, ...] | tuple[complex, complex]


@dataclass(frozen=True)
class Pair:
    """Two turning points: y₁ ≤ y₂, or conjugates with Im y₂ > 0."""

    points: TurningPoints
    centre: float  # where ζ = 0 if they are complex, and a point between them if not
    zeta0_squared: float  # eq. 2.21, negative if they are complex


@dataclass(frozen=True)
class Stretch:
    """From `low` to `high` V is this smooth potential, whose profile may reach farther."""

    potential: "Potential"
    profile: Profile
    low: float
    high: float


class QuasinormalEquation(NamedTuple):
    """The mode equation with both outgoing waves factored out, in x from 0 to 1.

    It reads Σ ω^m·terms[m][n](x)·dⁿφ/dxⁿ = 0. The two ends are its singular points nearest to
    x = 0, and a quasinormal mode is a solution that is regular at both. Leaver's method sums φ as a
    power series in x.
    """

    terms: list[list[Polynomial]]


class Potential(ABC):
    """V(y) in μ″ = (V − k²) μ, and the base for a family of your own.

    y may be in any unit. k is then in its inverse, and V in the square of that.

    Define `__call__`, for real and complex arrays, and `strip`: V must be analytic for |Im y| below
    that, which is from 0.001 to 10 widths. V's singularities must lie about above and below y = 0,
    as those of sech²y do. Define `width` too if it is far from 1. Both are in the unit of y. For a
    V with features elsewhere, use `Formula`.

    Example:
        >>> class Lorentzian(Potential):
        ...     strip = 1.0
        ...
        ...     def __call__(self, y):
        ...         return 25 / (1 + np.asarray(y) ** 2)
        >>> print(solve(Lorentzian(), k=4, tolerance=1e-9).envelope_error.max() < 1e-9)
        True
    """

    def __call__(self, y: ArrayLike) -> Array:
        """V at real y, or at complex y with |Im y| < strip."""
        return self.series(np.asarray(y) + 0.0, 1)[0]

    @property
    def width(self) -> float:
        """The length over which V changes."""
        return 1.0

    @property
    @abstractmethod
    def strip(self) -> float:
        """V is analytic for |Im y| below this; 0 if that is not known."""

    @property
    def y_range(self) -> Range:
        """The validated range of y/width."""
        return limits.Y

    @property
    def k_range(self) -> Range:
        return limits.K.scaled(1 / self.width)

    @property
    def default_range(self) -> tuple[float, float]:
        return -10 * self.width, 10 * self.width

    @property
    def unit(self) -> float:
        """The length that `unit_width` makes 1."""
        return self.width

    @property
    def centres(self) -> tuple[float, ...]:
        """Values of y, other than 0, about which V is written."""
        return ()

    @property
    def unit_fit_error(self) -> float:
        """At unit width, how far V may be from what was meant. It is 0 but for a fit to data."""
        return 0.0

    def fit_error_at(self, y: FloatArray) -> FloatArray:
        """The same at each y of a unit-width potential."""
        return np.full(y.shape, self.unit_fit_error)

    @property
    def is_massive(self) -> bool:
        """Whether V holds a field's mass, which a refusal may then blame."""
        return False

    def with_seam(self) -> "Potential | None":
        """V, continued off the real axis less a term that dies out on the right, if any."""
        return None

    def unit_width(self) -> "Potential":
        """unit²·V(unit·y). Raises `InputError` outside the validated range."""
        return self if self.width == 1 else _Rescaled(self, self.width**2, self.width)

    def times(self, factor: float) -> "Potential":
        """factor·V(y), for a positive factor."""
        return _Rescaled(self, factor, 1.0)

    def scaled_for(self, k: float, low: float = 0, high: float = 0) -> tuple["Potential", float]:
        """The rescaled potential and its unit, for k from this up and y from `low` to `high`."""
        return self.unit_width(), self.unit

    def scaled_between(self, low: float, high: float) -> tuple["Potential", float]:
        """The rescaled potential and its unit, for levels between ends that may be infinite."""
        return self.unit_width(), self.unit

    def defining_values(self) -> tuple[object, ...]:
        """Numbers, text and arrays that tell this potential from every other of its class."""
        if not is_dataclass(self):
            raise TypeError(f"{type(self).__name__} must be a dataclass, or say what defines it")
        return tuple(getattr(self, field.name) for field in fields(self))

    def series_at(self, s: Array, terms: int) -> Array:
        """Taylor coefficients of V in y about the points s, with the powers on the first axis.

        By default they come from V on a circle, by Cauchy's formula. A recurrence is faster.
        """
        if terms == 1:
            return np.asarray(self(s))[None]
        to_singularity = np.hypot(s.real, self.strip - np.abs(s.imag))
        return cauchy.taylor(self, s, to_singularity, terms)

    def locate(self, y: Array) -> Array:
        """s at y."""
        return y

    def position(self, s: Array) -> Array:
        """y at s."""
        return s

    def jacobian(self, s: Array) -> Array:
        """dy/ds."""
        return np.ones_like(s)

    def series(self, y: Array, terms: int) -> Array:
        """V(y), V′(y), V″(y)/2!, … as (terms, *y.shape)."""
        return self.series_at(self.locate(y), terms)

    def profile(self, low: float, high: float) -> Profile:
        """The widest interval that holds [low, high] on which V is smooth."""
        return self._whole_line

    def default_profile(self) -> Profile:
        """The smooth interval that is meant when no range of y is given."""
        allowed = self.y_range
        middle = 0.5 * (allowed.low + allowed.high)
        return self.profile(middle, middle)

    def all_wells(self) -> Profile:
        """The default profile, out to the farthest well."""
        return self.default_profile()

    def profile_about(self, y: float, low: float, high: float, reach: float) -> Profile:
        """The smooth interval about y, if need be only to a little past low and high, or ±reach."""
        return self.all_wells()

    @property
    def has_breaks(self) -> bool:
        """Whether V has a jump or a kink anywhere."""
        return False

    def breaks(self, low: float, high: float) -> FloatArray:
        """The y of those between `low` and `high`."""
        return np.empty(0)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        """[low, high] from the left, cut at the breaks."""
        return [Stretch(self, self.profile(low, high), low, high)]

    def stretches_from(self, start: float, low: float, high: float) -> list[Stretch]:
        """As many as lie about `start` and short of any singularity. The ends may be infinite."""
        profile = self.all_wells()
        first, last = profile.edges[[0, -1]].tolist()
        return [Stretch(self, profile, max(low, first), min(high, last))]

    def why_it_ends(self, y: float, side: int) -> str:
        """As a clause, for a profile that ends there on the left (−1) or the right (+1)."""
        return "V is not known beyond that"

    def outermost(self, side: int) -> float:
        """A y beyond which, to the left (−1) or the right (+1), V does no more than level off."""
        return side * limits.Y.high

    def feature_beyond(self, edges: FloatArray, side: int) -> float | None:
        """Where V last does more than level off, past that end of these cells; if it does."""
        return None

    @cached_property
    def _whole_line(self) -> Profile:
        return Profile(self.series, widening_edges(0.5 * self.strip))

    def q0_squared_ceiling(self, profile: Profile) -> float:
        """β₀² of the Pöschl–Teller barrier that fits the peak, 2V²/|V″|; or 0 if none does."""
        if not profile.is_lone_barrier:
            return 0.0
        return profile.peaks[0].height ** 2 / profile.peaks[0].curvature

    def peak_height(self, profile: Profile) -> float:
        """Asked only where `q0_squared_ceiling` is positive."""
        return profile.peaks[0].height

    # What is known in closed form. None sends the method down its general path.

    def known_pair(self, k: float, q0_squared: float, *, summed: bool = False) -> Pair | None:
        """The turning points; with `summed`, ζ₀² and the centre include all higher orders."""
        return None

    def exact_solution(self, k: float, initial: InitialValues) -> Solution | None:
        """The mode with these initial values."""
        return None

    def exact_log_ratio(self, k: float) -> float | None:
        """ln(R/T)."""
        return None


@dataclass(frozen=True)
class _Rescaled(Potential):
    """factor·V(length·y)."""

    given: Potential
    factor: float
    length: float

    def __call__(self, y: ArrayLike) -> Array:
        return self.factor * self.given(self.length * np.asarray(y))

    @property
    def width(self) -> float:
        return self.given.width / self.length

    @property
    def strip(self) -> float:
        return self.given.strip / self.length


def unit_width(potential: object) -> Potential:
    """What a caller passed as a potential, checked, at unit width."""
    if isinstance(potential, str):
        raise InputError("potential", 'is text: wrap it, as in Formula("25*exp(-y^2)")')
    if callable(potential) and not isinstance(potential, Potential | type):
        raise InputError(
            "potential", "is a bare function: wrap it, as in Function(f, low=-9, high=9)"
        )
    if isinstance(potential, np.ndarray | list | tuple):
        raise InputError("potential", "is an array: wrap it, as in Table(y, values)")
    if not isinstance(potential, Potential):
        raise InputError("potential", "must be one of the library's, such as PoschlTeller(25)")
    if type(potential).series_at is Potential.series_at:
        if type(potential).__call__ is Potential.__call__:
            raise InputError("potential", "must define __call__")
        limits.SCALE.check("width", potential.width)
        limits.STRIP.scaled(potential.width).check("strip", potential.strip)
    return potential.unit_width()


class QuasinormalPotential(Potential):
    """A built-in barrier, whose quasinormal modes Leaver's method can find."""

    @abstractmethod
    def peak(self) -> Peak:
        """The top of the barrier."""

    @abstractmethod
    def quasinormal_equation(self) -> QuasinormalEquation: ...

    def known_frequencies(self, overtones: FloatArray) -> Array | None:
        """What the quantisation condition gives at every order, if that is known."""
        return None


class ContourPotential(QuasinormalPotential):
    """One that knows every point which a contour about two turning points must keep clear of."""

    @abstractmethod
    def singular_points(self, omega: complex) -> tuple[Array, Array]:
        """All s with V = ω², and all s at which V or dy/ds is singular, each modulo 2πi."""
