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
from .background import LOG_W, PHI, ROOT_4PI, Background, V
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
        variant: str,
        vacuum: str | None,
        negligible: float,
    ) -> None:
        self.background, self._vacuum = background, vacuum
        equation = mode_equation(background, inflaton, variant, TERMS)
        self.barrier, self._mass = equation.barrier[0], equation.mass[:2]
        self._growth = equation.growth[0, 0]
        self._transfer = Transfer(background, equation, negligible)
        # W holds −V_φφ/w², so at a kink the scalar's u′ jumps by −[V_φ] u/(w²φ′).
        speed = background.state[V, :, 0] * np.exp(2 * background.state[LOG_W, :, 0]) / ROOT_4PI
        kinks = inflaton.kinks(background.state[PHI])
        self._kicks = {panel: -rise / speed[panel] for panel, rise in kinks.items()}
        self._first_kink = min(kinks, default=None)
        # The least κ at which a mode may start on each panel. None may start after a kink.
        self._deep = np.maximum(self._transfer.threshold, DEEP)[: self._first_kink]

    @property
    def least_k(self) -> float:
        """Below which there is no adiabatic vacuum to start from.

        Before a bounce, that is where k² + s ≤ 0 at the start.
        """
        if self._vacuum is None:
            return float((self._deep * np.exp(self._transfer.log_scale[: self._first_kink])).min())
        tallest = max(-self._mass[0, :, 0, 0].min(), 0)
        return float(np.sqrt(tallest) * np.exp(self.background.log_scale[0, 0]))

    @property
    def period(self) -> float:
        """In k, of the oscillation from a bounce or else the first kink: π over the η since."""
        background = self.background
        since = self._first_kink
        if self._vacuum is not None:
            since = int(np.abs(background.expansion[:, 0]).argmin())
        if since is None:
            return np.inf
        spans = np.exp(-background.log_scale) @ chebyshev.WEIGHTS * background.lengths
        return float(np.pi / spans[since:].sum())

    def _start(self, k: FloatArray, kappa: FloatArray) -> tuple[ComplexArray, np.ndarray]:
        """(u, u′) as (2, kind, k), and the panel at whose start each mode has them.

        The vacuum is u = (2Ω)^(−½) exp(−i∫Ω dx), so u′/u = rise − iΩ with rise = −Ω′/2Ω. In general
        relativity Ω is the Liouville–Green series. Before a bounce it is κ for the plane wave, and
        √(κ² + s/(aw)²) for the adiabatic vacuum.
        """
        if self._vacuum is None:
            allowed = kappa[:, : self._first_kink] >= self._deep * (1 - 1e-9)
            if not allowed.any(axis=1).all():
                raise AccuracyError(
                    f"The mode k = {k[~allowed.any(axis=1)][0]:.6g} is not yet in a vacuum at "
                    "the start.",
                    "Start higher up V, or raise k.",
                )
            # As late as may be, but before any feature that is sharp enough to excite the mode.
            first = (allowed & ~np.pad(allowed[:, 1:], ((0, 0), (0, 1)))).argmax(axis=1)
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

        Each mode is split into two travelling waves: at the onset of inflation after a bounce, and
        else just after the first kink. If they end with sizes A and B, P swings between (A − B)²
        and (A + B)² as k turns their relative phase, about a mean of A² + B². That split does not
        enter P itself.
        """
        background = self.background
        kappa = k[:, None] * np.exp(-self._transfer.log_scale)
        state, first = self._start(k, kappa)
        panels = self._transfer.matrices(kappa, np.arange(kappa.shape[1]) >= first[:, None])
        for panel, kick in self._kicks.items():  # u′ += kick·u, at the end of the panel before
            panels[1, :, 0, :, panel - 1] += kick * panels[0, :, 0, :, panel - 1]
        last = k * np.exp(-background.log_scale[-1, -1])
        reading = self.reading(last, background.state[:, -1, -1], background.expansion[-1, -1])
        # Where aw is least, every mode is as far inside the horizon as it gets.
        split = (background.onset if self._vacuum else self._first_kink) or 1
        value, slope = (total_product(panels[..., :split]) * state).sum(axis=1)
        from_value, from_slope = total_product(panels[..., split:])[0] * reading
        power = np.abs(from_value * value + from_slope * slope) ** 2
        if self._vacuum is None and self._first_kink is None:
            return Powers(power, power, power, power)
        mass, square = self._mass[0, :, split, 0, None], kappa[:, split] ** 2
        # √(κ² + mass), with the mass faded out where it would make that imaginary.
        frequency = np.sqrt(square + mass / (1 + (2 * mass / square) ** 2))  # κ⁴ would overflow
        forward = 0.5 * self._growth[split, 0] - 1j * frequency
        alpha = (slope - forward.conj() * value) / (forward - forward.conj())
        one, other = np.abs([alpha, value - alpha]) * np.abs(from_value + from_slope * forward)
        band = np.array([(one - other) ** 2, (one + other) ** 2, one**2 + other**2])
        if self._vacuum is None:  # a mode that has left the horizon by the kink is no wave
            band = np.where(k < 0.5 * self.period, power, band)
        return Powers(power, *band)
