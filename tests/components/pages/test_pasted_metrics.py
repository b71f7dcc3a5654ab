"""From a paper's line element to its tables. Truth is Reissner–Nordström's closed forms."""

import io
import json
import math

import numpy as np
import pytest

import uaa_core as uaa
from components.cli.commands import run
from components.inputs import extremality, scans
from components.inputs.request import BadRequestError
from components.pages import PAGES
from components.studies import frequencies, work
from components.studies.computations import ringing
from components.web.answer import answer
from components.web.session import Session

PAGE = PAGES["black-holes"]
FORM = PAGE.study.form
HAYWARD = r"f(r) &=& 1-\frac{2Mr^2}{r^3+2M\ell^2},"


def pasted(**texts):
    return FORM.read(extremality.started(FORM, {"bh": "metric", **texts}, ())[0])


@pytest.mark.parametrize(
    ("f", "name", "first", "last"),
    [
        ("1 - 2*M/r + Q^2/r^2", "Q", 0, 1),
        ("1 - 2*M/r + 9*Q^2/r^2", "Q", 0, 0.333),
        ("1 - 2*M/r + 1e-4*Q^2/(4*r^2)*2500", "Q", 0, 4),
        (HAYWARD, "ell", 0, math.floor(4000 / 27**0.5) / 1000),
        ("1 - 2*M/r - L*r^2/3", "L", 0, 0.111),
        ("1 + w*r^2 - sqrt(r*(w^2*r^3 + 4*w*M))", "w", 0.5, 2),
        ("(1 - r_+/r)*(1 - r_-/r)", "r_minus", 0, 1),
    ],
)
def test_a_pasted_metric_has_a_horizon_and_is_scanned_to_extremality(f, name, first, last):
    request = pasted(mf=f)
    assert request.potential.metric.temperature > 0
    assert request.texts.get("p.M", "1") == "1"
    scan = scans.chosen(request)
    assert (scan.parameter.label, scan.values[0], scan.values[-1]) == (name, first, last)
    assert 5 <= len(scan.values) <= 13


def test_the_scan_does_not_move_with_its_own_slider():
    ends = {scans.chosen(pasted(mf=HAYWARD, **{"p.ell": at})).values for at in ("0", "0.3", "0.76")}
    assert len(ends) == 1


def test_a_metric_with_only_a_mass_is_scanned_in_the_multipole():
    assert scans.chosen(pasted(mf="1 - 2*G*M/(c^2*r)")).parameter.label == "ℓ"
    assert pasted(mf="1 - 2*G*M/(c^2*r)").potential.metric.horizons == pytest.approx((2,))


def test_pasting_settles_new_names_and_says_when_it_moves_an_old_one():
    session = Session(page="black-holes", texts={"overtones": "1", "p.M": "2.5e-6"})

    def after(**edit):
        question = session.apply([["edit", edit]])
        found = answer(question, None)
        session.record(question, found)
        return found

    assert after(bh="metric").texts["p.Q"] == "0.5"
    assert "mf" in after(mf="1 + r^2 - 2*M/r + a/r^2").errors
    found = after(mf="1 - 2*M/r + Q^2/r^2 + 8*a/r^3")
    assert (found.texts["p.M"], found.texts["p.Q"], found.texts["p.a"]) == ("1", "0.5", "0.1")
    assert not found.notices
    found = after(mf="1 - 2*M/r + 16*Q^2/r^2")
    assert found.notices == ["This metric has no horizon at Q = 0.5, so that is now 0.1."]
    assert "mf" in after(**{"p.Q": "0.5"}).errors  # a value that the user sets is left alone


def test_a_link_that_leaves_a_name_out_still_means_1_where_that_was_solved():
    texts = {"mf": "1 - 2/r + Q^2/r^2"}
    assert extremality.started(FORM, texts, None) == (texts, [])
    assert extremality.started(FORM, {"mf": HAYWARD}, None)[0]["p.ell"] == "0.5"


def test_a_potential_may_name_an_f_that_is_in_another_spelling():
    request = pasted(mf=r"f(r) = 1-{2M\over r}.", vr="f(r)*(ell*(ell + 1)/r^2 - 6*M/r^3)")
    found = ringing.by_method(request.potential, 1, "numerical").table
    assert found["numerical_re"][0] == pytest.approx(0.37367168441804, abs=1e-9)
    with pytest.raises(BadRequestError, match="multipole"):
        pasted(mf=HAYWARD, field="formula")


DILATON = (
    r"ds^2 = -A(r)\,c^2 dt^2 + \frac{dr^2}{A(r)} + R^2(r)\,d\Omega^2, \quad "
    r"A(r) = 1 - \frac{2M}{r}, \quad R^2(r) = r\left(r - \frac{Q^2}{M}\right)"
)


def test_a_whole_line_element_stands_for_all_three_boxes():
    request = pasted(mf=DILATON, mh="left over (", mr="2*r", vr="f(r)*6/r^2")
    assert not {"mh", "mr", "p.A", "p.R", "p.c"} & request.texts.keys()
    assert (request.texts["p.M"], request.texts["p.Q"]) == ("1", "0.5")
    assert request.potential.metric.temperature == pytest.approx(1 / (8 * math.pi))
    assert scans.chosen(request).values[-1] == 1.41  # the horizon's area vanishes at √2
    assert r"h &= f\\R &= \sqrt" in request.formulas["mf"].tex


def test_a_fault_in_any_part_of_a_whole_line_element_is_put_at_its_box():
    with pytest.raises(BadRequestError) as refused:
        pasted(mf="ds^2 = -(1 - 2/r) dt^2 + dr^2/(1 - 2/r) + r^4 dΩ^2")
    assert "whose R(r) must grow in proportion" in refused.value.messages["mf"]


