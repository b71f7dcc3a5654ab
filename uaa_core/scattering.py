"""`scatter` and its result."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from . import limits
from .approximation.comparison import Airy, WeberComparison
from .approximation.split import choose_q0_squared, split
from .arrays import BoolArray, FloatArray, read_only
from .checks import one_of
from .errors import AccuracyError, InputError
from .potentials.base import Potential
from .potentials.landscape import Landscape
from .problem import unit_width
from .reference import reflection
from .reference.free_waves import boundaries

METHODS = ("uaa", "numerical", "exact")

_CHUNK = 16  # values of k for one task of an executor
# A second peak of this relative height makes the two interfere.
_SECOND_PEAK = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class Scattering:
    """Transmission and reflection, in the shape of `k`. A value below 1e-308 underflows to 0."""

    potential: Potential
    k: FloatArray
    method: str
    _first_pass: tuple[FloatArray, BoolArray] = field(repr=False)

    @cached_property
    def _refined(self) -> tuple[FloatArray, BoolArray]:
        return _refine(self.potential.unit_width(), self._k, *self._first_pass)

    @property
    def _k(self) -> FloatArray:
        return np.ravel(self.k) * self.potential.width

    def _shaped(self, values: FloatArray) -> FloatArray:
        return read_only(values.reshape(np.shape(self.k)))[()]

    @property
    def log_particle_number(self) -> FloatArray:
        """ln(R/T), which never underflows."""
        log_ratio, resolved = self._refined
        if not resolved.all():
            raise AccuracyError(
                f"At k = {np.ravel(self.k)[~resolved][0]:.6g} the reflection is too faint to "
                "measure by integration. The transmission stands. Try another method."
            )
        return self._shaped(log_ratio)

    @property
    def transmission(self) -> FloatArray:
        """T, the share of the flux that gets through; a black hole's greybody factor."""
        return self._shaped(expit(-self._first_pass[0]))

    @property
    def reflection(self) -> FloatArray:
        """R = 1 − T, with its own relative accuracy."""
        return self._shaped(np.asarray(expit(self.log_particle_number)))

    @property
    def particle_number(self) -> FloatArray:
        """|β_k|² = R/T."""
        with np.errstate(over="ignore"):
            return self._shaped(np.asarray(np.exp(self.log_particle_number)))

    def where_resolved(self, quantity: str) -> FloatArray:
        """The named quantity, with NaN in place of a refusal wherever R is too faint to measure."""
        log_ratio, resolved = self._refined
        patched = replace(self, _first_pass=(log_ratio, np.ones_like(resolved)))
        return self._shaped(np.where(resolved, np.ravel(getattr(patched, quantity)), np.nan))

    def __repr__(self) -> str:
        def span(values: FloatArray) -> str:
            flat = np.ravel(values)
            return " to ".join(dict.fromkeys(f"{value:.6g}" for value in flat[[0, -1]]))

        return (
            f"<Scattering by {self.potential!r}, {self.method}, at {np.size(self.k)} k = "
            f"{span(self.k)}; transmission {span(self.transmission)}>"
        )


def scatter(
    potential: Potential,
    k: ArrayLike,
    method: str = "uaa",
    *,
    q0_squared: float | None = None,
    executor: Executor | None = None,
) -> Scattering:
    """Transmission, reflection and |β_k|², for one k or an array.

    Args:
        method: "uaa" (first order, R/T = e^(2πa)), "numerical" or "exact".
        q0_squared: for "uaa". By default ¼ where that is allowed, which gives the true exponent.
        executor: shares the values of k out, to a process pool or a Dask cluster, say.
    """
    unit = unit_width(potential)
    one_of("method", method, METHODS)
    values = limits.K.scaled(1 / potential.width).check_array("k", k)
    if not values.size:
        raise InputError("k", "must hold at least one value")
    scaled = values.ravel() * potential.width
    landscape = _whole_line(unit)
    chosen = choose_q0_squared(unit, landscape, None, q0_squared)
    if scaled.min() ** 2 <= min(landscape.ends):
        raise InputError("k", "must be large enough that k² is above V on one side, far out")
    if executor is None:
        result = _log_ratios(unit, scaled, method, chosen)
    else:
        chunks = np.array_split(scaled, math.ceil(len(scaled) / _CHUNK))
        tasks = [executor.submit(_task, unit, chunk, method, chosen) for chunk in chunks]
        ratios, resolved = zip(*(task.result() for task in tasks), strict=True)
        result = np.concatenate(ratios), np.concatenate(resolved)
    return Scattering(potential, read_only(values)[()], method, result)


