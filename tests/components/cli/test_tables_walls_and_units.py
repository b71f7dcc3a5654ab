import json

import numpy as np
import pytest
from scipy import special

from components.cli.commands import run

from .. import closed_forms
from ..pages.test_units_and_walls import PER_EV
from .test_command_line import table_of, uaa  # noqa: F401

ELECTRON = "--length-unit nm --energy-unit eV --particle-mass electron"


@pytest.fixture
def levels(uaa):  # noqa: F811
    def call(*words):
        return table_of(uaa("levels", *words, "--count", 2, "--format", "csv"))["energy_numerical"]

    return call


@pytest.fixture
def table(tmp_path):
    (tmp_path / "wells.txt").write_text(closed_forms.oscillators())
    return tmp_path / "wells.txt"


@pytest.mark.parametrize(
    ("words", "truth"),
    [
        ("0 --between 0 pi", [1, 4]),
        ("0 --between -pi/2 pi/2 --ends wall flat", [0.25, 2.25]),
        ("0 --between -2*pi -pi --ends flat,wall", [0.25, 2.25]),
        ("0 --between=-pi,0", [1, 4]),
        ("1 --between 0,5 1,5 --ends flat", [1, 1 + np.pi**2]),
        ("1 --ends periodic --between 0:2pi", [1, 2]),
        ("x --between 0 inf", -special.ai_zeros(2)[0]),
        ("x --between 0:", -special.ai_zeros(2)[0]),
        ("-x --between -inf 0 --ends open flat", -special.ai_zeros(2)[1]),
    ],
)
def test_each_spelling_of_the_ends(levels, words, truth):
    assert levels("--formula", *words.split()) == pytest.approx(truth)


def test_columns_by_place_or_by_heading(levels, table):
    assert levels("--table", table, "--columns", 0, 2) == pytest.approx([2, 6])
    assert levels("--columns", "y,soft", "--table", table) == pytest.approx([1, 3])


def test_an_export_needs_its_file_no_more(uaa, levels, table, tmp_path):  # noqa: F811
    saved = tmp_path / "run.json"
    uaa("levels", "--table", table, "--columns", "0,1", "--format", "json", "--output", saved)
    earlier = {
        name: value for name, value in json.loads(saved.read_text()).items() if name != "files"
    }
    (tmp_path / "earlier.json").write_text(json.dumps(earlier))
    assert levels(tmp_path / "earlier.json") == pytest.approx([1, 3])  # it has only the path
    table.unlink()
    assert levels("--columns", "0,2", saved) == pytest.approx([2, 6])
    assert "y = ±2" in uaa("solve", saved, "--k", 2, "--y-min", -3, "--y-max", 3)


def test_a_link_takes_its_table_from_the_flag(levels, table):
    link = "http://127.0.0.1/wells?v=1&well=table&table=a.txt%20%230123abcd&ycol=0&vcol=2"
    assert levels(link, "--table", table) == pytest.approx([2, 6])


def test_a_molecule_in_its_own_units(uaa, tmp_path):  # noqa: F811
    text, truth = closed_forms.molecule()
    (tmp_path / "curve.csv").write_text(text)
    asked = ["levels", "--table", tmp_path / "curve.csv", "--count", 3, "--particle-mass", 2]
    asked += ["--length-unit", "Angstrom", "--energy-unit", "ev"]
    (curve,) = json.loads(uaa(*asked, "--format", "json"))["curves"]
    assert curve["tables"]["levels"]["energy_numerical"] == pytest.approx(truth, abs=1e-7)
    assert (curve["units"]["energy_numerical"], curve["units"]["extent"]) == ("eV", "angstrom")
    assert "Numerical (eV)" in uaa(*asked)


def test_scattering_against_the_energy(uaa):  # noqa: F811
    asked = f"scatter --formula 0.3*sech(x)^2 {ELECTRON} --energy 0.1 --energy-max 0.4 --points 3"
    found = table_of(uaa(*asked.split(), "--format", "csv"))
    assert found["energy"] == pytest.approx([0.1, 0.25, 0.4])
    truth = closed_forms.sech_squared_transmission(0.3 * PER_EV, found["energy"] * PER_EV)
    assert found["transmission_numerical"] == pytest.approx(truth)
    assert uaa(*asked.split()).startswith("E (eV)")
    bare = table_of(uaa("scatter", "--beta0", 2, "--energy", 3, "--format", "csv"))
    assert bare["transmission_uaa"] == pytest.approx(
        closed_forms.sech_squared_transmission(4, 3), 0.01
    )


def test_below_a_step_nothing_gets_through(uaa):  # noqa: F811
    assert "finds no transmission" in uaa("scatter", "--formula", "4*step(y)", "--k", 1)


def test_an_exact_resonance_is_not_called_an_error(uaa):  # noqa: F811
    asked = "scatter", "--formula", "-8*step(pi/2 - abs(y))", "--k", 1  # 3 half waves fit inside
    assert "finds no reflection" in uaa(*asked)
    assert "has R/T within" in uaa(*asked, "--k-max", 2, "--points", 2)


def test_solve_takes_the_energy_in_its_unit(uaa):  # noqa: F811
    asked = f"solve --formula 0.3*sech(x)^2 {ELECTRON} --energy 0.075 --q0-squared 0"
    assert "x = ±1.31696 nm" in uaa(*asked.split())  # arcosh 2


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("levels --between 1", "--between takes two values"),
        ("levels --between 2 1", "--between: The right end must lie above"),
        ("levels --ends flat", "--ends needs --between"),
        ("levels --between 0 1 --ends soft", "--ends: Ends must be one of"),
        ("levels --length-unit nm --energy-unit eV", "--particle-mass is needed"),
        (f"levels {ELECTRON} --particle-mass 0", "--particle-mass: Mass must be positive"),
        (f"levels {ELECTRON} --length-unit mile", "--length-unit: Length unit must be one of bohr"),
        ("levels --table TABLE", "with --columns"),
        ("levels --table TABLE --columns 0 5", "--columns: The columns must be two of"),
        ("levels --columns 0 1", "--table: The table is yet to be given"),
        ("levels http://127.0.0.1/wells?v=1&table=TABLE", "add --table"),
        (f"scatter --formula sech(x) {ELECTRON}", "--energy: Energy must be given"),
        (f"solve --formula sech(x) {ELECTRON}", "--energy is needed"),
        (f"solve --formula sech(x) {ELECTRON} --energy 1 --k 2", "--k does not go with"),
        (f"solve {ELECTRON}", "--length-unit does not go with"),
        ("scatter --energy 2 --energy-max 1", "--energy-max: Energy must be above --energy"),
    ],
)
def test_a_refusal_names_its_flag(capsys, table, words, says):
    assert run([word.replace("TABLE", str(table)) for word in words.split()]) == 2
    assert says in capsys.readouterr().err


def test_a_rough_table_far_from_zero_still_shows_its_spacing(uaa, tmp_path):  # noqa: F811
    y = np.linspace(-40, 40, 33)
    np.savetxt(tmp_path / "rough.txt", np.column_stack([y, 0.02**2 * y**2 - 1094.7812]), "%.3f")
    rows = uaa("levels", "--table", tmp_path / "rough.txt", "--count", 2).splitlines()[1:3]
    printed = [float(row.split()[5].replace("−", "-")) for row in rows]
    assert printed == pytest.approx([-1094.7612, -1094.7212], abs=5e-4)
