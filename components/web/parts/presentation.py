"""For a speaker: presentation mode, and each page's tour."""

from dash import ALL, Dash, Input, html
from dash.development.base_component import Component

from ...pages import PAGES
from ...pages.tours import TOURS
from ..answer import Answer
from ..session import Session
from ..wiring import Updates, button, clientside


def present_button(label: str, place: str) -> Component:
    return button(label, {"type": "present", "place": place}, className="present")


def controls_button(place: str) -> Component:
    """The rail is out of the way both in a talk and on a phone."""
    named = {"type": "controls", "place": place}
    return button("Controls", named, className=place, aria_pressed="false")


def layout() -> Component:
    children = [
        html.P(id="tour-caption", **{"aria-live": "polite"}),  # type: ignore[arg-type]
        button("←", {"type": "walk", "by": -1}, aria_label="Previous step"),
        button("→", {"type": "walk", "by": 1}, aria_label="Next step", className="next"),
        controls_button("tour"),
        present_button("Exit", "tour"),
    ]
    return html.Div(children, id="tour")


def show(updates: Updates, session: Session, answer: Answer) -> None:
    steps, number = TOURS[session.page], session.step
    caption = "· → starts its tour, and goes on to the next page. Esc leaves."
    if number:
        caption = f"{number}/{len(steps)} · {steps[number - 1].caption}"
    updates.set("tour-caption", children=f"{PAGES[session.page].title} {caption}")
    updates.set("main", {"className": ""}, className="touring" if number else "")


def register(app: Dash) -> None:
    for name in ("present", "controls"):
        clientside(app, f"presentation.{name}", Input({"type": name, "place": ALL}, "n_clicks"))
    clientside(app, "presentation.pressed", Input({"type": "walk", "by": ALL}, "n_clicks"))
