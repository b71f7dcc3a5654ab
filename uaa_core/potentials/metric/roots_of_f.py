"""A formula for V with a root of something that vanishes at a horizon, as Dirac's √f does.

As typed, √f has only half of its digits there, and jumps where a complex path winds round the
horizon. So each part is held as xᵃ (1 − εx)ᵇ times a factor that is smooth and does not vanish,
with x as in `horizon_chart`. Products and powers then act on a and b, which is exact.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass

import numpy as np

from ...formulas.steps import Step, Term
from ...formulas.typed import applied
from ...special import series
from ...support.arrays import Array
from .chart import Local, Zeros
from .horizons import StaticRegion
from .quotients import Quotient
from .radial import RadialFunction, exponent_of, is_root

_ZERO = 1e-11  # of a Taylor coefficient at a horizon, over the largest of the first few

_Factored = tuple[float, float, Array]  # a, b and the factor


@dataclass(frozen=True)
class _Compound:
    """A part of the formula, some operand of which vanishes at a horizon."""

    step: Step
    operands: tuple["_Part", ...]


_Part = _Compound | Quotient | RadialFunction


def _has_root(step: Term) -> bool:
    return is_root(step) or (isinstance(step, Step) and any(map(_has_root, step.operands)))


def _is_branched(part: _Part) -> bool:
    if not isinstance(part, _Compound):
        return False
    return is_root(part.step) or any(map(_is_branched, part.operands))


def _order(function: RadialFunction, horizon: float, scale: float) -> int:
    if not np.isfinite(horizon):
        return 0
    size = np.abs(function.taylor(horizon, scale, 4))
    return int((size > _ZERO * size.max()).argmax())


def _split(whole: RadialFunction, step: Term, region: StaticRegion) -> _Part:
    if isinstance(step, Step):
        operands = tuple(_split(whole, operand, region) for operand in step.operands)
        if not all(isinstance(operand, RadialFunction) for operand in operands):
            return _Compound(step, operands)
    function = copy(whole)
    function.use(step)
    a = _order(function, region.inner, region.scale)
    b = _order(function, region.outer, region.outer - region.inner)
    return Quotient(function, region, a, b) if a or b else function


def _factored(part: _Part, r: Array, zeros: Zeros) -> _Factored:
    if isinstance(part, RadialFunction):
        return 0, 0, part.of(r)
    if isinstance(part, Quotient):
        return *part.orders, part(r, zeros)
    step, operands = part.step, [_factored(operand, r, zeros) for operand in part.operands]
    (a, b, left), (c, d, right) = operands[0], operands[-1]
    if (exponent := exponent_of(step)) is not None:
        return a * exponent, b * exponent, zeros.root(left, a, exponent)
    if step.node.kind in "*/":
        sign = 1 if step.node.kind == "*" else -1
        return a + sign * c, b + sign * d, applied(step, [left, right])
    a, b = (min(a, c), min(b, d)) if step.node.kind in ("+", "-", "negate") else (0, 0)
    return a, b, applied(step, [_joined((i - a, j - b, hat), zeros) for i, j, hat in operands])


def _joined(factored: _Factored, zeros: Zeros) -> Array:
    a, b, hat = factored
    return series.multiply(zeros.to_the(a, b), hat) if a or b else hat


@dataclass(frozen=True)
class _Continued:
    part: _Part

    def __call__(self, local: Local) -> Array:
        assert local.zeros
        return _joined(_factored(self.part, local.r, local.zeros), local.zeros)


def continued(function: RadialFunction, region: StaticRegion) -> Callable[[Local], Array]:
    """The formula as a series in s, on the branch that is continuous round each horizon."""
    if _has_root(function.step):
        with np.errstate(all="ignore"):
            part = _split(function, function.step, region)
        if _is_branched(part):
            return _Continued(part)
    return _Continued(function)
