"""`Inflation` and `LoopCosmology`: their arguments, checks and normalisation."""

import math
from dataclasses import replace
from itertools import islice
from typing import Any, Self

import numpy as np
from scipy.integrate import solve_ivp

from ..errors import AccuracyError, InputError, unwarned
from ..potentials.bounce import DressedMetric, Hybrid
from ..special import roots
from ..support.arrays import Array, FloatArray
from ..support.checks import Range, one_of, real
from ..support.lazy import cached_property
from .background import CRITICAL_DENSITY, LOG_A, LOG_W, PHI, Background, slow_roll_speed
from .modes import DEEP
from .pivot import pivot
from .planck import PLANCK_MASS
from .start import Start, starts
from .universe import Universe, names_in

APPROACHES = ("dressed", "hybrid")
SCALAR_MASSES = ("expanding", "smooth", "class_lqc")
VACUA = ("plane", "adiabatic", "bounce")

_START = Range(-1e7, -1e-3)
_USUAL_START = -1000.0
_DENSITY = Range(1e-60, 1e3)
_AMPLITUDE = Range(1e-20, 1e-2)
_AMPLITUDE_TOLERANCE = 1e-8  # relative; much less would chase the spectrum's own error


def _or_parameters(
    text: str, parameters: dict[str, float], **options: tuple[Any, Any]
) -> dict[str, Any]:
    """Each option is (given, usual). One whose name V uses goes to `parameters`, and is usual."""
    numbers = [name for name, (given, usual) in options.items() if given != usual]
    taken = names_in(text, [*parameters, *numbers]).intersection(numbers)
    parameters |= {name: options[name][0] for name in taken}
    return {name: pair[name in taken] for name, pair in options.items()}


class _Model(Universe):
    """A universe that can be made again with V rescaled."""

    def _scaled(self, factor: float) -> Self:
        options = {"factor": self._options["factor"] * factor}
        if self._options.get("phi_dot"):
            options["phi_dot"] = self._options["phi_dot"] * math.sqrt(factor)
        return self._with(**options)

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
    """A scalar field in general relativity: H² = (8πG/3) ρ, with ρ = φ̇²/2 + V and ħ = c = 1.

    It has `e_folds`, `k_range`, `history`, `crossings(k)`, `normalised(amplitude, e_folds)`, and
    `notes` on what was understood or chosen.

    Args:
        potential: V as text in `phi`, read as `Formula` reads it. `M_pl` or `M_P` is the reduced
            Planck mass, `m_pl` the unreduced one and `G` Newton's constant, unless they are given
            a value.
        phi: the field at t = 0. By default a start on the attractor is found, at least 90 e-folds
            before the end if V has so many.
        phi_dot: its rate of change then.
        units: of all that goes in and comes out: "planck" for G = 1, or "reduced" for 8πG = 1.
        end_at: the φ at which inflation is stopped, for a model in which it does not end itself.
        factor: multiplies V.
        log_a: ln a at t = 0, which sets the unit of k.
        parameters: a value for each other name in the text.

    Example:
        >>> print(f"{Inflation('m^2*phi^2/2', phi=3.5, m=1.21e-6).e_folds:.1f}")
        77.9
        >>> plateau = Inflation("V0*tanh(phi/sqrt(6))^2", units="reduced", V0=1e-10)
        >>> print(f"{pivot(plateau).ratio:.5f}")
        0.00387
    """

    def __init__(
        self,
        potential: str,
        phi: float | None = None,
        phi_dot: float = 0.0,
        *,
        units: str | float = "planck",
        end_at: float | None = None,
        factor: float = 1.0,
        log_a: float = 0.0,
        **parameters: float,
    ) -> None:
        speed, log_a = real("phi_dot", phi_dot), Range(-100, 100).check("log_a", log_a)
        if phi is None and speed:
            raise InputError(
                "phi_dot", "needs phi. Without both, the field starts on its attractor"
            )
        options: dict[str, Any] = {"phi": phi, "phi_dot": speed}
        options |= {"factor": factor, "log_a": log_a}
        options |= _or_parameters(
            potential, parameters, units=(units, "planck"), end_at=(end_at, None)
        )
        super().__init__(potential, options, parameters)

    def _check_height(self, height: float) -> None:
        speed = self._options["phi_dot"] / self._planck_mass**2
        if 0.5 * speed * speed + height not in _DENSITY:
            allowed = _DENSITY.scaled(self._planck_mass**4)
            raise InputError("phi", f"and phi_dot must give a density {allowed}, in Planck units")

    @cached_property
    def _found(self) -> Start:
        with self.naming_the_other_units():
            found = next(starts(self._inflaton, self._end_at))
        if float(self._inflaton(found.phi)) not in _DENSITY:
            allowed = _DENSITY.scaled(self._planck_mass**4)
            raise InputError(
                "potential", f"must be {allowed} in Planck units where inflation begins"
            )
        return found

    def _initial(self) -> tuple[float, float]:
        if self._options["phi"] is None:
            return self._found.phi, self._found.phi_dot
        mass = self._planck_mass
        return self._options["phi"] / mass, self._options["phi_dot"] / mass**2

    def _evolved(self, fineness: float) -> Background:
        if fineness != 1 or self._options["phi"] is not None:
            return super()._evolved(fineness)
        state = self._found.background.state.copy()
        state[LOG_A] += self._log_a
        return replace(self._found.background, state=state)

    @cached_property
    def _on_the_start(self) -> tuple[str, ...]:
        if self._options["phi"] is not None:
            return ()
        found, at = self._found, self._inflaton.place
        said = [
            f"The field starts on its attractor at {at(found.phi)}, and inflation ends at "
            f"{at(found.end)}."
        ]
        for other in islice(starts(self._inflaton, self._end_at), 1, None):
            if float(self._inflaton(other.phi)) not in _DENSITY:  # that phi would be refused
                continue
            # Beside a hilltop, it takes many digits to say how near the start is.
            slope, half_bend = self._inflaton.series(other.phi, 3)[1:]
            digits = 4 + max(round(math.log10(1 + abs(other.phi * half_bend / slope))), 0)
            said.append(
                f"V also inflates differently, ending at {at(other.end)}. For that, pass "
                f"phi={other.phi * self._planck_mass:.{digits}g}."
            )
        return tuple(said)

    @property
    def notes(self) -> tuple[str, ...]:
        return *super().notes, *self._on_the_start

    def classical(self) -> "Inflation":
        return self


