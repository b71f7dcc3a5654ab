"""What papers print of a metric beside its frequencies. One that has no meaning spoils no other."""

import math

import numpy as np

import uaa_core as uaa

from ..jobs import FloatArray, Result

OBSERVABLES = "temperature", "photon_sphere", "shadow_radius", "lyapunov_exponent"


def metric_of(potential: uaa.Potential) -> uaa.Metric | None:
    return getattr(potential, "metric", None)


def _each(
    source: object, names: tuple[str, ...], size: int, refusals: list[str]
) -> dict[str, FloatArray]:
    table = {}
    for name in names:
        try:
            table[name] = np.full(size, getattr(source, name), float)
        except uaa.AccuracyError as refusal:
            table[name] = np.full(size, math.nan)
            refusals.append(refusal.reason)
    return table


def observables(metric: uaa.Metric) -> Result:
    """One row."""
    refusals: list[str] = []
    table = {"horizon": np.array(metric.horizons[:1] or [math.nan])}
    return Result(table | _each(metric, OBSERVABLES, 1, refusals), {"refusals": refusals})


def radiation(metric: uaa.Metric, field: str) -> Result:
    """A row for each ω. The power and its relative error are facts."""
    try:
        glow = uaa.radiation(metric, field)
    except (uaa.AccuracyError, uaa.InputError) as refusal:
        return without_radiation(refusal.reason)
    refusals: list[str] = []
    columns = _each(
        glow, ("omega", "cross_section", "spectrum", "relative_error"), len(glow.omega), refusals
    )
    power = {
        name: float(value[0])
        for name, value in _each(glow, ("power", "power_error"), 1, refusals).items()
    }
    return Result(columns, power | {"refusals": list(dict.fromkeys(refusals))})


def without_radiation(*refusals: str) -> Result:
    return Result(facts={"power": math.nan, "power_error": math.nan, "refusals": list(refusals)})
