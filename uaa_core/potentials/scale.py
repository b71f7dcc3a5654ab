"""The length over which a potential acts, for one that does not state it."""

import math

import numpy as np

from ..support.arrays import FloatArray
from .base import Potential
from .landscape import Landscape

# The method works as it is for features up to this wide, and for narrow ones.
_WIDE = 16.0
_WIDEST = 2.0**30
_TERMS = 7
_MOST_PLACES = 50


def places_of_interest(landscape: Landscape) -> FloatArray:
    """The extrema nearest to y = 0; or without any, where V is steepest or nearest to 0."""
    found = np.array([turn.position for turn in landscape.turns])
    if len(found):
        return np.sort(found[np.argsort(np.abs(found), kind="stable")[:_MOST_PLACES]])
    y, value = landscape.profile
    steepest = int((np.abs(np.diff(value)) / np.maximum(np.diff(y), 1e-300)).argmax())
    is_step = 0.01 * len(y) < steepest < 0.99 * len(y)
    return y[[steepest if is_step else np.abs(np.abs(y) - 1).argmin()]]


def acting_lengths(potential: Potential, y: FloatArray) -> FloatArray:
    """At each y, the least ℓ over which some term of V's series changes it by 1/ℓ²."""
    terms = np.abs(potential.series(y, _TERMS)[1:])
    with np.errstate(divide="ignore"):
        return np.asarray((terms ** (-1 / np.arange(3.0, _TERMS + 2))[:, None]).min(axis=0))


def natural_unit(potential: Potential, landscape: Landscape) -> float:
    """1, or for a wide and gentle V a power of two, by which scaling is exact."""
    length = float(acting_lengths(potential, places_of_interest(landscape)).min())
    return 2.0 ** round(math.log2(length)) if _WIDE <= length < _WIDEST else 1.0
