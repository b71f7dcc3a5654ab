"""`primordial_spectrum`: its checks and its methods."""

import math
from concurrent.futures import Executor

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError
from ..potentials.bounce import DressedMetric, Hybrid
from ..support.arrays import FloatArray, read_only
from ..support.checks import one_of, real_array
from .first_order import first_order
from .modes import DEEP
from .result import Band, PrimordialSpectrum
from .universe import Universe

METHODS = ("uaa", "numerical", "first-order")

# Values of k at a time, and in one task of an executor.
_CHUNK = {"uaa": 256, "first-order": 256, "numerical": 4}
_ROUNDING = 2e-11


def primordial_spectrum(
    universe: Universe,
    k: ArrayLike,
    method: str = "uaa",
    *,
    tolerance: float = 1e-7,
    executor: Executor | None = None,
) -> PrimordialSpectrum:
    """The scalar and tensor power spectra at the end of inflation, with their error.

    Args:
        universe: `Inflation` or `LoopCosmology`.
        k: comoving wavenumbers in its `k_range`, one or an array of any shape.
        method: "uaa", converged; "numerical", direct integration; or "first-order" UAA, whose
            error is measured against the converged spectra.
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
    one_of("method", method, METHODS)
    tolerance = limits.TOLERANCE.check("tolerance", tolerance)
    values = real_array("k", k)
    _check(universe, values)
    flat = values.ravel()
    chunks = np.array_split(flat, math.ceil(len(flat) / _CHUNK[method]))
    if executor is None:
        parts = [_measure(universe, chunk, method) for chunk in chunks]
    else:
        tasks = [executor.submit(_measure, universe, chunk, method) for chunk in chunks]
        parts = [task.result() for task in tasks]
    rows = np.concatenate(parts, axis=-1)
    if universe._vacuum in ("adiabatic", "bounce"):  # k² + s cancels where the vacuum ceases
        rows[1] += 1e-14 * flat / (flat - universe._modes[0].least_k)
    error = rows[1].max(axis=0)
    judged = (rows[1] * np.minimum(rows[0] / rows[2], 1)).max(axis=0) if method == "uaa" else error
    worst = int(np.argmax(np.nan_to_num(judged, nan=np.inf)))
    if not judged[worst] <= (np.inf if method == "first-order" else tolerance):
        raise limits.missed(f"The spectrum at k = {flat[worst]:.6g}", judged[worst], tolerance)

    def shaped(row: FloatArray) -> FloatArray:
        return read_only(row.reshape(values.shape))[()]

    bands = None
    if method == "uaa":
        bands = Band(*map(shaped, rows[2:, 0])), Band(*map(shaped, rows[2:, 1]))
    scalar, tensor = map(shaped, rows[0])
    period = universe._modes[0].period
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
            universe._vacuum,
            "a longer mode does not oscillate at the start, so it has no adiabatic vacuum. Raise "
            "k, start earlier, or start from the plane wave",
        )
        raise InputError("k", f"must be at least {allowed.low:.6g}, not {least:.6g}: {why}")


def _measure(universe: Universe, k: FloatArray, method: str) -> FloatArray:
    """As (row, kind, k). The rows are the power, its error, and for "uaa" its band."""
    if method == "numerical":
        best, other = (
            np.array([each.power(one) for one in k.tolist()]).T for each in universe._direct
        )
        return np.array([best, _gap(best, other)])
    fine, coarse = (modes.powers(k) for modes in universe._modes)
    error = _gap(fine.value, coarse.value)
    if method == "uaa":
        # Both sets of panels round the phase since the bounce alike.
        phase = np.pi * k / universe._modes[0].period
        error += 2e-15 * phase * np.clip((fine.high - fine.low) / fine.value - 1e-12, 0, None)
        return np.array([fine.value, error, fine.mean, fine.low, fine.high])
    bounce = None
    if universe._start:
        bounce = Hybrid() if universe._is_hybrid else DressedMetric()
    rough = first_order(universe._modes[1], bounce, k)
    return np.array([rough, np.abs(rough / fine.value - 1) + error])


def _gap(best: FloatArray, other: FloatArray) -> FloatArray:
    return np.asarray(3 * np.abs(other / best - 1) + _ROUNDING)
