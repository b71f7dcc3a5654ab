"""Levels by the independent numerical method: the finite elements of `reference.elements`."""

from functools import partial

import numpy as np

from ..reference import elements
from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.rounding import ROUNDING
from .found import Level, inside
from .region import Region

# A relative error that meets every tolerance. Short of it the elements are halved, at most twice,
# since rounding then grows faster than they gain.
_GOOD = 2e-11
_MOST_HALVINGS = 2


def numerical_levels(region: Region, count: int) -> tuple[list[Level], float]:
    """Up to that many, and the energy below which there are no others.

    The mesh is made for the energy at which WKB expects the last, and made again if too few lie
    below.
    """
    phase = count + 0.5
    while True:
        top = region.guess(phase)
        levels = [level for level in _below(region, top, count) if level.energy < top]
        if len(levels) == count or region.is_top(top):
            return levels, top
        phase = 2 * max(phase, region.phase(top))


def _below(region: Region, top: float, count: int) -> list[Level]:
    """Up to `count` levels, of which those below `top` are resolved."""
    span, lowest = region.span(top), region.guess(0.25)
    edges = elements.mesh(region.potential, region.profile, span.low, span.high, lowest, top)
    bracket = lowest - (top - lowest), top
    for _ in range(_MOST_HALVINGS + 1):
        best = elements.lowest_levels(region.potential, edges, span.cutoffs, count, bracket)
        size = np.abs(best.energy) + np.abs(best.energy - lowest) + abs(lowest)
        error = best.error + ROUNDING * size
        if (error < _GOOD * size)[best.energy < top].all():
            break
        edges = chebyshev.subdivide(edges, 2)
    error += [region.cutoff_error(min(energy, top), span) for energy in best.energy.tolist()]
    error += _rounding_of_v(region, best)
    return [
        Level(float(energy), float(its_error), partial(inside, best.edges, values, span.cutoffs))
        for energy, its_error, values in zip(best.energy, error, best.values, strict=True)
    ]


def _rounding_of_v(region: Region, found: elements.Spectrum) -> FloatArray:
    """∫μ²|δV| dy. The noise δV is far above an ulp where a formula cancels, as eʸ − 1 does."""
    cells = chebyshev.between(region.profile.edges, *found.edges[[0, -1]])
    # A series' last terms average the noise of its nodes, and so are about a quarter of it.
    noise = 4 * chebyshev.tail(region.potential(chebyshev.nodes(cells)))
    at_nodes = noise[cells[1:-1].searchsorted(chebyshev.nodes(found.edges))]
    return np.asarray((found.values**2 * at_nodes) @ chebyshev.WEIGHTS @ np.diff(found.edges))
