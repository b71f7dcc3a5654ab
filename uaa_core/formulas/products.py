"""Take a formula's products apart into powers of factors, and put them together again."""

from collections.abc import Collection, Iterable
from functools import reduce
from typing import NamedTuple

from .tree import Node, refusal

_ONE = Node.number("1")


class Factor(NamedTuple):
    base: Node
    power: int


Term = tuple[int, list[Factor]]  # a sign, and factors


def term(node: Node, power: int = 1) -> Term:
    """Of the node to that power. The square of a root is what is under it, even if negative."""
    if node.kind == "negate":
        sign, factors = term(node.operands[0], power)
        return -sign if power % 2 else sign, factors
    if node.kind in ("*", "/"):
        left, right = node.operands
        return _times(term(left, power), term(right, power if node.kind == "*" else -power))
    if node.kind == "^" and (whole := _whole_number(node.operands[1])):
        return term(node.operands[0], power * whole)
    if (node.kind, node.label) == ("call", "sqrt") and power % 2 == 0:
        return term(node.operands[0], power // 2)
    return 1, [] if _whole_number(node) == 1 else [Factor(node, power)]


def _whole_number(node: Node) -> int | None:
    if node.kind == "negate" and (size := _whole_number(node.operands[0])):
        return -size
    return int(node.label) if node.kind == "number" and node.label.isdigit() else None


def _times(one: Term, other: Term) -> Term:
    return one[0] * other[0], one[1] + other[1]


def coefficients(node: Node, names: Collection[str], complaint: str) -> dict[str, Term]:
    """Of a formula that is linear in these names, and has each at most once. Or else refuse."""
    if node.kind == "name" and node.label in names:
        return {node.label: (1, [])}
    holds = [any(name in names for name in each.names) for each in node.operands]
    if node.kind in ("+", "-") and all(holds):
        left, right = (coefficients(each, names, complaint) for each in node.operands)
        if left.keys().isdisjoint(right):
            return left | _scaled(right, (-1 if node.kind == "-" else 1, []))
    if node.kind == "negate":
        return _scaled(coefficients(node.operands[0], names, complaint), (-1, []))
    if node.kind in ("*", "/") and holds == [True, False]:
        inner = coefficients(node.operands[0], names, complaint)
        other = term(node.operands[1], 1 if node.kind == "*" else -1)
        return {name: _times(each, other) for name, each in inner.items()}
    if node.kind == "*" and holds == [False, True]:
        return _scaled(coefficients(node.operands[1], names, complaint), term(node.operands[0]))
    raise refusal(f"{complaint}: see '{node.source}'")


def _scaled(terms: dict[str, Term], by: Term) -> dict[str, Term]:
    return {name: _times(by, each) for name, each in terms.items()}


def product(sign: int, factors: list[Factor]) -> Node:
    tree = _multiplied(each for each in factors if each.power > 0)
    if below := [Factor(base, -power) for base, power in factors if power < 0]:
        tree = _joined("/", tree, _multiplied(below))
    return tree if sign > 0 else Node("negate", "", (tree,), f"-({tree.source})")


def square_root(factors: list[Factor]) -> Node:
    """Even powers are halved, so that r² gives r and not |r|."""
    roots = [Factor(base, power // 2) for base, power in factors if power % 2 == 0]
    if rest := [each for each in factors if each.power % 2]:
        under = product(1, rest)
        roots.append(Factor(Node("call", "sqrt", (under,), f"sqrt({under.source})"), 1))
    return product(1, roots)


def _multiplied(factors: Iterable[Factor]) -> Node:
    powers = [
        base if power == 1 else _joined("^", base, Node.number(str(power)))
        for base, power in factors
    ]
    return reduce(lambda one, other: _joined("*", one, other), powers or [_ONE])


def _joined(operator: str, left: Node, right: Node) -> Node:
    return Node(operator, "", (left, right), f"({left.source}){operator}({right.source})")
