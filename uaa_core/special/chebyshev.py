"""Piecewise Chebyshev interpolation and integration.

A function is held by its values at `NODES` points of each panel, ends included, in an array
whose last two axes are (panel, node).
"""

from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from ..support.arrays import Array, FloatArray
from .blocks import in_blocks

NODES = 24

_UNIT_NODES = chebyshev.chebpts2(NODES)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_UNIT_NODES, NODES - 1)).T
_TO_INTEGRAL = _TO_COEFFICIENTS @ chebyshev.chebval(
    _UNIT_NODES, chebyshev.chebint(np.eye(NODES), lbnd=-1)
)
_TO_INTEGRAL[:, 0] = 0

#: The nodes on (0, 1), and the matrix that integrates up to each of them there.
SHARES = 0.5 * (1 + _UNIT_NODES)
TO_SHARE_INTEGRAL = 0.5 * _TO_INTEGRAL
WEIGHTS = TO_SHARE_INTEGRAL[:, -1]


def nodes(edges: Array) -> Array:
    """The nodes of each panel, in the direction of `edges`, which may rise or fall."""
    points: Array = edges[:-1, None] + 0.5 * np.diff(edges)[:, None] * (1 + _UNIT_NODES)
    return points


def cumulative(edges: Array, values: Array) -> Array:
    """The integral from `edges[0]` to each node."""
    within: Array = values @ _TO_INTEGRAL
    within *= 0.5 * np.diff(edges)[:, None]
    within[..., 1:, :] += np.cumsum(within[..., :-1, -1], axis=-1)[..., None]
    return within


def tail(values: Array) -> FloatArray:
    """The size of each panel's last coefficients, which measures its interpolation error."""
    return np.asarray(np.abs(values @ _TO_COEFFICIENTS[:, -2:]).max(axis=-1))


def resampled(values: Array, shares: FloatArray) -> Array:
    """A panel's interpolant at other shares of its length."""
    first = values[..., :1]  # the transform rounds in proportion to its input
    return np.asarray(first + (values - first) @ _TO_COEFFICIENTS @ _polynomials(2 * shares - 1))


def in_line(values: Array) -> Array:
    """With the panels joined, and the node that neighbours share given once."""
    joined = values[..., :-1].reshape(*values.shape[:-2], -1)
    return np.concatenate([joined, values[..., -1, -1:]], axis=-1)


def between(edges: FloatArray, start: float, end: float) -> FloatArray:
    """`start`, those of the rising `edges` that lie strictly between, and `end`, in that order."""
    inner = edges[(edges > min(start, end)) & (edges < max(start, end))]
    return np.concatenate([[start], inner if start < end else inner[::-1], [end]])


def subdivide(edges: Array, pieces: Array | int) -> Array:
    """Edges after cutting each panel into equal pieces."""
    counts = np.broadcast_to(pieces, len(edges) - 1)
    position = np.concatenate([[0], np.cumsum(counts)])
    return np.interp(np.arange(position[-1] + 1), position, edges)


class Piecewise:
    """Interpolates several functions, given as (function, panel, node), on monotonic edges."""

    def __init__(self, edges: FloatArray, values: Array) -> None:
        if edges[0] > edges[-1]:
            edges, values = edges[::-1], values[:, ::-1, ::-1]
        self.edges = edges
        # The transform rounds in proportion to its input, so the bulk is kept out of it.
        bulk = values[..., NODES // 2, None]
        self._coefficients = (values - bulk) @ _TO_COEFFICIENTS
        self._coefficients[..., :1] += bulk

    def flaws(self) -> FloatArray:
        """For each function and panel, its last coefficients plus its jump at the left edge."""
        coefficients = self._coefficients
        flaws: FloatArray = np.abs(coefficients[..., -2:]).sum(axis=-1)
        left_ends = coefficients @ (-1.0) ** np.arange(NODES)
        flaws[:, 1:] += np.abs(left_ends[:, 1:] - coefficients[:, :-1].sum(axis=-1))
        return flaws

    def __call__(self, y: FloatArray) -> Array:
        return in_blocks(self._evaluate, y)

    def _evaluate(self, y: FloatArray) -> Array:
        panel = np.searchsorted(self.edges[1:-1], y)
        low, high = self.edges[panel], self.edges[panel + 1]
        polynomials = _polynomials(((y - low) - (high - y)) / (high - low))
        breaks = np.flatnonzero(panel[1:] != panel[:-1]) + 1
        if len(breaks) >= len(y) // 32:
            return np.einsum("fpn,np->fp", self._coefficients.take(panel, axis=1), polynomials)
        # Long stretches of points within one panel are quicker as one product each.
        stretches = pairwise([0, *breaks.tolist(), len(y)])
        return np.hstack(
            [self._coefficients[:, panel[a]] @ polynomials[:, a:b] for a, b in stretches]
        )


def _polynomials(x: FloatArray) -> FloatArray:
    """T₀ … T_(NODES − 1), by T_(m+j) = 2 T_m T_j − T_(m−j)."""
    table = np.empty((NODES, len(x)))
    table[0], table[1] = 1, x
    top = 1
    while top < NODES - 1:
        count = min(top, NODES - 1 - top)
        block = table[top + 1 : top + 1 + count]
        np.multiply(table[1 : count + 1], 2 * table[top], out=block)
        block -= table[top - count : top][::-1]
        top += count
    return table
