"""The spectra by direct integration in cosmic time, which shares only V(φ) with the other method.

SciPy's DOP853 gives the background. A mode obeys d²μ/dη² + (k² + s) μ = 0, which for u = √a μ is

    ü = (½Ḣ + ¼H² − (k² + s)/a²) u,

and the Magnus steps of `reference.integrator` carry it. With w = √(8πρ/3) and
U(h) = V_φφ + 48πV(1 − V/ρ) + 6hφ̇V_φ/ρ, the effective masses are

    tensor: s_T = −a″/a, or if hybrid −(4π/3) a² (ρ − 3P)
    scalar: s_T + a² U(w), or if hybrid s_T + a² U(H)

Their sources are in docs/method.md, "Primordial spectra".
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from ..errors import AccuracyError
from ..reference.integrator import Equation
from ..special import chebyshev
from ..special.stepping import total_product
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from .background import CRITICAL_DENSITY, FRIEDMANN, LONGEST_PAUSE, MOST_TURNS, is_inflation
from .inflaton import Inflaton

_MOST_RADIANS = 2e5  # of one mode: a limit on the work, which is in proportion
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
        is_hybrid: bool,
        vacuum: str | None,
        *,
        is_rough: bool,
    ) -> None:
        self._inflaton, self._is_quantum = inflaton, start is not None
        self._is_hybrid, self._vacuum = is_hybrid, vacuum
        # The phase of a step, k/aH where a mode starts, and the background's tolerance. The first
        # two buy digits with time; the last is as small as SciPy allows.
        self._radians, self._deep = (0.42, 800) if is_rough else (0.3, 1000)
        self._rtol = 1e-13 if is_rough else 2.5e-14
        runs = self._to_the_end(initial)
        if start:
            runs.insert(0, self._run(initial, 0, start))
        edges = np.unique(np.concatenate([run.t for run in runs]))
        times = chebyshev.nodes(edges)
        states = np.empty((4, *times.shape))
        for run in runs:
            own = (edges[:-1] >= run.t.min()) & (edges[1:] <= run.t.max())
            states[:, own] = run.sol(times[own].ravel()).reshape(4, -1, chebyshev.NODES)
        hubble, hubble_rate, masses = self._coefficients(states)
        self._end = states[:, -1, -1], hubble[-1, -1]
        self._edges, self._states, self._hubble = edges, states[..., 0], hubble[:, 0]
        # For each of DOP853's steps: the fastest rate apart from k/a, and the change in s/a².
        self._rates = np.sqrt(np.abs(masses).max(axis=(0, 2))) + np.abs(hubble).max(axis=1)
        self._changes = np.ptp(masses, axis=2).max(axis=0)
        barriers = 0.5 * hubble_rate + 0.25 * hubble**2 - masses
        self._curves = chebyshev.Piecewise(edges, np.concatenate([states[2:3], barriers]))

    def _flow(self, _: float, state: FloatArray) -> list[float]:
        """d/dt of the state: φ̈ = −3Hφ̇ − V_φ and θ̇ = 3wφ̇²/2ρ."""
        deadline.check()
        phi, speed, _log_a, theta = state
        value, slope = self._inflaton.series(phi, 2)
        density = 0.5 * speed**2 + value
        w = math.sqrt(FRIEDMANN * max(density, 0))
        hubble = w * math.tanh(theta) if self._is_quantum else w
        return [speed, -3 * hubble * speed - slope, hubble, 1.5 * speed**2 * w / density]

    def _run(
        self,
        state: FloatArray,
        begin: float,
        end: float,
        events: Sequence[Callable[..., float]] = (),
    ) -> Any:
        """SciPy's solution from `begin` to `end`, or to the first of the `events`."""
        # φ̇ passes through zero, so its tolerance has a floor, which is a share of √V.
        scale = abs(state[1]) if self._is_quantum else 0
        floor = 1e-2 * math.sqrt(abs(float(self._inflaton(state[0]))) + 1e-12 * scale**2)
        tolerance = self._rtol * np.array([1e-2, floor, 1e-2, 1e-2])
        run = solve_ivp(
            self._flow,
            (begin, end),
            state,
            "DOP853",
            events=events,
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

        def excess(_: float, at: FloatArray) -> float:
            return float(at[1] ** 2 - self._inflaton(at[0]))

        def is_over(_: float, at: FloatArray) -> float:
            """Once inflation has ended: the pause is too long, or V is no longer valid."""
            is_valid = self._inflaton(at[0]) >= 0 and self._inflaton.is_smooth(at[:1])
            return 1.0 if ended and not is_inflating and not (is_valid and at[2] < paused) else -1.0

        is_over.terminal = excess.terminal = True  # type: ignore[attr-defined]
        runs: list[Any] = []
        time, is_inflating, ended, turns, paused = 0.0, excess(0, state) < 0, 0, 0, math.inf
        while turns + bool(ended) <= MOST_TURNS:
            excess.direction = 1 if is_inflating else -1  # type: ignore[attr-defined]
            try:
                run = self._run(state, time, 1e40, [excess, is_over])
            except AccuracyError:
                if not ended:
                    raise
                break
            if not len(run.t_events[0]):
                break
            runs.append(run)
            rolls_on = bool(ended) and run.y[1, 0] * run.y[1, -1] > 0
            if is_inflating and is_inflation(run.y[2, -1] - state[2], rolls_on):
                ended, turns, paused = len(runs), 0, run.y[2, -1] + LONGEST_PAUSE
            else:
                turns += is_inflating
            time, state, is_inflating = run.t[-1], run.y[:, -1], not is_inflating
        if not ended:
            raise AccuracyError("The end of inflation cannot be found.")
        return runs[:ended]

    def _coefficients(self, states: Array) -> tuple[Array, Array, Array]:
        """H, Ḣ, and rows scalar and tensor of s/a²."""
        phi, speed, _, theta = states
        value, slope, half_bend = self._inflaton.series(phi, 3)
        density = 0.5 * speed**2 + value
        w = np.sqrt(FRIEDMANN * density)
        hubble = w * np.tanh(theta) if self._is_quantum else w
        share = density / CRITICAL_DENSITY if self._is_quantum else 0
        hubble_rate = -4 * np.pi * speed**2 * (1 - 2 * share)
        if self._is_hybrid:
            tensor = -0.5 * FRIEDMANN * (4 * value - speed**2)
        else:  # a″/a³ = Ḣ + 2H²
            tensor = -hubble_rate - 2 * hubble**2
        mixing = 6 * (hubble if self._is_hybrid else w) * speed * slope
        extra = 2 * half_bend + (24 * np.pi * value * speed**2 + mixing) / density
        return hubble, hubble_rate, np.array([tensor + extra, tensor])

    def _vacuum_at(self, k: float, edge: int) -> ComplexArray:
        """Rows u and u̇, for the scalar and the tensor, at one of the background's times.

        μ = (2ω)^(−½) exp(−i∫ω dη), with ω² = k² + s, or k² for the plane wave.
        """
        state = self._states[:, edge]
        a = math.exp(state[2])
        # A step along the flow in imaginary time gives ds/dt with no difference to round.
        step = 1e-30
        moved = state + 1j * step * np.array(self._flow(0, state))
        mass = np.exp(2 * moved[2]) * self._coefficients(moved)[2] * (self._vacuum != "plane")
        frequency = np.sqrt(k * k + mass.real)
        rate = 0.5 * self._hubble[edge] - mass.imag / step / (4 * frequency**2) - 1j * frequency / a
        return np.array([np.ones(2), rate]) * np.sqrt(a / (2 * frequency))

    def _carried(self, k: float, state: ComplexArray, times: FloatArray) -> ComplexArray:
        """u at the last of the times, from (u, u̇) at the first, by one Magnus step to each."""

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
        return np.asarray(state[0])

    def _first_step(self, k: float) -> int:
        """Where a mode starts in general relativity, as an index of the background's times.

        That is deep inside the horizon, and before s changes within a few wavelengths.
        """
        frequency = k * np.exp(-self._states[2])
        is_deep = frequency >= self._deep * self._hubble
        deep = np.flatnonzero(is_deep & ~np.append(is_deep[1:], False))  # a pause may give several
        is_short = frequency * np.diff(self._edges) < 10
        sudden = np.flatnonzero(is_short & (np.sqrt(self._changes) > 1e-6 * frequency))
        return int(min([*deep[:1], *sudden[:1]])) if len(deep) else 0

    def power(self, k: float) -> FloatArray:
        """P_S = k³|μ/z|²/2π² and P_T = 32k³|μ/a|²/π at the end of inflation, with z = aφ̇/H."""
        first = self._first_step(k) if self._vacuum is None else 0
        edges = self._edges[first:]
        lengths = np.diff(edges)
        radians = lengths * k * np.exp(-self._states[2, first:])
        if radians.sum() > _MOST_RADIANS:
            raise AccuracyError(
                f"The mode k = {k:.6g} turns through {radians.sum():.2g} radians, too many to "
                "step through.",
                'Use method="uaa".',
            )
        # V″ can change faster than the background whose steps these are, so each gets several.
        radians += 5 * lengths * self._rates[first:] + 2
        counts = np.ceil(radians / self._radians).astype(int)
        vacuum = self._vacuum_at(k, first)
        whole, halved = (
            self._carried(k, vacuum, chebyshev.subdivide(edges, n * counts)) for n in (1, 2)
        )
        u = (64 * halved - whole) / 63  # Richardson's extrapolation, for steps of sixth order
        (_, speed, log_a, _), hubble = self._end
        size = np.abs(u) * math.exp(1.5 * (math.log(k) - log_a))
        return np.asarray(size**2 * [(hubble / speed) ** 2 / (2 * np.pi**2), 32 / np.pi])
