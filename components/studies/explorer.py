"""One mode, three ways."""

from collections.abc import Mapping
from typing import Any

from ..inputs import parameters as p
from ..inputs import units
from ..inputs.potentials import POTENTIAL
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN
from .computations import mode, setup
from .jobs import Compute, Job, Results, Table
from .transmission import TRUE, TransmissionStudy


class ExplorerStudy(TransmissionStudy):
    slug = ""
    form = Form(
        (
            *(*POTENTIAL.with_parameters, p.K, p.ENERGY, p.SPLIT, p.Q0_SQUARED, *p.REFINEMENTS),
            *(p.Y_MIN, p.Y_MAX, p.START, p.INITIAL, p.POINTS, p.VIEW, p.SCALE, p.Y_ZOOM),
            *(*units.PARAMETERS, units.ENERGY, SCAN),
        )
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        jobs = mode.jobs(setup.from_request(request, compute))
        return jobs | {TRUE: self.answer_jobs(request, compute)[TRUE]}

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        table = results["mode"].table
        if request.units:
            table = {**table, "V": table["V"] / request.units.k_squared_per_energy}
        return {"mode": table} | self.answer_as_table(request, results)

    def facts(self, request: Request, results: Results) -> Mapping[str, Any]:
        return mode_facts(request, results)

    def units(self, length: str, energy: str) -> dict[str, str]:
        return mode_units(length, energy)

    def python(self, request: Request, compute: Compute) -> str:
        return setup.from_request(request, compute).python(request)


def mode_facts(request: Request, results: Results) -> Mapping[str, Any]:
    facts = results["summary"].facts
    return {**facts, "energy": request[units.ENERGY]} if request.units else facts


def mode_units(length: str, energy: str) -> dict[str, str]:
    return {
        "y|width|turning_points|breaks": length,
        "V|energy": energy,
        "k|local_rate": f"1/{length}",
        "g": f"1/{length}^2",
    }
