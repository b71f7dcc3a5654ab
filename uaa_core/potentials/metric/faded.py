"""A function of r as it is continued off the real axis, less the exponentials that have died.

Dymnikova's exp(−r³) blows up beyond |arg r| = π/6, which bars every path steep enough for an
overtone. Beyond the real radius where such a term is below rounding, the function is the same to
every digit without it. It falls faster than any mode grows, so the modes are the same too. Off the
axis it is therefore dropped wherever Re r is past that radius. That leaves a seam, and a path that
crosses the seam where it is above rounding fails the paths' own test of analyticity.
"""

import numpy as np

from ...formulas import evaluation
from ...formulas.steps import Step, Term
from ...support.arrays import FloatArray
from ...support.rounding import EPSILON

_HEIGHTS = np.geomspace(1, 1e4, 800) - 1  # above the horizon, in units of the hole's size
# The exponent below which a term is dropped, if that also changes no digit. e⁻⁴⁰ is 4e-18.
_DEAD = -40.0
# exp(−rᵖ) is dropped for p above this. With p = 1 a mode might outgrow it, and it bars no path.
_LEAST_POWER = 1.5


def _values(term: Term, r: FloatArray) -> FloatArray:
    return np.asarray(evaluation.expand(term, r, 1)[0])


def _exponent(step: Step, r: FloatArray) -> FloatArray | None:
    """The logarithm of exp(u) or of aᵘ; None for any other step."""
    first, last = step.operands[0], step.operands[-1]
    if step.node.kind == "call" and step.node.label == "exp":
        return _values(last, r)
    if step.node.kind == "^" and not isinstance(first, Step):
        return np.asarray(np.log(first) * _values(last, r))
    return None


def _without(term: Term, r: FloatArray, lives: list[int]) -> Term:
    """`lives` gains, for each exponential that is dropped, how many of the r it takes to die."""
    if not (isinstance(term, Step) and term.operands):
        return term
    u = _exponent(term, r)
    if u is not None and u[-1] < min(u[-61] * (r[-1] / r[-61]) ** _LEAST_POWER, _DEAD):
        lives.append(int(np.flatnonzero(~(u < _DEAD)).max(initial=-1)) + 1)
        return 0.0
    return Step(term.node, tuple(_without(operand, r, lives) for operand in term.operands))


@np.errstate(all="ignore")
def faded(term: Term, horizon: float, size: float) -> tuple[Term, float] | None:
    """What is left, and the seam, which is −∞ if the terms are dead at the horizon already.

    None if nothing can be dropped without changing a digit.
    """
    r = horizon + size * _HEIGHTS
    lives: list[int] = []
    without = _without(term, r, lives)
    if not lives:
        return None
    whole, first = _values(term, r), max(lives)
    # Near a horizon the function vanishes, and its rounding is that of its terms.
    rounding = 4 * EPSILON * np.maximum(np.abs(whole), np.abs(whole[_HEIGHTS < 1]).max())
    if not (np.abs(_values(without, r) - whole) <= rounding)[first:].all():
        return None
    return without, float(r[first]) if first else -np.inf
