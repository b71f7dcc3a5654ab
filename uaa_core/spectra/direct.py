"""The spectra by direct integration in cosmic time, which shares only V(φ) with the other method.

DOP853 gives the background, and fourth-order Magnus steps carry μ̇ = π/a and π̇ = −(k² + s) μ/a. With
w = √(8πρ/3) and U(h) = V_φφ + 48πV(1 − V/ρ) + 6hφ̇V_φ/ρ, the effective masses are

    tensor: s_T = −a″/a, or if hybrid −(4π/3) a² (ρ − 3P)
    scalar: s_T + a² U(w), or if hybrid s_T + a² U(H)
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from ..errors import AccuracyError
from ..special import chebyshev
from ..special.stepping import cosh_and_sinhc, total_product
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from .background import CRITICAL_DENSITY, FRIEDMANN, LONGEST_PAUSE, MOST_TURNS, is_inflation
from .inflaton import Inflaton

_MOST_RADIANS = 2e5
_GAUSS = 0.5 + np.array([[-1], [1]]) / math.sqrt(12)
_BLOCK = 8192


class Direct:
    """The state is φ, φ̇, ln a and θ, with H = w tanh θ after a bounce.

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
        self._radians, self._deep = (0.3, 800) if is_rough else (0.2, 1000)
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
        hubble, masses = self._coefficients(states)
        self._end = states[:, -1, -1], hubble[-1, -1]
        self._edges, self._states, self._hubble = edges, states[..., 0], hubble[:, 0]
        self._rates = np.sqrt(np.abs(masses).max(axis=(0, 2))) + np.abs(hubble).max(axis=1)
        self._changes = np.ptp(masses, axis=2).max(axis=0)
        self._curves = chebyshev.Piecewise(edges, np.concatenate([states[2:3], masses]))

    def _flow(self, _: float, state: FloatArray) -> list[float]:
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
        """One run from each crossing of φ̇² = V to the next, up to the last that ends inflation."""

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

    def _coefficients(self, states: Array) -> tuple[Array, Array]:
        """H, and rows scalar and tensor of s/a²."""
        phi, speed, _, theta = states
        value, slope, half_bend = self._inflaton.series(phi, 3)
        density = 0.5 * speed**2 + value
        w = np.sqrt(FRIEDMANN * density)
        hubble = w * np.tanh(theta) if self._is_quantum else w
        share = density / CRITICAL_DENSITY if self._is_quantum else 0
        if self._is_hybrid:
            tensor = -0.5 * FRIEDMANN * (4 * value - speed**2)
        else:  # a″/a³ = Ḣ + 2H²
            tensor = 4 * np.pi * speed**2 * (1 - 2 * share) - 2 * hubble**2
        mixing = 6 * (hubble if self._is_hybrid else w) * speed * slope
        extra = 2 * half_bend + (24 * np.pi * value * speed**2 + mixing) / density
        return hubble, np.array([tensor + extra, tensor])

    def _vacuum_at(self, k: float, state: FloatArray) -> ComplexArray:
        """Rows μ and π, for the scalar and the tensor."""
        # A step along the flow in imaginary time gives ds/dt with no difference to round.
        step = 1e-30
        moved = state + 1j * step * np.array(self._flow(0, state))
        mass = np.exp(2 * moved[2]) * self._coefficients(moved)[1] * (self._vacuum != "plane")
        slope = mass.imag / step * math.exp(state[2])
        frequency = np.sqrt(k * k + mass.real)
        rise = -slope / (4 * frequency**2) - 1j * frequency
        return np.array([np.ones(2), rise]) / np.sqrt(2 * frequency)

    def _steps(self, k: float, times: FloatArray) -> FloatArray:
        """For (μ, π/k), which are alike in size."""
        deadline.check()
        step = np.diff(times)
        log_a, *masses = self._curves((times[:-1] + step * _GAUSS).T.ravel())
        upper = k * np.exp(-log_a)
        lower = -upper - np.array(masses) / upper
        (b1, b2), (c1, c2) = (
            (each[..., ::2] * step, each[..., 1::2] * step) for each in (upper, lower)
        )
        b, c, twist = 0.5 * (b1 + b2), 0.5 * (c1 + c2), (b2 * c1 - b1 * c2) * math.sqrt(3) / 12
        even, odd = cosh_and_sinhc(twist**2 + b * c)
        return total_product(
            np.array([[even + odd * twist, odd * b], [odd * c, even - odd * twist]])
        )

    def _first_step(self, k: float) -> int:
        """Deep inside the horizon, and before s changes within a few wavelengths."""
        frequency = k * np.exp(-self._states[2])
        is_deep = frequency >= self._deep * self._hubble
        deep = np.flatnonzero(is_deep & ~np.append(is_deep[1:], False))  # a pause may give several
        is_short = frequency * np.diff(self._edges) < 10
        sudden = np.flatnonzero(is_short & (np.sqrt(self._changes) > 1e-6 * frequency))
        return int(min([*deep[:1], *sudden[:1]])) if len(deep) else 0

    def power(self, k: float) -> FloatArray:
        """P_S and P_T at the end of inflation."""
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
        pieces = np.ceil(radians / self._radians).astype(int)
        ends = []
        for times in (chebyshev.subdivide(edges, n * pieces) for n in (1, 2)):
            state = self._vacuum_at(k, self._states[:, first])
            state[1] /= k
            for at in range(0, len(times) - 1, _BLOCK):
                state = (self._steps(k, times[at : at + _BLOCK + 1]) * state).sum(axis=1)
            ends.append(state[0])
        (_, speed, log_a, _), hubble = self._end
        size = np.abs(16 * ends[1] - ends[0]) / 15 * math.exp(1.5 * math.log(k) - log_a)
        return np.asarray(size**2 * [(hubble / speed) ** 2 / (2 * np.pi**2), 32 / np.pi])
