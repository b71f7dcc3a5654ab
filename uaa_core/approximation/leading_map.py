"""The first-order Liouville map, ζ′² Q(ζ) = g (eqs. 2.12 and 2.18), and its linearisation.

Every derivative comes from the Taylor series of g and q, so none is numerical.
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
    """A function, as short series about each node of the runs and a long one in each zone."""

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
    def __init__(self, mesh: Mesh, comparison: Comparison) -> None:
        self.mesh, self.comparison = mesh, comparison
        self.q = MeshSeries(mesh.q, [zone.q for zone in mesh.inner])
        self._anchors = [self._anchor(run) for run in mesh.outer]
        action, side, self._sign = np.empty((3, *mesh.nodes.shape))
        #: ∫√|g| dy along each run.
        self.actions: list[float] = []
        for run, rows, anchor in zip(mesh.outer, mesh.rows, self._anchors, strict=True):
            along = np.abs(chebyshev.cumulative(run.edges, mesh.root_g[rows]))
            self.actions.append(float(along[-1, -1]))
            action[rows] = along + comparison.action(*anchor, run.forbidden)
            side[rows], self._sign[rows] = run.side, 1 if run.forbidden else -1
        size, self._gap = np.empty((2, *action.shape))
        for forbidden, alike in groupby(
            zip(mesh.outer, mesh.rows, strict=True), lambda pair: pair[0].forbidden
        ):
            slices = [rows for _, rows in alike]
            rows = slice(slices[0].start, slices[-1].stop)
            size[rows], self._gap[rows] = comparison.invert(action[rows], forbidden)
        self.zeta = MeshSeries(self._expand(side * size), [zone.zeta for zone in mesh.inner])

    def _anchor(self, run: OuterRegion) -> tuple[float, float]:
        """|ζ| and the gap where a run begins."""
        if run.inner is None:
            return 0.0, math.sqrt(abs(self.comparison.polynomial[0]))
        return abs(_at_anchor(run, run.inner.zeta)), abs(
            _at_anchor(run, run.inner.comparison)
        ) ** 0.5

    def _expand(self, value: FloatArray) -> FloatArray:
        """The series of ζ about the nodes, from ζ′² = g/Q(ζ), power by power."""
        g, (_, linear, quadratic) = self.mesh.g, self.comparison.polynomial
        zeta = np.empty((len(g) + 1, *value.shape))
        bottom, square, slope = np.empty((3, *g.shape))
        zeta[0], bottom[0] = value, self._sign * self._gap**2
        zeta[1] = slope[0] = self.mesh.root_g / self._gap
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
        """Arranged so that g, which may be a million times larger, never has to cancel."""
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

        On a run that is (gap·δζ)′ = ±(residual − ζ′² δζ₀²)/(2√|g|), with the sign of g.
        """
        inner, flux, shift = self._integrate(residual, 0.0)
        if len(self.mesh.inner) == 2:
            # The runs between the turning points must meet, and a shift parts them by ±π/2 of it.
            left, right = (flux[rows][-1, -1] for rows in self.mesh.rows[:2])
            inner, flux, shift = self._integrate(
                residual, 2 * self._sign[0, 0] * (left - right) / math.pi
            )
        slope = series.derivative(self.zeta.outer)[: len(residual.outer) + 1]
        over_gap = series.multiply(slope, self._over_root_g)
        rate = series.add(
            series.multiply(residual.outer, self._over_root_g),
            -shift * series.multiply(slope, over_gap),
        )
        flux_series = series.integral(0.5 * self._sign * rate, flux)
        return MeshSeries(series.multiply(flux_series, over_gap), inner), shift

    @cached_property
    def _over_root_g(self) -> FloatArray:
        size = self._sign * self.mesh.g
        return series.divide(series.square_root(size), size)

    def _integrate(
        self, residual: MeshSeries, shift: float
    ) -> tuple[list[FloatArray], FloatArray, float]:
        """δζ in the zones, gap·δζ on the runs, and δζ₀²."""
        inner = {}
        for zone, local in zip(self.mesh.inner, residual.inner, strict=True):
            inner[zone], shift = zone.correction(local, shift)
        source = residual.outer[0] - shift * self.zeta.outer[1] ** 2
        rate = 0.5 * self._sign * source / self.mesh.root_g
        flux = np.empty_like(rate)
        for run, rows, (_, gap) in zip(self.mesh.outer, self.mesh.rows, self._anchors, strict=True):
            flux[rows] = chebyshev.cumulative(run.edges, rate[rows])
            if run.inner:
                flux[rows] += gap * _at_anchor(run, inner[run.inner])
        return list(inner.values()), flux, shift

    def interpolate(self, function: MeshSeries, derivatives: int = 0) -> chebyshev.Piecewise:
        """The function and its first few derivatives, as functions of y."""
        inner = []
        for zone, local in zip(self.mesh.inner, function.inner, strict=True):
            powers = series.power_table(chebyshev.nodes(zone.edges - zone.centre), len(local))
            rows = []
            for _ in range(derivatives + 1):
                rows.append(series.dot(powers[: len(local)], local))
                local = series.derivative(local)
            inner.append(np.array(rows))
        factorials = np.array([[[math.factorial(n)]] for n in range(derivatives + 1)], float)
        return self.mesh.assemble(function.outer[: derivatives + 1] * factorials, inner)


def _at_anchor(run: OuterRegion, local: FloatArray) -> float:
    assert run.inner is not None
    return float(local @ (run.edges[0] - run.inner.centre) ** np.arange(len(local)))
