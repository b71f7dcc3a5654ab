"""A lone barrier, as the methods for quasinormal modes see it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.profile import Peak, Profile
from ..support.arrays import ComplexArray
from ..support.lazy import cached_property


def surveyed(potential: Potential) -> Profile:
    """V out to its last feature on each side."""
    return potential.profile(potential.outermost(-1), potential.outermost(1))


@dataclass(frozen=True)
class Barrier:
    """One peak, between two constant levels that may differ."""

    potential: Potential  # at unit width
    peak: Peak  # no flatter than the parabola that falls to half its height where V does
    top: float  # s at the peak
    levels: tuple[float, float]  # V far to the left and the right
    far: tuple[float, float]  # s beyond which V has no features
    has_long_waves: bool = False  # as a cavity's are, far longer than its walls are thick
    has_seam: bool = False  # whether the potential is from `with_seam`

    @staticmethod
    def of(potential: Potential) -> "Barrier":
        """Refuses, with the cause, unless V has one peak and settles on each side."""
        peaks = surveyed(potential).peaks
        if len(peaks) > 1 and peaks[0].height > 0:
            raise AccuracyError(
                f"V has {len(peaks)} peaks, and waves trapped between them form no single ladder "
                "of overtones for UAA or WKB to follow.",
                'Try method="numerical". `ringdown` shows their echoes.',
            )
        return Barrier.about_tallest(potential)

    @staticmethod
    def about_tallest(potential: Potential) -> "Barrier":
        """The same, whatever lower peaks V has."""
        peaks = surveyed(potential).peaks
        if not peaks or peaks[0].height <= 0:
            if potential.is_massive:
                raise AccuracyError(
                    "The field is too heavy: its mass has wiped out the peak of V.",
                    "Lower the field's mass, or raise ℓ.",
                )
            raise AccuracyError("V has no peak above zero, so there is no barrier to ring.")
        return Barrier.about(potential, peaks[0])

    @staticmethod
    def about(potential: Potential, peak: Peak) -> "Barrier":
        """With paths that leave from this peak."""
        profile, outermost = surveyed(potential), map(potential.outermost, (-1, 1))
        if not all(profile.levels_off(side, 1e-2 * peak.height) for side in (-1, 1)):
            raise AccuracyError("V must settle to a constant on both sides for waves to leave.")
        # Peaks that have just merged, or are about to, are flat, and their flanks give the width.
        y, value = profile.table
        flank = float(np.abs(y - peak.position)[value < 0.5 * peak.height].min(initial=np.inf))
        peak = replace(peak, curvature=max(peak.curvature, 0.5 * peak.height / flank**2))
        top, *far = potential.locate(np.array([peak.position, *outermost])).tolist()
        return Barrier(potential, peak, top, profile.ends, (far[0], far[1]))

    @property
    def spacing(self) -> float:
        """√(−V″/2V) at the peak. The overtones of the parabola that fits it are this far apart.

        Frequencies are measured in it, and its inverse is the barrier's width in y.
        """
        return math.sqrt(self.peak.curvature / self.peak.height)

    @cached_property
    def jacobian_at(self) -> Callable[[complex], complex]:
        """dy/ds at one s. It remembers, since paths of one shape share their corners."""
        jacobian = self.potential.jacobian
        return cache(lambda s: complex(jacobian(np.array([s], complex))[0]))

    @cached_property
    def scale(self) -> float:
        """The barrier's width in s."""
        return 1 / (self.spacing * float(self.potential.jacobian(np.array(self.top))))

    def wavenumber(self, side: int, omega: ComplexArray) -> ComplexArray:
        """Of the wave that leaves on the left (−1) or the right (+1), for Re ω > 0 > Im ω."""
        return np.asarray(np.sqrt(omega * omega - self.levels[side > 0]))
