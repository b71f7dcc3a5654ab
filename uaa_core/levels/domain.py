"""The range of y on which levels are sought: V's smooth stretches there, and what ends it."""

import math
from dataclasses import dataclass
from typing import Literal, cast

import numpy as np

from .. import limits
from ..errors import InputError
from ..potentials.base import Potential, Stretch
from ..potentials.joined import Joined
from ..potentials.poles import Pole
from ..potentials.profile import SURVEY_LIMIT
from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.checks import Range, one_of, real

#: μ = 0; μ′ = 0; μ and μ′ as at the other end; μ dies away; a pole of V; V is known no farther.
Kind = Literal["wall", "flat", "periodic", "open", "pole", "data"]

_CHOICES = ("wall", "flat", "periodic", "open")
_FARTHEST_BOX = 1e6  # in units; farther out, the rounding of y would cost a level its tenth digit
_ROUNDED = 1e-3  # an end typed as 1.571 means the pole at π/2, which it passes by this share
_AT_THE_END = 1e-6  # V's cells stop nearer than this to a singularity
_STEEP = 100.0  # of x²V there: above this no wave gets in, and below 1/this none feels it
_IMPENETRABLE = 1e30  # V at which an end need not be reached
# Of V's range round a ring. It lets 6.2832 stand for 2π, and a smaller step is solved as it is.
_MISMATCH = 1e-4


@dataclass(frozen=True)
class End:
    kind: Kind
    y: float
    pole: Pole | None = None
    wall: float = 0.0  # its distance from the pole, where it is too near for V's cells to reach

    @property
    def is_closed(self) -> bool:
        """Whether it holds a wave in at any energy."""
        return self.kind not in ("open", "data")


@dataclass(frozen=True)
class Walls:
    """A caller's `between` and `ends`, checked. An open end is infinite."""

    low: float
    high: float
    kinds: tuple[Kind, Kind]

    @staticmethod
    def of(between: object, ends: object) -> "Walls":
        first, last = _two("between", (None, None) if between is None else between)
        low, high = _place(first, -1), _place(last, 1)
        if not low < high:
            raise InputError("between", f"must have low below high, not {low:.10g} and {high:.10g}")
        if high - low < math.inf and high - low not in limits.SCALE:
            raise InputError("between", f"must span a length {limits.SCALE}")
        names = (ends, ends) if isinstance(ends, str) else _two("ends", ends)
        left, right = (one_of("ends", name, _CHOICES) for name in names)
        if "periodic" in (left, right) and (left != right or high - low == math.inf):
            raise InputError("ends", "can be periodic only at both ends of a finite range")
        kinds = []
        for name, y, side in ((left, low, "low"), (right, high, "high")):
            if name == "open" and math.isfinite(y):
                raise InputError("ends", f"can be open only where {side} is left open")
            is_for_the_other = left == right and min(-low, high) < math.inf
            if name == "flat" and math.isinf(y) and not is_for_the_other:
                raise InputError("ends", f"can be flat only where {side} is given, but it is open")
            kinds.append(cast(Kind, name if math.isfinite(y) else "open"))
        return Walls(low, high, (kinds[0], kinds[1]))


def _two(field: str, given: object) -> tuple[object, object]:
    pair = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        example = "(0, 3.14) or (0, None)" if field == "between" else '("wall", "flat")'
        raise InputError(field, f"must be a pair, low and high, such as {example}")
    return pair[0], pair[1]


def _place(given: object, side: int) -> float:
    if given is None or (isinstance(given, float) and math.isinf(given)):
        return given or side * math.inf
    return Range(-1, 1).scaled(limits.SCALE.high).check("between", real("between", given))


