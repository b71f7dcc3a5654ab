"""A figure as the page draws it: with its legend outside it, and quick to repaint."""

import math
import re
from typing import Any

from ..inputs.kinds import Span
from . import legend, style
from .smoothing import smoothed
from .style import Figure, Trace

_USUAL_TICK_LETTERS = 6  # the margins have room for so many
_LETTER, _TITLE = 7.5, 32  # pixels of the left margin
# A line ends before a term if it can, or else at a space, and never inside a tag or an entity.
_LETTERS = r"(?:<su[bp]>[^<]*</su[bp]>|&\w+;|[^<&]){1,56}"
_PIECE = re.compile("|".join(_LETTERS + end for end in ("$", " (?=[+−] )", r"\s", "")))


def for_screen(figure: Figure) -> Figure:
    """`meta` gains the `legend`, the `full_axes`, and an export's `marks` and `footer`."""
    data, layout = figure["data"], dict(figure["layout"])
    meta = layout["meta"] | {"legend": legend.entries(figure), "marks": legend.marks(figure)}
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
    for name in axes.keys() - {"xaxis"}:
        letters = _tick_letters(axes[name], _span(layout[name], name, data))
        if letters > _USUAL_TICK_LETTERS:  # set here, so that the page's other plots can follow
            margin["l"] = max(margin["l"], math.ceil(_TITLE + _LETTER * letters))
    layout |= axes | {"meta": meta, "annotations": notes, "margin": margin, "showlegend": False}
    return {"data": smoothed(data, layout), "layout": layout}


def _in_lines(parameters: list[str]) -> list[str]:
    """With commas between them, and a long formula in pieces that fit a journal's column."""
    stated = [f"{text}," for text in parameters[:-1]] + parameters[-1:]
    return [piece.strip() for text in stated for piece in _PIECE.findall(text)]


def _axis(axis: dict[str, Any], name: str, traces: list[Trace]) -> dict[str, Any]:
    span = _span(axis, name, traces)
    if axis["type"] == "log" and span:
        axis = axis | _log_ticks(*span)
    if span and "ticktext" not in axis and axis["exponentformat"] == "power":
        axis = axis | _shared_power(
            axis, *(10**end if axis["type"] == "log" else end for end in span)
        )
    is_long = _tick_letters(axis, span) > _USUAL_TICK_LETTERS
    if name == "xaxis" and is_long:
        return (
            axis  # Plotly hides a label that would be cut, but looking takes a fifth of a repaint
        )
    return axis | {"ticklabeloverflow": "allow"} | ({"automargin": True} if is_long else {})


def _span(axis: dict[str, Any], name: str, traces: list[Trace]) -> Span | None:
    """Its range, or about the one that Plotly will give it."""
    if "range" in axis:
        return axis["range"][0], axis["range"][1]
    if axis["type"] == "log" or name == "xaxis":
        return None
    return style.fitted_span(axis, traces)


def _shared_power(axis: dict[str, Any], low: float, high: float) -> dict[str, Any]:
    """Very small or large ticks leave their power of ten to the title."""
    size = max(abs(low), abs(high))
    if 2e-3 <= size < 1e4 or not 1e-290 < 1e-9 * size < high - low < 1e300:
        return {}
    power = math.floor(math.log10(size))
    rough = (high - low) / 10.0**power / axis.get("nticks", 6)
    place = math.floor(math.log10(rough))
    step = next(each * 10.0**place for each in (1, 2, 5, 10) if each * 10.0**place >= rough)
    first, last = (end / 10.0**power / step for end in (low, high))
    ticks = [count * step for count in range(math.ceil(first), math.floor(last) + 1)]
    factor = f"10<sup>{power}</sup>".replace("-", "−")
    name, unit = re.findall(r"^(.*?)(?: \(([^()=]*)\))?$", axis["title"]["text"])[0]
    is_strip = axis.get("domain", [0])[0] > 0  # which has no room for words
    bare = f"{name}/{factor}" if is_strip else f"{name} (units of {factor})"
    title = f"{name} ({factor} {unit})" if unit else bare
    return {
        "title": axis["title"] | {"text": title.replace(" 1/", "/")},
        "tickmode": "array",
        "tickvals": [tick * 10.0**power for tick in ticks],
        "ticktext": [f"{tick:.12g}".replace("-", "−") for tick in ticks],
    }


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
            ticks[value] = (
                f"{value:g}" if is_plain or not power else raised.replace("<sup>1</sup>", "")
            )
    return {"tickmode": "array", "tickvals": list(ticks), "ticktext": list(ticks.values())}


def _tick_letters(axis: dict[str, Any], span: Span | None) -> int:
    """About as many as its longest label can have."""
    if "ticktext" in axis:
        return max((len(re.sub("<.*?>", "", text)) for text in axis["ticktext"]), default=0)
    if span is None:
        return _USUAL_TICK_LETTERS + 1 if axis["type"] == "log" else 0
    low, high = (10**end if axis["type"] == "log" else end for end in span)
    size = max(abs(low), abs(high))
    if not (1e-9 < size < 1e9 and high > low):
        return _USUAL_TICK_LETTERS + 1
    decimals = max(0, -math.floor(math.log10((high - low) / 10)))
    return int(low < 0) + len(f"{size:.{decimals}f}") + int(size >= 1e4)
