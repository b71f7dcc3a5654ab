"""Evaluate a parsed formula, as Taylor series or as bounds on discs."""

from collections.abc import Mapping
from dataclasses import astuple, replace

import numpy as np

from ..special import series
from ..support.arrays import Array, BoolArray, FloatArray
from . import functions, gamma
from .discs import Disc
from .factoring import factored
from .functions import FUNCTIONS
from .steps import Step, Term
from .tree import CONSTANTS, Node, refusal

# Where an intermediate value has overflowed, a result this small is zero, derivatives and all.
_VANISHED = 1e-100
_RECIPROCALS = {"tan": "cot", "cot": "tan", "sec": "cos", "csc": "sin"}


def bind(node: Node, values: Mapping[str, float]) -> Step | float:
    """The tree with its parameters put in, and each constant part worked out to a number."""
    if node.kind == "number":
        return float(node.label)
    if node.kind == "variable":
        return Step(node, ())
    if node.kind == "constant":
        return CONSTANTS[node.label]
    if node.kind == "name":
        return {**CONSTANTS, **values}[node.label]
    step = Step(node, tuple([bind(operand, values) for operand in node.operands]))
    if node.label in gamma.TEX and isinstance(order := step.operands[0], float):
        if node.label == "gamma":
            return _finite(gamma.complete(order), node)
        step = Step(gamma.with_order(node, order), step.operands[1:])
    if node.kind == "/" and (inverse := _reciprocal(step.operands[1])):
        return Step(replace(node, kind="*"), (step.operands[0], inverse))
    if any(isinstance(operand, Step) for operand in step.operands):
        return step
    return _finite(float(expand(step, np.zeros(()), 1)[0]), node)


def _reciprocal(term: Term) -> Step | None:
    """NumPy has no cot, so people write 1/tan y. That is smooth at π/2, though tan y is not."""
    if not isinstance(term, Step):
        return None
    node, operands = term.node, term.operands
    if node.kind == "call" and node.label in _RECIPROCALS:
        return Step(replace(node, label=_RECIPROCALS[node.label]), operands)
    if node.kind == "^" and (base := _reciprocal(operands[0])):
        return Step(node, (base, operands[1]))
    return None


def _finite(value: float, node: Node) -> float:
    if not np.isfinite(value):
        raise refusal(f"is not a finite real number in {node.source!r}")
    return value


def expand(step: Term, y: Array, terms: int) -> Array:
    """Taylor coefficients about each real or complex y, as (terms, *y.shape).

    Where the formula is singular, or is not real at a real y, they are not finite. A switch
    takes the branch that holds at Re y, and step(0) is ½.
    """
    variable = np.zeros((terms, *y.shape), y.dtype)
    variable[0], variable[1:2] = y, 1
    return compose(step, variable)


def compose(step: Term, variable: Array) -> Array:
    """As `expand`, where the variable is itself a series. After an overflow it is `factored`."""
    try:
        with np.errstate(all="ignore", over="raise"):
            return _piecewise(step, variable)[0]
    except FloatingPointError:
        with np.errstate(all="ignore"):
            return _piecewise(factored(step, variable[0].real), variable)[0]


def _piecewise(step: Term, variable: Array) -> tuple[Array, BoolArray]:
    """The series, and where the switches make it a constant.

    A factor that is constantly 0 wins over one that is not finite, as in step(y)·√y.
    """
    if not isinstance(step, Step) or not step.switches:
        return _expand(step, variable), np.asarray(not isinstance(step, Step))
    parts = [_piecewise(operand, variable) for operand in step.operands]
    (left, left_constant), (right, right_constant) = parts[0], parts[-1]
    kind, label, last = step.node.kind, step.node.label, step.operands[-1]
    if step.is_switch:
        on_axis = [part[0][0] for part in parts]
        if np.iscomplexobj(variable):
            on_axis = [_piecewise(each, variable[:1].real)[0][0].real for each in step.operands]
        if label in ("min", "max"):
            first = _first_wins(label, *on_axis)
            return np.where(first, left, right), np.where(first, left_constant, right_constant)
        if label == "abs":
            return np.where(on_axis[0] < 0, -left, left), left_constant
        level = series.plus_constant(np.zeros_like(variable), _level(label, on_axis[0]))
        return level, np.ones(left[0].shape, bool)
    if len(parts) == 1:
        result = -left if kind == "negate" else _settle(gamma.named(label).series(left))
    elif kind == "^" and not isinstance(last, Step):
        result = _settle(functions.power(left, float(last)))
    else:
        result = _combined(kind, left, right)
    constant = left_constant & right_constant
    off = (kind in "*/") & left_constant & (left[0] == 0) & ~(constant & (kind == "/"))
    off = off | ((kind == "*") & right_constant & (right[0] == 0))
    result = np.where(off, 0, result)
    result[1:] = np.where(constant, 0, result[1:])  # √0 has no series
    return result, constant | off


