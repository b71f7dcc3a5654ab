"""The dashboard's one exchange with the server: a question from the browser, and its answer."""

import re
from dataclasses import asdict, dataclass, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ..figures.pins import overlay
from ..inputs import links
from ..inputs import parameters as p
from ..inputs.request import BadRequestError, Request
from ..pages import PAGES
from ..pages.base import Page
from ..pages.introductions import INTRODUCTIONS
from ..studies import work
from ..studies.fitting import VIEW_KEYS, fitted

# A longer page is finished by further questions, so that no worker is tied up and a user who
# leaves stops the work.
_SLICE_SECONDS = 0.3

_PYTHON_HEADER = "import numpy as np\n\nimport uaa_core as uaa\n\n"

#: Among a question's texts, this key says that the formula is new.
REFIT = "refit"

_MOST_TEXTS = 120
_LONGEST_QUERY = 16_000
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Question:
    """With a `query`, the state comes from that link instead of from `texts` and `pins`."""

    id: int
    page: Page
    texts: dict[str, str]
    pins: list[dict[str, str]]
    query: str | None
    done: int  # jobs that earlier answers to the same state had finished

    @staticmethod
    def parse(data: object) -> "Question":
        """Raises `ValueError` for anything that our own page would not have sent."""
        if not isinstance(data, dict) or data.keys() != {
            "id",
            "page",
            "texts",
            "pins",
            "query",
            "done",
        }:
            raise ValueError("a question needs id, page, texts, pins, query and done")
        if not all(type(data[key]) is int and 0 <= data[key] < 2**53 for key in ("id", "done")):
            raise ValueError("id and done must be whole numbers")
        if not isinstance(data["page"], str) or data["page"] not in PAGES:
            raise ValueError("there is no such page")
        if not isinstance(data["pins"], list) or len(data["pins"]) > links.MOST_PINS:
            raise ValueError(f"pins must be a list of at most {links.MOST_PINS}")
        for texts in (data["texts"], *data["pins"]):
            if not isinstance(texts, dict) or len(texts) > _MOST_TEXTS:
                raise ValueError(f"a state must be an object of at most {_MOST_TEXTS} texts")
            if not all(
                _is_text(text, links.LONGEST_TEXT) for pair in texts.items() for text in pair
            ):
                raise ValueError(f"a value must be text of at most {links.LONGEST_TEXT} characters")
        if data["query"] is not None and not _is_text(data["query"], _LONGEST_QUERY):
            raise ValueError(f"a query must be text of at most {_LONGEST_QUERY} characters")
        return replace(Question(**data), page=PAGES[data["page"]])


def _is_text(value: object, longest: int) -> bool:
    """Half of a surrogate pair is not text, and could not be sent back."""
    return isinstance(value, str) and len(value) <= longest and not _SURROGATE.search(value)


def answer(question: Question, shared: work.Runner | None) -> dict[str, Any]:
    page = question.page
    reply: dict[str, Any] = {
        "id": question.id,
        "page": page.study.slug,
        "notices": [],
        "errors": {},
    }
    try:
        if question.query is None:
            texts = question.texts
            if REFIT in texts:
                texts = fitted(page.study.form, texts, VIEW_KEYS)
            request = page.study.form.read(texts)
            pins = [links.read_pin(page.study.form, texts, request) for texts in question.pins]
            reply |= _picture(question, request, pins, work.Memory(shared))
        else:
            reply |= _open(question, work.Memory(shared))
    except BadRequestError as bad:
        reply |= {"errors": bad.messages, "texts": dict(bad.texts)}
    return reply


def _open(question: Question, runner: work.Runner) -> dict[str, Any]:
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
        reply["notices"].insert(
            0, "Part of this link was ignored: " + "; ".join(opened.ignored) + "."
        )
    return reply


def _picture(
    question: Question, request: Request, pins: list[Request], runner: work.Runner
) -> dict[str, Any]:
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
    picker = page.study.form.picker
    return {
        "texts": dict(request.texts),
        "implied": {key: text for key, text in picture.implied.items() if key not in request.texts},
        "query": links.query(request, pins),
        "pinnable": links.kept_by_pin(request),
        "pins": [
            {"label": label, "texts": links.kept_by_pin(pin)}
            for label, pin in zip(labels, pins, strict=True)
        ],
        "notices": notices,
        "verdict": asdict(picture.verdict),
        "figures": picture.figures,
        "grids": picture.grids,
        "captions": picture.captions,
        "latex": picture.latex,
        "follows": picture.follows,
        "about": {picker.key: request.family.about} if picker else {},
        "playThrough": picture.play_through,
        "tex": {key: formula.tex for key, formula in request.formulas.items()},
        "labels": {
            key: one.label
            for key, one in request.parameters.items()
            if key.startswith(p.FORMULA_PREFIX)
        },
        "python": python,
        "done": progress.done,
        "total": progress.total,
    }
