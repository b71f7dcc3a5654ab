"""Curves against k or y, one for each method."""

import math
from typing import Any

from ..inputs.numbers import readable
from ..studies.jobs import Table
from . import style
from .style import PINNED, Figure, axis

BOUNCE_K = "k_scaled", "k/√γ<sub>B</sub>"
_POWER = "|α<sub>k</sub> + β<sub>k</sub>|²"


def by_method(
    table: Table,
    quantity: str,
    across: tuple[str, str],
    title: str,
    *,
    log_x: bool = False,
    log_y: bool = False,
) -> Figure:
    """Draws each column `quantity_method`. `across` is the x column and its title."""
    x = table[across[0]]
    columns = {
        method: table[f"{quantity}_{method}"]
        for method in style.METHODS
        if f"{quantity}_{method}" in table
    }
    notes = []
    if log_y and "uaa" in columns and (columns["uaa"] == 0).all():
        del columns["uaa"]
        notes = [style.remark("Without sweeps, UAA gives exactly 0")]
    pinned = "uaa" if "uaa" in columns else "numerical"
    traces = {
        method: style.method_curve(x, y, method, **({"meta": PINNED} if method == pinned else {}))
        for method, y in columns.items()
    }
    if "uaa" in traces:
        traces["uaa"] |= {
            "customdata": [readable(error, 2) for error in table["error_estimate_uaa"].tolist()],
            "hovertemplate": "%{y} (ln R/T ± %{customdata})",
        }
    ticks: dict[str, Any] = (
        {"exponentformat": "none", "minorloglabels": "complete", "dtick": None} if log_x else {}
    )
    return style.figure(
        list(traces.values()),
        axis(across[1], x[[0, -1]], log_x, fixedrange=False, **ticks),
        axis(title, style.log_span(columns.values()) if log_y else None, log_y),
        annotations=notes,
    )


def resolve(figure: Figure, fine: Table, quantity: str, across: str = "k") -> None:
    """Draw the numerical curve through its resonances. A line through UAA's points would lie."""
    values = fine[f"{quantity}_numerical"]
    for place, trace in enumerate(figure["data"]):
        if trace["name"] == style.METHODS["numerical"][0]:
            figure["data"][place] = style.curve(
                fine[across], values, trace["name"], style.line(style.GREEN, width=1.6)
            )
        else:
            trace |= {"mode": "markers", "marker": {"color": trace["line"]["color"], "size": 5}}
    figure["layout"]["yaxis"] = axis(
        figure["layout"]["yaxis"]["title"]["text"], style.log_span([values]), log=True
    )


def ratios(table: Table) -> Figure:
    prefix, truth = "particle_number_", table["particle_number_numerical"]
    shown = {
        name.replace(prefix, "ratio_"): column / truth if name.startswith(prefix) else column
        for name, column in table.items()
    }
    return by_method(
        shown, "ratio", BOUNCE_K, "|β<sub>k</sub>|² / numerical", log_x=True, log_y=True
    )


def mark_wavenumber(figure: Figure, k: float) -> None:
    """On a logarithmic axis. One that is out of view is pointed to from the edge."""
    layout = figure["layout"]
    (low, high), place = layout["xaxis"]["range"], math.log10(k)
    label = f"{BOUNCE_K[1]} = {readable(k)}"
    if low <= place <= high:
        layout["shapes"] = [style.vertical(k)]
    else:
        label = f"← {label}" if place < low else f"{label} →"
    share = min(max((place - low) / (high - low), 0), 1)
    side = "right" if share > 0.85 else "left" if share < 0.15 else "center"
    layout["annotations"].append(style.label_above(label, x=share, xanchor=side))


def power_spectrum(table: Table) -> Figure:
    made = by_method(table, "power", BOUNCE_K, _POWER, log_x=True, log_y=True)
    edge, k = style.line(style.BAND, width=0.5), table["k_scaled"]
    made["data"][:0] = [
        style.curve(k, table["power_least"], "Least", edge, showlegend=False),
        style.curve(
            k,
            table["power_greatest"],
            "Range over the phase",
            edge,
            fill="tonexty",
            fillcolor=style.BAND,
        ),
    ]
    shown = [column for name, column in table.items() if name.startswith("power")]
    made["layout"]["yaxis"] = axis(_POWER, style.log_span(shown), log=True)
    return made


def profile(table: Table, variable: str, title: str) -> Figure:
    y = table["y"]
    name = "True potential" if "fit" in table else "V"
    traces = [style.curve(y, table["V"], name, style.SERIES[0] | style.EVERY_POINT, meta=PINNED)]
    if "fit" in table:
        traces.append(style.method_curve(y, table["fit"], "fit"))
    y_axis = axis(title, zeroline=True, zerolinecolor=style.MUTED)
    return style.figure(traces, axis(variable, y[[0, -1]], fixedrange=False), y_axis)
