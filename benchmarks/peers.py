"""What a physicist would otherwise use."""

import cmath
import math
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
import riccati
from scipy.integrate import solve_ivp

from uaa_core import DressedMetric, ReggeWheeler
from uaa_core.far_field.adiabatic import SETTLED, FarField, leftward_wave
from uaa_core.support.arrays import ComplexArray, FloatArray


def mpmath_w(a: float, x: FloatArray) -> list[float]:
    with mpmath.workdps(int(20 + 3 * max(a, 0))):  # it silently loses 2.73·a digits
        return [float(mpmath.pcfw(a, point)) for point in x]


def _plane_wave(k: float, y: float) -> list[complex]:
    value = cmath.exp(-1j * k * y) / math.sqrt(2 * k)
    return [value, -1j * k * value]


def dop853_mode(height: float, k: float, y: FloatArray) -> ComplexArray:
    def slope(x: float, state: ComplexArray) -> list[complex]:
        return [state[1], (height / math.cosh(x) ** 2 - k * k) * state[0]]

    first = np.array(_plane_wave(k, y[-1]))
    found = solve_ivp(slope, (y[-1], y[0]), first, "DOP853", y[::-1], rtol=1e-10, atol=1e-12)
    return found.y[0, ::-1]


def riccati_mode(height: float, k: float, y: FloatArray) -> ComplexArray:
    """It runs left to right, so this is the mirror image, which costs the same."""
    setup = riccati.solversetup(
        lambda x: np.sqrt(k * k - height / np.cosh(x) ** 2), np.zeros_like, nini=8, nmax=16
    )
    return riccati.solve(setup, y[0], y[-1], *_plane_wave(k, y[0]), xeval=y, hard_stop=True)[6]


def dop853_scattering(
    potential: DressedMetric | ReggeWheeler, k: FloatArray, settled: float = SETTLED
) -> Callable[[float], FloatArray]:
    """A loop over k that gives R/T at a tolerance, for γ_B = 1, or for M = 1.

    It is handed our own boundary values, untimed, and so gets the shortest range at whose ends
    they are good to `settled`.
    """
    far_field = FarField.of(potential)
    edges = np.array(
        [[far_field.boundary(value, side, settled) for side in (1, -1)] for value in k]
    )
    rates = leftward_wave(potential, k[:, None], edges).excess - 1j * k[:, None]
    spans = [tuple(ends) for ends in potential.locate(edges)]

    def bounce(s: float, state: ComplexArray, square: float) -> list[complex]:
        size = math.cosh(s) ** (2 / 3)
        return [size * state[1], size * ((4 / size**5 - 1 / size**2) / 9 - square) * state[0]]

    ell, spin = getattr(potential, "ell", 0), getattr(potential, "spin", 0)
    barrier, mass_term = ell * (ell + 1), 2 * (1 - spin**2)

    def black_hole(s: float, state: ComplexArray, square: float) -> list[complex]:
        r = 2 + 2 * math.exp(s)
        return [
            r * state[1],
            r * ((1 - 2 / r) * (barrier + mass_term / r) / r**2 - square) * state[0],
        ]

    slope = bounce if isinstance(potential, DressedMetric) else black_hole

    def loop(tolerance: float) -> FloatArray:
        ratios = []
        for value, span, (right, left) in zip(k, spans, rates, strict=True):
            settings: Any = {"rtol": tolerance, "atol": tolerance / 100, "args": (value * value,)}
            last = solve_ivp(slope, span, np.array([1, right]), "DOP853", **settings).y[:, -1]
            ratios.append(abs(last[1] - left * last[0]) ** 2 / (4 * right.imag * left.imag))
        return np.array(ratios)

    return loop


def dop853_greybody_sum(omega: FloatArray) -> Callable[[float], FloatArray]:
    """Σ (2ℓ + 1) Γ for a scalar on Schwarzschild. It is told which terms matter to 1e-6."""
    needed = [omega > (ell - 3) / 27**0.5 for ell in range(int(27**0.5 * omega.max()) + 4)]
    loops = [
        dop853_scattering(ReggeWheeler(ell, spin=0), omega[kept], 1e-6)
        for ell, kept in enumerate(needed)
    ]

    def summed(tolerance: float) -> FloatArray:
        total = np.zeros_like(omega)
        for ell, (kept, loop) in enumerate(zip(needed, loops, strict=True)):
            total[kept] += (2 * ell + 1) / (1 + loop(tolerance))
        return total

    return summed
