"""The rail: a control for each parameter. assets/controls.js keeps them and the state in step."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from uaa_core.for_front_end import syntax

from ..inputs.families import Picker
from ..inputs.kinds import Choice, FormulaText, Number, Parameter, Section, Slider, Words
from ..inputs.links import LONGEST_TEXT
from ..inputs.numbers import readable
from ..pages.base import Page

_LOG_STEP = 0.005
_LETTERS_IN_A_ROW = 20  # of a choice's options, beside its label

#: A formula's parameters take these controls in order.
SLOTS = [f"slot{index}" for index in range(syntax.MAX_PARAMETERS)]


def _attributes(**values: str) -> dict[str, Any]:
    """`data_key="k"` becomes the HTML attribute `data-key="k"`."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def button(label: str, action: str, **more: str) -> Component:
    return html.Button(label, type="button", **_attributes(data_action=action, **more))


def _box(key: str, placeholder: str = "") -> Component:
    return dcc.Input(
        id=f"box-{key}",
        type="text",
        maxLength=LONGEST_TEXT,
        autoComplete="off",
        spellCheck=False,
        placeholder=placeholder,
    )


def _slider(key: str, slider: Slider) -> Component:
    def place(value: float) -> float:
        return value if slider.step else round(math.log10(value), 4)

    return dcc.Slider(
        id=f"slider-{key}",
        min=place(slider.low),
        max=place(slider.high),
        step=slider.step or _LOG_STEP,
        value=place(slider.low),
        marks={f"{place(mark):g}": readable(mark).removeprefix("1 × ") for mark in slider.marks},
        updatemode="drag",
        allow_direct_input=False,
    )


def _label(key: str, text: str, **more: Any) -> Component:
    stem, _, index = text.partition("_")
    return html.Label([stem, html.Sub(index)] if index else text, id=f"label-{key}", **more)


def _number(key: str, label: str, slider: Slider | None, *extra: Component) -> list[Component]:
    head = [_label(key, label, htmlFor=f"box-{key}"), *extra, _box(key, "" if slider else "none")]
    return [html.Div(head, className="field-head"), *([_slider(key, slider)] if slider else [])]


def _play(one: Number) -> Component:
    hint = f"Sweep {one.label} through k"
    return button("▶", "play", data_key=one.key, aria_label=hint, aria_pressed="false", title=hint)


def _choice(one: Choice) -> list[Component]:
    is_long = sum(len(option.label) for option in one.options) > _LETTERS_IN_A_ROW
    stacked = " stacked" * (is_long or one.section == Section.PICKER)
    options: Any = [{"label": option.label, "value": option.value} for option in one.options]
    radios = dcc.RadioItems(options, id=f"choice-{one.key}", className=f"choice{stacked}")
    named = _attributes(aria_labelledby=f"label-{one.key}")
    head = [_label(one.key, one.label), radios]
    group = html.Div(head, className=f"field-head{stacked}", role="radiogroup", **named)
    if isinstance(one, Picker) and any(family.about for family in one.families):
        return [group, html.Div(id=f"typeset-{one.key}", className="typeset about")]
    return [group]


def _formula(one: FormulaText) -> list[Component]:
    head = [_label(one.key, one.label, htmlFor=f"box-{one.key}"), _box(one.key)]
    typeset = html.Div(id=f"typeset-{one.key}", className="typeset", tabIndex=0)
    return [html.Div(head, className="field-head stacked"), typeset]


def _describe(one: Parameter) -> dict[str, Any]:
    if isinstance(one, Choice):
        suited = {option.value: dict(option.suited_defaults) for option in one.options}
        return {"kind": "choice", "suitedDefaults": suited, "children": _choice(one)}
    if isinstance(one, FormulaText):
        return {"kind": "formula", "children": _formula(one)}
    if isinstance(one, Words):
        head = [_label(one.key, one.label, htmlFor=f"box-{one.key}"), _box(one.key, "automatic")]
        return {"kind": "box", "children": [html.Div(head, className="field-head stacked")]}
    assert isinstance(one, Number)
    children = _number(one.key, one.label, one.slider, *[_play(one)] * one.playable)
    if one.slider:
        stretches = one.for_potential is not None
        return {"kind": "slider", "children": children, "stretches": stretches, **vars(one.slider)}
    return {"kind": "box", "children": children}


class Rail:
    """Pages that use the same key share its control, and so its value."""

    def __init__(self, pages: Iterable[Page]) -> None:
        found: dict[str, Parameter] = {}
        for one in (one for page in pages for one in page.study.form.parameters if one.section):
            if replace(one, optional=False) != found.setdefault(
                one.key, replace(one, optional=False)
            ):
                raise ValueError(f"Two pages give the key {one.key!r} different meanings")
        self._parameters = found.values()
        slider = Slider(0, 1, (), 0.01)
        #: What the browser needs to know about each control, and the components that make it.
        self.controls: dict[str, Any] = {
            **{slot: {"kind": "slot", "children": _number(slot, "", slider)} for slot in SLOTS},
            **{one.key: _describe(one) for one in self._parameters},
        }
        for key, entry in self.controls.items():
            entry["children"].append(html.P(id=f"message-{key}", className="message", role="alert"))
            entry["folded"] = key in found and found[key].section == Section.FOLDED

    def _places(self, section: Section) -> list[Component]:
        """Empty until first needed: Dash's every update costs more for each component."""
        hints = {one.key: one.help for one in self._parameters if one.section == section}
        if section == Section.FORMULA:
            hints |= dict.fromkeys(SLOTS, "A parameter of the formula")
        return [
            html.Div(id=f"field-{key}", className="field", title=hint, hidden=True)
            for key, hint in hints.items()
        ]

    def layout(self) -> list[Component]:
        *shown, folded = map(self._places, Section)
        more = html.Details([html.Summary("More settings"), *folded], id="more", hidden=True)
        return [*(place for places in shown for place in places), more]

    def widget_ids(self) -> list[str]:
        """Of the choices and sliders. The boxes are followed by their own events, key by key."""
        widgets = {"choice": "choice", "slider": "slider", "slot": "slider"}
        kinds = {key: control["kind"] for key, control in self.controls.items()}
        return [f"{widgets[kind]}-{key}" for key, kind in kinds.items() if kind in widgets]
