"""The q₀² that makes the error control function vary least, as eq. 2.11 intends."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.joined import on_range
from .problem import Problem
from .solve import solve

# The paper's two values are tried exactly: at k = β nothing but ¼ leaves 𝒯 finite.
_CANDIDATES = (0, 1 / 24, 0.1, 0.17, 0.25, 0.4, 0.7)
_UNUSABLE = 1e9  # stands for an infinite variation, which the minimiser cannot take


def best_q0_squared(potential: Potential, k: float, y: ArrayLike | None = None) -> float:
    """The allowed q₀², up to 0.7, that minimises the variation of 𝒯 over the range of y.

    That is eq. 2.11. It gives the least bound on the error, which need not be the least error.

    Args:
        potential: V. For any but a lone barrier the answer is 0.
        k: the wavenumber, per unit of y.
        y: an increasing array, of which only the ends count. By default ±10 widths.

    Example:
        >>> print(f"{best_q0_squared(PoschlTeller(25.25), k=5):.2f}")
        0.25
    """
    problem, points = Problem.pose(potential, k, y)
    ceiling = problem.potential.q0_squared_ceiling(problem.profile)
    return least_variation(lambda _: potential, k, points, ceiling) if ceiling else 0.0


def q0_squared_ceiling(potential: Potential, low: float, high: float) -> float:
    """β₀², which q₀² must stay below on this range of y; 0 if V cannot be split."""
    unit, width = potential.scaled_for(np.inf, low, high)
    within, profile = on_range(unit, low / width, high / width)
    return within.q0_squared_ceiling(profile)


def least_variation(
    potential_at: Callable[[float], Potential], k: float, y: ArrayLike, ceiling: float
) -> float:
    """The q₀² below `ceiling` with the least variation, for a V that may itself depend on q₀².

    The best of `_CANDIDATES` is refined by Brent's method between its neighbours.
    """
    ends = np.unique(np.asarray(y)[[0, -1]])

    def variation(q0_squared: float) -> float:
        try:
            return min(solve(potential_at(q0_squared), k, ends, q0_squared).variation, _UNUSABLE)
        except AccuracyError:
            return _UNUSABLE

    top = min(0.999 * ceiling, _CANDIDATES[-1])
    tried = sorted({min(candidate, top) for candidate in _CANDIDATES})
    values = [variation(candidate) for candidate in tried]
    best = int(np.argmin(values))
    if len(tried) == 1:
        return 0.0
    if values[best] == _UNUSABLE:
        raise AccuracyError("No q₀² gives a finite error control function.", "Change k slightly.")
    bracket = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
    found = minimize_scalar(variation, bounds=bracket, method="bounded", options={"xatol": 1e-4})
    return float(found.x) if found.fun < values[best] else float(tried[best])