class Domain:
    """V between two ends, at unit width.

    Attributes:
        potential, unit: V, and the user's length that is 1 here.
        stretches, joined: V's smooth parts from the left, and the same as one potential.
        ends: left and right.
    """

    def __init__(self, given: Potential, walls: Walls) -> None:
        self.potential, self.unit = given.scaled_between(walls.low, walls.high)
        self._letter = getattr(given, "variable", "y")
        low, high = walls.low / self.unit, walls.high / self.unit
        if max(low, -high) > _FARTHEST_BOX:
            raise InputError("between", f"must be nearer to 0: shift {self._letter}")
        start = next((y for y in (low, high) if math.isfinite(y)), 0.0)
        found = self.potential.stretches_from(start, low, high)
        is_given = (low, high) != (-math.inf, math.inf)
        self.ends = (
            self._end(found[0], -1, low, walls.kinds[0], is_given),
            self._end(found[-1], 1, high, walls.kinds[1], is_given),
        )
        self.joined = Joined(found)
        self.stretches = self.joined.parts
        self.is_ring = walls.kinds[0] == "periodic"

    def place(self, y: float) -> str:
        """In the user's own terms."""
        return f"{self._letter} = {y * self.unit:.7g}"

    def _end(self, stretch: Stretch, side: int, asked: float, kind: Kind, is_given: bool) -> End:
        y = stretch.high if side > 0 else stretch.low
        if y == asked and stretch.low < stretch.high:
            return End(kind, y)
        is_last_cell = y == stretch.profile.edges[-(side > 0)]
        if is_last_cell and (pole := stretch.profile.poles[side > 0]):
            if is_given:
                return self._at_pole(pole, side, y, asked, kind)
            return End("pole", y, pole)
        if not is_given and abs(y) < _AT_THE_END:
            asked, kind = 0.0, "wall"
        if (gap := abs(asked - y)) < _AT_THE_END:
            return self._at_singularity(float(stretch.potential(y)) * gap**2, y, asked, kind)
        if kind != "open" and not stretch.potential(y) > _IMPENETRABLE:
            raise InputError(
                "between",
                f"cannot pass {self.place(self._known(y))}: {self.potential.why_it_ends(y, side)}",
            )
        if kind == "periodic":
            raise InputError("ends", f"cannot be periodic: V is too large at {self.place(y)}")
        return End("data", self._known(y)) if self._known(y) != y else End("open", y)

    def _known(self, y: float) -> float:
        """A fit's cells reach a little past its data."""
        if not self.potential.unit_fit_error or abs(y) >= SURVEY_LIMIT:
            return y
        return min(max(y, self.potential.y_range.low), self.potential.y_range.high)

    def _at_pole(self, pole: Pole, side: int, edge: float, asked: float, kind: Kind) -> End:
        """The end for a range that the caller gave, and that meets a pole."""
        short = side * (pole.position - asked)
        if short < -_ROUNDED * abs(pole.position) and not (
            kind == "open" and self._has_another_pole(pole, side)
        ):
            raise InputError(
                "between",
                f"holds a pole of V, at {self.place(pole.position)}: end the range there",
            )
        if kind in ("flat", "periodic"):
            raise InputError(
                "ends", f"cannot be {kind} at the pole {self.place(pole.position)}: use a wall"
            )
        return End("pole", edge, pole, short if short > 1e-13 * abs(pole.position) else 0.0)

    def _at_singularity(self, strength: float, edge: float, asked: float, kind: Kind) -> End:
        """The end on a singularity that is no pole, with x²V = `strength` at the last cell."""
        if kind != "wall":
            raise InputError(
                "ends", f"cannot be {kind} at {self.place(asked)}, where V is singular: use a wall"
            )
        if strength > _STEEP:
            return End("open", edge)
        if abs(strength) < 1 / _STEEP:  # μ rises as x, as it does from a pole of no strength
            return End("pole", edge, Pole(asked, 0.0, 0.0))
        if strength > 0:  # little gets to the last cell, and `data_error` says what that does
            return End("data", edge)
        raise InputError(
            "between",
            f"cannot reach {self.place(asked)}, where V falls into a singularity that is no pole",
        )

    def _has_another_pole(self, pole: Pole, side: int) -> bool:
        """Beyond this one, as tan y has. An open end cannot then have meant infinity."""
        ends = sorted((pole.position, side * math.inf))
        try:
            beyond = self.potential.stretches_from(pole.position, *ends)[-(side > 0)]
        except InputError:
            return True
        return beyond.profile.poles[side > 0] is not None

    def within(self, low: float, high: float) -> list[Stretch]:
        """The stretches, cut to [low, high]."""
        return [
            Stretch(each.potential, each.profile, max(each.low, low), min(each.high, high))
            for each in self.stretches
            if each.low < high and each.high > low
        ]

    def cells(self, low: float, high: float) -> FloatArray:
        """Edges of panels that resolve V, with one at each break."""
        return chebyshev.between(self.joined.cells.edges, low, high)

    def check_seam(self, height: float, energy_unit: float) -> None:
        """Refuse a ring whose V, of this range, does not meet itself. A jump may be at the seam."""
        left, right = (end.y for end in self.ends)
        inside = (
            float(self.stretches[0].potential(left)),
            float(self.stretches[-1].potential(right)),
        )
        allowed = _MISMATCH * height + 2 * self.potential.unit_fit_error + 1e-14 * abs(inside[0])
        if abs(inside[0] - inside[1]) <= allowed:
            return
        if self.potential.has_breaks:
            step = 0.1 * _MISMATCH * (right - left)
            beyond = self.potential(np.array([right + step, left - step]))
            if (np.abs(beyond - inside) <= allowed).all():
                return
        raise InputError(
            "ends",
            f"can be periodic only if V is the same at both, but it is "
            f"{inside[0] * energy_unit:.6g} at {self.place(left)} and "
            f"{inside[1] * energy_unit:.6g} at {self.place(right)}",
        )
