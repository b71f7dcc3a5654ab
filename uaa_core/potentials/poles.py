"""A pole of first or second order just beyond an end of a landscape."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..support.arrays import Array, FloatArray

# From this term of V's series on, all but the pole's own part is lost in rounding.
_FIRST_TERM = 5
_NEAR = 1e-5  # a survey gets nearer than this to a pole
_FITS = 1e-6


@dataclass(frozen=True)
class Pole:
    """V ≈ square/x² + simple/x, with x = y − position."""

    position: float
    square: float
    simple: float

    def langer_series(self, y: Array, terms: int) -> Array:
        """Of 1/(4x²), which Langer moves from q to g."""
        inverse = 1 / (y - self.position)
        powers = np.arange(terms).reshape(-1, *[1] * y.ndim)
        return np.asarray(0.25 * (powers + 1) * inverse**2 * (-inverse) ** powers)

    def regular_rate(self, y: float) -> float:
        """μ′/μ of the solution that vanishes fastest there, by Frobenius; for square ≥ −¼."""
        exponent = 0.5 + max(self.square + 0.25, 0) ** 0.5
        return exponent / (y - self.position) + self.simple / (2 * exponent)


def pole_beside(series: Callable[[FloatArray, int], FloatArray], edge: float) -> Pole | None:
    """A pole's coefficients are (−1/x)ⁿ ((n + 1)·square/x² + simple/x), so four of them test it."""
    with np.errstate(all="ignore"):
        terms = series(np.array([edge]), _FIRST_TERM + 5)[_FIRST_TERM:, 0]
        ratio = float(terms[0] / terms[1])
    if not (np.isfinite(terms).all() and 0 < abs(ratio) < _NEAR):
        return None
    powers = np.arange(len(terms))
    a = terms * ratio**powers / terms[0]
    if not a[2]:  # the series is rounding, as beside a removable pole
        return None
    excess = 1 - a[2]
    stretches = (
        [1.0] if abs(excess) < 1e-12 else (1 + np.sqrt(abs(excess)) * np.array([1, -1])) / a[2]
    )
    for stretch in stretches:
        line = a * stretch**powers
        if np.abs(np.diff(line, 2)).max() < _FITS:
            x = -ratio * stretch
            scale = terms[0] * (-x) ** _FIRST_TERM
            slope = (line[-1] - line[0]) / powers[-1] if len(stretches) > 1 else 0.0
            square, simple = scale * slope * x * x, scale * (1 - (_FIRST_TERM + 1) * slope) * x
            # Rounding would otherwise move ν = √(square + ¼) by its square root.
            square = -0.25 if abs(square + 0.25) < 1e-11 else square
            position = edge - x if abs(edge - x) > 1e-9 * abs(x) else 0.0
            return Pole(float(position), float(square), float(simple))
    return None
