"""A figure's legend as data, for the page and for print.

Plotly's own is not used: it takes its room from the plot, in columns as wide as its longest entry.
"""

import html
import re
from typing import Any

import numpy as np

from . import style
from .style import Figure, Trace

_AT_THE_FLOOR = "Errors below 10<sup>−16</sup> are drawn at 10<sup>−16</sup>"
_SHAPES = {
    "rect": f'<path d="M0 1h24v12H0z" fill="{style.SHADE}"/>',
    "line": f'<path d="M12 0v14" stroke="{style.MUTED}" stroke-dasharray="5 4"/>',
}
_DASHES = {"solid": "none", "dot": "3 3", "dash": "9 6", "dashdot": "9 3 3 3"}
_SYMBOLS = {
    "circle": "M8 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "square": "M9 4h6v6h-6z",
    "diamond": "M12 2l5 5-5 5-5-5z",
    "x-thin": "M8 3l8 8M16 3l-8 8",
    "cross-thin": "M12 2v10M7 7h10",
    "triangle-up": "M12 2l5 9H7z",
    "triangle-down": "M12 12l5-9H7z",
    "triangle-left": "M0 7l10-6v12z",
    "triangle-right": "M24 7l-10-6v12z",
}


def runs(markup: str) -> list[tuple[str, str]]:
    """Plotly's markup as pairs of a tag, which is "sub", "sup" or "", and plain text."""
    found = re.findall(r"<(su[bp])>(.*?)</\1>|((?:(?!<su[bp]>).)+)", markup)
    return [(tag, html.unescape(shifted or plain)) for tag, shifted, plain in found]


def shortened(markup: str, most: int) -> str:
    """Cut after so many letters, and never inside a tag."""
    made = ""
    for tag, text in runs(markup):
        kept = html.escape(text[:most], quote=False)
        made += f"<{tag}>{kept}</{tag}>" if tag and kept else kept
        if (most := most - len(text)) < 0:
            return made + "…"
    return made


def entries(figure: Figure) -> list[dict[str, Any]]:
    """The curves, each with a `swatch` in SVG, and after them any remark on the whole plot."""
    layout = figure["layout"]
    listed = [
        trace
        for trace in figure["data"]
        if layout["showlegend"] and trace.get("name") and trace.get("showlegend", True)
    ]
    curves = [
        {
            "label": runs(layout["meta"].get("meanings", {}).get(trace["name"], trace["name"])),
            "group": trace.get("legendgroup", trace["name"]),
            "swatch": _swatch(trace),
            "is_off_scale": trace["name"] in layout["meta"].get("outside", ()),
        }
        for trace in sorted(listed, key=lambda trace: trace.get("legendrank", 0))
    ]
    notes = layout.get("annotations", ())
    remarks = [note["text"] for note in notes if note.get("name") == "remark"]
    remarks += [_AT_THE_FLOOR] * _shows_the_floor(figure)
    return curves + [{"label": runs(text)} for text in remarks]


def marks(figure: Figure) -> list[dict[str, Any]]:
    """The shading and the upright lines, which an export has no page around it to explain."""
    curves = {trace.get("name") for trace in figure["data"]}
    kinds = {shape.get("name"): shape["type"] for shape in figure["layout"].get("shapes", ())}
    return [
        {"label": runs(name), "swatch": _svg(_SHAPES[kind])}
        for name, kind in kinds.items()
        if name and name not in curves
    ]


def _shows_the_floor(figure: Figure) -> bool:
    axis = figure["layout"]["yaxis"]
    if axis["type"] != "log" or axis.get("range", [0])[0] > np.log10(style.FLOOR):
        return False
    heights = (style.unpack(trace["y"]) for trace in figure["data"])
    return any(np.isclose(each, style.FLOOR, rtol=1e-7, atol=0).any() for each in heights)


def _swatch(trace: Trace) -> str:
    line, marker, paths = trace.get("line", {}), trace.get("marker", {}), ""
    if trace.get("fill") == "tonexty":
        paths = f'<path d="M0 2h24v10H0z" fill="{trace["fillcolor"]}"/>'
    elif "lines" in trace["mode"]:
        dash = line.get("dash", "solid")
        paths = (
            f'<path d="M0 7h24" stroke="{line["color"]}" stroke-width="{min(line["width"], 7)}" '
            f'stroke-dasharray="{_DASHES.get(dash, dash)}"/>'
        )
    if "markers" in trace["mode"]:
        symbol = marker.get("symbol", "circle")
        symbol = symbol if isinstance(symbol, str) else symbol[0]
        colour = marker.get("color") or line["color"]
        paths += (
            f'<path d="{_SYMBOLS.get(symbol.removesuffix("-open"), _SYMBOLS["circle"])}" '
            f'fill="{"none" if symbol.endswith("open") else colour}" '
            f'stroke="{marker.get("line", {}).get("color", colour)}" stroke-width="1.5"/>'
        )
    return _svg(paths)


def _svg(paths: str) -> str:
    size = 'width="24" height="14" viewBox="0 0 24 14"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{paths}</svg>'
