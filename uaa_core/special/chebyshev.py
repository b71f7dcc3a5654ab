"""Chebyshev interpolation and integration: on panels, and by one polynomial of any degree.

A *panel* is an interval between two `edges`. A function is held by its values at `NODES` Chebyshev
points of each panel, ends included, in an array whose last two axes are (panel, node). A *share*
is a place within a panel, from 0 at its start to 1 at its end.

The coefficients of an analytic function fall geometrically, so the last ones measure the error.
For the expansions, and Clenshaw's way of summing them, see DLMF 3.11(ii).
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev
from scipy.fft import dct

from ..support.arrays import Array, BoolArray, FloatArray
from .blocks import in_blocks

#: More nodes allow longer panels, but each product with a matrix here costs their square.
NODES = 24

_UNIT_NODES = chebyshev.chebpts2(NODES)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_UNIT_NODES, NODES - 1)).T
_TO_INTEGRAL = _TO_COEFFICIENTS @ chebyshev.chebval(
    _UNIT_NODES, chebyshev.chebint(np.eye(NODES), lbnd=-1)
)
_TO_INTEGRAL[:, 0] = 0

#: The nodes on [0, 1]. There `values @ TO_SHARE_INTEGRAL` is the integral up to each of them, and
#: `values @ WEIGHTS` that over the whole, which is the Clenshaw–Curtis rule.
SHARES = 0.5 * (1 + _UNIT_NODES)
TO_SHARE_INTEGRAL = 0.5 * _TO_INTEGRAL
WEIGHTS = TO_SHARE_INTEGRAL[:, -1]


def _widths(edges: Array) -> Array:
    """As a column. `np.diff` takes five times as long."""
    return np.asarray(edges[1:, None] - edges[:-1, None])


def nodes(edges: Array) -> Array:
    """The nodes of each panel, in the direction of `edges`, which may rise or fall."""
    points: Array = edges[:-1, None] + _widths(edges) * SHARES
    return points


def cumulative(edges: Array, values: Array) -> Array:
    """The integral from `edges[0]` to each node."""
    within: Array = values @ TO_SHARE_INTEGRAL
    within *= _widths(edges)
    within[..., 1:, :] += within[..., :-1, -1:].cumsum(axis=-2)
    return within


def tail(values: Array) -> FloatArray:
    """The size of each panel's last coefficients, which measures its interpolation error."""
    return np.asarray(np.abs(values @ _TO_COEFFICIENTS[:, -2:]).max(axis=-1))


def resampled(values: Array, shares: FloatArray) -> Array:
    """A panel's interpolant at other shares of its length."""
    first = values[..., :1]  # the transform rounds in proportion to its input
    return np.asarray(first + (values - first) @ _TO_COEFFICIENTS @ polynomials(2 * shares - 1))


def in_line(values: Array) -> Array:
    """With the panels joined, and the node that neighbours share given once."""
    joined = values[..., :-1].reshape(*values.shape[:-2], -1)
    return np.concatenate([joined, values[..., -1, -1:]], axis=-1)


def nodes_in_line(edges: FloatArray) -> FloatArray:
    """Each node once, ending on the last edge exactly."""
    return np.append(nodes(edges)[:, :-1], edges[-1])


def between(edges: FloatArray, start: float, end: float) -> FloatArray:
    """`start`, those of the rising `edges` that lie strictly between, and `end`, in that order."""
    inner = edges[
        edges.searchsorted(min(start, end), "right") : edges.searchsorted(max(start, end))
    ]
    return np.concatenate([[start], inner if start < end else inner[::-1], [end]])


def subdivide(edges: Array, pieces: Array | int) -> Array:
    """Edges after cutting each panel into equal pieces."""
    position = np.zeros(len(edges), np.intp)
    position[1:] = pieces
    position = position.cumsum()
    return np.interp(np.arange(position[-1] + 1), position, edges)


def refined(
    sample: Callable[[Array], tuple[Array, FloatArray | float]], edges: Array, halvings: int
) -> tuple[Array, Array, BoolArray]:
    """Halve each panel on which a function's `tail` is too large, at most `halvings` times.

    `sample` takes the nodes, and gives the function there and the tail that is allowed, for each
    panel or for all. Returns the last edges, the values on them, and which panels are still too
    coarse. A panel with a NaN is always too coarse.
    """
    while True:
        values, allowed = sample(nodes(edges))
        with np.errstate(invalid="ignore"):
            coarse = ~(tail(values) <= allowed)
        if not (halvings and coarse.any()):
            return edges, values, coarse
        edges, halvings = subdivide(edges, 1 + coarse), halvings - 1


