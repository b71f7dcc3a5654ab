"""R/T from the uniform solution on the whole real line, at one k."""

import math

import numpy as np

from ..approximation.approximation import order_to_sweep
from ..approximation.comparison import Airy, WeberComparison
from ..approximation.split import Split, split
from ..approximation.sweeps import Sweeper
from ..approximation.zeta_map import ZetaMap
from ..errors import AccuracyError
from ..far_field.adiabatic import FarField
from ..special.waves import InitialValues, fit
from ..support.arrays import ComplexArray, FloatArray

# A second peak of this relative height makes the two interfere.
_SECOND_PEAK = 1e-3
# What the comparison functions lose, as a share of the wave, and what each radian adds.
_ROUNDING = 3e-14
_ROUNDING_PER_RADIAN = 1e-15


def _split(far_field: FarField, k: float, q0_squared: float) -> Split:
    edges = far_field.landscape.edges
    return split(far_field.potential, far_field.landscape, k, q0_squared, edges[1], edges[-2])


def check_one_peak(far_field: FarField) -> None:
    landscape = far_field.landscape
    heights = [peak.height - min(landscape.ends) for peak in landscape.peaks]
    if len(heights) > 1 and heights[1] > _SECOND_PEAK * abs(heights[0]):
        raise AccuracyError(
            "This potential has several peaks, so more than two turning points reflect, "
            "and the uniform approximation covers two.",
            "Pass tolerance=1e-9.",
        )


def asymptotic(far_field: FarField, k: float, q0_squared: float, order: int) -> float:
    """ln(R/T) = 2πa = πζ₀², with ζ₀² at that order. With no turning point no order reflects."""
    found = _split(far_field, k, q0_squared)
    comparison = found.comparison
    if not isinstance(comparison, WeberComparison):
        return math.inf if isinstance(comparison, Airy) else -math.inf
    if order > 1:
        comparison = ZetaMap(found, found.centre, found.centre, order).comparison
    return math.pi * comparison.polynomial[0]


class SweptReflection:
    """The transmitted wave, carried from right to left by the sweeps that `solve` makes."""

    def __init__(
        self,
        far_field: FarField,
        k: float,
        q0_squared: float,
        order: int,
        ends: FloatArray,
        rates: ComplexArray,
    ) -> None:
        """`ends` are right and left, and `rates` are μ′/μ there of the wave that moves left."""
        right, left = ends.tolist()
        initial = InitialValues(right, 1, rates[0], left, right)
        found = _split(far_field, k, q0_squared)
        zeta_map = ZetaMap(found, left, right, order_to_sweep(found, initial, order))
        unswept = fit(zeta_map, initial, k)
        self._sweeper, self._rate = Sweeper(zeta_map, unswept, right, left), rates[1]
        self._floor = zeta_map.defect(left, right) + _ROUNDING * unswept.loss
        self._floor += _ROUNDING_PER_RADIAN * sum(zeta_map.leading.actions)

    def sweep(self) -> tuple[float, float, float]:
        """The reflected amplitude after one more, with its errors from stopping and rounding."""
        sweeper = self._sweeper
        with np.errstate(over="ignore", invalid="ignore"):
            sweeper.sweep()
        value, slope = sweeper.at_end()
        size = abs(slope) + abs(self._rate * value)
        return (
            float(abs(slope - self._rate * value)),
            float(size * sweeper.change),
            float(size * self._floor * sweeper.loss),
        )
