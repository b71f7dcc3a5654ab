"""The callback that turns what the user has done into what the page shows."""

from functools import partial
from typing import Any

from dash import ALL, Dash, Input, Output, State, dcc
from dash.development.base_component import Component
from flask import abort

from .admission import Admission
from .answer import answer
from .parts import controls, header, panels, presentation, status
from .session import Session
from .wiring import Updates, clientside

SESSION = Output("session", "data")


def stores() -> list[Component]:
    return [
        dcc.Store(id="session", data=vars(Session())),  # any callback may read it
        dcc.Store(id="changes"),  # any callback may write {key: text} here, to set controls
        dcc.Store(id="events"),  # assets/exchange.js writes it, one request at a time
        dcc.Store(id="answer"),  # holds the figures, so it is too large for a server callback
    ]


def register(app: Dash, admission: Admission) -> None:
    @app.callback(
        SESSION,
        Output("answer", "data"),
        Input("events", "data"),
        State("session", "data"),
        prevent_initial_call=True,
    )
    def solve(events: object, stored: object) -> tuple[dict[str, Any], dict[str, Any]]:
        try:
            session = Session.read(stored)
            question = session.apply(events)
        except ValueError as error:
            abort(400, f"Malformed callback: {error}.")
        found = admission.answer(partial(answer, question), may_be_cached=not question.files)
        session.record(question, found)

        updates = Updates(session.digests)
        for part in (header, presentation, status, controls, panels):
            part.show(updates, session, found)
        for_scripts = {"controls": controls.values(found), "downloads": panels.downloads(session)}
        return vars(session), vars(found) | for_scripts

    clientside(app, "exchange.received", Input("answer", "data"))
    clientside(app, "exchange.changed", Input("changes", "data"))
    clientside(app, "exchange.clicked", Input({"type": "event", "name": ALL}, "n_clicks"))
