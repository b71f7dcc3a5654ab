"""Evaluate a parsed formula, as Taylor series or as bounds on discs."""

from collections.abc import Mapping
from dataclasses import astuple

import numpy as np

from ..special import series
from ..support.arrays import Array, FloatArray
from . import functions
from .discs import Disc
from .factoring import factored
from .functions import FUNCTIONS
from .steps import Step, Term
from .tree import CONSTANTS, Node, refusal

# Where an intermediate value has overflowed, a result this small is zero, derivatives and all.
_VANISHED = 1e-100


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
    if any(isinstance(operand, Step) for operand in step.operands):
        return step
    value = float(expand(step, np.zeros(()), 1)[0])
    if not np.isfinite(value):
        raise refusal(f"is not a finite real number in {node.source!r}")
    return value


def expand(step: Term, y: Array, terms: int) -> Array:
    """Taylor coefficients about each real or complex y, as (terms, *y.shape).

    Where the formula is singular, or is not real at a real y, they are not finite.
    """
    variable = np.zeros((terms, *y.shape), y.dtype)
    variable[0], variable[1:2] = y, 1
    return compose(step, variable)


def compose(step: Term, variable: Array) -> Array:
    """As `expand`, where the variable is itself a series. After an overflow it is `factored`."""
    try:
        with np.errstate(all="ignore", over="raise"):
            return _expand(step, variable)
    except FloatingPointError:
        with np.errstate(all="ignore"):
            return _expand(factored(step, variable[0].real), variable)


def _expand(step: Term, variable: Array) -> Array:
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
        return _settle(FUNCTIONS[step.node.label].series(left))
    if kind in "*/^" and not isinstance(last, Step):
        if kind == "^":
            return _settle(functions.power(left, float(last)))
        return left * last if kind == "*" else left / last
    right = _expand(last, variable)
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
        pairs = zip(astuple(other), astuple(plain), strict=True)
        return Disc(*(np.where(better, *pair) for pair in pairs))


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
    if kind == "call":
        return FUNCTIONS[step.node.label].disc(left)
    if kind == "^" and not isinstance(last, Step):
        return left.power(float(last))
    right = _enclose(last, variable)
    if kind in "+-":
        return left + (right if kind == "+" else -right)
    if kind in "*/":
        return left * (right if kind == "*" else right.power(-1.0))
    return FUNCTIONS["exp"].disc(right * FUNCTIONS["log"].disc(left))
