"""A typed function of the radius."""

from collections.abc import Mapping

import numpy as np

from ...errors import InputError
from ...formulas import evaluation, syntax, typesetting
from ...formulas.functions import FUNCTIONS
from ...support.arrays import Array


class Radial:
    """`field` is the argument that the text came in, and is named in every refusal."""

    def __init__(self, field: str, text: str, values: Mapping[str, float]) -> None:
        self.field, self.text = field, text
        try:
            tree = syntax.parse(text, values, variable="r")
            for name in tree.parameters:
                if name not in values:
                    hint = syntax.suggestion(name, [*values, *FUNCTIONS])
                    raise syntax.refusal(
                        f"has an unknown name {name!r}{hint}: the variable is r, and a parameter "
                        "needs a value"
                    )
            self._step = evaluation.bind(tree, values)
        except InputError as error:
            raise InputError(field, error.reason) from None
        self.names, self.tex = tree.names, typesetting.tex(tree)

    def __call__(self, r: Array | float) -> Array:
        return self.series(r, 1)[0]

    def series(self, r: Array | float, terms: int) -> Array:
        return evaluation.expand(self._step, np.asarray(r), terms)

    def of(self, r: Array) -> Array:
        """Of a radius that is itself a series."""
        return evaluation.compose(self._step, r)
