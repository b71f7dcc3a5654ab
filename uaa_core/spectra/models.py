"""`Inflation` and `LoopCosmology`: their arguments, checks and normalisation. G = ħ = c = 1."""

import math
from collections.abc import Callable
from typing import Self

import numpy as np
from scipy.integrate import solve_ivp

from ..errors import AccuracyError, InputError, unwarned
from ..potentials.bounce import DressedMetric, Hybrid
from ..special import roots
from ..support.arrays import Array, FloatArray
from ..support.checks import Range, one_of, real
from ..support.lazy import cached_property
from .background import CRITICAL_DENSITY, FRIEDMANN, LOG_A, LOG_W, PHI
from .modes import DEEP
from .pivot import pivot
from .universe import Universe

APPROACHES = ("dressed", "hybrid")
VACUA = ("plane", "adiabatic", "bounce")

_START = Range(-1e7, -1e-3)
_LEAST_DENSITY = 1e-60
_AMPLITUDE = Range(1e-20, 1e-2)
_AMPLITUDE_TOLERANCE = 1e-8  # relative; much less would chase the spectrum's own error


class _Model(Universe):
    """A universe that can be made again with V rescaled."""

    def _scaled(self, factor: float) -> Self:
        options = self._options | {"factor": self._options["factor"] * factor}
        if "phi_dot" in options:
            options["phi_dot"] *= math.sqrt(factor)
        make: Callable[..., Self] = type(self)
        return make(self._inflaton.text, **options, **self._values)

    def normalised(self, amplitude: float = 2.1e-9, e_folds: float = 55) -> Self:
        """The same model, with V multiplied so that A_s has this value at the pivot.

        A_s is proportional to V in general relativity, and nearly so after a bounce. So this is
        Newton's method for ln A_s against the factor's logarithm, with the slope taken as 1.

        Args:
            amplitude: A_s, a pure number.
            e_folds: before the end of inflation, at which the pivot leaves the horizon.
        """
        amplitude, latest = _AMPLITUDE.check("amplitude", amplitude), self

        def step(log_factor: Array) -> Array:
            nonlocal latest
            latest = self._scaled(math.exp(log_factor)) if log_factor else self
            return np.log(amplitude / pivot(latest, e_folds).amplitude)

        refusal = AccuracyError(
            "A_s does not settle as V is rescaled.", "Move the pivot from the bounce."
        )
        with unwarned():  # of the tilt, which is not used
            roots.newton(step, np.zeros(()), _AMPLITUDE_TOLERANCE, refusal)
        return latest


class Inflation(_Model):
    """A scalar field in general relativity: H² = (8π/3) ρ, with ρ = φ̇²/2 + V.

    All is in Planck units with G = ħ = c = 1, so φ is in Planck masses, and not reduced ones. It
    has `e_folds`, `k_range`, `history`, `crossings(k)` and `normalised(amplitude, e_folds)`.

    Args:
        potential: V as text in `phi`, read as `Formula` reads it.
        phi: the field at t = 0.
        phi_dot: its rate of change then.
        factor: multiplies V.
        log_a: ln a at t = 0, which sets the unit of k.
        parameters: a value for each other name in the text.

    Example:
        >>> print(f"{Inflation('m^2*phi^2/2', phi=3.5, m=1.21e-6).e_folds:.1f}")
        77.9
    """

    def __init__(
        self,
        potential: str,
        phi: float,
        phi_dot: float = 0.0,
        *,
        factor: float = 1.0,
        log_a: float = 0.0,
        **parameters: float,
    ) -> None:
        speed, log_a = real("phi_dot", phi_dot), Range(-100, 100).check("log_a", log_a)
        options = {"phi": phi, "phi_dot": speed, "factor": factor, "log_a": log_a}
        super().__init__(potential, options, parameters)
        if not _LEAST_DENSITY < 0.5 * speed * speed + self._height < 1e3:
            raise InputError(
                "phi",
                f"and phi_dot must give a density from {_LEAST_DENSITY:g} to 1000, in Planck units",
            )

    def _initial(self) -> tuple[float, float]:
        return self._options["phi_dot"], self._options["log_a"]

    def classical(self) -> "Inflation":
        return self


