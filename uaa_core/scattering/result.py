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
from ..support.tables import html_table
from .estimates import Estimates

_FROM_LOG_RATIO: dict[str, Callable[[FloatArray], FloatArray]] = {
    "transmission": lambda log_ratio: expit(-log_ratio),
    "reflection": expit,
    "particle_number": np.exp,
    "log_particle_number": np.copy,
}


@dataclass(frozen=True)
class Outcome:
    """What a method found at each k. T stands wherever the value is not NaN."""

    estimates: Estimates
    resolved: BoolArray  # where R stands too
    refusal: AccuracyError | None = None  # why a value is NaN


@dataclass(frozen=True, eq=False, repr=False)
class Scattering:
    """Transmission and reflection, in the shape of `k`. A value below 1e-308 underflows to 0."""

    potential: Potential
    k: FloatArray
    method: str
    _first_pass: Outcome = field(repr=False)
    #: Measures faint reflections again. It is slow, and T does not need it.
    _refine: Callable[[Outcome], Outcome] | None = field(default=None, repr=False)

    @cached_property
    def _outcome(self) -> Outcome:
        return self._refine(self._first_pass) if self._refine else self._first_pass

    def _shaped(self, values: FloatArray) -> FloatArray:
        return read_only(values.reshape(np.shape(self.k)))[()]

    def _vouched(self, quantity: str) -> FloatArray:
        resolved = self._outcome.resolved
        if not resolved.all():
            raise AccuracyError(
                f"At k = {np.ravel(self.k)[~resolved][0]:.6g} the reflection is too faint to "
                "measure that well. The transmission stands.",
                "Use where_resolved for the other k, or pass a larger tolerance.",
            )
        return self.where_resolved(quantity)

    @property
    def transmission(self) -> FloatArray:
        """T, the share of the flux that gets through; a black hole's greybody factor."""
        return self.where_resolved("transmission")

    @property
    def reflection(self) -> FloatArray:
        """R = 1 − T, with its own relative accuracy."""
        return self._vouched("reflection")

    @property
    def particle_number(self) -> FloatArray:
        """|β_k|² = R/T."""
        return self._vouched("particle_number")

    @property
    def log_particle_number(self) -> FloatArray:
        """ln(R/T), which never underflows."""
        return self._vouched("log_particle_number")

    @property
    def error_estimate(self) -> FloatArray:
        """The error of ln(R/T), and so the relative one of T, R and |β_k|²; inf if unknown."""
        return self._shaped(self._outcome.estimates.error)

    def where_resolved(self, quantity: str) -> FloatArray:
        """The attribute of that name, with NaN in place of a refusal wherever R is too faint."""
        convert = _FROM_LOG_RATIO[one_of("quantity", quantity, tuple(_FROM_LOG_RATIO))]
        log_ratio = self._first_pass.estimates.value
        if quantity != "transmission":
            log_ratio = np.where(self._outcome.resolved, self._outcome.estimates.value, np.nan)
        with np.errstate(over="ignore"):
            return self._shaped(convert(log_ratio))

    def _repr_html_(self) -> str:
        columns = {"k": self.k, "T": self.transmission, "R": self.where_resolved("reflection")}
        columns["Relative error"] = self.error_estimate
        return html_table(f"Scattering by {self.potential!r}, {self.method}", columns)

    def __repr__(self) -> str:
        def span(values: FloatArray) -> str:
            flat = np.ravel(values)
            return " to ".join(dict.fromkeys(f"{value:.6g}" for value in flat[[0, -1]]))

        error = ""
        if self.method == "uaa":
            error = f"error in ln(R/T) up to {np.max(self.error_estimate):.2g}; "
        return (
            f"<Scattering by {self.potential!r}, {self.method}, at {np.size(self.k)} k = "
            f"{span(self.k)}; {error}transmission {span(self.transmission)}>"
        )


def power_spectrum_factor(particle_number: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The least, the phase average and the greatest |α_k + β_k|², given |α_k|² = 1 + |β_k|²."""
    greatest = (np.sqrt(1 + particle_number) + np.sqrt(particle_number)) ** 2
    return 1 / greatest, 1 + 2 * particle_number, greatest
