"""T, R and |β_k|² at one k: the answer of every study of a barrier."""

from collections.abc import Collection

from ..inputs import parameters as p
from ..inputs import units
from ..inputs.potentials import BETA
from ..inputs.request import Request
from .base import Study
from .computations import scattering, setup
from .jobs import Compute, Job, Result, Results
from .quantities import Quantity

TRUE, BY_UAA = "at k", "at k by UAA"  # the jobs' names

TRANSMISSION, REFLECTION, PARTICLES = (
    Quantity(meaning, symbol, tex, name, f"{name}_error", f"{name}_uaa")
    for meaning, symbol, tex, name in (
        ("Transmission", "T", "T", "transmission"),
        ("Reflection", "R", "R", "reflection"),
        ("Particles created", "|βₖ|²", r"|\beta_k|^2", "particle_number"),
    )
)
_OF_THE_MODE = tuple(one.key for one in (p.Y_MIN, p.Y_MAX, p.START, p.INITIAL))


def _height_needs_the_range(request: Request) -> bool:
    return BETA in request and request[p.SPLIT] == "best" and p.Y_MIN in request


def jobs(request: Request, compute: Compute) -> dict[str, Job]:
    split = given = request.get(p.Q0_SQUARED)
    if _height_needs_the_range(request):
        split = compute(setup.best_split_job(request)).facts["q0_squared"]
    potential = request.potential if request.units else setup.barrier_at(request, split)[0]
    energy = request.get(units.ENERGY if request.get(p.ENERGY) is None else p.ENERGY)
    wave = {"k": request[p.K]} if energy is None else {"energy": energy}
    asked = {"potential": potential, "units": request.units, **wave}
    recipe = {"q0_squared": given, **request.refinements}
    return {
        TRUE: Job(scattering.truth_at, asked),
        BY_UAA: Job(scattering.uaa_at, asked | recipe),
    }


def answer(results: Results) -> Result:
    true, by_uaa = (results.get(name, Result()) for name in (TRUE, BY_UAA))
    refusals = [true.facts.get("why_not"), true.table and by_uaa.facts.get("why_not")]
    table = {**true.table, **by_uaa.table} if true.table else {}
    return Result(table, {"refusals": list(filter(None, refusals))})


class TransmissionStudy(Study):
    finds = "transmission"

    def quantities(self, request: Request) -> tuple[Quantity, ...]:
        return TRANSMISSION, REFLECTION, PARTICLES

    def answer_jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        return jobs(request, compute)

    def answer(self, request: Request, results: Results) -> Result:
        return answer(results)

    def answered_by(self, request: Request) -> str:
        return scattering.true_method(request.potential).capitalize()

    def unused_by_answer(self, request: Request) -> Collection[str]:
        return () if _height_needs_the_range(request) else _OF_THE_MODE
