"""The result of `scatter`."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy.special import expit

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..support.arrays import BoolArray, FloatArray, read_only
from ..support.checks import one_of
from ..support.lazy import cached_property
from ..support.results import Columns, Estimated, Result
from ..units import Units
from .estimates import Estimates

_FROM_LOG_RATIO: dict[str, Callable[[FloatArray], FloatArray]] = {
    "transmission": lambda log_ratio: expit(-log_ratio),
    "reflection": expit,
    "particle_number": np.exp,
    "log_particle_number": np.copy,
}
# The relative error of T where R is lost in rounding. R is then below about a tenth of this.
_BESIDE_LOST_REFLECTION = 1e-9


@dataclass(frozen=True)
class Outcome:
    """What a method found at each k. T stands wherever the value is not NaN."""

    estimates: Estimates
    resolved: BoolArray  # where R stands too
    refusal: AccuracyError | None = None  # why a value is NaN

    @property
    def relative_error(self) -> FloatArray:
        with np.errstate(over="ignore"):
            return np.expm1(self.estimates.error)


@dataclass(frozen=True, eq=False, repr=False)
class Scattering(Result):
    """Transmission and reflection, from `scatter`, in the shape of `k`.

    Attributes:
        potential, method, units: what was asked for.
        k: the wavenumbers, per unit of y.
        energy: k², or with `units` E = ħ²k²/2m in their unit of energy.
        transmission, reflection: T and R, as shares of the flux. Below 1e-308 they underflow to 0.
        particle_number, log_particle_number: |β_k|² = R/T, and its logarithm.
        error_estimate: the absolute error δ of ln(R/T); inf if it is unknown, as where R is given
            as 0 because it is too small to see.
        relative_error: e^δ − 1, which bounds the error of T, R and R/T, each relative to itself.
        computed_by: what ran, in a line.

    Example:
        >>> found = scatter(PoschlTeller(25), [4, 5], tolerance=1e-9)
        >>> print(found.transmission.round(4), found.relative_error.max() < 1e-8)
        [0.0022 0.5393] True
    """

    potential: Potential
    k: FloatArray
    method: str
    _first_pass: Outcome = field(repr=False)
    #: Measures faint reflections again. It is slow, and T does not need it.
    _refine: Callable[[Outcome], Outcome] | None = field(default=None, repr=False)
    computed_by: str = field(default="", kw_only=True)
    energy: FloatArray = field(kw_only=True)
    units: Units | None = field(default=None, kw_only=True)
    _is_by_energy: bool = field(default=False, kw_only=True)

    @property
    def _axis(self) -> tuple[str, FloatArray, str]:
        """Whichever of k and E was given: its symbol, its values and its unit, if it has one."""
        if self._is_by_energy:
            return "E", np.ravel(self.energy), self.units.energy_symbol if self.units else ""
        return "k", np.ravel(self.k), f"{self.units.length_symbol}⁻¹" if self.units else ""

    def _place(self, index: int) -> str:
        symbol, values, unit = self._axis
        return f"{symbol} = {values[index]:.6g} {unit}".rstrip()

    @cached_property
    def _outcome(self) -> Outcome:
        return self._refine(self._first_pass) if self._refine else self._first_pass

    def _shaped(self, values: FloatArray) -> FloatArray:
        return read_only(values.reshape(np.shape(self.k)))[()]

    def _or_refusal(self, quantity: str) -> FloatArray:
        resolved = self._outcome.resolved
        if not resolved.all():
            raise AccuracyError(
                f"At {self._place(int(resolved.argmin()))} the reflection is too faint to "
                "measure that well. The transmission stands.",
                f"Use where_resolved for the other {self._axis[0]}, or pass a larger tolerance.",
            )
        return self.where_resolved(quantity)

    @property
    def transmission(self) -> FloatArray:
        """T, the share of the flux that gets through; a black hole's greybody factor."""
        return self.where_resolved("transmission")

    @property
    def reflection(self) -> FloatArray:
        """R = 1 − T, with its own relative accuracy."""
        return self._or_refusal("reflection")

    @property
    def particle_number(self) -> FloatArray:
        """|β_k|² = R/T."""
        return self._or_refusal("particle_number")

    @property
    def log_particle_number(self) -> FloatArray:
        """ln(R/T), which never underflows."""
        return self._or_refusal("log_particle_number")

    @property
    def error_estimate(self) -> FloatArray:
        return self._shaped(self._outcome.estimates.error)

    @property
    def relative_error(self) -> FloatArray:
        return self._shaped(self._outcome.relative_error)

    def where_resolved(self, quantity: str) -> FloatArray:
        """The attribute of that name, with NaN in place of a refusal wherever R is too faint."""
        convert = _FROM_LOG_RATIO[one_of("quantity", quantity, tuple(_FROM_LOG_RATIO))]
        log_ratio = self._first_pass.estimates.value
        if quantity != "transmission":
            log_ratio = np.where(self._outcome.resolved, self._outcome.estimates.value, np.nan)
        with np.errstate(over="ignore"):
            return self._shaped(convert(log_ratio))

    def _estimated(self) -> tuple[Estimated, Estimated]:
        """T and R. They have one absolute error, which is best found from the smaller."""
        found, reflection = self._outcome.estimates, self.where_resolved("reflection")
        sign = np.where(found.value > 0, -1, 1)
        ends = expit(sign * np.array([found.least, found.most]))
        error = np.abs(ends - expit(sign * found.value)).max(axis=0)
        # T is from the first pass, even where R has been measured again.
        first = self._first_pass.estimates
        of_transmission = error + np.abs(expit(-first.value) - expit(-found.value))
        if self.method == "numerical":
            is_lost = (found.least == -np.inf) & (found.most == np.inf)
            of_transmission[is_lost] = _BESIDE_LOST_REFLECTION
        return (
            Estimated(self.transmission, self._shaped(of_transmission)),
            Estimated(reflection, self._shaped(error)),
        )

    def _subject(self) -> str:
        symbol, values, unit = self._axis
        span = f"{len(values)} {symbol} from {values[0]:.6g} to {values[-1]:.6g} {unit}".rstrip()
        units = f" in {self.units!r}" if self.units else ""
        return f"{self.potential!r}{units} at {span if len(values) > 1 else self._place(0)}"

    def _summary(self) -> str:
        return f"T = {self._estimated()[0]}"

    def _columns(self) -> Columns:
        transmission, reflection = self._estimated()
        error = self.relative_error
        symbol, values, unit = self._axis
        heading = f"{symbol} ({unit})" if unit else symbol
        return {heading: values, "T": transmission, "R": reflection, "Relative error": error}


def absolute_errors(found: Scattering) -> tuple[FloatArray, FloatArray]:
    """Of T and of R, as the result prints them."""
    transmission, reflection = found._estimated()
    return np.asarray(transmission.errors, float), np.asarray(reflection.errors, float)


def power_spectrum_factor(particle_number: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The least, the phase average and the greatest |α_k + β_k|², given |α_k|² = 1 + |β_k|²."""
    greatest = (np.sqrt(1 + particle_number) + np.sqrt(particle_number)) ** 2
    return 1 / greatest, 1 + 2 * particle_number, greatest
