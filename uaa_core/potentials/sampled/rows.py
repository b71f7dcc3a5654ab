"""From lines of cells to y and V: which lines are headings, and which columns are meant."""

import re
from collections import Counter
from collections.abc import Sequence
from numbers import Integral

import numpy as np

from ...errors import InputError
from ...support.arrays import FloatArray
from ...support.checks import one_of
from . import layout, numbers
from .layout import Line
from .numbers import is_number

MOST_ROWS = 50_000

Columns = Sequence[int | str]

_LINES_PER_ROW = 3  # comments, and lists that break across lines, take up the rest
_LINES_JUDGED = 200
_MOST_COLUMNS = 500
_FEWEST_ACROSS = 8  # two lines this long are y and V, lying on their side
_MISSING = re.compile(
    r"[+-]?(?:nan|inf|infinity|n/?a|null|none|indeterminate|complexinfinity|missing.*|#.*)", re.I
)
_NAMES_V = re.compile(r"(?:[vu]|potential)\b", re.I)
_NAMES_Y = re.compile(r"(?:[xyzr]|position)\b", re.I)
_WORD = re.compile(r"(?![+-]?[.,]?\d).*[^\W\d_]")


def read_rows(
    field: str, text: str, columns: Columns | None, decimal: str | None
) -> tuple[FloatArray, FloatArray]:
    if decimal is not None:
        one_of("decimal", decimal, numbers.MARKS)
    lines, comments, separator = layout.split(field, text, _LINES_PER_ROW * MOST_ROWS)
    lines = _upright(field, lines)
    numeric, length = _shape(field, lines)
    start = next(at for at, line in enumerate(lines) if not _is_heading(line, numeric, length))
    rows = lines[start:]
    if len(rows) > MOST_ROWS:
        raise InputError(field, f"must have at most {MOST_ROWS:,} rows, not {len(rows):,}")
    headings = lines[:start] + [line for line in comments if line.number < rows[0].number]
    chosen = _chosen(field, columns, numeric, headings, rows[0])
    cells = []
    for number, row in rows:
        # A cell too few or too many may have moved the others along.
        is_cut = len(row) <= max(chosen) or (separator == layout.SPACE and len(row) < length)
        if is_cut or any(cell[:1].isdigit() or is_number(cell) for cell in row[length:]):
            raise InputError(
                field,
                f"has {' '.join(row)[:40]!r} on line {number}, where a row of {length} cells is "
                "expected: mend it, or start it with # if it is a remark",
            )
        cells += [(number, row[column]) for column in chosen]
    # Semicolons are for places where a point may stand between thousands.
    found = numbers.values(field, cells, decimal, None if separator == ";" else ".")
    y, values = np.reshape(found, (-1, 2)).T
    _check_order(field, y, rows)
    return y, values


def _upright(field: str, lines: list[Line]) -> list[Line]:
    long = [
        line for line in lines if sum(map(is_number, line.cells[:_LINES_JUDGED])) >= _FEWEST_ACROSS
    ]
    if len(lines) != 2 or len(long) != 2:
        return lines
    first, second = lines
    if len(first.cells) != len(second.cells):
        raise InputError(field, f"must have as many cells on line {second.number} as on the other")
    return [Line(first.number, list(pair)) for pair in zip(first.cells, second.cells, strict=True)]


def _shape(field: str, lines: list[Line]) -> tuple[list[int], int]:
    """The columns that hold numbers, and how many cells a row usually has."""
    if wide := next((line for line in lines if len(line.cells) > _MOST_COLUMNS), None):
        raise InputError(field, f"has more than {_MOST_COLUMNS} columns on line {wide.number}")
    judged = [line.cells for line in lines[:: len(lines) // _LINES_JUDGED + 1]]
    found = [[at for at, cell in enumerate(cells) if is_number(cell)] for cells in judged]
    rows = [(cells, places) for cells, places in zip(judged, found, strict=True) if len(places) > 1]
    if not rows:
        where = f", from line {lines[0].number} on" if lines else ""
        raise InputError(field, f"has no rows with two numbers, y and V{where}")
    counts = Counter(place for _, places in rows for place in places)
    numeric = sorted(place for place, count in counts.items() if 2 * count >= len(rows))
    return numeric, Counter(len(cells) for cells, _ in rows).most_common(1)[0][0]


def _is_heading(line: Line, numeric: list[int], length: int) -> bool:
    """Whatever might be a damaged row is not one."""
    cells = line.cells
    if all(re.fullmatch(r"[-=_*+:|~ ]*", cell) for cell in cells):  # a rule under the headings
        return True
    words = [bool(_WORD.match(cell)) and not _MISSING.fullmatch(cell) for cell in cells]
    if not any(is_number(cells[at]) for at in numeric if at < len(cells)):
        return any(words) or len(re.findall(r"\b[^\W\d_]{3,}", " ".join(cells))) > 1 == len(cells)
    # A title with a number in it, cut up at its spaces or commas.
    return len(cells) != length and sum(words) >= 2 + length - len(numeric)


def _chosen(
    field: str, columns: Columns | None, numeric: list[int], headings: list[Line], first: Line
) -> list[int]:
    if columns is None:
        if len(numeric) != 2:
            raise InputError(
                field,
                f"has {len(numeric)} columns of numbers from line {first.number} on: say which are "
                "y and V, as in columns=(0, 1). If commas are both the decimal mark and the "
                "separator, save it with semicolons",
            )
        return numeric[::-1] if _is_swapped(numeric, headings) else numeric
    if not isinstance(columns, tuple | list) or len(columns) != 2:
        raise InputError("columns", 'must be a pair, such as (0, 2) or ("y", "V")')
    chosen = [_place(column, headings) for column in columns]
    if chosen[0] == chosen[1] or not set(chosen) <= set(numeric):
        raise InputError("columns", f"must be two of those that hold numbers, which are {numeric}")
    return chosen


def _is_swapped(numeric: list[int], headings: list[Line]) -> bool:
    """Whether the headings plainly put V first."""
    first, second = numeric
    return any(
        len(cells) > second and _NAMES_V.match(cells[first]) and _NAMES_Y.match(cells[second])
        for _, cells in headings
    )


def _place(column: object, headings: list[Line]) -> int:
    if isinstance(column, Integral) and not isinstance(column, bool):
        return int(column)
    for line in sorted(headings, reverse=True):
        if isinstance(column, str) and line.cells.count(column) == 1:
            return line.cells.index(column)
    raise InputError("columns", f"must count from 0 or name one heading, and {column!r} does not")


def _check_order(field: str, y: FloatArray, rows: list[Line]) -> None:
    steps = (y[1:] > y[:-1]).astype(int) - (y[1:] < y[:-1])
    wrong = np.flatnonzero(steps != (1 if steps.sum() >= 0 else -1))
    if len(wrong):
        at = int(wrong[0]) + 1
        trouble = "repeats" if steps[at - 1] == 0 else "turns back to"
        raise InputError(
            field,
            f"{trouble} y = {y[at]:.10g} on line {rows[at].number}, after line "
            f"{rows[at - 1].number}: y must keep rising or keep falling. If it is in another "
            "column, say so with columns=",
        )
