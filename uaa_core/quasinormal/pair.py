"""The two turning points of a complex frequency, followed from the top of the barrier.

They are the roots of V = ω² that merge at the peak when ω² is its height. V has many other complex
roots, some of them nearer, so these two are known only by continuity. All points are in the
potential's own coordinate s.
"""

import cmath

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.profile import Peak
from ..special import roots
from ..support.arrays import Array, ComplexArray

# Of the distance between the pair. A longer step could land beside another root.
_LONGEST_STEP = 0.15


def near_the_top(potential: Potential, peak: Peak, omega: complex) -> ComplexArray:
    """The pair of the parabola that fits the peak."""
    top = potential.locate(np.array(peak.position))
    half = cmath.sqrt((peak.height - omega**2) / peak.curvature) / potential.jacobian(top)
    return np.asarray(top + np.array([-half, half]))


@np.errstate(all="ignore")  # a step that is not finite is refused
def follow(potential: Potential, pair: ComplexArray, omega: complex) -> ComplexArray:
    """The roots of V = ω² that these points lead to, by Newton's method with short steps."""

    def step(s: Array) -> Array:
        value, slope = potential.series_at(s, 2)
        ratio = omega**2 / value
        # Near the root the equation is ln V = ln ω², which suits a V that falls exponentially.
        miss = np.where(np.abs(ratio - 1) < 0.5, np.log(ratio), ratio - 1)
        newton = miss * value / (slope * potential.jacobian(s))
        return roots.shortened(newton, _LONGEST_STEP * abs(s[1] - s[0]))

    tolerance = 2 * roots.LAST_NEWTON_STEP * abs(pair[1] - pair[0])
    refusal = AccuracyError("its turning points cannot be followed")
    return roots.newton(step, pair, tolerance, refusal, most=40)


def turning_points(potential: Potential, peak: Peak, omega: complex, overtone: int) -> ComplexArray:
    """The pair at ω, reached in stages from the peak; in shorter ones if those lose it."""
    stages = 1 + overtone // 2
    try:
        return _in_stages(potential, peak, omega, stages)
    except AccuracyError:
        return _in_stages(potential, peak, omega, 4 * stages)


def _in_stages(potential: Potential, peak: Peak, omega: complex, stages: int) -> ComplexArray:
    # The pair parts as the square root of the change in ω, so these move it evenly.
    shares = np.linspace(0, 1, stages + 1)[1:] ** 2
    at_top = cmath.sqrt(peak.height)
    pair = near_the_top(potential, peak, at_top + 0.3 * shares[0] * (omega - at_top))
    for share in shares:
        pair = follow(potential, pair, at_top + share * (omega - at_top))
    return pair
