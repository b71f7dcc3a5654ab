"""Shooting with the uniform solutions of one energy, at that energy and at those near it.

The maps are made once, at E₀. At E = E₀ + Δ they solve the equation less the residual r − Δ, so
each trial energy costs only sweeps. A solution comes in from each end, and at a level their
Wronskian vanishes. Their zeros count the levels below E, by Sturm's theorem.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from .. import limits
from ..approximation.chain import piece_map
from ..approximation.pieces import by_extrema
from ..approximation.split import split_equation
from ..approximation.sweeps import sweep_panels
from ..approximation.zeta_map import ZetaMap
from ..errors import AccuracyError
from ..potentials.poles import Cutoff
from ..special import chebyshev
from ..support import deadline
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .found import inside
from .region import Region

# Δ alone may add this much to the variation 𝒱 of one segment.
_WINDOW = 4.0
_NARROWING = 0.7
_SETTLED = 2e-15
# A map's defect is mostly r's error at the very edge of a zone. An integral keeps about this of it.
_FELT = 0.05
_FUNCTION_ROUNDING = 2e-14


class Trial(NamedTuple):
    energy: float
    below: int  # how many levels
    miss: float  # the Wronskian, in units that stay the same for one `Frozen`


@dataclass(frozen=True)
class _Segment:
    """Where one pair of uniform solutions holds. Its arrays are (panel, node), from the left."""

    map: ZetaMap
    edges: FloatArray
    basis: FloatArray  # u and v
    residual: FloatArray
    potential: FloatArray
    at_ends: FloatArray  # (end, value or slope, u or v)
    softness: float  # ∫M² dy/w: the phase that a unit of Δ can add
    period: float  # the same where the solutions oscillate

    @staticmethod
    def of(zeta_map: ZetaMap, low: float, high: float) -> "_Segment":
        edges = sweep_panels(zeta_map, low, high)
        y = chebyshev.nodes(edges)
        rows, weight, modulus, _ = zeta_map.auxiliary(y.ravel())
        density = modulus**2 / zeta_map.wronskian
        level = np.abs(np.gradient(np.log(weight))) < 1e-9
        parts = np.array([density, density * level]).reshape(2, *y.shape)
        softness, period = chebyshev.cumulative(edges, parts)[:, -1, -1].tolist()
        at_ends = rows[:, [0, -1]].reshape(2, 2, 2).transpose(2, 1, 0)
        residual = zeta_map.residual(y.ravel()).reshape(y.shape)
        potential = zeta_map.split.equation.potential(y)
        basis = rows[::2].reshape(2, *y.shape)
        return _Segment(zeta_map, edges, basis, residual, potential, at_ends, softness, period)


class _Sweeper:
    """One segment, in the order in which a solution crosses it."""

    def __init__(self, segment: _Segment, direction: int) -> None:
        flip = ..., slice(None, None, direction), slice(None, None, direction)
        self.entry, self.exit = segment.at_ends[::direction]
        self._basis, self._residual = segment.basis[flip].copy(), segment.residual[flip]
        lengths = np.diff(segment.edges[::direction])[:, None] / segment.map.wronskian
        self._kernels = np.array([-self._basis[1], self._basis[0]]) * lengths
        # μ is measured against the size that u or v would reach, had it come in as large.
        reached = np.maximum.accumulate(np.abs(self._basis).max(axis=2), axis=1)
        self._scale = 1 / (reached / reached[:, :1]).max(axis=0)[:, None]
        self._last: tuple[FloatArray, FloatArray, float] | None = None

    def sweep(
        self, first: FloatArray, change: float, sweeps: int | None
    ) -> tuple[FloatArray, FloatArray, float]:
        """μ at the nodes, its coefficients at the end, and what the sweeps leave or lose."""
        u, v = self._basis
        kernels = self._kernels * ((0 if sweeps == 0 else self._residual) - change)
        unswept = first[0] * u + first[1] * v
        size = np.abs(unswept[0]).max()
        mode, summed = unswept, 1.0
        # The limit does not depend on where the sweeps start, so a like trial's is a head start.
        if self._last and np.abs(self._last[0][0] - unswept[0]).max() < 0.5 * size:
            _, mode, summed = self._last
        for _ in range(int(limits.SWEEPS.high) if sweeps is None else max(sweeps, 1)):
            flat = (kernels * mode).reshape(-1, chebyshev.NODES)  # one product is quicker than two
            added = flat.dot(chebyshev.TO_SHARE_INTEGRAL).reshape(kernels.shape)
            added[:, 1:] += added[:, :-1, -1:].cumsum(axis=1)
            last, mode = mode, unswept + added[0] * u + added[1] * v
            moved = np.abs((mode - last) * self._scale).max() / size
            summed = max(summed, moved)
            if moved < _SETTLED * summed:
                break
        self._last = (unswept, mode, summed) if sweeps is None and moved < 1e-3 else None
        return mode, first + added[:, -1, -1], float(_FUNCTION_ROUNDING * summed + moved)


class _Pass:
    """One solution across some segments in one direction."""

    def __init__(self, segments: list[_Segment], direction: int, cutoff: Cutoff | None) -> None:
        self._sweepers = [_Sweeper(segment, direction) for segment in segments[::direction]]
        parts = [segment.potential for segment in segments]
        self.potential = np.concatenate(parts)[::direction, ::direction]
        # At first it is the comparison function that grows inward, unless a pole sets μ′/μ.
        self._growing, self._cutoff = self._sweepers[0].entry[:, int(direction > 0)], cutoff

    def run(self, change: float, sweeps: int | None) -> tuple[FloatArray, FloatArray, float]:
        """μ at the nodes as they are passed, the last state, and the relative loss.

        With `sweeps` None they go on to rounding, and with 0 one sweep is made with Δ alone.
        """
        state, modes, loss = self._growing, [], 0.0
        if self._cutoff:
            state = np.array([1, self._cutoff.rate_at(self._cutoff.energy + change)])
        for sweeper in self._sweepers:
            (value, slope), ((u, v), (du, dv)) = state.tolist(), sweeper.entry.tolist()
            first = np.array([value * dv - slope * v, slope * u - value * du]) / (u * dv - du * v)
            mode, last, lost = sweeper.sweep(first, change, sweeps)
            state, loss = sweeper.exit @ last, loss + lost
            modes.append(mode)
        return np.concatenate(modes), state, loss


class Frozen:
    def __init__(self, region: Region, energy: float, order: int, is_swept: bool) -> None:
        self.energy = energy
        self.span = span = region.span(energy)
        ends = span.low, span.high
        equation = split_equation(region.potential, region.profile, energy, 0.0, *ends)
        self._segments = [
            _Segment.of(*part)
            for piece in by_extrema(equation, *ends)
            for part in piece_map(piece, order, is_swept).segments(piece.low, piece.high)
        ]
        if len(self._segments) == 1:
            (only,) = self._segments
            cut = float(only.edges[len(only.edges) // 2])
            self._segments = [
                _Segment.of(only.map, *part) for part in ((ends[0], cut), (cut, ends[1]))
            ]
        # An approximation decays as its own comparison function does. Only sweeps need Frobenius.
        self._cutoffs = [
            cutoff if is_swept or pole not in equation.poles else None
            for cutoff, pole in zip(span.cutoffs, region.profile.poles, strict=True)
        ]
        middle = len(self._segments) // 2
        self._left = _Pass(self._segments[:middle], 1, self._cutoffs[0])
        self._right = _Pass(self._segments[middle:], -1, self._cutoffs[1])
        #: Trials may lie this far from `energy`.
        self.window = _WINDOW / max(segment.softness for segment in self._segments)
        while (top := energy + self.window) > energy and not region.serves(span, top):
            self.window *= _NARROWING
        self._loss = 0.0

    def trial(self, energy: float, sweeps: int | None) -> Trial:
        deadline.check()
        zeros, states, self._loss = 0, [], 0.0
        with np.errstate(all="ignore"):
            for side in (self._left, self._right):
                mode, state, loss = side.run(energy - self.energy, sweeps)
                # Under a barrier μ may be all rounding, but it has one zero there at most.
                seen = mode[:, :-1][side.potential[:, :-1] < energy]
                signs = np.concatenate([mode[0, :1], seen, state[:1]]) > 0
                zeros += int(np.count_nonzero(signs[1:] != signs[:-1]))
                states.append(state.tolist())
                self._loss += loss
        (left, left_slope), (right, right_slope) = states
        miss = left_slope * right - left * right_slope
        if not np.isfinite(miss):
            raise AccuracyError("The wavefunctions grow past what doubles hold between the wells.")
        # One more level lies below E if the left solution bends down more than the right one.
        return Trial(energy, zeros + ((miss > 0) != ((left > 0) == (right > 0))), miss)

    def error(self) -> float:
        """Of a level at the last trial: a phase, over the rate at which the phase turns with E."""
        period = max(max(each.period, 0.1 * each.softness) for each in self._segments)
        return (self._loss + _FELT * self._defect) / period

    @cached_property
    def _defect(self) -> float:
        """The largest, since a normalised level feels an average of them."""
        return max(each.map.defect(*each.edges[[0, -1]]) for each in self._segments)

    def wavefunction(self, energy: float, sweeps: int | None) -> "partial[FloatArray]":
        """Each end's solution, up to where their product is largest and so both can be trusted."""
        sides = []
        for direction, cutoff in zip((1, -1), self._cutoffs, strict=True):
            side = _Pass(self._segments, direction, cutoff)
            with np.errstate(all="ignore"):  # past where it can be trusted, anything may happen
                sides.append(side.run(energy - self.energy, sweeps)[0][::direction, ::direction])
        left, right = sides
        with np.errstate(divide="ignore"):
            product = np.log(np.abs(left)) + np.log(np.abs(right))
        panel, node = np.unravel_index(np.nan_to_num(product, nan=-np.inf).argmax(), product.shape)
        left, right = left[: panel + 1] / left[panel, node], right[panel + 1 :] / right[panel, node]
        joined = np.concatenate([left, right])
        edges = np.unique(np.concatenate([each.edges for each in self._segments]))
        norm = chebyshev.cumulative(edges, joined**2)[-1, -1] ** 0.5
        return partial(inside, edges, joined / norm, self.span.cutoffs)
