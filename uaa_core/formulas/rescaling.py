"""The same potential in other units."""

from .steps import Step, Term
from .tree import Node


def rescaled(term: Term, unit: float) -> Step:
    """unit²·V(unit·y)."""
    return multiplied(unit * unit, _substituted(term, unit))


def multiplied(factor: float, term: Term) -> Step:
    named = (term.node,) if isinstance(term, Step) else ()  # so that refusals know the variable
    return Step(Node("*", "", named, ""), (factor, term))


def _substituted(term: Term, unit: float) -> Term:
    if not isinstance(term, Step):
        return term
    if not term.operands:
        return multiplied(unit, term)
    return Step(term.node, tuple(_substituted(operand, unit) for operand in term.operands))
