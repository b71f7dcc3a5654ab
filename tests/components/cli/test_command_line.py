import io
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

from benchmarks.serving import ROOT, UAA
from components.cli.commands import run
from components.inputs import links

from ..inputs.test_links import STORED

STORED_FILES = sorted((Path(__file__).parents[2] / "stored").glob("*.json"))


@pytest.fixture
def uaa(capsys):
    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert (status, err) == (0, "")
        return out

    return call


def table_of(text):
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)


@pytest.mark.long
def test_summary_in_a_real_process():
    done = subprocess.run(
        [*UAA, "solve", "--k", "5", "--beta", "1", "--q0-squared", "1/24"],
        cwd=ROOT,
        capture_output=True,
        check=True,
    )
    assert "y = ±1.36944i" in done.stdout.decode()
    assert "0.137" in done.stdout.decode()


def test_flags_take_the_pages_spellings(uaa):
    table = table_of(
        uaa(
            "solve",
            "--k",
            " 5,0",
            "--beta",
            "51/10",
            "--y-min",
            "-1e1",
            "--y-max",
            "1e1",
            "--format",
            "csv",
        )
    )
    assert table["delta_exact"].max() == pytest.approx(0.08, abs=1e-3)
    assert table_of(uaa("solve", "--y-min", "−2", "--points", "3", "--format", "csv"))[
        "y"
    ].tolist() == [-2, 4, 10]


def test_scatter(uaa):
    table = table_of(
        uaa(
            "scatter",
            "--beta",
            "2",
            "--k",
            "1",
            "--k-max",
            "3",
            "--points",
            "5",
            "--q0-squared",
            "1/4",
            "--format",
            "csv",
        )
    )
    for method in ("exact", "numerical"):
        np.testing.assert_allclose(
            table[f"particle_number_{method}"],
            (np.cosh(2 * np.pi) / np.sinh(np.pi * table["k"])) ** 2,
        )
    assert "0.1977025" in uaa(
        "scatter", "--formula", "h*exp(-(y/0.01)^2)", "--set", "h=50", "--k", "1"
    )  # 0.444638², as in the core's test


def test_scatter_shows_its_error_and_converges(uaa):
    words = "scatter", "--potential", "hybrid", "--gamma-b", "1", "--k", "0.3"
    assert "may be off in R/T by any factor" in uaa(*words)
    table = table_of(uaa(*words, "--tolerance", "1e-9", "--format", "csv"))
    assert table["particle_number_uaa"] == pytest.approx(table["particle_number_numerical"], 1e-9)
    assert 0 < table["error_estimate_uaa"] < 1e-9
    assert "UAA at order 2 with 3 sweeps has R/T" in uaa("scatter", "--order", "2", "--sweeps", "3")


def test_levels(uaa, tmp_path):
    table = table_of(uaa("levels", "--formula", "x^2", "--count", "3", "--format", "csv"))
    for method in ("uaa", "converged", "numerical"):
        np.testing.assert_allclose(table[f"energy_{method}"], [1, 3, 5])
    assert "1.06036209048" in uaa("levels", "http://127.0.0.1/?f=y^4", "--count", "1")
    assert "In a well" in uaa(
        "solve", "http://127.0.0.1/wells?w=y^4", "--energy", "2", "--y-min", "-3", "--y-max", "3"
    )


@pytest.mark.long
def test_a_table_serves_every_command_and_no_server_opens_its_path(uaa, ask, tmp_path):
    y, path = np.linspace(-20, 20, 801), tmp_path / "well.csv"
    np.savetxt(path, np.column_stack([y, -6 / np.cosh(y) ** 2]), delimiter=",", header="y,V")
    levels = table_of(uaa("levels", "--table", path, "--count", "2", "--format", "csv"))
    np.testing.assert_allclose(levels["energy_numerical"], [-4, -1], atol=1e-7)
    uaa("solve", "--table", path, "--k", "2", "--format", "json", "--output", tmp_path / "run.json")
    assert "of the numerical" in uaa("solve", tmp_path / "run.json")
    assert "numerical  1 " in uaa("scatter", "--table", path, "--k", "1")
    answer = ask(query=f"pot=table&table={path}")
    assert "a link cannot hold a table" in answer["errors"]["table"]
    assert not answer["figures"]


