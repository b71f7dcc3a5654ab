"""From lines of cells to y and V: which lines are headings, and which columns are meant."""

import re
from collections import Counter
from collections.abc import Sequence
from numbers import Integral
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...support.arrays import FloatArray
from ...support.checks import one_of
from ...support.lazy import cached_property
from . import decoding, layout, numbers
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
_NAMES_V = re.compile(r"(?:[vue]|potential|energy)\b", re.I)
_NAMES_Y = re.compile(r"(?:[xyzrq]|position|distance)\b", re.I)
_NAMES_INDEX = re.compile(r"[#in]|no\.?|nr\.?|id|idx|index|row|point|step|image|unnamed: 0", re.I)
_NAME_AND_UNIT = re.compile(r"\S+(?: \([^()]*\)| \[[^][]*\]| / \S+)?")
_EVEN = 1e-6  # steps that differ by a smaller share are those of an even grid
_WORD = re.compile(r"(?![+-]?[.,]?\d).*[^\W\d_]")


class Rows(NamedTuple):
    y: FloatArray
    values: FloatArray
    lines: list[int]


class Column(NamedTuple):
    place: int  # from 0, as `columns` counts
    heading: str  # empty if there is none
    values: FloatArray  # NaN where a cell is missing or is no number


class TableColumns(NamedTuple):
    columns: list[Column]
    lines: list[int]  # of each row, from 1
    usual: tuple[int, int] | None  # the places of y and V, if they need not be asked for


def read_rows(field: str, given: object, columns: Columns | None, decimal: str | None) -> Rows:
    """In the order of the text."""
    sheet = _Sheet(field, given, decimal)
    chosen = sheet.chosen(columns)
    cells = []
    for number, row in sheet.rows:
        # A cell too few or too many may have moved the others along.
        is_cut = len(row) <= max(chosen) or (sheet.is_spaced and len(row) < sheet.length)
        if is_cut or any(cell[:1].isdigit() or is_number(cell) for cell in row[sheet.length :]):
            raise InputError(
                field,
                f"has {' '.join(row)[:40]!r} on line {number}, where a row of {sheet.length} cells "
                "is expected: mend it, or start it with # if it is a remark",
                number,
            )
        cells += [(number, row[column]) for column in chosen]
    y, values = np.reshape(numbers.values(field, cells, sheet.mark(chosen)), (-1, 2)).T
    return Rows(y, values, [row.number for row in sheet.rows])


def table_text(given: str | bytes) -> str:
    """Decoded as `Table.from_text` does it, so that its lines are those that refusals count."""
    return decoding.text("text", given)


def table_columns(text: str | bytes, decimal: str | None = None) -> TableColumns:
    """The columns of numbers in a text, for someone to choose y and V from."""
    sheet = _Sheet("text", text, decimal)
    columns = [Column(at, sheet.heading(at), sheet.values(at)) for at in sheet.numeric]
    return TableColumns(columns, [row.number for row in sheet.rows], sheet.usual())


