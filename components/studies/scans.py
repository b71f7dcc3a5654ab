"""A scan's results, one for each value: their table, and why it has gaps."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ..inputs.numbers import readable, shown
from ..inputs.units import titled
from .jobs import FloatArray, Result, Results, Table
from .quantities import Quantity, series

PREFIX = "scan "  # of the names of its jobs

_MOST_REASONS, _MOST_VALUES = 3, 6
_DIGITS = 10


def points(results: Results) -> list[Result]:
    return [result for name, result in results.items() if name.startswith(PREFIX)]


def table(results: Results, columns: Iterable[str], count: int | None) -> Table:
    """A row for each value, and for each n below `count` if there is one.

    It has `columns` even if every value was refused.
    """
    found, rows = points(results), count or 1
    made = {"value": np.repeat([each.facts["value"] for each in found], rows).astype(float)}
    if count:
        made["n"] = np.tile(np.arange(float(count)), len(found))
    missing = np.full(rows, math.nan)
    for name in (*(name for each in found for name in each.table), *columns):
        if name not in made:
            parts = (np.append(each.table.get(name, []), missing)[:rows] for each in found)
            made[name] = np.concatenate(list(parts))
    return made


def values(scan: Table) -> FloatArray:
    """Of the parameter, once each."""
    return scan["value"][scan["n"] == 0] if "n" in scan else scan["value"]


def _placed(point: Result, why: str) -> str:
    return f"At {point.facts['name']} = {point.facts['value']:g}: {why}"


def refusals(found: Sequence[Result]) -> list[str]:
    return [_placed(each, why) for each in found for why in each.facts["refusals"]]


def gaps(found: Sequence[Result]) -> list[str]:
    """Fewer `refusals`: those that differ only in their numbers are told once."""
    alike: dict[str, list[tuple[Result, str]]] = {}
    for each in found:
        for why in each.facts["refusals"]:
            alike.setdefault(re.sub(r"[-−]?\d[\d.e+-]*", "", why), []).append((each, why))
    said = []
    for first, *others in alike.values():
        places = list(dict.fromkeys(f"{each.facts['value']:g}" for each, _ in others))
        if len(places) > _MOST_VALUES:
            places = [f"{len(places)} more values, from {places[0]} to {places[-1]}"]
        said.append(_placed(*first) + f" Likewise at {', '.join(places)}." * bool(places))
    if len(said) > _MOST_REASONS:
        said[_MOST_REASONS:] = ["The JSON export has the other reasons."]
    return said


def rows(scan: Table, name: str, quantities: Sequence[Quantity]) -> list[list[str]]:
    """With only the sure digits, and a head."""
    columns = [[name, *(readable(value, 12) for value in values(scan))]]
    for one, part in series(quantities, scan):
        cells = (
            shown(*pair, _DIGITS) for pair in zip(part[one.column], part[one.error], strict=True)
        )
        columns.append([titled(one.symbol, one.unit), *cells])
    return [list(row) for row in zip(*columns, strict=True)]
