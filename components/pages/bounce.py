"""Cosmological perturbations through the bounce of loop quantum cosmology."""

from typing import Any

import numpy as np

import uaa_core as uaa

from ..figures import spectra
from ..figures.mode import ModeFigures
from ..inputs import parameters as p
from ..inputs.fields import Texts, zoomed
from ..inputs.numbers import exact, readable, share
from ..inputs.request import Form, Request
from ..studies import verdict
from ..studies.computations import mode, scattering, setup
from ..studies.results import Compute, Job, Results, Table
from . import explorer
from .base import Page, Panel, Picture

_REACH = 15.0  # in 1/√γ_B
_SPECTRUM = 0.03, 3.0
_SPECTRUM_LIMITS = 0.01, 6.0
_SPECTRUM_POINTS = 61

_ONLY_AS_RATIOS = "_asymptote", "_matched"

_CAUSES = {
    "dressed": "First order fails because V has a pole beside the complex turning point. The split "
    "q₀² = 0.1639 makes up for that at large k, and sweeps do at every k.",
    "hybrid": "The particles come from a branch point of V off the real axis, which no order and "
    "no split can see. Sweeps do.",
}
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
            *p.REFINEMENTS,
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
            "|βₖ|² between the adiabatic vacua. The dashed upright is the k of the mode.",
            r"After the bounce $\mu\to(\alpha_ke^{-ik\eta}+\beta_ke^{ik\eta})/\sqrt{2k}$. "
            r"Without sweeps UAA gives $|\beta_k|^2=e^{\pi\zeta_0^2}$ with turning points, and $0$ "
            r"without.",
            table="spectrum",
            zoom=p.K_ZOOM.key,
        ),
        Panel(
            "ratios",
            "How far off each is",
            "Each |βₖ|² over the numerical one.",
            r"The scale factor vanishes at $\eta_s=1.12025\,i/\sqrt{\gamma_B}$. There the dressed "
            r"potential has the double pole $-\frac4{25}(\eta-\eta_s)^{-2}$, only $0.4/k$ from the "
            r"turning point, so Weber’s comparison is never uniform. For large $k$, at "
            r"$\gamma_B=1$, $$|\beta_k|^2_{\rm dressed}\to4\cos^2\!\frac{3\pi}{10}\,"
            r"e^{-4k|\eta_s|}$$ $$|\beta_k|_{\rm hybrid}\to\frac\pi{9k}\,"
            r"\frac{(5/3)^{-4/5}(2k)^{-1/5}}{\Gamma(4/5)}\,e^{-2k|\eta_s|}$$ First order has the "
            r"dressed exponent, but the prefactor $\exp\frac{4\pi}5\sqrt{1-6q_0^2}$. That is 6.38 "
            r"times too large at $q_0^2=1/24$, and right at $q_0^2=0.1639$.",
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
        only_uaa = {"logarithmic": True, "quantities": ("particle_number",), "methods": ("uaa",)}
        return mode.jobs(chosen) | {
            "profile": Job(scattering.profile, profile),
            "truth": Job(scattering.bounce_truth, _spectrum(request)),
            "uaa": Job(scattering.spectrum, _spectrum(request) | only_uaa | request.refinements),
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        spectrum = scattering.with_power({**results["truth"].table, **results["uaa"].table})
        return {"spectrum": spectrum} | {name: results[name].table for name in ("mode", "profile")}

    def draw(self, request: Request, results: Results) -> Picture:
        wave = ModeFigures(results.get("mode", results["summary"]), variable="η")
        figures = {
            "mode": wave.solutions(request[p.VIEW], request[p.SCALE] == "log"),
            "mode-errors": wave.errors(),
        }
        judged = verdict.judge(results["summary"].facts, "η")
        if "profile" in results:
            figures["profile"] = spectra.profile(results["profile"].table, "η", "V")
        picture = Picture(judged, figures)
        if "uaa" in results:
            table = self.tables(request, results)["spectrum"]
            drawn = {name: table[name] for name in table if not name.endswith(_ONLY_AS_RATIOS)}
            figures["particles"] = spectra.by_method(
                drawn, "particle_number", spectra.BOUNCE_K, "|βₖ|²", log_x=True, log_y=True
            )
            figures["ratios"] = spectra.ratios(table)
            figures["power"] = spectra.power_spectrum(table)
            for panel in ("particles", "ratios", "power"):
                spectra.mark_wavenumber(figures[panel], request[p.BOUNCE_K])
            judged.notes.append(_spectrum_note(table))
            picture.captions["particles"] = verdict.on_spectrum(results["uaa"])
            picture.captions["ratios"] = _CAUSES[request.kind]
        if request.kind == "hybrid":
            judged.notes.append(_CORRECTED)
        return picture

    def python(self, request: Request, compute: Compute) -> str:
        _, low, high, points = _spectrum(request).values()
        recipe = scattering.python_recipe(request.refinements)
        return self._setup(request, compute).python() + (
            f"\nk = np.geomspace({low!r}, {high!r}, {points})\n"
            'numerical = uaa.scatter(potential, k, "numerical").particle_number\n'
            'fit = uaa.scatter(potential.poschl_teller_fit(), k, "exact").particle_number\n'
            f"by_uaa = uaa.scatter(potential, k, {recipe})\n"
            "print(by_uaa)  # by_uaa.particle_number, by_uaa.error_estimate\n"
        )


def _spectrum(request: Request) -> dict[str, Any]:
    potential = request.potential
    low, high = (
        k / potential.width for k in zoomed(request[p.K_ZOOM], _SPECTRUM, _SPECTRUM_LIMITS)
    )
    return {"potential": potential, "low": low, "high": high, "points": _SPECTRUM_POINTS}


def _spectrum_note(table: Table) -> str:
    def spread(method: str) -> str:
        ratio = table[f"particle_number_{method}"] / table["particle_number_numerical"]
        low, high = np.nanmin(ratio), np.nanmax(ratio)
        if (error := max(high - 1, 1 - low)) < 0.1:
            return f"is within {share(error, digits=2)} of"
        return f"gives {readable(low, 2)} to {readable(high, 2)} times"

    fit = f"the Pöschl–Teller fit {spread('fit')} the true |βₖ|²"
    by_uaa = table.get("particle_number_uaa", np.array(np.nan))
    if np.isnan(by_uaa).all():
        return f"Over the spectrum shown, {fit}."
    if not np.nanmax(by_uaa):
        cause = "A well has no turning points, so UAA without sweeps creates no particles at all"
        return f"{cause}; {fit}."
    return f"Over the spectrum shown, {fit}, and UAA {spread('uaa')} it."
