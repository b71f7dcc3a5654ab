"""Paths from a barrier's peak into the complex plane, along which outgoing waves decay.

A quasinormal mode is e^(±iωy) far out, with Im ω < 0, so it grows along the real axis and its
boundary condition cannot be imposed there. On a ray y ∝ ±e^(iθ) with θ > |arg ω| it decays instead.
Whatever solution starts at the far end of such a ray has then become the outgoing wave by the peak.
This is exterior complex scaling (Moiseyev, Phys. Rep. 302, 212, 1998).

A path first slants away from the singularities above and below the peak, and then turns onto its
ray. The right one (side +1) goes up, and the left one (−1) down. It gives the right modes only if V
is analytic between it and the real axis, which `outgoing_path` checks. Its corners are points in
the potential's own coordinate s, since V continues to the complex plane in that.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from .barrier import Barrier

# Radians that a panel aims to hold. Up to 1.3 times that is kept, which is about as much as
# shooting's series in ω² can sum to rounding.
_PANEL_PHASE = 4.5
# A path that needs more is given up.
_MOST_PANELS = 500


class BlockedError(AccuracyError):
    """No path of this shape will do. The reason completes the sentence "V …"."""


@dataclass(frozen=True)
class PathShape:
    angle: float  # θ, of the ray
    reach: float = 0.8  # Re y from the peak to the ray's start, in widths of the barrier
    slant: float = math.pi / 4  # the angle on the way there


#: Steepest first, since a steep ray is short and serves more overtones. The last two are for
#: exp(−y²) and exp(−r³), which blow up beyond π/4 and π/6.
SHAPES = [
    PathShape(1.55),
    PathShape(1.55, 1.8),
    PathShape(1.3),
    PathShape(1.0),
    PathShape(0.73),
    PathShape(0.45),
]

# By which the wave falls along a path. The end reflects about the square of that: rounding for the
# first, and eight digits for the second, which halves a search's cost.
_EXACT_E_FOLDS = 17
_ROUGH_E_FOLDS = 9
# Paths that measure one another's error must differ everywhere. Each of these is what is taken from
# the angle, what multiplies the reach, and the slant.
_VARIANTS = (0, 1, 1.05), (0.01, 1.1, 0.55), (0.02, 1.4, 0.8), (0.005, 1.7, 1.15)
# Radians beyond a wave's own argument. A steeper ray is no shorter, and passes nearer to
# singularities.
_STEEP_ENOUGH = 0.9


@dataclass(frozen=True)
class ComplexPath:
    """Chebyshev panels that are straight in s, from the peak outward, with V on them.

    Attributes:
        side: −1 for the left and +1 for the right.
        level: V far out on that side.
        edges: in s.
        local: V's Taylor coefficients in y, as (power, panel, node).
        jacobian: dy/ds, as (panel, node).
    """

    side: int
    level: float
    edges: ComplexArray
    local: ComplexArray
    jacobian: ComplexArray

    @staticmethod
    def on(barrier: Barrier, side: int, edges: ComplexArray, terms: int) -> "ComplexPath":
        """With `terms` coefficients of V at each node; `BlockedError` if any overflows."""
        deadline.check()
        if len(edges) > _MOST_PANELS:
            raise BlockedError("lets the outgoing wave decay too slowly on any path")
        s, potential = chebyshev.nodes(edges), barrier.potential
        local, jacobian = potential.series_at(s, terms), potential.jacobian(s)
        if not (np.isfinite(local).all() and np.isfinite(jacobian).all()):
            raise BlockedError("blows up off the real axis")
        return ComplexPath(side, barrier.levels[side > 0], edges, local, jacobian)

    @property
    def steps(self) -> ComplexArray:
        """dy per unit share of each panel."""
        return np.asarray(self.jacobian * np.diff(self.edges)[:, None])

    def first(self, count: int) -> "ComplexPath":
        """The same path, cut off after so many panels."""
        parts = self.edges[: count + 1], self.local[:, :count], self.jacobian[:count]
        return ComplexPath(self.side, self.level, *parts)

    def followed_by(self, other: "ComplexPath") -> "ComplexPath":
        """This path and then another, which starts at its end."""
        edges = np.append(self.edges, other.edges[1:])
        local = np.concatenate([self.local, other.local], axis=1)
        jacobian = np.concatenate([self.jacobian, other.jacobian])
        return ComplexPath(self.side, self.level, edges, local, jacobian)

    def outgoing(self, k: ComplexArray, value: Array) -> ComplexArray:
        """√(ω² − V), on the branch that tends to k."""
        return np.asarray(k * np.sqrt(1 - (value - self.level) / (k * k)))

    def errors(self) -> FloatArray:
        """Each panel's relative interpolation error, in the form that the equation feels it."""
        value = self.local[0]
        return np.asarray(
            chebyshev.tail(value) / np.abs(value).max()
            + chebyshev.tail(self.jacobian) / np.abs(self.jacobian).min(axis=1)
        )


