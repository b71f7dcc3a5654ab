"""A black hole's mass, from the metric far away."""

import numpy as np

from ...formulas.typed import TypedFunction
from ...special import chebyshev

_POWERS = np.arange(-2, 7)  # of 1/r
_AGREEMENT = 1e-6  # relative; tighter loses masses to the fit's rounding, looser gives wrong digits


def far_mass(f: TypedFunction, horizon: float) -> float | None:
    """M in f = 1 − 2M/r + …, beside any terms in r and r². None if f has no such series.

    It is fitted on two ranges of r, which must agree, and rounded to the digits that are sure.
    """
    fits = []
    for nearest in (12 * horizon, 20 * horizon):
        x = 0.1 + 0.9 * chebyshev.SHARES  # nearest/r
        with np.errstate(all="ignore"):
            value = f(nearest / x)
        if not np.isfinite(value).all():
            return None
        terms = np.linalg.lstsq(x[:, None] ** _POWERS, value, rcond=None)[0]
        fits.append([terms[2], -0.5 * terms[3] * nearest])
    (level, mass), (_, again) = fits
    is_sure = abs(level - 1) < _AGREEMENT and abs(again - mass) < _AGREEMENT * mass
    return float(f"{mass:.6e}") if is_sure and mass > _AGREEMENT * horizon else None
