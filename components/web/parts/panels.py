"""A page's panels: each is a `dcc.Graph` under its legend, or a table, with a caption."""

import json
import re
from typing import Any
from urllib.parse import quote

from dash import ALL, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from ...figures import style
from ...inputs import links
from ...inputs.cases import MAP_SETTING
from ...inputs.scans import SCAN
from ...pages import PAGES
from ...pages.base import Page, Panel
from ...pages.tours import TOURS
from ..answer import Answer
from ..session import UNZOOMED, Session
from ..wiring import Updates, button, clientside, event_button, from_runs
from . import controls, equations, sharing

_GRAPHS = {"type": "graph", "panel": ALL, "zoom": ALL}
_CONFIG: Any = {
    "displayModeBar": False,
    "showSendToCloud": False,
    "showTips": False,
    "doubleClick": "autosize",
}
_CLEAR = "rgba(0,0,0,0)"
_BLANK = {
    "layout": {
        **{name: {"visible": False} for name in ("xaxis", "yaxis")},
        **dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), _CLEAR),
    }
}
_COMPLEX = re.compile(r"(\S+)( [−+] \S+\di)")


def layout(page: Page, has_plotly: bool) -> Component:
    sections = [_section(panel, has_plotly) for panel in page.panels]
    return html.Div(sections, id=f"page-{page.study.name}", className="page", disable_n_clicks=True)


def _section(panel: Panel, has_plotly: bool) -> Component:
    head = [
        html.H2(panel.title),
        html.P(panel.blurb, className="blurb"),
        html.Div(_tools(panel), className="tools"),
    ]
    label = f"{panel.title}. {panel.blurb}" if panel.plot else panel.title
    named: dict[str, Any] = {"aria-label": label}
    if panel.plot:
        graph = dcc.Graph(
            id=_GRAPHS | {"panel": panel.id, "zoom": panel.zoom},
            figure=_BLANK,
            config=_CONFIG,
            clear_on_unhover=True,
        )
        named |= {"id": f"plot-{panel.id}", "disable_n_clicks": True}
        if panel.picks:
            named["data-picks"] = json.dumps([*panel.picks, MAP_SETTING | UNZOOMED])
        body = [
            html.Div(id=f"legend-{panel.id}", className="key"),
            html.Div(graph if has_plotly else None, className="plot", role="img", **named),
        ]
    else:
        body = [
            html.Div(id=f"grid-{panel.id}", className="grid", role="group", tabIndex=0, **named)
        ]
    if panel.controls:
        fields = controls.in_a_panel(panel.controls)
        if panel.is_of_scan:
            fields.append(event_button("End the scan", "unscan", ("set", {SCAN.key: ""})))
        body.insert(0, html.Div(fields, className="controls", disable_n_clicks=True))
    caption = html.P(id=f"caption-{panel.id}", className="caption")
    return html.Section(
        [html.Div(head, className="panel-head"), *body, caption],
        id=f"panel-{panel.id}",
        className=_classes(panel),
        hidden=panel.is_of_scan,
        disable_n_clicks=True,
    )


def _classes(panel: Panel, **states: bool) -> str:
    return " ".join(
        ["panel", *(name for name, on in (states | {"wide": panel.wide}).items() if on)]
    )


def _tools(panel: Panel) -> list[Component]:
    tools: list[Component] = []
    if panel.opens:
        query = links.query(PAGES[""].study.form.read(panel.opens))
        tools.append(html.A("Open in explorer", href=f"./?{query}", className="route"))
    if panel.equation:
        tools.append(equations.open_button(panel))
    kinds = ["svg", "png"] * panel.plot + ["csv"] * bool(panel.table)
    tools += [sharing.download_button(kind, panel.title, panel.id) for kind in kinds]
    if panel.latex:
        tools.append(sharing.copy_button("LaTeX", "latex", panel.id, title="Copy as a LaTeX table"))
    return tools


