"""From text to lines of cells: comments, quotes, separators and Mathematica's lists."""

import csv
import re
from typing import NamedTuple

from ...errors import InputError
from ...support import deadline
from .numbers import is_number

SPACE = " "

_SEPARATORS = ("\t", ";", ",", "|", SPACE)  # among equals, the first is taken
_LINES_JUDGED = 200
_LENGTH_JUDGED = 2000
# Minus signs and fixed spaces from word processors, and spaces of no width.
_PLAIN = str.maketrans("−–\xa0\u202f\u2009“”", '--   ""', "\u200b")
# A spreadsheet's #N/A or #DIV/0! is a missing value, and no comment.
_HASH = r"#(?!N/?A\b|NV\b|[A-Z/0]+[!?]|#+\s*(?:[,;\t]|$))"
_COMMENT_LINE = re.compile(rf"\s*\"?(?:{_HASH}|#+\s*$|%|!|//)")
_COMMENT_AFTER = re.compile(rf"\s(?:{_HASH}|//|[%!] \w)")
_BRACKETED_COMMENT = re.compile(r"\(\*(?:(?!\(\*).)*?\*\)", re.DOTALL)
_LIST_START = re.compile(r"^[ \t\"]*(?:\w+ *= *)?\{[\s{]*[-+.\d\"]", re.MULTILINE)
_INNER_LIST = re.compile(r"\{([^{}]*)\}")
_WORD = re.compile(r'"[^"]*"|\S+')


class Line(NamedTuple):
    number: int
    cells: list[str]


class Layout(NamedTuple):
    lines: list[Line]
    comments: list[Line]  # NumPy puts the headings in one
    separator: str


def split(field: str, text: str, most_lines: int) -> Layout:
    text = _BRACKETED_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text.translate(_PLAIN))
    kept, comments = [], []
    for number, line in enumerate(text.split("\n"), 1):
        if start := _COMMENT_LINE.match(line):
            comments.append((number, line[start.end() :]))
        elif line.strip(' \t,;"') and not line.startswith("```"):  # pasted from Markdown
            kept.append((number, _COMMENT_AFTER.split(line, maxsplit=1)[0]))
        if len(kept) + len(comments) > most_lines:
            raise InputError(field, f"has too many rows, by line {number}", number)
    if any(_LIST_START.match(line) or line.strip() == "{" for _, line in kept):
        return Layout(_lists(field, kept), [], ",")
    judged = [line[:_LENGTH_JUDGED] for _, line in kept[:: len(kept) // _LINES_JUDGED + 1]]
    separator = max(_SEPARATORS, key=lambda each: _merit(judged, each))
    lines, remarks = (
        [Line(number, _cells(line, separator)) for number, line in each]
        for each in (kept, comments)
    )
    return Layout(lines, remarks, separator)


def _merit(lines: list[str], separator: str) -> int:
    """How many lines it cuts into two numbers or more, with those that hold nothing else twice."""
    rows = [[is_number(cell) for cell in _cells(line, separator) if cell] for line in lines]
    return sum(1 + all(row) for row in rows if sum(row) >= 2)


def _cells(line: str, separator: str) -> list[str]:
    deadline.check()
    if separator == SPACE:
        cells = _WORD.findall(line)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:  # a cell too long for any number
            cells = [line]
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _lists(field: str, lines: list[tuple[int, str]]) -> list[Line]:
    """Each innermost {…} is a row, wherever the lines happen to break."""
    text = "\n".join(line for _, line in lines)
    rows, index = [], 0
    opening = re.match(r"\s*\w+ *=", text)

    def pass_over(start: int, end: int) -> int:
        if stray := re.search(r'[^\s{},;"]', text[start:end]):
            number = lines[text.count("\n", 0, start + stray.start())][0]
            raise InputError(
                field, f"has something on line {number} that is not in a {{y, V}} pair", number
            )
        return text.count("\n", start, end)

    position = opening.end() if opening else 0
    for found in _INNER_LIST.finditer(text):
        index += pass_over(position, found.start())
        cells = _cells(found[1].replace("\\\n", "").replace("\n", " "), ",")
        rows.append(Line(lines[index][0], cells))
        index, position = index + found[1].count("\n"), found.end()
    pass_over(position, len(text))
    if text.count("{") != text.count("}"):
        last = lines[-1][0]
        raise InputError(field, f"ends on line {last} with its braces unmatched", last)
    return rows
