"""A universe as the spectra see it: its background, and the solvers of its modes.

G = ħ = c = 1. The two kinds that a user makes are in `models.py`.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..errors import InputError
from ..potentials.bounce import Bounce
from ..special import chebyshev
from ..support.arguments import as_arguments
from ..support.arrays import FloatArray, read_only
from ..support.checks import Range, real
from ..support.lazy import cached_property
from .background import (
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

_FACTOR = Range(1e-30, 1e30)
_LEAST_K = 1e-9  # after a bounce; a longer mode is lost in rounding
# Panels this much finer share no edge with the usual ones, and so no error either.
_FINER = 1.37


@dataclass(frozen=True, eq=False)
class History:
    """The background in Planck units, in order of time.

    With w = √(8πρ/3), which is H in general relativity.
    """

    time: FloatArray
    log_a: FloatArray
    phi: FloatArray
    phi_dot: FloatArray
    hubble: FloatArray
    epsilon: FloatArray  # 3φ̇²/2ρ, which is −Ḣ/H² in general relativity
    eta: np.ma.MaskedArray  # −φ̈/(wφ̇), masked where φ̇ = 0


class Universe(ABC):
    """The background is evolved when it is first needed.

    `vacuum`, `bounce`, `background`, `modes` and `direct` serve the rest of `spectra/`, and are not
    promised to other programs.
    """

    vacuum: str | None = None  # None in general relativity
    bounce: Bounce | None = None  # the potential of the bounce, if the modes pass through one
    _start: float | None = None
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
    def classical(self) -> "Universe":
        """General relativity with the same end of inflation, and the same units of k."""

    @abstractmethod
    def normalised(self, amplitude: float = 2.1e-9, e_folds: float = 55) -> Self:
        """The same model, with V multiplied so that A_s has this value at the pivot."""

    def defining_values(self) -> tuple[object, ...]:
        return self._inflaton.text, *self._options.items(), *self._values.items()

    def __repr__(self) -> str:
        usual = {"factor": 1, "log_a": 0, "vacuum": "plane", "start": -1000}
        given = {name: value for name, value in self._options.items() if usual.get(name) != value}
        listed = as_arguments(given | self._values)
        return f"{type(self).__name__}({self._inflaton.text!r}{listed})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Universe) and other.defining_values() == self.defining_values()

    def __hash__(self) -> int:
        return hash(self.defining_values())

    @property
    def tex(self) -> str:
        return self._inflaton.tex

    def _evolved(self, fineness: float) -> Background:
        """The background from t = 0, whose state is laid out in `background.py`."""
        speed, log_a = self._initial()
        w = math.sqrt(FRIEDMANN * (0.5 * speed**2 + self._height))
        state = np.array([self._options["phi"], ROOT_4PI * speed / w, math.log(w), 0, log_a, 0])
        return evolve(self._inflaton, state, self._start, fineness)

    @cached_property
    def background(self) -> Background:
        return self._evolved(1)

    @cached_property
    def modes(self) -> tuple[Modes, Modes]:
        """Two solvers that share no panel, the better first. Their difference gives the error."""
        arguments = self._inflaton, self._is_hybrid, self.vacuum
        fine = Modes(self._evolved(_FINER), *arguments, 1e-13)
        return fine, Modes(self.background, *arguments, 1e-12)

    @cached_property
    def direct(self) -> tuple[Direct, Direct]:
        """The same for direct integration."""
        initial = np.array([self._options["phi"], *self._initial(), 0])
        arguments = self._inflaton, initial, self._start, self._is_hybrid, self.vacuum
        return Direct(*arguments, is_rough=False), Direct(*arguments, is_rough=True)

    @property
    def e_folds(self) -> float:
        """Of inflation, from where φ̇² falls below V to where it last rises through V."""
        return self.background.e_folds

    @property
    def k_range(self) -> Range:
        """The modes that have a vacuum to start from, and leave the horizon before the end."""
        scale = np.exp(self.background.log_scale)
        if self.vacuum is None:
            low = DEEP * max(
                scale[:, 0].min(), np.exp(self.modes[0].background.log_scale[:, 0].min())
            )
        elif self.vacuum == "plane":
            low = _LEAST_K
        else:
            low = max(_LEAST_K, self.modes[1].least_k * (1 + 1e-6))
        return Range(float(low), float(scale[-1, -1]))

    @cached_property
    def history(self) -> History:
        """From the earliest time that the modes need to the end of inflation."""
        background = self.background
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
        """The times at which k = a|H|, in Planck units and to about four digits."""
        history = self.history
        gap = np.exp(history.log_a) * np.abs(history.hubble) / real("k", k) - 1
        at = np.flatnonzero((gap[:-1] < 0) != (gap[1:] < 0))
        share = gap[at] / (gap[at] - gap[at + 1])
        return np.asarray(history.time[at] + share * np.diff(history.time)[at])
