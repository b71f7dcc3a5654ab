"""A table on the page: it comes with each request, and its name is only a name."""

import base64
import csv
import io
import json

import numpy as np
import pytest

import uaa_core as uaa
from components.cli.commands import run
from components.figures import style

from .. import closed_forms

NAME = "wells.txt #0123abcd"
FILES = {NAME: closed_forms.oscillators().encode()}
SOFT = {"well": "table", "table": NAME, "ycol": "0", "vcol": "1", "levels": "2"}


def levels(answer):
    head, *rows = answer["grids"]["levels"]
    place = next(at for at, title in enumerate(head) if title.startswith("Numerical"))
    return [float(row[place].replace("−", "-")) for row in rows]


def posted(client, path, query, files):
    sent = {name: base64.b64encode(data).decode() for name, data in files.items()}
    return client.post(f"/download/{path}?{query}", json={"tables": sent})


def test_the_columns_are_offered_and_then_decide_the_levels(ask):
    asked = ask({"table": NAME}, "wells", tables=FILES)
    assert "with Column of y and Column of V" in asked["errors"]["table"]
    assert asked["table"]["columns"] == {"0": "0: y", "1": "1: soft", "2": "2: stiff"}
    assert "chosen too" in ask(SOFT | {"vcol": ""}, "wells", tables=FILES)["errors"]["vcol"]
    assert levels(ask(SOFT, "wells", tables=FILES)) == pytest.approx([1, 3])
    assert levels(ask(SOFT | {"vcol": "stiff"}, "wells", tables=FILES)) == pytest.approx([2, 6])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_refusal_comes_with_its_row_in_any_encoding(ask, encoding):
    lines = ["y (Å);V", *(f"{y};{y * y}" for y in range(-6, 7))]
    lines[9] = "2;é"
    answer = ask({"table": "t"}, "wells", tables={"t": "\r\n".join(lines).encode(encoding)})
    assert "line 10" in answer["errors"]["table"]
    assert answer["table"]["blamed"] == 10
    assert dict(answer["table"]["lines"]) == {n: lines[n - 1] for n in range(8, 13)}


def test_two_thousand_rows_are_the_most(ask):
    most, more = ({NAME: closed_forms.oscillators(count).encode()} for count in (2000, 2001))
    assert levels(ask(SOFT, "wells", tables=most)) == pytest.approx([1, 3])
    assert (
        "2,001 rows, and a page takes at most 2,000"
        in ask(SOFT, "wells", tables=more)["errors"]["table"]
    )


def test_a_slider_does_not_fit_the_table_again(ask, monkeypatch):
    fits, fit = [], uaa.Table.from_text
    monkeypatch.setattr(uaa.Table, "from_text", lambda *a, **k: fits.append(a) or fit(*a, **k))
    files = {NAME: closed_forms.oscillators(99).encode()}
    for count in "123":
        assert len(levels(ask(SOFT | {"levels": count}, "wells", tables=files))) == int(count)
    assert len(fits) == 1


def test_a_level_on_a_large_constant_keeps_its_digits(ask):
    text, truth = closed_forms.molecule()
    texts = {"table": "m", "lunit": "Å", "eunit": "eV", "pmass": "2", "levels": "3"}
    answer = ask(texts, "wells", tables={"m": text.encode()})
    assert levels(answer) == pytest.approx(truth, abs=1e-6)
    assert f"E = {truth[0]:.5f}"[:-1].replace("-", "−") in answer["verdict"]["sentence"]
    first_order = float(answer["grids"]["levels"][1][1].replace("−", "-"))
    assert first_order == pytest.approx(truth[0], abs=1e-6)  # which is exact for Morse
    assert answer["texts"]["lunit"] == "angstrom"


