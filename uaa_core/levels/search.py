"""`bound_states`: its checks, its methods and its warnings."""

import numpy as np

from .. import limits
from ..errors import AccuracyError, warn, warn_of_ignored
from ..potentials.base import Potential, unit_width
from ..support.checks import one_of
from .by_uaa import approximate_levels, converged_levels
from .found import Level
from .numerical import numerical_levels
from .region import Region
from .result import BoundStates

METHODS = ("uaa", "numerical")

_NUMERICAL = 'Use method="numerical".'
_FAR_OFF = 0.05  # of a level's distance from the bottom, or from the continuum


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
        tolerance: converge, and refuse unless each error is below this share of |E|. Near
            E = 0 it is a share of the level's height above the bottom of V, or of 1/width².

    Example:
        >>> print(bound_states(Formula("y^4"), 2, tolerance=1e-10).energy.round(8))
        [1.06036209 3.79967303]
    """
    found, shortage = levels_if_any(potential, count, method, order, sweeps, tolerance)
    if shortage:
        warn(shortage)
    if method != "uaa":
        warn_of_ignored(method, order=order > 1, sweeps=sweeps > 0)
    elif tolerance is None:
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
    region = Region(unit, potential.unit)
    is_converged = tolerance is not None and sweeps == limits.SWEEPS.high
    try:
        levels, top = (converged_levels if method == "uaa" else numerical_levels)(region, count)
    except AccuracyError as refusal:
        if method != "uaa":
            raise
        # Its own advice is about k and a range of y. If V is at fault, this says so instead.
        _check_any(region, *numerical_levels(region, count))
        raise AccuracyError(f"UAA cannot give these levels. {refusal.reason}", _NUMERICAL) from None
    _check_any(region, levels, top)
    shortage = region.shortage(len(levels), top) if len(levels) < count else ""
    if method == "uaa" and not is_converged:
        levels = _approximate(region, levels, order, sweeps)
    for n, level in enumerate(levels):
        share = level.error / region.scale(level.energy)
        if tolerance and not share <= tolerance:
            raise limits.missed(f"Level {n}", share, tolerance, sweeps * (method == "uaa"))
    levels = [
        Level(each.energy, each.error + unit.unit_fit_error, each.wavefunction) for each in levels
    ]
    return BoundStates(potential, method, levels, region), shortage


def _approximate(region: Region, truth: list[Level], order: int, sweeps: int) -> list[Level]:
    reason = "At a pole of nearly −1/(4y²) a turning point lies on the pole, so no order applies."
    is_critical = any(pole and pole.is_critical for pole in region.profile.poles)
    if sweeps or not is_critical:
        try:
            return approximate_levels(region, truth, order, sweeps)
        except AccuracyError as refusal:
            reason = reason if is_critical else refusal.reason
    raise AccuracyError(reason, "Pass tolerance=1e-10, and no sweeps.")


def _check_any(region: Region, levels: list[Level], top: float) -> None:
    if not levels:
        raise AccuracyError(region.shortage(0, top))


def _warn_if_far_off(found: BoundStates) -> None:
    square, region = found.potential.unit**2, found._region
    energy = found.energy * square
    room = np.array([region.depth(each) for each in energy])
    if (far := found.error_estimate * square > _FAR_OFF * room).any():
        n = int(far.argmax())
        is_the_fit = found.potential.unit_fit_error > 0.5 * found.error_estimate[n] * square
        advice = "Give V more finely." if is_the_fit else "Pass tolerance=1e-10 to converge it."
        warn(f"Level {n} may be off by {found.error_estimate[n]:.2g}. {advice}")
