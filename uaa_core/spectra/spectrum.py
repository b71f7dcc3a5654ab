"""`primordial_spectrum`: its checks, its three methods, and the error of each.

Each mode solves μ″ + (k² + s) μ = 0 in conformal time, from its vacuum to the end of inflation.
In general relativity s = −z″/z with z = aφ̇/H for the scalar, and −a″/a for the tensor. The masses s
through a bounce are in docs/method.md, under "Primordial spectra". The solvers are elsewhere:

    "uaa"          modes.py        Liouville–Green, and Volterra's equation where that fails
    "numerical"    direct.py       integration in cosmic time
    "first-order"  first_order.py  the literature's closed form

The first two run twice, on different panels or steps, and the difference gives their error.
"""

import math
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError
from ..support.arrays import FloatArray, read_only
from ..support.checks import one_of, real_array
from ..support.results import warn_if_far_off
from ..support.rounding import ROUNDING
from .first_order import first_order
from .modes import DEEP
from .result import METHODS, Band, PrimordialSpectrum
from .universe import Universe

# Values of k in one batch, or one task of an executor. More are quicker, but take more memory.
_BATCH = {"uaa": 256, "first-order": 256, "numerical": 4}
# Two runs can agree by chance, so the estimate is this many times their difference.
_SAFETY = 3
# The relative error that both runs may share, from rounding in the background.
_SHARED_ERROR = {"uaa": 2e-11, "numerical": 6e-11}
# The relative error of k² + s at the start, which is magnified where that sum nearly vanishes.
_MASS_ERROR = 1e-14
_FLAT_BAND = 1e-12  # a relative depth of the oscillation that is only rounding


class _Spectra(NamedTuple):
    """Each has a row for the scalar and one for the tensor, and a column for each k."""

    power: FloatArray
    error: FloatArray  # relative
    # Over the phase of a bounce's oscillation. Only "uaa" finds these; the others repeat `power`.
    mean: FloatArray
    low: FloatArray
    high: FloatArray


def primordial_spectrum(
    universe: Universe,
    k: ArrayLike,
    method: str = "uaa",
    *,
    tolerance: float = 1e-7,
    executor: Executor | None = None,
) -> PrimordialSpectrum:
    """The scalar and tensor power spectra at the end of inflation, with their error.

    They are P_S = k³|μ/z|²/2π² and P_T = 32k³|μ/a|²/π, with z = aφ̇/H and G = ħ = c = 1. An error
    above 5 %, which first order nearly always has, comes with an `AccuracyWarning`.

    Args:
        universe: `Inflation` or `LoopCosmology`.
        k: comoving wavenumbers in its `k_range`, one or an array of any shape. They are in the
            universe's units, with a as it sets it; `pivot` gives the factor to 1/Mpc.
        method: "uaa", which here is Liouville–Green and Volterra's equation, converged;
            "numerical", direct integration; or "first-order" UAA, whose error is measured against
            the converged spectra.
        tolerance: the largest relative error allowed of the first two, from 1e-10 to 0.1. In a
            dip of the fast oscillation, "uaa" takes it relative to the phase average.
        executor: shares the values of k out, to a process pool or a Dask cluster, say.

    Example:
        >>> found = primordial_spectrum(Inflation("m^2*phi^2/2", phi=3.5, m=1.21e-6), 100)
        >>> print(f"{found.scalar:.6e} {found.tensor:.6e}")
        2.346041e-09 3.025215e-10
    """
    if not isinstance(universe, Universe):
        raise InputError("universe", "must be Inflation or LoopCosmology")
    one_of("method", method, tuple(METHODS))
    tolerance = limits.TOLERANCE.check("tolerance", tolerance)
    values = real_array("k", k)
    _check(universe, values)
    flat = values.ravel()
    batches = np.array_split(flat, math.ceil(len(flat) / _BATCH[method]))
    solve = partial(_solve, universe, method)
    found = _Spectra(*np.concatenate(list((executor.map if executor else map)(solve, batches)), -1))

    # In a dip of the oscillation, the tolerance is a share of the phase average.
    judged = (found.error * np.minimum(found.power / found.mean, 1)).max(axis=0)
    worst = int(np.argmax(np.nan_to_num(judged, nan=np.inf)))
    if not judged[worst] <= (np.inf if method == "first-order" else tolerance):
        raise limits.missed(f"The spectrum at k = {flat[worst]:.6g}", judged[worst], tolerance)
    error = found.error.max(axis=0)
    advice = "That k is in a deep dip. Use the phase average, such as scalar_band.mean."
    if method == "first-order":
        advice, tolerance = 'Use method="uaa" for a converged result.', 0
    warn_if_far_off(error, lambda at: f"The spectrum at k = {flat[at]:.6g}", advice, tolerance)

    def shaped(row: FloatArray) -> FloatArray:
        return read_only(row.reshape(values.shape))[()]

    def band(kind: int) -> Band:
        return Band(shaped(found.mean[kind]), shaped(found.low[kind]), shaped(found.high[kind]))

    scalar, tensor = map(shaped, found.power)
    bands = (band(0), band(1)) if method == "uaa" else None
    period = universe.modes[0].period
    return PrimordialSpectrum(
        universe, method, shaped(flat), scalar, tensor, shaped(error), period, bands
    )


