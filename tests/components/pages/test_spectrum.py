"""The reference spectra come from an independent integration, and are good to 1e-9."""

import io

import numpy as np
import pytest

import uaa_core as uaa
from benchmarks.serving import callback_body
from components.cli.commands import run
from components.pages import PAGES
from components.studies import work
from components.studies.sky import METHOD
from components.studies.spectrum import CHECKS

from .test_answers import large
from .test_pages import points

STARTS_LOW = {"gravity": "gr", "phi": "2"}  # 26 e-folds


@pytest.fixture(autouse=True)
def unchecked(monkeypatch):
    """Direct integration is most of the page's time, and the browser's test covers it."""
    for name in list(CHECKS):
        monkeypatch.delitem(CHECKS, name)


@pytest.fixture
def command(capsys):
    def printed(*words):
        status = run(["spectrum", *words])
        out, error = capsys.readouterr()
        assert bool(status) == bool(error)
        return error or out

    return printed


def names(figure):
    return [trace["name"] for trace in figure["data"]]


@pytest.mark.parametrize(
    ("flags", "k", "scalar", "tensor"),
    [
        ("", 0.3, 4.37074659617e-08, 5.03649377768e-09),
        ("--potential starobinsky --gravity hybrid", 0.1, 2.63437905528e-06, 1.08788986498e-08),
        ("--potential step --gravity gr", 8000, 2.01489628304e-09, 2.80288143374e-10),
        ("--potential ultra-slow-roll --gravity gr", 1e12, 3.14059757305e-05, 2.28339001275e-11),
        ("--formula M^2*phi^2/2 --set M=1.21e-6 --phi 3.5", 100, 2.346040823e-09, 3.025215483e-10),
    ],
)
def test_each_preset_is_its_model(command, flags, k, scalar, tensor):
    text = command(*flags.split(), "--k-min", str(k), "--points", "2", "--format", "csv")
    row = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)[0]
    np.testing.assert_allclose([row["scalar"], row["tensor"]], [scalar, tensor], rtol=1e-7)


def test_an_oscillation_is_its_average_and_range_until_zoomed(ask):
    wide = ask({"pzoom": "0.1:1"}, "spectrum")
    assert names(wide["figures"]["tensor"]) == [
        "Lowest",
        "Range of the oscillation",
        "Phase average",
    ]
    assert "period 0.0011" in wide["captions"]["ratio"]
    near = ask({"pzoom": "0.3:0.31"}, "spectrum")
    assert names(near["figures"]["tensor"]) == ["Lowest", "Range of the oscillation", METHOD]
    _, value = points(near["figures"]["scalar"], METHOD)
    assert value[0] == pytest.approx(4.37074659617e-08, rel=1e-6)
    k, mean = points(wide["figures"]["scalar"], "Phase average")
    assert value.mean() == pytest.approx(np.interp(3.05 * k[0], k, mean), rel=0.03)
    assert points(near["figures"]["ratio"], METHOD)[1][-1] == pytest.approx(1, abs=1e-3)


def test_a_coarse_picture_comes_first_and_a_pin_waits_its_turn(client, ask):
    texts, pins = STARTS_LOW | {"efolds": "10"}, [STARTS_LOW | {"mass": "2e-6", "efolds": "10"}]
    assert f"{METHOD}: m = 2×10<sup>−6</sup>" in names(
        ask(texts, "spectrum", pins=pins)["figures"]["scalar"]
    )
    body = callback_body(texts | {"pzoom": "1:1e5"}, "spectrum", pins=pins)
    first = client.post("/_dash-update-component", json=body).json["response"]["answer"]["data"]
    assert first["done"] < first["total"]
    assert len(points(first["figures"]["scalar"], METHOD)[0]) < 200


def test_the_spectra_outlive_a_refused_pivot(ask):
    short = ask(STARTS_LOW, "spectrum")
    assert "no pivot" in short["verdict"]["notes"][0]
    assert list(large(short)) == ["Length of inflation"]
    assert {"scalar", "horizon"} <= short["figures"].keys()
    assert "ratio" not in short["figures"]
    mended = ask(STARTS_LOW | {"efolds": "15", "as": "2.1e-9", "kview": "all"}, "spectrum")
    assert large(mended)["Aₛ"] == "2.100 × 10⁻⁹"
    made = {}
    exec(mended["python"], made)
    np.testing.assert_allclose(
        points(mended["figures"]["scalar"], METHOD)[1], made["scalar"], rtol=1e-6
    )


@pytest.mark.parametrize(
    ("texts", "key"),
    [
        ({"vphi": "m*phi^"}, "vphi"),
        ({"vphi": "start*phi^2"}, "vphi"),
        ({"vphi": "phi^2"}, "phib"),
        ({"gravity": "gr", "phi": "x"}, "phi"),
        (STARTS_LOW | {"as": "2e-9"}, "efolds"),
    ],
)
def test_a_bad_model_is_refused_at_its_field(ask, texts, key):
    assert list(ask(texts, "spectrum")["errors"]) == [key]


