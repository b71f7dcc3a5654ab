"""The result of `quasinormal_modes`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..reference.two_horizons import Modes
from ..support.arrays import Array, ComplexArray, FloatArray, read_only
from ..support.checks import one_of
from ..support.lazy import cached_property
from ..support.results import Columns, Estimated, Result, relative
from .eikonal import eikonal_frequencies
from .overdamped import overdamped_modes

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

    If some overtones were refused, reading an array that has a gap raises the `AccuracyError` of
    the first. `where_resolved` gives the rest.

    Attributes:
        potential, method, overtones: what was asked for.
        frequency: ω, with Re ω > 0 and Im ω < 0. It is per unit of y, so Mω if the mass is 1.
        error_estimate: absolute.
        relative_error: that over |ω|.
        quality_factor: Re ω/2|Im ω|.
        eikonal: for a black hole, the estimate from its photon sphere. Compare with `frequency`.
        refusals: for each overtone that was refused, the reason.
        overdamped, overdamped_error: the frequencies on the imaginary axis, and their errors.
        computed_by: what ran, in a line.
        order: the order of UAA's asymptotic series for each; None by any other method.

    Example:
        >>> found = quasinormal_modes(ReggeWheeler(ell=2), count=2, method="numerical")
        >>> print(found.frequency.round(4), found.computed_by)
        [0.3737-0.089j  0.3467-0.2739j] Leaver's method, converged to 1e-09
        >>> hole = ReggeWheeler(ell=1, spin=0, cosmological_constant=0.06)
        >>> print(quasinormal_modes(hole, count=2, method="numerical").overdamped.imag.round(6))
        [-0.141003]
    """

    potential: Potential
    method: str
    overtones: tuple[int, ...]
    _frequency: ComplexArray  # NaN where refused, as is the error
    _error: FloatArray
    _order: NDArray[np.int_] | None  # 0 where refused
    computed_by: str = field(default="", kw_only=True)
    _refused: Mapping[int, AccuracyError] = field(default_factory=dict, kw_only=True)

    @property
    def refusals(self) -> dict[int, str]:
        return {overtone: refusal.reason for overtone, refusal in self._refused.items()}

    def where_resolved(self, quantity: str) -> Array:
        """The attribute of that name, with NaN in place of each overtone that was refused."""
        omega = self._frequency
        orders = np.zeros(len(omega)) if self._order is None else self._order
        arrays: dict[str, Array] = {
            "frequency": omega,
            "error_estimate": self._error,
            "relative_error": relative(self._error, omega),
            "quality_factor": relative(omega.real, 2 * omega.imag),
            "order": read_only(np.where(orders > 0, orders, np.nan)),
        }
        return arrays[one_of("quantity", quantity, tuple(arrays))]

    def _refuse_a_gap(self, quantity: str) -> None:
        for refusal in self._refused.values():
            advice = f'where_resolved("{quantity}") gives the other overtones.'
            raise AccuracyError(refusal.reason, f"{refusal.advice} {advice}".strip())

    def _whole(self, quantity: str) -> Array:
        self._refuse_a_gap(quantity)
        return self.where_resolved(quantity)

    @property
    def frequency(self) -> ComplexArray:
        return self._whole("frequency")

    @property
    def error_estimate(self) -> FloatArray:
        return self._whole("error_estimate")

    @property
    def relative_error(self) -> FloatArray:
        return self._whole("relative_error")

    @property
    def quality_factor(self) -> FloatArray:
        return self._whole("quality_factor")

    @property
    def eikonal(self) -> ComplexArray:
        return read_only(eikonal_frequencies(self.potential, self.overtones))

    @property
    def order(self) -> NDArray[np.int_] | None:
        if self._order is not None:
            self._refuse_a_gap("order")
        return self._order

    @cached_property
    def _overdamped(self) -> Modes:
        return overdamped_modes(self.potential, -float(np.nanmin(self._frequency.imag)))

    @property
    def overdamped(self) -> ComplexArray:
        """The ω on the imaginary axis that decay more slowly than the last overtone resolved.

        They are least damped first, and right to 1e-6, whatever the method. They are found when
        first read, and refused unless it is sure that none is missed. With no cosmological horizon
        that axis is a branch cut, and this is empty. Only what decays is listed: not the constant
        field at ω = 0 that ℓ = 0 allows, nor a mode that grows.
        """
        return read_only(self._overdamped.frequency)

    @property
    def overdamped_error(self) -> FloatArray:
        """Absolute."""
        return read_only(self._overdamped.error)

    def _estimated(self) -> Estimated:
        return estimated(self._frequency, self._error, self.method, self._order is not None)

    def _accuracy(self) -> str:
        errors = self.where_resolved("relative_error")
        return f"relative error {'up to ' * (len(errors) > 1)}{np.nanmax(errors):.2g}"

    def _subject(self) -> str:
        return repr(self.potential)

    def _summary(self) -> str:
        return ", ".join(
            f"n={n}: {self._estimated().text(i)}" for i, n in enumerate(self.overtones)
        )

    def _columns(self) -> Columns:
        error = "Rough guide to the error" if self.method == "wkb" else "Error"
        return {"n": self.overtones, "ω": self._estimated(), error: self._error}
