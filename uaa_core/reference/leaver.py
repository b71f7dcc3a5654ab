"""Quasinormal frequencies by Leaver's method, which shares nothing with UAA.

The mode is a power series about one horizon. Its coefficients obey a banded recurrence, and only
at a quasinormal frequency does the series converge at the other end. Cutting the recurrence off
far out gives a matrix T(ω), whose null vector inverse iteration finds. That is the continued
fraction's condition, for any number of terms in the recurrence.
"""

import cmath

import numpy as np
from scipy.linalg import LinAlgError, solve_banded

from .. import deadline
from ..arrays import ComplexArray
from ..errors import AccuracyError
from ..potentials.base import RingingEquation
from ..potentials.landscape import Peak

_FIRST_LENGTH = 100
_LONGEST = 50_000
_SETTLED = 2e-12
_ACCEPTABLE = 5e-10


def _bands(equation: RingingEquation, length: int) -> ComplexArray:
    """The matrices that multiply 1, ω and ω², in LAPACK's band storage with one upper band."""
    lower = max(len(p.coef) - 1 - n for row in equation.terms for n, p in enumerate(row))
    bands = np.zeros((3, max(lower, 0) + 2, length), complex)
    power = np.arange(length, dtype=float)
    falling = [np.ones(length), power, power * (power - 1)]
    for m, row in enumerate(equation.terms):
        for n, polynomial in enumerate(row):
            # x = 0 is a singular point, so φ″ has no constant coefficient but rounding.
            for degree in range(max(n - 1, 0), len(polynomial.coef)):
                bands[m, 1 + degree - n] += polynomial.coef[degree] * falling[n]
    return bands


def _times(band: ComplexArray, vector: ComplexArray) -> ComplexArray:
    parts = band * vector
    result = np.append(parts[0, 1:], 0)
    for below in range(len(band) - 1):
        result[below:] += parts[below + 1, : len(vector) - below]
    return result


def _root(bands: ComplexArray, omega: complex) -> complex:
    constant, linear, quadratic = bands
    vector = np.zeros(bands.shape[-1], complex)
    vector[:12] = 1
    last = np.inf
    for attempt in range(16):
        deadline.check()
        matrix = constant + omega * (linear + omega * quadratic)
        try:
            following = solve_banded(
                (len(matrix) - 2, 1), matrix, _times(linear + 2 * omega * quadratic, vector)
            )
        except LinAlgError:  # singular to the last bit
            return omega
        step = complex(np.vdot(vector[:12], vector[:12]) / np.vdot(vector[:12], following[:12]))
        vector = following / np.abs(following[:12]).max()
        if attempt >= 2:  # the first two rounds only find the vector
            omega -= step
            if abs(step) < 1e-13 * abs(omega) or last <= abs(step) < 1e-9 * abs(omega):
                return omega
            last = abs(step)
    return omega


def _converge(equation: RingingEquation, guess: complex) -> tuple[complex, float]:
    """Lengthen the series until the root stops moving."""
    bands = _bands(equation, _FIRST_LENGTH)
    omega, error = _root(bands, guess), np.inf
    while bands.shape[-1] < _LONGEST and error > _SETTLED * abs(omega):
        bands = _bands(equation, 2 * bands.shape[-1])
        last, omega = omega, _root(bands, omega if abs(omega - guess) < 0.3 else guess)
        error = abs(omega - last)
        if bands.shape[-1] > _LONGEST / 10 and not error < 1e-4:  # it will not get there
            break
    # A longer series repeats the same rounding, so that is measured by disturbing the last bits.
    jitter = 1 + 4e-16 * np.random.default_rng(0).standard_normal(bands.shape)
    return omega, error + abs(_root(bands * jitter, omega) - omega) + 1e-14 * abs(omega)


def frequencies(equation: RingingEquation, peak: Peak, count: int) -> list[tuple[complex, float]]:
    """The first `count` overtones with Re ω > 0, and their errors, at unit width.

    The first two guesses are those of the Pöschl–Teller barrier that fits the peak; each later
    one continues the line of the last two roots.
    """
    rate = (peak.curvature / peak.height) ** 0.5
    guess = cmath.sqrt(peak.height - rate**2 / 4).real - 0.5j * rate
    found: list[tuple[complex, float]] = []
    spacing = -1j * rate
    for overtone in range(count):
        omega, error = _converge(equation, guess)
        if not (error <= _ACCEPTABLE * abs(omega) and abs(omega - guess) < 0.45 * rate):
            advice = (
                "Ask for lower overtones." if overtone else "The barrier may be too low to ring."
            )
            raise AccuracyError(f"Leaver's series does not settle on overtone {overtone}. {advice}")
        if omega.real < 1e-6 * abs(omega):
            raise AccuracyError(
                f"Overtone {overtone} does not oscillate, so it has no place in the ladder."
            )
        if found:
            spacing = omega - found[-1][0]
        found.append((omega, error))
        guess = complex(max((omega + spacing).real, 0.5 * omega.real), (omega + spacing).imag)
    return found
