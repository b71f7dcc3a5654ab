"""`plot`: a result of the library as the figure that its page draws."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import plotly.graph_objects as go

import uaa_core as uaa

from .figures import levels, primordial, ringing, spectra, style
from .figures.mode import ModeFigures
from .inputs.units import titled
from .studies.computations import levels as level_tables
from .studies.computations import mode as mode_tables
from .studies.computations import primordial as primordial_tables
from .studies.jobs import FloatArray, Table, complex_columns

__all__ = ["plot"]

_Panels = dict[str, Callable[[], style.Figure]]


def _in_order(table: Table, across: str) -> Table:
    order = np.argsort(np.ravel(table[across]))
    return {name: np.ravel(column)[order] for name, column in table.items()}


def _mode(mode: uaa.Mode) -> _Panels:
    result = mode_tables.of_mode(mode)
    figures = ModeFigures(result)
    solutions = partial(figures.under_potential, "abs", False, mode.start, result)
    return {"solutions": solutions, "errors": figures.errors}


def _scattering(found: uaa.Scattering) -> _Panels:
    def panel(quantity: str, title: str) -> style.Figure:
        name = "energy" if found.units else "k"
        across = name, titled("E", found.units.energy_symbol) if found.units else "k"
        table = {name: getattr(found, name), "error_estimate_uaa": found.error_estimate}
        if found.method == "uaa":  # an approximation is not drawn alone
            truth = uaa.scatter(
                found.potential, method="numerical", units=found.units, **{name: table[name]}
            )
            table[f"{quantity}_numerical"] = truth.where_resolved(quantity)
        table[f"{quantity}_{found.method}"] = found.where_resolved(quantity)
        is_log = quantity != "transmission"
        return spectra.by_method(_in_order(table, name), quantity, across, title, log_y=is_log)

    return {
        "transmission": lambda: panel("transmission", "T"),
        "particle_number": lambda: panel("particle_number", "|βₖ|²"),
    }


def _levels(found: uaa.BoundStates) -> _Panels:
    count, ends = len(found.energy), found.ends[0] if "periodic" in found.ends else found.ends
    walls: dict[str, Any] = {"between": found.between, "ends": ends}
    setting: dict[str, Any] = {"units": found.units}
    setting |= walls if found.between != (None, None) else {}
    truth = level_tables.numerical(found.potential, count, **setting)
    table = dict(truth.table) | ({"energy_uaa": found.energy} if found.method == "uaa" else {})
    waves = level_tables.wavefunctions(found.potential, count, *truth.facts["extent"], **setting)
    figure = levels.well(table, waves.table, getattr(found.potential, "variable", "y"), found.units)
    levels.add_ends(figure, **walls)
    return {"well": lambda: figure}


def _frequencies(found: uaa.QuasinormalModes) -> _Panels:
    if found.method == "wkb":
        raise uaa.InputError("result", 'must be by "uaa" or "numerical": WKB has no figure')
    truth = uaa.quasinormal_scan([found.potential], found.overtones, "numerical").frequency[0]
    table = {"n": np.array(found.overtones, float)}
    table |= complex_columns("numerical", truth.filled(complex(np.nan, np.nan)))
    if found.method == "uaa":
        table |= complex_columns("uaa", found.where_resolved("frequency"))
    return {"plane": lambda: ringing.plane(table, "ω")}


def _ringdown(wave: uaa.Ringdown) -> _Panels:
    return {"signal": lambda: ringing.ringdown({"time": wave.time, "signal": wave.signal}, "t")}


def _spectrum(found: uaa.PrimordialSpectrum) -> _Panels:
    if found.method != "uaa":
        raise uaa.InputError("result", 'must be by "uaa", the method that can tell aliased points')
    table: dict[str, FloatArray] = dict(_in_order(primordial_tables.columns(found), "k"))
    return {
        "scalar": lambda: primordial.spectrum(table, "scalar", ("k", "P<sub>S</sub>")),
        "tensor": lambda: primordial.spectrum(table, "tensor", ("k", "P<sub>T</sub>")),
    }


_PANELS: dict[type, Callable[[Any], _Panels]] = {
    uaa.Mode: _mode,
    uaa.Scattering: _scattering,
    uaa.BoundStates: _levels,
    uaa.QuasinormalModes: _frequencies,
    uaa.Ringdown: _ringdown,
    uaa.PrimordialSpectrum: _spectrum,
}


def plot(result: object, panel: str | None = None) -> go.Figure:
    """The dashboard's figure for a result, with UAA beside the independent answer.

    Args:
        result: of `solve`, `scatter`, `bound_states`, `quasinormal_modes`, `ringdown` or
            `primordial_spectrum`.
        panel: another view: "errors" of a mode, "particle_number" of scattering, or "tensor" of a
            spectrum.
    """
    if type(result) not in _PANELS:
        kinds = ", ".join(kind.__name__ for kind in _PANELS)
        raise uaa.InputError("result", f"must be one of {kinds}")
    panels = _PANELS[type(result)](result)
    if panel is not None and panel not in panels:
        raise uaa.InputError("panel", "must be one of " + ", ".join(map(repr, panels)))
    figure = go.Figure(panels[panel or next(iter(panels))]())
    # The page's own controls do the zooming there.
    return figure.update_xaxes(fixedrange=False).update_yaxes(fixedrange=False)
