"""The homogeneous universe, on Chebyshev panels in the time x, with dx = w dt and w = √(8πρ/3).

x counts e-folds in general relativity, and is regular at a bounce. With v = √(4π) φ̇/w, ε = v² and
T = H/w, which is 1 or else tanh θ:

    φ′ = v/√(4π),   v′ = −3(V/ρ) T v − √(4π) V_φ/w²,   (ln w)′ = −εT,   θ′ = ε,   (ln a)′ = T.

The friction is written with V/ρ and not with its equal, 1 − ε/3, which cancels near the bounce.
Inflation is ε < 1, which is φ̇² < V. docs/method.md, "Primordial spectra", says why this time is
used and where inflation is taken to end. G = ħ = c = 1.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import numpy as np
from scipy.optimize import brentq

from ..errors import AccuracyError, InputError
from ..special import chebyshev
from ..special.chebyshev import SHARES, TO_SHARE_INTEGRAL
from ..support import deadline
from ..support.arrays import FloatArray
from ..support.rounding import ROUNDING
from .inflaton import Inflaton

CRITICAL_DENSITY = 0.41
ROOT_4PI = math.sqrt(4 * math.pi)
#: w² over ρ.
FRIEDMANN = 8 * math.pi / 3
#: Rows of a state: φ, v (not the potential), ln w, θ, ln a and the cosmic time t.
PHI, V, LOG_W, THETA, LOG_A, TIME = range(6)

LEAST_E_FOLDS = 3.0  # a shorter spell is the field passing slowly through a turn
MOST_TURNS = 2  # a field that has turned so often is oscillating about a minimum
LONGEST_PAUSE = 10.0  # e-folds; acceleration that comes later is dark energy, and not inflation
MOST_E_FOLDS = 300.0  # beyond this a mode outside the horizon, which grows with a, would overflow
_LONGEST_WAIT = 60.0  # e-folds without inflation, after which none is expected
_MOST_PANELS = 1500  # a limit on the work
# Radians of the field's own oscillation on a panel. Picard's iteration is slow to converge for
# more, and fewer take more panels.
_MOST_PHASE = 5.0
# The relative errors allowed in a panel's v and in its V_φφ/w². Larger ones show in the spectra,
# and smaller ones are below rounding, which no shorter panel cures.
_SPEED_ERROR, _MASS_ERROR = 10 * ROUNDING, 1e-12


@dataclass(frozen=True)
class Background:
    """From the earliest time to the end of inflation."""

    edges: FloatArray
    state: FloatArray  # (row, panel, node)
    is_quantum: bool
    onset: int  # the panel in which inflation begins

    @property
    def log_scale(self) -> FloatArray:
        """ln(aw). A mode is inside the horizon while k is above aw."""
        return np.asarray(self.state[LOG_A] + self.state[LOG_W])

    @property
    def expansion(self) -> FloatArray:
        """T = H/w."""
        return np.tanh(self.state[THETA]) if self.is_quantum else np.ones_like(self.state[THETA])

    @property
    def e_folds(self) -> float:
        """Of inflation, from where ε falls through 1 in the panel of its onset."""
        log_a, epsilon = self.state[LOG_A, self.onset], self.state[V, self.onset] ** 2
        fast = np.flatnonzero(epsilon >= 1)
        last = fast[-1] if len(fast) and fast[-1] + 1 < len(log_a) else None
        begun = log_a[0] if last is None else np.interp(-1, -epsilon[last:][:2], log_a[last:][:2])
        return float(self.state[LOG_A, -1, -1] - begun)


class _Panel(NamedTuple):
    length: float  # in x; negative if it runs back in time
    state: FloatArray  # (row, node)

    def until(self, excess: FloatArray, node: int) -> "_Panel":
        """The part up to where `excess` rises through zero, just after that node."""

        def curve(share: float) -> float:
            return float(chebyshev.resampled(excess, np.array([share]))[0])

        share = SHARES[node + 1]
        if curve(share) > 0 > curve(SHARES[node]):
            share = brentq(curve, SHARES[node], share, xtol=1e-16)
        return _Panel(self.length * share, chebyshev.resampled(self.state, share * SHARES))


class _Crossings:
    """The record of where ε crosses 1. A *spell* is a time during which ε < 1."""

    def __init__(self, start: FloatArray) -> None:
        self.onset = 0  # the panel in which the first spell of inflation began
        self._log_a = self._last_end = start[LOG_A]  # now, and where the wait for inflation began
        self._begun = start[LOG_A] if start[V] ** 2 < 1 else None  # ln a, if in a spell
        self._has_ended = False  # inflation, at least once
        self._has_turned = False  # the field, in this spell
        self._turns = 0  # spells since the last end that were no inflation

    def ends_in(self, panel: _Panel, index: int) -> Iterator[_Panel]:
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
                if is_inflation(log_a[node] - self._begun, rolls_on):
                    yield (last := panel.until(excess, node))
                    self._has_ended, self._last_end, self._turns = True, last.state[LOG_A, -1], 0
                else:
                    self._turns += 1
                self._begun = None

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


class Evolution:
    """Solves panel by panel. `fineness` above 1 shortens every panel, for a second opinion."""

    def __init__(self, inflaton: Inflaton, is_quantum: bool, fineness: float) -> None:
        self._inflaton, self._is_quantum, self._fineness = inflaton, is_quantum, fineness

    def _solved(self, start: FloatArray, length: float) -> FloatArray | None:
        """The state at a panel's nodes, or None if the panel is too long to converge.

        This is Picard's iteration, state ← start + ∫ state′ dx. The friction would make it slow,
        so each change in v is divided by 1 + γ∫, with γ = (3 − ε)T as it is at the start.
        """
        integral = length * TO_SHARE_INTEGRAL
        state = np.repeat(start[:, None], chebyshev.NODES, axis=1)
        phi, v, log_w, theta, log_a, time = state
        expansion = np.ones(chebyshev.NODES)
        friction = (3 - start[V] ** 2) * (math.tanh(start[THETA]) if self._is_quantum else 1)
        implicit = np.linalg.inv(np.eye(chebyshev.NODES) + friction * integral)
        for _ in range(30):
            phi[:] = start[PHI] + v @ integral / ROOT_4PI
            if self._is_quantum:
                theta[:] = start[THETA] + (v * v) @ integral
                expansion = np.tanh(theta)
            log_w[:] = start[LOG_W] - (v * v * expansion) @ integral
            value, slope = self._inflaton.series(phi, 2) * np.exp(-2 * log_w)
            force = -3 * FRIEDMANN * value * expansion * v - ROOT_4PI * slope
            change = (start[V] + force @ integral - v) @ implicit
            v += change
            size = np.abs(change).max()
            if not size < 10:
                return None
            if size <= ROUNDING * np.abs(v).max():
                log_a[:] = start[LOG_A] + expansion @ integral
                time[:] = start[TIME] + np.exp(-log_w) @ integral
                return state
        return None

    def _error(self, state: FloatArray, length: float) -> float:
        """As a share of what is allowed, in the field and in V_φφ, which the modes feel."""
        if self._inflaton.cells_crossed(state[PHI]) > 3:
            return math.inf
        local = self._inflaton.series(state[PHI], 4) * np.exp(-2 * state[LOG_W])
        bend, rounding = 2 * local[2], 6 * np.abs(local[3] * np.spacing(state[PHI])).max()
        size = np.abs(bend).max()
        if not math.sqrt(size) * abs(length) < _MOST_PHASE:
            return math.inf
        speed = chebyshev.tail(state[V]) / (np.abs(state[V]).max() or 1)
        allowed = _MASS_ERROR * (1 + size) + rounding
        return float(max(speed / _SPEED_ERROR, chebyshev.tail(bend) / allowed))

    def _panels(self, start: FloatArray, direction: int) -> Iterator[_Panel]:
        """Onward (+1) or back (−1) from a state, each about as long as its error allows."""
        length = 0.25 / self._fineness
        for _ in range(_MOST_PANELS):
            deadline.check()
            with np.errstate(all="ignore"):
                state = self._solved(start, direction * length)
                error = math.inf if state is None else self._error(state, length)
            if state is None or not error <= 1:
                length *= 0.6
                if length < 1e-7:
                    self._inflaton.check_smooth(start[PHI] + np.array([-1e-5, 1e-5]))
                    break
                continue
            yield _Panel(direction * length, state)
            start = state[:, -1]
            # In a kinetic era aw falls twice as fast as it rises in slow roll.
            longest = 2 / self._fineness / max(1, start[V] ** 2 - 1)
            length = min(length * (1.5 if error < 0.2 else 1), longest)
        raise AccuracyError(
            f"V changes too abruptly, or loses too many digits, near φ = {start[PHI]:.4g}.",
            "Widen its features.",
        )

    def _check(self, state: FloatArray) -> None:
        """Refuse a V that is singular or negative anywhere on the panel."""
        self._inflaton.check_smooth(state[PHI])
        value = self._inflaton(state[PHI])
        if (value * FRIEDMANN * np.exp(-2 * state[LOG_W])).min() < -1e-12:
            raise InputError(
                "potential",
                f"is below zero at φ = {state[PHI, value.argmin()]:.4g}, which the field reaches, "
                "so the universe may recollapse. Add a constant that lifts its minimum to zero",
            )

    def forward(self, start: FloatArray) -> tuple[list[_Panel], int]:
        """Panels up to the end of inflation, and that of its onset.

        The end is where φ̇² last rises through V, so the field is followed past each such point
        until it oscillates, or stays fast, or leaves the range in which V is valid.
        """
        panels: list[_Panel] = []
        ended: list[_Panel] = []  # up to the latest end
        crossings = _Crossings(start)
        try:
            for panel in self._panels(start, 1):
                for last in crossings.ends_in(panel, len(panels)):
                    self._check(last.state)
                    ended = [*panels, last]
                self._check(panel.state)
                panels.append(panel)
                if crossings.is_over:
                    break
                if crossings.in_spell and panel.state[LOG_A, -1] - start[LOG_A] > MOST_E_FOLDS:
                    _refuse_no_end(ended)
        except (InputError, AccuracyError):
            # What V does once inflation is over does not matter, unless inflation has resumed.
            if not ended or crossings.is_inflating:
                raise
        if not ended:
            raise InputError(
                "phi",
                f"gives no inflation of {LEAST_E_FOLDS:g} e-folds or more. Start higher up V, or "
                "make V flatter",
            )
        return ended, crossings.onset

    def backward(self, start: FloatArray, time: float) -> list[_Panel]:
        """Panels from the bounce back to that cosmic time."""
        panels = []
        for panel in self._panels(start, -1):
            excess = time - panel.state[TIME]
            is_last, node = excess[-1] >= 0, int((excess[1:] >= 0).argmax())
            panels.append(panel.until(excess, node) if is_last else panel)
            self._check(panels[-1].state)
            if is_last:
                break
            if panel.state[LOG_A, -1] > _LONGEST_WAIT:
                raise InputError("start", "lies before a long deflation. Choose a later one")
        return panels


def is_inflation(e_folds: float, rolls_on: bool) -> bool:
    """Whether a spell with φ̇² < V is more than the field's passing slowly through a turn.

    `rolls_on` says that it follows a spell of inflation, and that φ̇ keeps its sign in it.
    """
    return rolls_on or e_folds >= LEAST_E_FOLDS


def _refuse_no_end(ended: list[_Panel]) -> NoReturn:
    pause = f"pauses at φ = {ended[-1].state[PHI, -1]:.4g}, resumes, and " if ended else ""
    raise InputError(
        "phi",
        f"gives inflation that {pause}has not ended after {MOST_E_FOLDS:g} e-folds, and may never. "
        "Start nearer the minimum of V, or give V a minimum at zero",
    )


def evolve(
    inflaton: Inflaton, state: FloatArray, start: float | None, fineness: float = 1.0
) -> Background:
    """The background that has this state at t = 0, which is the bounce if there is one.

    It runs from the time `start` ≤ 0 to the end of inflation. `start` is None in general
    relativity, where it runs from t = 0. Raises `InputError` if inflation never begins or ends.
    """
    evolution = Evolution(inflaton, start is not None, fineness)
    later, onset = evolution.forward(state)
    earlier = evolution.backward(state, start) if start else []
    panels = [_Panel(-length, each[:, ::-1]) for length, each in earlier[::-1]] + later
    edges = np.cumsum([0, *(length for length, _ in panels)])
    states = np.stack([each for _, each in panels], axis=1)
    return Background(edges, states, start is not None, onset + len(earlier))
