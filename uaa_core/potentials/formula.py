"""The user's own potential, from text.

Nothing is known of a formula beforehand. `formulas.survey` finds the cells on which it is smooth,
`formulas.far_features` looks beyond those, and `scale` finds its unit of length.
"""

import math

import numpy as np

from .. import limits
from ..errors import AccuracyError, InputError
from ..formulas import breaks, evaluation, far_features, survey, syntax, typesetting
from ..formulas.rescaling import multiplied, rescaled
from ..formulas.steps import Step, Term
from ..special.blocks import in_blocks
from ..support.arguments import as_arguments
from ..support.arrays import Array, FloatArray
from ..support.checks import Range, real
from ..support.lazy import cached_property
from .base import Potential, Stretch
from .profile import SURVEY_LIMIT, Profile, widening_edges
from .scale import is_scale_free, natural_unit, unit_beside, unit_between, unit_with_breaks
from .stretches import covering, followed

_FIRST_EDGES = widening_edges(0.5)
# Farther out, the rounding of y itself would cost a feature of width 1 its tenth digit.
_FARTHEST_FEATURE = 1e6
_FARTHEST_SOUGHT = 1e9  # a feature out to here is refused, and one beyond is not seen
_NARROWEST = 1e-4  # a pole has cells of any size, but gains nothing from a larger k
_BESIDE_POLE = 1e-3  # a y that is clear of a pole at 0, yet short of V's other features
_WIDEST_MARGIN = 30.0  # past a wall or a break, where V's turning points may still matter
_WALL = 1e30  # an end at which V is above this lets no wave through
# A narrow formula's unit is lengthened until k and the range of y are within these.
_LEAST_K, _LONGEST_RANGE = 0.1, 1e3


