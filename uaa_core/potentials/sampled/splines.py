"""What a table says of V between its rows, and how surely.

Splines of several degrees compete, some through every row and some smoothing the noise. Each is
judged by how well it predicts rows that it was not shown, which is cross-validation. They
compete place by place, so that a wall or a noisy tail does not choose the spline for the well. The
error model built on that is our own, and the tests hold it against tables of known functions.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline, make_lsq_spline
from scipy.ndimage import maximum_filter1d, median_filter, minimum_filter1d, percentile_filter

from ...special import chebyshev
from ...support import deadline
from ...support.arrays import Array, FloatArray
from ...support.rounding import ROUNDING, TINY
from .breaks import differences
from .gaps import filled
from .patches import Curve
from .samples import Samples

# High degrees win on exact rows, and low ones on few or noisy rows. Each costs `_FOLDS` + 1 fits.
_THROUGH_DEGREES = (3, 5, 7, 9, 13)
_SMOOTHING_DEGREES = (5, 9)
# Any other spline through the rows must be this many times better than the quintic. Where none is,
# the rows do not resolve V, and the quintic rings less than higher degrees do.
_USUAL_DEGREE, _HANDICAP = 5, 3.0
_STEADY = 4.0  # the most by which the misses that noise causes differ, from place to place
_SELECTIVITY = 6  # a spline's weight goes as its error to minus this power; more switches abruptly
# In V's heights. A wall above the first is fitted by its logarithm too, from about the second up.
_TOWERING, _LINEAR_UP_TO = 10.0, 3.0
_MOST_E_FOLDS = 100.0  # a logarithm that swings so far loses anyway, and must not overflow
_FEWEST_SMOOTHED = 40  # in fewer rows, noise cannot be told from V's own shape
_NOISE_FLOOR = 1e-5  # of V's height: noise in one place is not assumed elsewhere above this
_MOST_ROWS_THROUGH = 3000  # any more resolve V so well that only their noise is left to follow
_FOLDS = 7  # one row in so many is hidden at a time; with fewer, the gaps would affect each other
# Noise is read from differences of this order, as their median over so many rows. A lower order
# takes V's own shape for noise, and over fewer rows the median is erratic.
_NOISE_ORDER, _NOISE_ROWS = 10, 15
_PEAK_NOISE = 4.0  # the largest noise, over the median size of a difference
_MOST_KNOTS = 1500  # a limit on the work
# Leaving out a row that is a knot doubles a gap, which raises the error by at least this. With
# fewer rows than the second, that is relied on less.
_DOUBLED_GAP, _AMPLE_ROWS = 4.0, 25
_NEIGHBOURS = 9  # gaps that share their worst miss, since one gap's may be small by chance
# Noise is about the miss that so many per cent of so many gaps stay below. A higher percentile
# would take a sharp feature nearby for noise.
_QUIET_PERCENT, _QUIET_GAPS = 30, 25
_MOST_DIGITS = 13  # values with more are not taken to have been rounded
_SMALLEST_READ = 1e-290  # below this, a double has too few digits to count


class Estimate(NamedTuple):
    """Errors are absolute, and there is one for each gap between the `edges`."""

    curve: Curve
    edges: FloatArray  # the y of the rows, and of any that were added
    error: FloatArray
    noise: FloatArray  # the part of it that is in the rows themselves
    doubt: FloatArray  # a further error, where rows were added


@dataclass(frozen=True)
class _Candidate:
    """One way to fit a spline, to all rows or to some."""

    degree: int
    knots: Array | None = None  # their rows; None to pass through every row
    weights: FloatArray | None = None
    scale: float = 0.0  # if not 0, the spline is of asinh(V/scale)

    def fit(self, samples: Samples, rows: Array) -> Curve:
        deadline.check()
        y, values = samples.y[rows], samples.values[rows]
        if self.scale:
            spline = make_interp_spline(y, np.arcsinh(values / self.scale), self.degree)
            return lambda at: self.scale * np.sinh(spline(at).clip(-_MOST_E_FOLDS, _MOST_E_FOLDS))
        if self.knots is None or self.weights is None:
            return make_interp_spline(y, values, self.degree)
        inner = np.unique(np.searchsorted(rows, self.knots))
        spare = self.degree // 2 + 1  # rows at each end that are no knots, or the fit is not unique
        inner = inner[(inner >= spare) & (inner < len(rows) - spare)]
        knots = np.concatenate([y[[0] * (self.degree + 1)], y[inner], y[[-1] * (self.degree + 1)]])
        return make_lsq_spline(y, values, knots, self.degree, self.weights[rows])


def estimate(given: Samples) -> Estimate:
    """At each place, the splines that predict hidden rows best there."""
    rows, doubt = filled(given)
    offset = given.level
    floor = 2 * ROUNDING * (abs(offset) + np.abs(rows.values)) + TINY
    rows = replace(rows, values=rows.values - offset)
    candidates = _candidates(rows, floor)
    splines, *judged = zip(*(_judged(rows, each) for each in candidates), strict=True)
    errors = np.array(judged)
    worst = maximum_filter1d(errors.max(axis=0) + _by_gap(floor), _NEIGHBOURS)
    shares = _shares(rows.y, _costs(candidates, worst))
    middles = chebyshev.subdivide(rows.y, 2)[1::2]
    moved, unseen, seen = (errors * shares(middles).T).sum(axis=1)

    doubt = _by_gap(doubt)
    # Short numbers may be exact, as 0.1² is, so they count as rounded only if predictions miss.
    rounding = _by_gap(np.interp(rows.y, given.y, _rounding(given)))
    noise = np.minimum(rounding, _DOUBLED_GAP * unseen.max())
    noise = np.maximum(noise, maximum_filter1d(seen, _NEIGHBOURS))
    # A spline through noisy rows shows their noise only as misses that are nowhere small.
    quiet = percentile_filter(unseen[doubt == 0], _QUIET_PERCENT, _QUIET_GAPS, mode="mirror")
    scatter = np.interp(middles, middles[doubt == 0], quiet)
    error = _between_rows(rows.y, moved, unseen) + np.maximum(noise, scatter) + _by_gap(floor)
    return Estimate(partial(_mixture, splines, shares, offset), rows.y, error, noise, doubt)


def _between_rows(y: FloatArray, moved: FloatArray, unseen: FloatArray) -> FloatArray:
    """The error in each gap, from that in the wider one which hiding a row leaves."""
    gaps = np.diff(y)
    widening = 1 + np.sqrt(gaps[:-2] * gaps[2:]) / gaps[1:-1]
    gain = np.minimum(widening**2, _DOUBLED_GAP * min(len(y) / _AMPLE_ROWS, 1))
    # In the outermost gaps, rows on one side alone hold the spline.
    error = np.maximum(moved, unseen)
    error[1:-1] = moved[1:-1] / gain
    return error


def _costs(candidates: list[_Candidate], errors: FloatArray) -> FloatArray:
    """Each candidate's error in each gap, with its handicap."""
    costs = []
    for each, error in zip(candidates, errors, strict=True):
        if each.knots is None:
            is_usual = each.degree == _USUAL_DEGREE and not each.scale
            costs.append(error if is_usual else _HANDICAP * error)
        else:  # preferred where no spline's misses come and go, as they do about a feature
            best = errors.min(axis=0)
            is_noisy = maximum_filter1d(best, _QUIET_GAPS) < _STEADY * minimum_filter1d(
                best, _QUIET_GAPS
            )
            costs.append(np.where(is_noisy, error / _HANDICAP, error))
    return np.array(costs)


