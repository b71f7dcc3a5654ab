"""The table of quasinormal frequencies that the Black holes page and `uaa qnm` share."""

import numpy as np

from ..inputs.barriers import SOLAR_MASSES
from ..inputs.numbers import complex_number, readable, share
from ..inputs.request import Request
from .computations import ringing
from .jobs import Array, Results, Table, complex_column


def modes_table(request: Request, results: Results) -> Table:
    """The columns of the first release keep their places, and later ones follow them."""
    later = dict(results["modes"].table)
    numerical = {name: later.pop(name) for name in ("numerical_re", "numerical_im")}
    truth = complex_column(numerical, "numerical")
    series = results["series"].table if "series" in results else {}
    table: Table = {"n": np.arange(float(len(truth))), **series, **numerical}
    if series:
        table = {**table, "error": np.abs(complex_column(series, "uaa") - truth)}
    if SOLAR_MASSES in request and (mass := results["modes"].facts["mass"]):
        table = ringing.with_units(table, mass, request[SOLAR_MASSES])
    if "converged" in results:
        later |= results["converged"].table
    for method in ("wkb", "converged"):
        if f"{method}_re" in later:
            later[f"{method}_error"] = np.abs(complex_column(later, method) - truth)
    return {**table, **later}


def refusals(results: Results) -> list[str]:
    found = (results[name] for name in ("modes", "converged", "series") if name in results)
    return list(dict.fromkeys(why for each in found for why in each.facts["refusals"]))


def on_the_mass(mass: float | None) -> str:
    """What the frequencies of a typed metric are measured in."""
    unit = "ω is per unit of the metric’s r"
    if mass is None:
        return f"{unit}. No hertz are given, since it has no mass M in four dimensions to scale by."
    return f"{unit}, in which its mass is M = {readable(mass, 7)}. Hertz follow from Mω."


def _cells(values: Array, digits: int) -> list[str]:
    return [
        complex_number(value, digits) if abs(value.imag) > 0 else readable(value.real, digits)
        for value in map(complex, values)
    ]


def _rows(columns: list[tuple[str, list[str]]]) -> list[list[str]]:
    return [list(row) for row in zip(*([head, *cells] for head, cells in columns), strict=True)]


def _relative(modes: Table, method: str, error: str) -> list[str]:
    shares = modes[f"{method}_{error}"] / abs(complex_column(modes, method))
    return [readable(each, 1) for each in shares]


def differences(modes: Table) -> list[str]:
    """Of converged UAA from the numerical frequencies, relative."""
    return _relative(modes, "converged", "error")


def precise_rows(modes: Table, swept: str = "Converged UAA") -> list[list[str]]:
    """The two methods that reach ten digits. Errors are relative."""
    parts = [["…"] * len(modes["n"])] * 3
    if "converged_re" in modes:
        parts = [_cells(complex_column(modes, "converged"), 10)]
        parts += [_relative(modes, "converged", "error_estimate"), differences(modes)]
    columns = [
        ("n", _cells(modes["n"], 2)),
        ("Numerical", _cells(complex_column(modes, "numerical"), 10)),
        ("Estimated error", _relative(modes, "numerical", "error_estimate")),
        *zip((swept, "Estimated error", "Difference"), parts, strict=True),
    ]
    if "hertz" in modes:
        columns += [("Hz", _cells(modes["hertz"], 5)), ("ms", _cells(modes["milliseconds"], 5))]
    return _rows(columns)


def series_rows(modes: Table) -> list[list[str]]:
    """The two asymptotic series. Errors are relative."""
    by_uaa, by_wkb, truth = (complex_column(modes, name) for name in ("uaa", "wkb", "numerical"))
    estimate, error = modes["error_estimate"] / abs(by_uaa), modes["error"] / abs(truth)
    headline = estimate[0] if np.isnan(error[0]) else error[0]
    rough = modes["wkb_error_estimate"] / abs(by_wkb)
    return _rows(
        [
            ("n", _cells(modes["n"], 2)),
            ("UAA", _cells(by_uaa, 7)),
            ("Order", _cells(modes["order"], 2)),
            ("Estimated error", [share(each, headline, 2) for each in estimate]),
            ("True error", [share(each, headline) for each in error]),
            ("WKB–Padé", _cells(by_wkb, 7)),
            ("Rough estimate", [share(each, headline, 1) for each in rough]),
            ("True error", [share(each, headline, 2) for each in modes["wkb_error"] / abs(truth)]),
        ]
    )
