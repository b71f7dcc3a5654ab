"""A pole of first or second order just beyond an end of a profile, and how μ behaves beside it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from ..support.arrays import Array, FloatArray

# From this term of V's series on, all but the pole's own part is lost in rounding.
_FIRST_TERM = 5
_NEAR = 1e-5  # a profile ends nearer than this to a pole; a farther singularity does not end it
# How closely the terms must follow a pole's. Looser takes a branch point for one, and tighter
# loses a true pole to rounding.
_FITS = 1e-6
_FROBENIUS_TERMS = 4  # each gains a power of the distance to the pole, which is already tiny
_NEGLIGIBLE = 3e-13  # an error in a level that is not worth trying another cutoff for

Series = Callable[[FloatArray, int], FloatArray]


@dataclass(frozen=True)
class Pole:
    """V ≈ square/x² + simple/x, with x = y − position."""

    position: float
    square: float
    simple: float

    @property
    def is_critical(self) -> bool:
        """So nearly −1/(4x²) that Langer's term would leave of it only rounding."""
        return abs(self.square + 0.25) <= 0.01

    def langer_series(self, y: Array, terms: int) -> Array:
        """Taylor coefficients about y of 1/(4x²), which Langer's split moves from q to g."""
        inverse = 1 / (y - self.position)
        powers = np.arange(terms).reshape(-1, *[1] * y.ndim)
        return np.asarray(0.25 * (powers + 1) * inverse**2 * (-inverse) ** powers)


@dataclass(frozen=True)
class Cutoff:
    """Where a solution stops short of a pole, and its μ′/μ there as a line in the energy."""

    pole: float  # its position
    y: float
    energy: float
    rate: float  # μ′/μ at that energy
    slope: float  # d(rate)/dE
    error: float  # that it causes in a level, over the spacing of the levels

    def rate_at(self, energy: float) -> float:
        return self.rate + (energy - self.energy) * self.slope


def cutoff(series: Series, pole: Pole, edge: float, energy: float, wall: float = 0.0) -> Cutoff:
    """The first cutoff whose error is negligible, or else the best, from the profile's `edge` out.

    The nearest is tried first if the pole is at 0. Elsewhere the farthest is, since the rounding of
    y spoils a small distance from the pole. μ vanishes at the distance `wall` from the pole.
    """
    tried = []
    for farther in (1000, 100, 10, 1)[:: 1 if pole.position else -1]:
        y = edge + (farther - 1) * (edge - pole.position)
        tried.append(_cutoff_at(series, pole, y, energy, wall))
        if tried[-1].error < _NEGLIGIBLE:
            break
    return min(tried, key=lambda each: each.error)


def _cutoff_at(series: Series, pole: Pole, y: float, energy: float, wall: float) -> Cutoff:
    """By Frobenius' series (DLMF 2.7(i)) for the solution that vanishes fastest; square ≥ −¼.

    With the cutoff x from the pole, and t = (y − pole)/x, t²μ_tt = Σ qⱼtʲ·μ and μ = tᵛ Σ aⱼtʲ.
    A level moves by μ²·δ(μ′/μ), and μ² is about x (κx)^(2ν − 1) times the levels' spacing. A wall
    at a distance d adds the other solution, so that μ ≈ xᵛ − d^(2ν − 1) x^(1 − ν).
    """
    x = y - pole.position
    scaled = series(np.array([y]), _FROBENIUS_TERMS)[:, 0] * x ** (2 + np.arange(_FROBENIUS_TERMS))
    about_the_cutoff = np.convolve(scaled, [1, 2, 1])[:_FROBENIUS_TERMS]
    q = np.zeros(_FROBENIUS_TERMS)
    for term in about_the_cutoff[::-1]:  # Horner's rule in t − 1
        q = np.append(term, q[:-1]) - q
    q[2] -= energy * x * x
    exponent = 0.5 if pole.square == -0.25 else 0.5 + max(q[0] + 0.25, 0) ** 0.5
    terms = np.ones(_FROBENIUS_TERMS)
    for j in range(1, _FROBENIUS_TERMS):
        terms[j] = q[1 : j + 1] @ terms[j - 1 :: -1] / (j * (j + 2 * exponent - 1))
    rate = (exponent + np.arange(_FROBENIUS_TERMS) @ terms / terms.sum()) / x
    phase = max(abs(q[1]), abs(q[2]) ** 0.5, abs(x))  # κx
    # The series' remainder, the rounding of y, and what the line in the energy leaves out.
    rate_error = 4 * abs(about_the_cutoff[-1]) + np.spacing(abs(y)) / abs(x) + phase**3
    if wall:
        span = math.log(abs(x) / wall)
        added = 1 / (span * float(exprel((2 * exponent - 1) * span)))
        rate, rate_error = rate + added / x, rate_error + 4 * added * phase * (1 + span)
    error = rate_error * phase ** (2 * exponent - 1) if phase < 1 else np.inf
    return Cutoff(pole.position, y, energy, float(rate), -x / (2 * exponent + 1), float(error))


def pole_beside(series: Series, edge: float) -> Pole | None:
    """The pole just beyond this edge of a profile, or None if V ends there for another reason.

    At a distance x from a pole, V's Taylor coefficients are

        tₙ = (−1/x)ⁿ ((n + 1)·square/x² + simple/x),

    so tₙ(−x)ⁿ is a straight line in n. Three of them give x, by a quadratic, and two more test it.
    """
    with np.errstate(all="ignore"):
        terms = series(np.array([edge]), _FIRST_TERM + 5)[_FIRST_TERM:, 0]
        ratio = float(terms[0] / terms[1])
    if not (np.isfinite(terms).all() and 0 < abs(ratio) < _NEAR):
        return None
    powers = np.arange(len(terms))
    a = terms * ratio**powers / terms[0]
    if not a[2]:  # the series is rounding, as beside a removable pole
        return None
    # x = −ratio·scaling, where a₂·scaling² − 2·scaling + 1 = 0. A simple pole gives a double root.
    excess = 1 - a[2]
    scalings = (
        [1.0] if abs(excess) < 1e-12 else (1 + np.sqrt(abs(excess)) * np.array([1, -1])) / a[2]
    )
    for scaling in scalings:
        line = a * scaling**powers
        if np.abs(np.diff(line, 2)).max() < _FITS:
            x = -ratio * scaling
            scale = terms[0] * (-x) ** _FIRST_TERM
            slope = (line[-1] - line[0]) / powers[-1] if len(scalings) > 1 else 0.0
            square, simple = scale * slope * x * x, scale * (1 - (_FIRST_TERM + 1) * slope) * x
            # Rounding would otherwise move ν = √(square + ¼) by its square root.
            square = -0.25 if abs(square + 0.25) < 1e-11 else square
            position = edge - x if abs(edge - x) > 1e-9 * abs(x) else 0.0
            return Pole(float(position), float(square), float(simple))
    return None
