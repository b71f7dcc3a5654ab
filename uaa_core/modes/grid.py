"""Points for a plot."""

import numpy as np

from ..errors import InputError
from ..potentials.base import Potential, unit_width
from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.checks import Range

DEFAULT_POINTS = 2001
_POINTS_PER_CELL = 4  # added to each cell that the even points miss; enough to draw its shape


def grid(potential: Potential, low: float, high: float, points: int = DEFAULT_POINTS) -> FloatArray:
    """Equally spaced y for a plot, with more wherever V has a feature too narrow for them.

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
    edges = unit.profile(low / width, high / width).edges * width
    narrow = np.diff(edges) < min(2 * (even[1] - even[0]), 0.1 * max(width, potential.width))
    extra = chebyshev.subdivide(edges, _POINTS_PER_CELL)[:-1].reshape(-1, _POINTS_PER_CELL)[narrow]
    return np.union1d(even, extra[(extra > low) & (extra < high)])
