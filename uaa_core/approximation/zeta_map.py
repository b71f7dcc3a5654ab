"""The Liouville map ζ(y) at any order, and the two approximate solutions that it carries.

μ = ζ′^(−1/2) U(ζ), with U″ = Q(ζ) U, is exact when the residual

    r = V − k² − ζ′² Q(ζ) + ½{ζ; y}

vanishes. Order 1 solves ζ′² Q(ζ) = g, which leaves r = q + ½{ζ; y} = ζ′² ψ. Each further order
removes the last residual with the linearised equation, and gains two powers of 1/k.
"""

from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..special import chebyshev, roots
from ..special.parabolic import A_RANGE as WELL_RANGE
from ..special.weber import A_RANGE
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .comparison import WeberComparison
from .leading_map import LeadingMap, MeshSeries
from .mesh import Mesh
from .split import Split
from .well import WellComparison

# ζ′ may dip below zero between the nodes, so it is checked at this many times more points.
_CHECKS_PER_NODE = 4
# ζ′ must be this many times its own interpolation error, or μ ∝ ζ′^(−1/2) has no digits.
_SLOPE_MARGIN = 100
# A larger correction to ζ₀² changes R/T by e^300, so the series has region away.
_LARGEST_SHIFT = 100


class Auxiliary(NamedTuple):
    """Olver's auxiliary functions in y: (E u, v/E) has length M, and (E u′, v′/E) has N."""

    rows: FloatArray  # u, u′, v and v′
    weight: FloatArray  # E
    modulus: FloatArray  # M
    slope_modulus: FloatArray  # N


