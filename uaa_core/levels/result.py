"""The result of `bound_states`."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..support.arrays import BoolArray, FloatArray, read_only
from ..support.checks import real_array
from ..support.results import Columns, Estimated, Result, relative
from ..support.rounding import ROUNDING
from ..units import Units
from .found import Level
from .region import Region

# As a share of the levels' size. Each is rounded on its own, so a smaller gap lacks two digits.
_LEAST_GAP = 100 * ROUNDING


@dataclass(frozen=True, eq=False, repr=False)
class BoundStates(Result):
    """Levels of −μ″ + Vμ = Eμ, lowest first, from `bound_states`.

    Attributes:
        potential, method, units: what was asked for.
        between, ends: (low, high), with None for an open end, and what holds at each.
        energy: E, in the units of V.
        error_estimate: absolute, in the same units.
        relative_error: that over the level's distance from the bottom of the well, or from the
            continuum if that is nearer. So it does not depend on the zero of V, and is finite at
            E = 0. For y⁴ and for hydrogen that distance is |E|. Between ends L apart it is at
            least (π/L)².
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
    between: tuple[float | None, float | None] = field(default=(None, None), kw_only=True)
    ends: tuple[str, str] = field(default=("open", "open"), kw_only=True)
    units: Units | None = field(default=None, kw_only=True)

    @property
    def energy(self) -> FloatArray:
        return read_only(
            np.array([each.energy for each in self._levels]) * self._region.energy_unit
        )

    @property
    def error_estimate(self) -> FloatArray:
        return read_only(np.array([each.error for each in self._levels]) * self._region.energy_unit)

    @property
    def relative_error(self) -> FloatArray:
        depths = [self._region.depth(each.energy) for each in self._levels]
        return relative([each.error for each in self._levels], depths)

    def _degenerate(self, what: str) -> BoolArray:
        """Which levels doubles cannot tell from the next. Only on a ring can they be equal."""
        energy = np.array([each.energy for each in self._levels])
        size = np.abs(energy[1:]) + np.abs(energy[1:] - self._region.guess(0.25))
        close = np.diff(energy) < _LEAST_GAP * size
        if close.any() and not self._region.domain.is_ring:
            n = int(close.argmax())
            raise AccuracyError(
                f"Levels {n} and {n + 1} differ by less than doubles can tell, so {what} cannot "
                "be had. The energies stand.",
                "Lower the barrier between the wells.",
            )
        return close

    @property
    def gap(self) -> FloatArray:
        """E[n + 1] − E[n]. The errors of a close pair are alike, so most of them cancels.

        On a ring, that of a pair which is degenerate to rounding is 0.
        """
        return read_only(np.where(self._degenerate("their gap"), 0.0, np.diff(self.energy)))

    @property
    def extent(self) -> tuple[float, float]:
        """The range of y outside which every wavefunction is below 1e-8 of its size."""
        span = self._region.span(self._levels[-1].energy)
        return span.low * self._region.domain.unit, span.high * self._region.domain.unit

    def wavefunction(self, y: ArrayLike) -> FloatArray:
        """μ at y, one row a level, with ∫μ² dy = 1 and positive on the far right.

        It is 0 beyond a wall or a flat end, and repeats round a ring.
        """
        self._degenerate("their wavefunctions")
        points, unit = real_array("y", y), self._region.domain.unit
        if self._region.domain.is_ring:
            low, high = self.extent
            points = np.minimum(low + (points - low) % (high - low), high)
        rows = []
        for level in self._levels:
            lobe = self._region.last_lobe(level.energy)
            values = level.wavefunction(np.append(points.ravel() / unit, lobe))
            rows.append(values[:-1] * (-1 if values[-1] < 0 else 1))
        return np.reshape(rows, (len(rows), *points.shape)) / unit**0.5

    def _subject(self) -> str:
        if self.between == (None, None):
            return repr(self.potential)
        low, high = ("∞" if y is None else f"{y:.10g}" for y in self.between)
        ends = ", ".join(dict.fromkeys(self.ends))
        return f"{self.potential!r} from {low.replace('∞', '−∞')} to {high} ({ends})"

    def _summary(self) -> str:
        unit = f" {self.units.energy_symbol}" if self.units else ""
        return f"E = {Estimated(self.energy, self.error_estimate)}{unit}"

    def _columns(self) -> Columns:
        energy = Estimated(self.energy, self.error_estimate)
        unit = f" ({self.units.energy_symbol})" if self.units else ""
        n = np.arange(len(self._levels))
        return {"n": n, f"E{unit}": energy, f"Error{unit}": self.error_estimate}
