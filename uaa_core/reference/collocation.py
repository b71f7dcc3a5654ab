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
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import ComplexPath, PathShape, corners, slant_of
from ..potentials.base import Potential
from ..special import chebyshev, lobatto
from ..special.banded import shifted_solutions
from ..support import deadline
from ..support.arrays import BoolArray, ComplexArray, FloatArray

#: Of a mode that is kept, in spacings of the overtones.
ACCURACY = 0.01

# The eigenvalues cost the cube of the number of nodes, so the elements are as coarse as can still
# count modes. With this many radians on each, a frequency is off by about 1e-5.
_ELEMENT = lobatto.element(14)
_ELEMENT_PHASE = 15.0
_LEAST_DEGREE = 3  # which does as well on the shortest
_RESOLVED = 3e-4  # of V by an element's last terms. The quadrature's error is its square
_MOST_ELEMENTS = 26  # on each side: no deadline can interrupt the eigenvalues, which then take 1 s
_MOST_HALVINGS = 7
_ON_A_PANEL = lobatto.element(7)  # enough for the 6 radians that a panel holds at most
_MOST_NODES = 900
# The wall moves the continuum by about 1/2L on a path of length L, and a mode by far less.
_BELOW_CONTINUUM = 0.3


class _Stretch(NamedTuple):
    """Elements of one degree, with V and dy/d(share) as (element, node)."""

    element: lobatto.Element
    value: ComplexArray
    steps: ComplexArray


@np.errstate(all="ignore")  # the path ends where V is not finite
def modes(
    barrier: Barrier,
    shapes: tuple[PathShape, PathShape],
    edge: complex,
    e_folds: float,
    is_lean: bool = False,
) -> ComplexArray:
    """Those with Re ω > 0 > Im ω, least damped first, down to half a spacing below `edge`.

    The path is long enough for a wave of that frequency to fall by `e_folds`, and a mode that is
    much nearer to the imaginary axis is missed. V must be analytic between the real axis and
    paths of these shapes. With `is_lean`, each element has the least degree that resolves it.
    """
    deadline.check()
    deepest = 0.5 * barrier.spacing - edge.imag
    left, right = (_side(barrier, side, shapes[side > 0], edge, e_folds) for side in (-1, 1))
    if not (len(left[0]) and len(right[0])):
        return np.empty(0, complex)
    value = np.concatenate([left[0][::-1, ::-1], right[0]])
    steps = np.concatenate([-left[1][::-1, ::-1], right[1]])
    whole = _Stretch(_ELEMENT, value, steps)
    stretches = _lean(whole, barrier.peak.height, edge) if is_lean else [whole]
    band, mass, omega = _spectrum(stretches)
    resolved = np.abs(omega**2 - barrier.peak.height) < 4 * abs(edge**2 - barrier.peak.height)
    omega = omega[resolved & (omega.imag < 0) & (omega.imag > -deepest)]
    moved = _moved_by_the_ends(barrier, band, mass, stretches, omega)
    allowed = min(ACCURACY * barrier.spacing, _BELOW_CONTINUUM / np.abs(mass).sum())
    kept = omega[moved < allowed]
    return np.asarray(kept[np.argsort(-kept.imag)])


def on_paths(potential: Potential, paths: tuple[ComplexPath, ComplexPath]) -> ComplexArray:
    """Every √eigenvalue, with one element on each panel. Modes are those that the paths serve."""
    deadline.check()
    edges = np.append(paths[0].edges[:0:-1], paths[1].edges)
    if (len(edges) - 1) * _ON_A_PANEL.degree > _MOST_NODES:
        raise AccuracyError("an independent count would need too many points")
    s = _ON_A_PANEL.nodes(edges)
    steps = potential.jacobian(s) * np.diff(edges)[:, None]
    return _spectrum([_Stretch(_ON_A_PANEL, potential.series_at(s, 1)[0], steps)])[2]


def _spectrum(stretches: list[_Stretch]) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """The band of −d²/dy² + V between walls, the diagonal of 1, and ω with Re ω ≥ 0."""
    ends = np.cumsum([0, *(each.element.degree * len(each.steps) for each in stretches)])
    band = np.zeros((max(each.element.degree for each in stretches) + 1, ends[-1] + 1), complex)
    mass = np.zeros_like(band[0])
    for (element, value, steps), start, end in zip(stretches, ends, ends[1:] + 1, strict=False):
        band[: element.degree + 1, start:end] += element.stiffness(steps)
        band[0, start:end] += element.diagonal(value * steps)
        mass[start:end] += element.diagonal(steps)
    band, mass = band[:, 1:-1], mass[1:-1]
    return band, mass, np.sqrt(np.linalg.eigvals(lobatto.full_matrix(band) / mass[:, None]))


