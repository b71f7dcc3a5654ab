"""`bound_states`: its checks, its methods and its warnings."""

import numpy as np

from .. import limits
from ..errors import AccuracyError, warn
from ..potentials.base import Potential, unit_width
from ..support.checks import one_of
from .by_uaa import approximate_levels, converged_levels
from .found import Level
from .numerical import numerical_levels
from .region import Region
from .result import BoundStates

METHODS = ("uaa", "numerical")

_FAR_OFF = 0.25  # of a level's distance from the bottom, or from the continuum


def bound_states(
    potential: Potential,
    count: int = 6,
    method: str = "uaa",
    *,
    order: int = 1,
    sweeps: int = 0,
    tolerance: float | None = None,
) -> BoundStates:
    """The lowest levels of −μ″ + Vμ = Eμ, with their errors and wavefunctions.

    For one well, first-order UAA is ζ₀² = 2n + 1, with ζ₀² as in eq. 2.21. The range of y is found
    from V. A pole ends it, and then the side y > 0 is taken. If there are fewer levels than were
    asked for, those are returned with an `AccuracyWarning`.

    Args:
        potential: V, which must rise above the levels on both sides.
        count: how many, up to 100.
        method: "uaa" or "numerical". The next two arguments are for "uaa".
        order: the asymptotic order, from 1 to 5.
        sweeps: convergent corrections, up to 40.
        tolerance: converge, and refuse unless each error is below this share of |E|, or of
            1/width² if that is larger.

    Example:
        >>> print(bound_states(Formula("y^4"), 2, tolerance=1e-10).energy.round(8))
        [1.06036209 3.79967303]
    """
    found, shortage = levels_if_any(potential, count, method, order, sweeps, tolerance)
    if shortage:
        warn(shortage)
    if method == "uaa" and tolerance is None:
        _warn_if_far_off(found)
    return found


def levels_if_any(
    potential: Potential,
    count: int,
    method: str = "uaa",
    order: int = 1,
    sweeps: int = 0,
    tolerance: float | None = None,
) -> tuple[BoundStates, str]:
    """With no warning. Second comes the reason why there are fewer than `count`, if there are."""
    unit = unit_width(potential)
    count = limits.LEVELS.check_whole("count", count)
    one_of("method", method, METHODS)
    order, sweeps, tolerance = limits.refinements(order, sweeps, tolerance)
    region = Region(unit)
    levels, top = (converged_levels if method == "uaa" else numerical_levels)(region, count)
    shortage = region.shortage(len(levels), top, potential.unit) if len(levels) < count else ""
    if not levels:
        raise AccuracyError(shortage)
    if method == "uaa" and (tolerance is None or sweeps < limits.SWEEPS.high):
        levels = approximate_levels(region, levels, order, sweeps)
    for n, level in enumerate(levels):
        if tolerance and not level.error <= tolerance * max(abs(level.energy), 1):
            raise AccuracyError(
                f"Level {n} is good to {level.error / potential.unit**2:.1g} only.",
                "Pass a larger tolerance, or allow more sweeps.",
            )
    levels = [Level(each.energy, each.error + unit.roughness, each.wavefunction) for each in levels]
    return BoundStates(potential, method, levels, region), shortage


def _warn_if_far_off(found: BoundStates) -> None:
    energy = found.energy * found.potential.unit**2
    room = np.minimum(energy - found._region.bottom, found._region.threshold - energy)
    if (far := found.error_estimate * found.potential.unit**2 > _FAR_OFF * room).any():
        n = int(far.argmax())
        warn(
            f"Level {n} may be off by {found.error_estimate[n]:.2g}. Pass tolerance=1e-10 for a "
            "converged result."
        )
