"""Parse a formula into a tree. Nothing outside this grammar is accepted, and no text is run.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/") signed)*
signed  = ("+" | "-") signed | atom (("^" | "**") signed)?
atom    = number | name | function "(" sum ")" | "(" sum ")"
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from ..errors import InputError
from .functions import FUNCTIONS

MAX_LENGTH = 400
MAX_DEPTH = 24
MAX_PARAMETERS = 8

VARIABLE = "y"
CONSTANTS = {"pi": math.pi, "e": math.e}

_SPELLINGS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/"})
_TOKEN = re.compile(
    r"(?P<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)"
    r"|(?P<name>[A-Za-zα-ωΑ-ΡΣ-Ω][A-Za-z0-9_]*)"
    r"|(?P<symbol>\*\*|[-+*/^()])"
    r"|(?P<other>\S)"
)


@dataclass(frozen=True)
class Node:
    """`kind` is number, name, call, negate or an operator; `source` is the text it came from."""

    kind: str
    label: str
    operands: tuple["Node", ...]
    source: str

    def walk(self) -> Iterator["Node"]:
        """Every node, operands before the node that uses them."""
        for operand in self.operands:
            yield from operand.walk()
        yield self

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(node.label for node in self.walk() if node.kind == "name"))

    @property
    def parameters(self) -> list[str]:
        return [name for name in self.names if name != VARIABLE and name not in CONSTANTS]


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    start: int

    def __str__(self) -> str:
        return f"{self.text!r} at character {self.start + 1}" if self.text else "its end"


def refusal(reason: str) -> InputError:
    return InputError("formula", reason)


def suggestion(name: str, known: list[str]) -> str:
    close = get_close_matches(name.lower(), known, n=1)
    return f" (did you mean {close[0]!r}?)" if close else ""


def parse(text: object) -> Node:
    if not isinstance(text, str) or not text.strip():
        raise refusal("must be text, such as h*sech(y)^2")
    if len(text) > MAX_LENGTH:
        raise refusal(f"must be at most {MAX_LENGTH} characters long, not {len(text)}")
    tree = _Parser(text).whole()
    if len(tree.parameters) > MAX_PARAMETERS:
        raise refusal(f"may have at most {MAX_PARAMETERS} parameters")
    return tree


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [
            _Token(match.lastgroup or "", match.group().replace("π", "pi"), match.start())
            for match in _TOKEN.finditer(text.translate(_SPELLINGS))
        ]
        for token in self._tokens:
            if token.kind == "other":
                hint = "write decimals with a point" if token.text == "," else "use + - * / ^ ( )"
                raise refusal(f"cannot contain {token}: {hint}")
        self._tokens.append(_Token("end", "", len(text)))
        self._position = 0
        self._depth = 0

    @property
    def _next(self) -> _Token:
        return self._tokens[self._position]

    def _take(self) -> _Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _node(self, kind: str, label: str, start: int, *operands: Node) -> Node:
        return Node(kind, label, operands, self._text[start : self._next.start].strip())

    def whole(self) -> Node:
        tree = self._sum()
        if self._next.text == ")":
            raise refusal(f"has an unmatched {self._next}")
        return tree

    def _sum(self) -> Node:
        start, tree = self._next.start, self._product()
        while self._next.text in ("+", "-"):
            tree = self._node(self._take().text, "", start, tree, self._product())
        if self._next.text not in ("", ")"):
            raise refusal(f"needs an operator such as * before {self._next}")
        return tree

    def _product(self) -> Node:
        start, tree = self._next.start, self._signed()
        while self._next.text in ("*", "/"):
            tree = self._node(self._take().text, "", start, tree, self._signed())
        return tree

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise refusal(f"may nest at most {MAX_DEPTH} levels deep")
        start = self._next.start
        if self._next.text in ("+", "-"):
            sign, tree = self._take().text, self._signed()
            if sign == "-":
                tree = self._node("negate", "", start, tree)
        else:
            tree = self._atom()
            if self._next.text in ("^", "**"):
                self._take()
                tree = self._node("^", "", start, tree, self._signed())
        self._depth -= 1
        return tree

    def _atom(self) -> Node:
        token = self._take()
        if token.text == "(":
            return self._enclosed(token)
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                raise refusal(f"has a number too large to hold: {token}")
            return self._node("number", token.text, token.start)
        if token.kind != "name":
            raise refusal(f"needs a number, a name or '(' before {token}")
        if token.text in FUNCTIONS:
            if self._next.text != "(":
                raise refusal(f"needs brackets after {token}, as in {token.text}(y)^2")
            return self._node("call", token.text, token.start, self._enclosed(self._take()))
        if self._next.text == "(":
            hint = suggestion(token.text, list(FUNCTIONS)) or " (to multiply, write *)"
            raise refusal(f"has an unknown function {token}{hint}")
        return self._node("name", token.text, token.start)

    def _enclosed(self, opening: _Token) -> Node:
        tree = self._sum()
        if self._next.text != ")":
            raise refusal(f"never closes the {opening}")
        self._take()
        return tree
