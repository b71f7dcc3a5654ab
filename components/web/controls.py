"""The rail: a control for each parameter. assets/controls.js keeps them and the state in step."""

import math
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from uaa_core.for_front_end import syntax

from ..inputs import parameters as p
from ..inputs.cases import CASES
from ..inputs.fields import Choice, Field, Number, Slider
from ..inputs.links import LONGEST_TEXT
from ..inputs.numbers import readable

_LOG_STEP = 0.005

#: A formula's parameters take these controls in order.
SLOTS = [f"slot{index}" for index in range(syntax.MAX_PARAMETERS)]


def attributes(**values: str) -> dict[str, Any]:
    """`data_key="k"` becomes the HTML attribute `data-key="k"`."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def button(label: str, action: str, **more: str) -> Component:
    return html.Button(label, type="button", **attributes(data_action=action, **more))


def _box(key: str) -> Component:
    return dcc.Input(
        id=f"box-{key}",
        type="text",
        maxLength=LONGEST_TEXT,
        autoComplete="off",
        spellCheck=False,
        placeholder="none" if key == p.TOLERANCE.key else "",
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


def _number(key: str, label: str, slider: Slider | None) -> list[Component]:
    head = [_label(key, label, htmlFor=f"box-{key}"), _box(key)]
    if key in (p.BETA.key, p.BETA0.key):
        hint = "Sweep β through k"
        head.insert(1, button("▶", "play", aria_label=hint, aria_pressed="false", title=hint))
    return [html.Div(head, className="field-head"), *([_slider(key, slider)] if slider else [])]


def _choice(field: Choice) -> list[Component]:
    stacked = " stacked" * (field in (p.POTENTIAL, p.BOUNCE_MODEL, p.BLACK_HOLE, p.SPLIT))
    options: Any = [{"label": option.label, "value": option.value} for option in field.options]
    radios = dcc.RadioItems(options, id=f"choice-{field.key}", className=f"choice{stacked}")
    named = attributes(aria_labelledby=f"label-{field.key}")
    head = [_label(field.key, field.label), radios]
    return [html.Div(head, className=f"field-head{stacked}", role="radiogroup", **named)]


def _formula(field: Field) -> list[Component]:
    head = [_label(field.key, field.label, htmlFor=f"box-{field.key}"), _box(field.key)]
    typeset = html.Div(id="typeset", className="typeset", tabIndex=0)
    return [html.Div(head, className="field-head stacked"), typeset]


def _places(rare: bool) -> list[Component]:
    """Empty until first needed: Dash's every update costs more for each component that exists."""
    hints: dict[str, str] = {}
    for field in p.RAIL:
        if field.rare == rare:
            hints[field.key] = field.help
            hints |= dict.fromkeys(
                SLOTS if field is p.FORMULA else [], "A parameter of the formula"
            )
    return [
        html.Div(id=f"field-{key}", className="field", title=hint, hidden=True)
        for key, hint in hints.items()
    ]


def rail() -> Component:
    presets = [
        button(case.name, "preset", data_index=str(index), title=f"k = {case.k}, β = {case.beta}")
        for index, case in enumerate(CASES)
    ]
    return html.Aside(
        [
            html.Div([html.H2("The paper’s cases"), *presets], id="presets", hidden=True),
            *_places(rare=False),
            html.Details(
                [html.Summary("More settings"), *_places(rare=True)], id="more", hidden=True
            ),
        ],
        id="rail",
        **attributes(aria_label="Controls"),
    )


def widget_ids() -> list[str]:
    """Of the choices and sliders. The boxes are followed by their own events, key by key."""
    widgets = {"choice": "choice", "slider": "slider", "slot": "slider"}
    kinds = {key: control["kind"] for key, control in description().items()}
    return [f"{widgets[kind]}-{key}" for key, kind in kinds.items() if kind in widgets]


def description() -> dict[str, Any]:
    """What the browser needs to know about each control, and the components that make it."""
    described: dict[str, Any] = {
        slot: {"kind": "slot", "children": _number(slot, "", Slider(0, 1, (), 0.01))}
        for slot in SLOTS
    }
    for field in p.RAIL:
        entry: dict[str, Any] = {"kind": "text"}
        if isinstance(field, Choice):
            brings = {option.value: dict(option.brings) for option in field.options}
            entry = {"kind": "choice", "brings": brings, "children": _choice(field)}
        elif isinstance(field, Number):
            entry["children"] = _number(field.key, field.label, field.slider)
            if field.slider:
                entry |= {"kind": "slider", **vars(field.slider)}
        else:
            entry["children"] = _formula(field)
        described[field.key] = entry
    for key, entry in described.items():
        entry["children"].append(html.P(id=f"message-{key}", className="message", role="alert"))
    return described
