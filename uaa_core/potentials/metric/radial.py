"""A typed function of r that keeps its digits where its text cancels.

Hořava's 1 + wr² − √(w²r⁴ + 4wr) is a difference of terms that grow like r², and Gauss–Bonnet's
metric is alike. Far out each such difference is replaced by its expansion in 1/r, from a radius
beyond which the two agree to the formula's own rounding.
"""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from ...formulas import evaluation
from ...formulas.functions import power
from ...formulas.steps import Step, Term
from ...formulas.tree import Node
from ...formulas.typed import TypedFunction, applied
from ...special import series
from ...support.arrays import Array, FloatArray
from ...support.lazy import cached_property
from ...support.rounding import EPSILON
from . import expansions
from .expansions import Expansion, NoExpansionError
from .faded import faded

_RADII = np.geomspace(1e-9, 1e13, 22 * 12 + 1)
_SPAN = 30.0  # powers of 1/r; with more, the coefficients of a large hole overflow
_LOSS = 200  # times rounding. A difference that loses less is left as it is, for its derivatives.
_AGREEMENT = 2 * EPSILON  # a constant's own rounding is not counted in the bound


@dataclass(frozen=True)
class _Mended:
    """A part of a formula that holds what must be mended, or with `far` or `growth` is that."""

    step: Step
    operands: tuple["_Mended | Term", ...]
    is_one_sided: bool  # whether r < 0 is no part of the spacetime
    far: Expansion | None = None
    reach: float = np.inf
    growth: int = 0  # p, for a root of u ~ rᵖ. That of u/rᵖ has no cut out to complex infinity.

    @cached_property
    def onset(self) -> tuple[float, float]:
        """The |r| up to which nothing in it is mended: for real r, and for complex."""
        own = self.reach, -1.0 if self.growth else self.reach
        inner = [each.onset for each in self.operands if isinstance(each, _Mended)]
        real, off_axis = np.min([own, *inner], axis=0).tolist()
        return real, off_axis


def exponent_of(step: Term) -> float | None:
    """That of a step which is a constant power."""
    if not isinstance(step, Step):
        return None
    if step.node.kind == "^" and not isinstance(step.operands[-1], Step):
        return float(step.operands[-1])
    return 0.5 if step.node.kind == "call" and step.node.label == "sqrt" else None


def is_root(step: Term) -> bool:
    return not (exponent_of(step) or 0.0).is_integer()


def _value(part: _Mended | Term, r: Array) -> Array:
    if not isinstance(part, _Mended):
        return evaluation.compose(part, r)
    if part.far:
        size, real = np.abs(r[0]), r[0].real
        far = (size > part.reach) & (real > (-0.7 * size if part.is_one_sided else 0))
        if far.all():
            return part.far.at_large(r)
    operands = [_value(operand, r) for operand in part.operands]
    if part.growth and np.iscomplexobj(r):
        exponent = exponent_of(part.step) or 0.0
        level = series.multiply(operands[0], power(r, -part.growth))
        return series.multiply(power(level, exponent), power(r, part.growth * exponent))
    result = applied(part.step, operands)
    if part.far and far.any():
        result[:, far] = part.far.at_large(r[:, far])
    return result


