import re

import pytest
from playwright.sync_api import expect

from .conftest import CALLBACKS, is_solve

LINKED = ("solutions", "errors", "g", "zeta", "control", "validity")


def test_the_first_view_makes_the_point(visit):
    user = visit()
    expect(user.verdict).to_contain_text("the turning points are real, y = ±0.199668")
    assert user.plot("errors", "plot.getBoundingClientRect().bottom") <= 900
    assert user.plot("solutions", "plot.data.map((trace) => trace.name)") == [
        "Exact",
        "Numerical",
        "UAA",
        "Potential V",
        "k²",
        "Turning points",
        "Incoming wave",
    ]


@pytest.mark.long
def test_presets(visit):
    user = visit()
    for name, says in (
        ("B: k ≳ β", "±0.200335i"),
        ("B: k ≲ β", "±0.199668"),
        ("C: k ≪ β", "δ spikes"),
        ("A: k ≫ β", "±1.36944i"),
    ):
        user.press(name)
        expect(user.verdict).to_contain_text(says)
    expect(user.page.locator("#field-beta input")).to_have_value("1")


@pytest.mark.long
def test_typing_keeps_the_exact_text_and_moves_the_slider(visit):
    user = visit()
    user.type("beta", " 5,1234567")
    user.shows(beta=" 5,1234567")
    user.page.get_by_label("Value", exact=True).check()
    expect(user.page.locator("#field-q input")).to_have_value("0.25")
    user.type("q", "1/24")
    user.shows(q="1/24", beta=" 5,1234567")
    expect(user.page.locator("#field-q input")).to_have_value("1/24")
    assert float(
        user.page.get_by_role("slider", name="β").get_attribute("aria-valuenow")
    ) == pytest.approx(0.71, abs=0.01)


def test_a_bad_value_keeps_the_last_good_plots(visit):
    user = visit()
    before = user.plot("solutions", "plot.data[2].y.bdata")
    for bad in ("", "-1"):
        user.type("k", bad)
        expect(user.page.locator("#field-k .message")).to_contain_text("from 0.01 to 1000")
        expect(user.page.locator("#notices")).to_contain_text("last good values")
        expect(user.page.locator("#field-k input")).to_have_attribute("aria-invalid", "true")
    assert user.plot("solutions", "plot.data[2].y.bdata") == before
    user.type("k", "6")
    user.shows(k="6")
    expect(user.page.locator("#field-k .message")).to_be_empty()
    assert user.page.locator("html[data-stale]").count() == 0


def test_zoom_is_linked_and_survives(visit):
    user = visit()
    user.zoom("solutions .xy", 0.25, 0.5)
    for _ in range(2):
        for panel in LINKED:
            assert user.plot(panel, "plot._fullLayout.xaxis.range") == pytest.approx(
                [-5, 0], abs=0.1
            )
        user.type("k", "7")
        user.shows(k="7")
    user.page.mouse.dblclick(*user.at("errors", 0.5), delay=30)
    user.shows(zoom="")
    for panel in LINKED:
        assert user.plot(panel, "plot._fullLayout.xaxis.range") == [-10, 10]


@pytest.mark.long
def test_hover_is_linked(visit):
    user = visit()
    user.page.mouse.move(*user.at("solutions .xy", 0.75), steps=3)
    expect(user.page.locator("#panel-errors .hoverlayer")).to_contain_text(
        re.compile(r"^[45](\.\d+)?δ")
    )
    user.page.mouse.move(5, 5, steps=3)
    expect(user.page.locator("#panel-errors .hoverlayer")).to_be_empty()


@pytest.mark.long
def test_views(visit):
    user = visit()
    user.page.get_by_label("Im μ", exact=True).check()
    user.page.get_by_label("Log", exact=True).check()
    user.shows(view="im", scale="log")
    assert user.plot("solutions", "[plot.layout.yaxis.type, plot.layout.yaxis.title.text]") == [
        "log",
        "|Im μ|",
    ]


@pytest.mark.long
def test_folded_settings(visit):
    user = visit("?beta=4&k=3")
    user.page.click("#more summary")
    user.page.get_by_role("radio", name="β₀", exact=True).check()
    expect(user.page.locator("#field-beta0 input")).to_have_value("4.03112887415")
    user.page.get_by_label("Left end").check()
    user.type("ymax", "4")
    user.shows(ymax="4", hold="beta0", **{"from": "left"})


@pytest.mark.long
def test_the_node_shift_vanishes_as_sweeps_are_added(visit):
    user = visit("?k=0.6&beta=4")
    expect(user.page.locator("#panel-nodes td")).to_have_text(
        ["−7.0704", "0.211", "0.189", "1.26 × 10⁻¹⁰"]
    )
    user.page.get_by_role("slider", name="Sweeps").press("End")
    user.shows(sweeps="14")
    expect(user.page.locator("#panel-nodes td").nth(1)).to_have_text(re.compile("^0$|10⁻¹"))


