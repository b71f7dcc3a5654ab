"""One mode, three ways."""

from ..inputs import parameters as p
from ..inputs.potentials import POTENTIAL
from ..inputs.request import Form, Request
from .base import Study
from .computations import mode, setup
from .jobs import Compute, Job, Results, Table


class ExplorerStudy(Study):
    slug = ""
    form = Form(
        (
            *(*POTENTIAL.with_parameters, p.K, p.ENERGY, p.SPLIT, p.Q0_SQUARED, *p.REFINEMENTS),
            *(p.Y_MIN, p.Y_MAX, p.START, p.INITIAL, p.POINTS, p.VIEW, p.SCALE, p.Y_ZOOM),
        )
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        return mode.jobs(setup.from_request(request, compute))

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        return {"mode": results["mode"].table}

    def python(self, request: Request, compute: Compute) -> str:
        return setup.from_request(request, compute).python()
