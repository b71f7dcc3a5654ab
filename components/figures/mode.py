"""The panels that have y along the bottom, and the turning points in the complex plane."""

from typing import Any

import numpy as np

from uaa_core import Units
from uaa_core.for_front_end import Samples, cached_property

from ..inputs.units import symbols, titled
from ..studies.computations.mode import SOLUTIONS
from ..studies.jobs import Array, FloatArray, Result, Table, complex_column
from . import potential, style
from .style import PINNED, SERIES, Figure, Trace, axis, curve, line

_VIEWS = {"abs": "|μ|", "re": "Re μ", "im": "Im μ"}
_MEANINGS = {
    "δ<sup>E</sup>": "UAA against exact, δ<sup>E</sup>",
    "δ<sup>N</sup>": "UAA against numerical, δ<sup>N</sup>",
    "ε": "Numerical against exact, ε",
}
_NO_UAA = "No UAA solution"
_NO_MEANING = "No meaning across a jump or a kink in V"


class ModeFigures:
    def __init__(self, result: Result, variable: str = "", units: Units | None = None) -> None:
        """With `units`, the result is of 2mV/ħ², and V is drawn as the energy that it was."""
        self._units, self._length = units, symbols(units)[0]
        self._table, self._facts = result.table, result.facts
        self._y = result.table["y"]
        self._variable = variable or result.facts["variable"]
        kinetic = result.facts["energy"] - result.table["V"]
        self._samples = Samples(self._y, result.table["local_rate"], kinetic)
        self._g = result.table.get("g", -kinetic)
        self._points = [complex(*point) for point in result.facts.get("turning_points", [])]

    @cached_property
    def _waves(self) -> dict[str, Array]:
        return {
            name: self._samples.wave(
                complex_column(self._table, name), complex_column(self._table, f"{name}_slope")
            )
            for name in SOLUTIONS
            if f"{name}_re" in self._table
        }

    @cached_property
    def _shapes(self) -> list[dict[str, Any]]:
        """The forbidden regions, and the real turning points."""
        y, g = self._y, self._g
        real = [point.real for point in self._points if not point.imag]
        cuts = np.flatnonzero((g[:-1] > 0) != (g[1:] > 0))
        edges = y[cuts] + (y[cuts + 1] - y[cuts]) * g[cuts] / (g[cuts] - g[cuts + 1])
        bounds = [y[0], *edges, y[-1]][0 if g[0] > 0 else 1 :]
        pairs = list(zip(bounds[::2], bounds[1::2], strict=False))
        # Very many regions would only slow the page and grey the whole plot.
        shapes = [style.shaded(*pair, "Forbidden region") for pair in pairs if len(pairs) <= 60]
        lines = [
            style.vertical(point, "Turning points")
            for point in dict.fromkeys(real)
            if len(real) <= 12
        ]
        return shapes + lines

    def _figure(self, traces: list[Trace], y_axis: dict[str, Any], remark: str = "") -> Figure:
        x_axis = axis(titled(self._variable, self._length), self._y[[0, -1]], fixedrange=False)
        remark = remark or ("" if traces else _NO_UAA)
        notes = [style.note(remark)] if remark else []
        return style.figure(traces, x_axis, y_axis, shapes=self._shapes, annotations=notes)

    def solutions(self, view: str = "abs", log: bool = False) -> Figure:
        samples, blurred = self._samples, self._samples.blurred
        traces, crests, troughs = [], [], []
        for name, whole in self._waves.items():
            wave = {"abs": whole, "re": whole.real, "im": whole.imag}[view]
            least, greatest = samples.extremes(wave)
            if view == "abs" or log:
                x, upper = samples.size(wave)
                lower = np.where(blurred, least, np.abs(wave[0]))
                if log:  # a zero would leave a gap, so it is drawn as running off the axis
                    upper = np.maximum(upper, 1e-12 * np.interp(x, self._y, greatest))
                    lower = np.maximum(lower, 1e-12 * greatest)
            else:
                x, upper = self._y, np.where(blurred, greatest, wave[0])
                lower = np.where(blurred, -greatest, wave[0])
            crests.append(greatest)
            troughs.append(np.maximum(np.minimum(least, np.abs(wave[0])), 1e-3 * greatest))
            pin = {"meta": PINNED} if name == list(self._waves)[-1] else {}
            traces.append(style.method_curve(x, upper, name, legendgroup=name, **pin))
            if blurred.any():
                band = {"fill": "tonexty", "fillcolor": style.BAND} if len(traces) == 1 else {}
                quiet = {"legendgroup": name, "showlegend": False, "hoverinfo": "skip"}
                traces.append(style.method_curve(self._y, lower, name, **quiet, **band, **pin))
        title = _VIEWS[view] if view == "abs" or not log else f"|{_VIEWS[view]}|"
        made = self._figure(
            traces, axis(title, style.log_span(crests + troughs) if log else None, log)
        )
        if blurred.any():
            made["layout"]["annotations"] = [style.remark("Envelope shown: it oscillates too fast")]
        return made

    def under_potential(self, view: str, log: bool, set_at: float, whole: Result) -> Figure:
        """The solutions, with the potential above them and an arrow where the wave comes in.

        `set_at` is where the mode was given its values, and `whole` is the result with no zoom.
        """
        made, energy = self.solutions(view, log), self._facts["energy"]
        source = _incoming_end(whole.table, set_at)
        value = self._table["V"]
        potential.add_strip(made, self._y, value, energy, self._points, source, self._units)
        return made

    def errors(self) -> Figure:
        samples, waves, table = self._samples, self._waves, self._table
        shown: list[tuple[FloatArray, FloatArray, str, dict[str, Any]]] = []
        if "uaa" in waves:
            for name, mark in (("exact", "E"), ("numerical", "N")):
                if name in waves:
                    x, delta = samples.with_spikes(
                        table[f"delta_{name}_peak"], waves["uaa"], waves[name]
                    )
                    look = style.METHODS[name][1] | {"width": 4.5 if name == "exact" else 1.8}
                    shown.append((x, delta, f"δ<sup>{mark}</sup>", look))
        if "exact" in waves:
            shown.append((self._y, table["epsilon_peak"], "ε", line(style.MUTED, width=1)))
        if "error_bound" in table:
            error = samples.crests(waves["uaa"] - waves[self._facts["truth"]]) / table["envelope"]
            shown.append((self._y, error, "Envelope error", style.METHODS["uaa"][1]))
            with np.errstate(over="ignore"):
                bound = table["error_bound"] / table["envelope"]
            shown.append((self._y, bound, "Error bound", line(style.INK, width=1.6)))
        # What is cut off runs well past the frame, so that it cannot pass for a plateau.
        traces = [
            curve(x, values.clip(style.FLOOR, 1e30), name, look)
            | ({"meta": PINNED} if name == "Envelope error" else {})
            for x, values, name, look in shown
        ]
        sizes = {name: values.clip(style.FLOOR, style.CEILING) for _, values, name, _ in shown}
        full = style.log_span([np.empty(0), *sizes.values()])
        span = _fitted([size for name, size in sizes.items() if name != "ε"]) or full
        made = self._figure(traces, axis(style.RELATIVE_ERROR, span, log=True))
        made["layout"]["meta"] = {
            "full": {"yaxis": np.log10([min(full[0], span[0]), max(full[1], span[1])]).tolist()},
            "outside": [name for name, size in sizes.items() if size.max() < span[0]],
            "meanings": _MEANINGS,
        }
        return made

    def g(self) -> Figure:
        name = "g" if "g" in self._table else "V − k²"
        traces = [curve(self._y, self._g, name, SERIES[0], meta=PINNED)]
        real = [point.real for point in self._points if not point.imag]
        if real:
            traces.append(
                style.markers(
                    real,
                    [0] * len(real),
                    "Turning points",
                    style.VERMILION,
                    "circle",
                    hoverinfo="skip",
                )
            )
            traces[-1]["marker"]["size"] = 7  # so that a close pair leaves the top in view
        title = titled(name, self._length and f"{self._length}⁻²")
        return self._figure(traces, axis(title, zeroline=True, zerolinecolor=style.MUTED))

    def complex_plane(self) -> Figure:
        points = self._points
        x, y = [point.real for point in points], [point.imag for point in points]
        trace = style.markers(x, y, "Turning points", style.VERMILION, "circle", meta=PINNED)
        width = self._facts["width"]
        middle = 0.5 * (min(x) + max(x)) if x and min(map(abs, x)) > 3 * width else 0.0
        wide = max(3 * width, 1.2 * max((abs(each - middle) for each in x), default=0))
        tall = max(2 * width, 1.2 * max(map(abs, y), default=0))
        cross: dict[str, Any] = {"zeroline": True, "zerolinecolor": style.MUTED}
        variable = titled(self._variable, self._length)
        remark = "No turning points" if "comparison" in self._facts else _NO_UAA
        return style.figure(
            [trace],
            axis(f"Re {variable}", (middle - wide, middle + wide), **cross),
            axis(f"Im {variable}", (-tall, tall), **cross),
            hovermode="closest",
            annotations=[] if points else [style.note(remark)],
        )

    def zeta(self) -> Figure:
        zeta = self._table.get("zeta")
        traces = [] if zeta is None else [curve(self._y, zeta, "ζ", SERIES[0], meta=PINNED)]
        return self._figure(traces, axis("ζ"))

    def validity(self) -> Figure:
        if "breaks" in self._facts:
            return self._figure([], axis("Ratio"), _NO_MEANING)
        names = ("|q/g|", "|q (y − yᵢ)/g|", "|q (y − y₁)(y − y₂)/g|")
        columns = [self._table.get(f"validity_{n}") for n in (1, 2, 3)]
        shown = [
            (values, name, look)
            for values, name, look in zip(columns, names, SERIES, strict=False)
            if values is not None and values.any()
        ]
        traces = [
            curve(self._y, np.maximum(values, 1e-300), name, look) for values, name, look in shown
        ]
        if traces:
            traces[0]["meta"] = PINNED
        span = style.log_span(
            [values.clip(0, style.CEILING) for values, *_ in shown] or [np.ones(1)], 10
        )
        remark = "q = 0, so all three vanish" if columns[0] is not None and not shown else ""
        return self._figure(traces, axis("Ratio", span, log=True), remark)

    def error_control(self) -> Figure:
        total = self._table.get("error_control")
        if total is None:
            return self._figure([], axis("𝒯"), _NO_MEANING if "breaks" in self._facts else "")
        traces = [curve(*self._broken(total), "𝒯", SERIES[0] | {"width": 2.6}, meta=PINNED)]
        for n, mark in enumerate("₁₂₃", 1):
            part = self._table[f"error_control_{n}"]
            traces.append(curve(*self._broken(part), f"𝒯{mark}", SERIES[n] | {"width": 1.5}))
        if np.isinf(total).any():
            return self._figure([], axis("𝒯"), "At k = β, 𝒯 is infinite unless q₀² = ¼")
        # The parts diverge at a turning point, so the total sets the scale.
        typical = np.max if all(point.imag for point in self._points) else np.median
        parts = max(float(typical(np.abs(self._table[f"error_control_{n}"]))) for n in (1, 2, 3))
        reach = 1.25 * float(np.abs(total).max()) or 1.0
        reach = min(max(reach, 1.25 * parts), 4 * reach)
        return self._figure(traces, axis("𝒯", (-reach, reach)))

    def _broken(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """With a gap at each real turning point, where 𝒯 starts afresh and its parts diverge."""
        real = [point.real for point in self._points if not point.imag]
        if not real:
            return self._y, values
        before = np.searchsorted(self._y, real)
        return np.insert(self._y, before, real), np.insert(values, before, np.nan)


def _incoming_end(table: Table, set_at: float) -> float | None:
    """A single wave that is set at one end is the transmitted one, so it came in at the other."""
    for end, other in ((0, -1), (-1, 0)):
        value = complex_column(table, "numerical")[end]
        slope = complex_column(table, "numerical_slope")[end] / table["local_rate"][end]
        is_one_wave = min(abs(slope - 1j * value), abs(slope + 1j * value)) < 0.1 * abs(value)
        if table["y"][end] == set_at and is_one_wave:
            return float(table["y"][other])
    return None


def _fitted(errors: list[FloatArray]) -> tuple[float, float] | None:
    """A range for the bulk of each error. All are zero at the start, which would waste the axis."""
    errors = [finite for each in errors if len(finite := each[np.isfinite(each)])]
    if not errors:
        return None
    high = max(each.max() for each in errors)
    low = min(high / 100, *(np.sort(each)[len(each) // 10] / 3 for each in errors))
    return style.log_span([np.array([max(low, style.FLOOR), max(high, 100 * style.FLOOR)])])
