"""Quasinormal frequencies alone, for `uaa qnm`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from uaa_core.for_front_end import limits

from ..inputs import parameters as p
from ..inputs.barriers import BARRIER, BLACK_HOLE, OVERTONES, SOLAR_MASSES
from ..inputs.kinds import Choice, Option
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN
from . import frequencies, observables
from .computations import ringing, setup
from .jobs import Compute, Job, Results, Table
from .quasinormal import RingingStudy

_ORDERS = [str(order) for order in range(1, int(limits.QUASINORMAL_ORDER.high) + 1)]
_ORDER = Choice(
    key="qorder",
    flag="order",
    label="Order",
    help="The order of the quantisation condition",
    default="best",
    options=tuple(Option(order, order) for order in ("best", *_ORDERS)),
)
# Keys of their own, since in a link of the Black holes page the usual ones are the greybody's.
SWEEPS = replace(
    p.SWEEPS,
    key="qsweeps",
    core_names=("sweeps",),
    help=f"So many convergent corrections, in place of converging to {ringing.TOLERANCE:g}",
)
TOLERANCE = replace(p.TOLERANCE, key="qtol", core_names=("tolerance",))


class QnmStudy(RingingStudy):
    slug = "qnm"
    scans_alone = True
    form = Form(
        (*BARRIER.with_parameters, SOLAR_MASSES, OVERTONES, _ORDER, SWEEPS, TOLERANCE, SCAN)
    )

    def shown_by(self, request: Request) -> str:
        return "black-holes" if BLACK_HOLE.family(request.family.key) else "explorer"

    def recipe(self, request: Request) -> dict[str, Any]:
        return {"sweeps": request[SWEEPS], "tolerance": request[TOLERANCE]}

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        potential, _ = setup.barrier_at(request, ringing.Q0_SQUARED)
        order = None if request[_ORDER] == "best" else int(request[_ORDER])
        arguments = {"potential": potential, "count": request[OVERTONES]}
        modes = Job(ringing.modes, arguments)
        return {
            "modes": modes,
            "series": Job(ringing.series, arguments | {"order": order}),
            "converged": Job(ringing.converged, arguments | self.recipe(request)),
            **observables.jobs(request, ringing.resolved(compute(modes))),
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        return {"modes": frequencies.modes_table(request, results), **observables.tables(results)}

    def facts(self, request: Request, results: Results) -> Mapping[str, Any]:
        return {"refusals": frequencies.refusals(results), "mass": results["modes"].facts["mass"]}

    def exported(
        self, request: Request, results: Results
    ) -> tuple[dict[str, Table], Mapping[str, Any]]:
        tables, facts = super().exported(request, results)
        notes = {"notes": observables.notes(request, results)} if request.family.call else {}
        return tables, {"refusals": facts.get("scan_refusals"), **facts, **notes}
