"""How the error depends on k, β, q₀, order and sweeps, for Pöschl–Teller."""

from dataclasses import replace

import numpy as np

from uaa_core import barriers, limits

from .. import parameters as p
from ..cases import CASES
from ..computations import error_map, mode, scattering, setup
from ..fields import zoomed
from ..figures import accuracy, spectra
from ..request import Form, Request
from ..results import Compute, Job, Results, Table
from . import explorer, verdict
from .base import Page, Panel, Picture

_SWEEPS = tuple(range(15))
_ORDERS = tuple(range(1, int(limits.ORDER.high) + 1))
_SPECTRUM_POINTS = 61
_SCANS = {"q0": "q0_squared", "order": "order", "sweeps": "sweeps"}
_PER_JOB = 3  # points of a scan; with sweeps at large k each is slow


class Accuracy(Page):
    slug = "accuracy"
    title = "Accuracy"
    has_presets = True
    form = Form(
        (
            *(p.K, p.BETA, p.BETA0, p.HOLD, p.ALPHA, p.SPLIT, p.Q0_SQUARED, p.ORDER, p.SWEEPS),
            *(p.Y_MIN, p.Y_MAX, p.START, p.INITIAL, p.K_ZOOM),
        )
    )
    panels = (
        Panel(
            "map",
            "Error over (k, β)",
            "The largest envelope error. Click a point to explore it.",
            r"$$\max_y\frac{|\mu_{\rm UAA}-\mu^E|}{\text{envelope}}$$ for the chosen order, sweeps "
            r"and $q_0^2$, on $|\alpha y|\le10$, with the plane wave set at the right.",
            table="map",
            picks=(p.K.key, p.BETA.key),
        ),
        Panel(
            "q0",
            "Error against q₀²",
            "At this k, with β or β₀ held. The best q₀² is where 𝒯 varies least.",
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
                "For this barrier. UAA is first order, with q₀² = ¼ unless you give a value.",
                r"$$\frac RT=\frac{\cosh^2\pi b}{\sinh^2\pi k},\quad b^2=\beta_0^2-\tfrac14;\qquad"
                r"\text{UAA: }\frac RT=e^{2\pi(\beta-k)}$$ with $k$ in units of $\alpha$.",
                table="scattering",
                zoom=p.K_ZOOM.key,
            )
            for quantity in ("transmission", "reflection")
        ),
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        chosen = setup.of(request, compute)
        cells = list(error_map.jobs(_map_split(request), chosen.order, chosen.sweeps).items())
        jobs = {"summary": mode.jobs(chosen)["summary"], **dict(cells[:4])}
        jobs["best"] = setup.best_split_job(request)
        for panel, (base, values) in _scans(request, chosen).items():
            held = request.values.get(p.BETA.key) if panel == "q0" else None
            for first in range(0, len(values), _PER_JOB):
                some = values[first : first + _PER_JOB]
                job = base.job(mode.errors_against, name=_SCANS[panel], values=some, held_beta=held)
                jobs[f"{panel} {first}"] = job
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
        return found | (
            {"scattering": results["scattering"].table} if "scattering" in results else {}
        )

    def draw(self, request: Request, results: Results) -> Picture:
        facts, tables = results["summary"].facts, self.tables(request, results)
        figures = {}
        if "map" in tables:
            cases = {case.name: (float(case.k), float(case.beta)) for case in CASES}
            here = facts["k"] * facts["width"], facts["beta"]
            figures["map"] = accuracy.error_map(tables["map"], here, cases)
        if "q0" in tables:
            marks = {"1/24": 1 / 24, "¼": 0.25, "best": results["best"].facts["q0_squared"]}
            figures["q0"] = accuracy.against(tables["q0"], "q0_squared", "q₀²", marks)
        for panel in ("order", "sweeps"):
            if panel in tables:
                figures[panel] = accuracy.against(tables[panel], panel, panel.capitalize())
        for quantity, title in (("transmission", "T"), ("reflection", "R")):
            if "scattering" in tables:
                figures[quantity] = spectra.by_method(
                    tables["scattering"], quantity, ("k", "k"), title, log_y=True, pinned="uaa"
                )
        return Picture(verdict.judge(facts), figures, implied=explorer.implied(facts))

    def python(self, request: Request, compute: Compute) -> str:
        chosen = setup.of(request, compute)
        spectrum = _spectrum(request, chosen).arguments
        k = ", ".join(repr(spectrum[name]) for name in ("low", "high", "points"))
        return chosen.python() + (
            f"\nk = np.linspace({k})\n"
            f"q0_squared = {spectrum['q0_squared']!r}\n"
            "scattering = {method: uaa.scatter(potential, k, method, q0_squared=q0_squared)\n"
            '              for method in ("uaa", "numerical", "exact")}\n'
            f"\naxis = np.geomspace({error_map.LOW}, {error_map.HIGH}, {error_map.SIZE})\n"
            f"errors = uaa.error_map(axis, axis, {_map_split(request)!r}, "
            f"{chosen.order}, {chosen.sweeps})\n"
            "print(errors)  # errors.error[i, j] is at beta = axis[i], k = axis[j]\n"
        )


def _map_split(request: Request) -> float | str | None:
    return barriers.BEST if request[p.SPLIT] == "best" else request.values.get(p.Q0_SQUARED.key)


def _scans(
    request: Request, chosen: setup.Setup
) -> dict[str, tuple[setup.Setup, tuple[float, ...]]]:
    top = min(0.7, 0.999 * request[p.BETA0] ** 2) if p.BETA0 in request else 0.7
    splits = {*np.linspace(0, top, 22).tolist(), *(q for q in (1 / 24, 0.25) if q < top)}
    plain = replace(chosen, order=1, sweeps=0)
    return {
        "q0": (chosen, tuple(sorted(splits))),
        "order": (plain, _ORDERS),
        "sweeps": (plain, _SWEEPS),
    }


def _spectrum(request: Request, chosen: setup.Setup) -> Job:
    allowed = limits.K.scaled(request[p.ALPHA])
    top = float(request.potential(0.0)) ** 0.5
    low, high = max(allowed.low, top - 4 * request[p.ALPHA]), top + 4 * request[p.ALPHA]
    low, high = zoomed(request[p.K_ZOOM], (low, high), (allowed.low, allowed.high))
    arguments = {"potential": chosen.potential, "low": low, "high": high}
    given = request.values.get(p.Q0_SQUARED.key)
    return Job(scattering.spectrum, arguments | {"points": _SPECTRUM_POINTS, "q0_squared": given})
