"""Two or more peaks, as the methods for quasinormal modes see them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..support.arrays import ComplexArray
from .barrier import Barrier, surveyed
from .paths import ComplexPath, PathShape, real_path, varied_paths

_NEGLIGIBLE = 1e-6  # of the tallest peak; a 1/y² tail must pass at the end of the survey

Paths = tuple[ComplexPath, ComplexPath]


@dataclass(frozen=True)
class Cavity:
    """Paths run along the real axis to the outermost peaks, and leave it as a lone barrier's do."""

    left: Barrier
    right: Barrier
    height: float  # of the tallest peak

    @staticmethod
    def of(potential: Potential) -> "Cavity":
        """Refuses unless V ≥ 0 and vanishes at both ends, which keeps modes away from ω = 0."""
        profile = surveyed(potential)
        height = profile.peaks[0].height
        small = _NEGLIGIBLE * height
        peaks = sorted(profile.peaks, key=lambda peak: peak.position)
        lowest = min(peak.height for peak in peaks)
        if profile.table[1].min() < -small or max(profile.ends) > small or lowest <= 0:
            raise AccuracyError(
                f"V has {len(peaks)} peaks, and the modes trapped between them can be counted only "
                "if V is nowhere negative and vanishes at both ends.",
                "`ringdown` shows their echoes.",
            )
        left, right = (
            replace(Barrier.about(potential, peaks[outer]), has_long_waves=True)
            for outer in (0, -1)
        )
        return Cavity(left, right, height)

    @property
    def spacing(self) -> float:
        """π over the cavity's length, walls included: about the distance between its modes."""
        walls = 1 / self.left.spacing + 1 / self.right.spacing
        return math.pi / (self.right.peak.position - self.left.peak.position + walls)

    def from_the_middle(self, outer: Paths, largest: float) -> Paths:
        """Paths from the outermost peaks, continued inward to one point, for |ω| ≤ `largest`."""
        middle = 0.5 * (self.left.top + self.right.top)
        left, right = (
            real_path(barrier, path.side, middle, barrier.top, largest).followed_by(path)
            for barrier, path in zip((self.left, self.right), outer, strict=True)
        )
        return left, right

    def varied_paths(
        self, shapes: tuple[PathShape, PathShape], omega: ComplexArray
    ) -> Iterator[Paths]:
        """Pairs of exact paths from the middle, which differ outside the peaks."""
        for outer in varied_paths(self.left, shapes, omega, right=self.right):
            yield self.from_the_middle(outer, float(np.abs(omega).max()))
