"""The sheet that shows a panel's equation, and TeX wherever it is typeset."""

import re
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update, remount
from dash.development.base_component import Component
from flask import abort

from ...pages import PAGES
from ...pages.base import Panel
from ..wiring import button

SHEET = Output("sheet", "hidden")

_BUTTONS = {"type": "equation", "panel": ALL}


def layout() -> Component:
    children = [
        html.Div(id="equation", tabIndex=0),
        button("Close", "close-equation", className="close"),
    ]
    return html.Div(children, id="sheet", className="sheet", role="status", hidden=True)


def open_button(panel: Panel) -> Component:
    named = {"type": "equation", "panel": panel.id}
    return button(panel.equation_label, named, className="equation", aria_expanded="false")


def typeset(markdown: str) -> Component | None:
    """With $…$ and $$…$$. Dash fetches MathJax only once there is something to typeset."""
    displayed = re.sub(r"\$\$(.+?)\$\$", r"\n\n$$\n\1\n$$\n\n", markdown)
    # A Markdown that MathJax has rewritten ignores new text.
    return remount(dcc.Markdown(displayed, mathjax=True)) if markdown else None


def register(app: Dash) -> None:
    @app.callback(
        SHEET,
        Output("equation", "children"),
        Output(_BUTTONS, "aria-expanded"),
        Input(_BUTTONS, "n_clicks"),
        Input("close-equation", "n_clicks"),
        State(_BUTTONS, "aria-expanded"),
        State("mounted", "data"),
        prevent_initial_call=True,
    )
    def toggle(
        clicks: list[int | None], _: int | None, expanded: list[str], mounted: dict[str, str]
    ) -> tuple[bool, Any, list[Any]]:
        """A new page's buttons also call this, unclicked, and that closes the sheet."""
        try:
            panels = [panel for panel in PAGES[mounted["slug"]].panels if panel.equation]
            buttons = list(zip(panels, clicks, expanded, strict=True))
        except (KeyError, TypeError, ValueError):
            abort(400, "These are not the buttons of any page.")
        states, content = ["false"] * len(panels), None
        for index, (panel, count, state) in enumerate(buttons):
            if count and state != "true" and ctx.triggered_id == _BUTTONS | {"panel": panel.id}:
                states[index], content = "true", typeset(f"**{panel.title}**\n\n{panel.equation}")
        changed = [
            no_update if new == old else new for new, old in zip(states, expanded, strict=True)
        ]
        return content is None, content, changed
