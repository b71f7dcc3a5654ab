import base64
import json
import random
import subprocess
import sys

import numpy as np
import pytest

import uaa_core as uaa
from benchmarks.serving import ROOT, callback_body
from components.inputs import gallery
from components.inputs.kinds import Choice, Number
from components.pages import PAGES
from components.studies import work

from ..conftest import ask_for_updates


def unpack(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), array["dtype"])


def points(figure, name):
    trace = next(trace for trace in figure["data"] if trace.get("name") == name)
    y = unpack(trace["y"])
    return unpack(trace["x"]) if "x" in trace else trace["x0"] + trace["dx"] * np.arange(len(y)), y


def test_the_core_imports_no_front_end():
    code = (
        "import sys, uaa_core; print(*(m for m in ('dash', 'flask', 'plotly') if m in sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip()


@pytest.mark.parametrize("slug", PAGES)
def test_every_panel_is_drawn(ask, slug):
    scan = {"wells": "h=9:16:2", "bounce": "kb=1:2:2", "spectrum": "e-folds=50:60:2"}
    scan |= {"black-holes": "ell=2:3:2", "": "k=1:2:2", "accuracy": "k=1:2:2"}
    answer = ask({"k": "0.6", "beta": "4", "scan": scan.get(slug, "")}, slug)
    assert {*answer["figures"], *answer["grids"]} == {panel.id for panel in PAGES[slug].panels}


@pytest.mark.parametrize(("view", "part"), [("abs", np.abs), ("re", np.real), ("im", np.imag)])
def test_the_curves_are_the_librarys(ask, view, part):
    figure = ask({"k": "5", "beta": "5.1", "view": view})["figures"]["solutions"]
    for name in ("Exact", "Numerical", "UAA"):
        y, drawn = points(figure, name)
        mode = uaa.solve(uaa.PoschlTeller(5.1**2 + 0.25), 5, y)
        np.testing.assert_allclose(drawn, part(getattr(mode, name.lower())), atol=1e-4)


def test_fast_oscillation_is_an_envelope_until_zoomed(ask):
    texts = {"k": "500", "beta": "1", "view": "re"}
    upper, lower = (unpack(trace["y"]) for trace in ask(texts)["figures"]["solutions"]["data"][:2])
    np.testing.assert_allclose([upper, -lower], 1000**-0.5, rtol=1e-4)
    y, resolved = points(ask(texts | {"zoom": "9.9:10"})["figures"]["solutions"], "Exact")
    np.testing.assert_allclose(resolved, np.cos(500 * y) / 1000**0.5, atol=1e-7)


def test_deep_tunnelling_does_not_overflow_the_plot(ask):
    _, size = points(
        ask({"k": "1", "beta": "100", "scale": "log"})["figures"]["solutions"], "Exact"
    )
    assert np.isfinite(size).all()
    assert size.max() == pytest.approx(np.cosh(100 * np.pi) / np.sinh(np.pi) * 2**0.5, rel=0.02)


def test_case_c_leads_with_the_envelope_and_draws_its_spike(ask):
    answer = ask({"k": "0.6", "beta": "4"})
    assert answer["verdict"]["numbers"][0] == ["Envelope error", "14.6\u00a0%"]
    assert "δ spikes because" in answer["verdict"]["notes"][0]
    y, delta = points(answer["figures"]["errors"], "δ<sup>E</sup>")
    assert y[delta.argmax()] == pytest.approx(-7.0704, abs=1e-3)
    assert delta.max() > 1e8
    _, bound = points(answer["figures"]["errors"], "Error bound")
    assert (bound >= points(answer["figures"]["errors"], "Envelope error")[1]).all()


@pytest.mark.parametrize(
    ("page", "texts", "says"),
    [
        ("", {"k": "4.9", "beta": "4.9"}, "turning points meet at y = 0"),
        ("", {"k": "0.6", "beta": "4", "order": "4"}, "stopped improving at order 2"),
        ("", {"k": "0.05", "beta": "2", "order": "3"}, "no UAA solution"),
        ("", {"f": "30*sin(y)^2"}, "In pieces: there are 12 real turning points"),
        ("", {"f": "30*tanh(y)"}, "Airy functions: there is one turning point"),
        ("bounce", {"model": "hybrid"}, "no particles at all"),
        ("bounce", {"model": "hybrid"}, "numerator corrected"),
        ("black-holes", {"msun": "1"}, "12070 Hz"),
        ("black-holes", {"l": "0", "s": "0", "scan": "ell=0:1:2"}, "UAA cannot give overtone 3"),
    ],
)
@pytest.mark.long(after=4)
def test_verdicts(ask, page, texts, says):
    answer = ask(texts, page)
    assert says in json.dumps([answer["verdict"], answer["captions"]], ensure_ascii=False)
    assert all(
        figure["data"] or figure["layout"]["annotations"] for figure in answer["figures"].values()
    )


def test_the_map_comes_coarse_first_and_marks_refusals(client, monkeypatch):
    monkeypatch.setattr("components.web.answer._SLICE_SECONDS", 0)
    body = callback_body({"order": "3"}, "accuracy", done=2)
    answer = client.post("/_dash-update-component", json=body).json["response"]["answer"]["data"]
    assert answer["done"] == 3 < answer["total"]
    cells = unpack(answer["figures"]["map"]["data"][0]["z"]).reshape(40, 40)
    assert np.isnan(cells[:, 0]).all()
    assert (cells[:, -1] < -7).all()
    assert len(points(answer["figures"]["map"], "No UAA solution")[0]) > 0


def test_the_paper_page_sets_claims_beside_measurements(ask):
    rows = ask({}, "paper")["grids"]["claims"]
    assert ["A: k ≫ β", "Largest δ", "≲ 0.15 %", "0.137\u00a0%"] in rows
    assert all(row[2] == row[3] for row in rows if row[1] == "Turning point y₂")


def test_a_pin_is_drawn_and_labelled_by_what_differs(ask):
    pins = [{"k": "5", "beta": "4.9"}, {"k": "5,0", "beta": "1", "order": "2"}]
    answer = ask({"k": "5", "beta": "1", "view": "re"}, pins=pins)
    assert [pin["label"] for pin in answer["pins"]] == ["β = 4.9", "Order = 2"]
    alone = ask(pins[0] | {"view": "re"})["figures"]["solutions"]
    np.testing.assert_array_equal(
        points(answer["figures"]["solutions"], "UAA: β = 4.9"), points(alone, "UAA")
    )


def test_a_pin_that_is_refused_spoils_nothing_else(ask):
    answer = ask({}, pins=[{"f": "1/y"}])
    assert "Pin 1 is not drawn" in answer["notices"][0]
    assert answer["figures"]


def test_too_much_work_is_refused(ask, monkeypatch):
    monkeypatch.setattr(work, "MOST_SECONDS", 0)
    assert "one request may take" in ask({"k": "999", "sweeps": "9"})["errors"][""]


@pytest.mark.parametrize("slug", ["", "bounce", "black-holes"])
@pytest.mark.long
def test_random_states_give_a_picture_or_a_message(ask, slug):
    chance, drawn = random.Random(11), 0
    for _ in range(80 if not slug else 8):
        texts = {}
        for field in PAGES[slug].study.form.parameters:
            if isinstance(field, Choice):
                texts[field.key] = chance.choice(field.options).value
            elif isinstance(field, Number) and chance.random() < 0.3:
                ends = field.slider or field.allowed
                value = chance.choice(
                    [ends.low, ends.high, ends.low + (ends.high - ends.low) * chance.random() ** 4]
                )
                texts[field.key] = repr(round(value) if field.whole else value)
        texts["zoom"] = chance.choice(["", "", "-1:0.5", "200:300"])
        answer = ask(texts, slug)
        assert bool(answer["errors"]) != bool(answer["figures"])
        drawn += bool(answer["figures"])
    assert drawn >= 4


def test_a_zoom_draws_no_false_spike_at_its_edges(ask, client):
    query = "v=1&k=0.6&beta=4&zoom=-8.8166:-4.8718"
    _, delta = points(ask(query=query)["figures"]["errors"], "δ<sup>E</sup>")
    assert delta[[0, -1]].max() < 0.2
    table = client.get(f"/download/explorer/mode.json?{query}").json["curves"][0]["tables"]["mode"]
    assert table["delta_exact_peak"] == table["delta_exact"]


def test_k_in_a_formula_is_the_wavenumber_unless_a_link_says_otherwise(ask, client):
    for query, height in (("f=k^2*sech(y)^2&k=3", 9), ("f=k^2*sech(y)^2&k=3&p.k=2", 4)):
        answer = ask(query=f"{query}&split=given&q=0")
        assert ("p.k" in answer["texts"]) == ("p.k" in query)
        assert points(answer["figures"]["g"], "g")[1].max() == pytest.approx(height - 9, abs=1e-5)
    assert "k in V" in repr(ask_for_updates(client, query=query)["formula-parameters"])


def test_the_bounces_spectra_follow_order_and_sweeps_and_mark_k(ask):
    def worst(answer):
        return np.nanmax(np.abs(points(answer["figures"]["ratios"], "UAA")[1] - 1))

    first, swept, converged = (ask(t, "bounce") for t in ({}, {"sweeps": "4"}, {"tol": "1e-9"}))
    assert worst(first) > 1 > 0.2 > worst(swept) > 1e-3 > 1e-7 > worst(converged)
    assert "off in R/T by a factor of up to" in first["captions"]["particles"]
    assert "swept to 1 × 10⁻⁹ has R/T within" in converged["captions"]["particles"]
    second = ask({"order": "4", "kb": "2"}, "bounce")
    assert np.isnan(points(second["figures"]["particles"], "UAA")[1][0])
    assert "stopped improving" in second["captions"]["particles"]
    for panel in ("particles", "ratios", "power"):
        assert [line["x0"] for line in second["figures"][panel]["layout"]["shapes"]] == [2]


def test_every_pin_on_the_bounces_spectra_says_whose_it_is(ask):
    figures = ask({}, "bounce", pins=[{"sweeps": "2"}, {"model": "hybrid"}])["figures"]
    for panel in ("particles", "ratios"):
        names = [trace["name"] for trace in figures[panel]["data"] if "legendrank" in trace]
        assert names == ["UAA: Sweeps = 2", "Numerical: Hybrid"]


@pytest.mark.long
def test_accuracy_is_of_the_potential_in_hand(ask):
    answer = ask({"f": "9*exp(-y^2)", "k": "2", "tol": "1e-9"}, "accuracy")
    assert set(answer["figures"]) == {"q0", "order", "sweeps", "transmission", "reflection"}
    k, drawn = points(answer["figures"]["transmission"], "UAA")
    truth = uaa.scatter(uaa.Formula("9*exp(-y^2)"), k, "numerical").transmission
    np.testing.assert_allclose(drawn, truth, rtol=1e-6)
    lattice = ask({"f": "cos(y)"}, "accuracy")
    assert set(lattice["figures"]) == {"order", "sweeps"}
    assert "There is no T or R" in lattice["verdict"]["notes"][-1]


@pytest.mark.parametrize("texts", [{"k": "0.1", "beta": "4"}, {}, {"sweeps": "8"}])
def test_a_verdicts_errors_share_one_convention(ask, texts):
    numbers = dict(ask(texts)["verdict"]["numbers"])
    errors = [
        text
        for name, text in numbers.items()
        if name.startswith(("Error", "Numerical", "Env", "Its guar"))
    ]
    assert len({text.endswith("%") for text in errors}) == 1 < len(errors)


def test_the_black_holes_table_and_verdict_give_the_same_error(ask):
    answer = ask({}, "black-holes")
    head, fundamental, *_ = answer["grids"]["frequencies"]
    assert f"differs by {fundamental[head.index('Difference')]}." in answer["verdict"]["sentence"]


@pytest.mark.parametrize("preset", gallery.FORMULAS.presets, ids=lambda preset: preset.name)
def test_every_formula_of_the_gallery_is_solved(ask, preset):
    numbers = dict(ask({**preset.texts, "tol": "1e-9"})["verdict"]["numbers"])
    assert "10⁻" in numbers["Envelope error"]


@pytest.mark.parametrize(
    "formula",
    [
        "25*(1 - exp(-y))^2",
        "(y^2 - 4)^2",
        "4*exp(-(y - 900)^2)",
        "1e-4*exp(-(x/200)^2)",
        "y^4 - 30",
        "2/y^2",
    ],
)
def test_a_new_formula_opens_on_its_turning_points(ask, formula):
    answer = ask({"k": "5", "ymin": "-10", "ymax": "10"}, events=[("edit", {"f": formula})])
    low, high = (float(answer["texts"][key]) for key in ("ymin", "ymax"))
    y, _ = points(answer["figures"]["g"], "Turning points")
    assert low < y.min() <= y.max() < high
    assert points(answer["figures"]["solutions"], "Numerical")[1].max() < 1e7


def test_a_view_that_shows_something_is_kept(ask):
    texts = {"f": "30*exp(-y^2)", "k": "4", "ymin": "-7", "ymax": "9"}
    assert texts.items() <= ask(texts, events=[("edit", {"f": texts["f"]})])["texts"].items()
    assert ask(query="f=(y^2-4)^2&k=3")["texts"]["ymax"] != "10"


@pytest.mark.long
def test_the_transmission_of_a_double_barrier_reaches_its_resonances(ask):
    figure = ask(gallery.FORMULAS.presets[3].texts, "accuracy")["figures"]["transmission"]
    k, drawn = points(figure, "Numerical")
    tops = k[1:-1][(drawn[1:-1] > np.maximum(drawn[:-2], drawn[2:])) & (drawn[1:-1] > 0.8)]
    assert (tops < 4).sum() >= 3


def test_the_wells_page(ask):
    answer = ask({"w": "-h*sech(x)^2", "p.h": "6"}, "wells", pins=[{"w": "y^2", "levels": "2"}])
    head, *rows = answer["grids"]["levels"]
    assert [row[head.index("Converged UAA")] for row in rows] == ["−4", "−1"]
    assert "binds only 2 levels" in answer["verdict"]["notes"][0]
    assert (np.diff(points(answer["figures"]["by-sweeps"], "n = 0")[1][:4]) < 0).all()
    assert len(answer["pins"]) == 1
