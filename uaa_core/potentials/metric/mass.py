"""A black hole's mass, from the metric far away."""

import numpy as np

from ...formulas.typed import TypedFunction
from ...special import chebyshev
from . import expansions
from .line_element import LineElement

_POWERS = np.arange(-2, 7)  # of 1/r
_SPAN = 9.0  # powers of 1/r that are kept: four, and some to spare for those that cancel
_AGREEMENT = 1e-6  # relative; tighter loses masses to the fit's rounding, looser gives wrong digits


def far_mass(line: LineElement, size: float) -> float | None:
    """M in f = 1 − 2M/R + …, beside any terms in R and R². None if f has no such series.

    `size` is R at the horizon or the throat.
    """
    try:
        with np.errstate(all="ignore"):
            mass = _expanded(line)
    except expansions.NoExpansionError:
        mass = None
    if mass is None and not line.areal:
        mass = _fitted(line.f, size)
    return mass if mass and mass > _AGREEMENT * size else None


def _expanded(line: LineElement) -> float | None:
    """From the expansions of f and R in 1/r."""
    r = expansions.variable(-1, _SPAN)
    radius = expansions.expanded(line.areal.step, r) if line.areal else r
    rest, inverse = expansions.expanded(line.f.step, r), radius**-1
    if radius.lead != -1:
        return None
    rest = rest * inverse * inverse
    terms = []  # of R², R, 1 and 1/R
    for _ in range(4):
        if rest.lead < -1e-9 or rest.order <= 0:
            return None
        terms.append(rest.limit)
        rest = (rest + r.monomial(-rest.limit)) * radius
    return float(f"{-0.5 * terms[3]:.12e}") if abs(terms[2] - 1) < _AGREEMENT else None


def _fitted(f: TypedFunction, size: float) -> float | None:
    """On two ranges of r, which must agree, and rounded to the digits that are sure."""
    fits = []
    for nearest in (12 * size, 20 * size):
        x = 0.1 + 0.9 * chebyshev.SHARES  # nearest/r
        with np.errstate(all="ignore"):
            value = f(nearest / x)
        if not np.isfinite(value).all():
            return None
        terms = np.linalg.lstsq(x[:, None] ** _POWERS, value, rcond=None)[0]
        fits.append([terms[2], -0.5 * terms[3] * nearest])
    (level, mass), (_, again) = fits
    is_sure = abs(level - 1) < _AGREEMENT and abs(again - mass) < _AGREEMENT * mass
    return float(f"{mass:.6e}") if is_sure else None
