"""One level as a method finds it, at unit width."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..potentials.poles import Cutoff
from ..special import chebyshev
from ..support.arrays import FloatArray


@dataclass(frozen=True)
class Level:
    energy: float
    error: float
    #: Normalised, and zero beyond where it has died away. Its sign is not yet fixed.
    wavefunction: Callable[[FloatArray], FloatArray]


def inside(
    edges: FloatArray, values: FloatArray, cutoffs: Iterable[Cutoff | None], y: FloatArray
) -> FloatArray:
    """A function given on Chebyshev panels, and beyond them zero, or a power up to a pole."""
    found = chebyshev.Piecewise(edges, values[None])(y.clip(edges[0], edges[-1]))[0]
    share = ((y >= edges[0]) & (y <= edges[-1])).astype(float)
    for cutoff in filter(None, cutoffs):
        distance = cutoff.y - cutoff.pole
        t = (y - cutoff.pole) / distance
        share[(t > 0) & (t < 1)] = t[(t > 0) & (t < 1)] ** (cutoff.rate * distance)
    return found * share
