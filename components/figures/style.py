"""One colour and one line style for each thing that is drawn, and the parts of a figure.

Figures are made for a light page. `DARK` tells the browser what each colour becomes on a dark one.
The methods' colours are Okabe and Ito's, which the colour-blind can tell apart. Of two curves that
are meant to coincide, the lower is broad and pale, so that both stay visible.

A layout's `meta` tells the browser what Plotly has no word for: `full`, the ranges that leave
nothing out; `outside`, the names of curves that need them; and `parameters`, for an export.
Its `levels` and `overtones` are for `labels.write`, and `meanings` spells out a curve's symbol in
the legend.
"""

import base64
import html
import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from uaa_core.for_front_end import inline_name

from ..studies.jobs import FloatArray

Figure = dict[str, Any]
Trace = dict[str, Any]

PAPER, INK, MUTED, GRID = "#ffffff", "#1c2430", "#66707e", "#e6e9ee"
BLUE, VERMILION, GREEN = "#0072b2", "#d55e00", "#009e73"
SKY, PALE_BLUE, PALE_GREY = "#3d9fd6", "#9ccbee", "#c3c8d0"
MAGENTA, GOLD, VIOLET, BROWN = "#cc3d9a", "#b39500", "#6f42d6", "#7a4a21"  # for pins alone
SHADE, BAND = "rgba(102,112,126,0.13)", "rgba(0,114,178,0.14)"

DARK = {
    PAPER: "#171c24",
    INK: "#e4e8ee",
    MUTED: "#9aa5b4",
    GRID: "#2a313d",
    BLUE: "#4aa8e8",
    VERMILION: "#ff8a3d",
    GREEN: "#2fd0a2",
    SKY: "#9ad5f7",
    PALE_BLUE: "#285f8f",
    PALE_GREY: "#525b69",
    MAGENTA: "#f58ad0",
    GOLD: "#e8d44d",
    VIOLET: "#a98bff",
    BROWN: "#c9a183",
    SHADE: "rgba(154,165,180,0.16)",
    BAND: "rgba(74,168,232,0.2)",
}


def line(colour: str, dash: str = "solid", width: float = 2) -> dict[str, Any]:
    return {"color": colour, "dash": dash, "width": width}


METHODS = {
    "exact": ("Exact", line(PALE_BLUE, width=6.5)),
    "numerical": ("Numerical", line(GREEN, "dot", 2.4)),
    "uaa": ("UAA", line(VERMILION, "dash", 2.2)),
    "fit": ("Pöschl–Teller fit", line(BLUE, "dashdot", 2.2)),
    "asymptote": ("Large-k form", line(PALE_GREY, width=6)),
    "matched": ("First order, q₀² = 0.1639", line(INK, "dot", 1.8)),
}
SERIES = (line(INK), line(BLUE, "dash"), line(MUTED, "dashdot"), line(SKY, "dot", 2.4))
# Their dashes tell them apart in grey.
PINS = (
    line(MAGENTA, width=1.6),
    line(GOLD, "14px,3px", 1.6),
    line(VIOLET, "4px,2px", 1.6),
    line(BROWN, "10px,2px,2px,2px", 1.6),
)

#: Plotly otherwise drops points that are nearly in line, which is quicker but leaves corners.
EVERY_POINT = {"simplify": False}

#: The least width of a pale curve that lies under another.
BROAD = 4

#: The `meta` of a trace that a pinned result repeats.
PINNED = "pinned"

RELATIVE_ERROR = "Relative error"

FLOOR = 1e-16
CEILING = 1e3


def pack(values: FloatArray, precise: bool = False) -> dict[str, str]:
    """An array as Plotly's binary form, in single precision if that loses nothing visible."""
    if not (finite := np.isfinite(values)).all():
        values = np.where(finite, values, np.nan)
    if not precise and len(size := np.abs(values[finite & (values != 0)])):
        least, most = float(size.min()), float(size.max())
        precise = most > 1e37 or least < 1e-37 or most - least < 1e-3 * most
    kind = "f8" if precise else "f4"
    return {"dtype": kind, "bdata": base64.b64encode(values.astype(f"<{kind}").tobytes()).decode()}


def unpack(packed: dict[str, str]) -> FloatArray:
    return np.frombuffer(base64.b64decode(packed["bdata"]), f"<{packed['dtype']}").astype(float)


def curve(x: FloatArray, y: FloatArray, name: str, style: dict[str, Any], **more: Any) -> Trace:
    steps = x[1:] - x[:-1]
    if len(x) > 50 and steps.max() - steps.min() < 1e-6 * abs(steps[0]):
        across: dict[str, Any] = {"x0": float(x[0]), "dx": float(x[-1] - x[0]) / len(steps)}
    else:
        across = {"x": pack(x, precise=True)}
    return (
        {"type": "scatter", "mode": "lines", "name": name, "line": style, "y": pack(y)}
        | across
        | more
    )


def points(trace: Trace) -> tuple[FloatArray, FloatArray]:
    y = unpack(trace["y"])
    return unpack(trace["x"]) if "x" in trace else trace["x0"] + trace["dx"] * np.arange(len(y)), y


def shares(values: FloatArray, axis: dict[str, Any]) -> FloatArray:
    """How far along an axis they lie, from 0 to 1. One without a range is taken to fit them."""
    with np.errstate(all="ignore"):
        places = np.log10(values) if axis["type"] == "log" else values
        finite = places[np.isfinite(places)]
        low, high = axis.get("range") or (linear_span(finite) if len(finite) else (0, 1))
        return np.asarray((places - low) / (high - low))


