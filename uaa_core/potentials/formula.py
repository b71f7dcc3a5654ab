"""The user's own potential, from text."""

import numpy as np

from .. import limits
from ..errors import AccuracyError, InputError
from ..formulas import evaluation, outskirts, survey, syntax, typesetting
from ..formulas.stretching import stretched
from ..special.blocks import in_blocks
from ..support.arrays import Array, FloatArray
from ..support.checks import Range, real
from ..support.lazy import cached_property
from .base import Potential
from .landscape import HORIZON, Landscape, widening_edges
from .scale import natural_unit

_FIRST_EDGES = widening_edges(0.5)
# Farther out, the rounding of y itself would cost a feature of width 1 its tenth digit.
_FARTHEST_FEATURE = 1e6
_NARROWEST = 1e-4  # a pole has cells of any size, but gains nothing from a larger k
_BESIDE_POLE = 1e-3
_WALL = 1e30


class Formula(Potential):
    """V(y) from text such as `h*sech(y)^2*(1 + 0.3*tanh(y))`, with a value for each parameter.

    The text is parsed against an allow-list and never run. V must be real and smooth on the
    range of y that is asked for.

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
        self._step = evaluation.bind(self._tree, self._values)
        self._landscapes: dict[tuple[float, float], Landscape] = {}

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
        values = "".join(f", {name}={value!r}" for name, value in self._values.items())
        return f"Formula({self._text!r}{values})"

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
        return Range(-1, 1).scaled(max(_FARTHEST_FEATURE, HORIZON * self.unit))

    @cached_property
    def k_range(self) -> Range:
        """That of a potential as wide as this one is, or as narrow."""
        narrowest = float(np.diff(self._survey.edges)[self._survey.smooth].min(initial=0.5))
        return Range(limits.K.low / self.unit, limits.K.high * 0.5 / max(narrowest, _NARROWEST))

    @cached_property
    def unit(self) -> float:
        """`width` is 1 whatever the formula looks like, since the default range rests on that."""
        try:
            return natural_unit(self, self.home())
        except (InputError, AccuracyError):  # the range that is asked for will say what is wrong
            return 1.0

    def unit_width(self) -> "Formula":
        return self if self.unit == 1 else self._stretched

    @cached_property
    def _stretched(self) -> "Formula":
        return _Stretched(self)

    def home(self) -> Landscape:
        """Around y = 0, or to its right if V rises to a pole or a wall there."""
        try:
            around = self.landscape(0, 0)
        except InputError:
            edges = self._survey.stretch(_BESIDE_POLE, _BESIDE_POLE)
            if edges is None:
                edges = self._survey.widest_stretch()
            right = self._landscape_on(edges) if len(edges) > 1 else None
            if right is None or not (right.poles[0] or right.ends[0] > _WALL):
                raise
            return right
        if around.is_flat:
            return self.landscape(self.outermost(-1), self.outermost(1))
        return around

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
        edges = self._survey.stretch(usual, usual)
        feature = None if edges is None else outskirts.farthest_feature(self._step, edges, side)
        if feature is not None and abs(feature) > _FARTHEST_FEATURE:
            raise AccuracyError(
                f"V is still changing at {self.variable} = {feature:.3g}, and waves can be "
                f"followed out to {_FARTHEST_FEATURE:g} only.",
                f"Shift or rescale {self.variable}.",
            )
        return feature or usual

    @cached_property
    def _far_survey(self) -> survey.Survey:
        return survey.survey(self._step, widening_edges(0.5, 10 * _FARTHEST_FEATURE))

    def landscape(self, low: float, high: float) -> Landscape:
        found = self._survey if max(-low, high) < HORIZON else self._far_survey
        edges = found.stretch(low, high)
        if edges is None:
            # The whole line may have used up the cells, so look again at this range alone.
            margin = 1e-3 * (high - low) + 1e-5
            local = survey.survey(self._step, np.linspace(low - margin, high + margin, 64))
            edges = local.stretch(low, high)
            if edges is None:
                raise survey.explain(self._step, local, low, high)
        return self._landscape_on(edges)

    def _landscape_on(self, edges: FloatArray) -> Landscape:
        key = (float(edges[0]), float(edges[-1]))
        return self._landscapes.setdefault(key, Landscape(self.series, edges))


class _Stretched(Formula):
    """unit²·V(unit·y)."""

    def __init__(self, given: Formula) -> None:
        super().__init__(given.text, **given.parameters)
        self._given, self._step = given, stretched(given._step, given.unit)

    @cached_property
    def unit(self) -> float:
        return 1.0

    def landscape(self, low: float, high: float) -> Landscape:
        try:
            return super().landscape(low, high)
        except InputError:  # the fault is better named in the user's own y
            self._given.landscape(low * self._given.unit, high * self._given.unit)
            raise
