"""The map ζ(y) of eq. 2.20 and its Weber functions, at a complex frequency ω₀, along a path.

With p = √(V − ω₀²), the map solves ζ′²(ζ₀² − ζ²) = p². Putting ζ = ζ₀ sin u makes that

    2u + sin 2u = (4/ζ₀²) ∫p dy,

which is Kepler's equation. Then U(ζ)/√ζ′, with U″ = (ζ₀² − ζ²) U, misses the mode equation by the
residual ½{ζ; y}. That holds for any ζ₀ and any constant of integration. Those that send the two
turning points to ζ = ±ζ₀ (eq. 2.21) keep the residual small and smooth.
"""

import cmath
from dataclasses import dataclass

import numpy as np

from ..approximation.wkb import continuous_root
from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import ComplexPath
from ..special import chebyshev, quadrature, roots
from ..special.stepping import propagate, quadratic_basis, reversed_steps, taylor_steps
from ..support.arrays import Array, ComplexArray

# For ∫p dy from the peak to a turning point. An error there only makes the residual less smooth.
_NODES, _WEIGHTS = quadrature.gauss_legendre(32)
_SINGULAR = "its Weber map is singular on the path"


@dataclass(frozen=True)
class MapAtPeak:
    """ω₀ and ζ₀, and p and u at the barrier's peak, from which both paths continue them."""

    omega: complex
    zeta0: complex
    p: complex
    u: complex

    @staticmethod
    def of(barrier: Barrier, pair: ComplexArray, omega: complex) -> "MapAtPeak":
        """`pair` holds the two turning points, left first, in the potential's coordinate s."""
        potential, top = barrier.potential, barrier.top
        # With s − s_turning ∝ t², p/t is smooth in t, which removes the square root at that end.
        t = 1 - _NODES
        s = pair[:, None] + (top - pair[:, None]) * t**2
        p = cmath.sqrt(barrier.peak.height - omega**2)
        smooth = continuous_root((potential.series_at(s, 1)[0] - omega**2) / t**2)
        smooth *= np.sign((smooth[:, :1] / p).real)
        # ∫p dy from each turning point to the peak.
        left, right = (smooth * potential.jacobian(s) * 2 * t**2) @ _WEIGHTS * (top - pair)
        zeta0_squared = 2 * (left - right) / np.pi  # eq. 2.21
        # The same target four times over, since each is met only roughly.
        u = _follow_angle(0j, [2 * (left + right) / zeta0_squared] * 4)[-1]
        return MapAtPeak(omega, cmath.sqrt(zeta0_squared), p, u)


def _follow_angle(u: complex, targets: list[complex]) -> list[complex]:
    """Rough roots of 2u + sin 2u = target, each from the last, which keeps to one branch.

    These are Newton steps of at most 0.3. Each needs the one before, so they are made on plain
    numbers, where `roots.newton` would take ten times as long.
    """
    found = []
    try:
        for target in targets:
            for _ in range(20):
                step = (target - 2 * u - cmath.sin(2 * u)) / (2 + 2 * cmath.cos(2 * u))
                size = abs(step)
                u += step if size < 0.3 else 0.3 * step / size
                if size < 1e-2:
                    break
            found.append(u)
    except (OverflowError, ZeroDivisionError):
        raise AccuracyError(_SINGULAR) from None
    return found


def _angle(path: ComplexPath, p: ComplexArray, at_peak: MapAtPeak) -> ComplexArray:
    """u at the path's nodes, in one line."""
    action = chebyshev.in_line(chebyshev.cumulative(path.edges, p * path.jacobian))
    target = 4 * action / at_peak.zeta0**2 + 2 * at_peak.u + cmath.sin(2 * at_peak.u)
    guess = np.repeat(_follow_angle(at_peak.u, target[::2].tolist()), 2)[: len(target)]

    def step(u: Array) -> Array:
        return (target - 2 * u - np.sin(2 * u)) / (2 + 2 * np.cos(2 * u))

    # A guess that needs more steps than these may have left the branch.
    return roots.newton(step, guess, 1e-9, AccuracyError(_SINGULAR), most=8)


def _on_panels(values: Array) -> Array:
    """The reverse of `chebyshev.in_line`."""
    inner = chebyshev.NODES - 1
    return np.asarray(values[np.arange(0, len(values) - 1, inner)[:, None] + np.arange(inner + 1)])


class WeberBasis:
    """Two Weber functions of ζ(y) along a path, with Wronskian 1 in ζ.

    Attributes:
        falling, rising: the one that dies away along the path, and one that grows; (panel, node).
        at_peak: their (U, dU/dζ) at the peak, as the columns of a 2×2 matrix.
        residual: ½{ζ; y}.
        measure: dy/ζ′ per unit share of each panel, which Volterra's equation integrates against.
    """

    def __init__(self, path: ComplexPath, at_peak: MapAtPeak) -> None:
        value, slope, half_bend = path.local
        p_squared, zeta0 = value - at_peak.omega**2, at_peak.zeta0
        p = continuous_root(p_squared.ravel()).reshape(p_squared.shape)
        p *= np.sign((p[0, 0] / at_peak.p).real)
        u = _angle(path, p, at_peak)
        zeta, root = zeta0 * np.sin(u), zeta0 * np.cos(u)  # root = √(ζ₀² − ζ²)
        self._solve_comparison(zeta, root[-1], zeta0**2)
        zeta, root = _on_panels(zeta), _on_panels(root)
        rate = p / root  # ζ′
        # ζ″/ζ′ = p′/p − root′/root, and {ζ; y} = (ζ″/ζ′)′ − ½(ζ″/ζ′)².
        from_p, from_root = 0.5 * slope / p_squared, zeta * rate / root**2
        bend = from_p + from_root
        bend_slope = half_bend / p_squared - 2 * from_p**2
        bend_slope += (rate / root) ** 2 + from_root * (bend + 2 * from_root)
        self.residual = 0.5 * (bend_slope - 0.5 * bend**2)
        self.measure = path.steps / rate

    def _solve_comparison(self, zeta: ComplexArray, last_root: complex, square: complex) -> None:
        """By Taylor steps from node to node. Each function is carried the way that it grows."""
        outward = taylor_steps(quadratic_basis(square, -1.0, zeta), np.diff(zeta))
        # Any start would soon become the falling function. This is its Liouville–Green slope.
        decay = last_root * np.sign((last_root * (zeta[-2] - zeta[-1])).real)
        falling = propagate(reversed_steps(outward), np.array([1, decay]))[:, ::-1]
        value, slope = (falling := falling / np.linalg.norm(falling[:, 0]))[:, 0]
        self.at_peak = np.array([[value, -slope.conjugate()], [slope, value.conjugate()]])
        self.falling = _on_panels(falling[0])
        self.rising = _on_panels(propagate(outward, self.at_peak[:, 1])[0])
