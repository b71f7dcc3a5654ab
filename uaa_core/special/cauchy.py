"""Taylor coefficients of an analytic function, from its values on circles."""

from collections.abc import Callable

import numpy as np

from ..errors import AccuracyError
from ..support.arrays import Array, FloatArray

# On each circle. Half of them give coefficients, and the other half show whether those are right.
_POINTS = 256
_TURNS = np.exp(2j * np.pi * np.arange(_POINTS) / _POINTS)
# Of the way to the nearest singularity. The terms that alias are then 0.6¹²⁸ of the first.
_RADIUS = 0.6
_ALIASED = 1e-13
# Rounding is in proportion to the largest value on the circle, so that is kept near the centre's.
_GROWTH = 100.0
# Of a circle that fails those tests, before the function is refused.
_MOST_HALVINGS = 14


def taylor(function: Callable[[Array], Array], x: Array, reach: FloatArray, terms: int) -> Array:
    """cₙ = ∮f(z) dz/(2πi (z − x)ⁿ⁺¹) about each x, by an FFT on a circle (DLMF 3.4(ii)).

    The powers are on the first axis. `reach` is each point's distance from the nearest singularity.
    """
    centres, radius = x.ravel(), _RADIUS * np.ravel(reach)
    found = np.empty((len(centres), terms), complex)
    waiting = np.arange(len(centres))
    with np.errstate(all="ignore"):  # a circle on which the function overflows is halved
        at_centre = np.nan_to_num(np.abs(function(centres)))
        allowed = _GROWTH * at_centre + _ALIASED * at_centre.max(initial=0)
        for halvings in range(_MOST_HALVINGS):
            values = function(centres[waiting, None] + radius[waiting, None] * _TURNS)
            modes, size = np.fft.fft(values) / _POINTS, np.abs(values).max(axis=1)
            # An analytic function has no negative powers, which fill the upper half.
            good = np.abs(modes[:, _POINTS // 2 :]).max(axis=1) <= _ALIASED * size + 1e-300
            good &= (size <= allowed[waiting]) | (halvings > 2) & np.isfinite(size)
            found[waiting] = modes[:, :terms] * (1 / radius[waiting, None]) ** np.arange(terms)
            waiting = waiting[~good]
            if not len(waiting):
                series = found.T.reshape(terms, *x.shape)
                return series if np.iscomplexobj(x) else series.real
            radius[waiting] /= 2
    raise AccuracyError(
        f"V is not a finite, analytic function of complex y near y = {centres[waiting[0]]:.4g}.",
        "Write it without abs, real parts or cases, or use Formula.",
    )
