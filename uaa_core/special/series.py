"""Arithmetic on truncated Taylor series.

Axis 0 runs over the powers. A second axis, if any, holds series about many points at once.
A result is as long as the shorter operand.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg import blas

from ..support.arrays import Array

_LONG = 8  # terms, from which one call to BLAS is quicker than a loop
_FEW_POINTS = 150  # for more, a table of powers is quicker to fill a row at a time


def _powers(count: int, like: Array) -> Array:
    powers = np.arange(1.0, count + 1)
    return powers if like.ndim == 1 else powers.reshape((-1,) + (1,) * (like.ndim - 1))


def line(start: Array | float, slope: float, terms: int) -> Array:
    """The series of start + slope·t."""
    made = np.zeros((terms, *np.shape(start)), np.result_type(start, float))
    made[0], made[1:2] = start, slope
    return made


def dot(left: Array, right: Array) -> Array:
    """Σ left[i]·right[i] over the powers."""
    if left.ndim == 1:
        return left.dot(right)
    return left[0] * right[0] if len(left) == 1 else np.einsum("i...,i...", left, right)


def multiply(left: Array, right: Array) -> Array:
    """cₙ = Σ aᵢbₙ₋ᵢ."""
    terms = min(len(left), len(right))
    if left.ndim == 1:
        return np.convolve(left[:terms], right[:terms])[:terms]
    product: Array = left[0] * right[:terms]
    for power in range(1, terms):
        product[power:] += left[power] * right[: terms - power]
    return product


def divide(top: Array, bottom: Array) -> Array:
    """cₙ = (aₙ − Σ cᵢbₙ₋ᵢ)/b₀, over i < n."""
    terms = min(len(top), len(bottom))
    quotient: Array = top[:terms] / bottom[0]
    ratios = bottom[:terms] / bottom[0]
    if (
        ratios.ndim == quotient.ndim == 1
        and terms > _LONG
        and quotient.dtype == ratios.dtype == float
    ):
        # The same recurrence, as a triangular band whose every column is `ratios`.
        return np.asarray(blas.dtbsv(terms - 1, ratios[None].repeat(terms, 0).T, quotient, lower=1))
    for power in range(1, terms):
        quotient[power] -= dot(quotient[:power], ratios[power:0:-1])
    return quotient


def add(left: Array, right: Array) -> Array:
    terms = min(len(left), len(right))
    total: Array = left[:terms] + right[:terms]
    return total


def plus_constant(series: Array, constant: float | Array) -> Array:
    shifted = series.copy()
    shifted[0] += constant
    return shifted


def derivative(series: Array) -> Array:
    slope: Array = series[1:] * _powers(len(series) - 1, series)
    return slope


def integral(series: Array, value: Array) -> Array:
    """The antiderivative that takes `value` at the centre; one term longer."""
    return np.concatenate([value[None], series / _powers(len(series), series)])


def schwarzian(series: Array) -> Array:
    """{ζ; y} = (ζ″/ζ′)′ − ½(ζ″/ζ′)²; three terms shorter."""
    slope = derivative(series)
    bend = divide(derivative(slope), slope)
    return add(derivative(bend), -0.5 * multiply(bend, bend))


def power_table(x: Array, terms: int) -> Array:
    """x⁰ … x^(terms − 1) along a new first axis."""
    table = np.empty((terms, *x.shape), x.dtype)
    table[0] = 1
    if x.size <= _FEW_POINTS:
        table[1:] = x
        return np.multiply.accumulate(table, out=table)
    for lower, higher in pairwise(table):
        np.multiply(lower, x, out=higher)
    return table


def square_root(series: Array) -> Array:
    """cₙ = (aₙ − Σ cᵢcₙ₋ᵢ)/(2c₀), over 0 < i < n, with the principal root as c₀."""
    root = np.empty_like(series)
    root[0] = np.sqrt(series[0])
    for power in range(1, len(series)):
        cross = dot(root[1:power], root[power - 1 : 0 : -1])
        root[power] = (series[power] - cross) / (2 * root[0])
    return root


def compose(coefficients: Array, series: Array) -> Array:
    """A polynomial, lowest power first, of a series."""
    if len(coefficients) == 1:
        return plus_constant(0 * series, coefficients[0])
    total = plus_constant(coefficients[-1] * series, coefficients[-2])
    for coefficient in coefficients[-3::-1]:
        total = plus_constant(multiply(total, series), coefficient)
    return total
