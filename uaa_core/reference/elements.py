"""Levels by Rayleigh–Ritz on Lobatto elements, from values of V alone.

The levels are the stationary values of ∫(μ′² + Vμ²) dy/∫μ² dy over piecewise polynomials, which is
the symmetric problem A x = E M x. Its lowest eigenvalues come in order, so none can be skipped or
repeated. Each is taken from its vector's Rayleigh quotient as a sum of squares, which keeps a small
gap accurate.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ..errors import AccuracyError
from ..potentials.poles import Cutoff
from ..special import chebyshev, lobatto
from ..special.banded import lowest_on_a_ring, lowest_vectors, shifted_solutions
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
_MOST_REFINEMENTS = 4  # each gains several digits
#: A ring's matrix is no band, so it is held in full. This many take 2 s.
MOST_ON_A_RING = 100

#: V at (element, node). Where it jumps, each element has the value on its own side.
OnPanels = Callable[[FloatArray], FloatArray]


def mesh(
    potential: OnPanels,
    term_size: OnPanels,
    table: FloatArray,
    edges: FloatArray,
    bottoms: FloatArray,
    lowest: float,
    energy: float,
) -> FloatArray:
    """`edges`, halved until they resolve V and every wavefunction from `lowest` to `energy`.

    `table` has rows y and V that miss no feature, and `bottoms` are where a level may sit.
    `term_size` is that of any terms which cancel in V, whose rounding no halving cures.
    """
    y, value = table[:, (table[0] >= edges[0]) & (table[0] <= edges[-1])]
    bottoms, is_break = np.append(bottoms, y[value.argmin()]), np.isin(y, edges[1:-1])
    edges = chebyshev.subdivide(edges, 1 + (len(edges) == 2))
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
        np.maximum.at(misses, np.searchsorted(edges[1:-1], y), miss * ~is_break)
        size = (np.abs(local) + term_size(nodes)).max(axis=1)
        misses = np.maximum(misses, chebyshev.tail(local)) - 5 * ROUNDING * size
        coarse = (phase > _PHASE) | (misses * length**2 > _RESOLVED * (1 + phase**2))
        if not coarse.any():
            return edges
        edges = chebyshev.subdivide(edges, 1 + coarse)
    raise _too_many()


def _too_many() -> AccuracyError:
    return AccuracyError("The numerical method needs too many elements.", "Ask for fewer levels.")


@dataclass(frozen=True)
class Spectrum:
    energy: FloatArray
    error: FloatArray
    edges: FloatArray
    values: FloatArray  # (level, element, Chebyshev node), normalised


def lowest_levels(
    potential: OnPanels,
    edges: FloatArray,
    kinds: tuple[str, str],
    cutoffs: tuple[Cutoff | None, Cutoff | None],
    count: int,
    bracket: tuple[float, float],
) -> Spectrum:
    """Up to `count`, with all that lie in `bracket`, which should start below the lowest.

    An end has μ = 0 unless it is "flat", where μ′ = 0 follows from leaving μ free, or "periodic",
    or has a cutoff short of a pole.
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
    left, right = (kind not in ("flat", "pole") for kind in kinds)
    free, is_ring = slice(int(left), len(mass) - right), kinds[0] == "periodic"
    if not is_ring:
        vectors = lowest_vectors(band, mass, free, count, *bracket)
    elif len(length) <= MOST_ON_A_RING:
        vectors = lowest_on_a_ring(band, mass, count, bracket[0])
    else:
        raise _too_many()
    vectors, energy, residual = _rayleigh(vectors, length, mass, pull)
    # Rounding in a short element's stiffness acts as a spike in V, and costs a level its square.
    spacing = np.ptp([*bracket, *energy]) / (2 * count + 1)
    spike = EPSILON * np.abs(band[0]) @ vectors**2
    rounding = spike**2 / spacing
    for _ in range(0 if is_ring else _MOST_REFINEMENTS):
        if (rounding < ROUNDING * spacing).all():
            break
        shifts = energy - 30 * spike - 1e-6 * spacing
        vectors[free] -= shifted_solutions(band[:, free], mass[free], shifts, residual[free])
        last, (vectors, energy, residual) = energy, _rayleigh(vectors, length, mass, pull)
        rounding = np.abs(energy - last)
    order = np.argsort(energy, kind="stable")
    local = vectors.T[order][:, _ELEMENT.places(len(length))]
    # A level is off by the energy of what its polynomials leave out, which their last terms bound.
    last_terms = np.abs(local @ _ELEMENT.to_series[-2:].T).max(axis=-1)
    stiffness = 8 * _ELEMENT.degree**2 / length[:, 0] + np.abs(value * length) @ _ELEMENT.weights
    error = last_terms**2 @ stiffness + rounding[order]
    return Spectrum(energy[order], error, edges, local @ _TO_CHEBYSHEV.T)


def _rayleigh(
    vectors: FloatArray, length: FloatArray, mass: FloatArray, pull: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The vectors normalised, their Rayleigh quotients E, and (A − EM) x.

    All come from differences within each element, and so are free of the rounding in A. That lets
    x ← x − (A − σM)⁻¹(A − EM) x, with σ near E, remove what that rounding did to x (Neumaier, SIAM
    J. Numer. Anal. 22, 914, 1985).
    """
    vectors = vectors / np.sqrt(mass @ vectors**2)
    local = vectors.T[:, _ELEMENT.places(len(length))]
    slope = (local - local[..., :1]) @ _ELEMENT.to_slope.T
    flux = slope * (_ELEMENT.weights / length)
    energy = (slope * flux).sum(axis=(1, 2)) + pull @ vectors**2
    force = flux @ _ELEMENT.to_slope
    residual = (pull[:, None] - energy * mass[:, None]) * vectors
    residual[:-1] += force[..., :-1].reshape(len(energy), -1).T
    residual[_ELEMENT.degree :: _ELEMENT.degree] += force[..., -1].T
    return vectors, energy, residual
