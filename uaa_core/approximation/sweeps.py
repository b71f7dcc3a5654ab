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
from .zeta_map import ZetaMap

# What one panel may hold. The integrands oscillate and grow twice as fast as the mode does.
_PANEL_PHASE = 7.0
_PANEL_GROWTH = 2.5
_MOST_PANELS = 20_000
_ROUNDING = 1e-17


@dataclass(frozen=True)
class SweptSide:
    """What the sweeps found between the start and one end."""

    edges: FloatArray
    additions: chebyshev.Piecewise  # to the coefficients of u and v
    last_term: FloatArray  # its largest size up to the end of each panel, in units of M·G


@dataclass(frozen=True)
class Swept:
    """The mode after `count` sweeps."""

    unswept: Superposition
    count: int
    change: float  # the last sweep's, against the largest |μ| met so far
    sides: list[SweptSide]

    def __call__(self, y: FloatArray) -> Wave:
        added = np.zeros((2, len(y)), complex)
        for side in self.sides:
            beyond = (y - side.edges[0]) * (side.edges[-1] - side.edges[0]) > 0
            added[:, beyond] = side.additions(y[beyond])
        unswept = self.unswept
        return combine(unswept.basis(y), unswept.on_u + added[0], unswept.on_v + added[1])


class Sweeper:
    """The Picard series between the start and one end."""

    def __init__(self, zeta_map: ZetaMap, unswept: Superposition, start: float, end: float) -> None:
        self._edges = sweep_panels(zeta_map, start, end)
        y = chebyshev.nodes(self._edges)
        rows, weight, modulus, _ = zeta_map.auxiliary(y.ravel())
        self._u, self._v = rows[::2].reshape(2, *y.shape)
        self._unswept, self._last_rows = unswept, rows[:, -1]
        self._unit = (modulus * weight ** np.sign(end - start)).reshape(y.shape)
        source = zeta_map.residual(y.ravel()).reshape(y.shape) / zeta_map.wronskian
        self._kernels = np.array([-self._v * source, self._u * source])
        self._term: ComplexArray = unswept.on_u * self._u + unswept.on_v * self._v
        self._total = self._term.copy()
        self._summed_size = np.abs(self._term).max(axis=1)
        # μ may start from zero, on a panel too short for it to have grown.
        self._least_size = 1e-3 * float(np.abs(self._term[:2]).max())
        self._added = np.zeros((2, *y.shape), complex)
        self.change, self.loss = np.inf, 1.0

    def sweep(self) -> None:
        """Add a term. `change` is its size against the largest |μ| met so far."""
        if self.change < _ROUNDING:
            return
        deadline.check()
        added = chebyshev.cumulative(self._edges, self._kernels * self._term)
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
        on_u, on_v = self._added[:, -1, -1]
        return combine(self._last_rows, self._unswept.on_u + on_u, self._unswept.on_v + on_v)

    def result(self) -> SweptSide:
        last_term = np.maximum.accumulate((np.abs(self._term) / self._unit).max(axis=1))
        return SweptSide(self._edges, chebyshev.Piecewise(self._edges, self._added), last_term)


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
    zeta_map: ZetaMap,
    unswept: Superposition,
    initial: InitialValues,
    count: int,
    tolerance: float | None = None,
) -> Swept:
    """`count` sweeps, or with a tolerance as many as it takes, up to `count`."""
    if tolerance and (floor := zeta_map.defect(initial.low, initial.high)) > max(tolerance, 1e-9):
        raise AccuracyError(
            f"Rounding limits the sweeps to about {floor:.0e} here.",
            "Use a larger tolerance, or the numerical solution.",
        )
    sweepers = [Sweeper(zeta_map, unswept, initial.start, end) for end in initial.ends]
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
    return Swept(unswept, done, change, [sweeper.result() for sweeper in sweepers])
