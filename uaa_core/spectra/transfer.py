"""The matrix that carries a mode's (u, u′) across each panel of the background, for many k at once.

The equation is u″ = (W − κ²) u, with κ = k/(aw) and primes for d/dx, as `equation` sets out. W is
free of k, so each of the two ways of solving it is set up once and serves every mode.

- Far inside the horizon, u = Ω^(−½) exp(±i∫Ω dx), with Ω = κ/R and R = Σ rⱼ κ⁻²ʲ. This is the
  Liouville–Green approximation (DLMF 2.7(iii)) taken to higher order: UAA with no turning point.
- Where its last term is not negligible, which is near and beyond the turning points, the panel is
  cut into equal parts. On each, Volterra's equation is solved outright, as a series in k².

The combination is our own: see docs/method.md, "Primordial spectra". An axis called "kind" runs
over scalar and tensor.
"""

from functools import lru_cache

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev, series, volterra
from ..special.stepping import total_product
from ..support import deadline
from ..support.arrays import Array, FloatArray
from .background import Background
from .equation import ModeEquation

# The last j in R. A higher one lets the series serve nearer the horizon, but takes two more
# derivatives of W at every node.
_ORDER = 5
#: How many Taylor coefficients of W that order needs.
TERMS = 2 * _ORDER + 1
_MOST_KEPT = 16_000  # solved parts, which is 20 MB; any more are solved again when next needed
_MOST_PARTS = 4096  # of one panel: a limit on the work, which refuses a sharper feature of V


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


class _Store(dict[tuple[int, int], tuple[FloatArray, float]]):
    """What `Transfer._parts` has found, by panel and count of parts."""

    parts = 0  # in all


@lru_cache(maxsize=4)
def _store(_: object) -> _Store:
    """That of one `Transfer`. They are large, so only the last few stay."""
    return _Store()


class Transfer:
    """The panels' matrices on one background. κ is always that at the start of a panel.

    The series is used where its last term adds less than `negligible` to the phase and to R.
    """

    def __init__(self, background: Background, equation: ModeEquation, negligible: float) -> None:
        self._lengths, self._barrier = np.diff(background.edges), equation.barrier[0]
        self._growth = equation.growth[0, 0]
        self.log_scale = background.log_scale[:, 0]
        self._fall = self.log_scale[:, None] - background.log_scale  # ln κ, from the panel's start
        #: A free wave's phase across each panel, over κ.
        self._span = np.exp(self._fall) @ chebyshev.WEIGHTS * self._lengths
        terms, slopes = _amplitude_terms(equation)
        orders = np.arange(_ORDER + 1)[:, None, None, None]
        relative = np.exp(-2 * orders * self._fall)
        terms, slopes = terms * relative, slopes * relative
        self._ends = terms[..., :: chebyshev.NODES - 1], slopes[..., :: chebyshev.NODES - 1]
        # ∫Ω dx across each panel is κ Σ phasesⱼ κ⁻²ʲ.
        inverse = series.divide(series.plus_constant(0 * terms, 1), terms)
        self._phases = (inverse * np.exp(self._fall)) @ chebyshev.WEIGHTS * self._lengths
        sizes = np.abs(terms).max(axis=(1, 3))
        #: For each panel, the least κ at which the series serves: its last term is negligible, its
        #: first is under 1/30, and the wave turns through a radian.
        self.threshold = np.maximum(
            (sizes[-1] * self._span / negligible) ** (1 / (2 * _ORDER - 1)),
            np.maximum((sizes[-1] / negligible) ** (0.5 / _ORDER), np.sqrt(30 * sizes[1])),
        ).clip(1 / self._span)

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

    def _parts(self, panel: int, count: int) -> tuple[FloatArray, float]:
        """The matrices of a panel's equal parts, and the largest κ² that they serve.

        They are series in κ² over that largest value, as (2·2·kind·part, power).
        """
        store = _store(self)
        if found := store.get((panel, count)):
            return found
        shares = (np.arange(count)[:, None] + chebyshev.SHARES) / count
        rows = np.vstack([self._barrier[:, panel], self._fall[panel]])
        *barrier, fall = chebyshev.resampled(rows, shares.ravel()).reshape(3, count, -1)
        largest = float(volterra.PHASE * count / self._longest(panel)) ** 2
        steps = np.full((2 * count, chebyshev.NODES), self._lengths[panel] / count)
        weight = np.tile(largest * np.exp(2 * fall), (2, 1))
        found = volterra.transfer_series(steps, np.vstack(barrier), weight), largest
        if store.parts + count <= _MOST_KEPT:
            store[panel, count] = found
            store.parts += count
        return found

    def _longest(self, panel: Array | int) -> FloatArray:
        """The phase across a panel, over κ, if κ were everywhere as large as it gets there."""
        return np.asarray(self._lengths[panel] * np.exp(self._fall[panel].max(axis=-1)))

    def matrices(self, kappa: FloatArray, is_needed: Array) -> FloatArray:
        """From κ as (k, panel), the matrices as (2, 2, kind, k, panel).

        Each takes (u, u′) from the start of its panel to the end. Where `is_needed` is false it is
        the identity.
        """
        found = np.zeros((2, 2, 2, *kappa.shape))
        found[0, 0] = found[1, 1] = 1
        is_deep = is_needed & (kappa >= self.threshold)
        found[..., is_deep] = self._by_series(kappa[is_deep], np.nonzero(is_deep)[1])
        mode, panel = np.nonzero(is_needed & ~is_deep)
        wanted = np.maximum(kappa[mode, panel] * self._longest(panel) / volterra.PHASE, 1)
        if wanted.max(initial=1) > _MOST_PARTS:
            raise AccuracyError(
                "V has a feature too sharp to follow inside the horizon.", "Widen it."
            )
        # Counts are powers of 4, so that many modes share one set of parts.
        counts = 4 ** np.ceil(np.log(wanted) / np.log(4)).astype(int)
        keys = panel * 2 * _MOST_PARTS + counts
        for key in np.unique(keys).tolist():
            deadline.check()
            (at, count), modes = divmod(key, 2 * _MOST_PARTS), mode[keys == key]
            coefficients, largest = self._parts(at, count)
            powers = series.power_table(kappa[modes, at] ** 2 / largest, coefficients.shape[-1])
            parts = (coefficients @ powers).reshape(2, 2, 2, count, -1)
            found[..., modes, at] = total_product(parts.swapaxes(-1, -2))
        return found
