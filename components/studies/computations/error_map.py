"""The map of the error over (k, β), cut into short jobs that refine it from coarse to fine."""

import math

import numpy as np

import uaa_core as uaa

from ..jobs import Job, Result, Results, Table

SIZE = 40
LOW, HIGH = 0.05, 50.0
AXIS = np.geomspace(LOW, HIGH, SIZE)

_STRIDES = (8, 4, 2, 1)
_CELLS_PER_JOB = 25
_PREFIX = "map "


def _coarse_to_fine() -> list[tuple[int, int]]:
    """(row, column) of every cell; those of a coarse grid come before those of a finer one."""
    cells: dict[tuple[int, int], None] = {}
    for stride in _STRIDES:
        indices = range(_STRIDES[0] // 2 % stride, SIZE, stride)
        cells |= {(row, column): None for row in indices for column in indices}
    return list(cells)


_CELLS = _coarse_to_fine()


def cells(first: int, q0_squared: float | str | None, order: int, sweeps: int) -> Result:
    maps = (
        uaa.error_map(AXIS[column], AXIS[row], q0_squared, order, sweeps)
        for row, column in _CELLS[first : first + _CELLS_PER_JOB]
    )
    return Result({"error": np.array([each.error.filled(math.nan).item() for each in maps])})


def jobs(q0_squared: float | str | None, order: int, sweeps: int) -> dict[str, Job]:
    arguments = {"q0_squared": q0_squared, "order": order, "sweeps": sweeps}
    return {
        f"{_PREFIX}{first}": Job(cells, {"first": first, **arguments}, for_pins=False)
        for first in range(0, len(_CELLS), _CELLS_PER_JOB)
    }


def table(results: Results) -> Table | None:
    """The cells computed so far. The error is NaN where the method refused."""
    parts = [result.table["error"] for name, result in results.items() if name.startswith(_PREFIX)]
    if not parts:
        return None
    error = np.concatenate(parts)
    row, column = np.array(_CELLS[: len(error)]).T
    return {"k": AXIS[column], "beta": AXIS[row], "envelope_error": error}
