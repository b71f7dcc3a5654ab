"""The result of `solve`."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..approximation.bound import Bounds
from ..approximation.error_control import ErrorControlParts
from ..approximation.validity import Validity, conditions
from ..errors import AccuracyError
from ..potentials.base import Potential
from ..special.waves import Solution, Wave
from ..support.arrays import ComplexArray, FloatArray, read_only
from ..support.lazy import cached_property
from ..support.results import (
    Columns,
    Estimated,
    Result,
    advice_to_converge,
    relative,
    uaa_described,
    warn_if_far_off,
)
from . import envelope
from .nodes import Nodes, find_nodes
from .solutions import Solutions

# What the true mode is good to, as a share of the largest |μ| met since the start.
_EXACT_ERROR = 1e-10
_NUMERICAL_ERROR = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class Mode(Result):
    """A solution of μ″ = (V − k²) μ on `y`, three ways, from `solve`.

    Each part is computed when first read. One that cannot be had to its accuracy then raises
    `AccuracyError`, and the others still work. The rarer attributes have their own help.

    Attributes:
        potential, k, energy, y, start, q0_squared, order, sweeps: what was used.
        uaa, exact, numerical: μ, in the units of the initial values. `exact` may be None.
        uaa_slope, exact_slope, numerical_slope: dμ/dy.
        error_estimate: the absolute error of `uaa`, measured against one of the other two.
        relative_error: that over the `envelope`, which is |μ| at the nearest crest and never 0.
        error_bound: an upper bound on the absolute error, which needs no other solution.
        computed_by: what ran, in a line.

    Example:
        >>> mode = solve(PoschlTeller(16.25), k=0.6)
        >>> print(mode.computed_by, f"{mode.relative_error.max():.0%}")
        UAA, order 1, not converged, with Weber functions 15%
    """

    potential: Potential
    k: complex  # a float, unless the energy is negative
    energy: float
    y: FloatArray
    start: float
    q0_squared: float
    order: int
    _solutions: Solutions = field(repr=False)

    @property
    def _unit(self) -> float:
        return self._solutions.problem.width

    @cached_property
    def _y(self) -> FloatArray:
        return self.y / self._unit

    def _wave(self, solution: Solution) -> Wave:
        return Wave(*map(read_only, self._solutions.evaluate(solution, self._y)))

    @cached_property
    def _uaa(self) -> Wave:
        wave = self._wave(self._solutions.uaa)
        # Measuring the error would cost a second solution, so only a runaway is warned of.
        runaway = self._solutions.uaa.runaway
        advice = advice_to_converge(self.sweeps)
        warn_if_far_off(runaway, lambda _: "The corrections have run away, and μ", advice)
        return wave

    @cached_property
    def _exact(self) -> Wave | None:
        return self._wave(self._solutions.exact) if self._solutions.exact else None

    @cached_property
    def _numerical(self) -> Wave:
        return self._wave(self._solutions.numerical)

    @property
    def uaa(self) -> ComplexArray:
        """The approximation (eq. 2.28), at the chosen order and after the chosen sweeps."""
        return self._uaa.value

    @property
    def exact(self) -> ComplexArray | None:
        """The closed form (eq. B.5), or None where none is known."""
        return self._exact.value if self._exact else None

    @property
    def numerical(self) -> ComplexArray:
        """Direct integration, which shares no approximation with UAA."""
        return self._numerical.value

    @cached_property
    def uaa_slope(self) -> ComplexArray:
        return read_only(self._uaa.slope / self._unit)

    @cached_property
    def exact_slope(self) -> ComplexArray | None:
        return read_only(self._exact.slope / self._unit) if self._exact else None

    @cached_property
    def numerical_slope(self) -> ComplexArray:
        return read_only(self._numerical.slope / self._unit)

    @property
    def comparison(self) -> str:
        """Each kind in use: "Liouville–Green", "Airy" or "Weber" (eq. 2.12), or "Well"."""
        return ", ".join(
            dict.fromkeys(piece.split.comparison.name for piece in self._solutions.pieces)
        )

    @property
    def turning_points(self) -> tuple[complex, ...]:
        """The zeros of g that the map is built on, in order: floats, and conjugate pairs."""
        return tuple(point * self._unit for point in self._solutions.turning_points)

    @cached_property
    def breaks(self) -> FloatArray:
        """The y at which V jumps or has a kink, between the start and the ends."""
        low, high = min(self.y[0], self.start), max(self.y[-1], self.start)
        return read_only(self.potential.breaks(float(low), float(high)))

    @property
    def zeta0_squared(self) -> float | None:
        """Eq. 2.21 with its higher-order corrections; None unless there is just one pair."""
        first, *others = self._solutions.pieces
        if others or len(first.split.turning_points) < 2:
            return None
        mapped = first.split if self.order == 1 else self._solutions.uaa.maps[0]
        constant, _, quadratic = mapped.comparison.polynomial
        return -quadratic * constant

    def _by_piece(self, function: Callable[[int, FloatArray], ArrayLike]) -> FloatArray:
        return read_only(self._solutions.by_piece(function, self._y))

    @cached_property
    def zeta(self) -> FloatArray:
        """ζ(y) (eqs. 2.22–2.25), with its higher-order corrections. Each piece has its own."""
        return self._by_piece(self._solutions.zeta)

    @cached_property
    def g(self) -> FloatArray:
        """V − k² − q (eq. 2.2)."""
        pieces = self._solutions.pieces
        return self._by_piece(lambda n, y: pieces[n].split.series(y, 1)[0][0] / self._unit**2)

    @cached_property
    def error_control(self) -> FloatArray:
        """The first-order 𝒯 (eqs. 2.29 and 2.30). At k = β it is ±inf unless q₀² = ¼.

        Across a jump or a kink it is refused, as are its parts, `variation` and `validity`.
        """
        return self._by_piece(lambda n, y: self._solutions.error_controls[n](y))

    @cached_property
    def error_control_parts(self) -> ErrorControlParts:
        """𝒯₁, 𝒯₂ and 𝒯₃ (eq. C.3); ±inf where they diverge."""
        controls = self._solutions.error_controls
        return ErrorControlParts(*self._by_piece(lambda n, y: controls[n].parts(y)))

    @cached_property
    def variation(self) -> float:
        """The total variation of 𝒯 (eq. A.2) over y and the start."""
        pairs = zip(self._solutions.error_controls, self._solutions.pieces, strict=True)
        return sum(control.variation(piece.low, piece.high) for control, piece in pairs)

    @cached_property
    def nodes(self) -> Nodes:
        """Up to 12 near-zeros of |μ| beyond the barrier, where δ spikes, and how they move."""
        return find_nodes(self._solutions)

    @cached_property
    def validity(self) -> Validity:
        """The ratios of eqs. 2.14, 2.15 and 2.16."""
        maps = self._solutions.first_order_maps
        return Validity(*self._by_piece(lambda n, y: conditions(maps[n], y)))

    @cached_property
    def delta_exact(self) -> FloatArray | None:
        """δ^E, eq. 3.19."""
        return None if self.exact is None else _difference(self.uaa, self.exact)

    @cached_property
    def delta_numerical(self) -> FloatArray:
        """δ^N, eq. 3.19."""
        return _difference(self.uaa, self.numerical)

    @cached_property
    def epsilon(self) -> FloatArray | None:
        """ε, eq. 3.20."""
        return None if self.exact is None else _difference(self.numerical, self.exact)

    @cached_property
    def envelope(self) -> FloatArray:
        """The smooth, never-zero size of the true mode: |μ| at the nearest crest."""
        truth, rate = self._exact or self._numerical, self.local_rate * self._unit
        return read_only(envelope.semi_axes(truth.value, truth.slope / rate)[1])

    @cached_property
    def local_rate(self) -> FloatArray:
        """ω, the smoothed √|V − k²| with which the envelope is formed from μ and μ′/ω."""
        problem = self._solutions.problem
        return read_only(
            envelope.local_rate(problem.potential, problem.energy, self._y) / problem.width
        )

    @cached_property
    def envelope_error(self) -> FloatArray:
        """|uaa − truth|/envelope, with the exact solution as the truth where there is one."""
        return read_only(np.abs(self.uaa - (self._exact or self._numerical).value) / self.envelope)

    @cached_property
    def _truth_error(self) -> FloatArray:
        """Absolute, of the exact mode, or of the numerical one if there is none."""
        before = self.y < self.start
        leftward = np.maximum.accumulate(self.envelope[before][::-1])[::-1]
        largest = np.append(leftward, np.maximum.accumulate(self.envelope[~before]))
        return (_EXACT_ERROR if self._exact else _NUMERICAL_ERROR) * largest

    @cached_property
    def error_estimate(self) -> FloatArray:
        """|uaa − truth| plus the truth's own error, or `error_bound` where that is less."""
        measured = self.envelope_error * self.envelope + self._truth_error
        return read_only(np.minimum(measured, self.error_bound))

    @cached_property
    def relative_error(self) -> FloatArray:
        """`error_estimate` over the envelope."""
        return relative(self.error_estimate, self.envelope)

    @cached_property
    def _bounds(self) -> Bounds:
        return self._solutions.uaa.bound(self._y)

    @property
    def error_bound(self) -> FloatArray:
        """An upper bound on |uaa − truth| at any order and sweeps, found without the truth."""
        return read_only(self._bounds.value)

    @cached_property
    def slope_error_bound(self) -> FloatArray:
        """The same for μ′."""
        return read_only(self._bounds.slope / self._unit)

    @property
    def sweeps(self) -> int:
        """How many sweeps were made; of several pieces, the most."""
        return self._solutions.uaa.sweeps

    @property
    def best_order(self) -> int:
        """The last order, up to `order`, that still helps. Sweeps start from this one."""
        return self._solutions.best_order

    @property
    def stopped_improving(self) -> bool:
        """Whether `best_order` is below `order`."""
        return self.order > 1 and self.best_order < self.order

    @property
    def computed_by(self) -> str:
        order = self.best_order if self.sweeps else self.order
        tolerance = self._solutions.tolerance
        line = uaa_described(order, self.sweeps, tolerance)
        if tolerance:
            line += f" in {self.sweeps} sweep{'s' * (self.sweeps != 1)} from order {order}"
        line += f", with {self.comparison} functions"
        if self.stopped_improving:
            line += f", stopped improving at order {self.best_order}"
        return line

    @cached_property
    def _refusal(self) -> str:
        """Why there is no approximation whose error is known; empty if there is one."""
        try:
            _ = self.computed_by, self.relative_error
        except AccuracyError as refusal:
            return f"no UAA solution: {refusal}"
        return ""

    def _subject(self) -> str:
        return (
            f"{self.potential!r} at k={self.k:.6g}, q0_squared={self.q0_squared:.6g}, on "
            f"{len(self.y)} points from {self.y[0]:.6g} to {self.y[-1]:.6g}"
        )

    def _title(self) -> str:
        return f"Mode of {self._subject()}; {self._refusal or self.computed_by}"

    def _summary(self) -> str:
        return ""

    def _accuracy(self) -> str:
        return "" if self._refusal else super()._accuracy()

    def _columns(self) -> Columns:
        name, truth = ("Exact", self._exact) if self._exact else ("Numerical", self._numerical)
        columns: Columns = {"y": self.y, f"{name} μ": Estimated(truth.value, self._truth_error)}
        if self._refusal:
            return columns
        approximation = Estimated(self.uaa, self.error_estimate)
        return {**columns, "UAA": approximation, "Relative error": self.relative_error}


def _difference(mode: ComplexArray, truth: ComplexArray) -> FloatArray:
    return read_only(envelope.relative_difference(np.abs(mode), np.abs(truth)))