def _check(universe: Universe, k: FloatArray) -> None:
    if not k.size:
        raise InputError("k", "must hold at least one value")
    allowed, least, most = universe.k_range, float(k.min()), float(k.max())
    if most > allowed.high and most not in allowed:
        raise InputError(
            "k",
            f"must be below {allowed.high:.6g}, not {most:.6g}: a shorter mode never leaves the "
            "horizon. Lower k, or start higher up V",
        )
    if least not in allowed:
        why = {
            None: f"a mode starts in its vacuum at k = {DEEP:g} aH. Raise k, or start higher up V",
            "plane": "a longer mode is lost in rounding",
        }.get(
            universe.vacuum,
            "a longer mode does not oscillate at the start, so it has no adiabatic vacuum. Raise "
            "k, start earlier, or start from the plane wave",
        )
        raise InputError("k", f"must be at least {allowed.low:.6g}, not {least:.6g}: {why}")


def _solve(universe: Universe, method: str, k: FloatArray) -> _Spectra:
    """One batch of k, by one method."""
    found = _by_integration(universe, k) if method == "numerical" else _by_volterra(universe, k)
    if method == "first-order":
        power = first_order(universe.modes[1], universe.bounce, k)
        found = _Spectra(power, np.abs(power / found.power - 1) + found.error, power, power, power)
    if universe.vacuum in ("adiabatic", "bounce"):
        cancellation = k / (k - universe.modes[0].least_k)
        found = found._replace(error=found.error + _MASS_ERROR * cancellation)
    return found


def _by_integration(universe: Universe, k: FloatArray) -> _Spectra:
    best, other = (np.array([run.power(one) for one in k.tolist()]).T for run in universe.direct)
    return _Spectra(best, _error(best, other, "numerical"), best, best, best)


def _by_volterra(universe: Universe, k: FloatArray) -> _Spectra:
    """Both runs round the phase since a bounce alike, so what that can do is added to the error."""
    fine, coarse = (run.powers(k) for run in universe.modes)
    phase = np.pi * k / universe.modes[0].period
    depth = np.maximum((fine.high - fine.low) / fine.value - _FLAT_BAND, 0)
    error = _error(fine.value, coarse.value, "uaa") + ROUNDING * phase * depth
    return _Spectra(fine.value, error, fine.mean, fine.low, fine.high)


def _error(best: FloatArray, other: FloatArray, method: str) -> FloatArray:
    return np.asarray(_SAFETY * np.abs(other / best - 1) + _SHARED_ERROR[method])
