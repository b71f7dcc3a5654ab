"""A lone barrier, as the methods for quasinormal modes see it."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.profile import Peak
from ..support.arrays import ComplexArray
from ..support.lazy import cached_property


@dataclass(frozen=True)
class Barrier:
    """One rounded peak, between two constant levels that may differ."""

    potential: Potential  # at unit width
    peak: Peak
    top: float  # s at the peak
    levels: tuple[float, float]  # V far to the left and the right
    far: tuple[float, float]  # s beyond which V has no features

    @staticmethod
    def of(potential: Potential) -> "Barrier":
        """Refuses, with the cause, unless V has one peak and settles on each side."""
        outermost = [potential.outermost(side) for side in (-1, 1)]
        profile = potential.profile(*outermost)
        peaks = profile.peaks
        if not peaks or peaks[0].height <= 0:
            if potential.is_massive:
                raise AccuracyError(
                    "The field is too heavy: its mass has wiped out the peak of V.",
                    "Lower the field's mass, or raise ℓ.",
                )
            raise AccuracyError("V has no peak above zero, so there is no barrier to ring.")
        if len(peaks) > 1:
            raise AccuracyError(
                f"V has {len(peaks)} peaks, and waves trapped between them form no single ladder "
                "of overtones.",
                "`ringdown` shows their echoes.",
            )
        peak = peaks[0]
        if peak.curvature < 1e-6 * peak.height:
            raise AccuracyError("The top of V is flat, and the methods need a rounded one.")
        if not all(profile.levels_off(side, 1e-2 * peak.height) for side in (-1, 1)):
            raise AccuracyError("V must settle to a constant on both sides for waves to leave.")
        top, *far = potential.locate(np.array([peak.position, *outermost])).tolist()
        return Barrier(potential, peak, top, profile.ends, (far[0], far[1]))

    @property
    def spacing(self) -> float:
        """√(−V″/2V) at the peak. The overtones of the parabola that fits it are this far apart.

        Frequencies are measured in it, and its inverse is the barrier's width in y.
        """
        return math.sqrt(self.peak.curvature / self.peak.height)

    @cached_property
    def scale(self) -> float:
        """The barrier's width in s."""
        return 1 / (self.spacing * float(self.potential.jacobian(np.array(self.top))))

    def wavenumber(self, side: int, omega: ComplexArray) -> ComplexArray:
        """Of the wave that leaves on the left (−1) or the right (+1), for Re ω > 0 > Im ω."""
        return np.asarray(np.sqrt(omega * omega - self.levels[side > 0]))
