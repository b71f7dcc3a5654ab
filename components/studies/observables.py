"""The table of a metric's temperature, light ring and power, for the page and for `uaa qnm`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs.barriers import radiating_field
from ..inputs.numbers import readable, shown
from ..inputs.request import Request
from .computations import ringing, spacetime
from .jobs import ComplexArray, FloatArray, Job, Results, Table

#: By column: its title, and its symbol in TeX.
TITLES = {
    "horizon": ("Horizon", "r_h"),
    "temperature": ("Temperature", "T_H"),
    "photon_sphere": ("Photon sphere", r"r_{\mathrm{ph}}"),
    "shadow_radius": ("Shadow radius", r"R_{\mathrm{sh}}"),
    "lyapunov_exponent": ("Lyapunov exponent", r"\lambda"),
    "power": ("Hawking’s power", "P"),
}
DIGITS = 7
_SPECTRUM_ROWS = 8

_FIELDS = {"scalar": "a massless scalar", "electromagnetic": "light", "dirac": "a massless fermion"}
POWER_AT = "power "  # a scan's jobs for the power are named so
_WITH_REASONS = "metric", "radiation", POWER_AT
_ROOTS_ERROR = 1e-9  # relative, of all but the power: they follow from roots that are far better


def jobs(request: Request, frequency: ComplexArray) -> dict[str, Job]:
    """None unless the potential has a metric. `frequency` has its overtones."""
    if not (metric := spacetime.metric_of(request.potential)):
        return {}
    made = {
        "metric": Job(spacetime.observables, {"metric": metric}),
        "radiation": Job(
            spacetime.radiation, {"metric": metric, "field": radiating_field(request)}
        ),
    }
    if len(metric.horizons) > 1:  # or else the imaginary axis is a branch cut
        made["overdamped"] = Job(
            ringing.overdamped, {"potential": request.potential, "frequency": frequency}
        )
    return made


def tables(results: Results) -> dict[str, Table]:
    found = {
        name: results[name].table
        for name in ("metric", "radiation", "overdamped")
        if name in results
    }
    if "metric" in found and "radiation" in found:
        found["metric"] = {**found["metric"], **power_columns(results["radiation"].facts, 1)}
    return {name: table for name, table in found.items() if table}


def power_columns(facts: Mapping[str, Any], rows: int) -> dict[str, FloatArray]:
    return {name: np.full(rows, facts[name], float) for name in ("power", "power_error")}


def notes(request: Request, results: Results) -> list[str]:
    """Whose power it is, and why each quantity that is missing has no meaning."""
    found = (each for name, each in results.items() if name.startswith(_WITH_REASONS))
    return [whose(request), *dict.fromkeys(why for each in found for why in each.facts["refusals"])]


def whose(request: Request) -> str:
    return f"Absorption and radiation are of {_FIELDS[radiating_field(request)]}."


def with_errors(table: Table) -> dict[str, tuple[FloatArray, FloatArray]]:
    """Those columns of `TITLES` that have a value, each with its absolute error."""
    return {
        name: (values, np.abs(values) * (table["power_error"] if name == "power" else _ROOTS_ERROR))
        for name in TITLES
        if np.isfinite(values := table.get(name, np.array([math.nan]))).any()
    }


def rows(present: Table | None, scan: Table | None = None, name: str = "") -> list[list[str]]:
    """The present metric, and then each of a scan of the parameter `name`."""
    parts = [(["Now" if scan else ""], present)] if present else []
    if scan:
        first = {key: column[scan["n"] == 0] for key, column in scan.items()}
        parts.append(([readable(value, 12) for value in first["value"]], first))
    made = [[name, *(title for title, _ in TITLES.values())]]
    for labels, table in parts:
        known = with_errors(table)
        for row, label in enumerate(labels):
            cells = (
                shown(known[key][0][row], known[key][1][row], DIGITS)
                if key in known
                else "—"
                if key in table
                else "…"
                for key in TITLES
            )
            made.append([label, *cells])
    return made if scan else [row[1:] for row in made]


def spectrum_rows(radiation: Table) -> list[list[str]]:
    """A few of its ω, evenly spread over those at which the spectrum can be seen."""
    omega = radiation["omega"]
    wanted = np.linspace(0, omega[is_bright(radiation)][-1], _SPECTRUM_ROWS + 1)[1:]
    made = [["ω", "Cross-section", "dE/dt dω"]]
    for row in map(int, np.unique(np.abs(omega[:, None] - wanted).argmin(axis=0))):
        values = (radiation[name][row] for name in ("cross_section", "spectrum"))
        cells = (shown(each, each * radiation["relative_error"][row], DIGITS) for each in values)
        made.append([readable(omega[row], DIGITS + 2), *cells])
    return made


def is_bright(radiation: Table) -> NDArray[np.bool_]:
    """For each ω, whether the spectrum would show on a plot; true throughout if there is none."""
    spectrum = np.nan_to_num(radiation["spectrum"])
    return spectrum >= 1e-3 * spectrum.max()
