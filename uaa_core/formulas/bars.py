"""Decide which of the bars in |x| open, and which close."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from .tokens import BRACKETS, Token
from .tree import refusal

_OPERANDS = ("number", "name", "variable", "constant")


@dataclass
class _Level:
    """The bars so far within one pair of brackets."""

    open: int = 0
    could_have_opened: bool = False  # one that was taken to close, as the second in |a|b|c|


def with_paired_bars(tokens: list[Token]) -> Iterator[Token]:
    """A bar closes if it can. Text in which it could open as well is refused."""
    levels, after_operand = [_Level()], False
    for token, following in pairwise(tokens):
        level, label = levels[-1], token.label
        if label == "|" and after_operand and level.open:
            label, level.open = r"\right|", level.open - 1
            level.could_have_opened |= following.kind != "sign" or following.label in BRACKETS
        elif label == "|":
            if after_operand and level.could_have_opened:
                raise refusal(f"can be read in two ways at {token}: write abs(…) for each |…|")
            label, level.open = r"\left|", level.open + 1
        elif label in BRACKETS:
            levels.append(_Level())
        elif label in BRACKETS.values() and len(levels) > 1:
            levels.pop()
        after_operand = token.kind in (*_OPERANDS, "raised") or label in BRACKETS.values()
        yield token if label == token.label else replace(token, label=label)
    yield tokens[-1]
