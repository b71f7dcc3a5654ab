"""Pieces that agree where they overlap, joined by error functions into one entire function.

V is the piece that a point lies in, plus ½ erfc(distance/σ) times the difference between the two
pieces at each joint. That difference is as small as the fit's error, so the joints barely show in
V or in its derivatives, and there is no pole anywhere.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import erfc, factorial

from ...special.blocks import in_blocks
from ...support.arrays import Array, FloatArray

# In σ. Farther off, a joint weighs under 1e-44, which no piece's growth makes up for.
_REACH = 10.0


@dataclass(frozen=True, eq=False)
class Polynomial:
    """A Chebyshev series on centre ± half."""

    centre: float
    half: float
    coefficients: FloatArray

    def series(self, y: Array, terms: int) -> Array:
        """By Clenshaw's recurrence on series. Differentiating the coefficients would cancel."""
        twice = 2 * (y - self.centre) / self.half
        later, latest = np.zeros((2, terms, len(y)), twice.dtype)
        for coefficient in self.coefficients[:0:-1].tolist():
            latest, later = later, twice * later - latest
            later[0] += coefficient
            if terms > 1:
                later[1:] += (2 / self.half) * latest[:-1]
        local: Array = 0.5 * twice * later - latest
        local[0] += self.coefficients[0]
        local[1:] += later[:-1] / self.half
        return local


@dataclass(frozen=True)
class Tail:
    """level + excess·exp(rate·(y − start))."""

    level: float
    excess: float = 0.0
    rate: float = 0.0
    start: float = 0.0

    def series(self, y: Array, terms: int) -> Array:
        powers = np.arange(terms)[:, None]
        local: Array = self.rate**powers / factorial(powers) * np.exp(self.rate * (y - self.start))
        local *= self.excess
        local[0] += self.level
        return local


@dataclass(frozen=True, eq=False)
class Blend:
    """`joints` rise, and lie between the pieces; `softness` is the σ of each."""

    pieces: tuple[Polynomial | Tail, ...]
    joints: FloatArray
    softness: FloatArray

    def series(self, y: Array, terms: int) -> Array:
        """Taylor coefficients about real or complex y, with the powers on the first axis."""
        flat = in_blocks(lambda block: self._expand(block, terms), np.ravel(y) + 0.0)
        return flat.reshape(terms, *np.shape(y))

    def _expand(self, y: Array, terms: int) -> Array:
        home = np.searchsorted(self.joints, y.real)
        z = (y - self.joints[:, None]) / self.softness[:, None]
        near = z.real**2 - z.imag**2 < _REACH**2
        needed = home == np.arange(len(self.pieces))[:, None]
        needed[1:] |= near
        needed[:-1] |= near
        total = np.zeros((terms, len(y)), y.dtype)
        before, points_before = total[:, :0], home[:0]
        for index in np.flatnonzero(needed.any(axis=1)).tolist():
            points = np.flatnonzero(needed[index])
            local = self.pieces[index].series(y[points], terms)
            own = home[points] == index
            total[:, points[own]] += local[:, own]
            if index and (shared := near[index - 1]).any():
                gap = local[:, shared[points]] - before[:, shared[points_before]]
                side = np.where(home[shared] >= index, 1.0, -1.0)
                step = _step(z[index - 1, shared], side, self.softness[index - 1], terms)
                total[:, shared] += _product(step, gap)
            before, points_before = local, points
        return total


def _step(z: Array, side: FloatArray, softness: float, terms: int) -> Array:
    """The series of ½(erf z − side), whose slope is a Gaussian and obeys Hermite's recurrence."""
    local = np.empty((terms, len(z)), z.dtype)
    local[0] = -0.5 * side * erfc(side * z)
    previous, slope = 0 * z, np.exp(-z * z) / (math.sqrt(math.pi) * softness)
    for power in range(1, terms):
        local[power] = slope / power
        previous, slope = slope, (z * slope + previous / softness) * (-2 / (power * softness))
    return local


def _product(first: Array, second: Array) -> Array:
    total = first[0] * second
    for power in range(1, len(first)):
        total[power:] += first[power] * second[:-power]
    return total
