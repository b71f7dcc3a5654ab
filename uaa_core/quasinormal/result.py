"""The result of `quasinormal_modes`."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..potentials.base import Potential
from ..support.arrays import Array, ComplexArray, FloatArray
from ..support.results import Columns, Estimated, Result, relative

# How many times too small an estimate may be, which costs printed digits. For the series, see
# "Quasinormal modes by UAA" in docs/method.md. WKB's is only the spread of its Padé approximants,
# and was up to 14 times too small on Regge–Wheeler's modes.
_SERIES_MARGIN = 3
_WKB_MARGIN = 30


def estimated(frequency: Array, error: Array, method: str, is_series: bool) -> Estimated:
    margin = _WKB_MARGIN if method == "wkb" else _SERIES_MARGIN if is_series else 1
    return Estimated(frequency, margin * error)


@dataclass(frozen=True, eq=False, repr=False)
class QuasinormalModes(Result):
    """Frequencies for time dependence e^(−iωt), from `quasinormal_modes`; one for each overtone.

    Attributes:
        potential, method, overtones: what was asked for.
        frequency: ω, with Re ω > 0 and Im ω < 0. It is per unit of y, so Mω if the mass is 1.
        error_estimate: absolute.
        relative_error: that over |ω|.
        computed_by: what ran, in a line.
        order: the order of UAA's asymptotic series for each; None by any other method.

    Example:
        >>> found = quasinormal_modes(ReggeWheeler(ell=2), count=2, method="numerical")
        >>> print(found.frequency.round(4), found.computed_by)
        [0.3737-0.089j  0.3467-0.2739j] Leaver's method, converged to 1e-09
    """

    potential: Potential
    method: str
    overtones: tuple[int, ...]
    frequency: ComplexArray
    error_estimate: FloatArray
    order: NDArray[np.int_] | None
    computed_by: str = field(default="", kw_only=True)

    @property
    def relative_error(self) -> FloatArray:
        return relative(self.error_estimate, self.frequency)

    def _estimated(self) -> Estimated:
        return estimated(self.frequency, self.error_estimate, self.method, self.order is not None)

    def _subject(self) -> str:
        return repr(self.potential)

    def _summary(self) -> str:
        return ", ".join(
            f"n={n}: {self._estimated().text(i)}" for i, n in enumerate(self.overtones)
        )

    def _columns(self) -> Columns:
        error = "Rough guide to the error" if self.method == "wkb" else "Error"
        return {"n": self.overtones, "ω": self._estimated(), error: self.error_estimate}
