"""Lay a pinned result's curves over the current figure."""

import html

from .style import PINNED, PINS, Figure, with_decades

_LONGEST_LABEL = 44


def overlay(current: Figure, pinned: Figure, label: str, index: int) -> None:
    look = PINS[index]
    short = label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
    traces = [trace for trace in pinned["data"] if trace.get("meta") == PINNED]
    for place, trace in enumerate(traces):
        # Among several curves, a pin has to say which one it repeats.
        whose = f"{trace['name']}: " if pinned["layout"]["showlegend"] else ""
        restyled = trace | {
            "name": whose + html.escape(short, quote=False),
            "legendgroup": f"pin {index}",
            "showlegend": not place,
            "fill": "none",
            "line": look,
        }
        if "marker" in trace:
            outline = {"color": look["color"], "width": 2}
            restyled["marker"] = trace["marker"] | {"color": look["color"], "line": outline}
        current["data"].append(restyled)
        current["layout"]["showlegend"] = True
    for name in ("xaxis", "yaxis") if traces else ():
        own, other = current["layout"][name], pinned["layout"][name]
        if own["fixedrange"] and "range" in own and "range" in other:
            own["range"] = [
                min(own["range"][0], other["range"][0]),
                max(own["range"][1], other["range"][1]),
            ]
            with_decades(own)
