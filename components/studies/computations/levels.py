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
_BESIDE_A_BREAK = 1e-6  # of the range


def numerical(potential: uaa.Potential, count: int, **setting: Any) -> Result:
    """`setting` has any `between`, `ends` and `units`."""
    found = uaa.bound_states(potential, count, "numerical", **setting)
    table = {"n": np.arange(float(len(found.energy))), "energy_numerical": found.energy}
    table["error_estimate_numerical"] = found.error_estimate
    with contextlib.suppress(uaa.AccuracyError):
        table["gap_numerical"] = np.append(found.gap, math.nan)
    low, high = found.extent
    with contextlib.suppress(uaa.AccuracyError):
        y = np.linspace(low, high, 4001)
        sizes = np.abs(found.wavefunction(y))
        low, high = y[(sizes > _DIED_AWAY * sizes.max(axis=1)[:, None]).any(axis=0)][[0, -1]]
    ends = [low, high]
    for side, wall in enumerate(found.between):  # one that the waves come near is kept in view
        if wall is not None and abs(wall - ends[side]) < high - low:
            ends[side] = wall
    return Result(table, {"shortage": found.shortage, "extent": list(map(float, ends))})


def by_uaa(potential: uaa.Potential, count: int, name: str, **recipe: Any) -> Result:
    try:
        found = uaa.bound_states(potential, count, **recipe)
    except uaa.AccuracyError as refusal:
        return Result(facts={"refusal": refusal.reason})
    return Result({f"energy_{name}": found.energy, f"error_estimate_{name}": found.error_estimate})


def fit_alone(potential: uaa.Table, refusal: str) -> Result:
    """For a table that has no levels."""
    y = np.linspace(potential.y[0], potential.y[-1], _POINTS)
    return Result({"y": y, "V": potential(y)}, {"refusal": refusal})


def wavefunctions(
    potential: uaa.Potential, count: int, low: float, high: float, **setting: Any
) -> Result:
    """The numerical ones."""
    y = np.linspace(low, high, _POINTS)
    if potential.has_breaks:  # a point on each side draws a jump upright
        beside = _BESIDE_A_BREAK * (high - low) * np.array([[-1], [1]])
        y = np.union1d(y, (potential.breaks(low, high) + beside).clip(low, high))
    with np.errstate(all="ignore"):  # a wall may stand on a pole
        table = {"y": y, "V": potential(y)}
    try:
        rows = uaa.bound_states(potential, count, "numerical", **setting).wavefunction(y)
    except uaa.AccuracyError as refusal:
        return Result(table, {"refusal": refusal.reason})
    return Result(table | {f"mu_{n}": row for n, row in enumerate(rows)})
