"""Follow the background from its start to the end of inflation, and say why if there is none."""

from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from ..errors import AccuracyError, InputError
from ..special import chebyshev
from ..support.arrays import FloatArray
from .background import FRIEDMANN, LOG_A, LOG_W, PHI, TIME, Background, V
from .inflaton import Inflaton
from .picard import Panel, Stepper
from .slow_roll import rolls_to_an_end

LEAST_E_FOLDS = 3.0  # a shorter spell is the field passing slowly through a turn
MOST_TURNS = 2  # a field that has turned so often is oscillating about a minimum
LONGEST_PAUSE = 10.0  # e-folds; acceleration that comes later is dark energy, and not inflation
MOST_E_FOLDS = 300.0  # beyond this a mode outside the horizon, which grows with a, would overflow
_LONGEST_WAIT = 60.0  # e-folds without inflation, after which none is expected
#: The `margin` of a plunge's brink, which is then under 4e-6 from it. A second run goes about twice
#: as near, so that their difference shows what is left out.
BRINK = 4.0
_SLOWEST_PLUNGE = 0.01  # |v| at the brink; a slower field has more than about 1e-4 e-folds to go


class _Crossings:
    """The record of where ε crosses 1. A *spell* is a time during which ε < 1."""

    def __init__(self, start: FloatArray) -> None:
        self.onset = 0  # the panel in which the first spell of inflation began
        self._log_a = self._last_end = start[LOG_A]  # now, and where the wait for inflation began
        self._begun = start[LOG_A] if start[V] ** 2 < 1 else None  # ln a, if in a spell
        self._has_ended = False  # inflation, at least once
        self._has_turned = False  # the field, in this spell
        self._longest = 0.0  # of the spells that are over
        self._turns = 0  # spells since the last end that were no inflation

    def ends_in(self, panel: Panel, index: int) -> Iterator[Panel]:
        """Take in the next panel, and give it up to each point at which inflation ends."""
        v, log_a = panel.state[V], panel.state[LOG_A]
        excess, turns = v**2 - 1, v[:-1] * v[1:] <= 0
        self._log_a = log_a[-1]
        for node in range(chebyshev.NODES - 1):
            self._has_turned |= turns[node]
            if excess[node] >= 0 > excess[node + 1]:
                self.onset = self.onset if self._has_ended else index
                self._begun, self._has_turned = log_a[node], turns[node]
            elif excess[node] < 0 <= excess[node + 1] and self._begun is not None:
                rolls_on = self._has_ended and not self._has_turned
                self._longest = max(self._longest, log_a[node] - self._begun)
                if is_inflation(log_a[node] - self._begun, rolls_on):
                    yield (last := panel.until(excess, node))
                    self._has_ended, self._last_end, self._turns = True, last.state[LOG_A, -1], 0
                else:
                    self._turns += 1
                self._begun = None

    @property
    def longest(self) -> float:
        """The e-folds of the longest spell."""
        return max(self._longest, 0.0 if self._begun is None else self._log_a - self._begun)

    @property
    def in_spell(self) -> bool:
        return self._begun is not None

    @property
    def is_inflating(self) -> bool:
        """Whether the present spell is already long enough to count."""
        return self._begun is not None and self._log_a - self._begun >= LEAST_E_FOLDS

    @property
    def is_over(self) -> bool:
        """Whether no more inflation is to come: the field oscillates, or has long been fast."""
        longest = LONGEST_PAUSE if self._has_ended else _LONGEST_WAIT
        has_waited = not self.in_spell and self._log_a - self._last_end > longest
        return has_waited or self._turns + self._has_ended > MOST_TURNS