def test_the_command_writes_class_a_bare_table_through_the_pivot(command):
    text = command("--gravity", "gr", "--amplitude", "2.1e-9", "--format", "class")
    k, scalar, _ = np.array([line.split() for line in text.splitlines()], float).T
    assert np.interp(0.05, k, scalar) == pytest.approx(2.1e-9, rel=1e-5)
    assert "--e-folds" in command("--phi", "2", "--format", "class")


def test_the_command_reopens_its_link_and_export_and_no_other_pages(command, tmp_path):
    flags, saved = ("--phi", "2", "--e-folds", "15"), str(tmp_path / "run.json")
    summary = command(*flags)
    assert summary.startswith("nₛ = ")
    assert command(summary.splitlines()[-1]) == summary
    command(*flags, "--format", "json", "--output", saved)
    assert command(saved) == summary
    assert "--k-max" in command(*flags, "--k-max", "1e40")
    assert "cannot take" in command("http://127.0.0.1:8050/?v=1&k=5")


PLATEAU = "3*M^2/4*(1-exp(-sqrt(2/3)*phi))^2"


def test_a_published_model_needs_only_its_formula_and_its_units(command):
    said = command("--formula", PLATEAU, "--set", "M=1.3e-5", "--units", "reduced", "--points", "2")
    for part in ("0.96490", "0.00355", "2.350 × 10⁻⁹", "starts on its attractor", "8πG = 1", "μK²"):
        assert part in said
    assert command(said.splitlines()[-1], "--points", "2") == said
    misread = command("--formula", PLATEAU, "--set", "M=1e-5", "--gravity", "gr", "--points", "2")
    assert "add --units reduced" in misread
    assert "--end-at" in command("--formula", "1e-9*exp(-phi/5)", "--units", "reduced")
    assert "Liouville-Green" in command("--phi", "2", "--e-folds", "15", "--format", "csv")


@pytest.mark.long
def test_the_page_offers_the_other_units_and_knows_the_planck_mass(ask):
    texts = {"gravity": "gr", "phi": "", "vphi": PLATEAU, "p.M": "1.3e-5"}
    ((label, changes),) = ask(texts, "spectrum")["verdict"]["actions"]
    assert label == "Read V with 8πG = 1"
    assert large(ask(texts | changes, "spectrum"))["r"] == "0.003550"
    named = ask(texts | {"vphi": PLATEAU.replace("phi", "phi/M_pl")}, "spectrum")
    assert large(named)["r"] == "0.003550"
    assert "p.M_pl" not in named["texts"]
    assert "reduced Planck mass" in named["verdict"]["notes"][0]


def test_advice_on_units_is_given_only_where_they_can_be_chosen(ask):
    start = {"gravity": "gr", "phi": "17.5"}
    assert "8πG" not in ask(start, "spectrum")["errors"]["phi"]
    typed = ask(start | {"inflaton": "custom", "p.m": "6e-6"}, "spectrum")
    assert "With 8πG = 1, beside the formula, inflation lasts 77.5" in typed["errors"]["phi"]


@pytest.mark.long
def test_another_height_solves_nothing_again_and_another_pivot_no_curve():
    study, memory = PAGES["spectrum"].study, work.Memory()

    def tables(**texts):
        request = study.form.read({"gravity": "gr", **texts})
        before, results = memory.computed, work.run(study, [request], memory).results[0]
        return memory.computed - before, study.tables(request, results)

    tables()
    computed, heavier = tables(mass="2.42e-6")
    assert computed == 1  # the marked mode's crossings, read off the history
    row = {name: column[500] for name, column in heavier["spectrum"].items()}
    truth = uaa.primordial_spectrum(
        uaa.Inflation("m^2*phi^2/2", 3.5, m=2.42e-6), row["k"], "numerical"
    )
    assert row["scalar"] == pytest.approx(truth.scalar, rel=1e-6)
    assert tables(efolds="52")[0] == 2  # the pivot's own numbers, and the CMB


@pytest.mark.long
def test_the_spread_of_the_scalar_masses_is_drawn_and_called_the_theorys(ask):
    answer = ask({"inflaton": "starobinsky", "smass": "smooth", "kview": "all"}, "spectrum")
    assert {"Mass “expanding”", "Mass “class_lqc”"} <= set(names(answer["figures"]["scalar"]))
    assert "the theory’s, and not the solver’s" in " ".join(answer["verdict"]["notes"])
    assert {"plane", "sky"} <= answer["figures"].keys()
    plane = answer["figures"]["plane"]  # an exported figure takes its credits with it
    assert "BICEP/Keck 2021" in " ".join(names(plane))
    assert "Planck 2018" in str(plane["layout"])
