"""The typed V(φ)."""

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..formulas import survey
from ..formulas.typed import TypedFunction
from ..potentials.profile import widening_edges
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property

#: The largest |φ|, in Planck masses. V is surveyed this far, whether the field goes there or not.
FARTHEST = 100.0


class Inflaton(TypedFunction):
    """`factor` times the text's V(φ), with the cells on which it is proved smooth."""

    def __init__(self, text: str, values: Mapping[str, float], factor: float) -> None:
        super().__init__("potential", text, values, "phi")
        self.factor = factor

    def series(self, at: Array | float, terms: int) -> Array:
        return self.factor * super().series(at, terms)

    @cached_property
    def _cells(self) -> survey.Survey:
        return survey.survey(self.step, widening_edges(0.5, FARTHEST))

    def cells_crossed(self, phi: FloatArray) -> int:
        """Of those on which V is proved smooth; a step that crosses few can miss no feature."""
        first, last = np.searchsorted(self._cells.edges, [phi.min(), phi.max()])
        return int(last - first)

    def is_smooth(self, phi: FloatArray) -> bool:
        """Whether V is smooth over the whole range of these values."""
        low, high = float(phi.min()), float(phi.max())
        return max(-low, high) <= FARTHEST and self._cells.interval(low, high) is not None

    def check_smooth(self, phi: FloatArray) -> None:
        if self.is_smooth(phi):
            return
        if np.abs(phi).max() > FARTHEST:
            raise InputError("potential", f"lets φ run beyond ±{FARTHEST:g}: give it a minimum")
        fault = survey.explain(self.step, self._cells, phi.min(), phi.max())
        raise InputError("potential", fault.reason)