class _Evolution:
    """Takes a `Stepper`'s panels for as long as they are needed, and checks V on each."""

    def __init__(self, inflaton: Inflaton, is_quantum: bool, fineness: float) -> None:
        self._inflaton, self._at = inflaton, inflaton.place
        self._margin = BRINK / fineness**2
        self._panels = Stepper(inflaton, is_quantum, fineness).panels

    def _check(self, panel: Panel) -> None:
        """Refuse a V that is singular or negative anywhere on the panel."""
        state = panel.state
        panel.piece.check_smooth(state[PHI])
        if np.abs(state[V]).max() < 1.7:  # V/ρ is 1 − v²/3
            return
        value = panel.piece.series(state[PHI], 1)[0]
        if (value * FRIEDMANN * np.exp(-2 * state[LOG_W])).min() < -1e-12:
            raise InputError(
                "potential",
                f"is below zero at {self._at(state[PHI, value.argmin()])}, which the field "
                "reaches, so the universe may recollapse. Add a constant that lifts its minimum to "
                "zero, or stop the field before it with end_at=",
            )

    def _arrival(self, panel: Panel, end_at: float | None) -> Panel | None:
        """The part of the panel before the field rolls down past `end_at` while inflating."""
        if end_at is None:
            return None
        return _inflating_until(
            panel, self._inflaton.downhill(end_at) * (panel.state[PHI] - end_at)
        )

    def _plunge(self, panel: Panel) -> Panel | None:
        """The part of the panel before the brink of a plunge, if inflation ends just beyond it.

        V falls without bound there, so the field only gains speed and φ̇² must overtake V.
        """
        phi = panel.state[PHI]
        last = _inflating_until(panel, panel.piece.past_brink(phi, phi[0], self._margin))
        return last if last and abs(last.state[V, -1]) > _SLOWEST_PLUNGE else None

    def forward(self, start: FloatArray, end_at: float | None) -> tuple[list[Panel], int]:
        """Panels up to the end of inflation, and that of its onset.

        The end is where φ̇² last rises through V, so the field is followed past each such point
        until it oscillates, or stays fast, or leaves the range in which V is valid. With `end_at`,
        the end is there. Where V plunges, it is at the brink.
        """
        panels: list[Panel] = []
        ended: list[Panel] = []  # up to the latest end
        crossings, is_reached = _Crossings(start), False
        try:
            for whole in self._panels(start, 1):
                arrived = self._arrival(whole, end_at)
                stopped = arrived or self._plunge(whole)
                panel = stopped or whole
                for last in crossings.ends_in(panel, len(panels)):
                    self._check(last)
                    ended = [*panels, last]
                self._check(panel)
                panels.append(panel)
                if stopped and crossings.is_inflating:  # and not in a swing about the minimum
                    ended, is_reached = panels, bool(arrived)
                if stopped or crossings.is_over:
                    break
                if crossings.in_spell and panel.state[LOG_A, -1] - start[LOG_A] > MOST_E_FOLDS:
                    self._refuse_no_end(ended, panel.state[PHI, -1], end_at)
        except (InputError, AccuracyError):
            # What V does once inflation is over does not matter, unless inflation has resumed.
            if not ended or crossings.is_inflating:
                raise
        if not ended:
            raise InputError(
                "phi",
                f"gives no inflation of {LEAST_E_FOLDS:g} e-folds or more, but only "
                f"{crossings.longest:.1f}. Start higher up V, or make V flatter",
            )
        if end_at is not None and not is_reached:
            first, final = ended[crossings.onset].state[PHI, 0], ended[-1].state[PHI, -1]
            raise InputError(
                "end_at",
                f"is not reached: inflation runs from {self._at(first)} to {self._at(final)}, "
                "where it ends by itself. Choose a value between those, or none",
            )
        return ended, crossings.onset

    def _refuse_no_end(self, ended: list[Panel], phi: float, end_at: float | None) -> NoReturn:
        pause = f"pauses at {self._at(ended[-1].state[PHI, -1])}, resumes, and " if ended else ""
        lasts = f"{pause}has not ended after {MOST_E_FOLDS:g} e-folds, at {self._at(phi)}"
        if rolls_to_an_end(self._inflaton, phi, end_at):
            raise InputError("phi", f"gives inflation that {lasts}. Start further down V")
        if end_at is not None:
            raise InputError(
                "end_at", f"is not reached, since the field does not roll there: inflation {lasts}"
            )
        raise InputError(
            "phi",
            f"gives inflation that {lasts}, and never will. Say where it stops with end_at=, or "
            "give V a minimum at zero",
        )

    def backward(self, start: FloatArray, time: float) -> list[Panel]:
        """Panels from the bounce back to that cosmic time."""
        panels = []
        for panel in self._panels(start, -1):
            excess = time - panel.state[TIME]
            is_last, node = excess[-1] >= 0, int((excess[1:] >= 0).argmax())
            panels.append(panel.until(excess, node) if is_last else panel)
            self._check(panels[-1])
            if is_last:
                break
            if panel.state[LOG_A, -1] - start[LOG_A] > _LONGEST_WAIT:
                raise InputError("start", "lies before a long deflation. Choose a later one")
        return panels


def _inflating_until(panel: Panel, past: FloatArray) -> Panel | None:
    """The part of the panel before `past` rises through zero during inflation, if it does."""
    for node in np.flatnonzero((past[:-1] < 0) & (past[1:] >= 0)):
        if (last := panel.until(past, int(node))).state[V, -1] ** 2 < 1:
            return last
    return None


def is_inflation(e_folds: float, rolls_on: bool) -> bool:
    """Whether a spell with φ̇² < V is more than the field's passing slowly through a turn.

    `rolls_on` says that it follows a spell of inflation, and that φ̇ keeps its sign in it.
    """
    return rolls_on or e_folds >= LEAST_E_FOLDS


def evolve(
    inflaton: Inflaton,
    state: FloatArray,
    start: float | None,
    end_at: float | None,
    fineness: float = 1.0,
) -> Background:
    """The background that has this state at t = 0, which is the bounce if there is one.

    It runs from the time `start` ≤ 0 to the end of inflation. `start` is None in general
    relativity, where it runs from t = 0. Raises `InputError` if inflation never begins or ends.
    """
    evolution = _Evolution(inflaton, start is not None, fineness)
    later, onset = evolution.forward(state, end_at)
    earlier = evolution.backward(state, start) if start else []
    lengths = np.abs([panel.length for panel in earlier[::-1] + later])
    states = [panel.state[:, ::-1] for panel in earlier[::-1]] + [panel.state for panel in later]
    return Background(lengths, np.stack(states, axis=1), start is not None, onset + len(earlier))
