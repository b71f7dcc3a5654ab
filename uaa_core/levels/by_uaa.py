"""Levels by UAA: the zeros of the Wronskian that `shooting` gives, numbered by Sturm's count.

The converged levels are found first, in rising order, a window of energy at a time. A level at a
given order or number of sweeps is then found beside its converged one, and judged by it.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import numpy as np
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root

from .. import limits
from ..errors import AccuracyError
from ..support.arrays import Array, FloatArray
from ..support.rounding import EPSILON, TINY
from .found import Level, inside
from .region import Region
from .ring import DEGENERATE, Ring
from .shooting import Approximate, Converged, Shooting

# A window holds about this many levels, and its lowest may fall by this many e-folds more than its
# highest across their common range. A wider one shares the cost of its maps among more levels, but
# needs more panels, and rounds in proportion to its width.
_LEVELS_IN_WINDOW = 11
_EXTRA_E_FOLDS = 80.0
_OVERLAP = 1e-3  # of a window, so that a level on its edge is not lost between two
_MOST_WINDOWS = 400  # far more than 100 levels need
# A map fails where g is degenerate, or grows too far. Narrowing the window cures both.
_NARROWING, _MOST_NARROWINGS = 0.47, 5
# A level whose relative error is above this is tried again, about maps built nearer to it.
_GOOD = 0.5 * limits.TOLERANCE.low
_SECTIONS = 8  # of a bracket that holds several levels, in one round
_SELF_CONSISTENT = 1e-12  # relative; an approximate level's distance from its maps' energy
# Two energies this much nearer to each other than to their level lie about a jump of the level.
_JUMP = 1e-3
_MOST_STEPS = 40  # of ever longer ones, in search of a bracket


def _joined(region: Region, shooting: Shooting) -> Shooting | Ring:
    """What applies the conditions at the ends."""
    return Ring(shooting) if region.domain.is_ring else shooting


def _brackets(
    shooting: Shooting | Ring, energy: FloatArray, below: Array, wanted: Array
) -> tuple[FloatArray, FloatArray]:
    """Energies just below and above each level numbered in `wanted`, with no other level between.

    `below` is the count of levels below each of a row of rising energies. A bracket that holds
    several is cut up until they part. If doubles cannot part them, both its ends are its middle.
    """
    resolution = 4 * EPSILON * (energy[-1] - energy[0] + np.abs(energy).min())
    while True:
        above = np.maximum.accumulate(below).searchsorted(wanted, "right")
        low, high = energy[above - 1], energy[above]
        is_alone = below[above] - below[above - 1] == 1
        if not (is_shared := ~is_alone & (high - low > resolution)).any():
            middle = 0.5 * (low + high)
            return np.where(is_alone, low, middle), np.where(is_alone, high, middle)
        added = np.unique(np.linspace(low[is_shared], high[is_shared], _SECTIONS + 1)[1:-1])
        energy, order = np.unique(np.append(energy, added), return_index=True)
        below = np.append(below, shooting.levels_below(added))[order]


def _zeros(
    shooting: Shooting | Ring, low: FloatArray, high: FloatArray, width: float
) -> FloatArray:
    """Of the Wronskian, one in each bracket, to the rounding of a window of this width."""
    found = find_root(
        shooting.wronskian,
        (low, high),
        tolerances={"xatol": 0.5 * EPSILON * width, "xrtol": EPSILON},
    )
    # There is no change of sign in a bracket of no width, or if a level lies on its very end.
    nearer = np.where(np.abs(found.f_bracket[0]) < np.abs(found.f_bracket[1]), *found.bracket)
    return np.where(found.success, found.x, nearer)


def _in_window(region: Region, low: float, high: float, wanted: range) -> list[Level] | None:
    """Those of the wanted levels that lie below `high`; None if the first lies below `low`."""
    basis = Converged(region, low, high)
    shooting = _joined(region, basis)
    energy = np.linspace(low, high, 2 * min(len(wanted), _LEVELS_IN_WINDOW) + 3)
    below = shooting.levels_below(energy)
    if below[0] > wanted.start:
        return None
    present = np.arange(wanted.start, min(wanted.stop, below[-1]))
    if not len(present):
        return []
    levels = _zeros(shooting, *_brackets(shooting, energy, below, present), high - low)
    waves, span = shooting.wavefunctions(levels, wanted.start), basis.span
    errors = basis.errors(waves) + region.cutoff_error(levels, span)
    if isinstance(shooting, Ring):
        errors += shooting.rounding(waves)
    return [
        Level(float(level), float(error), partial(inside, basis.edges, wave, span.cutoffs))
        for level, error, wave in zip(levels, errors, waves, strict=True)
    ]


def _next_window(region: Region, low: float, wanted: range) -> tuple[float, list[Level] | None]:
    """The top of the widest window above `low` that can be solved, and `_in_window` of it."""
    phase = max(region.phase(low), wanted.start) + min(len(wanted) + 0.6, _LEVELS_IN_WINDOW)
    high = region.guess(phase)
    while region.extra_growth(low, high) > _EXTRA_E_FOLDS:
        high = low + 0.7 * (high - low)
    for _ in range(_MOST_NARROWINGS):
        with suppress(AccuracyError):
            return high, _in_window(region, low, high, wanted)
        high = low + _NARROWING * (high - low)
    return high, _in_window(region, low, high, wanted)


def _improved(region: Region, level: Level, n: int, width: float) -> Level:
    """The same level from a narrow window of its own, if it needs that and gains by it."""
    if level.error > _GOOD * region.scale(level.energy):
        low, high = level.energy - 0.03 * width, region.bound(level.energy + 0.02 * width)
        with suppress(AccuracyError):
            again = _in_window(region, low, high, range(n, n + 1)) or []
            best = min([level, *again], key=lambda each: each.error)
            # A degenerate pair's wavefunctions are orthogonal only if they are made together.
            return replace(best, wavefunction=level.wavefunction) if region.domain.is_ring else best
    return level


def converged_levels(region: Region, count: int) -> tuple[list[Level], float]:
    """Up to that many, and the energy below which there are no others."""
    levels: list[Level] = []
    low = region.lowest
    for _ in range(_MOST_WINDOWS):
        high, found = _next_window(region, low, range(len(levels), count))
        if found is None:  # step down; near the continuum, doubling the depth gets there sooner
            low -= max(high - low, region.threshold - low if region.is_top(high) else 0)
            continue
        for level in found:
            levels.append(_improved(region, level, len(levels), high - low))
        if len(levels) == count:
            return levels, levels[-1].energy
        if region.is_top(high):
            return levels, high
        low = high - _OVERLAP * (high - low)
    raise AccuracyError(f"It does not settle on level {len(levels)}.")


def approximate_levels(region: Region, truth: list[Level], order: int, sweeps: int) -> list[Level]:
    """Each is a level of the uniform solution that is built at that same energy.

    For one well at first order that is ζ₀² = 2n + 1, which is Bohr and Sommerfeld's rule. Its error
    is its distance from the converged level in `truth`.
    """
    levels: list[Level] = []
    for n, known in enumerate(truth):
        shooting, energy = _self_consistent(region, n, known.energy, order, sweeps)
        is_pair = n and abs(energy - levels[-1].energy) < 1e3 * DEGENERATE * shooting.window
        first = n - 1 if is_pair and region.domain.is_ring else n
        waves = _joined(region, shooting).wavefunctions(np.full(n + 1 - first, energy), first)
        *partner, own = (partial(inside, shooting.edges, w, shooting.span.cutoffs) for w in waves)
        if partner:
            levels[-1] = replace(levels[-1], wavefunction=partner[0])
        levels.append(Level(energy, abs(energy - known.energy) + known.error, own))
    return levels


def _self_consistent(
    region: Region, n: int, guess: float, order: int, sweeps: int
) -> tuple[Approximate, float]:
    """The maps whose own level n lies at the energy that they were built at, and that level.

    Where the pieces change with the energy, the level may jump across it. The maps that come
    nearest are then taken. A level that this order does not bind is put at the continuum's edge.
    """
    tried: dict[float, tuple[Approximate, float]] = {}

    @cache
    def move(energy: float) -> float:
        """From an energy to the level of its maps; 0 if the search can end."""
        shooting = _approximate(region, energy, order, sweeps)
        level = _nearest(_joined(region, shooting), shooting, n)
        distance = abs(level - energy)
        is_at_jump = any(abs(other - energy) < _JUMP * distance for other in tried)
        tried[energy] = shooting, level
        is_settled = distance <= _SELF_CONSISTENT * (abs(energy) + shooting.window)
        return 0.0 if is_settled or is_at_jump else level - energy

    energy, reach = guess, 1.05  # a step overshoots a little, so as to bracket the level
    while move(energy):
        following = region.bound(energy + reach * move(energy))
        if following == energy:
            return tried[energy]
        if len(tried) > _MOST_STEPS:
            raise AccuracyError(f"It does not settle on level {n}.")
        if move(following) * move(energy) < 0:
            brentq(move, energy, following, xtol=TINY)
            break
        energy, reach = following, 1.5 * reach
    return tried[min(tried, key=lambda energy: abs(tried[energy][1] - energy))]


def _approximate(region: Region, energy: float, order: int, sweeps: int) -> Approximate:
    """Built at this energy, or a little below if g is degenerate there."""
    for share in (0, 1e-4, 1e-3):
        with suppress(AccuracyError):
            return Approximate(region, energy - share * region.depth(energy), order, sweeps)
    return Approximate(region, energy - 1e-2 * region.depth(energy), order, sweeps)


def _nearest(shooting: Shooting | Ring, basis: Approximate, n: int) -> float:
    """Level n of these maps, or the edge of their window that is nearer to it."""
    shares = np.geomspace(1e-9, 1, 7)  # crowded, since the level is in the end very near
    energy = basis.energy + basis.window * np.concatenate([-shares[::-1], shares])
    below = shooting.levels_below(energy)
    if not below[0] <= n < below[-1]:
        return float(energy[0 if n < below[0] else -1])
    (low,), (high,) = _brackets(shooting, energy, below, np.array([n]))
    wronskian = cache(lambda energy: float(shooting.wronskian(np.array([energy]))[0]))
    if not np.sign(wronskian(low)) * wronskian(high) < 0:
        return float(min(low, high, key=lambda energy: abs(wronskian(energy))))
    return brentq(wronskian, low, high, xtol=1e-8 * (high - low))
