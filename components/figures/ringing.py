"""Quasinormal frequencies in the complex plane, and their error against the order."""

import numpy as np

from ..studies.jobs import Table, complex_column
from . import style
from .style import PINNED, Figure, axis


def plane(modes: Table) -> Figure:
    numerical, uaa = complex_column(modes, "numerical"), complex_column(modes, "uaa")
    labels = {"text": [f"n = {n:.0f}" for n in modes["n"]]}
    reference = style.markers(
        numerical.real, numerical.imag, "Numerical (Leaver)", style.GREEN, "circle-open", **labels
    )
    reference["marker"]["size"] = 16
    traces = [
        reference,
        style.markers(uaa.real, uaa.imag, "UAA", style.VERMILION, "x-thin", meta=PINNED, **labels),
    ]
    found = np.concatenate([numerical, uaa])
    found = found[~np.isnan(found)]
    across = (0, 1.25 * found.real.max()) if len(found) else None
    down = (1.12 * found.imag.min(), 0) if len(found) else None
    return style.figure(traces, axis("Re Mω", across), axis("Im Mω", down), hovermode="closest")


def convergence(orders: Table, modes: Table) -> Figure:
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
                style.curve(orders["order"], errors[-1], f"n = {n}", style.SERIES[n], **more)
            )
    return style.figure(
        traces,
        axis("Order", (0.7, len(orders["order"]) + 0.3), dtick=1),
        axis("Error (floor 10⁻¹⁶)", style.log_span(errors), log=True),
        annotations=[] if traces else [style.note("No frequencies to compare: see above")],
    )
