"""A field on a metric, as an ordinary potential."""

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...special import chebyshev
from ...special.blocks import in_blocks
from ...support.arrays import Array, FloatArray
from ...support.checks import Range
from ...support.lazy import cached_property
from ..charted import ChartedPotential
from ..profile import Profile, widening_edges
from .chart import Chart
from .fields import Field, Scalar, Typed
from .tortoise import Tortoise

# The error allowed on a cell, as a share of the largest |V|. Larger lets a narrow feature hide;
# smaller refuses a smooth V for its rounding. More halvings would only put off a refusal.
_RESOLVED, _MOST_HALVINGS = 1e-11, 9


class MetricPotential(ChartedPotential):
    """What `Metric.potential` returns. `call` is the code that makes it again."""

    def __init__(
        self,
        chart: Chart,
        tortoise: Tortoise,
        width: float,
        field: Field,
        call: str,
        mass: float | None,
    ) -> None:
        #: The black hole's, in the metric's unit of length; None if the metric does not tell.
        self.mass = mass
        self._chart, self._tortoise, self._field, self._call = chart, tortoise, field, call
        self._width = width
        self._length = 1.0  # of its unit of y, in the metric's

    def __repr__(self) -> str:
        return self._call

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, MetricPotential) and other.defining_values() == self.defining_values()
        )

    def __hash__(self) -> int:
        return hash(self._call)

    def defining_values(self) -> tuple[object, ...]:
        return self._call, self._length

    @property
    def width(self) -> float:
        """r/√f at the photon sphere."""
        return self._width / self._length

    @property
    def strip(self) -> float:
        return 0.0

    @property
    def y_range(self) -> Range:
        return Range(-200, 200)

    @property
    def is_massive(self) -> bool:
        return isinstance(self._field, Scalar) and self._field.mass > 0

    def unit_width(self) -> "MetricPotential":
        return self if self.width == 1 else self._at_unit_width

    @cached_property
    def _at_unit_width(self) -> "MetricPotential":
        parts = self._chart, self._tortoise, self._width, self._field, self._call
        scaled = MetricPotential(*parts, self.mass and self.mass / self._width)
        scaled._length = self._width
        return scaled

    def position(self, s: Array) -> Array:
        return self._tortoise(s) / self._length

    def jacobian(self, s: Array) -> Array:
        return self._chart.jacobian(s) / self._length

    def _table_points(self) -> FloatArray:
        near = chebyshev.subdivide(self._tortoise.edges, 8)
        far = np.geomspace(1, 1e7, 8)
        # Only beside a simple horizon does y go on as a straight line in s.
        left = near[0] - far[::-1] if self._chart.region.orders == (1, 1) else far[:0]
        right = near[-1] + far if self._chart.epsilon else far[:0]
        return np.concatenate([left, near, right])

    def series_at(self, s: Array, terms: int) -> Array:
        def expand(points: Array) -> Array:
            with np.errstate(all="ignore"):
                local = self._chart.local(points, terms + 2)
                # In units of the length, so that no power of it overflows.
                scaled = replace(local, speed=local.speed * self._length)
                return scaled.in_y(self._field(local)[:terms] * self._length**2)

        return in_blocks(expand, s.ravel()).reshape(terms, *s.shape)

    @cached_property
    def _whole_line(self) -> Profile:
        def sample(y: FloatArray) -> tuple[FloatArray, float]:
            value = self(y)
            return value, _RESOLVED * np.nanmax(np.abs(value))

        first = self.width * widening_edges(0.35)
        edges, _, coarse = chebyshev.refined(sample, first, _MOST_HALVINGS)
        if not coarse.any():
            return Profile(self.series, edges)
        radius = self._chart.radius(self.locate(edges[:-1][coarse][:1])[0])
        field = "formula" if isinstance(self._field, Typed) else "f"
        raise InputError(
            field, f"must be smooth outside the horizon, and is not near r = {radius:.3g}"
        )
