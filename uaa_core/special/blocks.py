"""Evaluate long arrays a block at a time."""

from collections.abc import Callable, Iterable

import numpy as np

from ..support import deadline
from ..support.arrays import Array, BoolArray

# Polynomial evaluation needs a few dozen temporaries a point; this many keep them in cache.
_BLOCK = 4096


def in_blocks(function: Callable[[Array], Array], x: Array) -> Array:
    """`function(x)`, for a function whose last axis runs over the points of x."""
    deadline.check()
    if len(x) <= _BLOCK:
        return function(x)
    return np.concatenate(
        [in_blocks(function, x[first : first + _BLOCK]) for first in range(0, len(x), _BLOCK)],
        axis=-1,
    )


def fill(rows: Array, where: BoolArray, values: Iterable[Array]) -> None:
    """`rows[:, where] = values`, which NumPy does several times faster a row at a time."""
    for row, value in zip(rows, values, strict=True):
        row[where] = value
