"""ζ(y) in the inner regions, close to the turning points, as a Taylor series.

The first-order map solves ζ′² Q(ζ) = g (eq. 2.12). On a turning point that reads 0 = 0, and every
closed form for ζ cancels. Matching powers of y − centre instead picks out the one solution that is
smooth there. An inner region holds one turning point at its centre, or else a close pair, real or
complex. Beyond its edges lie the outer regions of `mesh`, where the closed forms are safe.
"""

import math

import numpy as np
from scipy.linalg import lapack

from ..errors import AccuracyError
from ..special import series
from ..special.roots import LAST_NEWTON_STEP
from ..support.arrays import FloatArray
from ..support.rounding import ROUNDING
from .split import Split

# Terms of the series, which fall to rounding at half its radius of convergence. That sets a
# region's radius. More would widen it little, and Newton's step costs their square or cube. Each
# higher order takes derivatives, and so needs spare terms.
_TERMS = 48
_TERMS_ABOVE_FIRST_ORDER = 96

# Terms of the first guess about a pair. The later ones would be wrong anyway.
_GUESSED = 12
# Keeps the powers of the radius within range.
_WIDEST = 30.0

# A pair shares one region if it lies within this share of its radius. If more, the outer regions
# would start too near a turning point. If less, two regions would be left with tiny radii.
_CLOSE = 0.55
# The longer series fixes a complex pair's corrections even from outside that radius, as long as
# the pair is well inside the circle of convergence, which is twice as large.
_CLOSE_ABOVE_FIRST_ORDER = 1.4
# Solving may shrink the radius. A real pair must still be within this share of it, so that the
# outer regions start clear of the turning points. A complex pair must be within the radius at first
# order, or the series would have a slightly different ζ₀² from the outer regions.
_STILL_INSIDE = 0.75
# Two regions each reach this share of the way to the centre, where their outer regions meet. In a
# lopsided barrier that is far from halfway.
_TOWARD_CENTRE = 0.8

# If g about the second turning point mirrors the first this well, so does ζ, and Newton's method
# finishes from that guess in two steps.
_MIRROR_MATCH = 1e-6
# In radii: between the region's edge and the circle of convergence, which is at 2.
_ROW_SCALE = 1.5
# Each step doubles the number of powers that are right, so after 7 all of them are near.
_NEWTON_STEPS = 20
_STEPS_TO_FILL = 7
# The series' own ζ₀² must match the quadrature's this well, or it has found another solution.
_AGREEMENT = 1e-11
# Where ζ's own series sets the radius, as for a polynomial g, its terms fall slowly, and the third
# derivative in the residual would lose eight digits at the edge.
_MARGIN_FOR_DERIVATIVES = 0.8
_LAST_TERMS = 4  # judged together, since some may vanish by symmetry


