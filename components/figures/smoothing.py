"""Curves of few points, drawn as splines wherever the points show them to be smooth.

No point is added or moved, so hovering still gives only computed values. A jump, a kink, or a peak
that falls between the points keeps its straight segments.
"""

from typing import Any

import numpy as np

from ..studies.jobs import FloatArray
from . import style
from .style import Trace

_MOST_POINTS = 400  # any more are about a pixel apart
# A second difference may stray so far from its neighbours' mean, as a share of the largest of them.
# A kink gives at least 1/2, and a sine with seven points a period 0.38.
_MOST_MISFIT = 0.4
_MOST_IN_DASHES = 8  # corners: the dashes start afresh at each, and many would make them solid
_UNSEEN = 1e-4  # of an axis
_SHARPEST_TURN = np.radians(45)
_MOST_STEP_RATIO = 4

SPLINE = {"shape": "spline", **style.EVERY_POINT}


def smoothed(traces: list[Trace], layout: dict[str, Any]) -> list[Trace]:
    fills = {place for place, trace in enumerate(traces) if trace.get("fill") == "tonexty"}
    return [
        _smoothed(trace, layout, bounds_a_fill=bool({place, place + 1} & fills))
        for place, trace in enumerate(traces)
    ]


def steps_at_corners(x: FloatArray, y: FloatArray) -> FloatArray:
    """The grid's step at each point that cannot be shown to be smooth."""
    across, up = (style.shares(values, {"type": "linear"}) for values in (x, y))
    return np.asarray(np.gradient(x)[_corners(across, up)])


def _smoothed(trace: Trace, layout: dict[str, Any], bounds_a_fill: bool) -> Trace:
    """A spline starts afresh after a gap, so each corner is given twice, with a gap between."""
    if trace.get("mode") != "lines" or len(trace["y"]["bdata"]) > 11 * _MOST_POINTS:
        return trace
    x, y = style.points(trace)
    if not 6 <= len(x) <= _MOST_POINTS or "shape" in trace["line"]:
        return trace
    y_axis = layout["yaxis" + trace.get("yaxis", "y")[1:]]
    corners = _corners(style.shares(x, layout["xaxis"]), style.shares(y, y_axis))
    made = trace | {"line": trace["line"] | SPLINE}
    if not len(corners):
        return made
    most = len(x) / 2 if trace["line"].get("dash", "solid") == "solid" else _MOST_IN_DASHES
    if len(corners) > most or bounds_a_fill:  # a fill cannot have gaps
        return trace
    rows = np.sort(np.concatenate([np.arange(len(x)), corners, corners]))
    heights = y[rows]
    heights[np.searchsorted(rows, corners) + 1] = np.nan
    made = {key: value for key, value in made.items() if key not in ("x0", "dx")}
    if "customdata" in trace:
        made["customdata"] = [trace["customdata"][row] for row in rows]
    return made | {"x": style.pack(x[rows], precise=True), "y": style.pack(heights)}


def _corners(x: FloatArray, y: FloatArray) -> np.ndarray:
    """The places of the points at which the curvature does not follow from that on either side."""
    with np.errstate(all="ignore"):
        width = x[2:] - x[:-2]
        bend = np.diff(np.diff(y) / np.diff(x)) / width
        misfit = np.abs(bend[1:-1] - (bend[2:] + bend[:-2]) / 2)
        largest = np.max(np.abs([bend[:-2], bend[1:-1], bend[2:]]), axis=0)
        is_smooth = (misfit <= _MOST_MISFIT * largest) | (misfit * width[1:-1] ** 2 < _UNSEEN)
    # Next to an end or a gap there is no test, so such a point is as the one inside it.
    is_tested = np.pad(np.isfinite(misfit), 2)
    is_rough = np.pad(~is_smooth, 2) & is_tested
    is_rough |= np.convolve(is_rough, [1, 0, 1], "same") == 2  # as halfway up a jump
    is_beside = np.convolve(is_tested & ~is_rough, [1, 0, 1], "same") > 0
    return np.flatnonzero((is_rough | ~(is_tested | is_beside))[1:-1] & np.isfinite(bend)) + 1


def is_gentle(x: FloatArray, y: FloatArray) -> bool:
    """Whether a path, in shares of its axes, neither turns sharply nor leaps."""
    steps = np.diff(x + 1j * y)
    with np.errstate(all="ignore"):
        change = steps[1:] / steps[:-1]
        is_even = np.abs(np.log(np.abs(change))) < np.log(_MOST_STEP_RATIO)
    is_short = np.maximum(np.abs(steps[1:]), np.abs(steps[:-1])) < 0.03
    return bool((((np.abs(np.angle(change)) < _SHARPEST_TURN) & is_even) | is_short).all())
