"""R/T by direct integration, with its relative accuracy kept when R is exponentially small.

The transmitted wave is carried across by `integrator`'s Magnus steps, between the far fields of
`far_field.route`. A reflection too faint for the real axis is measured on `far_field.contour`.
"""

import math

import numpy as np

from ..errors import AccuracyError
from ..far_field.adiabatic import FarField, leftward_wave
from ..far_field.contour import contour
from ..far_field.route import Ends, bands, real_route
from ..potentials.base import Potential
from ..potentials.joined import Joined
from ..special import chebyshev
from ..special.stepping import propagate, reversed_steps, total_product
from ..special.waves import largest_product
from ..support.arrays import Array, FloatArray
from ..support.rounding import EPSILON
from .integrator import STEP_ERROR, Equation, check_growth, march

# Integration is good to this share of the incident wave, and usually ten times better.
_ACCURACY = 1e-12
# Reflected amplitudes, as shares of the wave. One below the first would not keep eight digits, and
# one below the second is the integration's own error.
_FAINTEST = 1e-5
_NO_AMPLITUDE = 1e-11
# In radians. The steps' errors do not shrink with V, so a weak pole is approached closely.
_CLEARANCE = 0.4


def on_real_axis(far_field: FarField, k: FloatArray) -> FloatArray:
    """Rows ln(R/T) and its error, which is inf where R is lost in rounding. T never is."""
    log_ratio, share = np.empty((2, len(k)))
    for band in bands(k):
        corners = real_route(far_field, float(k[band[0]]))
        log_ratio[band], share[band] = _along(far_field.potential, k[band], corners)
    return np.array([log_ratio, _error(far_field, k, log_ratio, share)])


def with_running_bound(far_field: FarField, k: FloatArray) -> FloatArray:
    """Rows of the reflected amplitude, its error, and the two scales of `Ends`; on the real axis.

    The amplitude is the Wronskian of the transmitted wave μ and the incident wave ν. A change δV
    changes it by ∫μν δV dy, and an error in a step likewise. So the bound grows where both waves
    are large, as between two barriers at a resonance.
    """
    rows = np.empty((4, len(k)))
    for band in bands(k):
        corners = real_route(far_field, float(k[band[0]]))
        mesh, steps = march(Equation(far_field.potential, k[band] ** 2), corners)
        local = far_field.potential.series(0.5 * (mesh[1:] + mesh[:-1]), 2)
        ends = Ends.at(far_field.potential, k[band], corners[[0, -1], None])
        rows[2:, band] = ends.log_scale, ends.scale_error
        for n, index in enumerate(band):
            right, left = ends.excess[:, n] - 1j * k[index]
            onward = steps[:, :, n] + 0j
            mu = check_growth(propagate(onward, np.array([1, right])))
            nu = check_growth(propagate(reversed_steps(onward), np.array([1, left])))[:, ::-1]
            at_ends = ends.error[:, n] @ np.abs(mu[0] * nu[0])[[0, -1]]
            error = _running_bound(mesh, local, k[index] ** 2, np.abs(mu), np.abs(nu))
            rows[:2, index] = abs(mu[1, -1] - left * mu[0, -1]), error + at_ends
    return rows


def _running_bound(
    mesh: FloatArray, local: FloatArray, energy: float, mu: FloatArray, nu: FloatArray
) -> float:
    """Given V and V′ in each step, and the sizes of both waves and their slopes on the mesh."""
    (value, slope), step = local, np.abs(np.diff(mesh))
    root = np.sqrt(np.abs(value - energy))
    rate = root + 1 / (1 + np.abs(mesh[1:]))
    truncation = STEP_ERROR * (slope != 0) * rate * largest_product(mu, nu, rate)
    # V − k² is rounded, and so are each step's product and the place of each jump.
    within = largest_product(mu, nu, root + 1 / np.maximum(step, EPSILON))
    of_energy = (np.abs(value) + energy) * step * within
    of_steps = mu[0] * nu[1] + mu[1] * nu[0]
    of_places = np.abs(np.diff(value) * mesh[1:-1]) * (mu[0] * nu[0])[1:-1]
    return float(
        truncation.sum() + EPSILON * (2 * of_energy.sum() + 2 * of_steps.sum() + of_places.sum())
    )


def off_axis(far_field: FarField, k: float) -> tuple[float, float, float] | None:
    """ln(R/T) along a contour, then the least and the most that it can be; None if it is lost.

    Where V reflects nothing that can be seen, the first two are −inf.
    """
    try:
        route = contour(far_field, k, _CLEARANCE)
        log_ratio, share = _along(far_field.potential, np.array([k]), route.corners)
    except AccuracyError:
        return None
    value = float(log_ratio[0])
    if share[0] >= _FAINTEST:
        error = float(_error(far_field, np.array([k]), log_ratio, share)[0])
        return value, value - error, value + error
    # Nothing, even where a reflection of the usual size would be as large as the wave.
    is_strong = np.abs(far_field.potential(route.corners)).max() > 0.01 * k * k
    if share[0] < _NO_AMPLITUDE and route.is_deepest and is_strong:
        return -math.inf, -math.inf, value + 2 * math.log(1 + _NO_AMPLITUDE / share[0])
    return None


def _error(
    far_field: FarField, k: FloatArray, log_ratio: FloatArray, share: FloatArray
) -> FloatArray:
    """Of ln(R/T), given the reflected share of the wave."""
    # Just above a step, k² − V is a small difference.
    cancellation = k * k / np.minimum(k * k - max(far_field.profile.ends), k * k)
    error = _ACCURACY * (2 * cancellation / np.maximum(share, _FAINTEST) + np.abs(log_ratio))
    return np.where(share >= _FAINTEST, error, np.inf)


def _along(potential: Potential, k: FloatArray, corners: Array) -> tuple[FloatArray, FloatArray]:
    """ln(R/T), and the reflected wave's share of the whole where the route ends."""
    with np.errstate(over="ignore", invalid="ignore"):
        matrix = check_growth(total_product(march(Equation(potential, k * k), corners)[1]))
    ends = Ends.at(potential, k, corners[[0, -1], None])
    right, left = ends.excess - 1j * k
    value, slope = matrix[:, 0] + matrix[:, 1] * right
    whole = np.abs(slope) + np.abs(left * value)
    reflected = np.maximum(np.abs(slope - left * value), EPSILON * whole)  # it may round to 0
    return ends.log_ratio(reflected), reflected / whole


def incoming_wave(potential: Potential, k: float, start: float) -> tuple[complex, complex]:
    """μ and μ′ at `start` of the wave that is e^(−iky)/√(2k), up to a phase, as y → −∞.

    V need settle on the left only. The wave is real where it has, or at `start` if that is first.
    """
    if potential.has_breaks:
        potential = Joined.from_far_away(potential, start)
    profile = potential.profile(min(potential.outermost(-1), start), start)
    left = min(FarField(potential, profile).boundary(k, -1), start)
    rate = complex(leftward_wave(potential, np.array([k]), np.array([left])).excess[0]) - 1j * k
    if not rate.imag < 0 or profile.ends[0] >= k * k:
        raise AccuracyError("No wave comes in from the left, where V is above k².", "Raise k.")
    state = np.array([1, rate]) / (-2 * rate.imag) ** 0.5
    if left < start:
        corners = chebyshev.between(profile.edges, left, start)
        steps = march(Equation(potential, np.array([k * k])), corners)[1]
        with np.errstate(over="ignore", invalid="ignore"):
            state = check_growth(total_product(steps))[:, :, 0] @ state
    return complex(state[0]), complex(state[1])
