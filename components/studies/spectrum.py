"""The primordial spectra of an inflaton potential: for the Spectrum page, and `uaa spectrum`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core.for_front_end import Range, planck, unscaled

from ..inputs import inflatons as i
from ..inputs import parameters as p
from ..inputs.advice import followable
from ..inputs.families import Universe
from ..inputs.kinds import Number, Texts
from ..inputs.numbers import readable
from ..inputs.request import BadRequestError, Form, Request
from ..inputs.scans import SCAN
from . import sky
from .base import Study
from .computations import primordial
from .jobs import Compute, Job, Result, Results, Table
from .quantities import Headline, Quantity, headline

_COARSE_POINTS, _POINTS, _ZOOMED_POINTS, _FIRST_ORDER_POINTS = 120, 2400, 1200, 240
#: How each column or fact goes with the height of V, in GR.
_POWERS_OF_THE_HEIGHT = {
    **{kind + part: 1.0 for kind in primordial.KINDS for part in ("", "_mean", "_low", "_high")},
    **dict.fromkeys(("amplitude", "tt", "power_law", "cosmic_variance"), 1.0),
    **dict.fromkeys(("k", "hubble", "phi_dot"), 0.5),
    **dict.fromkeys(("time", "per_megaparsec"), -0.5),
}
TILT = Quantity("Spectral tilt", "nₛ", "n_s", "tilt", "error_estimate")
RATIO = Quantity("Tensor-to-scalar ratio", "r", "r", "ratio", "ratio_error")
AMPLITUDE = Quantity("Scalar amplitude", "Aₛ", "A_s", "amplitude", "amplitude_error")
CHECKS = {"low check": 0.2, "middle check": 0.5, "high check": 0.9}

_K_MIN = Number(
    key="pkmin",
    flag="k-min",
    label="k from",
    help="The first k, in the universe's units, where a = 1 at t = 0",
    default="",
    allowed=Range(1e-30, 1e300),
    may_be_scanned=False,
    optional=True,
)
_K_MAX = replace(_K_MIN, key="pkmax", flag="k-max", label="k to", help="The last k")
_ROWS = replace(p.POINTS, key="pn", help="How many k, evenly spaced in ln k", default="25")


@lru_cache(maxsize=8)
def _kept(universe: Universe) -> Universe:
    """The first that was equal to it, whose solvers each answer would otherwise make again."""
    return universe


@lru_cache(maxsize=4)
def _normalised(universe: Universe, amplitude: float, e_folds: float) -> Universe:
    return _kept(universe).normalised(amplitude, e_folds)


def universe_of(request: Request) -> Universe:
    """With V rescaled, if an amplitude is asked for."""
    if request[i.AMPLITUDE] is None:
        return _kept(request.universe)
    return _normalised(request.universe, request[i.AMPLITUDE], request[i.PIVOT_E_FOLDS])


def with_a_start(form: Form, texts: Texts) -> Texts:
    """For a typed V and no φ: one is found, unless the default φ leaves room for a pivot."""
    if form.picker is not i.INFLATON or i.PHI.key in texts or i.FORMULA.key not in texts:
        return texts
    try:
        request = form.read(texts)
        if i.PHI not in request or _kept(request.universe).e_folds > request[i.PIVOT_E_FOLDS]:
            return texts
    except BadRequestError as bad:
        if i.PHI.key not in bad.messages:
            return texts
    except (uaa.InputError, uaa.AccuracyError):
        pass
    return {**texts, i.PHI.key: ""}


def headlines(answer: Table, e_folds: float) -> list[Headline]:
    """Without a pivot, how long inflation lasts is what there is to say."""
    digits = (TILT, 5), (RATIO, 4), (AMPLITUDE, 4)
    found = [each for one, most in digits for each in headline(one, answer, most=most)]
    return found or [Headline("Length of inflation", "", readable(e_folds, 4), "e-folds")]


def _of_the_sky(request: Request, universe: Universe) -> dict[str, Job]:
    """The jobs that the page and the command share."""
    own = {"universe": universe}
    where = own | {"e_folds": request[i.PIVOT_E_FOLDS], "k_pivot": request[i.PIVOT_K]}
    jobs = {
        "pivot": Job(primordial.pivot, where, out_of_turn=True),
        "notes": Job(primordial.notes, own, for_pins=False, out_of_turn=True),
        "plane": Job(primordial.plane, own, out_of_turn=True),
        "sky": Job(primordial.sky, where, out_of_turn=True),
    }
    if i.SCALAR_MASS in request:
        jobs["spread"] = Job(primordial.spread, own, for_pins=False, out_of_turn=True)
    return jobs


def _rescaled(name: str, values: Mapping[str, Any], scale: float) -> dict[str, Any]:
    """The table or the facts of that job, for a V that is `scale` times as high."""
    powers = _POWERS_OF_THE_HEIGHT | ({"error_estimate": 1} if name == "sky" else {})
    return {
        key: value * scale ** powers[key] if key in powers else value
        for key, value in values.items()
    }


class _OfAUniverse(Study):
    finds = "pivot"

    def _solved(self, request: Request) -> Universe:
        return universe_of(request)

    def quantities(self, request: Request) -> tuple[Quantity, ...]:
        return TILT, RATIO, AMPLITUDE

    def answered_by(self, request: Request) -> str:
        return sky.METHOD

    def answer_jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        return {"pivot": _of_the_sky(request, self._solved(request))["pivot"]}

    def answer(self, request: Request, results: Results) -> Result:
        if "pivot" not in results:
            return super().answer(request, results)
        if why := results["pivot"].facts.get("why_not"):
            return Result(facts={"refusals": [followable(why, request.texts)]})
        pivot = self.pivot(request, results)
        row = {name: pivot[name] for name in ("tilt", "running", "error_estimate")}
        for one in (RATIO, AMPLITUDE):  # known far better than that
            row |= {one.column: pivot[one.column], one.error: pivot[one.column] * row[TILT.error]}
        return Result({name: np.array([value]) for name, value in row.items()}, {"refusals": []})

    def scale(self, request: Request, results: Results) -> float:
        """Of the user's V over that of the universe that the jobs solve."""
        return 1.0

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        scale = self.scale(request, results)
        rest: dict[str, Table] = {
            name: _rescaled(name, table, scale)
            for name, table in super().tables(request, results).items()
        }
        table = dict(rest.get("spectrum") or rest["coarse"])
        if unit := self.pivot(request, results).get("per_megaparsec"):
            table["k_per_megaparsec"] = table["k"] * unit
        if rows := [rest.pop(name) for name in CHECKS if name in rest]:
            rest["checks"] = {key: np.concatenate([row[key] for row in rows]) for key in rows[0]}
        return {"spectrum": table} | {
            name: rest[name] for name in rest if name not in ("coarse", "spectrum")
        }

    def pivot(self, request: Request, results: Results) -> Mapping[str, Any]:
        facts = results["pivot"].facts if "pivot" in results else {}
        return _rescaled("pivot", facts, self.scale(request, results))

    def facts(self, request: Request, results: Results) -> Mapping[str, Any]:
        own = {"pivot": self.pivot(request, results), "notes": sky.notes(request, results)}
        own |= {"convention": planck.CONVENTIONS[request.universe.units]}
        return {**results["spectrum"].facts, **results["sky"].facts, **own}


