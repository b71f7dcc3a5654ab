"""The paper's ten figures, recomputed, with its claims beside our numbers."""

from ..figures import paper
from ..inputs.cases import CITATION
from ..inputs.request import Request
from ..studies.jobs import Results
from ..studies.paper import MISPRINTS, PaperStudy
from ..studies.verdict import Verdict
from .base import Page, Panel, Picture
from .explorer import Explorer

_EQUATIONS = {panel.id: panel.equation for panel in Explorer.panels}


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
        verdict = Verdict(
            "All ten figures of the paper, computed afresh.", [f"{CITATION} (CC BY 4.0)."]
        )
        return Picture(verdict, drawn.figures, {"claims": drawn.claims}, drawn.captions)
