"""One problem's solutions as functions of y/width, each built when it is first needed."""

import numpy as np

from ..approximation.approximation import Approximation, order_to_sweep
from ..approximation.error_control import ErrorControl
from ..approximation.split import Split, split
from ..approximation.zeta_map import ZetaMap
from ..errors import AccuracyError
from ..reference.integrator import integrate
from ..special.waves import Solution, Wave
from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .problem import Problem


class Solutions:
    def __init__(
        self, problem: Problem, q0_squared: float, order: int, sweeps: int, tolerance: float | None
    ) -> None:
        self.problem, self._q0_squared = problem, q0_squared
        self._order, self._sweeps, self._tolerance = order, sweeps, tolerance

    @cached_property
    def split(self) -> Split:
        problem, initial = self.problem, self.problem.initial
        ends = initial.low, initial.high
        return split(problem.potential, problem.landscape, problem.k, self._q0_squared, *ends)

    @cached_property
    def uaa(self) -> Approximation:
        initial = self.problem.initial
        order = order_to_sweep(self.split, initial, self._order) if self._sweeps else self._order
        return Approximation(self.split, initial, order, self._sweeps, self._tolerance)

    @cached_property
    def exact(self) -> Solution | None:
        return self.problem.potential.exact_solution(self.problem.k, self.problem.initial)

    @cached_property
    def numerical(self) -> Solution:
        problem = self.problem
        return integrate(problem.potential, problem.landscape.edges, problem.k, problem.initial)

    @property
    def truth(self) -> Solution:
        return self.exact or self.numerical

    @cached_property
    def first_order_map(self) -> ZetaMap:
        if self._order == 1:
            return self.uaa.map
        return ZetaMap(self.split, self.problem.initial.low, self.problem.initial.high)

    @cached_property
    def error_control(self) -> ErrorControl:
        return ErrorControl(self.first_order_map)

    def evaluate(self, solution: Solution, y: FloatArray) -> Wave:
        wave, initial = solution(y), self.problem.initial
        if not (np.isfinite(wave.value).all() and np.isfinite(wave.slope).all()):
            raise AccuracyError("The solution overflows.", "Narrow the range of y.")
        # All three then agree at the start to the last bit, even where μ = 0.
        at_start = y == initial.start
        wave.value[at_start], wave.slope[at_start] = initial.value, initial.slope
        return wave
