"""The result of `primordial_spectrum`."""

from dataclasses import dataclass

import numpy as np

from ..support.arrays import BoolArray, FloatArray
from ..support.results import Columns, Estimated, Result, relative
from .universe import Universe

#: What each method runs. "uaa" compares with no Airy or Weber function, and its line says so.
METHODS = {
    "uaa": "Liouville–Green and Volterra's equation, with no turning-point comparison",
    "numerical": "direct integration",
    "first-order": "UAA, order 1, with one Airy turning point",
}

_POINTS_A_PERIOD = 8  # fewer would draw the oscillation's crests too low
FAINT = 1e-4  # an oscillation's relative size that no one would see


@dataclass(frozen=True, eq=False)
class Band:
    """A spectrum's average and range over the phase of a bounce's or a kink's oscillation."""

    mean: FloatArray
    low: FloatArray
    high: FloatArray


@dataclass(frozen=True, eq=False, repr=False)
class PrimordialSpectrum(Result):
    """The power spectra at the end of inflation, from `primordial_spectrum`, shaped like k.

    Attributes:
        universe, method: what was asked for.
        k: the comoving wavenumbers, in the universe's units.
        scalar, tensor: P_S = k³|μ/z|²/2π² and P_T = 32k³|μ/a|²/π, which are pure numbers.
        error_estimate, relative_error: both are the larger of the two spectra's errors, each
            relative to that spectrum.
        computed_by: what ran, in a line.
        period: in k, of the oscillation that a bounce or the first kink of V leaves; else inf.
        scalar_band, tensor_band: the `mean`, `low` and `high` over that oscillation's phase.
        resolved: where the k are close enough to draw it.

    Example:
        >>> found = primordial_spectrum(Inflation("m^2*phi^2/2", phi=3.5, m=1.21e-6), [100, 1000])
        >>> print((found.tensor / found.scalar).round(3), found.relative_error.max() < 1e-7)
        [0.129 0.134] True
    """

    universe: Universe
    method: str
    k: FloatArray
    scalar: FloatArray
    tensor: FloatArray
    error_estimate: FloatArray
    period: float
    _bands: tuple[Band, Band] | None

    @property
    def relative_error(self) -> FloatArray:
        return self.error_estimate

    @property
    def computed_by(self) -> str:
        return f"{METHODS[self.method]}, {'not ' * (self.method == 'first-order')}converged"

    def _band(self, kind: int) -> Band:
        if self._bands is None:
            raise ValueError('Only method="uaa" separates the oscillation from its average.')
        return self._bands[kind]

    @property
    def scalar_band(self) -> Band:
        return self._band(0)

    @property
    def tensor_band(self) -> Band:
        return self._band(1)

    @property
    def _sampling(self) -> FloatArray:
        """The wider gap to a neighbouring k, over the widest that resolves the oscillation."""
        k = np.ravel(self.k)
        order = np.argsort(k)
        gaps = np.pad(np.diff(k[order]), 1)
        widest = np.maximum(gaps[:-1], gaps[1:])[np.argsort(order)]
        return np.asarray(widest * _POINTS_A_PERIOD / self.period).reshape(np.shape(self.k))

    @property
    def resolved(self) -> BoolArray:
        """Whether these k are close enough to draw the oscillation, or it is too faint to see."""
        depth = np.max(
            [(band.high - band.low) / band.mean for band in map(self._band, (0, 1))], axis=0
        )
        return np.asarray((self._sampling <= 1) | (depth < FAINT))

    def smoothed(self) -> tuple[FloatArray, FloatArray]:
        """Both spectra, passing over into their averages where k is too sparse to resolve them."""
        share = np.sin(0.5 * np.pi * np.clip(self._sampling - 1, 0, 1)) ** 2
        scalar, tensor = (
            value + share * (self._band(kind).mean - value)
            for kind, value in enumerate((self.scalar, self.tensor))
        )
        return scalar, tensor

    def _estimated(self, spectrum: FloatArray) -> Estimated:
        """The error is a share of the true value, which may be the larger."""
        share = self.error_estimate
        return Estimated(spectrum, relative(spectrum * share, np.maximum(1 - share, 0)))

    def _subject(self) -> str:
        return f"{self.universe!r} at {np.size(self.k)} k"

    def _summary(self) -> str:
        return f"P_S = {self._estimated(self.scalar)}"

    def _columns(self) -> Columns:
        return {
            "k": self.k,
            "Scalar": self._estimated(self.scalar),
            "Tensor": self._estimated(self.tensor),
            "Relative error": self.relative_error,
        }
