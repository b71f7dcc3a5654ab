"""`quasinormal_modes`: its checks and its methods."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .. import limits
from ..errors import AccuracyError, InputError, warn_of_ignored
from ..far_field.barrier import Barrier, surveyed
from ..far_field.cavity import Cavity
from ..far_field.paths import BlockedError
from ..potentials.base import Potential, QuasinormalPotential, unit_width
from ..potentials.black_holes import ReggeWheeler
from ..potentials.formula import Formula
from ..potentials.metric.potential import MetricPotential
from ..reference import leaver, wkb_pade
from ..reference.overtones import between_horizons, confirmed_overtones
from ..reference.trapped import trapped_modes
from ..support.arrays import read_only
from ..support.checks import one_of
from ..support.lazy import InTurn
from ..support.results import uaa_described, warn_if_far_off
from .converged import converged, round_the_obstacle
from .orders import Series, out_of_reach, ringing_peak
from .result import QuasinormalModes

METHODS = ("uaa", "numerical", "wkb")

#: Beside an order or sweeps, the numerical method would warn that it ignores them.
ADVICE = 'Use method="numerical", with no order or sweeps.'

_NUMERICAL_TOLERANCE = 1e-9  # the default; a tighter one would refuse more of the high overtones


class Frequency(NamedTuple):
    omega: complex
    error: float  # absolute
    order: int | None = None  # of UAA's asymptotic series


_Method = Callable[[int], Frequency]  # at unit width; it takes the overtones in rising order


def quasinormal_modes(
    potential: Potential,
    overtones: Iterable[int] | int | None = None,
    method: str = "uaa",
    order: int | None = None,
    *,
    count: int | None = None,
    sweeps: int = 0,
    tolerance: float | None = None,
) -> QuasinormalModes:
    """Quasinormal frequencies of a black hole or a barrier, each with an estimate of its error.

    By default this is UAA's asymptotic series: the Weber index of eq. 2.21 is a = i(n + ½).
    `sweeps` or `tolerance` replaces that series with one that converges. The frequencies are per
    unit of y. A `relative_error` above 5 % comes with an `AccuracyWarning`. If only some of the
    overtones are refused, the result's `where_resolved` has the others.

    Args:
        potential: from a `Metric`, or `ReggeWheeler`, `Zerilli`, `PoschlTeller` or a `Formula`.
            If V has several peaks, as a wormhole's may, only "numerical" gives the modes that they
            trap, which are numbered by their damping.
        overtones: values of n, from 0 to 7. By default the fundamental mode alone, n = 0.
        method: "uaa"; "numerical", which is Leaver's method or shooting in the complex plane; or
            "wkb", 13th-order WKB with Padé, whose estimate of its error is only rough.
        order: for "uaa" without sweeps, from 1 to 6. None picks each overtone's best order.
        count: in place of `overtones`, the first so many, from 1 to 8.
        sweeps: for "uaa", convergent corrections, up to 40.
        tolerance: the largest error allowed, relative to |ω|, from 1e-10 to 0.1. "uaa" sweeps
            until it is met, and `sweeps`, if given too, is the most allowed. For "numerical" it
            is 1e-9 by default. A mode that misses it is refused.

    Example:
        >>> print(f"{quasinormal_modes(ReggeWheeler(ell=2)).frequency[0]:.4f}")
        0.3736-0.0889j
        >>> hole = Metric("1 - 2/r + Q^2/r^2", Q=0.5).potential("scalar", ell=0)
        >>> print(f"{quasinormal_modes(hole, tolerance=1e-10).frequency[0]:.10f}")
        0.1157641806-0.1057505447j
    """
    wanted = chosen_overtones(overtones, count)
    outcomes = modes_where_possible(potential, wanted, method, order, sweeps, tolerance)
    refused = {
        n: each for n, each in zip(wanted, outcomes, strict=True) if isinstance(each, AccuracyError)
    }
    if set(wanted) == set(refused):
        raise refused[wanted[0]]
    gap = Frequency(complex(np.nan, np.nan), np.nan)
    modes = [gap if isinstance(each, AccuracyError) else each for each in outcomes]
    frequency = read_only(np.array([each.omega for each in modes]))
    error = read_only(np.array([each.error for each in modes]))
    orders = [each.order for each in modes]
    used = read_only(np.array([each or 0 for each in orders])) if any(orders) else None
    ran = described([potential], method, orders, sweeps, tolerance)
    warn_if_far_off(
        error / np.abs(frequency), lambda at: f"Overtone {wanted[at]}", ADVICE, tolerance
    )
    return QuasinormalModes(
        potential, method, wanted, frequency, error, used, computed_by=ran, _refused=refused
    )


def chosen_overtones(overtones: Iterable[int] | int | None, count: int | None) -> tuple[int, ...]:
    if count is not None:
        if overtones is not None:
            raise InputError("count", "takes the place of overtones, so give only one of them")
        return tuple(range(limits.OVERTONE_COUNT.check_whole("count", count)))
    if overtones is None:
        return (0,)
    listed = overtones if isinstance(overtones, Iterable) else [overtones]
    wanted = tuple(limits.OVERTONE.check_whole("overtones", n) for n in listed)
    if not wanted:
        raise InputError("overtones", "must hold at least one value")
    return wanted


def described(
    potentials: Iterable[Potential],
    method: str,
    orders: Iterable[int | None],
    sweeps: int,
    tolerance: float | None,
) -> str:
    """For `computed_by`. `orders` are those that the series used."""
    used = sorted(filter(None, orders))
    span = " to ".join(dict.fromkeys(map(str, used[:1] + used[-1:]))) or "unknown"

    def one(potential: Potential) -> str:
        unit = unit_width(potential)
        if method == "wkb":
            return "13th-order WKB with Padé, not converged, and its error only a rough guide"
        if method == "numerical":
            name = "Leaver's method" if isinstance(unit, QuasinormalPotential) else "shooting"
            name += " or shooting" * _dips_below_zero(unit)
            return f"{name}, converged to {tolerance or _NUMERICAL_TOLERANCE:g}"
        if _is_summed(unit):
            return "UAA, with all orders summed in closed form"
        if sweeps or tolerance:
            return uaa_described(1, sweeps, tolerance)
        return f"UAA, order {span}, not converged"

    return ", or ".join(dict.fromkeys(map(one, potentials)))


def _is_summed(unit: Potential) -> bool:
    """Whether UAA's series is known in closed form, as Pöschl–Teller's is."""
    if not isinstance(unit, QuasinormalPotential):
        return False
    return unit.known_frequencies(np.zeros(1)) is not None


def modes_where_possible(
    potential: Potential,
    wanted: tuple[int, ...],
    method: str = "uaa",
    order: int | None = None,
    sweeps: int = 0,
    tolerance: float | None = None,
) -> list[Frequency | AccuracyError]:
    """Each overtone's frequency or refusal. Neither depends on which others are wanted."""
    unit = unit_width(potential)
    one_of("method", method, METHODS)
    if order is not None:
        order = limits.QUASINORMAL_ORDER.check_whole("order", order)
    sweeps = limits.SWEEPS.check_whole("sweeps", sweeps)
    if tolerance is not None:
        tolerance = limits.TOLERANCE.check("tolerance", tolerance)
    if not isinstance(unit, QuasinormalPotential | MetricPotential | Formula):
        raise InputError(
            "potential", "must be from a Metric, or ReggeWheeler, Zerilli, PoschlTeller or Formula"
        )
    if unit.has_breaks:
        raise InputError(
            "potential",
            "has a jump or a kink, so it cannot be continued off the real axis, as quasinormal "
            "modes need. Round it off, as with (1 + tanh(y/w))/2 for step(y), or sqrt(y^2 + w^2) "
            "for abs(y)",
        )
    if method == "wkb" and tolerance:
        raise InputError("tolerance", 'cannot be met by "wkb", whose error is not known')
    is_swept = method == "uaa" and bool(sweeps or tolerance)
    if is_swept and order not in (None, 1):
        raise InputError("order", "must be 1 or None with sweeps, which start from first order")
    if method != "uaa":
        warn_of_ignored(method, order=order is not None, sweeps=sweeps > 0)
    if method == "numerical":
        tolerance, sweeps = tolerance or _NUMERICAL_TOLERANCE, 0

    try:
        if method == "uaa":
            solve = _by_sweeps(unit, sweeps) if is_swept else _by_orders(unit, order)
        else:
            solve = _by_wkb(unit) if method == "wkb" else _numerical(unit)
    except AccuracyError as refusal:
        return [refusal] * len(wanted)
    found: dict[int, Frequency | AccuracyError] = {}
    for overtone in sorted(set(wanted)):
        try:
            omega, error, used = solve(overtone)
            if tolerance and not error <= tolerance * abs(omega):
                raise limits.missed(f"Overtone {overtone}", error / abs(omega), tolerance, sweeps)
            found[overtone] = Frequency(omega / potential.unit, error / potential.unit, used)
        except AccuracyError as refusal:
            found[overtone] = refusal
    return [found[overtone] for overtone in wanted]


