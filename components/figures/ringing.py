"""Quasinormal frequencies in the complex plane, and their errors, and the ringdown."""

import math
from typing import Any

import numpy as np

from ..studies.jobs import Table, complex_column
from ..studies.observables import is_bright
from . import labels, smoothing, style
from .style import PINNED, Figure, axis

# With no curve under it to show, the numerical one needs no dots.
_ALONE = "Numerical", style.line(style.GREEN, width=1.8)


def _paths(
    scan: Table, name: str, across: dict[str, Any], down: dict[str, Any]
) -> list[style.Trace]:
    """One line for each overtone, with a square where it starts."""
    frequency = complex_column(scan, "numerical")
    traces: list[style.Trace] = []
    for n in np.unique(scan["n"]):
        rows = scan["n"] == n
        path, values = frequency[rows], scan["value"][rows]
        symbols = ["square"] + ["circle"] * (len(path) - 1)
        more = {
            "mode": "lines+markers",
            "marker": {"color": style.MUTED, "size": 5, "symbol": symbols},
            "text": [f"n = {n:.0f}, {name} = {value:g}" for value in values],
            "legendgroup": "paths",
            "showlegend": not traces,
        }
        label = f"{name} = {values[0]:g} (■) to {values[-1]:g}"
        look = style.line(style.MUTED, width=1.2)
        if smoothing.is_gentle(style.shares(path.real, across), style.shares(path.imag, down)):
            look |= smoothing.SPLINE
        traces.append(style.curve(path.real, path.imag, label, look) | more)
    return traces


def plane(
    modes: Table,
    omega: str,
    scan: Table | None = None,
    name: str = "",
    overdamped: Table | None = None,
) -> Figure:
    """`omega` names the frequency in its units, and `name` the parameter of the scan."""
    numerical = complex_column(modes, "numerical")
    uaa = np.full(len(numerical), complex(np.nan, np.nan))
    for method in ("converged", "uaa"):  # the better one, where it has arrived
        if f"{method}_re" in modes:
            uaa = np.where(np.isnan(uaa), complex_column(modes, method), uaa)
    named = {"text": [f"n = {n:.0f}" for n in modes["n"]]}
    reference = style.markers(
        numerical.real, numerical.imag, "Numerical", style.GREEN, "circle-open", **named
    )
    reference["marker"]["size"] = 16
    crosses = style.markers(uaa.real, uaa.imag, "UAA", style.VERMILION, "x-thin", **named)
    traces = [reference, crosses | {"meta": PINNED, "showlegend": not np.isnan(uaa).all()}]
    others = [complex_column(each, "numerical") for each in (scan, overdamped) if each]
    if overdamped and len(rates := overdamped["numerical_im"]):
        traces.append(style.markers(0 * rates, rates, "Overdamped", style.GREEN, "diamond-open"))
    found = np.concatenate([numerical, uaa, *others])
    found = found[~np.isnan(found)]
    across = down = None
    if len(found):
        margin = 0.18 * np.ptp(found.real) + 0.02 * found.real.max()
        across = found.real.min() - margin, found.real.max() + margin
        down = 1.12 * found.imag.min(), -0.07 * found.imag.min()
    axes = axis(f"Re {omega}", across), axis(f"Im {omega}", down)
    paths = _paths(scan, style.symbol(name), *axes) if scan else []
    made = style.figure(paths + traces, *axes, hovermode="closest")
    best = np.where(np.isnan(numerical), uaa, numerical)
    if (known := ~np.isnan(best)).any():
        rows = np.column_stack([modes["n"], best.real, best.imag])
        made["layout"]["meta"]["overtones"] = rows[known].tolist()
        labels.write(made)
    return made


def convergence(orders: Table, modes: Table, step: str = "order") -> Figure:
    """`step` is the column of what grows: the order, or the sweeps."""
    traces, errors = [], [np.array([np.nan])]
    for n, truth in enumerate(complex_column(modes, "numerical")):
        if f"n{n}_re" in orders and not np.isnan(truth):
            errors.append(
                np.maximum(
                    np.abs(complex_column(orders, f"n{n}") - truth) / abs(truth), style.FLOOR
                )
            )
            more = {"mode": "lines+markers"} | ({} if n else {"meta": PINNED})
            traces.append(
                style.curve(orders[step], errors[-1], f"n = {n}", style.SERIES[n], **more)
            )
    return style.figure(
        traces,
        axis(step.title(), (orders[step][0] - 0.3, orders[step][-1] + 0.3), dtick=1),
        axis(style.RELATIVE_ERROR, style.log_span(errors), log=True),
        annotations=[] if traces else [style.note("No frequencies to compare")],
    )


def ringdown(wave: Table, time: str) -> Figure:
    """On a log axis, where each mode's envelope is a straight line."""
    size = np.abs(wave["signal"])
    traces = [style.method_curve(wave["time"], size, "numerical", meta=PINNED)]
    if "sum_of_modes" in wave:
        fitted = wave["sum_of_modes"]
        times, apart = wave["time"], np.abs(fitted - wave["signal"])
        broad = style.line(style.PALE_BLUE, width=5)
        traces.insert(0, style.curve(times, np.abs(fitted), "Sum of modes", broad))
        traces.append(style.curve(times, apart, "Difference", style.line(style.MUTED, width=1)))
    span = 1e-9 * size.max(), 3 * size.max()
    return style.figure(traces, axis(time, wave["time"][[0, -1]]), axis("|Signal|", span, log=True))


def echoes(wave: Table, time: str) -> Figure:
    traces = [style.curve(wave["time"], wave["signal"], *_ALONE, meta=PINNED)]
    return style.figure(traces, axis(time, wave["time"][[0, -1]]), axis("Signal"))


def absorption(radiation: Table, shadow_radius: float, omega: str, title: str) -> Figure:
    """With the area of the shadow, which it swings about, if that is known."""
    x, area = radiation["omega"], radiation["cross_section"]
    traces = [style.curve(x, area, *_ALONE, meta=PINNED)]
    steps, notes = smoothing.steps_at_corners(x, area), []
    # It swings smoothly with the period 1/R. A corner is false if the grid only just follows that.
    if ((steps * shadow_radius > 0.1) & (steps * shadow_radius < 1 / 3)).all():
        traces[0]["line"] = traces[0]["line"] | smoothing.SPLINE
    elif len(steps) > len(x) / 2:
        traces[0] |= {"mode": "markers", "marker": {"color": style.GREEN, "size": 4}}
        notes.append(style.remark("It varies too fast to join the points"))
    if math.isfinite(shadow_radius):
        level = np.full(2, math.pi * shadow_radius**2)
        dashed = style.line(style.MUTED, "dash", 1)
        traces.insert(0, style.curve(np.array([0, x[-1]]), level, "Area of the shadow", dashed))
    axes = axis(omega, (0, x[-1])), axis(title, rangemode="tozero")
    return style.figure(traces, *axes, annotations=notes)


def emission(radiation: Table, omega: str, title: str) -> Figure:
    x = radiation["omega"]
    traces = [style.curve(x, radiation["spectrum"], *_ALONE, meta=PINNED)]
    span = 0, x[is_bright(radiation)][-1]
    return style.figure(traces, axis(omega, span), axis(title, rangemode="tozero"))
