"""The smooth envelope of an oscillating solution.

Over one period μ is close to μ cos θ + (μ′/ω) sin θ, an ellipse in the complex plane. Its
semi-axes are the largest and smallest |μ| nearby, and they do not oscillate.
"""

import numpy as np

from .arrays import Array, FloatArray
from .potentials.base import Potential


def local_rate(potential: Potential, k: float, y: FloatArray) -> FloatArray:
    """ω: √|V − k²|, kept from zero by the scales that take over where that vanishes.

    The weights match Ai′/Ai on a single turning point and W′/W on a double one. The last term
    stops a wave far longer than |y| from being measured by a crest that it never reaches.
    """
    value, slope, bend = potential.series(y, 3)
    fourth = (value - k * k) ** 2 + 0.25 * np.abs(slope) ** (4 / 3) + 0.2 * np.abs(bend)
    return np.asarray((fourth + (1 + y * y) ** -2) ** 0.25)


def semi_axes(value: Array, quadrature: Array) -> tuple[FloatArray, FloatArray]:
    """The least and greatest |value·cos θ + quadrature·sin θ|, with quadrature = μ′/ω."""
    leftward, rightward = np.abs(value + 1j * quadrature), np.abs(value - 1j * quadrature)
    return 0.5 * np.abs(leftward - rightward), 0.5 * (leftward + rightward)


def angle_to_minimum(value: Array, quadrature: Array) -> FloatArray:
    """The θ in (−π/2, π/2] at which that size is least."""
    scale = np.abs(value) + np.abs(quadrature)
    value, quadrature = value / scale, quadrature / scale
    cross = (value * quadrature.conj()).real
    return np.asarray(0.5 * np.arctan2(-2 * cross, np.abs(quadrature) ** 2 - np.abs(value) ** 2))
