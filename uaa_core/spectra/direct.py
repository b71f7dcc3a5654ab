"""The spectra by direct integration in cosmic time, which shares only V(φ) with the other method.

SciPy's DOP853 gives the background. A mode obeys d²μ/dη² + (k² + s) μ = 0, which for u = √a μ is

    ü = (½Ḣ + ¼H² − (k² + s)/a²) u,

and the Magnus steps of `reference.integrator` carry it. With w = √(8πρ/3) and
U(h) = V_φφ + 48πV(1 − V/ρ) + 6hφ̇V_φ/ρ, the effective masses are

    tensor: s_T = −a″/a, or if hybrid −(4π/3) a² (ρ − 3P)
    scalar: s_T + a² U(w), or if hybrid or smooth s_T + a² U(H)

For `class_lqc`, U = V_φφ + 12πφ̇² − 16π²φ̇⁴/h² + 16πφ̇V_φ/h + 4πφ̇²(3Hh + ḣ)/h², with ḣ = −4πφ̇²,
h = b√(8πρ_c/3) and cos b = H/w.

Their sources are in docs/method.md, "Primordial spectra".
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from ..errors import AccuracyError, InputError
from ..reference.integrator import Equation
from ..special import chebyshev
from ..special.stepping import total_product
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from .background import CRITICAL_DENSITY, FRIEDMANN
from .evolution import BRINK, LONGEST_PAUSE, MOST_TURNS, is_inflation
from .inflaton import Inflaton
from .piece import Piece

_MOST_RADIANS = 2e5  # of one mode: a limit on the work, which is in proportion
_MOST_RUNS = 1000  # from kink to kink: a limit on the work
_BLOCK = 8192  # steps at a time: more spill out of the cache, and fewer pay for more calls


class Direct:
    """One background, and the power of any mode on it.

    The state is φ, φ̇, ln a and θ, with H = w tanh θ after a bounce and H = w without one.
    `initial` is that at t = 0. `start` is the time at which the modes are in their `vacuum`, and
    both are None in general relativity.

    The two settings of `is_rough` differ in every approximation, so their gap measures the error.
    """

    def __init__(
        self,
        inflaton: Inflaton,
        initial: FloatArray,
        start: float | None,
        end_at: float | None,
        variant: str,
        vacuum: str | None,
        *,
        is_rough: bool,
    ) -> None:
        self._inflaton, self._is_quantum = inflaton, start is not None
        self._end_at, self._variant, self._vacuum = end_at, variant, vacuum
        # The phase of a step, k/aH where a mode starts, and the background's tolerance. The first
        # two buy digits with time; the last is as small as SciPy allows.
        self._radians, self._deep = (0.42, 800) if is_rough else (0.3, 1000)
        self._rtol = 1e-13 if is_rough else 2.5e-14
        self._margin = BRINK if is_rough else BRINK / 2
        runs = self._to_the_end(initial)
        if start:
            runs += self._runs(initial, 0, start)
        edges = np.unique(np.concatenate([run.t for run in runs]))
        times = chebyshev.nodes(edges)
        states = np.empty((4, *times.shape))
        for run in runs:
            own = (edges[:-1] >= run.t.min()) & (edges[1:] <= run.t.max())
            if own.any():
                states[:, own] = run.sol(times[own].ravel()).reshape(4, -1, chebyshev.NODES)
        hubble, hubble_rate, masses = self._coefficients(states, inflaton.on_panels(states[0], 3))
        self._edges, self._states, self._hubble, self._masses = edges, states, hubble, masses
        # s/a² holds V_φφ, so at a kink the scalar's u̇ jumps by −[V_φ] u/φ̇.
        kinks = inflaton.kinks(states[0])
        self._kicks = {step: -rise / states[1, step, 0] for step, rise in kinks.items()}
        # For each of DOP853's steps: the fastest rate apart from k/a, and the change in s/a².
        self._rates = np.sqrt(np.abs(masses).max(axis=(0, 2))) + np.abs(hubble).max(axis=1)
        self._changes = np.ptp(masses, axis=2).max(axis=0)
        barriers = 0.5 * hubble_rate + 0.25 * hubble**2 - masses
        self._curves = chebyshev.Piecewise(edges, np.concatenate([states[2:3], barriers]))

    def _flow(self, _: float, state: FloatArray, piece: Piece) -> list[float]:
        """d/dt of the state: φ̈ = −3Hφ̇ − V_φ and θ̇ = 3wφ̇²/2ρ."""
        deadline.check()
        phi, speed, _log_a, theta = state
        value, slope = piece.series(phi, 2)
        density = 0.5 * speed**2 + value
        w = math.sqrt(FRIEDMANN * max(density, 0))
        hubble = w * math.tanh(theta) if self._is_quantum else w
        return [speed, -3 * hubble * speed - slope, hubble, 1.5 * speed**2 * w / density]

    def _runs(
        self,
        state: FloatArray,
        begin: float,
        end: float,
        events: Sequence[Callable[..., float]] = (),
    ) -> list[Any]:
        """SciPy's solutions from `begin` to `end` or the first of the `events`; one to a piece."""
        piece, runs = self._inflaton.piece_at(state[0]), []
        for _ in range(_MOST_RUNS):
            exits = [_passing(piece.low, -1), _passing(piece.high, 1)]
            runs.append(run := self._run(piece, state, begin, end, [*events, *exits]))
            *_, below, above = map(len, run.t_events)
            if not (below or above):
                return runs
            edge = piece.low if below else piece.high
            begin, state = run.t[-1], np.array([edge, *run.y[1:, -1]])
            piece = self._inflaton.beyond(piece, edge)
        raise AccuracyError(f"The field is trapped in a kink at {self._inflaton.place(state[0])}.")

    def _run(
        self,
        piece: Piece,
        state: FloatArray,
        begin: float,
        end: float,
        events: Sequence[Callable[..., float]],
    ) -> Any:
        # φ̇ passes through zero, so its tolerance has a floor. That is a share of √V as small as φ̇
        # is on a very flat slope, where P_S ∝ 1/φ̇² needs all of its digits.
        scale = abs(state[1]) if self._is_quantum else 0
        floor = 1e-5 * math.sqrt(abs(float(self._inflaton(state[0]))) + 1e-12 * scale**2)
        tolerance = self._rtol * np.array([1e-2, floor, 1e-2, 1e-2])
        run = solve_ivp(
            self._flow,
            (begin, end),
            state,
            "DOP853",
            events=events,
            args=(piece,),
            dense_output=True,
            rtol=self._rtol,
            atol=tolerance,
        )
        if not run.success:
            raise AccuracyError(f"The background cannot be integrated past t = {run.t[-1]:.4g}.")
        return run

    def _to_the_end(self, state: FloatArray) -> list[Any]:
        """One run from each crossing of φ̇² = V to the next, up to the last that ends inflation.

        The rule for that end is the one of `background`, applied to this solution.
        """

        def excess(_: float, at: FloatArray, piece: Piece) -> float:
            return float(at[1] ** 2 - piece.series(at[0], 1)[0])

        def is_over(_: float, at: FloatArray, piece: Piece) -> float:
            """Once inflation has ended: the pause is too long, or V is no longer valid."""
            if not ended or is_inflating:
                return -1.0
            is_valid = piece.series(at[0], 1)[0] >= 0 and piece.is_smooth(at[:1])
            return -1.0 if is_valid and at[2] < paused else 1.0

        def arrival(_: float, at: FloatArray, piece: Piece) -> float:
            """Positive once the field has rolled down past `end_at`, or the brink of a plunge."""
            if self._end_at is None:
                return float(piece.past_brink(at[0], state[0], self._margin))
            # A hair early, so that a break at `end_at` is not met.
            return float(downhill * (at[0] - self._end_at) + 1e-14 * max(abs(self._end_at), 0.01))

        downhill = 0 if self._end_at is None else self._inflaton.downhill(self._end_at)
        arrival.direction = 1  # type: ignore[attr-defined]
        is_over.terminal = excess.terminal = arrival.terminal = True  # type: ignore[attr-defined]
        runs: list[Any] = []
        time, ended, turns, paused = 0.0, 0, 0, math.inf
        is_inflating = bool(state[1] ** 2 < self._inflaton(state[0]))
        while turns + bool(ended) <= MOST_TURNS:
            excess.direction = 1 if is_inflating else -1  # type: ignore[attr-defined]
            try:
                spell = self._runs(state, time, 1e40, [excess, is_over, *[arrival] * is_inflating])
            except (AccuracyError, InputError):
                if not ended:
                    raise
                break
            run = spell[-1]
            if is_inflating and len(run.t_events[2]):
                return runs + spell
            if not len(run.t_events[0]):
                break
            runs += spell
            rolls_on = bool(ended) and state[1] * run.y[1, -1] > 0
            if is_inflating and is_inflation(run.y[2, -1] - state[2], rolls_on):
                ended, turns, paused = len(runs), 0, run.y[2, -1] + LONGEST_PAUSE
            else:
                turns += is_inflating
            time, state, is_inflating = run.t[-1], run.y[:, -1], not is_inflating
        if not ended:
            raise AccuracyError("The end of inflation cannot be found.")
        return runs[:ended]

    def _coefficients(self, states: Array, local: Array) -> tuple[Array, Array, Array]:
        """H, Ḣ, and rows scalar and tensor of s/a², given V's Taylor series there."""
        _, speed, _, theta = states
        value, slope, half_bend = local
        density = 0.5 * speed**2 + value
        w = np.sqrt(FRIEDMANN * density)
        hubble = w * np.tanh(theta) if self._is_quantum else w
        share = density / CRITICAL_DENSITY if self._is_quantum else 0
        hubble_rate = -4 * np.pi * speed**2 * (1 - 2 * share)
        if self._variant == "hybrid":
            tensor = -0.5 * FRIEDMANN * (4 * value - speed**2)
        else:  # a″/a³ = Ḣ + 2H²
            tensor = -hubble_rate - 2 * hubble**2
        if self._variant == "class_lqc":
            h = 2 * np.arctan(np.exp(-theta)) * math.sqrt(FRIEDMANN * CRITICAL_DENSITY)
            fall = 4 * np.pi * speed**2  # −ḣ
            extra = (
                3 * fall * (1 + hubble / h) - 2 * (fall / h) ** 2 + 16 * np.pi * speed * slope / h
            )
        else:
            mixing = 6 * (w if self._variant == "expanding" else hubble) * speed * slope
            extra = (24 * np.pi * value * speed**2 + mixing) / density
        return hubble, hubble_rate, np.array([tensor + 2 * half_bend + extra, tensor])

    def _vacuum_at(self, k: float, step: int, node: int = 0) -> ComplexArray:
        """Rows u and u̇, for the scalar and the tensor, at the start (0) or end (−1) of a step.

        μ = (2ω)^(−½) exp(−i∫ω dη), with ω² = k² + s, or k² for the plane wave.
        """
        state, hubble = self._states[:, step, node], self._hubble[step, node]
        piece = self._inflaton.piece_at(self._states[0, step, chebyshev.NODES // 2])
        a = math.exp(state[2])
        # A move along the flow in imaginary time gives ds/dt with no difference to round.
        tiny = 1e-30
        moved = state + 1j * tiny * np.array(self._flow(0, state, piece))
        masses = self._coefficients(moved, piece.series(moved[0], 3))[2]
        mass = np.exp(2 * moved[2]) * masses * (self._vacuum != "plane")
        frequency = np.sqrt(k * k + mass.real)
        rate = 0.5 * hubble - mass.imag / tiny / (4 * frequency**2) - 1j * frequency / a
        return np.array([np.ones(2), rate]) * np.sqrt(a / (2 * frequency))

    def _kicked(self, state: ComplexArray, step: int) -> ComplexArray:
        """(u, u̇) just after the start of a step, from that just before."""
        return np.array([state[0], state[1] + state[0] * [self._kicks.get(step, 0), 0]])

    def _initial(self, k: float, first: int) -> ComplexArray:
        """(u, u̇) at the start of that step, for a mode that was in its vacuum before any kink.

        From each earlier kink on, it is a sum of the two adiabatic waves, which need no steps.
        """
        cuts = [step for step in self._kicks if step <= first]
        if not cuts:
            return self._vacuum_at(k, first)
        state = self._vacuum_at(k, cuts[0] - 1, -1)
        for low, high in pairwise([*cuts, first]):
            state = self._kicked(state, low)
            if low < high:
                wave = self._vacuum_at(k, low)
                parts = np.array([wave.conj(), -wave])
                # The waves' Wronskian is i.
                ahead, back = -1j * (state[0] * parts[:, 1] - state[1] * parts[:, 0])
                free = k * np.exp(-self._states[2, low:high])
                rate = np.sqrt(free**2 + self._masses[:, low:high])
                phase = rate @ chebyshev.WEIGHTS @ np.diff(self._edges[low : high + 1])
                wave = self._vacuum_at(k, high - 1, -1) * np.exp(-1j * phase)
                state = ahead * wave + back * wave.conj()
        return state

    def _carried(self, k: float, state: ComplexArray, times: FloatArray) -> ComplexArray:
        """(u, u̇) at the last of the times, from that at the first, by one Magnus step to each."""

        def coefficient(at: FloatArray) -> FloatArray:
            """ü/u as (Gauss point, kind, step). `Piecewise` is quickest on times in order."""
            rows = self._curves(at.T.ravel()).reshape(3, -1, len(at))
            return np.asarray(rows[1:] - (k * np.exp(-rows[0])) ** 2).transpose(2, 0, 1)

        equation = Equation(coefficient, np.zeros(1))
        for first in range(0, len(times) - 1, _BLOCK):
            deadline.check()
            block = times[first : first + _BLOCK + 1]
            steps = equation.steps(block[:-1], np.diff(block)).matrices
            state = (total_product(steps) * state).sum(axis=1)
        return state

    def _first_step(self, k: float) -> int:
        """Where a mode starts in general relativity, as an index of the background's times.

        That is deep inside the horizon, and before s changes within a few wavelengths.
        """
        frequency = k * np.exp(-self._states[2, :, 0])
        is_deep = frequency >= self._deep * self._hubble[:, 0]
        deep = np.flatnonzero(is_deep & ~np.append(is_deep[1:], False))  # a pause may give several
        is_short = frequency * np.diff(self._edges) < 10
        sudden = np.flatnonzero(is_short & (np.sqrt(self._changes) > 1e-6 * frequency))
        return int(min([*deep[:1], *sudden[:1]])) if len(deep) else 0

    def power(self, k: float) -> FloatArray:
        """P_S = k³|μ/z|²/2π² and P_T = 32k³|μ/a|²/π at the end of inflation, with z = aφ̇/H."""
        first = self._first_step(k) if self._vacuum is None else 0
        lengths = np.diff(self._edges[first:])
        radians = lengths * k * np.exp(-self._states[2, first:, 0])
        if radians.sum() > _MOST_RADIANS:
            raise AccuracyError(
                f"The mode k = {k:.6g} turns through {radians.sum():.2g} radians, too many to "
                "step through.",
                'Use method="uaa".',
            )
        # V″ can change faster than the background whose steps these are, so each gets several.
        radians += 5 * lengths * self._rates[first:] + 2
        counts = np.ceil(radians / self._radians).astype(int)
        initial = self._initial(k, first)
        cuts = [first, *(step for step in self._kicks if step > first), len(self._edges) - 1]

        def final(pieces: int) -> ComplexArray:
            state = initial
            for low, high in pairwise(cuts):
                times = chebyshev.subdivide(
                    self._edges[low : high + 1], pieces * counts[low - first : high - first]
                )
                state = self._kicked(self._carried(k, state, times), high)
            return np.asarray(state[0])

        u = (64 * final(2) - final(1)) / 63  # Richardson's extrapolation, for steps of sixth order
        (_, speed, log_a, _), hubble = self._states[:, -1, -1], self._hubble[-1, -1]
        size = np.abs(u) * math.exp(1.5 * (math.log(k) - log_a))
        return np.asarray(size**2 * [(hubble / speed) ** 2 / (2 * np.pi**2), 32 / np.pi])


def _passing(edge: float, outward: int) -> Callable[..., float]:
    """The event at which φ rises (+1) or falls (−1) through that value."""

    def event(_: float, at: FloatArray, _piece: Piece) -> float:
        return float(at[0] - edge)

    event.terminal, event.direction = True, outward  # type: ignore[attr-defined]
    return event
