"""`quasinormal_modes`: its checks and its methods."""

from collections.abc import Iterable

import numpy as np

from .. import limits
from ..errors import AccuracyError, InputError
from ..far_field.barrier import Barrier
from ..potentials.base import Potential, RingingPotential, unit_width
from ..potentials.formula import Formula
from ..potentials.metric.potential import MetricPotential
from ..reference import census, leaver, wkb_pade
from ..support.arrays import read_only
from ..support.checks import one_of
from .converged import converged
from .orders import at_order, out_of_reach, ringing_peak
from .result import QuasinormalModes

METHODS = ("uaa", "numerical", "wkb")

_NUMERICAL_TOLERANCE = 1e-9

_Found = list[tuple[complex, float]]


def quasinormal_modes(
    potential: Potential,
    overtones: Iterable[int] | int = (0,),
    method: str = "uaa",
    order: int | None = None,
    *,
    sweeps: int = 0,
    tolerance: float | None = None,
) -> QuasinormalModes:
    """Quasinormal frequencies of a black hole or a barrier, each with an estimate of its error.

    By default this is UAA's asymptotic series: the Weber index of eq. 2.21 is a = i(n + ½).
    `sweeps` or `tolerance` replaces that series with one that converges.

    Args:
        potential: from a `Metric`, or `ReggeWheeler`, `Zerilli`, `PoschlTeller` or a `Formula`
            with one peak.
        overtones: values of n, from 0 to 7.
        method: "uaa"; "numerical", which is Leaver's method or shooting in the complex plane; or
            "wkb", 13th-order WKB with Padé, whose estimate of its error is only rough.
        order: for "uaa" without sweeps, from 1 to 6. None picks each overtone's best order.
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
    unit = unit_width(potential)
    one_of("method", method, METHODS)
    listed = overtones if isinstance(overtones, Iterable) else [overtones]
    wanted = tuple(limits.OVERTONE.check_whole("overtones", n) for n in listed)
    if not wanted:
        raise InputError("overtones", "must hold at least one value")
    if order is not None:
        order = limits.QUASINORMAL_ORDER.check_whole("order", order)
    sweeps = limits.SWEEPS.check_whole("sweeps", sweeps)
    if tolerance is not None:
        tolerance = limits.TOLERANCE.check("tolerance", tolerance)
    if not isinstance(unit, RingingPotential | MetricPotential | Formula):
        raise InputError(
            "potential", "must be from a Metric, or ReggeWheeler, Zerilli, PoschlTeller or Formula"
        )

    orders = None
    if method == "wkb":
        if tolerance:
            raise InputError("tolerance", 'cannot be met by "wkb", whose error is not known')
        found = _by_wkb(unit, wanted)
    elif method == "numerical":
        found = _numerical(unit, wanted)
        _hold_to(tolerance or _NUMERICAL_TOLERANCE, wanted, found, "Pass a larger tolerance.")
    elif sweeps or tolerance:
        if order not in (None, 1):
            raise InputError("order", "must be 1 or None with sweeps, which start from first order")
        found = _by_sweeps(unit, wanted, sweeps, tolerance)
    else:
        found, orders = _by_orders(unit, wanted, order)
    frequency, error = (
        read_only(np.array(each) / potential.unit) for each in zip(*found, strict=True)
    )
    return QuasinormalModes(
        potential, method, wanted, frequency, error, None if orders is None else np.array(orders)
    )


def _hold_to(tolerance: float, wanted: tuple[int, ...], found: _Found, advice: str) -> None:
    for overtone, (omega, error) in zip(wanted, found, strict=True):
        if not error <= tolerance * abs(omega):
            raise AccuracyError(
                f"Overtone {overtone} is good to {error / abs(omega):.1g} only, not {tolerance:g}.",
                advice,
            )


def _by_wkb(unit: Potential, wanted: tuple[int, ...]) -> _Found:
    series = unit.series(np.array(ringing_peak(unit).position), wkb_pade.TERMS)
    return [wkb_pade.frequency(series, overtone) for overtone in wanted]


def _numerical(unit: Potential, wanted: tuple[int, ...]) -> _Found:
    count = max(wanted) + 1
    if isinstance(unit, RingingPotential):
        ladder = leaver.frequencies(unit.ringing_equation(), ringing_peak(unit), count)
        return [ladder[n] for n in wanted]
    barrier = Barrier.of(unit)
    omega, error = census.polished(barrier, census.ladder(barrier, count), list(wanted))
    return list(zip(omega.tolist(), error.tolist(), strict=True))


def _by_orders(
    unit: Potential, wanted: tuple[int, ...], order: int | None
) -> tuple[_Found, list[int]]:
    if isinstance(unit, RingingPotential):
        modes = at_order(unit, wanted, order)
        return [(omega, error) for omega, error, _ in modes], [used for *_, used in modes]
    # The series' own estimate is tested for the built-in potentials alone, so here it is measured.
    barrier = Barrier.of(unit)
    modes = at_order(unit, wanted, order)
    known = census.ladder(barrier, max(wanted) + 1).frequency[list(wanted)].tolist()
    found = [
        (omega, abs(omega - true) + census.ACCURACY * abs(true))
        for (omega, *_), true in zip(modes, known, strict=True)
    ]
    return found, [used for *_, used in modes]


def _by_sweeps(
    unit: Potential, wanted: tuple[int, ...], sweeps: int, tolerance: float | None
) -> _Found:
    if isinstance(unit, RingingPotential) and unit.known_frequencies(np.zeros(1)) is not None:
        return _by_orders(unit, wanted, None)[0]  # the series has been summed in closed form
    barrier = Barrier.of(unit)
    ladder = census.ladder(barrier, max(wanted) + 1)
    found = []
    for overtone in wanted:
        try:
            limit = converged(barrier, ladder, overtone)
            found.append(limit.after(sweeps) if sweeps else (limit.omega, limit.error))
        except AccuracyError as refusal:
            raise out_of_reach(overtone, refusal.reason, 'Use method="numerical".') from None
    if tolerance:
        _hold_to(
            tolerance, wanted, found, "Allow more sweeps." if sweeps else "Pass a larger tolerance."
        )
    return found
