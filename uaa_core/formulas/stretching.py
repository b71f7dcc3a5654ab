"""The same potential in a longer unit of length."""

from .steps import Step, Term
from .tree import Node


def stretched(term: Term, unit: float) -> Step:
    """unit²·V(unit·y)."""
    return _times(unit * unit, _substituted(term, unit))


def _times(factor: float, term: Term) -> Step:
    return Step(Node("*", "", (), ""), (factor, term))


def _substituted(term: Term, unit: float) -> Term:
    if not isinstance(term, Step):
        return term
    if not term.operands:
        return _times(unit, term)
    return Step(term.node, tuple(_substituted(operand, unit) for operand in term.operands))
