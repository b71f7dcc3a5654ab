"""A finished fit as a potential: `Fit` at unit width, and `Sampled` in the user's own units."""

import math
from dataclasses import astuple, dataclass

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
from .patches import Curve
from .samples import Samples


@dataclass(frozen=True, eq=False)
class Fit(Potential):
    """At unit width. The data ran from `low` to `high`, in units of the user's `length`."""

    blend: Blend
    low: float
    high: float
    length: float
    error: float  # the largest anywhere
    ripple: float  # the largest away from walls; a rise and fall within it is no peak

    @staticmethod
    def finish(
        blend: Blend, curve: Curve, samples: Samples, errors: FloatArray, ripple: float
    ) -> "Fit":
        """From the `blend` that fits `curve`, with a tail on each end that can have one.

        `errors` are the blend's error at the left end, its largest, and that at the right end.
        """
        low, high = samples.y[[0, -1]].tolist()
        error = float(errors[1])
        for side, end, noise in ((-1, low, float(errors[0])), (1, high, float(errors[2]))):
            if onward := continuation(curve, samples, side, noise):
                blend, stray = continued(blend, end, side, onward, noise)
                error, ripple = max(error, onward.error + stray), max(ripple, onward.error + stray)
        return Fit(blend, low, high, samples.unit, error, ripple)

    def has_tail(self, side: int) -> bool:
        return isinstance(self.blend.fits[-1 if side > 0 else 0], Tail)

    @property
    def strip(self) -> float:
        return 0.0

    @property
    def unit_fit_error(self) -> float:
        return self.error

    @property
    def default_range(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def y_range(self) -> Range:
        left, right = (limits.Y.high * self.has_tail(side) for side in (-1, 1))
        return Range(self.low - left, self.high + right)

    def defining_values(self) -> tuple[object, ...]:
        fits = tuple(astuple(fit) for fit in self.blend.fits)
        ends = self.low, self.high, self.length, self.error, self.ripple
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
        return end

    @cached_property
    def _profile(self) -> Profile:
        edges = cells.edges(self.blend, self.low, self.high)
        # A ripple runs from the error on one side of V to the error on the other.
        return cells.RippledProfile(self.blend.series, edges, 2 * self.ripple)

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
        return self._fit.error / self.width**2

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
        return self._fit.error

    @property
    def y_range(self) -> Range:
        return self._fit.y_range

    @property
    def default_range(self) -> tuple[float, float]:
        return self._fit.low * self.width, self._fit.high * self.width

    def unit_width(self) -> Potential:
        return self._fit

    def defining_values(self) -> tuple[object, ...]:
        return self._fit.defining_values()

    def outermost(self, side: int) -> float:
        return self._fit.outermost(side) * self.width

    def profile(self, low: float, high: float) -> Profile:
        edges = self._fit.profile(low / self.width, high / self.width).edges * self.width
        ripple = 2 * self._fit.ripple / self.width**2
        return cells.RippledProfile(self._unchecked_series, edges, ripple)

    def default_profile(self) -> Profile:
        return self.profile(*self.default_range)
