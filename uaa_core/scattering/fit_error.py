"""What the error δV of a fit to data does to R/T.

Let f and g be the waves that are e^(−iky) far to the left and far to the right. Then √(R/T) is
|W(f, g)|/(2√(k₋k₊)), with k∓ the wavenumbers there, and to first order δV changes that Wronskian by
∫fg δV dy. For a weak V that is Born's formula. Under a barrier, or
between two, |fg| is larger, so an error counts most where the wave is most sensitive to it.
"""

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..special import chebyshev
from ..special.stepping import cosh_and_sinhc
from ..support import deadline
from ..support.arrays import FloatArray
from ..support.results import FAR_OFF
from ..support.rounding import TINY
from .estimates import Estimates
from .result import Outcome

# R is refused where a fit's error could account for this share of the reflected amplitude.
_MOSTLY_FIT = 0.5
_STEPS_PER_CELL = 12  # of constant V; the waves are needed to a factor of 2 only
_MOST_E_FOLDS = 300.0  # in one step, short of overflow


def with_fit_error(potential: Potential, k: FloatArray, outcome: Outcome) -> Outcome:
    """With wider estimates. R, or T as well, is refused where it is not the data's."""
    found = outcome.estimates
    is_open = ~np.isposinf(found.value)
    change = np.full(len(k), -np.inf)  # the logarithm of the change in √(R/T)
    if is_open.any():
        change[is_open] = _log_change(potential, k[is_open])
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        share = np.exp(change - 0.5 * found.least)
        least = np.where(is_open, found.least + 2 * np.log(np.fmax(1 - share, 0)), np.inf)
        most = np.where(is_open, 2 * np.logaddexp(0.5 * found.most, change), np.inf)
        # The change in ln T, from the fit alone.
        moved = np.logaddexp(0, 2 * np.logaddexp(0.5 * found.value, change))
        moved -= np.logaddexp(0, found.value)
    is_sure = (share < _MOSTLY_FIT) | ~is_open
    is_lost = ~is_sure & ~(moved <= FAR_OFF) & ~np.isnan(found.value)
    refusal = outcome.refusal
    if is_lost.any() and not np.isnan(found.value[: is_lost.argmax()]).any():
        refusal = AccuracyError(
            "The fit's own error leaves the transmission unknown.", "Give V more finely."
        )
    value = np.where(is_lost, np.nan, found.value)
    resolved = outcome.resolved & (is_sure | np.isinf(found.value))
    return Outcome(Estimates(value, least, most), resolved, refusal)


def _log_change(potential: Potential, k: FloatArray) -> FloatArray:
    """ln(∫|fg δV| dy/(2√(k₋k₊))) over the data's range, at k that are open on both sides."""
    profile = potential.default_profile()
    cells = chebyshev.between(profile.edges, *potential.default_range)
    edges = chebyshev.subdivide(cells, _STEPS_PER_CELL)
    middles, length = 0.5 * (edges[:-1] + edges[1:]), np.diff(edges)
    excess = potential(middles)[:, None] - k * k
    square = np.minimum(excess * length[:, None] ** 2, _MOST_E_FOLDS**2)
    even, odd = cosh_and_sinhc(square)
    odd = odd * length[:, None]
    far = np.sqrt(np.maximum(k * k - np.array(profile.ends)[:, None], TINY))
    steps = np.array([even, odd, odd * excess])
    sizes = _log_sizes(steps, far[0]) + _log_sizes(steps[:, ::-1], far[1])[::-1]
    weight = potential.fit_error_at(edges) * np.convolve(length, [0.5, 0.5])
    top = sizes.max(axis=0)
    total = weight @ np.exp(sizes - top)
    return np.asarray(top + np.log(total / (2 * np.sqrt(far[0] * far[1])) + TINY))


def _log_sizes(steps: FloatArray, wavenumber: FloatArray) -> FloatArray:
    """ln|μ| as (edge, k), from a plane wave of size 1, through steps of (cosh, sinh/κ, κ sinh)."""
    deadline.check()
    value, slope = np.ones(len(wavenumber), complex), 1j * wavenumber
    growth = np.ones((steps.shape[1] + 1, len(wavenumber)))
    for size, even, odd, bent in zip(growth[1:], *steps, strict=True):
        value, slope = even * value + odd * slope, bent * value + even * slope
        size[:] = np.abs(value) + TINY
        value, slope = value / size, slope / size
    return np.log(growth).cumsum(axis=0)
