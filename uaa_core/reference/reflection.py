"""R/T by direct integration, with its relative accuracy kept when R is exponentially small.

On the real axis a reflection of e^(−40) drowns in rounding. V is analytic, so the same wave can
be followed along a contour in the complex plane on which its incident and reflected parts are
of one size. The contour affects the rounding only, never the value.
"""

import cmath
import math
from collections.abc import Iterator

import numpy as np
from scipy.integrate import solve_ivp

from ..arrays import Array, BoolArray, ComplexArray, FloatArray
from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.landscape import Landscape
from ..special import chebyshev, quadrature
from ..special.stepping import total_product
from .free_waves import boundaries, log_derivative
from .integrator import Equation, check_growth, march

# Integration is good to about 1e-13 of the incident wave, so this leaves eight digits.
_FAINTEST = 1e-5
_NOTHING = 1e-11
_LEAST_REACH = 24.0
# A contour stays this far, in −½ ln(R/T), on the real side of what reflects.
_CLEARANCE = 1.5
# Values of k within this ratio share a mesh.
_BAND_RATIO = 2.5
_BAND_SIZE = 64

_RISE_NODES, _RISE_WEIGHTS = quadrature.gauss_legendre(10)


def on_real_axis(
    potential: Potential, landscape: Landscape, k: FloatArray
) -> tuple[FloatArray, BoolArray]:
    """ln(R/T) at each k, and whether R stands clear of rounding. T always does."""
    if landscape.is_flat:
        return np.full(len(k), -np.inf), np.ones(len(k), bool)
    log_ratio, share = np.empty((2, len(k)))
    for band in _bands(k):
        left, right = boundaries(potential, landscape, float(k[band].min()))
        corners = chebyshev.between(landscape.edges, right, left)
        log_ratio[band], share[band] = _along(potential, k[band], corners)
    return log_ratio, share >= _FAINTEST


def _bands(k: FloatArray) -> Iterator[Array]:
    order = np.argsort(k)
    while len(order):
        count = min(int(np.searchsorted(k[order], _BAND_RATIO * k[order[0]], "right")), _BAND_SIZE)
        yield order[:count]
        order = order[count:]


def _along(potential: Potential, k: FloatArray, corners: Array) -> tuple[FloatArray, FloatArray]:
    """Carry the transmitted wave from right to left, and give ln(R/T) and the reflected share.

    The reflected amplitude is the Wronskian with the wave that moves left. The flux of that wave,
    which is measured on the real axis, normalises it.
    """
    ends = corners[[0, -1]]
    with np.errstate(over="ignore", invalid="ignore"):
        matrix = check_growth(total_product(march(Equation(potential, k), corners)[1]))
    right, left = log_derivative(potential, k, ends).T
    value, slope = matrix[:, 0] + matrix[:, 1] * right
    reflected = np.abs(slope - left * value)
    share = reflected / (np.abs(slope) + np.abs(left * value))
    lifted = np.zeros(len(k))
    if np.iscomplexobj(corners):
        heights = 1j * ends.imag[:, None]
        rise = log_derivative(potential, k, (ends.real[:, None] + heights * _RISE_NODES).ravel())
        lifted = ((rise.reshape(len(k), 2, -1) * heights) @ _RISE_WEIGHTS).real.sum(axis=1)
        right, left = log_derivative(potential, k, ends.real).T
    with np.errstate(divide="ignore"):
        return 2 * (np.log(reflected) + lifted) - np.log(4 * right.imag * left.imag), share


def off_axis(potential: Potential, landscape: Landscape, k: float, depth: float) -> float | None:
    """ln(R/T) along a contour, given a rough −½ ln(R/T); None if R is still lost in rounding."""
    depth = wanted = max(min(depth, 2 * k * potential.proven_strip) - _CLEARANCE, 0)
    try:
        while depth >= 0:
            corners, overshoot = _level_line(potential, landscape, k, depth)
            if overshoot < _CLEARANCE:
                log_ratio, share = _along(potential, np.array([k]), corners)
                if share[0] >= _FAINTEST:
                    return float(log_ratio[0])
                # Nothing, even where a reflection of the usual size would be as large as the wave.
                is_reflectionless = share[0] < _NOTHING and potential.strip and depth == wanted
                return -math.inf if is_reflectionless else None
            depth -= overshoot
    except AccuracyError:
        pass
    return None


def _level_line(
    potential: Potential, landscape: Landscape, k: float, depth: float
) -> tuple[ComplexArray, float]:
    """Corners, from right to left, along which Im ∫√(k² − V) dy stays the same.

    Where the line would leave the strip it is held back, and there the reflected wave is fainter
    than elsewhere, by at most the e-folds that are returned too.
    """
    left, right = boundaries(potential, landscape, k)
    # Off the axis the far field must hold for the faint wave too, so the ends move outward.
    left, right = min(left, -_LEAST_REACH), max(right, _LEAST_REACH)
    lowest = min(_CLEARANCE / (4 * k) - potential.proven_strip, 0)

    def climb(x: float, height: FloatArray) -> list[float]:
        wavenumber = cmath.sqrt(k * k - complex(potential(complex(x, max(height[0], lowest)))))
        return [-wavenumber.imag / (wavenumber.real or math.ulp(k))]

    longest = max(0.5, (right - left) / 200)
    line = solve_ivp(
        climb, (right, left), [-0.5 * depth / k], rtol=1e-12, atol=1e-4 / k, max_step=longest
    )
    if not line.success:
        raise AccuracyError("The contour could not be traced.")
    # A narrow feature may lie between the line's own points, so the cells' edges are added.
    x = np.union1d(line.t, chebyshev.between(landscape.edges, left, right))[::-1]
    height = np.interp(x, line.t[::-1], line.y[0, ::-1])
    corners = x + 1j * np.clip(height, lowest, 0)
    held_back = np.abs(height - corners.imag) * np.sqrt(np.abs(k * k - potential(corners)))
    return corners, 2 * float(held_back.max())


def incoming_wave(
    potential: Potential, landscape: Landscape, k: float, start: float
) -> tuple[complex, complex]:
    """μ and μ′ at `start` of the wave that is e^(−iky)/√(2k), up to a phase, as y → −∞."""
    left = min(boundaries(potential, landscape, k)[0], start)
    rate = complex(log_derivative(potential, np.array([k]), np.array([left]))[0, 0])
    if not rate.imag < 0:
        raise AccuracyError("No wave comes in from the left, where V is above k². Raise k.")
    state = np.array([1, rate]) / (-2 * rate.imag) ** 0.5
    if left < start:
        corners = chebyshev.between(landscape.edges, left, start)
        steps = march(Equation(potential, np.array([k])), corners)[1]
        state = check_growth(total_product(steps))[:, :, 0] @ state
    return complex(state[0]), complex(state[1])
