"""Carry each mode from its vacuum to the end of inflation, and read its power there.

A mode is u = √(aw) μ, which obeys u″ = (W − κ²) u with κ = k/(aw), as `equation` sets out. μ obeys
d²μ/dη² + (k² + s) μ = 0. An axis called "kind" runs over scalar and tensor.
"""

from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..special import chebyshev
from ..special.stepping import total_product
from ..support.arrays import ComplexArray, FloatArray
from .background import LOG_W, Background, V
from .equation import mode_equation
from .inflaton import Inflaton
from .transfer import TERMS, Transfer

#: Without a bounce a mode starts in the adiabatic vacuum where k is this many times aH. A larger
#: factor narrows the range of k, and with a smaller one the vacuum is less well defined.
DEEP = 1000.0


@dataclass(frozen=True)
class Powers:
    """Rows scalar and tensor."""

    value: FloatArray
    low: FloatArray  # over the phase of the fast oscillation
    high: FloatArray
    mean: FloatArray


class Modes:
    """The modes of one background.

    `vacuum` is that of `LoopCosmology`, or None in general relativity. `negligible` is the error
    allowed to the Liouville–Green series on a panel.
    """

    def __init__(
        self,
        background: Background,
        inflaton: Inflaton,
        is_hybrid: bool,
        vacuum: str | None,
        negligible: float,
    ) -> None:
        self.background, self._vacuum = background, vacuum
        equation = mode_equation(background, inflaton, is_hybrid, TERMS)
        self.barrier, self._mass = equation.barrier[0], equation.mass[:2]
        self._growth = equation.growth[0, 0]
        self._transfer = Transfer(background, equation, negligible)

    @property
    def least_k(self) -> float:
        """At or below which k² + s ≤ 0 at the start, so that there is no adiabatic vacuum."""
        tallest = max(-self._mass[0, :, 0, 0].min(), 0)
        return float(np.sqrt(tallest) * np.exp(self.background.log_scale[0, 0]))

    @property
    def period(self) -> float:
        """In k, of the oscillation that a bounce leaves: π over the conformal time since."""
        if self._vacuum is None:
            return np.inf
        background = self.background
        conformal = chebyshev.cumulative(background.edges, np.exp(-background.log_scale))
        bounce = np.abs(background.expansion).argmin()
        return float(np.pi / (conformal[-1, -1] - conformal.flat[bounce]))

    def _start(self, k: FloatArray, kappa: FloatArray) -> tuple[ComplexArray, np.ndarray]:
        """(u, u′) as (2, kind, k), and the panel at whose start each mode has them.

        The vacuum is u = (2Ω)^(−½) exp(−i∫Ω dx), so u′/u = rise − iΩ with rise = −Ω′/2Ω. In general
        relativity Ω is the Liouville–Green series. Before a bounce it is κ for the plane wave, and
        √(κ² + s/(aw)²) for the adiabatic vacuum.
        """
        if self._vacuum is None:
            allowed = (kappa >= self._transfer.threshold) & (kappa >= DEEP * (1 - 1e-9))
            if not allowed.any(axis=1).all():
                raise AccuracyError(
                    f"The mode k = {k[~allowed.any(axis=1)][0]:.6g} is not yet in a vacuum at "
                    "the start.",
                    "Start higher up V, or raise k.",
                )
            # As late as may be, but before any feature that is sharp enough to excite the mode.
            first = (allowed[:, :-1] & ~allowed[:, 1:]).argmax(axis=1)
            frequency, rise = self._transfer.wave(kappa[np.arange(len(k)), first], first, 0)
        else:
            first, g = np.zeros(len(k), int), self._growth[0, 0]
            frequency, rise = np.tile(kappa[:, 0], (2, 1)), np.full((2, len(k)), 0.5 * g)
            if self._vacuum != "plane":
                mass, slope = self._mass[:, :, 0, 0, None]
                frequency = np.sqrt(frequency**2 + mass)
                rise -= (slope + 2 * g * mass) / (4 * frequency**2)
        return np.array([np.ones_like(rise), rise - 1j * frequency]) / np.sqrt(2 * frequency), first

    def reading(self, kappa: FloatArray, state: FloatArray, expansion: FloatArray) -> FloatArray:
        """√P over |u|, from P_S = k³|μ/z|²/2π² and P_T = 32k³|μ/a|²/π, with z = aφ̇/H."""
        shares = np.array([2 * expansion**2 / state[V] ** 2, np.full(np.shape(expansion), 32)])
        return np.asarray(
            np.sqrt(shares.reshape(2, -1) / np.pi) * np.exp(state[LOG_W]) * kappa**1.5
        )

    def powers(self, k: FloatArray) -> Powers:
        """P_S and P_T at the end of inflation, for a row of k in the universe's `k_range`.

        After a bounce, each mode is split at the onset of inflation into two travelling waves. If
        they end with sizes A and B, P swings between (A − B)² and (A + B)² as k turns their
        relative phase, about a mean of A² + B². That split does not enter P itself.
        """
        background = self.background
        kappa = k[:, None] * np.exp(-self._transfer.log_scale)
        state, first = self._start(k, kappa)
        panels = self._transfer.matrices(kappa, np.arange(kappa.shape[1]) >= first[:, None])
        last = k * np.exp(-background.log_scale[-1, -1])
        reading = self.reading(last, background.state[:, -1, -1], background.expansion[-1, -1])
        # Where aw is least, every mode is as far inside the horizon as it gets.
        split = max(background.onset, 1) if self._vacuum else 1
        value, slope = (total_product(panels[..., :split]) * state).sum(axis=1)
        from_value, from_slope = total_product(panels[..., split:])[0] * reading
        power = np.abs(from_value * value + from_slope * slope) ** 2
        if self._vacuum is None:
            return Powers(power, power, power, power)
        mass, square = self._mass[0, :, split, 0, None], kappa[:, split] ** 2
        # √(κ² + mass), with the mass faded out where it would make that imaginary.
        frequency = np.sqrt(square + mass / (1 + (2 * mass / square) ** 2))  # κ⁴ would overflow
        forward = 0.5 * self._growth[split, 0] - 1j * frequency
        alpha = (slope - forward.conj() * value) / (forward - forward.conj())
        one, other = np.abs([alpha, value - alpha]) * np.abs(from_value + from_slope * forward)
        return Powers(power, (one - other) ** 2, (one + other) ** 2, one**2 + other**2)
