"""T, R and |β_k|² at one k or along a curve, for `uaa scatter`."""

from dataclasses import replace

import uaa_core as uaa

from ..inputs import parameters as p
from ..inputs.kinds import Choice, Option
from ..inputs.potentials import POTENTIAL
from ..inputs.request import Form, Request
from .base import Study
from .computations import scattering, setup
from .jobs import Compute, Job

_K_MAX = replace(
    p.K,
    key="kmax",
    flag="k-max",
    help="The last k of a curve that starts at --k",
    when={"curve": ("yes",)},
)
_K_POINTS = replace(
    p.POINTS,
    key="kn",
    help="How many k the curve has",
    default="50",
    display=False,
    when={"curve": ("yes",)},
)
_CURVE = Choice(
    key="curve", label="Curve", help="", default="no", options=(Option("no", ""), Option("yes", ""))
)


class ScatterStudy(Study):
    slug = "scatter"
    form = Form(
        (
            *POTENTIAL.with_parameters,
            p.K,
            _CURVE,
            _K_MAX,
            _K_POINTS,
            replace(p.SPLIT, flag=""),
            p.Q0_SQUARED,
            *p.REFINEMENTS,
        )
    )

    def shown_by(self, request: Request) -> str:
        return "explorer"

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        given, k = request.get(p.Q0_SQUARED), request[p.K]
        potential, _ = setup.barrier_at(request, given)
        last, points = (request[_K_MAX], request[_K_POINTS]) if _K_MAX in request else (k, 1)
        if points > 1 and last <= k:
            raise uaa.InputError(_K_MAX.key, "must be above --k")
        if points > 1 and request.potential_follows_k:
            raise uaa.InputError(_K_MAX.key, "needs a V that is the same at every k: add --set k=")
        arguments = {"potential": potential, "low": k, "high": last, "points": points}
        recipe = {"q0_squared": given, **request.refinements}
        return {"scattering": Job(scattering.spectrum, arguments | recipe)}
