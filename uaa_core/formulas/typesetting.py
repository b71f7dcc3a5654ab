"""TeX for a parsed formula. It is built from the tree, so only allowed tokens get in."""

import re

from . import gamma
from .functions import FUNCTIONS
from .tree import Node
from .vocabulary import ACCENTS, LETTERS, SIGNED

_BINDING = {"+": 1, "-": 1, "negate": 1, "*": 2, "/": 3, "^": 3}
#: Those that take no power before their bracket.
_OTHER_CALLS = gamma.TEX | {
    "step": r"\operatorname{step}%s",  # Θ may be a parameter
    "sign": r"\operatorname{sgn}%s",
    "min": r"\min%s",
    "max": r"\max%s",
}


def tex(node: Node) -> str:
    if node.kind == "number":
        digits, _, exponent = node.label.lower().partition("e")
        return rf"{digits}\times 10^{{{int(exponent)}}}" if exponent else digits
    if node.kind in ("name", "variable", "constant"):
        return _name(node.label)
    first, last = node.operands[0], node.operands[-1]
    if node.kind == "call":
        return _call(node)
    if node.kind == "negate":
        return "-" + _after_sign(first)
    if node.kind == "/":
        return rf"\frac{{{tex(first)}}}{{{tex(last)}}}"
    if node.kind == "^":
        inside = first.kind == "call" and first.label not in ("sqrt", "abs", *_OTHER_CALLS)
        if inside and last.kind == "number":
            return _call(first, f"^{{{tex(last)}}}")
        return f"{{{_bound(first, 4)}}}^{{{tex(last)}}}"
    if node.kind == "*":
        right = _after_sign(last)
        joint = r"\cdot " if re.match(r"\{*([0-9.]|\\frac)", right) else r"\,"
        return _bound(first, 1 if first.kind == "negate" else 2) + joint + right
    return f"{tex(first)} {node.kind} {_after_sign(last)}"


def _bracket(text: str) -> str:
    return rf"\left({text}\right)"


def _bound(node: Node, least: int) -> str:
    """In brackets if it binds more loosely than its place needs."""
    scientific = node.kind == "number" and "e" in node.label.lower()
    binding = 2 if scientific else _BINDING.get(node.kind, 5)
    return _bracket(tex(node)) if binding < least else tex(node)


def _after_sign(node: Node) -> str:
    """Without brackets, a·(−b·c) would read as a − bc."""
    text = _bound(node, 2)
    return _bracket(text) if text.startswith("-") else text


def _call(node: Node, exponent: str = "") -> str:
    template = _OTHER_CALLS.get(node.label) or FUNCTIONS[node.label].tex
    argument = ", ".join(map(tex, node.operands))
    return template % (exponent + _bracket(argument) if template.endswith("%s") else argument)


def _name(name: str) -> str:
    match = re.fullmatch(r"([^_0-9]+)_?(.*)", name)
    assert match is not None
    stem, index = match.groups()
    mark, _, rest = index.partition("_")
    if mark in ACCENTS.values():
        return rf"\{'mathcal' if mark == 'cal' else mark}{{{_name(stem)}}}" + _index(rest)
    if stem in LETTERS:
        stem = f"\\{stem} "
    elif len(stem) > 1:
        stem = rf"\mathrm{{{stem}}}"
    return stem + _index(index)


def _index(index: str) -> str:
    if sign := {name: sign for sign, name in SIGNED.items()}.get(index):
        return f"_{{{sign}}}"
    return rf"_{{\mathrm{{{index.replace('_', ',')}}}}}" if index else ""