def test_the_command_takes_a_whole_line_element(capsys):
    flags = ["--set", "Q=0", "--overtones", "1", "--ell", "2", "--format", "csv"]
    assert run(["qnm", "--metric", DILATON, *flags]) == 0
    table = np.genfromtxt(io.StringIO(capsys.readouterr().out), delimiter=",", names=True)
    assert table["numerical_re"] == pytest.approx(0.483643872211, abs=1e-9)  # Leaver's method
    assert run(["qnm", "--metric", DILATON, "--areal-radius", "r"]) == 2


def test_every_gap_has_its_reason():
    request = FORM.read({"bh": "metric", "mf": "1 - 2/r", "l": "0", "overtones": "8"})
    results = {"modes": ringing.modes(request.potential, 8)}
    gaps = np.flatnonzero(np.isnan(results["modes"].table["numerical_re"]))
    assert 1 < len(gaps) < 8
    named = " ".join(gap.partition(":")[0] for gap in frequencies.precise_gaps(results))
    assert all(str(n) in named for n in gaps)


@pytest.mark.long
def test_de_sitter_space_shows_its_overdamped_mode_and_says_what_it_lacks():
    request = FORM.read({"lam": "0.01", "l": "1", "s": "0", "overtones": "1", "scan": "ell=1:2:2"})
    picture = PAGE.draw(request, work.run(PAGE.study, [request], work.Memory()).results[0])
    # In pure de Sitter space it is at −iℓ√(Λ/3), and the hole moves it by 0.05 %.
    assert picture.grids["frequencies"][-1][1].startswith("−0.0577")
    assert "dies more slowly" in picture.verdict.notes[0]
    assert "Overdamped" in [trace["name"] for trace in picture.figures["ringing"]["data"]]
    assert "no distant observer" in picture.captions["metric"]
    assert "hawking" in picture.figures
    assert "absorption" not in picture.figures


@pytest.mark.long
def test_a_wormhole_echoes_and_has_no_temperature():
    request = FORM.read({"throat": "3.5", "l": "1", "overtones": "1", "scan": "a=3.5:4:2"})
    picture = PAGE.draw(request, work.run(PAGE.study, [request], work.Memory()).results[0])
    head, now, *_ = picture.grids["metric"]
    assert now[head.index("Temperature")] == "—"
    assert float(now[head.index("Shadow radius")]) == pytest.approx(3.5 / (1 - 2 / 3.5) ** 0.5)
    assert "no horizon to radiate" in picture.captions["metric"]
    assert "hawking" not in picture.figures


@pytest.mark.long
def test_the_command_scans_what_papers_print(capsys, tmp_path):
    hole = ["qnm", "--metric", "1 - 2*M/r + Q^2/r^2", "--set", "Q=0", "--overtones", "1"]
    path = tmp_path / "scan.json"
    assert run([*hole, "--scan", "Q=0:0.6:2", "--format", "json", "--output", str(path)]) == 0
    scan = json.loads(path.read_text())["curves"][0]["tables"]["scan"]
    q = np.array([0, 0.6])
    horizon, sphere = 1 + np.sqrt(1 - q**2), (3 + np.sqrt(9 - 8 * q**2)) / 2
    shadow = sphere / np.sqrt(1 - 2 / sphere + q**2 / sphere**2)
    assert scan["temperature"] == pytest.approx((horizon - 1) / (2 * np.pi * horizon**2))
    assert scan["photon_sphere"] == pytest.approx(sphere)
    assert scan["shadow_radius"] == pytest.approx(shadow)
    assert scan["eikonal_re"] == pytest.approx(2.5 / shadow)
    assert scan["eikonal_im"][0] == pytest.approx(-0.5 / 27**0.5)
    assert scan["quality_factor"][0] == pytest.approx(0.483644 / (2 * 0.096759), rel=1e-5)
    assert scan["power"][0] == pytest.approx(7.438e-5, rel=2e-4)
    assert run(["qnm", str(path), "--format", "latex"]) == 0
    said = capsys.readouterr().out
    assert (
        r"$0$ & $2.000000$ & $0.03978874$ & $3.000000$ & $5.196152$ & $0.1924501$ & $7.438" in said
    )
    assert said.count(r"\begin{tabular}") == 3


def test_the_command_takes_an_areal_radius_and_writes_the_spectrum(capsys):
    shifted = ["--metric", "1 - 2*M/(r + 1)", "--areal-radius", "r + 1", "--overtones", "1"]
    assert run(["qnm", *shifted, "--part", "radiation"]) == 0
    table = np.genfromtxt(io.StringIO(capsys.readouterr().out), delimiter=",", names=True)
    assert table["cross_section"][0] == pytest.approx(16 * np.pi, rel=0.03)  # the horizon's area
    assert run(["qnm", "--beta", "3", "--part", "radiation"]) == 2
    assert "one of modes" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        (r"1-\frac{2Mr}{r^2+a^2\cos^2\theta}", "rotating"),
        ("1 - 2*M*r/(r**2 + a**2*cos(theta)**2)", "rotating"),
        (r"ds^2 = -f dt^2 - 2 a g\, dt\, d\phi", "rotating"),
        (r"ds^2=-\left(1-\frac{2M}{r}\right)dt^2+r^2d\Omega^2", "one term each"),
        ("1 - 2*M/r + r^2/L^2", "anti-de Sitter"),
    ],
)
def test_what_stays_out_is_told_why(f, cause):
    with pytest.raises(BadRequestError, match=cause):
        pasted(mf=f)
    with pytest.raises(uaa.InputError, match=cause):
        uaa.Metric(f, **{name: 1 for name in "MaL" if name in f})
