"""Quasinormal frequencies in the complex plane, and their errors, and the ringdown."""

import numpy as np

from ..studies.jobs import Table, complex_column
from . import style
from .style import PINNED, Figure, axis


def _paths(scan: Table, name: str) -> list[style.Trace]:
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
        traces.append(
            style.curve(path.real, path.imag, label, style.line(style.MUTED, width=1)) | more
        )
    return traces


def plane(modes: Table, omega: str, scan: Table | None = None, name: str = "") -> Figure:
    """`omega` names the frequency in its units, and `name` the parameter of the scan."""
    numerical = complex_column(modes, "numerical")
    uaa = np.full(len(numerical), complex(np.nan, np.nan))
    for method in ("converged", "uaa"):  # the better one, where it has arrived
        if f"{method}_re" in modes:
            uaa = np.where(np.isnan(uaa), complex_column(modes, method), uaa)
    labels = {"text": [f"n = {n:.0f}" for n in modes["n"]]}
    reference = style.markers(
        numerical.real, numerical.imag, "Numerical", style.GREEN, "circle-open", **labels
    )
    reference["marker"]["size"] = 16
    traces = [
        *(_paths(scan, name) if scan else ()),
        reference,
        style.markers(uaa.real, uaa.imag, "UAA", style.VERMILION, "x-thin", meta=PINNED, **labels),
    ]
    found = np.concatenate([numerical, uaa, complex_column(scan, "numerical") if scan else []])
    found = found[~np.isnan(found)]
    across = down = None
    if len(found):
        margin = 0.08 * np.ptp(found.real) + 0.02 * found.real.max()
        across = found.real.min() - margin, found.real.max() + margin
        down = 1.12 * found.imag.min(), -0.04 * found.imag.min()
    axes = axis(f"Re {omega}", across), axis(f"Im {omega}", down)
    return style.figure(traces, *axes, hovermode="closest")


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
        axis("Error (floor 10⁻¹⁶)", style.log_span(errors), log=True),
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
