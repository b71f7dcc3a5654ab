"""A pivot scale: k in 1/Mpc, the numbers that observations fix, and tables for CAMB and CLASS."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ..errors import AccuracyError, InputError
from ..special import chebyshev, roots
from ..support.arrays import Array, FloatArray
from ..support.checks import Range
from ..support.lazy import cached_property
from ..support.results import Estimated, Result, relative, warn_if_far_off
from .angular import AngularSpectrum, angular_spectrum
from .background import LOG_A
from .modes import DEEP
from .result import FAINT, METHODS
from .spectrum import primordial_spectrum
from .universe import Universe

# In 1/Mpc. Both codes need k from about 1e-6 to some tens, and CLASS two points beyond each end.
_TABLE = np.geomspace(5e-7, 200, 3000)
# In ln k. A wider step would smooth features away, and a narrower one magnify the spectrum's error.
_STEP = 0.04
_NARROWER_STEPS = _STEP / 4.0 ** np.arange(1, 4)  # for a spectrum with fast wiggles
# In steps. The last is off the grid, to show a wiggle that the others alias.
_STENCIL = np.append(np.arange(-4, 5), 0.382)
# The most by which the stencil's second derivative magnifies a relative error, at a unit step.
_MAGNIFICATION = 6.0
_LEAST_ERROR = 2e-11  # of a spectrum
_TOLERANCE = 1e-5  # of the spectra; far finer than any observation


@dataclass(frozen=True, eq=False, repr=False)
class Pivot(Result):
    """The numbers that observations fix, from `pivot`.

    Past the first period of the oscillation that a bounce or a kink of V leaves, they are those of
    the phase average.

    Attributes:
        universe: what was asked about.
        k: the pivot's wavenumber, in the universe's own units.
        per_megaparsec: multiplies such a k to give 1/Mpc.
        amplitude, tilt, running, ratio: A_s, n_s, dn_s/d ln k and r, which are pure numbers.
        error_estimate: absolute, of the tilt and the running.
        averaged: whether that average hides an oscillation of 0.01 % or more.
        relative_error: that over |n_s|. A_s and r are known far better.
        computed_by: what ran, in a line.

    Example:
        >>> found = pivot(Inflation("m^2*phi^2/2", phi=3.5, m=1.21e-6))
        >>> print(f"{found.tilt:.4f}", found.relative_error < 1e-5)
        0.9634 True
    """

    universe: Universe
    k: float
    per_megaparsec: float
    amplitude: float
    tilt: float
    running: float
    ratio: float
    error_estimate: float

    @cached_property
    def averaged(self) -> bool:
        """Whether the phase average hides an oscillation."""
        return _numbers(self.universe, self.k, _STEP).averaged

    @property
    def relative_error(self) -> float:
        return float(relative(self.error_estimate, self.tilt))

    @property
    def computed_by(self) -> str:
        average = ", averaged over the phase of an oscillation" * self.averaged
        return f"{METHODS['uaa']}, converged, at {len(_STENCIL)} values of k{average}"

    def _subject(self) -> str:
        return f"{self.universe!r} at k = {self.k * self.per_megaparsec:g}/Mpc"

    def _summary(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self._columns().items())

    def _columns(self) -> dict[str, Estimated]:
        share = self.error_estimate  # far more than the spectra's own relative error
        return {
            "A_s": Estimated(self.amplitude, share * self.amplitude),
            "n_s": Estimated(self.tilt, self.error_estimate),
            "running": Estimated(self.running, self.error_estimate),
            "r": Estimated(self.ratio, share * self.ratio),
        }

    def camb(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """k in 1/Mpc, P_S and P_T, for CAMB's `set_initial_power_table`.

        Use a `normalised` universe: CAMB is not accurate for an A_s far below the observed one.
        """
        k, allowed = _TABLE / self.per_megaparsec, self.universe.k_range
        if k[0] not in allowed or k[-1] not in allowed:
            given = allowed.scaled(self.per_megaparsec)
            advice = "Start higher up V, or lower it" if k[0] not in allowed else "Raise it"
            raise InputError(
                "e_folds",
                f"leaves modes {given} per Mpc only, and the table must run from {_TABLE[0]:g} to "
                f"{_TABLE[-1]:g}. {advice}",
            )
        return _TABLE.copy(), *primordial_spectrum(
            self.universe, k, tolerance=_TOLERANCE
        ).smoothed()

    def angular_spectrum(self) -> AngularSpectrum:
        """The CMB's unlensed temperature spectrum, beside the power law's. It needs no CAMB."""
        k_pivot = self.k * self.per_megaparsec
        return angular_spectrum(
            self.universe, self.per_megaparsec, k_pivot, self.amplitude, self.tilt
        )

    def class_table(self) -> str:
        """The same as text for CLASS's `external_Pk`, which allows no header or blank line."""
        return "".join(f"{k:.9e} {s:.9e} {t:.9e}\n" for k, s, t in zip(*self.camb(), strict=True))


