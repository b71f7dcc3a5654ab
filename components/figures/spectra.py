"""Curves against k or y, one for each method."""

from typing import Any

import numpy as np

from ..results import Table
from . import style
from .style import PINNED, Figure, axis

BOUNCE_K = "k_scaled", "k/√γ<sub>B</sub>"


def by_method(
    table: Table,
    quantity: str,
    across: tuple[str, str],
    title: str,
    *,
    log_x: bool = False,
    log_y: bool = False,
    pinned: str = "numerical",
) -> Figure:
    """Draws each column `quantity_method`. `across` is the x column and its title."""
    x = table[across[0]]
    columns = {
        method: table[f"{quantity}_{method}"]
        for method in style.METHODS
        if f"{quantity}_{method}" in table
    }
    notes = []
    if log_y and "uaa" in columns and not (columns["uaa"] > 0).any():
        del columns["uaa"]
        notes = [
            style.note(
                "First-order UAA gives exactly 0", x=0.02, y=0.04, xanchor="left", yanchor="bottom"
            )
        ]
    traces = [
        style.method_curve(x, y, method, **({"meta": PINNED} if method == pinned else {}))
        for method, y in columns.items()
    ]
    ticks: dict[str, Any] = (
        {"exponentformat": "none", "minorloglabels": "complete", "dtick": None} if log_x else {}
    )
    return style.figure(
        traces,
        axis(across[1], x[[0, -1]], log_x, fixedrange=False, **ticks),
        axis(title, style.log_span(columns.values()) if log_y else None, log_y),
        annotations=notes,
    )


def ratios(table: Table) -> Figure:
    truth = table["particle_number_numerical"]
    shown = {f"ratio_{name}": table[f"particle_number_{name}"] / truth for name in ("uaa", "fit")}
    shown |= {"k_scaled": table["k_scaled"], "ratio_numerical": np.ones_like(truth)}
    return by_method(shown, "ratio", BOUNCE_K, "Ratio", log_x=True, log_y=True, pinned="fit")


def power_spectrum(table: Table) -> Figure:
    made = by_method(table, "power", BOUNCE_K, "|αₖ + βₖ|²", log_x=True, log_y=True)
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
    made["layout"]["yaxis"] = axis("|αₖ + βₖ|²", style.log_span(shown), log=True)
    return made


def profile(table: Table, variable: str, title: str) -> Figure:
    y = table["y"]
    traces = [
        style.curve(
            y, table["V"], "True potential" if "fit" in table else "V", style.SERIES[0], meta=PINNED
        )
    ]
    if "fit" in table:
        traces.append(style.method_curve(y, table["fit"], "fit"))
    y_axis = axis(title, zeroline=True, zerolinecolor=style.MUTED)
    return style.figure(traces, axis(variable, y[[0, -1]], fixedrange=False), y_axis)
