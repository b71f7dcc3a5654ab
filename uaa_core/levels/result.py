"""The result of `bound_states`."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..support.arrays import FloatArray, read_only
from ..support.checks import real_array
from ..support.tables import html_table, sure_digits
from .found import Level
from .region import Region

# Two levels round differently by about this share of their size. A gap needs a hundred times that.
_ROUNDING = 2e-15
_LEAST_GAP = 100 * _ROUNDING


@dataclass(frozen=True, eq=False, repr=False)
class BoundStates:
    """Levels of −μ″ + Vμ = Eμ, lowest first."""

    potential: Potential
    method: str
    _levels: list[Level] = field(repr=False)
    _region: Region = field(repr=False)

    @property
    def energy(self) -> FloatArray:
        return read_only(np.array([each.energy for each in self._levels]) / self.potential.unit**2)

    @property
    def error_estimate(self) -> FloatArray:
        """Absolute."""
        return read_only(np.array([each.error for each in self._levels]) / self.potential.unit**2)

    def _check_resolved(self, what: str) -> None:
        energy = np.array([each.energy for each in self._levels])
        size = np.abs(energy[1:]) + np.abs(energy[1:] - self._region.guess(0.25))
        if (close := np.diff(energy) < _LEAST_GAP * size).any():
            n = int(close.argmax())
            raise AccuracyError(
                f"Levels {n} and {n + 1} differ by less than doubles can tell, so {what} cannot "
                "be had. The energies stand.",
                "Lower the barrier between the wells.",
            )

    @property
    def gap(self) -> FloatArray:
        """E[n + 1] − E[n]. The errors of a close pair are alike, so most of them cancels."""
        self._check_resolved("their gap")
        return read_only(np.diff(self.energy))

    @property
    def extent(self) -> tuple[float, float]:
        """The range of y outside which every wavefunction is below 1e-8 of its size."""
        span = self._region.span(self._levels[-1].energy)
        return span.low * self.potential.unit, span.high * self.potential.unit

    def wavefunction(self, y: ArrayLike) -> FloatArray:
        """μ at y, one row a level, with ∫μ² dy = 1 and positive on the far right."""
        self._check_resolved("their wavefunctions")
        points, unit = real_array("y", y), self.potential.unit
        rows = []
        for level in self._levels:
            lobe = self._region.last_lobe(level.energy)
            values = level.wavefunction(np.append(points.ravel() / unit, lobe))
            rows.append(values[:-1] * (-1 if values[-1] < 0 else 1))
        return np.reshape(rows, (len(rows), *points.shape)) / unit**0.5

    def _repr_html_(self) -> str:
        energies = list(map(sure_digits, self.energy, self.error_estimate))
        columns = {
            "n": np.arange(len(energies)),
            "E": np.array(energies),
            "Error": self.error_estimate,
        }
        return html_table(f"Levels of {self.potential!r}, {self.method}", columns)

    def __repr__(self) -> str:
        levels = ", ".join(
            f"{sure_digits(energy, error)} ± {error:.1g}"
            for energy, error in zip(self.energy[:6], self.error_estimate, strict=False)
        )
        more = ", …" if len(self._levels) > 6 else ""
        return f"<BoundStates of {self.potential!r}, {self.method}; {levels}{more}>"
