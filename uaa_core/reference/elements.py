"""Levels by Rayleigh–Ritz on Lobatto elements, from values of V alone.

The lowest eigenvalues of a symmetric matrix come in order, so none can be skipped or repeated. They
are found from the inverse of the shifted matrix, which keeps their accuracy beside a pole, and then
from the Rayleigh quotient as a sum of squares, which keeps that of a small gap.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import LinAlgError, eigh
from scipy.special import roots_jacobi

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.landscape import Landscape
from ..special import chebyshev
from ..support import deadline
from ..support.arrays import FloatArray

_DEGREE = 22
_PHASE = 13.0  # radians or e-folds that one element may hold
_DIED_AWAY = 14.0  # e-folds, after which a rough picture of it will do
_RESOLVED = 1e-11
_ROUNDING = 1e-14
_MOST_ELEMENTS = 130


@cache
def _element() -> tuple[FloatArray, ...]:
    """On (0, 1): nodes, weights, and matrices to the slope, the series and Chebyshev's nodes."""
    degree = _DEGREE
    x = np.concatenate([[-1], roots_jacobi(degree - 1, 1, 1)[0], [1]])
    table = legendre.legvander(x, degree)
    last = table[:, -1]
    slope = last[:, None] / last / (x[:, None] - x + np.eye(len(x)))
    np.fill_diagonal(slope, 0)
    np.fill_diagonal(slope, -slope.sum(axis=1))
    to_series = np.linalg.inv(table)
    onto = legendre.legvander(2 * chebyshev.SHARES - 1, degree) @ to_series
    return 0.5 * (1 + x), 1 / (degree * (degree + 1) * last**2), 2 * slope, to_series, onto


def mesh(
    potential: Potential,
    landscape: Landscape,
    low: float,
    high: float,
    lowest: float,
    energy: float,
) -> FloatArray:
    """Elements that resolve V, and every wavefunction from `lowest` to `energy`."""
    y, value = landscape.profile
    y, value = y[(y >= low) & (y <= high)], value[(y >= low) & (y <= high)]
    wells = [
        turn.position for turn in landscape.turns if not turn.is_maximum and turn.height < energy
    ]
    bottoms, edges = np.array([y[value.argmin()], *wells]), np.linspace(low, high, 3)
    while len(edges) <= _MOST_ELEMENTS:
        nodes = chebyshev.nodes(edges)
        local, length = potential(nodes), np.diff(edges)
        # A low level decays fast, but for that very reason does not get far from its well.
        far = np.abs(nodes[..., None] - bottoms).min(axis=-1) + np.finfo(float).eps
        decay = np.minimum(np.sqrt(np.maximum(local - lowest, 0)), _DIED_AWAY / far)
        phase = np.maximum(np.sqrt(np.abs(energy - local)), decay).mean(axis=1) * length
        misses = np.zeros(len(length))
        # The survey's own points would show a feature that falls between an element's nodes.
        miss = np.abs(chebyshev.Piecewise(edges, local[None])(y)[0] - value)
        np.maximum.at(misses, np.searchsorted(edges[1:-1], y), miss)
        misses = np.maximum(misses, chebyshev.tail(local)) - _ROUNDING * np.abs(local).max(axis=1)
        coarse = (phase > _PHASE) | (misses * length**2 > _RESOLVED * (1 + phase**2))
        if not coarse.any():
            return edges
        edges = chebyshev.subdivide(edges, 1 + coarse)
    raise AccuracyError("The numerical method needs too many elements.", "Ask for fewer levels.")


@dataclass(frozen=True)
class Spectrum:
    energy: FloatArray
    error: FloatArray
    edges: FloatArray
    values: FloatArray  # (level, element, Chebyshev node), normalised


def lowest_levels(
    potential: Potential,
    edges: FloatArray,
    rates: tuple[float | None, float | None],
    count: int,
    shift: float,
) -> Spectrum:
    """`rates` are μ′/μ at the two ends, or None for μ = 0. `shift` should lie below every level."""
    deadline.check()
    degree, (shares, weights, slope, to_series, onto) = _DEGREE, _element()
    length = np.diff(edges)[:, None]
    index = degree * np.arange(len(length))[:, None] + np.arange(degree + 1)
    value, weight = potential(edges[:-1, None] + length * shares), length * weights
    size = index[-1, -1] + 1
    mass = np.bincount(index.ravel(), weight.ravel())
    pull = np.bincount(index.ravel(), (weight * value).ravel()).astype(float)
    pull[[0, -1]] += [rates[0] or 0, -(rates[1] or 0)]
    matrix, block = np.diag(pull), slope.T @ (weights[:, None] * slope)
    for first, each in zip(index[:, 0].tolist(), length[:, 0].tolist(), strict=True):
        matrix[first : first + degree + 1, first : first + degree + 1] += block / each
    free = slice(int(rates[0] is None), size - (rates[1] is None))
    mass_matrix, kept = np.diag(mass[free]), len(mass[free])
    vectors = np.zeros((size, min(count, kept)))
    for _ in range(40):
        try:
            shifted = matrix[free, free] - shift * mass_matrix
            wanted = [kept - vectors.shape[1], kept - 1]
            vectors[free] = eigh(mass_matrix, shifted, subset_by_index=wanted, check_finite=False)[
                1
            ]
            break
        except LinAlgError:  # a level lies below the shift
            shift -= 1 + abs(shift)
    vectors = vectors[:, ::-1] / np.sqrt(mass @ vectors[:, ::-1] ** 2)
    local = vectors.T[:, index]
    kinetic = ((local - local[..., :1]) @ slope.T) ** 2 * (weights / length)
    energy = kinetic.sum(axis=(1, 2)) + pull @ vectors**2
    order = np.argsort(energy, kind="stable")
    values = local[order] @ onto.T
    # A level is off by the energy of what its polynomials leave out, which their last terms bound.
    last_terms = np.abs(local[order] @ to_series[-2:].T).max(axis=-1)
    stiffness = 8 * degree**2 / length[:, 0] + (weight * np.abs(value)).sum(axis=1)
    return Spectrum(energy[order], last_terms**2 @ stiffness, edges, values)
