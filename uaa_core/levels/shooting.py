"""Shooting for levels, with the uniform solutions of one energy E₀ as the basis at those near it.

The solutions u and v that UAA builds at E₀ are exact for μ″ = (V − E₀ − r) μ, where r is the map's
residual. At E = E₀ + Δ the equation to solve is that one with r − Δ added, which is Volterra's
equation of `special.volterra`. So the maps, which are most of the cost, are made once.

One solution comes in from each end, and E is a level where their Wronskian vanishes. Their zeros
count the levels below E, by Sturm's oscillation theorem (DLMF 1.13(viii)).
"""

from abc import ABC, abstractmethod
from itertools import islice, pairwise

import numpy as np

from ..approximation.orders import piece_map
from ..approximation.pieces import Piece, across_breaks, by_extrema
from ..approximation.split import split_equation
from ..approximation.sweeps import Panels
from ..errors import AccuracyError
from ..special import chebyshev, volterra
from ..special.series import power_table
from ..special.stepping import propagate, reversed_steps
from ..support import deadline
from ..support.arrays import Array, FloatArray
from ..support.rounding import ROUNDING
from .region import Region, Span

# The relative error of the comparison functions, taken as an error of phase in each segment.
_FUNCTION_ERROR = 4e-14
# `ZetaMap.defect` is mostly the error of r at the very edge of an inner region, and an integral
# against μ² keeps about this share of it. More would refuse levels that are right.
_SHARE_OF_DEFECT = 0.05
_STEEPEST = 5.0  # of u′v′/w against the wavenumber, which is what their rounding is magnified by
_SLIVER = 1e-9  # radians
_ON_A_RING = 1.4  # radians in a panel, so that `ring` can join them into arcs


