"""A result as the HTML table that Jupyter shows."""

from collections.abc import Mapping
from html import escape

import numpy as np
from numpy.typing import ArrayLike

_MOST_ROWS = 12


def _cell(value: object, is_error: bool) -> str:
    if value is np.ma.masked or value != value:
        return "refused"
    if isinstance(value, str):
        return escape(value)
    return format(value, ".1e" if is_error else ".11g").replace("j", "i")


def html_table(caption: str, columns: Mapping[str, ArrayLike]) -> str:
    """A column whose name holds "error" gets two digits. A long table shows evenly spread rows."""
    flat: dict[str, np.ma.MaskedArray] = {
        name: np.ma.ravel(np.ma.asarray(column)) for name, column in columns.items()
    }
    count = max(map(len, flat.values()), default=0)
    shown = np.unique(np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int))
    if len(shown) < count:
        caption += f" ({len(shown)} of {count} rows)"
    rows = ["".join(f"<th>{escape(name)}</th>" for name in flat)] + [
        "".join(
            f"<td>{_cell(each[row], 'error' in name.lower())}</td>" for name, each in flat.items()
        )
        for row in shown
    ]
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{body}</table>"
