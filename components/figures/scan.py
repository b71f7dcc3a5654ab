"""One quantity of the answer, against the parameter that a scan varies."""

import html

import numpy as np

from ..inputs.scans import Scan
from ..inputs.units import titled
from ..studies.jobs import FloatArray, Table
from ..studies.quantities import Quantity, series
from . import labels, smoothing, style
from .style import PINNED, Figure, Trace

_COLOURS = {"Numerical": style.GREEN, "Exact": style.BLUE}
_LEAST_LOG_RATIO = 300  # of the largest value to the least
_LEAST_SPAN = 1e-6  # of a value
_LEAST_BAR = 0.005  # of the axis


def parameter_axis(scan: Scan, title: str) -> Figure:
    values = np.array(scan.values, float)
    span = style.log_span([values]) if scan.is_log else style.linear_span(values, 0.03)
    return style.axis(style.symbol(title), span, scan.is_log)


def needs_a_log_axis(quantity: Quantity, table: Table) -> bool:
    values = table[quantity.column]
    sure = values[np.abs(values) > table[quantity.error]]
    return bool(len(sure) and sure.min() > 0 and sure.max() > _LEAST_LOG_RATIO * sure.min())


def against(
    quantity: Quantity, table: Table, method: str, x_axis: Figure, now: float | None, is_log: bool
) -> Figure | None:
    """None if the scan has none of its values. `now` is the parameter's present value."""
    if not (found := [rows for _, rows in series([quantity], table)]):
        return None
    drawn = [_heights(quantity, rows, is_log) for rows in found]
    title = html.escape(titled(quantity.symbol, quantity.unit))
    y_axis = style.axis(title, _span(quantity, table, is_log), is_log)
    traces = []
    for place, (rows, heights) in enumerate(zip(found, drawn, strict=True)):
        shared = {"showlegend": not place}
        traces.append(_true(quantity, rows, heights, method, (x_axis, y_axis)) | shared)
        if quantity.by_uaa and np.isfinite(rows[quantity.by_uaa]).any():
            by_uaa = style.method_curve(rows["value"], rows[quantity.by_uaa], "uaa")
            traces.append(by_uaa | shared | {"legendgroup": "UAA"})
    is_refused = np.isnan([rows[quantity.column] for rows in found]).all(axis=0)
    if is_refused.any():
        traces.append(_crosses(found[0]["value"][is_refused], y_axis))
    is_inside = now is not None and 0 <= style.shares(np.array([now]), x_axis)[0] <= 1
    shapes = [style.vertical(now or 0)] if is_inside else []
    figure = style.figure(traces, x_axis, y_axis, shapes=shapes, showlegend=True)
    figure["layout"]["meta"]["marks_a_slider"] = True  # which means nothing in print
    if "n" in table:
        _label(figure, found, drawn)
    return figure


def _span(quantity: Quantity, table: Table, is_log: bool) -> tuple[float, float]:
    """Never so narrow that rounding would pass for a trend."""
    true, by_uaa = _heights(quantity, table, is_log), table.get(quantity.by_uaa, np.empty(0))
    if is_log:
        return style.log_span([true, by_uaa])
    spare = _LEAST_SPAN * np.abs(true) + table[quantity.error]
    values = np.concatenate([true - spare, true + spare, true, by_uaa])
    return style.linear_span(values[np.isfinite(values)], 0.1)


def _crosses(values: FloatArray, y_axis: Figure) -> Trace:
    """Along the foot of the plot."""
    low, high = y_axis["range"]
    place = np.full(len(values), low + 0.04 * (high - low))
    heights = 10**place if y_axis["type"] == "log" else place
    return style.markers(values, heights, "Refused", style.MUTED, "x-thin", hoverinfo="x+name")


def _heights(quantity: Quantity, rows: Table, is_log: bool) -> FloatArray:
    """A logarithmic axis would make rounding look like a value."""
    values = rows[quantity.column]
    return np.where(values > rows[quantity.error], values, np.nan) if is_log else values


def _true(
    quantity: Quantity, rows: Table, heights: FloatArray, method: str, axes: tuple[Figure, Figure]
) -> Trace:
    colour, (x_axis, y_axis) = _COLOURS.get(method, style.VERMILION), axes
    look = style.line(colour, width=1.6)
    tops = style.shares(heights + rows[quantity.error], y_axis)
    x, y = style.shares(rows["value"], x_axis), style.shares(heights, y_axis)
    if smoothing.is_gentle(x, y):
        look |= smoothing.SPLINE
    trace = style.curve(rows["value"], heights, method, look, meta=PINNED)
    trace |= {"mode": "lines+markers", "marker": {"color": colour, "size": 5}}
    trace |= {"y": style.pack(heights, precise=True), "legendgroup": "answer"}
    if (tops - y > _LEAST_BAR).any():
        trace["error_y"] = {"array": style.pack(rows[quantity.error]), "thickness": 1, "width": 0}
    return trace


def _label(figure: Figure, found: list[Table], drawn: list[FloatArray]) -> None:
    """Each curve's n, level with its right end."""
    levels = np.full(int(found[-1]["n"][0]) + 1, np.nan)
    for rows, heights in zip(found, drawn, strict=True):
        last = np.where(np.isfinite(heights), rows["value"], -np.inf).argmax()
        levels[int(rows["n"][0])] = heights[last]
    figure["layout"]["meta"]["levels"] = levels.tolist()
    figure["layout"]["margin"]["r"] = labels.LEVELS_MARGIN
    labels.write(figure)
