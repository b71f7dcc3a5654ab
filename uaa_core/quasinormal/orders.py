"""Each overtone's frequency order by order, and the best order."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc

from .. import limits
from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..potentials.base import Potential, RingingPotential
from ..potentials.landscape import Peak
from ..support.arrays import ComplexArray, FloatArray
from .quantisation import Ladder


@dataclass(frozen=True)
class OrderSeries:
    """One overtone's frequency at order 1, 2, …, with an estimate of each one's error."""

    frequency: ComplexArray
    error: FloatArray

    @staticmethod
    def from_orders(omega: ComplexArray, noise: FloatArray, unseen: float) -> "OrderSeries":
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


def order_series(potential: Potential, overtones: Iterable[int]) -> dict[int, OrderSeries]:
    """For a unit-width potential."""
    wanted = sorted(set(overtones))
    known = None
    if isinstance(potential, RingingPotential):
        known = potential.known_frequencies(np.array(wanted, float))
    if known is not None:
        orders = np.ones(int(limits.QUASINORMAL_ORDER.high))
        return {
            n: OrderSeries(omega * orders, 4e-16 * abs(omega) * orders)
            for n, omega in zip(wanted, known, strict=True)
        }
    found, overtone = {}, wanted[0]
    peak = ringing_peak(potential)
    try:
        ladder = Ladder(potential, peak)
        for overtone in wanted:
            omega, noise = ladder.frequencies(overtone)
            if len(omega) < 3:
                raise AccuracyError("its series has no usable terms")
            strip = potential.strip
            unseen = _beyond_all_orders(strip, overtone, omega[1]) if strip else 0.0
            found[overtone] = OrderSeries.from_orders(omega, noise, unseen)
    except AccuracyError as reason:
        raise out_of_reach(overtone, str(reason)) from None
    return found


def _beyond_all_orders(strip: float, overtone: int, omega: complex) -> float:
    """What reflection from the singularity at Im y = strip adds, which no order can see.

    It is of size e^(−z), with z = 4·strip·Re ω. Its growth with the overtone, Σ zᵐ/m! up to
    m = n, is fitted to Leaver's frequencies; de Sitter overtones need it.
    """
    return 0.25 * float(gammaincc(overtone + 1, 4 * strip * max(omega.real, 0)))


def out_of_reach(
    overtone: int, reason: str, advice: str = 'Use method="numerical", or pass a tolerance.'
) -> AccuracyError:
    return AccuracyError(f"UAA cannot give overtone {overtone}: {reason}.", advice)


def ringing_peak(potential: Potential) -> Peak:
    if not isinstance(potential, RingingPotential):
        return Barrier.of(potential).peak
    peak = potential.crest()
    if peak.height <= 0:
        raise AccuracyError("This potential has no barrier to ring.")
    return peak


def at_order(
    potential: Potential, overtones: tuple[int, ...], order: int | None
) -> list[tuple[complex, float, int]]:
    series = order_series(potential, overtones)
    # A built-in potential's width is chosen so that its overtones lie about 1 apart.
    spacing = 1 if isinstance(potential, RingingPotential) else Barrier.of(potential).spacing
    modes = []
    for overtone in overtones:
        frequency, error = series[overtone].frequency, series[overtone].error
        best = int(error.argmin())
        if error[best] > 0.25 * spacing or frequency[best].real <= 0:
            raise out_of_reach(overtone, "its error would be a quarter of the way to the next")
        chosen = best if order is None else order - 1
        if chosen >= len(error):
            raise out_of_reach(overtone, f"its series runs away after order {len(error)}")
        modes.append((complex(frequency[chosen]), float(error[chosen]), chosen + 1))
    return modes
