import pytest
from playwright.sync_api import expect

from components.studies.sky import METHOD

from .conftest import CALLBACKS

pytestmark = pytest.mark.long

NAMES = "plot.data.map((trace) => trace.name)"


def test_a_spectrum_is_zoomed_switched_and_retyped(visit):
    here = visit("spectrum?v=1&mzoom=1e-7:1e-6")
    page = here.page
    assert METHOD not in here.plot("scalar", NAMES)
    expect(page.locator("#panel-tensor .caption")).to_contain_text("direct integration agrees")
    here.zoom("scalar", 0.4, 0.45)
    page.wait_for_function("() => !location.search.includes('1e-7:1e-6')")
    here.settle()
    assert METHOD in here.plot("tensor", NAMES)

    here.press("Effective masses")
    expect(page.locator("#equation")).to_contain_text("None was checked against those papers")
    here.press("Close")

    page.get_by_label("GR", exact=True).check()
    page.click("#field-inflaton >> text=Your potential")
    here.type("phi", "2")
    here.shows(gravity="gr", inflaton="custom", phi="2")
    expect(here.verdict).to_contain_text("Inflation lasts 25.")
    expect(page.locator("#panel-ratio")).to_be_hidden()


def test_the_address_follows_the_screen_when_typing_overtakes_a_computation(visit):
    here = visit("spectrum?v=1&gravity=gr")
    page, held = here.page, []
    page.route(CALLBACKS, lambda route: held.append(route))
    with page.expect_request(CALLBACKS):
        here.type("phi", "3.4")
    here.type("phi", "none")
    page.unroute(CALLBACKS)  # which lets the held question go
    expect(page.locator("#notices")).to_contain_text("last good values")
    assert page.evaluate("exchange.shown.texts.phi") == "3.4"
    page.wait_for_function("() => location.search.includes('phi=3.4')", timeout=5000)
