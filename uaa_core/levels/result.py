"""The result of `bound_states`."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..support.arrays import FloatArray, read_only
from ..support.checks import real_array
from ..support.results import Columns, Estimated, Result, relative
from ..support.rounding import ROUNDING
from .found import Level
from .region import Region

# As a share of the levels' size. Each is rounded on its own, so a smaller gap lacks two digits.
_LEAST_GAP = 100 * ROUNDING


@dataclass(frozen=True, eq=False, repr=False)
class BoundStates(Result):
    """Levels of −μ″ + Vμ = Eμ, lowest first, from `bound_states`.

    Attributes:
        potential, method: what was asked for.
        energy: E, in the units of V.
        error_estimate: absolute.
        relative_error: that over the level's distance from the bottom of the well, or from the
            continuum if that is nearer. So it does not depend on the zero of V, and is finite at
            E = 0. For y⁴ and for hydrogen that distance is |E|.
        computed_by: what ran, in a line.
        shortage: why there are fewer levels than were asked for; empty if there are not.
        gap: E[n + 1] − E[n].
        extent: the range of y that holds the wavefunctions, which `wavefunction(y)` gives.

    Example:
        >>> found = bound_states(Formula("y^2 - 1"), 2, tolerance=1e-10)
        >>> print(found.gap.round(8), found.relative_error.max() < 1e-10)
        [2.] True
    """

    potential: Potential
    method: str
    _levels: list[Level] = field(repr=False)
    _region: Region = field(repr=False)
    computed_by: str = field(default="", kw_only=True)
    shortage: str = field(default="", kw_only=True)

    @property
    def energy(self) -> FloatArray:
        return read_only(np.array([each.energy for each in self._levels]) / self.potential.unit**2)

    @property
    def error_estimate(self) -> FloatArray:
        return read_only(np.array([each.error for each in self._levels]) / self.potential.unit**2)

    @property
    def relative_error(self) -> FloatArray:
        depths = [self._region.depth(each.energy) for each in self._levels]
        return relative([each.error for each in self._levels], depths)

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

    def _subject(self) -> str:
        return repr(self.potential)

    def _summary(self) -> str:
        return f"E = {Estimated(self.energy, self.error_estimate)}"

    def _columns(self) -> Columns:
        energy = Estimated(self.energy, self.error_estimate)
        return {"n": np.arange(len(self._levels)), "E": energy, "Error": self.error_estimate}
