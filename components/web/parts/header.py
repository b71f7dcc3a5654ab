"""The title, the menu and the buttons that act on the whole page."""

from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from ...inputs import links
from ...pages import PAGES
from ...pages.base import Page
from ..answer import Answer
from ..session import Session
from ..wiring import Updates, button, clientside
from . import presentation, sharing


def layout() -> Component:
    actions = [
        button("Pin", "pin", title="Keep this result on the plots, to compare"),
        sharing.copy_button("Copy link", "link"),
        sharing.copy_button("Copy as Python", "python"),
        sharing.download_button("csv", "the data"),
        sharing.download_button("json", "the data"),
        sharing.copy_button("Cite", "bibtex", title="Copy the paper’s BibTeX"),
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
    def link(slug: str, page: Page) -> Component:
        marked: dict[str, Any] = {"aria-current": "page" if page is current else "false"}
        address = app.get_relative_path(f"/{slug}")  # type: ignore[no-untyped-call]
        return html.A(page.title, href=address, className="route", **marked)

    return [link(slug, page) for slug, page in PAGES.items()]


def show(updates: Updates, session: Session, answer: Answer) -> None:
    is_full = len(session.pins[session.page]) >= links.MOST_PINS
    updates.set("pin", disabled=is_full or not PAGES[session.page].study.form.parameters)


def register(app: Dash) -> None:
    clientside(app, "header.pin", Input("pin", "n_clicks"))
    clientside(app, "header.help", Input("open-help", "n_clicks"))
    pressed = Output("theme", "aria-pressed")
    clientside(app, "header.theme", pressed, Input("theme", "n_clicks"), at_start=True)
