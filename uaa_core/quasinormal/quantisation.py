"""Quasinormal frequencies from the quantisation condition a(ω) = i(n + ½), with q = 0.

At those a the Weber function W(a, x) is outgoing at both ends. The index is a = ζ₀²/2 of eq. 2.21,
which is ∮p dy/2πi around both turning points. First order has p = √(ω² − V), and each further order
adds a term of `approximation.wkb`. Time dependence is e^(−iωt).

Ellipses with the turning points at their foci are named by their Bernstein parameter, the sum of
the semi-axes over half the distance between the foci. A function that is analytic inside one has
Chebyshev and Fourier coefficients that fall as its powers.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from scipy.fft import dct

from .. import limits
from ..approximation import wkb
from ..errors import AccuracyError
from ..potentials.base import ContourPotential, Potential
from ..potentials.profile import Peak
from ..special.series import power_table
from ..support.arrays import ComplexArray, FloatArray
from ..support.rounding import ROUNDING
from .pair import follow, near_the_top

# One more than is offered, since an order's error is judged by the term after it.
_ORDERS = int(limits.QUASINORMAL_ORDER.high) + 1
# Other singular points must lie outside the ellipse of this parameter. The contour would otherwise
# need hundreds of points, and the higher orders would be rounding.
_LEAST_CLEARANCE = 1.6
# Between the pair, to measure that parameter where the singular points are not known.
_SAMPLES = 64
# The built-in potentials have period 2πi in s.
_SHEETS = 2j * math.pi * np.array([[-1], [0], [1]])


@dataclass(frozen=True)
class _Point:
    """A frequency, with its two turning points in s."""

    omega: complex
    pair: ComplexArray
    clearance: float  # ln of the Bernstein parameter of the nearest other singular point


def _moved(potential: Potential, pair: ComplexArray, omega: complex) -> _Point:
    """Follow the pair to a nearby frequency. Picking roots by position would pick wrong ones."""
    if not isinstance(potential, ContourPotential):
        pair = follow(potential, pair, omega)
        return _Point(omega, pair, _measured_clearance(potential, pair, omega))
    zeros, poles = ((points + _SHEETS).ravel() for points in potential.singular_points(omega))
    nearest = np.abs(zeros - pair[:, None]).argmin(axis=1)
    if nearest[0] == nearest[1]:
        raise AccuracyError("its turning points cannot be told apart")
    pair, others = zeros[nearest], np.concatenate([np.delete(zeros, nearest), poles])
    relative = (others - pair.mean()) / (0.5 * (pair[1] - pair[0]))
    return _Point(omega, pair, float(np.arccosh(relative).real.min()))


def _measured_clearance(potential: Potential, pair: ComplexArray, omega: complex) -> float:
    """From how fast the Chebyshev series of ω² − V falls, once its two zeros are divided out."""
    x = np.cos(np.pi * (np.arange(_SAMPLES) + 0.5) / _SAMPLES)
    s = pair.mean() + 0.5 * (pair[1] - pair[0]) * x
    smooth = (omega**2 - potential.series_at(s, 1)[0]) / (1 - x * x)
    size = np.abs(dct(np.array([smooth, 1 / smooth, potential.jacobian(s)])))
    size = (size / size[:, :1]).max(axis=0)
    last = max(int(np.flatnonzero(~(size < 1e-9))[-1]), 1)
    return min(-math.log(1e-9) / (last + 1), 3.0)


class _Contour:
    """An ellipse with the pair at its foci, as far from them as from the other singular points.

    One that hugged the pair would lose the higher orders to rounding.
    """

    def __init__(self, potential: Potential, point: _Point, orders: int, accuracy: float) -> None:
        centre, half = point.pair.mean(), 0.5 * (point.pair[1] - point.pair[0])
        clearance = point.clearance
        if clearance < math.log(_LEAST_CLEARANCE):
            raise AccuracyError("a third singular point crowds its two turning points")
        # The trapezoidal rule errs by about e^(−count·clearance/2), times a power for each order.
        count = 2 * math.ceil((accuracy + 3.5 * orders) / clearance + 3)
        angle = 0.5 * clearance + 2j * math.pi * np.arange(count) / count
        s = centre + half * np.cosh(angle)
        self._steps = half * np.sinh(angle) * potential.jacobian(s) / count
        local = potential.series_at(s, 2 * orders - 1)
        self._potential = local[0]
        self._numerators = wkb.numerators(local, orders).cumsum(axis=0) * self._steps

    def index(self, omega: ComplexArray) -> tuple[ComplexArray, ComplexArray, FloatArray]:
        """a at order m + 1 and frequency omega[m], da/dω at first order, and the noise in a."""
        square = omega[:, None] ** 2 - self._potential
        root = wkb.continuous_root(square)
        root *= np.sign((root @ self._steps).imag)[:, None]
        powers = power_table(-1 / square, self._numerators.shape[1])
        parts = np.einsum("mjp,jmp->mp", self._numerators, powers) * root
        index, size = parts.sum(axis=1), np.abs(parts).sum(axis=1)
        # Half the points leave about the square root of the error, less the powers.
        halved = np.abs(index - 2 * parts[:, ::2].sum(axis=1)) / size
        return index, omega * ((1 / root) @ self._steps), size * (ROUNDING + 1e-5 * halved**2)


def _newton(potential: Potential, point: _Point, target: complex, order: int) -> _Point:
    """One Newton step toward a = target at this order, on a rough contour."""
    contour = _Contour(potential, point, order, accuracy=6)
    index, slope, _ = contour.index(np.full(order, point.omega))
    return _moved(potential, point.pair, point.omega + complex((target - index[-1]) / slope[-1]))


class Ladder:
    """Climbs from the top of the barrier through the overtones, keeping track of the pair."""

    def __init__(self, potential: Potential, peak: Peak) -> None:
        self._potential = potential
        self._height = 0.1  # Im a
        omega = cmath.sqrt(peak.height - 2j * self._height * math.sqrt(peak.curvature))
        self._point = _moved(potential, near_the_top(potential, peak, omega), omega)

    def frequencies(self, overtone: int) -> tuple[ComplexArray, FloatArray]:
        """ω at order 1, 2, …, as far as the orders can be solved, and the rounding error of each.

        Im a is raised in stages at first order, which carries the pair along. All orders are then
        solved on one contour, by secant steps that start from the first-order slope. Each stops at
        its own rounding, which grows quickly with the order. Ask for the overtones in rising order.
        """
        target = 1j * (overtone + 0.5)
        while self._height < target.imag:
            height = min(target.imag, self._height + min(4 * self._height, 0.5))
            self._point = _newton(self._potential, self._point, 1j * height, 1)
            self._height = height
        second = _newton(self._potential, self._point, target, 2)
        contour = _Contour(self._potential, second, _ORDERS, accuracy=50)

        omega = np.full(_ORDERS, second.omega)
        last: tuple[ComplexArray, ComplexArray] | None = None
        with np.errstate(all="ignore"):  # an order that runs away is dropped below
            for _ in range(12):
                index, slope, noise = contour.index(omega)
                miss, noise = index - target, noise / np.abs(slope) + 1e-14 * np.abs(omega)
                if last is not None:
                    moved = np.abs(omega - last[0]) > 1e3 * noise
                    slope = np.where(moved, (miss - last[1]) / (omega - last[0]), slope)
                last, omega = (omega, miss), omega - miss / slope
                change = np.abs(omega - last[0])
                solved = (change <= 1e-11 * np.abs(omega) + noise) & (noise < 1e-4 * np.abs(omega))
                if solved.all():
                    break
        count = int(np.cumprod(solved).sum())
        return omega[:count], noise[:count]
