"""The user's own potential, from text."""

import numpy as np

from ..errors import AccuracyError, InputError
from ..formulas import evaluation, outskirts, survey, syntax, typesetting
from ..formulas.functions import FUNCTIONS
from ..special.blocks import in_blocks
from ..support.arrays import Array
from ..support.checks import real
from ..support.lazy import cached_property
from .base import Potential
from .landscape import HORIZON, Landscape, widening_edges

_FIRST_EDGES = widening_edges(0.5)
# Farther out, the rounding of y itself would cost a feature of width 1 its tenth digit.
_FARTHEST_FEATURE = 1e6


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
        for name in self._tree.parameters:
            if name not in parameters:
                hint = syntax.suggestion(name, [*parameters, *FUNCTIONS])
                keyword = "lambda_" if name == "lambda" else name
                raise syntax.refusal(
                    f"has an unknown name {name!r}{hint}: the variable is {self.variable}, and a "
                    f"parameter needs a value, as in {keyword}=1"
                )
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
        key = (float(edges[0]), float(edges[-1]))
        return self._landscapes.setdefault(key, Landscape(self.series, edges))
