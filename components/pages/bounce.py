"""Cosmological perturbations through the bounce of loop quantum cosmology."""

import numpy as np

import uaa_core as uaa

from .. import parameters as p
from ..computations import mode, scattering, setup
from ..fields import Texts, zoomed
from ..figures import spectra
from ..figures.mode import ModeFigures
from ..numbers import exact, readable
from ..request import Form, Request
from ..results import Compute, Job, Results, Table
from . import explorer, verdict
from .base import Page, Panel, Picture

_REACH = 15.0  # in 1/√γ_B
_SPECTRUM = 0.03, 3.0
_SPECTRUM_LIMITS = 0.01, 6.0
_SPECTRUM_POINTS = 61

_CORRECTED = (
    "The hybrid potential is eq. 1.5 with its numerator corrected to 1 + γt², the only form "
    "that agrees with eq. 1.6 and the classical limit. The correction is our inference."
)


class Bounce(Page):
    slug = "bounce"
    title = "Bounce"
    form = Form(
        (
            p.BOUNCE_MODEL,
            p.GAMMA,
            p.BOUNCE_K,
            p.ORDER,
            p.SWEEPS,
            p.VIEW,
            p.SCALE,
            p.Y_ZOOM,
            p.K_ZOOM,
        ),
        p.BOUNCE_MODEL,
    )
    panels = (
        Panel(
            "profile",
            "The potential and its fit",
            "In Planck units. The fit lacks the true tail, −1/4η².",
            r"With $a=(1+\gamma_Bt^2)^{1/6}$ and $d\eta=dt/a$, "
            r"$$V_{\rm dressed}=\frac{\gamma_B(3-\gamma_Bt^2)}{9(1+\gamma_Bt^2)^{5/3}},\qquad "
            r"V_{\rm hybrid}=-\frac{\gamma_B}{9(1+\gamma_Bt^2)^{2/3}}$$ (eq. 1.2, and eq. 1.5 "
            r"corrected). The fits are eqs. 1.4 and 1.6.",
            table="profile",
            zoom=p.Y_ZOOM.key,
        ),
        Panel(
            "mode",
            "The mode through the bounce",
            "It comes in from the far past in the adiabatic vacuum.",
            r"$$\mu''+(k^2-V)\,\mu=0,\qquad\mu\to\frac{e^{-ik\eta}}{\sqrt{2k}}\ \text{ as }\ "
            r"\eta\to-\infty$$ (eq. 1.1), up to a constant phase.",
            table="mode",
            zoom=p.Y_ZOOM.key,
        ),
        Panel(
            "particles",
            "Particles created",
            "|βₖ|² between the adiabatic vacua. UAA is first order.",
            r"After the bounce $\mu\to(\alpha_ke^{-ik\eta}+\beta_ke^{ik\eta})/\sqrt{2k}$. "
            r"UAA gives $|\beta_k|^2=e^{\pi\zeta_0^2}$ with turning points, and $0$ without.",
            table="spectrum",
            zoom=p.K_ZOOM.key,
        ),
        Panel(
            "ratios",
            "How far off each is",
            "|βₖ|² by UAA and from the fit, over the numerical one.",
            r"$$|\beta_k|^2\big/|\beta_k|^2_{\rm numerical}$$",
            table="spectrum",
            zoom=p.K_ZOOM.key,
        ),
        Panel(
            "power",
            "Factor on the power spectrum",
            "Lines are averages over the phase, which the later expansion sets.",
            r"$$\langle|\alpha_k+\beta_k|^2\rangle=1+2|\beta_k|^2$$ It oscillates between "
            r"$(|\alpha_k|\mp|\beta_k|)^2$.",
            table="spectrum",
            zoom=p.K_ZOOM.key,
        ),
        Panel(
            "mode-errors",
            "Errors of the mode",
            "Against the numerical solution. Sweeps remove them.",
            explorer.ERRORS.equation,
            table="mode",
            zoom=p.Y_ZOOM.key,
        ),
    )

    def for_explorer(self, request: Request) -> Texts:
        width = request.potential.width
        return {
            **{
                key: text
                for key, text in request.texts.items()
                if key not in ("model", "kb", "kzoom")
            },
            p.POTENTIAL.key: request.kind,
            p.K.key: exact(request[p.BOUNCE_K] / width),
            p.Y_MIN.key: exact(-_REACH * width),
            p.Y_MAX.key: exact(_REACH * width),
            p.START.key: "left",
            p.INITIAL.key: "vacuum",
        }

    def _setup(self, request: Request, compute: Compute) -> setup.Setup:
        return setup.of(explorer.Explorer.form.read(self.for_explorer(request)), compute)

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        potential, chosen = request.potential, self._setup(request, compute)
        assert isinstance(potential, uaa.DressedMetric | uaa.Hybrid)
        low, high = chosen.window or (chosen.low, chosen.high)
        profile = {"low": low, "high": high, "V": potential, "fit": potential.poschl_teller_fit()}
        return mode.jobs(chosen) | {
            "profile": Job(scattering.profile, profile),
            "spectrum": Job(
                scattering.bounce_spectrum, {"potential": potential} | _spectrum(request)
            ),
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        return {name: results[name].table for name in ("spectrum", "mode", "profile")}

    def draw(self, request: Request, results: Results) -> Picture:
        wave = ModeFigures(results.get("mode", results["summary"]), variable="η")
        figures = {
            "mode": wave.solutions(request[p.VIEW], request[p.SCALE] == "log"),
            "mode-errors": wave.errors(),
        }
        judged = verdict.judge(results["summary"].facts, "η")
        if "profile" in results:
            figures["profile"] = spectra.profile(results["profile"].table, "η", "V")
        if "spectrum" in results:
            table = results["spectrum"].table
            figures["particles"] = spectra.by_method(
                table, "particle_number", spectra.BOUNCE_K, "|βₖ|²", log_x=True, log_y=True
            )
            figures["ratios"] = spectra.ratios(table)
            figures["power"] = spectra.power_spectrum(table)
            judged.notes.append(_spectrum_note(table))
        if request.kind == "hybrid":
            judged.notes.append(_CORRECTED)
        return Picture(judged, figures)

    def python(self, request: Request, compute: Compute) -> str:
        low, high, points = _spectrum(request).values()
        return self._setup(request, compute).python() + (
            f"\nk = np.geomspace({low!r} / potential.width, {high!r} / potential.width, {points})\n"
            'numerical = uaa.scatter(potential, k, "numerical").particle_number\n'
            'first_order = uaa.scatter(potential, k, "uaa").particle_number\n'
            'fit = uaa.scatter(potential.poschl_teller_fit(), k, "exact").particle_number\n'
        )


def _spectrum(request: Request) -> dict[str, float]:
    low, high = zoomed(request[p.K_ZOOM], _SPECTRUM, _SPECTRUM_LIMITS)
    return {"low": low, "high": high, "points": _SPECTRUM_POINTS}


def _spectrum_note(table: Table) -> str:
    def spread(method: str) -> str:
        ratio = table[f"particle_number_{method}"] / table["particle_number_numerical"]
        return f"{readable(np.nanmin(ratio), 2)} to {readable(np.nanmax(ratio), 2)} times"

    fit = f"the Pöschl–Teller fit gives {spread('fit')} the true |βₖ|²"
    if table["particle_number_uaa"].any():
        return f"Over the spectrum shown, {fit}, and first-order UAA {spread('uaa')}."
    return f"A well has no turning points, so first-order UAA creates no particles at all; {fit}."