def test_qnm(uaa):
    assert "0.3736716844 − 0.08896231569i" in uaa("qnm", "--ell", "2")
    assert "3 − 1.5i" in uaa("qnm", "--beta", "3")


def test_a_link_with_its_pins_and_an_override(uaa):
    document = json.loads(
        uaa(
            "solve",
            f"https://example.org/lab/uaa{STORED[0][0]}",
            "--order",
            "2",
            "--format",
            "json",
        )
    )
    assert [curve["parameters"]["beta"] for curve in document["curves"]] == ["4", "4", "3"]
    assert [curve["facts"]["order"] for curve in document["curves"]] == [2, 1, 1]
    assert "0.253289223" in uaa("qnm", "http://127.0.0.1" + STORED[5][0])
    assert "UAA with 6 sweeps has R/T" in uaa("scatter", "http://127.0.0.1" + STORED[4][0])


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "--formula", "β*tanh(y)", "--set", "β=9"],
        ["scatter", "--k-max", "6", "--points", "3"],
        ["qnm", "--potential", "zerilli"],
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_an_export_saved_again_by_an_editor_opens(uaa, tmp_path, arguments, encoding):
    first = uaa(*arguments, "--format", "json")
    edited = json.dumps(json.loads(first), indent=2, ensure_ascii=False).replace("\n", "\r\n")
    (tmp_path / "run.json").write_bytes(edited.encode(encoding))
    assert uaa(arguments[0], tmp_path / "run.json", "--format", "json") == first


@pytest.mark.parametrize("path", STORED_FILES, ids=lambda path: path.name)
def test_stored_exports_open_whole(uaa, path):
    """Users store these. Add files for a new format, and never change the old ones."""
    stored = json.loads(path.read_text())
    verb = {"explorer": "solve"}.get(stored["study"], stored["study"])
    again = json.loads(uaa(verb, path, "--format", "json"))
    for old, new in zip(stored["curves"], again["curves"], strict=True):
        assert old["parameters"].items() <= new["parameters"].items()
        for name, table in old["tables"].items():
            for column, values in table.items():
                found, kept = (
                    np.array(each, float) for each in (new["tables"][name][column], values)
                )
                # Some columns are errors, and so are rounding where the methods agree.
                if (path.name, column) == ("format-1-solve.json", "error_bound"):
                    # An upper sum, over a mesh that is no longer used. Today's may only be
                    # tighter. The same request's later file holds it to every digit.
                    assert (found <= kept).all()
                    np.testing.assert_allclose(found, kept, rtol=7e-4)
                elif column == "delta_numerical_peak":
                    # Above 1 it is divided by |μ| at a node, 1e-9 of the envelope, whose own
                    # seventh digit depends on the processor.
                    share = np.where(kept > 1, 1e-6, 1e-8)
                    assert (np.abs(found - kept) <= share * kept + 1e-10).all()
                else:
                    np.testing.assert_allclose(found, kept, rtol=1e-8, atol=1e-10, err_msg=column)


