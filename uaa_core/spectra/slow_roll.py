"""Where on V a field can inflate, by slow roll. It only suggests starts, which are then evolved.

The field's speed is |dφ/dN| = |V_φ|/8πV, and inflation ends near ε = 4π(dφ/dN)² = 1. G = 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..special import chebyshev, roots
from ..support.arrays import FloatArray
from .inflaton import FARTHEST, Inflaton

_END_SPEED = 1 / math.sqrt(4 * math.pi)
_OFFSETS = np.geomspace(1e-13, 1, 300)  # from a hilltop, which the field leaves exponentially
_EVEN = np.linspace(-FARTHEST, FARTHEST, 4001)
_MOST_TOPS = 8
_DEEPEST_DIP = 0.9  # V over its height further on. From a deeper valley no field climbs out.
# Friction takes 3 from the speed for each unit of φ that the field coasts. A tenth of that makes a
# ledge or a bump seem quickly passed, so that a start lies well above it.
_COASTING = 0.3
_PIVOT = 55.0
# At the pivot. With ε above 0.05 a branch is the wall beside a plateau, which no paper means.
_WALL_SPEED = math.sqrt(0.05) * _END_SPEED
_SAME = 0.02  # relative, for a branch and its mirror image on an uneven grid


@dataclass(frozen=True)
class Branch:
    """The way up V from where inflation ends. Arrays run uphill."""

    phi: FloatArray
    value: FloatArray
    speed: FloatArray  # negative where a bump turns the slope round

    def e_folds(self, is_coasting: bool) -> FloatArray:
        """Before the end, as far up as the field keeps moving."""
        distance, speed = np.abs(self.phi - self.phi[0]), np.minimum(self.speed, _END_SPEED)
        if is_coasting:
            kept = np.maximum.accumulate((speed - _COASTING * distance)[::-1])[::-1]
            speed = np.maximum(speed, kept + _COASTING * distance - 1e-15 * distance)
        moving = int(np.append(speed > 1e-100, False).argmin())
        slowness = 1 / speed[:moving]
        steps = 0.5 * (slowness[:-1] + slowness[1:]) * np.abs(np.diff(self.phi[:moving]))
        return np.append(0, np.cumsum(steps))

    def start(self, e_folds: float, is_coasting: bool) -> float:
        """φ so long before the end, or as long as may be."""
        reached = self.e_folds(is_coasting)
        return float(np.interp(e_folds, reached, self.phi[: len(reached)]))

    @property
    def is_long(self) -> bool:
        """Whether it has room for a pivot."""
        return any(self.e_folds(is_coasting)[-1] >= _PIVOT for is_coasting in (False, True))

    @property
    def at_the_pivot(self) -> FloatArray:
        """The speed and V there, which tell one branch from another."""
        reached = self.e_folds(is_coasting=False)
        rows = self.speed, self.value
        return np.array([np.interp(_PIVOT, reached, row[: len(reached)]) for row in rows])


def _samples(inflaton: Inflaton, end_at: float | None) -> tuple[FloatArray, ...]:
    """φ, V and V_φ/8πV, which is NaN where V is not positive."""
    phi = np.concatenate([chebyshev.subdivide(inflaton.edges, 24), _OFFSETS, -_OFFSETS, _EVEN])
    phi = np.union1d(phi, [] if end_at is None else [end_at])
    with np.errstate(all="ignore"):
        slope = inflaton.series(phi, 2)[1]
        turns = np.flatnonzero((slope[:-1] > 0) & (slope[1:] <= 0))
        turns = turns[np.argsort(np.abs(phi[turns]))[:_MOST_TOPS]]
        tops, _ = roots.bisect(
            lambda at: inflaton.series(at, 2)[1] <= 0,
            phi[turns],
            phi[turns + 1],
            50 * bool(len(turns)),
        )
        near = np.maximum(np.abs(tops), 1)[:, None] * np.append(_OFFSETS, -_OFFSETS)
        phi = np.union1d(phi, tops[:, None] + near)
        phi = phi[np.abs(phi) < FARTHEST]
        value, slope = inflaton.series(phi, 2)
        return (
            phi,
            value,
            np.where((value > 0) & (value < np.inf), slope / (8 * np.pi * value), np.nan),
        )


def branches(inflaton: Inflaton, end_at: float | None) -> list[Branch]:
    """Those that differ: positive φ first, and then the flattest; but any wall last."""
    phi, value, rate = _samples(inflaton, end_at)
    found = []
    for uphill in (1, -1):
        x, v, speed = phi[::uphill], value[::uphill], uphill * rate[::uphill]
        is_slow = (speed > 0) & (speed < _END_SPEED)
        is_end = is_slow & np.append(False, ~(speed < _END_SPEED)[:-1])
        for end in np.flatnonzero(is_end if end_at is None else is_slow & (x == end_at)):
            if end_at is None and not (speed[end - 1] >= _END_SPEED or v[end - 1] <= 0):
                continue  # V stops being real there, while the field is still slow
            climbs = np.isfinite(speed[end:]) & (
                v[end:] > _DEEPEST_DIP * np.fmax.accumulate(v[end:])
            )
            kept = slice(end, end + int(np.append(climbs, False).argmin()))
            found.append(Branch(x[kept], v[kept], speed[kept]))
    found = [one for one in found if len(one.phi)]
    found = [one for one in found if one.is_long] or found
    distinct: list[Branch] = []
    for one in sorted(found, key=lambda one: (_is_negative(one), abs(one.phi[0]))):
        if not any(np.allclose(one.at_the_pivot, each.at_the_pivot, _SAME, 0) for each in distinct):
            distinct.append(one)

    def is_steeper(one: Branch) -> bool:
        beside = (each for each in distinct if _is_negative(each) == _is_negative(one))
        return bool(one.at_the_pivot[0] > 1.2 * min(each.at_the_pivot[0] for each in beside))

    def rank(one: Branch) -> tuple[bool, bool, bool]:
        return bool(one.at_the_pivot[0] > _WALL_SPEED), _is_negative(one), is_steeper(one)

    return sorted(distinct, key=rank)


def _is_negative(branch: Branch) -> bool:
    return bool(branch.phi[0] + branch.start(_PIVOT, is_coasting=False) < 0)


def rolls_to_an_end(inflaton: Inflaton, start: float, end_at: float | None) -> bool:
    """Whether V falls all the way from there to `end_at`, or else to where inflation ends."""
    phi, value, rate = _samples(inflaton, end_at)
    downhill = int(inflaton.downhill(start))
    phi, value, speed = phi[::downhill], value[::downhill], -downhill * rate[::downhill]
    ahead = downhill * (phi - start) > 0
    is_end = (speed >= _END_SPEED) | (value <= 0) if end_at is None else phi == end_at
    stops = np.flatnonzero(ahead & (is_end | ~(speed > 0)))
    return bool(
        len(stops) and is_end[stops[0]] and (value[stops[0]] != 0 or speed[stops[0] - 1] > 0.1)
    )
