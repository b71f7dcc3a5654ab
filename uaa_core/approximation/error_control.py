"""The error control function 𝒯 = +∫ψ/√|Q| dζ, with the sign of eqs. 2.29 and 2.30.

𝒯 runs from ζ = 0. Outside a pair of real turning points it starts afresh from them, as eq. C.4
does. The integral needs no singular quadrature: the smooth δζ and δζ₀² of the second order give

    𝒯 = ±2√|Q| δζ + δζ₀² ∫dζ/√|Q|,    with the sign of g.
"""

from typing import NamedTuple

import numpy as np

from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .leading_map import MeshSeries
from .zeta_map import ZetaMap

_Geometry = tuple[FloatArray, FloatArray, FloatArray]


class ErrorControlParts(NamedTuple):
    """𝒯₁, 𝒯₂ and 𝒯₃ of eq. C.3. The last two diverge on a turning point, and cancel there."""

    from_q: FloatArray
    from_g: FloatArray
    from_zeta: FloatArray


class _Integral:
    """∫source/√|g| dy as a function of y, by the formula above with `source` as the residual."""

    def __init__(self, zeta_map: ZetaMap, source: MeshSeries) -> None:
        self._map = zeta_map
        change, self._shift = zeta_map.leading.correction(source)
        self._change = zeta_map.leading.interpolate(change)
        inner = zeta_map.leading.mesh.inner
        if inner and inner[0].holds_pair:
            # At k = β any δζ₀² makes 𝒯 infinite, so its rounding must not pass for one.
            local = np.abs(source.inner[0][:3]) + np.abs(inner[0].q[:3])
            size = local @ inner[0].radius ** np.arange(3)
            if abs(self._shift) * inner[0].zeta[1] ** 2 < 1e-12 * size:
                self._shift = 0.0
        origin = np.array([zeta_map.origin])
        self._at_origin = float(self._raw(origin, _geometry(zeta_map, origin))[0])

    @property
    def inside_ends(self) -> tuple[float, float]:
        """The limits at two real turning points from between them."""
        half = 0.5 * np.pi * self._shift
        return -half - self._at_origin, half - self._at_origin

    def _raw(self, y: FloatArray, geometry: _Geometry) -> FloatArray:
        """With the formula's own constant, which makes it 0 on each real turning point."""
        zeta, root_q, sign = geometry
        total: FloatArray = 2 * sign * root_q * self._change(y)[0]
        if self._shift:
            total += self._shift * self._map.comparison.arc(zeta, root_q, sign)
        return total

    def __call__(self, y: FloatArray, geometry: _Geometry) -> FloatArray:
        points = self._map.split.turning_points
        if len(points) != 2 or points[0] == points[1]:
            return self._raw(y, geometry)
        joined = True if points[0].imag else (y > points[0].real) & (y < points[1].real)
        return np.asarray(self._raw(y, geometry) - self._at_origin * joined)


def _geometry(zeta_map: ZetaMap, y: FloatArray) -> _Geometry:
    """ζ, √|Q| and the sign of Q, which on a turning point is that outside the pair."""
    zeta = zeta_map.derivatives(y)[0]
    constant, linear, quadratic = zeta_map.comparison.polynomial
    points = zeta_map.split.turning_points
    on_point = np.equal.outer(points, y).any(axis=0)
    if len(points) == 2 and points[0] == points[1]:
        zeta[on_point] = 0
    value = np.where(on_point, 0, constant + zeta * (linear + quadratic * zeta))
    is_positive = (value > 0) | on_point & (quadratic > 0)
    return zeta, np.sqrt(np.abs(value)), np.where(is_positive, 1.0, -1.0)


class ErrorControl:
    """𝒯 of a first-order map. Called with y, it gives eqs. 2.29 and 2.30 there."""

    def __init__(self, zeta_map: ZetaMap) -> None:
        self._map = zeta_map
        self._total = _Integral(zeta_map, zeta_map.leading.residual())

    def __call__(self, y: FloatArray) -> FloatArray:
        return self._total(y, _geometry(self._map, y))

    @cached_property
    def _from_q(self) -> _Integral:
        return _Integral(self._map, self._map.leading.q)

    def parts(self, y: FloatArray) -> ErrorControlParts:
        """Eq. C.3 at each y. 𝒯₂ is found as what the other two leave of 𝒯."""
        geometry = _geometry(self._map, y)
        from_q = self._from_q(y, geometry)
        from_zeta = self._map.comparison.own_error_control(*geometry)
        finite = np.isfinite(from_zeta)
        from_g = -from_zeta
        from_g[finite] += self._total(y, geometry)[finite] - from_q[finite]
        return ErrorControlParts(from_q, from_g, from_zeta)

    def variation(self, low: float, high: float) -> float:
        """∫|d𝒯| over [low, high] (eq. A.2), leaving out the jumps where 𝒯 starts afresh."""
        real = [point.real for point in self._map.split.turning_points if not point.imag]
        edges = self._map.edges(low, high)
        y = np.unique(np.concatenate([chebyshev.nodes(edges).ravel(), real]))
        y = y[(y >= low) & (y <= high)]
        values = self(y)
        if not np.isfinite(values).all():
            return np.inf
        steps = np.diff(values)
        if len(real) == 2:
            inside = self._total.inside_ends
            steps[y[:-1] == real[0]] -= inside[0]
            steps[y[1:] == real[1]] += inside[1]
        return float(np.abs(steps).sum())
