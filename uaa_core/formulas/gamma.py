"""The gamma functions in a formula: how they are spelt, and the incomplete ones as `Function`s.

The tree has calls of "gamma" with one operand, and of "lower_gamma" and "upper_gamma" with the
order a and then the argument. Only that argument may vary.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..special import series
from ..special.incomplete_gamma import LARGEST_ORDER, incomplete_gamma
from ..support.arrays import Array
from .discs import Disc
from .functions import FUNCTIONS, Function, from_derivative, power
from .tree import Node, refusal

#: With a comma in its brackets, each of these is an incomplete function: which, and if over Γ(a).
SPELLINGS = {
    **dict.fromkeys(("gamma", "γ", "lowergamma"), ("lower_gamma", False)),
    **dict.fromkeys(("Gamma", "Γ", "uppergamma"), ("upper_gamma", False)),
    "gammainc": ("lower_gamma", True),  # as in SciPy
    **dict.fromkeys(("gammaincc", "GammaRegularized"), ("upper_gamma", True)),
}
#: With no comma, these are Γ(a).
COMPLETE = ("Gamma", "Γ")
TEX = {"gamma": r"\Gamma%s", "lower_gamma": r"\gamma%s", "upper_gamma": r"\Gamma%s"}


def call(word: str, arguments: Sequence[Node], source: str) -> Node:
    """The tree of a function in `SPELLINGS`."""
    (label, is_regularised), (order, *others) = SPELLINGS[word], arguments
    if order.variable:
        raise refusal(f"has a gamma function whose order varies, in '{source}'")
    whole = Node("call", "gamma", (order,), source)
    if not others and word in (*COMPLETE, "gamma"):
        return whole
    if word.startswith("Gamma") and len(others) == 2 and others[0].source == "0":
        label, others = "lower_gamma", others[1:]  # Mathematica's Gamma[a, 0, x]
    if len(others) != 1:
        raise refusal(f"has the wrong number of arguments in '{source}': write {word}(3/2, x)")
    part = Node("call", label, (order, others[0]), source)
    return Node("/", "", (part, whole), source) if is_regularised else part


def complete(order: float) -> float:
    try:
        return math.gamma(order)
    except (ValueError, OverflowError):
        return math.inf


def with_order(node: Node, order: float) -> Node:
    """The call as one of a single operand, with the order in its label, for `named`."""
    if not 0 < order <= LARGEST_ORDER:
        raise refusal(f"needs an order above 0 and up to {LARGEST_ORDER:g} in '{node.source}'")
    return Node("call", f"{node.label} {order!r}", node.operands[1:], node.source)


def named(label: str) -> Function:
    """Any function of one operand."""
    return FUNCTIONS.get(label) or _incomplete(label)


@lru_cache(maxsize=32)
def _incomplete(label: str) -> Function:
    name, text = label.split()
    order, is_upper = float(text), name == "upper_gamma"

    def value(u: Array) -> Array:
        return incomplete_gamma(order, u, is_upper)

    def slope(u: Array) -> Array:
        decay = FUNCTIONS["exp"].series(-u)
        return (-1 if is_upper else 1) * series.multiply(power(u, order - 1), decay)

    def disc(u: Disc) -> Disc:
        steepest = u.power(order - 1) * FUNCTIONS["exp"].disc(-u)
        return Disc.of(value(np.asarray(u.value)), u.spread * steepest.most, steepest.analytic)

    return Function(TEX[name], from_derivative(value, slope), disc, "has a branch point")
