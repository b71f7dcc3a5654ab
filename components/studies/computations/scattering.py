"""Transmission and reflection against k, by every method that applies."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import (
    absolute_errors,
    power_spectrum_factor,
    resolving,
    scatter_where_possible,
)

from ...inputs.advice import worded
from ..jobs import FloatArray, Result, Table

QUANTITIES = ("transmission", "reflection", "particle_number")
METHODS = ("uaa", "numerical", "exact")

#: For a script. A page leaves a gap where `uaa.scatter` would raise for the whole curve.
PYTHON_HELPER = '''
def scatter(k, **options):
    """At those k which are not refused; None if all are."""
    try:
        return uaa.scatter(potential, k, **options)
    except (uaa.AccuracyError, uaa.InputError) as refusal:
        print(refusal)
    kept = [each for each in k if len(k) > 1 and scatter([each], **options)]
    return scatter(kept, **options) if 0 < len(kept) < len(k) else None

'''


def wavenumbers(low: float, high: float, points: int, logarithmic: bool) -> FloatArray:
    return (np.geomspace if logarithmic else np.linspace)(low, high, points)


def spectrum(
    potential: Potential,
    low: float,
    high: float,
    points: int,
    logarithmic: bool = False,
    quantities: tuple[str, ...] = QUANTITIES,
    methods: tuple[str, ...] = METHODS,
    across: str = "k",
    units: uaa.Units | None = None,
    **recipe: Any,
) -> Result:
    """`across` is "k" or "energy", and `recipe` is for UAA.

    What a method refuses is left empty, and the others still stand.
    """
    table, facts = {across: wavenumbers(low, high, points, logarithmic)}, dict(recipe)
    asked = {across: table[across], "units": units, **recipe}
    for method in methods:
        if method == "exact" and not isinstance(potential, uaa.PoschlTeller):
            continue
        try:
            found, refusal = scatter_where_possible(potential, method=method, **asked)
        except uaa.AccuracyError as error:
            if method != "uaa":
                raise
            facts["refusal"] = worded(error)
            continue
        facts |= {"refusal": worded(refusal)} if refusal else {}
        table |= {f"{name}_{method}": found.where_resolved(name) for name in quantities}
        if method == "uaa":
            refused = np.isnan(found.transmission)
            table["error_estimate_uaa"] = np.where(refused, np.nan, found.error_estimate)
    return Result(table, facts)


def spectrum_if_any(**arguments: Any) -> Result:
    """For a page that has more to show of a potential that does not scatter."""
    try:
        return spectrum(**arguments)
    except (uaa.AccuracyError, uaa.InputError) as error:
        return Result(facts={"refusal": worded(error)})


def true_method(potential: Potential) -> str:
    return "exact" if isinstance(potential, uaa.PoschlTeller) else "numerical"


def truth_at(potential: Potential, **wave: Any) -> Result:
    """At one k or energy, with absolute errors."""
    method = true_method(potential)
    try:
        found = uaa.scatter(potential, method=method, **wave)
        table = {name: np.ravel(found.where_resolved(name)) for name in QUANTITIES}
    except (uaa.AccuracyError, uaa.InputError) as error:
        return Result(facts={"why_not": _sentence(error)})
    of_transmission, of_reflection = map(np.ravel, absolute_errors(found))
    with np.errstate(all="ignore"):
        number = table["particle_number"]
        of_number = np.where(number == 0, of_reflection, number * found.relative_error)
    for name, absolute in zip(QUANTITIES, (of_transmission, of_reflection, of_number), strict=True):
        table[f"{name}_error"] = absolute
    faint = {"why_not": "The reflection is too faint to measure."}
    return Result(table, {"method": method} | (faint if np.isnan(table["reflection"][0]) else {}))


def uaa_at(potential: Potential, **arguments: Any) -> Result:
    try:
        found = uaa.scatter(potential, **arguments)
    except (uaa.AccuracyError, uaa.InputError) as error:
        return Result(facts={"why_not": f"UAA gives no value. {_sentence(error)}"})
    return Result({f"{name}_uaa": np.ravel(found.where_resolved(name)) for name in QUANTITIES})


def _sentence(error: Exception) -> str:
    said = re.sub("^(formula|potential) ", "V ", worded(error).rstrip("."))
    return re.sub("^energy ", "The energy ", said) + "."


def resonances(potential: Potential, low: float, high: float, points: int) -> Result:
    """The numerical curves again, where there are resonances that those points would miss."""
    try:
        k = resolving(potential, wavenumbers(low, high, points, logarithmic=False))
        if len(k) <= points:
            return Result()
        found = uaa.scatter(potential, k, "numerical")
    except (uaa.AccuracyError, uaa.InputError):
        return Result()
    table = {f"{name}_numerical": found.where_resolved(name) for name in QUANTITIES[:2]}
    return Result({"k": k} | table)


def bounce_truth(
    potential: uaa.DressedMetric | uaa.Hybrid, low: float, high: float, points: int
) -> Result:
    """The numerical spectrum, and the closed forms that it is compared with."""
    k = wavenumbers(low, high, points, logarithmic=True)
    numbers = {
        "numerical": uaa.scatter(potential, k, "numerical").where_resolved("particle_number"),
        "fit": uaa.scatter(potential.poschl_teller_fit(), k, "exact").particle_number,
        "asymptote": potential.asymptotic_particle_number(k),
    }
    if isinstance(potential, uaa.DressedMetric):
        matched = uaa.scatter(potential, k, q0_squared=potential.MATCHING_Q0_SQUARED)
        numbers["matched"] = matched.particle_number
    table = {"k": k, "k_scaled": k * potential.width}
    return Result(table | {f"particle_number_{name}": each for name, each in numbers.items()})


def with_power(table: Table) -> Table:
    """Add the factor on the power spectrum."""
    added = {
        f"power_{method}": power_spectrum_factor(table[f"particle_number_{method}"])[1]
        for method in ("numerical", "uaa", "fit")
        if f"particle_number_{method}" in table
    }
    least, _, greatest = power_spectrum_factor(table["particle_number_numerical"])
    return {**table, **added, "power_least": least, "power_greatest": greatest}


def python_recipe(arguments: Mapping[str, Any]) -> str:
    """The keyword arguments for UAA that a `spectrum` job has, as Python."""
    names = (name for name in ("q0_squared", "order", "sweeps", "tolerance") if name in arguments)
    return ", ".join(f"{name}={arguments[name]!r}" for name in names)


def profile(low: float, high: float, **potentials: Potential) -> Result:
    y = np.linspace(low, high, 601)
    return Result({"y": y} | {name: potential(y) for name, potential in potentials.items()})