class SpectrumStudy(_OfAUniverse):
    """In GR it solves V's shape, so that another height or amplitude is only a multiplication."""

    slug = "spectrum"
    form = Form(
        (
            *(*i.INFLATON.with_parameters, *i.OF_THE_PIVOT, i.K_VIEW, i.MODE),
            *(i.SPECTRUM_ZOOM, i.SKY_ZOOM, i.RATIO_ZOOM, SCAN),
        )
    )

    def _solved(self, request: Request) -> Universe:
        if isinstance(request.universe, uaa.Inflation):
            return _kept(unscaled(request.universe)[0])
        return universe_of(request)

    def scale(self, request: Request, results: Results) -> float:
        if isinstance(request.universe, uaa.Inflation) and request[i.AMPLITUDE]:
            return float(request[i.AMPLITUDE] / results["pivot"].facts["amplitude"])
        return unscaled(request.universe)[1]

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        universe = self._solved(request)
        own, shared = {"universe": universe}, _of_the_sky(request, universe)
        pivot = {"pivot": compute(shared["pivot"])}  # the axis of k needs it
        if request[i.AMPLITUDE] and "amplitude" not in pivot["pivot"].facts:
            universe.normalised(request[i.AMPLITUDE], request[i.PIVOT_E_FOLDS])  # which says why
        root = math.sqrt(self.scale(request, pivot))
        zoom, unit = request[i.SPECTRUM_ZOOM], root
        if request[i.SKY_ZOOM]:
            zoom, unit = request[i.SKY_ZOOM], pivot["pivot"].facts.get("per_megaparsec", root)
        shown = own | {"zoom": zoom and (zoom[0] / unit, zoom[1] / unit)}
        mode = own | {"k": request[i.MODE] / root}
        jobs = {
            "coarse": Job(primordial.spectrum, shown | {"points": _COARSE_POINTS}),
            "pivot": shared["pivot"],
            "notes": shared["notes"],
            "spectrum": Job(
                primordial.spectrum, shown | {"points": _ZOOMED_POINTS if zoom else _POINTS}
            ),
            **shared,
            "history": Job(primordial.history, own, out_of_turn=True),
            "crossings": Job(primordial.crossings, mode, out_of_turn=True),
        }
        if isinstance(universe, uaa.LoopCosmology):
            near = own | {"zoom": request[i.RATIO_ZOOM], "points": _ZOOMED_POINTS}
            jobs["ratio"] = Job(primordial.ratio_to_gr, near, out_of_turn=True)
        jobs["first_order"] = Job(primordial.first_order, shown | {"points": _FIRST_ORDER_POINTS})
        # One mode a job, since a moving slider waits for the job in hand.
        return jobs | {
            name: Job(primordial.check, own | {"share": place}, for_pins=False, out_of_turn=True)
            for name, place in CHECKS.items()
        }

    def python(self, request: Request, compute: Compute) -> str:
        jobs = self.plan(request, compute)
        results = {name: compute(jobs[name]) for name in ("coarse", "pivot")}
        low, high = map(float, self.tables(request, results)["spectrum"]["k"][[0, -1]])
        e_folds, lines = request[i.PIVOT_E_FOLDS], [f"universe = uaa.{request.universe!r}"]
        if request[i.AMPLITUDE]:
            lines.append(f"universe = universe.normalised({request[i.AMPLITUDE]!r}, {e_folds})")
        lines += [
            f"k = np.geomspace({low!r}, {high!r}, {jobs['spectrum'].arguments['points']})",
            "k = k.clip(universe.k_range.low, universe.k_range.high)",
            f"spectrum = uaa.primordial_spectrum(universe, k, tolerance={primordial.TOLERANCE})",
            "scalar, tensor = spectrum.smoothed()  # the phase average, where k is too coarse",
            "history = universe.history  # .time, .log_a, .phi, .hubble, .epsilon, .eta",
            "",
            "try:",
            f"    pivot = uaa.pivot(universe, {e_folds}, {request[i.PIVOT_K]})",
            "    print(pivot.amplitude, pivot.tilt, pivot.running, pivot.ratio)",
            "    sky = pivot.angular_spectrum()  # .ell, .tt, .power_law, .cosmic_variance",
            "except (uaa.InputError, uaa.AccuracyError) as refusal:",
            "    print(refusal)",
        ]
        return "\n".join([*lines, ""])


class PrimordialStudy(_OfAUniverse):
    slug = "primordial"
    scans_alone = True
    form = Form((*i.INFLATON.with_parameters, *i.OF_THE_PIVOT, _K_MIN, _K_MAX, _ROWS, SCAN))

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
        grid = {"universe": universe, "low": low, "high": high, "points": request[_ROWS]}
        return {"spectrum": Job(primordial.between, grid), **_of_the_sky(request, universe)}
