"""The two systems of Planck units, and the signs that a formula was written for the other one."""

import math
import re
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from ..errors import InputError
from ..formulas import evaluation
from ..formulas.inline import inline
from ..formulas.tree import Node

#: The unreduced Planck mass in each system: G = 1, or 8πG = 1.
PLANCK_MASS = {"planck": 1.0, "reduced": math.sqrt(8 * math.pi)}
CONVENTIONS = {"planck": "G = 1", "reduced": "8πG = 1"}
OTHER = {"planck": "reduced", "reduced": "planck"}

_INDICES = "_pl", "_Pl", "_PL", "_P", "_p", "pl", "Pl"
#: Names that need no value. Each has its meaning, its value with G = 1, and its power of mass.
SYMBOLS = {
    **{f"M{at}": ("the reduced Planck mass", 1 / PLANCK_MASS["reduced"], 1) for at in _INDICES},
    **{f"m{at}": ("the unreduced Planck mass", 1.0, 1) for at in _INDICES},
    **dict.fromkeys(("G", "G_N"), ("Newton's constant", 1.0, -2)),
}

# What multiplies φ in Starobinsky's model and the α-attractors, where 8πG = 1.
_TELLTALES = np.sqrt([2 / 3, 1 / 6, 6])


def symbol_values(names: Collection[str], units: str) -> dict[str, float]:
    """Of those names that mean a Planck mass, or Newton's constant."""
    known = {name: SYMBOLS[name] for name in names if name in SYMBOLS}
    exact = {name: size * PLANCK_MASS[units] ** power for name, (_, size, power) in known.items()}
    return {name: 1.0 if math.isclose(value, 1) else value for name, value in exact.items()}


def described(name: str, value: float) -> str:
    return f"{name} is {SYMBOLS[name][0]}, {value:.6g}."


def _multiples_of_phi(node: Node) -> Iterator[Node]:
    """Each largest part of the formula that is a constant times φ."""
    if _is_multiple(node):
        yield node
    else:
        for operand in node.operands:
            yield from _multiples_of_phi(operand)


def _is_multiple(node: Node) -> bool:
    if node.kind in ("+", "-"):  # φ − φ₀ will do
        node = next((each for each in node.operands if each.variable), node.operands[0])
    varying = [each for each in node.operands if each.variable]
    if node.kind in ("*", "negate") or (node.kind == "/" and varying == [node.operands[0]]):
        return len(varying) == 1 and _is_multiple(varying[0])
    return node.kind == "variable"


def misread(tree: Node, values: Mapping[str, float], given: Collection[str], units: str) -> str:
    """A warning if φ has a factor that belongs to the other system; or else nothing.

    The `given` parameters count as 1, so that the α of √(2/3α) does not hide it.
    """
    meant = {"planck": _TELLTALES * PLANCK_MASS["reduced"], "reduced": _TELLTALES}
    for node in _multiples_of_phi(tree):
        try:
            bare, factor = (
                abs(evaluation.expand(evaluation.bind(node, each), np.zeros(()), 2)[1])
                for each in ({**values, **dict.fromkeys(given, 1.0)}, values)
            )
        except InputError:
            continue
        is_other = np.isclose(bare, meant[OTHER[units]], 2e-4, 0).any()
        if is_other and not np.isclose(factor, meant[units], 2e-2, 0).any():
            other = OTHER[units]
            shown = re.sub("</su[bp]>|<sub>", "", inline(node)).replace("<sup>", "^")
            return (
                f"V has {shown}, as papers write it where {CONVENTIONS[other]}, but "
                f'it is read with {CONVENTIONS[units]}. If so, pass units="{other}".'
            )
    return ""
