"""The reference frequencies come from an independent computation, and are good to 1e-11."""

import json

import numpy as np
import pytest

import uaa_core as uaa
from components.cli.commands import run
from components.inputs import metrics
from components.pages import PAGES
from components.studies import latex, quasinormal
from components.studies.computations import ringing
from components.studies.jobs import complex_column

from ..conftest import ask_for_updates

FORM = PAGES["black-holes"].study.form
CHARGED = 0.11576418056709 - 0.10575054469327j  # Q = 0.5, scalar, ℓ = 0
SMALL = {"bh": "reissner-nordstrom", "l": "0", "overtones": "1", "scan": "Q=0:0.5:2"}


@pytest.mark.parametrize(
    ("texts", "n", "truth"),
    [
        ({"charge": "0.5", "l": "0"}, 0, CHARGED),
        ({"charge": "0.5", "l": "1", "mu": "0.1"}, 0, 0.31075454210390 - 0.09634659136169j),
        ({"mg": "0.5", "l": "1"}, 0, 0.30751676358451 - 0.09363700142169j),
        (
            {"ml": repr(0.5**0.5), "l": "1", "field": "electromagnetic"},
            1,
            0.23336962965257 - 0.24739732987490j,
        ),
        ({"lqg": "1", "field": "dirac"}, 0, 0.38768403087703 - 0.09127015580678j),
        ({"gb": "0.5", "l": "1"}, 0, 0.30620528662454 - 0.08820154713698j),
        ({"throat": "1.5", "l": "1"}, 1, 0.26756797990267 - 0.26055325988720j),
        ({"bh": "tangherlini", "dim": "4", "l": "0"}, 0, 0.22090987816084 - 0.20979143417376j),
        (
            {"mf": "1 - 2/r", "vr": "f*(ell*(ell+1)/r^2 - 6/r^3)"},
            0,
            0.37367168441804 - 0.08896231568894j,
        ),
    ],
)
def test_each_metric_and_field_rings_as_it_should(texts, n, truth):
    found = ringing.by_method(FORM.read(texts).potential, n + 1, "numerical")
    assert complex_column(found.table, "numerical")[n] == pytest.approx(truth, abs=1e-9)


@pytest.mark.parametrize("family", metrics.METRICS[:5], ids=lambda family: family.key)
def test_a_parameter_stops_at_extremality(family):
    own = family.parameters[0]
    values = FORM.read({own.key: repr(own.allowed.high)}).values
    with pytest.raises(uaa.InputError):
        family.build({**values, own.key: own.allowed.high * 1.0001})
    assert 0.998 * own.allowed.high < own.slider.high <= own.allowed.high


@pytest.mark.parametrize(
    ("texts", "key"),
    [
        ({"mf": "1 - 2/(r"}, "mf"),
        ({"mf": "1 + r^2 - 2/r"}, "mf"),
        ({"bh": "metric", "mh": "f*(1 - 1/r)"}, "mh"),
        ({"bh": "tangherlini", "field": "dirac"}, "field"),
        ({"bh": "bardeen", "field": "dirac", "l": "0"}, "l"),
        ({"bh": "bardeen", "scan": "Q"}, "scan"),
        ({"bh": "bardeen", "scan": "g=0:1:5"}, "scan"),
        ({"scan": "ell=2:3:4"}, "scan"),
    ],
)
def test_a_fault_is_put_at_its_own_field(ask, texts, key):
    assert list(ask(texts, "black-holes")["errors"]) == [key]


@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")  # first order's greybody factor
@pytest.mark.long
def test_the_page_its_latex_and_its_python_agree(ask, client):
    answer = ask(SMALL, "black-holes")
    assert len(answer["figures"]) == len(PAGES["black-holes"].panels) - 3
    updates = ask_for_updates(client, "black-holes", query=answer["query"])
    assert "Reissner (1916)" in repr(updates["typeset-bh"])
    assert "$0.5$ & $0.115764" in answer["latex"]["ringing"]
    names = {}
    exec(answer["python"], names)
    assert names["numerical_scan"].frequency[1, 0] == pytest.approx(CHARGED, abs=1e-9)
    assert names["numerical_scan"].frequency[0, 0].real == pytest.approx(0.11045493908, abs=1e-9)


