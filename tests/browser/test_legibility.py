"""Every page and tour step, on every screen. Each state is loaded once, and the window resized."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from components.pages import PAGES
from components.pages.tours import TOURS

pytestmark = pytest.mark.long

FAULTS = Path(__file__).with_name("legibility.js").read_text("utf-8")
PHONE = 390, 844
SCREENS = (1024, 768), (1280, 720), (1440, 900), (1920, 1080), PHONE
PINS = {
    "": ("k:3", "beta:5.1", "sweeps:2", "k:0.6;beta:4;order:2"),
    "accuracy": ("k:3", "k:4", "k:6", "k:7"),
    "wells": ("p.h:16", "p.h:36", "sweeps:2", "w:y^2"),
    "bounce": ("kb:1", "model:hybrid", "sweeps:2", "kb:2;order:2"),
    "spectrum": ("gravity:hybrid", "gravity:gr", "efolds:60", "efolds:50"),
    "black-holes": ("l:3", "bh:zerilli", "s:0", "order:2"),
}


def faults(user, must_fit=False, wait_ms=20_000):
    return user.page.evaluate(FAULTS, {"mustFit": must_fit, "waitMs": wait_ms})


def on_every_screen(user, state, is_a_step=False):
    found = []
    # The present size comes first, which saves a repaint.
    now = tuple(user.page.viewport_size.values())
    for width, height in sorted(SCREENS, key=lambda size: size != now):
        user.page.set_viewport_size({"width": width, "height": height})
        must_fit = is_a_step and (width, height) != PHONE
        found += [f"{state} at {width}: {fault}" for fault in faults(user, must_fit)]
    return found


@pytest.mark.parametrize("slug", PAGES)
def test_a_page_and_its_tour(visit, slug):
    user = visit(slug)
    found = on_every_screen(user, "the page")
    user.page.set_viewport_size({"width": 1024, "height": 768})
    user.press("Present")
    for number, step in enumerate(TOURS[slug], 1):
        user.page.keyboard.press("PageDown")
        expect(user.page.locator("#tour-caption")).to_contain_text(step.caption)
        user.settle()
        assert user.page.locator("#notices").inner_text() == ""
        assert user.page.locator(".panel:visible").count() == len(step.panels)
        found += on_every_screen(user, f"step {number}", is_a_step=True)
    assert not found, "\n".join(found)


@pytest.mark.parametrize("slug", PINS)
def test_a_page_with_four_pins(visit, slug):
    user = visit(f"{slug}?v=1" + "".join(f"&pin={pin}" for pin in PINS[slug]))
    assert user.page.locator("#pins button").count() == 4
    found = on_every_screen(user, "four pins")
    assert not found, "\n".join(found)


def test_each_check_can_fail(visit):
    user = visit("wells")
    for fault, damage in (
        (
            "clipped",
            ".trust { display: block; width: 90px; overflow: hidden; white-space: nowrap }",
        ),
        ("clipped", ".grid { width: 60px }"),
        ("clipped", ".ytitle { translate: -40px }"),
        ("overlap", "#advice { margin-top: -26px }"),
        ("overlap", ".xtick text { font-size: 150px !important }"),
        ("legend", ".key { translate: 0 80px }"),
        ("low", ".nsewdrag { height: 179px }"),
        ("unpainted", ".main-svg { width: 500px }"),
    ):
        assert faults(user) == []
        style = user.page.add_style_tag(content=damage)
        assert any(each.startswith(fault) for each in faults(user, wait_ms=0)), damage
        style.evaluate("(style) => style.remove()")
    assert any(each.startswith("clipped") for each in faults(user, must_fit=True))


def test_the_checks_end_in_a_browser_that_draws_no_frames(visit):
    user = visit("wells")
    user.page.evaluate("() => { window.requestAnimationFrame = () => 0; }")
    assert faults(user) == []
    user.page.add_style_tag(content=".main-svg { width: 500px }")
    assert any(each.startswith("unpainted") for each in faults(user, wait_ms=100))
