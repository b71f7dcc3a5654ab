"""Quasinormal frequencies by Leaver's method, which shares nothing with UAA.

The mode is a power series about one horizon. Its coefficients obey a banded recurrence, and only
at a quasinormal frequency does the series converge at the other end. Cutting the recurrence off
far out gives a matrix T(ω), whose null vector inverse iteration finds. That is the continued
fraction's condition, for any number of terms in the recurrence.
"""

import cmath
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy.linalg import LinAlgError, solve_banded

from ..errors import AccuracyError
from ..potentials.base import QuasinormalEquation
from ..potentials.profile import Peak
from ..special.precision import digits
from ..support import deadline
from ..support.arrays import Array, ComplexArray

# Terms of the series. Their number doubles from the first until the root settles. High overtones of
# low ℓ need thousands.
_FIRST_LENGTH = 100
_LONGEST = 50_000
# Relative errors: one at which lengthening stops, and the largest that is not refused.
_SETTLED = 2e-12
_ACCEPTABLE = 5e-10
# The longest series that is summed in high precision, where a term costs about a millisecond.
_LONGEST_POLISHED = 1600


def _bands(equation: QuasinormalEquation, length: int) -> ComplexArray:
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
    """A matrix in that storage, times a vector."""
    parts = band * vector
    result = np.append(parts[0, 1:], 0)
    for below in range(len(band) - 1):
        result[below:] += parts[below + 1, : len(vector) - below]
    return result


def _root(bands: ComplexArray, omega: complex) -> complex:
    """The ω beside a guess at which T(ω) = T₀ + ωT₁ + ω²T₂ is singular, by inverse iteration.

    That is Newton's method for ω and the null vector x together: solve T(ω) x′ = (dT/dω) x, and
    move ω by −x·x/(x·x′). Only the first coefficients enter those products, since the later ones
    may be huge.
    """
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


def _converge(equation: QuasinormalEquation, guess: complex) -> tuple[complex, float]:
    """A root and its absolute error, from a series so long that only rounding moves the root."""
    bands = _bands(equation, _FIRST_LENGTH)
    omega, change, rounding = _root(bands, guess), np.inf, 0.0
    while bands.shape[-1] < _LONGEST and change > _SETTLED * abs(omega) + rounding:
        bands = _bands(equation, 2 * bands.shape[-1])
        last, omega = omega, _root(bands, omega if abs(omega - guess) < 0.3 else guess)
        change = abs(omega - last)
        # A longer series repeats the same rounding, so that is measured by moving the last bits.
        rounding = abs(_root(bands * _jitter(bands.shape), omega) - omega)
        if bands.shape[-1] > _LONGEST / 10 and not change < 1e-4:  # it will not get there
            break
    error = change + rounding
    if not (error < 0.01 and abs(omega - guess) < 0.45):  # rounding can also lead Newton astray
        omega, error = _polished(equation, guess, _FIRST_LENGTH)
    elif 10 * error > _ACCEPTABLE * abs(omega) and bands.shape[-1] <= _LONGEST_POLISHED:
        omega, error = _polished(equation, omega, bands.shape[-1])
    return omega, error + 1e-14 * abs(omega)


def _jitter(shape: tuple[int, ...], seed: int = 0) -> Array:
    """Factors that change the last bits of numbers, to show what their rounding does."""
    return 1 + 4e-16 * np.random.default_rng(seed).standard_normal(shape)


def _polished(equation: QuasinormalEquation, guess: complex, length: int) -> tuple[complex, float]:
    """The root in high precision, for a high ℓ, whose recurrence magnifies rounding."""
    shaken = QuasinormalEquation(
        [
            [Polynomial(p.coef * _jitter(p.coef.shape, 3 * m + n)) for n, p in enumerate(row)]
            for m, row in enumerate(equation.terms)
        ]
    )
    omega = _precise_root(equation, guess, length)
    if not abs(omega - guess) < 1:
        return guess, np.inf
    longer = _precise_root(equation, omega, 2 * length)
    return longer, abs(longer - omega) + abs(_precise_root(shaken, omega, length) - omega)


def _precise_root(equation: QuasinormalEquation, guess: complex, length: int) -> complex:
    """Where the series' last coefficient vanishes, by mpmath's secant method.

    One that has not settled is caught by the caller, which compares two lengths.
    """

    def last(omega: Any) -> Any:
        deadline.check()
        return _last_coefficient(equation, omega, length)

    with digits(50) as context:
        start = context.mpc(guess) * (1 + 1e-10), context.mpc(guess)
        return complex(context.findroot(last, start, tol=1e-13, maxsteps=16, verify=False))


def _last_coefficient(equation: QuasinormalEquation, omega: Any, length: int) -> Any:
    """The coefficient of x^length in the series that starts with 1, in the precision of `omega`."""
    weights: dict[int, list[Any]] = {}  # for each lag, of 1, n and n(n − 1)
    for m, row in enumerate(equation.terms):
        for n, polynomial in enumerate(row):
            for degree in range(max(n - 1, 0), len(polynomial.coef)):
                part = omega**m * complex(polynomial.coef[degree])
                weights.setdefault(1 + degree - n, [0, 0, 0])[n] += part

    def weight(lag: int, power: int) -> Any:
        constant, first, second = weights[lag]
        return constant + power * (first + (power - 1) * second)

    series = [1]
    for power in range(1, length + 1):
        lags = [lag for lag in weights if 0 < lag <= power]
        total = sum(weight(lag, power - lag) * series[power - lag] for lag in lags)
        series.append(-total / weight(0, power))
    return series[-1]


def frequencies(equation: QuasinormalEquation, peak: Peak) -> Iterator[tuple[complex, float]]:
    """The overtones with Re ω > 0 in turn, and their errors, at unit width.

    The first two guesses are those of the Pöschl–Teller barrier that fits the peak; each later
    one continues the line of the last two roots.
    """
    rate = (peak.curvature / peak.height) ** 0.5
    guess = cmath.sqrt(peak.height - rate**2 / 4).real - 0.5j * rate
    spacing, last = -1j * rate, None
    for overtone in count():
        omega, error = _converge(equation, guess)
        if not (error <= _ACCEPTABLE * abs(omega) and abs(omega - guess) < 0.45 * rate):
            advice = (
                f"Ask for overtones below {overtone}."
                if overtone
                else "The barrier may be too low to ring."
            )
            raise AccuracyError(f"Leaver's series does not settle on overtone {overtone}.", advice)
        if omega.real < 1e-6 * abs(omega):
            raise AccuracyError(
                f"Overtone {overtone} does not oscillate, so it has no place in the ladder."
            )
        yield omega, error
        spacing, last = spacing if last is None else omega - last, omega
        guess = complex(max((omega + spacing).real, 0.5 * omega.real), (omega + spacing).imag)
