"""The rail: a page's presets, and a control for each parameter that applies."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from dash import ALL, Dash, Input, dcc, html, remount, stringify_id
from dash.development.base_component import Component

from ...inputs import parameters as p
from ...inputs.families import Picker
from ...inputs.kinds import Choice, FormulaText, Number, Parameter, Section, Words
from ...inputs.links import LONGEST_TEXT
from ...pages import PAGES
from ...pages.base import Page
from ..answer import Answer
from ..session import Session
from ..wiring import Updates, button, clientside, event_button
from . import equations, sliders

_LETTERS_IN_A_ROW = 20  # of a choice's options, beside its label


def declared(pages: Iterable[Page]) -> dict[str, Parameter]:
    """The parameters that have a control. Pages that use the same key share its value."""
    found: dict[str, Parameter] = {}
    for one in (one for page in pages for one in page.study.form.parameters if one.section):
        plain = replace(one, optional=False)
        if plain != found.setdefault(one.key, plain):
            raise ValueError(f"Two pages give the key {one.key!r} different meanings")
    return found


_DECLARED = declared(PAGES.values())


def _of_page(page: Page) -> list[Parameter]:
    keys = {one.key for one in page.study.form.parameters}
    return [one for key, one in _DECLARED.items() if key in keys]


def _parameter(key: str) -> Parameter | None:
    if key.startswith(p.FORMULA_PREFIX):
        return p.of_formula(key.removeprefix(p.FORMULA_PREFIX))
    return _DECLARED.get(key)


def layout(page: Page) -> Component | None:
    """Each field is filled only while its parameter applies: Dash is slower for every component."""
    if not (parameters := _of_page(page)):
        return None
    places: dict[Section | None, list[Component]] = {section: [] for section in Section}
    for one in parameters:
        places[one.section].append(_field(one))
        if isinstance(one, FormulaText):
            typeset = html.Div(id=f"typeset-{one.key}", className="typeset", tabIndex=0)
            places[one.section].append(typeset)
        elif isinstance(one, Picker):
            places[one.section].append(html.Div(id=f"typeset-{one.key}", className="typeset about"))
    places[Section.FORMULA].append(html.Div(id="formula-parameters", disable_n_clicks=True))
    folded = [
        html.Summary("More settings", id={"type": "fold", "key": "more"}),
        *places.pop(Section.FOLDED),
    ]
    shown = [place for section in places.values() for place in section]
    more = html.Details(folded, id="more", hidden=True)
    return remount(html.Div([*_presets(page), *shown, more]))


def _presets(page: Page) -> list[Component]:
    made: list[Component] = []
    for group in page.presets:
        buttons = [
            event_button(one.name, f"preset {one.name}", ("jump", dict(one.texts)), title=one.hint)
            for one in group.presets
        ]
        box, head = (html.Details, html.Summary) if group.folded else (html.Div, html.H2)
        made.append(box([head(group.title), html.Div(buttons)], className="presets"))
    return made


def _field(one: Parameter, children: list[Component] | None = None) -> Component:
    return html.Div(
        children, id=f"field-{one.key}", className="field", title=one.help, disable_n_clicks=True
    )


def control(one: Parameter, text: str) -> list[Component]:
    """Its label, what the user moves, and a place for a message. Each starts at `text`."""

    def named(kind: str) -> dict[str, str]:
        return {"type": kind, "key": one.key}

    stem, _, index = one.label.partition("_")
    label = partial(html.Label, [stem, html.Sub(index)] if index else stem, id=f"label-{one.key}")
    message = html.P(id=named("message"), className="message", role="alert")
    if isinstance(one, Choice):
        is_long = sum(len(option.label) for option in one.options) > _LETTERS_IN_A_ROW
        stacked = " stacked" * (is_long or one.section == Section.PICKER)
        options: Any = [{"label": option.label, "value": option.value} for option in one.options]
        radios = dcc.RadioItems(options, text, id=named("choice"), className=f"choice{stacked}")
        group: dict[str, Any] = {"role": "radiogroup", "aria-labelledby": f"label-{one.key}"}
        return [html.Div([label(), radios], className=f"field-head{stacked}", **group), message]

    track = sliders.props(one, text)
    is_number = isinstance(one, Number)
    box = dcc.Input(
        text,
        id=named("box"),
        type="text",
        maxLength=LONGEST_TEXT,
        spellCheck=False,
        placeholder="automatic" if isinstance(one, Words) else "none" * (is_number and not track),
    )
    head = [label(htmlFor=stringify_id(named("box"))), box]
    if isinstance(one, Number) and one.playable:
        hint = f"Sweep {one.label} through k"
        head.insert(
            1, button("▶", named("play"), title=hint, aria_label=hint, aria_pressed="false")
        )
    made: list[Component] = [html.Div(head, className="field-head" + " stacked" * (not is_number))]
    if track:
        slider = dcc.Slider(
            id=named("slider"), updatemode="drag", allow_direct_input=False, **track
        )
        made.append(slider)
    return [*made, message]


def show(updates: Updates, session: Session, answer: Answer) -> None:
    """Which controls there are. Their values are left to the browser, which may have newer ones."""
    texts, parameters = answer.texts, _of_page(PAGES[session.page])
    if not parameters:
        return

    def filled(key: str, applies: bool) -> list[Component] | None:
        return control(_DECLARED[key], texts[key]) if applies else None

    def of_formula(keys: list[str]) -> list[Component]:
        found = filter(None, map(_parameter, keys))
        return [remount(_field(one, control(one, texts[one.key]))) for one in found]

    folded = {one.key for one in parameters if one.section == Section.FOLDED} & texts.keys()
    updates.set("more", hidden=not folded)
    session.is_unfolded |= any(key in folded for key in answer.errors)
    for one in parameters:
        key = one.key
        if key in folded and not session.is_unfolded:
            continue
        updates.fill(f"field-{key}", filled, key, key in texts)
        if isinstance(one, FormulaText) and (key in answer.tex or key not in texts):
            markdown = f"$${answer.tex[key]}$$" if key in texts else ""
            updates.fill(f"typeset-{key}", equations.typeset, markdown)
        elif isinstance(one, Picker) and not answer.errors:
            family = one.family(texts[key])
            updates.fill(f"typeset-{key}", equations.typeset, family.about if family else "")
    names = [key for key in texts if key.startswith(p.FORMULA_PREFIX)]
    # A formula with a typo has no parameters, and their sliders should not flicker away.
    if names or not any(isinstance(_parameter(key), FormulaText) for key in answer.errors):
        updates.fill("formula-parameters", of_formula, names)


def values(answer: Answer) -> dict[str, dict[str, Any]]:
    """For `controls.show` in the browser: each control's text, and its slider's properties."""
    return {
        key: {"text": text, "slider": sliders.props(one, text)}
        for key, text in answer.texts.items()
        if (one := _parameter(key))
    }


def register(app: Dash) -> None:
    def every(kind: str, *names: str) -> list[Input]:
        return [Input({"type": kind, "key": ALL}, name) for name in names]

    clientside(app, "controls.moved", *every("slider", "value"))
    clientside(app, "controls.chosen", *every("choice", "value"))
    clientside(app, "controls.typed", *every("box", "value", "n_submit", "n_blur"))
    clientside(app, "controls.unfold", *every("fold", "n_clicks"))
    clientside(app, "controls.play", *every("play", "n_clicks"))
