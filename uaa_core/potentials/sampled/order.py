"""Rows in the order of y, from a file that may have been added to or shuffled."""

import numpy as np

from ...errors import InputError
from ...support.arrays import FloatArray
from ...support.rounding import ROUNDING
from .rows import Rows

CLOSEST_ROWS = 1e-12  # of the range; closer ones are at the same y


def in_order(field: str, rows: Rows) -> Rows:
    """Rising, with a row that is repeated given once."""
    y, values, lines = rows
    order = np.argsort(y, kind="stable")
    with np.errstate(over="ignore"):
        is_repeat = np.diff(y[order]) <= np.ptp(CLOSEST_ROWS * y)
        differs = np.abs(np.diff(values[order])) > ROUNDING * np.abs(values[order[1:]])
    if (is_repeat & differs).any():
        pairs = np.sort([order[:-1], order[1:]], axis=0)[:, is_repeat & differs]
        first, again = pairs[:, pairs[1].argmin()]
        raise InputError(
            field,
            f"repeats y = {y[again]:.10g} on line {lines[again]}, after line {lines[first]}, with "
            "another V: keep one of them. If y is in another column, say so with columns=",
            lines[again],
        )
    kept = order[np.append(True, ~is_repeat)]
    given = np.sort(kept)
    _refuse_slips(field, Rows(y[given], values[given], [lines[row] for row in given]))
    return Rows(y[kept], values[kept], [lines[row] for row in kept])


def _refuse_slips(field: str, rows: Rows) -> None:
    """Disorder has a likelier cause if it is one inner row's, or if the other column has none."""
    y, values, lines = rows
    if _is_monotonic(y):
        return
    steps = np.where(y[1:] > y[:-1], 1, -1)
    back = int(np.argmax(steps != (1 if steps.sum() >= 0 else -1))) + 1
    # Two neighbours that have changed places both count, and leave no doubt.
    lone = [row for row in (back, back - 1) if _is_monotonic(np.delete(y, row))]
    is_mistyped = len(lone) == 1 and 0 < lone[0] < len(y) - 1
    if is_mistyped or _is_monotonic(values):
        row = lone[0] if is_mistyped else back
        raise InputError(
            field,
            f"{'turns back' if row == back else 'leaps'} to y = {y[row]:.10g} on line "
            f"{lines[row]}, out of step with the other rows: mend it or move it. If y is in "
            "another column, say so with columns=",
            lines[row],
        )


def _is_monotonic(values: FloatArray) -> bool:
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())
