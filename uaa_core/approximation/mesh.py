"""Chebyshev panels for ζ(y): zones about the turning points, and runs that lead away from them.

Away from a turning point is the stable direction for ζ and for each of its corrections. The
panels depend on the split alone; a wider range of y only adds more of them.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import FloatArray
from ..errors import AccuracyError
from ..special import chebyshev
from . import zones
from .comparison import Airy, LiouvilleGreen
from .split import Split

# A panel may end this many times as far from a turning point as it begins.
_WIDENING = 2.2 ** np.arange(48)
_RESOLVED = 3e-14
_MOST_PANELS = 2500


@dataclass
class Run:
    """Panels whose edges start at a zone's edge, or at the centre if there is no zone."""

    edges: FloatArray
    zone: zones.Zone | None
    side: int  # the sign of ζ
    forbidden: bool


class Mesh:
    """`g` and `q` hold series about `nodes`, which are (panel, node), long enough for the order."""

    def __init__(self, split: Split, low: float, high: float, order: int) -> None:
        self._split = split
        self.zones = zones.find(split, order)
        self.runs: list[Run] = []
        if len(self.zones) == 2:
            for zone, side in zip(self.zones, (-1, 1), strict=True):
                edges = self._edges(zone.edges[1 - side], split.centre)
                self.runs.append(Run(edges, zone, side, forbidden=True))
        self._add_outer_run(self.zones[0] if self.zones else None, -1, low)
        self._add_outer_run(self.zones[-1] if self.zones else None, 1, high)
        self._refine(2 * order + 1)

    def _add_outer_run(self, zone: zones.Zone | None, side: int, end: float) -> None:
        anchor = float(zone.edges[1 + side]) if zone else self._split.centre
        comparison = self._split.comparison
        if isinstance(comparison, Airy):
            forbidden = comparison.slope == side
        else:
            forbidden = isinstance(comparison, LiouvilleGreen) and comparison.sign > 0
        # Every run has a panel, if only a sliver, so that none needs a special case.
        least = 1e-3 * (zone.radius if zone else self._split.barrier.landscape.room(anchor))
        end = anchor + side * max(side * (end - anchor), least)
        self.runs.append(Run(self._edges(anchor, end), zone, side, forbidden))

    def _edges(self, anchor: float, end: float) -> FloatArray:
        edges = self._split.barrier.landscape.edges
        if self._split.turning_points:
            clear = min(abs(anchor - point) for point in self._split.turning_points)
            graded = anchor + np.sign(end - anchor) * clear * (_WIDENING[1:] - 1)
            # Where the landscape's own cells are narrow enough, the grading has nothing to add.
            cell = np.clip(np.searchsorted(edges, graded), 1, len(edges) - 1)
            needed = edges[cell] - edges[cell - 1] > 0.5 * clear * _WIDENING[1:]
            edges = np.union1d(edges, graded[needed])
        return chebyshev.between(edges, anchor, end)

    def _refine(self, terms: int) -> None:
        """Halve panels until √|g| is resolved: g may have complex zeros that nobody looked for."""
        for _ in range(40):
            self.nodes = np.concatenate([chebyshev.nodes(run.edges) for run in self.runs])
            bounds = np.cumsum([0] + [len(run.edges) - 1 for run in self.runs])
            #: The panels that belong to each run.
            self.rows = [slice(first, last) for first, last in pairwise(bounds)]
            self.g, self.q = self._split.series(self.nodes, terms)
            self.root_g = np.sqrt(np.abs(self.g[0]))
            least = self.root_g.min(axis=1)
            if not (least > 0).all() or len(least) > _MOST_PANELS:
                break
            # Rounding in y and in V − k² sets a floor that halving cannot lower.
            noise = self._split.barrier.k**2 + np.abs(self.g[1] * self.nodes).max(axis=1)
            allowed = _RESOLVED * self.root_g.max(axis=1) + 1e-15 * noise / least
            coarse = ~(chebyshev.tail(self.root_g) <= allowed)
            if not coarse.any():
                return
            for run, rows in zip(self.runs, self.rows, strict=True):
                run.edges = chebyshev.subdivide(run.edges, 1 + coarse[rows])
        raise AccuracyError(
            "g vanishes, or all but does, away from the turning points that the approximation "
            "is built on. Change k slightly, or use the numerical solution."
        )

    def assemble(self, on_runs: FloatArray, on_zones: list[FloatArray]) -> chebyshev.Piecewise:
        """Join functions given as (function, panel, node) on the runs and on each zone."""
        parts = [(zone.edges, values) for zone, values in zip(self.zones, on_zones, strict=True)]
        for run, rows in zip(self.runs, self.rows, strict=True):
            step = 1 if run.edges[0] < run.edges[-1] else -1
            parts.append((run.edges[::step], on_runs[:, rows][:, ::step, ::step]))
        parts.sort(key=lambda part: part[0][0])
        edges = np.concatenate([parts[0][0][:1]] + [part[0][1:] for part in parts])
        return chebyshev.Piecewise(edges, np.concatenate([part[1] for part in parts], axis=1))
