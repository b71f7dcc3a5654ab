"""R/T by direct integration, with its relative accuracy kept when R is exponentially small.

On the real axis a reflection of e^(−40) drowns in rounding. V is analytic, so the same wave can
be followed along a contour in the complex plane on which its incident and reflected parts are
of one size. The contour affects the rounding only, never the value.
"""

import cmath
from collections.abc import Iterator

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.integrate import solve_ivp

from ..arrays import Array, BoolArray, ComplexArray, FloatArray
from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.landscape import Landscape
from ..special import chebyshev
from ..special.stepping import total_product
from .free_waves import boundaries, log_derivative
from .integrator import Equation, check_growth, march

# Integration is good to about 1e-13 of the incident wave, so this leaves eight digits.
_FAINTEST = 1e-5
# A contour stays this far, in −½ ln(R/T), on the real side of what reflects.
_CLEARANCE = 1.5
# Values of k within this ratio share a mesh.
_BAND_RATIO = 2.5
_BAND_SIZE = 64

_RISE_NODES, _RISE_WEIGHTS = (np.array(leggauss(10)) + np.array([[1], [0]])) / 2


def on_real_axis(
    potential: Potential, landscape: Landscape, k: FloatArray
) -> tuple[FloatArray, BoolArray]:
    """ln(R/T) at each k, and whether R stands clear of rounding. T always does."""
    log_ratio, resolved = np.empty(len(k)), np.empty(len(k), bool)
    for band in _bands(k):
        left, right = boundaries(potential, landscape, float(k[band].min()))
        corners = chebyshev.between(landscape.edges, right, left)
        log_ratio[band], resolved[band] = _along(potential, k[band], corners)
    return log_ratio, resolved


def _bands(k: FloatArray) -> Iterator[Array]:
    order = np.argsort(k)
    while len(order):
        count = min(int(np.searchsorted(k[order], _BAND_RATIO * k[order[0]], "right")), _BAND_SIZE)
        yield order[:count]
        order = order[count:]


def _along(potential: Potential, k: FloatArray, corners: Array) -> tuple[FloatArray, BoolArray]:
    """Carry the transmitted wave from right to left, and see how much of it ends up reflected.

    The reflected amplitude is the Wronskian with the wave that moves left, and the incident one
    is the Wronskian with its reverse. Flux on the real axis normalises them.
    """
    ends = corners[[0, -1]]
    with np.errstate(over="ignore", invalid="ignore"):
        matrix = check_growth(total_product(march(Equation(potential, k), corners)[1]))
    right, left = log_derivative(potential, k, ends).T
    value, slope = matrix[:, 0] + matrix[:, 1] * right
    reflected = np.abs(slope - left * value)
    resolved = reflected >= _FAINTEST * (np.abs(slope) + np.abs(left * value))
    lifted = np.zeros(len(k))
    if np.iscomplexobj(corners):
        heights = 1j * ends.imag[:, None]
        rise = log_derivative(potential, k, (ends.real[:, None] + heights * _RISE_NODES).ravel())
        lifted = ((rise.reshape(len(k), 2, -1) * heights) @ _RISE_WEIGHTS).real.sum(axis=1)
        right, left = log_derivative(potential, k, ends.real).T
    with np.errstate(divide="ignore"):
        return 2 * (np.log(reflected) + lifted) - np.log(4 * right.imag * left.imag), resolved


def off_axis(potential: Potential, landscape: Landscape, k: float, depth: float) -> float | None:
    """ln(R/T) along a contour, given a rough −½ ln(R/T); None if R is still lost in rounding."""
    depth = min(depth, 2 * k * potential.strip) - _CLEARANCE
    if depth <= 0:
        return None
    left, right = boundaries(potential, landscape, k)
    # Off the axis the far field must hold for the faint wave too, so the ends move outward.
    left, right = min(left, -potential.strip * 16), max(right, potential.strip * 16)

    def climb(x: float, height: FloatArray) -> list[float]:
        """Keep Im ∫√(k² − V) dy constant, so that neither wave outgrows the other."""
        y = complex(x, max(height[0], (_CLEARANCE / (4 * k)) - potential.strip))
        wavenumber = cmath.sqrt(k * k - complex(potential(y)))
        return [-wavenumber.imag / wavenumber.real]

    try:
        line = solve_ivp(
            climb,
            (right, left),
            [-0.5 * depth / k],
            rtol=1e-12,
            atol=1e-4 / k,
            max_step=max(0.5, (right - left) / 200),
        )
        height = np.clip(line.y[0], _CLEARANCE / (4 * k) - potential.strip, 0)
        corners: ComplexArray = line.t + 1j * height
        log_ratio, resolved = _along(potential, np.array([k]), corners)
    except AccuracyError:
        return None
    return float(log_ratio[0]) if line.success and resolved[0] else None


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
