"""A row of smooth stretches as one potential, for what carries a wave across jumps and kinks."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .. import limits
from ..errors import InputError
from ..special import chebyshev
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property
from .base import Potential, Stretch
from .profile import SURVEY_LIMIT, Extremum, Peak, Profile, significant_extrema

# A cell this wide is put beyond the outer breaks, so that a flat far field can begin there.
_JUST_BEYOND = 2.0**-4
_TAIL = 5.0  # V is followed this many times as far out as its last feature, to see it settle
_SOARS = 1e3  # times a stretch's own V; a continuation is cut off where it passes this
_RIPPLE = 1e-12  # of the largest |V| at a break or a turn; a smaller turn is rounding


class Joined(Potential):
    """At unit width, and on the real axis only. At a break it is the V on the left.

    Attributes:
        parts: the stretches, from the left.
        joints: the y at which they meet.
        cells: the profile, whose edges include those.
    """

    def __init__(self, parts: list[Stretch]) -> None:
        self.parts = parts = [_trimmed(part) for part in parts]
        self.joints = np.array([part.high for part in parts[:-1]])
        low, high = parts[0].low, parts[-1].high
        edges = [chebyshev.between(part.profile.edges, part.low, part.high) for part in parts]
        beyond = self.joints[:1] - _JUST_BEYOND, self.joints[-1:] + _JUST_BEYOND
        self.cells = _JoinedProfile(
            self, chebyshev.between(np.unique(np.concatenate([*edges, *beyond])), low, high)
        )

    @staticmethod
    def from_far_away(potential: Potential, high: float | None = None) -> "Joined":
        """From where V has nothing more to do on the left, to `high` or the same on the right."""
        places = potential.breaks(-np.inf, np.inf if high is None else high).tolist() or [high or 0]
        first = places[0] - limits.Y.high
        last = places[-1] + limits.Y.high if high is None else high

        def followed(first: float, last: float) -> list[Stretch]:
            potential.stretches(first, last)  # refuses a pole
            reach = max(SURVEY_LIMIT, -_TAIL * first, _TAIL * last)
            return potential.stretches_from(first, -reach, reach if high is None else high)

        parts = followed(first, last)
        left = _feature_beyond(parts[0], -1)
        right = _feature_beyond(parts[-1], 1) if high is None else None
        return Joined(followed(left or first, right or last) if left or right else parts)

    @property
    def strip(self) -> float:
        return 0.0

    def profile(self, low: float, high: float) -> Profile:
        return self.cells

    def q0_squared_ceiling(self, profile: Profile) -> float:
        return 0.0

    def _each(self, y: FloatArray) -> Iterator[tuple[Potential, Array]]:
        """Each smooth potential, and which y are its own. In a lattice they come back."""
        index = self._first_of_kind[self.joints.searchsorted(y)]
        return ((self.parts[n].potential, index == n) for n in np.unique(index))

    @cached_property
    def _first_of_kind(self) -> Array:
        first: dict[int, int] = {}
        return np.array([first.setdefault(id(p.potential), n) for n, p in enumerate(self.parts)])

    def series_at(self, s: Array, terms: int) -> Array:
        found = np.empty((terms, *s.shape))
        for potential, here in self._each(s):
            found[:, here] = potential.series(s[here], terms)
        return found

    def on_panels(self, nodes: FloatArray) -> FloatArray:
        """V at (panel, node), where a node at a break belongs to the stretch of its panel."""
        found = np.empty(nodes.shape)
        for potential, here in self._each(0.5 * (nodes[:, 0] + nodes[:, -1])):
            found[here] = potential(nodes[here])
        return found

    def stretch_length(self, y: FloatArray) -> FloatArray:
        lengths = np.array([part.high - part.low for part in self.parts])
        return np.asarray(lengths[self.joints.searchsorted(y)])


class _JoinedProfile(Profile):
    """Its table has both sides of each break. Its extrema include corners, with no curvature."""

    def __init__(self, potential: Joined, edges: FloatArray) -> None:
        super().__init__(potential.series, edges)
        self._parts = potential.parts

    def term_size(self, y: FloatArray) -> FloatArray:
        """Only a fit knows it, and a fit has no breaks."""
        return self._parts[0].profile.term_size(y)

    @cached_property
    def table(self) -> tuple[FloatArray, FloatArray]:
        own = [chebyshev.between(p.profile.table[0], p.low, p.high) for p in self._parts]
        values = [part.potential(y) for part, y in zip(self._parts, own, strict=True)]
        return np.concatenate(own), np.concatenate(values)

    @cached_property
    def extrema(self) -> list[Extremum]:
        y, value = self.table
        steps = np.diff(value)
        turns = value[1:-1][steps[:-1] * steps[1:] <= 0]
        kept = significant_extrema(value.tolist(), _RIPPLE * np.abs(turns).max(initial=0))
        return [
            Extremum(float(y[at]), float(value[at]), 0.0, bool(value[at] > value[last]))
            for last, at in pairwise([0, *kept])
        ]

    @cached_property
    def peaks(self) -> list[Peak]:
        return sorted((each for each in self.extrema if each.is_maximum), key=lambda p: -p.height)

    @property
    def is_flat(self) -> bool:
        return not np.ptp(self.table[1])


def _trimmed(part: Stretch) -> Stretch:
    """Without the cells in which its continuation soars, as that of cos(y)·exp(−|y|) does.

    Beside the extrema there, those of the stretch itself would pass for rounding.
    """
    edges = part.profile.edges
    first = max(int(edges.searchsorted(part.low)) - 2, 0)
    last = int(edges.searchsorted(part.high)) + 2
    size = np.abs(part.potential(edges))
    soars = np.flatnonzero(size > _SOARS * (1 + size[first:last].max()))
    if not len(soars) or any(part.profile.poles):
        return part
    kept = slice(soars[soars < first].max(initial=0), soars[soars >= last].min(initial=len(edges)))
    return replace(part, profile=Profile(part.potential.series, edges[kept]))


def _feature_beyond(part: Stretch, side: int) -> float | None:
    edges = chebyshev.between(part.profile.edges, part.low, part.high)
    return part.potential.feature_beyond(edges, side)


def on_range(potential: Potential, low: float, high: float) -> tuple[Potential, Profile]:
    """A unit-width potential and its profile, `Joined` unless [low, high] is clear of breaks."""
    if not potential.has_breaks:
        return potential, potential.profile(low, high)
    parts = potential.stretches(low, high)
    if len(parts) == 1 and not parts[0].profile.is_flat:
        with suppress(InputError):  # an end lies on a break
            return potential, potential.profile(low, high)
    joined = Joined(parts)
    return joined, joined.cells
