"""A mode through the bounce, and the particles that the bounce creates."""

from typing import Any

import uaa_core as uaa

from ..inputs import parameters as p
from ..inputs.kinds import Texts, zoomed
from ..inputs.numbers import exact
from ..inputs.potentials import BOUNCE_MODEL, POTENTIAL
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN
from . import transmission
from .base import Study
from .computations import mode, scattering, setup
from .explorer import ExplorerStudy
from .jobs import Compute, Job, Result, Results, Table
from .quantities import Quantity

_REACH = 15.0  # in 1/√γ_B
_SPECTRUM = 0.03, 3.0
_SPECTRUM_LIMITS = 0.01, 6.0
_SPECTRUM_POINTS = 61

POWER = Quantity(
    "Factor on the power", "1 + 2|βₖ|²", r"1 + 2|\beta_k|^2", "power", "power_error", "power_uaa"
)


class BounceStudy(Study):
    slug = "bounce"
    finds = "particles"
    form = Form(
        (
            *BOUNCE_MODEL.with_parameters,
            p.BOUNCE_K,
            *p.REFINEMENTS,
            p.VIEW,
            p.SCALE,
            p.Y_ZOOM,
            p.K_ZOOM,
            SCAN,
        )
    )

    def for_explorer(self, request: Request) -> Texts:
        width = request.potential.width
        return {
            **{
                key: text
                for key, text in request.texts.items()
                if key not in ("model", "kb", "kzoom")
            },
            POTENTIAL.key: request.family.key,
            p.K.key: exact(request[p.BOUNCE_K] / width),
            p.Y_MIN.key: exact(-_REACH * width),
            p.Y_MAX.key: exact(_REACH * width),
            p.START.key: "left",
            p.INITIAL.key: "vacuum",
        }

    def _setup(self, request: Request, compute: Compute) -> setup.Setup:
        return setup.from_request(ExplorerStudy.form.read(self.for_explorer(request)), compute)

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        potential, chosen = request.potential, self._setup(request, compute)
        assert isinstance(potential, uaa.DressedMetric | uaa.Hybrid)
        low, high = chosen.window or (chosen.low, chosen.high)
        profile = {"low": low, "high": high, "V": potential, "fit": potential.poschl_teller_fit()}
        only_uaa = {"logarithmic": True, "quantities": ("particle_number",), "methods": ("uaa",)}
        return mode.jobs(chosen) | {
            **self.answer_jobs(request, compute),
            "profile": Job(scattering.profile, profile),
            "truth": Job(scattering.bounce_truth, _spectrum(request)),
            "uaa": Job(scattering.spectrum, _spectrum(request) | only_uaa | request.refinements),
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        spectrum = scattering.with_power({**results["truth"].table, **results["uaa"].table})
        tables = {"spectrum": spectrum} | {
            name: results[name].table for name in ("mode", "profile")
        }
        return tables | self.answer_as_table(request, results)

    def quantities(self, request: Request) -> tuple[Quantity, ...]:
        return transmission.PARTICLES, POWER

    def answer_jobs(self, request: Request, compute: Compute) -> dict[str, Job]:
        wave = {"potential": request.potential, "k": request[p.BOUNCE_K] / request.potential.width}
        return {
            transmission.TRUE: Job(scattering.truth_at, wave),
            transmission.BY_UAA: Job(scattering.uaa_at, wave | request.refinements),
        }

    def answer(self, request: Request, results: Results) -> Result:
        found, table = transmission.answer(results), {}
        for number, power in zip(transmission.PARTICLES.columns, POWER.columns, strict=True):
            if number in found.table:
                table[number] = found.table[number]
                twice = 2 * found.table[number]
                table[power] = twice if power == POWER.error else 1 + twice
        return Result(table, found.facts)

    def python(self, request: Request, compute: Compute) -> str:
        _, low, high, points = _spectrum(request).values()
        recipe = scattering.python_recipe(request.refinements)
        return self._setup(request, compute).python() + (
            f"\nk = np.geomspace({low!r}, {high!r}, {points})\n"
            'numerical = uaa.scatter(potential, k, "numerical").particle_number\n'
            'fit = uaa.scatter(potential.poschl_teller_fit(), k, "exact").particle_number\n'
            f"\n{scattering.PYTHON_HELPER}\nby_uaa = scatter(k, {recipe})\n"
            "print(by_uaa)  # by_uaa.k, .particle_number, .relative_error\n"
        )


def _spectrum(request: Request) -> dict[str, Any]:
    potential = request.potential
    low, high = (
        k / potential.width for k in zoomed(request[p.K_ZOOM], _SPECTRUM, _SPECTRUM_LIMITS)
    )
    return {"potential": potential, "low": low, "high": high, "points": _SPECTRUM_POINTS}
