"""Primordial spectra, whose oscillation may be too fast to draw, and the background's history."""

from collections.abc import Sequence

import numpy as np

from ..inputs.numbers import readable
from ..studies.jobs import FloatArray, Table
from . import style
from .style import PINNED, Figure, Trace, axis

_VISIBLE = 1e-3  # the relative width of a range that is worth a legend entry
_AVERAGE = style.line(style.INK, width=1.6)
_EDGE = style.line(style.BAND, width=0)


def _k_axis(k: FloatArray) -> dict[str, object]:
    """Once zoomed into an oscillation, a log axis would have no room for a tick."""
    return axis("k", k[[0, -1]], log=bool(k[-1] > 2 * k[0]), fixedrange=False)


def _oscillating(table: Table, kind: str) -> list[Trace]:
    """The value where the grid resolves it, and elsewhere its average inside its range."""
    k, resolved = table["k"], table["resolved"] > 0
    low, high = table[f"{kind}_low"], table[f"{kind}_high"]
    traces = []
    if (high > low * (1 + _VISIBLE)).any():
        traces += [
            style.curve(k, low, "Lowest", _EDGE, showlegend=False),
            style.curve(
                k, high, "Range of the oscillation", _EDGE, fill="tonexty", fillcolor=style.BAND
            ),
        ]
    if resolved.any():
        value = np.where(resolved, table[kind], np.nan)
        traces.append(style.method_curve(k, value, "uaa", meta=PINNED))
    if not resolved.all():
        beside = np.convolve(~resolved, np.ones(3), "same") > 0  # so that the two curves meet
        mean = np.where(beside, table[f"{kind}_mean"], np.nan)
        traces.append(style.curve(k, mean, "UAA’s phase average", _AVERAGE, meta=PINNED))
    return traces


def spectrum(
    table: Table, kind: str, title: str, pivot: float | None = None, checks: Table | None = None
) -> Figure:
    k, traces = table["k"], _oscillating(table, kind)
    across = _k_axis(k)
    if checks and (inside := (checks["k"] >= k[0]) & (checks["k"] <= k[-1])).any():
        found = checks["k"][inside], checks[kind][inside]
        traces.append(style.markers(*found, "Numerical", style.GREEN, "circle-open"))
    span = style.log_span([table[f"{kind}_low"], table[f"{kind}_high"]])
    made = style.figure(traces, across, axis(title, span, log=True), showlegend=True)
    if pivot and k[0] < pivot < k[-1]:
        place = float(np.log10(pivot)) if across["type"] == "log" else pivot
        made["layout"]["shapes"] = [style.vertical(pivot)]
        made["layout"]["annotations"] = [style.label_above("Pivot", xref="x", x=place)]
    return made


def first_order(errors: Table) -> Figure:
    sizes = [
        np.maximum(np.abs(errors[f"{kind}_error"]), style.FLOOR) for kind in ("scalar", "tensor")
    ]
    traces = [
        style.curve(errors["k"], sizes[0], "Scalar", style.SERIES[0], meta=PINNED),
        style.curve(errors["k"], sizes[1], "Tensor", style.SERIES[1]),
    ]
    span = style.log_span(sizes, decades=8)
    return style.figure(traces, _k_axis(errors["k"]), axis("Relative error", span, log=True))


def _e_folds(history: Table) -> FloatArray:
    """ln a, made negative in the contraction so that it runs with time."""
    return np.where(history["time"] < 0, -history["log_a"], history["log_a"])


def _against_time(
    history: Table, traces: list[Trace], y_axis: dict[str, object], crossings: Sequence[float]
) -> Figure:
    x = _e_folds(history)
    title = "ln a, negative before the bounce" if x[0] < 0 else "ln a"
    lines = [style.vertical(float(each)) for each in np.interp(crossings, history["time"], x)]
    return style.figure(traces, axis(title, x[[0, -1]]), y_axis, shapes=lines)


def horizon(history: Table, k: float, crossings: Sequence[float]) -> Figure:
    x = _e_folds(history)
    with np.errstate(over="ignore"):
        rate = np.exp(history["log_a"]) * np.abs(history["hubble"])
    at = np.interp(crossings, history["time"], x)
    traces = [
        style.curve(x, rate, "a|H|", style.SERIES[0], meta=PINNED),
        style.curve(x[[0, -1]], np.array([k, k]), f"k = {readable(k)}", style.SERIES[1]),
        style.markers(at, [k] * len(at), "Crossings", style.BLUE, "circle-open"),
    ]
    # H vanishes at the bounce, which must not stretch the axis.
    span = style.log_span([rate[np.abs(x) > 1e-3], np.array([k])])
    return _against_time(history, traces, axis("Wavenumber", span, log=True), ())


def field(history: Table, crossings: Sequence[float]) -> Figure:
    trace = style.curve(_e_folds(history), history["phi"], "φ", style.SERIES[0], meta=PINNED)
    return _against_time(history, [trace], axis("φ"), crossings)


def slow_roll(history: Table, crossings: Sequence[float]) -> Figure:
    x, epsilon, eta = _e_folds(history), history["epsilon"], np.abs(history["eta"])
    traces = [
        style.curve(x, epsilon, "ε", style.SERIES[0], meta=PINNED),
        style.curve(x, eta, "|η|", style.SERIES[1]),
    ]
    # Where the field turns round, ε has a zero and η a pole.
    span = style.log_span([epsilon, np.minimum(eta, 30)], decades=9)
    return _against_time(history, traces, axis("Slow-roll parameter", span, log=True), crossings)
