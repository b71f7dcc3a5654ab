"""`radiation` and its result."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import AccuracyError, InputError
from ..potentials.metric.metric import FIELDS, Metric
from ..support.arrays import FloatArray, read_only
from ..support.checks import one_of
from ..support.lazy import cached_property
from ..support.results import Columns, Estimated, Result
from . import emission
from .partial_waves import PartialWaves

# ω·width, where there is no spectrum to cover: several swings of the cross-section.
_WITHOUT_SPECTRUM = np.linspace(0.05, 6, 120)


@dataclass(frozen=True, eq=False, repr=False)
class Radiation(Result):
    """Absorption and Hawking's emission, from `radiation`, with G = ħ = c = 1.

    Reading a quantity that has no meaning for the metric raises an `AccuracyError` that says why.

    Attributes:
        metric, field: what was asked for.
        omega: the frequencies, per unit of r. The arrays have its shape.
        cross_section: for absorbing a plane wave; an area in four dimensions.
        spectrum: dE/dt dω, of both polarisations or helicities where there are two.
        power: its integral over all ω, whichever were asked for.
        error_estimate, relative_error: of the cross-section and the spectrum, relative to each.
        power_error: relative.
        computed_by: what ran, in a line.

    Example:
        >>> glow = radiation(Metric("1 - 2/r"), "electromagnetic", omega=[0.1, 0.3])
        >>> print(glow.cross_section.round(2), glow.relative_error.max() < 1e-8)
        [ 1.86 87.08] True
    """

    omega: FloatArray
    _waves: PartialWaves
    _sums: FloatArray
    _known_power: emission.Power | None
    computed_by = "direct integration, summed over ℓ until converged"

    @property
    def metric(self) -> Metric:
        return self._waves.metric

    @property
    def field(self) -> str:
        return self._waves.name

    def _shaped(self, values: FloatArray) -> FloatArray:
        return read_only(values.reshape(np.shape(self.omega)))[()]

    @property
    def cross_section(self) -> FloatArray:
        """(2π/ω)ᵈ Σ multiplicity·Γ over the area of the unit sphere, which has d = D − 2."""
        if not self.metric._is_flat_far_away:
            raise AccuracyError(
                "Far away this space is not Minkowski's, so there is no plane wave to absorb, and "
                "no cross-section."
            )
        half = (self.metric.dimension - 1) / 2
        sphere = 2 * math.pi**half / math.gamma(half)
        wavelength = 2 * math.pi / np.ravel(self.omega)
        return self._shaped(wavelength ** (self.metric.dimension - 2) * self._sums[0] / sphere)

    @property
    def spectrum(self) -> FloatArray:
        factor = emission.thermal_factor(self.field, np.ravel(self.omega), self.metric.temperature)
        return self._shaped(self._sums[0] * factor)

    @cached_property
    def _power(self) -> tuple[float, float]:
        if not self.metric.temperature:
            return 0.0, 0.0
        return (self._known_power or emission.power(self._waves, self.metric.temperature))[:2]

    @property
    def power(self) -> float:
        return self._power[0]

    @property
    def power_error(self) -> float:
        return self._power[1]

    @property
    def error_estimate(self) -> FloatArray:
        return self._shaped(self._sums[1])

    @property
    def relative_error(self) -> FloatArray:
        return self.error_estimate

    def _subject(self) -> str:
        return f"a {self.field} field on {self.metric!r}".replace("a e", "an e")

    def _summary(self) -> str:
        try:
            return f"power = {Estimated(self.power, self.power * self.power_error)}"
        except AccuracyError:
            return f"{np.size(self.omega)} ω"

    def _columns(self) -> Columns:
        columns: dict[str, ArrayLike | Estimated] = {"ω": self.omega}
        for title, name in (("σ", "cross_section"), ("dE/dt dω", "spectrum")):
            with suppress(AccuracyError):
                values = getattr(self, name)
                columns[title] = Estimated(values, values * self.relative_error)
        return {**columns, "Relative error": self.relative_error}


def radiation(metric: Metric, field: str = "scalar", omega: ArrayLike | None = None) -> Radiation:
    """A black hole's absorption cross-section, Hawking's spectrum and the total power.

    They are sums of a massless field's greybody factors over ℓ, which stop by their own error.

    Args:
        metric: the black hole.
        field: "scalar", or in four dimensions "electromagnetic" or "dirac".
        omega: one frequency or an array, in units of 1/r, from 0.01 to 80 over the shadow's radius.
            By default they cover the spectrum, unevenly.

    Example:
        >>> print(f"{radiation(Metric('1 - 2/r'), 'scalar').power:.2e}")
        7.44e-05
    """
    if not isinstance(metric, Metric):
        raise InputError("metric", 'must be a Metric, such as Metric("1 - 2/r")')
    waves, power = PartialWaves(metric, one_of("field", field, FIELDS)), None
    if omega is not None:
        values = limits.RADIATED.scaled(1 / waves.width).check_array("omega", omega)
        if not values.size:
            raise InputError("omega", "must hold at least one value")
    else:
        with suppress(AccuracyError):  # reading the power then says why there is none
            power = emission.power(waves, metric.temperature)
        values = power.omega if power else _WITHOUT_SPECTRUM / waves.width
    sums = power.sums if power else np.array(waves.summed(values.ravel()))
    return Radiation(read_only(values)[()], waves, sums, power)
