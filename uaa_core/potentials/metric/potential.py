"""A field on a metric, as an ordinary potential."""

from copy import deepcopy
from dataclasses import replace
from typing import Protocol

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
from .fields import Dirac, Field, Scalar, Typed
from .radial import RadialFunction
from .tortoise import Tortoise

# The error allowed on a cell, as a share of the largest |V|. Larger lets a narrow feature hide;
# smaller refuses a smooth V for its rounding. More halvings would only put off a refusal.
_RESOLVED, _MOST_HALVINGS = 1e-11, 9


class Spacetime(Protocol):
    """What a potential's user may ask of its `Metric`, which cannot be imported here."""

    @property
    def dimension(self) -> int: ...
    @property
    def horizons(self) -> tuple[float, ...]: ...
    @property
    def temperature(self) -> float: ...
    @property
    def photon_sphere(self) -> float: ...
    @property
    def shadow_radius(self) -> float: ...
    @property
    def lyapunov_exponent(self) -> float: ...
    @property
    def _mass(self) -> float | None: ...


class MetricPotential(ChartedPotential):
    """What `Metric.potential` returns. `call` is the code that makes it again."""

    def __init__(
        self,
        metric: Spacetime,
        ell: int | None,
        chart: Chart,
        tortoise: Tortoise,
        field: Field,
        call: str,
    ) -> None:
        #: As they were given, also at unit width. A formula may have no `ell`.
        self.metric, self.ell = metric, ell
        self._chart, self._tortoise, self._field, self._call = chart, tortoise, field, call
        self._width = chart.width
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
    def mass(self) -> float | None:
        """The black hole's, in the unit of y; None if the metric does not tell."""
        return self.metric._mass and self.metric._mass / self._length

    @property
    def width(self) -> float:
        """R/√f at the photon sphere: the critical impact parameter of light."""
        return self._width / self._length

    @property
    def lyapunov_exponent(self) -> float:
        """The metric's, per unit of y."""
        return self.metric.lyapunov_exponent * self._length

    @property
    def angular_momentum(self) -> float | None:
        """The L for which V → f L²/R² at large ℓ, with no term of the first order left over."""
        if self.ell is None or isinstance(self._field, Dirac):
            return self.ell
        return self.ell + (self.metric.dimension - 3) / 2

    @property
    def strip(self) -> float:
        return 0.0

    @property
    def y_range(self) -> Range:
        return Range(-200, 200)

    @property
    def is_massive(self) -> bool:
        return isinstance(self._field, Scalar) and self._field.mass > 0

    def with_seam(self) -> "MetricPotential | None":
        chart = self._chart
        if not chart.horizons:
            return None
        # The chart and the field each hold functions of r, and the memo lists every copy.
        memo: dict[int, object] = {id(self.metric): self.metric}
        twin = deepcopy(self, memo)
        functions = [each for each in memo.values() if isinstance(each, RadialFunction)]
        for each in functions:
            each.fade(chart.horizons[0], chart.photon_sphere - chart.horizons[0], allows_seam=True)
        return twin if any(np.isfinite(each.seam) for each in functions) else None

    def unit_width(self) -> "MetricPotential":
        return self if self.width == 1 else self._at_unit_width

    @cached_property
    def _at_unit_width(self) -> "MetricPotential":
        parts = self._chart, self._tortoise, self._field, self._call
        scaled = MetricPotential(self.metric, self.ell, *parts)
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
        left = near[0] - far[::-1] if self._chart.is_straight[0] else far[:0]
        right = near[-1] + far if self._chart.is_straight[1] else far[:0]
        return np.concatenate([left, near, right])

    def series_at(self, s: Array, terms: int) -> Array:
        def expand(points: Array) -> Array:
            with np.errstate(all="ignore"):
                local = self._chart.local(points, terms + self._field.derivatives)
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
            field, f"must be smooth {self._chart.where}, and is not near r = {radius:.3g}"
        )
