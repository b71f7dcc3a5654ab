"""A list of cases, as TeX, Mathematica and SymPy write it, and the sum of steps that it becomes.

The first condition that holds gives the value.
"""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from . import piecewise
from .tree import Node, refusal
from .typesetting import tex

#: The labels of the signs that only a list of cases has. No name can be one of them.
BEGIN, END, NEXT_ROW, OR, OTHERWISE = r"\begin", r"\end", "\\\\", "||", r"\otherwise"

PIECEWISE = re.compile(r"\bPiecewise *[\[(]")
_UNREAD = re.compile(r"\b(?:Which|np\.piecewise|np\.select) *[\[(]")

_GAP = r"(?:[\s~]|\\[,;:! ]|\\q?quad(?![A-Za-z]))*"
_TEXT = r"(?:\\(?:text|textrm|mathrm|mbox|hbox)\s*\{|\{\s*\\rm\b)"
_TABLE = r"\s*\{(?:array|aligned|matrix)\}"
_CASES = r"\s*\{d?cases\}"
_BEGIN = rf"\\begin{_CASES}|\\left\s*\\\{{\s*\\begin{_TABLE}(?:\s*\{{[lcr ]+\}})?"
_ROW_END = rf"(?:[,;.]{_GAP})?"


def _words(words: str) -> str:
    return rf"{_TEXT}{_GAP}(?:{words}){_GAP}{_ROW_END}\}}"


_IN_TEX = {
    BEGIN: _BEGIN,
    END: rf"{_ROW_END}(?:\\\\{_GAP})?\\end(?:{_CASES}|{_TABLE}\s*\\right\s*\.)",
    NEXT_ROW: rf"{_ROW_END}\\\\(?:\[[0-9.]+[a-z]{{2}}\])?",
    ",": rf"(?:,{_GAP})?(?:&{_GAP})+(?:{_words('if|for|when')}{_GAP}&?{_GAP})?"
    # People write "and" for "or" too. As a second comma it is refused.
    rf"|{_words('and')}",
    OR: _words("or"),
    OTHERWISE: _words("otherwise|elsewhere|else"),
}
_IN_PIECEWISE = {OR: r"(?<=\s)\|\|(?=\s)|(?<=\)\s)\|(?=\s\()", OTHERWISE: r"True\b"}

_Comparison = tuple[str, str]  # the larger side and the smaller, typeset


class Row(NamedTuple):
    value: Node
    condition: Node | None  # None for "otherwise"


def signs_of(text: str) -> dict[str, re.Pattern[str]]:
    """Each label with its spellings, if the text has a list of cases."""
    if _UNREAD.search(text):
        raise refusal(
            "cannot hold that list of cases: multiply each value by its condition and add them, "
            "as in 5*(0 < x < 1) + 2*(x > 1)"
        )
    signs = _IN_PIECEWISE if PIECEWISE.search(text) else _IN_TEX if re.search(_BEGIN, text) else {}
    return {label: re.compile(spellings) for label, spellings in signs.items()}


def added_up(rows: Sequence[Row], source: str) -> Node:
    """Each value times a factor that is 1 where its row is the first to hold, and 0 elsewhere."""

    def combined(kind: str, operands: Sequence[Node]) -> Node:
        return reduce(lambda one, other: Node(kind, "", (one, other), source), operands)

    one = Node.number("1")
    conditions = [row.condition for row in rows if row.condition]
    if not conditions or not all(row.condition for row in rows[:-1]):
        raise refusal("needs a condition, such as x < 1, for every case but the last")
    factors = []
    for place, condition in enumerate(conditions):
        piecewise.check_condition(condition)
        # Two rows that meet are each ½ there, which makes V the mean of its two sides.
        overlapping = [each for each in conditions[:place] if not _meet(each, condition)]
        unless = [combined("-", [one, each]) for each in overlapping]
        factors.append(combined("*", [condition, *unless]))
    if rows[-1].condition:
        _check_complete(conditions)
    else:
        factors.append(combined("-", [one, *factors]))
    terms = [combined("*", [row.value, factor]) for row, factor in zip(rows, factors, strict=True)]
    shown = [term for term in terms if tex(term.operands[0]) != "0"]
    return piecewise.bounded(combined("+", shown or terms))


def _comparisons(condition: Node) -> Iterator[tuple[_Comparison, str]]:
    """All that must hold, each with its text."""
    if condition.kind == "*":
        for factor in condition.operands:
            yield from _comparisons(factor)
    else:
        yield _sides(condition.operands[0]), condition.source


def _sides(difference: Node) -> _Comparison:
    if difference.kind == "negate":
        return _sides(difference.operands[0])[::-1]
    if difference.kind == "-":
        return tex(difference.operands[0]), tex(difference.operands[1])
    return tex(difference), "0"


def _meet(one: Node, other: Node) -> bool:
    """Whether one begins where the other ends, so that they never hold together."""
    opposites = {sides[::-1] for sides, _ in _comparisons(one)}
    return any(sides in opposites for sides, _ in _comparisons(other))


def _check_complete(conditions: Sequence[Node]) -> None:
    """A range that no row names is not taken to be 0, since a wall may be meant."""
    rows = [dict(_comparisons(condition)) for condition in conditions]
    # In such a range, a row with one comparison left in doubt fails by that one.
    certain = set[_Comparison]()
    for _ in range(len(rows) + 1):
        in_doubt = [row.keys() - certain for row in rows]
        if not all(in_doubt):
            return
        certain |= {each.pop()[::-1] for each in in_doubt if len(each) == 1}
    named = {sides: text for row in rows for sides, text in row.items()}
    loose_end = min(named, key=lambda sides: sides[::-1] in named)
    raise refusal(
        f"has no case that begins where '{named[loose_end]}' ends: add one, or end with "
        "'otherwise'. For a wall there, leave that comparison out, and end the range at the wall"
    )
