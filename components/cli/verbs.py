"""The commands that compute: each is a study, and a way to sum it up in text."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from ..inputs import links
from ..inputs.barriers import BARRIER, BLACK_HOLE
from ..inputs.metrics import YOUR_METRIC
from ..inputs.numbers import complex_number, readable, share, shown
from ..inputs.request import BadRequestError, Form, Request
from ..inputs.scans import chosen, fault, with_text
from ..inputs.tables import TABLE_FILE
from ..inputs.units import symbol, titled
from ..studies import (
    frequencies,
    latex,
    observables,
    qnm,
    quasinormal,
    scans,
    sky,
    spectrum,
    verdict,
)
from ..studies.base import Study
from ..studies.catalogue import STUDIES
from ..studies.computations import scattering
from ..studies.exports import Curve
from ..studies.jobs import Result, complex_column
from ..studies.quantities import Headline
from ..studies.wells import level_rows
from . import primordial
from .errors import CommandError

HOME = "http://127.0.0.1:8050/"


@dataclass(frozen=True)
class Command:
    verb: str
    study: Study
    without_a_scan: Callable[[Curve], list[str]]  # its summary
    class_table: Callable[[Request], str] | None = None

    @property
    def form(self) -> Form:
        return self.study.form

    @property
    def formats(self) -> list[str]:
        return ["csv", "json", "latex", *["class"] * bool(self.class_table)]

    def _is_of_frequencies(self, curve: Curve) -> bool:
        """Their scan has two methods, and the metric's own numbers."""
        return self.study.quantities(curve.request)[0].column == quasinormal.PITCH.column

    def summary(self, curve: Curve) -> list[str]:
        if "scan" not in curve.tables:
            return self.without_a_scan(curve)
        if self._is_of_frequencies(curve):
            return _scan_of_frequencies(curve)
        name = titled(curve.facts["scanned"], _unit_of_the_scan(curve))
        rows = scans.rows(curve.tables["scan"], name, self.study.quantities(curve.request))
        return [*_columns(rows), *scans.gaps(scans.points(curve.results))]

    def latex(self, curve: Curve) -> str:
        quantities = self.study.quantities(curve.request)
        if "scan" in curve.tables and self._is_of_frequencies(curve):
            return _frequencies_as_latex(curve)
        if "scan" in curve.tables:
            name, unit = curve.facts["scanned"], _unit_of_the_scan(curve)
            return latex.of_a_scan(curve.tables["scan"], name, unit, quantities)
        answer = self.study.answer(curve.request, curve.results)
        if not answer.table:
            why = answer.facts["refusals"] or ["It takes one value, or a --scan."]
            raise CommandError(f"--format latex has nothing to write. {why[0]}")
        return latex.of_an_answer(answer.table, quantities)

    def link(self, request: Request, pins: list[Request]) -> str:
        """Opens the same potential, and the pins that its page can show, on this machine."""
        if any(TABLE_FILE in each for each in (request, *pins)):
            return ""  # a link cannot hold a table
        page = STUDIES[self.study.shown_by(request)]

        def on_page(each: Request) -> Request:
            try:
                texts = self.study.for_explorer(each) if not page.slug else each.texts
                each = page.form.read({**texts, BLACK_HOLE.key: each.family.key})
            except BadRequestError:  # a default of the page's does not suit this potential
                pass
            return with_text(each, "") if page.finds != self.study.finds or fault(each) else each

        shown = [on_page(pin) for pin in pins if self.study.shown_by(pin) == page.name]
        return f"{HOME}{page.slug}?{links.query(on_page(request), shown)}"


def _unit_of_the_scan(curve: Curve) -> str:
    return symbol(chosen(curve.request).parameter, curve.parameters)


def _mode(curve: Curve) -> list[str]:
    said = verdict.on_a_barrier(curve.facts, curve.results, curve.symbols[0])
    numbers = _columns([list(pair) for pair in said.numbers])
    return [*_answers(said.answers, said.trust), said.sentence, *said.notes, *numbers]


def _answers(answers: list[Headline], trust: str) -> list[str]:
    large = "   ".join(str(one) for one in answers if one.is_large)
    return [*filter(None, [large]), trust, ""]


def _scattering(curve: Curve) -> list[str]:
    table = curve.tables["scattering"]
    methods = [method for method in scattering.METHODS if f"reflection_{method}" in table]
    across = "k" if "k" in table else "energy"
    title = "k" if "k" in table else titled("E", curve.symbols[1])
    rows = [[title, "Method", "Transmission", "Reflection", "|β_k|²", "Relative error"]]
    for place, k in enumerate(table[across]):
        for method in methods:
            values = (table[f"{name}_{method}"][place] for name in scattering.QUANTITIES)
            error = ""
            if method == "uaa":
                error = share(float(np.expm1(min(table["error_estimate_uaa"][place], 700))), 2)
            cells = (readable(value, 9) for value in values)
            rows.append([readable(k, 6), method, *cells, error])
    return [*_columns(rows), verdict.on_spectrum(Result(table, curve.facts))]


