"""The commands that compute: each is a study, and a way to sum it up in text."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..inputs import links
from ..inputs.numbers import readable
from ..inputs.potentials import BLACK_HOLE, TABLE, TABLE_FILE
from ..inputs.request import BadRequestError, Form, Request
from ..studies import verdict
from ..studies.base import Study
from ..studies.black_holes import frequency_rows
from ..studies.catalogue import STUDIES
from ..studies.computations import scattering
from ..studies.exports import Curve
from ..studies.jobs import Result
from ..studies.wells import level_rows

HOME = "http://127.0.0.1:8050/"


@dataclass(frozen=True)
class Command:
    verb: str
    help: str
    study: Study
    summary: Callable[[Curve], list[str]]

    @property
    def form(self) -> Form:
        return self.study.form

    def link(self, request: Request, pins: list[Request]) -> str:
        """Opens the same potential, and the pins that its page can show, on this machine."""
        if request.family is TABLE:
            return ""  # no page opens a file
        page = STUDIES[self.study.shown_by(request)]

        def on_page(each: Request) -> Request:
            try:
                return page.form.read({**each.texts, BLACK_HOLE.key: each.family.key})
            except BadRequestError:  # a default of the page's does not suit this potential
                return each

        shown = [on_page(pin) for pin in pins if self.study.shown_by(pin) == page.name]
        return f"{HOME}{page.slug}?{links.query(on_page(request), shown)}"


def _mode(curve: Curve) -> list[str]:
    said = verdict.on_mode(curve.facts)
    return [said.sentence, *said.notes, *_columns([list(pair) for pair in said.numbers])]


def _scattering(curve: Curve) -> list[str]:
    table = curve.tables["scattering"]
    methods = [name.removeprefix("reflection_") for name in table if name.startswith("reflection_")]
    rows = [["k", "Method", "Transmission", "Reflection", "|β_k|²", "Error of ln(R/T)"]]
    for place, k in enumerate(table["k"]):
        for method in methods:
            values = (table[f"{name}_{method}"][place] for name in scattering.QUANTITIES)
            error = readable(table["error_estimate_uaa"][place], 2) if method == "uaa" else ""
            cells = (readable(value, 9) for value in values)
            rows.append([readable(k, 6), method, *cells, error])
    return [*_columns(rows), verdict.on_spectrum(Result(table, curve.facts))]


def _frequencies(curve: Curve) -> list[str]:
    return [*_columns(frequency_rows(curve.tables["modes"])), *curve.facts["refusals"]]


def _levels(curve: Curve) -> list[str]:
    notes = filter(None, [curve.facts["shortage"], *curve.facts["refusals"]])
    return [*_columns(level_rows(curve.tables["levels"])), *notes]


def _taking_tables(name: str) -> Study:
    """The same study, with `--table` as one more way to give the potential."""
    study = STUDIES[name]
    picker = study.form.picker
    assert picker is not None
    wider = replace(picker, families=(*picker.families, TABLE))
    parameters = (wider if one is picker else one for one in study.form.parameters)
    made: Study = type(
        type(study).__name__, (type(study),), {"form": Form((*parameters, TABLE_FILE))}
    )()
    return made


def _columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


COMMANDS = (
    Command("solve", "one mode by UAA, exactly and numerically", _taking_tables("explorer"), _mode),
    Command(
        "scatter",
        "transmission, reflection and particle number, by each method",
        _taking_tables("scatter"),
        _scattering,
    ),
    Command(
        "levels", "the levels of a well, by UAA and numerically", _taking_tables("levels"), _levels
    ),
    Command(
        "qnm",
        "quasinormal frequencies, by UAA and by Leaver's method",
        STUDIES["qnm"],
        _frequencies,
    ),
)