def slant_of(barrier: Barrier, side: int, shape: PathShape) -> float:
    """The angle on the way to the ray. A steep path keeps low until it has crossed any seam."""
    keeps_low = barrier.has_seam and side > 0 and shape.angle > math.pi / 4
    return min(shape.slant, shape.angle) * (0.3 if keeps_low else 1)


def corners(barrier: Barrier, side: int, shape: PathShape, length: float) -> ComplexArray:
    """Points in s along a path whose ray has this length in y. They need only be roughly on it."""
    slant = slant_of(barrier, side, shape)
    bend = shape.reach / (barrier.spacing * math.cos(slant))
    return _polygon(barrier, side, barrier.top, [(bend, slant), (bend + length, shape.angle)])


def _polygon(
    barrier: Barrier, side: int, start: complex, legs: list[tuple[float, float]]
) -> ComplexArray:
    """Points in s along straight legs in y, found by integrating ds = dy/(dy/ds) from `start`.

    Each leg is the total length in y at which it ends, and its angle.
    """
    jacobian, limit = map(barrier.jacobian_at, (complex(start), barrier.top + 30 * side))
    s, gone, rate = [complex(start)], 0.0, 0j
    while gone < legs[-1][0] and len(s) < _MOST_PANELS:
        end, angle = next(leg for leg in legs if gone < leg[0])
        heading = side * cmath.exp(1j * angle)
        if abs(jacobian / limit - 1) < 0.55:  # y is as good as linear in s from here on
            s.append(s[-1] + (end - gone) * heading / limit)
            gone = end
            continue
        # A step is exact if dy/ds grows at a steady rate.
        stride = min(end - gone, (0.9 if len(s) > 1 else 0.4) * abs(jacobian))
        plain = stride * heading / jacobian
        step = cmath.log(1 + rate * plain) / rate if abs(rate) > 1e-3 else plain
        s.append(s[-1] + step)
        before, jacobian = jacobian, barrier.jacobian_at(s[-1])
        if not (cmath.isfinite(jacobian) and jacobian):
            raise BlockedError("blows up off the real axis")
        gone, rate = gone + stride, cmath.log(jacobian / before) / step
    return np.array(s)


def _subdivided(edges: ComplexArray, pieces: Array) -> ComplexArray:
    if not pieces.sum() <= _MOST_PANELS:
        raise BlockedError("blows up off the real axis, or lets the outgoing wave decay too slowly")
    return chebyshev.subdivide(edges, np.maximum(np.ceil(pieces), 1).astype(int))


def _graded(edges: ComplexArray, scale: float) -> ComplexArray:
    """The same polygon, on panels that lengthen with their distance from its start."""
    gone = np.append(0, np.abs(np.diff(edges)).cumsum())
    stretched = np.log1p(gone / (2 * scale))
    pieces = np.maximum(np.ceil(2 * np.diff(stretched)), 1).astype(int)
    return np.asarray(
        np.interp(2 * scale * np.expm1(chebyshev.subdivide(stretched, pieces)), gone, edges)
    )


