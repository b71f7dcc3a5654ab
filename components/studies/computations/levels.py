"""A well's levels by each method, and its wavefunctions."""

import contextlib
import math
from typing import Any

import numpy as np

import uaa_core as uaa

from ..jobs import Result

CONVERGED = 1e-10
_POINTS = 601
_DIED_AWAY = 2e-3  # of a wavefunction's largest size


def numerical(potential: uaa.Potential, count: int) -> Result:
    found = uaa.bound_states(potential, count, "numerical")
    table = {"n": np.arange(float(len(found.energy))), "energy_numerical": found.energy}
    table["error_estimate_numerical"] = found.error_estimate
    with contextlib.suppress(uaa.AccuracyError):
        table["gap_numerical"] = np.append(found.gap, math.nan)
    low, high = found.extent
    with contextlib.suppress(uaa.AccuracyError):
        y = np.linspace(low, high, 4001)
        sizes = np.abs(found.wavefunction(y))
        low, high = y[(sizes > _DIED_AWAY * sizes.max(axis=1)[:, None]).any(axis=0)][[0, -1]]
    return Result(table, {"shortage": found.shortage, "extent": [float(low), float(high)]})


def by_uaa(potential: uaa.Potential, count: int, name: str, **recipe: Any) -> Result:
    try:
        found = uaa.bound_states(potential, count, **recipe)
    except uaa.AccuracyError as refusal:
        return Result(facts={"refusal": refusal.reason})
    return Result({f"energy_{name}": found.energy, f"error_estimate_{name}": found.error_estimate})


def wavefunctions(potential: uaa.Potential, count: int, low: float, high: float) -> Result:
    """The numerical ones."""
    y = np.linspace(low, high, _POINTS)
    table = {"y": y, "V": potential(y)}
    try:
        rows = uaa.bound_states(potential, count, "numerical").wavefunction(y)
    except uaa.AccuracyError as refusal:
        return Result(table, {"refusal": refusal.reason})
    return Result(table | {f"mu_{n}": row for n, row in enumerate(rows)})
