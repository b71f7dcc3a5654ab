"""The map ζ(y) of eq. 2.20 and its Weber functions, for a complex frequency, along a path.

With q = √(V − ω₀²) and ζ = ζ₀ sin u, the map ζ′²(ζ₀² − ζ²) = q² reads ζ₀²(2u + sin 2u)/4 = ∫q dy.
Then U(ζ)/√ζ′, with U″ = (ζ₀² − ζ²) U, misses the equation by the residual ½{ζ; y}. That holds for
any ζ₀ and any constant of integration. The right ones keep the residual small and smooth.
"""

import cmath
from dataclasses import dataclass

import numpy as np

from ..approximation.wkb import continuous_root
from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import ComplexPath
from ..special import chebyshev, quadrature
from ..special.stepping import running_products
from ..support.arrays import Array, ComplexArray

_NODES, _WEIGHTS = quadrature.gauss_legendre(32)
_TAYLOR_TERMS = 14  # enough between neighbouring nodes


@dataclass(frozen=True)
class Anchor:
    """The map at the barrier's peak, where the paths meet."""

    omega: complex
    zeta0: complex
    q: complex
    u: complex

    @staticmethod
    def of(barrier: Barrier, pair: ComplexArray, omega: complex) -> "Anchor":
        potential, top = barrier.potential, barrier.top
        # The substitution removes the square root at each turning point.
        rest = 1 - _NODES
        s = pair[:, None] + (top - pair[:, None]) * rest**2
        root = cmath.sqrt(barrier.peak.height - omega**2)
        smooth = continuous_root((potential.series_at(s, 1)[0] - omega**2) / rest**2)
        smooth *= np.sign((smooth[:, :1] / root).real)
        left, right = (smooth * potential.jacobian(s) * 2 * rest**2) @ _WEIGHTS * (top - pair)
        zeta0_squared = 2 * (left - right) / np.pi  # eq. 2.21
        return Anchor(
            omega,
            cmath.sqrt(zeta0_squared),
            root,
            _angles(0j, [2 * (left + right) / zeta0_squared] * 4)[-1],
        )


def _angles(u: complex, targets: list[complex]) -> list[complex]:
    """The roots of 2u + sin 2u = target, each from the last, which keeps to one branch."""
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
        raise AccuracyError("its Weber map is singular on the path") from None
    return found


def _steps(zeta: ComplexArray, zeta0_squared: complex) -> ComplexArray:
    """Matrices that carry (U, dU/dζ) from each point to the next, by Taylor series."""
    at, step = zeta[:-1], np.diff(zeta)
    a, b, c = (zeta0_squared - at * at) * step**2, -2 * at * step**3, -(step**4)
    terms = np.zeros((_TAYLOR_TERMS + 2, 2, len(at)), complex)
    terms[2, 0] = terms[3, 1] = 1
    for n in range(_TAYLOR_TERMS - 2):
        terms[n + 4] = (a * terms[n + 2] + b * terms[n + 1] + c * terms[n]) * (
            1 / ((n + 1) * (n + 2))
        )
    value = terms.sum(axis=0)
    slope = np.tensordot(np.arange(_TAYLOR_TERMS), terms[2:], 1)
    return np.array([[value[0], value[1] * step], [slope[0] / step, slope[1]]])


def _on_panels(values: Array) -> Array:
    """Neighbouring panels share a node."""
    inner = chebyshev.NODES - 1
    return np.asarray(values[np.arange(0, len(values) - 1, inner)[:, None] + np.arange(inner + 1)])


class WeberBasis:
    """The Weber function that decays along a path, one that grows, and the residual between."""

    def __init__(self, path: ComplexPath, anchor: Anchor) -> None:
        value, slope, half_bend = path.local
        gap, zeta0 = value - anchor.omega**2, anchor.zeta0
        q = continuous_root(gap.ravel()).reshape(gap.shape)
        q *= np.sign((q[0, 0] / anchor.q).real)
        target = 4 * chebyshev.cumulative(path.edges, q * path.jacobian) / zeta0**2
        target = chebyshev.in_line(target) + 2 * anchor.u + cmath.sin(2 * anchor.u)
        u = np.repeat(_angles(anchor.u, target[::2].tolist()), 2)[: len(target)]
        for _ in range(8):
            step = (target - 2 * u - np.sin(2 * u)) / (2 + 2 * np.cos(2 * u))
            u += step
            if np.abs(step).max() < 1e-9:
                break
        else:
            raise AccuracyError("its Weber map is singular on the path")
        zeta, root = zeta0 * np.sin(u), zeta0 * np.cos(u)
        self._solve_comparison(zeta, root, zeta0**2)
        zeta, root = _on_panels(zeta), _on_panels(root)
        rate = q / root  # ζ′
        pull, half_log = zeta * rate / root**2, 0.5 * slope / gap
        bend = half_log + pull  # ζ″/ζ′
        schwarzian = half_bend / gap - 2 * half_log**2 + (rate / root) ** 2
        self.residual = 0.5 * (schwarzian + pull * (bend + 2 * pull) - 0.5 * bend**2)
        self.measure = path.steps / rate
        #: ζ′ at the peak, which both paths must share.
        self.rate = complex(rate[0, 0])

    def _solve_comparison(self, zeta: ComplexArray, root: ComplexArray, square: complex) -> None:
        """Each function is carried the way that it grows. Their Wronskian is 1."""
        (a, b), (c, d) = outward = _steps(zeta, square)
        inward = running_products(np.array([[d, -b], [-c, a]])[..., ::-1])
        decay = root[-1] * np.sign((root[-1] * (zeta[-2] - zeta[-1])).real)
        falling = inward[:, 0] + inward[:, 1] * decay
        size = np.linalg.norm(falling[:, -1])
        value, slope = falling[:, -1] / size
        #: (U, dU/dζ) of the two at the peak, as columns.
        self.at_peak = np.array([[value, -slope.conjugate()], [slope, value.conjugate()]])
        rising = self.at_peak[:, 1] @ running_products(outward)[0]
        self.falling = _on_panels(np.append(falling[0, ::-1], 1) / size)
        self.rising = _on_panels(np.append(self.at_peak[0, 1], rising))
