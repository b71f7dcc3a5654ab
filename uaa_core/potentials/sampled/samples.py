"""Values of V at rising y, and the scales that they show."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ... import limits
from ...errors import InputError
from ...support.arrays import Array, BoolArray, FloatArray
from ...support.lazy import cached_property

# A wall may tower over the well beside it. This share of the range is then left out of V's height.
# More would cut into the well, and less would let the wall set every tolerance.
_WALL = 0.1
_ABOVE_RIM = 3.0  # so is any part of a wall above this many depths of the well
_RISES = 4  # rows that climb from a well's bottom, one after another
_MOST_CLIMBS = 5.0  # V rises and falls by so many depths in a well, and by more in noise
_LEAST_HEIGHT = 1e-9  # of the whole change in V, for a V that is all wall
_WIDTHS_IF_CONSTANT = 16  # in the range of a V that shows no length of its own
# In widths. Farther out, the rounding of y itself would cost a feature its tenth digit.
_FARTHEST = 1e6
_LARGEST = 1e100  # of |V|·width², so that its series cannot overflow


@dataclass(frozen=True, eq=False)
class Samples:
    """`field` is the argument to blame, and `unit` the user's length that is 1 here."""

    field: str
    y: FloatArray
    values: FloatArray
    unit: float = 1.0
    lines: Array | None = None  # of a table's rows, for a refusal to point at

    @property
    def span(self) -> float:
        return float(self.y[-1] - self.y[0])

    @cached_property
    def off_walls(self) -> BoolArray:
        """Every sample but those on a wall, where V runs off at an end."""
        departure = np.abs(self.values - self.level)
        kept, place = ~self.towers, np.arange(len(self.y))
        for end in (0, -1):
            outer = np.abs(self.y - self.y[end]) < _WALL * self.span
            outer &= np.abs(place - place[end]) < _WALL * place[-1]
            if departure[end] == departure[outer].max():
                kept &= ~outer
        return kept if np.count_nonzero(kept) > 2 else np.ones_like(kept)

    @cached_property
    def towers(self) -> BoolArray:
        """Where V climbs, all the way to one end, far above the rim of a well beside it."""
        step = 1 if self.values[0] > self.values[-1] else -1
        y, values = self.y[::step], self.values[::step]
        foot = int(np.argmax(np.append(values[1:] >= values[:-1], True)))
        well = values[foot:]
        depth = np.ptp(well)
        is_high = (np.arange(len(y)) < foot) & (values > well.min() + _ABOVE_RIM * depth)
        count = int(is_high.sum())
        # Neither a slope with only noise at its foot, nor a step, which levels off.
        is_well = np.count_nonzero(np.diff(well[: _RISES + 1]) > 0) == _RISES
        if not (count and is_well and np.abs(np.diff(well)).sum() < _MOST_CLIMBS * depth):
            return np.zeros(len(y), bool)
        slopes = np.abs((values[[1, count]] - values[0]) / (y[[1, count]] - y[0]))
        is_wall = slopes[0] >= slopes[1]
        return np.asarray(is_high & is_wall)[::step]

    @cached_property
    def level(self) -> float:
        """A usual value of V, from which its changes are counted."""
        return float(np.median(self.values[~self.towers]))

    @cached_property
    def height(self) -> float:
        """From V's lowest to its highest, walls aside. Tolerances are shares of this."""
        least = _LEAST_HEIGHT * np.ptp(self.values[~self.towers])
        return float(max(np.ptp(self.values[self.off_walls]), least))

    def at_unit_width(self) -> "Samples":
        """In units of a power of two, about the distance in which V can cross its height."""
        y, values = self.y[self.off_walls], self.values[self.off_walls]
        length = self.span / _WIDTHS_IF_CONSTANT
        with np.errstate(over="ignore", invalid="ignore"):
            # By the steepest interval that climbs a tenth of V's height, which noise cannot fake.
            if 0 < (height := np.ptp(values)) < math.inf:
                climbed = np.append(0, np.cumsum(np.abs(np.diff(values))))
                ends = np.searchsorted(climbed, climbed + 0.1 * height)
                starts = np.flatnonzero(ends < len(y))
                rise = np.abs(values[ends[starts]] - values[starts])
                steepest = (rise / (y[ends[starts]] - y[starts])).max()
                length = float(min(height / steepest, self.span))
        if length not in limits.SCALE:
            raise InputError(self.field, f"must change over a length {limits.SCALE}: rescale y")
        width = 2.0 ** round(math.log2(length))
        if np.abs(self.values).max() > _LARGEST / width**2:
            raise InputError(self.field, f"must stay below {_LARGEST / width**2:.3g} in size")
        return replace(self, y=self.y / width, values=self.values * width**2, unit=width)

    def check_place(self) -> None:
        if (farthest := np.abs(self.y).max()) > _FARTHEST:
            raise InputError(
                self.field,
                f"must lie within {_FARTHEST:g} widths of y = 0, not {farthest:.3g}, where a width "
                f"is {self.unit:.3g}: shift y or narrow its range",
            )

    def refusal(self, trouble: str, y: float, advice: str) -> InputError:
        # To a ten-thousandth of the range, so that rounding does not show as y = 3e-17.
        place = round(y * self.unit, 4 - math.floor(math.log10(self.span * self.unit))) + 0.0
        line = None if self.lines is None else int(self.lines[np.abs(self.y - y).argmin()])
        return InputError(
            self.field, f"cannot be fitted: {trouble} near y = {place:.10g}. {advice}", line
        )
