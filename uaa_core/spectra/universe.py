"""`Inflation` and `LoopCosmology`: their checks, and what they report. G = ħ = c = 1."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.integrate import solve_ivp

from ..errors import InputError
from ..special import chebyshev
from ..support.arrays import FloatArray, read_only
from ..support.checks import Range, one_of, real
from ..support.lazy import cached_property
from ..support.tables import as_arguments
from .background import (
    CRITICAL_DENSITY,
    FRIEDMANN,
    LOG_A,
    LOG_W,
    PHI,
    ROOT_4PI,
    TIME,
    Background,
    V,
    evolve,
)
from .direct import Direct
from .inflaton import FARTHEST, Inflaton
from .modes import DEEP, Modes

APPROACHES = ("dressed", "hybrid")
VACUA = ("plane", "adiabatic", "bounce")

_FACTOR = Range(1e-30, 1e30)
_START = Range(-1e7, -1e-3)
_LEAST_K = 1e-9  # after a bounce
_LEAST_DENSITY = 1e-60


@dataclass(frozen=True, eq=False)
class History:
    """The background, in order of time. With w = √(8πρ/3), which is H in general relativity."""

    time: FloatArray
    log_a: FloatArray
    phi: FloatArray
    phi_dot: FloatArray
    hubble: FloatArray
    epsilon: FloatArray  # 3φ̇²/2ρ, which is −Ḣ/H² in general relativity
    eta: np.ma.MaskedArray  # −φ̈/(wφ̇), masked where φ̇ = 0


class Universe(ABC):
    """What the two have in common. The background is evolved when it is first needed."""

    _start: float | None = None
    _vacuum: str | None = None
    _is_hybrid = False

    def __init__(
        self, potential: str, options: dict[str, Any], parameters: dict[str, float]
    ) -> None:
        self._values = {name: real(name, value) for name, value in sorted(parameters.items())}
        options["phi"] = Range(-FARTHEST, FARTHEST).check("phi", options["phi"])
        options["factor"] = _FACTOR.check("factor", options["factor"])
        self._inflaton, self._options = (
            Inflaton(potential, self._values, options["factor"]),
            options,
        )
        for name in parameters:
            if name not in self._inflaton.names:
                raise InputError(name, "is not a parameter of the potential")
        with np.errstate(invalid="ignore"):
            self._height = float(self._inflaton(options["phi"]))
        if not self._height >= 0:
            what = "below zero" if self._height < 0 else "not a real number"
            raise InputError("phi", f"is where V is {what}. Start elsewhere, or change V")

    @abstractmethod
    def _initial(self) -> tuple[float, float]:
        """φ̇ and ln a at t = 0."""

    @abstractmethod
    def classical(self) -> "Inflation":
        """General relativity with the same end of inflation, and the same units of k."""

    def defining_values(self) -> tuple[object, ...]:
        return self._inflaton.text, *self._options.items(), *self._values.items()

    def __repr__(self) -> str:
        usual = {"factor": 1, "log_a": 0, "vacuum": "plane", "start": -1000}
        given = {name: value for name, value in self._options.items() if usual.get(name) != value}
        listed = as_arguments(given | self._values)
        return f"{type(self).__name__}({self._inflaton.text!r}{listed})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Universe) and repr(other) == repr(self)

    def __hash__(self) -> int:
        return hash(repr(self))

    @property
    def tex(self) -> str:
        return self._inflaton.tex

    def _evolved(self, fineness: float) -> Background:
        speed, log_a = self._initial()
        w = math.sqrt(FRIEDMANN * (0.5 * speed**2 + self._height))
        state = np.array([self._options["phi"], ROOT_4PI * speed / w, math.log(w), 0, log_a, 0])
        return evolve(self._inflaton, state, self._start, fineness)

    @cached_property
    def _background(self) -> Background:
        return self._evolved(1)

    @cached_property
    def _modes(self) -> tuple[Modes, Modes]:
        """Two sets that share no panel, the better first. Their gap measures the error."""
        arguments = self._inflaton, self._is_hybrid, self._vacuum
        return Modes(self._evolved(1.37), *arguments, 1e-13), Modes(
            self._background, *arguments, 1e-12
        )

    @cached_property
    def _direct(self) -> tuple[Direct, Direct]:
        initial = np.array([self._options["phi"], *self._initial(), 0])
        arguments = self._inflaton, initial, self._start, self._is_hybrid, self._vacuum
        return Direct(*arguments, is_rough=False), Direct(*arguments, is_rough=True)

    @property
    def e_folds(self) -> float:
        """Of inflation, from where φ̇² falls below V to where it last rises through V."""
        return self._background.e_folds

    @property
    def k_range(self) -> Range:
        """The modes that have a vacuum to start from, and leave the horizon before the end."""
        scale = np.exp(self._background.log_scale)
        if self._vacuum is None:
            low = DEEP * max(
                scale[:, 0].min(), np.exp(self._modes[0].background.log_scale[:, 0].min())
            )
        elif self._vacuum == "plane":
            low = _LEAST_K
        else:
            low = max(_LEAST_K, self._modes[1].least_k * (1 + 1e-6))
        return Range(float(low), float(scale[-1, -1]))

    @cached_property
    def history(self) -> History:
        """From the earliest time that the modes need to the end of inflation."""
        background = self._background
        state = chebyshev.in_line(background.state)
        w, expansion = np.exp(state[LOG_W]), chebyshev.in_line(background.expansion)
        speed = state[V] * w / ROOT_4PI
        pull = np.ma.divide(self._inflaton.series(state[PHI], 2)[1], w * speed)
        rows = read_only(
            np.array([*state[[TIME, LOG_A, PHI]], speed, w * expansion, state[V] ** 2])
        )
        time, log_a, phi, phi_dot, hubble, epsilon = rows
        return History(time, log_a, phi, phi_dot, hubble, epsilon, 3 * expansion + pull)

    def crossings(self, k: float) -> FloatArray:
        """The times at which k = a|H|, to about four digits."""
        history = self.history
        gap = np.exp(history.log_a) * np.abs(history.hubble) / real("k", k) - 1
        at = np.flatnonzero((gap[:-1] < 0) != (gap[1:] < 0))
        share = gap[at] / (gap[at] - gap[at + 1])
        return np.asarray(history.time[at] + share * np.diff(history.time)[at])

    def _scaled(self, factor: float) -> Self:
        options = self._options | {"factor": self._options["factor"] * factor}
        if "phi_dot" in options:
            options["phi_dot"] *= math.sqrt(factor)
        make: Callable[..., Self] = type(self)
        return make(self._inflaton.text, **options, **self._values)

    def normalised(self, amplitude: float = 2.1e-9, e_folds: float = 55) -> Self:
        """The same model, with V multiplied so that A_s has this value at the pivot.

        Args:
            amplitude: A_s.
            e_folds: before the end of inflation, at which the pivot leaves the horizon.
        """
        from .pivot import normalised  # which needs this module

        return normalised(self, amplitude, e_folds)


class Inflation(Universe):
    """A scalar field in general relativity: H² = (8π/3) ρ, with ρ = φ̇²/2 + V.

    Args:
        potential: V as text in `phi`, read as `Formula` reads it.
        phi: at t = 0.
        phi_dot: the same.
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


