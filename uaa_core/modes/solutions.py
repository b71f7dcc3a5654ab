"""One problem's solutions as functions of y/width, each built when it is first needed."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..approximation.approximation import Approximation
from ..approximation.chain import Chain
from ..approximation.error_control import ErrorControl
from ..approximation.orders import best_order, piece_map
from ..approximation.pieces import Piece, pieces
from ..approximation.well import WellComparison
from ..approximation.zeta_map import ZetaMap
from ..errors import AccuracyError
from ..potentials.joined import Joined
from ..reference.integrator import integrate
from ..special.waves import Solution, Wave
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property
from .problem import Problem


class Solutions:
    """`uaa`, `exact` and `numerical` each take y and give a `Wave`, which is μ and μ′."""

    def __init__(
        self, problem: Problem, q0_squared: float, order: int, sweeps: int, tolerance: float | None
    ) -> None:
        self.problem, self._q0_squared = problem, q0_squared
        self._order, self._sweeps, self.tolerance = order, sweeps, tolerance

    @cached_property
    def pieces(self) -> list[Piece]:
        problem = self.problem
        equation = problem.potential, problem.profile, problem.energy, self._q0_squared
        return pieces(*equation, problem.initial.low, problem.initial.high, bool(self.tolerance))

    @property
    def is_whole(self) -> bool:
        """Whether one pair of comparison functions serves the whole range."""
        first, *others = self.pieces
        return not (others or first.is_flat or isinstance(first.split.comparison, WellComparison))

    @property
    def has_breaks(self) -> bool:
        """Whether V jumps or has a kink within the range."""
        return isinstance(self.problem.potential, Joined) and len(self.problem.potential.parts) > 1

    @property
    def turning_points(self) -> list[complex]:
        """Among several pieces, those outside the range are left out."""
        if self.has_breaks:  # and so are those of a stretch's continuation
            own = ((point, each) for each in self.pieces for point in each.split.turning_points)
            return [point for point, piece in own if piece.low <= point.real <= piece.high]
        low, high = self.problem.initial.low, self.problem.initial.high
        points = [point for piece in self.pieces for point in piece.split.turning_points]
        return [point for point in points if len(self.pieces) == 1 or low <= point.real <= high]

    def by_piece(self, function: Callable[[int, FloatArray], ArrayLike], y: FloatArray) -> Array:
        """`function(index of the piece, its y)`, joined along the last axis."""
        if len(self.pieces) == 1:
            return np.array(function(0, y), float)
        index = np.searchsorted([piece.high for piece in self.pieces[:-1]], y)
        parts = [(here, function(n, y[here])) for n in np.unique(index) for here in [index == n]]
        joined = np.empty((*np.shape(parts[0][1])[:-1], len(y)))
        for here, part in parts:
            joined[..., here] = part
        return joined

    @cached_property
    def uaa(self) -> Approximation | Chain:
        initial, order = self.problem.initial, self._order
        if not self.is_whole:
            return Chain(self.pieces, initial, order, self._sweeps, self.tolerance)
        zeta_map = piece_map(self.pieces[0], order, self._sweeps > 0)
        return Approximation(zeta_map, initial, self._sweeps, self.tolerance)

    @cached_property
    def best_order(self) -> int:
        mapped = [piece for piece in self.pieces if not piece.is_flat]
        return best_order(mapped, self.uaa.maps, self._sweeps > 0) if mapped else self._order

    def zeta(self, index: int, y: FloatArray) -> FloatArray:
        """On the piece with this index."""
        split = self.pieces[index].split
        if self.pieces[index].is_flat:
            return np.sqrt(np.abs(split.series(y, 1)[0][0])) * (y - split.centre)
        before = sum(not piece.is_flat for piece in self.pieces[:index])
        return np.asarray(self.uaa.maps[before].derivatives(y)[0])

    @cached_property
    def exact(self) -> Solution | None:
        problem = self.problem
        if problem.energy <= 0 or problem.k not in limits.K:
            return None
        return problem.potential.exact_solution(problem.k, problem.initial)

    @cached_property
    def numerical(self) -> Solution:
        problem = self.problem
        return integrate(problem.potential, problem.profile.edges, problem.energy, problem.initial)

    @property
    def truth(self) -> Solution:
        return self.exact or self.numerical

    @cached_property
    def first_order_maps(self) -> list[ZetaMap]:
        if self.has_breaks:
            raise AccuracyError(
                "𝒯 and the validity conditions have no meaning across a jump or a kink in V.",
                "Use the error bound, or a range of y that lies between them.",
            )
        if self._order == 1 and not self.pieces[0].is_flat:
            return self.uaa.maps
        return [ZetaMap(piece.split, piece.low, piece.high) for piece in self.pieces]

    @cached_property
    def error_controls(self) -> list[ErrorControl]:
        return [ErrorControl(zeta_map) for zeta_map in self.first_order_maps]

    def evaluate(self, solution: Solution, y: FloatArray) -> Wave:
        wave, initial = solution(y), self.problem.initial
        if not (np.isfinite(wave.value).all() and np.isfinite(wave.slope).all()):
            raise AccuracyError("The solution overflows.", "Narrow the range of y.")
        # All three then agree at the start to the last bit, even where μ = 0.
        at_start = y == initial.start
        wave.value[at_start], wave.slope[at_start] = initial.value, initial.slope
        return wave
