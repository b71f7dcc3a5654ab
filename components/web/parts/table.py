"""The field that takes a table, the choice of its columns, and the rows beside a refusal.

Files are read by assets/uploads.js, since `dcc.Upload` drops one that is too large in silence.
"""

from typing import Any

from dash import ALL, Dash, Input, dcc, html, stringify_id
from dash.development.base_component import Component

from ...inputs.kinds import Choice, Option, Parameter
from ...inputs.tables import DECIMAL, TABLE_FILE, V_COLUMN, Y_COLUMN, plain_name
from ..answer import Answer
from ..wiring import Updates, button, clientside

_NAME = "table-name"


def field(name: str, message: Component) -> list[Component]:
    pasted_id = {"type": "pasted", "key": TABLE_FILE.key}
    choose = button("Choose a file…", {"type": "upload", "key": TABLE_FILE.key})
    pasted = dcc.Textarea(
        id=pasted_id,
        placeholder="Or drop one on the page, or paste its rows here",
        rows=2,
        spellCheck=False,
        wrap="off",
    )
    label = html.Label("Table", id=f"label-{TABLE_FILE.key}", htmlFor=stringify_id(pasted_id))
    named = html.P(plain_name(name), id=_NAME)
    return [html.Div([label, choose], className="field-head"), named, pasted, message]


def show_name(updates: Updates, answer: Answer) -> None:
    """Apart from the field, which holds what is being pasted."""
    if TABLE_FILE.key in answer.texts:
        updates.set(_NAME, children=plain_name(answer.texts[TABLE_FILE.key]))


def offered(answer: Answer) -> list[Parameter]:
    """A menu for each column, once there is a file; and the decimal mark, if that is in doubt."""
    if not answer.table:
        return []
    found: list[Parameter] = []
    if labels := answer.table["columns"]:
        for one in (Y_COLUMN, V_COLUMN):
            options = {"": "Automatic" if answer.table["is_plain"] else "Choose…"} | labels
            listed = tuple(Option(*pair) for pair in options.items())
            named = {name: getattr(one, name) for name in ("key", "label", "help", "default")}
            found.append(Choice(options=listed, is_menu=True, **named))
    is_asked_for = DECIMAL.label in answer.errors.get(TABLE_FILE.key, "")
    return found + [DECIMAL] * bool(is_asked_for or answer.texts[DECIMAL.key])


def listing(lines: list[tuple[int, str]], blamed: int | None, message: str) -> Component:
    """Some lines of the file, with the message beside the one to blame, or else above them."""
    rows = []
    for number, line in lines:
        cells = [html.Span(str(number)), html.Code(line), *[html.P(message)] * (number == blamed)]
        rows.append(html.Div(cells, className="blamed" * (number == blamed)))
    named: dict[str, Any] = {"aria-label": "Lines of the table"}
    made = html.Div(rows, id="table-lines", role="group", **named)
    return html.Div([made] if blamed else [html.P(message), made])


def register(app: Dash) -> None:
    clientside(app, "uploads.choose", Input({"type": "upload", "key": ALL}, "n_clicks"))
    clientside(app, "uploads.pasted", Input({"type": "pasted", "key": ALL}, "value"))
