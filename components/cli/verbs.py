"""The commands that compute: each is a study, and a way to sum it up in text."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..inputs import links
from ..inputs.barriers import BARRIER, BLACK_HOLE
from ..inputs.metrics import YOUR_METRIC
from ..inputs.numbers import readable
from ..inputs.potentials import TABLE, TABLE_FILE
from ..inputs.request import BadRequestError, Form, Request
from ..studies import frequencies, latex, qnm, spectrum, verdict
from ..studies.base import Study
from ..studies.catalogue import STUDIES
from ..studies.computations import scattering
from ..studies.exports import Curve
from ..studies.jobs import Result
from ..studies.wells import level_rows
from . import primordial
from .errors import CommandError

HOME = "http://127.0.0.1:8050/"


@dataclass(frozen=True)
class Command:
    verb: str
    study: Study
    summary: Callable[[Curve], list[str]]
    latex: Callable[[Curve], str] | None = None
    class_table: Callable[[Request], str] | None = None

    @property
    def form(self) -> Form:
        return self.study.form

    @property
    def formats(self) -> list[str]:
        own = {"latex": self.latex, "class": self.class_table}
        return ["csv", "json", *(name for name, writer in own.items() if writer)]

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
    methods = [method for method in scattering.METHODS if f"reflection_{method}" in table]
    rows = [["k", "Method", "Transmission", "Reflection", "|β_k|²", "Error of ln(R/T)"]]
    for place, k in enumerate(table["k"]):
        for method in methods:
            values = (table[f"{name}_{method}"][place] for name in scattering.QUANTITIES)
            error = readable(table["error_estimate_uaa"][place], 2) if method == "uaa" else ""
            cells = (readable(value, 9) for value in values)
            rows.append([readable(k, 6), method, *cells, error])
    return [*_columns(rows), verdict.on_spectrum(Result(table, curve.facts))]


def _frequencies(curve: Curve) -> list[str]:
    if "scan" in curve.tables:
        return [*_columns(_scan_rows(curve)), *curve.facts["refusals"]]
    modes, texts = curve.tables["modes"], curve.parameters
    sweeps = qnm.SWEEPS.read(texts[qnm.SWEEPS.key], None)
    is_counted = sweeps and not texts[qnm.TOLERANCE.key].strip()
    swept = verdict.method(1, int(sweeps or 0), None) if is_counted else "Converged UAA"
    tables = frequencies.precise_rows(modes, swept), frequencies.series_rows(modes)
    is_typed = texts[BARRIER.key] == YOUR_METRIC.key
    notes = [frequencies.on_the_mass(curve.facts["mass"])] * is_typed + curve.facts["refusals"]
    return [*_columns(tables[0]), "", *_columns(tables[1]), *notes]


def _scan_rows(curve: Curve) -> list[list[str]]:
    scan = curve.tables["scan"]
    rows = [[curve.facts["scanned"], "n", "Frequency", "Uncertainty", "Methods"]]
    for value, n, omega, error, methods in zip(
        scan["value"], scan["n"], *latex.best_of_both(scan), strict=True
    ):
        sure = latex.digits(omega, error).replace("-", "−") or "—"
        rows.append([readable(value, 12), f"{n:g}", sure, readable(error, 1), f"{methods:g}"])
    return rows


def _scan_as_latex(curve: Curve) -> str:
    if "scan" not in curve.tables:
        raise CommandError("--format latex needs a scan, such as --scan Q=0:0.9:10")
    return latex.table(curve.tables["scan"], curve.facts["scanned"])


def _levels(curve: Curve) -> list[str]:
    notes = filter(None, [curve.facts["shortage"], *curve.facts["refusals"]])
    return [*_columns(level_rows(curve.tables["levels"])), *notes]


def _spectra(curve: Curve) -> list[str]:
    table, pivot = curve.tables["spectrum"], curve.facts["pivot"]
    numbers = _columns([list(pair) for pair in spectrum.pivot_numbers(pivot)])
    return [
        spectrum.sentence(curve.facts["e_folds"], table),
        *(numbers or [f"There is no pivot. {pivot['why_not']}"]),
        "",
        *_columns(primordial.rows(table)),
    ]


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
    Command("solve", _taking_tables("explorer"), _mode),
    Command("scatter", _taking_tables("scatter"), _scattering),
    Command("levels", _taking_tables("levels"), _levels),
    Command("qnm", STUDIES["qnm"], _frequencies, _scan_as_latex),
    Command("spectrum", STUDIES["primordial"], _spectra, class_table=primordial.class_table),
)
