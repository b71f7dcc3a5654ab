"""A route through the complex plane on which an exponentially small reflection is not small.

On the real axis a reflection of e^(−40) drowns in rounding. Below it, the reflected wave grows and
the incident one shrinks, by the *depth* −Im ∫p dy with p² = k² − V. So the axis is lowered, level
in depth, until it is about a radian from the first turning point or singularity. Each step stays
well inside the reach of V's Taylor series, so nothing singular is passed. The route affects the
rounding only, never the value.
"""

from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..special import series
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from .adiabatic import SETTLED, FarField, leftward_wave

# Of the series of V and p about each corner. Their last four give the radius of convergence.
_TERMS = 32
# As a share of that radius. A singularity within a step shows in the series even if it is 1e12
# times weaker than the one that sets the radius. Shorter steps would only be slower.
_STEP = 0.4
# Limits on the work. The descent ends with the best line so far, which is valid but rounds more.
_MOST_ROUNDS = 90
_MOST_CORNERS = 5000
_LAST = np.arange(_TERMS - 4, _TERMS)[:, None]


@dataclass(frozen=True)
class Contour:
    corners: ComplexArray  # from right to left
    is_deepest: bool  # whether it got as near to what reflects as is useful


class _Line:
    """Corners in rising order of Re y, with the Taylor series of V and of p about each.

    `depth` is −Im ∫p dy at each corner, and `radius` that of the series' convergence.
    """

    def __init__(self, potential: Potential, k: float, y: Array, depth: FloatArray) -> None:
        self._potential, self._k, self.y, self.depth = potential, k, y, depth
        self._local = potential.series(y, _TERMS)
        self._p = series.square_root(series.plus_constant(-self._local, k * k))
        self.wavenumber, value = self._p[0], self._local[0]
        #: How much V changes along the line. Rounding reflects in proportion.
        self.variation = float(np.abs(value - value[0]).max())
        size = np.minimum(self.variation / np.abs(self.wavenumber), np.abs(self.wavenumber))
        self.radius = np.minimum(((size / np.abs(self._p[-4:])) ** (1 / _LAST)).min(axis=0), 1e7)

    @property
    def is_sound(self) -> bool:
        """A line that is about to overhang is no longer lowered."""
        level = self.wavenumber.real > 0.3 * np.abs(self.wavenumber)
        return bool(np.isfinite(self._p).all() and level.all() and (self.radius > 0).all())

    def _reached(self, source: Array, offset: ComplexArray) -> "_Line | None":
        """The line through these offsets from these corners; None if V is on another branch."""
        powers = series.power_table(offset, _TERMS + 1)
        action = series.dot(series.integral(self._p[:, source], 0 * offset), powers)
        line = _Line(
            self._potential, self._k, self.y[source] + offset, self.depth[source] - action.imag
        )
        miss = np.abs(series.dot(self._local[:, source], powers[:-1]) - line._local[0])
        allowed = 1e-6 * max(self.variation, line.variation) + 1e-13 * np.abs(line._local[0])
        return line if line.is_sound and (miss <= allowed).all() else None

    def gaps(self) -> Array:
        """The sides too long to be covered by the series, or to stay level."""
        length, bend = np.abs(np.diff(self.y)), np.abs(self._p[1])
        uncovered = length > 2.5 * _STEP * np.minimum(self.radius[:-1], self.radius[1:])
        return np.flatnonzero(uncovered | (np.maximum(bend[:-1], bend[1:]) * length**2 > 4))

    def refined(self, gaps: Array) -> "_Line | None":
        """With a corner more in each gap, reached from the end whose series reaches farther."""
        wider = gaps + (self.radius[gaps + 1] > self.radius[gaps])
        offset = 0.5 * (self.y[gaps] + self.y[gaps + 1]) - self.y[wider]
        offset *= np.minimum(1, _STEP * self.radius[wider] / np.abs(offset))
        source = np.insert(np.arange(len(self.y)), gaps + 1, wider)
        return self._reached(source, np.insert(np.zeros_like(self.y), gaps + 1, offset))

    def lowered(self) -> "_Line | None":
        """Each corner goes straight down, so all between the line and the axis has been seen."""
        rate = self.wavenumber.real
        goal = (self.depth + _STEP * self.radius * rate).min()
        drop = np.maximum((goal - self.depth) / rate, -_STEP * self.radius)
        return self._reached(np.arange(len(self.y)), -1j * drop)

    @property
    def noise(self) -> float:
        """The logarithm of what rounding reflects, seen from the axis, but for a constant."""
        return float(np.log(self.variation) - 2 * np.median(self.depth))


def contour(far_field: FarField, k: float, clearance: float = 1.2) -> Contour:
    """The lowered line for this k, cut to the part that can reflect.

    It ends within `clearance` radians of the nearest turning point or singularity. Larger k can use
    it too, less well.
    """
    if far_field.has_breaks:
        raise AccuracyError("No route off the real axis passes a jump or a kink.")
    edges = far_field.profile.edges
    with np.errstate(all="ignore"):  # whatever is not finite ends the descent
        line, is_deepest = _descend(_Line(far_field.potential, k, edges + 0j, 0 * edges), clearance)
        # Only the interval on which the free wave's series has not settled can reflect.
        wave = leftward_wave(far_field.potential, np.array([k]), line.y)
    unsettled = ~(wave.error <= SETTLED * min(k, line.variation / k))
    unsettled[line.radius.argmin()] = True
    first, last = np.flatnonzero(unsettled)[[0, -1]]
    return Contour(line.y[max(first - 1, 0) : last + 2][::-1], is_deepest)


def _descend(line: _Line, clearance: float) -> tuple[_Line, bool]:
    """The lowest line worth reaching, and whether the descent ended because lower is no better."""
    best = None
    following: _Line | None = line if line.is_sound else None
    for _ in range(_MOST_ROUNDS):
        deadline.check()
        if following is None or len(following.y) > _MOST_CORNERS:
            break
        if len(gaps := following.gaps()):
            following = following.refined(gaps)
            continue
        if best and following.noise > best.noise + 1:  # V grows faster than the wave does
            return best, True
        best = following
        if (best.radius * np.abs(best.wavenumber)).min() < clearance:
            return best, True
        following = best.lowered()
    if best is None:
        raise AccuracyError("V cannot be followed off the real axis.")
    return best, False
