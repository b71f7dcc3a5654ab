"""Functions that are read as a formula in others, which is then what the user is shown."""

from .tree import Node

# As in DLMF 4.23.9, so arccot jumps at 0, and a range that holds 0 is refused.
_OF_THE_RECIPROCAL = {"acot": "atan", "arccot": "atan", "acoth": "atanh", "arccoth": "atanh"}
DERIVED = *_OF_THE_RECIPROCAL, "log10"


def call(name: str, argument: Node, source: str) -> Node:
    if name in _OF_THE_RECIPROCAL:
        return Node("call", _OF_THE_RECIPROCAL[name], (_reciprocal(argument),), source)
    logarithms = (Node("call", "log", (each,), source) for each in (argument, Node.number("10")))
    return Node("/", "", tuple(logarithms), source)


def root(degree: Node, argument: Node, source: str) -> Node:
    return Node("^", "", (argument, _reciprocal(degree)), source)


def _reciprocal(node: Node) -> Node:
    turned = node.operands[::-1] if node.kind == "/" else (Node.number("1"), node)
    return Node("/", "", turned, f"1/({node.source})")
