import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from components.pages import PAGES
from components.pages.tours import TOURS


@pytest.mark.long
def test_the_tour(visit):
    user = visit()
    user.press("Present")
    expect(user.page.locator("#rail")).to_be_hidden()
    for texts in (
        {"beta": "1"},
        {"beta": "4.9"},
        {"beta": "5.1"},
        {"k": "0.6"},
        {"sweeps": "1"},
        {"sweeps": "8"},
    ):
        user.page.keyboard.press("ArrowRight")
        user.shows(**texts)
    user.page.keyboard.press("ArrowLeft")
    user.shows(sweeps="1")
    large = user.plot("solutions", "[plot.layout.font.size, plot.data[2].line.width]")
    user.page.keyboard.press("Escape")
    expect(user.page.locator("#rail")).to_be_visible()
    usual = user.settle().plot("solutions", "[plot.layout.font.size, plot.data[2].line.width]")
    assert all(one > 1.5 * other for one, other in zip(large, usual, strict=True))


@pytest.mark.long
def test_a_tour_gives_the_speakers_state_back(visit):
    user = visit("bounce?v=1&model=hybrid&kb=0.7&sweeps=2&pin=kb:1")
    address = user.page.url
    for way_out in (["Escape"], ["PageUp", "PageUp"]):
        user.press("Present")
        for sweeps in "06":
            user.page.keyboard.press("PageDown")
            user.shows(model="dressed", sweeps=sweeps)
        assert "/bounce?" in user.page.url
        expect(user.page.locator(".panel:visible")).to_have_count(2)
        for key in way_out:
            user.page.keyboard.press(key)
        user.shows(model="hybrid", kb="0.7", sweeps="2")
        assert user.page.url == address
        expect(user.page.locator("#pins button")).to_have_count(1)
        expect(user.page.locator("#panel-power")).to_be_visible()


@pytest.mark.long
def test_a_talk_goes_from_page_to_page_with_the_equation_in_view(visit):
    user = visit("wells?v=1&w=y%5E2&levels=2")
    caption, steps = user.page.locator("#tour-caption"), len(TOURS["wells"])
    user.press("Present")
    for _ in range(steps + 2):  # with no pause, as a speaker who skips ahead
        user.page.keyboard.press("ArrowRight")
    expect(caption).to_contain_text("Bounce 1/")
    expect(user.page.get_by_text("μ″ + (k² − V(η)) μ = 0")).to_be_in_viewport()
    for _ in range(2):
        user.press("Previous step")
    expect(caption).to_contain_text(f"Wells {steps}/{steps}")
    expect(user.page.get_by_text("−μ″ + V(y) μ = E μ")).to_be_in_viewport()
    user.page.keyboard.press("Escape")
    user.shows(w="y^2", levels="2")
    assert "/wells?" in user.page.url


@pytest.mark.parametrize("slug", ["", "bounce"])
@pytest.mark.long
def test_a_phone_shows_the_verdict_and_a_plot_first(visit, slug):
    user = visit(f"{slug}?v=1&order=2", size=(390, 844))
    first = min(
        (plot.bounding_box() for plot in user.page.locator(".plot:visible").all()),
        key=lambda box: box["y"],
    )
    assert user.verdict.bounding_box()["y"] < first["y"] < 844 - first["height"]
    for order in "31":
        expect(user.page.locator("#rail")).to_be_hidden()
        user.press("Controls")
        user.type("order", order)
        user.shows(order=order)
        expect(user.page.get_by_role("button", name="Copy link")).to_be_in_viewport()
        user.press("Controls")


@pytest.mark.long
def test_the_theme_reaches_the_plots_and_is_remembered(visit):
    user = visit()
    assert user.plot("solutions", "plot.layout.paper_bgcolor") == "#ffffff"
    user.press("Dark")
    assert user.open().plot("solutions", "plot.layout.paper_bgcolor") == "#171c24"


@pytest.mark.long
def test_the_keyboard_alone_is_enough(visit):
    user, reached = visit(), []
    for _ in range(30):
        user.page.keyboard.press("Tab")
        reached.append(
            user.page.evaluate(
                "document.activeElement.textContent || "
                "document.activeElement.getAttribute('aria-labelledby')"
            )
        )
        if reached[-1] == "C: k ≪ β":
            user.page.keyboard.press("Enter")
            user.shows(k="0.6")
        if reached[-1] == "label-order":
            user.page.keyboard.press("ArrowRight")
    user.shows(k="0.6", order="2")
    assert {"Paper", "Copy link", "label-k"} <= set(reached)


@pytest.mark.parametrize("slug", PAGES)
@pytest.mark.long
def test_every_page_fits_and_passes_axe(visit, slug):
    user = visit(slug, bypass_csp=True)  # axe is injected as a script
    if user.page.locator("#more summary").is_visible():
        user.page.click("#more summary")
        expect(user.page.locator("#more input").first).to_be_visible()
    if user.page.get_by_role("radio").count():
        user.page.get_by_role("radio").last.check()
        user.settle()
    user.page.evaluate("document.querySelector('.drawer').click()")  # for the phone's width
    for width, height in ((390, 844), (1440, 900), (1920, 1080)):
        user.page.set_viewport_size({"width": width, "height": height})
        for _ in range(2 if width == 1440 else 1):
            user.press("Dark")
            user.page.wait_for_timeout(300)
            found = Axe().run(user.page).response["violations"]
            assert [
                (v["id"], v["nodes"][0]["html"])
                for v in found
                if v["impact"] in ("serious", "critical")
            ] == []
        assert user.page.evaluate("document.documentElement.scrollWidth") <= width
        assert user.page.evaluate(
            "[...document.querySelectorAll('.plot')]"
            ".every((plot) => plot.clientWidth > 300 || plot.closest('[hidden]'))"
        )


@pytest.mark.parametrize("slug", ["", "accuracy", "bounce", "spectrum", "black-holes"])
@pytest.mark.long
def test_every_equation_is_typeset(visit, slug):
    user = visit(slug)
    for button in user.page.locator(".equation:visible").all():
        button.click()
        user.page.wait_for_timeout(150)
        user.page.wait_for_function(
            """() => { const box = document.getElementById("equation");
                return box.querySelector("svg") && !/[$\\\\]/.test(box.innerText); }""",
        )
        assert user.page.locator("#equation [data-mml-node=merror]").count() == 0
