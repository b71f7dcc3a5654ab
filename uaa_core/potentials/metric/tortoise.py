"""The tortoise coordinate y = ∫ dr/√(fh), as a table in the chart's s."""

import numpy as np

from ...errors import InputError
from ...special import chebyshev, quadrature
from ...support.arrays import Array, FloatArray
from .chart import Chart

_RISE_NODES, _RISE_WEIGHTS = quadrature.gauss_legendre(32)
# The relative error allowed in dy/ds. Larger costs y its digits; smaller refuses a smooth f for its
# rounding. More halvings would only put off the refusal of a singular one.
_RESOLVED, _MOST_HALVINGS = 2e-12, 8


class Tortoise:
    """y at real or complex s.

    dy/ds is integrated on Chebyshev panels, outward from the chart's anchor. Beyond them y goes on
    as a straight line, and off the real axis by Gauss–Legendre quadrature straight up from it.
    """

    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        centre, start = chart.anchor
        (left, falling), (right, rising) = (
            self._outward(centre + side * np.arange(length + 1.0))
            for side, length in zip((-1, 1), chart.extent, strict=True)
        )
        self.edges = np.concatenate([left[:0:-1], right])
        y = start + np.concatenate([falling[::-1, ::-1], rising])
        self._table = chebyshev.Piecewise(self.edges, y[None])
        self._end_slopes = chart.jacobian(self.edges[[0, -1]])

    def _outward(self, edges: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Edges in s that resolve dy/ds, and y at their nodes, counted from the first edge."""

        def sample(s: FloatArray) -> tuple[FloatArray, FloatArray]:
            jacobian = self._chart.jacobian(s)
            return jacobian, _RESOLVED * jacobian.min(axis=1)

        edges, jacobian, coarse = chebyshev.refined(sample, edges, _MOST_HALVINGS)
        if not coarse.any():
            return edges, chebyshev.cumulative(edges, jacobian)
        radius = self._chart.radius(edges[coarse.argmax()])
        raise InputError(
            "f",
            f"or h is singular near r = {radius:.3g}, {self._chart.where}, or loses digits to "
            "cancellation there. If it is smooth, write it without the difference",
        )

    def __call__(self, s: Array) -> Array:
        real = s.real.ravel()
        within = np.clip(real, self.edges[0], self.edges[-1])
        y = self._table(within)[0] + (real - within) * self._end_slopes[(real > within).astype(int)]
        if np.iscomplexobj(s):
            rise = 1j * s.imag.ravel()
            y = y + rise * (
                self._chart.jacobian((real + rise * _RISE_NODES[:, None]).T) @ _RISE_WEIGHTS
            )
        return np.asarray(y).reshape(s.shape)
