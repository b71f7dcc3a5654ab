"""Whether the data level off at an end, and how V then goes on beyond it."""

import math
from typing import NamedTuple

import numpy as np

from ...support.arrays import FloatArray
from .blend import Blend, Polynomial, Tail
from .patches import Curve
from .samples import Samples

_OUTER = 0.05  # the share of the range that is judged
_FEWEST_SAMPLES = 3
_POINTS = 33
# Shares of the relief. A tail must have died away to the first. Within the data's own error V may
# still change by the second, which is the last of five digits.
_DIED_AWAY = 1e-5
_LEVEL = 1e-4
_ROUNDING = 1e-13
# Over the outer interval, the rate of a power law or a Gaussian drifts by a few per cent. This
# makes such a drift put the whole of the tail in doubt.
_DOUBT_PER_DRIFT = 40.0
_CLEARANCE = 5.0  # σ between the data's end and the joint, by which erfc is 1e-12
_SOFTEST = 0.5
_JOINT = np.linspace(0, 2 * _CLEARANCE, 21)


class Continuation(NamedTuple):
    tail: Tail
    doubt: float


def continuation(curve: Curve, samples: Samples, side: int, noise: float) -> Continuation | None:
    """None if V is still changing on the left (−1) or the right (+1)."""
    inward = samples.y[::-side]
    end = float(inward[0])
    length = max(_OUTER * samples.span, abs(inward[_FEWEST_SAMPLES] - end))
    values = curve(np.linspace(end, end - side * length, _POINTS))
    change = float(np.ptp(values))
    rounding = _ROUNDING * abs(values[0])
    if change <= min(noise, _LEVEL * samples.relief) + rounding:
        level = float(values[: _POINTS // 4].mean())
        if abs(level) <= noise:  # a barrier is known by ends that are 0
            return Continuation(Tail(0.0), change + abs(level))
        return Continuation(Tail(level), change)
    wide = _exponential(values[:: _POINTS // 2], length / 2)
    narrow = _exponential(values[:: _POINTS // 4], length / 4)
    if not (wide and narrow):
        is_level = change <= _DIED_AWAY**2 * samples.relief
        return Continuation(Tail(float(values[0])), change) if is_level else None
    excess, rate = narrow
    if abs(excess) > _DIED_AWAY * samples.relief:
        return None
    doubt = abs(excess) * min(1.0, _DOUBT_PER_DRIFT * abs(wide[1] / rate - 1))
    level = float(values[0]) - excess
    if abs(level) <= doubt + noise:
        level, excess, doubt = 0.0, float(values[0]), doubt + abs(level)
    return Continuation(Tail(level, excess, -side * rate, end), doubt)


def _exponential(inward: FloatArray, step: float) -> tuple[float, float] | None:
    """What is left to decay at the outer point, and the rate, by Aitken's rule."""
    outer, middle, inner = inward[:3].tolist()
    if outer == middle or (ratio := (inner - middle) / (middle - outer)) <= 1:
        return None
    return float((middle - outer) / (ratio - 1)), math.log(ratio) / step


def continued(
    blend: Blend, end: float, side: int, onward: Continuation, noise: float
) -> tuple[Blend, float]:
    """With the tail joined on as softly as can be, and how far V strays from it at the joint."""
    last = -1 if side > 0 else 0
    outermost = blend.pieces[last]
    assert isinstance(outermost, Polynomial)

    def gap(softness: float, direction: int) -> float:
        y = end + direction * softness * _JOINT
        return float(np.abs(outermost.series(y, 1) - onward.tail.series(y, 1)).max())

    # Inside the data if they agree with the tail there. Or else outside, where the joint must be
    # over before the last polynomial runs wild.
    allowed = {-side: noise, side: 2 * gap(0, side) + onward.doubt + noise}
    softness = min(_SOFTEST, outermost.half / (3 * _CLEARANCE))
    while not (fitting := [way for way in allowed if gap(softness, way) <= allowed[way]]):
        softness /= 2
    place = len(blend.joints) if side > 0 else 0
    pieces = (*blend.pieces, onward.tail) if side > 0 else (onward.tail, *blend.pieces)
    joints = np.insert(blend.joints, place, end + fitting[0] * _CLEARANCE * softness)
    joined = Blend(pieces, joints, np.insert(blend.softness, place, softness))
    y = end + fitting[0] * softness * _JOINT
    return joined, float(np.abs(joined.series(y, 1) - onward.tail.series(y, 1)).max())
