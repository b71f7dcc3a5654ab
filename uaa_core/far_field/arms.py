"""Paths from a barrier's peak into the complex plane, along which outgoing waves decay.

A quasinormal mode grows like e^(|Im ω y|) on the real axis. On a ray y ∝ ±e^(iθ) with θ > |arg ω|
it decays, so whatever starts at the far end has become the outgoing wave by the peak. An arm
first slants away from the singularities above and below the peak, and then turns onto its ray.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from .barrier import Barrier

_PANEL_PHASE = 4.5
_MOST_PANELS = 500


class BlockedError(AccuracyError):
    """An arm cannot be laid this way. The reason completes "V …"."""


@dataclass(frozen=True)
class Shape:
    angle: float  # of the ray
    reach: float = (
        0.8  # how far from the peak, in Re y and in widths of the barrier, the ray starts
    )
    slant: float = math.pi / 4  # of the way there


@dataclass(frozen=True)
class Arm:
    """Panels that are straight in s, from the peak outward. Arrays are (panel, node)."""

    side: int
    level: float
    edges: ComplexArray
    local: ComplexArray  # V's Taylor series in y, on a first axis
    stretch: ComplexArray

    @staticmethod
    def on(barrier: Barrier, side: int, edges: ComplexArray, terms: int) -> "Arm":
        deadline.check()
        if len(edges) > _MOST_PANELS:
            raise BlockedError("lets the outgoing wave decay too slowly on any path")
        s, potential = chebyshev.nodes(edges), barrier.potential
        local, stretch = potential.series_at(s, terms), potential.stretch(s)
        if not (np.isfinite(local).all() and np.isfinite(stretch).all()):
            raise BlockedError("blows up off the real axis")
        return Arm(side, barrier.levels[side > 0], edges, local, stretch)

    @property
    def steps(self) -> ComplexArray:
        """dy per unit share of each panel."""
        return np.asarray(self.stretch * np.diff(self.edges)[:, None])

    def first(self, count: int) -> "Arm":
        parts = self.edges[: count + 1], self.local[:, :count], self.stretch[:count]
        return Arm(self.side, self.level, *parts)

    def outgoing(self, k: ComplexArray, value: Array) -> ComplexArray:
        """√(ω² − V), on the branch that tends to k."""
        return np.asarray(k * np.sqrt(1 - (value - self.level) / (k * k)))

    def flaws(self) -> FloatArray:
        """Each panel's relative interpolation error, in the form that the equation feels it."""
        value = self.local[0]
        return np.asarray(
            chebyshev.tail(value) / np.abs(value).max()
            + chebyshev.tail(self.stretch) / np.abs(self.stretch).min(axis=1)
        )


def _corners(barrier: Barrier, side: int, shape: Shape, length: float) -> ComplexArray:
    """Points in s along the arm. They need only be roughly on it."""
    slant = min(shape.slant, shape.angle)
    potential, top = barrier.potential, barrier.top
    bend = shape.reach / (barrier.spacing * math.cos(slant))
    stretch, limit = potential.stretch(np.array([top, top + 30 * side], complex)).tolist()
    s, gone, rate = [complex(top)], 0.0, 0j
    while gone < bend + length and len(s) < _MOST_PANELS:
        end, angle = (bend, slant) if gone < bend else (bend + length, shape.angle)
        heading = side * cmath.exp(1j * angle)
        if abs(stretch / limit - 1) < 0.55:  # y is as good as linear in s from here on
            s.append(s[-1] + (end - gone) * heading / limit)
            gone = end
            continue
        # A step is exact if dy/ds grows at a steady rate.
        stride = min(end - gone, (0.9 if len(s) > 1 else 0.4) * abs(stretch))
        plain = stride * heading / stretch
        step = cmath.log(1 + rate * plain) / rate if abs(rate) > 1e-3 else plain
        s.append(s[-1] + step)
        before, stretch = stretch, complex(potential.stretch(np.array(s[-1:]))[0])
        if not (cmath.isfinite(stretch) and stretch):
            raise BlockedError("blows up off the real axis")
        gone, rate = gone + stride, cmath.log(stretch / before) / step
    return np.array(s)


def _divided(edges: ComplexArray, pieces: Array) -> ComplexArray:
    if not pieces.sum() <= _MOST_PANELS:
        raise BlockedError("blows up off the real axis, or lets the outgoing wave decay too slowly")
    return chebyshev.subdivide(edges, np.maximum(np.ceil(pieces), 1).astype(int))


