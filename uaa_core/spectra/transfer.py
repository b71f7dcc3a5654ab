"""What each panel does to (u, u′), for many k at once.

Far inside the horizon that is the Liouville–Green series, which is UAA with no turning point. Its
terms are powers of 1/k², so they are found once for all k. On a panel where the last of them is
not negligible, which is near and beyond the turning points, Volterra's equation is solved outright,
as a series in k².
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

_ORDER = 5
#: Of the equation's series, for that order.
TERMS = 2 * _ORDER + 1
_MOST_KEPT = 16_000
_MOST_PIECES = 4096


def _amplitude_terms(equation: ModeEquation) -> tuple[FloatArray, FloatArray]:
    """r and its slope, where R = k/Ω = Σ rⱼ κ⁻²ʲ solves 2RR̈ − Ṙ² + 4(k² + s)R² = 4k² in η."""
    g, mass = equation.growth, equation.mass

    def rate(term: FloatArray, weight: int) -> FloatArray:
        """d/dη of (aw)^weight·term, over one more power of aw."""
        return series.add(series.derivative(term), weight * series.multiply(term, g))

    def convolved(
        left: list[FloatArray], right: list[FloatArray], order: int, count: int
    ) -> FloatArray:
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
    pieces = 0


@lru_cache(maxsize=4)
def _store(_: object) -> _Store:
    """Solved panels, by place and count of pieces. At 30 MB a universe, only the last few stay."""
    return _Store()


class Transfer:
    """Arrays of κ and of matrices have the axes (kind,) k, panel."""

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
        inverse = series.divide(series.plus_constant(0 * terms, 1), terms)
        self._phases = (inverse * np.exp(self._fall)) @ chebyshev.WEIGHTS * self._lengths
        sizes = np.abs(terms).max(axis=(1, 3))
        #: The least κ at which the series serves.
        self.threshold = np.maximum(
            (sizes[-1] * self._span / negligible) ** (1 / (2 * _ORDER - 1)),
            np.maximum((sizes[-1] / negligible) ** (0.5 / _ORDER), np.sqrt(30 * sizes[1])),
        ).clip(1 / self._span)

    def wave(self, kappa: FloatArray, panel: Array, end: int) -> tuple[FloatArray, FloatArray]:
        """Ω, and (ln Ω^(−½))′, at the start (0) or the end (1) of each κ's panel."""
        powers = series.power_table(kappa**-2.0, _ORDER + 1)[:, None]
        ratio, slope = ((each[:, :, panel, end] * powers).sum(axis=0) for each in self._ends)
        frequency = kappa * np.exp(self._fall[panel, -end]) / ratio
        return frequency, 0.5 * (self._growth[panel, -end] + slope / ratio)

    def _by_series(self, kappa: FloatArray, panel: Array) -> FloatArray:
        powers = series.power_table(kappa**-2.0, _ORDER + 1)[:, None]
        phase = kappa * (self._phases[:, :, panel] * powers).sum(axis=0)
        (first, rise), (last, later_rise) = (self.wave(kappa, panel, end) for end in (0, 1))
        cos, sin = np.cos(phase), np.sin(phase)
        value = np.array([cos - rise * sin / first, sin / first])
        slope = later_rise * value + last * np.array([-sin - rise * cos / first, cos / first])
        return np.asarray(np.array([value, slope]) * np.sqrt(first / last))

    def _pieces(self, panel: int, count: int) -> tuple[FloatArray, float]:
        """The series of each of a panel's equal pieces, and the largest κ² that they serve."""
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
        if store.pieces + count <= _MOST_KEPT:
            store[panel, count] = found
            store.pieces += count
        return found

    def _longest(self, panel: Array | int) -> FloatArray:
        """The phase across a panel, over κ, if κ were everywhere as large as it gets there."""
        return np.asarray(self._lengths[panel] * np.exp(self._fall[panel].max(axis=-1)))

    def matrices(self, kappa: FloatArray, is_needed: Array) -> FloatArray:
        """As (2, 2, kind, k, panel); the identity where not needed."""
        found = np.zeros((2, 2, 2, *kappa.shape))
        found[0, 0] = found[1, 1] = 1
        is_deep = is_needed & (kappa >= self.threshold)
        found[..., is_deep] = self._by_series(kappa[is_deep], np.nonzero(is_deep)[1])
        mode, panel = np.nonzero(is_needed & ~is_deep)
        wanted = np.maximum(kappa[mode, panel] * self._longest(panel) / volterra.PHASE, 1)
        if wanted.max(initial=1) > _MOST_PIECES:
            raise AccuracyError(
                "V has a feature too sharp to follow inside the horizon.", "Widen it."
            )
        counts = 4 ** np.ceil(np.log(wanted) / np.log(4)).astype(int)
        keys = panel * 2 * _MOST_PIECES + counts
        for key in np.unique(keys).tolist():
            deadline.check()
            (at, count), modes = divmod(key, 2 * _MOST_PIECES), mode[keys == key]
            coefficients, largest = self._pieces(at, count)
            powers = series.power_table(kappa[modes, at] ** 2 / largest, coefficients.shape[-1])
            pieces = (coefficients @ powers).reshape(2, 2, 2, count, -1)
            found[..., modes, at] = total_product(pieces.swapaxes(-1, -2))
        return found
