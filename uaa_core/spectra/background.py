"""The homogeneous universe, on Chebyshev panels in the time x, with dx = w dt and w = √(8πρ/3).

x counts e-folds in general relativity, and is regular at a bounce. With v = √(4π) φ̇/w, ε = v² and
T = H/w, which is 1 or else tanh θ:

    φ′ = v/√(4π),   v′ = −3(V/ρ) T v − √(4π) V_φ/w²,   (ln w)′ = −εT,   θ′ = ε,   (ln a)′ = T.

The friction is written with V/ρ and not with its equal, 1 − ε/3, which cancels near the bounce.
Inflation is ε < 1, which is φ̇² < V. docs/method.md, "Primordial spectra", says why this time is
used and where inflation is taken to end. G = ħ = c = 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..support.arrays import FloatArray
from .inflaton import Inflaton

CRITICAL_DENSITY = 0.41
ROOT_4PI = math.sqrt(4 * math.pi)
#: w² over ρ.
FRIEDMANN = 8 * math.pi / 3
#: Rows of a state: φ, v (not the potential), ln w, θ, ln a and the cosmic time t.
PHI, V, LOG_W, THETA, LOG_A, TIME = range(6)


@dataclass(frozen=True)
class Background:
    """From the earliest time to the end of inflation."""

    lengths: FloatArray  # of the panels, in x
    state: FloatArray  # (row, panel, node)
    is_quantum: bool
    onset: int  # the panel in which inflation begins

    @property
    def edges(self) -> FloatArray:
        return np.append(0, np.cumsum(self.lengths))

    @property
    def log_scale(self) -> FloatArray:
        """ln(aw). A mode is inside the horizon while k is above aw."""
        return np.asarray(self.state[LOG_A] + self.state[LOG_W])

    @property
    def expansion(self) -> FloatArray:
        """T = H/w."""
        return np.tanh(self.state[THETA]) if self.is_quantum else np.ones_like(self.state[THETA])

    @property
    def e_folds(self) -> float:
        """Of inflation, from where ε falls through 1 in the panel of its onset."""
        log_a, epsilon = self.state[LOG_A, self.onset], self.state[V, self.onset] ** 2
        fast = np.flatnonzero(epsilon >= 1)
        last = fast[-1] if len(fast) and fast[-1] + 1 < len(log_a) else None
        begun = log_a[0] if last is None else np.interp(-1, -epsilon[last:][:2], log_a[last:][:2])
        return float(self.state[LOG_A, -1, -1] - begun)


def slow_roll_speed(inflaton: Inflaton, phi: float) -> float:
    """φ̇ = −V_φ/3H, with H² = 8πV/3."""
    value, slope = inflaton.series(phi, 2)
    return float(-slope / (3 * math.sqrt(FRIEDMANN * value)))


def initial_state(inflaton: Inflaton, phi: float, phi_dot: float, log_a: float) -> FloatArray:
    w = math.sqrt(FRIEDMANN * (0.5 * phi_dot**2 + float(inflaton(phi))))
    return np.array([phi, ROOT_4PI * phi_dot / w, math.log(w), 0, log_a, 0])
