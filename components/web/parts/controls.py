"""The rail: a page's presets, and a control for each parameter that applies."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from dash import ALL, Dash, Input, dcc, html, remount, stringify_id
from dash.development.base_component import Component

from ...inputs import parameters as p
from ...inputs import tables, units
from ...inputs.families import Picker
from ...inputs.kinds import Choice, FormulaText, Number, Parameter, Section
from ...inputs.links import LONGEST_TEXT
from ...inputs.scans import SCAN
from ...pages import PAGES
from ...pages.base import Page
from ..answer import Answer
from ..session import Session
from ..wiring import Updates, button, clientside, event_button
from . import equations, sliders, table

_LETTERS_IN_A_ROW = 20  # of a choice's options, beside its label
# Few requests have these sections' controls, so each is one empty component until one does.
_GROUPED = {Section.COLUMNS: "table-columns", Section.WITH_UNITS: "with-units"}


def declared(pages: Iterable[Page]) -> dict[str, Parameter]:
    """The parameters that have a control. Pages that use the same key share its value."""
    found: dict[str, Parameter] = {}
    for one in (one for page in pages for one in page.study.form.parameters if one.section):
        plain = replace(one, optional=False)
        if isinstance(plain, Number):
            plain = replace(plain, may_be_scanned=True)
        if plain != found.setdefault(one.key, plain):
            raise ValueError(f"Two pages give the key {one.key!r} different meanings")
    return found


_DECLARED = declared(PAGES.values())


def _of_page(page: Page) -> list[Parameter]:
    own = {one.key: one for one in page.study.form.parameters}
    return [own[key] for key in _DECLARED if key in own]


def _parameter(key: str) -> Parameter | None:
    if key.startswith(p.FORMULA_PREFIX):
        return p.of_formula(key.removeprefix(p.FORMULA_PREFIX))
    return _DECLARED.get(key)


def layout(page: Page) -> Component | None:
    """Each field is filled only while its parameter applies: Dash is slower for every component."""
    if not (parameters := _of_page(page)):
        return None
    places: dict[Section | None, list[Component]] = {section: [] for section in Section}
    in_panels = {key for panel in page.panels for key in panel.controls}
    for one in (one for one in parameters if one.key not in in_panels):
        if one.section in _GROUPED:
            places[one.section] = [html.Div(id=_GROUPED[one.section], disable_n_clicks=True)]
            continue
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


def in_a_panel(keys: Iterable[str]) -> list[Component]:
    return [_field(_DECLARED[key]) for key in keys]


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


def control(one: Parameter, text: str, unit: str = "") -> list[Component]:
    """Its label, what the user moves, and a place for a message. Each starts at `text`."""

    def named(kind: str) -> dict[str, str]:
        return {"type": kind, "key": one.key}

    stem, _, index = units.titled(one.label, unit).partition("_")
    label = partial(html.Label, [stem, html.Sub(index)] if index else stem, id=f"label-{one.key}")
    message = html.P(id=named("message"), className="message", role="alert")
    if isinstance(one, tables.TableName):
        return table.field(text, message)
    if isinstance(one, Choice):
        options: Any = [{"label": option.label, "value": option.value} for option in one.options]
        if one.is_menu:
            if not one.option(text):  # as a link may spell it
                options.append({"label": text, "value": text})
            menu = dcc.Dropdown(
                options, text, id=named("choice"), clearable=False, searchable=False, maxHeight=400
            )
            head = [label(htmlFor=stringify_id(named("choice"))), menu]
            return [html.Div(head, className="field-head menu"), message]
        is_long = sum(len(option.label) for option in one.options) > _LETTERS_IN_A_ROW
        stacked = " stacked" * (is_long or one.section == Section.PICKER)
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
        placeholder=one.placeholder or "none" * (is_number and not track),
    )
    head = [label(htmlFor=stringify_id(named("box"))), box]
    if isinstance(one, Number) and one.playable:
        hint = f"Sweep {one.label} through k"
        head.insert(
            1, button("▶", named("play"), title=hint, aria_label=hint, aria_pressed="false")
        )
    if isinstance(one, Number) and track and one.may_be_scanned:
        hint = f"Scan {one.label}"
        scan = event_button(
            "Scan",
            f"scan {one.key}",
            ("scan", one.key),
            aria_label=hint,
            className="scan",
            title=f"Draw the answer against {one.label}",
        )
        head.insert(-1, scan)
    shape = "" if is_number else " menu" if one.section in _GROUPED else " stacked"
    made: list[Component] = [html.Div(head, className=f"field-head{shape}")]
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

    by_key = {one.key: one for one in parameters}

    def filled(key: str, applies: bool, unit: str) -> list[Component] | None:
        return control(by_key[key], texts[key], unit) if applies else None

    def grouped(shown: list[tuple[Parameter, str]]) -> list[Component]:
        return [_field(one, control(one, texts[one.key], unit)) for one, unit in shown]

    def of_formula(keys: list[str]) -> list[Component]:
        found = filter(None, map(_parameter, keys))
        return [remount(_field(one, control(one, texts[one.key]))) for one in found]

    folded = {one.key for one in parameters if one.section == Section.FOLDED} & texts.keys()
    updates.set("more", hidden=not folded)
    session.is_unfolded |= any(key in folded for key in answer.errors)
    for one in parameters:
        key = one.key
        if one.section in _GROUPED or (key in folded and not session.is_unfolded):
            continue
        applies = key in texts and (key != SCAN.key or bool(texts[key]))
        if applies or updates.has_filled(f"field-{key}"):
            updates.fill(f"field-{key}", filled, key, applies, units.symbol(one, texts))
        if isinstance(one, FormulaText) and (key in answer.tex or key not in texts):
            markdown = f"$${answer.tex[key]}$$" if answer.tex.get(key) else ""
            updates.fill(f"typeset-{key}", equations.typeset, markdown)
        elif isinstance(one, Picker) and not answer.errors:
            family = one.family(texts[key])
            updates.fill(f"typeset-{key}", equations.typeset, family.about if family else "")
    table.show_name(updates, answer)
    for section, name in _GROUPED.items():
        applying = [one for one in parameters if one.section is section and one.key in texts]
        if applying or updates.has_filled(name):
            offered = applying if section is Section.WITH_UNITS else table.offered(answer)
            updates.fill(name, grouped, [(one, units.symbol(one, texts)) for one in offered])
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
