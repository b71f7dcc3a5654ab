"""Fits that agree where they overlap, joined by error functions into one entire function.

The method needs V's derivatives to high order, and V at complex y, which a spline cannot give. So V
is the fit whose interval holds y, plus, for each *joint* between two neighbouring fits,

    ½ erfc(distance to the joint/σ) × (the other fit − the nearer one).

That difference is as small as the fits' error, so the joints barely show in V or in its
derivatives, and there is no pole anywhere. The construction is our own.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import erfc, factorial

from ...special import series
from ...special.blocks import in_blocks
from ...special.chebyshev import Polynomial
from ...support.arrays import Array, FloatArray

# In σ. Farther off, a joint weighs under 1e-44, which no fit's growth makes up for.
_REACH = 10.0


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
    """`fits` run from left to right. `joints` are the y between them, each with its σ."""

    fits: tuple[Polynomial | Tail, ...]
    joints: FloatArray
    sigmas: FloatArray

    def series(self, y: Array, terms: int) -> Array:
        """Taylor coefficients about real or complex y, with the powers on the first axis."""
        flat = in_blocks(lambda block: self._expand(block, terms), np.ravel(y) + 0.0)
        return flat.reshape(terms, *np.shape(y))

    @property
    def sizes(self) -> FloatArray:
        """Of each polynomial's terms. It rounds in proportion to that, however small its value."""
        return np.array([np.abs(getattr(fit, "coefficients", 0)).sum() for fit in self.fits])

    def term_size(self, y: FloatArray) -> FloatArray:
        """That of each y's own fit, and of its two neighbours as far as they weigh there."""
        owner, sizes = np.searchsorted(self.joints, y), np.pad(self.sizes, 1)
        joints = np.pad(self.joints, 1, constant_values=np.inf)
        sigmas = np.pad(self.sigmas, 1, constant_values=1)
        left, right = (erfc(np.abs(y - joints[at]) / sigmas[at]) / 2 for at in (owner, owner + 1))
        return np.asarray(left * sizes[owner] + sizes[owner + 1] + right * sizes[owner + 2])

    def times(self, factor: float) -> "Blend":
        fits = tuple(
            replace(fit, level=factor * fit.level, excess=factor * fit.excess)
            if isinstance(fit, Tail)
            else replace(fit, coefficients=factor * fit.coefficients)
            for fit in self.fits
        )
        return replace(self, fits=fits)

    def _expand(self, y: Array, terms: int) -> Array:
        """Each fit is evaluated once, at its own points and those within reach of its joints."""
        owner = np.searchsorted(self.joints, y.real)
        z = (y - self.joints[:, None]) / self.sigmas[:, None]
        near = z.real**2 - z.imag**2 < _REACH**2
        needed = owner == np.arange(len(self.fits))[:, None]
        needed[1:] |= near
        needed[:-1] |= near
        total = np.zeros((terms, len(y)), y.dtype)
        before, points_before = total[:, :0], owner[:0]
        for index in np.flatnonzero(needed.any(axis=1)).tolist():
            points = np.flatnonzero(needed[index])
            local = self.fits[index].series(y[points], terms)
            own = owner[points] == index
            total[:, points[own]] += local[:, own]
            if index and (shared := near[index - 1]).any():
                gap = local[:, shared[points]] - before[:, shared[points_before]]
                side = np.where(owner[shared] >= index, 1.0, -1.0)
                step = _step(z[index - 1, shared], side, self.sigmas[index - 1], terms)
                total[:, shared] += series.multiply(step, gap)
            before, points_before = local, points
        return total


def _step(z: Array, side: FloatArray, sigma: float, terms: int) -> Array:
    """The series of ½(erf z − side), whose slope is a Gaussian and obeys Hermite's recurrence.

    z is (y − joint)/σ, `side` is its sign, and the series is in y.
    """
    local = np.empty((terms, len(z)), z.dtype)
    local[0] = -0.5 * side * erfc(side * z)
    previous, slope = 0 * z, np.exp(-z * z) / (math.sqrt(math.pi) * sigma)
    for power in range(1, terms):
        local[power] = slope / power
        previous, slope = slope, (z * slope + previous / sigma) * (-2 / (power * sigma))
    return local
