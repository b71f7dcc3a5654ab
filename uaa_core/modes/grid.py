"""Points for a plot."""

import numpy as np

from ..errors import InputError
from ..potentials.base import Potential, unit_width
from ..potentials.joined import on_range
from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.checks import Range

DEFAULT_POINTS = 2001
_POINTS_PER_CELL = 4  # added to each cell that the even points miss; enough to draw its shape
_BESIDE_BREAK = 1e-6  # of the spacing: a point on each side draws a jump upright


def grid(potential: Potential, low: float, high: float, points: int = DEFAULT_POINTS) -> FloatArray:
    """Equally spaced y for a plot, with more at a jump, a kink or a feature too narrow for them.

    Args:
        potential: V, whose features are found from the cells that resolve it.
        low, high: the ends, in the units of y.
        points: how many equally spaced ones.

    Example:
        >>> print(grid(PoschlTeller(1), -10, 10, 5))
        [-10.  -5.   0.   5.  10.]
    """
    unit_width(potential)
    low, high = (potential.y_range.scaled(potential.width).check("y", end) for end in (low, high))
    even = np.linspace(low, high, Range(2, 1e7).check_whole("points", points))
    if not (even[1:] > even[:-1]).all():
        raise InputError("y", "must run from low to high, far enough for the points to differ")
    unit, width = potential.scaled_for(np.inf, low, high)
    edges = on_range(unit, low / width, high / width)[1].edges * width
    narrow = np.diff(edges) < min(2 * (even[1] - even[0]), 0.1 * max(width, potential.width))
    extra = chebyshev.subdivide(edges, _POINTS_PER_CELL)[:-1].reshape(-1, _POINTS_PER_CELL)[narrow]
    breaks = unit.breaks(low / width, high / width) * width
    beside = np.maximum(_BESIDE_BREAK * (even[1] - even[0]), 4 * np.spacing(np.abs(breaks)))
    extra = np.concatenate([extra.ravel(), breaks - beside, breaks + beside])
    return np.union1d(even, extra[(extra > low) & (extra < high)])
