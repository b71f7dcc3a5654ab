"""Random trees, their values by mpmath, and their text in each dialect.

A tree is a leaf, (function, tree), ("negate", tree) or (operator, tree, tree).
"""

import operator

from ..truth import mp

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
CALLS = ("exp", "sin", "cos", "cosh", "tanh", "sech", "coth", "csch", "erfc", "sqrt", "atan", "sec")
LEAVES = ("x", "x", "x", "h", "alpha", "2", "3", "0.5", "pi")
VALUES = {"h": 1.3, "alpha": 0.7}


def random_tree(chance, depth):
    if depth == 0 or chance.random() < 0.15:
        return chance.choice(LEAVES)
    kind, first = chance.choice("ffff+-***//^^n"), random_tree(chance, depth - 1)
    if kind in "fn":
        return (chance.choice(CALLS) if kind == "f" else "negate"), first
    if kind == "^" and chance.random() < 0.7:
        return kind, first, chance.choice(["2", "3", ("negate", "2")])
    return kind, first, random_tree(chance, depth - 1)


def value_of(tree, x):
    """Raises ArithmeticError where a part is not real, or doubles would serve it badly."""
    if isinstance(tree, str):
        return mp.mpf({"x": x, "pi": mp.pi, **VALUES}.get(tree, tree))
    kind, *operands = tree
    function = {**OPERATORS, "negate": operator.neg}.get(kind) or getattr(mp, kind)
    values = [value_of(operand, x) for operand in operands]
    if kind == "^" and values[0] < 0 and "'x'" in repr(operands[1]):
        raise ArithmeticError  # real at this x only, if at all
    value = function(*values)
    if mp.im(value) or not 1e-4 < abs(value) < 1e3:
        raise ArithmeticError
    return value


class Typed:
    """Short forms are chosen at random, but only where a reader could not mistake them."""

    headings = ("", "V(x) = ", "U = ")
    brackets = "(%s)"

    def __init__(self, chance):
        self.pick = lambda *choices: chance.choice(choices)

    def whole(self, tree):
        return self.pick(*self.headings) + self.text(tree)

    def text(self, tree):
        if isinstance(tree, str):
            return self.leaf(tree)
        kind, first, last = tree[0], tree[1], tree[-1]
        if kind == "negate":
            return "-" + self.closed(first)
        if kind in "+-":
            return f"{self.text(first)} {kind} {self.closed(last, '*', '/', '^')}"
        writer = {"*": self.product, "/": self.quotient, "^": self.power}.get(kind)
        return writer(first, last) if writer else self.call(kind, first)

    def closed(self, tree, *also):
        bare = isinstance(tree, str) or tree[0] in (*CALLS, *also)
        return self.text(tree) if bare else self.brackets % self.text(tree)

    def leaf(self, name):
        return self.pick(name, "π") if name == "pi" else name

    def product(self, first, last):
        left, right = self.closed(first, "*"), self.closed(last, "^")
        ends_in_power = first[0] == "*" and first[-1][0] == "^"
        if ends_in_power or right.lstrip("{")[0].isdigit():
            return left + self.times() + right
        touching = first in ("2", "3", "0.5") or left.endswith((")", "]"))
        return left + self.pick(self.times(), " ", "" if touching else " ") + right

    def times(self):
        return self.pick("*", "·", " × ")

    def quotient(self, first, last):
        return f"{self.closed(first, '*', '^')}/{self.closed(last, '^')}"

    def power(self, base, exponent):
        raised = {"2": "²", "3": "³", ("negate", "2"): "⁻²"}.get(exponent)
        if raised and base[0] in CALLS:
            head = base[0] + self.pick(raised, "^" + self.text(exponent))
            return head + self.brackets % self.text(base[1])
        return self.closed(base) + self.pick(raised or "^", "^").replace(
            "^", "^" + self.closed(exponent)
        )

    def call(self, name, argument):
        return f"{name}({self.text(argument)})"


class Python(Typed):
    headings = ("", "V = ")

    def leaf(self, name):
        return self.pick("np.pi", "math.pi") if name == "pi" else name

    def product(self, first, last):
        return f"{self.closed(first, '*', '/', '^')} * {self.closed(last, '^')}"

    def power(self, base, exponent):
        return f"{self.closed(base)}**{self.closed(exponent, '^', 'negate')}"

    def call(self, name, argument):
        return self.pick("np.", "numpy.", "math.") + super().call(name, argument)


class Mathematica(Typed):
    headings = ("", "V[x_] := ")

    def leaf(self, name):
        return {"pi": "Pi", "0.5": "5*^-1", "alpha": r"\[Alpha]"}.get(name, name)

    def times(self):
        return "*"

    def power(self, base, exponent):
        return f"{self.closed(base)}^{self.closed(exponent)}"

    def call(self, name, argument):
        return f"{name.capitalize().replace('Atan', 'ArcTan')}[{self.text(argument)}]"


class Latex(Typed):
    brackets = r"\left(%s\right)"

    def whole(self, tree):
        return self.pick("$%s$", r"\[ %s \]") % super().whole(tree)

    def leaf(self, name):
        return rf"\{name} " if name in ("pi", "alpha") else name

    def times(self):
        return self.pick(r"\cdot ", r"\times ")

    def quotient(self, first, last):
        return rf"\frac{{{self.text(first)}}}{{{self.text(last)}}}"

    def power(self, base, exponent):
        if base[0] in CALLS and base[0] != "sqrt" and exponent in ("2", "3"):
            return self.call(*base, power=self.pick("^%s", "^{%s}") % exponent)
        return f"{self.closed(base)}^{{{self.text(exponent)}}}"

    def call(self, name, argument, power=""):
        if name == "sqrt":
            return rf"\sqrt{{{self.text(argument)}}}"
        head = self.pick(r"\%s", r"\mathrm{%s}", r"\operatorname{%s}", r"{\rm %s}") % name
        return head + power + self.brackets % self.text(argument)


DIALECTS = (Typed, Python, Mathematica, Latex)
