"""The Wronskian of a barrier's two outgoing waves, whose zeros are its quasinormal frequencies.

ψ″ = (V − ω²) ψ is integrated inward along a left and a right complex path, from ψ′/ψ = ±iω at their
far ends. Each panel is solved once, by Chebyshev collocation, as a power series in ω²
(`special.volterra.transfer_series`). Any number of frequencies then cost one product of matrices.
No Weber function or map is used.
"""

import numpy as np

from ..far_field.barrier import Barrier
from ..far_field.paths import ComplexPath
from ..special import chebyshev, roots, volterra
from ..special.series import power_table
from ..special.stepping import total_product
from ..support import deadline
from ..support.arrays import ComplexArray

_End = tuple[ComplexArray | float, ComplexArray]  # ψ and ψ′


class Shooting:
    """For frequencies up to `largest` in size, which the paths' panels must resolve."""

    def __init__(
        self, barrier: Barrier, paths: tuple[ComplexPath, ComplexPath], largest: float
    ) -> None:
        self._barrier, self._scale = barrier, largest**2
        self._series = [
            volterra.transfer_series(
                path.steps, path.local[0], np.full(path.steps.shape, self._scale)
            )
            for path in paths
        ]
        self._spans = [(path.steps @ chebyshev.WEIGHTS).sum() for path in paths]

    def __call__(self, omega: ComplexArray) -> ComplexArray:
        """Analytic in ω, and zero at a quasinormal frequency."""
        # What these have of the incoming waves dies away along the paths.
        left, right = (1j * side * self._barrier.wavenumber(side, omega) for side in (-1, 1))
        return self._wronskian(omega, ((1, left), (1, right)), (left, right))

    def between(self, omega: ComplexArray, ends: tuple[ComplexArray, ComplexArray]) -> ComplexArray:
        """For waves with these rows ψ and ψ′ at the far ends, where V tends to 0."""
        left, right = ((value, slope) for value, slope in ends)
        return self._wronskian(omega, (left, right), (-1j * omega, 1j * omega))

    def _wronskian(
        self,
        omega: ComplexArray,
        ends: tuple[_End, _End],
        rates: tuple[ComplexArray, ComplexArray],
    ) -> ComplexArray:
        deadline.check()
        powers = power_table(omega * omega / self._scale, volterra.TERMS)
        waves = []
        for series, span, (value, slope), rate in zip(
            self._series, self._spans, ends, rates, strict=True
        ):
            panels = (series @ powers).reshape(2, 2, -1, len(omega))
            (a, b), (c, d) = total_product(panels.swapaxes(2, 3))
            # The free wave's phase is taken out, or it would turn many times across a search.
            waves.append(
                np.array([d * value - b * slope, a * slope - c * value]) * np.exp(rate * span)
            )
        return np.asarray(waves[0][0] * waves[1][1] - waves[0][1] * waves[1][0])

    def roots_near(self, guess: ComplexArray, step: float) -> ComplexArray:
        """By steps no longer than `step`; NaN where there is none."""
        return roots.secant(self, guess, step, 1e-10 * step)
