"""The greybody factors of all a field's multipoles, from one sampling of the metric.

V is linear in ℓ(ℓ + D − 3), or for Dirac's field is aℓ + bℓ², so two multipoles give every other.
The matrix that carries a wave across a panel is a power series in k², which serves every k.
Everything here is at unit width.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import factorial

from .. import limits
from ..errors import AccuracyError
from ..far_field.route import Ends
from ..potentials.base import Potential
from ..potentials.metric.metric import Metric
from ..reference.integrator import check_growth
from ..special import chebyshev, volterra
from ..special.series import power_table
from ..special.stepping import reversed_steps, running_products
from ..special.waves import largest_product
from ..support import deadline
from ..support.arrays import Array, BoolArray, FloatArray

# What crossing a panel may be wrong by, as a share of the wave: its series rounds to about 1e-14.
_PANEL_ERROR = 3e-13
# Panels that are solved at once; and panels times k that are crossed at once, which is also the
# most panels. Each limit holds an array to a few megabytes.
_SOLVED, _CROSSED = 1000, 30_000
# The far field begins where a term of its series is below the first of these against the wave, and
# V below the second against k². Smaller lengthens the route for digits of no use.
_SETTLED, _LEVEL = 1e-11, 0.02
_LEVEL_AT_LAST = 0.5  # where the cells end, it is enough that no turning point lies beyond
_TERMS = 20  # of V's Taylor series, as many as the far field asks for
_FLAT = 1e-12  # of the largest |V|; a lower peak may be rounding


class Greybody(NamedTuple):
    factor: FloatArray  # Γ at each k
    error: FloatArray  # absolute
    peaks: int  # of V


@dataclass(frozen=True, eq=False)
class _AtEdges(Potential):
    """V's Taylor series at the cells' edges, which is all that a far field asks for."""

    edges: FloatArray
    taylor: FloatArray
    strip = 0.0

    def series_at(self, s: Array, terms: int) -> Array:
        return self.taylor[:terms].take(self.edges.searchsorted(s), axis=1)

    def is_crossed(self, k: FloatArray) -> BoolArray:
        """Whether a wave must be carried across a cell, as (k, cell). The rest is the far field.

        This is `FarField`'s test, that some V⁽ⁿ⁾/(2k)ⁿk² is negligible, solved for the least k.
        """
        n, sizes = np.arange(_TERMS)[:, None], np.abs(self.taylor)
        least = (sizes * factorial(n) / (2.0**n * _SETTLED)) ** (1 / (n + 2))
        least = np.maximum(least[1:-1], least[2:]).min(axis=0)  # one alone may vanish by accident
        level = np.pad(np.full(len(least) - 2, _LEVEL), 1, constant_values=_LEVEL_AT_LAST)
        least = np.maximum(least, np.sqrt(sizes[0] / level))
        # A formula's inner parts may overflow far out, where it has long been constant.
        overflowed = ~np.isfinite(least)
        least[overflowed] = np.where(np.abs(self.edges[overflowed]) > limits.Y.high, 0, np.inf)
        if k.min() < max(least[0], least[-1]):
            raise AccuracyError(
                f"V has not died away against ω² by {self.edges[-1]:.3g} widths.", "Raise omega."
            )
        least[np.nanargmax(sizes[0])] = np.inf
        from_left, from_right = np.maximum.accumulate(least), np.maximum.accumulate(least[::-1])
        return np.asarray(k[:, None] < np.minimum(from_left[1:], from_right[:0:-1]))


class Multipoles:
    """V for each ℓ from `lowest` up, on cells that resolve them all."""

    def __init__(self, metric: Metric, field: str, lowest: int) -> None:
        self._field, self._lowest, self._above = field, lowest, metric.dimension - 3
        pair = [metric.potential(field, ell).unit_width() for ell in (lowest, lowest + 1)]
        # The second holds both parts of V, so its cells serve all.
        self._edges = pair[1].default_profile().edges
        s = pair[1].locate(chebyshev.nodes(self._edges))
        at_edges = np.append(s[:, 0], s[-1, -1])
        self._values = np.stack([each.series_at(s, 1)[0] for each in pair], axis=-1)
        self._taylor = np.stack([each.series_at(at_edges, _TERMS) for each in pair], -1)

    def _weights(self, ell: int) -> FloatArray:
        """Of the first two multipoles' V in this one's."""
        if self._field == "dirac":
            return np.array([ell * (2 - ell), ell * (ell - 1) / 2])
        first, second, own = (n * (n + self._above) for n in (self._lowest, self._lowest + 1, ell))
        return np.array([second - own, own - first]) / (second - first)

    def greybody(self, ell: int, k: FloatArray) -> Greybody:
        """Γ = 1/(1 + R/T) for ψ″ = (V − k²) ψ, with R/T read off as `far_field.route` says."""
        edges, weights = self._edges, self._weights(ell)
        with np.errstate(invalid="ignore", over="ignore"):
            values, potential = self._values @ weights, _AtEdges(edges, self._taylor @ weights)
            is_crossed = potential.is_crossed(k)
        right, left = edges[::-1][is_crossed[:, ::-1].argmax(1)], edges[is_crossed.argmax(1)]
        ends = Ends.at(potential, k, np.array([right, left]))
        panels = _Panels(edges, values, (k[:, None] * is_crossed).max(axis=0))
        size = _CROSSED // len(panels.fastest)
        reflected, error = np.hstack(
            [
                panels.reflected(k[block], ends.excess[:, block], ends.error[:, block])
                for block in _blocks(len(k), size)
            ]
        )
        # As amplitudes, for a transmitted wave of 1.
        reflected, error = np.exp(ends.log_scale / 2) * [reflected, error]
        incident = np.hypot(1, reflected)
        reflected, error, factor = reflected / incident, error / incident, incident**-2
        relative = error * (2 * reflected + error) + reflected**2 * ends.scale_error
        return Greybody(factor, factor * (relative + _PANEL_ERROR), _count_peaks(values))


class _Panels:
    """The cells, cut for the `fastest` k that crosses each; that is 0 for a cell that none does."""

    def __init__(self, edges: FloatArray, values: FloatArray, fastest: FloatArray) -> None:
        first, last = np.flatnonzero(fastest)[[0, -1]]
        edges, values = edges[first : last + 2], values[first : last + 1]
        fastest, height = fastest[first : last + 1], np.abs(values).max(axis=1)
        pieces = np.ceil(np.diff(edges) * np.sqrt(height + fastest**2) / volterra.PHASE).astype(int)
        if pieces.sum() > _CROSSED:
            raise AccuracyError("The wave must be followed for too many periods.", "Lower omega.")
        cells = chebyshev.Piecewise(edges, values[None])
        # From right to left, as the transmitted wave is carried.
        self._edges = chebyshev.subdivide(edges, pieces)[::-1]
        self.fastest, self._height, misfit = np.repeat(
            [fastest, height, chebyshev.tail(values)], pieces, axis=1
        )[:, ::-1]
        self._misfit = misfit * -np.diff(self._edges)  # ∫|δV| dy
        y, parts = chebyshev.nodes(self._edges), []
        for block in _blocks(len(y), _SOLVED):
            level = cells(y[block].ravel()).reshape(-1, chebyshev.NODES)
            steps = np.diff(self._edges)[block, None]
            found = volterra.transfer_series(steps, level, self.fastest[block, None] ** 2)
            parts.append(found.reshape(4, len(level), -1).swapaxes(0, 1))
        self._series = np.concatenate(parts)  # (panel, entry, power)

    def reflected(self, k: FloatArray, excess: Array, of_excess: FloatArray) -> FloatArray:
        """Rows |μ′ν − μν′| and its error, for the waves μ and ν that move left at the two ends.

        A change δV changes it by ∫μν δV dy, and an error in a step likewise. So the error grows
        where both waves are large, as between two peaks at a resonance.
        """
        is_crossed = k <= self.fastest[:, None]
        powers = power_table(is_crossed * (k / self.fastest[:, None]) ** 2, volterra.TERMS)
        steps = (self._series @ powers.swapaxes(0, 1)).reshape(-1, 2, 2, len(k))
        steps = np.where(is_crossed.T, steps.transpose(1, 2, 3, 0), np.eye(2)[..., None, None])
        right, left = excess - 1j * k
        mu, nu = _carried(steps, right), _carried(reversed_steps(steps), left)[..., ::-1]
        wronskian = np.abs(mu[1, :, -1] - left * mu[0, :, -1])
        mu, nu = np.abs(mu), np.abs(nu)
        rate = np.sqrt(self._height + k[:, None] ** 2)
        on_the_way = largest_product(mu, nu, rate) * (_PANEL_ERROR * rate + self._misfit)
        at_ends = of_excess[0] * nu[0, :, 0] + of_excess[1] * mu[0, :, -1]
        return np.array([wronskian, on_the_way.sum(axis=1, where=is_crossed.T) + at_ends])


def _blocks(count: int, size: int) -> Iterator[slice]:
    for start in range(0, count, size):
        deadline.check()
        yield slice(start, start + size)


def _carried(steps: FloatArray, slope: Array) -> Array:
    """(ψ, ψ′) at the start, where ψ = 1, and after each step; as (2, k, edge)."""
    with np.errstate(over="ignore", invalid="ignore"):
        matrices = check_growth(running_products(steps))
    start = np.array([np.ones_like(slope), slope])[..., None]
    return np.concatenate([start, matrices[:, 0] + matrices[:, 1] * start[1]], axis=-1)


def _count_peaks(values: FloatArray) -> int:
    line = chebyshev.in_line(values)
    inner = line[1:-1]
    is_clear = np.abs(inner) > _FLAT * np.abs(line).max()
    return int(np.count_nonzero((inner > line[:-2]) & (inner >= line[2:]) & is_clear))
