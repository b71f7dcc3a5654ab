"""Where a well's levels can lie, and how far their wavefunctions reach. No level is found here."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.landscape import HORIZON
from ..potentials.poles import Pole
from ..support.arrays import FloatArray
from ..support.lazy import cached_property

# E-folds from the last turning point to a wall. The wall moves a level by their square.
_ENOUGH = 18.5
_LEAST = 13.0
_SPARE = 3.0  # that may be given up, so that one span serves several levels


@dataclass(frozen=True)
class Span:
    """The range of y that levels up to some energy need, and the poles that it ends at."""

    low: float
    high: float
    poles: tuple[Pole | None, Pole | None]


class Region:
    """For a unit-width potential."""

    def __init__(self, potential: Potential) -> None:
        self.potential, self.landscape = potential, potential.home()
        self._y, self._value = self.landscape.profile
        self._langer = self._value.copy()
        for pole in filter(None, self.landscape.poles):
            if pole.square < -0.25:
                raise AccuracyError(
                    f"V falls faster than −1/(4x²) into its pole at y = {pole.position:.6g}, so "
                    "there is no lowest level."
                )
            self._langer += 0.25 / (self._y - pole.position) ** 2
        self._steps = np.diff(self._y)
        walls = [
            math.inf if pole else end
            for pole, end in zip(self.landscape.poles, self.landscape.ends, strict=True)
        ]
        #: No level lies below `bottom`, and none above `threshold` is bound.
        self.bottom, self.threshold = float(self._value.min()), min(walls)
        if not self.bottom < self.threshold:
            raise AccuracyError("V has no well below its value far out, so nothing is bound.")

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
        return energy if self._holds(energy) else self._top

    @cached_property
    def _top(self) -> float:
        low, high = self.bottom, self.threshold
        while high - low > 1e-12 * (abs(low) + 1e-3):
            middle = 0.5 * (low + high)
            low, high = (middle, high) if self._holds(middle) else (low, middle)
        return low

    def is_top(self, energy: float) -> bool:
        return not self._holds(energy + 1e-9 * max(abs(energy), 1e-3))

    def _tails(self, energy: float) -> list[tuple[FloatArray, FloatArray]]:
        """For each side, y outward from the last turning point, and the e-folds to there."""
        allowed = np.flatnonzero(self._value <= max(energy, self.bottom))
        tails = []
        for outward in (slice(allowed[0], None, -1), slice(allowed[-1], None)):
            y, rate = self._y[outward], np.sqrt(np.maximum(self._value[outward] - energy, 0))
            folds = np.cumsum(np.minimum(rate[1:], rate[:-1]) * np.abs(np.diff(y)))
            tails.append((y, np.append(0, folds)))
        return tails

    def _holds(self, energy: float) -> bool:
        pairs = zip(self.landscape.poles, self._tails(energy), strict=True)
        # A tail that falls toward the threshold, as a centrifugal one does, is no wall.
        return self.threshold - energy >= (_LEAST / HORIZON) ** 2 and all(
            pole or folds[-1] >= _LEAST for pole, (_, folds) in pairs
        )

    def span(self, energy: float) -> Span:
        ends, poles = [], []
        for pole, (y, folds) in zip(self.landscape.poles, self._tails(energy), strict=True):
            ends.append(float(np.interp(_ENOUGH, folds, y)))
            poles.append(pole if folds[-1] < _ENOUGH else None)
        return Span(ends[0], ends[1], (poles[0], poles[1]))

    def last_lobe(self, energy: float) -> float:
        """A y beyond the last zero of a level's wavefunction, where it has not yet died away."""
        y, folds = self._tails(energy)[1]
        return float(np.interp(1, folds, y))

    def _folds(self, energy: float, span: Span | None = None) -> float:
        """To the nearer wall: that of `span`, or by default of this energy's own."""
        least = _ENOUGH
        for side, (y, folds) in enumerate(self._tails(energy)):
            if span and not span.poles[side]:
                end, sign = ((span.low, -1), (span.high, 1))[side]
                least = min(least, float(np.interp(sign * end, sign * y, folds)))
            elif not self.landscape.poles[side]:
                least = min(least, float(folds[-1]))
        return least

    def serves(self, span: Span, energy: float) -> bool:
        """Whether a lower energy's span will do. It does not if it leaves out a further well."""
        energy = self.bound(energy)
        return self._folds(energy, span) >= self._folds(energy) - _SPARE

    def wall_error(self, energy: float, span: Span | None = None) -> float:
        """About how far the ends of V, or of that span, can move a level."""
        depth = min(energy - float(self._langer.min()), self.threshold - energy)
        return 4 * abs(depth) * math.exp(-2 * self._folds(energy, span))

    def shortage(self, found: int, energy: float, unit: float) -> str:
        """Why there are no more levels, given that none is left below that energy."""
        have = f"only {found} level{'s' * (found > 1)}" if found else "no level"
        edges = self.landscape.edges[[0, -1]]
        if all(
            abs(edge) >= HORIZON or pole or end > self.threshold
            for edge, pole, end in zip(
                edges, self.landscape.poles, self.landscape.ends, strict=True
            )
        ):
            depth = (self.threshold - energy) / unit**2
            return (
                f"This potential binds {have}, apart from any within {depth:.1g} of the continuum."
            )
        return (
            f"This potential has {have} that die away within y = {edges[0] * unit:.6g} to "
            f"{edges[1] * unit:.6g}, where V ends or stops being smooth."
        )
