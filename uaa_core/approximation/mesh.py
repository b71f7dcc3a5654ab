"""The Chebyshev panels on which ζ(y) is built.

The range is covered by inner regions about the turning points, where ζ is a Taylor series, and
outer regions that lead away from them, where it comes from the action ∫√|g| dy. Away from a turning
point is the stable direction for ζ and for each of its corrections. Between a distant real pair,
two outer regions meet at the centre:

    low ←─ outer ─[ inner ]─ outer ─→ centre ←─ outer ─[ inner ]─ outer ─→ high

The panels depend on the split alone; a wider range of y only adds more of them.
"""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev
from ..support.arrays import FloatArray
from . import inner_regions
from .split import Split

# A panel may be this many times as wide as its distance from a turning point, where √|g| has a
# branch point. Wider ones would converge too slowly, and only be halved again.
_WIDENING = 1.2
# A panel's last Chebyshev coefficients of √|g|, against its largest value: just above rounding.
_RESOLVED = 3e-14
# So many show that halving is chasing a zero of g.
_MOST_PANELS = 2500


@dataclass
class OuterRegion:
    """Panels whose edges start at an inner region's edge, or at the centre if there is none."""

    edges: FloatArray
    inner: inner_regions.InnerRegion | None
    side: int  # the sign of ζ
    forbidden: bool


class Mesh:
    """The regions that cover [low, high], and the split's series on the outer ones.

    Attributes:
        inner, outer: the regions. Any two outer ones between a pair come first, and the ends last.
        nodes: those of all the outer regions, as (panel, node). `rows` slices out each region's.
        g, q: Taylor coefficients about them, as (power, panel, node), as many as the order needs.
        root_g: √|g| there.
    """

    def __init__(self, split: Split, low: float, high: float, order: int) -> None:
        self._split = split
        self.inner = inner_regions.find(split, order)
        self.outer: list[OuterRegion] = []
        if len(self.inner) == 2:
            for inner, side in zip(self.inner, (-1, 1), strict=True):
                edges = self._edges(inner.edges[1 - side], split.centre)
                self.outer.append(OuterRegion(edges, inner, side, split.comparison.is_forbidden(0)))
        radius = 0.0 if self.inner else split.equation.profile.taylor_radius(split.centre)
        radius = min(radius, high - low or radius)
        self._add_end(self.inner[0] if self.inner else None, -1, low, radius)
        self._add_end(self.inner[-1] if self.inner else None, 1, high, radius)
        self._refine(2 * order + 1)

    def _add_end(
        self, inner: inner_regions.InnerRegion | None, side: int, end: float, radius: float
    ) -> None:
        """The outer region from `inner` to the left (−1) or right (+1) end of the range."""
        anchor = float(inner.edges[1 + side]) if inner else self._split.centre
        forbidden = self._split.comparison.is_forbidden(side)
        # Each end has a panel, if only a sliver, so that none needs a special case.
        least = 1e-3 * (inner.radius if inner else radius)
        end = anchor + side * max(side * (end - anchor), least)
        self.outer.append(OuterRegion(self._edges(anchor, end), inner, side, forbidden))

    def _edges(self, anchor: float, end: float) -> FloatArray:
        """The profile's cells, cut where too wide for their distance from a turning point."""
        cells = chebyshev.between(self._split.equation.profile.edges, anchor, end).tolist()
        clear = min((abs(anchor - point) for point in self._split.turning_points), default=math.inf)
        edges = [anchor]
        for edge in cells[1:]:
            while abs(edge - edges[-1]) > (widest := _WIDENING * (clear + abs(edges[-1] - anchor))):
                edges.append(
                    edges[-1] + math.copysign(min(widest, abs(edge - edges[-1]) / 2), end - anchor)
                )
            edges.append(edge)
        return np.array(edges)

    def _refine(self, terms: int) -> None:
        """Halve panels until √|g| is resolved: g may have complex zeros that nobody looked for."""
        for attempt in range(40):
            self.nodes = np.concatenate([chebyshev.nodes(region.edges) for region in self.outer])
            bounds = accumulate((len(region.edges) - 1 for region in self.outer), initial=0)
            #: The panels that belong to each region.
            self.rows = [slice(first, last) for first, last in pairwise(bounds)]
            self.g, self.q = self._split.series(self.nodes, terms)
            self.root_g = np.sqrt(np.abs(self.g[0]))
            least = self.root_g.min(axis=1)
            if not (least > 0).all() or len(least) > _MOST_PANELS:
                break
            # Rounding in y and in V − k² sets a floor that halving cannot lower.
            noise = self._split.equation.scale + np.abs(self.g[1] * self.nodes).max(axis=1)
            if attempt > 2:  # V may be a difference of terms far larger than itself
                noise += min(np.abs(self.g[0]).max(), 1e6 * self._split.equation.scale)
                noise += self._split.equation.profile.term_size(self.nodes).max(axis=1)
            allowed = _RESOLVED * self.root_g.max(axis=1) + 1e-15 * noise / least
            coarse = ~(chebyshev.tail(self.root_g) <= allowed)
            if not coarse.any():
                return
            for region, rows in zip(self.outer, self.rows, strict=True):
                region.edges = chebyshev.subdivide(region.edges, 1 + coarse[rows])
        raise AccuracyError(
            "g vanishes, or all but does, away from the turning points that the "
            "approximation is built on.",
            "Change k slightly, or use the numerical solution.",
        )

    def assemble(self, outer: FloatArray, inner: list[FloatArray]) -> chebyshev.Piecewise:
        """One interpolant, from (function, panel, node) on the two kinds of region."""
        parts = [(each.edges, values) for each, values in zip(self.inner, inner, strict=True)]
        for region, rows in zip(self.outer, self.rows, strict=True):
            step = 1 if region.edges[0] < region.edges[-1] else -1
            parts.append((region.edges[::step], outer[:, rows][:, ::step, ::step]))
        parts.sort(key=lambda part: part[0][0])
        edges = np.concatenate([parts[0][0][:1]] + [part[0][1:] for part in parts])
        return chebyshev.Piecewise(edges, np.concatenate([part[1] for part in parts], axis=1))