def _by_wkb(unit: Potential) -> _Method:
    series = unit.series(np.array(ringing_peak(unit).position), wkb_pade.TERMS)
    return lambda overtone: Frequency(*wkb_pade.frequency(series, overtone))


def _dips_below_zero(unit: Potential) -> bool:
    """As V does for ℓ = 0 in de Sitter space, where Leaver's ladder is hard to follow."""
    return isinstance(unit, ReggeWheeler) and not unit.ell and unit.cosmological_constant > 0


def _by_leaver(unit: QuasinormalPotential) -> Iterator[tuple[complex, float]]:
    found: list[complex] = []
    try:
        for omega, error in leaver.frequencies(unit.quasinormal_equation(), ringing_peak(unit)):
            found.append(omega)
            yield omega, error
    except AccuracyError:
        if not _dips_below_zero(unit):
            raise
        count = len(found)
        for each in between_horizons(Barrier.of(unit), found):
            count += 1
            yield each.by_shooting, each.error
        if count == len(found):
            raise
        raise AccuracyError(
            f"Overtone {count} cannot be found: it is too heavily damped for two counts to agree.",
            f"Ask for overtones below {count}.",
        ) from None


def _numerical(unit: Potential) -> _Method:
    """Leaver's series where the potential has one, and otherwise shooting."""
    if isinstance(unit, QuasinormalPotential):
        by_leaver = InTurn(_by_leaver(unit))
        return lambda overtone: Frequency(*by_leaver[overtone])
    peaks = surveyed(unit).peaks
    if len(peaks) > 1 and peaks[0].height > 0:
        trapped = InTurn(trapped_modes(Cavity.of(unit)))
        return lambda overtone: Frequency(*trapped[overtone])
    counted = InTurn(confirmed_overtones(Barrier.of(unit)))
    return lambda overtone: Frequency(counted[overtone].by_shooting, counted[overtone].error)


