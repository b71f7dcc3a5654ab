"""Where a formula jumps or has a kink, and the smooth formula that holds in between.

A *switch* is a call of step, sign, abs, min or max. It flips where its argument changes sign, or
for the last two where their difference does. Between those *breaks* it can be written out, as
abs(u) is u or −u, and that leaves a *branch*: a smooth formula, which goes on past both breaks.
"""

import heapq
import math
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy.optimize.elementwise import find_root

from ..special import chebyshev
from ..support import deadline
from ..support.arrays import FloatArray
from . import survey
from .evaluation import expand
from .factoring import as_line
from .steps import Step, Term
from .tree import Node, refusal

#: Each costs a solver a few milliseconds.
MOST_BREAKS = 400

_FARTHEST, _NEAREST = 1e32, 1e-45  # |y| of a break: beyond any unit of length, or as good as 0
_EDGES = np.sinh(np.linspace(-1, 1, 401) * math.asinh(_FARTHEST))
_SAME_PLACE = 16  # ulps; two switches may reach one break by different arithmetic


class Branch(NamedTuple):
    term: Term
    low: float
    high: float


def branches(term: Term, low: float, high: float, centre: float) -> list[Branch]:
    """Those on [low, high], from the left; the ends may be infinite.

    If there are too many, they stop short of the ends, and those nearest to `centre` are kept.
    """
    signs: dict[Step, tuple[FloatArray, FloatArray]] = {}
    found: list[Branch] = []
    arrivals = count()
    waiting = [(0.0, next(arrivals), Branch(term, low, high))]
    while waiting and len(found) <= MOST_BREAKS:
        deadline.check()
        part = heapq.heappop(waiting)[-1]
        if not (switches := _innermost(part.term)):
            found.append(part)
            continue
        for switch in switches:
            edges = signs[switch][0] if switch in signs else None
            if edges is None or edges[0] > part.low or edges[-1] < part.high:
                nearest = min(max(centre, part.low), part.high)
                signs[switch] = _signs(_argument(switch), part.low, part.high, nearest)
        # A window comes before the lattice in it, which it cuts off.
        switch = min(switches, key=lambda each: len(signs[each][0]))
        edges, sides = signs[switch]
        written = {side: _written_out(part.term, switch, side) for side in (-1, 0, 1)}
        last = min(int(edges.searchsorted(part.high)), len(sides))
        for n in range(max(int(edges.searchsorted(part.low, "right")) - 1, 0), last):
            start, end = max(float(edges[n]), part.low), min(float(edges[n + 1]), part.high)
            if end - start > _SAME_PLACE * math.ulp(min(abs(start), abs(end), _FARTHEST)):
                child = Branch(written[int(sides[n])], start, end)
                heapq.heappush(waiting, (max(start - centre, centre - end), next(arrivals), child))
    return _joined(sorted(found, key=lambda part: part.low), low, high)


def _joined(parts: list[Branch], low: float, high: float) -> list[Branch]:
    """Neighbours made to meet, and made one where a switch has flipped to no effect."""
    joined: list[Branch] = []
    for term, start, end in parts:
        start = low if math.isclose(start, low, rel_tol=1e-14) else start
        end = high if math.isclose(end, high, rel_tol=1e-14) else end
        if joined and joined[-1].term == term:
            joined[-1] = joined[-1]._replace(high=end)
        else:
            joined.append(Branch(term, joined[-1].high if joined else start, end))
    return joined


def between(term: Term, low: float, high: float) -> FloatArray:
    """The breaks there, rising."""
    found = branches(term, low, high, min(max(0.0, low), high)) if low < high else []
    if found and (found[0].low, found[-1].high) != (low, high):
        raise refusal(f"has too many jumps and kinks to follow: the most is {MOST_BREAKS}")
    return np.array([part.low for part in found[1:]])


def jumps(parts: list[Branch]) -> tuple[FloatArray, FloatArray]:
    """Where the branches meet, and how much V rises there; 0 where it is not finite."""
    sides = np.ravel([expand(part.term, np.array(part[1:]), 1)[0] for part in parts])
    rises = np.diff(np.nan_to_num(sides, posinf=0, neginf=0))[1::2]
    return np.array([part.low for part in parts[1:]]), rises


