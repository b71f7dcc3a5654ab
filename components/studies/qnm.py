"""Quasinormal frequencies alone, for `uaa qnm`."""

from dataclasses import replace

from uaa_core.for_front_end import Range, limits

from ..inputs import parameters as p
from ..inputs.kinds import Choice, Number, Option
from ..inputs.potentials import POSCHL_TELLER, POTENTIAL, REGGE_WHEELER, ZERILLI
from ..inputs.request import Form, Request
from .base import Study
from .computations import ringing, setup
from .jobs import Compute, Job, Results, Table

_RINGERS = replace(
    POTENTIAL,
    default="rw",
    families=(POSCHL_TELLER, REGGE_WHEELER, ZERILLI),
)
_OVERTONES = Number(
    key="overtones",
    flag="overtones",
    label="Overtones",
    help="How many, counting from the fundamental mode",
    default="4",
    allowed=Range(1, limits.OVERTONE.high + 1),
    whole=True,
)
_ORDERS = [str(order) for order in range(1, int(limits.QUASINORMAL_ORDER.high) + 1)]
_ORDER = Choice(
    key="qorder",
    flag="order",
    label="Order",
    help="The order of the quantisation condition",
    default="best",
    options=tuple(Option(order, order) for order in ("best", *_ORDERS)),
)


class QnmStudy(Study):
    slug = "qnm"
    form = Form((*_RINGERS.with_parameters, p.SOLAR_MASSES, _OVERTONES, _ORDER))

    def shown_by(self, request: Request) -> str:
        return "explorer" if request.family is POSCHL_TELLER else "black-holes"

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        potential, _ = setup.barrier_at(request, 0.25)
        order = None if request[_ORDER] == "best" else int(request[_ORDER])
        arguments = {"potential": potential, "count": request[_OVERTONES], "order": order}
        return {"modes": Job(ringing.modes, arguments)}

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        table = results["modes"].table
        if p.SOLAR_MASSES in request:
            table = ringing.with_units(table, request[p.SOLAR_MASSES])
        return {"modes": table}
