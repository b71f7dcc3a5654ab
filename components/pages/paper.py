"""The paper's ten figures, recomputed, with its claims beside our numbers."""

from ..figures import paper
from ..inputs.cases import CASES, CITATION, Case
from ..inputs.numbers import share
from ..inputs.request import Request
from ..studies.jobs import Result, Results
from ..studies.paper import MISPRINTS, PaperStudy
from ..studies.quantities import Headline
from ..studies.verdict import Verdict
from .base import Page, Panel, Picture
from .explorer import Explorer

_EQUATIONS = {panel.id: panel.equation for panel in Explorer.panels}
_TRUST = "These are first-order UAA’s largest errors, measured against the exact wave."


class Paper(Page):
    study = PaperStudy()
    title = "Paper"
    panels = (
        Panel(
            "claims",
            paper.CLAIMS_TITLE,
            paper.CLAIMS_BLURB,
            "\n".join(f"- {misprint}" for misprint in MISPRINTS),
            "Misprints",
            wide=True,
            plot=False,
        ),
        *(
            Panel(
                plate.id,
                plate.title,
                plate.blurb,
                _EQUATIONS[plate.kind],
                table=plate.table,
                opens=plate.state,
            )
            for plate in paper.PLATES
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        drawn = paper.draw(results)
        said = "All ten figures of the paper, computed afresh."
        verdict = Verdict(said, [f"{CITATION} (CC\u00a0BY\u00a04.0)."], trust=_TRUST)
        verdict.answers = [
            _error(case, results[case.name]) for case in CASES if case.name in results
        ]
        return Picture(verdict, drawn.figures, {"claims": drawn.claims}, drawn.captions)


def _error(case: Case, result: Result) -> Headline:
    """The paper's own δ, unless a node makes that spike."""
    if result.facts["nodes"]:
        error = share(result.facts["envelope_error"], 2)
        return Headline(f"Case {case.name}", "", error, "of a crest")
    return Headline(f"Case {case.name}", "δ", share(result.facts["delta"], 2))
