"""The levels of a well, by UAA and numerically."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

import uaa_core as uaa

from ..inputs import parameters as p
from ..inputs import units, walls
from ..inputs.kinds import Texts, zoomed
from ..inputs.numbers import readable, sure_count
from ..inputs.potentials import FORMULA, POTENTIAL, WELL, WELL_FORMULA, YOUR_FORMULA
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN
from . import scripts, verdict, work
from .base import Study
from .computations import levels
from .jobs import Compute, FloatArray, Job, Result, Results, Table
from .quantities import Quantity

_SWEEPS = (0, 1, 2, 3, 4, 6)
_SCANNED_LEVELS = 2
_EXACT_ENOUGH = 11  # digits; a level with so many is written 1.2, and not 1.2000000000
_ROUNDING, _TINY = 1e-14, 1e-300  # a level below this share of the highest is written 0

LEVEL = Quantity("Level", "E", "E", "energy_numerical", "error_estimate_numerical", "energy_uaa")
GAP = Quantity("Gap to the next level", "ΔE", r"\Delta E", "gap_numerical", "gap_error")


class LevelsStudy(Study):
    """The table alone, for `uaa levels`."""

    slug = "levels"
    finds = "levels"
    scans_alone = True
    form = Form(
        (
            *(*WELL.with_parameters, p.LEVELS, *p.REFINEMENTS),
            *(*walls.PARAMETERS, *units.PARAMETERS, SCAN),
        )
    )

    def shown_by(self, request: Request) -> str:
        return "wells"

    def for_explorer(self, request: Request) -> Texts:
        kept = {key: text for key, text in request.texts.items() if key != p.Y_ZOOM.key}
        if WELL_FORMULA.key in kept:
            kept[FORMULA.key] = kept[WELL_FORMULA.key]
        return kept | {POTENTIAL.key: request.family.key}

    def from_explorer(self, texts: Texts) -> Texts:
        """A potential that is not the user's is named, so that it is refused and not ignored."""
        if texts[POTENTIAL.key] != YOUR_FORMULA.key:
            return {**texts, WELL.key: texts[POTENTIAL.key]}
        return {**texts, WELL_FORMULA.key: texts[FORMULA.key]}

    def quantities(self, request: Request) -> tuple[Quantity, ...]:
        unit = units.symbols(request.units)[1]
        return replace(LEVEL, unit=unit), replace(GAP, unit=unit)

    def count(self, request: Request) -> int:
        return int(request[p.LEVELS])

    def answer_jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        asked = {"potential": request.potential, "count": request[p.LEVELS], **_setting(request)}
        return {
            "numerical": Job(levels.numerical, asked),
            "uaa": Job(levels.by_uaa, asked | {"name": "uaa"} | request.refinements),
        }

    def answer(self, request: Request, results: Results) -> Result:
        if "numerical" not in results:
            return super().answer(request, results)
        table = dict(LevelsStudy.tables(self, request, results)["levels"])
        energy, error = table[LEVEL.column], table[LEVEL.error]
        table[GAP.column] = np.append(np.diff(energy), math.nan)
        table[GAP.error] = error + np.append(error[1:], math.nan)
        facts = self.facts(request, results)
        return Result(table, {"refusals": [*filter(None, [facts["shortage"]]), *facts["refusals"]]})

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        jobs = self.answer_jobs(request, compute)
        converged = {"name": "converged", "tolerance": levels.CONVERGED}
        return jobs | {
            "converged": Job(levels.by_uaa, {**jobs["numerical"].arguments, **converged})
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        table = dict(results["numerical"].table)
        count = len(table["n"])
        for name in ("uaa", "converged"):
            for column, values in (results[name].table if name in results else {}).items():
                table[column] = np.append(values, np.full(count, math.nan))[:count]
            if f"energy_{name}" in table:
                table[f"error_{name}"] = np.abs(table[f"energy_{name}"] - table["energy_numerical"])
        return {"levels": table}

    def units(self, length: str, energy: str) -> dict[str, str]:
        return {
            "y|extent": length,
            "V|(energy|error|gap)_.*": energy,
            "mu_.*": f"1/{length}^0.5",
        }

    def facts(self, request: Request, results: Results) -> verdict.Facts:
        refusals = [each.facts["refusal"] for each in results.values() if "refusal" in each.facts]
        return {**next(iter(results.values())).facts, "refusals": list(dict.fromkeys(refusals))}


class WellsStudy(LevelsStudy):
    slug = "wells"
    scans_alone = False
    form = Form((*LevelsStudy.form.parameters, p.Y_ZOOM))

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        first, *others = super().plan(request, compute).items()
        try:
            extent = tuple(compute(first[1]).facts["extent"])
        except uaa.AccuracyError as refusal:
            if not isinstance(request.subject, uaa.Table):
                raise
            # The sight of its rows may say why.
            arguments = {"potential": request.subject, "refusal": work.explained(refusal, request)}
            return {"fit": Job(levels.fit_alone, arguments)}
        low, high = zoomed(request[p.Y_ZOOM], extent, extent)
        drawn = Job(levels.wavefunctions, {**first[1].arguments, "low": low, "high": high})
        scanned = {**first[1].arguments, "count": _SCANNED_LEVELS, "name": "uaa"}
        scan = {f"sweeps {n}": Job(levels.by_uaa, scanned | {"sweeps": n}) for n in _SWEEPS}
        return dict([first, ("wavefunctions", drawn), *others]) | scan

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        if "fit" in results:
            return {"wavefunctions": results["fit"].table}
        found = super().tables(request, results)
        if "wavefunctions" in results:
            found["wavefunctions"] = results["wavefunctions"].table
        truth = found["levels"]["energy_numerical"][:_SCANNED_LEVELS]
        rows = [
            [
                n,
                *np.abs(
                    results[name].table.get("energy_uaa", truth * math.nan)[: len(truth)] - truth
                ),
            ]
            for n in _SWEEPS
            if (name := f"sweeps {n}") in results
        ]
        if rows:
            columns = ("sweeps", *(f"error_{n}" for n in range(len(truth))))
            found["sweeps"] = dict(zip(columns, np.array(rows).T, strict=True))
        return found

    def python(self, request: Request, compute: Compute) -> str:
        asked = ", ".join(
            [
                f"potential, {request[p.LEVELS]}",
                *(f"{name}={value!r}" for name, value in walls.arguments(request.values).items()),
                *["units=units"] * bool(request.units),
            ]
        )
        recipe = ", ".join(f"{name}={value!r}" for name, value in request.refinements.items())
        return (
            f"{scripts.potential(request.potential, request.units)}"
            f'numerical = uaa.bound_states({asked}, method="numerical")\n'
            "print(numerical)  # numerical.energy, .error_estimate, .gap, .wavefunction(y)\n"
            "try:\n"
            f"    converged = uaa.bound_states({asked}, tolerance={levels.CONVERGED})\n"
            f"    by_uaa = uaa.bound_states({asked}, {recipe})\n"
            "    print(converged, by_uaa, sep='\\n')\n"
            "except uaa.AccuracyError as refusal:\n"
            "    print(refusal)\n"
        )


def _setting(request: Request) -> dict[str, Any]:
    return walls.arguments(request.values) | ({"units": request.units} if request.units else {})


def sure(value: float, error: float, most: int = 12) -> str:
    """With no more digits than its absolute error allows."""
    if abs(value) < error:
        return "0"
    count = sure_count(value, error, most)
    return readable(value, count, with_zeros=count < min(most, _EXACT_ENOUGH))


def level_digits(table: Table, unit: str = "") -> int:
    """How many to show: seven, on top of those that all the levels share."""
    energy = table["energy_numerical"]
    spread = np.ptp(energy)
    return 7 + (int(np.log10(max(np.abs(energy).max() / spread, 1))) if spread else 4 * bool(unit))


def level_rows(table: Table, unit: str = "") -> list[list[str]]:
    """Errors are absolute. UAA's is its distance from the numerical level, plus that level's own.

    That holds the error of a fit to data. A level ends at that error's second digit, as a
    measurement does: sure digits alone may not even show the spacing of −1094.76 and −1094.73.
    """
    own_error = table["error_estimate_numerical"]

    def values(name: str, most: int, errors: FloatArray = own_error) -> list[str]:
        errors = np.fmax(errors, _ROUNDING * np.abs(table["energy_numerical"]).max() + _TINY)
        last_place = 10 ** np.floor(np.log10(errors) - 1)
        shown = np.where(np.abs(table[name]) < errors, 0, table[name])
        return [sure(*pair, most) for pair in zip(shown, 0.4 * last_place, strict=True)]

    columns = [["n", *(readable(n) for n in table["n"])]]
    for name, title, digits in (
        ("uaa", "UAA", min(level_digits(table, unit) + 1, 12)),
        ("converged", "Converged UAA", 12),
    ):
        if f"energy_{name}" in table:
            errors = (readable(each, 2) for each in table[f"error_{name}"] + own_error)
            columns += [[title, *values(f"energy_{name}", digits)], ["Its error", *errors]]
    columns.append(["Numerical", *values("energy_numerical", 12)])
    columns.append(["Its error", *(readable(each, 2) for each in own_error)])
    if "gap_numerical" in table:
        # A close pair's errors mostly cancel, so a gap always has its first digits.
        kept = np.fmin(own_error, table["gap_numerical"])
        columns.append(["Gap to the next", *values("gap_numerical", 5, kept)])
    for column in columns[1:]:
        column[0] = column[0] if column[0] == "Its error" else units.titled(column[0], unit)
    return [list(row) for row in zip(*columns, strict=True)]
