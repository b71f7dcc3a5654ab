"""Files as programs and people save them give the same rows, or a refusal that names the line."""

import pickle

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.for_front_end import table_columns

Y = np.linspace(-2.5, 2.5, 11)
V = Y * Y / 1000


def rows(pattern="{},{}", end="\n"):
    return end.join(pattern.format(y, v) for y, v in zip(Y.tolist(), V.tolist(), strict=True))


def with_line(number, text):
    lines = rows().split("\n")
    lines[number - 1] = text
    return "\n".join(lines)


def reordered(*order):
    return "\n".join(np.array(rows().split("\n"))[list(order)])


def numbered(first, separator):
    lines = rows(f"{{}}{separator}{{}}").split("\n")
    return "\n".join(f"{at}{separator}{line}" for at, line in enumerate(lines, first))


def is_the_table(table):
    return np.array_equal((table.y, table.values), (Y, V))


SAVED = {
    "plain": rows(),
    "numpy": "# y V\n" + rows("{:.18e} {:.18e}"),
    "aligned": "Run 3 of the barrier\n  y [m]   V\n-----  ---\n" + rows("  {:8}   {:10}  "),
    "tabs": "y\tV\r\n" + rows("{}\t{}", "\r\n"),
    "old mac": rows("{}, {}", "\r"),
    "semicolons": "sep=;\nPotential;\n;\ny;V\n" + rows("{};{};").replace(".", ",") + "\n;;\n",
    "quoted commas": '"y","V"\n' + rows('"{}"|"{}"').replace(".", ",").replace("|", ","),
    "spaced commas": rows("{} {}").replace(".", ","),
    "title": "2024 data, second try\n\ny,V\n" + rows(end="\n\n"),
    "comments": "% made by hand\n" + rows("{},{}  # a remark", "\n// more\n"),
    "fortran": rows("{:.6E} {:.6E}").replace("E", "D"),
    "minus signs": rows().replace("-", "−"),
    "labels": rows(",point,{},{}"),
    "mathematica": "(* saved *)\n{" + rows("{{{}`20.,\n {:e}}}", ", ").replace("e", "*^") + "}",
    "mathematica rows": "data = {\n" + rows("{{{}, {}}}", ",\n").replace("-2.5", "-5/2") + "\n};",
    "V first": "V (eV),y (nm)\n" + rows("{1},{0}"),
    "E first": "E,Q\n" + rows("{1},{0}"),
    "pasted": f"```csv\n{rows()}\n```",
    "falling": "\n".join(rows().split("\n")[::-1]),
    "shuffled": reordered(3, 9, 0, 5, 1, 10, 7, 2, 8, 4, 6),
    "added to": reordered(0, 1, 2, 3, 4, 6, 7, 8, 9, 10, 5),
    "two rows swapped": reordered(0, 1, 2, 4, 3, 5, 6, 7, 8, 9, 10),
    "scanned both ways": reordered(5, 6, 7, 8, 9, 10, 5, 4, 3, 2, 1, 0),
    "twice over": rows() + "\n" + rows(),
    "numbered": numbered(1, "  "),
    "numbered, with units": "Point  R (bohr)  E (hartree)\n" + numbered(1, "  "),
    "pandas": ",y,V\n" + numbered(0, ","),
    "on its side": "\n".join(" ".join(map(str, each.tolist())) for each in (Y, V)),
}


@pytest.mark.parametrize("name", SAVED)
def test_layouts(name):
    assert is_the_table(uaa.Table.from_text(SAVED[name]))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("heading", ["", "y (µm),V (Å)\n"])
def test_encodings(encoding, heading, tmp_path):
    path = tmp_path / "potential.csv"
    path.write_bytes((heading + rows()).encode(encoding))
    assert is_the_table(uaa.Table.read(path))


def test_a_heading_in_another_code_page():
    assert is_the_table(uaa.Table.from_text(("координата,потенциал\n" + rows()).encode("cp1251")))


