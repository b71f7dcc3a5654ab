"""The paper's ten figures, for the Paper page and for the report that `uaa paper` writes."""

from dataclasses import dataclass, field

import numpy as np

from ..inputs.kinds import Texts
from ..inputs.numbers import readable
from ..studies.jobs import Results
from ..studies.paper import SKETCHES, claims, numbered, sketch, turning_point
from . import style
from .mode import ModeFigures
from .style import Figure

CLAIMS_TITLE = "Claimed and measured"
CLAIMS_BLURB = "At first order, on |y| ≤ 10, with the plane wave set at y = 10."

# For each of a case's plots: the explorer's panel, its subject, and the claim that it shows.
_OF_A_CASE = (
    ("validity", "validity conditions", 0),
    ("control", "error control function", 3),
    ("solutions", "solutions", 2),
    ("errors", "errors", 1),
)


@dataclass(frozen=True)
class Plate:
    id: str
    table: str
    title: str
    blurb: str
    kind: str  # the id of the explorer's panel that shows the same
    state: Texts  # of the explorer


_SKETCHED = "The paper sketches this; here k = 5, and β = 3, 5 and 7."
PLATES = (
    Plate("figure1", "figure1", "Figure 1: ζ(y)", _SKETCHED, "zeta", sketch("7")),
    Plate("figure2", "figure2", "Figure 2: g(y)", _SKETCHED, "g", sketch("7")),
    *(
        Plate(
            f"figure{first + place // 2}-{kind}",
            f"figure{first + place // 2}",
            f"Figure {first + place // 2}: {subject}",
            f"Case {case.name}, with k = {case.k} and β = {case.beta}.",
            kind,
            case.texts,
        )
        for first, case in numbered()
        for place, (kind, subject, _) in enumerate(_OF_A_CASE)
    ),
)


@dataclass
class Drawn:
    """The figures and captions are by plate. The first row of `claims` is its head."""

    claims: list[list[str]]
    figures: dict[str, Figure] = field(default_factory=dict)
    captions: dict[str, str] = field(default_factory=dict)


def draw(results: Results) -> Drawn:
    """As much as the results so far allow."""
    drawn = Drawn([["Case", "Quantity", "The paper", "Measured here"]])
    for first, case in numbered():
        if case.name in results:
            mode, rows = ModeFigures(results[case.name]), claims(case, results[case.name])
            made = mode.validity(), mode.error_control(), mode.solutions(), mode.errors()
            drawn.claims += [[case.name, *row] for row in rows]
            for place, (figure, (kind, _, row)) in enumerate(zip(made, _OF_A_CASE, strict=True)):
                plate = f"figure{first + place // 2}-{kind}"
                figure["layout"]["xaxis"]["fixedrange"] = True
                figure["layout"]["meta"]["parameters"] = [
                    "Pöschl–Teller",
                    f"k = {case.k}",
                    f"β = {case.beta}",
                    f"q₀² = {readable(results[case.name].facts['q0_squared'])}",
                    "first order",
                ]
                drawn.figures[plate] = figure
                drawn.captions[plate] = "{}. The paper: {}. Here: {}.".format(*rows[row])
    if all(label in results for label in SKETCHES):
        _add_sketches(drawn, results)
    return drawn


def _add_sketches(drawn: Drawn, results: Results) -> None:
    tables = {label: results[label].table for label in SKETCHES}
    for plate, column, title in (("figure1", "zeta", "ζ"), ("figure2", "g", "g")):
        traces = [
            style.curve(table["y"], table[column], label, look)
            for (label, table), look in zip(tables.items(), style.SERIES, strict=False)
        ]
        y_axis = style.axis(title, zeroline=True, zerolinecolor=style.MUTED)
        drawn.figures[plate] = style.figure(
            traces,
            style.axis("y"),
            y_axis,
            meta={"parameters": ["Pöschl–Teller", "k = 5", "β = 3, 5 and 7"]},
        )
    least = min(np.gradient(table["zeta"], table["y"]).min() for table in tables.values())
    points = ", ".join(turning_point(results[label]) for label in SKETCHES)
    drawn.captions |= {
        "figure1": f"The paper: ζ always increases. Here: ζ′ ≥ {readable(least)}.",
        "figure2": f"The paper: complex, double or real turning points. Here: y₂ = {points}.",
    }
