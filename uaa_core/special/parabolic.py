"""The parabolic cylinder functions U(a, x) and V(a, x) of DLMF 12.2: U″ = (x²/4 + a) U, for x ≥ 0.

They are scaled to Wronskian 1 and to equal size where they oscillate, since U and V themselves
overflow from a ≈ −170. SciPy's lose their digits long before. Each is found by Taylor steps in the
direction in which it grows: U inward from far out, where any start soon becomes U, and V outward.
"""

import math

import numpy as np
from scipy.special import poch

from ..support.arrays import FloatArray
from ..support.checks import Range
from .blocks import in_blocks
from .stepping import STEP_PHASE, TaylorChain, quadratic_basis

A_RANGE = Range(-5e4, 200)

# U's start is this many e-folds beyond the last x, so its error has shrunk by their square.
_RUN_IN = 20.0


class Parabolic:
    """For one a. Where a > 0, V's place is taken by a growing solution that suits U as well."""

    def __init__(self, a: float) -> None:
        self._a = a
        self._table: tuple[float, float, int, TaylorChain, TaylorChain, float] | None = None

    def __call__(self, x: FloatArray) -> FloatArray:
        """Rows U, U′, V and V′."""
        return in_blocks(self._evaluate, x)

    def _evaluate(self, x: FloatArray) -> FloatArray:
        table = self._table
        if table is None or x.max(initial=0) > table[0]:
            table = self._table = self._tabulate(float(x.max(initial=0)))
        _, step, count, falling, rising, scale = table
        node = np.rint(x / step).clip(0).astype(np.intp)
        offset = x - node * step
        return np.concatenate([scale * falling(count - node, offset), rising(node, offset)])

    def _tabulate(self, wanted: float) -> tuple[float, float, int, TaylorChain, TaylorChain, float]:
        """Taylor steps that serve x up to `wanted`.

        Returns how far they serve, their length, their number, U and V, and the factor that scales
        U.
        """
        a = self._a
        reach = max(wanted, 2 * math.sqrt(max(-a, 0))) + 1
        edge, action = reach, 0.0
        while action < _RUN_IN:
            action += 0.5 * math.sqrt(edge * edge / 4 + a)
            edge += 0.5
        rate = math.sqrt(edge * edge / 4 + a)
        # A multiple of 1/256 puts every node on a double exactly.
        step = max(math.floor(256 * STEP_PHASE / max(rate, abs(a) ** 0.5)), 1) / 256
        count = math.ceil(edge / step)
        x = step * np.arange(count + 1)
        basis = quadratic_basis(a, 0.25, x)
        falling = TaylorChain(basis[..., ::-1], -step, np.array([1, -rate]) * 1e-150)
        value, slope = falling(np.array([count]), np.zeros(1))[:, 0]
        # The wavenumber at which U and V are a quarter period apart at x = 0 (DLMF 12.2.6–9).
        wavenumber = math.sqrt(2) * poch(0.25 - min(a, 0) / 2, 0.5) + max(a, 0) ** 0.5
        scale = 1 / math.hypot(value * wavenumber**0.5, slope / wavenumber**0.5)
        first = scale * np.array([-slope / wavenumber, value * wavenumber])
        return reach, step, count, falling, TaylorChain(basis, step, first), scale
