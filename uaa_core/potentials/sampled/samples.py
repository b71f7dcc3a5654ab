"""Values of V at rising y, and the scales that they show."""

import math
from dataclasses import dataclass

import numpy as np

from ... import limits
from ...errors import InputError
from ...support.arrays import BoolArray, FloatArray
from ...support.lazy import cached_property

# A wall may tower over the well beside it. This share of the range is then left out of V's height.
# More would cut into the well, and less would let the wall set every tolerance.
_WALL = 0.1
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

    @property
    def span(self) -> float:
        return float(self.y[-1] - self.y[0])

    @cached_property
    def off_walls(self) -> BoolArray:
        """Every sample but those on a wall, where V runs off at an end."""
        departure = np.abs(self.values - np.median(self.values))
        kept = np.ones(len(self.y), bool)
        for end in (0, -1):
            outer = np.abs(self.y - self.y[end]) < _WALL * self.span
            if departure[end] == departure[outer].max():
                kept &= ~outer
        return kept if np.count_nonzero(kept) > 2 else np.ones_like(kept)

    @cached_property
    def height(self) -> float:
        """From V's lowest to its highest, walls aside. Tolerances are shares of this."""
        return float(max(np.ptp(self.values[self.off_walls]), _LEAST_HEIGHT * np.ptp(self.values)))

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
        return Samples(self.field, self.y / width, self.values * width**2, width)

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
        return InputError(
            self.field, f"cannot be fitted: {trouble} near y = {place:.10g}. {advice}"
        )
