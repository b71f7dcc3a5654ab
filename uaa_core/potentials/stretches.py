"""A formula as a row of smooth stretches, which meet at its jumps and kinks.

V may also have a cusp at a break or a wall, as |y|^(3/2) and ln y have. No cell reaches such a
point, so the last 1e-7 is crossed with V at its mean there. That is exact to first order in the
gap's width, and the second order is below rounding.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..formulas.breaks import Branch
from ..formulas.steps import Term
from ..formulas.tree import refusal
from ..special import quadrature
from .base import Potential, Stretch
from .profile import SURVEY_LIMIT

_THINNEST = 1e-13  # at unit width; nearer breaks differ only by rounding
_WIDEST_GAP = 1e-6
_MOST_IN_GAP = 3e-3  # ∫|V| dy; about its square times the gap's width is left out
_GAP_NODES, _GAP_WEIGHTS = quadrature.tanh_sinh(108)
# From where a branch is entered, in search of a y at which V is smooth and of a modest size.
_PROBES = 1.1 * np.geomspace(1e-3, 1e6, 91)
_MODEST = 1e30


def covering(potential: Potential, low: float, high: float) -> list[Stretch]:
    """Those from `low` to `high`, or the refusal that says what stops them."""
    found = potential.stretches_from(low, low, max(high, low + 1e-9))
    if found[0].low > low:
        found[0].potential.profile(low, found[0].high)
    if found[-1].high < high:
        potential.breaks(low, high)
        found[-1].potential.profile(found[-1].low, high)
    if found[0].low > low or found[-1].high < high:
        raise refusal("cannot be followed across the whole range of y")
    return [*found[:-1], replace(found[-1], high=high)]


def followed(
    branches: list[Branch], start: float, formula: Callable[[Term], Potential]
) -> list[Stretch]:
    """From just right of `start`, both ways, until the branches end or V is singular.

    `formula` makes the potential of a branch's term.
    """
    branches = _without_slivers(branches)
    farthest = max(abs(y) for each in branches for y in (0, *each[1:]) if math.isfinite(y))
    reach = SURVEY_LIMIT * 2 ** math.ceil(math.log2(max(2 * farthest / SURVEY_LIMIT, 1)))
    # A term that comes back, as in a lattice, is surveyed once.
    lows = {each.term: each.low for each in branches[::-1]}
    highs = {each.term: each.high for each in branches}

    def flat(value: float | None, low: float, high: float) -> list[Stretch]:
        if value is None:
            return []
        constant = formula(value)
        return [Stretch(constant, constant.profile_about(low, low, high, reach), low, high)]

    def entered(branch: Branch, edge: float, side: int) -> list[Stretch]:
        """The branch's smooth stretch on this side of the edge, and any gaps at its ends."""
        term, first, last = branch
        potential, room = formula(term), last - edge if side > 0 else edge - first
        distances = _PROBES * min(room, 1)
        y = edge + side * distances[distances < room]
        probe = float(y[(np.abs(potential(y)) < _MODEST).argmax()])
        profile = potential.profile_about(probe, lows[term], highs[term], reach)
        low, high = max(first, float(profile.edges[0])), min(last, float(profile.edges[-1]))
        return [
            *flat(_gap(potential, first, low), first, low),
            Stretch(potential, profile, low, high),
            *flat(_gap(potential, last, high), high, last),
        ]

    at = min(sum(each.high <= start for each in branches), len(branches) - 1)
    found = entered(branches[at], start, 1 if start < branches[at].high else -1)
    for side, onward in ((1, branches[at + 1 :]), (-1, branches[:at][::-1])):
        for branch in onward:
            edge = branch.low if side > 0 else branch.high
            if edge not in (found[0].low, found[-1].high):
                break
            more = entered(branch, edge, side)
            if edge not in (more[0].low, more[-1].high):
                formula(branch.term).profile(*sorted((edge, edge + side * _PROBES[0])))  # says why
                raise refusal("is singular beside one of its jumps")
            found = found + more if side > 0 else more + found
    return found


def _without_slivers(branches: list[Branch]) -> list[Branch]:
    kept = [each for each in branches if each.high - each.low > _THINNEST] or branches[:1]
    edges = [branches[0].low, *(each.low for each in kept[1:]), branches[-1].high]
    return [Branch(each.term, *edges[n : n + 2]) for n, each in enumerate(kept)]


def _gap(potential: Potential, end: float, edge: float) -> float | None:
    """V's mean between a branch's end and its profile's edge; None if that is no gap to cross."""
    if not 0 < abs(edge - end) < _WIDEST_GAP:
        return None
    y = end + (edge - end) * _GAP_NODES
    value, weights = potential(y[y != end]), _GAP_WEIGHTS[y != end]
    shares = np.abs(value * weights * (edge - end))
    # At a pole, the nodes nearest to the end would still count.
    if not (shares.sum() < _MOST_IN_GAP and shares[0] < 1e-13):
        return None
    return float(value @ weights)