class LoopCosmology(_Model):
    """A scalar field in loop quantum cosmology: H² = (8π/3) ρ (1 − ρ/ρ_c), with ρ_c = 0.41.

    The bounce is at t = 0, where a = 1 and φ̇ > 0. All is in Planck units with G = ħ = c = 1, so φ
    is in Planck masses, and not reduced ones. It has what `Inflation` has, and `classical()`.

    Args:
        potential: V as text in `phi`, read as `Formula` reads it.
        phi: the field at the bounce.
        approach: "dressed" metric or "hybrid", for the modes' effective mass.
        vacuum: "plane", the wave e^(−ikη)/√(2k) at `start`; "adiabatic", the second-order
            adiabatic vacuum at `start`; or "bounce", that vacuum at t = 0.
        start: a time in the contraction, from −1e7.
        factor: multiplies V.
        parameters: a value for each other name in the text.

    Example:
        >>> print(f"{LoopCosmology('m^2*phi^2/2', phi=1.2, m=1.21e-6).e_folds:.1f}")
        74.9
    """

    def __init__(
        self,
        potential: str,
        phi: float,
        approach: str = "dressed",
        *,
        vacuum: str = "plane",
        start: float = -1000.0,
        factor: float = 1.0,
        **parameters: float,
    ) -> None:
        self._is_hybrid = one_of("approach", approach, APPROACHES) == "hybrid"
        self.vacuum, start = one_of("vacuum", vacuum, VACUA), _START.check("start", start)
        self._start = 0.0 if vacuum == "bounce" else start
        if vacuum != "bounce":
            self.bounce = Hybrid() if self._is_hybrid else DressedMetric()
        options = {"phi": phi, "approach": approach, "vacuum": vacuum, "start": start}
        super().__init__(potential, options | {"factor": factor}, parameters)
        if not self._height < CRITICAL_DENSITY:
            raise InputError(
                "phi",
                f"is where V = {self._height:.3g} is above the critical density, "
                f"{CRITICAL_DENSITY}. Bounce lower down V",
            )

    def _initial(self) -> tuple[float, float]:
        return math.sqrt(2 * (CRITICAL_DENSITY - self._height)), 0.0

    def classical(self) -> Inflation:
        """General relativity with the same end of inflation, and the same units of k.

        It is on the slow-roll attractor, and begins early enough for k from about 1e-6.
        """
        return self._classical

    @cached_property
    def _classical(self) -> Inflation:
        """Follow slow roll, dφ/dN = −V_φ/8πV, back from where this universe has settled into it.

        ln a at the start is then chosen so that both have the same a at the end of inflation.
        """
        background = self.background
        log_a = background.state[LOG_A, background.onset :].ravel()
        settled = np.searchsorted(log_a, log_a[0] + min(8, 0.5 * self.e_folds))
        inflating = background.state[:, background.onset :].reshape(len(background.state), -1)
        state = inflating[:, settled]

        def uphill(_: float, phi: FloatArray) -> FloatArray:
            value, slope = self._inflaton.series(phi, 2)
            return np.asarray(slope / (8 * np.pi * value))

        earlier = state[LOG_A] + state[LOG_W] - math.log(1e-6 / DEEP) + 3
        phi = float(solve_ivp(uphill, (0, earlier), [state[PHI]], rtol=1e-6, max_step=1).y[0, -1])
        value, slope = self._inflaton.series(phi, 2)
        speed = float(-slope / (3 * math.sqrt(FRIEDMANN * value)))
        arguments = {"factor": self._options["factor"], **self._values}
        trial = Inflation(self._inflaton.text, phi, speed, **arguments).background.state[:, -1, -1]
        end = background.state[:, -1, -1]
        if abs(trial[LOG_W] - end[LOG_W]) > 1e-4:
            raise InputError("potential", "has no slow-roll past that ends as this universe does")
        log_a_then = float(end[LOG_A] - trial[LOG_A])
        return Inflation(self._inflaton.text, phi, speed, log_a=log_a_then, **arguments)