def _scan_of_frequencies(curve: Curve) -> list[str]:
    rows = observables.rows(None, curve.tables["scan"], curve.facts["scanned"])
    beside = ["", *_columns(rows), *curve.facts["notes"]] if "notes" in curve.facts else []
    return [*_columns(_scan_rows(curve)), *curve.facts["refusals"], *beside]


def _frequencies(curve: Curve) -> list[str]:
    modes, texts = curve.tables["modes"], curve.parameters
    sweeps = qnm.SWEEPS.read(texts[qnm.SWEEPS.key], None)
    is_counted = sweeps and not texts[qnm.TOLERANCE.key].strip()
    swept = verdict.method(1, int(sweeps or 0), None) if is_counted else "Converged UAA"
    overdamped = curve.tables.get("overdamped")
    tables = frequencies.precise_rows(modes, overdamped, swept), frequencies.series_rows(modes)
    is_typed = texts[BARRIER.key] == YOUR_METRIC.key
    notes = [frequencies.on_the_mass(curve.facts["mass"])] * is_typed + curve.facts["refusals"]
    notes += frequencies.on_the_overdamped(modes, overdamped)
    answer = STUDIES["qnm"].answer(curve.request, curve.results).table
    lines = _answers(quasinormal.headlines(answer, curve.facts["mass"]), quasinormal.trust(modes))
    lines += [*_columns(tables[0]), "", *_columns(tables[1])]
    return [*lines, *notes, *_of_the_metric(curve)]


def _of_the_metric(curve: Curve) -> list[str]:
    if "metric" not in curve.tables:
        return []
    lines = ["", *_columns(observables.rows(curve.tables["metric"]))]
    if "radiation" in curve.tables:
        lines += ["", *_columns(observables.spectrum_rows(curve.tables["radiation"]))]
    return lines + curve.facts["notes"]


def _scan_rows(curve: Curve) -> list[list[str]]:
    scan = curve.tables["scan"]
    rows = [[curve.facts["scanned"], "n", "Frequency", "Uncertainty", "Methods", "Quality"]]
    quality = map(shown, *frequencies.quality_factors(scan), repeat(5))
    for value, n, omega, error, methods in zip(
        scan["value"], scan["n"], *latex.best_of_both(scan), strict=True
    ):
        sure = latex.digits(omega, error).replace("-", "−") or "—"
        rows.append(
            [readable(value, 12), f"{n:g}", sure, readable(error, 1), f"{methods:g}", next(quality)]
        )
    if "eikonal_re" in scan:
        guesses = (complex_number(each, 4) for each in complex_column(scan, "eikonal"))
        rows = [[*row, guess] for row, guess in zip(rows, ("Eikonal", *guesses), strict=True)]
    return rows


def _frequencies_as_latex(curve: Curve) -> str:
    scan, name = curve.tables["scan"], curve.facts["scanned"]
    if "notes" not in curve.facts:
        return latex.table(scan, name)
    beside = latex.beside_the_frequencies(scan, name, curve.facts["notes"][0])
    return f"{latex.table(scan, name)}\n{beside}"


def _levels(curve: Curve) -> list[str]:
    notes = filter(None, [curve.facts["shortage"], *curve.facts["refusals"]])
    return [*_columns(level_rows(curve.tables["levels"], curve.symbols[1])), *notes]


def _spectra(curve: Curve) -> list[str]:
    table, pivot = curve.tables["spectrum"], curve.facts["pivot"]
    numbers = _columns([list(pair) for pair in sky.pivot_numbers(pivot)])
    answer = STUDIES["primordial"].answer(curve.request, curve.results).table
    lines = _answers(
        spectrum.headlines(answer, curve.facts["e_folds"]), sky.trust(table, bool(answer))
    )
    lines[-1:-1] = curve.facts["notes"]  # one may say that V was read in the wrong units
    lines += [sky.sentence(curve.facts["e_folds"], table), *numbers]
    if "plane" in curve.tables:
        lines += ["", *_columns(primordial.plane_rows(curve.tables["plane"])), sky.LIMITS]
    if "sky" in curve.tables:
        lines += ["", *_columns(primordial.sky_rows(curve.tables["sky"]))]
        lines += [curve.facts["cosmology"], sky.on_the_cmb(curve.tables["sky"])]
    return [*lines, "", *_columns(primordial.rows(table, curve.facts["convention"]))]


def _columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


COMMANDS = (
    Command("solve", STUDIES["explorer"], _mode),
    Command("scatter", STUDIES["scatter"], _scattering),
    Command("levels", STUDIES["levels"], _levels),
    Command("qnm", STUDIES["qnm"], _frequencies),
    Command("spectrum", STUDIES["primordial"], _spectra, class_table=primordial.class_table),
)
