"""Levels on a ring, where μ and μ′ come back to themselves.

There the transfer matrix has trace 2. But a degenerate pair only touches that value, so the ring is
cut into arcs instead, each too short to have a level between walls of its own. An arc with the
transfer matrix ((a, b), (c, d)) and the values μ₀ and μ₁ at its ends has the slopes
(μ₁ − aμ₀)/b and (dμ₁ − μ₀)/b there. That neighbours' slopes agree is K(E) μ = 0, with K symmetric.
Its eigenvalues fall as E rises, and the nth passes through 0 at level n (Wittrick and Williams,
Q. J. Mech. 24, 263, 1971). So a pair is two plain zeros, and its two vectors are the wavefunctions.
"""

from itertools import pairwise

import numpy as np

from ..special import chebyshev
from ..special.stepping import propagate, total_product
from ..support import deadline
from ..support.arrays import Array, FloatArray
from ..support.rounding import EPSILON
from .shooting import Shooting

# An arc of length h has no level while h²·max|E − V| < π², nor while h∫|E − V| dy < 4 (Lyapunov).
_BY_LARGEST, _BY_INTEGRAL = 8.0, 3.0
#: Levels nearer than this share of the window get their wavefunctions from one matrix.
DEGENERATE = 1e-10


class Ring:
    """Counts and finds levels as a `Shooting` does, from the transfer matrices of its panels."""

    def __init__(self, shooting: Shooting) -> None:
        self._shooting = shooting
        lengths = np.diff(shooting.edges).tolist()
        sizes = (
            np.abs(shooting.potential - shooting.energy).max(axis=1) + shooting.window
        ).tolist()
        starts, length, largest, integral = [0], 0.0, 0.0, 0.0
        for panel, (step, size) in enumerate(zip(lengths, sizes, strict=True)):
            length, largest, integral = length + step, max(largest, size), integral + step * size
            if length**2 * largest > _BY_LARGEST and length * integral > _BY_INTEGRAL and panel:
                starts.append(panel)
                length, largest, integral = step, size, step * size
        self._arcs = [slice(*ends) for ends in pairwise([*starts, len(lengths)])]
        self._lengths = np.add.reduceat(lengths, starts)

    def _matrix(self, steps: FloatArray) -> tuple[FloatArray, FloatArray]:
        """K as (energy, arc, arc), and the arcs' transfer matrices."""
        deadline.check()
        across = np.stack([total_product(steps[..., arc]) for arc in self._arcs], axis=-1)
        (a, b), (_, d) = across
        here = np.arange(len(self._arcs))
        there = np.roll(here, -1)
        matrix = np.zeros((len(a), len(here), len(here)))
        matrix[:, here, here] = a / b + np.roll(d / b, 1, axis=1)
        matrix[:, here, there] -= 1 / b
        matrix[:, there, here] -= 1 / b
        return matrix, across

    def _eigenvalues(self, energy: FloatArray) -> FloatArray:
        return np.asarray(np.linalg.eigvalsh(self._matrix(self._shooting.steps(energy))[0]), float)

    def levels_below(self, energy: FloatArray) -> Array:
        return np.asarray((self._eigenvalues(energy) < 0).sum(axis=1))

    def wronskian(self, energy: FloatArray) -> FloatArray:
        """K's least eigenvalue in size, with the sign of its determinant."""
        values = self._eigenvalues(energy)
        return np.asarray(np.abs(values).min(axis=1) * np.sign(values).prod(axis=1))

    def wavefunctions(self, energy: FloatArray, first: int) -> FloatArray:
        """At the levels from `first` up, orthonormal."""
        energy = energy.copy()
        for n in np.flatnonzero(np.diff(energy) < DEGENERATE * self._shooting.window).tolist():
            energy[n + 1] = energy[n]
        steps, waves = self._shooting.steps(energy), self._shooting.waves(energy)
        matrix, across = self._matrix(steps)
        weights = np.diff(self._shooting.edges)[:, None] * chebyshev.WEIGHTS
        found = np.empty((len(energy), *weights.shape))
        for n, vectors in enumerate(np.linalg.eigh(matrix)[1]):
            value = vectors[:, min(first + n, len(vectors) - 1)]
            slope = (np.roll(value, -1) - across[0, 0, n] * value) / across[0, 1, n]
            for arc, state in zip(self._arcs, np.column_stack([value, slope]), strict=True):
                states = propagate(steps[:, :, n, arc], state)[:, :-1, None]
                found[n, arc] = (states * waves[:, n, arc]).sum(axis=0)
            found[n] -= np.tensordot(np.tensordot(found[:n], found[n] * weights), found[:n], 1)
            found[n] /= np.sqrt((found[n] ** 2 * weights).sum())
        return found

    def rounding(self, wavefunctions: FloatArray) -> FloatArray:
        """How far the rounding of K, whose largest entries are 1/h, moves each level."""
        squares = wavefunctions[:, [arc.start for arc in self._arcs], 0] ** 2
        return np.asarray(8 * EPSILON * squares.sum(axis=1) / self._lengths.min())
