"""What the parts of the page use to join their components to callbacks."""

import hashlib
import json
from collections.abc import Callable
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, html, set_props, stringify_id
from dash.development.base_component import Component

from ..figures import legend

Id = str | dict[str, Any]


def clientside(
    app: Dash, name: str, *dependencies: Output | Input | State, at_start: bool = False
) -> None:
    """`name` is `namespace.function`, and the namespace is the script's name in assets/."""
    app.clientside_callback(  # type: ignore[no-untyped-call]
        ClientsideFunction(*name.split(".")), *dependencies, prevent_initial_call=not at_start
    )


def button(label: str | Component, component_id: Id, **props: Any) -> Component:
    """`aria_label="…"` becomes the attribute `aria-label`."""
    named = {name.replace("aria_", "aria-"): value for name, value in props.items()}
    return html.Button(label, id=component_id, type="button", **named)


def event_button(label: str, name: str, event: tuple[str, Any], **props: Any) -> Component:
    """A click sends one of `Session`'s events. `name` tells the button from the others."""
    return button(label, {"type": "event", "name": name}, value=json.dumps(event), **props)


def from_runs(runs: list[tuple[str, str]]) -> list[Any]:
    """See `legend.runs`."""
    tags = {"sub": html.Sub, "sup": html.Sup}
    return [tags[tag](text) if tag else text for tag, text in runs]


def marked_up(markup: str) -> list[Any]:
    """Plotly's markup, as components."""
    return from_runs(legend.runs(markup))


class Updates:
    """`set_props`, less whatever the browser has already: a slider leaves most of a page alone.

    `digests` holds a digest of each update that was sent, and is kept in the session.
    """

    def __init__(self, digests: dict[str, str]) -> None:
        self._digests = digests

    def set(self, component_id: Id, initial: object = None, **props: Any) -> None:
        """`initial`, if it is given, is what the layout has for these properties."""
        name = f"{stringify_id(component_id)}.{next(iter(props))}"
        if (name in self._digests or props != initial) and self._is_new(name, props):
            set_props(component_id, props)

    def fill(self, component_id: str, render: Callable[..., Any], *data: Any) -> None:
        """For a component that starts empty. `render(*data)` runs only if `data` has changed."""
        was_filled = component_id in self._digests
        if self._is_new(component_id, data) and ((children := render(*data)) or was_filled):
            set_props(component_id, {"children": children})

    def has_filled(self, component_id: str) -> bool:
        return component_id in self._digests

    def _is_new(self, name: str, content: object) -> bool:
        before = self._digests.get(name)
        self._digests[name] = hashlib.blake2b(repr(content).encode(), digest_size=6).hexdigest()
        return self._digests[name] != before