@np.errstate(all="ignore")  # what is not finite blocks the path
def outgoing_path(
    barrier: Barrier,
    side: int,
    shape: PathShape,
    omega: ComplexArray,
    is_exact: bool,
    terms: int = 1,
    has_digits_to_spare: bool = False,
) -> ComplexPath:
    """A path of this shape, on which the outgoing wave of every given ω dies away.

    Its length is first estimated from the free wave, and then cut to where the WKB wave has fallen
    enough. Panels are cut until they resolve V and the wave; less finely far out, where the wave is
    small. An exact path gives a frequency to rounding. One that is not serves a search, and is
    shorter. With `has_digits_to_spare` its panels are longer, and round a little more.

    Raises `BlockedError` unless V is analytic and bounded between the path and the real axis.
    """
    e_folds = _EXACT_E_FOLDS if is_exact else _ROUGH_E_FOLDS
    k = barrier.wavenumber(side, omega)
    slowest = float((k * cmath.exp(1j * shape.angle)).imag.min())
    if not slowest > 0:
        raise BlockedError("allows no path steep enough for the outgoing wave to decay")
    growth = is_exact * float(-k.imag.min()) * shape.reach / barrier.spacing  # before the ray
    length = (e_folds + growth + 2) / slowest + math.sqrt(4 * e_folds / barrier.peak.curvature**0.5)
    edges = corners(barrier, side, shape, length)
    # Where V blows up, a wave decays too, but it is not the outgoing one.
    farther = _polygon(barrier, side, edges[-1], [(3 * length, shape.angle)])[-1:]
    if not abs(barrier.potential.series_at(farther, 1)[0, 0]) < 1e6 * barrier.peak.height:
        raise BlockedError("blows up off the real axis")
    longest: FloatArray | float = 1.4 * barrier.scale
    if barrier.has_long_waves:
        edges = _graded(edges, barrier.scale)
        longest = np.abs(np.diff(edges))
    ends = np.abs(barrier.potential.jacobian(edges))
    phase = np.abs(np.diff(edges)) * np.maximum(ends[:-1], ends[1:]) * np.abs(omega).max()
    pieces = (0.83 if has_digits_to_spare else 1.1) * phase / _PANEL_PHASE
    edges = _subdivided(edges, np.maximum(pieces, np.abs(np.diff(edges)) / longest))
    for attempt in range(7):
        path = ComplexPath.on(barrier, side, edges, terms)
        rise = path.steps @ chebyshev.WEIGHTS
        action = (path.outgoing(k[:, None, None], path.local[0]) * path.steps) @ chebyshev.WEIGHTS
        # What the end reflects is as small as the fall since the peak, net of any growth.
        falls = side * action.imag if is_exact else np.maximum(side * action.imag, 0)
        decay = np.maximum.accumulate(falls.cumsum(axis=1).min(axis=0))
        count = min(int(np.searchsorted(decay, e_folds)) + 1, len(decay))
        path, depth = path.first(count), np.append(0, decay[: count - 1]).clip(0)
        fastest = np.sqrt(np.abs(path.local[0]).max(axis=1)).clip(np.abs(omega).max())
        phase = fastest * np.abs(rise[:count]) / _PANEL_PHASE
        # An error that halving does not cure is V's own rounding, which two paths will measure.
        allowed = 3e-13 * np.exp(2 * depth) * 10.0 ** max(attempt - 1, 0)
        coarse = path.errors() > np.minimum(allowed, 1e-9)
        if not coarse.any() and phase.max() < 1.3:
            if decay[-1] < e_folds - 2:
                raise BlockedError("lets the outgoing wave decay too slowly on any path")
            _check_clear(barrier, path, omega, beyond=length * is_exact)
            return path
        edges = _subdivided(path.edges, np.maximum(1 + coarse, np.where(phase < 1.3, 1, phase)))
    raise BlockedError("has a branch cut or a pole in the way of the path")


def varied_paths(
    barrier: Barrier,
    shapes: tuple[PathShape, PathShape],
    omega: ComplexArray,
    terms: int = 1,
    right: Barrier | None = None,
) -> Iterator[tuple[ComplexPath, ComplexPath]]:
    """Up to four pairs of exact paths, left and right, that all differ.

    They are no steeper than `shapes`, or than these frequencies need. Where one is blocked, flatter
    rays are tried. If no pair is left, `BlockedError` says why. The right path leaves from the
    peak of `right`, if that is given.
    """
    steepest = -min(float(np.angle(barrier.wavenumber(side, omega)).min()) for side in (-1, 1))
    wanted = steepest + _STEEP_ENOUGH
    least_reach = 0.0 if wanted > 1.9 else PathShape.reach  # rounding grows like e^(2|Im ω|·reach)
    obstacles = []

    def on(side: int, less: float, more: float, slant: float) -> ComplexPath | None:
        given, start = shapes[side > 0], right if right and side > 0 else barrier
        first = min(given.angle, wanted)
        lower = dict.fromkeys(each.angle for each in SHAPES if steepest < each.angle < first)
        for angle in (first, *lower):
            shape = PathShape(angle - less, max(given.reach, least_reach) * more, slant)
            try:
                return outgoing_path(start, side, shape, omega, is_exact=True, terms=terms)
            except BlockedError as obstacle:
                obstacles.append(obstacle)
        return None

    is_blocked = True
    for variant in _VARIANTS:
        if (one := on(-1, *variant)) and (other := on(1, *variant)):
            is_blocked = False
            yield one, other
    if is_blocked:
        raise obstacles[0]


