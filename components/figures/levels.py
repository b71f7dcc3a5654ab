"""A well with its levels and wavefunctions, and the levels' errors."""

import numpy as np

from ..studies.jobs import Table
from . import style
from .style import PINNED, Figure, axis, curve, line

_ERROR_TITLE = "Error in E"


def well(levels: Table, waves: Table, variable: str) -> Figure:
    y, value, energy = waves["y"], waves["V"], levels["energy_numerical"]
    bottom = max(float(value.min()), energy[0] - 3 * (energy[-1] - energy[0] or abs(energy[0])))
    spacing = (energy[-1] - bottom) / (len(energy) + 0.5)
    traces = [curve(y, value, "V", line(style.INK, width=2.4), meta=PINNED)]
    for n, level in enumerate(energy):
        shared = {"showlegend": not n, "hoverinfo": "skip"}
        if f"mu_{n}" in waves:
            shape = waves[f"mu_{n}"] / (np.abs(waves[f"mu_{n}"]).max() or 1)
            look = line(style.GREEN, width=1.8)
            name = "Numerical levels and μ"
            traces.append(
                curve(
                    y, level + 0.45 * spacing * shape, name, look, legendgroup="numerical", **shared
                )
            )
        else:
            traces.append(style.method_curve(y[[0, -1]], np.full(2, level), "numerical", **shared))
        if "energy_uaa" in levels:
            inside = np.where(value < levels["energy_uaa"][n], levels["energy_uaa"][n], np.nan)
            look = line(style.VERMILION, "dash", 1.6)
            traces.append(curve(y, inside, "UAA levels", look, legendgroup="uaa", **shared))
    span = bottom - 0.3 * spacing, energy[-1] + spacing
    return style.figure(traces, axis(variable, y[[0, -1]], fixedrange=False), axis("E", span))


def against_level(levels: Table) -> Figure:
    looks = {"uaa": style.METHODS["uaa"], "converged": ("Converged UAA", line(style.BLUE))}
    errors = {
        name: np.maximum(levels[f"error_{name}"], style.FLOOR)
        for name in looks
        if f"error_{name}" in levels
    }
    traces = [
        curve(
            levels["n"],
            error,
            *looks[name],
            mode="lines+markers",
            meta=PINNED if name == "uaa" else "",
        )
        for name, error in errors.items()
    ]
    count = len(levels["n"])
    return style.figure(
        traces,
        axis("Level n", (-0.3, count - 0.7), dtick=1 + count // 10),
        axis(_ERROR_TITLE, style.log_span([*errors.values(), np.array([np.nan])]), log=True),
        showlegend=True,
    )


def against_sweeps(table: Table) -> Figure:
    errors = [np.maximum(table[name], style.FLOOR) for name in table if name != "sweeps"]
    traces = [
        curve(
            table["sweeps"],
            error,
            f"n = {n}",
            style.SERIES[n],
            mode="lines+markers",
            meta="" if n else PINNED,
        )
        for n, error in enumerate(errors)
    ]
    x_axis = axis("Sweeps", (-0.3, 6.3), dtick=1)
    return style.figure(traces, x_axis, axis(_ERROR_TITLE, style.log_span(errors), log=True))