def _first_wins(label: str, left: Array, right: Array) -> BoolArray:
    """For min or max. What is not a number wins, so that it is seen."""
    return np.asarray(np.isnan(left) | (left <= right if label == "min" else left >= right))


def _level(label: str, u: Array) -> Array:
    """step(u) or sign(u)."""
    return np.asarray(np.sign(u) if label == "sign" else np.heaviside(u, 0.5))


def _expand(step: Term, variable: Array) -> Array:
    """Of a part that has no switch."""
    if not isinstance(step, Step):
        return series.plus_constant(np.zeros_like(variable), step)
    kind = step.node.kind
    if kind == "variable":
        return variable
    first, last = step.operands[0], step.operands[-1]
    if kind == "*" and not isinstance(first, Step):
        return first * _expand(last, variable)
    left = _expand(first, variable)
    if kind == "negate":
        return -left
    if kind == "call":
        return _settle(gamma.named(step.node.label).series(left))
    if kind in "*/^" and not isinstance(last, Step):
        if kind == "^":
            return _settle(functions.power(left, float(last)))
        return left * last if kind == "*" else left / last
    return _combined(kind, left, _expand(last, variable))


def _combined(kind: str, left: Array, right: Array) -> Array:
    if kind in "+-":
        return np.asarray(left + right if kind == "+" else left - right)
    if kind == "*":
        return series.multiply(left, right)
    if kind == "/":
        return _settle(series.divide(left, right))
    exponent = series.multiply(right, FUNCTIONS["log"].series(left))
    return FUNCTIONS["exp"].series(exponent)


def _settle(result: Array) -> Array:
    """0 for a series such as that of 1/cosh y far out, whose terms have become ∞/∞."""
    if len(result) == 1 or np.isfinite(result[-1]).all():
        return result
    return np.where(~np.isfinite(result[-1]) & (np.abs(result[0]) < _VANISHED), 0, result)


def enclose(step: Term, centre: FloatArray, radius: FloatArray) -> Disc:
    """Bounds on the formula over each disc, as it is typed or `factored`, whichever is tighter."""
    with np.errstate(all="ignore"):
        variable = Disc.of(centre, radius, np.ones(centre.shape, bool))
        plain = _enclose(step, variable)
        loose = ~(plain.analytic & (plain.spread < 1))
        if not loose.any() or (rewritten := factored(step, centre)) is step:
            return plain
        other = _enclose(rewritten, variable)
        better = loose & other.analytic & ~(plain.analytic & (plain.spread <= other.spread))
        return _either(better, other, plain)


def _enclose(step: Term, variable: Disc) -> Disc:
    if not isinstance(step, Step):
        value, size = np.asarray(step), np.asarray(abs(step))
        return Disc(value, np.asarray(0.0), size, size, np.asarray(True))
    kind = step.node.kind
    if kind == "variable":
        return variable
    left, last = _enclose(step.operands[0], variable), step.operands[-1]
    if kind == "negate":
        return -left
    if step.is_switch and step.node.label != "abs":
        return _enclose_switch(step, left, variable)
    if kind == "call":
        return gamma.named(step.node.label).disc(left)
    if kind == "^" and not isinstance(last, Step):
        return left.power(float(last))
    right = _enclose(last, variable)
    if kind in "+-":
        return left + (right if kind == "+" else -right)
    if kind in "*/":
        product = left * (right if kind == "*" else right.power(-1.0))
        factors = zip(step.operands, (left, right) if kind == "*" else (left,), strict=False)
        for factor, disc in factors if step.switches else ():
            value, constant = _piecewise(factor, variable.value[None])
            off = constant & (value[0] == 0)
            product = _either(off, Disc.of(value[0], value[0], disc.analytic), product)
        return product
    return FUNCTIONS["exp"].disc(right * FUNCTIONS["log"].disc(left))


def _enclose_switch(step: Step, left: Disc, variable: Disc) -> Disc:
    """Step, sign, min or max, given its first operand's disc. Analytic unless it may flip."""
    label = step.node.label
    if label in ("step", "sign"):
        level, kept = _level(label, left.value), left.analytic & (left.least > 0)
        return Disc.of(level, np.where(kept, 0.0, 2.0), kept)
    right = _enclose(step.operands[1], variable)
    winner, gap = _either(_first_wins(label, left.value, right.value), left, right), left + -right
    return replace(winner, analytic=gap.analytic & (gap.least > 0))


def _either(first: BoolArray, one: Disc, other: Disc) -> Disc:
    pairs = zip(astuple(one), astuple(other), strict=True)
    return Disc(*(np.where(first, *pair) for pair in pairs))
