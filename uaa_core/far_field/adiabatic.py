"""The wave e^(−i∫p dy) far from the barrier, where V has not yet died away.

A black hole's V and the bounce's fall like 1/y², so a plane wave at any reachable y is the wrong
state. The right one is the WKB wave to all orders, which cosmologists call the adiabatic vacuum.
That series is asymptotic, so it is used only where it reaches rounding.
"""

from typing import NamedTuple

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.joined import Joined
from ..potentials.profile import Profile
from ..special import series
from ..support.arrays import Array, BoolArray, ComplexArray, FloatArray

#: A series has settled once a term is this small against the wave.
SETTLED = 3e-15

# Of V about a point; each order takes one. More would let the wave start a little nearer.
_TERMS = 20
_POWERS = np.arange(_TERMS)[:, None]
_FACTORIALS = np.cumprod(np.maximum(_POWERS, 1.0), axis=0)
# V may differ from its limit by this share of the kinetic energy, and hide no turning point.
_LEVEL = 0.02
# V oscillates for ever if it turns more often than this far out, and moves there by more than this
# share of its whole range.
_TRACE = 1e-3
_MOST_TURNS = 8


class LeftwardWave(NamedTuple):
    """The wave that moves left, or that decays to the left where V > k²."""

    excess: ComplexArray  # μ′/μ + ik, which keeps its relative accuracy where V is weak
    error: FloatArray


def leftward_wave(potential: Potential, k: FloatArray, y: Array) -> LeftwardWave:
    """The WKB wave at each y, from its smallest term, which is also its error.

    With μ′/μ = −ip + v and p² = k² − V(y) held at its value at the point, Riccati's equation is v =
    (v′ + v² − δV)/(2ip), where δV is V's change from there. That is iterated on Taylor series. `k`
    and `y` have the same number of axes, and broadcast.
    """
    local = potential.series(y, _TERMS)
    square = k**2 - local[0]
    p = np.where(square.real > 0, np.sqrt(square + 0j), 1j * np.sqrt(-square + 0j))
    source = np.broadcast_to(local, (_TERMS, *p.shape)).astype(complex)
    source[0] = 0
    v = source / (-2j * p)
    best, smallest = v[0], np.full(p.shape, np.inf)
    last_change = np.full(p.shape, np.inf)
    while len(v) > 1:
        with np.errstate(over="ignore", invalid="ignore"):  # the series is past its best by then
            following = series.add(series.derivative(v), series.multiply(v, v) - source[: len(v)])
            following /= 2j * p
            change = np.abs(following[0] - v[0])
        size = np.maximum(change, last_change)  # one change alone may vanish by accident
        best, smallest = np.where(size < smallest, following[0], best), np.fmin(size, smallest)
        v, last_change = following, change
    return LeftwardWave(best + 1j * local[0] / (k + p), smallest)


def _oscillates(profile: Profile, side: int) -> bool:
    """Whether V has not levelled off on that side, and keeps turning in the outer half of it."""
    if profile.levels_off(side, _TRACE * float(np.ptp(profile.table[1]))):
        return False
    halfway = 0.5 * side * profile.edges[-(side > 0)]
    return sum(side * each.position > halfway for each in profile.extrema) > _MOST_TURNS


class FarField:
    """Finds the innermost cell edges beyond which `leftward_wave` is good to rounding."""

    def __init__(self, potential: Potential, profile: Profile) -> None:
        self.potential, self.profile = potential, profile
        edges = profile.edges
        with np.errstate(all="ignore"):
            local = potential.series(edges, _TERMS)
            self._derivatives = np.abs(local) * _FACTORIALS
        steepness = np.nan_to_num(np.abs(local[1]), posinf=0)
        self._centre = np.argmax(steepness) if steepness.any() else np.argmin(np.abs(edges))
        # A break reflects, however smooth V is beside it.
        joints = potential.joints if isinstance(potential, Joined) else np.empty(0)
        self._inside = (edges >= joints.min(initial=np.inf)) & (
            edges <= joints.max(initial=-np.inf)
        )
        if len(joints):
            self._centre = self._inside.argmax()
        self._limit = np.where(np.arange(len(edges)) <= self._centre, *profile.ends)
        self._departure = np.abs(local[0] - self._limit)
        # A formula's inner parts may overflow far out, where it has long been constant.
        self._overflowed = ~np.isfinite(local).all(axis=0) & (np.abs(edges) > limits.Y.high)
        # The series settles on a lattice too, at a large enough k, but V does not.
        self._oscillates = [_oscillates(profile, side) for side in (-1, 1)]

    @staticmethod
    def of(potential: Potential) -> "FarField":
        """For the whole line."""
        if potential.has_breaks:
            joined = Joined.from_far_away(potential)
            return FarField(joined, joined.cells)
        return FarField(potential, potential.profile(*map(potential.outermost, (-1, 1))))

    @property
    def has_breaks(self) -> bool:
        return isinstance(self.potential, Joined)

    def weakness(self, k: float) -> float:
        """The size of V against k², up to 1. No reflection is much larger."""
        return min(1.0, float(np.nanmax(self._departure)) / (k * k))

    def _settled(self, k: float, threshold: float) -> BoolArray:
        """At each edge: whether V is near its limit, and some V⁽ⁿ⁾/(2p)ⁿp² is negligible."""
        square = np.abs(k * k - self._limit)
        with np.errstate(all="ignore"):
            terms = self._derivatives / (2 * np.sqrt(square)) ** _POWERS / square
            smallest = np.maximum(terms[1:-1], terms[2:]).min(axis=0)
            settled = (smallest <= threshold) & (self._departure < _LEVEL * square)
        settled |= self._overflowed
        settled[self._centre] = settled[self._inside] = False
        return settled

    def boundary(self, k: float, side: int, threshold: float = SETTLED) -> float:
        """Where the far field begins on the left (−1) or right (+1), for this k and any above."""
        edges = self.profile.edges[::-side]
        first = int(np.argmin(self._settled(k, threshold)[::-side]))
        level = self.profile.ends[side > 0]
        # The outermost edge always seems settled, even on a slope that goes on for ever.
        slopes = self.has_breaks and not self.profile.levels_off(side, 0.1 * abs(k * k - level))
        if not first or slopes or self._oscillates[side > 0]:
            is_level = self._departure[::-side][1] < _LEVEL * k * k
            is_level &= not (slopes or self._oscillates[side > 0])
            advice = f"Move k² away from {level:.6g}." if is_level else ""
            raise AccuracyError(
                f"A wave from far away needs V to settle to a constant on the "
                f"{'right' if side > 0 else 'left'}, clear of k², and it has not by "
                f"y = {edges[0]:.3g} widths.",
                advice,
            )
        return float(edges[first - 1])
