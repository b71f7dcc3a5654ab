import json

import numpy as np
import pytest
from playwright.sync_api import expect

from ..components import closed_forms

Y = np.linspace(-8, 8, 161)
NAME = "<i>a_1;$x$.txt"

_DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def choose(seen, name, data):
    with seen.page.expect_file_chooser() as chooser:
        seen.press("Choose a file…")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": data})


def drop(seen, name, text):
    seen.page.evaluate(_DROP, [name, text])


def pick(seen, key, option):
    seen.page.click(f"#field-{key} button")
    seen.page.get_by_role("option", name=option, exact=True).click()


def ground_level_is(seen, level):
    expect(seen.verdict).to_contain_text(f"The ground level is E = {level}")
    seen.settle()
    assert seen.page.locator("html[data-stale]").count() == 0


def sends_a_table(seen, key, text):
    seen.sent.clear()
    seen.type(key, text)
    seen.shows(**{key: text})
    return any(name == "tables" for events in seen.sent for name, _ in events)


def test_a_table_is_chosen_changed_spoilt_and_left(visit):
    seen = visit("wells?v=1&w=y^2%2B6&levels=2")
    page = seen.page
    page.get_by_text("Your table").click()
    choose(seen, NAME, closed_forms.oscillators().encode("utf-16"))
    expect(page.locator("#table-name")).to_have_text("<i>a_1_$x$.txt")
    expect(page.locator("#table-lines")).to_contain_text("y soft stiff")
    pick(seen, "ycol", "0: y")
    pick(seen, "vcol", "2: stiff")
    ground_level_is(seen, 2)
    pick(seen, "vcol", "1: soft")
    ground_level_is(seen, 1)
    expect(page.locator("#table-lines")).to_have_count(0)
    expect(page.locator("#legend-well")).to_contain_text("The table’s rows")

    drop(seen, "bad.csv", closed_forms.rows(Y, Y * Y).replace("\n2 4\n", "\n2 <b>4\n"))
    blamed = page.locator("#table-lines .blamed")
    expect(blamed.locator("code")).to_have_text("2 <b>4")
    expect(blamed).to_contain_text("on line 101")
    expect(page.locator("html")).to_have_attribute("data-stale", "")

    page.fill("#field-table textarea", closed_forms.rows(Y, 9 * Y * Y))
    ground_level_is(seen, 3)
    assert sends_a_table(seen, "levels", "3")
    page.get_by_text("Your formula").click()
    ground_level_is(seen, 7)
    expect(page.locator("#field-table *, #field-ycol")).to_have_count(0)
    assert not sends_a_table(seen, "levels", "1")
    page.get_by_text("Your table").click()
    ground_level_is(seen, 3)
    expect(page.locator("#table-name")).to_have_text("Pasted rows")


@pytest.mark.long
def test_a_table_with_units_is_pinned_shared_and_opened_again(visit):
    text, truth = closed_forms.molecule()
    level = f"{truth[0]:.6f}"[:-1].replace("-", "−")
    seen = visit("wells?v=1&levels=2")
    drop(seen, "curve.csv", text)
    seen.shows(well="table")
    seen.page.get_by_text("Physical").click()
    pick(seen, "lunit", "Å")
    seen.type("pmass", "2")
    ground_level_is(seen, level)
    seen.press("Pin")
    drop(seen, "higher.csv", closed_forms.molecule(offset=-994.8)[0])
    ground_level_is(seen, level.replace("1094", "994"))
    expect(seen.page.locator("#pins button")).to_have_text("Table “curve.csv” ×")

    link = seen.copied("Copy link")
    expect(seen.page.locator("#copied-title")).to_contain_text("A link cannot hold a table")
    assert b"energy_numerical=eV" in seen.download("#panel-levels .csv")
    export = seen.download("header .json").decode()
    assert text in json.loads(export)["files"].values()

    other = visit(link)
    expect(other.page.locator("#notices")).to_contain_text("“higher.csv” is not here")
    expect(other.verdict).to_be_empty()
    drop(other, "higher.csv", closed_forms.molecule(offset=-994.8)[0])
    ground_level_is(other, level.replace("1094", "994"))

    third = visit("bounce")
    drop(third, "uaa-wells.json", export)
    ground_level_is(third, level.replace("1094", "994"))
    expect(third.page.locator("#pins button")).to_have_text("Table “curve.csv” ×")
    expect(third.page.locator("#notices")).to_have_text("")


@pytest.mark.long
def test_each_page_keeps_its_own_table_and_units(visit):
    seen = visit()
    page = seen.page
    drop(seen, "barrier.txt", closed_forms.rows(Y, 0.3 * np.exp(-Y * Y)))
    seen.shows(pot="table")
    page.get_by_text("Physical").click()
    expect(page.locator("#field-k *")).to_have_count(0)
    seen.type("e", "0.9")
    expect(seen.verdict).to_contain_text("Above the barrier")
    expect(page.locator("#introduction")).to_contain_text("ħ²/2m")
    expect(page.locator("#advice")).to_contain_text("raise the energy")

    page.get_by_role("link", name="Wells").click()
    seen.shows(well="formula", units="")
    expect(page.locator("#introduction")).not_to_contain_text("ħ")
    drop(seen, "well.txt", closed_forms.rows(Y, Y * Y))
    ground_level_is(seen, 1)
    drop(seen, "large.txt", "1 2\n" * 120_000)
    expect(page.locator("#trouble")).to_contain_text("“large.txt” is too large")

    page.get_by_role("link", name="Explorer").click()
    seen.shows(pot="table", e="0.9", eunit="eV")
    expect(page.locator("#table-name")).to_have_text("barrier.txt")
    assert seen.plot("solutions", "plot.layout.yaxis2.title.text") == "V (eV)"
    expect(page.locator("#introduction")).to_contain_text("ħ²/2m")
    seen.press("A: k ≫ β")
    seen.shows(pot="pt", k="5")
    expect(page.locator("#introduction")).to_contain_text("k² − V(y)")
    expect(page.locator("#field-units *, #with-units *")).to_have_count(0)
    page.go_back()
    expect(seen.verdict).to_contain_text("nm")


@pytest.mark.long
def test_walls_are_typed_changed_and_opened(visit):
    seen = visit("wells?v=1&w=y^2&levels=2")
    expect(seen.page.locator("#field-ends *")).to_have_count(0)
    seen.type("left", "0")
    ground_level_is(seen, 3)
    expect(seen.page.locator("#legend-well")).to_contain_text("Wall")
    seen.page.locator("#field-right input").press("Tab")
    expect(seen.page.get_by_role("button", name="Ends")).to_be_focused()
    seen.page.keyboard.press("Enter")
    seen.page.get_by_role("option", name="Flat, μ′ = 0").click()
    ground_level_is(seen, 1)
    seen.type("right", "-pi")
    expect(seen.page.locator("#field-right .message")).to_contain_text("must lie above")
    seen.press("Quartic")
    ground_level_is(seen, "1.06036")
    expect(seen.page.locator("#field-ends *, #field-right .message:not(:empty)")).to_have_count(0)