class _Sheet:
    """A text's rows, its columns of numbers, and the headings above them."""

    def __init__(self, field: str, given: object, decimal: str | None) -> None:
        text = decoding.text(field, given)
        if decimal is not None:
            one_of("decimal", decimal, numbers.MARKS)
        lines, comments, separator = layout.split(field, text, _LINES_PER_ROW * MOST_ROWS)
        lines = _upright(field, lines)
        self.numeric, self.length = _shape(field, lines)
        start = next(
            at for at, line in enumerate(lines) if not _is_heading(line, self.numeric, self.length)
        )
        self.rows = lines[start:]
        if len(self.rows) > MOST_ROWS:
            raise InputError(field, f"must have at most {MOST_ROWS:,} rows, not {len(self.rows):,}")
        self.is_spaced = separator == layout.SPACE
        above = lines[:start] + [line for line in comments if line.number < self.rows[0].number]
        # The nearest to the rows come first.
        self._headings = [self._aligned(cells) for _, cells in sorted(above, reverse=True)]
        self._field, self._decimal = field, decimal
        # Semicolons are for places where a point may stand between thousands.
        self._usual_mark = None if separator == ";" else "."

    def _aligned(self, cells: list[str]) -> list[str]:
        """With each unit in brackets joined to its name, if spaces have parted them."""
        if self.is_spaced and len(cells) > self.length:
            return _NAME_AND_UNIT.findall(" ".join(cells))
        return cells

    def _cells(self, place: int) -> list[tuple[int, str]]:
        return [(number, row[place] if place < len(row) else "") for number, row in self.rows]

    def mark(self, places: Sequence[int]) -> str:
        cells = sorted(cell for place in places for cell in self._cells(place))
        return self._decimal or numbers.decimal_mark(self._field, cells, self._usual_mark)

    @cached_property
    def _common_mark(self) -> str:
        return self.mark(self.numeric)

    def values(self, place: int) -> FloatArray:
        found = (numbers.value(cell, self._common_mark) for _, cell in self._cells(place))
        return np.array(list(found), float)

    def heading(self, place: int) -> str:
        """With the line of units below it, if there is one."""
        unit = ""
        for cells in self._headings:
            if len(cells) == self.length and any(map(_WORD.match, cells)):
                if not all(cell[:1] in "([" for cell in cells):
                    return f"{cells[place]} {unit}".strip() if place < len(cells) else ""
                unit = cells[place] if place < len(cells) else ""
        return unit

    def usual(self) -> tuple[int, int] | None:
        """The only two columns of numbers, not counting one that numbers the rows."""
        if not (len(self.numeric) == 2 or (len(self.numeric) == 3 and self._has_index())):
            return None
        first, second = self.numeric[-2:]
        is_swapped = any(
            len(cells) > second and _NAMES_V.match(cells[first]) and _NAMES_Y.match(cells[second])
            for cells in self._headings
        )
        return (second, first) if is_swapped else (first, second)

    def _has_index(self) -> bool:
        """0, 1, 2, … may be y too, unless the headings or a grid in the next column say not."""
        first, second = self.numeric[:2]
        counts = [cell for _, cell in self._cells(first)]
        if not any(counts == [str(start + at) for at in range(len(counts))] for start in (0, 1)):
            return False
        if heading := self.heading(first):
            return bool(_NAMES_INDEX.fullmatch(heading))
        if self.heading(second):  # as pandas leaves it
            return True
        steps = np.diff(self.values(second))
        is_monotonic = (steps > 0).all() or (steps < 0).all()
        changes = np.count_nonzero(np.abs(np.diff(steps)) > _EVEN * np.abs(steps[1:]))
        return bool(is_monotonic and changes < len(steps) / 3)

    def chosen(self, columns: Columns | None) -> Sequence[int]:
        if columns is None:
            if usual := self.usual():
                return usual
            raise InputError(
                self._field,
                f"has {len(self.numeric)} columns of numbers from line {self.rows[0].number} on: "
                "say which are y and V, as in columns=(0, 1). If commas are both the decimal mark "
                "and the separator, save it with semicolons",
            )
        if not isinstance(columns, tuple | list) or len(columns) != 2:
            raise InputError("columns", 'must be a pair, such as (0, 2) or ("y", "V")')
        chosen = [self._place(column) for column in columns]
        if chosen[0] == chosen[1] or not set(chosen) <= set(self.numeric):
            raise InputError(
                "columns", f"must be two of those that hold numbers, which are {self.numeric}"
            )
        return chosen

    def _place(self, column: object) -> int:
        if isinstance(column, Integral) and not isinstance(column, bool):
            return int(column)
        joined = [self.heading(place) for place in range(self.length)]
        for cells in [*self._headings, joined]:
            for names in (cells, [re.split(r" *[(\[]", cell)[0] for cell in cells]):
                if isinstance(column, str) and names.count(column) == 1:
                    return names.index(column)
        raise InputError(
            "columns", f"must count from 0 or name one heading, and {column!r} does not"
        )


def _upright(field: str, lines: list[Line]) -> list[Line]:
    long = [
        line for line in lines if sum(map(is_number, line.cells[:_LINES_JUDGED])) >= _FEWEST_ACROSS
    ]
    if len(lines) != 2 or len(long) != 2:
        return lines
    first, second = lines
    if len(first.cells) != len(second.cells):
        raise InputError(
            field, f"must have as many cells on line {second.number} as on the other", second.number
        )
    return [Line(first.number, list(pair)) for pair in zip(first.cells, second.cells, strict=True)]


def _shape(field: str, lines: list[Line]) -> tuple[list[int], int]:
    """The columns that hold numbers, and how many cells a row usually has."""
    if wide := next((line for line in lines if len(line.cells) > _MOST_COLUMNS), None):
        raise InputError(
            field, f"has more than {_MOST_COLUMNS} columns on line {wide.number}", wide.number
        )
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