def _rounded(part: _Mended | Term, r: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Its value, and a first-order bound on its rounding error in units of `EPSILON`."""
    if not isinstance(part, _Mended | Step):
        return part + 0 * r, 0 * r
    step = part.step if isinstance(part, _Mended) else part
    if step.is_switch or not step.operands:
        return evaluation.compose(step, r[None])[0], 0 * r
    operands = np.array([_rounded(operand, r) for operand in part.operands])
    # Each operand in turn carries its error, as the second term of a series.
    each = operands[:, :, None] * np.ones((len(operands), 1))
    each[:, 1] *= np.eye(len(operands))[..., None]
    value, errors = applied(step, list(each))
    value, noise = value[0], np.abs(value[0]) + np.abs(errors).sum(axis=0)
    if isinstance(part, _Mended) and part.far:
        value = np.where(r > part.reach, part.far.at_large(r[None])[0], value)
        noise = np.where(r > part.reach, np.abs(value), noise)
    return value, noise


def _cancels(part: _Mended | Term) -> bool:
    value, noise = _rounded(part, _RADII[-1:])
    return bool(noise[0] > _LOSS * abs(value[0]))


def _mended(step: Term, is_one_sided: bool) -> _Mended | Term:
    if not isinstance(step, Step) or step.is_switch:
        return step
    operands = tuple(_mended(operand, is_one_sided) for operand in step.operands)
    part = _Mended(step, operands, is_one_sided)
    if step.node.kind not in "*/" and _cancels(part):
        with suppress(NoExpansionError):
            far = expansions.expanded(step, expansions.variable(-1, _SPAN))
            return replace(part, far=far, reach=_reach(part, far))
    if is_one_sided and is_root(step):
        near, farthest = _value(operands[0], _RADII[None, [-13, -1]])[0]
        if 300 < farthest / near < 1e20:
            return replace(part, growth=round(np.log10(farthest / near)))
    return part if any(isinstance(operand, _Mended) for operand in operands) else step


def _reach(part: _Mended, far: Expansion) -> float:
    """The r beyond which the expansion is needed, and is the formula to within its rounding."""
    value, noise = _rounded(part, _RADII)
    summed = far.at_large(_RADII[None])[0]
    holds = (np.abs(summed - value) <= _AGREEMENT * noise) & (_LOSS * np.abs(summed) < noise)
    if not holds[-1]:
        raise NoExpansionError
    return float(_RADII[np.flatnonzero(~holds).max(initial=-1) + 1])


class RadialFunction(TypedFunction):
    """f, h, R or a formula for V. `is_one_sided` says that r is positive throughout."""

    def __init__(
        self,
        field: str,
        text: str,
        values: Mapping[str, float],
        is_one_sided: bool,
        defined: Mapping[str, Node] | None = None,
        tree: Node | None = None,
    ) -> None:
        super().__init__(field, text, values, "r", defined, tree)
        self._is_one_sided = is_one_sided
        self.use(self.step)

    def use(self, step: Term) -> None:
        """Evaluate this from now on: the whole formula, or a branch or part of it."""
        self.step = step
        self._faded: RadialFunction | None = None
        #: The Re r beyond which `fade` leaves terms out. It may be ±∞.
        self.seam = np.inf
        with np.errstate(all="ignore"):
            self._form = _mended(step, self._is_one_sided) if _cancels(step) else step

    def keep_between(self, low: float, high: float) -> None:
        """Take the branch that holds there, and refuse a jump or a kink."""
        if (branch := self.branch_between(low, high)) is not self.step:
            self.use(branch)

    def _is_as_typed(self, r: Array | float) -> bool:
        form = self._form
        if not isinstance(form, _Mended):
            return True
        return not (np.abs(r) > form.onset[np.iscomplexobj(r)]).any()

    def fade(self, horizon: float, size: float, allows_seam: bool) -> None:
        """From now on, leave out at complex r the exponentials that are below rounding at Re r."""
        found = faded(self.step, horizon, size)
        if found and (allows_seam or found[1] == -np.inf):
            self._faded, self.seam = copy(self), found[1]
            self._faded.use(found[0])

    def series(self, at: Array | float, terms: int) -> Array:
        if self._is_as_typed(at):
            return super().series(at, terms)
        return self.of(series.line(at, 1, terms))

    def of(self, variable: Array) -> Array:
        if not (self._faded and np.iscomplexobj(variable)):
            return self._whole(variable)
        beyond = variable[0].real > self.seam
        result = np.empty_like(variable)
        for where, function in ((beyond, self._faded.of), (~beyond, self._whole)):
            if where.any():
                result[:, where] = function(variable[:, where])
        return result

    def _whole(self, variable: Array) -> Array:
        if self._is_as_typed(variable[0]):
            return super().of(variable)
        with np.errstate(all="ignore"):
            return _value(self._form, variable.reshape(len(variable), -1)).reshape(variable.shape)

    def near(self, r: FloatArray) -> FloatArray:
        """As `of` for one series, which may start at an r = 0 that the text divides by."""
        if r[0] == 0:
            try:
                with np.errstate(all="ignore"):
                    found = expansions.expanded(self.step, expansions.variable(1, len(r)))
            except NoExpansionError:
                return self.of(r)
            if found.order >= len(r) and np.isin(found.powers, np.arange(2 * len(r))).all():
                taylor = np.bincount(found.powers.astype(int), found.coefficients, len(r))
                return series.compose(taylor, r)
        return self.of(r)

    def taylor(self, centre: float, scale: float, terms: int) -> FloatArray:
        """The coefficients of the powers of (r − centre)/scale."""
        return self.near(series.line(centre, scale, terms))
