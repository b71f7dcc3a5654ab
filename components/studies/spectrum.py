"""The primordial spectra of an inflaton potential: for the Spectrum page, and `uaa spectrum`."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core.for_front_end import Range

from ..inputs import inflatons as i
from ..inputs import parameters as p
from ..inputs.families import Universe
from ..inputs.kinds import Number
from ..inputs.numbers import readable, share
from ..inputs.request import Form, Request
from .base import Study
from .computations import primordial
from .jobs import Compute, Job, Results, Table

_COARSE_POINTS, _POINTS, _FIRST_ORDER_POINTS = 120, 1200, 160
CHECKS = {"low check": 0.2, "middle check": 0.5, "high check": 0.9}

_K_MIN = Number(
    key="pkmin",
    flag="k-min",
    label="k from",
    help="The first k, in the universe's units, where a = 1 at t = 0; by default, the page's",
    default="",
    allowed=Range(1e-30, 1e300),
    optional=True,
)
_K_MAX = replace(_K_MIN, key="pkmax", flag="k-max", label="k to", help="The last k")
_ROWS = replace(p.POINTS, key="pn", help="How many k, evenly spaced in ln k", default="25")


@lru_cache(maxsize=4)
def _normalised(universe: Universe, amplitude: float, e_folds: float) -> Universe:
    """Kept, since each of a page's answers plans its jobs anew."""
    return universe.normalised(amplitude, e_folds)


def universe_of(request: Request) -> Universe:
    """With V rescaled, if an amplitude is asked for."""
    if request[i.AMPLITUDE] is None:
        return request.universe
    return _normalised(request.universe, request[i.AMPLITUDE], request[i.PIVOT_E_FOLDS])


def _pivot_job(request: Request, universe: Universe) -> Job:
    where = {"e_folds": request[i.PIVOT_E_FOLDS], "k_pivot": request[i.PIVOT_K]}
    return Job(primordial.pivot, {"universe": universe} | where)


def pivot_numbers(pivot: Mapping[str, Any]) -> list[tuple[str, str]]:
    if "tilt" not in pivot:
        return []
    return [
        ("Amplitude Aₛ", readable(pivot["amplitude"], 4)),
        ("Tilt nₛ", readable(pivot["tilt"], 5)),
        ("Its running", readable(pivot["running"])),
        ("Error of those two", readable(pivot["error_estimate"], 1)),
        ("Tensor ratio r", readable(pivot["ratio"], 4)),
        ("Pivot’s k", readable(pivot["k"], 4)),
    ]


def sentence(e_folds: float, spectrum: Table) -> str:
    error = share(float(spectrum["error_estimate"].max()), digits=1)
    return (
        f"Inflation lasts {readable(e_folds, 4)} e-folds. Converged UAA has both spectra within "
        f"{error}, by its own estimate."
    )


class _OfAUniverse(Study):
    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        table = dict((results.get("spectrum") or results["coarse"]).table)
        if "pivot" in results and (unit := results["pivot"].facts.get("per_megaparsec")):
            table["k_per_megaparsec"] = table["k"] * unit
        rest = super().tables(request, results)
        if rows := [rest.pop(name) for name in CHECKS if name in rest]:
            rest["checks"] = {key: np.concatenate([row[key] for row in rows]) for key in rows[0]}
        return {"spectrum": table} | {
            name: rest[name] for name in rest if name not in ("coarse", "spectrum")
        }

    def facts(self, results: Results) -> Mapping[str, Any]:
        return {**results["spectrum"].facts, "pivot": results["pivot"].facts}


class SpectrumStudy(_OfAUniverse):
    slug = "spectrum"
    form = Form(
        (*i.INFLATON.with_parameters, *i.OF_THE_PIVOT, i.MODE, i.SPECTRUM_ZOOM, i.RATIO_ZOOM)
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        universe = universe_of(request)
        own = {"universe": universe}
        shown = own | {"zoom": request[i.SPECTRUM_ZOOM]}
        jobs = {
            "coarse": Job(primordial.spectrum, shown | {"points": _COARSE_POINTS}),
            "pivot": replace(_pivot_job(request, universe), out_of_turn=True),
            "spectrum": Job(primordial.spectrum, shown | {"points": _POINTS}),
            "history": Job(primordial.history, own, out_of_turn=True),
            "crossings": Job(primordial.crossings, own | {"k": request[i.MODE]}, out_of_turn=True),
        }
        if isinstance(universe, uaa.LoopCosmology):
            near = own | {"zoom": request[i.RATIO_ZOOM], "points": _POINTS}
            jobs["ratio"] = Job(primordial.ratio_to_gr, near, out_of_turn=True)
        jobs["first_order"] = Job(primordial.first_order, shown | {"points": _FIRST_ORDER_POINTS})
        # One mode a job, since a moving slider waits for the job in hand.
        return jobs | {
            name: Job(primordial.check, own | {"share": place}, for_pins=False, out_of_turn=True)
            for name, place in CHECKS.items()
        }

    def python(self, request: Request, compute: Compute) -> str:
        coarse = self.plan(request, compute)["coarse"]
        low, high = map(float, compute(coarse).table["k"][[0, -1]])
        lines = [
            f"universe = uaa.{coarse.arguments['universe']!r}",
            f"k = np.geomspace({low!r}, {high!r}, {_POINTS})",
            f"spectrum = uaa.primordial_spectrum(universe, k, tolerance={primordial.TOLERANCE})",
            "scalar, tensor = spectrum.smoothed()  # the phase average, where k is too coarse",
            "history = universe.history  # .time, .log_a, .phi, .hubble, .epsilon, .eta",
            "",
            "try:",
            f"    pivot = uaa.pivot(universe, {request[i.PIVOT_E_FOLDS]}, {request[i.PIVOT_K]})",
            "    print(pivot.amplitude, pivot.tilt, pivot.running, pivot.ratio)",
            "except uaa.InputError as refusal:",
            "    print(refusal)",
        ]
        return "\n".join([*lines, ""])


class PrimordialStudy(_OfAUniverse):
    slug = "primordial"
    form = Form((*i.INFLATON.with_parameters, *i.OF_THE_PIVOT, _K_MIN, _K_MAX, _ROWS))

    def shown_by(self, request: Request) -> str:
        return SpectrumStudy.slug

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        universe = universe_of(request)
        allowed = universe.k_range
        for end in (_K_MIN, _K_MAX):
            if request[end] is not None:
                allowed.check(end.key, request[end])
        usual = primordial.usual_span(universe)
        low, high = request[_K_MIN] or usual[0], request[_K_MAX] or usual[1]
        if high <= low:
            raise uaa.InputError(_K_MAX.key, f"must be above the first k, {low:.6g}")
        grid = {"low": low, "high": high, "points": request[_ROWS]}
        return {
            "spectrum": Job(primordial.between, {"universe": universe} | grid),
            "pivot": _pivot_job(request, universe),
        }
