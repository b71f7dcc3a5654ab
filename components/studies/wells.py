"""The levels of a well, by UAA and numerically."""

import math

import numpy as np

from uaa_core.for_front_end import last_sure_place

from ..inputs import parameters as p
from ..inputs.kinds import Texts, zoomed
from ..inputs.numbers import readable
from ..inputs.potentials import FORMULA, POTENTIAL, WELL, WELL_FORMULA, YOUR_FORMULA
from ..inputs.request import Form, Request
from . import verdict
from .base import Study
from .computations import levels
from .jobs import Compute, Job, Results, Table

_SWEEPS = (0, 1, 2, 3, 4, 6)
_SCANNED_LEVELS = 2


class LevelsStudy(Study):
    """The table alone, for `uaa levels`."""

    slug = "levels"
    form = Form((*WELL.with_parameters, p.LEVELS, *p.REFINEMENTS))

    def shown_by(self, request: Request) -> str:
        return "wells"

    def for_explorer(self, request: Request) -> Texts:
        kept = {key: text for key, text in request.texts.items() if key != p.Y_ZOOM.key}
        return kept | {POTENTIAL.key: YOUR_FORMULA.key, FORMULA.key: kept.get(WELL_FORMULA.key, "")}

    def from_explorer(self, texts: Texts) -> Texts:
        """A potential that is no formula is named, so that it is refused and not ignored."""
        if texts[POTENTIAL.key] != YOUR_FORMULA.key:
            return {WELL.key: texts[POTENTIAL.key]}
        return {**texts, WELL_FORMULA.key: texts[FORMULA.key]}

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        asked = {"potential": request.potential, "count": request[p.LEVELS]}
        return {
            "numerical": Job(levels.numerical, asked),
            "uaa": Job(levels.by_uaa, asked | {"name": "uaa"} | request.refinements),
            "converged": Job(
                levels.by_uaa, asked | {"name": "converged", "tolerance": levels.CONVERGED}
            ),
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

    def facts(self, results: Results) -> verdict.Facts:
        refusals = [each.facts["refusal"] for each in results.values() if "refusal" in each.facts]
        return {**results["numerical"].facts, "refusals": list(dict.fromkeys(refusals))}


class WellsStudy(LevelsStudy):
    slug = "wells"
    form = Form((*LevelsStudy.form.parameters, p.Y_ZOOM))

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        first, *others = super().plan(request, compute).items()
        extent = tuple(compute(first[1]).facts["extent"])
        low, high = zoomed(request[p.Y_ZOOM], extent, extent)
        drawn = Job(levels.wavefunctions, {**first[1].arguments, "low": low, "high": high})
        scanned = {"potential": request.potential, "count": _SCANNED_LEVELS, "name": "uaa"}
        scan = {f"sweeps {n}": Job(levels.by_uaa, scanned | {"sweeps": n}) for n in _SWEEPS}
        return dict([first, ("wavefunctions", drawn), *others]) | scan

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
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
        count = request[p.LEVELS]
        recipe = ", ".join(f"{name}={value!r}" for name, value in request.refinements.items())
        return (
            f"potential = uaa.{request.potential!r}\n"
            f'numerical = uaa.bound_states(potential, {count}, "numerical")\n'
            "print(numerical)  # numerical.energy, .error_estimate, .gap, .wavefunction(y)\n"
            "try:\n"
            f"    converged = uaa.bound_states(potential, {count}, tolerance={levels.CONVERGED})\n"
            f"    by_uaa = uaa.bound_states(potential, {count}, {recipe})\n"
            "    print(converged, by_uaa, sep='\\n')\n"
            "except uaa.AccuracyError as refusal:\n"
            "    print(refusal)\n"
        )


def _sure_count(value: float, error: float) -> int:
    """How many significant digits are sure; at least one."""
    if not 0 < abs(value) < math.inf:
        return 1
    return max(math.floor(math.log10(abs(value))) + 1 - last_sure_place(abs(value), error), 1)


def level_rows(table: Table) -> list[list[str]]:
    """Errors are absolute. UAA's is its distance from the numerical level, plus that level's own.

    That holds the error of a fit to data, and no level has more digits than it allows.
    """
    own_error = table["error_estimate_numerical"]

    def values(name: str, most: int) -> list[str]:
        return [
            readable(value, min(most, _sure_count(value, error)))
            for value, error in zip(table[name], own_error, strict=True)
        ]

    columns = [["n", *(readable(n) for n in table["n"])]]
    for name, title, digits in (("uaa", "UAA", 8), ("converged", "Converged UAA", 12)):
        if f"energy_{name}" in table:
            errors = (readable(each, 2) for each in table[f"error_{name}"] + own_error)
            columns += [[title, *values(f"energy_{name}", digits)], ["Its error", *errors]]
    columns.append(["Numerical", *values("energy_numerical", 12)])
    columns.append(["Its error", *(readable(each, 2) for each in own_error)])
    if "gap_numerical" in table:
        columns.append(["Gap to the next", *values("gap_numerical", 5)])
    return [list(row) for row in zip(*columns, strict=True)]
