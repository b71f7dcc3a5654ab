"""Any answer against any parameter: on a page, in a download and from a command."""

import io
import json
import re

import numpy as np
import pytest
from scipy import constants

from components.cli import commands
from components.inputs import scans
from components.inputs.kinds import Number
from components.pages import PAGES
from components.studies import work
from components.web.parts import sliders

from .. import closed_forms
from ..closed_forms import sech_squared_transmission
from ..web.test_session import Visitor
from .test_pages import points

BARRIER = {"f": "h*sech(y)^2", "p.h": "9", "k": "3"}


@pytest.fixture
def command(capsys):
    def printed(*words):
        status = commands.run(list(words))
        out, error = capsys.readouterr()
        assert bool(status) == bool(error)
        return error or out

    return printed


def table_of(text):
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)


@pytest.mark.parametrize(
    ("scan", "true"),
    [
        ("k=1:4:4", lambda k: sech_squared_transmission(9, k * k)),
        ("k=4:1:4", lambda k: sech_squared_transmission(9, k * k)),
        ("h=1:100:3:log", lambda height: sech_squared_transmission(height, 9)),
        ("energy=1:9:3", lambda energy: sech_squared_transmission(9, energy)),
    ],
)
def test_transmission_is_the_closed_form_in_every_form(client, ask, command, scan, true):
    answer = ask(BARRIER | {"scan": scan})
    values, drawn = points(answer["figures"]["scan"], "Numerical")
    np.testing.assert_allclose(drawn, true(values), rtol=1e-8)
    assert f"${values[0]:g}$ & " in answer["latex"][""]
    saved = client.get(f"/download/explorer/scan.csv?{answer['query']}").text
    link = f"http://127.0.0.1:8050/?{answer['query']}"
    for text in (saved, *(command(verb, link, "--format", "csv") for verb in ("solve", "scatter"))):
        table = table_of(text)
        np.testing.assert_array_equal(table["value"], values)
        np.testing.assert_allclose(table["transmission"], true(values), rtol=1e-8)
        assert (
            abs(table["transmission"] - true(values)) < table["transmission_error"] + 1e-15
        ).all()


def test_sweeps_bring_uaa_onto_the_answer(ask):
    figure = ask(BARRIER | {"k": "1", "scan": "sweeps=0:8:3"})["figures"]["scan"]
    errors = np.abs(points(figure, "UAA")[1] / sech_squared_transmission(9, 1) - 1)
    assert errors[0] > 1e-3 > 1e-6 > errors[2]


def test_levels_and_gaps_follow_a_stiffness_and_a_wall(command):
    words = "levels", "--count", "3", "--format", "csv"
    table = table_of(command(*words, "--formula", "c^2*y^2", "--scan", "c=1:3:3"))
    np.testing.assert_allclose(table["energy_numerical"], table["value"] * (2 * table["n"] + 1))
    np.testing.assert_allclose(table["gap_numerical"].reshape(3, 3)[:, 0], [2, 4, 6])
    units = "--length-unit", "nm", "--energy-unit", "eV", "--particle-mass", "electron"
    text = command(*words, "--formula", "0", "--between", "0", "1", *units, "--scan", "right=1:2:2")
    table = table_of(text)
    true = (constants.h * (table["n"] + 1) / (1e-9 * table["value"])) ** 2 / (8 * constants.m_e)
    np.testing.assert_allclose(table["energy_numerical"], true / constants.eV, rtol=1e-8)
    assert "value=nm" in text
    assert "gap_error=eV" in text


def test_a_table_is_scanned_and_its_export_opens_again(command, tmp_path):
    y, path, saved = np.linspace(-14, 14, 561), tmp_path / "v.dat", str(tmp_path / "run.json")
    for height in (4, 9):  # the same name, so a cache that knew only that would be caught out
        path.write_text(closed_forms.rows(y, height / np.cosh(y) ** 2))
        command(
            "scatter", "--table", str(path), "--scan", "k=1:3:3", "--format=json", "--output", saved
        )
        table = table_of(command("scatter", saved, "--format", "csv"))
        true = sech_squared_transmission(height, table["value"] ** 2)
        np.testing.assert_allclose(table["transmission"], true, rtol=1e-5)


def test_the_bounces_particles_depend_on_k_over_the_root_of_gamma_alone(ask):
    figures = ask({"scan": "gamma-b=1:100:3:log"}, "bounce")["figures"]
    number, power = (points(figures[name], "Numerical")[1] for name in ("scan", "scan-2"))
    np.testing.assert_allclose(number, number[0], rtol=1e-7)
    np.testing.assert_allclose(power, 1 + 2 * number)


def test_tilt_and_ratio_follow_slow_roll_and_too_few_e_folds_leave_a_gap(ask, command):
    table = table_of(
        command("spectrum", "--phi", "3.5", "--scan", "e-folds=50:90:3", "--format=csv")
    )
    np.testing.assert_allclose(1 - table["tilt"][:2], 2 / table["value"][:2], rtol=0.02)
    np.testing.assert_allclose(table["ratio"][:2], 8 / table["value"][:2], rtol=0.02)
    assert np.isnan(table["tilt"][2])
    answer = ask({"gravity": "gr", "scan": "e-folds=50:110:4"}, "spectrum")
    assert list(points(answer["figures"]["scan"], "Refused")[0]) == [90, 110]
    assert re.fullmatch(
        r"At Pivot’s e-folds = 90: .*e-folds.* Likewise at 110\.", answer["captions"]["scan"]
    )
    assert "$90$ & --- & --- & ---" in answer["latex"][""]


