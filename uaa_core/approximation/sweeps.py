"""The convergent iteration on the comparison functions.

u and v solve the equation without the residual r, so the true mode obeys the Volterra equation

    μ(y) = μ_UAA(y) + ∫ (v(y) u(t) − u(y) v(t)) r(t) μ(t) dt / (u v′ − u′ v),

with the integral from the start to y. A sweep adds one term of its Picard series. The terms fall
like a factorial, whatever k is, and no other solution is consulted.
"""

from dataclasses import dataclass

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..special import chebyshev
from ..special.waves import InitialValues, Superposition, Wave, check_loss, combine
from ..support import deadline
from ..support.arrays import ComplexArray, FloatArray
from ..support.lazy import cached_property
from .zeta_map import ZetaMap

# What one panel may hold. The integrands oscillate and grow twice as fast as the mode does.
_PANEL_PHASE = 7.0
_PANEL_GROWTH = 2.5
_MOST_PANELS = 20_000
_ROUNDING = 1e-17


class Panels:
    """The basis and the residual at the nodes of panels that run from the start to one end."""

    def __init__(self, zeta_map: ZetaMap, start: float, end: float) -> None:
        self.map, self.edges = zeta_map, sweep_panels(zeta_map, start, end)
        self.y = chebyshev.nodes(self.edges)
        self.rows = zeta_map(self.y.ravel()).reshape(4, *self.y.shape)
        self.residual = zeta_map.residual(self.y.ravel()).reshape(self.y.shape)


@dataclass(frozen=True)
class SweptSide:
    """What the sweeps found between the start and one end."""

    panels: Panels
    wave: chebyshev.Piecewise  # μ and μ′, which oscillate half as fast as the panels allow
    term: ComplexArray  # the last one

    @cached_property
    def last_term(self) -> FloatArray:
        """Its largest size up to the end of each panel, in units of M·G."""
        edges, y = self.panels.edges, self.panels.y
        _, weight, modulus, _ = self.panels.map.auxiliary(y.ravel())
        unit = (modulus * weight ** np.sign(edges[-1] - edges[0])).reshape(y.shape)
        return np.maximum.accumulate((np.abs(self.term) / unit).max(axis=1))


@dataclass(frozen=True)
class Swept:
    """The mode after `count` sweeps."""

    initial: InitialValues
    count: int
    change: float  # the last sweep's, against the largest |μ| met so far
    sides: list[SweptSide]

    def __call__(self, y: FloatArray) -> Wave:
        value, slope = (
            np.full(len(y), self.initial.value + 0j),
            np.full(len(y), self.initial.slope + 0j),
        )
        for side, end in zip(self.sides, self.initial.ends, strict=True):
            beyond = y > self.initial.start if end > self.initial.start else y < self.initial.start
            value[beyond], slope[beyond] = side.wave(y[beyond])
        return Wave(value, slope)


class Sweeper:
    """The Picard series between the start and one end."""

    def __init__(self, panels: Panels, unswept: Superposition) -> None:
        self._panels = panels
        # Complex from the first, or every sweep would convert them anew.
        self._u, self._v = basis = panels.rows[::2] + 0j
        self._kernels = basis[::-1] * (panels.residual / panels.map.wronskian)
        self._kernels[0] *= -1
        self._term: ComplexArray = unswept.on_u * self._u + unswept.on_v * self._v
        self._total = self._term.copy()
        self._summed_size = np.abs(self._term).max(axis=1)
        # μ may start from zero, on a panel too short for it to have grown.
        self._least_size = 1e-3 * float(self._summed_size[:2].max())
        self._first = np.array([unswept.on_u, unswept.on_v])
        self._added = np.zeros_like(basis)  # to the coefficients of u and v
        self.change, self.loss = np.inf, 1.0

    def sweep(self) -> None:
        """Add a term. `change` is its size against the largest |μ| met so far."""
        if self.change < _ROUNDING:
            return
        deadline.check()
        added = chebyshev.cumulative(self._panels.edges, self._kernels * self._term)
        self._added += added
        self._term = added[0] * self._u + added[1] * self._v
        self._total += self._term
        size = np.abs(self._term).max(axis=1)
        self._summed_size += size
        reached = np.maximum.accumulate(np.abs(self._total).max(axis=1)) + self._least_size
        self.change = float((size / reached).max())
        self.loss = float((self._summed_size / reached).max())
        if not np.isfinite(self.change):
            raise AccuracyError("The sweeps overflowed.", "Lower q0_squared.")

    def at_end(self) -> Wave:
        return combine(self._panels.rows[:, -1, -1], *(self._first + self._added[:, -1, -1]))

    def result(self) -> SweptSide:
        wave = combine(self._panels.rows, *(self._first[:, None, None] + self._added))
        return SweptSide(
            self._panels, chebyshev.Piecewise(self._panels.edges, np.array(wave)), self._term
        )


def sweep_panels(zeta_map: ZetaMap, start: float, end: float) -> FloatArray:
    edges = zeta_map.edges(start, end)
    y = chebyshev.nodes(edges)
    g, q = (part[0] for part in zeta_map.split.series(y, 1))
    rate = np.sqrt(np.abs(g + q) + np.abs(zeta_map.residual(y.ravel())).reshape(y.shape))
    density = (rate / np.where(g + q > 0, _PANEL_GROWTH, _PANEL_PHASE)).max(axis=1)
    pieces = np.maximum(np.ceil(density * np.abs(np.diff(edges))), 1)
    if not pieces.sum() <= _MOST_PANELS:
        raise AccuracyError(
            "Sweeps would need too many panels.", "Narrow the range, or use orders without sweeps."
        )
    return chebyshev.subdivide(edges, pieces.astype(np.intp))


def sweep(
    sides: list[Panels],
    unswept: Superposition,
    initial: InitialValues,
    count: int,
    tolerance: float | None = None,
) -> Swept:
    """`count` sweeps, or with a tolerance as many as it takes, up to `count`."""
    sweepers = [Sweeper(panels, unswept) for panels in sides]
    done = 0
    with np.errstate(over="ignore", invalid="ignore"):
        while done < count and not (tolerance and all(s.change <= tolerance for s in sweepers)):
            for sweeper in sweepers:
                sweeper.sweep()
            done += 1
    if tolerance and any(sweeper.change > tolerance for sweeper in sweepers):
        raise AccuracyError(
            f"{count} sweeps do not reach a tolerance of {tolerance:g}.",
            f"Allow more, up to {limits.SWEEPS.high:g}, or use the default q0_squared.",
        )
    check_loss(max((sweeper.loss for sweeper in sweepers), default=1.0))
    change = max((sweeper.change for sweeper in sweepers), default=0.0)
    return Swept(initial, done, change, [sweeper.result() for sweeper in sweepers])
