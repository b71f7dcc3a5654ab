"""The frame that all pages share: menu, rail and verdict.

The panels are only described here, and assets/panels.js builds them. Dash visits every component
on every update, and as components their 500 parts took half the time of a repaint.
"""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ..figures import style
from ..inputs import links
from ..inputs import parameters as p
from ..inputs.cases import BIBTEX, CASES, SETTING, TOUR
from ..pages import PAGES
from ..pages.base import Page
from ..pages.explorer import Explorer
from . import controls
from .controls import attributes, button


def _header(prefix: str) -> Component:
    menu = [
        html.A(page.title, href=prefix + slug, **attributes(data_page=slug))
        for slug, page in PAGES.items()
    ]
    actions = [
        button("Pin", "pin", title="Keep this result on the plots, to compare"),
        button("Copy link", "copy-link"),
        button("Copy as Python", "copy-python"),
        button("CSV", "csv", aria_label="Download the data as CSV"),
        button("JSON", "json", aria_label="Download the data as JSON"),
        button("Cite", "cite", title="Copy the paper’s BibTeX"),
        button("Present", "present"),
        button("Dark", "theme", aria_pressed="false"),
    ]
    return html.Header(
        [
            html.H1([html.Abbr("UAA", title="Uniform asymptotic approximation")]),
            html.Nav(menu, **attributes(aria_label="Pages")),
            html.Div(actions, className="actions"),
        ]
    )


def _status() -> Component:
    tour = [
        html.P(id="tour-caption", **attributes(aria_live="polite")),
        button("←", "tour-back", aria_label="Previous step"),
        button("→", "tour-next", aria_label="Next step"),
        button("Controls", "tour-controls", aria_pressed="false"),
        button("Exit", "present"),
    ]
    return html.Div(
        [
            html.Div(tour, id="tour"),
            html.Div(id="verdict", **attributes(aria_live="polite")),
            html.Div(id="notices", role="status"),
            html.Div([html.Div(id="pins"), button("Reset zoom", "reset-zoom")], id="chips"),
            html.Progress(id="progress", hidden=True, **attributes(aria_label="Computing")),
        ],
        id="status",
    )


def _describe(page: Page) -> dict[str, Any]:
    panels = {
        panel.id: vars(panel)
        | {"opens": panel.opens and links.query(Explorer.form.read(panel.opens))}
        for panel in page.panels
    }
    return {
        "title": page.title,
        "name": page.name,
        "presets": page.has_presets,
        "keys": [field.key for field in page.form.fields],
        "panels": panels,
    }


def _configuration(prefix: str) -> dict[str, Any]:
    """All that the scripts in assets/ are told, so that they repeat none of it."""
    return {
        "prefix": prefix,
        "pages": {slug: _describe(page) for slug, page in PAGES.items()},
        "controls": controls.description(),
        "formulaPrefix": p.FORMULA_PREFIX,
        "zooms": [p.Y_ZOOM.key, p.K_ZOOM.key],
        "presets": [case.texts for case in CASES],
        "setting": {
            key: SETTING[key] for key in ("pot", "hold", "alpha", "ymin", "ymax", "from", "init")
        },
        "tour": TOUR,
        "mostPins": links.MOST_PINS,
        "pinColours": [look["color"] for look in style.PINS],
        "dark": style.DARK,
        "bibtex": BIBTEX,
    }


def layout(prefix: str) -> Component:
    clipboard = [
        html.P(id="copied-title"),
        html.Pre(id="copied-text", tabIndex=0),
        button("Close", "close-copied"),
    ]
    return html.Div(
        [
            _header(prefix),
            controls.rail(),
            html.Main([_status(), html.Div(id="pages")]),
            html.Div(
                html.Div(id="equation", className="equation", tabIndex=0), id="shelf", hidden=True
            ),
            html.Div(clipboard, id="copied", role="status", hidden=True),
            dcc.Store(id="configuration", data=_configuration(prefix)),
            *(dcc.Store(id=name) for name in ("question", "answer")),
        ],
        id="app",
    )
