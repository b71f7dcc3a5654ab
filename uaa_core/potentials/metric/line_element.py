"""The three functions of ds² = −f dt² + dr²/h + R² dΩ², and the search among their values."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ...errors import InputError
from ...support.arrays import Array, FloatArray
from ...support.lazy import cached_property
from ...support.rounding import EPSILON
from .radial import RadialFunction

RADII = np.geomspace(1e-9, 1e13, 22 * 60 + 1)  # at which f is searched, 60 to a decade
FAR = RADII[[-61, -1]]


def root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-20 * (high - low), rtol=1e-15, maxiter=400))


@dataclass(frozen=True)
class LineElement:
    f: RadialFunction
    h: RadialFunction  # the very same object if it is f
    areal: RadialFunction | None  # R, unless that is r

    @property
    def functions(self) -> list[RadialFunction]:
        """Each once."""
        return list(dict.fromkeys(each for each in (self.f, self.h, self.areal) if each))

    def radius(self, r: Array | float) -> Array:
        """R and dR/dr, as rows."""
        return self.areal.series(r, 2) if self.areal else np.array([r, np.ones_like(r)])

    @cached_property
    def stretch(self) -> float:
        """dR/dr far away. It sets r's unit, and h is of the order of its inverse square."""
        slope = float(self.radius(FAR[0])[1])
        return slope if slope > 0 else 1.0

    def grid(self) -> FloatArray:
        """The r to search: any real one if R is given, crowding to 0 and to R's own centre.

        Far out R ∝ r − c, and the hole is near c. That is read off where it is steadiest.
        """
        if not self.areal:
            return RADII
        r = RADII[::60]
        with np.errstate(all="ignore"):
            value, slope = self.radius(r)
            centres = r - value / slope
            doubt = np.nan_to_num(np.abs(np.diff(centres)) + 8 * EPSILON * r[1:], nan=np.inf)
        # Only from the far side of every feature of R.
        start = np.flatnonzero(~(np.abs(slope / slope[-1] - 1) < 0.1)).max(initial=0)
        both = np.concatenate([-RADII[::-1], [0], RADII])
        if start >= len(doubt):
            return both
        best = start + doubt[start:].argmin()
        centre = centres[best + 1]
        return np.union1d(both, centre + both) if abs(centre) > doubt[best] else both

    def check_flat(self, far: FloatArray = FAR) -> None:
        """At an end, from two values of r between which R should grow ten times."""
        _check_level(self.f.field, self.f(far))
        if not self.areal:
            if self.h is not self.f:
                _check_level(self.h.field, self.h(far))
            return
        radius, slope = self.radius(far)
        if not (radius[0] > 0 and abs(radius[1] / radius[0] - 10) < 1e-2):
            raise InputError(
                "areal_radius",
                "must grow in proportion to r far away. Rewrite the metric in such a coordinate",
            )
        _check_level("h", self.h(far) * slope**2)


def _check_level(field: str, values: FloatArray) -> None:
    far, farthest = values
    if farthest > 2 * far > 0:
        raise InputError(
            field,
            "grows without end, as in anti-de Sitter space, where no wave leaves. The metric "
            "must be asymptotically flat or de Sitter",
        )
    if not abs(farthest - far) < 1e-3 * far:
        raise InputError(
            field,
            "must tend to a positive constant at large r. If it does, it loses its digits to "
            "cancellation there: write it without the difference",
        )
