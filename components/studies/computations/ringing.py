"""Quasinormal modes by each method, where one refusal spoils no other, and the ringdown."""

import math
import re
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import Series, eikonal_frequencies, limits, overdamped_modes

from ..jobs import ComplexArray, FloatArray, Result, Table, complex_column, complex_columns

TOLERANCE = limits.TOLERANCE.low  # what "converged" means
Q0_SQUARED = 0.25  # the split that turns Pöschl–Teller's β into its height

_MISSING = complex(math.nan, math.nan)
_MOST_SWEEPS = 6
_METHODS = {"numerical": "Numerical", "converged": "Swept UAA", "uaa": "UAA", "wkb": "WKB–Padé"}
# GM☉/c³ in seconds, from the IAU 2015 nominal GM☉ = 1.3271244e20 m³/s².
_SOLAR_MASS = 1.3271244e20 / 299792458.0**3


def crests(potential: Potential) -> tuple[list[float], float]:
    """Where each peak is, and the height of the tallest. Without one, the scale alone is known."""
    if isinstance(potential, uaa.ReggeWheeler | uaa.Zerilli):
        peak = potential.peak()
        return [peak.position], peak.height
    peaks, unit = potential.unit_width().default_profile().peaks, potential.unit
    if not peaks:
        return [0.0], 0.0
    return [peak.position * unit for peak in peaks], peaks[0].height / unit**2


def _reasons(found: uaa.QuasinormalScan, method: str) -> list[str]:
    """Why each gap is there. Overtones that share a reason share a line."""
    gaps: dict[str, list[str]] = {}
    for (_, n), reason in found.refusals.items():
        gaps.setdefault(re.sub(rf"\b(?<=vertone ){n}\b", "n", reason), []).append(str(n))
    return [
        f"{_METHODS[method]}, n = {', '.join(each)}: "
        + (why if len(each) > 1 else found.refusals[0, int(each[0])])
        for why, each in gaps.items()
    ]


def by_method(
    potential: Potential, count: int, method: str, name: str = "", **recipe: Any
) -> Result:
    """The columns are named after the method, unless they have a `name`."""
    found, name = uaa.quasinormal_scan([potential], range(count), method, **recipe), name or method
    table = complex_columns(name, found.frequency[0].filled(_MISSING))
    table[f"{name}_error_estimate"] = found.error_estimate[0].filled(math.nan)
    return Result(table, {"refusals": _reasons(found, name)})


def converged(
    potential: Potential, count: int, sweeps: int = 0, tolerance: float | None = None
) -> Result:
    tolerance = tolerance or (None if sweeps else TOLERANCE)
    return by_method(potential, count, "uaa", "converged", sweeps=sweeps, tolerance=tolerance)


def modes(potential: Potential, count: int) -> Result:
    """By the two quickest methods, which a moving slider waits for."""
    numerical, wkb = (by_method(potential, count, method) for method in ("numerical", "wkb"))
    guess = eikonal(potential, count)
    facts = {
        "refusals": numerical.facts["refusals"],
        "series_refusals": wkb.facts["refusals"] + guess.facts["refusals"],
        "mass": getattr(potential, "mass", None),
    }
    return Result({**numerical.table, **wkb.table, **guess.table}, facts)


def eikonal(potential: Potential, count: int) -> Result:
    """It has no columns unless the potential has a metric."""
    if not hasattr(potential, "metric"):
        return Result(facts={"refusals": []})
    try:
        found, refusals = eikonal_frequencies(potential, range(count)), []
    except uaa.AccuracyError as refusal:
        found, refusals = np.full(count, _MISSING), [refusal.reason]
    return Result(complex_columns("eikonal", found), {"refusals": refusals})


def quality_factor(omega: ComplexArray) -> FloatArray:
    return np.asarray(-0.5 * omega.real / omega.imag)


def resolved(found: Result) -> ComplexArray:
    """The numerical frequencies of `modes`, without gaps, for the jobs that build on them."""
    frequency = complex_column(found.table, "numerical")
    return frequency[~np.isnan(frequency)]


def overdamped(potential: Potential, frequency: ComplexArray) -> Result:
    """Down to the last of these overtones; or failing that, to the fundamental mode."""
    refusals = []
    for depth in dict.fromkeys(-frequency.imag[[-1, 0]] if len(frequency) else ()):
        try:
            found = overdamped_modes(potential, depth)
        except uaa.AccuracyError as refusal:
            refusals = [refusal.reason]
            continue
        table = {**complex_columns("numerical", found.frequency), "error_estimate": found.error}
        kept = "Any that outlast the fundamental mode are listed."
        return Result(table, {"refusals": [f"{why} {kept}" for why in refusals]})
    return Result(facts={"refusals": refusals})


def series(potential: Potential, count: int, order: int | None = None) -> Result:
    """By UAA without sweeps."""
    found = uaa.quasinormal_scan([potential], count=count, order=order)
    assert found.order is not None
    table = complex_columns("uaa", found.frequency[0].filled(_MISSING))
    table["order"] = found.order[0].astype(float).filled(math.nan)
    table["error_estimate"] = found.error_estimate[0].filled(math.nan)
    return Result(table, {"refusals": _reasons(found, "uaa")})


def with_units(table: Table, mass: float, solar_masses: float) -> Table:
    """Add Re ω/2π and 1/|Im ω| of the numerical frequencies. `mass` is M in their own unit."""
    with np.errstate(invalid="ignore"):
        omega = mass * complex_column(table, "numerical") / (solar_masses * _SOLAR_MASS)
    return {**table, "hertz": omega.real / (2 * np.pi), "milliseconds": -1e3 / omega.imag}


def orders(potential: Potential, count: int) -> Result:
    """Each overtone's frequency at each order."""
    unit = potential.unit_width()
    offered = int(limits.QUASINORMAL_ORDER.high)
    table = {"order": np.arange(1.0, offered + 1)}
    for n in range(count):
        frequency = np.full(offered, _MISSING)
        try:
            found = Series(unit).of(n).frequency
        except uaa.AccuracyError:
            continue
        frequency[: len(found)] = found / potential.unit
        table |= complex_columns(f"n{n}", frequency)
    return Result(table)


def by_sweeps(potential: Potential, count: int) -> Result:
    """Each overtone's frequency after each number of sweeps."""
    counts = range(1, _MOST_SWEEPS + 1)
    scans = (uaa.quasinormal_scan([potential], range(count), sweeps=each) for each in counts)
    frequency = np.array([scan.frequency[0].filled(_MISSING) for scan in scans])
    table = {"sweeps": np.array(counts, float)}
    for n in range(count):
        if not np.isnan(frequency[:, n]).all():
            table |= complex_columns(f"n{n}", frequency[:, n])
    return Result(table)


def ringdown(potential: Potential, frequency: ComplexArray) -> Result:
    """The signal, and from when the pulse has passed, the numerical modes fitted to it.

    Echoes are not fitted: it takes dozens of trapped modes to make one.
    """
    try:
        wave = uaa.ringdown(potential)
    except uaa.AccuracyError as refusal:
        return Result(facts={"refusal": refusal.reason})
    table = {"time": wave.time, "signal": wave.signal}
    has_echoes = len(crests(potential)[0]) > 1
    if len(frequency) and not has_echoes:
        start, fitted = wave.fitted(frequency)
        table["sum_of_modes"] = np.full(len(wave.time), math.nan)
        table["sum_of_modes"][wave.time >= start] = fitted
    return Result(table, {"relative_error": wave.relative_error})
