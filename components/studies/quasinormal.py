"""What the Black holes page and `uaa qnm` share: their answer, and its scan."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ..inputs import parameters as p
from ..inputs.barriers import BARRIER, OVERTONES, SOLAR_MASSES, radiating_field
from ..inputs.calls import Variable
from ..inputs.metrics import OF_THE_FIELD, F
from ..inputs.numbers import complex_number, exact
from ..inputs.potentials import SPIN
from ..inputs.request import BadRequestError, Form, Request
from ..inputs.scans import SCAN, chosen
from . import frequencies, observables, scans, verdict
from .base import Study
from .computations import ringing, setup, spacetime
from .jobs import Compute, Job, Result, Results, Table, complex_column
from .quantities import Headline, Quantity, headline

_OF_THE_FIELD = {one.key for one in (*OF_THE_FIELD, SPIN)}
_FORM = Form(BARRIER.with_parameters)
_COLUMNS = (
    *(
        f"{method}_{part}"
        for method in ("numerical", "converged")
        for part in ("re", "im", "error_estimate")
    ),
    "quality_factor",
)
_ERROR = "numerical_error_estimate"
NO_FUNDAMENTAL = "The numerical method cannot vouch for this black hole’s fundamental mode."

PITCH = Quantity("Pitch", "Re ω", r"\mathrm{Re}\,\omega", "numerical_re", _ERROR, "converged_re")
DECAY = Quantity("Decay", "Im ω", r"\mathrm{Im}\,\omega", "numerical_im", _ERROR, "converged_im")
HERTZ = Quantity("Frequency", "f", "f", "hertz", "hertz_error", unit="Hz")
LIFETIME = Quantity("Damping time", "τ", r"\tau", "milliseconds", "milliseconds_error", unit="ms")


def scans_the_mass(request: Request) -> bool:
    return bool(request.get(SCAN)) and chosen(request).parameter.key == SOLAR_MASSES.key


def power(texts: tuple[tuple[str, str], ...], field: str) -> Result:
    try:
        metric = spacetime.metric_of(_FORM.read(dict(texts)).potential)
    except BadRequestError:  # the frequencies' job says why
        return spacetime.without_radiation()
    assert metric is not None
    gaps = spacetime.observables(metric).facts["refusals"]
    if not metric.horizons:
        return spacetime.without_radiation(*gaps)
    facts = spacetime.radiation(metric, field).facts
    gaps += facts["refusals"][-1:] * math.isnan(facts["power"])
    return Result(facts={**facts, "refusals": gaps})


class RingingStudy(Study):
    finds = "frequencies"

    def recipe(self, request: Request) -> dict[str, Any]:
        """For swept UAA."""
        return {}

    def quantities(self, request: Request) -> tuple[Quantity, ...]:
        if scans_the_mass(request):
            return HERTZ, LIFETIME
        if SOLAR_MASSES not in request or F in request:  # M is not its unit of length
            return PITCH, DECAY
        return tuple(
            replace(
                one,
                symbol=one.symbol.replace("ω", "Mω"),
                tex=one.tex.replace(r"\omega", r"M\omega"),
            )
            for one in (PITCH, DECAY)
        )

    def count(self, request: Request) -> int:
        return int(request[OVERTONES])

    def unused_by_answer(self, request: Request) -> Collection[str]:
        return SOLAR_MASSES.key, *(one.key for one in p.REFINEMENTS)

    def answer_jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        potential, _ = setup.barrier_at(request, ringing.Q0_SQUARED)
        own = {"potential": potential, "count": request[OVERTONES]}
        jobs = {
            "numerical": Job(ringing.by_method, own | {"method": "numerical"}),
            "converged": Job(ringing.converged, own | self.recipe(request)),
            "eikonal": Job(ringing.eikonal, own),
        }
        if metric := spacetime.metric_of(potential):
            jobs["metric"] = Job(spacetime.observables, {"metric": metric})
        return jobs

    def answer(self, request: Request, results: Results) -> Result:
        if "modes" in results:  # the plan's
            table, mass = frequencies.modes_table(request, results), results["modes"].facts["mass"]
            return Result(_with_hertz(request, table, mass), {"refusals": []})
        found = results["numerical"], results["converged"]
        made = {**found[0].table, **found[1].table}
        made["quality_factor"] = ringing.quality_factor(complex_column(made, "numerical"))
        made |= results["eikonal"].table
        for name, column in results.get("metric", Result()).table.items():
            made[name] = np.repeat(column, request[OVERTONES])
        refusals = [why for each in found for why in each.facts["refusals"]]
        mass = getattr(request.potential, "mass", None)
        refusals += [frequencies.on_the_mass(None)] * (SOLAR_MASSES in request and not mass)
        return Result(_with_hertz(request, made, mass), {"refusals": refusals})

    def scan_jobs(self, request: Request) -> dict[str, Job]:
        """A black hole's power has jobs of its own, since it is the same whatever rings."""
        jobs, scan = super().scan_jobs(request), chosen(request)
        if not request.family.call:
            return jobs
        own = {one.key for one in request.family.parameters} - _OF_THE_FIELD
        for place, value in enumerate(scan.values):
            varied = {**request.texts, scan.parameter.key: exact(value)}
            texts = {BARRIER.key: request.family.key} | {
                key: text
                for key, text in varied.items()
                if key in own or key.startswith(p.FORMULA_PREFIX)
            }
            arguments = {"texts": tuple(sorted(texts.items())), "field": radiating_field(request)}
            job = Job(power, arguments, for_pins=self.scans_alone, out_of_turn=True)
            jobs[f"{observables.POWER_AT}{place}"] = job
        return jobs

    def scan_table(self, request: Request, results: Results) -> Table:
        """It has the power once that is known at every value."""
        count = self.count(request)
        needed = (name for one in self.quantities(request) for name in one.columns)
        table = dict(scans.table(results, (*_COLUMNS, *needed), count))
        powers = [
            results.get(name.replace(scans.PREFIX, observables.POWER_AT))
            for name in results
            if name.startswith(scans.PREFIX)
        ]
        if all(powers):
            parts = [observables.power_columns(each.facts, count) for each in powers if each]
            table |= {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        return table


def _with_hertz(request: Request, table: Table, mass: float | None) -> Table:
    if not (mass and SOLAR_MASSES in request):
        return table
    table = ringing.with_units(table, mass, request[SOLAR_MASSES])
    errors = {
        one.error: frequencies.carried_error(table, one.column, part.column)
        for one, part in ((HERTZ, PITCH), (LIFETIME, DECAY))
    }
    return {**table, **errors}


def headlines(answer: Table, mass: float | None) -> list[Headline]:
    """Of the fundamental mode. With a mass, ω is in units of 1/M."""
    omega, error = complex_column(answer, "numerical")[0], answer[_ERROR][0]
    if math.isnan(omega.real):
        return []
    scale, symbol = (mass, "Mω") if mass and HERTZ.column in answer else (1, "ω")
    fundamental = Headline(
        "Fundamental mode", symbol, complex_number(scale * omega, 6, scale * error)
    )
    return [fundamental, *headline(HERTZ, answer, most=4), *headline(LIFETIME, answer, most=4)]


def trust(modes: Table) -> str:
    size = abs(complex_column(modes, "numerical")[0])
    if math.isnan(size):
        return NO_FUNDAMENTAL
    errors = [modes[name][0] for name in ("converged_error", _ERROR) if name in modes]
    has_both = len(errors) == 2 and not math.isnan(errors[0])
    how = verdict.comparing("converged UAA", "it", max(errors) / size) if has_both else ""
    return verdict.sure_by("a numerical solution", how)


def scan_as_python(request: Request, count: int) -> list[str]:
    scan = chosen(request)
    one = scan.parameter
    assert request.family.call is not None
    source = request.family.call({**request.values, one.key: Variable("value")}).python()
    values = [int(value) if one.whole else value for value in scan.values]
    call = f"uaa.quasinormal_scan(scanned.values(), range({count})"
    return [
        "scanned = {}",
        f"for value in {values}:",
        "    try:",
        f"        scanned[value] = {source}",
        "    except uaa.InputError as error:",
        "        print(value, error)",
        f'numerical_scan = {call}, "numerical")',
        f"converged_scan = {call}, tolerance={ringing.TOLERANCE})",
    ]
