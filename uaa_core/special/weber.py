"""Weber's parabolic cylinder function W(a, x) of DLMF 12.14: W″ = (a − x²/4) W.

Far from the turning points x = ±2√a, real or complex, a Liouville–Green series gives it.
Nearer, Taylor steps run from right to left, the direction in which W grows.
"""

import math

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy.special import loggamma

from ..support.arrays import Array, BoolArray, FloatArray
from ..support.checks import Range
from ..support.lazy import cached_property
from .blocks import fill, in_blocks
from .series import power_table
from .stepping import STEP_PHASE, TaylorChain, quadratic_basis

A_RANGE = Range(-1e5, 200)
X_RANGE = Range(-1e4, 1e4)

# At a phase S from a turning point, term s of the series is about s!/(2S)^s: 14 terms at S = 32
# reach rounding. Complex turning points lie π|a|/2 from x = 0.
_SERIES_ORDER = 14
_SERIES_PHASE = 32.0
_SERIES_EVERYWHERE_BELOW = -2 * _SERIES_PHASE / math.pi


def _series_tables() -> FloatArray:
    """Coefficients [value or slope, s, j] of iˢ a^(j−s) σʲ in the Liouville–Green series.

    With p² = x²/4 − a, S = ∫p dx and σ = 1/(p(x/2 + p)), E(a, x) = p^(−1/2) e^(iS) B(σ) and
    E′ = i p^(1/2) e^(iS) C(σ). The recurrence is the equation for B, order by order. Unlike the
    series in 1/x or in 1/a, this one holds when either is large.
    """
    sigma = Polynomial([0, 1])
    tau = 1 + sigma
    d_sigma = -0.5 * (sigma * (2 + sigma)) ** 2  # dσ/dS
    log_slope = 0.5 * tau * sigma * (2 + sigma)  # d ln p/dS
    tables = np.zeros((2, _SERIES_ORDER + 1, 3 * _SERIES_ORDER + 1))
    tables[:, 0, 0] = 1
    term = Polynomial([1])
    for order in range(1, _SERIES_ORDER + 1):
        change = d_sigma * term.deriv()
        following = 0.5 * change + ((2 - 5 * tau**2) * term).integ() / 16
        slope = following - change + 0.5 * log_slope * term
        tables[0, order, : len(following.coef)] = following.coef
        tables[1, order, : len(slope.coef)] = slope.coef
        term = following
    return tables


_SERIES = _series_tables()
_ORDERS, _DEGREES = np.arange(_SERIES.shape[1])[:, None], np.arange(_SERIES.shape[2])
_POWER_OF_A = np.maximum(_DEGREES - _ORDERS, 0)
_POWER_OF_I = np.array([[1, 0, -1, 0], [0, 1, 0, -1]], float)[:, None, _ORDERS[:, 0] % 4]