class LoopCosmology(_Model):
    """A scalar field in loop quantum cosmology: H² = (8πG/3) ρ (1 − ρ/ρ_c), with ρ_c = 0.41/G².

    The bounce is at t = 0, where a = 1. It has what `Inflation` has, and `classical()`.

    Args:
        potential, units, end_at, factor, parameters: as for `Inflation`.
        phi: the field at the bounce.
        approach: "dressed" metric or "hybrid", for the modes' effective mass.
        scalar_mass: in the dressed metric, where the theory leaves it open: "expanding", "smooth"
            or "class_lqc". On a plateau they differ by up to 250 times at small k.
        direction: the sign of φ̇ at the bounce: 1, as by default, or −1.
        vacuum: "plane", the wave e^(−ikη)/√(2k) at `start`; "adiabatic", the second-order
            adiabatic vacuum at `start`; or "bounce", that vacuum at t = 0.
        start: a time in the contraction. Where G = 1 it is from −1e7, and by default −1000.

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
        scalar_mass: str | float = "expanding",
        direction: float | None = None,
        vacuum: str = "plane",
        start: float | None = None,
        units: str | float = "planck",
        end_at: float | None = None,
        factor: float = 1.0,
        **parameters: float,
    ) -> None:
        options: dict[str, Any] = {"phi": real("phi", phi)}
        options["approach"] = one_of("approach", approach, APPROACHES)
        options |= {"vacuum": one_of("vacuum", vacuum, VACUA), "start": start, "factor": factor}
        options |= _or_parameters(
            potential,
            parameters,
            scalar_mass=(scalar_mass, "expanding"),
            direction=(direction, None),
            units=(units, "planck"),
            end_at=(end_at, None),
        )
        self._variant = one_of("scalar_mass", options["scalar_mass"], SCALAR_MASSES)
        if approach == "hybrid":
            if self._variant != "expanding":
                raise InputError("scalar_mass", "is a choice only in the dressed metric")
            self._variant = approach
        if options["direction"] not in (None, 1, -1):
            raise InputError("direction", "must be 1 or -1, the sign of the field's velocity")
        mass = PLANCK_MASS[one_of("units", options["units"], tuple(PLANCK_MASS))]
        time = (
            _USUAL_START if start is None else mass * _START.scaled(1 / mass).check("start", start)
        )
        options["start"] = None if time == _USUAL_START else real("start", start)
        self.vacuum, self._start = vacuum, 0.0 if vacuum == "bounce" else time
        if vacuum != "bounce":
            kind = Hybrid if approach == "hybrid" else DressedMetric
            self.bounce = kind(kind().gamma_b * mass**2)
        super().__init__(potential, options, parameters)

    def _check_height(self, height: float) -> None:
        if not height < CRITICAL_DENSITY:
            unit = self._planck_mass**4
            raise InputError(
                "phi",
                f"is where V = {height * unit:.3g} is above the critical density, "
                f"{CRITICAL_DENSITY * unit:.3g}. Bounce lower down V",
            )

    def _initial(self) -> tuple[float, float]:
        phi = self._options["phi"] / self._planck_mass
        speed = math.sqrt(2 * (CRITICAL_DENSITY - float(self._inflaton(phi))))
        return phi, (self._options["direction"] or 1) * speed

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
        speed = slow_roll_speed(self._inflaton, phi)
        shared = {name: self._options[name] for name in ("factor", "units", "end_at")}
        start = phi * self._planck_mass, speed * self._planck_mass**2
        with unwarned():
            unshifted = Inflation(self._text, *start, **(shared | self._values))
        trial = unshifted.background.state[:, -1, -1]
        end = background.state[:, -1, -1]
        if abs(trial[LOG_W] - end[LOG_W]) > 1e-4:
            raise InputError("potential", "has no slow-roll past that ends as this universe does")
        return unshifted._with(log_a=float(end[LOG_A] - trial[LOG_A]))


def with_scalar_mass(universe: LoopCosmology, scalar_mass: str) -> LoopCosmology:
    """It shares the backgrounds, which that choice does not touch."""
    if scalar_mass == universe._variant:
        return universe
    other = universe._with(scalar_mass=scalar_mass)
    vars(other).update(background=universe.background, _finer=universe._finer)
    return other
