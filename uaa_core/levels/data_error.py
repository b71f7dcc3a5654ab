"""What a fit to data, or an end beyond which V is not known, leaves uncertain in a level."""

import numpy as np

from .found import Level
from .region import Region

_POINTS = 2001  # twenty to each lobe of the hundredth level
_STEP = 1e-3  # in decay lengths, for μ′ at a wall


def data_error(region: Region, level: Level) -> float:
    """∫μ²|δV| dy for the fit's error δV, which is first-order perturbation theory, and the cut-off.

    Where the data end, a wall stands in for the rest of V. Any V that stays above E beyond it gives
    a level between that of the wall and that of a flat end. Those differ by μ′²/κ, with μ′ the
    slope at the wall and κ² = V − E there.
    """
    potential = region.domain.potential
    if not potential.unit_fit_error and all(end.kind != "data" for end in region.domain.ends):
        return 0.0
    span = region.span(level.energy)
    y = np.linspace(span.low, span.high, _POINTS)
    y = np.union1d(y, region.domain.cells(span.low, span.high))
    error = float(np.trapezoid(level.wavefunction(y) ** 2 * potential.fit_error_at(y), y))
    for end, kind, inward in zip(region.domain.ends, span.kinds, (1, -1), strict=True):
        if kind == "data":
            # A level that first order has put too high may not be under V there at all.
            rate = max(abs(float(potential(end.y)) - level.energy), 1e-9) ** 0.5
            step = _STEP * min(1 / rate, span.high - span.low)
            at_wall, inside = level.wavefunction(end.y + inward * np.array([0, step]))
            error += ((inside - at_wall) / step) ** 2 / rate
    return error
