"""The lowest eigenvectors of A x = λ M x, for the banded A and diagonal M of Lobatto elements."""

import numpy as np
from scipy.linalg import LinAlgError, eigh, solve_banded

from ..support import deadline
from ..support.arrays import Array, FloatArray
from . import roots
from .lobatto import both_bands, full_matrix

# No deadline can interrupt LAPACK, and a full matrix grows as the square. This size takes 30 ms.
_LARGEST_FULL = 500
# Bisection takes λ to rounding. Inverse iteration then gains all its digits in one step, and the
# other two are for close pairs.
_BISECTIONS = 50
_ITERATIONS = 3


def lowest_vectors(
    band: FloatArray, mass: FloatArray, free: slice, count: int, low: float, high: float
) -> FloatArray:
    """As columns, zero outside the `free` rows, which may leave out the first and the last.

    `band` is A's lower band, and `low` should lie below every λ. There are `count` of them, or
    fewer if that still gives all those with λ below `high`.
    """
    if len(mass) <= _LARGEST_FULL:
        found = _all_at_once(full_matrix(band[:, free]), mass[free], count, low)
    else:
        values = _by_bisection(_Count(band, mass, free), count, low, high)
        found = _by_inverse_iteration(band[:, free], mass[free], values)
    vectors = np.zeros((len(mass), found.shape[1]))
    vectors[free] = found
    return vectors


def lowest_on_a_ring(band: FloatArray, mass: FloatArray, count: int, low: float) -> FloatArray:
    """The same where the last node is the first."""
    matrix, joined = full_matrix(band), mass[:-1].copy()
    matrix[0] += matrix[-1]
    matrix[:, 0] += matrix[:, -1]
    joined[0] += mass[-1]
    found = _all_at_once(matrix[:-1, :-1], joined, count, low)
    return np.concatenate([found, found[:1]])


def shifted_solutions(band: Array, mass: Array, shifts: Array, columns: Array) -> Array:
    """(A − σM)⁻¹b, for each shift σ and its own column b."""
    degree, matrix, found = len(band) - 1, both_bands(band), np.empty_like(columns)
    for n, shift in enumerate(shifts):
        deadline.check()
        matrix[degree] = band[0] - shift * mass
        found[:, n] = solve_banded((degree, degree), matrix, columns[:, n], check_finite=False)
    return found


def _all_at_once(matrix: FloatArray, mass: FloatArray, count: int, shift: float) -> FloatArray:
    """As the highest of (A − shift·M)⁻¹M, which stay accurate where a pole makes A huge."""
    wanted = [max(len(mass) - count, 0), len(mass) - 1]
    while True:
        try:
            shifted = matrix - np.diag(shift * mass)
            return eigh(np.diag(mass), shifted, subset_by_index=wanted)[1]
        except LinAlgError:  # an eigenvalue lies below the shift
            shift -= 1 + abs(shift)


class _Count:
    """How many λ lie below a value: the negative pivots of A − λM, by Sylvester's law of inertia.

    Each element's inner nodes are eliminated in their own eigenvectors, which leaves a tridiagonal
    matrix for the nodes that elements share (Wittrick and Williams, Q. J. Mech. 24, 263, 1971).
    """

    def __init__(self, band: FloatArray, mass: FloatArray, free: slice) -> None:
        degree = len(band) - 1
        node, first = np.arange(degree + 1), np.arange(0, len(mass) - 1, degree)[:, None]
        blocks = band[
            np.abs(node - node[:, None]), first[..., None] + np.minimum(node, node[:, None])
        ]
        scale = mass[first + node[1:-1], None] ** -0.5
        self._inner, vectors = np.linalg.eigh(scale * blocks[:, 1:-1, 1:-1] * scale.mT)
        left, right = (vectors.mT @ (scale * blocks[:, 1:-1, ::degree])).transpose(2, 0, 1)
        self._couplings = np.stack([left * left, right * right, left * right], axis=1)
        self._diagonal, self._mass = band[0, ::degree, None], mass[::degree, None]
        self._across = blocks[:, -1, :1]
        self._shared = range(free.start, len(self._mass) - (free.stop < len(mass)))

    def __call__(self, values: FloatArray) -> Array:
        deadline.check()
        gaps = self._inner[..., None] - values
        with np.errstate(divide="ignore", invalid="ignore"):  # an infinite pivot does no harm
            left, right, across = (self._couplings @ (1 / gaps)).swapaxes(0, 1)
            pivots = self._diagonal - values * self._mass
            pivots[:-1] -= left
            pivots[1:] -= right
            across = (self._across - across) ** 2
            for row in self._shared[1:]:
                pivots[row] -= across[row - 1] / pivots[row - 1]
        return np.asarray((gaps < 0).sum(axis=(0, 1)) + (pivots[self._shared] < 0).sum(axis=0))


def _by_bisection(below: _Count, count: int, low: float, high: float) -> FloatArray:
    """The lowest eigenvalues, at most `count` and at least one, that lie below `high`."""
    while below(np.array([low]))[0]:
        low -= 1 + abs(low)
    index = np.arange(np.clip(below(np.array([high]))[0], 1, count))
    lows, highs = np.full(len(index), low), np.full(len(index), high)
    return roots.bisect(lambda values: below(values) > index, lows, highs, _BISECTIONS)[1]


def _by_inverse_iteration(band: FloatArray, mass: FloatArray, values: FloatArray) -> FloatArray:
    """The eigenvectors, from x ← (A − λM)⁻¹M x.

    Each is kept orthogonal to those before it, which parts a pair that doubles cannot.
    """
    degree, matrix = len(band) - 1, both_bands(band)
    vectors = np.random.default_rng(0).standard_normal((len(values), len(mass)))
    for n, value in enumerate(values):
        deadline.check()
        matrix[degree] = band[0] - value * mass
        for _ in range(_ITERATIONS):
            x = solve_banded((degree, degree), matrix, mass * vectors[n], check_finite=False)
            x -= (vectors[:n] @ (mass * x)) @ vectors[:n]
            vectors[n] = x / np.sqrt(mass @ x**2)
    return vectors.T
