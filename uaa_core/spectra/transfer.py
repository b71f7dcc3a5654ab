"""The matrix that carries a mode's (u, u′) across each panel of the background, for many k at once.

The equation is u″ = (W − κ²) u, with κ = k/(aw) and primes for d/dx, as `equation` sets out. W is
free of k, so each of the two ways of solving it is set up once and serves every mode.

- Far inside the horizon, u = Ω^(−½) exp(±i∫Ω dx), with Ω = κ/R and R = Σ rⱼ κ⁻²ʲ. This is the
  Liouville–Green approximation (DLMF 2.7(iii)) taken to higher order: UAA with no turning point.
- Where its last term is not negligible, which is near and beyond the turning points, `parts` solves
  Volterra's equation outright, as a series in k².

The combination is our own: see docs/method.md, "Primordial spectra". An axis called "kind" runs
over scalar and tensor.
"""

import numpy as np

from ..special import chebyshev, series
from ..support.arrays import Array, BoolArray, FloatArray
from .background import Background
from .equation import ModeEquation
from .parts import Parts

# The last j in R. A higher one lets the series serve nearer the horizon, but takes two more
# derivatives of W at every node.
_ORDER = 5
#: How many Taylor coefficients of W that order needs.
TERMS = 2 * _ORDER + 1


def _amplitude_terms(equation: ModeEquation) -> tuple[FloatArray, FloatArray]:
    """rⱼ, and κ²ʲ (rⱼ κ⁻²ʲ)′, each as (j, kind, panel, node).

    With dots for d/dη, the form of u above solves μ̈ + (k² + s) μ = 0 exactly if

        2RR̈ − Ṙ² + 4(k² + s) R² = 4k².

    So r₀ = 1, and each power of 1/k² gives the next rⱼ from those before it. Every rⱼ is held as a
    Taylor series in x, and is two terms shorter than the last.
    """
    g, mass = equation.growth, equation.mass

    def rate(term: FloatArray, weight: int) -> FloatArray:
        """d/dη of (aw)^weight·term, over one more power of aw."""
        return series.add(series.derivative(term), weight * series.multiply(term, g))

    def convolved(
        left: list[FloatArray], right: list[FloatArray], order: int, count: int
    ) -> FloatArray:
        """Σ leftᵢ·rightⱼ over i + j = order, to `count` terms in x."""
        pairs = [(i, order - i) for i in range(len(left)) if 0 <= order - i < len(right)]
        zero = np.zeros_like(mass[:count])
        return sum((series.multiply(left[i][:count], right[j]) for i, j in pairs), zero)

    terms = [series.plus_constant(np.zeros_like(equation.barrier), 1)]
    slopes, bends = [0 * terms[0]], [0 * terms[0]]
    for order in range(1, _ORDER + 1):
        count = len(mass) - 2 * (order - 1)
        known = 2 * convolved(terms, bends, order - 1, count)
        known -= convolved(slopes, slopes, order - 1, count)
        known += 4 * series.multiply(convolved(terms, terms, order - 1, count), mass)
        terms.append(-(known + 4 * convolved(terms, terms, order, count)) / 8)
        slopes.append(rate(terms[-1], 2 * order))
        if order < _ORDER:
            bends.append(rate(slopes[-1], 2 * order + 1))
    return np.array([term[0] for term in terms]), np.array([slope[0] for slope in slopes])


class Transfer:
    """The panels' matrices on one background. κ is always that at the start of a panel.

    The series is used where its last term adds less than `negligible` to the phase and to R.
    """

    def __init__(self, background: Background, equation: ModeEquation, negligible: float) -> None:
        lengths = background.lengths
        self._growth = equation.growth[0, 0]
        self.log_scale = background.log_scale[:, 0]
        self._fall = self.log_scale[:, None] - background.log_scale  # ln κ, from the panel's start
        # A free wave's phase across each panel, over κ.
        span = np.exp(self._fall) @ chebyshev.WEIGHTS * lengths
        terms, slopes = _amplitude_terms(equation)
        orders = np.arange(_ORDER + 1)[:, None, None, None]
        relative = np.exp(-2 * orders * self._fall)
        terms, slopes = terms * relative, slopes * relative
        self._ends = terms[..., :: chebyshev.NODES - 1], slopes[..., :: chebyshev.NODES - 1]
        # ∫Ω dx across each panel is κ Σ phasesⱼ κ⁻²ʲ.
        inverse = series.divide(series.plus_constant(0 * terms, 1), terms)
        self._phases = (inverse * np.exp(self._fall)) @ chebyshev.WEIGHTS * lengths
        sizes = np.abs(terms).max(axis=(1, 3))
        #: For each panel, the least κ at which the series serves: its last term is negligible, its
        #: first is under 1/30, and the wave turns through a radian.
        self.threshold = np.maximum(
            (sizes[-1] * span / negligible) ** (1 / (2 * _ORDER - 1)),
            np.maximum((sizes[-1] / negligible) ** (0.5 / _ORDER), np.sqrt(30 * sizes[1])),
        ).clip(1 / span)
        self._parts = Parts(lengths, equation.barrier[0], self._fall, span, self.threshold)

    def wave(self, kappa: FloatArray, panel: Array, end: int) -> tuple[FloatArray, FloatArray]:
        """Ω, and (ln Ω^(−½))′, at the start (0) or the end (1) of each κ's panel; as (kind, κ)."""
        powers = series.power_table(kappa**-2.0, _ORDER + 1)[:, None]
        ratio, slope = ((each[:, :, panel, end] * powers).sum(axis=0) for each in self._ends)
        frequency = kappa * np.exp(self._fall[panel, -end]) / ratio
        return frequency, 0.5 * (self._growth[panel, -end] + slope / ratio)

    def _by_series(self, kappa: FloatArray, panel: Array) -> FloatArray:
        """The matrix of each κ's panel, as (2, 2, kind, κ), from Ω^(−½) cos ∫Ω and the sine."""
        powers = series.power_table(kappa**-2.0, _ORDER + 1)[:, None]
        phase = kappa * (self._phases[:, :, panel] * powers).sum(axis=0)
        (first, rise), (last, later_rise) = (self.wave(kappa, panel, end) for end in (0, 1))
        cos, sin = np.cos(phase), np.sin(phase)
        value = np.array([cos - rise * sin / first, sin / first])
        slope = later_rise * value + last * np.array([-sin - rise * cos / first, cos / first])
        return np.asarray(np.array([value, slope]) * np.sqrt(first / last))

    def matrices(self, kappa: FloatArray, is_needed: BoolArray) -> FloatArray:
        """From κ as (k, panel), the matrices as (2, 2, kind, k, panel).

        Each takes (u, u′) from the start of its panel to the end. Where `is_needed` is false it is
        the identity.
        """
        is_deep = is_needed & (kappa >= self.threshold)
        found = self._parts.matrices(kappa, is_needed & ~is_deep)
        found[..., ~is_needed] = np.eye(2)[..., None, None]
        found[..., is_deep] = self._by_series(kappa[is_deep], np.nonzero(is_deep)[1])
        return found
