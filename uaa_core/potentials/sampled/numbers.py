"""Numbers as programs and spreadsheets write them, with either decimal mark."""

import math
import re
from collections.abc import Sequence

from ...errors import InputError

MARKS = (".", ",")

_LONGEST = 400  # characters; a double written out in full has fewer
_SPACES = " '’"  # between groups of three digits
_FRACTION = re.compile(r"([+-]?[0-9]{1,300})/([1-9][0-9]{0,300})")  # Mathematica's exact numbers


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{other}{_SPACES}][0-9]{{3}})+"
    # "1." is Mathematica's 1.0, but "1," is a 1 and a separator.
    decimals = r"\.[0-9]*" if mark == "." else ",[0-9]+"
    return re.compile(
        rf"(?P<digits>[+-]?(?:(?:{grouped}|[0-9]+)(?:{decimals})?|[{mark}][0-9]+))"
        r"(?:`{1,2}[0-9.]*)?"  # Mathematica's mark of precision
        r"(?:(?:[eEdD]|\*\^| ?[*×] ?10\^)(?P<power>[+-]?[0-9]+))?"
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}


def value(cell: str, mark: str) -> float | None:
    if len(cell) > _LONGEST:
        return None
    if found := _GRAMMARS[mark].fullmatch(cell):
        return float(f"{found['digits'].translate(_TO_PLAIN[mark])}e{found['power'] or 0}")
    if found := _FRACTION.fullmatch(cell):
        return int(found[1]) / int(found[2])
    return None


def is_number(cell: str) -> bool:
    return any(value(cell, mark) is not None for mark in MARKS)


def values(field: str, cells: Sequence[tuple[int, str]], mark: str) -> list[float]:
    """Of cells given with their lines."""
    found = []
    for line, cell in cells:
        number = value(cell, mark)
        if number is None or not math.isfinite(number):
            raise InputError(
                field,
                f"has {cell[:40]!r} on line {line}, which is not a finite number with {mark!r} as "
                "the decimal mark",
                line,
            )
        found.append(number)
    return found


def decimal_mark(field: str, cells: Sequence[tuple[int, str]], usual: str | None) -> str:
    """`usual` is the mark to assume if no cell shows which."""
    votes = dict.fromkeys(MARKS, 0)
    ambiguous, is_grouped = [], False
    for line, cell in cells:
        with_point, with_comma = (value(cell, mark) for mark in MARKS)
        if (with_point is None) != (with_comma is None):
            votes["," if with_point is None else "."] += 1
            is_grouped |= all(mark in cell for mark in MARKS)
        elif with_point != with_comma:
            ambiguous.append((line, cell))
    mark = max(MARKS, key=votes.__getitem__) if any(votes.values()) else usual
    for line, cell in ambiguous:
        if not (mark and (mark in cell or is_grouped)):
            raise InputError(
                field,
                f"has {cell!r} on line {line}, which may be a decimal or thousands: say which "
                'mark is the decimal one, with decimal="." or decimal=","',
                line,
            )
    return mark or "."
