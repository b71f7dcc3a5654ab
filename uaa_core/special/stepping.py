"""Carry a solution of a linear second-order equation across many steps at once."""

import numpy as np

from ..support.arrays import Array, FloatArray
from .series import dot, power_table

#: `quadratic_basis` reaches rounding over a step of this many radians or e-folds.
STEP_PHASE = 1.25
_TERMS = 22
_DIVISORS = np.array([(n + 1) * (n + 2) for n in range(_TERMS)])[:, None, None]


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


def quadratic_basis(equation: FloatArray) -> FloatArray:
    """A `TaylorChain`'s basis for U″ = Q U. The rows are Q's series at each node, highest first."""
    weights = equation / _DIVISORS
    basis = np.zeros((_TERMS + 2, 2, equation.shape[1]))  # two rows of zeros pad the series
    basis[2, 0] = basis[3, 1] = 1
    for n in range(_TERMS - 2):
        np.einsum("in,ijn->jn", weights[n], basis[n : n + 3], out=basis[n + 4])
    return basis[2:]


class TaylorChain:
    """One solution, as a Taylor series about each of a row of nodes.

    `basis[:, j, n]` is the series about node n with (value, slope) = (1, 0) for j = 0 and
    (0, 1) for j = 1, each in the node's own variable. `step[n]` reaches node n + 1, where
    slopes are multiplied by `rescale[n]`. `first` is (value, slope) at node 0.
    """

    def __init__(
        self, basis: Array, step: FloatArray, first: Array, rescale: FloatArray | float = 1.0
    ) -> None:
        degrees = np.arange(1.0, len(basis))[:, None]
        powers = power_table(step, len(basis))[:, None]
        leaving = basis[..., :-1]
        steps = np.array(
            [dot(leaving, powers), rescale * dot(leaving[1:], degrees[:, None] * powers[:-1])]
        )
        value, slope = first.tolist()
        march = [(value, slope)]
        for a, b, c, d in zip(*steps.reshape(4, -1).tolist(), strict=True):
            value, slope = a * value + b * slope, c * value + d * slope
            march.append((value, slope))
        states = np.array(march).T
        # A point is at most half a step from its node, so the last few terms are not needed.
        self._series = (basis[:, 0] * states[0] + basis[:, 1] * states[1])[
            : 4 * len(basis) // 5 + 1
        ]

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
