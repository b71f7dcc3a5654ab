"""Where a well's levels can lie, and how far their wavefunctions reach. No level is found here.

All of it is WKB estimates, summed on the profile's table of V. A wavefunction falls by ∫√(V − E) dy
e-folds beyond its last turning point, and both methods put a wall where it has fallen enough.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ..errors import AccuracyError
from ..potentials.base import Stretch
from ..potentials.poles import Cutoff, cutoff
from ..potentials.profile import SURVEY_LIMIT
from ..potentials.scale import acting_lengths
from ..special import roots
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from ..units import Units
from .domain import Domain, End, Kind

# E-folds from the last turning point to a wall, which moves a level by e^(−2·e-folds). The first
# makes that rounding. A level that cannot have the second, 5e-12, is not counted as bound.
_ENOUGH = 18.5
_LEAST = 13.0
# The same where data end, since what the wall does is then part of the level's error. It moves the
# level by about 1 % of the spacing.
_LEAST_IN_DATA = 1.5
_MOST_REFINED = 50  # wells; a V with more oscillates, and its cells are then short anyway
_ABOUT_A_BOTTOM = np.outer([-1, 1], np.geomspace(0.2, 1e4, 80)).ravel()  # in the well's length


@dataclass(frozen=True)
class Span:
    """The range of y that levels up to some energy need, and what holds at its two ends."""

    low: float
    high: float
    kinds: tuple[Kind, Kind]  # "open" where the wave has died away, whatever lies beyond
    cutoffs: tuple[Cutoff | None, Cutoff | None]  # where it stops short of a pole


class Region:
    """At unit width. An energy times `energy_unit` is in the user's own units.

    Attributes:
        table: y and V, which is monotonic between them. A break is there twice.
        bottom, threshold: no level lies below the first, and none above the second is bound.
    """

    def __init__(self, domain: Domain, units: Units | None) -> None:
        self.domain, self._ends = domain, domain.ends
        self.energy_unit = 1 / ((units.k_squared_per_energy if units else 1) * domain.unit**2)
        self._symbol = f" {units.energy_symbol}" if units else ""
        stretches = domain.within(*(end.y for end in domain.ends))
        self._y, self._value = self.table = np.concatenate(list(map(_table, stretches)), axis=1)
        self._langer = self._value.copy()
        for pole in filter(None, (end.pole for end in self._ends)):
            if pole.square < -0.25:
                raise AccuracyError(
                    f"V falls faster than −1/(4x²) into its pole at "
                    f"{domain.place(pole.position)}, so there is no lowest level."
                )
            self._langer += 0.25 / (self._y - pole.position) ** 2
        self._weights = np.convolve(np.diff(self._y), [0.5, 0.5]) / math.pi  # the trapezoid rule
        self._floor = float(self._langer.min())
        if domain.is_ring:
            domain.check_seam(float(np.ptp(self._value)), self.energy_unit)
        self._rims = np.where([end.is_closed for end in self._ends], np.inf, self._value[[0, -1]])
        self.bottom, self.threshold = float(self._value.min()), float(self._rims.min())
        if not self.bottom < self.threshold:
            raise AccuracyError(
                self._cut_short("no well")
                or "V has no well below its value far out, so nothing is bound."
            )

    def phase(self, energy: float) -> float:
        """∫√(E − V) dy/π with Langer's term, which is about n + ½ at level n."""
        return float(self._phases(energy))

    def _phases(self, energy: FloatArray | float) -> FloatArray:
        return np.sqrt(np.maximum(np.subtract.outer(energy, self._langer), 0)) @ self._weights

    def guess(self, phase: float) -> float:
        """The energy at which `phase` is reached, or the highest bound one if it never is."""
        low, step = self._floor, 1.0
        while low + step < self.threshold and self.phase(low + step) < phase:
            step *= 4
        high = min(low + step, self.threshold)
        if self.phase(high) > phase:
            high = brentq(
                lambda energy: self.phase(energy) - phase, low, high, rtol=1e-14, xtol=1e-9
            )
        return self.bound(high)

    @property
    def lowest(self) -> float:
        """An energy just below the lowest level, unless the well is too weak for its phase."""
        low = self.guess(0.2)
        if any(end.kind in ("flat", "periodic") for end in self._ends):  # it has no phase to lose
            step = self.guess(1) - low + 0.01 * self.depth(low)
            return max(low - step, self.bottom - 0.01 * step)
        return low - 0.5 * self.depth(low) if self.is_top(low) else low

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
        """Whether, on each side, the wave is held in or dies away before V ends."""
        if self.threshold == math.inf:
            return True
        pairs = zip(self._ends, self._tails(energy), strict=True)
        # A tail that falls toward the threshold, as a centrifugal one does, is no wall.
        return self.threshold - energy >= self._least_binding and all(
            end.is_closed or folds[-1] >= (_LEAST_IN_DATA if end.kind == "data" else _LEAST)
            for end, (_, folds) in pairs
        )

    @cached_property
    def _least_binding(self) -> float:
        """Nearer to the continuum, a wave outlasts the survey, or meets the ripples of a fit."""
        depth, least = self.threshold - self._value, (_LEAST / SURVEY_LIMIT) ** 2
        if not self.domain.potential.unit_fit_error:
            return least
        is_dip = np.diff(np.sign(np.diff(depth)), prepend=-1, append=1) < 0
        is_ripple = is_dip & (depth < 2 * self.domain.potential.fit_error_at(self._y))
        return max(least, 2 * float(depth[is_ripple].max(initial=0)))

    def span(self, energy: float) -> Span:
        """To where levels up to this energy have died away, or to the domain's ends."""
        left, right = map(self._reach, self._ends, self._tails(energy), (0, -1), (energy, energy))
        return Span(left[0], right[0], (left[1], right[1]), (left[2], right[2]))

    def _reach(
        self, end: End, tail: tuple[FloatArray, FloatArray], index: int, energy: float
    ) -> tuple[float, Kind, Cutoff | None]:
        y, folds = tail
        if folds[-1] >= _ENOUGH and end.kind != "periodic":
            return float(np.interp(_ENOUGH, folds, y)), "open", None
        if not end.pole:
            return end.y, end.kind, None
        series = self.domain.stretches[index].potential.series
        cut = cutoff(series, end.pole, end.y, energy, end.wall)
        return cut.y, end.kind, cut

    def last_lobe(self, energy: float) -> float:
        """A y beyond the last zero of a level's wavefunction, where it has not yet died away."""
        y, folds = self._tails(energy)[1]
        lobe = float(np.interp(1, folds, y))
        if self._ends[1].kind in ("open", "pole"):
            return lobe
        return min(
            lobe, y[-1] - 0.1 / max(abs(energy - self._value[-1]), self.depth(energy)) ** 0.5
        )

    def _folds(self, energy: float, span: Span) -> float:
        """The e-folds to the nearer of the walls that stand in for the span's open ends."""
        sides = zip(self._tails(energy), span.kinds, (span.low, span.high), (-1, 1), strict=True)
        return min(
            min(float(np.interp(sign * end, sign * y, folds)), _ENOUGH)
            if kind == "open"
            else _ENOUGH
            for (y, folds), kind, end, sign in sides
        )

    def extra_growth(self, low: float, high: float) -> float:
        """The e-folds by which a solution at `low` outgrows one at `high`, on the latter's span."""
        span = self.span(high)
        y = np.clip(self._y, span.low, span.high)
        lower, higher = np.sqrt(np.maximum(self._langer - np.array([[low], [high]]), 0))
        return float(np.trapezoid(lower - higher, y))

    def depth(self, energy: float) -> float:
        """How far a level is from the bottom of V, or from the continuum if that is nearer.

        A level in a box of length L may lie on the bottom, so the first is at least (π/L)².
        """
        height = max(abs(energy - self._floor), self._box_energy)
        return min(height, abs(self.threshold - energy))

    @cached_property
    def _box_energy(self) -> float:
        left, right = self._ends
        return (math.pi / (right.y - left.y)) ** 2 if left.is_closed and right.is_closed else 0.0

    def scale(self, energy: float) -> float:
        """What a tolerance is a share of: |E|, unless the zero of V happens to make that small."""
        return max(abs(energy), self.depth(energy), 1)

    def cutoff_error(self, energy: FloatArray, span: Span) -> FloatArray:
        """About how far each level is moved by the ends of the span, and by the rounding of y.

        A wall reflects e^(−2·e-folds) of the wave. Each error of phase moves the level by that
        share of the spacing.
        """
        depth = np.array([self.depth(each) for each in energy.tolist()])
        spacing = 2 * depth / np.maximum(self._phases(energy), 0.5)
        at_poles = sum(cut.error for cut in span.cutoffs if cut)
        rounding = np.spacing(abs(self._y[self._value.argmin()])) * np.sqrt(depth)
        error = spacing * (at_poles + rounding)
        if "open" in span.kinds:
            error += 4 * depth * np.exp([-2 * self._folds(each, span) for each in energy.tolist()])
        return np.asarray(error)

    def shortage(self, found: int, energy: float) -> str:
        """Why there are no more levels, given that none is left below that energy."""
        have = f"only {found} level{'s' * (found > 1)}" if found else "no level"
        depth = (self.threshold - energy) * self.energy_unit
        place = 10.0 ** math.floor(math.log10(depth))
        return self._cut_short(have) or (
            f"This potential binds {have}, apart from any within "
            f"{math.ceil(depth / place) * place:.1g}{self._symbol} of the continuum."
        )

    def _cut_short(self, have: str) -> str:
        """If V cannot be followed far enough to tell what it binds, the sentence that says so."""
        domain = self.domain
        for side, end, rim in zip((-1, 1), self._ends, self._rims, strict=True):
            if abs(end.y) < SURVEY_LIMIT and rim == self.threshold:
                return (
                    f"This potential has {have} between {domain.place(self._ends[0].y)} and "
                    f"{self._ends[1].y * domain.unit:.7g}, though wider levels may exist: "
                    f"{domain.potential.why_it_ends(end.y, side)}."
                )
        return ""


