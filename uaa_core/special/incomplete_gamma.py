"""γ(a, z) and Γ(a, z) of DLMF 8.2, for 0 < a ≤ 20 and complex z, which SciPy does not take.

Each is right to about 1e-13 for |arg z| ≤ 2.2, and is NaN where its expansion does not converge,
which is only beside the negative axis.
"""

import math

import numpy as np
from scipy.special import gammainc, gammaincc

from ..support.arrays import Array
from ..support.rounding import EPSILON

LARGEST_ORDER = 20.0

_MOST_TERMS = 400


def incomplete_gamma(a: float, z: Array, is_upper: bool) -> Array:
    """Γ(a, z) if `is_upper`, and else γ(a, z). Whichever is the smaller is computed."""
    whole = math.gamma(a)
    if not np.iscomplexobj(z):
        return np.asarray(whole * (gammaincc if is_upper else gammainc)(a, z))
    is_near, part = np.abs(z) < a + 2, np.empty(np.shape(z), complex)
    part[is_near], part[~is_near] = _series(a, z[is_near]), _fraction(a, z[~is_near])
    part *= np.exp(a * np.log(z) - z)
    return np.where(is_near == is_upper, whole - part, part)


def _series(a: float, z: Array) -> Array:
    """γ(a, z)·z⁻ᵃeᶻ = Σ zⁿ/(a(a + 1)…(a + n)), from DLMF 8.7.1."""
    terms = z[:, None] / (a + np.arange(1, 40 + 3 * a))
    return np.asarray((1 + terms.cumprod(axis=1).sum(axis=1)) / a)


def _fraction(a: float, z: Array) -> Array:
    """Γ(a, z)·z⁻ᵃeᶻ by the even part of Legendre's continued fraction (DLMF 8.9.2), after Lentz."""
    value = lower = 1 / (z + 1 - a)
    upper = np.full_like(z, 1e300)
    for n in range(1, _MOST_TERMS):
        top, bottom = n * (a - n), z + 2 * n + 1 - a
        lower, upper = 1 / (bottom + top * lower), bottom + top / upper
        value = value * lower * upper
        if not (unsettled := np.abs(lower * upper - 1) > 2 * EPSILON).any():
            break
    return np.where(unsettled, np.nan, value)
