"""Levels by the independent numerical method."""

from functools import partial

import numpy as np

from ..reference import elements
from ..special import chebyshev
from .found import Level, inside
from .region import Region

_ROUNDING = 2e-15
_GOOD = 2e-11  # relative; short of this the elements are halved
_MOST_HALVINGS = 2


def numerical_levels(region: Region, count: int) -> tuple[list[Level], float]:
    """Up to that many, and the energy below which there are no others."""
    phase = count + 0.5
    while True:
        top = region.guess(phase)
        levels = [level for level in _below(region, top, count) if level.energy < top]
        if len(levels) == count or region.is_top(top):
            return levels, top
        phase = 2 * max(phase, region.phase(top))


def _below(region: Region, top: float, count: int) -> list[Level]:
    span, lowest = region.span(top), region.guess(0.25)
    edges = elements.mesh(region.potential, region.landscape, span.low, span.high, lowest, top)
    left, right = (
        pole.regular_rate(end) if pole else None
        for pole, end in zip(span.poles, (span.low, span.high), strict=True)
    )
    shift = lowest - (top - lowest)
    for _ in range(_MOST_HALVINGS + 1):
        best = elements.lowest_levels(region.potential, edges, (left, right), count, shift)
        size = np.abs(best.energy) + np.abs(best.energy - lowest) + abs(lowest)
        error = best.error + _ROUNDING * size
        if (error < _GOOD * size)[best.energy < top].all():
            break
        edges = chebyshev.subdivide(edges, 2)
    error += region.wall_error(min(float(best.energy[-1]), top))
    return [
        Level(float(energy), float(doubt), partial(inside, best.edges, values))
        for energy, doubt, values in zip(best.energy, error, best.values, strict=True)
    ]
