"""Whether the data can be continued beyond an end, and the tail that then continues them.

A tail is a constant plus a decaying exponential. It is judged from noisy values at the end of the
data, before there is any V beyond them whose `Profile` could say that it has levelled off.
"""

import math
from typing import NamedTuple

import numpy as np

from ...special.chebyshev import Polynomial
from ...support.arrays import FloatArray
from ...support.rounding import ROUNDING
from .blend import Blend, Tail
from .patches import Curve
from .samples import Samples

# The share of the range that is judged, at so many points, and the fewest samples that it spans. A
# longer part reaches back into V's features, and in a shorter one noise hides the trend.
_OUTER, _POINTS, _FEWEST_SAMPLES = 0.05, 33, 3
# Shares of V's height. A tail must have died away to the first. Within the data's own error V may
# still change by the second, which is the last of five digits. Larger ones would invent more of V,
# and smaller ones refuse more tables.
_DIED_AWAY = 1e-5
_LEVEL = 1e-4
# Over the outer part, the rate of a power law or a Gaussian drifts by a few per cent. This makes
# such a drift count the whole of the tail as error.
_ERROR_PER_DRIFT = 40.0
_CLEARANCE = 5.0  # σ between the data's end and the joint, by which erfc is 1e-12
_LARGEST_SIGMA = 0.5  # in widths
_JOINT = np.linspace(0, 2 * _CLEARANCE, 21)  # in σ from the data's end: where a joint is checked


class Continuation(NamedTuple):
    tail: Tail
    error: float  # how far the true V may be from it


def continuation(curve: Curve, samples: Samples, side: int, noise: float) -> Continuation | None:
    """For the left (−1) or right (+1) end, where `curve` is good to `noise`.

    The tail is a constant if V changes there by no more than noise, and otherwise the exponential
    through three points. None if V is still changing, or too much of it is left to decay.
    """
    inward = samples.y[::-side]
    end = float(inward[0])
    length = max(_OUTER * samples.span, abs(inward[_FEWEST_SAMPLES] - end))
    values = curve(np.linspace(end, end - side * length, _POINTS))
    change = float(np.ptp(values))
    rounding = 50 * ROUNDING * abs(values[0])
    if change <= min(noise, _LEVEL * samples.height) + rounding:
        level = float(values[: _POINTS // 4].mean())
        if abs(level) <= noise:  # a barrier is known by ends that are 0
            return Continuation(Tail(0.0), change + abs(level))
        return Continuation(Tail(level), change)
    wide = _exponential(values[:: _POINTS // 2], length / 2)
    narrow = _exponential(values[:: _POINTS // 4], length / 4)
    if not (wide and narrow):
        is_level = change <= _DIED_AWAY**2 * samples.height
        return Continuation(Tail(float(values[0])), change) if is_level else None
    excess, rate = narrow
    if abs(excess) > _DIED_AWAY * samples.height:
        return None
    error = abs(excess) * min(1.0, _ERROR_PER_DRIFT * abs(wide[1] / rate - 1))
    level = float(values[0]) - excess
    if abs(level) <= error + noise:
        level, excess, error = 0.0, float(values[0]), error + abs(level)
    return Continuation(Tail(level, excess, -side * rate, end), error)


def _exponential(inward: FloatArray, step: float) -> tuple[float, float] | None:
    """What is left to decay at the outer point, and the rate, by Aitken's rule (DLMF 3.9(iii)).

    From the first three values, `step` apart. None unless their differences shrink outward.
    """
    outer, middle, inner = inward[:3].tolist()
    if outer == middle or (ratio := (inner - middle) / (middle - outer)) <= 1:
        return None
    return float((middle - outer) / (ratio - 1)), math.log(ratio) / step


def continued(
    blend: Blend, end: float, side: int, onward: Continuation, noise: float
) -> tuple[Blend, float, float]:
    """With the tail joined on with as large a σ as can be.

    Also the y at which the joint begins, and how far V strays from the tail in it.
    """
    last = -1 if side > 0 else 0
    outermost = blend.fits[last]
    assert isinstance(outermost, Polynomial)

    def gap(sigma: float, direction: int) -> float:
        y = end + direction * sigma * _JOINT
        return float(np.abs(outermost.series(y, 1) - onward.tail.series(y, 1)).max())

    # Inside the data if they agree with the tail there. Or else outside, where the joint must be
    # over before the last polynomial runs wild.
    allowed = {-side: noise, side: 2 * gap(0, side) + onward.error + noise}
    sigma = min(_LARGEST_SIGMA, outermost.half / (3 * _CLEARANCE))
    while not (fitting := [way for way in allowed if gap(sigma, way) <= allowed[way]]):
        sigma /= 2
    place = len(blend.joints) if side > 0 else 0
    fits = (*blend.fits, onward.tail) if side > 0 else (onward.tail, *blend.fits)
    joints = np.insert(blend.joints, place, end + fitting[0] * _CLEARANCE * sigma)
    joined = Blend(fits, joints, np.insert(blend.sigmas, place, sigma))
    y = end + fitting[0] * sigma * _JOINT
    stray = float(np.abs(joined.series(y, 1) - onward.tail.series(y, 1)).max())
    return joined, side * float((side * y).min()), stray
