"""The sum of a field's greybody factors over its multipoles."""

import math
from dataclasses import dataclass

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..potentials.metric.metric import Metric
from ..special.blocks import in_blocks
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .greybody import Multipoles

_NEGLIGIBLE = 1e-9  # of the sum: what the multipoles that are left out may add


@dataclass(frozen=True)
class PartialWaves:
    """One massless field on one metric."""

    metric: Metric
    name: str

    @property
    def lowest(self) -> int:
        """Its first multipole."""
        return int(self.name != "scalar")

    @property
    def width(self) -> float:
        return self.metric.potential(self.name, self.lowest).width

    def multiplicity(self, ell: int) -> int:
        """2j + 1 for a fermion, and else the number of spherical harmonics, 2ℓ + 1 if D = 4."""
        if self.name == "dirac":
            return 2 * ell
        above = self.metric.dimension - 3
        return (2 * ell + above) * math.comb(ell + above - 1, ell) // above

    def summed(self, omega: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Σ multiplicity·Γ at each ω, and its relative error.

        Γ comes from direct integration. Once ℓ has passed the top of the barrier the terms fall
        ever faster, so a geometric series bounds the rest. Each ω stops when that is negligible.
        """
        total, error = in_blocks(self._summed, omega)
        return total, error / total

    def _summed(self, omega: FloatArray) -> FloatArray:
        k = omega * self.width
        total, error, last = np.zeros((3, len(k)))
        busy = np.arange(len(k))
        # Between two horizons ℓ = 0 passes even at low ω, so the fall from it is the steepest.
        first_to_stop = 2 if len(self.metric.horizons) == 2 else 1
        for ell in range(self.lowest, int(limits.ELL.high) + 1):
            factor, of_factor, peaks = self._multipoles.greybody(ell, k[busy])
            # Between two peaks a later multipole may resonate, so each peak alone must be opaque.
            negligible = _NEGLIGIBLE ** min(peaks or 1, 2)
            term = self.multiplicity(ell) * factor
            total[busy] += term
            error[busy] += self.multiplicity(ell) * of_factor
            with np.errstate(divide="ignore"):
                rest = np.where(factor < 0.5, term * term / (last[busy] - term), np.inf)
            is_done = (rest >= 0) & (rest < negligible * total[busy]) & (ell >= first_to_stop)
            error[busy[is_done]] += 2 * rest[is_done]  # near Nariai's limit the bound is tight
            last[busy], busy = term, busy[~is_done]
            if not len(busy):
                return np.array([total, error])
        raise AccuracyError(
            f"At ω = {omega[busy].min():.6g} the sum needs multipoles above {limits.ELL.high:g}.",
            "Lower omega.",
        )

    @cached_property
    def _multipoles(self) -> Multipoles:
        return Multipoles(self.metric, self.name, self.lowest)