@pytest.mark.long
def test_a_black_holes_hertz_fall_as_its_mass_grows(ask, command):
    answer = ask({"overtones": "1", "scan": "solar-masses=10:40:3:log"}, "black-holes")
    masses, hertz = points(answer["figures"]["scan"], "Numerical")
    np.testing.assert_allclose(masses * hertz, 12074.3, rtol=1e-5)
    assert "603.71" in command("qnm", "--overtones", "1", "--scan", "solar-masses=10:20:2")


def test_a_scan_that_is_refused_throughout_says_why(ask):
    answer = ask({"f": "c*y^2", "k": "3", "ymin": "-5", "ymax": "5", "scan": "c=1:2:9"})
    assert "scan" not in answer["figures"]
    assert answer["captions"]["scan"].endswith("Likewise at 8 more values, from 1.125 to 2.")


@pytest.mark.parametrize(
    "scan", ["nothing=0:1:3", "y-min=-9:-8:2", "k=0:1:3:log", "order=1:2:3", "tol"]
)
def test_a_bad_scan_is_refused_at_its_box(ask, scan):
    assert list(ask({"scan": scan})["errors"]) == ["scan"]


def states():
    for slug, page in PAGES.items():
        picker = page.study.form.picker
        for family in picker.families if picker else ():
            if family.key not in ("table", "custom"):
                yield pytest.param(slug, {picker.key: family.key}, id=f"{slug} {family.key}")
    yield pytest.param("", {"split": "given"}, id="q")
    yield pytest.param("spectrum", {"inflaton": "custom", "gravity": "gr", "phi": ""}, id="typed")
    yield pytest.param("", {"pot": "formula", "units": "physical", "p.h": "0.2"}, id="units")
    yield pytest.param("black-holes", {"mf": "1 - 2*r^2/(r^3 + 2*l^2)", "p.l": "0.5"}, id="two l")


@pytest.mark.parametrize(("slug", "texts"), list(states()))
def test_every_slider_of_the_problem_suggests_a_scan_of_itself(slug, texts):
    request = PAGES[slug].study.form.read(texts)
    without = set()
    for key, one in request.parameters.items():
        if isinstance(one, Number) and sliders.props(one, request.texts[key]):
            if not one.may_be_scanned:
                without.add(key)
                continue
            scan = scans.chosen(scans.with_text(request, scans.suggested(request, key)))
            assert scan.parameter.key == key
    greybody = {"order", "sweeps"} if slug == "black-holes" else set()
    assert without <= {"ymin", "ymax", "levels", "overtones", "kmode", *greybody}


def test_the_scanned_slider_and_the_view_compute_no_point_again():
    study, memory = PAGES[""].study, work.Memory()

    def keys(**texts):
        jobs = study.jobs(study.form.read(BARRIER | {"scan": "h=1:9:3"} | texts), memory.compute)
        return {job.key for name, job in jobs.items() if name.startswith("scan")}

    assert keys() == keys(**{"p.h": "4"}) == keys(view="re", zoom="0:1", ymin="-7")
    assert not keys() & keys(k="2")


def test_a_scan_stays_on_its_page_and_ends_with_its_parameter(client):
    user = Visitor(client, query="v=1&k=4&beta=4")
    assert user.does(("scan", "beta"))["scan"] == "beta=2:6:21"
    assert user.does(("edit", {"beta": "3"}))["scan"] == "beta=2:6:21"
    assert user.does(("go", "wells"), ("mounted", "wells"))["scan"] == ""
    assert user.does(("go", ""), ("mounted", ""))["scan"] == "beta=2:6:21"
    assert user.does(("edit", {"pot": "formula"}))["scan"] == ""
    assert not user.answer["errors"]
    assert "has ended" in user.answer["notices"][0]
    user.does(("edit", {"scan": "beta=2:6:3"}))
    assert "scan" in user.answer["errors"]


def test_a_pin_is_scanned_as_the_page_is(client, ask, command):
    answer = ask(BARRIER | {"scan": "k=1:3:3"}, pins=[BARRIER | {"p.h": "4"}])
    k, pinned = points(answer["figures"]["scan"], "Numerical: h = 4")
    np.testing.assert_allclose(pinned, sech_squared_transmission(4, k * k), rtol=1e-8)
    assert answer["pins"][0]["label"] == "h = 4"
    curves = json.loads(client.get(f"/download/explorer/all.json?{answer['query']}").text)["curves"]
    np.testing.assert_array_equal(curves[1]["tables"]["scan"]["transmission"], pinned)
    table = table_of(command("scatter", f"http://127.0.0.1:8050/?{answer['query']}", "--part=scan"))
    np.testing.assert_array_equal(table["transmission"][table["curve"] == 1], pinned)


def test_a_scan_of_frequencies_is_not_taken_for_one_of_transmission(command):
    link = "http://127.0.0.1:8050/black-holes?v=1&bh=rw&scan=ell%3D2:3:2"
    assert table_of(command("solve", link, "--k", "0.4", "--format", "csv")).dtype.names[1] == "y"


def test_the_papers_rule_is_named_where_it_changes_the_barrier(ask):
    said = [ask({"beta": "1", "scan": scan})["captions"]["scan"] for scan in ("k=1:2:2", "k=2:4:2")]
    assert [("paper’s rule" in each) for each in said] == [False, True]
