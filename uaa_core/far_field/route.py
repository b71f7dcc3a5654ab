"""A way from the far right to the far left, and how R/T is read off at its end.

The transmitted wave moves left. Start it with μ = 1 on the right and carry it across. Its
Wronskian with the wave that moves left on the far side is then the reflected amplitude.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..potentials.base import Potential
from ..special import chebyshev, quadrature
from ..support.arrays import Array, ComplexArray, FloatArray
from ..support.rounding import EPSILON
from .adiabatic import SETTLED, FarField, leftward_wave

# Values of k within this ratio, and up to this many, share a route and its mesh. A wider band saves
# calls, but gives its lowest k the steps that its highest needs.
_BAND_RATIO = 2.5
_BAND_SIZE = 64

_RISE_NODES, _RISE_WEIGHTS = quadrature.gauss_legendre(12)


def bands(k: FloatArray) -> Iterator[Array]:
    """Indices of values of k that are near enough to share a route, in rising order."""
    order = np.argsort(k)
    while len(order):
        count = min(int(np.searchsorted(k[order], _BAND_RATIO * k[order[0]], "right")), _BAND_SIZE)
        yield order[:count]
        order = order[count:]


def real_route(far_field: FarField, k: float, threshold: float = SETTLED) -> FloatArray:
    """Corners from right to left, for this k and all above it."""
    left, right = (far_field.boundary(k, side, threshold) for side in (-1, 1))
    return chebyshev.between(far_field.profile.edges, right, left)


@dataclass(frozen=True)
class Ends:
    """The wave that moves left, at a route's ends. The last axis runs over k."""

    excess: ComplexArray  # rows right and left of μ′/μ + ik
    error: FloatArray  # of those
    log_scale: FloatArray  # ln(R/T) = 2 ln|Wronskian| + log_scale
    scale_error: FloatArray

    @staticmethod
    def at(potential: Potential, k: FloatArray, ends: Array) -> "Ends":
        """From the far field's WKB waves, each scaled to μ = 1 at its end.

        Their fluxes are |Im μ′/μ|, and R/T = |Wronskian|²/(4·flux·flux). `ends` has rows right and
        left, real or complex, and one column or one for each k.
        """
        wave = on_axis = leftward_wave(potential, k[None], ends)
        rise, error = np.zeros((2, len(k)))
        if np.iscomplexobj(ends):
            # The flux is measured on the real axis, and the wave is followed down from there.
            on_axis = leftward_wave(potential, k[None], ends.real)
            shares, weights = _graded(float(k.max() * np.abs(ends.imag).max()))
            heights = 1j * ends.imag
            upward = leftward_wave(
                potential, k[:, None, None], (ends.real + heights * shares)[None]
            )
            rise = ((upward.excess * heights) @ weights).real.sum(axis=1) + k * ends.imag.sum()
            error = ((upward.error * np.abs(heights)) @ weights).sum(axis=1)
        flux = np.abs(k - on_axis.excess.imag)
        log_scale = 2 * rise - np.log(4 * flux.prod(axis=0))
        error = 2 * error + (on_axis.error / flux).sum(axis=0) + 2 * EPSILON * np.abs(log_scale)
        return Ends(wave.excess, wave.error, log_scale, error)

    def log_ratio(self, reflected: FloatArray) -> FloatArray:
        """ln(R/T), from the size of the Wronskian."""
        with np.errstate(divide="ignore"):
            return np.asarray(2 * np.log(reflected) + self.log_scale)


def _graded(radians: float) -> tuple[FloatArray, FloatArray]:
    """Nodes and weights on (0, 1) that crowd toward 1, where what reflects is some radians away."""
    halvings = max(0, int(np.ceil(np.log2(max(radians, 1) / 8))))
    edges = np.append(1 - 0.5 ** np.arange(halvings + 1), 1)
    lengths = np.diff(edges)[:, None]
    return (edges[:-1, None] + lengths * _RISE_NODES).ravel(), (lengths * _RISE_WEIGHTS).ravel()
