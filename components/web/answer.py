"""From the texts of a page's controls, or from a link, to all that the page shows."""

from dataclasses import asdict, dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ..figures.pins import overlay
from ..figures.screen import for_screen
from ..figures.style import Figure
from ..inputs import links
from ..inputs import parameters as p
from ..inputs.request import BadRequestError, Request
from ..pages.base import Page
from ..pages.introductions import INTRODUCTIONS
from ..studies import work
from ..studies.fitting import VIEW_KEYS, fitted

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
    is_new_formula: bool  # so it may need another range and k
    done: int  # jobs that earlier answers to the same state had finished


@dataclass
class Answer:
    """With `errors`, it has only `texts` besides, and the page keeps what it was showing."""

    texts: dict[str, str]  # of each control that applies
    errors: dict[str, str] = field(default_factory=dict)  # by key, or by "" if none is to blame
    query: str = ""
    implied: dict[str, str] = field(default_factory=dict)  # texts for controls that are hidden
    pinnable: dict[str, str] = field(default_factory=dict)
    pins: list[dict[str, Any]] = field(default_factory=list)  # each has a label and texts
    notices: list[str] = field(default_factory=list)
    link_notices: list[str] = field(default_factory=list)
    verdict: dict[str, Any] = field(default_factory=dict)
    tex: dict[str, str] = field(default_factory=dict)  # of each formula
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
    form, texts = question.page.study.form, question.texts
    try:
        if question.query is not None:
            return _open(question, work.Memory(shared))
        request = form.read(fitted(form, texts, VIEW_KEYS) if question.is_new_formula else texts)
        pins = [links.read_pin(form, texts, request) for texts in question.pins]
        return _picture(question, request, pins, work.Memory(shared))
    except BadRequestError as bad:
        return Answer(dict(bad.texts), bad.messages)


def _open(question: Question, runner: work.Runner) -> Answer:
    """A link always shows something: if the core refuses its values, those are dropped too."""
    form = question.page.study.form
    example = INTRODUCTIONS[question.page.study.slug].example
    query = (question.query or "").lstrip("?") or urlencode(example)
    opened = links.open_query(form, query)
    given = dict(parse_qsl(query))
    if p.Y_MIN.key not in given and p.Y_MAX.key not in given:  # it was written by hand
        has_energy = p.K.key in given or p.ENERGY.key in given
        free = (p.Y_MIN.key, p.Y_MAX.key) if has_energy else VIEW_KEYS
        opened.request = links.salvage(form, fitted(form, opened.request.texts, free), [])
    while True:
        try:
            reply = _picture(question, opened.request, opened.pins, runner)
            break
        except BadRequestError as bad:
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
        reply.link_notices = [f"Part of this link was ignored: {'; '.join(opened.ignored)}."]
    return reply


def _picture(
    question: Question, request: Request, pins: list[Request], runner: work.Runner
) -> Answer:
    page = question.page
    seconds = 0 if page.first_job_alone and not question.done else _SLICE_SECONDS
    with work.time_limit(request):
        progress = work.run(
            page.study, [request, *pins], runner, seconds, question.done, part_will_do=True
        )
    notices = [f"Pin {n + 1} is not drawn. {why}" for n, why in progress.failed_pins.items()]
    if progress.is_cut_short:
        notices.append(work.out_of_time("The rest of this page"))
    with work.time_limit(request):  # the jobs may have used up theirs
        python = _PYTHON_HEADER + page.study.python(request, runner.compute)
    picture = page.draw(request, progress.results[0])
    labels = [links.pin_label(pin, request) for pin in pins]
    for index, (pin, results) in enumerate(zip(pins, progress.results[1:], strict=True)):
        if results and index not in progress.failed_pins:
            for panel, figure in page.draw(pin, results).figures.items():
                if panel in picture.figures:
                    overlay(picture.figures[panel], figure, labels[index], index)
    return Answer(
        texts=dict(request.texts),
        query=links.query(request, pins),
        implied={key: text for key, text in picture.implied.items() if key not in request.texts},
        pinnable=links.kept_by_pin(request),
        pins=[
            {"label": label, "texts": links.kept_by_pin(pin)}
            for label, pin in zip(labels, pins, strict=True)
        ],
        notices=notices,
        verdict=asdict(picture.verdict),
        tex={key: formula.tex for key, formula in request.formulas.items()},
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
