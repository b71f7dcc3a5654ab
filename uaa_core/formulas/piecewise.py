"""The ways to write a jump or a kink, and the tree that each becomes.

All become calls of step, sign or abs, with one operand, or of min or max, with two. A comparison
becomes a step, so at the jump itself V is the mean of its two sides, whatever the spelling.
"""

from collections.abc import Sequence
from functools import reduce

from .tree import Node, refusal

_SPELT = {
    "step": "step Step heaviside Heaviside HeavisideTheta UnitStep theta Theta θ Θ",
    "sign": "sign Sign sgn Sgn RealSign",
    "abs": "absolute RealAbs",
    "min": "min Min minimum fmin",
    "max": "max Max maximum fmax",
    "clip": "clip",
    "box": "UnitBox HeavisidePi",
    "ramp": "Ramp",
    "where": "where If",
    "boole": "Boole",
}
#: Each spelling, with its meaning. These words are functions only before a bracket.
SPELLINGS = {word: meaning for meaning, words in _SPELT.items() for word in words.split()}
#: Those whose first argument is a comparison.
CONDITIONAL = ("where", "boole")

_EXAMPLES = {"min": "x, 1", "max": "x, 0", "clip": "x, 0, 1", "where": "x < 0, 1, 2"}
# A comparison may repeat an operand, so nesting could double the tree at every level.
_MOST_NODES = 1000


def call(meaning: str, typed: str, arguments: Sequence[Node], source: str) -> Node:
    """The tree of a function in `SPELLINGS`, whose name was `typed`."""

    def node(kind: str, *operands: Node) -> Node:
        operator = kind in "-+*"
        return Node(kind if operator else "call", "" if operator else kind, operands, source)

    first, count = arguments[0], len(arguments)
    if meaning in CONDITIONAL:
        check_condition(first)
    if typed.endswith(("heaviside", "Heaviside", "UnitStep", "UnitBox")):
        _check_varies(first, source)
        if count == 2 and typed.endswith("eaviside") and not arguments[1].variable:
            count = 1  # NumPy's and SymPy's value at the jump
    match meaning, count:
        case (("step" | "sign" | "abs"), 1):
            return node(meaning, first)
        case (("min" | "max"), _) if count > 1:
            return reduce(lambda one, other: node(meaning, one, other), arguments)
        case "clip", 3:
            return node("min", node("max", first, arguments[1]), arguments[2])
        case "box", 1:
            return node("step", node("-", Node.number("0.5"), node("abs", first)))
        case "ramp", 1:
            return node("max", first, Node.number("0"))
        case "boole", 1:
            return first
        case "where", 3:
            otherwise = node("*", arguments[2], node("-", Node.number("1"), first))
            return bounded(node("+", node("*", arguments[1], first), otherwise))
    example = _EXAMPLES.get(meaning, "x < 1" if meaning == "boole" else "x")
    raise refusal(f"has the wrong number of arguments in '{source}': write {typed}({example})")


def greater(larger: Node, smaller: Node, source: str) -> Node:
    """1 where the first is the larger, and 0 where it is the smaller."""
    difference = Node("-", "", (larger, smaller), source)
    _check_varies(difference, source)
    if smaller.source == "0":
        difference = larger
    elif larger.source == "0":
        difference = Node("negate", "", (smaller,), source)
    return Node("call", "step", (difference,), source)


def all_of(conditions: Sequence[Node], source: str) -> Node:
    for condition in conditions:
        check_condition(condition)
    return bounded(reduce(lambda one, other: Node("*", "", (one, other), source), conditions))


def check_condition(node: Node) -> None:
    if node.kind == "*":
        for factor in node.operands:
            check_condition(factor)
    elif (node.kind, node.label) != ("call", "step"):
        raise refusal(f"needs a comparison, such as x < 1, in place of '{node.source}'")


def _check_varies(argument: Node, source: str) -> None:
    """A constant could lie on the jump itself, where these spellings do not mean ½."""
    if not argument.variable:
        raise refusal(f"has '{source}', which does not depend on the variable: write its value")


def bounded(tree: Node) -> Node:
    if sum(1 for _ in tree.walk()) > _MOST_NODES:
        raise refusal("has too many comparisons within comparisons")
    return tree
