"""The smooth envelope of an oscillating solution.

Over one period μ is close to μ cos θ + (μ′/ω) sin θ, an ellipse in the complex plane. Its
semi-axes are the largest and smallest |μ| nearby, and they do not oscillate.
"""

import numpy as np

from ..potentials.base import Potential
from ..support.arrays import Array, FloatArray
from ..support.rounding import TINY


def local_rate(potential: Potential, energy: float, y: FloatArray) -> FloatArray:
    """ω: √|V − k²|, kept from zero by the scales that take over where that vanishes.

        ω⁴ = (V − k²)² + ¼|V′|^(4/3) + 0.1|V″| + (1 + y²)⁻²

    The weights match Ai′/Ai on a single turning point and W′/W on a double one. The last term
    stops a wave far longer than |y| from being measured by a crest that it never reaches.
    """
    value, slope, bend = potential.series(y, 3)
    fourth = (value - energy) ** 2 + 0.25 * np.abs(slope) ** (4 / 3) + 0.2 * np.abs(bend)
    return np.asarray((fourth + (1 + y * y) ** -2) ** 0.25)


def semi_axes(value: Array, quadrature: Array) -> tuple[FloatArray, FloatArray]:
    """The least and greatest |value·cos θ + quadrature·sin θ|, with quadrature = μ′/ω."""
    leftward, rightward = np.abs(value + 1j * quadrature), np.abs(value - 1j * quadrature)
    return 0.5 * np.abs(leftward - rightward), 0.5 * (leftward + rightward)


def angle_to_minimum(value: Array, quadrature: Array) -> FloatArray:
    """The θ in (−π/2, π/2] at which that size is least."""
    scale = np.abs(value) + np.abs(quadrature) + TINY
    value, quadrature = value / scale, quadrature / scale
    cross = (value * quadrature.conj()).real
    return np.asarray(0.5 * np.arctan2(-2 * cross, np.abs(quadrature) ** 2 - np.abs(value) ** 2))


def turned(wave: Array, angle: FloatArray | float) -> Array:
    """The solution (value, quadrature) a small phase further on."""
    return wave[0] * np.cos(angle) + wave[1] * np.sin(angle)


def relative_difference(size: FloatArray, truth: FloatArray) -> FloatArray:
    """Eqs. 3.19 and 3.20, from the two values of |μ|."""
    difference = np.abs(size - truth)
    with np.errstate(divide="ignore"):
        return np.divide(difference, truth, out=np.zeros_like(truth), where=difference != 0)


def peak_difference(wave: Array, truth: Array, deepest: float) -> FloatArray:
    """The largest `relative_difference` over a period; each argument is (value, quadrature).

    The squared ratio of the sizes is a quotient of two quadratic forms in (cos θ, sin θ). Turning
    both to the truth's axes makes its extremes the singular values of one 2×2 matrix.
    A minimum below `deepest` of the crests is taken to be that deep, and no deeper.
    """
    angle = angle_to_minimum(*truth)
    floor = deepest * semi_axes(*truth)[1]
    axes = angle, angle + np.pi / 2
    minor, major = (turned(truth, axis) for axis in axes)
    # Both are lifted alike, at right angles to the major axis, where the minor one is too short.
    lift = np.where(np.abs(minor) < floor, 1j * deepest * major - minor, 0)
    least, greatest = semi_axes(
        (turned(wave, axes[0]) + lift) / np.abs(minor + lift),
        turned(wave, axes[1]) / np.abs(major),
    )
    return np.maximum(greatest - 1, 1 - least)
