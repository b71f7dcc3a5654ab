"""Cut the range into pieces, each with a comparison equation of its own.

If one equation fits the whole range, that is the only piece. If not, the cuts are at extrema of V.
An extremum and the turning points on its two flanks make a barrier or a well, the closest pairs
first, since those are the ones that Airy functions cannot tell apart. Each flank that is left over
gets Airy functions, or exponentials if it has no turning point.

A jump or a kink is one more cut. The comparison on each side is that of the smooth V which holds
there, continued past the cut.
"""

import math
from dataclasses import dataclass

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..potentials.base import Pair, Potential, Stretch
from ..potentials.joined import Joined
from ..potentials.profile import Extremum, Peak, Profile
from ..potentials.scale import acting_lengths
from .comparison import Airy, LiouvilleGreen, WeberComparison
from .pair import SplitEquation
from .split import LevelSplit, Split, split_equation, whole_split
from .well import WellComparison

#: Each costs a few milliseconds.
MOST_TURNING_POINTS = 500

# Below a well's bottom by more than these in ζ₀², exponentials take over from the well's
# comparison. The first is for a lone well at a positive energy, and the second for all others. The
# well's is the more accurate, but needs its complex turning points to be followed.
_JUST_BELOW = 0.5
_FAR_BELOW = 20.0
# A complex pair this near in ζ₀², if ignored, leaves no digit right, and the sweeps converge badly.
_GRAZING = 0.3
# In radians past a break: how far an extremum of the continued V is heeded, and a turning point.
# Exponentials are good to about a tenth of the inverse. Farther ones would cost time and range.
_EXTREMUM_BEYOND, _TURNING_POINT_BEYOND = 3.0, 60.0
_AT_CUSP = 1e-5
# Radians in the piece beside a cusp. With fewer its two exponentials would be too much alike.
_LEAST_PHASE = 0.1


@dataclass(frozen=True)
class Piece:
    """A part of the range, and the split and comparison equation that serve it."""

    split: Split
    low: float
    high: float
    is_flat: bool = False  # if so it has no map, and `flat` solves it


def pieces(
    potential: Potential,
    profile: Profile,
    energy: float,
    q0_squared: float,
    low: float,
    high: float,
    must_converge: bool,
) -> list[Piece]:
    """For a unit-width potential that is to be solved on [low, high].

    A comparison that fits only badly is given up if a tolerance has to be met.
    """
    if isinstance(potential, Joined):
        return across_breaks(potential, energy, low, high)
    equation = split_equation(potential, profile, energy, q0_squared, low, high)
    whole = whole_split(equation, q0_squared, low, high)
    if whole and must_converge and not q0_squared and _is_grazed(whole, low, high):
        whole = None
    if whole and whole.comparison == LiouvilleGreen(1) and not q0_squared:
        cut = by_extrema(equation, low, high, _JUST_BELOW if energy > 0 else _FAR_BELOW)
        if any(isinstance(piece.split.comparison, WellComparison) for piece in cut):
            return cut
    return [Piece(whole, low, high)] if whole else by_extrema(equation, low, high)


def across_breaks(potential: Joined, energy: float, low: float, high: float) -> list[Piece]:
    """The pieces of every stretch in [low, high], from the left."""
    parts = [part for part in potential.parts if part.low < high and part.high > low]
    return [
        piece
        for part in parts or potential.parts[:1]
        for piece in _of_stretch(part, energy, max(part.low, low), min(part.high, high))
    ]


def _of_stretch(part: Stretch, energy: float, low: float, high: float) -> list[Piece]:
    equation = split_equation(part.potential, part.profile, energy, 0, low, high)
    if part.profile.is_flat:
        return [Piece(_flank(equation, [], low, high), low, high, is_flat=True)]
    # A profile ends just short of a cusp, such as that of √|y|.
    first, last = (
        [_beside_cusp(equation, end, 0.5 * (low + high))]
        if abs(end - edge) < _AT_CUSP and low < high and not equation.poles
        else []
        for end, edge in zip((low, high), part.profile.edges[[0, -1]], strict=True)
    )
    low, high = first[0].high if first else low, last[0].low if last else high
    return (
        first
        + _continued(equation, low, high, 0 if first or last else _TURNING_POINT_BEYOND)
        + last
    )


def _beside_cusp(equation: SplitEquation, cusp: float, farthest: float) -> Piece:
    """The first half radian or so, in which all of V's change is left to the residual."""
    offsets = (farthest - cusp) * 0.5 ** np.arange(40, 0, -1)
    excess = equation.potential(cusp + offsets) - equation.level
    last = max(int((np.maximum.accumulate(np.abs(excess) * offsets**2) < 0.25).sum()) - 1, 1)
    length, g = float(offsets[last]), float(excess[last - 1])
    g = math.copysign(max(abs(g), (_LEAST_PHASE / length) ** 2), g)
    split = LevelSplit(
        equation, 0.0, LiouvilleGreen(1 if g > 0 else -1), (), cusp + length / 2, g=g
    )
    return Piece(split, min(cusp, cusp + length), max(cusp, cusp + length))


