"""F = ₂F₁(a, 1 − a; 1 + ik; z) along z = 1/(1 + e^(2y)), for real k and real a(1 − a).

SciPy takes no complex parameters, and the power series cancels when a(1 − a) is large. So the
series is summed only where it is tame, at large y, and the connection formula at z = 1
mirrors it to large −y. Between them F is re-expanded about a row of nodes. Both z and 1 − z are
carried, since either rounds to 1 by |y| = 20.
"""

import cmath
import math
from typing import Any

import numpy as np
from scipy.special import expit, loggamma

from ..support.arrays import ComplexArray, FloatArray
from .blocks import fill, in_blocks
from .precision import digits
from .series import power_table
from .stepping import TaylorChain

# Of each series. The power series reaches rounding with so many while z and its first term are
# below these limits, and each Taylor step while it holds this many radians.
_TERMS = 24
_LARGEST_Z = 0.15
_LARGEST_FIRST_TERM = 0.25
_STEP_PHASE = 1.5
_LONGEST_STEP = 1 / 16  # in y; a fifth of the way to the nearest singularity, at most


def parameters(context: Any, product: float, k: float) -> tuple[Any, Any, Any]:
    """a, b = 1 − a and c = 1 + ik, in an mpmath context, from the product ab."""
    a = 0.5 + context.sqrt(0.25 - context.mpf(product))
    return a, 1 - a, context.mpc(1, k)


def connection(context: Any, product: float, k: float) -> tuple[Any, Any]:
    """The constants of F(y) = first · conj F(−y) + second · e^(2iky) F(−y), from DLMF 15.10.21."""
    a, b, c = parameters(context, product, k)
    first = context.gamma(c) ** 2 / (c - 1) * context.rgamma(c - a) * context.rgamma(c - b)
    return first, 1j * context.sinpi(a) / context.sinh(context.pi * k)


def _connection_constants(product: float, k: float) -> tuple[complex, complex]:
    """`connection` in doubles, or in mpmath where the logarithms or the two terms cancel."""
    b = cmath.sqrt(product - 0.25)
    logs = loggamma([1 + 1j * k, 0.5 + 1j * (k - b), 0.5 + 1j * (k + b)])
    if np.abs(logs).sum() * (1 + 3 / k) < 2000:
        first = cmath.exp(2 * logs[0] - logs[1] - logs[2]) / (1j * k)
        return first, 2j * cmath.cosh(math.pi * b) * math.exp(-math.pi * k) / -math.expm1(
            -2 * math.pi * k
        )
    with digits(25) as context:
        first, second = connection(context, product, k)
        return complex(first), complex(second)


class Hypergeometric:
    """F(y) and dF/dy for one set of parameters; |ab| ≤ 1.1e4, 0.01 ≤ k ≤ 1000, any y."""

    def __init__(self, product: float, k: float) -> None:
        self._k = k
        self.first, self.second = _connection_constants(product, k)

        n = np.arange(_TERMS - 1)
        ratios = (n * (n + 1) + product) / ((n + 1) * (n + 1 + 1j * k))
        series = np.concatenate([[1], np.cumprod(ratios)])
        self._series = np.array([series, series * np.arange(_TERMS)])

        z = _LARGEST_Z / max(1, _LARGEST_Z * abs(ratios[0]) / _LARGEST_FIRST_TERM)
        fastest = 2 * k + math.sqrt(abs(product))
        self._step = min(_LONGEST_STEP, math.floor(2**16 * _STEP_PHASE / fastest) / 2**16)
        half_count = math.ceil(0.5 * math.log(1 / z - 1) / self._step)
        self._edge = half_count * self._step
        self._z = expit(-2 * (self._edge - self._step * np.arange(2 * half_count + 1)))
        self._chain = self._continue(product)

    def __call__(self, y: FloatArray) -> ComplexArray:
        """Rows F(y), F′(y), F(−y) and F′(−y)."""
        return in_blocks(self._evaluate, y)

    def _evaluate(self, y: FloatArray) -> ComplexArray:
        distance = np.abs(y)
        near = distance < self._edge
        rows = np.empty((4, len(y)), complex)
        if len(inner := distance[near]):
            both = self._from_steps(np.concatenate([inner, -inner]))
            fill(rows, near, [*both[:, : len(inner)], *both[:, len(inner) :]])
        if len(outer := distance[~near]):
            value, slope = self._from_series(outer)
            turned = self.second * np.exp(-2j * self._k * outer)
            mirrored = self.first * value.conj() + turned * value
            its_slope = turned * (2j * self._k * value - slope) - self.first * slope.conj()
            fill(rows, ~near, [value, slope, mirrored, its_slope])
        halves = rows.reshape(2, 2, -1)
        return np.where(y < 0, halves[::-1], halves).reshape(4, -1)

    def _from_series(self, y: FloatArray) -> ComplexArray:
        """Rows F and F′ by Gauss's series (DLMF 15.2.1), for y beyond the edge."""
        z = expit(-2 * y)
        # Below this every term after the first few is far under rounding, and powers underflow.
        terms = power_table(np.maximum(z, 1e-12), _TERMS)
        terms[1], terms[2] = z, z * z
        rows: ComplexArray = self._series.real @ terms + 1j * (self._series.imag @ terms)
        rows[1] *= -2 * (1 - z)
        return rows

    def _continue(self, product: float) -> TaylorChain:
        """Series in s = (z − z₀)/(z₀(1 − z₀)) about each node, from the equation (DLMF 15.10.1)."""
        z, rest = self._z, self._z[::-1]
        basis = np.zeros((_TERMS, 2, len(z)), complex)
        basis[0, 0] = basis[1, 1] = 1
        n = np.arange(_TERMS - 2)[:, None]
        on_value = z * rest * ((n * (n + 1) + product) / ((n + 1) * (n + 2)))
        on_slope = ((z - rest) * (n + 1) - 1j * self._k) / (n + 2)
        for power in range(_TERMS - 2):
            basis[power + 2] = on_value[power] * basis[power] + on_slope[power] * basis[power + 1]
        step, ds_dy = _local_variable(z[:-1], np.full(len(z) - 1, -self._step))
        value, slope = self._from_series(np.array([self._edge]))[:, 0]
        return TaylorChain(basis, step, np.array([value, -0.5 * slope]), -0.5 * ds_dy)

    def _from_steps(self, y: FloatArray) -> ComplexArray:
        node = np.rint((self._edge - y) / self._step).astype(np.intp)
        s, ds_dy = _local_variable(self._z[node], y - (self._edge - node * self._step))
        value, slope = self._chain(node, s)
        return np.array([value, slope * ds_dy])


def _local_variable(z: FloatArray, offset: FloatArray) -> tuple[FloatArray, FloatArray]:
    """s and ds/dy at an offset in y from a node."""
    change = np.expm1(-2 * offset)
    bottom = 1 + z * change
    return change / bottom, -2 * (1 + change) / bottom**2
