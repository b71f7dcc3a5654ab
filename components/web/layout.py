"""The frame that all pages share, and the callback that puts a page into it."""

from html import escape
from pathlib import Path
from string import Template
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, remount
from dash.development.base_component import Component
from flask import abort

from ..figures import style
from ..inputs.cases import BIBTEX, CITATION, PAPER_ADDRESS
from ..inputs.tables import TABLE_FILE
from ..pages import PAGES
from ..pages.introductions import INTRODUCTIONS
from ..pages.tours import TOURS
from . import solving, uploads
from .parts import controls, equations, header, panels, presentation, sharing, status
from .wiring import clientside

MOUNTED = Output("mounted", "data")


def index_string() -> str:
    """Dash's usual page, with a language and with Help, which is plain text and never changes."""
    template = Template(Path(__file__).with_name("index.html").read_text("utf-8"))
    return template.substitute(paper=PAPER_ADDRESS, citation=escape(CITATION))


def frame(prefix: str) -> Component:
    constants: dict[str, Any] = {
        "prefix": prefix,
        "slugs": list(PAGES),
        "steps": {slug: len(steps) for slug, steps in TOURS.items()},
        "dark": style.DARK,
        "bibtex": BIBTEX,
    }
    taking = [slug for slug, page in PAGES.items() if TABLE_FILE in page.study.form.parameters]
    constants["uploads"] = {"bytes": uploads.MOST_BYTES, "pages": taking}
    named: dict[str, Any] = {"aria-label": "Controls"}
    children = [
        header.layout(),
        html.Aside(id="rail", disable_n_clicks=True, **named),
        html.Div(id="page", disable_n_clicks=True),
        equations.layout(),
        *sharing.layout(),
        dcc.Store(id="constants", data=constants),  # for the scripts in assets/
        dcc.Store(id="route"),  # the slug of the page to show
        dcc.Store(id="mounted"),
        dcc.Store(id="has-plotly", data=True),  # until its script fails to load
        *solving.stores(),
    ]
    return html.Div(children, id="app", disable_n_clicks=True)


def register(app: Dash) -> None:
    @app.callback(
        MOUNTED,
        Output("menu", "children"),
        Output("rail", "children"),
        Output("page", "children"),
        Input("route", "data"),
        State("has-plotly", "data"),
        prevent_initial_call=True,
    )
    def show_page(slug: object, has_plotly: bool) -> tuple[dict[str, str], Any, Any, Any]:
        """The page is empty until `solve` fills it."""
        if not isinstance(slug, str) or slug not in PAGES:
            abort(400, "There is no such page.")
        page, words = PAGES[slug], INTRODUCTIONS[slug]
        main = [
            presentation.layout(),
            status.introduction(words),
            status.layout(has_plotly),
            panels.layout(page, has_plotly),
        ]
        return (
            {"slug": slug, "title": f"{page.title} · UAA"},
            header.menu(app, page),
            controls.layout(page),
            remount(html.Main(main, id="main", disable_n_clicks=True)),
        )

    clientside(app, "address.start", Input("constants", "data"), at_start=True)
    clientside(app, "exchange.mounted", Input("mounted", "data"))
