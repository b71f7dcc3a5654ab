"""Carry a solution of a linear second-order equation across many steps at once.

A step is the 2×2 matrix that takes (value, slope) from its start to its end. Arrays of them are
(2, 2, …, step), so that each product is a few operations on long arrays.
"""

from functools import cache

import numpy as np
from scipy.linalg import blas

from ..support.arrays import Array, FloatArray
from .series import dot, power_table

#: `quadratic_basis` reaches rounding, with its 22 terms, over a step of this many radians or
#: e-folds. Longer steps would be fewer, but each would need more terms.
STEP_PHASE = 1.25
_TERMS = 22


def cosh_and_sinhc(square: Array) -> tuple[Array, Array]:
    """cosh s and sinh(s)/s, from s². Both are real for a real s² of either sign."""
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
    """Matrix products, step by step."""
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


def reversed_steps(steps: Array) -> Array:
    """The way back, for matrices of determinant 1, as those of ψ″ = pψ are."""
    (a, b), (c, d) = steps[..., ::-1]
    return np.array([[d, -b], [-c, a]])


def propagate(steps: Array, first: Array) -> Array:
    """(value, slope) at the start and after each step, as (2, steps + 1), for one solution.

    The steps are taken in turn, so the result solves one slightly perturbed equation even where
    rounding has swamped it. That recurrence is a triangular band, which BLAS solves in one call.
    """
    band = np.zeros((steps.shape[-1] + 1, 2, 4), steps.dtype)  # (node, column, rows below it)
    band[:-1, 0, 2:], band[:-1, 1, 1:3] = -steps.transpose(1, 2, 0)
    states = np.zeros(2 * len(band), steps.dtype)
    states[:2] = first
    solve = blas.ztbsv if steps.dtype.kind == "c" else blas.dtbsv
    return np.asarray(solve(3, band.reshape(-1, 4).T, states, lower=1, diag=1)).reshape(-1, 2).T


@cache
def _in_monomials(curvature: float) -> tuple[FloatArray, Array, Array]:
    """The terms of `quadratic_basis` as sums of Qⁱ Q′ʲ: the weights, and each one's i and j."""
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


def quadratic_basis(constant: complex, curvature: float, x: Array) -> Array:
    """Taylor series about each node x of two solutions of U″ = Q U, Q = constant + curvature·x².

    The coefficients obey n(n − 1) cₙ = Q cₙ₋₂ + Q′ cₙ₋₃ + curvature·cₙ₋₄, with Q and Q′ at the
    node. Returns (power, solution, node), where the solutions start as (1, 0) and (0, 1).
    """
    table, of_value, of_slope = _in_monomials(curvature)
    powers = power_table(np.array([constant + curvature * x * x, 2 * curvature * x]), _TERMS // 2)
    return (table @ (powers[of_value, 0] * powers[of_slope, 1])).reshape(_TERMS, 2, -1)


def taylor_steps(basis: Array, step: Array | float) -> Array:
    """The step from each node to the next, by summing a basis such as `quadratic_basis` gives."""
    degrees = np.arange(len(basis))
    if isinstance(step, float):
        powers = step**degrees
        steps = np.array([powers, degrees * powers / step]) @ basis.reshape(len(basis), -1)
        return np.asarray(steps.reshape(2, 2, -1)[..., :-1])
    powers, leaving = power_table(step, len(basis))[:, None], basis[..., :-1]
    return np.array([dot(leaving, powers), dot(leaving[1:], degrees[1:, None, None] * powers[:-1])])


class TaylorChain:
    """One solution, as a Taylor series about each of a row of nodes (DLMF 3.7(ii)).

    `basis[:, j, n]` is the series about node n with (value, slope) = (1, 0) for j = 0 and
    (0, 1) for j = 1, each in the node's own variable. `step[n]`, or one step for all, reaches
    node n + 1, where slopes are multiplied by `rescale[n]`. `first` is (value, slope) at node 0.
    The nodes must run the way that the solution grows, or rounding takes over.
    """

    def __init__(
        self,
        basis: Array,
        step: FloatArray | float,
        first: Array,
        rescale: FloatArray | float = 1.0,
    ) -> None:
        steps = taylor_steps(basis, step)
        steps[1] *= rescale
        value, slope = propagate(steps, first)
        # A point is at most half a step from its node, so the last few terms are not needed.
        kept = basis[: 4 * len(basis) // 5 + 1]
        self._series = kept[:, 0] * value + kept[:, 1] * slope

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
