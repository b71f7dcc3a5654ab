"""Levels by UAA. The converged ones are found first, and the rest are judged by them."""

import math

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..support.arrays import FloatArray
from .found import Level
from .frozen import Frozen, Trial
from .region import Region

_MOST_TRIALS = 200
_MOST_REFREEZES = 30
_FIRST_STEP = 0.1  # of the window
_AHEAD = 0.6  # of a window: a basis is frozen above its first level, so as to serve the next too
_NUDGES = (0.0, 1e-3, -2e-2, 0.1)  # in levels, away from an energy at which g is degenerate
_SELF_CONSISTENT = 1e-12
_GOOD = 0.5 * limits.TOLERANCE.low
# In roundings: a parabola's step this small leaves far less than one, and neighbours stand off.
_CLOSE = 300
_CLEAR = 3000


class _Search:
    """Finds levels in rising order. A frozen basis serves all those that lie in its window."""

    def __init__(self, region: Region, order: int, sweeps: int | None) -> None:
        self._region, self._order, self._sweeps = region, order, sweeps
        self.frozen: Frozen | None = None
        self._found = -math.inf  # the last level
        self._trials: list[Trial] = []  # all
        self._recent: list[Trial] = []  # those of this basis, whose misses can be compared

    def freeze(self, energy: float) -> Frozen:
        spacing = self.frozen.window if self.frozen else 1e-2 * max(abs(energy), 1e-3)
        for nudge in _NUDGES:
            try:
                moved = energy - nudge * spacing
                self.frozen = Frozen(self._region, moved, self._order, self._sweeps != 0)
                break
            except AccuracyError:
                if nudge == _NUDGES[-1]:
                    raise
        self._recent = []
        assert self.frozen is not None
        return self.frozen

    def restart(self, energy: float) -> None:
        self.freeze(energy)
        self._trials, self._found = [], -math.inf

    def try_at(self, energy: float) -> Trial:
        frozen = self.frozen
        if frozen is None or abs(energy - frozen.energy) > frozen.window:
            frozen = self.freeze(energy)
        trial = frozen.trial(energy, self._sweeps)
        self._trials.append(trial)
        self._recent.append(trial)
        return trial

    def _bracket(self, n: int) -> tuple[float, float, int]:
        """Energies just below and above level n, and how many lower levels lie between them."""
        under = max((t for t in self._trials if t.below <= n), default=Trial(-math.inf, n, 0))
        over = (t.energy for t in self._trials if t.below > n and t.energy > under.energy)
        return under.energy, min(over, default=math.inf), n - under.below

    def _is_alone(self, n: int, resolution: float) -> bool:
        """Whether trials have parted level n from both its neighbours, and stand clear of them."""
        last = self._recent[-1].energy
        counts = {trial.below for trial in self._trials}
        others = (trial.energy for trial in self._trials if trial.below not in (n, n + 1))
        return {n, n + 1} <= counts and all(
            abs(each - last) > _CLEAR * resolution for each in (*others, self._found)
        )

    def level(self, n: int, guess: float) -> float | None:
        """None if it is not bound."""
        energy = self._root(n, guess)
        self._found = -math.inf if energy is None else energy
        return energy

    def _root(self, n: int, guess: float) -> float | None:
        energy, step = guess, 0.0
        low, high, _ = self._bracket(n)
        if not (
            self._recent
            and math.isfinite(high)
            and self.frozen
            and abs(high - self.frozen.energy) <= self.frozen.window
        ):
            self.try_at(guess if low < guess < high else low)
        widths = []
        for _ in range(_MOST_TRIALS):
            assert self.frozen is not None
            low, high, between = self._bracket(n)
            resolution = 4e-16 * max(abs(low if math.isfinite(low) else high), self.frozen.window)
            if high - low <= 4 * resolution:
                return 0.5 * (low + high)
            if high == math.inf and self._region.is_top(low):
                return None
            widths.append(high - low)
            last = self._recent[-1].energy
            energy = _interpolated(self._recent[-3:], low, high, between)
            is_stuck = len(widths) > 8 and widths[-1] > 0.5 * widths[-8] and len(widths) % 2
            if not math.isfinite(high - low):
                step = step or _FIRST_STEP * self.frozen.window
                edge, outward = (low, 1) if high == math.inf else (high, -1)
                if not 0 <= outward * (energy - edge) < 4 * step:
                    energy, step = edge + outward * step, 2 * step
                energy = self._region.bound(energy)
            elif math.isnan(energy) or is_stuck:
                energy = 0.5 * (low + high)
            if abs(energy - last) < _CLOSE * resolution and self._is_alone(n, resolution):
                return energy
            if abs(energy - last) < resolution:  # step across the root, to close the bracket
                energy = last + (2 if last == low else -2) * resolution
            self.try_at(min(max(energy, low + resolution), high - resolution))
        raise AccuracyError(f"It does not settle on level {n}.")