class ZetaMap:
    """ζ(y) on [low, high]. Called with y, it gives the solutions u and v as a `waves.Basis`.

    Refuses if the solutions would overflow, if ζ₀² is outside the comparison functions' range, or
    if the order's corrections are so large that ζ no longer rises.

    Attributes:
        derivatives: gives rows ζ, ζ′ and ζ″ at any y in the range.
        comparison: with this order's corrections to ζ₀².
        wronskian: uv′ − u′v.
    """

    def __init__(self, split: Split, low: float, high: float, order: int = 1) -> None:
        self.order = order
        mesh = Mesh(split, low, high, order)
        if order > 1 and isinstance(split.comparison, WeberComparison) and not mesh.inner:
            # A distant complex pair leaves ζ₀² free on the real axis, so its corrections go in
            # at once. Fed in order by order they would cost (δζ₀²)²/k, a loss when β is small.
            first, split = split, split.summed(order)
            if split.comparison.polynomial[0] >= 0:
                raise self._breakdown()
            if split.centre != first.centre:
                mesh = Mesh(split, low, high, order)
        self.split = split
        self.leading = LeadingMap(mesh, split.comparison)
        self._check_growth()

        self._change: MeshSeries | None = None
        self._shift = 0.0
        zeta = self.leading.zeta
        with np.errstate(all="ignore"):  # a series that runs away is refused below
            for _ in range(order - 1):
                change, shift = self.leading.correction(self._residual_series())
                self._change = self._change + change if self._change else change
                self._shift += shift
                zeta = self.leading.zeta + self._change
            self.derivatives = self.leading.interpolate(zeta, derivatives=2)
        self.comparison = split.comparison.shifted(self._shift)
        self.wronskian = self.comparison.wronskian
        if order > 1:
            nodes = chebyshev.nodes(chebyshev.subdivide(self.derivatives.edges, _CHECKS_PER_NODE))
            slope = self.derivatives(nodes.ravel())[1].reshape(len(nodes) // _CHECKS_PER_NODE, -1)
            rises = (slope.min(axis=1) > _SLOPE_MARGIN * self.derivatives.errors()[1]).all()
            if not (rises and abs(self._shift) < _LARGEST_SHIFT):
                raise self._breakdown()

    def _check_growth(self) -> None:
        """Refuse a range or a ζ₀² that doubles, or the comparison functions, cannot hold."""
        mesh, comparison = self.leading.mesh, self.split.comparison
        actions = self.leading.actions
        growth = sum(
            action for action, region in zip(actions, mesh.outer, strict=True) if region.forbidden
        )
        if max(actions) > 2 * limits.PHASE:  # out to the range, and then across it
            raise AccuracyError("The turning points are too many wavelengths away.", "Lower k.")
        if growth > limits.GROWTH:
            raise AccuracyError(
                f"The solutions grow by {growth:.3g} e-folds where g > 0, and doubles hold "
                f"{limits.GROWTH:g}.",
                "Raise k, lower the barrier or narrow the range.",
            )
        if isinstance(comparison, WeberComparison) and comparison.zeta0_squared < 2 * A_RANGE.low:
            raise AccuracyError("k is too far above this barrier for Weber functions.", "Lower k.")
        if (
            isinstance(comparison, WellComparison)
            and -comparison.zeta0_squared / 2 not in WELL_RANGE
        ):
            raise AccuracyError("This well holds too many wavelengths.", "Lower the energy.")

    def _breakdown(self) -> AccuracyError:
        return AccuracyError(
            f"The asymptotic series has stopped improving: at order {self.order} its "
            "corrections are so large that ζ(y) no longer increases.",
            "Use order 1 with sweeps.",
        )

    def __call__(self, y: FloatArray) -> FloatArray:
        """Rows u, u′, v and v′ (eq. 2.28)."""
        zeta, slope, bend = self.derivatives(y)
        return _carry(self.comparison.functions(zeta), slope, bend)

    def auxiliary(self, y: FloatArray) -> Auxiliary:
        """The solutions at y, with the functions in which the error bound measures them."""
        zeta, slope, bend = self.derivatives(y)
        functions = self.comparison.functions(zeta)
        weight = self.comparison.weight(zeta, functions)
        rows = _carry(functions, slope, bend)
        return Auxiliary(rows, weight, *np.hypot(weight * rows[:2], rows[2:] / weight))

    def _residual_series(self) -> MeshSeries:
        return self.leading.residual(self._change, self._shift)

    @cached_property
    def _residual(self) -> chebyshev.Piecewise:
        return self.leading.interpolate(self._residual_series())

    def residual(self, y: FloatArray) -> FloatArray:
        """r = ζ′² ψ: what the approximation leaves out of V − k²."""
        return np.asarray(self._residual(y)[0])

    def defect(self, low: float, high: float) -> float:
        """How far the stored ζ and r are from one smooth map and its residual, in radians.

        Sweeps remove r, but not this. It sums the jumps between panels and the interpolation errors
        of ζ, ζ′, ζ″ and r, each weighted by the phase that it adds to μ. It is of the size of
        rounding, except for high orders at small k, whose corrections are large and steep.
        """
        edges = self.derivatives.edges
        inside = (edges[1:] > low) & (edges[:-1] < high)
        middle = (0.5 * (edges[1:] + edges[:-1]))[inside].clip(low, high)
        length = self.auxiliary(middle).modulus ** 2 / self.wronskian  # about 1/√|g|
        value, slope, bend = self.derivatives.errors()[:, inside] / self.derivatives(middle)[1]
        residual = (self._residual.errors()[0] * np.diff(edges))[inside]
        return float((value / length + slope + (bend + residual) * length).sum())

    def variation(self, low: float, high: float) -> float:
        """𝒱 = ∫M²|r| dy/w over a range: the error bound's variation, without its margins."""
        edges = self.edges(low, high)
        y = chebyshev.nodes(edges)
        density = self.auxiliary(y.ravel()).modulus ** 2 * np.abs(self.residual(y.ravel()))
        return float(chebyshev.cumulative(edges, density.reshape(y.shape))[-1, -1]) / self.wronskian

    @cached_property
    def origin(self) -> float:
        """Where ζ = 0."""
        guess = np.array([self.split.centre])

        def step(y: FloatArray) -> FloatArray:
            zeta, slope, _ = self.derivatives(y)
            return -zeta / slope

        tolerance = roots.LAST_NEWTON_STEP / self.derivatives(guess)[1] + np.spacing(abs(guess))
        return float(roots.newton(step, guess, tolerance, self._breakdown())[0])

    def segments(self, low: float, high: float) -> list[tuple["ZetaMap", float, float]]:
        """[low, high] as (map, low, high), in two parts if it crosses the middle of a well."""
        if not isinstance(self.comparison, WellComparison):
            return [(self, low, high)] if low < high else []
        found = []
        for side, ends in ((-1, (low, min(self.origin, high))), (1, (max(self.origin, low), high))):
            if ends[0] < ends[1]:
                half = copy(self)
                half.comparison = replace(self.comparison, side=side)
                found.append((half, *ends))
        return found

    def edges(self, start: float, end: float) -> FloatArray:
        """The edges of the panels on which ζ is smooth, from `start` to `end`."""
        return chebyshev.between(self.derivatives.edges, start, end)


def _carry(functions: FloatArray, slope: FloatArray, bend: FloatArray) -> FloatArray:
    """Turn rows U₁, U₁′, U₂, U₂′ of ζ into rows u, u′, v, v′ of y, in place: u = U₁(ζ)/√ζ′."""
    if not (slope > 0).all():
        raise AccuracyError("The asymptotic series has stopped improving.", "Use sweeps.")
    root = np.sqrt(slope)
    functions[::2] /= root
    functions[1::2] *= root
    functions[1::2] -= (0.5 * bend / slope) * functions[::2]
    return functions
