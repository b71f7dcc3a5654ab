"""The title, the menu and the buttons that act on the whole page."""

from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from ...inputs import links
from ...pages import GROUPS, PAGES, scanning
from ...pages.base import Page
from ..answer import Answer
from ..session import Session
from ..wiring import Updates, button, clientside
from . import presentation, sharing


def layout() -> Component:
    exports = [
        sharing.download_button("csv", "", label="Main table, as CSV"),
        sharing.download_button("json", "", label="Everything, as JSON"),
        sharing.copy_button("Copy as Python", "python"),
        sharing.copy_button("Copy as LaTeX", "latex", title="The answer, or its scan, as a table"),
        sharing.copy_button("Cite the paper", "bibtex", title="Copy its BibTeX"),
    ]
    actions = [
        button("Pin", "pin", title="Keep this result, to compare"),
        sharing.copy_button("Copy link", "link"),
        html.Details([html.Summary("Export"), html.Div(exports)], id="export"),
        presentation.present_button("Present", "header"),
        button("Dark", "theme"),
    ]
    named: dict[str, Any] = {"aria-label": "Pages"}
    return html.Header(
        [
            html.H1(["UAA ", html.Small("Uniform asymptotic approximation")]),
            html.Nav(id="menu", **named),
            html.Div(actions, className="actions"),
            button("Help", "open-help"),
            presentation.controls_button("drawer"),
        ]
    )


def menu(app: Dash, current: Page) -> list[Component]:
    def link(page: Page) -> Component:
        marked: dict[str, Any] = {"aria-current": "page" if page is current else "false"}
        address = app.get_relative_path(f"/{page.study.slug}")  # type: ignore[no-untyped-call]
        return html.A(page.title, href=address, className="route", **marked)

    def group(title: str, pages: tuple[Page, ...]) -> Component:
        named: dict[str, Any] = {"aria-label": title}
        return html.Div([html.Small(title), *map(link, pages)], role="group", **named)

    return [group(title, pages) for title, pages in GROUPS.items()]


def show(updates: Updates, session: Session, answer: Answer) -> None:
    is_full = len(session.pins[session.page]) >= links.MOST_PINS
    updates.set("pin", disabled=is_full or not PAGES[session.page].study.form.parameters)
    if not answer.errors and answer.done == answer.total:
        updates.set(sharing.copy_id("latex"), disabled=scanning.MAIN not in answer.latex)


def register(app: Dash) -> None:
    clientside(app, "header.pin", Input("pin", "n_clicks"))
    clientside(app, "header.help", Input("open-help", "n_clicks"))
    pressed = Output("theme", "aria-pressed")
    clientside(app, "header.theme", pressed, Input("theme", "n_clicks"), at_start=True)
