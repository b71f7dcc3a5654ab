"""What a table says of V between its rows, and how surely.

Splines of several degrees compete, some through every row and some smoothing the noise. Each is
judged by how well it predicts rows that it was not shown, which is cross-validation. The error
model built on that is our own, and the tests hold it against tables of known functions.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline, make_lsq_spline
from scipy.ndimage import maximum_filter1d, median_filter

from ...special import chebyshev
from ...support import deadline
from ...support.arrays import Array, FloatArray
from ...support.rounding import ROUNDING
from .breaks import differences
from .samples import Samples

# High degrees win on exact rows, and low ones on few or noisy rows. Each costs `_FOLDS` + 1 fits.
_THROUGH_DEGREES = (3, 5, 7, 9, 13)
_SMOOTHING_DEGREES = (5, 9)
_MOST_ROWS_THROUGH = 3000  # any more resolve V so well that only their noise is left to follow
_FOLDS = 7  # one row in so many is hidden at a time; with fewer, the gaps would affect each other
# Noise is read from differences of this order, as their median over so many rows. A lower order
# takes V's own shape for noise, and over fewer rows the median is erratic.
_NOISE_ORDER, _NOISE_ROWS = 10, 15
_PEAK_NOISE = 4.0  # the largest noise, over the median size of a difference
_MOST_KNOTS = 1500  # a limit on the work
# Leaving out a row that is a knot doubles a gap, which raises the error by at least this.
_DOUBLED_GAP = 4.0
_NEIGHBOURS = 9  # rows that share their worst error, since one row's may be small by chance
_MOST_DIGITS = 13  # values with more are not taken to have been rounded
_SMALLEST_READ = 1e-290  # below this, a double has too few digits to count


class Estimate(NamedTuple):
    spline: BSpline
    error: FloatArray  # about each row
    noise: FloatArray  # the part of it that is in the rows themselves


@dataclass(frozen=True)
class _Candidate:
    """One way to fit a spline, to all rows or to some."""

    degree: int
    knots: Array | None = None  # their rows; None to pass through every row
    weights: FloatArray | None = None

    def fit(self, samples: Samples, rows: Array) -> BSpline:
        deadline.check()
        y, values = samples.y[rows], samples.values[rows]
        if self.knots is None or self.weights is None:
            return make_interp_spline(y, values, self.degree)
        inner = np.unique(np.searchsorted(rows, self.knots))
        spare = self.degree // 2 + 1  # rows at each end that are no knots, or the fit is not unique
        inner = inner[(inner >= spare) & (inner < len(rows) - spare)]
        knots = np.concatenate([y[[0] * (self.degree + 1)], y[inner], y[[-1] * (self.degree + 1)]])
        return make_lsq_spline(y, values, knots, self.degree, self.weights[rows])


def estimate(samples: Samples) -> Estimate:
    """The spline that predicts hidden rows best, with its absolute error."""
    count = len(samples.y)
    candidates = [
        _Candidate(degree)
        for degree in _THROUGH_DEGREES
        if count <= _MOST_ROWS_THROUGH and degree <= max(count // 2, 5)
    ]
    if count > 2 * _NOISE_ORDER:
        noise = _noise(samples)
        candidates += [_smoothing(samples, degree, noise) for degree in _SMOOTHING_DEGREES]
    judged = [_judged(samples, candidate) for candidate in candidates]
    best, second = sorted(judged, key=lambda each: _score(samples, each.error))[:2]
    # No row left out can show the error in the middle of a wide gap, but a second spline does.
    middles = chebyshev.subdivide(samples.y, 2)[1::2]
    disagreement = np.append(np.abs(best.spline(middles) - second.spline(middles)), 0)
    gaps = np.append(np.diff(samples.y), 0)
    disagreement *= gaps > 2 * median_filter(gaps, _NEIGHBOURS, mode="mirror")
    unseen = maximum_filter1d(best.error, _NEIGHBOURS)
    # Short numbers may be exact, as 0.1² is, so they count as rounded only if predictions miss.
    noise = np.maximum(best.noise, np.minimum(_rounding(samples), _DOUBLED_GAP * unseen))
    noise = maximum_filter1d(noise, _NEIGHBOURS)
    between = np.maximum(unseen / _DOUBLED_GAP, maximum_filter1d(disagreement, _NEIGHBOURS))
    # In the outermost gaps, rows on one side alone hold the spline.
    between[[0, 1, -2, -1]] = np.maximum(between, unseen)[[0, 1, -2, -1]]
    return Estimate(best.spline, between + noise, noise)


def _rounding(samples: Samples) -> FloatArray:
    """Half the last digit of each value, whether all have as many digits or as many decimals."""
    size = np.abs(samples.values) / samples.unit**2
    shown = size > _SMALLEST_READ
    rounding = np.zeros(len(size))
    if shown.any():
        decade = 10 ** np.floor(np.log10(size[shown]))
        for leading in (decade, decade.max()):
            for digits in range(_MOST_DIGITS):
                count = size[shown] / leading * 10**digits
                if (np.abs(count - np.rint(count)) <= ROUNDING * count).all():
                    rounding[shown] = np.maximum(rounding[shown], 0.5 * leading / 10**digits)
                    break
    return rounding * samples.unit**2


def _score(samples: Samples, error: FloatArray) -> float:
    """The geometric mean of the worst error and the worst away from walls."""
    return float(np.sqrt(error.max()) * np.sqrt(error[samples.off_walls].max()))


def _noise(samples: Samples) -> FloatArray:
    """A bound on the noise in each row, which is never 0."""
    size = np.pad(differences(samples, _NOISE_ORDER)[0], _NOISE_ORDER // 2, "reflect")
    typical = median_filter(size, _NOISE_ROWS, mode="mirror")
    noise = _PEAK_NOISE * maximum_filter1d(typical, _NOISE_ROWS)
    # Tails are not followed far below the noise of the rest.
    floor = 0.3 * noise[samples.off_walls].max() + ROUNDING * samples.height
    return np.maximum(noise, floor) + ROUNDING * np.abs(samples.values) + 1e-150


def _smoothing(samples: Samples, degree: int, noise: FloatArray) -> _Candidate:
    """Halve each interval between knots, until every row is met to within its noise."""
    rows = np.arange(len(samples.y))
    knots = rows[[0, -1]]
    while True:
        candidate = _Candidate(degree, knots, noise.min() / noise)
        miss = np.abs(candidate.fit(samples, rows)(samples.y) - samples.values) / noise
        worst = np.maximum.reduceat(miss, knots[:-1])
        worst[np.diff(knots) == 1] = 0
        # The worst go first, since their errors spread to their neighbours.
        coarse = worst > max(1, 0.1 * worst.max())
        if not coarse.any() or len(knots) > _MOST_KNOTS:
            return candidate
        knots = np.union1d(knots, (knots[:-1] + knots[1:])[coarse] // 2)


def _judged(samples: Samples, candidate: _Candidate) -> Estimate:
    """Each row's error is the larger of the spline's misses with that row shown and hidden."""
    rows = np.arange(len(samples.y))
    spline = candidate.fit(samples, rows)
    unseen = np.zeros(len(rows))
    for fold in range(_FOLDS):
        hidden = rows[1 + fold : -1 : _FOLDS]
        predicted = candidate.fit(samples, np.delete(rows, hidden))(samples.y[hidden])
        unseen[hidden] = np.abs(predicted - samples.values[hidden])
    seen = np.abs(spline(samples.y) - samples.values)
    return Estimate(spline, np.maximum(seen, unseen), seen)
