"""The first-order Liouville map, ζ′² Q(ζ) = g (eqs. 2.12 and 2.18), and its linearisation.

On an outer region ζ comes from equal actions, ∫√|Q| dζ = ∫√|g| dy, both counted from the turning
point. Every derivative then comes from the Taylor series of g and q, so none is numerical. `root_q`
is √|Q|.
"""

import math
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ..special import chebyshev, series
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .comparison import Comparison
from .mesh import Mesh, OuterRegion


@dataclass(frozen=True)
class MeshSeries:
    """A function on a mesh, as Taylor series.

    `outer` is (power, panel, node): a short series about every node of the outer regions. `inner`
    has one long series about the centre of each inner region.
    """

    outer: FloatArray
    inner: list[FloatArray]

    @property
    def parts(self) -> list[FloatArray]:
        return [self.outer, *self.inner]

    @staticmethod
    def of(parts: list[FloatArray]) -> "MeshSeries":
        return MeshSeries(parts[0], parts[1:])

    def __add__(self, other: "MeshSeries") -> "MeshSeries":
        return MeshSeries.of(
            [series.add(*pair) for pair in zip(self.parts, other.parts, strict=True)]
        )


class LeadingMap:
    """`zeta` is the first-order ζ on a mesh. The methods supply the higher orders' ingredients."""

    def __init__(self, mesh: Mesh, comparison: Comparison) -> None:
        self.mesh, self.comparison = mesh, comparison
        self.q = MeshSeries(mesh.q, [region.q for region in mesh.inner])
        self._starts = [self._start(region) for region in mesh.outer]
        action, side, self._sign = np.empty((3, *mesh.nodes.shape))
        #: ∫√|g| dy along each outer region.
        self.actions: list[float] = []
        for region, rows, start in zip(mesh.outer, mesh.rows, self._starts, strict=True):
            along = np.abs(chebyshev.cumulative(region.edges, mesh.root_g[rows]))
            self.actions.append(float(along[-1, -1]))
            action[rows] = along + comparison.action(*start, region.forbidden)
            side[rows], self._sign[rows] = region.side, 1 if region.forbidden else -1
        size, self._root_q = np.empty((2, *action.shape))
        for forbidden, alike in groupby(
            zip(mesh.outer, mesh.rows, strict=True), lambda pair: pair[0].forbidden
        ):
            slices = [rows for _, rows in alike]
            rows = slice(slices[0].start, slices[-1].stop)
            size[rows], self._root_q[rows] = comparison.invert(action[rows], forbidden)
        self.zeta = MeshSeries(self._expand(side * size), [region.zeta for region in mesh.inner])

    def _start(self, region: OuterRegion) -> tuple[float, float]:
        """|ζ| and √|Q| where an outer region begins."""
        if region.inner is None:
            return 0.0, math.sqrt(abs(self.comparison.polynomial[0]))
        zeta, q = (_at_start(region, each) for each in (region.inner.zeta, region.inner.comparison))
        return abs(zeta), abs(q) ** 0.5

    def _expand(self, value: FloatArray) -> FloatArray:
        """The series of ζ about the outer nodes, given its value, from ζ′² = g/Q(ζ)."""
        g, (_, linear, quadratic) = self.mesh.g, self.comparison.polynomial
        zeta = np.empty((len(g) + 1, *value.shape))
        bottom, square, slope = np.empty((3, *g.shape))
        zeta[0], bottom[0] = value, self._sign * self._root_q**2
        zeta[1] = slope[0] = self.mesh.root_g / self._root_q
        square[0], twice_slope = slope[0] ** 2, 2 * slope[0]
        for n in range(1, len(g)):
            if quadratic:  # and so there is no linear term
                bottom[n] = quadratic * series.dot(zeta[: n + 1], zeta[n::-1])
            else:
                bottom[n] = linear * zeta[n]
            square[n] = (g[n] - series.dot(square[:n], bottom[n:0:-1])) / bottom[0]
            cross = series.dot(slope[1:n], slope[n - 1 : 0 : -1]) if n > 1 else 0
            slope[n] = (square[n] - cross) / twice_slope
            zeta[n + 1] = slope[n] / (n + 1)
        return zeta

    def residual(self, change: MeshSeries | None = None, shift: float = 0.0) -> MeshSeries:
        """r = V − k² − ζ′² Q(ζ) + ½{ζ; y} for the map ζ + `change`, with ζ₀² + `shift`."""
        changes = change.parts if change else [None] * len(self.zeta.parts)
        parts = zip(self.zeta.parts, self.q.parts, changes, strict=True)
        return MeshSeries.of([self._residual(*part, shift) for part in parts])

    def _residual(
        self, zeta: FloatArray, q: FloatArray, change: FloatArray | None, shift: float
    ) -> FloatArray:
        """r = q + ½{ζ; y} − δ(ζ′² Q), where δ is what `change` and `shift` have added.

        That uses ζ′² Q = g for the first-order map, so that g, which may be a million times larger
        than r, never has to cancel.
        """
        if change is None:
            return series.add(q, 0.5 * series.schwarzian(zeta))
        constant, linear, quadratic = self.comparison.polynomial
        moved = series.add(zeta, change)
        both = series.add(zeta, moved)
        slope = series.derivative(zeta)
        new_q = series.compose(np.array([constant + shift, linear, quadratic]), moved)
        q_change = series.multiply(change, series.plus_constant(quadratic * both, linear))
        slope_squared_change = series.multiply(series.derivative(change), series.derivative(both))
        removed = series.add(
            series.multiply(slope_squared_change, new_q),
            series.multiply(series.multiply(slope, slope), series.plus_constant(q_change, shift)),
        )
        return series.add(series.add(q, 0.5 * series.schwarzian(moved)), -removed)

    def correction(self, residual: MeshSeries) -> tuple[MeshSeries, float]:
        """The smooth δζ, and δζ₀², with 2ζ′Q δζ′ + ζ′² (dQ/dζ) δζ + ζ′² δζ₀² = `residual`.

        The inner regions solve that by series. On an outer one it is a quadrature that starts from
        theirs: (√|Q| δζ)′ = ±(residual − ζ′² δζ₀²)/(2√|g|), with the sign of g. See "Higher orders"
        in docs/method.md.
        """
        inner, integral, shift = self._integrate(residual, 0.0)
        if len(self.mesh.inner) == 2:
            # The two regions between the pair must meet, and a shift parts them by ±π/2 of it.
            left, right = (integral[rows][-1, -1] for rows in self.mesh.rows[:2])
            inner, integral, shift = self._integrate(
                residual, 2 * self._sign[0, 0] * (left - right) / math.pi
            )
        slope = series.derivative(self.zeta.outer)[: len(residual.outer) + 1]
        over_root_q = series.multiply(slope, self._over_root_g)
        rate = series.add(
            series.multiply(residual.outer, self._over_root_g),
            -shift * series.multiply(slope, over_root_q),
        )
        integral_series = series.integral(0.5 * self._sign * rate, integral)
        return MeshSeries(series.multiply(integral_series, over_root_q), inner), shift

    @cached_property
    def _over_root_g(self) -> FloatArray:
        size = self._sign * self.mesh.g
        return series.divide(series.square_root(size), size)

    def _integrate(
        self, residual: MeshSeries, shift: float
    ) -> tuple[list[FloatArray], FloatArray, float]:
        """δζ on the inner regions, √|Q| δζ on the outer ones, and δζ₀²."""
        inner = {}
        for each, local in zip(self.mesh.inner, residual.inner, strict=True):
            inner[each], shift = each.correction(local, shift)
        source = residual.outer[0] - shift * self.zeta.outer[1] ** 2
        rate = 0.5 * self._sign * source / self.mesh.root_g
        integral = np.empty_like(rate)
        for region, rows, (_, root_q) in zip(
            self.mesh.outer, self.mesh.rows, self._starts, strict=True
        ):
            integral[rows] = chebyshev.cumulative(region.edges, rate[rows])
            if region.inner:
                integral[rows] += root_q * _at_start(region, inner[region.inner])
        return list(inner.values()), integral, shift

    def interpolate(self, function: MeshSeries, derivatives: int = 0) -> chebyshev.Piecewise:
        """The function and its first few derivatives, as functions of y."""
        inner = []
        for region, local in zip(self.mesh.inner, function.inner, strict=True):
            powers = series.power_table(chebyshev.nodes(region.edges - region.centre), len(local))
            rows = []
            for _ in range(derivatives + 1):
                rows.append(series.dot(powers[: len(local)], local))
                local = series.derivative(local)
            inner.append(np.array(rows))
        factorials = np.array([[[math.factorial(n)]] for n in range(derivatives + 1)], float)
        return self.mesh.assemble(function.outer[: derivatives + 1] * factorials, inner)


def _at_start(region: OuterRegion, local: FloatArray) -> float:
    """An inner region's series, summed at the edge where this outer region begins."""
    assert region.inner is not None
    return float(local @ (region.edges[0] - region.inner.centre) ** np.arange(len(local)))
