"""The paper's ten figures, recomputed, with its claims beside our numbers."""

from dataclasses import replace

import numpy as np

from ..figures import style
from ..figures.mode import ModeFigures
from ..inputs.cases import CASES, CITATION, SETTING, Case
from ..inputs.fields import Texts
from ..inputs.numbers import readable, share
from ..inputs.request import Form, Request
from ..studies.computations import mode, setup
from ..studies.results import Compute, Job, Result, Results, Table
from . import explorer
from .base import Page, Panel, Picture, Verdict

# The paper's first two figures are sketches, with no parameters; these are ours.
_SKETCHES = {"k² > β²": "3", "k² = β²": "5", "k² < β²": "7"}
_CONDITION_COLUMNS = ("y", "validity", "error_control")
_MODE_COLUMNS = (
    "y",
    "uaa_re",
    "uaa_im",
    "exact_re",
    "exact_im",
    "numerical_re",
    "numerical_im",
    "delta",
    "epsilon",
    "envelope_error",
)

MISPRINTS = (
    "Eq. 1.5 has the numerator 1 − γt². We infer 1 + γt², from eq. 1.6 and the classical limit.",
    "Eq. 1.6 has V₀ = +γ/9. Read −γ/9: a well.",
    "Eq. 2.9 has 𝒯 = −∫…, but eqs. 2.29, 2.30 and appendix C use +∫…, and so do we.",
    "Eq. 3.28 has arcosh(β²/k²). Read arcosh(β/k).",
    "Eqs. 4.1 and 4.2 have cosh y. Read cosh² y.",
    "Eq. A.1 mixes λ with λ₀ and leaves κ undefined. We derive them from the Volterra kernel.",
)


def _sketch(beta: str) -> Texts:
    return SETTING | {"k": "5", "beta": beta, "ymin": "-4", "ymax": "4"}


def _panels(number: int, case: Case) -> list[Panel]:
    about = f"Case {case.name}, with k = {case.k} and β = {case.beta}."
    shown = (explorer.VALIDITY, explorer.ERROR_CONTROL, explorer.SOLUTIONS, explorer.ERRORS)
    return [
        Panel(
            f"figure{number + place // 2}-{panel.id}",
            f"Figure {number + place // 2}: {panel.title.lower()}",
            about,
            panel.equation,
            table=f"figure{number + place // 2}",
            opens=case.texts,
        )
        for place, panel in enumerate(shown)
    ]


def _numbered() -> list[tuple[int, Case]]:
    return [(3 + 2 * index, case) for index, case in enumerate(CASES)]


class Paper(Page):
    slug = "paper"
    title = "Paper"
    form = Form(())
    panels = (
        Panel(
            "claims",
            "Claimed and measured",
            "At first order, on |y| ≤ 10, with the plane wave set at y = 10.",
            "\n".join(f"- {misprint}" for misprint in MISPRINTS),
            "Misprints",
            wide=True,
            plot=False,
        ),
        *(
            replace(
                panel,
                id=name,
                table=name,
                title=f"Figure {name[-1]}: {panel.title}",
                zoom="",
                blurb="The paper sketches this; here k = 5, and β = 3, 5 and 7.",
                opens=_sketch("7"),
            )
            for name, panel in (("figure1", explorer.ZETA), ("figure2", explorer.G))
        ),
        *(panel for number, case in _numbered() for panel in _panels(number, case)),
    )

    def _setups(self, compute: Compute) -> dict[str, setup.Setup]:
        states = {case.name: case.texts for case in CASES}
        states |= {name: _sketch(beta) for name, beta in _SKETCHES.items()}
        form = explorer.Explorer.form
        return {name: setup.of(form.read(texts), compute) for name, texts in states.items()}

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        return {name: chosen.job(mode.tabulate) for name, chosen in self._setups(compute).items()}

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        found: dict[str, Table] = {}
        for name, column in (("figure1", "zeta"), ("figure2", "g")):
            sketches = {
                f"{column}_beta_{beta}": results[label].table for label, beta in _SKETCHES.items()
            }
            y = next(iter(sketches.values()))["y"]
            found[name] = {"y": y} | {title: table[column] for title, table in sketches.items()}
        for number, case in _numbered():
            table = results[case.name].table
            for place, wanted in enumerate((_CONDITION_COLUMNS, _MODE_COLUMNS)):
                found[f"figure{number + place}"] = {
                    name: table[name] for name in table if name.startswith(wanted)
                }
        return found

    def draw(self, request: Request, results: Results) -> Picture:
        verdict = Verdict(
            "All ten figures of the paper, computed afresh.", [f"{CITATION} (CC BY 4.0)."]
        )
        claims = [["Case", "Quantity", "The paper", "Measured here"]]
        picture = Picture(verdict, {}, {"claims": claims})
        for number, case in _numbered():
            if case.name in results:
                figures = ModeFigures(results[case.name])
                made = (
                    figures.validity(),
                    figures.error_control(),
                    figures.solutions(),
                    figures.errors(),
                )
                rows = _claims(case, results[case.name])
                claims += [[case.name, *row] for row in rows]
                for panel, figure, row in zip(
                    _panels(number, case), made, (0, 3, 2, 1), strict=True
                ):
                    figure["layout"]["xaxis"]["fixedrange"] = True
                    picture.figures[panel.id] = figure
                    picture.captions[panel.id] = "{}. The paper: {}. Here: {}.".format(*rows[row])
        if all(label in results for label in _SKETCHES):
            for name, column, title in (("figure1", "zeta", "ζ"), ("figure2", "g", "g")):
                traces = [
                    style.curve(
                        results[label].table["y"], results[label].table[column], label, look
                    )
                    for label, look in zip(_SKETCHES, style.SERIES, strict=False)
                ]
                y_axis = style.axis(title, zeroline=True, zerolinecolor=style.MUTED)
                picture.figures[name] = style.figure(traces, style.axis("y"), y_axis)
            steepest = min(
                np.gradient(results[label].table["zeta"], results[label].table["y"]).min()
                for label in _SKETCHES
            )
            picture.captions["figure1"] = (
                f"The paper: ζ always increases. Here: ζ′ ≥ {readable(steepest)}."
            )
            points = ", ".join(_turning_point(results[label]) for label in _SKETCHES)
            picture.captions["figure2"] = (
                f"The paper: complex, double or real turning points. Here: y₂ = {points}."
            )
        return picture

    def python(self, request: Request, compute: Compute) -> str:
        return "\n".join(
            f"# {name}\n{chosen.python()}" for name, chosen in self._setups(compute).items()
        )


def _turning_point(result: Result) -> str:
    real, imaginary = result.facts["turning_points"][1]
    return readable(imaginary, 6) + "i" if imaginary else readable(real, 6)


def _claims(case: Case, result: Result) -> list[list[str]]:
    facts = result.facts
    delta = share(facts["delta"])
    if facts["nodes"]:
        position, shift, *_ = facts["nodes"][0]
        delta = (
            f"a spike at y = {readable(position, 5)}, where UAA moves a node by {readable(shift)}; "
            f"the envelope error is {share(facts['envelope_error'])}"
        )
    control = float(np.abs(result.table["error_control"]).max())
    return [
        ["Turning point y₂", case.claimed_turning_point, _turning_point(result)],
        ["Largest δ", case.claimed_delta, delta],
        ["Largest ε", case.claimed_epsilon, readable(facts["epsilon"], 1)],
        ["Largest |𝒯|", "small", readable(control, 2)],
    ]