def _shares(y: FloatArray, cost: FloatArray) -> BSpline:
    """Smooth weights that sum to 1, from each candidate's cost in each gap."""
    weights = (cost.min(axis=0) / cost) ** _SELECTIVITY
    weights = np.append(weights, weights[:, -1:], axis=1)
    knots = np.concatenate([y[[0] * 6], y[3:-3], y[[-1] * 6]])
    return BSpline(knots, (weights / weights.sum(axis=0)).T, 5)


def _mixture(splines: Sequence[Curve], shares: BSpline, offset: float, y: FloatArray) -> FloatArray:
    mixed: FloatArray = np.einsum("sy,ys->y", [spline(y) for spline in splines], shares(y))
    return offset + mixed


def _by_gap(at_rows: FloatArray) -> FloatArray:
    return np.maximum(at_rows[:-1], at_rows[1:])


def _candidates(rows: Samples, floor: FloatArray) -> list[_Candidate]:
    count = len(rows.y)
    candidates: list[_Candidate] = []
    if count <= _MOST_ROWS_THROUGH:
        degrees = [degree for degree in _THROUGH_DEGREES if degree <= max(count // 2, 5)]
        candidates += map(_Candidate, degrees)
        if np.ptp(rows.values) > _TOWERING * rows.height:
            scale = _LINEAR_UP_TO * rows.height
            candidates += [_Candidate(degree, scale=scale) for degree in degrees[1::2]]
    if count >= _FEWEST_SMOOTHED:
        noise = _noise(rows) + floor
        candidates += [_smoothing(rows, degree, noise) for degree in _SMOOTHING_DEGREES]
    return candidates


def _rounding(samples: Samples) -> FloatArray:
    """Half the last digit of each value, whether all have as many digits or as many decimals."""
    size = np.abs(samples.values) / samples.unit**2
    shown = size > _SMALLEST_READ
    rounding = np.zeros(len(size))
    if shown.any():
        decade = 10 ** np.floor(np.log10(size[shown]))
        # With as many decimals, a 0 has been rounded too.
        for leading, rounded in ((decade, shown), (decade.max(), size >= 0)):
            for digits in range(_MOST_DIGITS):
                count = size[shown] / leading * 10**digits
                if (np.abs(count - np.rint(count)) <= ROUNDING * count).all():
                    rounding[rounded] = np.maximum(rounding[rounded], 0.5 * leading / 10**digits)
                    break
    return rounding * samples.unit**2


def _noise(samples: Samples) -> FloatArray:
    """A bound on the noise in each row, which is never 0."""
    size = np.pad(differences(samples, _NOISE_ORDER)[0], _NOISE_ORDER // 2, "reflect")
    typical = median_filter(size, _NOISE_ROWS, mode="mirror")
    noise = _PEAK_NOISE * maximum_filter1d(typical, _NOISE_ROWS)
    # Tails are not followed far below the noise of the rest.
    floor = min(0.3 * noise[samples.off_walls].max(), _NOISE_FLOOR * samples.height)
    return np.maximum(noise, floor + ROUNDING * samples.height) + 1e-150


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


def _judged(
    samples: Samples, candidate: _Candidate
) -> tuple[Curve, FloatArray, FloatArray, FloatArray]:
    """The spline, and three errors for each gap.

    They are the most that hiding rows moves it at the gap's middle, and its misses at the gap's
    ends with those rows hidden and shown.
    """
    rows, points = np.arange(len(samples.y)), chebyshev.subdivide(samples.y, 2)
    spline = candidate.fit(samples, rows)
    expected = spline(points)
    seen = np.abs(expected[::2] - samples.values)
    expected[::2] = samples.values
    change = np.zeros(len(points))
    for fold in range(_FOLDS):
        shown = np.delete(rows, rows[1 + fold : -1 : _FOLDS])
        change = np.maximum(change, np.abs(candidate.fit(samples, shown)(points) - expected))
    return spline, change[1::2], _by_gap(change[::2]), _by_gap(seen)
