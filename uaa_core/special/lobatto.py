"""Finite elements for −μ″ + Vμ = Eμ: polynomials held by their values at Gauss–Lobatto nodes.

With the quadrature at the same nodes the mass matrix is diagonal, and the rest is banded (Canuto,
Hussaini, Quarteroni and Zang, Spectral Methods, 2006, chapter 2).
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.special import roots_jacobi

from ..support.arrays import Array, FloatArray


@dataclass(frozen=True)
class Element:
    """On (0, 1)."""

    shares: FloatArray  # the nodes
    weights: FloatArray
    to_slope: FloatArray  # values at the nodes → derivatives there
    to_series: FloatArray  # values at the nodes → Legendre coefficients

    @property
    def degree(self) -> int:
        return len(self.shares) - 1

    def nodes(self, edges: Array) -> Array:
        """As (element, node)."""
        return np.asarray(edges[:-1, None] + np.diff(edges)[:, None] * self.shares)

    def places(self, count: int) -> Array:
        """Each node's row in the matrices of `count` elements. Neighbours share a node."""
        return self.degree * np.arange(count)[:, None] + np.arange(self.degree + 1)

    def diagonal(self, values: Array) -> Array:
        """The matrix of ∫ f μ ν, from f·dy/d(share) as (element, node)."""
        total = np.zeros(len(values) * self.degree + 1, values.dtype)
        np.add.at(total, self.places(len(values)), values * self.weights)
        return total

    def stiffness(self, steps: Array) -> Array:
        """The matrix of ∫ μ′ν′ dy, from dy/d(share) as (element, node).

        Row d holds the diagonal that lies d below the main one, as LAPACK stores a lower band.
        """
        blocks = self.to_slope.T @ ((self.weights / steps)[..., None] * self.to_slope)
        row, column = np.tril_indices(self.degree + 1)
        band = np.zeros((self.degree + 1, len(steps) * self.degree + 1), blocks.dtype)
        first = self.places(len(steps))[:, :1]
        band[row - column, first + column] = blocks[:, row, column]
        band[0, first[:, 0]] = blocks[:, 0, 0] + np.append(0, blocks[:-1, -1, -1])
        return band


@cache
def element(degree: int) -> Element:
    """Its nodes are the ends and the zeros of Pₙ′, with n the degree.

    The weights are 1/(n(n + 1)Pₙ²) on (0, 1), and exact up to degree 2n − 1.
    """
    x = np.concatenate([[-1], roots_jacobi(degree - 1, 1, 1)[0], [1]])
    table = legendre.legvander(x, degree)
    last = table[:, -1]
    slope = last[:, None] / last / (x[:, None] - x + np.eye(len(x)))
    np.fill_diagonal(slope, 0)
    np.fill_diagonal(slope, -slope.sum(axis=1))
    weights = 1 / (degree * (degree + 1) * last**2)
    return Element(0.5 * (1 + x), weights, 2 * slope, np.linalg.inv(table))


def full_matrix(band: Array) -> Array:
    """The symmetric matrix that has this lower band."""
    size = band.shape[1]
    below, column = np.nonzero(np.arange(len(band))[:, None] + np.arange(size) < size)
    matrix = np.zeros((size, size), band.dtype)
    matrix[column + below, column] = matrix[column, column + below] = band[below, column]
    return matrix


def both_bands(band: Array) -> Array:
    """The same matrix with its upper band too, as `scipy.linalg.solve_banded` takes it."""
    upper = [np.roll(band[below], below) for below in range(len(band) - 1, 0, -1)]
    return np.concatenate([upper, band])
