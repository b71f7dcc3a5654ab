"""Quasinormal modes by both methods, an overtone at a time, so that one refusal spoils no other."""

import math

import numpy as np

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import RingingPotential, hertz_and_milliseconds, limits, order_series

from ..jobs import Result, Table, complex_column, complex_columns

_MISSING = complex(math.nan, math.nan)


def modes(potential: Potential, count: int, order: int | None = None) -> Result:
    frequency = {method: np.full(count, _MISSING) for method in ("uaa", "numerical")}
    estimate, orders = np.full((2, count), math.nan)
    refusals: dict[str, str] = {}
    for method, found in frequency.items():
        for n in range(count):
            try:
                mode = uaa.quasinormal_modes(potential, n, method, order)
            except uaa.AccuracyError as refusal:
                refusals.setdefault(method, refusal.reason)
                if method == "numerical":  # each overtone starts from those below it
                    break
                continue
            found[n] = mode.frequency[0]
            if mode.order is not None:
                estimate[n], orders[n] = mode.error_estimate[0], mode.order[0]
    table = {"n": np.arange(float(count))} | complex_columns("uaa", frequency["uaa"])
    table |= {"order": orders, "error_estimate": estimate}
    table |= complex_columns("numerical", frequency["numerical"])
    table["error"] = np.abs(frequency["uaa"] - frequency["numerical"])
    return Result(table, {"refusals": list(dict.fromkeys(refusals.values()))})


def with_units(table: Table, solar_masses: float) -> Table:
    """From the numerical frequencies of a black hole with M = 1."""
    with np.errstate(invalid="ignore"):
        hertz, milliseconds = hertz_and_milliseconds(
            complex_column(table, "numerical"), solar_masses
        )
    return {**table, "hertz": hertz, "milliseconds": milliseconds}


def orders(potential: RingingPotential, count: int) -> Result:
    """Each overtone's frequency at each order."""
    unit = potential.unit_width()
    assert isinstance(unit, RingingPotential)
    offered = int(limits.QUASINORMAL_ORDER.high)
    table = {"order": np.arange(1.0, offered + 1)}
    for n in range(count):
        frequency = np.full(offered, _MISSING)
        try:
            series = order_series(unit, [n])[n].frequency
        except uaa.AccuracyError:
            continue
        frequency[: len(series)] = series / potential.width
        table |= complex_columns(f"n{n}", frequency)
    return Result(table)
