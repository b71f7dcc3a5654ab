"""The homogeneous universe, on Chebyshev panels in the time x, with dx = w dt and w = √(8πρ/3).

x counts e-folds in general relativity, and is regular at a bounce. With v = √(4π) φ̇/w, ε = v² and
T = H/w, which is 1 or else tanh θ:

    φ′ = v/√(4π),   v′ = −3(V/ρ) T v − √(4π) V_φ/w²,   (ln w)′ = −εT,   θ′ = ε,   (ln a)′ = T.

The friction is written with V/ρ and not with its equal, 1 − ε/3, which cancels near the bounce.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
from numpy.polynomial.chebyshev import Chebyshev
from scipy.optimize import brentq

from ..errors import AccuracyError, InputError
from ..special import chebyshev
from ..special.chebyshev import SHARES, TO_SHARE_INTEGRAL
from ..support import deadline
from ..support.arrays import FloatArray
from .inflaton import Inflaton

CRITICAL_DENSITY = 0.41
ROOT_4PI = math.sqrt(4 * math.pi)
#: w² over ρ.
FRIEDMANN = 8 * math.pi / 3
#: Rows of a state.
PHI, V, LOG_W, THETA, LOG_A, TIME = range(6)

LEAST_E_FOLDS = 3.0  # a shorter spell is the field passing slowly through a turn
MOST_TURNS = 2  # a field that has turned so often is oscillating about a minimum
LONGEST_PAUSE = 10.0  # e-folds; acceleration that comes later is dark energy, and not inflation
MOST_E_FOLDS = 300.0  # beyond this a frozen mode would overflow
_LONGEST_WAIT = 60.0  # e-folds without inflation
_MOST_PANELS = 1500
_MOST_PHASE = 5.0  # of the field's own oscillation, on a panel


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
        """T."""
        return np.tanh(self.state[THETA]) if self.is_quantum else np.ones_like(self.state[THETA])

    @property
    def e_folds(self) -> float:
        """Of inflation."""
        slow = np.flatnonzero(self.state[V, self.onset] ** 2 >= 1)
        log_a, epsilon = self.state[LOG_A, self.onset], self.state[V, self.onset] ** 2
        last = slow[-1] if len(slow) and slow[-1] + 1 < len(log_a) else None
        begun = log_a[0] if last is None else np.interp(-1, -epsilon[last:][:2], log_a[last:][:2])
        return float(self.state[LOG_A, -1, -1] - begun)


class Evolution:
    """`fineness` above 1 shortens every panel, for a second opinion."""

    def __init__(self, inflaton: Inflaton, is_quantum: bool, fineness: float) -> None:
        self._inflaton, self._is_quantum, self._fineness = inflaton, is_quantum, fineness

    def _panel(self, start: FloatArray, length: float) -> FloatArray | None:
        """Picard's iteration, with the friction at the start taken implicitly."""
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
            if size <= 2e-15 * np.abs(v).max():
                log_a[:] = start[LOG_A] + expansion @ integral
                time[:] = start[TIME] + np.exp(-log_w) @ integral
                return state
        return None

    def _flaw(self, state: FloatArray, length: float) -> float:
        """Above 1 if the panel does not resolve the field, or the modes' equation."""
        if self._inflaton.cells_crossed(state[PHI]) > 3:
            return math.inf
        local = self._inflaton.series(state[PHI], 4) * np.exp(-2 * state[LOG_W])
        bend, rounding = 2 * local[2], 6 * np.abs(local[3] * np.spacing(state[PHI])).max()
        size = np.abs(bend).max()
        if not math.sqrt(size) * abs(length) < _MOST_PHASE:
            return math.inf
        speed = chebyshev.tail(state[V]) / (np.abs(state[V]).max() or 1)
        return float(max(speed / 2e-14, chebyshev.tail(bend) / (1e-12 * (1 + size) + rounding)))

    def _panels(self, start: FloatArray, direction: int) -> Iterator[tuple[float, FloatArray]]:
        length = 0.25 / self._fineness
        for _ in range(_MOST_PANELS):
            deadline.check()
            with np.errstate(all="ignore"):
                state = self._panel(start, direction * length)
                flaw = math.inf if state is None else self._flaw(state, length)
            if state is None or not flaw <= 1:
                length *= 0.6
                if length < 1e-7:
                    self._inflaton.check_smooth(start[PHI] + np.array([-1e-5, 1e-5]))
                    break
                continue
            yield direction * length, state
            start = state[:, -1]
            # In a kinetic era aw falls twice as fast as it rises in slow roll.
            longest = 2 / self._fineness / max(1, start[V] ** 2 - 1)
            length = min(length * (1.5 if flaw < 0.2 else 1), longest)
        raise AccuracyError(
            f"V changes too abruptly, or loses too many digits, near φ = {start[PHI]:.4g}.",
            "Widen its features.",
        )

    def _check(self, state: FloatArray) -> None:
        self._inflaton.check_smooth(state[PHI])
        value = self._inflaton(state[PHI])
        if (value * FRIEDMANN * np.exp(-2 * state[LOG_W])).min() < -1e-12:
            raise InputError(
                "potential",
                f"is below zero at φ = {state[PHI, value.argmin()]:.4g}, which the field reaches, "
                "so the universe may recollapse. Add a constant that lifts its minimum to zero",
            )

    def _until(
        self, state: FloatArray, length: float, excess: FloatArray, node: int
    ) -> tuple[float, FloatArray]:
        """The part of a panel up to where `excess` rises through zero, just after that node."""
        curve = Chebyshev.fit(SHARES, excess, chebyshev.NODES - 1)
        share = SHARES[node + 1]
        if curve(share) > 0 > curve(SHARES[node]):
            share = brentq(curve, SHARES[node], share, xtol=1e-16)
        return length * share, chebyshev.resampled(state, share * SHARES)

    def forward(self, start: FloatArray) -> tuple[list[tuple[float, FloatArray]], int]:
        """Panels up to the end of inflation, and that of its onset.

        The end is where φ̇² last rises through V, so the field is followed past each such point
        until it oscillates, or stays fast, or leaves the range in which V is valid.
        """
        panels: list[tuple[float, FloatArray]] = []
        ended: list[tuple[float, FloatArray]] = []  # up to the latest end
        onset, turns, has_turned = 0, 0, False
        begun = start[LOG_A] if start[V] ** 2 < 1 else None
        try:
            for length, state in self._panels(start, 1):
                excess, log_a = state[V] ** 2 - 1, state[LOG_A]
                for node in range(chebyshev.NODES - 1):
                    has_turned |= state[V, node] * state[V, node + 1] <= 0
                    if excess[node] >= 0 > excess[node + 1]:
                        onset = onset if ended else len(panels)
                        begun, has_turned = log_a[node], state[V, node] * state[V, node + 1] <= 0
                    elif excess[node] < 0 <= excess[node + 1] and begun is not None:
                        if is_inflation(log_a[node] - begun, bool(ended) and not has_turned):
                            last = self._until(state, length, excess, node)
                            self._check(last[1])
                            ended, turns = [*panels, last], 0
                        else:
                            turns += 1
                        begun = None
                self._check(state)
                panels.append((length, state))
                waited = log_a[-1] - (ended[-1][1][LOG_A, -1] if ended else start[LOG_A])
                longest = LONGEST_PAUSE if ended else _LONGEST_WAIT
                if turns + bool(ended) > MOST_TURNS or (begun is None and waited > longest):
                    break
                if log_a[-1] - start[LOG_A] > MOST_E_FOLDS and begun is not None:
                    _refuse_no_end(ended)
        except (InputError, AccuracyError):
            # What V does once inflation is over does not matter, unless inflation has resumed.
            if not ended or (begun is not None and log_a[-1] - begun >= LEAST_E_FOLDS):
                raise
        if not ended:
            _refuse_no_inflation()
        return ended, onset

    def backward(self, start: FloatArray, time: float) -> list[tuple[float, FloatArray]]:
        """Panels from the bounce back to that time."""
        panels = []
        for length, state in self._panels(start, -1):
            excess = time - state[TIME]
            is_last, node = excess[-1] >= 0, int((excess[1:] >= 0).argmax())
            panels.append(self._until(state, length, excess, node) if is_last else (length, state))
            self._check(panels[-1][1])
            if is_last:
                break
            if state[LOG_A, -1] > _LONGEST_WAIT:
                raise InputError("start", "lies before a long deflation. Choose a later one")
        return panels


