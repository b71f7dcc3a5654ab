"""The potential that a mode crosses, as a strip above the mode's own plot."""

from collections.abc import Sequence

import numpy as np

from uaa_core import Units

from ..inputs.units import symbols, titled
from ..studies.jobs import FloatArray
from . import style
from .style import Figure, Trace, line

_MODE, _STRIP = (0, 0.66), (0.7, 1)  # their shares of the height
_ARROW = 0.07  # its share of the width


def add_strip(
    figure: Figure,
    y: FloatArray,
    value: FloatArray,
    energy: float,
    turning_points: Sequence[complex],
    source: float | None,
    units: Units | None = None,
) -> None:
    """`source` is the end at which the wave comes in, which a zoom may have left out of `y`."""
    if units:
        value, energy = value / units.k_squared_per_energy, energy / units.k_squared_per_energy
    level, name = np.full(2, energy), "E" if units else "k²"
    traces = [
        style.curve(y, value, "Potential V", line(style.INK) | style.EVERY_POINT),
        style.curve(y[[0, -1]], level, name, line(style.MUTED, "dash", 1.4), hoverinfo="skip"),
        *_turning_points([z for z in turning_points if y[0] <= z.real <= y[-1]], energy),
    ]
    for end, inward in ((0, 1), (-1, -1)):
        if y[end] == source and value[end] < energy:
            traces.append(_arrow(y[end], inward * _ARROW * (y[-1] - y[0]), energy))
    figure["data"] += [trace | {"yaxis": "y2"} for trace in traces]
    span = style.linear_span(np.append(value[np.isfinite(value)], energy), margin=0.16)
    figure["layout"]["yaxis"]["domain"] = _MODE
    figure["layout"]["xaxis"]["mirror"] = "all"
    figure["layout"] |= {
        "yaxis2": style.axis(
            titled("V", symbols(units)[1]), span, domain=_STRIP, nticks=3, showgrid=False
        ),
        "showlegend": True,
    }


def _turning_points(points: Sequence[complex], energy: float) -> list[Trace]:
    real = [point.real for point in points if not point.imag]
    name, symbol = "Turning points", "circle"
    if not real:
        name, symbol = "Complex turning points (real part)", "circle-open"
    places = real or [point.real for point in points]
    marks = style.markers(places, [energy] * len(places), name, style.INK, symbol, hoverinfo="skip")
    marks["marker"]["size"] = 7
    return [marks] if places else []


def _arrow(start: float, length: float, energy: float) -> Trace:
    head = {"color": style.BLUE, "size": [0, 13], "opacity": 1, "line": {"width": 0}}
    return style.curve(
        np.array([start, start + length]),
        np.full(2, energy),
        "Incoming wave",
        line(style.BLUE, width=3),
        mode="lines+markers",
        marker=head | {"symbol": "triangle-right" if length > 0 else "triangle-left"},
        hoverinfo="skip",
    )
