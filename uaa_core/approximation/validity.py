"""The three validity conditions, eqs. 2.14–2.16. Each should be far below 1 where it applies."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ..special.series import power_table
from ..support.arrays import FloatArray
from .zeta_map import ZetaMap


class Validity(NamedTuple):
    """Lengths are in widths of the potential. A ratio is infinite where g alone vanishes."""

    far: FloatArray  # |q/g|, away from the turning points
    near_one: FloatArray  # |q (y − yᵢ)/g|, near the nearer of two distant turning points
    near_both: FloatArray  # |q (y − y₁)(y − y₂)/g|, near a close pair


def conditions(zeta_map: ZetaMap, y: FloatArray) -> Validity:
    """The ratios at each y, for a first-order map. Those that need a pair are 0 without one."""
    split = zeta_map.split
    g, q = (np.abs(part[0]) for part in split.series(y, 1))
    if len(split.turning_points) < 2 or not split.q0_squared:
        with np.errstate(divide="ignore"):
            far = q / g if split.q0_squared or split.equation.poles else np.zeros_like(y)
        return Validity(far, np.zeros_like(y), np.zeros_like(y))
    points = np.array(split.turning_points)
    distances = np.abs(y - points[:, None])
    with np.errstate(divide="ignore", invalid="ignore"):
        reduced = g / distances.prod(axis=0)  # |p| of eq. 2.13
        # In an inner region that is 0/0, so the turning points are divided out of the series.
        for index, region in enumerate(zeta_map.leading.mesh.inner):
            near = np.abs(y - region.centre) < region.radius
            own = points if region.holds_pair else points[index, None]
            factor = polynomial.polyfromroots(own - region.centre).real
            quotient = polynomial.polydiv(region.g, factor)[0]
            reduced[near] = np.abs(quotient @ power_table(y[near] - region.centre, len(quotient)))
            if not region.holds_pair:
                reduced[near] /= distances[1 - index, near]
        near_both = q / reduced
        near_one = near_both / distances.max(axis=0)
        return Validity(near_one / distances.min(axis=0), near_one, near_both)
