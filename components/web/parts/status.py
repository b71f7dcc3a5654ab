"""The words above the plots: what is solved, the answer, how far to trust it, and pins."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ...figures import style
from ...pages.introductions import INTRODUCTIONS, Introduction
from ..answer import Answer
from ..session import UNZOOMED, Session
from ..wiring import Updates, event_button, marked_up
from . import table

_NO_PLOTS = "The plots cannot be drawn, since Plotly’s script did not load. Reload the page."


def introduction(words: Introduction) -> Component:
    equation = html.B(words.equation, id="page-equation")
    return html.P([equation, html.Span(words.problem)], id="introduction")


def layout(has_plotly: bool) -> Component:
    polite: dict[str, Any] = {"aria-live": "polite"}
    named: dict[str, Any] = {"aria-label": "Computing"}
    # The scripts write `trouble` and `progress`, since only they know that the server is slow.
    notices = [html.P(id="trouble"), html.Div(id="answer-notices")]
    reset = event_button("Reset zoom", "unzoom", ("set", UNZOOMED))
    children = [
        html.Div(id="verdict", disable_n_clicks=True, **polite),
        html.P(_NO_PLOTS, id="no-plots", role="status", hidden=has_plotly),
        html.Div(notices, id="notices", role="status"),
        html.Div([html.Div(id="pins"), html.Div(reset, id="zoomed", hidden=True)], id="chips"),
        html.Progress(id="progress", hidden=True, **named),
    ]
    return html.Div(children, id="status")


def show(updates: Updates, session: Session, answer: Answer) -> None:
    if answer.errors:
        dimmed = ["What is dimmed is of the last good values."] if session.shown else []
        said = " ".join([*answer.errors.values(), *dimmed])
        if lines := answer.table.get("lines"):
            updates.fill("answer-notices", table.listing, lines, answer.table["blamed"], said)
        else:
            updates.fill("answer-notices", _notices, [said])
        return
    updates.fill("answer-notices", _notices, answer.notices)
    first = INTRODUCTIONS[session.page]
    words = first.given(answer.texts)
    updates.set("page-equation", {"children": first.equation}, children=words.equation)
    # In one update, since each makes Dash visit every component.
    updates.fill("verdict", _verdict, answer.verdict, answer.subject, words.advice)
    updates.fill("pins", _pins, answer.comparison)
    is_zoomed = any(answer.texts.get(key) for key in UNZOOMED)
    updates.set("zoomed", {"hidden": True}, hidden=not is_zoomed)


def _notices(lines: list[str]) -> list[Component]:
    return [html.P(line) for line in lines]


def _paragraph(text: str, kind: str) -> Component:
    return html.P(text.replace(" × ", "\u00a0×\u00a0"), className=kind)  # no number is broken


def _verdict(verdict: dict[str, Any], subject: str, advice: str) -> list[Component]:
    """The subject is for when the controls are out of sight."""
    numbers = "\n".join(f"{label}: {value}" for label, value in verdict["numbers"])
    workings = [
        html.Summary("How it was found"),
        _paragraph(verdict["sentence"], "sentence"),
        *(_paragraph(each, "note") for each in verdict["details"]),
        *([_paragraph(numbers, "numbers")] if numbers else []),
    ]
    return [
        html.P(marked_up(subject), id="subject"),
        html.Div(_headline(verdict), id="headline"),
        html.P(f"Try this: {advice}", id="advice"),
        html.Details(workings, id="workings"),
    ]


def _headline(verdict: dict[str, Any]) -> list[Component]:
    def number(one: dict[str, Any]) -> Component:
        text = " = ".join(filter(None, [one["symbol"], f"{one['text']} {one['unit']}".strip()]))
        return html.Div([html.Dt(one["meaning"]), html.Dd(text)])

    large = [number(one) for one in verdict["answers"] if one["is_large"]]
    buttons = [
        event_button(label, f"advice {index}", ("jump", dict(texts)))
        for index, (label, texts) in enumerate(verdict["actions"])
    ]
    return [
        *([html.Dl(large, className="answers")] if large else []),
        html.Div([_paragraph(verdict["trust"], "trust"), *buttons], className="beside"),
        *(_paragraph(note, "note") for note in verdict["notes"]),
    ]


def _pins(comparison: list[list[str]]) -> Component | None:
    if not comparison:
        return None
    head, now, *pinned = comparison
    rows = [html.Tr([html.Th(now[0], scope="row"), *map(html.Td, now[1:])])]
    for index, (label, *cells) in enumerate(pinned):
        unpin = event_button(
            f"{label} ×",
            f"unpin {index}",
            ("unpin", index),
            aria_label=f"Unpin {label}",
            style={"borderLeftColor": style.PINS[index]["color"]},
        )
        rows.append(html.Tr([html.Th(unpin, scope="row"), *map(html.Td, cells)]))
    return html.Table([html.Thead(html.Tr(list(map(html.Th, head)))), html.Tbody(rows)])
