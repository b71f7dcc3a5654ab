"""The near-zeros of a standing wave, and how far the approximation moves them.

This is the paper's case C. Behind a tall barrier almost all is reflected, so |μ| dips nearly to
zero. δ divides by |μ|, and spikes there although the approximation is merely a little out of
phase: by about 𝒯/2, which moves a node by 𝒯/(2k).
"""

from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..special import roots
from ..special.waves import Solution
from ..support.arrays import FloatArray, read_only
from . import envelope
from .solutions import Solutions

#: A minimum of |μ| below this share of its crests is a near-zero.
NEAR_ZERO = 0.02

_MOST_NODES = 12
_SAMPLES = 600  # on each side for k < 100: several between two nodes, so that none is missed
_LAST_STEP = 1e-6  # in radians; the convergence is cubic, so what is left is rounding


@dataclass(frozen=True)
class Nodes:
    """The first few near-zeros beyond a lone barrier or step, in order of y."""

    position: FloatArray  # of the true mode's
    shift: FloatArray  # of the approximation's from there
    predicted_shift: FloatArray  # at first order: −𝒯/(2√−g)
    depth: FloatArray  # |μ| there over |μ| at a crest


def find_nodes(solutions: Solutions) -> Nodes:
    """There are none unless the energy is positive and one comparison serves the whole range."""
    problem = solutions.problem
    position = _true_nodes(solutions) if solutions.is_whole and problem.energy > 0 else np.empty(0)
    shift, predicted, depth = np.zeros((3, len(position)))
    if len(position):
        shift = _nearest_minima(solutions, solutions.uaa, position) - position
        wavenumber = np.sqrt(np.abs(solutions.pieces[0].split.series(position, 1)[0][0]))
        predicted = -solutions.error_controls[0](position) / (2 * wavenumber)
        # The flux is the product of the two semi-axes, and it does not cancel as the lesser does.
        flux = abs((problem.initial.value.conjugate() * problem.initial.slope).imag)
        slope = np.abs(solutions.truth(position).slope)
        depth = (
            flux / slope * envelope.local_rate(problem.potential, problem.energy, position) / slope
        )
    lengths = np.array([position, shift, predicted]) * problem.width
    return Nodes(*map(read_only, [*lengths, depth]))


def _true_nodes(solutions: Solutions) -> FloatArray:
    """The deep minima of the true |μ| nearest the barrier: where Re(μ*μ′) turns positive."""
    problem, initial = solutions.problem, solutions.problem.initial
    real = [point.real for point in solutions.turning_points if not point.imag]
    exits = [min(max(point, initial.low), initial.high) for point in real] or [initial.start]
    reach = (_MOST_NODES + 4) * np.pi / problem.k + 2
    low, high = max(initial.low, exits[0] - reach), min(initial.high, exits[-1] + reach)
    pieces = [(low, exits[0]), (exits[-1], high)]
    samples = _SAMPLES * (1 + int(problem.k) // 100)
    found = []
    for y in (np.linspace(*piece, samples) for piece in pieces if piece[0] < piece[1]):
        rate = envelope.local_rate(problem.potential, problem.energy, y)
        value, slope = solutions.truth(y)
        least, greatest = envelope.semi_axes(value, slope / rate)
        rising = ((value / greatest).conj() * slope).real > 0
        dips = rising[1:] & ~rising[:-1] & (least < NEAR_ZERO * greatest)[1:]
        found += list(y[1:][dips & (problem.potential(y[1:]) < problem.k**2)])
    found.sort(key=lambda y: min(abs(y - point) for point in exits))
    return _nearest_minima(solutions, solutions.truth, np.sort(found[:_MOST_NODES]))


def _nearest_minima(solutions: Solutions, solution: Solution, y: FloatArray) -> FloatArray:
    """The minimum of |μ| nearest to each y; the end of the range if it lies beyond.

    Each step goes to the minimum of the local ellipse of `envelope`.
    """
    problem = solutions.problem

    def rate(at: FloatArray) -> FloatArray:
        return envelope.local_rate(problem.potential, problem.energy, at)

    def step(at: FloatArray) -> FloatArray:
        (value, slope), omega = solution(at), rate(at)
        aim = at + envelope.angle_to_minimum(value, slope / omega) / omega
        return np.clip(aim, problem.initial.low, problem.initial.high) - at

    refusal = AccuracyError("The minima of |μ| cannot be placed.")
    return roots.newton(step, y, _LAST_STEP / rate(y), refusal)