@pytest.mark.parametrize(("page", "panel"), [("wells", "well"), ("", "solutions")])
def test_the_rows_are_drawn_with_the_fit(ask, page, panel):
    texts = SOFT | {"pot": "table", "ymin": "-3", "ymax": "3", "k": "2"}
    traces = ask(texts, page, tables=FILES)["figures"][panel]["data"]
    (marks,) = (trace for trace in traces if trace["name"] == "The table’s rows")
    y = style.unpack(marks["x"])
    assert len(y) > 55
    np.testing.assert_allclose(style.unpack(marks["y"]), y * y, atol=1e-12)


def test_a_table_without_levels_is_still_drawn(ask):
    y = np.linspace(-8, 8, 81)
    answer = ask(
        {"table": "t"}, "wells", tables={"t": closed_forms.rows(y, np.exp(-y * y)).encode()}
    )
    assert answer["verdict"]["sentence"] == "This table gives no levels."
    assert "give them under Units" in answer["verdict"]["notes"][0]
    assert [trace["name"] for trace in answer["figures"]["well"]["data"]] == [
        "V",
        "The table’s rows",
    ]


def test_a_new_table_gets_a_range_and_an_energy_that_suit_it(ask):
    y = np.linspace(100, 112, 121)
    files = {"t": closed_forms.rows(y, 40 * np.exp(-((y - 106) ** 2))).encode()}
    before = {"pot": "pt", "k": "50", "ymin": "-10", "ymax": "10", "ycol": "7"}
    answer = ask(before, events=[("edit", {"table": "t"})], tables=files)
    assert (answer["texts"]["ymin"], answer["texts"]["ymax"]) == ("100", "112")
    assert answer["verdict"]["sentence"].startswith("Tunnelling")
    # The same file, given again for a link that lacked it.
    linked = answer["texts"] | {"k": "7.5", "ymin": "101"}
    assert ask(linked, events=[("edit", {"table": "t"})], tables=files)["texts"] == linked


def test_a_link_without_its_table_shows_no_other_potential(ask, client):
    query = ask(SOFT, "wells", tables=FILES)["query"]
    answer = ask(page="wells", query=query)
    assert "“wells.txt” is not here" in answer["errors"]["table"]
    assert (answer["figures"], answer["texts"]["vcol"]) == ({}, "1")
    assert client.get(f"/download/wells/levels.csv?{query}").status_code == 400
    pinned = ask({"w": "y^2"}, "wells", pins=[SOFT], tables=FILES)["query"]
    assert "a pinned table" in ask(page="wells", query=pinned)["notices"][0]


def test_the_json_download_opens_again_with_its_pin(ask, client, tmp_path, capsys):
    y = np.linspace(-4, 4, 81)
    files = FILES | {"other": closed_forms.rows(y, 9 * y * y).encode("utf-16")}
    query = ask(SOFT, "wells", pins=[{"table": "other", "levels": "1"}], tables=files)["query"]
    (tmp_path / "run.json").write_bytes(posted(client, "wells/all.json", query, files).data)
    assert run(["levels", str(tmp_path / "run.json"), "--format", "json"]) == 0
    curves = json.loads(capsys.readouterr().out)["curves"]
    found = [curve["tables"]["levels"]["energy_numerical"] for curve in curves]
    assert found == [pytest.approx([1, 3]), pytest.approx([3])]


def test_a_name_stays_text(ask, client):
    name = '=cmd|"a_1",<b>$x$\n");import os #0123abcd'.replace(";", ",")
    files, texts = {name: FILES[NAME]}, SOFT | {"table": name}
    answer = ask(texts, "wells", tables=files)
    stated = answer["figures"]["well"]["layout"]["meta"]["footer"]
    assert {tag for line in stated for tag, _ in line} == {""}
    assert '"a_1",<b>$x$' in "".join(text for line in stated for _, text in line)
    text = posted(client, "wells/levels.csv", answer["query"], files).text
    assert "cmd" in text
    assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(text)) for cell in row)
    assert "cmd" not in answer["python"]


@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
def test_the_script_holds_the_rows(ask):
    made = {}
    exec(ask(SOFT, "wells", tables=FILES)["python"], made)
    assert made["numerical"].energy == pytest.approx([1, 3])