def is_inflation(e_folds: float, rolls_on: bool) -> bool:
    """Whether a spell with φ̇² < V is more than the field's passing slowly through a turn.

    `rolls_on` says that it follows a spell of inflation, and that φ̇ keeps its sign in it.
    """
    return rolls_on or e_folds >= LEAST_E_FOLDS


def _refuse_no_end(ended: list[tuple[float, FloatArray]]) -> NoReturn:
    pause = f"pauses at φ = {ended[-1][1][PHI, -1]:.4g}, resumes, and " if ended else ""
    raise InputError(
        "phi",
        f"gives inflation that {pause}has not ended after {MOST_E_FOLDS:g} e-folds, and may never. "
        "Start nearer the minimum of V, or give V a minimum at zero",
    )


def _refuse_no_inflation() -> NoReturn:
    raise InputError(
        "phi",
        f"gives no inflation of {LEAST_E_FOLDS:g} e-folds or more. Start higher up V, or make V "
        "flatter",
    )


def evolve(
    inflaton: Inflaton, state: FloatArray, start: float | None, fineness: float = 1.0
) -> Background:
    """From the state at t = 0. `start`, at or before a bounce, is None in general relativity."""
    evolution = Evolution(inflaton, start is not None, fineness)
    later, onset = evolution.forward(state)
    earlier = evolution.backward(state, start) if start else []
    panels = [(-length, each[:, ::-1]) for length, each in earlier[::-1]] + later
    edges = np.cumsum([0, *(length for length, _ in panels)])
    states = np.stack([each for _, each in panels], axis=1)
    return Background(edges, states, start is not None, onset + len(earlier))
