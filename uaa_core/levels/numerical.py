"""Levels by the independent numerical method: the finite elements of `reference.elements`."""

from functools import partial

import numpy as np

from ..potentials.base import Potential
from ..reference import elements
from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.rounding import ROUNDING
from .found import Level, inside
from .region import Region, Span

# A relative error that meets every tolerance. Short of it the elements are halved, at most twice,
# since rounding then grows faster than they gain.
_GOOD = 2e-11
_MOST_HALVINGS = 2
_DIES = ("open", "pole")
_GRADED = 0.02  # farther from a singularity, the test of V on each element is enough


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
    domain, edges = region.domain, _mesh(region, span, lowest, top)
    bracket = lowest - (top - lowest), top
    for _ in range(_MOST_HALVINGS + 1):
        best = elements.lowest_levels(
            domain.joined.on_panels, edges, span.kinds, span.cutoffs, count, bracket
        )
        floor = max(lowest, 2 * best.energy[0] - top)  # WKB is far too low beside a steep fall
        size = np.abs(best.energy) + np.abs(best.energy - floor) + abs(floor)
        error = best.error + ROUNDING * size
        if (error < _GOOD * size)[best.energy < top].all():
            break
        edges = chebyshev.subdivide(edges, 2)
        if domain.is_ring and len(edges) > elements.MOST_ON_A_RING:
            break
    error += region.cutoff_error(np.minimum(best.energy, top), span)
    error += _rounding_of_v(region, best)
    return [
        Level(float(energy), float(its_error), partial(inside, best.edges, values, span.cutoffs))
        for energy, its_error, values in zip(best.energy, error, best.values, strict=True)
    ]


def _mesh(region: Region, span: Span, lowest: float, top: float) -> FloatArray:
    domain = region.domain
    stretches = domain.within(span.low, span.high)
    edges = np.array([span.low, *(each.high for each in stretches)])
    wells = [
        turn.position
        for each in stretches
        for turn in each.profile.extrema
        if not turn.is_maximum and turn.height < top and each.low < turn.position < each.high
    ]
    # A level may also sit against a jump or a wall.
    rims = edges[int(span.kinds[0] in _DIES) : len(edges) - (span.kinds[1] in _DIES)]
    for each in stretches:
        for end, other in ((each.low, each.high), (each.high, each.low)):
            if end in rims:
                edges = np.union1d(edges, _graded(each.potential, end, other))
    if len(stretches) > 1:  # nothing in a flat V shows how fast a weak well's level decays
        lowest = region.bottom
    joined, bottoms = domain.joined, np.append(wells, rims)
    return elements.mesh(
        joined.on_panels, joined.cells.term_size, region.table, edges, bottoms, lowest, top
    )


def _graded(potential: Potential, end: float, other: float) -> FloatArray:
    """Edges that crowd to an end with a singularity just beyond, which quadrature would miss."""
    with np.errstate(all="ignore"):
        terms = np.abs(potential.series(np.array(end), 8)[4:])
        radius = np.sqrt(np.fmax(*(terms[:2] / terms[2:])))  # one ratio may be 0 by symmetry
    distances = radius * 2.0 ** np.arange(1, 20) if radius > 0 else np.empty(0)
    distances = distances[distances < min(_GRADED, 0.4 * abs(other - end))]
    return np.asarray(end + np.copysign(distances, other - end))


def _rounding_of_v(region: Region, found: elements.Spectrum) -> FloatArray:
    """∫μ²|δV| dy. The noise δV is far above an ulp where a formula cancels, as eʸ − 1 does."""
    cells = region.domain.cells(*found.edges[[0, -1]])
    # A series' last terms average the noise of its nodes, and so are about a quarter of it.
    noise = 4 * chebyshev.tail(region.domain.joined.on_panels(chebyshev.nodes(cells)))
    at_nodes = noise[cells[1:-1].searchsorted(chebyshev.nodes(found.edges))]
    return np.asarray((found.values**2 * at_nodes) @ chebyshev.WEIGHTS @ np.diff(found.edges))
