"""A figure's legend as data, for the page and for print.

Plotly's own is not used: it takes its room from the plot, in columns as wide as its longest entry.
"""

import html
import re
from typing import Any

from .style import Figure, Trace

_DASHES = {"dot": "3 3", "dash": "9 6", "dashdot": "9 3 3 3"}
_SYMBOLS = {
    "circle": "M8 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "square": "M9 4h6v6h-6z",
    "diamond": "M12 2l5 5-5 5-5-5z",
    "x-thin": "M8 3l8 8M16 3l-8 8",
    "triangle-left": "M0 7l10-6v12z",
    "triangle-right": "M24 7l-10-6v12z",
}


def runs(markup: str) -> list[tuple[str, str]]:
    """Plotly's markup as pairs of a tag, which is "sub", "sup" or "", and plain text."""
    found = re.findall(r"<(su[bp])>(.*?)</\1>|((?:(?!<su[bp]>).)+)", markup)
    return [(tag, html.unescape(shifted or plain)) for tag, shifted, plain in found]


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
            "label": runs(trace["name"]),
            "group": trace.get("legendgroup", trace["name"]),
            "swatch": _swatch(trace),
            "is_off_scale": trace["name"] in layout["meta"].get("outside", ()),
        }
        for trace in sorted(listed, key=lambda trace: trace.get("legendrank", 0))
    ]
    remarks = [note for note in layout.get("annotations", ()) if note.get("name") == "remark"]
    return curves + [{"label": runs(note["text"])} for note in remarks]


def _swatch(trace: Trace) -> str:
    line, marker, paths = trace.get("line", {}), trace.get("marker", {}), ""
    if trace.get("fill") == "tonexty":
        paths = f'<path d="M0 2h24v10H0z" fill="{trace["fillcolor"]}"/>'
    elif "lines" in trace["mode"]:
        paths = (
            f'<path d="M0 7h24" stroke="{line["color"]}" stroke-width="{min(line["width"], 7)}" '
            f'stroke-dasharray="{_DASHES.get(line.get("dash"), "none")}"/>'
        )
    if "markers" in trace["mode"]:
        symbol = marker.get("symbol", "circle")
        symbol = symbol if isinstance(symbol, str) else symbol[0]
        colour = marker.get("color") or line["color"]
        paths += (
            f'<path d="{_SYMBOLS.get(symbol, _SYMBOLS["circle"])}" '
            f'fill="{"none" if symbol.endswith("open") else colour}" '
            f'stroke="{marker.get("line", {}).get("color", colour)}" stroke-width="1.5"/>'
        )
    size = 'width="24" height="14" viewBox="0 0 24 14"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{paths}</svg>'
