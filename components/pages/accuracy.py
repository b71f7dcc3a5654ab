"""How the error depends on q₀, order and sweeps, and for Pöschl–Teller on k and β."""

from dataclasses import replace

import numpy as np

import uaa_core as uaa
from uaa_core.for_front_end import BEST, limits, q0_squared_ceiling

from ..figures import accuracy, spectra
from ..inputs import parameters as p
from ..inputs.cases import CASES
from ..inputs.fields import zoomed
from ..inputs.request import Form, Request
from ..studies import verdict
from ..studies.computations import error_map, mode, scattering, setup
from ..studies.results import Compute, Job, Result, Results, Table
from . import explorer
from .base import Page, Panel, Picture

_SWEEPS = tuple(range(15))
_ORDERS = tuple(range(1, int(limits.ORDER.high) + 1))
_SPECTRUM_POINTS = 61
_SCANS = {"q0": "q0_squared", "order": "order", "sweeps": "sweeps"}
_PER_JOB = 3  # points of a scan; with sweeps at large k each is slow
_POTENTIAL = replace(p.POTENTIAL, optional=True)


class Accuracy(Page):
    slug = "accuracy"
    title = "Accuracy"
    has_presets = True
    form = Form(
        (
            *(_POTENTIAL, p.K, *p.OF_POTENTIAL, p.SPLIT, p.Q0_SQUARED, *p.REFINEMENTS),
            *(p.Y_MIN, p.Y_MAX, p.START, p.INITIAL, p.K_ZOOM),
        ),
        _POTENTIAL,
    )
    panels = (
        Panel(
            "map",
            "Error over (k, β)",
            "Pöschl–Teller’s largest envelope error. Click a point to explore it.",
            r"$$\max_y\frac{|\mu_{\rm UAA}-\mu^E|}{\text{envelope}}$$ for the chosen order, sweeps "
            r"and $q_0^2$, on $|\alpha y|\le10$, with the plane wave set at the right.",
            table="map",
            picks=(p.K.key, p.BETA.key),
        ),
        Panel(
            "q0",
            "Error against q₀²",
            "At this k. The bound is least where 𝒯 varies least; the error need not be.",
            r"Eq. 2.11, read as $$\min_{q_0^2}\int|d\mathcal T|$$ The paper’s $1/24$ instead "
            r"makes $\mathcal T(\infty)$ vanish for $k\gg\beta$, and its $1/4$ keeps it finite at "
            r"$k=\beta$.",
            table="q0",
        ),
        Panel(
            "order",
            "Error against order",
            "With no sweeps. The series is asymptotic, so at small k it turns round.",
            r"Each order corrects $\zeta$ and $\zeta_0^2$ to cancel what is left of "
            r"$$V-k^2-\zeta'^2(\zeta_0^2-\zeta^2)+\tfrac12\{\zeta;y\}$$",
            table="order",
        ),
        Panel(
            "sweeps",
            "Error against sweeps",
            "On top of first order. These converge at any k.",
            r"A sweep adds one Picard term of "
            r"$$\mu=\mu_{\rm UAA}+\int K(y,t)\,\zeta'^2\psi\,\mu\,dt$$ "
            r"where $K$ is made of the two Weber solutions.",
            table="sweeps",
        ),
        *(
            Panel(
                quantity,
                quantity.capitalize(),
                "Against k, for this potential. q₀² is ¼ where allowed, unless you give a value.",
                r"Without sweeps UAA gives $R/T=e^{\pi\zeta_0^2}$. For Pöschl–Teller, with $k$ in "
                r"units of $\alpha$, that is $e^{2\pi(\beta-k)}$, and exactly "
                r"$$\frac RT=\frac{\cosh^2\pi b}{\sinh^2\pi k},\quad b^2=\beta_0^2-\tfrac14$$",
                table="scattering",
                zoom=p.K_ZOOM.key,
            )
            for quantity in ("transmission", "reflection")
        ),
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        chosen = setup.of(request, compute)
        cells = []
        if request.kind == "pt":
            cells = list(error_map.jobs(_map_split(request), chosen.order, chosen.sweeps).items())
        jobs = {"summary": mode.jobs(chosen)["summary"], **dict(cells[:4])}
        jobs["best"] = setup.best_split_job(request)
        for panel, (base, values) in _scans(request, chosen).items():
            held = request.values.get(p.BETA.key) if panel == "q0" else None
            for first in range(0, len(values), _PER_JOB):
                some = values[first : first + _PER_JOB]
                job = base.job(mode.errors_against, name=_SCANS[panel], values=some, held_beta=held)
                jobs[f"{panel} {first}"] = job
        if not request.potential_follows_k:
            jobs["scattering"] = _spectrum(request, chosen)
        return jobs | dict(cells[4:])

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        cells = error_map.table(results)
        found = {"map": cells} if cells else {}
        for panel in _SCANS:
            parts = [part.table for name, part in results.items() if name.startswith(f"{panel} ")]
            if parts:
                found[panel] = {
                    name: np.concatenate([part[name] for part in parts]) for name in parts[0]
                }
        spectrum = results.get("scattering", Result()).table
        return found | ({"scattering": spectrum} if spectrum else {})

    def draw(self, request: Request, results: Results) -> Picture:
        facts, tables = results["summary"].facts, self.tables(request, results)
        figures, captions, judged = {}, {}, verdict.judge(facts)
        if "map" in tables:
            cases = {case.name: (float(case.k), float(case.beta)) for case in CASES}
            here = facts["k"] * facts["width"], facts["beta"]
            figures["map"] = accuracy.error_map(tables["map"], here, cases)
        if "q0" in tables:
            marks = {"1/24": 1 / 24, "¼": 0.25, "least bound": results["best"].facts["q0_squared"]}
            figures["q0"] = accuracy.against(tables["q0"], "q0_squared", "q₀²", marks)
        for panel in ("order", "sweeps"):
            if panel in tables:
                figures[panel] = accuracy.against(tables[panel], panel, panel.capitalize())
        for quantity, title in (("transmission", "T"), ("reflection", "R")):
            if "scattering" in tables:
                figures[quantity] = spectra.by_method(
                    tables["scattering"], quantity, ("k", "k"), title, log_y=True
                )
                captions["reflection"] = verdict.on_spectrum(results["scattering"])
        if request.kind != "pt":
            judged.notes.append("The map over (k, β) is for Pöschl–Teller only.")
        if "scattering" in results and "scattering" not in tables:
            judged.notes.append(f"There is no T or R. {results['scattering'].facts['refusal']}")
        return Picture(judged, figures, captions=captions, implied=explorer.implied(facts))

    def python(self, request: Request, compute: Compute) -> str:
        chosen = setup.of(request, compute)
        spectrum = _spectrum(request, chosen).arguments
        k = ", ".join(repr(spectrum[name]) for name in ("low", "high", "points"))
        methods = ("uaa", "numerical", "exact")[: 3 if request.kind == "pt" else 2]
        text = chosen.python()
        if request.kind == "pt":
            text += (
                f"\naxis = np.geomspace({error_map.LOW}, {error_map.HIGH}, {error_map.SIZE})\n"
                f"errors = uaa.error_map(axis, axis, {_map_split(request)!r}, "
                f"{chosen.order}, {chosen.sweeps})\n"
                "print(errors)  # errors.error[i, j] is at beta = axis[i], k = axis[j]\n"
            )
        if not request.potential_follows_k:
            text += (
                f"\nk = np.linspace({k})\n"
                f"recipe = dict({scattering.python_recipe(spectrum)})\n"
                "scattering = {method: uaa.scatter(potential, k, method, **recipe)\n"
                f"              for method in {methods!r}}}\n"
            )
        return text


def _map_split(request: Request) -> float | str | None:
    return BEST if request[p.SPLIT] == "best" else request.values.get(p.Q0_SQUARED.key)


def _scans(
    request: Request, chosen: setup.Setup
) -> dict[str, tuple[setup.Setup, tuple[float, ...]]]:
    ceiling = q0_squared_ceiling(chosen.potential, chosen.low, chosen.high)
    top = 0.7 if p.BETA in request else min(0.7, 0.999 * ceiling)
    splits = {*np.linspace(0, top, 22).tolist(), *(q for q in (1 / 24, 0.25) if q < top)}
    plain = replace(chosen, order=1, sweeps=0, tolerance=None)
    scans = {"order": (plain, _ORDERS), "sweeps": (plain, _SWEEPS)}
    return {"q0": (chosen, tuple(sorted(splits))), **scans} if top else dict(scans)


def _spectrum(request: Request, chosen: setup.Setup) -> Job:
    """Around the top of the barrier."""
    potential, width = request.potential, request.potential.width
    allowed = limits.K.scaled(1 / width)
    y = [0.0] if request.kind == "pt" else uaa.grid(potential, chosen.low, chosen.high)
    top = max(float(potential(y).max()), 0) ** 0.5
    low, high = max(allowed.low, top - 4 / width), top + 4 / width
    low, high = zoomed(request[p.K_ZOOM], (low, high), (allowed.low, allowed.high))
    arguments = {"potential": chosen.potential, "low": low, "high": high}
    recipe = {"q0_squared": request.values.get(p.Q0_SQUARED.key), **request.refinements}
    return Job(scattering.spectrum_if_any, arguments | {"points": _SPECTRUM_POINTS} | recipe)