class InnerRegion:
    """The first-order ζ about `centre`, and the linear equation that its corrections obey.

    `value` is ζ on the turning point at the centre, or None for a close pair. The radius is at most
    `widest`.

    Attributes:
        g, q: Taylor coefficients of the two parts of V − k², in powers of y − centre.
        zeta, comparison: those of ζ and of Q(ζ), once `solve` has succeeded.
        radius: within which those series reach rounding.
    """

    def __init__(
        self, split: Split, order: int, centre: float, value: float | None, widest: float
    ) -> None:
        self._terms = _TERMS if order == 1 else _TERMS_ABOVE_FIRST_ORDER
        self._powers = np.arange(self._terms + 1)
        self._lag = self._powers[:, None] - self._powers[:-1]
        self.centre, self._value = centre, value
        self._polynomial = split.comparison.polynomial
        with np.errstate(all="ignore"):
            self.g, self.q = split.series(np.array(centre), self._terms + 1)
        self.radius = _radius(self.g[1:], min(widest, _WIDEST))

    @property
    def holds_pair(self) -> bool:
        return self._value is None

    @property
    def edges(self) -> FloatArray:
        """Of its two Chebyshev panels."""
        return self.centre + self.radius * np.array([-1.0, 0.0, 1.0])

    def solve(self, mirrored: "InnerRegion | None" = None) -> bool:
        """Solve ζ′² Q(ζ) = g for the coefficients of ζ, and return whether that succeeded.

        This is Newton's method on the whole series, with `correction` as its step. The radius
        shrinks to where the series of ζ holds, and the test of convergence with it. `mirrored` is
        the solved region of the other turning point, whose mirror image may be a good guess.
        """
        mirror = 1 - 2 * (self._powers % 2)
        g, (_, linear, quadratic) = self.g, self._polynomial
        self.zeta = np.zeros(self._terms)
        if self._value is None:
            if not quadratic * g[2] > 0:
                return False
            # Exact for ζ₀ = 0, where ζζ′ = √|g|; a close pair is not far from that.
            root = series.square_root(quadratic * g[2 : _GUESSED + 2])
            self.zeta[1 : _GUESSED + 1] = series.square_root(
                2 * root / self._powers[2 : _GUESSED + 2]
            )
        elif (
            mirrored
            and (np.abs(g - mirrored.g * mirror) <= _MIRROR_MATCH * np.abs(mirrored.g))[1:].all()
        ):
            self.zeta = -mirrored.zeta * mirror[:-1]
        else:
            self.zeta[:2] = self._value, np.cbrt(g[1] / (linear + 2 * quadratic * self._value))
        self._scale = (_ROW_SCALE * self.radius) ** self._powers
        with np.errstate(all="ignore"):
            for attempt in range(_NEWTON_STEPS):
                miss = g - self._linearise()
                if not self.holds_pair:
                    miss[0] = 0  # g vanishes at the centre, but for rounding
                change, disagreement = self.correction(miss, 0.0)
                self.zeta = self.zeta + change
                if attempt > _STEPS_TO_FILL:  # every power may by now show a singularity
                    self.radius = _radius(self.zeta[1:], self.radius)
                moved = np.abs(change) @ self.radius ** self._powers[:-1]
                if moved < LAST_NEWTON_STEP * self.zeta[1] * self.radius:
                    margin = 1 if self.holds_pair else _MARGIN_FOR_DERIVATIVES
                    self.radius = min(margin * _radius(self.zeta[1:], math.inf), self.radius)
                    self._linearise()
                    size = abs(self._polynomial[0]) + (self.zeta[1] * self.radius) ** 2
                    return self.radius > 0 and abs(disagreement) < _AGREEMENT * size
        return False

    def _linearise(self) -> FloatArray:
        """Prepare `correction` about the present ζ, and return ζ′² Q(ζ)."""
        constant, linear, quadratic = self._polynomial
        zeta = np.concatenate([self.zeta, [0, 0]])
        slope = series.derivative(zeta)
        #: Q(ζ), exactly zero on a turning point at the centre.
        factor = series.plus_constant(quadratic * zeta, linear)
        self.comparison = series.plus_constant(series.multiply(zeta, factor), constant)
        if not self.holds_pair:
            self.comparison[0] = 0
        self._slope_squared = series.multiply(slope, slope)
        self._on_slope = series.multiply(slope, self.comparison)
        self._on_value = series.multiply(factor + quadratic * zeta, self._slope_squared)
        return series.multiply(slope, self._on_slope)

    def correction(self, residual: FloatArray, shift: float) -> tuple[FloatArray, float]:
        """The series δζ, and δζ₀², that change ζ′² Q(ζ) by the series `residual`:

            2ζ′Q δζ′ + ζ′² (dQ/dζ) δζ + ζ′² δζ₀² = residual.

        Matching powers makes that a linear system. About one turning point it is triangular, and
        δζ₀² is the given `shift`. About a pair, smoothness at both points fixes δζ₀² too.
        """
        wanted = np.zeros(self._terms + 1)
        wanted[: len(residual)] = residual
        padding = np.zeros(self._terms + 1)  # negative lags wrap round to these zeros
        matrix = np.concatenate([self._on_slope, padding])[self._lag + 1] * (2 * self._powers[:-1])
        matrix += np.concatenate([self._on_value, padding])[self._lag]
        if not self.holds_pair:
            wanted -= shift * self._slope_squared
            return lapack.dtrtrs(matrix[:-1], wanted[:-1], lower=True)[0], shift
        # Scaling the rows to the region lets pivoting follow the stable, downward recurrence.
        matrix = np.column_stack([self._slope_squared, matrix]) * self._scale[:, None]
        unknowns = lapack.dgesv(matrix, wanted * self._scale)[2]
        return unknowns[1:], float(unknowns[0])


def _radius(coefficients: FloatArray, limit: float) -> float:
    """The radius, at most `limit`, within which the last terms are lost in rounding."""
    size = np.abs(coefficients[:_TERMS])
    if not np.isfinite(coefficients).all():
        return 0.0
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # Against either of the first two terms, since one may vanish by symmetry.
        ratios = 0.5 * ROUNDING * size[:2, None] / size[-_LAST_TERMS:]
        radii = ratios ** (1 / (np.arange(len(size))[-_LAST_TERMS:] - np.arange(2)[:, None]))
    return float(np.fmin.reduce(np.fmax(*radii), initial=limit))


def find(split: Split, order: int) -> list[InnerRegion]:
    """One solved region about a close pair, or else one about each real turning point.

    There is none if there are no turning points, or only a complex pair that is far from the axis.
    """
    points, widest_at = split.turning_points, split.equation.profile.taylor_radius
    values, reaches = [0.0], [math.inf]
    if len(points) == 2:
        middle, half = (points[0] + points[1]).real / 2, abs(points[1] - points[0]) / 2
        share, inside = _CLOSE, _STILL_INSIDE
        if points[0].imag:
            share, inside = (_CLOSE, 1.0) if order == 1 else (_CLOSE_ABOVE_FIRST_ORDER, math.inf)
        strip = split.equation.potential.strip or math.inf
        if half <= share * strip / 2 and half <= share * (widest := widest_at(middle)):
            region = InnerRegion(split, order, middle, None, widest)
            if half <= share * region.radius and region.solve() and half <= inside * region.radius:
                return [region]
        if points[0].imag:
            return []
        root = math.sqrt(abs(split.comparison.polynomial[0]))
        values = [-root, root]
        reaches = [_TOWARD_CENTRE * abs(point - split.centre) for point in points]
    regions = [
        InnerRegion(split, order, point.real, value, min(widest_at(point.real), reach))
        for point, value, reach in zip(points, values, reaches, strict=False)
    ]
    pairs = zip(regions, [None, *regions], strict=False)
    if not all(
        region.radius > 0 and region.g[1] and region.solve(mirrored) for region, mirrored in pairs
    ):
        raise AccuracyError(
            "A turning point is degenerate, or too narrow, so no comparison equation fits it.",
            "Change k slightly, or use the numerical solution.",
        )
    return regions
