"""The profile of a fit: cells that resolve it, and no peaks that are only its ripples."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.optimize.elementwise import find_root

from ...special import chebyshev
from ...support.arrays import FloatArray
from ...support.lazy import cached_property
from ..poles import Series
from ..profile import SURVEY_LIMIT, Profile, negated, significant_extrema, widening_edges
from .blend import Blend, Tail

# In σ. A series cannot see a joint from afar, and `Profile.taylor_radius` lets it reach four cells.
# So a cell of one σ at each joint keeps it within the overlap of the fits.
_ABOUT_JOINT = np.array([-6.0, -3.0, -0.5, 0.5, 3.0, 6.0])
_FEWEST_CELLS = 16  # across the data, before any is halved
_MARGIN = 1e-5  # of the last patch, so that there can be a series about the very end
# The error allowed on a cell, over the size of what rounds in V there. Any smaller is rounding,
# which halving does not cure.
_RESOLVED, _MOST_HALVINGS = 1e-14, 8
_PLACE = 1e-15  # the error allowed in an extremum's position, in widths


def edges(blend: Blend, low: float, high: float) -> FloatArray:
    """For data from low to high, and out to `SURVEY_LIMIT` wherever the blend ends in a tail.

    Edges about the joints are placed first, the sharpest joint's before the others, and then even
    ones. An edge that would crowd an earlier one is dropped.
    """
    span = high - low
    outward = widening_edges(0.5, SURVEY_LIMIT + 4 * max(-low, high))
    outward = outward[outward > 0]
    left, right = (
        outward if isinstance(fit, Tail) else np.array([_MARGIN * 2 * fit.half])
        for fit in (blend.fits[0], blend.fits[-1])
    )
    plain = np.concatenate(
        [low - left, np.linspace(low, high, _FEWEST_CELLS + 1)[1:-1], high + right]
    )
    first, last = plain.min(), plain.max()
    sigma = np.concatenate([np.repeat(blend.sigmas, len(_ABOUT_JOINT)), 0 * plain])
    wanted = np.append(blend.joints[:, None] + blend.sigmas[:, None] * _ABOUT_JOINT, plain)
    kept = [first, last]
    for index in np.argsort(np.where(sigma > 0, sigma, np.inf), kind="stable"):
        clear = 0.5 * sigma[index] or min(0.25, 0.25 * span / _FEWEST_CELLS)
        if first < wanted[index] < last and np.abs(np.array(kept) - wanted[index]).min() > clear:
            kept.append(wanted[index])
    return _refined(blend, np.sort(kept))


def _refined(blend: Blend, cuts: FloatArray) -> FloatArray:
    # Only a fit and its neighbours count, or a wall would blur the well beside it.
    sizes = maximum_filter1d(blend.sizes, 3)

    def sample(y: FloatArray) -> tuple[FloatArray, FloatArray]:
        value, slope = blend.series(y, 2)
        largest = sizes[blend.joints.searchsorted(y)].max(axis=1)
        # A polynomial rounds in proportion to its largest value, and y to its own.
        return value, _RESOLVED * (largest + (np.abs(value) + np.abs(slope * y)).max(axis=1))

    return chebyshev.refined(sample, cuts, _MOST_HALVINGS)[0]


class RippledProfile(Profile):
    """One in which a rise and fall within ±`ripple`, given at `y`, is neither a peak nor a well."""

    def __init__(
        self,
        series: Series,
        edges: FloatArray,
        y: FloatArray,
        ripple: FloatArray,
        term_size: Callable[[FloatArray], FloatArray],
    ) -> None:
        super().__init__(series, edges)
        self._ripple, self._term_size = (y, ripple), term_size

    def term_size(self, y: FloatArray) -> FloatArray:
        return self._term_size(y)

    @cached_property
    def inverted(self) -> Profile:
        return RippledProfile(
            partial(negated, self._series), self.edges, *self._ripple, self._term_size
        )

    @property
    def is_flat(self) -> bool:
        return bool(np.ptp(self._samples[1]) <= 2 * self._ripple[1].max())

    @cached_property
    def _stationary_points(self) -> tuple[FloatArray, FloatArray]:
        y, value, _ = self._samples
        ripple = np.interp(y, *self._ripple)
        nodes = significant_extrema(value.tolist(), 2 * ripple)
        position = y[nodes]
        if len(nodes):
            found = find_root(
                lambda at: self._series(at, 2)[1],
                (y[nodes - 1], y[nodes + 1]),
                tolerances={"xatol": _PLACE},
            )
            # On a plateau the slope is only rounding, and the highest node is as good as any.
            position = np.where(found.success, found.x, position)
        return position, self._series(position, 3)
