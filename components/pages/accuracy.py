"""How the error depends on q₀, order and sweeps, and for Pöschl–Teller on k and β."""

from ..figures import accuracy, parameters, spectra
from ..inputs import parameters as p
from ..inputs.cases import CASES, PRESETS
from ..inputs.gallery import FORMULAS
from ..inputs.potentials import BETA, BETA0, POSCHL_TELLER
from ..inputs.request import Request
from ..inputs.units import ENERGY, symbols, titled
from ..studies import verdict
from ..studies.accuracy import AccuracyStudy
from ..studies.jobs import Results
from . import explorer, scanning
from .base import Page, Panel, Picture

_UNUSED = {
    "map": (p.K.key, BETA.key, BETA0.key),
    "q0": parameters.SPLIT,
    **dict.fromkeys(("order", "sweeps"), parameters.METHOD),
    **dict.fromkeys(("transmission", "reflection"), (p.K.key, ENERGY.key, p.SPLIT.key)),
}


class Accuracy(Page):
    study = AccuracyStudy()
    title = "Accuracy"
    presets = PRESETS, FORMULAS
    panels = (
        *scanning.panels("Transmission along the scan", "Reflection along the scan"),
        Panel(
            "map",
            "Error over (k, β)",
            "Pöschl–Teller’s largest envelope error. Click a point to explore it.",
            r"$$\max_y\frac{|\mu_{\rm UAA}-\mu^E|}{\text{envelope}}$$ for the chosen order, sweeps "
            r"and $q_0^2$, on $|\alpha y|\le10$, with the plane wave set at the right.",
            table="map",
            picks=(p.K.key, BETA.key),
        ),
        Panel(
            "q0",
            "Error against q₀²",
            "q₀² sets how much of V is left out of g. The best bound need not give the best error.",
            r"Eq. 2.11, read as $$\min_{q_0^2}\int|d\mathcal T|$$ The paper’s $1/24$ instead "
            r"makes $\mathcal T(\infty)$ vanish for $k\gg\beta$, and its $1/4$ keeps it finite at "
            r"$k=\beta$.",
            table="q0",
        ),
        Panel(
            "order",
            "Error against order",
            "Without sweeps. At small k, higher orders stop helping and then do harm.",
            r"Each order corrects $\zeta$ and $\zeta_0^2$ to cancel what is left of "
            r"$$V-k^2-\zeta'^2(\zeta_0^2-\zeta^2)+\tfrac12\{\zeta;y\}$$",
            table="order",
        ),
        Panel(
            "sweeps",
            "Error against sweeps",
            "Each sweep corrects the last solution, from first order on. They converge at any k.",
            r"A sweep adds one Picard term of "
            r"$$\mu=\mu_{\rm UAA}+\int K(y,t)\,\zeta'^2\psi\,\mu\,dt$$ "
            r"where $K$ is made of the two Weber solutions.",
            table="sweeps",
        ),
        *(
            Panel(
                quantity,
                quantity.capitalize(),
                "Against k or E, for this potential. q₀² is ¼ where allowed, unless it is given.",
                r"Without sweeps UAA gives $R/T=e^{\pi\zeta_0^2}$. For Pöschl–Teller, with $k$ in "
                r"units of $\alpha$, that is $e^{2\pi(\beta-k)}$, and exactly "
                r"$$\frac RT=\frac{\cosh^2\pi b}{\sinh^2\pi k},\quad b^2=\beta_0^2-\tfrac14$$",
                table="scattering",
                zoom=p.K_ZOOM.key,
            )
            for quantity in ("transmission", "reflection")
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        facts, tables = results["summary"].facts, self.study.tables(request, results)
        length, energy = symbols(request.units)
        figures, captions = {}, {}
        summed_up = verdict.on_a_barrier(facts, results, length, leads=True)
        across = ("energy", titled("E", energy)) if request.units else ("k", "k")
        if "map" in tables:
            cases = {case.name: (float(case.k), float(case.beta)) for case in CASES}
            here = explorer.meeting_height(facts), facts["beta"]
            figures["map"] = accuracy.error_map(tables["map"], here, cases)
        if "q0" in tables:
            least = results["best"].facts["q0_squared"]
            marks = {"1/24": 1 / 24, "¼": 0.25, accuracy.LEAST_BOUND: least}
            figures["q0"] = accuracy.against(tables["q0"], "q0_squared", "q₀²", marks)
        for panel in ("order", "sweeps"):
            if panel in tables:
                figures[panel] = accuracy.against(tables[panel], panel, panel.capitalize())
        for quantity, title in (("transmission", "T"), ("reflection", "R")):
            if "scattering" in tables:
                figures[quantity] = spectra.by_method(
                    tables["scattering"], quantity, across, title, log_y=True
                )
                if "resonances" in tables:
                    spectra.resolve(figures[quantity], tables["resonances"], quantity, across[0])
                captions["reflection"] = verdict.on_spectrum(results["scattering"])
        if request.family is not POSCHL_TELLER:
            summed_up.details.append("The map over (k, β) is for Pöschl–Teller only.")
        if "scattering" in results and "scattering" not in tables and "answer" in tables:
            why = results["scattering"].facts["refusal"]
            summed_up.notes.append(f"There is no curve of T or R. {why}")
        if "scattering" in tables:
            summed_up.actions += verdict.spectrum_actions(results["scattering"])
        parameters.state(figures, request, _UNUSED, verdict.split(facts))
        if "map" in figures:  # its q₀² changes from cell to cell
            parameters.state({"map": figures["map"]}, request, _UNUSED)
        implied, meeting = explorer.implied(facts), explorer.meeting_height(facts)
        return Picture(summed_up, figures, {}, captions, implied, meeting)
