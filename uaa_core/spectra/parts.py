"""A panel's matrix from Volterra's equation, wherever the Liouville–Green series does not serve.

u″ = (W − κ²) u is solved as a series in κ², which reaches rounding over `volterra.PHASE` radians.
So a panel across which a mode turns further is cut into *parts* of equal phase. W is free of k, so
each part is solved once for all modes. An axis called "kind" runs over scalar and tensor.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev, series, volterra
from ..special.stepping import total_product
from ..support import deadline
from ..support.arrays import BoolArray, FloatArray
from ..support.lazy import cached_property

_MOST_KEPT = 16_000  # solved parts, which is 20 MB; any more are solved again when next needed
_MOST_PARTS = 4096  # of one panel: a limit on the work, which refuses a sharper feature of V
_FEWER = 16.0  # a smaller factor solves more sets of parts, and a larger one multiplies more parts
_BLOCK = 160  # parts solved at once: more spill out of the cache, and fewer take more calls

_Cut = tuple[int, int]  # a panel, and the count of its parts


@lru_cache(maxsize=4)
def _kept(_: "Parts") -> dict[_Cut, FloatArray]:
    """Its solved parts. They are too large for every universe to hold its own."""
    return {}


def _by_inversion(lengths: FloatArray, barrier: FloatArray, weight: FloatArray) -> FloatArray:
    """What `volterra.swept_series` gives, more slowly but for any W."""
    rows = np.broadcast_arrays(lengths[:, None], barrier, weight)
    found = volterra.transfer_series(*(np.concatenate(each) for each in rows))
    return found.reshape(2, 2, 2, -1, volterra.TERMS)


def _solved(lengths: FloatArray, barrier: FloatArray, weight: FloatArray) -> FloatArray:
    """Matrices for κ² = z·weight on a row of parts, as (2, 2, kind, part, power of z)."""
    found = np.empty((2, 2, 2, len(lengths), volterra.TERMS))
    is_gentle = lengths**2 * np.abs(barrier).max(axis=(0, 2)) <= volterra.GENTLE
    for solve, chosen in ((volterra.swept_series, is_gentle), (_by_inversion, ~is_gentle)):
        places = np.flatnonzero(chosen)
        for first in range(0, len(places), _BLOCK):
            deadline.check()
            at = places[first : first + _BLOCK]
            found[:, :, :, at] = solve(lengths[at], barrier[:, at], weight[at])
    return found


def _in_groups(cuts: Iterable[_Cut]) -> Iterator[list[_Cut]]:
    """As many at a time as fit in one block, since small ones would each pay for the calls."""
    group: list[_Cut] = []
    for cut in cuts:
        if group and sum(count for _, count in [*group, cut]) > _BLOCK:
            yield group
            group = []
        group.append(cut)
    if group:
        yield group


class Parts:
    """The panels of one background. κ is always that at the start of a panel.

    Args:
        lengths: of the panels.
        barrier: W, as (kind, panel, node).
        fall: ln κ less that at the panel's start, as (panel, node).
        span: a free wave's phase across each panel, over κ.
        highest: the largest κ that is asked of each.
    """

    def __init__(
        self,
        lengths: FloatArray,
        barrier: FloatArray,
        fall: FloatArray,
        span: FloatArray,
        highest: FloatArray,
    ) -> None:
        self._lengths, self._barrier, self._fall = lengths, barrier, fall
        self._reach = volterra.PHASE / span  # the largest κ that one part serves
        self._most = np.minimum(np.ceil(highest / self._reach), _MOST_PARTS)

    @cached_property
    def _wholes(self) -> FloatArray:
        """Each panel in one part, as (panel, 2·2·kind, power of (κ/reach)²)."""
        weight = (self._reach[:, None] * np.exp(self._fall)) ** 2
        found = _solved(self._lengths, self._barrier, weight)
        return found.reshape(8, *found.shape[3:]).swapaxes(0, 1)

    def _cut(self, panel: int, count: int) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The arguments of `_solved` for a panel's parts, with z = (κ/(count·reach))²."""
        phase = np.exp(self._fall[panel]) @ chebyshev.TO_SHARE_INTEGRAL
        edges = np.interp(np.linspace(0, phase[-1], count + 1), phase, chebyshev.SHARES)
        rows = np.vstack([self._barrier[:, panel], self._fall[panel]])
        rows = chebyshev.resampled(rows, chebyshev.nodes(edges).ravel()).reshape(3, count, -1)
        weight = (count * self._reach[panel] * np.exp(rows[2])) ** 2
        return self._lengths[panel] * np.diff(edges), rows[:2], weight

    def _each_solved(self, cuts: list[_Cut]) -> Iterator[tuple[_Cut, FloatArray]]:
        """Each cut, with the series of its parts' matrices."""
        kept = _kept(self)
        known = dict(kept)  # another thread may add to it
        yield from ((cut, known[cut]) for cut in cuts if cut in known)
        room = _MOST_KEPT - sum(count for _, count in known)
        for group in _in_groups(cut for cut in cuts if cut not in known):
            lengths, barriers, weights = zip(*(self._cut(*cut) for cut in group), strict=True)
            found = _solved(np.hstack(lengths), np.hstack(barriers), np.vstack(weights))
            ends = np.cumsum([count for _, count in group])
            solved = dict(zip(group, np.split(found, ends[:-1], axis=3), strict=True))
            room -= ends[-1]
            if room >= 0:
                kept.update(solved)
            yield from solved.items()

    def _counts(self, wanted: FloatArray, panel: np.ndarray) -> FloatArray:
        """At least the wanted numbers of parts, from few enough choices that modes share them."""
        if wanted.max(initial=0) > _MOST_PARTS:
            raise AccuracyError(
                "V has a feature too sharp to follow inside the horizon.", "Widen it."
            )
        most = self._most[panel]
        steps_down = np.floor(np.log(most / wanted) / np.log(_FEWER)).clip(0)
        return np.asarray(np.ceil(most / _FEWER**steps_down))

    def matrices(self, kappa: FloatArray, is_needed: BoolArray) -> FloatArray:
        """From κ as (k, panel), the matrices as (2, 2, kind, k, panel), where they are needed."""
        wanted = kappa / self._reach  # parts
        powers = series.power_table(np.minimum(wanted, 1).T ** 2, volterra.TERMS)
        found = (self._wholes @ powers.swapaxes(0, 1)).transpose(1, 2, 0)
        found = found.reshape(2, 2, 2, *kappa.shape)

        is_cut = is_needed & (wanted > 1)
        panels = np.nonzero(is_cut)[1]
        counts = np.zeros(kappa.shape, int)
        counts[is_cut] = self._counts(wanted[is_cut], panels)
        cuts = sorted(set(zip(panels.tolist(), counts[is_cut].tolist(), strict=True)))
        for (panel, count), parts in self._each_solved(cuts):
            modes = counts[:, panel] == count
            powers = series.power_table((wanted[modes, panel] / count) ** 2, volterra.TERMS)
            found[..., modes, panel] = total_product((parts @ powers).swapaxes(-1, -2))
        return found