def method_curve(x: FloatArray, y: FloatArray, method: str, **more: Any) -> Trace:
    name, style = METHODS[method]
    return curve(x, y, name, style) | more


def markers(
    x: Iterable[float], y: Iterable[float], name: str, colour: str, symbol: str, **more: Any
) -> Trace:
    marker = {"color": colour, "symbol": symbol, "size": 11, "line": {"width": 2, "color": colour}}
    points = {"x": pack(np.fromiter(x, float), True), "y": pack(np.fromiter(y, float), True)}
    return {"type": "scatter", "mode": "markers", "name": name, "marker": marker} | points | more


def axis(
    title: str, span: Iterable[float] | None = None, log: bool = False, **more: Any
) -> dict[str, Any]:
    made: dict[str, Any] = {
        "title": {"text": title, "standoff": 6},
        "type": "log" if log else "linear",
        "showline": True,
        "mirror": True,
        "linecolor": MUTED,
        "ticks": "outside",
        "ticklen": 4,
        "tickcolor": MUTED,
        "gridcolor": GRID,
        "zeroline": False,
        "exponentformat": "power",
        "hoverformat": ".6~g",
        "fixedrange": True,
    }
    if span is not None:
        made["range"] = [math.log10(end) if log else float(end) for end in span]
    return with_decades(made) | more


def with_decades(made: dict[str, Any]) -> dict[str, Any]:
    """Label whole decades only, if a log axis has room for two of them."""
    if made["type"] == "log" and "range" in made:
        decades = made["range"][1] - made["range"][0]
        between = "D2" if decades > 0.8 else None  # 1, 2, 5
        made["dtick"] = math.ceil(decades / 6.5) if decades >= 2 else between
        made["minorloglabels"] = "complete"
    return made


def linear_span(values: FloatArray, margin: float = 0.06) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    spare = margin * (high - low or abs(high) or 1)
    return low - spare, high + spare


def fitted_span(axis: dict[str, Any], traces: list[Trace]) -> tuple[float, float] | None:
    """About the range that Plotly will give a linear y axis that has none."""
    columns = [unpack(trace["y"]) for trace in traces if "yaxis" not in trace]
    values = np.concatenate([np.zeros(int(axis.get("rangemode") == "tozero")), *columns])
    if np.isnan(values).all():
        return None
    low, high = linear_span(values)
    return 0 if axis.get("rangemode") == "tozero" and not np.nanmin(values) else low, high


def subscripted(label: str) -> str:
    """A control's label, such as γ_B, in Plotly's markup. A file's name, in quotes, is kept."""
    marked = r"“[^”]*|(?<![A-Za-z]{2})_(\w)\b"
    return re.sub(marked, lambda found: f"<sub>{found[1]}</sub>" if found[1] else found[0], label)


def symbol(label: str) -> str:
    """A control's label in Plotly's markup, with a name such as r_plus as a formula has it."""
    is_name = re.fullmatch(r"[^\W\d_]\w*", label)
    return inline_name(label) if is_name else subscripted(html.escape(label, quote=False))


def log_span(columns: Iterable[FloatArray], decades: float = 300) -> tuple[float, float]:
    """A range that holds the positive values, down to so many decades below the largest."""
    values = np.concatenate(list(columns))
    values = values[np.isfinite(values) & (values > 0)]
    if not len(values):
        return FLOOR, 1.0
    high = float(values.max())
    low = max(float(values.min()), high * 10.0**-decades, 1e-300)
    margin = 10 ** (0.04 * max(math.log10(high) - math.log10(low), 1e-4))
    return low / margin, min(high * margin, 1e305)


def figure(
    traces: list[Trace], x_axis: dict[str, Any], y_axis: dict[str, Any], **layout: Any
) -> Figure:
    return {
        "data": traces,
        "layout": {
            "xaxis": x_axis,
            "yaxis": y_axis,
            "font": {"family": "Helvetica, Arial, sans-serif", "size": 13, "color": INK},
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "margin": {"l": 70, "r": 16, "t": 30, "b": 44},
            "showlegend": len(traces) > 1 or any(map(_is_a_methods, traces)),
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "meta": {},
            "hovermode": "x unified",
            "hoverlabel": {"bgcolor": PAPER, "bordercolor": MUTED, "namelength": -1},
        }
        | layout,
    }


def _is_a_methods(trace: Trace) -> bool:
    """Even alone, such a curve has to say whose it is."""
    return any(trace.get("name") == name for name, _ in METHODS.values())


def vertical(x: float, name: str = "") -> dict[str, Any]:
    """An export's legend lists the shapes that have a `name`."""
    ends = {"x0": x, "x1": x, "y0": 0, "y1": 1}
    return {"type": "line", "yref": "paper", "line": line(MUTED, "dash", 1), "name": name} | ends


def shaded(low: float, high: float, name: str = "") -> dict[str, Any]:
    place = {"x0": float(low), "x1": float(high), "yref": "paper", "y0": 0, "y1": 1, "name": name}
    return {"type": "rect", "layer": "below", "fillcolor": SHADE, "line": {"width": 0}} | place


def note(text: str, **place: Any) -> dict[str, Any]:
    where = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5} | place
    return {"text": text, "showarrow": False, "font": {"color": INK}, "bgcolor": PAPER} | where


def label_above(text: str, **place: Any) -> dict[str, Any]:
    """Just over the frame, where it can hide no curve."""
    return note(text, y=1, yanchor="bottom", borderpad=0, bgcolor=None, **place)


def remark(text: str) -> dict[str, Any]:
    """Words about the whole plot, which the browser sets beside the legend."""
    return label_above(text, x=1, xanchor="right", name="remark")
