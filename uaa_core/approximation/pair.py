"""A barrier's two turning points and ζ₀², by root-finding and quadrature.

Eq. 2.21 is ζ₀² = (2/π) ∫√g dy from one turning point to the other. It is positive for a real pair,
and negative for a complex one. Complex points are in the potential's own coordinate s.
"""

import cmath
import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..potentials.altered import Altered
from ..potentials.base import Pair, Potential
from ..potentials.poles import Pole
from ..potentials.profile import Peak, Profile
from ..special import chebyshev, quadrature, roots
from ..special.series import power_table
from ..support.arrays import FloatArray
from . import wkb

# Closer than this, in widths of the peak, a pair is taken from the parabola through the peak. Its
# error is then about this squared, and V − k² between the points would be nearly all rounding.
_TOUCHING = 1e-5

# Tanh-sinh nodes for an integral that ends on a turning point, and Gauss nodes for a smooth one.
_NODES, _WEIGHTS = quadrature.tanh_sinh()
_GAUSS_NODES, _GAUSS_WEIGHTS = quadrature.gauss_legendre(48)


@dataclass(frozen=True)
class SplitEquation:
    """V − k² = g + q (eq. 2.2), with g = weight·V − energy and q = share·V.

    Beside `poles`, V has Langer's 1/(4x²) added, and q has it taken away.
    """

    potential: Potential
    profile: Profile
    energy: float  # k², of either sign
    weight: float
    share: float
    poles: tuple[Pole, ...] = ()

    @property
    def level(self) -> float:
        """V at a turning point."""
        return self.energy / self.weight

    @property
    def scale(self) -> float:
        """The size of the terms that cancel in g at a turning point."""
        return max(abs(self.energy), limits.K.low**2)

    @property
    def inverted(self) -> "SplitEquation":
        """That of −g."""
        flipped = Altered(self.potential, sign=-1)
        return replace(self, potential=flipped, profile=self.profile.inverted, energy=-self.energy)

    def touching_pair(self, peak: Peak) -> Pair | None:
        """The pair, if k² is so near the top that the peak is a parabola between them."""
        excess = peak.height - self.level
        if peak.curvature <= 0 or abs(excess) > _TOUCHING**2 * (peak.height - self.profile.floor):
            return None
        half = math.sqrt(abs(excess) / peak.curvature)
        at = peak.position
        points = (at - half, at + half) if excess >= 0 else (complex(at, -half), complex(at, half))
        return Pair(points, at, excess * math.sqrt(self.weight / peak.curvature))

    def real_pair(self, left: float, right: float) -> Pair:
        """ζ₀² between two real turning points, and as centre the y that halves the integral."""
        edges = self.profile.edges
        # In θ, with y = middle − half·cos θ, the integrand is smooth at the turning points.
        middle, half = 0.5 * (left + right), 0.5 * (right - left)
        inner = np.arccos((middle - edges[(edges > left) & (edges < right)]) / half)
        angles = np.concatenate([[0], inner, [math.pi]])

        def sample(theta: FloatArray) -> tuple[FloatArray, float]:
            excess = self.potential(middle - half * np.cos(theta)) - self.level
            values = np.sqrt(self.weight * np.maximum(excess, 0)) * half * np.sin(theta)
            return values, 1e-10 * (values.max() + self.scale**0.5 * half)

        angles, integrand, _ = chebyshev.refined(sample, chebyshev.subdivide(angles, 2), 7)
        theta = chebyshev.nodes(angles)
        action = chebyshev.cumulative(angles, integrand).ravel()
        centre = middle - half * math.cos(np.interp(action[-1] / 2, action, theta.ravel()))
        return Pair((left, right), centre, 2 * float(action[-1]) / math.pi)

    def complex_pair(self, peak: Peak, order: int = 1) -> Pair | None:
        """The pair that leaves the peak as k rises, or None if it cannot be followed.

        With S = ∫√−g dy from the peak to the upper point, ζ₀² = −(4/π) Im S, and ζ = 0 at the real
        y that the integral reaches at Re S. Above order 1, both include the corrections up to that
        order; q must then be 0.
        """
        with np.errstate(all="ignore"):
            start = float(self.potential.locate(np.array(peak.position)))
            point = self._follow(peak, start)
            if point is None:
                return None
            s = start + (point - start) * _NODES
            minus_g = self.energy - self.weight * self.potential.series_at(s, 1)[0]
            jacobian = self.potential.jacobian(s) * (point - start)
            terms = wkb.continuous_root(minus_g) * jacobian * _WEIGHTS
            action = complex(terms.sum())
            settled = abs(2 * terms[::2].sum() - action) <= 1e-9 * (1 + abs(action))
            if not (settled and action.imag > 0):
                return None
            centre = self._advance(peak.position, action.real)
            if centre is None:
                return None
            if order > 1:
                shift = self._correction(centre, point, order)
                # The series is of no use, and the reflection negligible or beyond it, if larger.
                if abs(shift) < 0.5 * action.imag:
                    action += 1j * shift.imag
                    centre += shift.real / self._wavenumber(np.array(centre)).item()
        y = complex(peak.position + jacobian @ _WEIGHTS)
        return Pair((y.conjugate(), y), centre, -4 * action.imag / math.pi)

    def _follow(self, peak: Peak, start: float) -> complex | None:
        """s at the upper turning point, by raising the level in stages from the top of the peak.

        V has other complex roots, so this one is known only by continuity. Each Newton step that
        comes close enough raises the level, by at most a factor e.
        """
        floor = self.profile.floor
        height = peak.height - floor
        if peak.curvature <= 0 or height <= 0 or self.level <= peak.height:
            return None
        goal = math.log((self.level - floor) / height)
        reached = min(goal, 0.1)
        offset = math.sqrt(math.expm1(reached) * height / peak.curvature)
        point = complex(start, offset / float(self.potential.jacobian(np.array(start))))
        for _ in range(120):
            at = np.array(point)
            value, slope = self.potential.series_at(at, 2)
            # Newton's method for V^(−1/2), which is nearly linear even beside a double pole.
            ratio = complex((value - floor) / (height * math.exp(reached)))
            miss = 1 - cmath.sqrt(ratio)
            change = complex(2 * miss * (value - floor) / (slope * self.potential.jacobian(at)))
            point += change
            if not (cmath.isfinite(point) and point.imag > 0):
                return None
            if reached == goal and abs(miss) < 1e-9 * min(goal, 1) + 1e-15:
                return point
            if abs(miss) < 0.3:
                reached = min(goal, reached + min(2 * reached, 1.0))
        return None

    def _wavenumber(self, y: FloatArray) -> FloatArray:
        return np.sqrt(self.energy - self.weight * self.potential(y))

    def _advance(self, start: float, action: float) -> float | None:
        """The y at which ∫√−g dy from `start` reaches `action`; None if beyond the profile."""
        nodes, (low, high) = np.append(_GAUSS_NODES, 1), self.profile.edges[[0, -1]]

        def step(end: FloatArray) -> FloatArray:
            if not low < end[0] < high:
                return np.full(1, np.nan)
            wavenumber = self._wavenumber(start + (end - start) * nodes)
            return (action - (end - start) * (wavenumber[:-1] @ _GAUSS_WEIGHTS)) / wavenumber[-1]

        guess = np.array([start])
        tolerance = 1e-13 * (1 + abs(action)) / self._wavenumber(guess) + np.spacing(abs(start))
        with suppress(AccuracyError):
            return float(roots.newton(step, guess, tolerance, AccuracyError(), most=40)[0])
        return None

    def _correction(self, centre: float, point: complex, order: int) -> complex:
        """What the higher orders of `wkb` add to ∫√−g dy from the centre to the turning point.

        They diverge there, so the path stops short and goes round a circle, whose integral counts
        half. Orders that have begun to grow are left out.
        """
        start = complex(self.potential.locate(np.array(centre)))
        local = self.potential.series_at(np.array(point), 4)
        jacobian = abs(complex(self.potential.jacobian(np.array(point))))
        radius = min(abs(local[1] / local[2]), abs(local[1] / local[3]) ** 0.5) / jacobian
        share = min(0.5, 0.5 * radius / abs(start - point))
        stick = (start - point) * share**_GAUSS_NODES
        circle = (start - point) * share * np.exp(2j * math.pi * _GAUSS_NODES)
        s = point + np.concatenate([stick, circle])
        steps = np.concatenate([stick * math.log(share), circle * 1j * math.pi])
        steps *= np.tile(_GAUSS_WEIGHTS, 2) * self.potential.jacobian(s)

        local = self.potential.series_at(s, 2 * order - 1)
        square = self.level - local[0]
        steps *= wkb.continuous_root(square)
        powers = power_table(-1 / square, 2 * order - 1)
        terms = (np.einsum("mjp,jp->mp", wkb.numerators(local, order), powers) @ steps)[1:].imag
        shrinking = np.cumprod(np.abs(terms) <= np.abs(terms[0])).astype(bool)
        # Only Im is half a closed contour's integral. Re needs the second order as it stands.
        second = (local[2] / 4 + 5 * local[1] ** 2 / (32 * square)) / square**2
        return complex((second @ steps).real, terms[shrinking].sum())
