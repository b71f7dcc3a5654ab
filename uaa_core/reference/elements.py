"""Levels by Rayleigh–Ritz on Lobatto elements, from values of V alone.

The levels are the stationary values of ∫(μ′² + Vμ²) dy/∫μ² dy over piecewise polynomials, which is
the symmetric problem A x = E M x. Its lowest eigenvalues come in order, so none can be skipped or
repeated. Each is taken from its vector's Rayleigh quotient as a sum of squares, which keeps a small
gap accurate.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.poles import Cutoff
from ..potentials.profile import Profile
from ..special import chebyshev, lobatto
from ..special.banded import lowest_vectors
from ..support import deadline
from ..support.arrays import FloatArray
from ..support.rounding import EPSILON, ROUNDING

# A higher degree needs fewer nodes for each wavelength, but rounds more and widens the band.
_ELEMENT = lobatto.element(22)
_TO_CHEBYSHEV = legendre.legvander(2 * chebyshev.SHARES - 1, _ELEMENT.degree) @ _ELEMENT.to_series
# Radians or e-folds that one element may hold. The wavefunction is then good to about eight digits,
# and its level to their square.
_PHASE = 13.0
# E-folds, after which a rough picture of a wavefunction will do.
_DIED_AWAY = 14.0
# V's interpolation error on an element, against the kinetic energy there.
_RESOLVED = 1e-11
# About 4,400 rows, which take 2 s for a hundred levels.
_MOST_ELEMENTS = 200


def mesh(
    potential: Potential,
    profile: Profile,
    low: float,
    high: float,
    lowest: float,
    energy: float,
) -> FloatArray:
    """Edges on [low, high] that resolve V, and every wavefunction from `lowest` to `energy`."""
    y, value = profile.table
    y, value = y[(y >= low) & (y <= high)], value[(y >= low) & (y <= high)]
    wells = [
        turn.position for turn in profile.extrema if not turn.is_maximum and turn.height < energy
    ]
    bottoms, edges = np.array([y[value.argmin()], *wells]), np.linspace(low, high, 3)
    allowed = np.union1d(y[value <= energy], bottoms)
    after = allowed.searchsorted(y)
    under_barrier = np.abs(y - allowed.take([after - 1, after], mode="clip")).min(axis=0)
    while len(edges) <= _MOST_ELEMENTS:
        nodes = chebyshev.nodes(edges)
        local, length = potential(nodes), np.diff(edges)
        # A low level decays fast, but for that very reason does not get far from its well.
        far = np.abs(nodes[..., None] - bottoms).min(axis=-1) + EPSILON
        decay = np.minimum(np.sqrt(np.maximum(local - lowest, 0)), _DIED_AWAY / far)
        # Nor does the highest get far into a barrier, which may be long.
        inside = np.interp(nodes, y, under_barrier) + EPSILON
        highest = np.minimum(np.sqrt(np.abs(energy - local)), 3 * _DIED_AWAY / inside)
        phase = np.maximum(highest, decay).mean(axis=1) * length
        misses = np.zeros(len(length))
        # The profile's own points would show a feature that falls between an element's nodes.
        miss = np.abs(chebyshev.Piecewise(edges, local[None])(y)[0] - value)
        np.maximum.at(misses, np.searchsorted(edges[1:-1], y), miss)
        misses = np.maximum(misses, chebyshev.tail(local)) - 5 * ROUNDING * np.abs(local).max(
            axis=1
        )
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
    cutoffs: tuple[Cutoff | None, Cutoff | None],
    count: int,
    bracket: tuple[float, float],
) -> Spectrum:
    """Up to `count`, with all that lie in `bracket`, which should start below the lowest.

    An end has μ = 0 unless it stops short of a pole.
    """
    deadline.check()
    length, value = np.diff(edges)[:, None], potential(_ELEMENT.nodes(edges))
    steps = np.broadcast_to(length, value.shape)
    mass, pull = _ELEMENT.diagonal(steps), _ELEMENT.diagonal(value * steps)
    for end, sign, cutoff in zip((0, -1), (1, -1), cutoffs, strict=True):
        if cutoff:  # the term ±μμ′ at the end, whose part in E is the ∫μ² dy that is cut off
            pull[end] += sign * cutoff.rate_at(0)
            mass[end] -= sign * cutoff.slope
    band = _ELEMENT.stiffness(steps)
    band[0] += pull
    free = slice(int(cutoffs[0] is None), len(mass) - (cutoffs[1] is None))
    vectors = lowest_vectors(band, mass, free, count, *bracket)
    vectors /= np.sqrt(mass @ vectors**2)
    local = vectors.T[:, _ELEMENT.places(len(length))]
    kinetic = ((local - local[..., :1]) @ _ELEMENT.to_slope.T) ** 2 * (_ELEMENT.weights / length)
    energy = kinetic.sum(axis=(1, 2)) + pull @ vectors**2
    order = np.argsort(energy, kind="stable")
    # A level is off by the energy of what its polynomials leave out, which their last terms bound.
    last_terms = np.abs(local[order] @ _ELEMENT.to_series[-2:].T).max(axis=-1)
    stiffness = 8 * _ELEMENT.degree**2 / length[:, 0] + np.abs(value * length) @ _ELEMENT.weights
    return Spectrum(energy[order], last_terms**2 @ stiffness, edges, local[order] @ _TO_CHEBYSHEV.T)
