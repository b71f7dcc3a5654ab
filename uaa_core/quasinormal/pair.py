"""The two turning points of a complex frequency, followed from the top of the barrier."""

import cmath

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.profile import Peak
from ..support.arrays import ComplexArray


def near_the_top(potential: Potential, peak: Peak, omega: complex) -> ComplexArray:
    """In s, for the parabola that fits the peak."""
    top = potential.locate(np.array(peak.position))
    half = cmath.sqrt((peak.height - omega**2) / peak.curvature) / potential.jacobian(top)
    return np.asarray(top + np.array([-half, half]))


def follow(potential: Potential, pair: ComplexArray, omega: complex) -> ComplexArray:
    """The roots of V = ω² that these points lead to, by Newton's method with short steps."""
    for _ in range(40):
        with np.errstate(all="ignore"):
            value, slope = potential.series_at(pair, 2)
            # In logarithms, which suit a V that falls exponentially.
            ratio = omega**2 / value
            gap = np.where(np.abs(ratio - 1) < 0.5, np.log(ratio), ratio - 1)
            step = gap * value / (slope * potential.jacobian(pair))
            longest = 0.15 * abs(pair[1] - pair[0])
            pair = pair + step * longest / np.maximum(np.abs(step), longest)
        if np.abs(step).max() < 1e-7 * longest:
            return pair
    raise AccuracyError("its turning points cannot be followed")


def turning_points(potential: Potential, peak: Peak, omega: complex, overtone: int) -> ComplexArray:
    """In stages from the peak, since picking roots by position would pick wrong ones."""
    stages = 1 + overtone // 2
    try:
        return _in_stages(potential, peak, omega, stages)
    except AccuracyError:
        return _in_stages(potential, peak, omega, 4 * stages)


def _in_stages(potential: Potential, peak: Peak, omega: complex, stages: int) -> ComplexArray:
    shares = np.linspace(0, 1, stages + 1)[1:] ** 2
    crest = cmath.sqrt(peak.height)
    pair = near_the_top(potential, peak, crest + 0.3 * shares[0] * (omega - crest))
    for share in shares:
        pair = follow(potential, pair, crest + share * (omega - crest))
    return pair
