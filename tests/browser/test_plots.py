from xml.etree import ElementTree

from playwright.sync_api import expect

BOTTOM = "plot.layout.yaxis.range[0]"
AREA = "plot._fullLayout._size.h"


def test_the_legends_switches_outlast_a_new_answer_and_reach_the_export(visit):
    user = visit()
    key = user.page.locator("#panel-errors .key")
    expect(key).to_contain_text("ε (off scale)")
    assert user.plot("errors", BOTTOM) > -7
    key.get_by_role("button", name="Full range").click()
    key.get_by_role("switch", name="Error bound").click()
    user.type("k", "7")
    user.shows(k="7")
    assert user.plot("errors", BOTTOM) <= -16
    expect(key).not_to_contain_text("off scale")
    svg = ElementTree.fromstring(user.download("#panel-errors [data-action=svg]"))
    words = " ".join(svg.itertext())
    assert "Envelope error" in words
    assert "k = 7" in words
    assert "Error bound" not in words
    sizes = "[...plot.querySelectorAll('.xtick text, .ytick text')].map((t) => t.style.fontSize)"
    assert set(user.plot("errors", sizes)) == {"13px"}
    key.get_by_role("button", name="Full range").click()
    assert user.plot("errors", BOTTOM) > -7


def test_pins_take_no_room_from_a_plot(visit):
    user = visit("?pin=k:1&pin=k:2&pin=k:3&pin=sweeps:2", size=(1024, 768))
    pinned = user.plot("control", AREA)
    assert pinned == user.open().plot("control", AREA) >= 180


def test_plotly_starts_only_the_traces_that_are_drawn(visit):
    started = visit().page.evaluate("Object.keys(Plotly.PlotSchema.get().traces)")
    assert set(started) == {"scatter", "heatmap"}


def test_a_tick_label_that_would_be_cut_is_left_out_until_it_fits(visit):
    user = visit("?v=1&k=5&zoom=1.00001:1.00007")
    shown = "[...plot.querySelectorAll('.xtick text')].filter((t) => t.checkVisibility())"
    labels = user.plot("solutions", f"{shown}.map((t) => t.textContent)")
    assert "1.00006" in labels
    assert "1.00007" not in labels
    user.press("Reset zoom")
    user.shows(zoom="")
    assert user.plot("solutions", f"{shown}.map((t) => t.textContent)")[-1] == "10"