def power_spectrum_factor(particle_number: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The least, the phase average and the greatest |α_k + β_k|², given |α_k|² = 1 + |β_k|²."""
    greatest = (np.sqrt(1 + particle_number) + np.sqrt(particle_number)) ** 2
    return 1 / greatest, 1 + 2 * particle_number, greatest


def _whole_line(potential: Potential) -> Landscape:
    return potential.landscape(limits.Y.low, limits.Y.high)


def _task(
    potential: Potential, k: FloatArray, method: str, q0_squared: float
) -> tuple[FloatArray, BoolArray]:
    return _refine(potential, k, *_log_ratios(potential, k, method, q0_squared))


def _log_ratios(
    potential: Potential, k: FloatArray, method: str, q0_squared: float
) -> tuple[FloatArray, BoolArray]:
    """ln(R/T), and where R is resolved."""
    landscape = _whole_line(potential)
    resolved = np.ones(len(k), bool)
    if method == "exact":
        known = [potential.exact_log_ratio(float(value)) for value in k]
        if known[0] is None:
            raise InputError("method", 'must be "uaa" or "numerical": no exact result is known')
        return np.array(known, float), resolved
    # Where one side is forbidden for ever, all is reflected.
    log_ratio, open_ = np.full(len(k), np.inf), k * k > max(landscape.ends)
    if method == "numerical":
        log_ratio[open_], resolved[open_] = reflection.on_real_axis(potential, landscape, k[open_])
    elif open_.any():
        boundaries(potential, landscape, float(k[open_].min()))  # refuses if V never settles
        _check_one_peak(landscape)
        log_ratio[open_] = [_by_uaa(potential, float(value), q0_squared) for value in k[open_]]
    return log_ratio, resolved


def _check_one_peak(landscape: Landscape) -> None:
    heights = [peak.height - min(landscape.ends) for peak in landscape.peaks]
    if len(heights) > 1 and heights[1] > _SECOND_PEAK * abs(heights[0]):
        raise AccuracyError(
            "This potential has several peaks, so more than two turning points reflect, and the "
            'uniform approximation covers two. Use method="numerical".'
        )


def _by_uaa(potential: Potential, k: float, q0_squared: float) -> float:
    """2πa = πζ₀². With no turning point the first order reflects nothing."""
    edges = _whole_line(potential).edges
    comparison = split(potential, k, q0_squared, edges[1], edges[-2]).comparison
    if isinstance(comparison, WeberComparison):
        return math.pi * comparison.zeta0_squared
    return math.inf if isinstance(comparison, Airy) else -math.inf


def _refine(
    potential: Potential, k: FloatArray, log_ratio: FloatArray, resolved: BoolArray
) -> tuple[FloatArray, BoolArray]:
    """Measure faint reflections again, off the real axis."""
    log_ratio, resolved = log_ratio.copy(), resolved.copy()
    landscape = _whole_line(potential)
    for index in np.flatnonzero(~resolved):
        value = float(k[index])
        try:
            depth = -0.5 * _by_uaa(potential, value, 0.0)  # this places the contour, and no more
        except AccuracyError:
            continue
        found = reflection.off_axis(potential, landscape, value, depth)
        if found is not None:
            log_ratio[index], resolved[index] = found, True
    return log_ratio, resolved
