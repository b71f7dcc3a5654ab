import re

import pytest
from playwright.sync_api import expect

from components.pages import PAGES


@pytest.mark.long
def test_the_first_screen_says_what_is_solved_and_help_explains_it(visit):
    user = visit()
    expect(user.page.locator("h1")).to_contain_text("Uniform asymptotic approximation")
    for title, says in (("Wells", "E μ"), ("Explorer", "k² − V(y)")):
        user.page.click(f"nav >> text={title}")
        expect(user.page.locator("#introduction")).to_contain_text(says)
        user.press("Help")
        help_ = user.page.get_by_role("dialog")
        expect(help_.get_by_role("link")).to_have_attribute("href", re.compile("2309.03327"))
        assert {"δᴱ, δᴺ", "Sweeps", "Γ"} <= set(help_.locator("dt").all_inner_texts())
        user.page.keyboard.press("Escape")
        expect(help_).to_be_hidden()


@pytest.mark.long
def test_the_verdict_does_not_wait_for_plotly(visit):
    user = visit("wells")
    user.page.route(re.compile("plotly.min.js"), lambda route: None)  # never answered
    user.page.goto(f"{user.home}?v=1&k=5&beta=5.1", wait_until="commit")
    expect(user.verdict).to_contain_text("Tunnelling")
    expect(user.page).to_have_title(f"{PAGES[''].title} · UAA")


@pytest.mark.long
def test_bounce_opens_on_a_good_example_which_stays_on_its_page(visit):
    user = visit("bounce").shows(sweeps="6")
    user.open("?v=1&sweeps=1")
    for opens_with, typed in (("6", "4"), ("4", "5")):
        user.page.click("nav >> text=Bounce")
        user.shows(model="dressed", sweeps=opens_with)
        user.type("sweeps", typed)
        user.shows(sweeps=typed)
        user.page.click("nav >> text=Explorer")
        user.shows(pot="pt", sweeps="1")


@pytest.mark.long
def test_a_link_keeps_its_defaults_and_advice_is_a_button_that_back_undoes(visit):
    user = visit("bounce?v=1")
    for _ in range(2):
        user.shows(sweeps="0")
        expect(user.verdict).to_contain_text("within 69")
        user.verdict.get_by_role("button").first.click()
        expect(user.verdict).to_contain_text(re.compile(r"with \d+ sweeps"))
        user.settle().page.go_back()


@pytest.mark.long
def test_each_potential_keeps_its_k_and_range(visit):
    user = visit("?v=1&k=2.5&ymin=-7&ymax=6")
    choose = user.page.locator("#field-pot").get_by_label
    for opens_with, typed in (("0.4", "0.3"), ("0.3", "0.5")):
        choose("Zerilli").check()
        user.shows(pot="zerilli", k=opens_with, ymin="-50")
        user.type("k", typed)
        user.shows(k=typed)
        choose("Pöschl–Teller").check()
        user.shows(pot="pt", k="2.5", ymin="-7", ymax="6")


@pytest.mark.long
def test_back_undoes_presets_one_at_a_time(visit):
    user = visit("?v=1&k=2.5&beta=2&order=2")
    for name, beta in (("C: k ≪ β", "4"), ("A: k ≫ β", "1"), ("A: k ≫ β", "1")):
        user.press(name)
        user.shows(beta=beta)
    user.page.go_back()
    user.shows(k="0.6", beta="4")
    user.page.go_back()
    user.shows(k="2.5", beta="2", order="2")
    expect(user.page.locator("#field-k input")).to_have_value("2.5")
    user.page.go_forward()
    user.shows(k="0.6", order="1")


@pytest.mark.long
def test_accuracy_is_of_the_potential_in_hand(visit):
    user = visit("?v=1&f=9*exp(-y^2)&k=2")
    said = user.verdict.locator(".trust").inner_text()
    user.page.click("nav >> text=Accuracy")
    user.shows(f="9*exp(-y^2)", k="2")
    assert user.verdict.locator(".trust").inner_text() == said
    for panel in ("q0", "order", "sweeps", "transmission"):
        expect(user.page.locator(f"#panel-{panel} .nsewdrag")).to_be_visible()