class LoopCosmology(Universe):
    """A scalar field in loop quantum cosmology: H² = (8π/3) ρ (1 − ρ/ρ_c), with ρ_c = 0.41.

    The bounce is at t = 0, where a = 1 and φ̇ > 0.

    Args:
        potential: V as text in `phi`, read as `Formula` reads it.
        phi: at the bounce.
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
        self._vacuum, start = one_of("vacuum", vacuum, VACUA), _START.check("start", start)
        self._start = 0.0 if vacuum == "bounce" else start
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
        """On the slow-roll attractor, begun early enough for k from about 1e-6."""
        return self._classical

    @cached_property
    def _classical(self) -> Inflation:
        background = self._background
        log_a = background.state[LOG_A, background.onset :].ravel()
        settled = np.searchsorted(log_a, log_a[0] + min(8, 0.5 * self.e_folds))
        state = background.state[:, background.onset :].reshape(len(background.state), -1)[
            :, settled
        ]

        def uphill(_: float, phi: FloatArray) -> FloatArray:
            value, slope = self._inflaton.series(phi, 2)
            return np.asarray(slope / (8 * np.pi * value))

        earlier = state[LOG_A] + state[LOG_W] - math.log(1e-6 / DEEP) + 3
        phi = float(solve_ivp(uphill, (0, earlier), [state[PHI]], rtol=1e-6, max_step=1).y[0, -1])
        value, slope = self._inflaton.series(phi, 2)
        speed = float(-slope / (3 * math.sqrt(FRIEDMANN * value)))
        arguments = {"factor": self._options["factor"], **self._values}
        trial = Inflation(self._inflaton.text, phi, speed, **arguments)._background.state[:, -1, -1]
        end = background.state[:, -1, -1]
        if abs(trial[LOG_W] - end[LOG_W]) > 1e-4:
            raise InputError("potential", "has no slow-roll past that ends as this universe does")
        log_a_then = float(end[LOG_A] - trial[LOG_A])
        return Inflation(self._inflaton.text, phi, speed, log_a=log_a_then, **arguments)