def _by_orders(unit: Potential, order: int | None) -> _Method:
    """The root of a(ω) = i(n + ½), with the Weber index a of eq. 2.21 taken to some order."""
    series = Series(unit)
    if isinstance(unit, QuasinormalPotential):
        return lambda overtone: Frequency(*series.at_order(overtone, order))
    numerical = _numerical(unit)

    def measured(overtone: int) -> Frequency:
        """The series' own estimate is tested for the built-in potentials alone."""
        true = numerical(overtone)
        omega, _, used = series.at_order(overtone, order)
        return Frequency(omega, abs(omega - true.omega) + true.error, used)

    return measured


def _by_sweeps(unit: Potential, sweeps: int) -> _Method:
    """The zero of the Wronskian of the two outgoing waves, by sweeps from collocation's mode."""
    if _is_summed(unit):
        summed = _by_orders(unit, None)
        return lambda overtone: summed(overtone)._replace(order=None)
    counted = InTurn(confirmed_overtones(Barrier.of(unit), needs_paths=True))

    def swept(overtone: int) -> Frequency:
        mode = counted[overtone]
        barrier, seed, shapes = mode.barrier, mode.by_collocation, mode.shapes
        try:
            if shapes:
                limit = converged(barrier, overtone, seed, shapes)
            else:
                limit = round_the_obstacle(barrier, overtone, seed)
            return Frequency(*(limit.after(sweeps) if sweeps else (limit.omega, limit.error)))
        except AccuracyError as refusal:
            subject = "V " * isinstance(refusal, BlockedError)
            raise out_of_reach(overtone, subject + refusal.reason) from None

    return swept
