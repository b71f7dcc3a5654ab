import json
import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from components.cli.report import write

PICTURE = "[plot.layout.xaxis.range, plot.data.map((trace) => [trace.name, trace.y.bdata])]"


@pytest.mark.long
def test_a_copied_link_opens_the_same_picture_elsewhere(visit):
    sender = visit("?k=5&beta=4.9&view=re")
    sender.press("Pin")
    expect(sender.page.locator("#pins")).to_contain_text("Same as now")
    sender.type("beta", "51/10")
    sender.shows(beta="51/10")
    sender.zoom("errors", 0.3, 0.6)
    link = sender.copied("Copy link")
    assert link == sender.page.url

    receiver = visit(link)
    assert receiver.plot("solutions", PICTURE) == sender.plot("solutions", PICTURE)
    expect(receiver.page.locator("#field-beta input")).to_have_value("51/10")
    receiver.press("Unpin β = 4.9")
    expect(receiver.page.locator("#pins")).to_be_empty()
    assert "pin=" not in receiver.settle().page.url


@pytest.mark.long
def test_four_pins_at_most(visit):
    user = visit("?pin=k:1&pin=k:2&pin=k:3")
    user.press("Pin")
    expect(user.page.get_by_role("button", name="Pin", exact=True)).to_be_disabled()
    assert user.settle().plot("solutions", "plot.data.filter((t) => t.legendrank).length") == 3


@pytest.mark.long
def test_back_and_forward(visit):
    user = visit("?k=7")
    user.page.click("nav >> text=Black holes")
    expect(user.verdict).to_contain_text("0.373672")
    user.type("l", "3")
    user.shows(l="3")
    user.page.go_back()
    user.shows(k="7")
    expect(user.page.locator("#panel-solutions")).to_be_visible()
    user.page.go_forward()
    expect(user.verdict).to_contain_text("0.599443")


@pytest.mark.long
def test_a_damaged_link_says_what_it_ignored(visit):
    user = visit("?k=<b>x</b>&beta=3")
    expect(user.page.locator("#notices")).to_contain_text("ignored: k=<b>x</b>")
    expect(user.page.locator("#field-beta input")).to_have_value("3")


@pytest.mark.long
def test_downloads(visit):
    user = visit("?pin=beta:2", color_scheme="dark")
    svg = user.download("#panel-errors .svg").decode()
    assert ElementTree.fromstring(svg).get("width") == "440"
    assert "β = 2" in svg
    assert "rgb(23, 28, 36)" not in svg  # journals are not dark
    png = user.download("#panel-solutions .png")
    assert struct.unpack(">II", png[16:24]) == (2200, 1650)
    assert user.download("header .csv").decode().count("\n1,") == 1001
    assert json.loads(user.download("header .json"))["link"] == user.page.url


@pytest.mark.long
def test_copy_as_python_and_cite(visit):
    user, made = visit("?k=5&beta=5.1"), {}
    exec(user.copied("Copy as Python"), made)
    assert made["mode"].delta_exact.max() == pytest.approx(0.08, abs=1e-3)
    user.page.keyboard.press("Escape")
    assert "eprint        = {2309.03327}" in user.copied("Cite the paper")


@pytest.mark.long
def test_the_map_refines_stops_when_left_and_opens_a_point(visit):
    user = visit("?order=2")
    user.page.click("nav >> text=Accuracy")
    expect(user.page.locator("#panel-map .heatmaplayer image")).to_be_attached()
    expect(user.page.locator("#progress")).to_be_visible()
    user.page.mouse.move(*user.at("map", 0.8, 0.1))
    user.page.wait_for_timeout(300)
    user.page.mouse.click(*user.at("map", 0.801, 0.1))
    expect(user.page.locator("#panel-solutions")).to_be_visible()
    user.shows(order="2", pot="pt")
    assert float(user.page.input_value("#field-k input")) == pytest.approx(14, rel=0.15)
    assert float(user.page.input_value("#field-beta input")) == pytest.approx(27, rel=0.15)
    asked = len(user.sent)
    user.page.wait_for_timeout(1000)
    assert len(user.sent) == asked


@pytest.mark.long
def test_the_paper_page_leads_to_the_explorer(visit):
    user = visit("paper")
    assert user.page.locator("#page-paper .js-plotly-plot").count() == 18
    user.press("Misprints")
    expect(user.page.locator("#equation")).to_contain_text("Read arcosh(β/k)")
    user.page.click("#panel-figure8-errors >> text=Open in explorer")
    user.shows(k="5", beta="5.1")


@pytest.mark.long
def test_the_report_needs_no_network(browser, tmp_path):
    context, requests = browser.new_context(offline=True), []
    page = context.new_page()
    page.on("request", lambda request: requests.append(request.url))
    address = write(tmp_path)[-1].as_uri()
    page.goto(address)
    expect(page.locator(".js-plotly-plot")).to_have_count(18)
    context.close()
    assert requests == [address]