def _interpolated(trials: list[Trial], low: float, high: float, between: int) -> float:
    """A root in [low, high] of the parabola through the trials, which can tell a doublet apart."""
    if len(trials) < 2 or len({trial.energy for trial in trials}) < len(trials):
        return math.nan
    x, y = [t.energy - trials[-1].energy for t in trials], [t.miss for t in trials]
    scale = max(map(abs, y)) or 1.0
    y = [each / scale for each in y]
    slope, bend = (y[-2] - y[-1]) / x[-2], 0.0
    if len(trials) == 3:
        bend = ((y[0] - y[-1]) / x[0] - slope) / (x[0] - x[1])
        slope -= bend * x[1]
    square = slope * slope - 4 * bend * y[-1]
    if square < 0:
        roots = [-slope / (2 * bend)]
    else:
        half = -0.5 * (slope + math.copysign(math.sqrt(square), slope))
        roots = [top / bottom for top, bottom in ((y[-1], half), (half, bend)) if bottom]
    inside = sorted(root for each in roots if low <= (root := trials[-1].energy + each) <= high)
    if not inside:
        return math.nan
    return inside[-1] if between or low == -math.inf else inside[0]


def _level(search: _Search, region: Region, energy: float, sweeps: int | None) -> Level:
    frozen = search.frozen
    assert frozen is not None
    error = frozen.error() + region.cutoff_error(energy, frozen.span) + 2e-15 * abs(energy)
    return Level(energy, error, _LazyWavefunction(frozen, energy, sweeps))


class _LazyWavefunction:
    def __init__(self, frozen: Frozen, energy: float, sweeps: int | None) -> None:
        self._arguments = frozen, energy, sweeps

    def __call__(self, y: FloatArray) -> FloatArray:
        frozen, energy, sweeps = self._arguments
        return frozen.wavefunction(energy, sweeps)(y)


def converged_levels(region: Region, count: int) -> tuple[list[Level], float]:
    """Up to that many, and the energy below which there are no others."""
    search = _Search(region, 1, None)
    levels: list[Level] = []
    for n in range(count):
        guess = region.guess(n + 0.5)
        if search.frozen is None or guess - search.frozen.energy > search.frozen.window:
            ahead = search.frozen.window if search.frozen else 0
            search.freeze(min(guess + _AHEAD * ahead, region.guess(n + 1)))
        energy = search.level(n, guess)
        if energy is None:
            return levels, region.bound(math.inf)
        level = _level(search, region, energy, None)
        assert search.frozen is not None
        is_far = abs(energy - search.frozen.energy) > _FIRST_STEP * search.frozen.window
        if is_far and level.error > _GOOD * region.scale(energy):  # its own basis may be smoother
            search.restart(energy)
            if (again := search.level(n, energy)) is not None:
                level = min(level, _level(search, region, again, None), key=lambda each: each.error)
        levels.append(level)
    return levels, levels[-1].energy


def approximate_levels(region: Region, truth: list[Level], order: int, sweeps: int) -> list[Level]:
    """Each is a level of the uniform solution that is built at that same energy."""
    levels = []
    for n, known in enumerate(truth):
        search = _Search(region, order, sweeps)
        frozen_at: list[float] = []
        moves: list[float] = []
        energy = known.energy
        for _ in range(_MOST_REFREEZES):
            search.restart(energy)
            level = search.level(n, energy)
            if level is None:
                raise AccuracyError(f"At this order, level {n} is not bound.")
            found = level
            frozen_at.append(energy)
            moves.append(found - energy)
            assert search.frozen is not None
            if abs(moves[-1]) <= _SELF_CONSISTENT * (abs(energy) + search.frozen.window):
                break
            energy = region.bound(_next_energy(np.array(frozen_at), np.array(moves)))
        wavefunction = _level(search, region, found, sweeps).wavefunction
        levels.append(Level(found, abs(found - known.energy) + known.error, wavefunction))
    return levels


def _next_energy(energies: FloatArray, moves: FloatArray) -> float:
    """By the secant, or by bisection where the pieces change and the move jumps across zero."""
    if len(moves) < 2 or moves[-1] == moves[-2]:
        return float(energies[-1] + moves[-1])
    secant = energies[-1] - moves[-1] * (energies[-1] - energies[-2]) / (moves[-1] - moves[-2])
    low = energies[moves > 0].max(initial=-math.inf)
    high = energies[moves < 0].min(initial=math.inf)
    if low < secant < high and abs(secant - energies[-1]) < 5 * abs(moves[-1]):
        return float(secant)
    return float(0.5 * (low + high) if math.isfinite(high - low) else energies[-1] + moves[-1])
