"""A finished fit as a potential: `Fit` at unit width, and `Sampled` in the user's own units."""

import math
from copy import copy
from dataclasses import astuple, dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ... import limits
from ...errors import AccuracyError, InputError
from ...support.arrays import Array, FloatArray
from ...support.checks import Range
from ...support.lazy import cached_property
from ..base import Potential
from ..profile import Profile
from . import cells
from .blend import Blend, Tail
from .ends import continuation, continued
from .local_error import LocalError
from .patches import Curve
from .samples import Samples


@dataclass(frozen=True, eq=False)
class Fit(Potential):
    """At unit width. The data ran from `low` to `high`, in units of the user's `length`."""

    blend: Blend
    low: float
    high: float
    length: float
    errors: LocalError

    @staticmethod
    def finish(
        blend: Blend, curve: Curve, samples: Samples, errors: LocalError, noise: tuple[float, float]
    ) -> "Fit":
        """From the `blend` that fits `curve`, with a tail on each end that can have one.

        `noise` bounds the blend's error at the left end and at the right.
        """
        low, high = samples.y[[0, -1]].tolist()
        for side, end, its_noise in zip((-1, 1), (low, high), noise, strict=True):
            if onward := continuation(curve, samples, side, its_noise):
                blend, start, stray = continued(blend, end, side, onward, its_noise)
                errors = errors.at_least(onward.error + stray, start, side)
        return Fit(blend, low, high, samples.unit, errors)

    def times(self, factor: float) -> "Fit":
        return replace(self, blend=self.blend.times(factor), errors=self.errors.times(factor))

    def has_tail(self, side: int) -> bool:
        return isinstance(self.blend.fits[-1 if side > 0 else 0], Tail)

    @property
    def strip(self) -> float:
        return 0.0

    @property
    def unit_fit_error(self) -> float:
        return float(self.errors.error.max())

    def fit_error_at(self, y: FloatArray) -> FloatArray:
        return self.errors.at(y)

    def check_sure(self, low: float, high: float, advice: str) -> None:
        """For a question whose answer carries no error from the fit, or too rough a one."""
        if (y := self.errors.worst_poor_place(low, high)) is not None:
            error = float(np.interp(y, self.errors.y, self.errors.error)) / self.length**2
            raise AccuracyError(
                f"The table leaves V uncertain by {error:.2g} near y = {y * self.length:.6g}.",
                advice,
            )

    @property
    def default_range(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def y_range(self) -> Range:
        left, right = (limits.Y.high * self.has_tail(side) for side in (-1, 1))
        return Range(self.low - left, self.high + right)

    def defining_values(self) -> tuple[object, ...]:
        fits = tuple(astuple(fit) for fit in self.blend.fits)
        ends = self.low, self.high, self.length, astuple(self.errors)
        return fits, self.blend.joints, self.blend.sigmas, *ends

    def series_at(self, s: Array, terms: int) -> Array:
        return self.blend.series(s, terms)

    def check_known(self, low: float, high: float) -> None:
        known = Range(
            -math.inf if self.has_tail(-1) else self.low,
            math.inf if self.has_tail(1) else self.high,
        )
        for y in (low, high):
            if y not in known:
                end = self.low if y < self.low else self.high
                raise InputError(
                    "y",
                    f"must not pass {end * self.length:.10g}, "
                    f"where the data end before V has levelled off, but is {y * self.length:.10g}",
                )

    def outermost(self, side: int) -> float:
        end = self.high if side > 0 else self.low
        if not self.has_tail(side):
            raise AccuracyError(
                f"A wave from far away needs V to settle to a constant on the "
                f"{'right' if side > 0 else 'left'}, and it is still changing where the data end, "
                f"at y = {end * self.length:.10g}.",
                "Give V over a wider range.",
            )
        self.check_sure(self.low, self.high, "Give more rows there, or less noise.")
        return end

    @cached_property
    def _profile(self) -> Profile:
        edges = cells.edges(self.blend, self.low, self.high)
        return cells.RippledProfile(
            self.blend.series, edges, self.errors.y, self.errors.ripple, self.blend.term_size
        )

    def profile(self, low: float, high: float) -> Profile:
        first, last = self._profile.edges[[0, -1]]
        if low < first or high > last:
            self.check_known(low, high)
        return self._profile


class Sampled(Potential):
    """A fit in the user's own units: the base of `Function` and `Table`."""

    def __init__(self, fit: Fit) -> None:
        self._fit = fit

    @property
    def fit_error(self) -> float:
        """An estimate of the largest absolute difference from the V that was sampled."""
        return self._fit.unit_fit_error / self.width**2

    def times(self, factor: float) -> Self:
        multiple = copy(self)
        multiple._fit = self._fit.times(factor)
        return multiple

    def _summary(self) -> str:
        low, high = self.default_range
        return f"y from {low:.10g} to {high:.10g}, fit_error={self.fit_error:.2g}"

    def __call__(self, y: ArrayLike) -> Array:
        return self.series_at(np.asarray(y) + 0.0, 1)[0]

    def series_at(self, s: Array, terms: int) -> Array:
        if not np.isfinite(s).all():
            raise InputError("y", "must hold finite numbers only")
        at = np.asarray(s, np.result_type(s, float)) / self.width
        if at.size:
            self._fit.check_known(float(at.real.min()), float(at.real.max()))
        return self._unchecked_series(at * self.width, terms)

    def _unchecked_series(self, y: Array, terms: int) -> Array:
        powers = np.arange(terms).reshape(-1, *[1] * np.ndim(y))
        return self._fit.series(y / self.width, terms) * self.width ** (-2.0 - powers)

    @property
    def width(self) -> float:
        return self._fit.length

    @property
    def strip(self) -> float:
        return 0.0

    @property
    def unit_fit_error(self) -> float:
        return self._fit.unit_fit_error

    @property
    def y_range(self) -> Range:
        return self._fit.y_range

    @property
    def default_range(self) -> tuple[float, float]:
        return self._fit.low * self.width, self._fit.high * self.width

    def unit_width(self) -> Potential:
        return self._fit

    def scaled_for(self, k: float, low: float = 0, high: float = 0) -> tuple[Potential, float]:
        if low < high:
            advice = "Give more rows there, or keep y away from it."
            self._fit.check_sure(low / self.width, high / self.width, advice)
        return self._fit, self.width

    def defining_values(self) -> tuple[object, ...]:
        return self._fit.defining_values()

    def outermost(self, side: int) -> float:
        return self._fit.outermost(side) * self.width

    def profile(self, low: float, high: float) -> Profile:
        edges = self._fit.profile(low / self.width, high / self.width).edges * self.width
        y, ripple = self._fit.errors.y * self.width, self._fit.errors.ripple / self.width**2
        return cells.RippledProfile(self._unchecked_series, edges, y, ripple, self._term_size)

    def _term_size(self, y: FloatArray) -> FloatArray:
        return self._fit.blend.term_size(y / self.width) / self.width**2

    def default_profile(self) -> Profile:
        return self.profile(*self.default_range)
