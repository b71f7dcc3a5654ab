"""A figure as the page draws it: with its legend outside it, and quick to repaint."""

import math
import re
from typing import Any

import numpy as np

from . import legend, style
from .style import Figure, Trace

_USUAL_TICK_LETTERS = 6  # the margins have room for so many


def for_screen(figure: Figure) -> Figure:
    """`meta` gains the `legend`, an export's `footer`, and `full_axes` for the full range."""
    data, layout = figure["data"], dict(figure["layout"])
    meta = layout["meta"] | {"legend": legend.entries(figure)}
    meta["footer"] = [legend.runs(text) for text in _in_lines(meta.get("parameters", []))]
    if "full" in meta:
        meta["full_axes"] = {
            name: _axis(layout[name] | {"range": list(span)}, name, data)
            for name, span in meta["full"].items()
        }
    axes = {name: _axis(layout[name], name, data) for name in layout if "axis" in name}
    notes = [note for note in layout.get("annotations", ()) if note.get("name") != "remark"]
    has_label_above = any("name" not in note and note["y"] == 1 for note in notes)
    # Margins that may grow cost a second layout, so only a colour bar or long labels get them.
    may_grow = any("colorbar" in trace for trace in data) or any(
        axis.get("automargin") for axis in (*axes.values(), *meta.get("full_axes", {}).values())
    )
    margin = layout["margin"] | {"t": 20 if has_label_above else 9, "b": 40, "autoexpand": may_grow}
    layout |= axes | {"meta": meta, "annotations": notes, "margin": margin, "showlegend": False}
    return {"data": data, "layout": layout}


def _in_lines(parameters: list[str]) -> list[str]:
    """With commas between them, and a long formula in pieces that fit a journal's column."""
    stated = [f"{text}," for text in parameters[:-1]] + parameters[-1:]
    return [piece for text in stated for piece in re.findall(r".{1,70}(?: |$)|\S{1,70}", text)]


def _axis(axis: dict[str, Any], name: str, traces: list[Trace]) -> dict[str, Any]:
    if axis["type"] == "log" and "range" in axis:
        axis = axis | _log_ticks(*axis["range"])
    is_long = _may_have_long_labels(axis, name, traces)
    if name == "xaxis" and is_long:
        return (
            axis  # Plotly hides a label that would be cut, but looking takes a fifth of a repaint
        )
    return axis | {"ticklabeloverflow": "allow"} | ({"automargin": True} if is_long else {})


def _log_ticks(low: float, high: float) -> dict[str, Any]:
    """Plotly would set powers of ten larger than other ticks, and those between them smaller."""
    if high - low < 0.8:
        return {"dtick": None}
    step, is_plain = math.ceil((high - low) / 6.5), low > -3 and high < 4
    ticks = {}
    for power in range(step * math.floor(low / step), math.floor(high) + 1, step):
        for digit in (1, 2, 5) if high - low < 2.2 else (1,):
            value = float(f"{digit}e{power}")
            raised = f"{digit}×10<sup>{power}</sup>".removeprefix("1×").replace("-", "−")
            ticks[value] = f"{value:g}" if is_plain or not power else raised
    return {"tickmode": "array", "tickvals": list(ticks), "ticktext": list(ticks.values())}


def _may_have_long_labels(axis: dict[str, Any], name: str, traces: list[Trace]) -> bool:
    if "ticktext" in axis:
        return any(
            len(re.sub("<.*?>", "", text)) > _USUAL_TICK_LETTERS for text in axis["ticktext"]
        )
    if axis["type"] == "log" or (name == "xaxis" and "range" not in axis):
        return True
    if "range" in axis:
        low, high = axis["range"]
    else:
        columns = [style.unpack(trace["y"]) for trace in traces if "yaxis" not in trace]
        values = np.concatenate([np.empty(0), *columns])
        if np.isnan(values).all():
            return False
        low, high = style.linear_span(values)
    size = max(abs(low), abs(high))
    if not (size < 1e4 and high > low):
        return True
    decimals = max(0, -math.floor(math.log10((high - low) / 10)))
    letters = (low < 0) + len(str(int(size))) + (decimals and 1 + decimals)
    return bool(letters > _USUAL_TICK_LETTERS)
