"""The buttons that copy and download. Each works on the last good answer, in the browser."""

from typing import Any

from dash import ALL, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from ..wiring import button, clientside


def layout() -> list[Component]:
    copied = [
        html.P(id="copied-title"),
        html.Pre(id="copied-text", tabIndex=0),
        button("Close", "close-copied", className="close"),
    ]
    sheet = html.Div(copied, id="copied", className="sheet", role="status", hidden=True)
    return [sheet, dcc.Download(id="download")]


def copy_id(what: str, panel: str = "") -> dict[str, str]:
    return {"type": "copy", "what": what, "panel": panel}


def copy_button(label: str, what: str, panel: str = "", **props: Any) -> Component:
    return button(label, copy_id(what, panel), className=what, **props)


def download_button(kind: str, title: str, panel: str = "", label: str = "") -> Component:
    named = {"type": "download", "kind": kind, "panel": panel}
    if label:
        return button(label, named, className=kind)
    return button(
        kind.upper(), named, className=kind, aria_label=f"Download {title} as {kind.upper()}"
    )


def register(app: Dash) -> None:
    copies = Input({"type": "copy", "what": ALL, "panel": ALL}, "n_clicks")
    downloads = Input({"type": "download", "kind": ALL, "panel": ALL}, "n_clicks")
    clientside(app, "sharing.copy", copies)
    clientside(app, "sharing.download", downloads)
    clientside(app, "sharing.close", Output("copied", "hidden"), Input("close-copied", "n_clicks"))
