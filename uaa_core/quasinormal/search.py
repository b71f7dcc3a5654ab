"""`quasinormal_modes` and its result."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincc

from .. import limits
from ..errors import AccuracyError, InputError
from ..modes.problem import unit_width
from ..potentials.base import ContourPotential, Potential, RingingPotential
from ..potentials.landscape import Peak
from ..reference import leaver
from ..support.arrays import ComplexArray, FloatArray, read_only
from ..support.checks import one_of
from .quantisation import Ladder

METHODS = ("uaa", "numerical")

#: GM☉/c³ in seconds, from the IAU 2015 nominal GM☉ = 1.3271244e20 m³/s².
SOLAR_MASS = 1.3271244e20 / 299792458.0**3


def hertz_and_milliseconds(
    mass_times_omega: ComplexArray, solar_masses: float
) -> tuple[FloatArray, FloatArray]:
    """A black hole's ringing frequency Re ω/2π and its damping time 1/|Im ω|."""
    omega = mass_times_omega / (solar_masses * SOLAR_MASS)
    return omega.real / (2 * np.pi), -1e3 / omega.imag


@dataclass(frozen=True, eq=False, repr=False)
class QuasinormalModes:
    """Frequencies for time dependence e^(−iωt), so Re ω > 0 and Im ω < 0; one for each overtone."""

    potential: Potential
    method: str
    overtones: tuple[int, ...]
    frequency: ComplexArray
    error_estimate: FloatArray  # absolute
    order: NDArray[np.int_] | None  # the order used for each, by "uaa"

    def __repr__(self) -> str:
        modes = ", ".join(
            f"n={n}: {omega:.9g} ± {error:.1g}"
            for n, omega, error in zip(
                self.overtones, self.frequency, self.error_estimate, strict=True
            )
        )
        return f"<QuasinormalModes of {self.potential!r}, {self.method}; {modes}>"


@dataclass(frozen=True)
class OrderSeries:
    """One overtone's frequency at order 1, 2, …, with an estimate of each one's error."""

    frequency: ComplexArray
    error: FloatArray

    @staticmethod
    def judge(omega: ComplexArray, noise: FloatArray, unseen: float) -> "OrderSeries":
        """An order is as good as the next term is small, and no better than the series gets.

        One term can be small by accident, so a share of each neighbouring term counts too.
        """
        terms = np.abs(np.diff(omega)) + noise[1:]
        before, after = np.append(0, terms[:-1]), np.append(terms[1:], terms[-1])
        error = np.maximum(terms, np.sqrt(before * after) / 2)
        best = int(error.argmin())
        distance = np.abs(omega - omega[best])
        # The last order has no next term, so it is judged from the best one alone.
        error = np.maximum(np.append(error, distance[-1] + error[best]), distance)
        offered = int(limits.QUASINORMAL_ORDER.high)
        return OrderSeries(omega[:offered], error[:offered] + unseen)


def order_series(potential: RingingPotential, overtones: Iterable[int]) -> dict[int, OrderSeries]:
    """For a unit-width potential."""
    wanted = sorted(set(overtones))
    known = potential.known_frequencies(np.array(wanted, float))
    if known is not None:
        orders = np.ones(int(limits.QUASINORMAL_ORDER.high))
        return {
            n: OrderSeries(omega * orders, 4e-16 * abs(omega) * orders)
            for n, omega in zip(wanted, known, strict=True)
        }
    found, overtone = {}, wanted[0]
    assert isinstance(potential, ContourPotential)
    peak = _peak(potential)
    try:
        ladder = Ladder(potential, peak)
        for overtone in wanted:
            omega, noise = ladder.frequencies(overtone)
            if len(omega) < 3:
                raise AccuracyError("its series has no usable terms")
            unseen = _beyond_all_orders(potential.strip, overtone, omega[1])
            found[overtone] = OrderSeries.judge(omega, noise, unseen)
    except AccuracyError as reason:
        raise _out_of_reach(overtone, str(reason)) from None
    return found


def _beyond_all_orders(strip: float, overtone: int, omega: complex) -> float:
    """What reflection from the singularity at Im y = strip adds, which no order can see.

    It is of size e^(−z), with z = 4·strip·Re ω. Its growth with the overtone, Σ zᵐ/m! up to
    m = n, is fitted to Leaver's frequencies; de Sitter overtones need it.
    """
    return 0.25 * float(gammaincc(overtone + 1, 4 * strip * max(omega.real, 0)))


def _out_of_reach(overtone: int, reason: str) -> AccuracyError:
    return AccuracyError(f'UAA cannot give overtone {overtone}: {reason}. Use method="numerical".')


def _peak(potential: RingingPotential) -> Peak:
    peak = potential.crest()
    if peak.height <= 0:
        raise AccuracyError("This potential has no barrier to ring.")
    return peak


def _by_uaa(
    potential: RingingPotential, overtones: tuple[int, ...], order: int | None
) -> list[tuple[complex, float, int]]:
    series = order_series(potential, overtones)
    modes = []
    for overtone in overtones:
        frequency, error = series[overtone].frequency, series[overtone].error
        best = int(error.argmin())
        # Overtones lie about 1 apart in units of the width.
        if error[best] > 0.25 or frequency[best].real <= 0:
            raise _out_of_reach(overtone, "its error would be a quarter of the way to the next")
        chosen = best if order is None else order - 1
        if chosen >= len(error):
            raise _out_of_reach(overtone, f"its series runs away after order {len(error)}")
        modes.append((complex(frequency[chosen]), float(error[chosen]), chosen + 1))
    return modes


def quasinormal_modes(
    potential: Potential,
    overtones: Iterable[int] | int = (0,),
    method: str = "uaa",
    order: int | None = None,
) -> QuasinormalModes:
    """Quasinormal frequencies of a black hole or a Pöschl–Teller barrier.

    Args:
        overtones: values of n, from 0 to 7.
        method: "uaa", the quantisation condition, or "numerical", Leaver's method.
        order: for "uaa", from 1 to 6. None picks each overtone's best order.
    """
    unit = unit_width(potential)
    one_of("method", method, METHODS)
    listed = overtones if isinstance(overtones, Iterable) else [overtones]
    wanted = tuple(limits.OVERTONE.check_whole("overtones", n) for n in listed)
    if not wanted:
        raise InputError("overtones", "must hold at least one value")
    if order is not None:
        order = limits.QUASINORMAL_ORDER.check_whole("order", order)
    if not isinstance(unit, RingingPotential):
        raise InputError("potential", "must be PoschlTeller, ReggeWheeler or Zerilli")

    orders = None
    if method == "uaa":
        frequency, error, orders = map(np.array, zip(*_by_uaa(unit, wanted, order), strict=True))
    else:
        ladder = leaver.frequencies(unit.ringing_equation(), _peak(unit), max(wanted) + 1)
        frequency, error = map(np.array, zip(*(ladder[n] for n in wanted), strict=True))
    width = potential.width
    return QuasinormalModes(
        potential, method, wanted, read_only(frequency / width), read_only(error / width), orders
    )
