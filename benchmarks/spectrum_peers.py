"""What a cosmologist would otherwise use, for V = m²φ²/2."""

import math

import numpy as np
from primpy.events import InflationEvent
from primpy.initialconditions import SlowRollIC
from primpy.oscode_solver import solve_oscode
from primpy.potentials import QuadraticPotential
from primpy.solver import solve
from primpy.time.inflation import InflationEquationsT
from scipy.integrate import solve_ivp

from uaa_core.support.arrays import FloatArray

MASS = 1.21e-6
_CRITICAL = 0.41


def primpy_spectra(phi: float, count: int) -> FloatArray:
    """P_S of modes spread over the observable range. Its units are reduced Planck units."""
    root = math.sqrt(8 * math.pi)
    potential = QuadraticPotential(Lambda=(MASS * root / math.sqrt(2)) ** 0.5)
    equations = InflationEquationsT(K=0, potential=potential)
    times = np.geomspace(1e4, 1e8, 20_000)
    start = SlowRollIC(equations, phi_i=phi * root, N_i=0, t_i=times[0])
    background = solve(
        start,
        events=[InflationEvent(equations, +1), InflationEvent(equations, -1, terminal=True)],
        t_eval=times,
    )
    background.calibrate_scale_factor(N_star=55)
    k = np.geomspace(1e-4, 10, count) * background.a0_Mpc
    return solve_oscode(background, k, fac_beg=1000, fac_end=1000, rtol=1e-6).P_s_RST


def dop853_bounce_mode(phi: float, k: float) -> complex:
    """The dressed metric's scalar mode, with its tensor mode and the background beside it."""

    def slope(_: float, state: FloatArray) -> list[float]:
        field, speed, log_a, theta, *modes = state
        value, force = 0.5 * (MASS * field) ** 2, MASS**2 * field
        density = 0.5 * speed**2 + value
        w = math.sqrt(8 * math.pi * density / 3)
        hubble, a = w * math.tanh(theta), math.exp(log_a)
        tensor = 4 * math.pi * speed**2 * (1 - 2 * density / _CRITICAL) - 2 * hubble**2
        scalar = tensor + MASS**2 + (24 * math.pi * value * speed + 6 * w * force) * speed / density
        rates = [speed, -3 * hubble * speed - force, hubble, 1.5 * speed**2 * w / density]
        for at, mass in zip(
            range(0, len(modes), 2), (scalar, scalar, tensor, tensor), strict=False
        ):
            rates += [modes[at + 1] / a, -(k * k / a + a * mass) * modes[at]]
        return rates

    def ends(time: float, state: FloatArray) -> float:
        return state[1] ** 2 - 0.5 * (MASS * state[0]) ** 2 if time > 1e6 else -1.0

    ends.terminal = True  # type: ignore[attr-defined]
    bounce = [phi, math.sqrt(2 * _CRITICAL - (MASS * phi) ** 2), 0, 0]
    before = solve_ivp(slope, (0, -1000), bounce, "DOP853", rtol=1e-12, atol=1e-18).y[:, -1]
    wave = np.array([1, 0, 0, -k] * 2) / math.sqrt(2 * k)
    run = solve_ivp(
        slope, (-1000, 1e9), [*before, *wave], "DOP853", events=ends, rtol=1e-11, atol=1e-18
    )
    return complex(run.y[4, -1], run.y[6, -1])