class Piecewise:
    """Interpolates several functions, given as (function, panel, node), on monotonic edges.

    Called with a row of y, it gives (function, y). Beyond the edges it extrapolates the end panel.
    """

    def __init__(self, edges: FloatArray, values: Array) -> None:
        if edges[0] > edges[-1]:
            edges, values = edges[::-1], values[:, ::-1, ::-1]
        self.edges = edges
        # The transform rounds in proportion to its input, so the bulk is kept out of it.
        bulk = values[..., NODES // 2, None]
        self._coefficients = (values - bulk) @ _TO_COEFFICIENTS
        self._coefficients[..., :1] += bulk

    def errors(self) -> FloatArray:
        """For each function and panel, its last coefficients plus its jump at the left edge."""
        coefficients = self._coefficients
        errors: FloatArray = np.abs(coefficients[..., -2:]).sum(axis=-1)
        left_ends = coefficients @ (-1.0) ** np.arange(NODES)
        errors[:, 1:] += np.abs(left_ends[:, 1:] - coefficients[:, :-1].sum(axis=-1))
        return errors

    def __call__(self, y: FloatArray) -> Array:
        return in_blocks(self._evaluate, y)

    def _evaluate(self, y: FloatArray) -> Array:
        panel = self.edges[1:-1].searchsorted(y)
        low, high = self.edges.take(panel), self.edges[1:].take(panel)
        basis = polynomials(((y - low) - (high - y)) / (high - low))
        breaks = (panel[1:] != panel[:-1]).nonzero()[0] + 1
        if len(breaks) >= len(y) // 32:
            return np.einsum("fpn,np->fp", self._coefficients.take(panel, axis=1), basis)
        # Long runs of points within one panel are quicker as one product each, in reals.
        by_panel = self._coefficients.transpose(1, 0, 2)
        if is_complex := by_panel.dtype.kind == "c":
            by_panel = np.concatenate([by_panel.real, by_panel.imag], axis=1)
        rows = np.empty((by_panel.shape[1], len(y)))
        for a, b in pairwise([0, *breaks.tolist(), len(y)]):
            np.matmul(by_panel[panel[a]], basis[:, a:b], out=rows[:, a:b])
        return rows[: len(rows) // 2] + 1j * rows[len(rows) // 2 :] if is_complex else rows


def polynomials(x: FloatArray, count: int = NODES) -> FloatArray:
    """T₀ … T_(count − 1) as (degree, x), by their recurrence."""
    table, twice = np.empty((count, len(x))), x + x
    table[0], table[1] = 1, x
    before, last, *rest = table
    for row in rest:
        np.multiply(twice, last, out=row)
        row -= before
        before, last = last, row
    return table


def inner_nodes(count: int) -> FloatArray:
    """The zeros of T_count, falling from near 1 to near −1. Neither end is among them."""
    return chebyshev.chebpts1(count)[::-1]


def transform(values: FloatArray) -> FloatArray:
    """The cₙ of the Σ cₙTₙ that has these values at the `inner_nodes`.

    Cut short at any degree, the sum is the least-squares fit of that degree to the values.
    """
    coefficients = np.asarray(dct(values) / len(values))
    coefficients[0] /= 2
    return coefficients


@dataclass(frozen=True, eq=False)
class Polynomial:
    """Σ cₙ Tₙ((y − centre)/half), of any degree."""

    centre: float
    half: float
    coefficients: FloatArray

    def series(self, y: Array, terms: int) -> Array:
        """Taylor coefficients about a row of real or complex y, as (power, y).

        This is Clenshaw's recurrence, bₙ = cₙ + 2x bₙ₊₁ − bₙ₊₂, with each b a Taylor series.
        Differentiating the coefficients would cancel.
        """
        twice = 2 * (y - self.centre) / self.half
        later, latest = np.zeros((2, terms, len(y)), twice.dtype)
        for coefficient in self.coefficients[:0:-1].tolist():
            latest, later = later, twice * later - latest
            later[0] += coefficient
            if terms > 1:
                later[1:] += (2 / self.half) * latest[:-1]
        local: Array = 0.5 * twice * later - latest
        local[0] += self.coefficients[0]
        local[1:] += later[:-1] / self.half
        return local
