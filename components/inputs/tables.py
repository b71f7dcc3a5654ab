"""A table of y and V as a potential: its file, the choice of its columns, and its fit.

A request's texts hold only the table's name. The contents come beside them, as `Files`, so that
no name ever makes a server open a file.
"""

import re
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import lru_cache

import uaa_core as uaa
from uaa_core import InputError, Potential
from uaa_core.for_front_end import TableColumns, deadline, table_columns, table_text

from .families import Values
from .kinds import Choice, Option, Parameter, Section, Words

MOST_UPLOADED_ROWS = 2000

_MOST_SECONDS_TO_FIT = 5.0  # an upload; the most rows take a twentieth of that
_KEPT_FITS = 16  # for a few visitors at once, each with pins
# The browser ends a name with a digest, so that a link cannot take another file of that name.
_DIGEST = re.compile(r" #[0-9a-f]{8}$")

MARKS = {"point": ".", "comma": ","}

Column = int | str | None


@dataclass(frozen=True)
class TableFile:
    data: bytes
    is_upload: bool = False  # and so held to a server's limits

    def text(self) -> str:
        """Raises `InputError` if it is not text."""
        return table_text(self.data)


Files = Mapping[str, TableFile]


def plain_name(text: str) -> str:
    return _DIGEST.sub("", text)


@dataclass(frozen=True, kw_only=True)
class TableName(Parameter):
    def find(self, text: str, files: Files) -> TableFile:
        if text in files:
            return files[text]
        if not text:
            raise InputError(self.key, "is yet to be given: two columns of numbers, y and V")
        raise InputError(
            self.key,
            f"“{plain_name(text)[:100]}” is not here, since a link cannot hold a table: give the "
            "file again",
        )

    def describe(self, text: str) -> str:
        return f"Table “{plain_name(text)}”"


@dataclass(frozen=True, kw_only=True)
class ColumnName(Words):
    """A heading, or a place counted from 0."""

    def read(self, text: str, potential: Potential | None) -> Column:
        name = text.strip()
        return int(name) if re.fullmatch("[0-9]{1,6}", name) else name or None


TABLE_FILE = TableName(
    key="table",
    flag="table",
    label="The table",
    help="A text file with a column of y and a column of V",
    default="",
    core_names=("text", "values"),
    section=Section.FORMULA,
)
Y_COLUMN, V_COLUMN = (
    ColumnName(
        key=f"{name.lower()}col",
        flag="columns",
        label=f"Column of {name}",
        help="The table's columns of y and V, by heading or counted from 0",
        default="",
        core_names=("columns",),
        core_label="The columns",
        section=Section.COLUMNS,
        optional=True,
    )
    for name in "yV"
)
DECIMAL = Choice(
    key="decimal",
    flag="decimal",
    label="Decimal mark",
    help="For a table whose numbers leave it open, as 1,234 does",
    default="",
    options=(Option("", "Automatic"), Option("point", "Point"), Option("comma", "Comma")),
    is_menu=True,
    section=Section.COLUMNS,
    optional=True,
)
PARAMETERS = TABLE_FILE, Y_COLUMN, V_COLUMN, DECIMAL


def build(values: Values) -> uaa.Table:
    mark = MARKS.get(values[DECIMAL.key])
    try:
        found = _fitted(values[TABLE_FILE.key], values[Y_COLUMN.key], values[V_COLUMN.key], mark)
    except TimeoutError:
        raise InputError("text", "takes too long to fit here: use the uaa command") from None
    if isinstance(found, InputError):
        raise found.with_traceback(None)
    return found


@lru_cache(maxsize=_KEPT_FITS)
def _fitted(file: TableFile, y: Column, v: Column, mark: str | None) -> uaa.Table | InputError:
    """Kept, refusals too, since each move of a slider reads the request afresh."""
    try:
        with _time_limit(file):
            if file.is_upload and (rows := len(survey(file, mark).lines)) > MOST_UPLOADED_ROWS:
                raise InputError(
                    "text",
                    f"has {rows:,} rows, and a page takes at most {MOST_UPLOADED_ROWS:,}: thin it "
                    "out, or use the uaa command",
                )
            return uaa.Table.from_text(file.data, columns=_pair(file, y, v, mark), decimal=mark)
    except InputError as refusal:
        return refusal


@lru_cache(maxsize=_KEPT_FITS)
def survey(file: TableFile, mark: str | None) -> TableColumns:
    """Its columns of numbers. Raises `InputError` if there are none."""
    with _time_limit(file):
        return table_columns(file.data, mark)


def _time_limit(file: TableFile) -> AbstractContextManager[None]:
    return deadline.within(_MOST_SECONDS_TO_FIT) if file.is_upload else nullcontext()


def _pair(file: TableFile, y: Column, v: Column, mark: str | None) -> list[int | str] | None:
    """Of only two columns, choosing one settles the other."""
    if y is None and v is None:
        return None
    if y is not None and v is not None:
        return [y, v]
    others = [each.place for each in survey(file, mark).columns if each.place not in (y, v)]
    if len(others) != 1:
        raise InputError((Y_COLUMN if y is None else V_COLUMN).key, "must be chosen too")
    return [others[0] if each is None else each for each in (y, v)]
