"""Quasinormal frequencies as the eigenvalues of one matrix, found with no guess.

On a path y(t) that leaves the peak and ends on the rays ±e^(iθ), an outgoing wave with |arg ω| < θ
dies away. So −ψ″ + Vψ = ω²ψ with ψ = 0 at both ends has those modes among its eigenvalues. This
is complex scaling (Moiseyev, Phys. Rep. 302, 212, 1998), collocated on Lobatto elements. The other
eigenvalues stand for the continuum, and are told apart by how far the ends move them.

It gives three digits or more. That is too few to publish, but it counts the modes, and it needs no
outgoing wave, Wronskian or root search, which are what can mislead shooting.
"""

import cmath
import math

import numpy as np
from scipy.linalg import solve_banded

from ..far_field.barrier import Barrier
from ..far_field.paths import PathShape, corners
from ..special import chebyshev, lobatto
from ..support import deadline
from ..support.arrays import ComplexArray

#: Of a mode that is kept, in spacings of the overtones.
ACCURACY = 0.01

# The eigenvalues cost the cube of the number of nodes, so the elements are as coarse as can still
# count modes. With this many radians on each, a frequency is off by about 1e-5.
_ELEMENT = lobatto.element(14)
_ELEMENT_PHASE = 15.0
_RESOLVED = 3e-4  # of V by an element's last terms. The quadrature's error is its square
_MOST_ELEMENTS = 26  # on each side: no deadline can interrupt the eigenvalues, which then take 1 s
_MOST_HALVINGS = 7
# The wall moves the continuum by about 1/2L on a path of length L, and a mode by far less.
_BELOW_CONTINUUM = 0.3


@np.errstate(all="ignore")  # the path ends where V is not finite
def modes(
    barrier: Barrier, shapes: tuple[PathShape, PathShape], edge: complex, e_folds: float
) -> ComplexArray:
    """Those with Re ω > 0 > Im ω, least damped first, down to half a spacing below `edge`.

    The path is long enough for a wave of that frequency to fall by `e_folds`, and a mode that is
    much nearer to the imaginary axis is missed. V must be analytic between the real axis and
    paths of these shapes.
    """
    deadline.check()
    deepest = 0.5 * barrier.spacing - edge.imag
    left, right = (_side(barrier, side, shapes[side > 0], edge, e_folds) for side in (-1, 1))
    if not (len(left[0]) and len(right[0])):
        return np.empty(0, complex)
    value = np.concatenate([left[0][::-1, ::-1], right[0]])
    steps = np.concatenate([-left[1][::-1, ::-1], right[1]])
    band, mass = _ELEMENT.stiffness(steps), _ELEMENT.diagonal(steps)[1:-1]
    band[0] += _ELEMENT.diagonal(value * steps)
    band = band[:, 1:-1]
    omega = np.sqrt(np.linalg.eigvals(lobatto.full_matrix(band) / mass[:, None]))
    resolved = np.abs(omega**2 - barrier.peak.height) < 4 * abs(edge**2 - barrier.peak.height)
    omega = omega[resolved & (omega.imag < 0) & (omega.imag > -deepest)]
    moved = [_moved_by_the_ends(barrier, band, mass, steps, each) for each in omega]
    allowed = min(ACCURACY * barrier.spacing, _BELOW_CONTINUUM / np.abs(mass).sum())
    kept = omega[np.array(moved) < allowed]
    return np.asarray(kept[np.argsort(-kept.imag)])


def _side(
    barrier: Barrier, side: int, shape: PathShape, edge: complex, e_folds: float
) -> tuple[ComplexArray, ComplexArray]:
    """V and dy/d(share) as (element, node), from the peak outward for as far as V is resolved.

    The path is long enough for the wave of frequency `edge` to fall by `e_folds`.
    """
    peak, k = barrier.peak, complex(barrier.wavenumber(side, np.array(edge)))
    spread = abs(edge**2 - peak.height)
    # The wave grows on the way to the ray. It decays as y in the tails, and as y² near a tall peak.
    growth = max(-k.imag - k.real * math.tan(min(shape.slant, shape.angle)), 0)
    rate = max((k * cmath.exp(1j * shape.angle)).imag, 1e-3 * abs(k))
    length = (e_folds + growth * shape.reach / barrier.spacing) / rate
    length += math.sqrt(2 * (e_folds - edge.imag / barrier.spacing)) / peak.curvature**0.25
    edges = corners(barrier, side, shape, length)
    for halvings in range(_MOST_HALVINGS + 1):
        s = _ELEMENT.nodes(edges)
        value = barrier.potential.series_at(s, 1)[0]
        steps = barrier.potential.jacobian(s) * np.diff(edges)[:, None]
        phase = (np.sqrt(np.abs(value - peak.height) + spread) * np.abs(steps)) @ _ELEMENT.weights
        tail = np.abs((value * steps) @ _ELEMENT.to_series[-2:].T).max(axis=1)
        is_rough = ~(tail <= _RESOLVED * spread * np.abs(steps).mean(axis=1))
        pieces = np.fmax(np.fmin(np.ceil(phase / _ELEMENT_PHASE), _MOST_ELEMENTS), 1 + is_rough)
        if (pieces == 1).all() or halvings == _MOST_HALVINGS:
            break
        edges = chebyshev.subdivide(edges, pieces.astype(int))[: _MOST_ELEMENTS + 1]
    resolved = np.cumprod(pieces == 1).sum()
    return value[:resolved], steps[:resolved]


def _moved_by_the_ends(
    barrier: Barrier, band: ComplexArray, mass: ComplexArray, steps: ComplexArray, omega: complex
) -> float:
    """|δω|, from first-order perturbation theory: a wall shifts ω² by ψ′²/(2k ∫ψ² dy).

    ψ comes from one step of inverse iteration.
    """
    degree = _ELEMENT.degree
    shifted = lobatto.both_bands(band)
    shifted[degree] -= (1 + 1e-12) * omega**2 * mass
    wave = solve_banded((degree, degree), shifted, mass * np.arange(len(mass)), check_finite=False)
    slopes = np.array(
        [
            _ELEMENT.to_slope[0, 1:] @ wave[:degree] / steps[0, 0],
            _ELEMENT.to_slope[-1, :-1] @ wave[-degree:] / steps[-1, -1],
        ]
    )
    k = np.sqrt(omega**2 - np.array(barrier.levels))
    return float(np.abs(slopes**2 / k).sum() / abs(4 * omega * (mass @ wave**2)))
