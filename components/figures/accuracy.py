"""The map of the error, and the error against q₀², order and sweeps."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..inputs.numbers import readable
from ..studies.computations.error_map import AXIS, HIGH, LOW
from ..studies.jobs import Table
from . import style
from .style import PINNED, Figure, axis, curve, line

LEAST_BOUND = "Least bound"

_ON_MAP = "#e5006d"  # stands out from every colour of the map, in either theme


def error_map(
    cells: Table, here: tuple[float, float], cases: Mapping[str, tuple[float, float]]
) -> Figure:
    """A cell that is not yet computed takes the value of the nearest one that is."""
    across = np.abs(np.log(AXIS[:, None] / cells["k"])) ** 2
    up = np.abs(np.log(AXIS[:, None] / cells["beta"])) ** 2
    error = np.array([cells["envelope_error"][(row + across).argmin(axis=1)] for row in up])
    exponent = np.log10(np.maximum(error, style.FLOOR))
    finite = exponent[np.isfinite(exponent)]
    low, high = (
        (math.floor(finite.min()), math.ceil(finite.max() + 1e-9)) if len(finite) else (-1, 0)
    )
    ticks = list(range(low, high + 1, 1 + (high - low) // 8))
    half_cell = math.sqrt(AXIS[1] / AXIS[0])
    edges = style.pack(np.append(AXIS / half_cell, HIGH * half_cell), precise=True)
    case_k, case_beta = zip(*cases.values(), strict=True)
    refused = np.isnan(cells["envelope_error"])
    chosen = f"k/α = {readable(here[0])}, β = {readable(here[1])}"
    traces = [
        {
            "type": "heatmap",
            "x": edges,
            "y": edges,
            "z": style.pack(exponent.ravel()) | {"shape": f"{len(AXIS)},{len(AXIS)}"},
            "zmin": low,
            "zmax": high,
            "colorscale": "Viridis",
            "colorbar": {
                "tickvals": ticks,
                "ticktext": [f"10<sup>{tick}</sup>".replace("-", "−") for tick in ticks],
                "title": {"text": "Largest envelope error", "side": "right"},
                "thickness": 12,
                "outlinewidth": 0,
            },
            "hovertemplate": "k/α = %{x:.3g}, β = %{y:.3g}<br>log₁₀: %{z:.2f}<extra></extra>",
            "hoverongaps": False,
        },
        curve(AXIS[[0, -1]], AXIS[[0, -1]], "k = β", line(_ON_MAP, "dash"), hoverinfo="skip"),
        style.markers(case_k, case_beta, "Cases A to C", "white", "diamond")
        | {"text": list(cases), "hovertemplate": "%{text}<extra></extra>"},
        style.markers(here[:1], here[1:], chosen, _ON_MAP, "circle-open", hoverinfo="skip"),
    ]
    traces[-2]["marker"]["line"] = {"width": 1.5, "color": "black"}
    traces[-1]["marker"]["size"] = 19
    if refused.any():
        crosses = style.markers(
            cells["k"][refused], cells["beta"][refused], "No UAA solution", style.MUTED, "x-thin"
        )
        crosses["marker"] |= {"size": 4, "line": {"width": 1, "color": style.MUTED}}
        traces.append(
            crosses | {"hovertemplate": "The method refuses here; click for why<extra></extra>"}
        )
    span = LOW / half_cell, HIGH * half_cell
    plain: dict[str, Any] = {"showgrid": False, "dtick": 1, "exponentformat": "none"}
    return style.figure(
        traces,
        axis("k/α", span, True, **plain),
        axis("β", span, True, **plain),
        hovermode="closest",
        clickanywhere=True,  # so that a click gives its own place, and not a cell's
    )


def against(
    table: Table, name: str, title: str, marks: Mapping[str, float] | None = None
) -> Figure:
    """`name` is the column along the bottom. Without marks it counts, and points are drawn."""
    x = table[name]
    error, bound = (
        table[column].clip(style.FLOOR, 1e30) for column in ("envelope_error", "error_bound")
    )
    dots = {} if marks else {"mode": "lines+markers"}
    traces = [
        style.method_curve(x, error, "uaa", name="Envelope error", meta=PINNED, **dots),
        curve(x, bound, "Error bound", line(style.INK, width=1.6), **dots),
    ]
    uprights = {label: at for label, at in (marks or {}).items() if x[0] <= at <= x[-1]}
    # The least bound can fall on another mark, so the legend names it.
    least = uprights.pop(LEAST_BOUND, None)
    notes = [style.label_above(label, xref="x", x=at) for label, at in uprights.items()]
    if marks:
        traces.append(curve(x, table["variation"], "Variation of 𝒯", style.SERIES[2]))
    else:
        notes = [
            style.note("no solution", xref="x", x=value, textangle=-90)
            for value in x[np.isnan(error)]
        ]
    shown = [error, bound.clip(0, style.CEILING), *([table["variation"]] if marks else [])]
    heights = style.log_span(shown)
    if least is not None:
        ends = np.full(2, least), np.array([style.FLOOR / 10, 1e30])
        traces.insert(
            0, curve(*ends, LEAST_BOUND, line(style.PALE_BLUE, width=4), hoverinfo="skip")
        )
    span = (x[0], x[-1]) if marks else (x[0] - 0.3, x[-1] + 0.3)
    return style.figure(
        traces,
        axis(title, span, dtick=None if marks else 1 + len(x) // 10),
        axis(style.RELATIVE_ERROR, heights, log=True),
        shapes=[style.vertical(value) for value in uprights.values()],
        annotations=notes,
    )
