"""A universe as the spectra see it: its background, and the solvers of its modes.

The two kinds that a user makes are in `models.py`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..errors import AccuracyError, InputError, unwarned, warn
from ..formulas import syntax
from ..potentials.bounce import Bounce
from ..special import chebyshev
from ..support.arguments import as_arguments
from ..support.arrays import FloatArray, read_only
from ..support.checks import Range, one_of, real
from ..support.lazy import cached_property
from . import planck
from .background import (
    LOG_A,
    LOG_W,
    PHI,
    ROOT_4PI,
    TIME,
    Background,
    V,
    initial_state,
)
from .direct import Direct
from .evolution import evolve
from .inflaton import FARTHEST, Inflaton
from .modes import Modes

_FACTOR = Range(1e-30, 1e30)
_LEAST_K = 1e-9  # after a bounce; a longer mode is lost in rounding
# Panels this much finer share no edge with the usual ones, and so no error either.
_FINER = 1.37
#: Options that a `repr` leaves out, as it does any that is None.
_USUAL = {"factor": 1, "log_a": 0, "vacuum": "plane", "units": "planck"}
_USUAL["scalar_mass"] = "expanding"

_is_on_trial: ContextVar[bool] = ContextVar("other units", default=False)


def names_in(text: str, valued: Collection[str]) -> set[str]:
    """None if the text is at fault, which is refused when it is bound."""
    try:
        return set(syntax.parse(text, valued, "phi").names)
    except InputError:
        return set()


@dataclass(frozen=True, eq=False)
class History:
    """The background in the universe's units, in order of time.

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
    promised to other programs. They have G = 1 whatever the `units`, and an a that is larger by
    the Planck mass, so that their k is the user's.
    """

    vacuum: str | None = None  # None in general relativity
    bounce: Bounce | None = None  # the potential of the bounce, if the modes pass through one
    _start: float | None = None
    _variant = "expanding"

    def __init__(
        self, potential: str, options: dict[str, Any], parameters: dict[str, float]
    ) -> None:
        self._text, self._options = potential, options
        self._values = {name: real(name, value) for name, value in sorted(parameters.items())}
        self.units = one_of("units", options["units"], tuple(planck.PLANCK_MASS))
        self._planck_mass = mass = planck.PLANCK_MASS[self.units]
        options["factor"] = _FACTOR.check("factor", options["factor"])
        for name in ("phi", "end_at"):
            if options[name] is not None:
                options[name] = Range(-FARTHEST, FARTHEST).scaled(mass).check(name, options[name])
        self._end_at = None if options["end_at"] is None else options["end_at"] / mass
        unvalued = names_in(potential, [*self._values, *planck.SYMBOLS]) - self._values.keys()
        self._symbols = planck.symbol_values(sorted(unvalued), self.units)
        self._inflaton = Inflaton(potential, self._values | self._symbols, options["factor"], mass)
        for name in parameters:
            if name not in self._inflaton.names:
                raise InputError(name, "is not a parameter of the potential")
        with self.naming_the_other_units():
            if options["phi"] is not None:
                with np.errstate(invalid="ignore"):
                    height = float(self._inflaton(options["phi"] / mass))
                if not height >= 0:
                    what = "below zero" if height < 0 else "not a real number"
                    raise InputError("phi", f"is where V is {what}. Start elsewhere, or change V")
                self._check_height(height)
        if self._misread:
            warn(self._misread)

    @cached_property
    def _misread(self) -> str:
        values = self._values | self._symbols
        return planck.misread(self._inflaton.tree, values, self._values, self.units)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was understood or chosen: each Planck mass in V, doubtful units, a found start."""
        said = [planck.described(*pair) for pair in self._symbols.items()]
        return *said, *filter(None, [self._misread])

    def _with(self, values: Mapping[str, float] | None = None, **options: Any) -> Self:
        """The same, but for these parameters and options."""
        make: Callable[..., Self] = type(self)
        with unwarned():
            return make(
                self._text, **{**self._options, **options, **self._values, **(values or {})}
            )

    @contextmanager
    def naming_the_other_units(self, e_folds: float = 0.0) -> Iterator[None]:
        """Add to a refusal that the other units would give so many e-folds, if they would."""
        try:
            yield
        except InputError as refusal:
            other = planck.OTHER[self.units]
            if _is_on_trial.get() or "units=" in refusal.reason or "units" in self._values:
                raise
            token = _is_on_trial.set(True)
            try:
                lasts = self._with(units=other).e_folds
            except (InputError, AccuracyError):
                lasts = -1.0
            finally:
                _is_on_trial.reset(token)
            if lasts < e_folds:
                raise
            raise InputError(
                refusal.field,
                f"{refusal.reason}. Or is V from a paper with {planck.CONVENTIONS[other]}? With "
                f'units="{other}" inflation lasts {lasts:.1f} e-folds',
            ) from None

    @abstractmethod
    def _check_height(self, height: float) -> None:
        """Of V at t = 0, with G = 1."""

    @abstractmethod
    def _initial(self) -> tuple[float, float]:
        """φ and φ̇ at t = 0, with G = 1."""

    @abstractmethod
    def classical(self) -> "Universe":
        """General relativity with the same end of inflation, and the same units of k."""

    @abstractmethod
    def normalised(self, amplitude: float = 2.1e-9, e_folds: float = 55) -> Self:
        """The same model, with V multiplied so that A_s has this value at the pivot."""

    def defining_values(self) -> tuple[object, ...]:
        return self._inflaton.text, *self._options.items(), *self._values.items()

    def __repr__(self) -> str:
        given = {name: value for name, value in self._options.items() if _USUAL.get(name) != value}
        if "phi" not in given:
            del given["phi_dot"]
        listed = as_arguments(given | self._values)
        return f"{type(self).__name__}({self._inflaton.text!r}{listed})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Universe) and other.defining_values() == self.defining_values()

    def __hash__(self) -> int:
        return hash(self.defining_values())

    def __str__(self) -> str:
        return "\n".join([repr(self), *self.notes])

    @property
    def tex(self) -> str:
        return self._inflaton.tex

    @property
    def _log_a(self) -> float:
        """At t = 0."""
        return float(self._options.get("log_a", 0)) + math.log(self._planck_mass)

    def _evolved(self, fineness: float) -> Background:
        """The background from t = 0, whose state is laid out in `background.py`."""
        state = initial_state(self._inflaton, *self._initial(), self._log_a)
        return evolve(self._inflaton, state, self._start, self._end_at, fineness)

    @cached_property
    def background(self) -> Background:
        with self.naming_the_other_units():
            return self._evolved(1)

    @cached_property
    def _finer(self) -> Background:
        return self._evolved(_FINER)

    @cached_property
    def modes(self) -> tuple[Modes, Modes]:
        """Two solvers that share no panel, the better first. Their difference gives the error."""
        arguments = self._inflaton, self._variant, self.vacuum
        coarse = Modes(self.background, *arguments, 1e-12)
        return Modes(self._finer, *arguments, 1e-13), coarse

    @cached_property
    def direct(self) -> tuple[Direct, Direct]:
        """The same for direct integration."""
        initial = np.array([*self._initial(), self._log_a, 0])
        arguments = self._inflaton, initial, self._start, self._end_at, self._variant, self.vacuum
        return Direct(*arguments, is_rough=False), Direct(*arguments, is_rough=True)

    @property
    def e_folds(self) -> float:
        """Of inflation, from where φ̇² falls below V to its last rise through V, or `end_at`."""
        return self.background.e_folds

    @property
    def k_range(self) -> Range:
        """The modes that have a vacuum to start from, and leave the horizon before the end."""
        scale = np.exp(self.background.log_scale)
        if self.vacuum is None:
            low = max(run.least_k for run in self.modes)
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
        mass = self._planck_mass
        scaled = state[TIME] / mass, state[LOG_A] - math.log(mass), mass * state[PHI]
        rows = read_only(np.array([*scaled, mass**2 * speed, mass * w * expansion, state[V] ** 2]))
        time, log_a, phi, phi_dot, hubble, epsilon = rows
        return History(time, log_a, phi, phi_dot, hubble, epsilon, 3 * expansion + pull)

    def crossings(self, k: float) -> FloatArray:
        """The times at which k = a|H|, to about four digits."""
        history = self.history
        gap = np.exp(history.log_a) * np.abs(history.hubble) / real("k", k) - 1
        at = np.flatnonzero((gap[:-1] < 0) != (gap[1:] < 0))
        share = gap[at] / (gap[at] - gap[at + 1])
        return np.asarray(history.time[at] + share * np.diff(history.time)[at])
