"""The frame that all pages share, and what its scripts are told.

Dash renders the controls and whatever is typeset. The rest is plain HTML that the scripts fill:
Dash visits every component on every update, and as components the panels took half of a repaint.
"""

from html import escape
from itertools import count
from pathlib import Path
from string import Template
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from ..figures import style
from ..inputs import links
from ..inputs import parameters as p
from ..inputs.cases import BIBTEX, CITATION, MAP_SETTING, PAPER_ADDRESS
from ..inputs.kinds import Zoom
from ..pages import PAGES
from ..pages.base import Page
from ..pages.introductions import INTRODUCTIONS
from ..pages.tours import TOURS
from . import scripts
from .answer import REFIT
from .controls import Rail, button


def _preset_buttons(page: Page) -> list[Component]:
    made: list[Component] = []
    index = count()
    for group in page.presets:
        buttons = [
            button(preset.name, "preset", data_index=str(next(index)), title=preset.hint)
            for preset in group.presets
        ]
        head = (html.Summary if group.folded else html.H2)(group.title)
        made.append((html.Details if group.folded else html.Div)([head, html.Div(buttons)]))
    return made


def _describe(page: Page) -> dict[str, Any]:
    explorer = PAGES[""].study.form
    panels = {
        panel.id: vars(panel) | {"opens": panel.opens and links.query(explorer.read(panel.opens))}
        for panel in page.panels
    }
    return {
        "title": page.title,
        "name": page.study.name,
        "presets": [preset.texts for group in page.presets for preset in group.presets],
        "presetButtons": _preset_buttons(page),
        "keys": [one.key for one in page.study.form.parameters],
        "panels": panels,
        **vars(INTRODUCTIONS[page.study.slug]),
        "tour": [
            vars(step) | {"query": f"v={links.FORMAT}&{step.query}"}
            for step in TOURS[page.study.slug]
        ],
    }


def _configuration(prefix: str, rail: Rail) -> dict[str, Any]:
    """All that the scripts in assets/ are told, so that they repeat none of it."""
    parameters = (one for page in PAGES.values() for one in page.study.form.parameters)
    return {
        "prefix": prefix,
        "pages": {slug: _describe(page) for slug, page in PAGES.items()},
        "controls": rail.controls,
        "formulaPrefix": p.FORMULA_PREFIX,
        "zooms": sorted({one.key for one in parameters if isinstance(one, Zoom)}),
        "refit": REFIT,
        "setting": MAP_SETTING,
        "mostPins": links.MOST_PINS,
        "pinColours": [look["color"] for look in style.PINS],
        "dark": style.DARK,
        "bibtex": BIBTEX,
    }


def _template(name: str) -> Template:
    return Template(Path(__file__).with_name(name).read_text("utf-8"))


def frame(prefix: str, rail: Rail) -> str:
    """Dash's `index_string`."""
    menu = (
        f'<a href="{prefix}{slug}" data-page="{slug}">{escape(page.title)}</a>'
        for slug, page in PAGES.items()
    )
    preloads = (f'<link rel="modulepreload" href="{prefix}{path}">' for path in scripts.modules())
    return _template("frame.html").substitute(
        help=_template("help.html").substitute(paper=PAPER_ADDRESS, citation=escape(CITATION)),
        plotly=prefix + scripts.PLOTLY_ADDRESS,
        opening=prefix + scripts.path_of("opening.js"),
        preloads="".join(preloads),
        menu="".join(menu),
        configuration=to_json_plotly(_configuration(prefix, rail)),  # it escapes "<"
    )


def layout(rail: Rail) -> list[Component]:
    named: dict[str, Any] = {"aria-label": "Controls"}
    equation = [html.Div(id="equation", tabIndex=0), button("Close", "close-equation")]
    return [
        html.Aside([html.Div(id="presets"), *rail.layout()], id="rail", **named),
        html.Div(equation, id="sheet", className="sheet", role="status", hidden=True),
        *(dcc.Store(id=name) for name in ("ready", "question", "answer")),
    ]
