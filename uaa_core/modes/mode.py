"""The result of `solve`."""

from dataclasses import dataclass, field
from typing import cast

import numpy as np

from ..approximation.bound import Bounds
from ..approximation.error_control import ErrorControlParts
from ..approximation.validity import Validity, conditions
from ..errors import AccuracyError
from ..potentials.base import Potential, TurningPoints
from ..special.waves import Solution, Wave
from ..support.arrays import ComplexArray, FloatArray, read_only
from ..support.lazy import cached_property
from . import envelope
from .nodes import Nodes, find_nodes
from .solutions import Solutions


@dataclass(frozen=True, eq=False, repr=False)
class Mode:
    """A solution of μ″ = (V − k²) μ on `y`, three ways. Each part is computed when first read.

    A part that cannot be vouched for raises `AccuracyError` when read; the others still work.
    """

    potential: Potential
    k: float
    y: FloatArray
    start: float
    q0_squared: float
    order: int
    _solutions: Solutions = field(repr=False)

    @cached_property
    def _y(self) -> FloatArray:
        return self.y / self.potential.width

    def _wave(self, solution: Solution) -> Wave:
        return Wave(*map(read_only, self._solutions.evaluate(solution, self._y)))

    @cached_property
    def _uaa(self) -> Wave:
        wave = self._wave(self._solutions.uaa)
        self._solutions.uaa.warn_if_far_off()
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
        return read_only(self._uaa.slope / self.potential.width)

    @cached_property
    def exact_slope(self) -> ComplexArray | None:
        return read_only(self._exact.slope / self.potential.width) if self._exact else None

    @cached_property
    def numerical_slope(self) -> ComplexArray:
        return read_only(self._numerical.slope / self.potential.width)

    @property
    def comparison(self) -> str:
        """The comparison equation of eq. 2.12: "Liouville–Green", "Airy" or "Weber"."""
        return self._solutions.split.comparison.name

    @property
    def turning_points(self) -> TurningPoints:
        """The zeros of g that the map is built on: floats in order, or a conjugate pair."""
        width = self.potential.width
        points = self._solutions.split.turning_points
        return cast(TurningPoints, tuple(point * width for point in points))

    @property
    def zeta0_squared(self) -> float | None:
        """Eq. 2.21 with its higher-order corrections; None unless the comparison is Weber's."""
        if len(self.turning_points) < 2:
            return None
        solutions = self._solutions
        comparison = solutions.split.comparison if self.order == 1 else solutions.uaa.map.comparison
        return comparison.polynomial[0]

    @cached_property
    def zeta(self) -> FloatArray:
        """ζ(y) (eqs. 2.22–2.25), with its higher-order corrections."""
        return read_only(self._solutions.uaa.map.derivatives(self._y)[0])

    @cached_property
    def g(self) -> FloatArray:
        """V − k² − q (eq. 2.2)."""
        return read_only(self._solutions.split.series(self._y, 1)[0][0] / self.potential.width**2)

    @cached_property
    def error_control(self) -> FloatArray:
        """The first-order 𝒯 (eqs. 2.29 and 2.30). At k = β it is ±inf unless q₀² = ¼."""
        return read_only(self._solutions.error_control(self._y))

    @cached_property
    def error_control_parts(self) -> ErrorControlParts:
        """𝒯₁, 𝒯₂ and 𝒯₃ (eq. C.3); ±inf where they diverge."""
        return ErrorControlParts(*map(read_only, self._solutions.error_control.parts(self._y)))

    @cached_property
    def variation(self) -> float:
        """The total variation of 𝒯 (eq. A.2) over y and the start."""
        initial = self._solutions.problem.initial
        return self._solutions.error_control.variation(initial.low, initial.high)

    @cached_property
    def nodes(self) -> Nodes:
        """Up to 12 near-zeros of |μ| beyond the barrier, where δ spikes, and how they move."""
        return find_nodes(self._solutions)

    @cached_property
    def validity(self) -> Validity:
        """The ratios of eqs. 2.14, 2.15 and 2.16."""
        return Validity(*map(read_only, conditions(self._solutions.first_order_map, self._y)))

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
        truth, rate = self._exact or self._numerical, self.local_rate * self.potential.width
        return read_only(envelope.semi_axes(truth.value, truth.slope / rate)[1])

    @cached_property
    def local_rate(self) -> FloatArray:
        """ω, the smoothed √|V − k²| with which the envelope is formed from μ and μ′/ω."""
        problem = self._solutions.problem
        return read_only(envelope.local_rate(problem.potential, problem.k, self._y) / problem.width)

    @cached_property
    def envelope_error(self) -> FloatArray:
        """|uaa − truth|/envelope, with the exact solution as the truth where there is one."""
        return read_only(np.abs(self.uaa - (self._exact or self._numerical).value) / self.envelope)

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
        return read_only(self._bounds.slope / self.potential.width)

    @property
    def sweeps(self) -> int:
        """How many sweeps were made."""
        swept = self._solutions.uaa.swept
        return swept.count if swept else 0

    @property
    def best_order(self) -> int:
        """The last order, up to `order`, that still helps. Sweeps start from this one."""
        return self._solutions.uaa.best_order

    @property
    def stopped_improving(self) -> bool:
        """Whether `best_order` is below `order`."""
        return self.order > 1 and self.best_order < self.order

    def __repr__(self) -> str:
        try:
            method = f"{self.comparison}, order {self.order}"
            method += f", {self.sweeps} sweep{'s' * (self.sweeps > 1)}" if self.sweeps else ""
            if self.stopped_improving:
                method += f", stopped improving at order {self.best_order}"
            method += f", largest envelope error {self.envelope_error.max():.2g}"
        except AccuracyError as refusal:
            method = f"no UAA solution: {refusal}"
        return (
            f"<Mode of {self.potential!r} at k={self.k:.6g}, q0_squared={self.q0_squared:.6g}, on "
            f"{len(self.y)} points from {self.y[0]:.6g} to {self.y[-1]:.6g}; {method}>"
        )


def _difference(mode: ComplexArray, truth: ComplexArray) -> FloatArray:
    return read_only(envelope.relative_difference(np.abs(mode), np.abs(truth)))
