"""A pivot scale: k in 1/Mpc, the numbers that observations fix, and tables for CAMB and CLASS."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.polynomial import polynomial

from ..errors import AccuracyError, InputError
from ..special import chebyshev
from ..support.arrays import FloatArray
from ..support.checks import Range
from ..support.tables import html_table
from .background import LOG_A
from .spectrum import primordial_spectrum
from .universe import Universe

# In 1/Mpc. Both codes need k from about 1e-6 to some tens, and CLASS two points beyond each end.
_TABLE = np.geomspace(5e-7, 200, 3000)
_STENCIL = 0.04 * np.arange(-4, 5)  # in ln k
_AMPLITUDE = Range(1e-20, 1e-2)

_Universe = TypeVar("_Universe", bound=Universe)


@dataclass(frozen=True, eq=False)
class Pivot:
    """Where a bounce's oscillation is too fast to observe, these are of the phase average."""

    universe: Universe
    k: float  # in the universe's own units
    per_megaparsec: float  # multiplies such a k to give 1/Mpc
    amplitude: float  # A_s
    tilt: float  # n_s
    running: float  # dn_s/d ln k
    ratio: float  # r
    error_estimate: float  # absolute, of the tilt and the running

    def _repr_html_(self) -> str:
        columns = {"A_s": self.amplitude, "n_s": self.tilt, "Running": self.running}
        columns |= {"Error of those two": self.error_estimate, "r": self.ratio}
        return html_table(f"{self.universe!r} at k = {self.k * self.per_megaparsec:g}/Mpc", columns)

    def camb(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """k in 1/Mpc, P_S and P_T, for CAMB's `set_initial_power_table`."""
        k, allowed = _TABLE / self.per_megaparsec, self.universe.k_range
        if k[0] not in allowed or k[-1] not in allowed:
            given = allowed.scaled(self.per_megaparsec)
            advice = "Start higher up V, or lower it" if k[0] not in allowed else "Raise it"
            raise InputError(
                "e_folds",
                f"leaves modes {given} per Mpc only, and the table must run from {_TABLE[0]:g} to "
                f"{_TABLE[-1]:g}. {advice}",
            )
        return _TABLE.copy(), *primordial_spectrum(self.universe, k, tolerance=1e-5).smoothed()

    def class_table(self) -> str:
        """The same as text for CLASS's `external_Pk`, which allows no header or blank line."""
        return "".join(f"{k:.9e} {s:.9e} {t:.9e}\n" for k, s, t in zip(*self.camb(), strict=True))


def pivot(universe: Universe, e_folds: float = 55, k_pivot: float = 0.05) -> Pivot:
    """A_s, n_s, its running and r, of the mode that leaves the horizon at a given time.

    Args:
        universe: `Inflation` or `LoopCosmology`.
        e_folds: before the end of inflation, at which that mode has k = aH.
        k_pivot: its wavenumber today, in 1/Mpc.

    Example:
        >>> found = pivot(Inflation("m^2*phi^2/2", phi=3.5, m=1.21e-6), e_folds=55)
        >>> print(f"{found.tilt:.4f} {found.ratio:.3f}")
        0.9634 0.144
    """
    if not isinstance(universe, Universe):
        raise InputError("universe", "must be Inflation or LoopCosmology")
    k_pivot = Range(1e-4, 10).check("k_pivot", k_pivot)
    k = _leaving(universe, Range(1, 300).check("e_folds", e_folds))
    found = primordial_spectrum(universe, k * np.exp(_STENCIL), tolerance=1e-5)
    is_slow = found.resolved.all() and k < found.period
    scalar, tensor = (
        (found.scalar, found.tensor)
        if is_slow
        else (found.scalar_band.mean, found.tensor_band.mean)
    )
    wide, narrow = (
        polynomial.polyfit(_STENCIL[part], np.log(scalar[part] / scalar[4]), degree)[1:3] * [1, 2]
        for part, degree in ((slice(None), 8), (slice(1, -1), 6))
    )
    error = np.abs(wide - narrow).max() + 6 * found.error_estimate.max() / _STENCIL[5] ** 2
    numbers = scalar[4], 1 + wide[0], wide[1], tensor[4] / scalar[4], error
    return Pivot(universe, k, k_pivot / k, *map(float, numbers))


def _leaving(universe: Universe, e_folds: float) -> float:
    """aH at so many e-folds before the end."""
    background = universe._background
    refusal = InputError(
        "e_folds",
        f"must be fewer: inflation lasts {universe.e_folds:.1f}, and the pivot must start well "
        "inside the horizon. Or start higher up V",
    )
    if e_folds > universe.e_folds:
        raise refusal
    rows = np.array([background.state[LOG_A], background.log_scale, background.expansion])
    curves = chebyshev.Piecewise(background.edges, rows)
    target, x = background.state[LOG_A, -1, -1] - e_folds, background.edges[-1:] - e_folds
    for _ in range(8):
        log_a, log_scale, expansion = curves(x)
        x = x + (target - log_a) / expansion
    k = float(np.exp(log_scale[0]) * expansion[0])
    if k * math.exp(_STENCIL[0]) < universe.k_range.low:
        raise refusal
    return k


def normalised(universe: _Universe, amplitude: float, e_folds: float) -> _Universe:
    """A_s is proportional to V in general relativity, and nearly so after a bounce."""
    amplitude = _AMPLITUDE.check("amplitude", amplitude)
    for _ in range(12):
        factor = amplitude / pivot(universe, e_folds).amplitude
        if abs(factor - 1) < 1e-8:
            return universe
        universe = universe._scaled(factor)
    raise AccuracyError("A_s does not settle as V is rescaled.", "Move the pivot from the bounce.")
