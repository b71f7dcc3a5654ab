"""Quasinormal modes by each method, where one refusal spoils no other, and the ringdown."""

import math
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import Series, limits

from ..jobs import Result, Table, complex_column, complex_columns

TOLERANCE = limits.TOLERANCE.low  # what "converged" means
Q0_SQUARED = 0.25  # the split that turns Pöschl–Teller's β into its height

_MISSING = complex(math.nan, math.nan)
_MOST_SWEEPS = 6
# GM☉/c³ in seconds, from the IAU 2015 nominal GM☉ = 1.3271244e20 m³/s².
_SOLAR_MASS = 1.3271244e20 / 299792458.0**3


def crest(potential: Potential) -> tuple[float, float]:
    """The position and height of the tallest peak. Without one, the scale alone is known."""
    if isinstance(potential, uaa.ReggeWheeler | uaa.Zerilli):
        peak = potential.peak()
        return peak.position, peak.height
    peaks, unit = potential.unit_width().default_profile().peaks, potential.unit
    return (peaks[0].position * unit, peaks[0].height / unit**2) if peaks else (0.0, 0.0)


def by_method(
    potential: Potential, count: int, method: str, name: str = "", **recipe: Any
) -> Result:
    """The columns are named after the method, unless they have a `name`. One refusal is kept."""
    found, name = uaa.quasinormal_scan([potential], range(count), method, **recipe), name or method
    table = complex_columns(name, found.frequency[0].filled(_MISSING))
    table[f"{name}_error_estimate"] = found.error_estimate[0].filled(math.nan)
    return Result(table, {"refusals": list(found.refusals.values())[:1]})


def converged(
    potential: Potential, count: int, sweeps: int = 0, tolerance: float | None = None
) -> Result:
    tolerance = tolerance or (None if sweeps else TOLERANCE)
    return by_method(potential, count, "uaa", "converged", sweeps=sweeps, tolerance=tolerance)


def modes(potential: Potential, count: int) -> Result:
    """By the two quickest methods, which a moving slider waits for."""
    found = [by_method(potential, count, method) for method in ("numerical", "wkb")]
    refusals = [why for each in found for why in each.facts["refusals"]]
    facts = {"refusals": refusals, "mass": getattr(potential, "mass", None)}
    return Result({**found[0].table, **found[1].table}, facts)


def series(potential: Potential, count: int, order: int | None = None) -> Result:
    """By UAA without sweeps."""
    found = uaa.quasinormal_scan([potential], count=count, order=order)
    assert found.order is not None
    table = complex_columns("uaa", found.frequency[0].filled(_MISSING))
    table["order"] = found.order[0].astype(float).filled(math.nan)
    table["error_estimate"] = found.error_estimate[0].filled(math.nan)
    return Result(table, {"refusals": list(found.refusals.values())[:1]})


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


def ringdown(potential: Potential, count: int) -> Result:
    """The signal, and from when the pulse has passed, the numerical modes fitted to it."""
    try:
        wave = uaa.ringdown(potential)
    except uaa.AccuracyError as refusal:
        return Result(facts={"refusal": refusal.reason})
    table = {"time": wave.time, "signal": wave.signal}
    frequencies = uaa.quasinormal_scan([potential], range(count), "numerical").frequency
    if frequencies.count():
        start, fitted = wave.fitted(frequencies.compressed())
        table["sum_of_modes"] = np.full(len(wave.time), math.nan)
        table["sum_of_modes"][wave.time >= start] = fitted
    return Result(table, {"relative_error": wave.relative_error})