class Shooting(ABC):
    """The range `span`, cut into segments that each have one pair of uniform solutions.

    The two solutions meet at the edge between the middle two segments. Arrays of μ are
    (energy, panel, node), and a `direction` is +1 from the left and −1 from the right.
    """

    #: How far from `energy` it serves.
    window: float

    def __init__(
        self, region: Region, energy: float, span: Span, order: int, is_swept: bool, shift: float
    ) -> None:
        self.energy, self.span = energy, span
        parts = [
            part
            for piece in _pieces(region, span, energy)
            for part in piece_map(piece, order, is_swept).segments(piece.low, piece.high)
        ]
        if len(parts) == 1:
            cuts = pairwise(np.linspace(span.low, span.high, 3).tolist())
            parts = [(parts[0][0], *half) for half in cuts]
        most = _ON_A_RING if region.domain.is_ring else np.inf
        self._segments = [Panels(*part, shift, most) for part in parts]
        self.edges = np.concatenate([[span.low], *(each.edges[1:] for each in self._segments)])
        equations = [each.map.split.equation for each in self._segments]
        #: At the nodes, with any Langer's term.
        self.potential = np.concatenate(
            [
                equation.potential(each.y)
                for equation, each in zip(equations, self._segments, strict=True)
            ]
        )
        #: The first panel of each segment, and then the number of panels.
        self._bounds = np.cumsum([0, *(len(each.y) for each in self._segments)])
        self._middle = len(self._segments) // 2
        # An approximation decays as its own comparison function does. Only sweeps need Frobenius.
        self._cutoffs = [
            cutoff if is_swept or end.wall or end.pole not in equations[index].poles else None
            for cutoff, end, index in zip(span.cutoffs, region.domain.ends, (0, -1), strict=True)
        ]

    @abstractmethod
    def _carry(self, energy: FloatArray, direction: int, count: int) -> tuple[Array, Array]:
        """One end's solution across the `count` segments nearest that end.

        Returns μ, in the order in which its panels and nodes are passed, and the last (μ, μ′).
        """

    @abstractmethod
    def steps(self, energy: FloatArray) -> FloatArray:
        """The matrix that carries (μ, μ′) across each panel, as (2, 2, energy, panel)."""

    @abstractmethod
    def waves(self, energy: FloatArray) -> FloatArray:
        """The two solutions that start each panel as (1, 0) and (0, 1), on a new first axis."""

    def _first(self, energy: FloatArray, direction: int) -> FloatArray:
        """(μ, μ′) at an end. At an open one it is the comparison function that grows inward."""
        if cutoff := self._cutoffs[direction < 0]:
            return np.array([[1, cutoff.rate_at(each)] for each in energy.tolist()]).T
        first, last = self._segments[0].rows[:, 0, 0], self._segments[-1].rows[:, -1, -1]
        rows = first[2:] if direction > 0 else last[:2]
        if (kind := self.span.kinds[direction < 0]) not in ("open", "pole"):
            rows = np.array([1.0, 0] if kind == "flat" else [0.0, direction])
        return np.repeat(rows[:, None], len(energy), axis=1)

    @np.errstate(all="ignore")
    def _to_the_middle(self, energy: FloatArray) -> tuple[FloatArray, tuple[Array, Array]]:
        deadline.check()
        left, (value, slope) = self._carry(energy, 1, self._middle)
        right, (other, other_slope) = self._carry(energy, -1, len(self._segments) - self._middle)
        wronskian = slope * other - value * other_slope
        if not np.isfinite(wronskian).all():
            raise AccuracyError("The wavefunctions grow past what doubles hold between the wells.")
        return wronskian, (left, right)

    def wronskian(self, energy: FloatArray) -> FloatArray:
        """μ_L′μ_R − μ_Lμ_R′, which changes sign at each level."""
        return self._to_the_middle(energy)[0]

    def levels_below(self, energy: FloatArray) -> Array:
        """The zeros of the two solutions, and one more if the left one bends down more."""
        wronskian, (left, right) = self._to_the_middle(energy)
        count = (wronskian > 0) != ((left[:, -1, -1] > 0) == (right[:, -1, -1] > 0))
        # On a sliver beside a wall μ is all rounding, so it is skipped as a barrier is.
        is_sliver = np.diff(self.edges)[:, None] * self.window**0.5 < _SLIVER
        heights = np.where(is_sliver, np.inf, self.potential)
        for mode, potential in ((left, heights), (right, heights[::-1, ::-1])):
            is_allowed = potential[: mode.shape[1]] < energy[:, None, None]
            count = count + [_zeros(*each) for each in zip(mode, is_allowed, strict=True)]
        return count

    @np.errstate(all="ignore")  # past where a solution can be trusted, anything may happen
    def wavefunctions(self, energy: FloatArray, first: int) -> FloatArray:
        """At the levels from `first` up, with ∫μ² dy = 1.

        Each end's solution is taken up to where the product of the two is largest. That product is
        μ² where both can be trusted, and far smaller wherever rounding has swamped one.
        """
        left, right = (self._carry(energy, way, len(self._segments))[0] for way in (1, -1))
        right = right[:, ::-1, ::-1]
        product = np.log(np.abs(left)) + np.log(np.abs(right))
        product = np.nan_to_num(product, nan=-np.inf, posinf=-np.inf).reshape(len(energy), -1)
        panel, node = np.divmod(product.argmax(axis=1), chebyshev.NODES)
        joint = np.arange(len(energy)), panel, node, None, None
        is_left = np.arange(left.shape[1])[:, None] <= panel[:, None, None]
        joined = np.where(is_left, left / left[joint], right / right[joint])
        norm = joined**2 @ chebyshev.WEIGHTS @ np.diff(self.edges)
        return np.asarray(joined / np.sqrt(norm)[:, None, None])


def _pieces(region: Region, span: Span, energy: float) -> list[Piece]:
    """At a wall or a break the comparison is that of V continued past it."""
    (first, *others), ends = region.domain.stretches, (span.low, span.high)
    if others or set(span.kinds) - {"open", "pole"}:
        return across_breaks(region.domain.joined, energy, *ends)
    return by_extrema(split_equation(first.potential, first.profile, energy, 0.0, *ends), *ends)


