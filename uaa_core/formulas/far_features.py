"""Look for features of a formula beyond the interval that was surveyed cell by cell.

V is sampled at every scale of y, and around each zero of a sum in the formula, since that is
where one typed as y − 12000 puts a narrow feature.
"""

from collections.abc import Iterator

import numpy as np

from ..special import roots
from ..support.arrays import FloatArray
from .evaluation import expand
from .factoring import as_line
from .steps import Step, Term

_SAMPLES = 200  # evenly in ln y; a feature between two is seen only if it is at a zero of a sum
_MOST_ZEROS = 8  # of each sum; one that has more oscillates, which the samples show anyway
_OFFSETS = np.outer([-1, 1], np.geomspace(1e-12, 0.05, 37)).ravel()  # as shares of y
# A tail changes ever less over each e-fold of y. A feature changes this many times more.
_STANDS_OUT = 10.0
_NOISE = 1e-12  # of V: a smaller change may be the rounding of a formula that cancels
_HALVINGS = 45  # take the gap between two samples down to the rounding of y


def farthest_feature(step: Term, edges: FloatArray, side: int, farthest: float) -> float | None:
    """Where V last does more than level off, beyond the left (−1) or right (+1) end of `edges`.

    None if it does no more out to |y| = `farthest`, or has not begun to settle at that end.
    """
    end = float(edges[-1 if side > 0 else 0])
    tail = end * np.geomspace(0.25, 1, 60)
    steepest = np.percentile(np.abs(tail * expand(step, tail, 2)[1]), 80)  # a bump is no tail
    if not steepest < 1:  # V has not settled at all, or is a wall
        return None
    y, value = _beyond(step, end, side, farthest)
    allowed = _STANDS_OUT * steepest * np.diff(np.log(side * y))
    noise = _NOISE * np.abs(expand(step, edges, 1)[0]).max()
    moves = np.abs(np.diff(value)) > allowed + noise + _NOISE * np.abs(value).max(initial=0)
    return float(y[1:][moves][-1]) if moves.any() else None


def far_well(step: Term, end: float, side: int, farthest: float) -> float | None:
    """Where V dips lowest beyond that end, if it is lower there than at the end and far out."""
    y, value = _beyond(step, end, side, farthest)
    if not len(y):
        return None
    rim = float(min(value[0], value[-1]))
    return float(y[value.argmin()]) if value.min() < rim - _NOISE * (1 + abs(rim)) else None


def centres(step: Term) -> tuple[float, ...]:
    """The zeros of the sums that are linear in y, such as the 3 of y − 3."""
    lines = (line for line in map(as_line, _sums(step)) if line and line.slope and line.offset)
    return tuple({float(-line.offset / line.slope) for line in lines})


def _beyond(step: Term, end: float, side: int, farthest: float) -> tuple[FloatArray, FloatArray]:
    """y outward from the end, and V, wherever it is finite."""
    y = side * np.geomspace(abs(end), farthest, _SAMPLES)
    zeros = np.concatenate([np.empty(0), *(_zeros(part, y) for part in _sums(step))])
    y = side * np.union1d(side * y, side * np.outer(zeros, 1 + _OFFSETS))
    value = expand(step, y, 1)[0]
    return y[np.isfinite(value)], value[np.isfinite(value)]


def _sums(term: Term) -> Iterator[Step]:
    if isinstance(term, Step):
        if term.node.kind in "+-":
            yield term
        for operand in term.operands:
            yield from _sums(operand)


def _zeros(step: Step, y: FloatArray) -> FloatArray:
    """The first few changes of sign along y. Bisection finds a sum's poles as well as its zeros."""

    def sign(at: FloatArray) -> FloatArray:
        return np.sign(expand(step, at, 1)[0])

    signs = sign(y)
    cuts = np.flatnonzero(signs[:-1] * signs[1:] <= 0)[:_MOST_ZEROS]
    halvings = _HALVINGS if len(cuts) else 0
    return roots.bisect(lambda at: sign(at) != signs[cuts], y[cuts], y[cuts + 1], halvings)[0]
