"""A result as text, and as the HTML table that Jupyter shows."""

import keyword
import math
import unicodedata
from collections.abc import Mapping
from html import escape

import numpy as np
from numpy.typing import ArrayLike

_MOST_ROWS = 12
_MOST_DIGITS = 12


def as_arguments(values: Mapping[str, object]) -> str:
    """Python's `, a=1.0`. A name that it would refuse or respell, such as lambda, is quoted."""

    def is_plain(name: str) -> bool:
        is_name = name.isidentifier() and not keyword.iskeyword(name)
        return is_name and unicodedata.is_normalized("NFKC", name)

    return "".join(
        f", {name}={value!r}" if is_plain(name) else f", **{{{name!r}: {value!r}}}"
        for name, value in values.items()
    )


def sure_count(value: float, error: float) -> int:
    """How many digits reach down to the place of the error's first; at least one."""
    if not (0 < abs(value) < math.inf and 0 < error < math.inf):
        return _MOST_DIGITS
    count = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 1
    return min(max(count, 1), _MOST_DIGITS)


def sure_digits(value: float, error: float) -> str:
    return f"{value:.{sure_count(value, error)}g}"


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
