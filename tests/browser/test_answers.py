"""The answer on the first screen, its scan, the pins' table and the Export menu."""

import pytest
from playwright.sync_api import expect

from components.pages import PAGES

pytestmark = pytest.mark.long


@pytest.mark.parametrize("slug", PAGES)
def test_the_first_screen_has_the_problem_the_answer_the_trust_and_a_next_step(visit, slug):
    user = visit(slug)
    for size in ((1440, 900), (390, 844)):
        user.page.set_viewport_size({"width": size[0], "height": size[1]})
        for part in ("#introduction", ".answers", ".trust", "#advice"):
            expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
        expect(user.page.locator(".sentence")).to_be_hidden()


def test_the_explorer_shows_its_solutions_and_errors_and_keeps_its_fold_open(visit):
    user = visit()
    for panel in ("solutions", "errors"):
        expect(user.page.locator(f"#plot-{panel}")).to_be_in_viewport(ratio=1)
    user.page.get_by_text("How it was found").click()
    for k, regime in (("6", "Above the barrier"), ("2", "Tunnelling")):
        user.type("k", k)
        user.shows(k=k)
        expect(user.page.locator(".sentence")).to_contain_text(regime)
        expect(user.page.locator(".sentence")).to_be_visible()


def test_a_scan_is_started_changed_mended_and_ended(visit):
    user = visit("wells?v=1&w=c%5E2*y%5E2&p.c=2&levels=2")
    ground = "Array.from(plot._fullData[0].y, (each) => +each.toFixed(6))"
    expect(user.page.locator("#panel-scan")).to_be_hidden()
    user.press("Scan c")
    user.shows(scan="c=1:3:21")
    assert user.plot("scan", ground)[::10] == [1, 2, 3]
    printed = user.download("#panel-scan .svg").decode()
    assert "n = 1" in printed
    # The line that marks the slider's place is for the screen alone.
    assert "shape-group" in user.page.locator("#panel-scan .plot").inner_html()
    assert "shape-group" not in printed
    user.type("scan", "c=1:2")
    expect(user.page.locator("#field-scan .message")).to_contain_text("FROM:TO:POINTS")
    user.type("scan", "c=4:5:2")
    user.shows(scan="c=4:5:2")
    assert user.plot("scan", ground) == [4, 5]
    assert "$5$ & $5.0000000$ & $15.000000$" in user.copied("Copy as LaTeX")
    assert user.download("header .csv").startswith(b"curve,value,n,")
    assert visit(user.page.url).plot("scan-2", ground) == [8, 10]
    user.press("End the scan")
    user.shows(scan="")
    expect(user.page.locator("#panel-scan")).to_be_hidden()
    assert "$1$ & $6.0000000$" in user.copied("Copy as LaTeX")
    user.press("Scan Sweeps")
    user.shows(scan="sweeps=0:14:15")
    expect(user.page.locator("#field-scan input")).to_have_value("sweeps=0:14:15")


def test_the_pins_table_follows_the_slider(visit):
    user = visit("wells?v=1&w=c%5E2*y%5E2&p.c=2&levels=2")
    user.press("Pin")
    for stiffness, change in (("1", "2.000000 (+100"), ("4", "2.000000 (−50")):
        user.type("p.c", stiffness)
        user.shows(**{"p.c": stiffness})
        expect(user.page.locator("#pins tbody tr").last).to_contain_text(change)
    user.press("Unpin c = 2")
    expect(user.page.locator("#pins")).to_be_empty()


def test_the_export_menu_closes_after_use_and_on_escape(visit):
    user = visit()
    cite = user.page.get_by_role("button", name="Cite the paper")
    for close in (cite.click, lambda: user.page.keyboard.press("Escape"), user.verdict.click):
        user.page.click("#export summary")
        expect(cite).to_be_visible()
        close()
        expect(cite).to_be_hidden()


def test_the_greybody_factor_has_its_own_controls(visit):
    user = visit("black-holes?v=1&overtones=1&scan=ell%3D2:3:2")
    assert user.page.locator("#panel-greybody .field").count() == 3
    for sweeps in "23":
        user.type("sweeps", sweeps)
        user.shows(sweeps=sweeps)
        expect(user.page.locator("#caption-greybody")).to_contain_text(f"{sweeps} sweeps")