def _table(stretch: Stretch) -> FloatArray:
    """Rows y and V: the profile's, and more in any well that is far narrower than its cell."""
    potential, profile, ends = stretch.potential, stretch.profile, [stretch.low, stretch.high]
    y, value = profile.table
    inside = slice(y.searchsorted(ends[0], "right"), y.searchsorted(ends[1]))
    first, last = potential(np.array(ends))
    y, value = np.r_[ends[0], y[inside], ends[1]], np.r_[first, value[inside], last]
    bottoms = np.array([turn.position for turn in profile.extrema if not turn.is_maximum])
    bottoms = bottoms[(bottoms > ends[0]) & (bottoms < ends[1])]
    if not 0 < len(bottoms) <= _MOST_REFINED or len(y) < 5:
        return np.array([y, value])
    place, length = (
        np.searchsorted(y, bottoms).clip(2, len(y) - 3),
        acting_lengths(potential, bottoms),
    )
    is_narrow = y[place + 2] - y[place - 2] > 4 * length
    if not is_narrow.any():
        return np.array([y, value])
    added = (bottoms + length * _ABOUT_A_BOTTOM[:, None])[:, is_narrow]
    added = added[(added > y[0]) & (added < y[-1])]
    y, order = np.unique(np.append(y, added), return_index=True)
    return np.array([y, np.append(value, potential(added))[order]])
