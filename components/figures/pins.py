"""Lay a pinned result's curves over the current figure."""

import numpy as np

from . import labels, legend, style
from .style import PINNED, PINS, Figure, Trace

_LONGEST_LABEL = 56
_SYMBOLS = "triangle-up-open", "square-open", "triangle-down-open", "cross-thin"
_RANK = 2000  # after the live curves, to which Plotly gives 1000
# An axis grows for pins to so many times what the live curves need, and no further.
_MOST_STRETCH = 3
# Curves that span a decade keep their shape on a logarithmic axis as long as this.
_MOST_DECADES = 18

_Span = tuple[float, float]


def overlay(current: Figure, pinned: Figure, label: str, index: int) -> None:
    """`label` is in Plotly's markup."""
    traces = [trace for trace in pinned["data"] if trace.get("meta") == PINNED]
    live = [trace for trace in current["data"] if trace.get("meta") == PINNED]
    if not traces or traces == live:  # it would only repeat the live curve
        return
    # Among several curves, a pin has to say which one it repeats.
    is_plain = not pinned["layout"]["showlegend"] or label.startswith(f"{traces[0]['name']} = ")
    whose = "" if is_plain else f"{traces[0]['name']}: "
    name = whose + legend.shortened(label, _LONGEST_LABEL)
    fits = [_make_room(current, pinned, traces, axis) for axis in ("xaxis", "yaxis")]
    if not all(fits):
        current["layout"]["meta"].setdefault("outside", []).append(name)
    shared = {"name": name, "legendgroup": f"pin {index}", "legendrank": _RANK + index}
    restyled = [
        _restyled(trace, index) | shared | {"showlegend": not place}
        for place, trace in enumerate(traces)
    ]
    # A pin lies over the broad pale curves, and under the other live ones.
    data = current["data"]
    under = next((n for n, trace in enumerate(data) if not _is_backdrop(trace)), len(data))
    data[under:under] = restyled
    current["layout"]["showlegend"] = True
    labels.write(current)


def _is_backdrop(trace: Trace) -> bool:
    is_broad = trace.get("line", {}).get("width", 0) >= style.BROAD
    return is_broad or "legendrank" in trace or trace["type"] == "heatmap"


def _restyled(trace: Trace, index: int) -> Trace:
    look = PINS[index]
    made = trace | {"line": trace.get("line", {}) | look, "fill": "none", "meta": ""}
    made["mode"] = trace["mode"].removesuffix("+text")  # it would print over the live curve's
    if "marker" in trace:
        outline = {"color": look["color"], "width": 2}
        shape = {"symbol": _SYMBOLS[index], "size": 9} if trace["mode"] == "markers" else {}
        made["marker"] = trace["marker"] | {"color": look["color"], "line": outline} | shape
    return made


def _span(figure: Figure, traces: list[Trace], name: str) -> _Span | None:
    """In the axis's own units, which on a logarithmic one are decades."""
    axis = figure["layout"][name]
    if "range" in axis:
        return axis["range"][0], axis["range"][1]
    if name == "xaxis" or axis["type"] == "log":
        return None
    return style.fitted_span(axis, traces)


def _union(one: _Span, other: _Span) -> _Span:
    return min(one[0], other[0]), max(one[1], other[1])


def _make_room(current: Figure, pinned: Figure, traces: list[Trace], name: str) -> bool:
    """Stretch an axis to hold the pin, unless that would flatten the live curves."""
    axis, meta = current["layout"][name], current["layout"]["meta"]
    own, other = _span(current, current["data"], name), _span(pinned, traces, name)
    if not axis["fixedrange"] or own is None or other is None:
        return True
    if name == "yaxis" and axis["type"] == "log":  # its other curves need no room here
        least, most = np.log10(style.log_span(style.unpack(trace["y"]) for trace in traces))
        other = float(np.clip(least, *other)), float(np.clip(most, *other))
    live = meta.setdefault("live", {}).setdefault(name, own[1] - own[0])
    room = _MOST_STRETCH * live
    if axis["type"] == "log" and live >= 1:
        room = max(room, _MOST_DECADES)
    both = _union(own, other)
    fits = bool(both[1] - both[0] <= room)
    axis["range"] = list(both if fits else own)
    style.with_decades(axis)
    if not fits or name in meta.get("full", {}):
        full = meta.setdefault("full", {})
        full[name] = _union(full.get(name, own), both)
    return fits
