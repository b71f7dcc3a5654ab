"""Each overtone's frequency order by order, and the best order.

The series is asymptotic, so the best order is the one before its smallest term. "Quasinormal modes
by UAA" in docs/method.md says how the estimate of the error was tested.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc

from .. import limits
from ..errors import AccuracyError
from ..far_field.barrier import Barrier, surveyed
from ..potentials.base import Potential, QuasinormalPotential
from ..potentials.profile import Peak
from ..support.arrays import ComplexArray, FloatArray
from ..support.lazy import cached_property
from ..support.rounding import EPSILON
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


class Series:
    """The series of a unit-width potential's overtones. Ask for them in rising order."""

    def __init__(self, potential: Potential) -> None:
        self._potential, self._peak = potential, ringing_peak(potential)
        # A built-in potential's width is chosen so that its overtones lie about 1 apart.
        is_built_in = isinstance(potential, QuasinormalPotential)
        self._spacing = 1 if is_built_in else Barrier.of(potential).spacing

    @cached_property
    def _ladder(self) -> Ladder:
        return Ladder(self._potential, self._peak)

    def of(self, overtone: int) -> OrderSeries:
        """Every order of one overtone, or its closed form. At least three must be solvable."""
        potential = self._potential
        if isinstance(potential, QuasinormalPotential):
            known = potential.known_frequencies(np.array([float(overtone)]))
            if known is not None:
                summed = np.repeat(known, int(limits.QUASINORMAL_ORDER.high))
                return OrderSeries(summed, 2 * EPSILON * np.abs(summed))
        try:
            omega, noise = self._ladder.frequencies(overtone)
        except AccuracyError as reason:
            raise out_of_reach(overtone, str(reason)) from None
        if len(omega) < 3:
            raise out_of_reach(overtone, "its series has no usable terms")
        unseen = _beyond_all_orders(potential.strip, overtone, omega[1]) if potential.strip else 0.0
        return OrderSeries.from_orders(omega, noise, unseen)

    def at_order(self, overtone: int, order: int | None) -> tuple[complex, float, int]:
        """The frequency, its estimated error and the order. None picks the best."""
        series = self.of(overtone)
        frequency, error = series.frequency, series.error
        best = int(error.argmin())
        if error[best] > 0.25 * self._spacing or frequency[best].real <= 0:
            raise out_of_reach(overtone, "its error would be a quarter of the way to the next")
        chosen = best if order is None else order - 1
        if chosen >= len(error):
            raise out_of_reach(overtone, f"its series runs away after order {len(error)}")
        return complex(frequency[chosen]), float(error[chosen]), chosen + 1


def _beyond_all_orders(strip: float, overtone: int, omega: complex) -> float:
    """What reflection from the singularity at Im y = strip adds, which no order can see.

    It is of size e^(−z), with z = 4·strip·Re ω. Its growth with the overtone, Σ zᵐ/m! up to
    m = n, is fitted to Leaver's frequencies; de Sitter overtones need it.
    """
    return 0.25 * float(gammaincc(overtone + 1, 4 * strip * max(omega.real, 0)))


def out_of_reach(overtone: int, reason: str) -> AccuracyError:
    advice = 'Use method="numerical".'
    return AccuracyError(f"UAA cannot give overtone {overtone}: {reason}.", advice)


def ringing_peak(potential: Potential) -> Peak:
    if not isinstance(potential, QuasinormalPotential):
        Barrier.of(potential)  # refuses any other shape
        peak = surveyed(potential).peaks[0]
        if peak.curvature < 1e-6 * peak.height:
            raise AccuracyError(
                "The top of V is flat, and a series about it needs a rounded one.",
                'Use method="numerical", with no order or sweeps.',
            )
        return peak
    peak = potential.peak()
    if peak.height <= 0:
        raise AccuracyError("This potential has no barrier to ring.")
    return peak