@pytest.mark.parametrize(
    ("texts", "source"),
    [
        ({"bh": "hayward", "scan": "ell"}, "l=0.5).potential('scalar', ell=value)"),
        ({"bh": "hayward", "scan": "l"}, "l=value).potential('scalar', ell=2)"),
        ({"bh": "hayward", "scan": "mu=0:0.1:2"}, "ell=2, field_mass=value)"),
        ({"bh": "tangherlini", "dim": "4"}, "D=value, dimension=value)"),
        ({}, "cosmological_constant=value)"),
    ],
)
def test_the_script_varies_the_scanned_parameter_alone(texts, source):
    assert source in "".join(quasinormal.scan_as_python(FORM.read(texts), 1))


def test_latex_keeps_only_the_digits_that_both_methods_vouch_for():
    def column(*values):
        return np.array(values, float)

    scan = {"value": column(0, 1, 2, 3), "n": column(0, 0, 0, 0)}
    scan["numerical_re"] = column(0.123456789, 0.123456789, 0.123456789, np.nan)
    scan["converged_re"] = column(0.123456789, 0.12347, np.nan, np.nan)
    for method, estimate in (("numerical", 1e-12), ("converged", 1e-7)):
        scan[f"{method}_im"] = -scan[f"{method}_re"]
        scan[f"{method}_error_estimate"] = estimate + 0 * scan[f"{method}_re"]
    rows = latex.table(scan, "α").splitlines()
    assert rows[4] == r"${\alpha}$ & $\omega_0$ \\"
    assert rows[6:10] == [
        r"$0$ & $0.123457 - 0.123457i$ \\",
        r"$1$ & $0.1235 - 0.1235i$ \\",
        r"$2$ & $0.12345678900 - 0.12345678900i^\dagger$ \\",
        r"$3$ & --- \\",
    ]


def test_the_command_scans_a_formula_and_reads_its_export_back(capsys, tmp_path):
    path = tmp_path / "scan.json"
    barrier = ["--formula", "h*sech(y)^2", "--set", "h=4", "--overtones", "1"]
    assert run(["qnm", *barrier, "--scan=h=4.25:9.25:2", "--format=json", f"--output={path}"]) == 0
    scan = json.loads(path.read_text())["curves"][0]["tables"]["scan"]
    assert scan["converged_re"] == pytest.approx([2, 3], abs=1e-9)
    assert run(["qnm", str(path), "--format", "latex"]) == 0
    assert "$9.25$ & $3.00000000" in capsys.readouterr().out


def test_the_command_takes_a_named_metric_and_sweeps(capsys):
    hole = ["--potential", "bardeen", "--set", "g=0.5", "--ell", "1", "--overtones", "1"]
    assert run(["qnm", *hole, "--sweeps", "2"]) == 0
    said = capsys.readouterr().out
    assert "0.3075167636 − 0.0936370014" in said
    assert "2 sweeps" in said
    assert "bh=bardeen" in said
    assert run(["qnm", *hole, "--format", "latex"]) == 0
    assert "$0$ & $0.30751676$ & $-0.093637001$" in capsys.readouterr().out


@pytest.mark.parametrize("mass", ["2", "0.05"])
@pytest.mark.long
def test_a_mass_in_the_metric_changes_neither_m_omega_nor_the_hertz(ask, mass):
    texts = {"bh": "metric", "mf": "1-2*M/r", "p.M": mass, "overtones": "1"}
    verdict = ask(texts, "black-holes")["verdict"]
    # Mω = 0.483644 − 0.096759i (Berti, Cardoso and Starinets), and 60 GM_sun/c³ = 0.29553 ms.
    assert "scalar mode is Mω = 0.48364" in verdict["sentence"]
    assert "260.5 Hz, dying in 3.054 ms" in verdict["sentence"]
    assert f"M = {mass}." in " ".join(verdict["notes"])


@pytest.mark.long
def test_a_metric_with_no_mass_has_no_hertz(ask):
    texts = {"bh": "metric", "mf": "1-1/r^2", "dim": "5", "overtones": "1"}
    verdict = ask(texts, "black-holes")["verdict"]
    assert "Hz" not in verdict["sentence"]
    assert "Mω" not in verdict["sentence"]
    assert "No hertz" in " ".join(verdict["notes"])


@pytest.mark.long
def test_a_wide_metric_is_expanded_to_the_fifth_order(ask):
    texts = {"bh": "metric", "mf": "1-2000/r", "field": "dirac", "overtones": "1", "order": "5"}
    assert (
        "Dirac mode is Mω = 0.380037 − 0.0964052i"
        in ask(texts, "black-holes")["verdict"]["sentence"]
    )
