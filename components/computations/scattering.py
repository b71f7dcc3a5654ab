"""Transmission and reflection against k, by every method that applies."""

import numpy as np

import uaa_core as uaa
from uaa_core.arrays import FloatArray
from uaa_core.potentials.base import Potential
from uaa_core.scattering import METHODS, power_spectrum_factor

from ..results import Result

QUANTITIES = ("transmission", "reflection", "particle_number")


def wavenumbers(low: float, high: float, points: int, logarithmic: bool) -> FloatArray:
    return (np.geomspace if logarithmic else np.linspace)(low, high, points)


def spectrum(
    potential: Potential,
    low: float,
    high: float,
    points: int,
    logarithmic: bool = False,
    q0_squared: float | None = None,
    quantities: tuple[str, ...] = QUANTITIES,
) -> Result:
    """A reflection too faint to measure is left empty. If UAA refuses, the others still stand."""
    k = wavenumbers(low, high, points, logarithmic)
    table, facts = {"k": k}, {}
    for method in METHODS if isinstance(potential, uaa.PoschlTeller) else METHODS[:2]:
        try:
            found = uaa.scatter(potential, k, method, q0_squared=q0_squared)
        except uaa.AccuracyError as refusal:
            if method != "uaa":
                raise
            facts["refusal"] = str(refusal)
            continue
        for quantity in quantities:
            table[f"{quantity}_{method}"] = (
                found.transmission if quantity == "transmission" else found.where_resolved(quantity)
            )
    return Result(table, facts)


def bounce_spectrum(
    potential: uaa.DressedMetric | uaa.Hybrid, low: float, high: float, points: int
) -> Result:
    """`low` and `high` are k/√γ_B."""
    ends = low / potential.width, high / potential.width
    table = dict(spectrum(potential, *ends, points, True, quantities=("particle_number",)).table)
    fit = uaa.scatter(potential.poschl_teller_fit(), table["k"], "exact")
    table |= {"particle_number_fit": fit.particle_number, "k_scaled": table["k"] * potential.width}
    for method in ("numerical", "uaa", "fit"):
        least, mean, greatest = power_spectrum_factor(table[f"particle_number_{method}"])
        table[f"power_{method}"] = mean
        if method == "numerical":
            table |= {"power_least": least, "power_greatest": greatest}
    return Result(table)


def profile(low: float, high: float, **potentials: Potential) -> Result:
    y = np.linspace(low, high, 601)
    return Result({"y": y} | {name: potential(y) for name, potential in potentials.items()})
