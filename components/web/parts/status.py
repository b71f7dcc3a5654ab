"""The words above the plots: the verdict, notices, pins and progress."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ...figures import style
from ..answer import Answer
from ..session import UNZOOMED, Session
from ..wiring import Updates, event_button

_NO_PLOTS = "The plots cannot be drawn, since Plotly’s script did not load. Reload the page."


def layout(has_plotly: bool) -> Component:
    polite: dict[str, Any] = {"aria-live": "polite"}
    named: dict[str, Any] = {"aria-label": "Computing"}
    # The scripts write `trouble` and `progress`, since only they know that the server is slow.
    notices = [html.P(id="trouble"), html.Div(id="answer-notices")]
    reset = event_button("Reset zoom", "unzoom", ("set", UNZOOMED))
    children = [
        html.Div(id="verdict", **polite),
        html.P(_NO_PLOTS, id="no-plots", role="status", hidden=has_plotly),
        html.Div(notices, id="notices", role="status"),
        html.Div([html.Div(id="pins"), html.Div(reset, id="zoomed", hidden=True)], id="chips"),
        html.Progress(id="progress", hidden=True, **named),
    ]
    return html.Div(children, id="status")


def show(updates: Updates, session: Session, answer: Answer) -> None:
    if answer.errors:
        dimmed = ["What is dimmed is of the last good values."] if session.shown else []
        updates.fill("answer-notices", _notices, [" ".join([*answer.errors.values(), *dimmed])])
        return
    updates.fill("answer-notices", _notices, answer.notices)
    updates.fill("verdict", _verdict, answer.verdict)
    updates.fill("pins", _pins, [pin["label"] for pin in answer.pins])
    is_zoomed = any(answer.texts.get(key) for key in UNZOOMED)
    updates.set("zoomed", {"hidden": True}, hidden=not is_zoomed)


def _notices(lines: list[str]) -> list[Component]:
    return [html.P(line) for line in lines]


def _verdict(verdict: dict[str, Any]) -> list[Component]:
    def paragraph(text: str, kind: str) -> Component:
        return html.P(text.replace(" × ", "\u00a0×\u00a0"), className=kind)  # no number is broken

    pairs = [html.Div([html.Dt(label), html.Dd(value)]) for label, value in verdict["numbers"]]
    return [
        paragraph(verdict["sentence"], "sentence"),
        *(paragraph(note, "note") for note in verdict["notes"]),
        *([html.Dl(pairs)] if pairs else []),
        *(
            event_button(label, f"advice {index}", ("jump", dict(texts)))
            for index, (label, texts) in enumerate(verdict["actions"])
        ),
    ]


def _pins(labels: list[str]) -> list[Component]:
    return [
        event_button(
            f"{label} ×",
            f"unpin {index}",
            ("unpin", index),
            aria_label=f"Unpin {label}",
            style={"borderLeftColor": style.PINS[index]["color"]},
        )
        for index, label in enumerate(labels)
    ]
