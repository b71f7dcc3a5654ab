"""The numbers that a study is for: what its page shows large, pins compare, and a scan follows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..inputs.numbers import shown
from ..inputs.units import after
from .jobs import Table

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Quantity:
    """It names columns of a table. Where that has a column `n`, there is one for each n."""

    meaning: str
    symbol: str
    tex: str
    column: str
    error: str  # absolute
    by_uaa: str = ""
    unit: str = ""

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.column, self.error, self.by_uaa)))

    def numbered(self, n: int) -> "Quantity":
        symbol = self.symbol + str(n).translate(_SUBSCRIPTS)
        return replace(self, symbol=symbol, tex=f"{self.tex}_{{{n}}}")


@dataclass(frozen=True)
class Headline:
    """One number, ready to show. A pin's is compared with the one of the same `meaning`."""

    meaning: str
    symbol: str
    text: str
    unit: str = ""
    value: float = math.nan  # if a change in it can be given as a share
    error: float = 0.0
    is_large: bool = True  # or else only pins show it

    def __str__(self) -> str:
        return " = ".join(filter(None, [self.symbol or self.meaning, after(self.text, self.unit)]))


def headline(quantity: Quantity, table: Table, row: int = 0, most: int = 6) -> list[Headline]:
    """Empty if the table has no such value."""
    if quantity.column not in table or row >= len(table[quantity.column]):
        return []
    value, error = (float(table[name][row]) for name in (quantity.column, quantity.error))
    if math.isnan(value):
        return []
    text = shown(value, error, most)
    return [Headline(quantity.meaning, quantity.symbol, text, quantity.unit, value, error)]


def series(quantities: Sequence[Quantity], scan: Table) -> Iterator[tuple[Quantity, Table]]:
    """Each quantity of each n that has any value, with its rows of the scan."""
    count = int(scan["n"].max()) + 1 if "n" in scan else 1
    for quantity in quantities:
        for n in range(count):
            rows = {name: column[n::count] for name, column in scan.items()}
            if np.isfinite(rows[quantity.column]).any():
                yield quantity.numbered(n) if "n" in scan else quantity, rows