def real_path(barrier: Barrier, side: int, start: float, end: float, largest: float) -> ComplexPath:
    """Along the real axis of s, on panels that resolve V, and waves of |ω| up to `largest`."""
    count = math.ceil(abs(end - start) / min(barrier.scale, 1))
    edges = np.linspace(start, end, count + 1, dtype=complex)
    for attempt in range(12):
        path = ComplexPath.on(barrier, side, edges, 1)
        fastest = np.sqrt(np.abs(path.local[0]).max(axis=1)).clip(largest)
        phase = fastest * np.abs(path.steps @ chebyshev.WEIGHTS) / _PANEL_PHASE
        coarse = path.errors() > min(3e-13 * 10.0 ** max(attempt - 3, 0), 1e-11)
        if not coarse.any() and phase.max() <= 1:
            return path
        edges = _subdivided(edges, np.maximum(1 + coarse, phase))
    raise BlockedError("cannot be resolved along the real axis")


def _resolved(barrier: Barrier, side: int, edges: Array) -> ComplexPath:
    """A path on these edges, quartered until V is resolved to nine digits."""
    for _ in range(5):
        path = ComplexPath.on(barrier, side, edges, 1)
        if not (coarse := path.errors() > 1e-9).any():
            return path
        edges = _subdivided(edges, 1 + 3 * coarse)
    raise BlockedError("has a branch cut or a pole in the way of the path")


def _check_clear(barrier: Barrier, path: ComplexPath, omega: ComplexArray, beyond: float) -> None:
    """Raise `BlockedError` if V, or dy/ds, is singular between the path and the real axis.

    A singularity there would leave an answer that is smooth, converged and wrong. By Cauchy's
    theorem ∮V·weight ds vanishes if there is none, so the path is closed: by a line of constant Im
    s outward, and the real axis back. A singularity past the path's end reflects too, if the wave
    has fallen less there than at the end. So the loop first follows the line on which the wave
    keeps its size, for up to the length `beyond`.
    """
    side, scale = path.side, barrier.scale
    angle = -float(np.angle(barrier.wavenumber(side, omega)).min())
    beyond = min(beyond, 2 / (barrier.spacing * max(math.cos(angle), 1e-3)))
    onward = _polygon(barrier, side, path.edges[-1], [(beyond, angle)])
    end = complex(onward[-1])
    far = side * max(side * barrier.far[side > 0], side * end.real + 2 * barrier.scale)

    def widening(start: float) -> FloatArray:
        count = math.ceil(2 * math.log1p(abs(far - start) / scale))
        return start + side * (np.geomspace(scale, scale + abs(far - start), count + 1) - scale)

    level_line, real_axis = widening(end.real) + 1j * end.imag, widening(barrier.top)[::-1]
    closure = _resolved(barrier, side, np.concatenate([onward[:-1], level_line, real_axis]))
    excess = np.abs(closure.local[0] - closure.level).max()
    if excess > 4 * (abs(barrier.peak.height - closure.level) + np.abs(omega).max() ** 2):
        raise BlockedError("blows up off the real axis")
    edges = np.append(path.edges, closure.edges[1:])
    jacobian = np.concatenate([path.jacobian, closure.jacobian])
    turned = np.unwrap(np.angle(jacobian).ravel()).reshape(jacobian.shape)
    value = np.concatenate([path.local[0], closure.local[0]]) / barrier.peak.height
    # The weight has its pole across the real axis, and gives a double pole of V a residue.
    weight = np.diff(edges)[:, None] * scale
    weight = weight / (chebyshev.nodes(edges) - barrier.top + 2j * side * scale) ** 2
    for function in (value * weight, (np.log(np.abs(jacobian)) + 1j * turned) * weight):
        if abs((function @ chebyshev.WEIGHTS).sum()) > 1e-11 + 10 * chebyshev.tail(function).sum():
            raise BlockedError("has a singularity between the real axis and any path steep enough")