@np.errstate(all="ignore")  # what is not finite blocks the arm
def lay(
    barrier: Barrier, side: int, shape: Shape, omega: ComplexArray, e_folds: float, terms: int = 1
) -> Arm:
    """Long enough that each ω's outgoing wave falls by `e_folds`, and resolved to rounding."""
    k = barrier.wavenumber(side, omega)
    slowest = float((k * cmath.exp(1j * shape.angle)).imag.min())
    if not slowest > 0:
        raise BlockedError("allows no path steep enough for the outgoing wave to decay")
    length = (e_folds + 2) / slowest + math.sqrt(4 * e_folds / math.sqrt(barrier.peak.curvature))
    edges = _corners(barrier, side, shape, length)
    ends = np.abs(barrier.potential.stretch(edges))
    phase = np.abs(np.diff(edges)) * np.maximum(ends[:-1], ends[1:]) * np.abs(omega).max()
    edges = _divided(
        edges,
        np.maximum(1.1 * phase / _PANEL_PHASE, np.abs(np.diff(edges)) / (1.4 * barrier.scale)),
    )
    for attempt in range(7):
        arm = Arm.on(barrier, side, edges, terms)
        p = arm.outgoing(k[:, None, None], arm.local[0, :, :: chebyshev.NODES - 1]).mean(axis=-1)
        rise = arm.steps @ chebyshev.WEIGHTS
        decay = np.maximum(side * (p * rise).imag, 0).cumsum(axis=1).min(axis=0)
        count = min(int(np.searchsorted(decay, e_folds)) + 1, len(decay))
        arm, depth = arm.first(count), np.append(0, decay[: count - 1])
        fastest = np.sqrt(np.abs(arm.local[0]).max(axis=1)).clip(np.abs(omega).max())
        phase = fastest * np.abs(rise[:count]) / _PANEL_PHASE
        # A flaw that halving does not cure is V's own rounding, which two arms will measure.
        allowed = 3e-13 * np.exp(2 * depth) * 10.0 ** max(attempt - 1, 0)
        rough = arm.flaws() > np.minimum(allowed, 1e-9)
        if not rough.any() and phase.max() < 1.3:
            if decay[-1] < e_folds - 2:
                raise BlockedError("lets the outgoing wave decay too slowly on any path")
            return arm
        edges = _divided(arm.edges, np.maximum(1 + rough, np.where(phase < 1.3, 1, phase)))
    raise BlockedError("has a branch cut or a pole in the way of the path")


@np.errstate(all="ignore")
def check_clear(barrier: Barrier, arm: Arm, omega: ComplexArray) -> None:
    """Raises `BlockedError` unless V is analytic and tame between the arm and the real axis.

    A singularity there would leave an answer that is smooth, converged and wrong. Cauchy's
    theorem tells: the arm is closed by a level line outward and the real axis back.
    """
    end, side, scale = complex(arm.edges[-1]), arm.side, barrier.scale
    far = side * max(side * barrier.far[side > 0], side * end.real + 2 * barrier.scale)

    def widening(start: float) -> FloatArray:
        count = math.ceil(2 * math.log1p(abs(far - start) / scale))
        return start + side * (np.geomspace(scale, scale + abs(far - start), count + 1) - scale)

    edges: Array = np.append(widening(end.real) + 1j * end.imag, widening(barrier.top)[::-1])
    for _ in range(8):
        closure = Arm.on(barrier, side, edges, 1)
        excess = np.abs(closure.local[0] - closure.level).max()
        if excess > 4 * (abs(barrier.peak.height - closure.level) + np.abs(omega).max() ** 2):
            raise BlockedError("blows up off the real axis")
        if not (rough := closure.flaws() > 1e-9).any():
            break
        edges = _divided(edges, 1 + rough)
    else:
        raise BlockedError("has a branch cut or a pole in the way of the path")
    edges = np.append(arm.edges, edges[1:])
    stretch = np.concatenate([arm.stretch, closure.stretch])
    turned = np.unwrap(np.angle(stretch).ravel()).reshape(stretch.shape)
    value = np.concatenate([arm.local[0], closure.local[0]]) / barrier.peak.height
    # The weight has its pole across the real axis, and gives a double pole of V a residue.
    weight = np.diff(edges)[:, None] * scale
    weight = weight / (chebyshev.nodes(edges) - barrier.top + 2j * side * scale) ** 2
    for function in (value * weight, (np.log(np.abs(stretch)) + 1j * turned) * weight):
        if abs((function @ chebyshev.WEIGHTS).sum()) > 1e-11 + 10 * chebyshev.tail(function).sum():
            raise BlockedError("has a singularity between the real axis and any path steep enough")