def test_a_drag_has_one_request_in_flight_and_the_last_value_wins(visit):
    user, flying, most = visit(), set(), []

    def began(request):
        if is_solve(request):
            flying.add(request)
            most.append(len(flying))

    user.page.on("request", began)
    user.page.on("response", lambda response: flying.discard(response.request))
    box = user.page.get_by_role("slider", name="β").bounding_box()
    user.page.mouse.move(box["x"] + 8, box["y"] + 8)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 70, box["y"] + 8, steps=60)
    expect(user.verdict).to_contain_text("Tunnelling")  # before the release
    user.page.mouse.up()
    user.shows(beta=user.page.input_value("#field-beta input"))
    assert len(most) > 2
    assert max(most) == 1


@pytest.mark.long
def test_play_sweeps_beta_through_k(visit):
    user = visit("?k=5&beta=20")
    user.press("Sweep β through k")
    expect(user.verdict).to_contain_text("are complex")
    expect(user.verdict).to_contain_text("are real")
    user.shows(beta="7")


@pytest.mark.long
def test_a_formula_gets_sliders_and_is_typeset(visit):
    user = visit()
    user.page.get_by_label("Your formula").check()
    expect(user.page.locator("#typeset-f svg")).to_be_visible()
    user.type("f", "height*exp(-(y/w)^2)")
    expect(user.page.locator("#formula-parameters label")).to_have_text(["height", "w"])
    user.type("p.height", "400")
    user.shows(**{"p.height": "400", "p.w": "1"})
    user.page.get_by_role("slider", name="w", exact=True).press("End")
    user.shows(**{"p.w": "10"})
    user.type("f", "<img src=x>")
    expect(user.page.locator("#field-f .message")).to_contain_text("may have '=' only")
    assert user.page.locator("#app img").count() == 0


@pytest.mark.long
def test_each_potential_opens_with_its_own_k_and_range(visit):
    user = visit()
    for name, value in (
        ("Dressed metric", "dressed"),
        ("Hybrid", "hybrid"),
        ("Schwarzschild", "rw"),
        ("Zerilli", "zerilli"),
    ):
        user.page.locator("#field-pot").get_by_label(name).check()
        user.shows(pot=value)
        expect(user.verdict).to_contain_text("of the numerical")


@pytest.mark.long
def test_it_recovers_when_the_server_was_unreachable(visit):
    user = visit()
    user.page.route(CALLBACKS, lambda route: route.abort())
    user.type("k", "6")
    expect(user.page.locator("#notices")).to_contain_text("did not answer")
    user.page.unroute(CALLBACKS)
    user.shows(k="6")
    expect(user.page.locator("#notices")).to_be_empty()
    user.complaints.clear()  # the browser reports the failed request


@pytest.mark.long
def test_a_click_right_after_typing_comes_after_it(visit):
    user = visit()
    user.page.fill("#field-k input", "9")
    assert "&k=9&" in user.copied("Copy link")
    user.page.fill("#field-k input", "7")
    user.press("C: k ≪ β")
    user.page.wait_for_timeout(800)
    user.shows(k="0.6", beta="4")
    expect(user.page.locator("#field-k input")).to_have_value("0.6")


@pytest.mark.long
def test_another_page_never_opens_blank(visit):
    user = visit("?pot=rw")
    user.type("order", "abc")
    expect(user.page.locator("#field-order .message")).to_contain_text("whole number")
    user.page.click("nav >> text=Accuracy")
    user.shows(pot="rw", k="0.4", order="1")
    expect(user.verdict).to_contain_text("of the numerical")


@pytest.mark.parametrize(("status", "says"), [(413, "Too long."), (500, "status 500")])
@pytest.mark.long
def test_a_refusal_by_the_server_is_shown_and_not_repeated(visit, status, says):
    user = visit()
    reply = {"status": status, "body": "Too long.", "content_type": "text/plain"}
    user.page.route(CALLBACKS, lambda route: route.fulfill(**reply))
    user.type("k", "6")
    expect(user.page.locator("#notices")).to_contain_text(says)
    asked = len(user.settle().sent)
    user.page.wait_for_timeout(2500)
    assert len(user.sent) == asked
    user.page.unroute(CALLBACKS)
    user.type("k", "7")
    user.shows(k="7")
    user.complaints.clear()  # the browser reports the failed request


@pytest.mark.long
def test_a_busy_server_is_asked_again(visit):
    user = visit()
    reply = {"status": 503, "headers": {"Retry-After": "1"}}
    user.page.route(CALLBACKS, lambda route: route.fulfill(**reply), times=1)
    user.type("k", "6")
    expect(user.page.locator("#notices")).to_contain_text("is busy")
    user.shows(k="6")
    user.complaints.clear()