def test_there_are_stored_exports():
    assert len(STORED_FILES) >= 3


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ([], "required"),
        (["solve", "--k", "nan"], "--k: k must be a number from 0.01 to 1000"),
        (["solve", "--beta0", "0.4", "--q0-squared", "1/4"], "below β₀²"),
        (["solve", "--beta", "1", "--beta0", "2"], "does not go with"),
        (["solve", "--ell", "3"], "--ell does not go with"),
        (["solve", "--formula", "hh*y"], "add --set hh="),
        (["solve", "--format", "xml"], "invalid choice"),
        (["solve", "--colour"], "unrecognized"),
        (["solve", "missing.json"], "cannot read"),
        (["solve", __file__], "not JSON"),
        (["solve", "http://127.0.0.1/?k=oops"], "link is damaged"),
        (["solve", "--formula", "4*exp(-y^4)", "--k", "2"], "Add --without-uaa"),
        (["levels", "--formula", "sech(y)"], "no well"),
        (["levels", "http://127.0.0.1/bounce?v=1"], "must be one of"),
        (["solve", "--table", "missing.csv"], "--table"),
        (["scatter", "--k", "3", "--k-max", "2"], "--k-max"),
        (["scatter", "--formula", "k*sech(y)", "--k-max", "9"], "the same at every k"),
        (["qnm", "http://127.0.0.1/bounce?v=1"], "must be one of"),
        (["serve", "--port", "http"], "PORT must be"),
    ],
)
def test_bad_input_is_one_line(capsys, monkeypatch, tmp_path, arguments, says):
    monkeypatch.setenv("PORT", "8050")
    kept = tmp_path / "kept.csv"
    kept.write_text("precious")
    status = run(arguments + ["--output", str(kept)] * (arguments[:1] in (["solve"], ["scatter"])))
    out, err = capsys.readouterr()
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert says in err
    assert kept.read_text() == "precious"


def test_a_failed_write_leaves_the_old_file(capsys, monkeypatch, tmp_path):
    kept = tmp_path / "kept.csv"
    kept.write_text("precious")

    def fill_the_disk(path, text, **_):
        path.write_bytes(text[:100].encode())
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_text", fill_the_disk)
    assert run(["solve", "--format", "csv", "--output", str(kept)]) == 2
    assert "No space left" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_paper(uaa, tmp_path):
    uaa("paper", tmp_path / "new")
    names = {path.name for path in (tmp_path / "new").iterdir()}
    assert names == {"report.html", *(f"figure{n}.csv" for n in range(1, 11))}
    assert table_of((tmp_path / "new" / "figure4.csv").read_text())[
        "delta_exact"
    ].max() == pytest.approx(0.00137, abs=1e-5)


@pytest.mark.parametrize(("verb", "place"), [("scatter", 0), ("qnm", 5)])
@pytest.mark.long
def test_the_link_in_an_export_opens_with_its_pins(uaa, ask, verb, place):
    document = json.loads(uaa(verb, "http://127.0.0.1" + STORED[place][0], "--format", "json"))
    page, query = links.split(document["link"])
    answer = ask(page=page, query=query)
    assert not answer["notices"]
    assert len(answer["pins"]) == len(document["curves"]) - 1 > 0


def test_an_overtone_between_two_horizons_is_not_the_one_before(uaa):
    metric = "qnm", "--metric", "1-2/r-L*r^2/3", "--set", "L=0.06", "--field", "electromagnetic"
    asked = *metric, "--ell", 2, "--overtones", 3
    assert "0.2912471066" in uaa(*asked)
    table = table_of(uaa(*asked, "--format", "csv"))
    for method in ("numerical", "converged"):
        found = complex(table[f"{method}_re"][2], table[f"{method}_im"][2])
        assert abs(found - (0.2912471066 - 0.3284187899j)) < 1e-10


def test_the_levels_of_a_table_are_printed_with_the_table_s_error(uaa, tmp_path):
    y = np.linspace(-8, 8, 401)
    np.savetxt(tmp_path / "well.txt", np.column_stack([y, -12 / np.cosh(y) ** 2]), fmt="%.2f")
    head, *rows = uaa("levels", "--table", tmp_path / "well.txt", "--count", 2).splitlines()
    assert "The table fixes V to about 0.0" in "".join(rows)
    for row, truth in zip(rows, (-9, -4), strict=False):
        cells = [float(cell) for cell in row.replace("−", "-").split()[:7]]
        for level, error in zip(cells[1::2], cells[2::2], strict=True):
            assert abs(level - truth) <= error, head
            assert 1e-3 < error < 1
