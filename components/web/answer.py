"""From the texts of a page's controls, or from a link, to all that the page shows."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ..figures.parameters import of_pin, subject
from ..figures.pins import overlay
from ..figures.screen import for_screen
from ..figures.style import Figure
from ..inputs import extremality, links, scans, tables
from ..inputs import parameters as p
from ..inputs.advice import on_a_page
from ..inputs.request import BadRequestError, Form, Request
from ..inputs.tables import TABLE_FILE, Files
from ..inputs.units import symbols
from ..pages import scanning
from ..pages.base import Page, Picture
from ..pages.introductions import INTRODUCTIONS
from ..studies import comparison, spectrum, work
from ..studies.fitting import ENERGY_KEYS, VIEW_KEYS, fitted
from ..studies.jobs import Results
from . import preview

# A longer page is finished by further questions, so that no worker is tied up and a user who
# leaves stops the work.
_SLICE_SECONDS = 0.3

_PYTHON_HEADER = "import numpy as np\n\nimport uaa_core as uaa\n\n"


@dataclass(frozen=True)
class Question:
    page: Page
    texts: dict[str, str]
    pins: list[dict[str, str]]
    query: str | None  # a link to open, in place of `texts` and `pins`
    is_new_potential: bool  # so it may need another range and k
    done: int  # jobs that earlier answers to the same state had finished
    files: Files = field(default_factory=dict)  # the tables that came with it
    is_new_table: bool = False  # or it has other columns, or units for the first time
    shown: Collection[str] = ()  # the keys of the last good picture
    to_scan: str = ""  # the key of a slider whose Scan has been pressed
    has_an_old_scan: bool = False  # which other changes may have left without a meaning

    @property
    def form(self) -> Form:
        return self.page.study.form.with_files(self.files)


@dataclass
class Answer:
    """With `errors`, it has only `texts` and `table` besides, and the page keeps its picture."""

    texts: dict[str, str]  # of each control that applies
    errors: dict[str, str] = field(default_factory=dict)  # by key, or by "" if none is to blame
    query: str = ""
    implied: dict[str, str] = field(default_factory=dict)  # texts for controls that are hidden
    pinnable: dict[str, str] = field(default_factory=dict)
    pins: list[dict[str, Any]] = field(default_factory=list)  # each has a label and texts
    comparison: list[list[str]] = field(default_factory=list)  # see `comparison.rows`
    subject: str = ""  # the problem's parameters, in Plotly's markup
    notices: list[str] = field(default_factory=list)
    lasting_notices: list[str] = field(default_factory=list)  # until the next event
    verdict: dict[str, Any] = field(default_factory=dict)
    tex: dict[str, str] = field(default_factory=dict)  # of each formula
    table: dict[str, Any] = field(default_factory=dict)  # see `preview.of`
    python: str = ""
    done: int = 0
    total: int = 0
    # The rest are as in `Picture`.
    figures: dict[str, Figure] = field(default_factory=dict)
    grids: dict[str, list[list[str]]] = field(default_factory=dict)
    captions: dict[str, str] = field(default_factory=dict)
    latex: dict[str, str] = field(default_factory=dict)
    follows: tuple[str, str, str] | None = None
    play_through: float | None = None


def answer(question: Question, shared: work.Runner | None) -> Answer:
    form, texts = question.form, question.texts
    try:
        if question.query is not None:
            return _open(question, work.Memory(shared))
        if question.is_new_potential:
            texts = fitted(form, texts, VIEW_KEYS, afresh=question.is_new_table)
        shown = question.shown if question.is_new_potential else None
        started, notices = extremality.started(form, texts, shown)
        request, ended = _with_its_scan(question, form.read(started))
        pins = [links.read_pin(form, texts, request) for texts in question.pins]
        reply = _picture(question, request, pins, work.Memory(shared))
        return replace(reply, lasting_notices=notices + ended)
    except BadRequestError as bad:
        errors = {key: on_a_page(message) for key, message in bad.messages.items()}
        is_of_table = any(one.key in errors for one in tables.PARAMETERS)
        listed = preview.of(bad.texts, question.files, is_of_table, bad.line)
        return Answer(dict(bad.texts), errors, table=listed)


def _with_its_scan(question: Question, request: Request) -> tuple[Request, list[str]]:
    """And a notice, if a scan has had to end."""
    if question.to_scan and scans.SCAN in request:
        with work.refusals(request):
            return scans.with_text(request, scans.suggested(request, question.to_scan)), []
    if question.has_an_old_scan and scans.fault(request):
        said = f"The scan {request[scans.SCAN][:100]} has ended, since it does not apply here."
        return scans.with_text(request, ""), [said]
    return request, []


def _open(question: Question, runner: work.Runner) -> Answer:
    """A link always shows something: if the core refuses its values, those are dropped too.

    One with a table shows that table, or else says why it cannot.
    """
    form = question.form
    example = INTRODUCTIONS[question.page.study.slug].example
    query = (question.query or "").lstrip("?") or urlencode(example)
    given = dict(parse_qsl(query))
    started = spectrum.with_a_start(form, extremality.started(form, given, None)[0])
    added = {key: text for key, text in started.items() if key not in given}
    opened = links.open_query(form, f"{query}&{urlencode(added)}")
    if p.Y_MIN.key not in given and p.Y_MAX.key not in given:  # it was written by hand
        has_energy = any(key in given for key in ENERGY_KEYS)
        free = (p.Y_MIN.key, p.Y_MAX.key) if has_energy else VIEW_KEYS
        opened.request = links.salvage(form, fitted(form, opened.request.texts, free), [])
    while True:
        try:
            reply = _picture(question, opened.request, opened.pins, runner)
            break
        except BadRequestError as bad:
            if TABLE_FILE in opened.request:
                raise
            faulty = {key: opened.request.texts.get(key, "") for key in bad.messages}
            dropped = {*faulty, *form.implied(faulty)}
            texts = {key: text for key, text in opened.request.texts.items() if key not in dropped}
            opened.ignored.append(f"a value that was refused ({str(bad).rstrip('.')})")
            fallback = links.salvage(form, texts, opened.ignored)
            if fallback.texts == opened.request.texts:
                fallback = form.read({})
            if fallback.texts == opened.request.texts:
                raise
            opened.request = fallback
    if opened.ignored:
        reply.lasting_notices = [f"Part of this link was ignored: {'; '.join(opened.ignored)}."]
    return reply


def _drawn(page: Page, request: Request, results: Results, like: Picture | None = None) -> Picture:
    picture = page.draw(request, results)
    scanning.add(picture, page.study, request, results, like)
    picture.verdict.notes = list(map(on_a_page, picture.verdict.notes))
    picture.captions = {panel: on_a_page(text) for panel, text in picture.captions.items()}
    return picture


def _picture(
    question: Question, request: Request, pins: list[Request], runner: work.Runner
) -> Answer:
    page = question.page
    seconds = 0 if page.first_job_alone and not question.done else _SLICE_SECONDS
    requests = [request, *(scans.alike(pin, request) for pin in pins)]
    with work.time_limit(request):
        progress = work.run(page.study, requests, runner, seconds, question.done, part_will_do=True)
    notices = [f"Pin {n + 1} is not drawn. {why}" for n, why in progress.failed_pins.items()]
    if progress.is_cut_short:
        notices.append(work.out_of_time("The rest of this page"))
    with work.time_limit(request):  # the jobs may have used up theirs
        python = _PYTHON_HEADER + page.study.python(request, runner.compute)
    picture = _drawn(page, request, progress.results[0])
    pinned: list[comparison.Answered] = []
    for index, (pin, results) in enumerate(zip(requests[1:], progress.results[1:], strict=True)):
        is_answered = results and index not in progress.failed_pins
        drawn = _drawn(page, pin, results, picture) if is_answered else None
        pinned.append((pin, drawn.verdict.answers if drawn else []))
        if symbols(pin.units) != symbols(request.units):
            notices.append(f"Pin {index + 1} is not drawn, since it is in other units.")
        elif drawn:
            for panel in [panel for panel in drawn.figures if panel in picture.figures]:
                overlay(picture.figures[panel], drawn.figures[panel], of_pin(pin, request), index)
    return Answer(
        texts=dict(request.texts),
        query=links.query(request, pins),
        implied={key: text for key, text in picture.implied.items() if key not in request.texts},
        pinnable=links.kept_by_pin(request),
        pins=[
            {"label": links.pin_label(pin, request), "texts": links.kept_by_pin(pin)}
            for pin in pins
        ],
        comparison=comparison.rows((request, picture.verdict.answers), pinned),
        subject=subject(request),
        notices=notices,
        verdict=asdict(picture.verdict),
        tex={key: formula.tex for key, formula in request.formulas.items()},
        table=preview.of(request.texts, question.files, False, None),
        python=python,
        done=progress.done,
        total=progress.total,
        figures={panel: for_screen(figure) for panel, figure in picture.figures.items()},
        grids=picture.grids,
        captions=picture.captions,
        latex=picture.latex,
        follows=picture.follows,
        play_through=picture.play_through,
    )
