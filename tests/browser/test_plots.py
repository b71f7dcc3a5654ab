from urllib.parse import urlencode, urljoin
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from benchmarks.serving import fetch
from components.figures import PLOTLY_SCRIPT

BOTTOM = "plot.layout.yaxis.range[0]"
AREA = "plot._fullLayout._size.h"


@pytest.mark.long
def test_the_legends_switches_outlast_a_new_answer_and_reach_the_export(visit):
    user = visit()
    key = user.page.locator("#panel-errors .key")
    off_scale = key.get_by_role("switch", name="Numerical against exact, ε (off scale)")
    expect(off_scale).to_be_visible()
    assert user.plot("errors", BOTTOM) > -7
    key.get_by_role("button", name="Full range").click()
    key.get_by_role("switch", name="Error bound").click()
    user.type("k", "7")
    user.shows(k="7")
    assert user.plot("errors", BOTTOM) <= -16
    expect(off_scale).to_have_count(0)
    expect(key.get_by_role("switch", name="Error bound")).not_to_be_checked()
    svg = ElementTree.fromstring(user.download("#panel-errors .svg"))
    words = " ".join(svg.itertext())
    assert "Envelope error" in words
    assert "k = 7" in words
    assert "Error bound" not in words
    sizes = "[...plot.querySelectorAll('.xtick text, .ytick text')].map((t) => t.style.fontSize)"
    assert set(user.plot("errors", sizes)) == {"13px"}
    key.get_by_role("button", name="Full range").click()
    assert user.settle().plot("errors", BOTTOM) > -7


@pytest.mark.long
def test_an_export_sets_a_pasted_formula_and_explains_its_shading(visit):
    user = visit("?" + urlencode({"f": r"\frac{V_0}{\cosh^2 y}", "p.V_0": "9", "k": "2"}))
    svg = ElementTree.fromstring(user.download("#panel-errors .svg"))
    texts = {"".join(text.itertext()): text for text in svg.findall(".//{*}text")}
    assert {"V = V0/cosh2(y),", "V0 = 9,", "Forbidden region", "Turning points"} <= set(texts)
    assert [run.get("dy") for run in texts["V0 = 9,"]] == ["0", "3", "-3"]
    assert texts["V0 = 9,"].get("{http://www.w3.org/XML/1998/namespace}space") == "preserve"


@pytest.mark.long
def test_plots_line_up_when_one_has_long_tick_labels(visit):
    user = visit("?v=1&k=50&beta=1")
    edges = "[plot._fullLayout._size.l, plot._fullLayout._size.w]"
    assert user.plot("solutions", edges) == user.plot("errors", edges)
    assert user.plot("errors", edges)[0] > 80


@pytest.mark.long
def test_pins_take_no_room_from_a_plot(visit):
    user = visit("?pin=k:1&pin=k:2&pin=k:3&pin=sweeps:2", size=(1024, 768))
    pinned = user.plot("control", AREA)
    assert pinned == user.open().plot("control", AREA) >= 180


@pytest.mark.long
def test_every_plot_is_a_graph_and_plotly_is_as_published(visit):
    user = visit()
    assert user.page.locator(".plot > .dash-graph > .js-plotly-plot").count() == 9
    served = user.page.get_attribute("script[src*='plotly.min']", "src")
    assert fetch(urljoin(user.home, served)) == PLOTLY_SCRIPT.read_bytes()


@pytest.mark.long
def test_a_tick_label_that_would_be_cut_is_left_out_until_it_fits(visit):
    user = visit("?v=1&k=5&zoom=1.00001:1.00007")
    shown = "[...plot.querySelectorAll('.xtick text')].filter((t) => t.checkVisibility())"
    labels = user.plot("solutions", f"{shown}.map((t) => t.textContent)")
    assert "1.00006" in labels
    assert "1.00007" not in labels
    user.press("Reset zoom")
    user.shows(zoom="")
    assert user.plot("solutions", f"{shown}.map((t) => t.textContent)")[-1] == "10"