def _needs(whole: _Stretch, height: float, edge: complex) -> tuple[FloatArray, BoolArray]:
    """The radians on each element, and which Legendre terms of V dy there are not negligible."""
    (element, value, steps), spread = whole, abs(edge**2 - height)
    phase = (np.sqrt(np.abs(value - height) + spread) * np.abs(steps)) @ element.weights
    terms = np.abs((value * steps) @ element.to_series.T)
    return phase, ~(terms <= _RESOLVED * spread * np.abs(steps).mean(axis=1, keepdims=True))


def _lean(whole: _Stretch, height: float, edge: complex) -> list[_Stretch]:
    """The same elements, each of a degree that leaves about the error of a full one."""
    phase, matters = _needs(whole, height, edge)
    for_wave = _LEAST_DEGREE + (_ELEMENT.degree - _LEAST_DEGREE) * phase / _ELEMENT_PHASE
    for_value = (matters * np.arange(_ELEMENT.degree + 1)).max(axis=1) + 2
    stretches = []
    for n, degree in enumerate(np.maximum(np.ceil(for_wave).astype(int), for_value).tolist()):
        element = lobatto.element(degree)
        to_nodes = legendre.legvander(2 * element.shares - 1, _ELEMENT.degree) @ _ELEMENT.to_series
        value, steps = (each[n : n + 1] @ to_nodes.T for each in (whole.value, whole.steps))
        stretches.append(_Stretch(element, value, steps))
    return stretches


def _side(
    barrier: Barrier, side: int, shape: PathShape, edge: complex, e_folds: float
) -> tuple[ComplexArray, ComplexArray]:
    """V and dy/d(share) as (element, node), from the peak outward for as far as V is resolved.

    The path is long enough for the wave of frequency `edge` to fall by `e_folds`.
    """
    peak, k = barrier.peak, complex(barrier.wavenumber(side, np.array(edge)))
    # The wave grows on the way to the ray. It decays as y in the tails, and as y² near a tall peak.
    growth = max(-k.imag - k.real * math.tan(slant_of(barrier, side, shape)), 0)
    rate = max((k * cmath.exp(1j * shape.angle)).imag, 1e-3 * abs(k))
    length = (e_folds + growth * shape.reach / barrier.spacing) / rate
    length += math.sqrt(2 * (e_folds - edge.imag / barrier.spacing)) / peak.curvature**0.25
    edges = corners(barrier, side, shape, length)
    for halvings in range(_MOST_HALVINGS + 1):
        s = _ELEMENT.nodes(edges)
        value = barrier.potential.series_at(s, 1)[0]
        steps = barrier.potential.jacobian(s) * np.diff(edges)[:, None]
        phase, matters = _needs(_Stretch(_ELEMENT, value, steps), peak.height, edge)
        is_rough = matters[:, -2:].any(axis=1)
        pieces = np.fmax(np.fmin(np.ceil(phase / _ELEMENT_PHASE), _MOST_ELEMENTS), 1 + is_rough)
        if (pieces == 1).all() or halvings == _MOST_HALVINGS:
            break
        edges = chebyshev.subdivide(edges, pieces.astype(int))[: _MOST_ELEMENTS + 1]
    resolved = np.cumprod(pieces == 1).sum()
    return value[:resolved], steps[:resolved]


def _moved_by_the_ends(
    barrier: Barrier,
    band: ComplexArray,
    mass: ComplexArray,
    stretches: list[_Stretch],
    omega: ComplexArray,
) -> FloatArray:
    """|δω|, from first-order perturbation theory: a wall shifts ω² by ψ′²/(2k ∫ψ² dy).

    ψ comes from one step of inverse iteration.
    """
    start = np.outer(mass * np.arange(len(mass)), np.ones(len(omega)))
    waves = shifted_solutions(band, mass, (1 + 1e-12) * omega**2, start)
    (first, _, first_steps), (last, _, last_steps) = stretches[0], stretches[-1]
    left = first.to_slope[0, 1:] @ waves[: first.degree] / first_steps[0, 0]
    right = last.to_slope[-1, :-1] @ waves[-last.degree :] / last_steps[-1, -1]
    k = np.sqrt(omega**2 - np.array(barrier.levels)[:, None])
    return np.asarray(
        np.abs([left**2, right**2] / k).sum(axis=0) / np.abs(4 * omega * (mass @ waves**2))
    )
