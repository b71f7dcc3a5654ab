"""A parsed formula as one line of Unicode, for where there is no TeX.

Its only markup is <sub> and <sup>, which are never nested.
"""

import re
import unicodedata

from .tree import Node
from .vocabulary import ACCENTS, LETTERS, SIGNED

_BINDING = {"+": 1, "-": 1, "negate": 1, "*": 2, "/": 2, "^": 3}
_ATOM = 4
_THIN_SPACE = "\u2009"
_COMBINING = {"tilde": "\u0303", "hat": "\u0302", "bar": "\u0304"}
_SIGNS = {name: sign.replace("-", "−") for sign, name in SIGNED.items()}
_CALLS = {
    **{"log": "ln", "sign": "sgn"},
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")},
    **{f"a{name}": f"ar{name}" for name in ("sinh", "cosh", "tanh")},
    **{"gamma": "Γ", "lower_gamma": "γ", "upper_gamma": "Γ"},
}
_TAKES_A_POWER = re.compile(r"(sin|cos|tan|cot|sec|csc)h?")  # before its bracket


def inline(node: Node) -> str:
    if node.kind == "number":
        return inline_number(node.label)
    if node.kind in ("name", "variable", "constant"):
        return inline_name(node.label)
    first, last = node.operands[0], node.operands[-1]
    if node.kind == "call":
        return _call(node)
    if node.kind == "negate":
        return "−" + _after_sign(first)
    if node.kind == "^":
        return _power(first, last)
    if node.kind == "*":
        return _product(node, is_closed=False)
    if node.kind == "/":
        return f"{_product(first, is_closed=True)}/{_bound(last, 3)}"
    return f"{inline(first)} {node.kind.replace('-', '−')} {_after_sign(last)}"


def inline_number(text: str) -> str:
    digits, _, exponent = text.lower().partition("e")
    if exponent:
        digits = f"{digits}×10<sup>{int(exponent)}</sup>".removeprefix("1×")
    return digits.replace("-", "−")


def inline_name(name: str) -> str:
    """As q̃ for q_tilde, and α for alpha."""
    match = re.fullmatch(r"([^_0-9]+)_?(.*)", name)
    assert match is not None
    stem, index = LETTERS.get(match[1], match[1]), match[2]
    mark, _, rest = index.partition("_")
    if mark in ACCENTS.values():
        stem, index = stem + _COMBINING[mark] if mark in _COMBINING else _script(stem), rest
    parts = [_SIGNS.get(part) or LETTERS.get(part, part) for part in index.split("_") if part]
    return f"{stem}<sub>{','.join(parts)}</sub>" if parts else stem


def _script(letter: str) -> str:
    """Unicode keeps a few of these, such as ℳ, apart from the rest."""
    case = "CAPITAL" if letter.isupper() else "SMALL"
    for block in ("MATHEMATICAL ", ""):
        try:
            return unicodedata.lookup(f"{block}SCRIPT {case} {letter.upper()}")
        except KeyError:
            continue
    return f"{letter}(cal)"


def _bound(node: Node, least: int) -> str:
    """In brackets if it binds more loosely than its place needs."""
    scientific = node.kind == "number" and "e" in node.label.lower()
    binding = 2 if scientific else _BINDING.get(node.kind, _ATOM)
    return f"({inline(node)})" if binding < least else inline(node)


def _after_sign(node: Node) -> str:
    text = _bound(node, 2)
    return f"({text})" if text.startswith("−") else text


def _factors(node: Node) -> list[Node]:
    if node.kind != "*":
        return [node]
    return [factor for operand in node.operands for factor in _factors(operand)]


def _product(node: Node, is_closed: bool) -> str:
    """A fraction that anything follows is in brackets, since a/b c can be read in two ways."""
    factors, text = _factors(node), ""
    for place, factor in enumerate(factors):
        is_followed = is_closed or place < len(factors) - 1
        if factor.kind == "/" and is_followed:
            part = f"({inline(factor)})"
        elif place:
            part = _after_sign(factor)
        else:
            part = inline(factor) if factor.kind == "negate" else _bound(factor, 2)
            part = f"({part})" if factor.kind == "negate" and _ends_in_a_fraction(factor) else part
        if place and re.match(r"[0-9.]", part):
            text += "·"
        elif place and not (re.fullmatch(r"−?[0-9.]+", text) and _is_set_close(part)):
            text += "" if text.endswith(")") and part.startswith("(") else _THIN_SPACE
        text += part
    return text


def _ends_in_a_fraction(node: Node) -> bool:
    return node.kind == "/" or (
        node.kind in ("*", "negate") and _ends_in_a_fraction(node.operands[-1])
    )


def _is_set_close(part: str) -> bool:
    """After a number: 2M and 2(1 + x), but neither 2 sin(x) nor 2 e, which looks like 2e−3."""
    return not re.match(r"[A-Za-z]{2}|[eE]", part)


def _power(base: Node, exponent: Node) -> str:
    raised = inline(exponent)
    if "<" in raised:
        if base.kind in ("name", "constant") and base.label == "e":
            return f"exp({raised})"
        return f"{_bound(base, _ATOM)}^({raised})"
    raised = f"<sup>{raised.replace(' ', '')}</sup>"
    if base.kind == "call" and exponent.kind == "number" and _TAKES_A_POWER.fullmatch(base.label):
        return _call(base, raised)
    is_root = base.kind == "call" and base.label == "sqrt"
    return (f"({inline(base)})" if is_root else _bound(base, _ATOM)) + raised


def _call(node: Node, raised: str = "") -> str:
    argument = ", ".join(map(inline, node.operands))
    if node.label == "abs":
        return f"|{argument}|"
    name = "√" if node.label == "sqrt" else _CALLS.get(node.label, node.label)
    return f"{name}{raised}({argument})"
