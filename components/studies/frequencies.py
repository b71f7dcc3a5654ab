"""The table of quasinormal frequencies that the Black holes page and `uaa qnm` share."""

from itertools import repeat

import numpy as np

from ..inputs.barriers import SOLAR_MASSES
from ..inputs.numbers import complex_number, readable, share, shown, sure_count
from ..inputs.request import Request
from .computations import ringing
from .jobs import Array, FloatArray, Results, Table, complex_column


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
    eikonal = {name: later.pop(name) for name in list(later) if name.startswith("eikonal")}
    for method in ("wkb", "converged"):
        if f"{method}_re" in later:
            later[f"{method}_error"] = np.abs(complex_column(later, method) - truth)
    later["quality_factor"] = ringing.quality_factor(truth)
    if eikonal:
        later |= eikonal | {"eikonal_error": np.abs(complex_column(eikonal, "eikonal") - truth)}
    return {**table, **later}


def _refusals(results: Results, *names: str) -> list[str]:
    return [why for name in names if name in results for why in results[name].facts["refusals"]]


def _merged(gaps: list[str]) -> list[str]:
    """Each is "which: why". Those with the same reason become one."""
    by_reason: dict[str, list[str]] = {}
    for gap in gaps:
        which, why = gap.split(": ", 1) if ", n = " in gap else ("", gap)
        by_reason.setdefault(why, []).append(which)
    return [": ".join(filter(None, ["; ".join(each), why])) for why, each in by_reason.items()]


def precise_gaps(results: Results) -> list[str]:
    """Why each cell of `precise_rows` that is empty is so."""
    return _merged(_refusals(results, "modes", "converged", "overdamped"))


def series_gaps(results: Results) -> list[str]:
    return _merged([*_refusals(results, "series"), *results["modes"].facts["series_refusals"]])


def refusals(results: Results) -> list[str]:
    return precise_gaps(results) + series_gaps(results)


def on_the_overdamped(modes: Table, overdamped: Table | None) -> list[str]:
    """A sentence, if one of them is the last thing to be heard."""
    if not overdamped or not (overdamped["numerical_im"] > modes["numerical_im"][0]).any():
        return []
    omega = readable(overdamped["numerical_im"][0], 6)
    return [f"A mode that does not ring, ω = {omega}i, dies more slowly than the fundamental."]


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


def _sure(modes: Table, method: str) -> list[str]:
    errors = modes[f"{method}_error_estimate"]
    return list(map(complex_number, complex_column(modes, method), repeat(10), errors))


def carried_error(modes: Table, column: str, part: str) -> FloatArray:
    """Of a column that goes as that part of the numerical ω, or as its inverse. Absolute."""
    with np.errstate(all="ignore"):
        return np.abs(modes[column] * modes["numerical_error_estimate"] / modes[part])


def _milliseconds(modes: Table) -> list[str]:
    """The damping times. A long-lived mode's has few digits."""
    times, errors = modes["milliseconds"], carried_error(modes, "milliseconds", "numerical_im")
    return list(map(readable, times, map(sure_count, times, errors, repeat(5))))


def _rows(columns: list[tuple[str, list[str]]]) -> list[list[str]]:
    return [list(row) for row in zip(*([head, *cells] for head, cells in columns), strict=True)]


def _relative(modes: Table, method: str, error: str) -> list[str]:
    shares = modes[f"{method}_{error}"] / abs(complex_column(modes, method))
    return [readable(each, 1) for each in shares]


def differences(modes: Table) -> list[str]:
    """Of converged UAA from the numerical frequencies, relative."""
    return _relative(modes, "converged", "error")


def precise_rows(
    modes: Table, overdamped: Table | None, swept: str = "Converged UAA"
) -> list[list[str]]:
    """The two methods that reach ten digits, and then the overdamped modes. Errors are relative."""
    parts = [["…"] * len(modes["n"])] * 3
    if "converged_re" in modes:
        parts = [_sure(modes, "converged")]
        parts += [_relative(modes, "converged", "error_estimate"), differences(modes)]
    columns = [
        ("n", _cells(modes["n"], 2)),
        ("Numerical", _sure(modes, "numerical")),
        ("Estimated error", _relative(modes, "numerical", "error_estimate")),
        *zip((swept, "Estimated error", "Difference"), parts, strict=True),
        ("Quality", [shown(*each, 5) for each in zip(*quality_factors(modes), strict=True)]),
    ]
    if "hertz" in modes:
        columns += [("Hz", _cells(modes["hertz"], 5)), ("ms", _milliseconds(modes))]
    rows = _rows(columns)
    for rate, error in (
        zip(overdamped["numerical_im"], overdamped["error_estimate"], strict=True)
        if overdamped
        else ()
    ):
        cells = ["—", f"{shown(rate, error, 10)}i, overdamped", readable(error / -rate, 1)]
        rows.append(cells + ["—"] * (len(columns) - len(cells)))
    return rows


def quality_factors(modes: Table) -> tuple[FloatArray, FloatArray]:
    """Of the numerical frequencies, with their absolute errors."""
    quality = modes["quality_factor"]
    spread = 1 / np.abs(modes["numerical_re"]) + 1 / np.abs(modes["numerical_im"])
    return quality, quality * modes["numerical_error_estimate"] * spread


def series_rows(modes: Table) -> list[list[str]]:
    """The two asymptotic series, and the eikonal estimate. Errors are relative."""
    by_uaa, by_wkb, truth = (complex_column(modes, name) for name in ("uaa", "wkb", "numerical"))
    estimate, error = modes["error_estimate"] / abs(by_uaa), modes["error"] / abs(truth)
    rough = modes["wkb_error_estimate"] / abs(by_wkb)
    columns = [
        ("n", _cells(modes["n"], 2)),
        ("UAA", _cells(by_uaa, 7)),
        ("Order", _cells(modes["order"], 2)),
        ("Estimated error", [share(each, 2) for each in estimate]),
        ("True error", [share(each) for each in error]),
        ("WKB–Padé", _cells(by_wkb, 7)),
        ("Rough estimate", [share(each, 1) for each in rough]),
        ("True error", [share(each, 2) for each in modes["wkb_error"] / abs(truth)]),
    ]
    if "eikonal_re" in modes:
        errors = [share(each, 2) for each in modes["eikonal_error"] / abs(truth)]
        columns += [
            ("Eikonal", _cells(complex_column(modes, "eikonal"), 4)),
            ("True error", errors),
        ]
    return _rows(columns)
