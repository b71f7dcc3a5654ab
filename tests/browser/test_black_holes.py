import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.long


def test_a_metric_is_picked_pinned_retyped_and_copied(visit):
    here = visit("black-holes?v=1&bh=bardeen&l=1&overtones=1&scan=g%3D0:0.5:2")
    page, table = here.page, here.page.locator("#panel-frequencies")
    expect(table).to_contain_text("0.3075167636")
    expect(page.locator("#typeset-bh")).to_contain_text("Bardeen (1968)")
    assert "$0.5$ & $0.3075167" in here.copied("LaTeX")
    here.press("Close")
    here.press("Pin")

    page.click("#field-bh >> text=Your metric")
    expect(page.locator("#typeset-bh")).not_to_contain_text("Bardeen")
    here.type("mf", "1 - 2/r")
    page.click("#field-field >> text=Electromagnetic")
    expect(table).to_contain_text("0.2482632642")
    here.shows(bh="metric", scan="", mf="1 - 2/r")
    assert any("Bardeen" in name for name in here.plot("ringing", "plot.data.map((t) => t.name)"))


def test_a_projector_shows_the_frequencies_as_rows_and_a_plot_below_them(visit):
    page = visit("black-holes", size=(1024, 768)).page
    expect(page.locator("#panel-frequencies thead")).to_be_visible()
    expect(page.locator("#verdict .sentence")).to_contain_text("Converged UAA differs by")
    assert page.locator("#panel-ringing .plot").bounding_box()["y"] < 768 - 100


def test_a_refusal_dims_all_that_is_stale_and_a_choice_names_what_it_changes(visit):
    here = visit("black-holes?v=1&overtones=1")
    page = here.page
    expect(here.verdict).to_contain_text("gravitational mode")
    page.click("#field-bh >> text=Your metric")
    here.shows(bh="metric")
    expect(page.locator("#notices")).to_contain_text("field too, from gravitational to scalar")

    here.type("mf", "1 - 2/")
    expect(page.locator("#notices")).to_contain_text("What is dimmed")
    stale = ("#panel-frequencies .grid", ".typeset:visible", "#panel-ringing .latex")
    for selector in stale:
        expect(page.locator(selector).first).to_have_css("opacity", "0.35")
    here.press("Copy as Python")
    expect(page.locator("#copied-title")).to_contain_text("of the last good values")

    here.type("mf", "1 - 4/r")
    here.shows(mf="1 - 4/r")
    expect(here.verdict).to_contain_text("Mω = 0.483644")
    expect(page.locator("#notices")).to_have_text("")
    for selector in stale:
        expect(page.locator(selector).first).to_have_css("opacity", "1")


def test_a_pasted_metric_starts_with_a_horizon_and_its_tables_follow(visit):
    here = visit("black-holes?v=1&bh=metric&overtones=1&scan=ell%3D2:3:2")
    table = here.page.locator("#panel-metric")
    here.type("mf", r"f(r) &=& 1-\frac{2M}{r}+\frac{4\tilde{q}^2}{r^2},")
    here.shows(**{"p.M": "1", "p.q_tilde": "0.1"})
    expect(table).to_contain_text("1.979796")  # 1 + √0.96
    here.type("mf", "1")
    here.type("mr", "sqrt(r^2 + 9)")
    expect(table).to_contain_text("no horizon to radiate")
    expect(here.settle().page.locator("#panel-hawking")).to_be_hidden()
    here.type("mr", "")
    here.type("mf", "1 - 2/r")
    expect(table).to_contain_text("7.4386")
    expect(here.page.locator("#panel-hawking")).to_be_visible()
