"""Cut the line into cells on which a formula is provably smooth, and explain where it is not.

A cell is smooth if `discs` shows that V is analytic on a disc about it, and not much larger there
than at its centre. One Chebyshev panel then resolves V, so no feature can hide between its nodes.
Any other cell is a *fault*.
"""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..support.arrays import BoolArray, FloatArray
from .evaluation import enclose, expand
from .gamma import named
from .steps import SWITCHES, Step, Term
from .tree import refusal

#: A feature narrower than this counts as a singularity.
NARROWEST = 1e-7
#: A limit on the work, here and in every solver that starts from these cells.
MAX_CELLS = 2000

# The disc's radius over the cell's width. Bounded on a disc three times its size, a cell's
# Chebyshev series converges like 5.8⁻ⁿ.
_DISC = 1.5
# On the disc V may stray by 1 plus this many times its value. More costs the panel digits, and less
# takes more cells.
_GROWTH = 30.0
_LARGEST = 1e100  # of |V|, so that products of its series stay finite


@dataclass(frozen=True)
class Survey:
    edges: FloatArray
    smooth: BoolArray  # for each cell
    is_cut_short: bool  # by the limit on cells

    def interval(self, low: float, high: float) -> FloatArray | None:
        """The edges of the unbroken smooth interval around [low, high], if there is one."""
        faults = np.flatnonzero(~self.smooth)
        before, after = self.edges[faults + 1] < low, self.edges[faults] > high
        if not (before | after).all():
            return None
        return self.edges[
            faults[before].max(initial=-1) + 1 : faults[after].min(initial=len(self.smooth)) + 1
        ]

    def widest_interval(self) -> FloatArray:
        faults = np.concatenate([[-1], np.flatnonzero(~self.smooth), [len(self.smooth)]])
        widest = int((self.edges[faults[1:]] - self.edges[faults[:-1] + 1]).argmax())
        return self.edges[faults[widest] + 1 : faults[widest + 1] + 1]


def survey(step: Term, edges: FloatArray, narrowest: float = NARROWEST) -> Survey:
    """Halve the cells between `edges` until each is smooth, or is no wider than `narrowest`.

    Past the limit on cells, those farthest from 0 are left as faults.
    """
    low, high = edges[:-1], edges[1:]
    lows, verdicts = [], []
    budget, is_cut_short = MAX_CELLS - len(low), False
    while len(low):
        centre, width = 0.5 * (low + high), high - low
        disc = enclose(step, centre, _DISC * width)
        bounded = disc.analytic & ((disc.spread - 1) / _GROWTH <= np.abs(disc.value))
        bounded = np.broadcast_to(bounded & (np.abs(disc.value) < _LARGEST), centre.shape)
        again = ~bounded & (width > narrowest)
        lost = again & ~(np.abs(disc.value) < _LARGEST)
        if lost.any():  # inside a region where V is not real, only the rim is worth finding
            ends = enclose(step, np.array([low, high]), np.zeros((2, 1))).value
            again &= ~lost | (np.abs(ends) < _LARGEST).any(axis=0)
        nearest = np.flatnonzero(again)[np.argsort(np.abs(centre[again]), kind="stable")]
        given_up = nearest[(budget + 1) // 2 :]
        again[given_up], is_cut_short = False, is_cut_short or len(given_up) > 0
        budget -= int(again.sum())
        lows.append(low[~again])
        verdicts.append(bounded[~again])
        low, high = (np.concatenate([side[again], centre[again]]) for side in (low, high))
        high = np.roll(high, len(high) // 2)
    starts = np.concatenate(lows)
    order = np.argsort(starts)
    edges = np.append(starts[order], edges[-1])
    finite = np.isfinite(expand(step, edges, 1)[0])  # a bounded V may still overflow on the way
    smooth = np.concatenate(verdicts)[order] & finite[:-1] & finite[1:]
    return Survey(edges, smooth, is_cut_short)


def explain(step: Term, found: Survey, low: float, high: float, unit: float = 1) -> InputError:
    """The refusal for a fault in [low, high], which names the innermost part that fails.

    y times `unit` is the user's own y.
    """
    faults = np.flatnonzero(~found.smooth & (found.edges[1:] >= low) & (found.edges[:-1] <= high))
    widths = np.diff(found.edges)[faults]
    centres = found.edges[faults] + widths / 2
    unreal = np.isnan(np.broadcast_to(enclose(step, centres, 0 * widths).value, centres.shape))
    analytic = enclose(step, centres, _DISC * widths).analytic
    worst = np.argmax(unreal * widths) if unreal.any() else np.argmin(widths * (1 + 3 * analytic))
    centre, radius = centres[worst, None], _DISC * widths[worst, None]
    letter = (step.node.variable if isinstance(step, Step) else None) or "y"
    where = f"{letter} = {round(float(np.clip(centre[0], low, high)), 4) * unit + 0.0:g}"
    if radius[0] > 2 * NARROWEST and not unreal.any():
        if np.abs(enclose(step, centre, radius).value) < _LARGEST:
            return refusal(f"varies too fast near {where}: it needs over {MAX_CELLS} cells")
        return refusal(f"is too large to hold near {where}")
    closer = centre + radius * np.array([-1, 1])
    if survey(step, closer, 1e-14 * abs(centre[0]) + 1e-30).smooth.all():
        return refusal(
            f"has a feature near {where} that is too narrow beside its other lengths: under "
            f"{10 * NARROWEST * unit:.1g} wide"
        )
    while isinstance(step, Step):
        failing = [part for part in step.operands if not enclose(part, centre, radius).analytic]
        if not failing:
            break
        step = failing[0]
    if not isinstance(step, Step) or enclose(step, centre, radius).analytic:
        return refusal(f"is too large or too steep near {where}")
    return refusal(f"{_trouble(step, centre)} at {where}, in {step.node.source!r}")


def _trouble(step: Step, centre: FloatArray) -> str:
    values = [enclose(part, centre, 0 * centre).value for part in (step, *step.operands)]
    if any(np.isinf(value) for value in values[1:]):
        return "overflows"
    if np.isnan(values[0]):
        return "is not real"
    if step.node.kind == "call":
        return SWITCHES.get(step.node.label) or named(step.node.label).trouble
    if step.node.kind == "^" and not values[2] < 0:
        return "has a branch point"
    vanishing_top = step.node.kind == "/" and abs(values[1]) < 1e-5
    return "is 0/0" if vanishing_top else "has a pole"