def pivot(universe: Universe, e_folds: float = 55, k_pivot: float = 0.05) -> Pivot:
    """A_s, n_s, its running and r, of the mode that leaves the horizon at a given time.

    With P_S and P_T from `primordial_spectrum`, A_s = P_S, n_s = 1 + d ln P_S/d ln k and
    r = P_T/P_S. The derivatives are those of a polynomial through nine values of k. Their error is
    the change on leaving out the outer two, plus what the spectrum's own error can add. Where
    that is large, as for fast wiggles, the values of k are moved closer together.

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
    e_folds = Range(1, 300).check("e_folds", e_folds)
    with universe.naming_the_other_units(e_folds + math.log(DEEP)):
        k = _horizon_scale(universe, e_folds)
    numbers = _numbers(universe, k, _STEP)
    for step in _NARROWER_STEPS:
        least_error = _MAGNIFICATION * _LEAST_ERROR / step**2  # that this step could reach
        if numbers.error_estimate > _TOLERANCE + least_error:
            narrower = _numbers(universe, k, step)
            numbers = min(numbers, narrower, key=lambda each: each.error_estimate)
    result = Pivot(universe, k, k_pivot / k, *numbers[:-1])
    vars(result)["averaged"] = numbers.averaged  # known already
    advice = "The spectrum has a sharp feature there. Pass other e_folds, away from it."
    warn_if_far_off(result.relative_error, lambda _: "The tilt", advice)
    return result


class _Numbers(NamedTuple):
    amplitude: float
    tilt: float
    running: float
    ratio: float
    error_estimate: float
    averaged: bool


def _numbers(universe: Universe, k: float, step: float) -> _Numbers:
    """From values of k so far apart in ln k."""
    found = primordial_spectrum(universe, k * np.exp(step * _STENCIL), tolerance=_TOLERANCE)
    is_slow = found.resolved.all() and k < found.period
    scalar, tensor = (
        (found.scalar, found.tensor)
        if is_slow
        else (found.scalar_band.mean, found.tensor_band.mean)
    )
    curve = np.log(scalar / scalar[4])
    wide, narrow = (
        polynomial.polyfit(_STENCIL[part], curve[part], degree)
        for part, degree in ((slice(9), 8), (slice(1, 8), 6))
    )
    scale = np.array([1 / step, 2 / step**2])
    misfit = abs(polynomial.polyval(_STENCIL[-1], wide) - curve[-1])
    error = np.abs((wide[1:3] - narrow[1:3]) * scale).max()
    error += _MAGNIFICATION * max(found.error_estimate.max(), misfit) / step**2
    slope, running = (wide[1:3] * scale).tolist()
    amplitude, band = float(scalar[4]), found.scalar_band
    averaged = bool(not is_slow and band.high[4] - band.low[4] >= FAINT * amplitude)
    ratio = float(tensor[4]) / amplitude
    return _Numbers(amplitude, 1 + slope, running, ratio, float(error), averaged)


def _horizon_scale(universe: Universe, e_folds: float) -> float:
    """The k that equals aH at so many e-folds before the end of inflation."""
    background = universe.background
    refusal = InputError(
        "e_folds",
        f"must be fewer: inflation lasts {universe.e_folds:.1f}, and the pivot must start well "
        "inside the horizon. Or start higher up V",
    )
    if e_folds > universe.e_folds:
        raise refusal
    rows = np.array([background.state[LOG_A], background.log_scale, background.expansion])
    curves = chebyshev.Piecewise(background.edges, rows)
    target = background.state[LOG_A, -1, -1] - e_folds

    def step(x: Array) -> Array:
        log_a, _, expansion = curves(x)  # the last is d ln a/dx
        return (target - log_a) / expansion

    lost = AccuracyError("The time at which the pivot leaves the horizon cannot be found.")
    x = roots.newton(step, background.edges[-1:] - e_folds, roots.LAST_NEWTON_STEP, lost)
    _, log_scale, expansion = curves(x)
    k = float(np.exp(log_scale[0]) * expansion[0])
    if k * math.exp(_STEP * _STENCIL[0]) < universe.k_range.low:
        raise refusal
    return k
