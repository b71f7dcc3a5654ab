"""Quasinormal frequencies by 13th-order WKB with Padé approximants (Matyjasek and Opala).

The top of the barrier is an anharmonic oscillator of imaginary frequency, whose levels are ω².
The Bender–Wu recursion gives their series, one term for each order of WKB. It diverges, so the
[6/7] approximant stands for its sum. Time dependence is e^(−iωt).
"""

import cmath
import math

import numpy as np
from scipy.linalg import solve_triangular

from ..errors import AccuracyError
from ..support.arrays import ComplexArray, FloatArray

# Degrees of the numerator and the denominator, and those one step away in the Padé table.
_DEGREES = 6, 7
_NEIGHBOURS = (6, 6), (5, 7), (7, 6)
_ORDER = sum(_DEGREES)

#: How many Taylor coefficients of V it needs: order m reaches the derivative 2m.
TERMS = 2 * _ORDER + 1

_ADVICE = 'Use method="numerical".'


def frequency(series: FloatArray, overtone: int) -> tuple[complex, float]:
    """ω, and how far the neighbouring approximants lie from it: a rough guide, not a bound.

    `series` holds at least `TERMS` Taylor coefficients of V in y about its peak.
    """
    if not (np.isfinite(series[:TERMS]).all() and series[2] < 0):
        raise AccuracyError("WKB needs a barrier with a rounded top.", _ADVICE)
    with np.errstate(all="ignore"):  # what overflows is refused below
        terms = _squared_frequency_terms(series, overtone)
        omega, *others = (
            cmath.sqrt(_pade_sum(terms, *degrees)) for degrees in (_DEGREES, *_NEIGHBOURS)
        )
        spread = float(np.abs(np.array(others) - omega).max())
    if not (omega.real > 0 > omega.imag and math.isfinite(spread)):
        raise AccuracyError(
            f"WKB gives no damped, oscillating mode for overtone {overtone}.", _ADVICE
        )
    return omega, spread


def _squared_frequency_terms(series: FloatArray, overtone: int) -> ComplexArray:
    """V at the peak, and then what each order adds to ω²."""
    stiffness = -1j * math.sqrt(-series[2])  # the root of V″/2 whose waves go outward
    levels = _oscillator_levels(series[2:TERMS] / series[2], overtone)
    # Odd powers of the coupling vanish by parity, and its square is 1/stiffness.
    return np.append(series[0], levels[::2] * stiffness ** (1 - np.arange(_ORDER)))


def _oscillator_levels(shape: FloatArray, level: int) -> FloatArray:
    """The series in g of a level of −d²/dx² + Σ gᵏ·shape[k]·x^(k + 2), where shape[0] = 1.

    With the state exp(−x²/2) Σ gᵏPₖ, each polynomial Pₖ, of degree level + 3k, solves
    −Pₖ″ + 2xPₖ′ − 2·level·Pₖ = Σⱼ (Eⱼ − shape[j]·x^(j + 2)) Pₖ₋ⱼ, over j from 1 to k.
    """
    count = len(shape)
    size = level + 3 * count
    powers = np.arange(size)
    operator = np.diag(2.0 * (powers - level)) - np.diag(powers[2:] * powers[1:-1], 2)
    operator[level, level] = 1
    states, energies = np.zeros((count, size)), np.zeros(count)
    states[0] = solve_triangular(operator, 1.0 * (powers == level))  # Hermite's polynomial
    energies[0] = 2 * level + 1
    # Later polynomials have no x^level, which frees that column to solve for Eₖ.
    operator[:, level] = -states[0]
    for k in range(1, count):
        source = energies[1:k] @ states[k - 1 : 0 : -1]
        for j in range(1, k + 1):
            source[j + 2 :] -= shape[j] * states[k - j, : -j - 2]
        states[k] = solve_triangular(operator, source, check_finite=False)
        energies[k], states[k, level] = states[k, level], 0
    return energies


def _pade_sum(terms: ComplexArray, top: int, bottom: int) -> complex:
    """The [top/bottom] approximant of Σ terms[m]·εᵐ, at ε = 1."""
    lags = top + np.arange(bottom)[:, None] - np.arange(bottom)
    matrix = np.where(lags >= 0, terms[lags], 0)
    try:
        tail = np.linalg.solve(matrix, -terms[top + 1 : top + bottom + 1])
    except np.linalg.LinAlgError:
        # The table is degenerate, as a parabola's is: a lower denominator does as well.
        return _pade_sum(terms, top, bottom - 1)
    denominator = np.append(1, tail)
    numerator = np.convolve(terms, denominator)[: top + 1]
    return complex(numerator.sum() / denominator.sum())
