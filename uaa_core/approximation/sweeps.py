"""Sweeps: the convergent corrections to the uniform solution.

The map's u and v solve the equation less its residual r, so the true mode obeys

    μ(y) = μ_UAA(y) + ∫ (v(y) u(t) − u(y) v(t)) r(t) μ(t) dt / (u v′ − u′ v),

with the integral from the start to y. That is the paper's Volterra equation for its error term
(appendix A). A sweep adds one term of its Picard series, which `special.volterra` computes. The
terms fall like a factorial, whatever k is, and no other solution is consulted.
"""

from dataclasses import dataclass

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..special import chebyshev, volterra
from ..special.waves import InitialValues, Superposition, Wave, check_loss, combine
from ..support.arrays import ComplexArray, FloatArray
from ..support.lazy import cached_property
from ..support.rounding import EPSILON
from .zeta_map import ZetaMap

# The radians, or the e-folds, of the mode that one panel may hold. The integrands oscillate and
# grow twice as fast. With more, a panel's 24 nodes no longer integrate them to rounding.
_PANEL_PHASE = 7.0
_PANEL_GROWTH = 2.5
_MOST_PANELS = 20_000  # over 100 MB of work space


def sweep_panels(
    zeta_map: ZetaMap, start: float, end: float, shift: float = 0.0, most: float = np.inf
) -> FloatArray:
    """Edges from `start` to `end`: the map's own, cut until the panels resolve the solutions.

    They also resolve those of every energy within `shift` of the map's, and none holds more than
    `most` radians or e-folds.
    """
    edges = zeta_map.edges(start, end)
    y = chebyshev.nodes(edges)
    g, q = (part[0] for part in zeta_map.split.series(y, 1))
    rate = np.sqrt(np.abs(g + q) + np.abs(zeta_map.residual(y.ravel())).reshape(y.shape) + shift)
    allowed = np.where(g + q + shift > 0, min(_PANEL_GROWTH, most), min(_PANEL_PHASE, most))
    density = (rate / allowed).max(axis=1)
    pieces = np.maximum(np.ceil(density * np.abs(np.diff(edges))), 1)
    if not pieces.sum() <= _MOST_PANELS:
        raise AccuracyError(
            "Sweeps would need too many panels.", "Narrow the range, or use orders without sweeps."
        )
    return chebyshev.subdivide(edges, pieces.astype(np.intp))


class Panels:
    """A map's solutions and residual at the nodes of `sweep_panels`, as (panel, node)."""

    def __init__(
        self, zeta_map: ZetaMap, start: float, end: float, shift: float = 0.0, most: float = np.inf
    ) -> None:
        self.map, self.edges = zeta_map, sweep_panels(zeta_map, start, end, shift, most)
        self.y = chebyshev.nodes(self.edges)
        #: u, u′, v and v′.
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
        """Its largest size up to the end of each panel, in units of the error bound's M·G."""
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
    """Sums the Picard series between the start and one end, a term at a time.

    `change` is the last term's size, and `loss` the sum of all the terms' sizes, by which rounding
    is magnified. Both are against the largest |μ| between the start and the same point.
    """

    def __init__(self, panels: Panels, unswept: Superposition) -> None:
        self._panels = panels
        u, _, v, _ = panels.rows
        self._term: ComplexArray = unswept.on_u * u + unswept.on_v * v
        weight = panels.residual * (np.diff(panels.edges)[:, None] / panels.map.wronskian)
        self._sweeps = volterra.sweeps(u, v, weight, self._term)
        self._total = self._term.copy()
        self._summed_size = np.abs(self._term).max(axis=1)
        # μ may start from zero, on a panel too short for it to have grown.
        self._least_size = 1e-3 * float(self._summed_size[:2].max())
        self._first = np.array([unswept.on_u, unswept.on_v])
        self._added = np.zeros((2, *u.shape), complex)  # to the coefficients of u and v
        self.change, self.loss = np.inf, 1.0

    def sweep(self) -> None:
        """Add a term, unless the last one was already lost in rounding."""
        if self.change < 0.05 * EPSILON:
            return
        added, self._term = next(self._sweeps)
        self._added += added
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
        """It ends the sweeps, whose work space is most of a long mode's memory."""
        self._sweeps.close()
        wave = combine(self._panels.rows, *(self._first[:, None, None] + self._added))
        return SweptSide(
            self._panels, chebyshev.Piecewise(self._panels.edges, np.array(wave)), self._term
        )


def sweep(
    sides: list[Panels],
    unswept: Superposition,
    initial: InitialValues,
    count: int,
    tolerance: float | None = None,
) -> Swept:
    """`count` sweeps on each side of the start, or with a tolerance as many as it takes.

    Refuses if `count` sweeps miss the tolerance, or if their terms cancel too far for nine digits.
    """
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