def downloads(session: Session) -> dict[str, str]:
    """By panel, the path of its table, less the extension. The header's is under ""."""
    page = PAGES[session.page]
    paths = {
        panel.id: f"download/{page.study.name}/{panel.table}"
        for panel in page.panels
        if panel.table
    }
    has_scan = bool(session.shown.get(SCAN.key))
    main = next(each for each in page.panels if each.table and (has_scan or not each.is_of_scan))
    return paths | {"": paths[main.id]}


def show(updates: Updates, session: Session, answer: Answer) -> None:
    """All but the figures, which `graphs.draw` takes from the answer as they come into view."""
    if answer.errors:
        return
    toured = TOURS[session.page][session.step - 1].panels if session.step else ()
    has_scan = bool(answer.texts.get(SCAN.key))
    for panel in PAGES[session.page].panels:
        name = panel.id
        is_missing = name not in answer.figures and name not in answer.grids
        is_done, is_wanted = answer.done == answer.total, has_scan or not panel.is_of_scan
        # A scan that was refused throughout still needs its box, and room for the reason.
        is_kept = panel.is_of_scan and bool(panel.controls)
        states = {
            "waiting": is_missing and is_wanted,
            "empty": is_missing and is_done and is_wanted,
        }
        updates.set(
            f"panel-{name}",
            initial={"hidden": panel.is_of_scan, "className": _classes(panel)},
            hidden=not is_wanted or (is_missing and is_done and not is_kept),
            className=_classes(panel, **states, toured=name in toured),
        )
        updates.fill(f"caption-{name}", str, answer.captions.get(name, ""))
        if panel.latex:
            updates.set(sharing.copy_id("latex", name), disabled=name not in answer.latex)
        if name in answer.grids:
            updates.fill(f"grid-{name}", _table, answer.grids[name])
        if name in answer.figures:
            meta = answer.figures[name]["layout"]["meta"]
            updates.fill(f"legend-{name}", _legend, name, meta["legend"], "full" in meta)


def _table(grid: list[list[str]]) -> Component:
    """The span and the label are for when assets/tables.js finds the table too wide."""

    def cell(label: str, text: str) -> Component:
        parts = _COMPLEX.fullmatch(text)
        labelled: dict[str, Any] = {"data-label": label}
        return html.Td([parts[1], html.Span(parts[2])] if parts else text, **labelled)

    head, *rows = grid
    body = [html.Tr(list(map(cell, head, row))) for row in rows]
    return html.Table([html.Thead(html.Tr(list(map(html.Th, head)))), html.Tbody(body)])


def _legend(panel: str, entries: list[dict[str, Any]], has_full_range: bool) -> list[Component]:
    made: list[Component] = []
    for entry in entries:
        words = from_runs(entry["label"])
        if "swatch" not in entry:
            made.append(html.Em(words))
            continue
        light = entry["swatch"]
        dark = re.sub(r'(?<=")[#r][^"]+', lambda found: style.DARK.get(found[0], found[0]), light)
        images = {
            name: f'url("data:image/svg+xml,{quote(svg)}")'
            for name, svg in (("--light", light), ("--dark", dark))
        }
        named = {"type": "switch", "panel": panel, "curve": entry["group"]}
        kind = "off-scale" if entry["is_off_scale"] else ""
        label = words[0] if len(words) == 1 else html.Span(words)
        made.append(
            button(label, named, role="switch", aria_checked="true", style=images, className=kind)
        )
    if has_full_range:
        named = {"type": "switch", "panel": panel, "curve": ""}
        made.append(button("Full range", named, className="full-range", aria_pressed="false"))
    return made


def register(app: Dash) -> None:
    switches = {"type": "switch", "panel": ALL, "curve": ALL}
    figures, ids = Output(_GRAPHS, "figure"), State(_GRAPHS, "id")
    clientside(app, "graphs.draw", figures, Input("answer", "data"))
    clientside(app, "graphs.switched", Input(switches, "n_clicks"))
    clientside(app, "pointing.zoomed", Input(_GRAPHS, "relayoutData"))
    clientside(app, "pointing.hovered", Input(_GRAPHS, "hoverData"), ids)
    clientside(app, "pointing.clicked", Input(_GRAPHS, "clickData"))
