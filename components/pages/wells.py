"""The bound states of the user's own well."""

import numpy as np

from ..figures import levels as figures
from ..figures import parameters
from ..inputs import parameters as p
from ..inputs.gallery import WELLS
from ..inputs.numbers import readable
from ..inputs.potentials import WELL_FORMULA
from ..inputs.request import Request
from ..studies import verdict
from ..studies.jobs import Results, Table
from ..studies.wells import WellsStudy, level_rows
from .base import Page, Panel, Picture


class Wells(Page):
    study = WellsStudy()
    title = "Wells"
    presets = (WELLS,)
    panels = (
        Panel(
            "well",
            "Levels and wavefunctions",
            "Each wavefunction is drawn on its own level. Drag to zoom.",
            r"$$-\mu''+V\mu=E\,\mu$$ A well is mapped onto $U''=(\zeta^2-\zeta_0^2)\,U$, so for "
            r"one well first order is $$\zeta_0^2=\frac2\pi\int\sqrt{E-V}\,dy=2n+1$$ Several wells "
            r"are joined at the barriers between them.",
            table="wavefunctions",
            zoom=p.Y_ZOOM.key,
            wide=True,
        ),
        Panel(
            "levels",
            "The levels by each method",
            "Errors are absolute. UAA’s are measured against the numerical level.",
            table="levels",
            wide=True,
            plot=False,
        ),
        Panel(
            "by-level",
            "Error against level",
            "First order is usually worst at the bottom, and beside a barrier’s top.",
            r"$$|E_{\rm UAA}-E_{\rm numerical}|$$",
            table="levels",
        ),
        Panel(
            "by-sweeps",
            "Error against sweeps",
            "For the lowest two levels, on top of first order.",
            r"Each sweep adds a term of $$\mu=\mu_{\rm UAA}+\int K(y,t)\,r\,\mu\,dt$$ from both "
            r"ends, and a level is where the two solutions match.",
            table="sweeps",
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        tables, facts = self.study.tables(request, results), self.study.facts(results)
        levels, drawn = tables["levels"], {}
        if "wavefunctions" in tables:
            variable = request[WELL_FORMULA].variable
            drawn["well"] = figures.well(levels, tables["wavefunctions"], variable)
        if "uaa" in results:
            drawn["by-level"] = figures.against_level(levels)
        if "sweeps" in tables:
            drawn["by-sweeps"] = figures.against_sweeps(tables["sweeps"])
        notes = [*filter(None, [facts["shortage"]]), *facts["refusals"]]
        summed_up = verdict.Verdict(_sentence(request, levels), notes)
        parameters.state(drawn, request, {"by-sweeps": parameters.METHOD})
        return Picture(summed_up, drawn, {"levels": level_rows(levels)})


def _sentence(request: Request, levels: Table) -> str:
    sentence = f"The ground level is E = {readable(levels['energy_numerical'][0], 11)}."
    if "error_uaa" in levels:
        worst = readable(float(np.nanmax(levels["error_uaa"])), 2)
        sentence += f" {verdict.method(**request.refinements)} has every level within {worst}"
        if "error_converged" in levels:
            converged = readable(float(np.nanmax(levels["error_converged"])), 1)
            sentence += f", and converged UAA within {converged}"
        sentence += "."
    return sentence
