"""The two panels of a scan, which every page with sliders has on top, and its LaTeX."""

import numpy as np

from uaa_core.for_front_end import paper_q0_squared

from ..figures import parameters
from ..figures import scan as figures
from ..inputs import parameters as p
from ..inputs import units
from ..inputs.barriers import OVERTONES
from ..inputs.potentials import ALPHA, BETA
from ..inputs.request import Request
from ..inputs.scans import SCAN, chosen
from ..studies import latex, scans
from ..studies.base import Study
from ..studies.jobs import Results
from .base import Panel, Picture

IDS = "scan", "scan-2"
#: In `Picture.latex`, the table that the Export menu copies.
MAIN = ""

_HELD = "β is held, so V’s height changes with q₀², which the paper’s rule switches at k = 3β."


def panels(first: str, second: str) -> tuple[Panel, Panel]:
    """By their titles. They are shown only while there is a scan."""
    blurb = "The dashed upright line is where the slider is now."
    return (
        Panel(
            IDS[0], first, blurb, table="scan", latex=True, controls=(SCAN.key,), is_of_scan=True
        ),
        Panel(IDS[1], second, "Along the same scan.", table="scan", is_of_scan=True),
    )


def add(
    picture: Picture, study: Study, request: Request, results: Results, like: Picture | None
) -> None:
    """A pin's axes are to be `like` those of the current result. It needs no LaTeX."""
    quantities = study.quantities(request)
    if not request.get(SCAN):
        if not like and (answer := study.answer(request, results).table):
            picture.latex[MAIN] = latex.of_an_answer(answer, quantities)
        return
    if not (found := scans.points(results)):
        return
    scan, table = chosen(request), study.scan_table(request, results)
    one = scan.parameter
    unit, drawn = units.symbol(one, request.texts), {}
    said, method = scans.gaps(found), study.answered_by(request)
    for panel, quantity in zip(IDS, quantities, strict=False):
        is_log = figures.needs_a_log_axis(quantity, table)
        if like and panel in like.figures:
            is_log = like.figures[panel]["layout"]["yaxis"]["type"] == "log"
        across = figures.parameter_axis(scan, units.titled(one.label, unit))
        if figure := figures.against(quantity, table, method, across, request[one], is_log):
            drawn[panel] = figure
            if is_log and (np.abs(table[quantity.column]) <= table[quantity.error]).any():
                picture.captions[panel] = "Values smaller than their error are left out."
    if _height_jumps(request, scan.parameter.key, scan.values):
        said.append(_HELD)
    picture.captions[IDS[0]] = " ".join([*said, picture.captions.get(IDS[0], "")]).strip()
    unused = [key for key, each in request.parameters.items() if each.display]
    unused += [one.key, OVERTONES.key, *study.unused_by_answer(request)]
    parameters.state(drawn, request, dict.fromkeys(drawn, unused))
    picture.figures |= drawn
    if not like and len(found) == len(scan.values):
        if IDS[0] not in picture.latex:  # a page may have a table of its own
            picture.latex[IDS[0]] = latex.of_a_scan(table, one.label, unit, quantities)
        picture.latex[MAIN] = picture.latex[IDS[0]]


def _height_jumps(request: Request, key: str, values: tuple[float, ...]) -> bool:
    if BETA not in request or request.get(p.SPLIT) != "paper":
        return False
    ends = ({**request.values, key: end} for end in (values[0], values[-1]))
    return (
        len({paper_q0_squared(each[p.K.key] / each[ALPHA.key], each[BETA.key]) for each in ends})
        > 1
    )
