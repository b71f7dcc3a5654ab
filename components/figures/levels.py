"""A well with its levels and wavefunctions, and the levels' errors."""

from collections.abc import Iterable, Sequence

import numpy as np

from uaa_core import Units

from ..inputs.units import symbols, titled
from ..studies.jobs import FloatArray, Table
from . import labels, style
from .style import PINNED, Figure, axis, curve, line

_ERROR_TITLE = "Error in E"
_BEYOND_AN_END = 0.04  # of the range
_LEAST_RATIO = 200  # of the top of an error's axis to its bottom
_POTENTIAL = line(style.INK, width=2.4) | style.EVERY_POINT
_ENDS = {
    "wall": ("Wall, μ = 0", line(style.MUTED, width=3.5)),
    "flat": ("Flat end, μ′ = 0", line(style.MUTED, "dashdot")),
    "periodic": ("Ends, joined", line(style.MUTED, "dot")),
}


def well(levels: Table, waves: Table, variable: str, units: Units | None = None) -> Figure:
    y, value, energy = waves["y"], waves["V"], levels["energy_numerical"]
    least = float(value[np.isfinite(value)].min())
    bottom = max(least, energy[0] - 3 * (energy[-1] - energy[0] or abs(energy[0])))
    spacing = (energy[-1] - bottom) / (len(energy) + 0.5) or 1
    traces = [curve(y, value, "V", _POTENTIAL, meta=PINNED)]
    for n, level in enumerate(energy):
        shared = {"showlegend": not n, "hoverinfo": "skip"}
        if f"mu_{n}" in waves:
            shape = waves[f"mu_{n}"] / (np.abs(waves[f"mu_{n}"]).max() or 1)
            look = line(style.GREEN, width=1.8)
            name = "Numerical wavefunctions"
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
    across, up = map(titled, (variable, "E"), symbols(units))
    x_axis = axis(across, y[[0, -1]], fixedrange=False)
    is_plain = 1 < max(map(abs, span)) < 1e6  # as cm⁻¹ are written
    y_axis = axis(up, span, hoverformat=".9~g", exponentformat="none" if is_plain else "power")
    made = style.figure(traces, x_axis, y_axis, meta={"levels": energy.tolist()})
    made["layout"]["margin"]["r"] = labels.LEVELS_MARGIN
    labels.write(made)
    return made


def fit_alone(table: Table, units: Units | None) -> Figure:
    across, up = map(titled, ("y", "V"), symbols(units))
    trace = curve(table["y"], table["V"], "V", _POTENTIAL, meta=PINNED)
    return style.figure([trace], axis(across, table["y"][[0, -1]]), axis(up), showlegend=True)


def add_ends(figure: Figure, between: Sequence[float | None], ends: str | Sequence[str]) -> None:
    """Those that are in view, each with room beyond it. That is shaded, unless it is a ring's."""
    layout = figure["layout"]
    view, height = list(layout["xaxis"]["range"]), np.array(layout["yaxis"]["range"])
    margin = _BEYOND_AN_END * (view[1] - view[0])
    kinds, named = [ends] * 2 if isinstance(ends, str) else ends, set()
    for side, (y, kind) in enumerate(zip(between, kinds, strict=True)):
        if y is None or not view[0] <= y <= view[1]:
            continue
        beyond = layout["xaxis"]["range"][side] = view[side] + (2 * side - 1) * margin
        name, look = _ENDS[kind]
        shared = {"legendgroup": kind, "showlegend": kind not in named, "hoverinfo": "skip"}
        figure["data"].append(curve(np.full(2, y), height, name, look, **shared))
        named.add(kind)
        if kind != "periodic":
            layout.setdefault("shapes", []).append(style.shaded(y, beyond))


def _error_span(errors: Iterable[FloatArray]) -> tuple[float, float]:
    """Errors that are all rounding would otherwise fill the plot, under very long labels."""
    low, high = style.log_span([*errors, np.empty(0)])
    spare = max(_LEAST_RATIO * low / high, 1) ** 0.5
    return low / spare, high * spare


def against_level(levels: Table, unit: str) -> Figure:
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
        axis(
            titled(_ERROR_TITLE, unit),
            _error_span(errors.values()),
            log=True,
        ),
        showlegend=True,
    )


def against_sweeps(table: Table, unit: str) -> Figure:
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
    return style.figure(
        traces, x_axis, axis(titled(_ERROR_TITLE, unit), _error_span(errors), log=True)
    )
