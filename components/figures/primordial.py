"""Primordial spectra, whose oscillation may be too fast to draw, and the background's history."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..inputs.numbers import readable
from ..studies import sky
from ..studies.jobs import FloatArray, Table
from . import style
from .smoothing import SPLINE
from .style import PINNED, Figure, Trace, axis

_VISIBLE = 1e-3  # the relative width of a range that is worth a legend entry
_VALUE = style.line(style.VERMILION, width=1.6)  # dashes would break up an oscillation
_AVERAGE = style.line(style.INK, width=1.6)
_EDGE = style.line(style.BAND, width=0)


def _k_axis(k: FloatArray, title: str) -> dict[str, object]:
    """Once zoomed into an oscillation, a log axis would have no room for a tick."""
    return axis(title, k[[0, -1]], log=bool(k[-1] > 2 * k[0]), fixedrange=False)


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
        traces.append(style.curve(k, value, sky.METHOD, _VALUE, meta=PINNED))
    if not resolved.all():
        beside = np.convolve(~resolved, np.ones(3), "same") > 0  # so that the two curves meet
        mean = np.where(beside, table[f"{kind}_mean"], np.nan)
        traces.append(style.curve(k, mean, "Phase average", _AVERAGE, meta=PINNED))
    return traces


def spectrum(
    table: Table, kind: str, titles: tuple[str, str], checks: Table | None = None
) -> Figure:
    """`titles` are those of the two axes."""
    k, traces = table["k"], _oscillating(table, kind)
    if checks and (inside := (checks["k"] >= k[0]) & (checks["k"] <= k[-1])).any():
        found = checks["k"][inside], checks[kind][inside]
        traces.append(style.markers(*found, "Numerical", style.GREEN, "circle-open"))
    span = style.log_span([table[f"{kind}_low"], table[f"{kind}_high"]])
    axes = _k_axis(k, titles[0]), axis(titles[1], span, log=True)
    return style.figure(traces, *axes, showlegend=True, shapes=[], annotations=[])


def mark_the_sky(figure: Figure, k: FloatArray, pivot: float) -> None:
    """On a figure against these k, in 1/Mpc."""
    layout = figure["layout"]
    low, high = max(sky.WINDOW[0], k[0]), min(sky.WINDOW[1], k[-1])
    if low < high:
        layout["shapes"].append(style.shaded(low, high))
        layout["annotations"].append(style.remark("Shaded: the CMB’s window"))
    if k[0] < pivot < k[-1]:
        place = float(np.log10(pivot)) if layout["xaxis"]["type"] == "log" else pivot
        layout["shapes"].append(style.vertical(pivot))
        layout["annotations"].append(style.label_above("Pivot", xref="x", x=place))


def add_the_spread(figure: Figure, others: Table) -> None:
    """`others` has k, and the phase average with each scalar mass but the chosen one."""
    names = [name for name in others if name != "k"]
    for name, line in zip(names, style.SERIES[1:], strict=False):
        thin = line | {"width": 1.4}
        figure["data"].append(style.curve(others["k"], others[name], f"Mass “{name}”", thin))
    low, high = 10 ** np.array(figure["layout"]["yaxis"]["range"])
    span = style.log_span([others[name] for name in names])
    title = figure["layout"]["yaxis"]["title"]["text"]
    figure["layout"]["yaxis"] = axis(title, (min(low, span[0]), max(high, span[1])), log=True)


def plane(table: Table, pivot: Mapping[str, Any]) -> Figure:
    tilt, ratio = table["tilt"], table["ratio"]
    shown = np.append(tilt, sky.TILT + 3.5 * sky.TILT_ERROR * np.array([-1, 1]))
    across = np.array(style.linear_span(np.append(shown, pivot.get("tilt", sky.TILT))))
    ratios = np.append(ratio, [sky.MOST_RATIO, pivot.get("ratio", sky.MOST_RATIO)])
    model: dict[str, Any] = {
        "mode": "lines+markers+text",
        "marker": {"color": style.VERMILION, "size": [8, *[0] * (len(tilt) - 2), 8]},
        "text": [
            f"{table['e_folds'][0]:g} ",
            *[""] * (len(tilt) - 2),
            f" {table['e_folds'][-1]:g}",
        ],
        "textposition": ["top left", *["top center"] * (len(tilt) - 2), "bottom right"],
        "meta": PINNED,
    }
    if np.abs(np.diff(tilt, 2)).max() > 0.2 * np.abs(np.diff(tilt)).max():  # a line would alias
        model["mode"], model["marker"] = "markers+text", {"color": style.VERMILION, "size": 6}
    look, limit = style.line(style.VERMILION) | SPLINE, np.full(2, sky.MOST_RATIO)
    traces = [
        style.curve(across, limit, "BICEP/Keck 2021, 95 % limit", style.SERIES[2]),
        style.curve(tilt, ratio, "50 to 60 e-folds", look, **model),
    ]
    if "tilt" in pivot:
        traces.append(
            style.markers([pivot["tilt"]], [pivot["ratio"]], "Pivot", style.INK, "circle-open")
        )
    bands = [
        style.shaded(sky.TILT - n * sky.TILT_ERROR, sky.TILT + n * sky.TILT_ERROR) for n in (1, 2)
    ]
    axes = axis("n<sub>s</sub>", across), axis("r", (ratios.min() / 3, 3 * ratios.max()), log=True)
    remark = style.remark("Shaded: Planck 2018’s n<sub>s</sub>, to 1σ and 2σ")
    return style.figure(traces, *axes, shapes=bands, annotations=[remark], hovermode="closest")


def angular(table: Table) -> Figure:
    """Past ℓ = 100 every fifth multipole is enough to draw it."""
    kept = (table["ell"] <= 100) | (table["ell"] % 5 == 0)
    ell, tt, smooth, sigma = (
        table[name][kept] for name in ("ell", "tt", "power_law", "cosmic_variance")
    )
    sigma = sigma * smooth / tt  # that of the power law
    band = {"fill": "tonexty", "fillcolor": style.BAND}
    traces = [
        style.curve(ell, smooth - sigma, "Lowest", _EDGE, showlegend=False),
        style.curve(ell, smooth + sigma, "Cosmic variance", _EDGE, **band),
        style.curve(ell, smooth, "Power law", style.line(style.BLUE, width=1.2)),
        style.method_curve(ell, tt, "uaa", name="This model", meta=PINNED),
    ]
    title = "ℓ(ℓ + 1) C<sub>ℓ</sub>/2π (μK²)"
    return style.figure(traces, axis("ℓ", ell[[0, -1]], log=True), axis(title, rangemode="tozero"))


def first_order(errors: Table, across: str) -> Figure:
    sizes = [
        np.maximum(np.abs(errors[f"{kind}_error"]), style.FLOOR) for kind in ("scalar", "tensor")
    ]
    traces = [
        style.curve(errors["k"], sizes[0], "Scalar", style.SERIES[0], meta=PINNED),
        style.curve(errors["k"], sizes[1], "Tensor", style.SERIES[1]),
    ]
    span = style.log_span(sizes, decades=8)
    return style.figure(
        traces, _k_axis(errors["k"], across), axis(style.RELATIVE_ERROR, span, log=True)
    )


def _e_folds(history: Table) -> FloatArray:
    """ln a, made negative in the contraction so that it runs with time."""
    return np.where(history["time"] < 0, -history["log_a"], history["log_a"])


def _against_time(
    history: Table, traces: list[Trace], y_axis: dict[str, object], crossings: Sequence[float]
) -> Figure:
    x = _e_folds(history)
    title = "ln a, negative before the bounce" if x[0] < 0 else "ln a"
    places = np.interp(crossings, history["time"], x).tolist()
    lines = [style.vertical(place, "The mode crosses the horizon") for place in places]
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
