"""`bound_states`: its checks, its methods and its warnings."""

import math
from dataclasses import replace

from .. import limits
from ..errors import AccuracyError, warn, warn_of_ignored
from ..potentials.base import Potential, unit_width
from ..potentials.formula import Formula
from ..support.checks import one_of
from ..support.results import advice_to_converge, uaa_described, warn_if_far_off
from ..units import Units, in_units
from .by_uaa import approximate_levels, converged_levels
from .data_error import data_error
from .domain import Domain, Walls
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
    between: tuple[float | None, float | None] | None = None,
    ends: str | tuple[str, str] = "wall",
    units: Units | None = None,
) -> BoundStates:
    """The lowest levels of −μ″ + Vμ = Eμ, with their errors and wavefunctions.

    For one well, first-order UAA is ζ₀² = 2n + 1, with ζ₀² as in eq. 2.21. Unless it is given, the
    range of y is found from V. A pole ends it, and then the side y > 0 is taken. If there are fewer
    levels than were asked for, those are returned with an `AccuracyWarning`. A `relative_error`
    above 5 % gives one too. With no `units`, ħ = 2m = 1.

    Args:
        potential: V, which must rise above the levels on each side that is open.
        count: how many, up to 100.
        method: "uaa" or "numerical". The next two arguments are for "uaa".
        order: the asymptotic order, from 1 to 5.
        sweeps: convergent corrections, up to 40.
        tolerance: converge, and refuse unless each error is below this share of |E|. Near
            E = 0 it is a share of the level's height above the bottom of V, or of 1/width².
            It is for the solver: what a table's rows leave uncertain is added to the estimate.
        between: (low, high), in the unit of y. None leaves an end open, and μ dies away there.
        ends: "wall" for μ = 0, "flat" for μ′ = 0, a pair of those, or "periodic" for a ring.
        units: of y and V, and the mass. The equation is then −(ħ²/2m) ψ″ + Vψ = Eψ.

    Example:
        >>> print(bound_states(Formula("y^4"), 2, tolerance=1e-10).energy.round(8))
        [1.06036209 3.79967303]
        >>> ring = {"between": (0, 2 * np.pi), "ends": "periodic"}
        >>> print(bound_states(Formula("1"), 3, "numerical", **ring).energy.round(8))
        [1. 2. 2.]
    """
    scaled, _ = in_units(potential, units)
    walls = Walls.of(between, ends)
    if not isinstance(scaled, Formula):  # whose unit between walls may be theirs
        unit_width(scaled)
    count = limits.LEVELS.check_whole("count", count)
    one_of("method", method, METHODS)
    given_sweeps = sweeps
    order, sweeps, tolerance = limits.refinements(order, sweeps, tolerance)
    if method != "uaa":
        warn_of_ignored(method, order=order > 1, sweeps=given_sweeps > 0)
    region = Region(Domain(scaled, walls), units)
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
    of_data = [data_error(region, level) for level in levels]
    if method == "uaa" and not is_converged:
        levels = _approximate(region, levels, order, sweeps)
    for n, level in enumerate(levels):
        share = level.error / region.scale(level.energy)
        if tolerance and not share <= tolerance:
            raise limits.missed(f"Level {n}", share, tolerance, sweeps * (method == "uaa"))
    levels = [
        replace(level, error=level.error + more)
        for level, more in zip(levels, of_data, strict=True)
    ]
    ran = uaa_described(order, sweeps, tolerance) if method == "uaa" else _BY_ELEMENTS
    low, high = (y if math.isfinite(y) else None for y in (walls.low, walls.high))
    found = BoundStates(
        potential,
        method,
        levels,
        region,
        computed_by=ran,
        shortage=shortage,
        between=(low, high),
        ends=walls.kinds,
        units=units,
    )
    if shortage:
        warn(shortage)
    errors = found.relative_error
    worst = int(errors.argmax())
    is_the_fit = of_data[worst] > 0.5 * levels[worst].error
    advice = (
        "Give V more finely, or farther out." if is_the_fit else advice_to_converge(given_sweeps)
    )
    warn_if_far_off(errors, "Level {}".format, advice, tolerance)
    return found


def _approximate(region: Region, truth: list[Level], order: int, sweeps: int) -> list[Level]:
    """The levels at this order and number of sweeps, with errors measured from `truth`."""
    reason = "At a pole of nearly −1/(4y²) a turning point lies on the pole, so no order applies."
    is_critical = any(end.pole and end.pole.is_critical for end in region.domain.ends)
    if sweeps or not is_critical:
        try:
            return approximate_levels(region, truth, order, sweeps)
        except AccuracyError as refusal:
            reason = reason if is_critical else refusal.reason
    raise AccuracyError(reason, "Pass tolerance=1e-10, and no sweeps.")


def _check_any(region: Region, levels: list[Level], top: float) -> None:
    if not levels:
        raise AccuracyError(region.shortage(0, top))
