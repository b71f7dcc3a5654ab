"""`bound_states`: its checks, its methods and its warnings."""

from .. import limits
from ..errors import AccuracyError, warn, warn_of_ignored
from ..potentials.base import Potential, unit_width
from ..support.checks import one_of
from ..support.results import advice_to_converge, uaa_described, warn_if_far_off
from .by_uaa import approximate_levels, converged_levels
from .found import Level
from .numerical import numerical_levels
from .region import Region
from .result import BoundStates

METHODS = ("uaa", "numerical")

_BY_ELEMENTS = "Rayleigh–Ritz on finite elements, converged"
_NUMERICAL = 'Use method="numerical".'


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
    asked for, those are returned with an `AccuracyWarning`. A `relative_error` above 5 % gives one
    too. The units are those of V and y, with ħ = 2m = 1.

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
    unit = unit_width(potential)
    count = limits.LEVELS.check_whole("count", count)
    one_of("method", method, METHODS)
    given_sweeps = sweeps
    order, sweeps, tolerance = limits.refinements(order, sweeps, tolerance)
    if method != "uaa":
        warn_of_ignored(method, order=order > 1, sweeps=given_sweeps > 0)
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
    ran = uaa_described(order, sweeps, tolerance) if method == "uaa" else _BY_ELEMENTS
    found = BoundStates(potential, method, levels, region, computed_by=ran, shortage=shortage)
    if shortage:
        warn(shortage)
    errors = found.relative_error
    is_the_fit = unit.unit_fit_error > 0.5 * levels[int(errors.argmax())].error
    advice = "Give V more finely." if is_the_fit else advice_to_converge(given_sweeps)
    warn_if_far_off(errors, "Level {}".format, advice, tolerance)
    return found


def _approximate(region: Region, truth: list[Level], order: int, sweeps: int) -> list[Level]:
    """The levels at this order and number of sweeps, with errors measured from `truth`."""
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
