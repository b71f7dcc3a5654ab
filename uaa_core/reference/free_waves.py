"""The wave e^(−i∫p dy) far from the barrier, where V has not yet died away.

A black hole's V and the bounce's fall like 1/y², so a plane wave at any reachable y is the wrong
state. With μ′/μ = −ip + v and p² = k² − V at the point, Riccati's equation is iterated for v on
the Taylor series of V. That series is asymptotic, and is used only where it reaches rounding.
"""

import numpy as np

from .. import limits
from ..arrays import Array, ComplexArray, FloatArray
from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.landscape import Landscape
from ..special import series

_TERMS = 20
_SETTLED = 3e-15


def log_derivative(potential: Potential, k: FloatArray, y: Array) -> ComplexArray:
    """μ′/μ as (k, y) of the wave that moves left, or that decays to the left where V > k²."""
    local = potential.series(y, _TERMS)
    square = k[:, None] ** 2 - local[0]
    p = np.where(square.real > 0, np.sqrt(square + 0j), 1j * np.sqrt(-square + 0j))
    source = np.broadcast_to(local[:, None], (_TERMS, *p.shape)).astype(complex)
    source[0] = 0
    v = source / (-2j * p)
    best, smallest = v[0], np.full(p.shape, np.inf)
    last_change = np.full(p.shape, np.inf)
    while len(v) > 1:
        with np.errstate(over="ignore", invalid="ignore"):  # the series is past its best by then
            following = series.add(series.derivative(v), series.multiply(v, v) - source[: len(v)])
            following /= 2j * p
            change = np.abs(following[0] - v[0])
        size = np.maximum(change, last_change)  # one change alone may vanish by accident
        best, smallest = np.where(size < smallest, following[0], best), np.fmin(size, smallest)
        v, last_change = following, change
    return np.asarray(best - 1j * p)


def boundaries(potential: Potential, landscape: Landscape, k: float) -> tuple[float, float]:
    """The innermost edges beyond which `log_derivative` is good to rounding, from this k up."""
    edges = landscape.edges
    with np.errstate(all="ignore"):
        local = potential.series(edges, _TERMS)
        steepness = np.nan_to_num(np.abs(local[1]), posinf=0)
        centre = np.argmax(steepness) if steepness.any() else np.argmin(np.abs(edges))
        far_value = np.where(np.arange(len(edges)) <= centre, *landscape.ends)
        square = np.abs(k * k - far_value)
        powers = np.arange(_TERMS)[:, None]
        factorials = np.cumprod(np.maximum(powers, 1.0), axis=0)
        terms = np.abs(local) * factorials / (2 * np.sqrt(square)) ** powers / square
        smallest = np.maximum(terms[1:-1], terms[2:]).min(axis=0)
        settled = (smallest < _SETTLED) & (np.abs(local[0] - far_value) < 0.02 * square)
    # A formula's inner parts may overflow far out, where it has long been constant.
    settled |= ~np.isfinite(local).all(axis=0) & (np.abs(edges) > limits.Y.high)
    settled[centre] = False
    unsettled = np.flatnonzero(~settled)
    if unsettled[0] == 0 or unsettled[-1] == len(edges) - 1:
        raise AccuracyError(
            "Scattering needs V to settle to a constant on both sides, clear of k², and this one "
            f"has not by y = {edges[0 if unsettled[0] == 0 else -1]:.3g} widths. Try a larger k."
        )
    return float(edges[unsettled[0] - 1]), float(edges[unsettled[-1] + 1])
