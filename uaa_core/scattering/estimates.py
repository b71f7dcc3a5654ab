"""ln(R/T) with what is known of its error, for a row of values of k."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ..support.arrays import Array, FloatArray
from ..support.rounding import ROUNDING


@dataclass(frozen=True)
class Estimates:
    """The true ln(R/T) lies between `least` and `most`. A value is NaN where there is none.

    A reflection lost in rounding has `least` = −inf, while `most` still fixes T.
    """

    value: FloatArray
    least: FloatArray
    most: FloatArray

    @staticmethod
    def unknown(count: int) -> "Estimates":
        return Estimates(np.full(count, np.nan), np.full(count, -np.inf), np.full(count, np.inf))

    @staticmethod
    def around(value: FloatArray, error: FloatArray) -> "Estimates":
        known = np.isfinite(error)
        margin = np.where(known, error, 0)
        least, most = (
            np.where(known, value - margin, -np.inf),
            np.where(known, value + margin, np.inf),
        )
        return Estimates(value, least, most)

    @staticmethod
    def of(
        reflected: FloatArray, error: FloatArray, log_scale: FloatArray, scale_error: FloatArray
    ) -> "Estimates":
        """From the reflected amplitude and its error, with R/T = reflected²·exp(log_scale)."""
        sizes = np.array([reflected, np.fmax(reflected - error, 0), reflected + error])
        with np.errstate(divide="ignore"):
            value, least, most = 2 * np.log(sizes) + log_scale
        slack = scale_error + 0.5 * ROUNDING * (4 + np.abs(most))
        return Estimates(value, least - slack, most + slack)

    def __getitem__(self, where: Array) -> "Estimates":
        return Estimates(self.value[where], self.least[where], self.most[where])

    def __setitem__(self, where: Array, other: "Estimates") -> None:
        self.value[where], self.least[where] = other.value, other.least
        self.most[where] = other.most

    @property
    def error(self) -> FloatArray:
        """Of ln(R/T), and so the relative error of R; inf if it is unknown."""
        with np.errstate(invalid="ignore"):
            error = np.maximum(self.value - self.least, self.most - self.value)
        certain = (self.least == self.value) & (self.most == self.value)
        return np.where(certain, 0, np.nan_to_num(error, nan=np.inf, posinf=np.inf))

    @property
    def transmission_error(self) -> FloatArray:
        """Absolute."""
        ends = np.abs(expit(-np.array([self.least, self.most])) - expit(-self.value))
        return np.nan_to_num(ends.max(axis=0), nan=1)

    def improve(self, where: Array, other: "Estimates") -> None:
        """Take those of `other` that are better."""
        own = self[where]
        better = (other.error < own.error) | (np.isinf(own.error) & (other.most < own.most))
        self[where[better]] = other[better]