def _zeros(mode: FloatArray, is_allowed: Array) -> int:
    """Barriers are skipped: μ may be all rounding there, but it has one zero in each at most."""
    seen = np.concatenate([mode[0, :1], mode[:, :-1][is_allowed[:, :-1]], mode[-1, -1:]])
    seen = seen >= 0  # μ rises from a wall
    return int(np.count_nonzero(seen[1:] != seen[:-1]))


class Converged(Shooting):
    """The limit of the sweeps, for any energy from `low` to `high`. E₀ lies halfway.

    Volterra's equation is solved outright on each panel, as a power series in Δ. A trial energy
    then costs one sum and a product of 2×2 matrices.
    """

    def __init__(self, region: Region, low: float, high: float) -> None:
        self.window = 0.5 * (high - low)
        super().__init__(region, low + self.window, region.span(high), 1, True, self.window)
        rows = np.concatenate([each.rows for each in self._segments], axis=1)
        residual = np.concatenate([each.residual for each in self._segments])
        # Beside a cusp the amplitude of u and v is far steeper than μ, and their slopes would
        # cancel. The limit is the same from any basis, so 1 and y serve there.
        (u, du, v, dv), y = rows[..., 0], chebyshev.nodes(self.edges)
        rate = np.sqrt(np.abs(self.potential - self.energy).max(axis=1) + self.window)
        if (steep := np.abs(du * dv / (u * dv - du * v)) > _STEEPEST * rate).any():
            y, one = y[steep], np.ones_like(y[steep])
            rows[:, steep] = one, 0 * one, y - y[:, :1], one
            residual[steep] = region.domain.joined.on_panels(y) - self.energy
        wave, slope = volterra.series_about(rows, np.diff(self.edges), residual, self.window)
        self._waves = np.ascontiguousarray(wave.transpose(1, 3, 0, 2))  # (panel, 2, power, node)
        self._steps = np.array([wave[:, :, -1], slope]).transpose(0, 3, 1, 2)

    def _powers(self, energy: FloatArray) -> FloatArray:
        return power_table((energy - self.energy) / self.window, volterra.TERMS).T

    def steps(self, energy: FloatArray) -> FloatArray:
        return np.asarray(self._powers(energy) @ self._steps)

    def waves(self, energy: FloatArray) -> FloatArray:
        return np.asarray((self._powers(energy) @ self._waves).transpose(1, 2, 0, 3))

    def _carry(self, energy: FloatArray, direction: int, count: int) -> tuple[Array, Array]:
        panels = (
            slice(self._bounds[count]) if direction > 0 else slice(self._bounds[-1 - count], None)
        )
        powers = self._powers(energy)
        steps = powers @ self._steps[..., panels]
        steps = steps if direction > 0 else reversed_steps(steps)
        first = self._first(energy, direction)
        states = np.array([propagate(steps[:, :, n], first[:, n]) for n in range(len(energy))])
        # The series are those of solutions that start at each panel's left edge.
        at_left = states[..., ::direction][..., :-1].T[..., None]
        mode = ((powers @ self._waves[panels]) * at_left).sum(axis=1).swapaxes(0, 1)
        mode = mode[:, ::direction, ::direction]
        mode[:, 0, 0], mode[:, -1, -1] = first[0], states[:, 0, -1]
        return mode, states[..., -1].T

    def errors(self, wavefunctions: FloatArray) -> FloatArray:
        """How far the basis's own errors move each level.

        An error δ of phase at y moves a level by about δ·μ²/ℓ, where ℓ is the length over which μ
        turns by a radian. Each segment adds its δ where that is largest.
        """
        rate = np.sqrt(np.abs(self.potential - self.energy).min(axis=1) + self.window)  # 1/ℓ
        weight = (wavefunctions**2).max(axis=2) * rate
        largest = np.maximum.reduceat(weight, self._bounds[:-1], axis=1)
        defects = [each.map.defect(*each.edges[[0, -1]]) for each in self._segments]
        phase = _FUNCTION_ERROR + _SHARE_OF_DEFECT * np.array(defects)
        return np.asarray(largest @ phase + ROUNDING * (abs(self.energy) + self.window))


