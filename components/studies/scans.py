"""A scan's jobs, one for each value, and the table and the script that they make."""

import math
from typing import Any

import numpy as np

import uaa_core as uaa

from ..inputs import scans
from ..inputs.advice import worded
from ..inputs.barriers import BARRIER
from ..inputs.calls import Variable
from ..inputs.numbers import exact
from ..inputs.request import BadRequestError, Form, Request
from .computations import ringing, setup
from .jobs import Job, Result, Results, Table

_PREFIX = "scan "
_FORM = Form(BARRIER.with_parameters)


def point(
    texts: tuple[tuple[str, str], ...], name: str, value: float, count: int, **recipe: Any
) -> Result:
    """It takes texts, so that planning a scan need not find the horizons of all its metrics."""
    table = {"value": np.full(count, value), "n": np.arange(float(count))}
    try:
        potential, _ = setup.barrier_at(_FORM.read(dict(texts)), ringing.Q0_SQUARED)
        found = [
            ringing.by_method(potential, count, "numerical"),
            ringing.converged(potential, count, **recipe),
        ]
    except (BadRequestError, uaa.InputError, uaa.AccuracyError) as error:
        for method in ("numerical", "converged"):
            parts = (f"{method}_{part}" for part in ("re", "im", "error_estimate"))
            table |= dict.fromkeys(parts, np.full(count, math.nan))
        return Result(table, {"name": name, "refusals": [worded(error)]})
    refusals = [why for each in found for why in each.facts["refusals"]]
    return Result(
        {**table, **found[0].table, **found[1].table}, {"name": name, "refusals": refusals}
    )


def jobs(request: Request, count: int, for_pins: bool, **recipe: Any) -> dict[str, Job]:
    """They do not depend on the parameter's present value, so its slider reuses them."""
    scan = scans.chosen(request)
    texts = scans.of_the_potential(request) | {BARRIER.key: request.family.key}
    shared = {"name": scan.parameter.label, "count": count, **recipe}
    made = {}
    for place, value in enumerate(scan.values):
        varied = tuple(sorted((texts | {scan.parameter.key: exact(value)}).items()))
        arguments = shared | {"texts": varied, "value": value}
        made[f"{_PREFIX}{place}"] = Job(point, arguments, for_pins, out_of_turn=True)
    return made


def points(results: Results) -> list[Result]:
    return [result for name, result in results.items() if name.startswith(_PREFIX)]


def table(found: list[Result]) -> Table:
    """A row for each value and overtone."""
    return {name: np.concatenate([each.table[name] for each in found]) for name in found[0].table}


def refusals(found: list[Result]) -> list[str]:
    """The first for each value."""
    return [
        f"At {each.facts['name']} = {each.table['value'][0]:g}: {why}"
        for each in found
        for why in each.facts["refusals"][:1]
    ]


def python(request: Request, count: int) -> list[str]:
    scan = scans.chosen(request)
    one = scan.parameter
    assert request.family.call is not None
    source = request.family.call({**request.values, one.key: Variable("value")}).python()
    values = [int(value) if one.whole else value for value in scan.values]
    call = f"uaa.quasinormal_scan(scanned.values(), range({count})"
    return [
        "scanned = {}",
        f"for value in {values}:",
        "    try:",
        f"        scanned[value] = {source}",
        "    except uaa.InputError as error:",
        "        print(value, error)",
        f'numerical_scan = {call}, "numerical")',
        f"converged_scan = {call}, tolerance={ringing.TOLERANCE})",
    ]
