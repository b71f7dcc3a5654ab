"""A typed function whose variable has a set name, such as a metric's f(r)."""

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..support.arrays import Array
from . import evaluation, syntax, typesetting


class TypedFunction:
    """`field` is the argument that the text came in, and is named in every refusal."""

    def __init__(self, field: str, text: str, values: Mapping[str, float], variable: str) -> None:
        self.field, self.text = field, text
        try:
            tree = syntax.parse(text, values, variable)
            syntax.check_valued(tree, values, variable)
            self.step = evaluation.bind(tree, values)
        except InputError as error:
            raise InputError(field, error.reason) from None
        self.names, self.tex = tree.names, typesetting.tex(tree)

    def __call__(self, at: Array | float) -> Array:
        return self.series(at, 1)[0]

    def series(self, at: Array | float, terms: int) -> Array:
        return evaluation.expand(self.step, np.asarray(at), terms)

    def of(self, variable: Array) -> Array:
        """Of a variable that is itself a series."""
        return evaluation.compose(self.step, variable)
