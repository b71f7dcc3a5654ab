"""Where a well's levels can lie, and how far their wavefunctions reach. No level is found here.

All of it is WKB estimates, summed on the profile's table of V. A wavefunction falls by ∫√(V − E) dy
e-folds beyond its last turning point, and both methods put a wall where it has fallen enough.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.poles import Cutoff, cutoff
from ..potentials.profile import SURVEY_LIMIT, Profile
from ..potentials.scale import acting_lengths
from ..special import roots
from ..support.arrays import FloatArray
from ..support.lazy import cached_property

# E-folds from the last turning point to a wall, which moves a level by e^(−2·e-folds). The first
# makes that rounding. A level that cannot have the second, 5e-12, is not counted as bound.
_ENOUGH = 18.5
_LEAST = 13.0
_MOST_REFINED = 50  # wells; a V with more oscillates, and its cells are then short anyway
_ABOUT_A_BOTTOM = np.outer([-1, 1], np.geomspace(0.2, 1e4, 80)).ravel()  # in the well's length


@dataclass(frozen=True)
class Span:
    """The range of y that levels up to some energy need, and where it stops short of poles."""

    low: float
    high: float
    cutoffs: tuple[Cutoff | None, Cutoff | None]


class Region:
    """For a unit-width potential. Its `unit` is for messages."""

    def __init__(self, potential: Potential, unit: float) -> None:
        self._unit = unit
        self.potential, self.profile = potential, potential.all_wells()
        self._y, self._value = _table(potential, self.profile)
        self._langer = self._value.copy()
        for pole in filter(None, self.profile.poles):
            if pole.square < -0.25:
                raise AccuracyError(
                    f"V falls faster than −1/(4x²) into its pole at y = "
                    f"{pole.position * unit:.6g}, so there is no lowest level."
                )
            self._langer += 0.25 / (self._y - pole.position) ** 2
        self._steps = np.diff(self._y)
        walls = [
            math.inf if pole else end
            for pole, end in zip(self.profile.poles, self.profile.ends, strict=True)
        ]
        #: No level lies below `bottom`, and none above `threshold` is bound.
        self.bottom, self.threshold = float(self._value.min()), min(walls)
        if not self.bottom < self.threshold:
            raise AccuracyError(
                self._cut_short("no well")
                or "V has no well below its value far out, so nothing is bound."
            )

    def phase(self, energy: float) -> float:
        """∫√(E − V) dy/π with Langer's term, which is about n + ½ at level n."""
        rate = np.sqrt(np.maximum(energy - self._langer, 0))
        return float((rate[1:] + rate[:-1]) @ self._steps) / (2 * math.pi)

    def guess(self, phase: float) -> float:
        """The energy at which `phase` is reached, or the highest bound one if it never is."""
        low, step = float(self._langer.min()), 1.0
        while low + step < self.threshold and self.phase(low + step) < phase:
            step *= 4
        high = min(low + step, self.threshold)
        if self.phase(high) > phase:
            high = brentq(
                lambda energy: self.phase(energy) - phase, low, high, rtol=1e-6, xtol=1e-9
            )
        return self.bound(high)

    def bound(self, energy: float) -> float:
        """That energy, or the highest one whose wavefunctions die away before V ends."""
        energy = min(energy, self.threshold)
        return energy if self._is_bound(energy) else self._top

    @cached_property
    def _top(self) -> float:
        """The highest energy that `_is_bound`."""
        low, high = np.array([[self.bottom], [self.threshold]])
        halvings = 50 + math.ceil(math.log2(1 + self.threshold - self.bottom))  # down to 1e-15
        found, _ = roots.bisect(lambda e: np.array([not self._is_bound(e[0])]), low, high, halvings)
        return float(found[0])

    def is_top(self, energy: float) -> bool:
        """Whether no higher energy is bound."""
        return not self._is_bound(energy + 1e-9 * max(abs(energy), 1e-3))

    def _tails(self, energy: float) -> list[tuple[FloatArray, FloatArray]]:
        """For each side, y outward from the last turning point, and the e-folds to there."""
        allowed = np.flatnonzero(self._value <= max(energy, self.bottom))
        tails = []
        for outward in (slice(allowed[0], None, -1), slice(allowed[-1], None)):
            y, rate = self._y[outward], np.sqrt(np.maximum(self._value[outward] - energy, 0))
            folds = np.cumsum(np.minimum(rate[1:], rate[:-1]) * np.abs(np.diff(y)))
            tails.append((y, np.append(0, folds)))
        return tails

    def _is_bound(self, energy: float) -> bool:
        """Whether, on each side, the wave dies away or meets a pole before V ends."""
        pairs = zip(self.profile.poles, self._tails(energy), strict=True)
        # A tail that falls toward the threshold, as a centrifugal one does, is no wall.
        return self.threshold - energy >= (_LEAST / SURVEY_LIMIT) ** 2 and all(
            pole or folds[-1] >= _LEAST for pole, (_, folds) in pairs
        )

    def span(self, energy: float) -> Span:
        """From wall to wall for levels up to this energy, or to just short of a pole."""
        ends, cutoffs = [], []
        for pole, (y, folds) in zip(self.profile.poles, self._tails(energy), strict=True):
            end, cut = float(np.interp(_ENOUGH, folds, y)), None
            if pole and folds[-1] < _ENOUGH:
                cut = cutoff(self.potential.series, pole, end, energy)
            ends.append(cut.y if cut else end)
            cutoffs.append(cut)
        return Span(ends[0], ends[1], (cutoffs[0], cutoffs[1]))

    def last_lobe(self, energy: float) -> float:
        """A y beyond the last zero of a level's wavefunction, where it has not yet died away."""
        y, folds = self._tails(energy)[1]
        return float(np.interp(1, folds, y))

    def _folds(self, energy: float, span: Span | None = None) -> float:
        """The e-folds to the nearer wall: that of `span`, or else of this energy's own span."""
        least = _ENOUGH
        for side, (y, folds) in enumerate(self._tails(energy)):
            if span and not span.cutoffs[side]:
                end, sign = ((span.low, -1), (span.high, 1))[side]
                least = min(least, float(np.interp(sign * end, sign * y, folds)))
            elif not self.profile.poles[side]:
                least = min(least, float(folds[-1]))
        return least

    def extra_growth(self, low: float, high: float) -> float:
        """The e-folds by which a solution at `low` outgrows one at `high`, on the latter's span."""
        span = self.span(high)
        y = np.clip(self._y, span.low, span.high)
        lower, higher = np.sqrt(np.maximum(self._langer - np.array([[low], [high]]), 0))
        return float(np.trapezoid(lower - higher, y))

    def depth(self, energy: float) -> float:
        """How far a level is from the bottom of V, or from the continuum if that is nearer."""
        return abs(min(energy - float(self._langer.min()), self.threshold - energy))

    def scale(self, energy: float) -> float:
        """What a tolerance is a share of: |E|, unless the zero of V happens to make that small."""
        return max(abs(energy), self.depth(energy), 1)

    def cutoff_error(self, energy: float, span: Span) -> float:
        """About how far a level is moved by the ends of the span, and by the rounding of y.

        A wall reflects e^(−2·e-folds) of the wave. Each error of phase moves the level by that
        share of the spacing.
        """
        depth = self.depth(energy)
        spacing = 2 * depth / max(self.phase(energy), 0.5)
        at_poles = sum(cut.error for cut in span.cutoffs if cut)
        rounding = np.spacing(abs(self._y[self._value.argmin()])) * math.sqrt(depth)
        at_walls = 4 * depth * math.exp(-2 * self._folds(energy, span))
        return float(at_walls + spacing * (at_poles + rounding))

    def shortage(self, found: int, energy: float) -> str:
        """Why there are no more levels, given that none is left below that energy."""
        have = f"only {found} level{'s' * (found > 1)}" if found else "no level"
        depth = (self.threshold - energy) / self._unit**2
        return self._cut_short(have) or (
            f"This potential binds {have}, apart from any within {depth:.1g} of the continuum."
        )

    def _cut_short(self, have: str) -> str:
        """If V cannot be followed far enough to tell what it binds, the sentence that says so."""
        profile = self.profile
        low, high = edges = profile.edges[[0, -1]].tolist()
        for side, y, pole, end in zip((-1, 1), edges, profile.poles, profile.ends, strict=True):
            if abs(y) < SURVEY_LIMIT and not pole and end <= self.threshold:
                return (
                    f"This potential has {have} between y = {low * self._unit:.6g} and "
                    f"{high * self._unit:.6g}, though wider levels may exist: "
                    f"{self.potential.why_it_ends(y, side)}."
                )
        return ""


def _table(potential: Potential, profile: Profile) -> tuple[FloatArray, FloatArray]:
    """The profile's, with more points in any well that is far narrower than its cell."""
    y, value = profile.table
    bottoms = np.array([turn.position for turn in profile.extrema if not turn.is_maximum])
    if not 0 < len(bottoms) <= _MOST_REFINED:
        return y, value
    place, length = (
        np.searchsorted(y, bottoms).clip(2, len(y) - 3),
        acting_lengths(potential, bottoms),
    )
    is_narrow = y[place + 2] - y[place - 2] > 4 * length
    if not is_narrow.any():
        return y, value
    added = (bottoms + length * _ABOUT_A_BOTTOM[:, None])[:, is_narrow]
    added = added[(added > y[0]) & (added < y[-1])]
    y, order = np.unique(np.append(y, added), return_index=True)
    return y, np.append(value, potential(added))[order]