class Formula(Potential):
    """V(y) from text such as `h*sech(y)^2*(1 + 0.3*tanh(y))`, with a value for each parameter.

    The text is parsed against an allow-list and never run. V must be real on the range of y that
    is asked for, and smooth but for the jumps and kinks of step, sign, abs, min and max. y may be
    in any unit, and V is in units of 1/y², as k² is.

    Args:
        text: numbers, pi, e, + - * / ^, brackets and the usual functions, as typed or as pasted
            from Python, Mathematica or LaTeX. The variable is the one in a leading `V(x) =`, or
            else y, or else the first of x, r, t and z that has no value.
        parameters: a value for each other name in the text. That of lambda is `lambda_`.

    Example:
        >>> print(Formula("h*exp(-y^2)", h=9)(0.0))
        9.0
        >>> Formula("V0 sech^2(x)", V0=25).variable
        'x'
    """

    def __init__(self, text: str, /, **parameters: float) -> None:
        self._tree = syntax.parse(text, parameters)
        self._text = text
        self._values = {name: real(name, value) for name, value in parameters.items()}
        syntax.check_valued(self._tree, parameters, self.variable)
        for name in parameters:
            if name not in self._tree.names:
                raise InputError(name, "is not a parameter of the formula")
        self._begin(evaluation.bind(self._tree, self._values), 1.0)

    def _begin(self, step: Term, length: float) -> None:
        self._typed, self._length = step, length  # of its unit of y, in the user's
        self._surveys: dict[tuple[float, ...], survey.Survey] = {}
        self._profiles: dict[tuple[float, float], Profile] = {}
        self._by_unit: dict[float, Formula] = {}
        self._by_term: dict[Term, Formula] = {}

    @property
    def text(self) -> str:
        return self._text

    @property
    def variable(self) -> str:
        """The name that the text has for y."""
        return self._tree.variable or syntax.VARIABLES[0]

    @property
    def parameters(self) -> dict[str, float]:
        return dict(self._values)

    @property
    def tex(self) -> str:
        return typesetting.tex(self._tree)

    def __repr__(self) -> str:
        return f"Formula({self._text!r}{as_arguments(self._values)})"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Formula) and self.text == other.text and self._values == other._values
        )

    def __hash__(self) -> int:
        return hash((self._text, frozenset(self._values.items())))

    def defining_values(self) -> tuple[object, ...]:
        return self._text, tuple(sorted(self._values.items()))

    @property
    def strip(self) -> float:
        return 0.0

    @property
    def y_range(self) -> Range:
        return Range(-1, 1).scaled(max(_FARTHEST_FEATURE, SURVEY_LIMIT * self.unit))

    @cached_property
    def k_range(self) -> Range:
        """That of a potential as wide as this one is, or as narrow."""
        narrowest = float(np.diff(self._survey.edges)[self._survey.smooth].min(initial=0.5))
        high = limits.K.high * 0.5 / max(narrowest, _NARROWEST)
        if self.unit < 1:
            high = max(high, self.unit_width().k_range.high / self.unit)
        return Range(limits.K.low / max(self.unit, 1), high)

    @cached_property
    def unit(self) -> float:
        """`width` is 1 whatever the formula looks like, since the default range rests on that."""
        if len(self._branches) < 2:
            return natural_unit(self._in_unit)
        ends = {term: pair for term, *pair in self._branches if isinstance(term, Step)}
        parts = [(_Rewritten(self, term, 1), pair) for term, pair in ends.items()]
        units = (unit_beside(part, *pair) for part, pair in parts if not is_scale_free(part))
        return unit_with_breaks(*breaks.jumps(self._branches), min(units, default=math.inf))

    @property
    def centres(self) -> tuple[float, ...]:
        return far_features.centres(self._step)

    def unit_width(self) -> "Formula":
        return self._in_unit(self.unit)

    def scaled_for(self, k: float, low: float = 0, high: float = 0) -> tuple[Potential, float]:
        """A wave or a range may be far longer than a narrow V, or far nearer to a wide V's pole."""
        unit = self.unit
        if unit < 1:
            unit = min(max(unit, _LEAST_K / k, max(-low, high) / _LONGEST_RANGE), 1)
        elif low * high > 0 and self._survey.interval(0, 0) is None:
            unit = max(min(unit, min(abs(low), abs(high)) / _BESIDE_POLE), 1)
        unit = 2.0 ** round(math.log2(unit))
        return self._in_unit(unit), unit

    def scaled_between(self, low: float, high: float) -> tuple[Potential, float]:
        unit = unit_between(self, low, high)
        return self._in_unit(unit), unit

    def times(self, factor: float) -> "Formula":
        return _Rewritten(self, multiplied(factor, self._step), self._length)

    def _in_unit(self, unit: float) -> "Formula":
        if unit != 1 and unit not in self._by_unit:
            self._by_unit[unit] = _AtUnitWidth(self, rescaled(self._step, unit), unit)
        return self._by_unit.get(unit, self)

    def default_profile(self) -> Profile:
        """Around y = 0, or to its right if V rises to a pole or a wall there."""
        try:
            around = self.profile(0, 0)
        except InputError:
            edges = self._survey.interval(_BESIDE_POLE, _BESIDE_POLE)
            if edges is None:
                edges = self._survey.widest_interval()
            right = self._profile_on(self._resurveyed(edges)) if len(edges) > 1 else None
            if right is None or not (right.poles[0] or self._is_wall(right)):
                raise
            return right
        if around.is_flat:
            return self.profile(self.outermost(-1), self.outermost(1))
        return self._profile_on(self._resurveyed(around.edges))

    def _is_wall(self, right: Profile) -> bool:
        """Whether V at its left end is huge, or rises to y = 0 faster than 1/y², at any scale."""
        y = right.edges[0]
        value, slope = self.series(np.array(y), 2)
        is_spike = 0 < 2 * value < -y * slope and not np.isfinite(self(0.0))
        return bool(is_spike or value > _WALL)

    def _resurveyed(self, edges: FloatArray) -> FloatArray:
        """The smooth interval again, surveyed alone if that may take it nearer to its ends.

        Singularities elsewhere, such as the other poles of tan y, may have used up the cells.
        """
        if not self._survey.is_cut_short or len(edges) > survey.MAX_CELLS / 4:
            return edges
        low, high = edges[[0, -1]]
        around = np.concatenate([[low - 0.1 * (high - low)], edges, [high + 0.1 * (high - low)]])
        found = survey.survey(self._step, around).interval(*[0.5 * (low + high)] * 2)
        return edges if found is None else found

    def all_wells(self) -> Profile:
        return self._to_far_wells(self.default_profile(), -math.inf, math.inf)

    def _to_far_wells(self, usual: Profile, low: float, high: float) -> Profile:
        """The profile, or a longer one if there is a well beyond it and between low and high."""
        beyond = [
            self._within_reach(far_features.far_well(self._step, side * end, side, self._farthest))
            for side, end, limit in ((-1, -usual.edges[0], -low), (1, usual.edges[-1], high))
            if SURVEY_LIMIT <= end < min(_FARTHEST_FEATURE, limit)
        ]
        middle = float(usual.edges[len(usual.edges) // 2])
        edges = self._far_survey.interval(middle, middle) if any(beyond) else None
        return usual if edges is None else self._profile_on(edges)

    @cached_property
    def _branches(self) -> list[breaks.Branch]:
        return breaks.branches(self._typed, -math.inf, math.inf, 0.0)

    @cached_property
    def _step(self) -> Term:
        """V as it was typed, less any switch that never flips."""
        first = self._branches[0]
        return first.term if first[1:] == (-math.inf, math.inf) else self._typed

    @property
    def has_breaks(self) -> bool:
        return isinstance(self._step, Step) and bool(self._step.switches)

    def breaks(self, low: float, high: float) -> FloatArray:
        return breaks.between(self._step, low, high)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        return covering(self, low, high) if self.has_breaks else super().stretches(low, high)

    def stretches_from(self, start: float, low: float, high: float) -> list[Stretch]:
        if (low, high) == (-math.inf, math.inf) and not self.has_breaks:
            return super().stretches_from(start, low, high)
        found = breaks.branches(self._step, low, high, start)
        for part in found[1:]:
            self._within_reach(part.low)
        return followed(found, start, self._branch)

    def _branch(self, term: Term) -> "Formula":
        if term is not self._step and term not in self._by_term:
            self._by_term[term] = _AtUnitWidth(self, term, self._length)
        return self._by_term.get(term, self)

    def profile_about(self, y: float, low: float, high: float, reach: float) -> Profile:
        if (key := (low, high, reach)) not in self._surveys:
            margin = min(max(high - low, 1), _WIDEST_MARGIN)
            edges = widening_edges(0.5, reach)
            kept = slice(
                max(edges.searchsorted(low - margin) - 1, 0), edges.searchsorted(high + margin) + 1
            )
            self._surveys[key] = survey.survey(self._step, edges[kept])
        found = self._surveys[key].interval(y, y)
        if found is None:
            raise survey.explain(self._step, self._surveys[key], y, y, self._length)
        if self._surveys[key].is_cut_short:
            found = self._resurveyed(found)
        return self._to_far_wells(self._profile_on(found), low, high)

    def why_it_ends(self, y: float, side: int) -> str:
        reach = 0.05 * abs(y) + 1e-3
        low, high = sorted((y, y + side * reach))
        beyond = survey.survey(self._step, np.linspace(low, high, 64))
        if beyond.smooth.all():
            return f"beyond that the formula would need over {survey.MAX_CELLS} cells to resolve it"
        return f"the formula {survey.explain(self._step, beyond, low, high, self._length).reason}"

    def series_at(self, s: Array, terms: int) -> Array:
        if not s.ndim:
            return evaluation.expand(self._step, s, terms)
        flat = in_blocks(lambda y: evaluation.expand(self._step, y, terms), s.ravel())
        return flat.reshape(terms, *s.shape)

    @cached_property
    def _survey(self) -> survey.Survey:
        return survey.survey(self._step, _FIRST_EDGES)

    def outermost(self, side: int) -> float:
        usual = super().outermost(side)
        edges = self._survey.interval(usual, usual)
        if edges is None:
            return usual
        return self.feature_beyond(edges, side) or usual

    def feature_beyond(self, edges: FloatArray, side: int) -> float | None:
        feature = far_features.farthest_feature(self._step, edges, side, self._farthest)
        return self._within_reach(feature)

    @property
    def _farthest(self) -> float:
        """How far out features are looked for. A short unit must not hide any."""
        return _FARTHEST_SOUGHT / min(self._length, 1)

    def _within_reach(self, feature: float | None) -> float | None:
        """The position as given, unless it is too far out for a wave to be followed to it."""
        if feature is not None and abs(feature) > _FARTHEST_FEATURE:
            raise AccuracyError(
                f"V is still changing at {self.variable} = {feature * self._length:.3g}, and waves "
                f"can be followed out to {_FARTHEST_FEATURE * self._length:.3g} only.",
                f"Shift {self.variable} so that V's features lie nearer to 0.",
            )
        return feature

    @cached_property
    def _far_survey(self) -> survey.Survey:
        return survey.survey(self._step, widening_edges(0.5, 10 * _FARTHEST_FEATURE))

    def profile(self, low: float, high: float) -> Profile:
        found = self._survey if max(-low, high) < SURVEY_LIMIT else self._far_survey
        edges = found.interval(low, high)
        if edges is None:
            # The whole line may have used up the cells, so look again at this range alone.
            margin = 1e-3 * (high - low) + 1e-5
            local = survey.survey(self._step, np.linspace(low - margin, high + margin, 64))
            edges = local.interval(low, high)
            if edges is None:
                raise survey.explain(self._step, local, low, high, self._length)
        return self._profile_on(edges)

    def _profile_on(self, edges: FloatArray) -> Profile:
        key = (float(edges[0]), float(edges[-1]))
        return self._profiles.setdefault(key, Profile(self.series, edges))


class _Rewritten(Formula):
    """A formula's text with another V, such as a multiple of its own. Only solvers see it."""

    def __init__(self, given: Formula, step: Term, length: float) -> None:
        self._tree, self._text, self._values = given._tree, given._text, given._values
        self._begin(step, length)

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    def defining_values(self) -> tuple[object, ...]:
        return (*super().defining_values(), repr(self._step))


class _AtUnitWidth(_Rewritten):
    @cached_property
    def unit(self) -> float:
        return 1.0