class Approximate(Shooting):
    """The uniform solution at some order, after some sweeps on each segment.

    Only Δ = 0 is wanted in the end. The sweeps are made with r − Δ, or if there are none then one
    is made with Δ alone, so as to see how far the level is. That holds while |Δ| ≤ `window`.
    """

    def __init__(self, region: Region, energy: float, order: int, sweeps: int) -> None:
        super().__init__(region, energy, region.span(energy), order, sweeps > 0, 0.0)
        self._sweeps = sweeps
        # Δ adds a phase of about Δ·∫dy/√|V − E| to a segment, and one sweep follows a radian of it.
        rate = np.sqrt(np.abs(self.potential - energy).mean(axis=1))
        self.window = 1 / np.add.reduceat(np.diff(self.edges) / rate, self._bounds[:-1]).max()

    def _carry(self, energy: FloatArray, direction: int, count: int) -> tuple[Array, Array]:
        state, modes = self._first(energy, direction), []
        shift = (energy - self.energy)[:, None, None]
        for segment in self._segments[::direction][:count]:
            rows = segment.rows[:, ::direction, ::direction]
            (value, slope), (u, du, v, dv) = state, rows[:, 0, 0]
            a, b = np.array([value * dv - slope * v, slope * u - value * du]) / (u * dv - du * v)
            mode = a[:, None, None] * rows[0] + b[:, None, None] * rows[2]
            residual = segment.residual[::direction, ::direction] if self._sweeps else 0
            steps = np.diff(segment.edges[::direction])[:, None] / segment.map.wronskian
            terms = volterra.sweeps(rows[0], rows[2], (residual - shift) * steps, mode)
            for added, term in islice(terms, max(self._sweeps, 1)):
                mode, a, b = mode + term, a + added[0, :, -1, -1], b + added[1, :, -1, -1]
            state = rows[:2, -1, -1, None] * a + rows[2:, -1, -1, None] * b
            modes.append(mode)
        modes[0][:, 0, 0], modes[-1][:, -1, -1] = self._first(energy, direction)[0], state[0]
        return np.concatenate(modes, axis=1), state

    def _on_each_panel(self, energy: FloatArray) -> tuple[Array, Array]:
        """`waves` and `steps`, with the sweeps started afresh on each panel."""
        rows = np.concatenate([each.rows for each in self._segments], axis=1)[:, :, None]
        residual = np.concatenate([each.residual for each in self._segments])[:, None]
        u, du, v, dv = rows[..., :1]
        wronskian = u * dv - du * v
        a, b = np.array([[dv, -v], [-du, u]])[:, :, None] / wronskian
        mode = a * rows[0] + b * rows[2]
        shift = (energy - self.energy)[:, None, None, None]
        weight = (residual * (self._sweeps > 0) - shift) * np.diff(self.edges)[:, None, None]
        terms = volterra.sweeps(rows[0], rows[2], weight / wronskian, mode)
        for added, _ in islice(terms, max(self._sweeps, 1)):
            a, b = a + added[0], b + added[1]
        value, slope = (a * rows[:2, None, None] + b * rows[2:, None, None])[..., 0, :]
        return value, np.array([value[..., -1], slope[..., -1]])

    def steps(self, energy: FloatArray) -> FloatArray:
        return self._on_each_panel(energy)[1]

    def waves(self, energy: FloatArray) -> FloatArray:
        return self._on_each_panel(energy)[0]