@pytest.mark.long
def test_without_plotly_the_numbers_and_controls_still_work(visit):
    user = visit()
    user.page.route("**/plotly.min.js*", lambda route: route.abort())
    user.open("?k=6")
    user.type("beta", "7")
    expect(user.verdict).to_contain_text("Tunnelling")
    expect(user.page.get_by_text("did not load")).to_be_visible()
    user.page.click("nav >> text=Bounce")
    user.shows(model="dressed")
    expect(user.page.get_by_text("did not load")).to_be_visible()
    assert all("Failed to load" in each or "Event" in each for each in user.complaints)
    user.complaints.clear()


@pytest.mark.long
def test_each_panel_shows_its_own_equation(visit):
    user = visit()
    for panel, says in (
        ("solutions", "hypergeometric"),
        ("errors", "crest"),
        ("g", "its peak"),
    ) * 2:
        user.page.click(f"#panel-{panel} .equation")
        expect(user.page.locator("#equation")).to_contain_text(says)


@pytest.mark.long
def test_the_typeset_formula_follows_the_text(visit):
    user = visit("?f=1*sech(y)")
    for digit in "2345":
        user.type("f", f"{digit}*sech(y)")
        expect(user.page.locator(f"#typeset-f [data-c='3{digit}']")).to_be_attached()


@pytest.mark.parametrize("query", ["k=1000&beta=1", "k=900&beta=0.1&scale=log"])
@pytest.mark.long
def test_long_tick_labels_clear_the_axis_title(visit, query):
    user = visit(f"?{query}")
    for panel in ("solutions", "g"):
        ticks = "[...plot.querySelectorAll('.ytick text')]"
        left = f"Math.min(...{ticks}.map((tick) => tick.getBoundingClientRect().left))"
        title = "plot.querySelector('.ytitle').getBoundingClientRect()"
        assert user.plot(panel, f"{left} >= {title}.right - 1")
        assert user.plot(panel, f"{title}.left >= plot.getBoundingClientRect().left - 1")


@pytest.mark.long
def test_two_pages_may_use_the_same_panel_id(visit):
    user = visit()
    for name, variable in (("Bounce", "η"), ("Explorer", "y"), ("Bounce", "η")):
        user.page.click(f"nav >> text={name}")
        expect(user.page.locator("#panel-errors .xtitle")).to_have_text(variable)


@pytest.mark.long
def test_the_gallery_and_then_a_formula_of_ones_own(visit):
    user = visit()
    user.page.click("text=Gallery of formulas")
    user.press("Lattice")
    expect(user.verdict).to_contain_text("In pieces")
    user.type("f", "1e-4 exp(-(x/200)^2)")
    expect(user.verdict).to_contain_text("Tunnelling: the turning points are real, x = ±")
    assert float(user.page.input_value("#field-k input")) < 0.01
    slider = user.page.get_by_role("slider", name="k", exact=True)
    expect(slider).to_have_attribute("aria-valuemin", "-4")
    user.press("A: k ≫ β")
    expect(slider).to_have_attribute("aria-valuemin", "-2")


@pytest.mark.long
def test_a_slider_asks_once_for_a_click_and_never_for_a_passing_pointer(visit):
    user = visit()
    user.type("beta", "4.5678")
    asked = len(user.shows(beta="4.5678").sent)
    track = user.page.locator("#field-beta .dash-slider-track").bounding_box()
    left, level = track["x"], track["y"] + track["height"] / 2
    user.page.mouse.move(left, level)
    user.page.mouse.move(left + 0.9 * track["width"], level, steps=5)
    expect(user.page.locator("#field-beta input")).to_have_value("4.5678")
    user.page.mouse.click(left + 0.2 * track["width"], level)
    user.page.wait_for_timeout(800)  # for Dash's own report of the click
    clicked = user.page.input_value("#field-beta input")
    user.shows(beta=clicked)
    assert float(clicked) < 1
    assert user.sent[asked:] == [[["edit", {"beta": clicked}]]]


@pytest.mark.long
def test_a_parameter_that_outlasts_a_typo_follows_the_next_preset(visit):
    user = visit("wells?v=1&levels=2")
    box = user.page.locator("[id='field-p.h'] input")
    for height in ("16", "9"):
        user.type("p.h", height)
        user.shows(**{"p.h": height})
        user.type("w", "h*(")
        expect(user.page.locator("#notices")).to_contain_text("last good values")
        expect(box).to_have_value(height)
        user.press("Double well")
        user.shows(**{"p.h": "25"})
        expect(box).to_have_value("25")
