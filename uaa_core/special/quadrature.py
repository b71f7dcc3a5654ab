"""Nodes and weights on (0, 1)."""

import math

import numpy as np
from numpy.polynomial.legendre import leggauss

from ..support.arrays import FloatArray


def gauss_legendre(count: int) -> tuple[FloatArray, FloatArray]:
    """Exact for polynomials of degree 2·count − 1 (DLMF 3.5(v))."""
    nodes, weights = leggauss(count)
    return (nodes + 1) / 2, weights / 2


def tanh_sinh(count: int = 120, step: float = 1 / 36) -> tuple[FloatArray, FloatArray]:
    """x = (1 + tanh(½π sinh t))/2 at 2·count + 1 equally spaced t.

    They crowd to the ends, so the integrand may have branch points there.
    """
    t = step * np.arange(-count, count + 1)
    inner = 0.5 * math.pi * np.sinh(t)
    return 0.5 * (1 + np.tanh(inner)), 0.25 * math.pi * step * np.cosh(t) / np.cosh(inner) ** 2