def _continued(equation: SplitEquation, low: float, high: float, beyond: float) -> list[Piece]:
    """`by_extrema`, heeding what lies just outside, and turning points up to `beyond` radians."""
    potential, ends = equation.potential, np.array([low, high])
    rate = np.abs(potential(ends) - equation.level) ** 0.5 + 1 / acting_lengths(potential, ends)
    radian = 1 / np.maximum(rate, 1 / limits.Y.high)
    room = 0.5 * np.abs(equation.profile.edges[[0, -1]] - ends)
    before, after = np.minimum(_EXTREMUM_BEYOND * radian, room).tolist()
    found = by_extrema(equation, low - before, high + after, margin=beyond * float(radian.min()))
    kept = [piece for piece in found if piece.low < high and piece.high > low] or found[:1]
    return [Piece(piece.split, max(piece.low, low), min(piece.high, high)) for piece in kept]


def _is_grazed(whole: Split, low: float, high: float) -> bool:
    """Whether V all but touches the energy at an extremum that the comparison knows nothing of."""
    equation = whole.equation
    return bool(whole.turning_points) and any(
        low < turn.position < high
        and turn.is_maximum == (turn.height < equation.level)
        and not (whole.peak and whole.peak.position == turn.position)
        and abs(turn.position - whole.centre) > 1e-9  # a closed-form pair names no peak
        and _distance(equation, turn) < _GRAZING
        for turn in equation.profile.extrema
    )


def by_extrema(
    equation: SplitEquation,
    low: float,
    high: float,
    below: float = _FAR_BELOW,
    *,
    margin: float | None = None,
) -> list[Piece]:
    """Cut [low, high] at the extrema of V, and give each piece its comparison; from the left.

    `below` is how far under a well's bottom, in ζ₀², its comparison is still used. Turning
    points count up to `margin` outside the range; by default that is its length.
    """
    profile = equation.profile
    turns = [turn for turn in profile.extrema if low < turn.position < high]
    outer = [turn.position for turn in profile.extrema if not low < turn.position < high]
    # The end flanks go on past the range, since a turning point just outside it matters too.
    margin = high - low if margin is None else margin
    first = max(profile.edges[0], low - margin, *(y for y in outer if y <= low))
    last = min(profile.edges[-1], high + margin, *(y for y in outer if y >= high))
    cuts = np.array([first, *(turn.position for turn in turns), last])
    crossings = profile.crossings(equation.level, first, last)[0]
    if len(crossings) > MOST_TURNING_POINTS:
        raise AccuracyError(
            f"g has {len(crossings)} turning points, and at most {MOST_TURNING_POINTS} are solved.",
            "Narrow the range, or use the numerical solution.",
        )
    flanks = np.split(crossings, np.searchsorted(crossings, cuts[1:-1]))
    found: dict[int, Split] = {}  # by the first of its two flanks
    for index in np.argsort([_distance(equation, turn) for turn in turns], kind="stable").tolist():
        if index - 1 not in found and index + 1 not in found:
            points = np.concatenate(flanks[index : index + 2]).tolist()
            paired = _paired(equation, turns[index], points, below)
            if paired and cuts[index] < paired.centre < cuts[index + 2]:
                found[index] = paired
    made, index = [], 0
    while index < len(flanks):
        following = index + (2 if index in found else 1)
        ends = max(float(cuts[index]), low), min(float(cuts[following]), high)
        made.append(
            Piece(found.get(index) or _flank(equation, flanks[index].tolist(), *ends), *ends)
        )
        index = following
    return made


def _distance(equation: SplitEquation, turn: Peak) -> float:
    """|ζ₀²| of the parabola through an extremum."""
    return abs(turn.height - equation.level) / math.sqrt(abs(turn.curvature) or math.ulp(0))


def _paired(
    equation: SplitEquation, turn: Extremum, points: list[float], below: float
) -> Split | None:
    """The barrier or well about an extremum, given the real turning points on its two flanks.

    None unless there are two, or none and a complex pair. A well is its barrier upside down.
    """
    is_well = not turn.is_maximum
    barrier = equation.inverted if is_well else equation
    peak = Peak(turn.position, -turn.height, -turn.curvature) if is_well else turn
    pair: Pair | None = barrier.touching_pair(peak)
    if pair is None and len(points) == 2:
        pair = barrier.real_pair(*points)
    elif pair is None and not points and not (is_well and _distance(equation, turn) > below):
        pair = barrier.complex_pair(peak)
    if pair is None:
        return None
    comparison = (WellComparison if is_well else WeberComparison)(pair.zeta0_squared)
    return Split(equation, 0.0, comparison, pair.points, pair.centre, None if is_well else peak)


def _flank(equation: SplitEquation, points: list[float], low: float, high: float) -> Split:
    """Between two extrema: Airy functions about the one turning point, or else exponentials."""
    if len(points) > 1:
        raise AccuracyError(
            "V only grazes k² here, so no comparison equation fits.",
            "Change k slightly, or use the numerical solution.",
        )
    centre = points[0] if points else 0.5 * (low + high)
    value, slope = equation.potential.series(np.array(centre), 2)
    if points:
        return Split(equation, 0.0, Airy(1 if slope > 0 else -1), (centre,), centre)
    return Split(equation, 0.0, LiouvilleGreen(1 if value > equation.level else -1), (), centre)
