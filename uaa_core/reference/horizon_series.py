"""The Wronskian of the two outgoing waves between two horizons, from Frobenius series.

Let x be the distance in y inward from a simple horizon, and ψ = e^(−iωx) u. With p = du/dx,

    t du/dt = A p,    t dp/dt = A (2iω p + V u),    A = t dx/dt,

where t vanishes at the horizon. A and V are power series in t, so the outgoing u is one too
(DLMF 2.7(i)). It needs no path on which the wave decays, and so holds at every ω, the imaginary
axis included. From the ends of the two series the waves are carried along the real axis.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import real_path
from ..potentials.base import Potential
from ..support import deadline
from ..support.arrays import ComplexArray, FloatArray
from .shooting import Shooting

# Series are summed at w = this, where w is 0 at their horizon and 1 at the other. Larger needs more
# terms, and smaller leaves more of the real axis, along which rounding grows like e^(2|Im ω| y).
_RADIUS = 0.7
# For each whole power of w: the terms within which A and V must converge, the most that u may take,
# and the points on the circle.
_NEEDED, _TERMS, _SAMPLES = 110, 256, 512
# How far from the peak, in s, a series may end. The nearest that converges is taken.
_OFFSETS = np.append(np.arange(0.1, 4, 0.2), np.arange(4, 16, 0.5))
_ROUNDING = 2e-13  # of A and V, against their largest values on the circle


def has_horizon(potential: Potential, side: int) -> bool:
    """Whether a metric ends there at a simple horizon, beside which dy/ds is constant."""
    with np.errstate(all="ignore"):
        near, far = potential.jacobian(side * np.array([50.0, 55.0]))
    return bool(abs(far - near) < 1e-9 * near)


@dataclass(frozen=True)
class HorizonSeries:
    """A and AV in powers of t, where w = `_RADIUS`·t^root, and ln(1/w − 1) = ±s + constant."""

    end: float  # s at t = 1
    root: int  # 2 if V holds √f, as Dirac's does
    slope: FloatArray
    source: FloatArray

    def outgoing(self, omega: ComplexArray) -> ComplexArray:
        """ψ and dψ/dx at the end, over e^(−iωx). NaN if the series has not converged."""
        rate, terms = 2j * omega, len(self.slope)
        u, p = np.zeros((2, terms, len(omega)), complex)
        u[0] = 1
        slope, source = self.slope[::-1].astype(complex), self.source[::-1].astype(complex)
        last_pole, last = self.slope[0] * rate.real.max(initial=0), np.ones(len(omega))
        for n in range(1, terms):
            earlier = slope[-n - 1 : -1] @ p[:n]
            p[n] = (rate * earlier + source[-n - 1 : -1] @ u[:n]) / (n - rate * self.slope[0])
            u[n] = (earlier + self.slope[0] * p[n]) / n
            if n % 32 == 31 and n > last_pole:
                last = np.abs(u[n - 3 : n + 1]).max(axis=0) / np.abs(u[:n]).max(axis=0)
                if (last < 1e-16).all():
                    break
        value = np.where(last < 1e-13, u.sum(axis=0), np.nan)
        return np.array([value, p.sum(axis=0) - 1j * omega * value])

    def poles(self, deepest: float) -> FloatArray:
        """−Im ω at the poles of `outgoing`, to a little past `deepest`."""
        step = 0.5 / self.slope[0]
        poles = step * np.arange(1, deepest / step + 3)
        if self.root == 2:  # for Dirac's V, every second one has no residue
            near, nearer = self.outgoing(-2j * step * (1 + np.array([2e-7, 1e-7])))[0]
            if abs(near - nearer) < 1e-4 * abs(near):
                return poles[::2]
        return poles


def _series(barrier: Barrier, side: int) -> Iterator[HorizonSeries]:
    """Those that converge, from the longest. Their coefficients are by Cauchy's formula."""
    potential = barrier.potential
    for end in barrier.top + side * _OFFSETS:
        deadline.check()
        for root in (1, 2):
            count = root * _SAMPLES
            angle = 2 * np.pi * np.fft.fftfreq(count)
            rest = 1 - _RADIUS * np.exp(1j * root * angle)
            s = end + side * (np.log(rest / (1 - _RADIUS)) - 1j * root * angle)
            slope = root * potential.jacobian(s) / rest
            value = potential.series_at(s, 1)[0]
            samples = np.array([slope, slope * value])
            found = np.fft.fft(samples) / count
            noise = _ROUNDING * np.abs(samples).max(axis=1)
            if (
                (np.abs(found[:, root * _NEEDED :]).max(axis=1) < noise).all()
                and abs(found[1, 0]) < noise[1]
                and np.abs(value).max() < 1e3 * barrier.peak.height
            ):
                yield HorizonSeries(float(end), root, *found[:, : root * _TERMS].real)
                break


@np.errstate(all="ignore")  # what is not finite has no series
def horizon_series(barrier: Barrier) -> list[tuple[HorizonSeries, HorizonSeries]]:
    """Two or three different pairs, left and right, which measure one another's error."""
    left, right = (islice(_series(barrier, side), 3) for side in (-1, 1))
    pairs = list(zip(left, right, strict=False))
    if len(pairs) < 2:
        raise AccuracyError("V is no power series that vanishes at each horizon")
    return pairs


class HorizonWronskian:
    """For |ω| up to `largest`. Real on the imaginary axis, with no pole down to −i·`deepest`."""

    def __init__(
        self,
        barrier: Barrier,
        series: tuple[HorizonSeries, HorizonSeries],
        largest: float,
        deepest: float,
    ) -> None:
        left, right = (
            real_path(barrier, side, barrier.top, each.end, largest)
            for side, each in zip((-1, 1), series, strict=True)
        )
        self._series, self._shooting = series, Shooting(barrier, (left, right), largest)
        self._poles = np.concatenate([each.poles(deepest) for each in series])
        #: The least distance between the poles of one wave, which sets the scale along the axis.
        self.pole_spacing = 0.5 / max(float(each.slope[0]) for each in series)
        if len(self._poles) > _NEEDED:
            raise AccuracyError("a horizon is so cold that they are too many to follow")

    def __call__(self, omega: ComplexArray) -> ComplexArray:
        left, right = (each.outgoing(omega) for each in self._series)
        wronskian = self._shooting.between(omega, (left, right * [[1], [-1]]))
        return np.asarray(wronskian * (1 - 1j * omega / self._poles[:, None]).prod(axis=0))
