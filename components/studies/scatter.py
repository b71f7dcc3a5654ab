"""T, R and |β_k|² at one k or along a curve, for `uaa scatter`."""

from dataclasses import replace

import uaa_core as uaa

from ..inputs import parameters as p
from ..inputs import units
from ..inputs.kinds import Choice, Option, Texts
from ..inputs.potentials import POTENTIAL
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN, chosen
from .computations import scattering, setup
from .jobs import Compute, Job, Results, Table
from .transmission import TRUE, TransmissionStudy

_K_MAX = replace(
    p.K,
    key="kmax",
    flag="k-max",
    help="The last k of a curve that starts at --k",
    may_be_scanned=False,
    when={"curve": ("yes",)},
)
_K_POINTS = replace(
    p.POINTS,
    key="kn",
    help="How many points the curve has",
    default="50",
    display=False,
    when={"curve": ("yes",)},
)
_ENERGY = replace(
    units.ENERGY,
    help="In place of k: the energy in its unit, or k² if there are no units",
    default="",
    when={},
    replaces=(p.K.key, _K_MAX.key),
    is_required=False,
)
_ENERGY_MAX = replace(
    _ENERGY,
    key="emax",
    flag="energy-max",
    help="The last energy of a curve that starts at --energy",
    when=_K_MAX.when,
    needs=(_ENERGY.key,),
    may_be_scanned=False,
    replaces=(),
)
# A family's own energy is for the page. Here it would take the place of k unasked.
_POTENTIAL = replace(
    POTENTIAL,
    families=tuple(
        replace(each, own_defaults={**each.own_defaults, _ENERGY.key: ""})
        for each in POTENTIAL.families
    ),
)
_CURVE = Choice(
    key="curve", label="Curve", help="", default="no", options=(Option("no", ""), Option("yes", ""))
)


def _check_for_an_energy(request: Request) -> None:
    if request.units and p.K in request:
        raise uaa.InputError(_ENERGY.key, "must be given, since there are units")


class ScatterStudy(TransmissionStudy):
    slug = "scatter"
    scans_alone = True
    form = Form(
        (
            *_POTENTIAL.with_parameters,
            p.K,
            _CURVE,
            _K_MAX,
            _K_POINTS,
            replace(p.SPLIT, flag=""),
            p.Q0_SQUARED,
            *p.REFINEMENTS,
            *(*units.PARAMETERS, _ENERGY, _ENERGY_MAX, SCAN),
        )
    )

    def shown_by(self, request: Request) -> str:
        return "explorer"

    def units(self, length: str, energy: str) -> dict[str, str]:
        return {"energy": energy}

    def for_explorer(self, request: Request) -> Texts:
        if request.units or p.K in request:
            return request.texts
        texts = dict(request.texts)
        return {p.ENERGY.key: texts.pop(_ENERGY.key), **texts}

    def scan_jobs(self, request: Request) -> dict[str, Job]:
        if _K_POINTS in request:
            raise uaa.InputError(SCAN.key, "has its own range, and does not go with a curve's")
        if chosen(request).parameter.key != _ENERGY.key:
            _check_for_an_energy(request)
        return super().scan_jobs(request)

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        _check_for_an_energy(request)
        first, last = (p.K, _K_MAX) if p.K in request else (_ENERGY, _ENERGY_MAX)
        low, points = request[first], request.get(_K_POINTS) or 1
        high = request.get(last) if _K_POINTS in request else low
        if high is None or (points > 1 and high <= low):
            raise uaa.InputError(last.key, f"must be above --{first.flag}")
        given = request.get(p.Q0_SQUARED)
        potential = request.potential if request.units else setup.barrier_at(request, given)[0]
        if points > 1 and request.potential_follows_k:
            raise uaa.InputError(_K_MAX.key, "needs a V that is the same at every k: add --set k=")
        arguments = {"potential": potential, "low": low, "high": high, "points": points}
        arguments |= {"across": first.flag, "units": request.units}
        recipe = {"q0_squared": given, **request.refinements}
        jobs = {"scattering": Job(scattering.spectrum, arguments | recipe)}
        return jobs | ({TRUE: self.answer_jobs(request, compute)[TRUE]} if points == 1 else {})

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        return {"scattering": results["scattering"].table}
