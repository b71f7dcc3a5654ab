"""The rail: a control for each parameter. assets/controls.js keeps them and the state in step."""

import math
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from uaa_core.potentials.formula.syntax import MAX_PARAMETERS

from . import parameters as p
from .cases import CASES
from .fields import Choice, Field, Number, Slider
from .links import LONGEST_TEXT
from .numbers import readable

_LOG_STEP = 0.005
_TYPING_PAUSE_SECONDS = 0.35

#: A formula's parameters take these controls in order.
SLOTS = [f"slot{index}" for index in range(MAX_PARAMETERS)]


def attributes(**values: str) -> dict[str, Any]:
    """`data_key="k"` becomes the HTML attribute `data-key="k"`."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def button(label: str, action: str, **more: str) -> Component:
    return html.Button(label, type="button", **attributes(data_action=action, **more))


def _box(key: str, default: str, **more: Any) -> Component:
    return dcc.Input(
        id=f"box-{key}",
        type="text",
        value=default,
        debounce=_TYPING_PAUSE_SECONDS,
        maxLength=LONGEST_TEXT,
        autoComplete="off",
        spellCheck=False,
        **more,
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


def _frame(key: str, hint: str, *children: Component) -> Component:
    message = html.P(id=f"message-{key}", className="message", role="alert")
    return html.Div(
        [*children, message], id=f"field-{key}", className="field", title=hint, hidden=True
    )


def _label(key: str, text: str, **more: Any) -> Component:
    stem, _, index = text.partition("_")
    return html.Label([stem, html.Sub(index)] if index else text, id=f"label-{key}", **more)


def _number(key: str, label: str, hint: str, default: str, slider: Slider | None) -> Component:
    play = button(
        "▶", "play", aria_label="Sweep β through k", aria_pressed="false", title="Sweep β through k"
    )
    head = [
        _label(key, label, htmlFor=f"box-{key}"),
        *([play] if key in (p.BETA.key, p.BETA0.key) else []),
        _box(key, default),
    ]
    return _frame(
        key,
        hint,
        html.Div(head, className="field-head"),
        *([_slider(key, slider)] if slider else []),
    )


def _control(field: Field) -> Component:
    key = field.key
    if isinstance(field, Number):
        return _number(key, field.label, field.help, field.default, field.slider)
    if isinstance(field, Choice):
        options: Any = [{"label": option.label, "value": option.value} for option in field.options]
        stacked = field in (p.POTENTIAL, p.BOUNCE_MODEL, p.BLACK_HOLE)
        radios = dcc.RadioItems(
            options, field.default, id=f"choice-{key}", className="choice" + " stacked" * stacked
        )
        group = html.Div(
            [_label(key, field.label), radios],
            className="field-head" + " stacked" * stacked,
            role="radiogroup",
            **attributes(aria_labelledby=f"label-{key}"),
        )
        return _frame(key, field.help, group)
    slots = [
        _number(slot, "", "A parameter of the formula", "1", Slider(0, 1, (), 0.01))
        for slot in SLOTS
    ]
    typeset = html.Div(id="typeset", className="typeset", tabIndex=0)
    head = html.Div(
        [_label(key, field.label, htmlFor=f"box-{key}"), _box(key, field.default)],
        className="field-head stacked",
    )
    return html.Div([_frame(key, field.help, head, typeset), *slots])


def rail() -> Component:
    presets = [
        button(case.name, "preset", data_index=str(index), title=f"k = {case.k}, β = {case.beta}")
        for index, case in enumerate(CASES)
    ]
    return html.Aside(
        [
            html.Div([html.H2("The paper’s cases"), *presets], id="presets", hidden=True),
            *(_control(field) for field in p.RAIL if not field.rare),
            html.Details(
                [
                    html.Summary("More settings"),
                    *(_control(field) for field in p.RAIL if field.rare),
                ],
                id="more",
            ),
        ],
        id="rail",
        **attributes(aria_label="Controls"),
    )


def widget_ids() -> list[str]:
    """Of every component whose `value` a user can change."""
    return [
        component.id
        for component in rail()._traverse()
        if isinstance(component, dcc.Input | dcc.Slider | dcc.RadioItems)
    ]


def description() -> dict[str, Any]:
    """What the browser needs to know about each control."""
    described: dict[str, Any] = {slot: {"kind": "slot"} for slot in SLOTS}
    for field in p.RAIL:
        entry: dict[str, Any] = {"kind": "text", "label": field.label}
        if isinstance(field, Choice):
            entry |= {"kind": "choice", "brings": {o.value: dict(o.brings) for o in field.options}}
        elif isinstance(field, Number) and field.slider:
            entry |= {"kind": "slider", **vars(field.slider)}
        described[field.key] = entry
    return described
