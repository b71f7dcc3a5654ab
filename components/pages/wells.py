"""The bound states of the user's own well."""

from dataclasses import replace

import numpy as np

import uaa_core as uaa

from ..figures import levels as figures
from ..figures import parameters, rows
from ..inputs import parameters as p
from ..inputs import walls
from ..inputs.gallery import WELLS
from ..inputs.numbers import readable
from ..inputs.potentials import WELL_FORMULA
from ..inputs.request import Request
from ..inputs.units import after, symbols
from ..studies import verdict
from ..studies.jobs import Result, Results, Table
from ..studies.quantities import headline
from ..studies.wells import GAP, LEVEL, WellsStudy, level_digits, level_rows, sure
from . import scanning
from .base import Page, Panel, Picture

_LOWEST = "Ground level", "First excited", "Second excited"


class Wells(Page):
    study = WellsStudy()
    title = "Wells"
    presets = (WELLS,)
    panels = (
        *scanning.panels("Levels along the scan", "Gaps along the scan"),
        Panel(
            "well",
            "Levels and wavefunctions",
            "Each wavefunction is drawn on its own level. Drag to zoom.",
            r"$$-\mu''+V\mu=E\,\mu$$ A well is mapped onto $U''=(\zeta^2-\zeta_0^2)\,U$, so for "
            r"one well first order is $$\zeta_0^2=\frac2\pi\int\sqrt{E-V}\,dy=2n+1$$ Several wells "
            r"are joined at the barriers between them. With units, $\mu''$ has the factor "
            r"$\hbar^2/2m$.",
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
        tables, facts = self.study.tables(request, results), self.study.facts(request, results)
        if "fit" in results:
            return _without_levels(request, results["fit"])
        levels, drawn, captions = tables["levels"], {}, {}
        unit = symbols(request.units)[1]
        if "wavefunctions" in tables:
            variable = request[WELL_FORMULA].variable if WELL_FORMULA in request else "y"
            drawn["well"] = figures.well(levels, tables["wavefunctions"], variable, request.units)
            if isinstance(request.subject, uaa.Table):
                rows.add(drawn["well"], request.subject)
                captions["well"] = rows.caption(request.subject, request.units)
            if ends := walls.arguments(request.values):
                figures.add_ends(drawn["well"], **ends)
        if "uaa" in results:
            drawn["by-level"] = figures.against_level(levels, unit)
        if "sweeps" in tables:
            drawn["by-sweeps"] = figures.against_sweeps(tables["sweeps"], unit)
        notes = [*filter(None, [facts["shortage"]]), *facts["refusals"]]
        summed_up = verdict.Verdict(_sentence(request, levels, unit), notes)
        _add_the_answer(summed_up, request, self.study.answer(request, results).table, unit)
        parameters.state(drawn, request, {"by-sweeps": parameters.METHOD})
        return Picture(summed_up, drawn, {"levels": level_rows(levels, unit)}, captions)


def _without_levels(request: Request, fit: Result) -> Picture:
    assert isinstance(request.subject, uaa.Table)
    drawn = {"well": figures.fit_alone(fit.table, request.units)}
    rows.add(drawn["well"], request.subject)
    parameters.state(drawn, request)
    said = "This table gives no levels."
    summed_up = verdict.Verdict(said, [fit.facts["refusal"]], trust=said)
    return Picture(
        summed_up, drawn, captions={"well": rows.caption(request.subject, request.units)}
    )


def _add_the_answer(summed_up: verdict.Verdict, request: Request, levels: Table, unit: str) -> None:
    for n, meaning in enumerate(_LOWEST):
        level = replace(LEVEL.numbered(n), meaning=meaning, unit=unit)
        summed_up.answers += headline(level, levels, n, level_digits(levels, unit))
    summed_up.answers += headline(
        replace(GAP, meaning="First gap", symbol="E₁ − E₀", unit=unit), levels, most=4
    )
    how = ""
    if "error_uaa" in levels:
        worst = float(np.nanmax(levels["error_uaa"] + levels[LEVEL.error]))
        name = verdict.method(**request.refinements)
        how = f"{name} has every level to within {after(readable(worst, 2), unit)}"
        summed_up.answers.append(verdict.error_of_uaa(worst, unit=unit))
    is_fitted = isinstance(request.subject, uaa.Table)
    source = "how well the rows fix V" if is_fitted else "a numerical solution"
    summed_up.trust = verdict.sure_by(source, how)


def _sentence(request: Request, levels: Table, unit: str) -> str:
    ground = sure(levels["energy_numerical"][0], levels["error_estimate_numerical"][0], 11)
    sentence = f"The ground level is E = {after(ground, unit)}."
    is_fitted = isinstance(request.subject, uaa.Table)
    if is_fitted:
        worst = readable(float(levels["error_estimate_numerical"].max()), 2)
        sentence += f" The rows fix every level to {after(worst, unit)}."
    if "error_uaa" in levels:
        worst = readable(float(np.nanmax(levels["error_uaa"])), 2)
        sentence += (
            f" {verdict.method(**request.refinements)} has every level within {after(worst, unit)}"
        )
        if "error_converged" in levels:
            converged = readable(float(np.nanmax(levels["error_converged"])), 1)
            sentence += f", and converged UAA within {after(converged, unit)}"
        sentence += " of the fit’s." if is_fitted else "."
    return sentence