class Weber:
    """W(a, ±x) for one a, prepared for repeated use."""

    def __init__(self, a: float) -> None:
        self.a = a
        growth = math.exp(math.pi * a)
        #: DLMF's constant k: far out, W(a, x) is k times as large as W(a, −x).
        self.ratio = 1 / (math.hypot(1, growth) + growth)
        self._phase = a / 2 + math.pi / 4 + float(loggamma(0.5 + 1j * a).imag) / 2

        self._sigma_scale = max(1.0, abs(a))  # keeps the powers of a and σ within range
        terms = _SERIES * ((a / self._sigma_scale) ** _DEGREES).take(_POWER_OF_A)
        weights = _POWER_OF_I * self._sigma_scale**-_ORDERS.T
        self._coefficients = (weights[:, None] @ terms).reshape(4, -1)  # real, then imaginary
        self._sizes = np.abs(self._coefficients).max(axis=0)

        self._step, self._edge = 1.0, 0.0
        if a > _SERIES_EVERYWHERE_BELOW:
            barrier = max(a, 0.0)
            cubed = (2 * _SERIES_PHASE) ** 1.5 + 3 * _SERIES_PHASE * math.sqrt(2 * barrier)
            # For a < 0 the phase is above x²/4 + |a|, so the series takes over sooner.
            edge = math.sqrt(4 * a + 2 * cubed ** (2 / 3))
            fastest = math.sqrt(max(a, edge**2 / 4 - a))
            # A multiple of 1/256 puts every node on a double exactly.
            self._step = math.floor(256 * STEP_PHASE / fastest) / 256
            self._edge = math.ceil(edge / self._step) * self._step

    def __call__(self, x: FloatArray) -> FloatArray:
        """Rows W(a, x), W′(a, x), W(a, −x) and W′(a, −x), for a one-dimensional x."""
        return in_blocks(self._evaluate, x)

    def _evaluate(self, x: FloatArray) -> FloatArray:
        near = np.abs(x) < self._edge
        rows = self._far_rows(x, near)
        if len(inner := x[near]):
            both = self._from_steps(np.concatenate([inner, -inner]))
            fill(rows, near, [*both[:, : len(inner)], *both[:, len(inner) :]])
        return rows

    def one_side(self, x: FloatArray) -> FloatArray:
        """Rows W(a, x) and W′(a, x) alone."""
        near = np.abs(x) < self._edge
        rows = self._far_rows(x, near)[:2]
        if len(inner := x[near]):
            fill(rows, near, self._from_steps(inner))
        return rows

    def _far_rows(self, x: FloatArray, near: BoolArray) -> FloatArray:
        """All four rows, left unset where x is near."""
        rows, far = np.empty((4, len(x))), ~near
        if len(outer := x[far]):
            found = self._from_series(np.abs(outer)).reshape(2, 2, -1)
            fill(rows, far, np.where(outer < 0, found[::-1], found).reshape(4, -1))
        return rows

    def _from_series(self, x: FloatArray) -> FloatArray:
        """From E(a, x) = k^(−1/2) W(a, x) + i k^(1/2) W(a, −x); x ≥ 0."""
        half = 0.5 * x
        p = np.sqrt(half * half - self.a)
        total = half + p
        sigma = self._sigma_scale / (p * total)
        needed = (self._sizes * sigma.max() ** _DEGREES > 1e-16).nonzero()[0][-1] + 1
        b_real, c_real, b_imag, c_imag = self._coefficients[:, :needed] @ power_table(sigma, needed)
        phase = half * p + (self._phase - self.a * np.log(total))
        cos, sin = np.cos(phase), np.sin(phase)
        root_p, root_ratio = np.sqrt(p), math.sqrt(self.ratio)
        return np.array(
            [
                (b_real * cos - b_imag * sin) * (root_ratio / root_p),
                (c_real * sin + c_imag * cos) * (-root_ratio * root_p),
                (b_real * sin + b_imag * cos) / (root_ratio * root_p),
                (c_imag * sin - c_real * cos) * (root_p / root_ratio),
            ]
        )

    def _from_steps(self, x: FloatArray) -> FloatArray:
        node = np.rint((self._edge - x) / self._step)
        return self._chain(node.astype(np.intp), x - (self._edge - node * self._step))

    @cached_property
    def _chain(self) -> TaylorChain:
        """Taylor series about nodes from the right edge to the left, from the far series on."""
        count = round(2 * self._edge / self._step)
        x = self._edge - self._step * np.arange(count + 1)
        basis = quadratic_basis(self.a, -0.25, x)
        first = self._from_series(np.array(self._edge))[:2]
        return TaylorChain(basis, -self._step, first)


def weber_w(a: float, x: ArrayLike) -> tuple[Array, Array]:
    """W(a, x) and dW/dx (DLMF 12.14), each in the shape of x. All are pure numbers.

    The error of the pair (ωW, W′), with ω² = 1 + |x²/4 − a|, is at most
    1e-12 + 1e-13·|a| + 1e-15·x² of its length.

    Args:
        a: the index, from −1e5 to 200.
        x: a number or an array, with |x| ≤ 1e4.

    Example:
        >>> print(f"{weber_w(0, 0)[0]:.10f}")
        1.0227656721
    """
    index = A_RANGE.check("a", a)
    points = X_RANGE.check_array("x", x)
    rows = in_blocks(Weber(index).one_side, points.ravel())
    return rows[0].reshape(points.shape)[()], rows[1].reshape(points.shape)[()]
