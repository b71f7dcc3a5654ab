"""The modes behind the paper's ten figures, and its claims beside our numbers."""

import numpy as np

from ..inputs.cases import CASES, SETTING, Case
from ..inputs.kinds import Texts
from ..inputs.numbers import readable, share
from ..inputs.request import Form, Request
from .base import Study
from .computations import mode, setup
from .explorer import ExplorerStudy
from .jobs import Compute, Job, Result, Results, Table

# The paper's first two figures are sketches, with no parameters; these are ours.
SKETCHES = {"k² > β²": "3", "k² = β²": "5", "k² < β²": "7"}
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


class PaperStudy(Study):
    slug = "paper"
    form = Form(())

    def _setups(self, compute: Compute) -> dict[str, setup.Setup]:
        states = {case.name: case.texts for case in CASES}
        states |= {name: sketch(beta) for name, beta in SKETCHES.items()}
        form = ExplorerStudy.form
        return {
            name: setup.from_request(form.read(texts), compute) for name, texts in states.items()
        }

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        return {name: chosen.job(mode.tabulate) for name, chosen in self._setups(compute).items()}

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        found: dict[str, Table] = {}
        for name, column in (("figure1", "zeta"), ("figure2", "g")):
            sketches = {
                f"{column}_beta_{beta}": results[label].table for label, beta in SKETCHES.items()
            }
            y = next(iter(sketches.values()))["y"]
            found[name] = {"y": y} | {title: table[column] for title, table in sketches.items()}
        for number, case in numbered():
            table = results[case.name].table
            for place, wanted in enumerate((_CONDITION_COLUMNS, _MODE_COLUMNS)):
                found[f"figure{number + place}"] = {
                    name: table[name] for name in table if name.startswith(wanted)
                }
        return found

    def python(self, request: Request, compute: Compute) -> str:
        return "\n".join(
            f"# {name}\n{chosen.python()}" for name, chosen in self._setups(compute).items()
        )


def sketch(beta: str) -> Texts:
    return SETTING | {"k": "5", "beta": beta, "ymin": "-4", "ymax": "4"}


def numbered() -> list[tuple[int, Case]]:
    return [(3 + 2 * index, case) for index, case in enumerate(CASES)]


def turning_point(result: Result) -> str:
    real, imaginary = result.facts["turning_points"][1]
    return readable(imaginary, 6) + "i" if imaginary else readable(real, 6)


def claims(case: Case, result: Result) -> list[list[str]]:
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
        ["Turning point y₂", case.claimed_turning_point, turning_point(result)],
        ["Largest δ", case.claimed_delta, delta],
        ["Largest ε", case.claimed_epsilon, readable(facts["epsilon"], 1)],
        ["Largest |𝒯|", "small", readable(control, 2)],
    ]
