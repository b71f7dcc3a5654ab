"""Cosmological perturbations through the bounce of loop quantum cosmology."""

import math

import numpy as np

from ..figures import parameters, spectra
from ..figures.mode import ModeFigures
from ..inputs import parameters as p
from ..inputs.numbers import readable, share
from ..inputs.request import Request
from ..studies import verdict
from ..studies.bounce import POWER, BounceStudy
from ..studies.jobs import Result, Results, Table
from ..studies.quantities import headline
from ..studies.transmission import PARTICLES
from . import explorer, scanning
from .base import Page, Panel, Picture

_ONLY_AS_RATIOS = "_asymptote", "_matched"
_UNUSED = {
    "profile": (p.BOUNCE_K.key, *parameters.METHOD),
    **dict.fromkeys(("particles", "ratios", "power"), (p.BOUNCE_K.key,)),
}

_CAUSES = {
    "dressed": "First order fails because V has a pole beside the complex turning point. The split "
    "q₀² = 0.1639 makes up for that at large k, and sweeps do at every k.",
    "hybrid": "The particles come from a branch point of V off the real axis, which UAA misses at "
    "every order and every q₀². Sweeps recover them.",
}
_CORRECTED = (
    "The hybrid potential is eq. 1.5 with its numerator corrected to 1 + γt², the only form "
    "that agrees with eq. 1.6 and the classical limit. The correction is our inference."
)


class Bounce(Page):
    study = BounceStudy()
    title = "Bounce"
    panels = (
        *scanning.panels("Particles along the scan", "Factor on the power along the scan"),
        Panel(
            "profile",
            "The potential and its fit",
            "In Planck units. Far out the true V falls as −1/4η², and the fit much faster.",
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
            "How many the bounce makes at each k, starting from the vacuum.",
            r"After the bounce $\mu\to(\alpha_ke^{-ik\eta}+\beta_ke^{ik\eta})/\sqrt{2k}$. "
            r"Without sweeps UAA gives $|\beta_k|^2=e^{\pi\zeta_0^2}$ with turning points, and $0$ "
            r"without.",
            table="spectrum",
            zoom=p.K_ZOOM.key,
        ),
        Panel(
            "ratios",
            "Each method against the numerical one",
            "The ratio of their |βₖ|². A perfect method would lie on 1.",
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
            "The factor oscillates with k inside the band. The lines are its average.",
            r"$$\langle|\alpha_k+\beta_k|^2\rangle=1+2|\beta_k|^2$$ It oscillates between "
            r"$(|\alpha_k|\mp|\beta_k|)^2$.",
            table="spectrum",
            zoom=p.K_ZOOM.key,
        ),
        Panel(
            "errors",
            "Errors of the mode",
            "Against the numerical solution. Sweeps remove them.",
            explorer.ERRORS.equation,
            table="mode",
            zoom=p.Y_ZOOM.key,
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        wave = ModeFigures(results.get("mode", results["summary"]), variable="η")
        figures = {
            "mode": wave.solutions(request[p.VIEW], request[p.SCALE] == "log"),
            "errors": wave.errors(),
        }
        summed_up = verdict.on_mode(results["summary"].facts, "η")
        _add_the_answer(summed_up, request, self.study.answer(request, results))
        if "profile" in results:
            figures["profile"] = spectra.profile(results["profile"].table, "η", "V")
        picture = Picture(summed_up, figures)
        if "uaa" in results:
            table = self.study.tables(request, results)["spectrum"]
            drawn = {name: table[name] for name in table if not name.endswith(_ONLY_AS_RATIOS)}
            figures["particles"] = spectra.by_method(
                drawn, "particle_number", spectra.BOUNCE_K, "|βₖ|²", log_x=True, log_y=True
            )
            figures["ratios"] = spectra.ratios(table)
            figures["power"] = spectra.power_spectrum(table)
            for panel in ("particles", "ratios", "power"):
                spectra.mark_wavenumber(figures[panel], request[p.BOUNCE_K])
            summed_up.details.append(_spectrum_note(table))
            picture.captions["particles"] = verdict.on_spectrum(results["uaa"])
            picture.captions["ratios"] = _CAUSES[request.family.key]
            summed_up.actions += verdict.spectrum_actions(results["uaa"])
        if request.family.key == "hybrid":
            summed_up.notes.append(_CORRECTED)
        parameters.state(figures, request, _UNUSED)
        return picture


def _add_the_answer(summed_up: verdict.Verdict, request: Request, answer: Result) -> None:
    summed_up.answers = [*headline(PARTICLES, answer.table), *headline(POWER, answer.table)]
    summed_up.notes += answer.facts["refusals"]
    if not summed_up.answers:
        summed_up.trust = "There is no |βₖ|² at this k." * bool(answer.facts["refusals"])
        return
    true, by_uaa = (
        answer.table.get(name, [math.nan])[0] for name in (PARTICLES.column, PARTICLES.by_uaa)
    )
    name, how = verdict.method(**request.refinements), ""
    if (error := abs(by_uaa - true) / true) <= 0.1:
        error = max(error, answer.table[PARTICLES.error][0] / true)
        how = verdict.comparing(name, "|βₖ|²", error)
    elif not math.isnan(error):
        how = f"{name} gives {readable(by_uaa, 2)} for |βₖ|²"
    summed_up.answers += [verdict.error_of_uaa(error)] * bool(how)
    summed_up.trust = verdict.sure_by("direct integration", how)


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