@pytest.mark.parametrize("number", [1, 5, 11])
@pytest.mark.parametrize(
    "bad",
    [
        *("-2.5,abc", "-2.S,0.1", "O.1,0.1", "-2.5,", ",0.1", "-2.5", "-2.5;0.1", "-2.5 0.1"),
        *("nan,nan", "-2.5,inf", "-2.5,1e999", "#N/A,#N/A", "-2.5,#DIV/0!", "-2.5,0,1"),
        *("-2.5,0.1.2", "-2.5x,0.1x", "-2.5 oops", "-2.5,not known", "?,?", "-2.5,1_0"),
    ],
)
def test_a_bad_row_is_never_a_title(number, bad):
    with pytest.raises(uaa.InputError, match=rf"line {number}\b") as refusal:
        uaa.Table.from_text(with_line(number, bad))
    assert pickle.loads(pickle.dumps(refusal.value)).line == number


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_line(4, "-1.5,0.1"), "repeats y = -1.5 on line 4"),
        (with_line(4, "-9,0.1"), "turns back to y = -9 on line 4"),
        (with_line(4, "10,0.001"), "leaps to y = 10 on line 4"),
        ("\n".join(f"{(y - 3.3) ** 2} {y}" for y in range(9)), "turns back.*columns="),
        ("x,V,W\n" + numbered(0, ","), "3 columns"),
        ("\n".join(f"{y} {y**3} {y**2}" for y in range(9)), "3 columns"),
        (with_line(6, "y,V"), "line 6"),
        ("y,V,W\n" + rows("{},{},1"), "3 columns of numbers from line 2.*columns="),
        (rows().replace(".", ","), "4 columns.*semicolons"),
        (rows("{};{}").replace("0.004", "0,004"), "line 2"),
        (rows("{}\t{}").replace("0.004", "1,234"), "'1,234' on line 2.*thousands"),
        ("{" + rows("{{{}, {}}}", ",\n"), "line 11 with its braces unmatched"),
        ("{" + rows("{{{}, {}}}", ",\n") + ",\n 7}", "line 12"),
        ("", "no rows"),
        ("y,V\n1,2\n2,3", "8 to 50,000"),
        (b"PK\x03\x04" + bytes(40), "save it as CSV"),
        (b" " * 5_000_001, "5,000,000 bytes"),
        ("1,2\n" * 50_001, "at most 50,000 rows"),
    ],
    ids=range(18),
)
def test_refusals(text, words):
    with pytest.raises(uaa.InputError, match=words) as refusal:
        uaa.Table.from_text(text)
    assert refusal.value.field == "text"


def test_thousands_or_decimals_are_for_the_caller_to_say():
    text = "\n".join(f"{y}\t{y},234" for y in range(1, 10))
    with pytest.raises(uaa.InputError, match="'1,234' on line 1"):
        uaa.Table.from_text(text)
    assert uaa.Table.from_text(text, decimal=",").values[0] == 1.234
    assert uaa.Table.from_text(text, decimal=".").values[0] == 1234
    assert uaa.Table.from_text(text.replace("234", "234.5")).values[0] == 1234.5


def test_columns_by_number_or_heading(tmp_path):
    path = str(tmp_path / "three.txt")
    np.savetxt(path, np.column_stack([V, 2 * V, Y]), header="V W y")
    assert is_the_table(uaa.Table.read(path, columns=(2, 0)))
    assert is_the_table(uaa.Table.read(path, columns=("y", "V")))
    for columns in [(0, 0), (0, 3), ("y", "U"), (0,), "yV", (True, 2)]:
        with pytest.raises(uaa.InputError, match=r"^columns"):
            uaa.Table.read(path, columns=columns)


def test_a_path_that_is_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "missing.csv", 3, None):
        with pytest.raises(uaa.InputError, match=r"^path"):
            uaa.Table.read(path)


@pytest.mark.parametrize("step", [1, -1])
def test_a_stray_value_is_pointed_at(step):
    y = np.linspace(-6, 6, 121)[::step]
    values = np.exp(-y * y) + 0.1 * (np.arange(121) == 30)
    text = "# a barrier\ny V\n" + "\n".join(f"{a} {b}" for a, b in zip(y, values, strict=True))
    with pytest.raises(uaa.InputError, match=r"stray.*line 33") as refusal:
        uaa.Table.from_text(text)
    assert refusal.value.line == 33
    with pytest.raises(uaa.InputError) as refusal:
        uaa.Table(y, values)
    assert refusal.value.line == 31


@pytest.mark.parametrize(
    "heading", ["R (Å)  W (eV)  E (eV)", "# R (Å) W (eV) E (eV)", "R W E\n(Å) (eV) (eV)"]
)
def test_columns_are_listed_and_chosen_with_their_units(heading):
    text = f"{heading}\n" + rows("{} 7 {}").replace("-2.0 7", "-2.0 nan")
    columns, lines, usual = table_columns(text)
    assert [column[:2] for column in columns] == [(0, "R (Å)"), (1, "W (eV)"), (2, "E (eV)")]
    assert np.array_equal(columns[2].values, V)
    assert np.isnan(columns[1].values).tolist() == [at == 1 for at in range(11)]
    assert (lines[-1], usual) == (len(text.split("\n")), None)
    assert is_the_table(uaa.Table.from_text(text, columns=("R", "E")))
    assert is_the_table(uaa.Table.from_text(text, columns=("R (Å)", "E (eV)")))
