"""A caller's request, checked and put in units of the potential's width."""

import cmath
import math
from dataclasses import dataclass
from numbers import Complex

import numpy as np

from .. import limits
from ..errors import InputError
from ..potentials.base import Potential, unit_width
from ..potentials.joined import on_range
from ..potentials.profile import Profile
from ..reference.reflection import incoming_wave
from ..special import chebyshev
from ..special.waves import InitialValues
from ..support.arrays import FloatArray
from ..support.checks import Range, real_array
from .grid import DEFAULT_POINTS

#: For `initial`: the positive-frequency wave that comes in from y → −∞.
VACUUM = "vacuum"


@dataclass(frozen=True)
class Problem:
    """Everything here but `width` and `given_start` is in units of the width.

    `potential` holds on the range of y only, if that has a jump or a kink.
    """

    potential: Potential
    profile: Profile
    width: float
    given_start: float
    k: float  # √|energy|
    energy: float
    initial: InitialValues

    @staticmethod
    def pose(
        potential: Potential,
        k: object,
        y: object,
        start: object = None,
        initial: object = None,
        energy: object = None,
    ) -> tuple["Problem", FloatArray]:
        """The problem, and the caller's own y as an array. The arguments are those of `solve`."""
        unit_width(potential)
        wavenumber, square = _wavenumber_and_energy(potential, k, energy)
        allowed = potential.y_range.scaled(potential.width)
        if y is None:
            y = np.linspace(*potential.default_range, DEFAULT_POINTS)
        points = np.atleast_1d(real_array("y", y))
        if points.ndim > 1 or not len(points) or not (points[1:] > points[:-1]).all():
            raise InputError("y", "must be a one-dimensional, strictly increasing array")
        low, high = (allowed.check("y", end) for end in (points[0], points[-1]))
        is_vacuum = isinstance(initial, str) and initial == VACUUM
        origin = (low if is_vacuum else high) if start is None else allowed.check("start", start)
        low, high = min(low, origin), max(high, origin)

        # Only a wave that comes in from far away makes its own length matter.
        unit, width = potential.scaled_for(
            wavenumber if is_vacuum and square else math.inf, low, high
        )
        within, profile = on_range(unit, low / width, high / width)
        scaled_k = wavenumber * width
        scaled_energy = math.copysign(scaled_k * scaled_k, square)
        _check_phase(within, profile, scaled_energy, low / width, high / width)
        if is_vacuum:
            if square <= 0:
                raise InputError("initial", f'can be "{VACUUM}" only at a positive energy')
            value, slope = incoming_wave(unit, scaled_k, origin / width)
            value, slope = value * width**0.5, slope / width**0.5
        elif initial is None and square <= 0:
            rate = cmath.sqrt(float(potential(origin)) - square)
            value, slope = 1, rate if origin == low < high else -rate
        else:
            value, slope = _initial_values(initial, wavenumber, origin, width)
        scaled = InitialValues(origin / width, value, slope * width, low / width, high / width)
        return Problem(within, profile, width, origin, scaled_k, scaled_energy, scaled), points


def _wavenumber_and_energy(potential: Potential, k: object, energy: object) -> tuple[float, float]:
    if energy is None:
        wavenumber = potential.k_range.check("k", k)
        return wavenumber, wavenumber**2
    if k is not None:
        raise InputError("energy", "takes the place of k, so give only one of them")
    square = Range(-1, 1).scaled(potential.k_range.high**2).check("energy", energy)
    return abs(square) ** 0.5, square


def _check_phase(
    potential: Potential, profile: Profile, energy: float, low: float, high: float
) -> None:
    """Refuse a range over which ∫√(k² − V) dy is so large that rounding would spoil the phase.

    k|y| is held to the same limit, since the phases of ζ and of the plane wave count from y = 0.
    """
    edges = chebyshev.between(profile.edges, low, high)
    wavenumber = np.sqrt(np.maximum(energy - potential(edges), 0))
    across = 0.5 * float((wavenumber[1:] + wavenumber[:-1]) @ (edges[1:] - edges[:-1]))
    phase = max(across, max(energy, 0) ** 0.5 * max(-low, high))
    if phase > limits.PHASE:
        raise InputError(
            "y", f"must span at most 1e5 radians of the mode, not {phase:.2g}: narrow it or lower k"
        )


def _initial_values(
    initial: object, k: float, start: float, width: float
) -> tuple[complex, complex]:
    """The caller's (μ, μ′), checked; by default those of e^(−iky)/√(2k)."""
    if initial is None:
        value = cmath.exp(-1j * k * start) / math.sqrt(2 * k)
        return value, -1j * k * value
    pair = list(initial) if isinstance(initial, tuple | list) else []
    if isinstance(initial, np.ndarray) and initial.ndim == 1:
        pair = initial.tolist()
    if len(pair) != 2 or any(isinstance(x, bool) or not isinstance(x, Complex) for x in pair):
        raise InputError("initial", f'must be the two numbers (μ, μ′) at the start, or "{VACUUM}"')
    try:
        value, slope = complex(pair[0]), complex(pair[1])
        size = abs(value) + abs(slope) * width
    except OverflowError:
        size = math.inf
    if size not in limits.INITIAL_SIZE:
        raise InputError("initial", f"must be finite and not zero, of size {limits.INITIAL_SIZE}")
    return value, slope
