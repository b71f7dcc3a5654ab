"""One level as a method finds it, at unit width."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..special import chebyshev
from ..support.arrays import FloatArray


@dataclass(frozen=True)
class Level:
    energy: float
    error: float
    #: Normalised, and zero beyond where it has died away. Its sign is not yet fixed.
    wavefunction: Callable[[FloatArray], FloatArray]


def inside(edges: FloatArray, values: FloatArray, y: FloatArray) -> FloatArray:
    """A function given on Chebyshev panels, and zero beyond them."""
    found = chebyshev.Piecewise(edges, values[None])(y.clip(edges[0], edges[-1]))[0]
    return np.where((y >= edges[0]) & (y <= edges[-1]), found, 0)