def _innermost(term: Term) -> list[Step]:
    """The switches that have none in their operands."""
    if not isinstance(term, Step) or not term.switches:
        return []
    return [each for operand in term.operands for each in _innermost(operand)] or [term]


def _argument(switch: Step) -> Term:
    operands = switch.operands
    return operands[0] if len(operands) == 1 else Step(Node("-", "", (), ""), operands)


def _written_out(term: Term, switch: Step, sign: int) -> Term:
    """The term where the switch's argument has this sign. A factor of 0 removes the other."""
    if not isinstance(term, Step) or not term.switches:
        return term
    if term == switch:
        first, last = term.operands[0], term.operands[-1]
        negated = Step(Node("negate", "", (term.node,), term.node.source), (first,))
        return {
            "step": 0.5 * (1 + sign),
            "sign": float(sign),
            "abs": negated if sign < 0 else first,
            "min": first if sign < 0 else last,
            "max": last if sign < 0 else first,
        }[term.node.label]
    step = Step(term.node, tuple(_written_out(each, switch, sign) for each in term.operands))
    if 0.0 in {"*": step.operands, "/": step.operands[:1]}.get(step.node.kind, ()):
        return 0.0
    if any(isinstance(each, Step) for each in step.operands):
        return step
    return float(expand(step, np.zeros(()), 1)[0])


def _signs(term: Term, low: float, high: float, centre: float) -> tuple[FloatArray, FloatArray]:
    """Rising edges, and the sign of a smooth term between them, as far as that is known.

    The term is monotonic between the nodes of its cells and its extrema, so no zero hides there.
    """
    if line := as_line(term):
        if not line.slope:
            return np.array([low, high]), np.full(1, np.sign(line.offset))
        zero = -line.offset / line.slope + 0.0
        return np.array([-math.inf, zero, math.inf]), np.sign(line.slope) * np.array([-1, 1])
    cells = survey.survey(term, chebyshev.between(_EDGES, *np.clip([low, high], *_EDGES[[0, -1]])))
    # Many a break is at 0, to which a search would take 150 steps.
    beside_zero = np.clip([-_NEAREST, _NEAREST], *cells.edges[[0, -1]])
    y = known = np.union1d(chebyshev.nodes_in_line(cells.edges), beside_zero)
    if cells.is_cut_short:  # beyond the cells, a term that is never seen to flip is taken not to
        faults = np.flatnonzero(~cells.smooth & (np.diff(cells.edges) > 2 * survey.NARROWEST))
        starts, ends = cells.edges[faults], cells.edges[faults + 1]
        first = ends[starts < centre].max(initial=y[0])
        last = starts[starts >= centre].min(initial=y[-1])
        value = expand(term, y, 1)[0]
        low, high = (
            edge if (value[beyond] > 0).any() and (value[beyond] < 0).any() else end
            for edge, end, beyond in ((first, low, y <= first), (last, high, y >= last))
        )
        known = y[(y >= first) & (y <= last)]
    turns, _ = _sign_changes(term, 1, known)
    zeros, sides = _sign_changes(term, 0, np.union1d(known, turns))
    return np.concatenate([[low], zeros, [high]]), sides


def _sign_changes(term: Term, derivative: int, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Where the term or its slope changes sign, at a zero or a pole, and the signs between."""

    def function(at: FloatArray) -> FloatArray:
        return np.arctan(expand(term, at, derivative + 1)[-1])  # bounded, even at a pole

    value = function(y)
    y, sign = y[np.abs(value) > 0], np.sign(value[np.abs(value) > 0])
    before = np.flatnonzero(sign[:-1] != sign[1:])
    if not len(before):
        return np.empty(0), sign[:1] if len(sign) else np.zeros(1)
    found = find_root(function, (y[before], y[before + 1]), tolerances={"xatol": 3 * _NEAREST})
    # A search ends early where the term is not real, and any point of that gap will do.
    zeros = np.where(found.success, found.x, np.mean(found.bracket, axis=0))
    return np.where(np.abs(zeros) <= 3 * _NEAREST, 0, zeros), np.append(sign[before], sign[-1])
