"""The same formula with its exponentials factored out, so that they cancel before they overflow.

Books write Eckart's barrier as e^y/(1 + e^y)². Far to the right that is ∞/∞ in doubles. Each part
is therefore carried as m·exp(ay + b), and at each point a sum keeps the larger exponent. That
turns the example into e^(−y)/(e^(−y) + 1)² there, and leaves it as it is on the left.
"""

import math
from typing import NamedTuple

import numpy as np

from ..support.arrays import FloatArray
from .steps import Step, Term
from .tree import Node

_Constant = float | FloatArray
_Y = Step(Node("variable", "", (), ""), ())


class _Line(NamedTuple):
    """slope·y + offset."""

    slope: _Constant
    offset: _Constant

    def times(self, factor: float) -> "_Line":
        return _Line(factor * self.slope, factor * self.offset)

    def plus(self, other: "_Line") -> "_Line":
        return _Line(self.slope + other.slope, self.offset + other.offset)

    def term(self) -> Step:
        return _step("+", _step("*", self.slope, _Y), self.offset)


_LEVEL = _Line(0.0, 0.0)


class _Factored(NamedTuple):
    """mantissa·exp(exponent). The exponent is None for a part with no exponential to take out."""

    mantissa: Term
    exponent: _Line | None = None

    def whole(self) -> Term:
        if self.exponent is None:
            return self.mantissa
        return _step("*", self.mantissa, _step("call", self.exponent.term(), label="exp"))


def _step(kind: str, *operands: Term, label: str = "") -> Step:
    return Step(Node(kind, label, (), ""), operands)


def factored(term: Term, y: FloatArray) -> Term:
    """`term` as it is best evaluated at each y; the very same object if there is nothing to do."""
    return _factor(term, y).whole()


def as_line(term: Term) -> _Line | None:
    """If the term is linear in y."""
    if not isinstance(term, Step):
        return _Line(0.0, term)
    kind, operands = term.node.kind, term.operands
    if kind == "variable":
        return _Line(1.0, 0.0)
    lines = [as_line(operand) for operand in operands]  # once each, or nesting doubles the work
    first, last = lines[0], lines[-1]
    if first is None or last is None:
        return None
    if kind == "negate":
        return first.times(-1)
    if kind in "+-":
        return first.plus(last.times(1 if kind == "+" else -1))
    if kind == "*" and isinstance(operands[0], float):
        return last.times(operands[0])
    if kind in "*/" and isinstance(operands[1], float) and operands[1]:
        return first.times(operands[1] if kind == "*" else 1 / operands[1])
    return None


def _exponential(step: Step, y: FloatArray) -> _Factored | None:
    """If the step is exp, cosh or sinh of a line, or a constant to the power of one."""
    kind, label, base = step.node.kind, step.node.label, step.operands[0]
    if kind == "^" and isinstance(base, float) and base > 0 and (line := as_line(step.operands[1])):
        return _Factored(1.0, line.times(math.log(base)))
    if label in ("exp", "cosh", "sinh") and (line := as_line(base)):
        if label == "exp":
            return _Factored(1.0, line)
        sign = "+" if label == "cosh" else "-"
        return _sum(sign, _Factored(0.5, line), _Factored(0.5, line.times(-1)), y)
    return None


def _sum(sign: str, left: _Factored, right: _Factored, y: FloatArray) -> _Factored:
    """left ± right, with the exponent that is the larger at each y taken out."""
    one, other = left.exponent or _LEVEL, right.exponent or _LEVEL
    leads = (one.slope - other.slope) * y + (one.offset - other.offset) > 0
    larger = _Line(*(np.where(leads, *pair) for pair in zip(one, other, strict=True)))
    parts = (
        _Factored(part.mantissa, own.plus(larger.times(-1))).whole()
        for part, own in ((left, one), (right, other))
    )
    return _Factored(_step(sign, *parts), larger)


def _factor(term: Term, y: FloatArray) -> _Factored:
    if not isinstance(term, Step) or not term.operands:
        return _Factored(term)
    if found := _exponential(term, y):
        return found
    parts = [_factor(operand, y) for operand in term.operands]
    if all(part.whole() is operand for part, operand in zip(parts, term.operands, strict=True)):
        return _Factored(term)
    kind, label, first, last = term.node.kind, term.node.label, parts[0], parts[-1]
    # A step may switch off the term with the larger exponent, beside which the other is lost.
    if kind in "+-" and term.switches <= {"abs"}:
        return _sum(kind, first, last, y)
    inner = Step(term.node, tuple(part.mantissa for part in parts))
    exponent, power = first.exponent or _LEVEL, term.operands[-1]
    if kind in "*/":
        sign = 1 if kind == "*" else -1
        return _Factored(inner, exponent.plus((last.exponent or _LEVEL).times(sign)))
    if kind == "^" and isinstance(power, float):
        return _Factored(inner, exponent.times(power))
    if kind == "negate" or label in ("abs", "sqrt"):
        return _Factored(inner, exponent.times(0.5 if label == "sqrt" else 1))
    if label in ("log", "ln"):
        return _Factored(_step("+", inner, exponent.term()))
    return _Factored(Step(term.node, tuple(part.whole() for part in parts)))
