"""What the page shows of a table's file, whether or not it makes a potential."""

from typing import Any

import uaa_core as uaa

from ..inputs import tables
from ..inputs.kinds import Texts
from ..inputs.numbers import readable

_LINES_AROUND = 2
_LONGEST_LINE = 100
_LONGEST_HEADING = 30
_MOST_COLUMNS = 100


def of(texts: Texts, files: tables.Files, is_refused: bool, line: int | None) -> dict[str, Any]:
    """Its `columns` by place, and whether it `is_plain` which are y and V.

    If it is refused, some `lines` too, and the number of the one that is `blamed`.
    """
    file = files.get(texts.get(tables.TABLE_FILE.key, ""))
    if file is None:
        return {}
    found: dict[str, Any] = {"columns": {}, "is_plain": False, "blamed": line, "lines": []}
    middle = line
    try:
        survey = tables.survey(file, tables.MARKS.get(texts[tables.DECIMAL.key]))
    except (uaa.InputError, TimeoutError):
        pass
    else:
        found["is_plain"] = survey.usual is not None
        for place, heading, values in survey.columns[:_MOST_COLUMNS]:
            label = _cut(heading, _LONGEST_HEADING) or f"{readable(float(values[0]), 4)}, …"
            found["columns"][str(place)] = f"{place}: {label}"
        middle = line or survey.lines[0]
    if is_refused:
        found["lines"] = _lines(file, middle or 1)
    return found


def _lines(file: tables.TableFile, middle: int) -> list[tuple[int, str]]:
    try:
        lines = file.text().rstrip().split("\n")
    except uaa.InputError:  # it is not text
        return []
    first = max(middle - _LINES_AROUND, 1)
    shown = lines[first - 1 : first + 2 * _LINES_AROUND]
    return [(number, _cut(line, _LONGEST_LINE)) for number, line in enumerate(shown, first)]


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
