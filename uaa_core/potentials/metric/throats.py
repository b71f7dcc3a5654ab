"""A wormhole's throat, and the way in which r runs through it."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...errors import InputError
from ...support.arrays import FloatArray
from .line_element import FAR, LineElement, root

# f at the throat, over f far away. Its rounding moves the two peaks by 1e-16 over this.
_LEAST_F = 1e-7
_NEAR_ZERO = np.array([1e-20, 1e-21])


class Passage(Enum):
    MIRRORED = auto()  # r falls to the throat, where h vanishes, and rises again
    WHOLE_LINE = auto()  # the other end is at r = −∞
    INVERTED = auto()  # it is at r = 0, as in isotropic coordinates


@dataclass(frozen=True)
class Throat:
    r: float
    passage: Passage


def mirrored(line: LineElement, closed: float, opened: float, outer: float) -> Throat:
    """At the zero of h between an r at which it is not positive and one at which it is."""
    h = line.h
    if h(closed) > 0:
        raise _too_near(closed)
    r = root(lambda at: float(np.nan_to_num(h(at), nan=-1)), closed, opened)
    if not abs(h(r)) * line.stretch**2 < 1e-9:
        raise InputError("h", f"is singular near r = {r:.3g}, which no horizon hides")
    return _checked(line, Throat(r, Passage.MIRRORED), outer)


def two_ended(line: LineElement, r: FloatArray, is_endless: bool, outer: float) -> Throat | None:
    """Where R is least, if it grows without end at the low end of the static r as well.

    `is_endless` says that they reach as far as the search did.
    """
    radius, slope = line.radius(r)
    turns = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
    if not len(turns):
        return None
    if is_endless:
        passage, far = Passage.WHOLE_LINE, -FAR
    elif 0 < r[0] <= 1e-9 and radius[0] > 10 * radius.min():
        passage, far = Passage.INVERTED, _NEAR_ZERO
    else:
        return None
    try:
        line.check_flat(far)
    except InputError as error:
        end = "−∞" if is_endless else "0"
        raise InputError(error.field, f"{error.reason} (at the other end, r → {end})") from None
    least = turns[radius[turns].argmin()]
    found = root(lambda at: float(line.radius(at)[1]), r[least], r[least + 1])
    return _checked(line, Throat(found, passage), outer)


def _checked(line: LineElement, throat: Throat, outer: float) -> Throat:
    if np.isfinite(outer):
        raise in_de_sitter_space()
    if line.f(throat.r) < _LEAST_F * line.f(FAR[1]):
        raise _too_near(throat.r)
    return throat


def in_de_sitter_space() -> InputError:
    return InputError(
        "f", "has a cosmological horizon beyond a throat. A wormhole must be asymptotically flat"
    )


def _too_near(r: float) -> InputError:
    return InputError(
        "f",
        f"is below {_LEAST_F:g} at the wormhole's throat, r = {r:.6g}. So near to a horizon, "
        "rounding decides how long the throat is",
    )
