"""Carry a solution of a linear second-order equation across many steps at once."""

from functools import cache

import numpy as np
from scipy.linalg import blas

from ..support.arrays import Array, FloatArray
from .series import dot, power_table

#: `quadratic_basis` reaches rounding over a step of this many radians or e-folds.
STEP_PHASE = 1.25
_TERMS = 22


def cosh_and_sinhc(square: Array) -> tuple[Array, Array]:
    """cosh s and sinh(s)/s, from s²."""
    if np.iscomplexobj(square):
        root = np.sqrt(square)
        even, odd = np.cosh(root), np.sinh(root)
    else:
        root = np.sqrt(np.abs(square))
        even, odd = np.cos(root), np.sin(root)
        np.cosh(root, out=even, where=square > 0)
        np.sinh(root, out=odd, where=square > 0)
    return even, np.divide(odd, root, out=np.ones_like(odd), where=root != 0)


def product(later: Array, earlier: Array) -> Array:
    """Products of 2×2 matrices stored as (2, 2, …, steps)."""
    result: Array = later[:, :1] * earlier[0] + later[:, 1:] * earlier[1]
    return result


def running_products(steps: Array) -> Array:
    """The matrices that cover steps 0…n, for each n, by pairing neighbours recursively."""
    count = steps.shape[-1]
    if count < 2:
        return steps
    running = np.empty_like(steps)
    running[..., 0] = steps[..., 0]
    running[..., 1::2] = running_products(product(steps[..., 1::2], steps[..., : count - 1 : 2]))
    running[..., 2::2] = product(steps[..., 2::2], running[..., 1 : count - 1 : 2])
    return running


def total_product(steps: Array) -> Array:
    """The matrix that covers all the steps."""
    while (count := steps.shape[-1]) > 1:
        pairs = product(steps[..., 1::2], steps[..., : count - 1 : 2])
        steps = np.concatenate([pairs, steps[..., -1:]], axis=-1) if count % 2 else pairs
    return steps[..., 0]


@cache
def _in_monomials(curvature: float) -> tuple[FloatArray, Array, Array]:
    """The basis's terms as sums of Qⁱ Q′ʲ at the node: the weights, and each one's i and j."""
    table = np.zeros((_TERMS, 2, _TERMS // 2, _TERMS // 2))
    table[0, 0, 0, 0] = table[1, 1, 0, 0] = 1
    for n in range(2, _TERMS):
        table[n, :, 1:] += table[n - 2, :, :-1]
        if n > 2:
            table[n, :, :, 1:] += table[n - 3, :, :, :-1]
        if n > 3:
            table[n] += curvature * table[n - 4]
        table[n] /= n * (n - 1)
    i, j = np.nonzero(table.any(axis=(0, 1)))
    return table[:, :, i, j].reshape(2 * _TERMS, -1), i, j


def quadratic_basis(constant: float, curvature: float, x: Array) -> FloatArray:
    """A `TaylorChain`'s basis for U″ = (constant + curvature·x²) U, about the nodes x."""
    table, of_value, of_slope = _in_monomials(curvature)
    powers = power_table(np.array([constant + curvature * x * x, 2 * curvature * x]), _TERMS // 2)
    return (table @ (powers[of_value, 0] * powers[of_slope, 1])).reshape(_TERMS, 2, -1)


def _march(steps: Array, first: Array) -> Array:
    """Value and slope at each node in turn: the recurrence is a triangular band, for BLAS."""
    band = np.zeros((steps.shape[-1] + 1, 2, 4), steps.dtype)  # (node, column, rows below it)
    band[:-1, 0, 2:], band[:-1, 1, 1:3] = -steps.transpose(1, 2, 0)
    states = np.zeros(2 * len(band), steps.dtype)
    states[:2] = first
    solve = blas.ztbsv if steps.dtype.kind == "c" else blas.dtbsv
    return np.asarray(solve(3, band.reshape(-1, 4).T, states, lower=1, diag=1))


class TaylorChain:
    """One solution, as a Taylor series about each of a row of nodes.

    `basis[:, j, n]` is the series about node n with (value, slope) = (1, 0) for j = 0 and
    (0, 1) for j = 1, each in the node's own variable. `step[n]`, or one step for all, reaches
    node n + 1, where slopes are multiplied by `rescale[n]`. `first` is (value, slope) at node 0.
    """

    def __init__(
        self,
        basis: Array,
        step: FloatArray | float,
        first: Array,
        rescale: FloatArray | float = 1.0,
    ) -> None:
        degrees, leaving = np.arange(len(basis)), basis[..., :-1]
        if isinstance(step, float):
            powers = step**degrees
            steps = np.array([powers, degrees * powers / step]) @ basis.reshape(len(basis), -1)
            steps = steps.reshape(2, 2, -1)[..., :-1]
        else:
            powers = power_table(step, len(basis))[:, None]
            slopes = dot(leaving[1:], degrees[1:, None, None] * powers[:-1])
            steps = np.array([dot(leaving, powers), slopes])
        steps[1] *= rescale
        states = _march(steps, first)
        # A point is at most half a step from its node, so the last few terms are not needed.
        kept = basis[: 4 * len(basis) // 5 + 1]
        self._series = kept[:, 0] * states[::2] + kept[:, 1] * states[1::2]

    def __call__(self, node: Array, offset: FloatArray) -> Array:
        """Rows of value and slope, at an offset from each given node, by Horner's rule."""
        rows = np.zeros((2, len(node)), self._series.dtype)
        value, slope = rows
        for coefficients in self._series.take(node, axis=1)[::-1]:
            slope *= offset
            slope += value
            value *= offset
            value += coefficients
        return rows
