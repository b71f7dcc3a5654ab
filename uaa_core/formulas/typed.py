"""A typed function whose variable has a set name, such as a metric's f(r)."""

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..special import series
from ..support.arrays import Array
from . import breaks, evaluation, gamma, syntax, typesetting
from .functions import FUNCTIONS, power
from .steps import Step, Term


def applied(step: Step, operands: list[Array]) -> Array:
    """A step's own operation, on series that stand for its operands. It must be no switch."""
    kind, left, right = step.node.kind, operands[0], operands[-1]
    if kind in ("negate", "call"):
        return -left if kind == "negate" else gamma.named(step.node.label).series(left)
    if kind in "+-":
        return series.add(left, right if kind == "+" else -right)
    if kind in "*/":
        return (series.multiply if kind == "*" else series.divide)(left, right)
    if not isinstance(step.operands[-1], Step):
        return power(left, float(step.operands[-1]))
    return FUNCTIONS["exp"].series(series.multiply(right, FUNCTIONS["log"].series(left)))


class TypedFunction:
    """`field` is the argument that the text came in, and is named in every refusal.

    `defined` has other functions that the text may name. `tree` is given if the function is
    only a part of the text.
    """

    def __init__(
        self,
        field: str,
        text: str,
        values: Mapping[str, float],
        variable: str,
        defined: Mapping[str, syntax.Node] | None = None,
        tree: syntax.Node | None = None,
    ) -> None:
        self.field, self.text, self._variable = field, text, variable
        try:
            tree = tree or syntax.parse(text, values, variable, defined or ())
            self.tree = tree = tree.substituted(defined) if defined else tree
            syntax.check_valued(tree, values, variable)
            self.step: Term = evaluation.bind(tree, values)
        except InputError as error:
            raise InputError(field, error.reason) from None
        self.names, self.tex = tree.names, typesetting.tex(tree)

    def __call__(self, at: Array | float) -> Array:
        return self.series(at, 1)[0]

    def series(self, at: Array | float, terms: int) -> Array:
        return evaluation.expand(self.step, np.asarray(at), terms)

    def branch_between(self, low: float, high: float) -> Term:
        """The smooth function that holds there. Refuses if there is a jump or a kink."""
        if not (isinstance(self.step, Step) and self.step.switches):
            return self.step
        first, *others = breaks.branches(self.step, low, high, low if low > -np.inf else 0.0)
        if others or (first.low, first.high) != (low, high):
            raise InputError(
                self.field,
                f"has a jump or a kink at {self._variable} = {first.high:.6g}, where it must be "
                "smooth. Round it off, as with (1 + tanh(x/w))/2 for step(x)",
            )
        return first.term

    def of(self, variable: Array) -> Array:
        """Of a variable that is itself a series."""
        return evaluation.compose(self.step, variable)
