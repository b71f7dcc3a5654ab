"""Look for features of a formula beyond the interval that was surveyed cell by cell.

V is sampled at every scale of y, and around each zero of a sum in the formula, since that is
where one typed as y − 12000 puts a narrow feature.
"""

from collections.abc import Iterator

import numpy as np

from ..support.arrays import FloatArray
from .evaluation import expand
from .factoring import as_line
from .steps import Step, Term

_SAMPLES = 200
_MOST_ZEROS = 8  # of each sum; one that has more oscillates, which the samples show anyway
_OFFSETS = np.outer([-1, 1], np.geomspace(1e-12, 0.05, 37)).ravel()  # as shares of y
# A tail changes ever less over each e-fold of y. A feature changes this many times more.
_STANDS_OUT = 10.0
_ROUNDING = 1e-12


def farthest_feature(step: Term, edges: FloatArray, side: int, farthest: float) -> float | None:
    """Where V last does more than level off, beyond the left (−1) or right (+1) end of `edges`."""
    end = float(edges[-1 if side > 0 else 0])
    tail = end * np.geomspace(0.25, 1, 60)
    steepest = np.percentile(np.abs(tail * expand(step, tail, 2)[1]), 80)  # a bump is no tail
    if not steepest < 1:  # V has not settled at all, or is a wall
        return None
    y, value = _beyond(step, end, side, farthest)
    allowed = _STANDS_OUT * steepest * np.diff(np.log(side * y))
    noise = _ROUNDING * np.abs(expand(step, edges, 1)[0]).max()
    moves = np.abs(np.diff(value)) > allowed + noise + _ROUNDING * np.abs(value).max(initial=0)
    return float(y[1:][moves][-1]) if moves.any() else None


def far_well(step: Term, end: float, side: int, farthest: float) -> float | None:
    """Where V dips lowest beyond that end, if it is lower there than at the end and far out."""
    y, value = _beyond(step, end, side, farthest)
    if not len(y):
        return None
    rim = float(min(value[0], value[-1]))
    return float(y[value.argmin()]) if value.min() < rim - _ROUNDING * (1 + abs(rim)) else None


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
    sign = np.sign(expand(step, y, 1)[0])
    cuts = np.flatnonzero(sign[:-1] * sign[1:] <= 0)[:_MOST_ZEROS]
    inner, outer = y[cuts], y[cuts + 1]
    for _ in range(45 if len(cuts) else 0):
        middle = 0.5 * (inner + outer)
        same = np.sign(expand(step, middle, 1)[0]) == sign[cuts]
        inner, outer = np.where(same, middle, inner), np.where(same, outer, middle)
    return inner
