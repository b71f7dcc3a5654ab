"""The result of `primordial_spectrum`."""

from dataclasses import dataclass

import numpy as np

from ..support.arrays import BoolArray, FloatArray
from ..support.tables import html_table
from .universe import Universe

_POINTS_A_PERIOD = 8
_FAINT = 1e-4  # an oscillation's relative size that no one would see


@dataclass(frozen=True, eq=False)
class Band:
    """A spectrum's average and range over the phase of the oscillation that a bounce leaves."""

    mean: FloatArray
    low: FloatArray
    high: FloatArray


@dataclass(frozen=True, eq=False, repr=False)
class PrimordialSpectrum:
    """P_S = k³|μ/z|²/2π² and P_T = 32k³|μ/a|²/π at the end of inflation, shaped like k."""

    universe: Universe
    method: str
    k: FloatArray
    scalar: FloatArray
    tensor: FloatArray
    error_estimate: FloatArray  # relative; the larger of the two spectra's
    period: float  # in k, of the fast oscillation; inf without a bounce
    _bands: tuple[Band, Band] | None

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
        return np.asarray((self._sampling <= 1) | (depth < _FAINT))

    def smoothed(self) -> tuple[FloatArray, FloatArray]:
        """Both spectra, passing over into their averages where k is too sparse to resolve them."""
        share = np.sin(0.5 * np.pi * np.clip(self._sampling - 1, 0, 1)) ** 2
        scalar, tensor = (
            value + share * (self._band(kind).mean - value)
            for kind, value in enumerate((self.scalar, self.tensor))
        )
        return scalar, tensor

    def _repr_html_(self) -> str:
        columns = {"k": self.k, "Scalar": self.scalar, "Tensor": self.tensor}
        columns["Relative error"] = self.error_estimate
        return html_table(f"Primordial spectra of {self.universe!r}, {self.method}", columns)

    def __repr__(self) -> str:
        return (
            f"<PrimordialSpectrum of {self.universe!r}, {self.method}; {np.size(self.k)} values "
            f"of k, error up to {np.max(self.error_estimate):.1g}>"
        )
