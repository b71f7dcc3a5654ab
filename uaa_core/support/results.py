"""What all results have in common: how they print, and when they warn."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..errors import warn
from .arrays import FloatArray, read_only
from .digits import sure_digits

#: A larger relative error is warned of. Lower would warn of first order where it is at its best.
FAR_OFF = 0.05

_MOST_ROWS = 12  # of a table
_MOST_LISTED = 6  # values in a line


def relative(error: ArrayLike, size: ArrayLike) -> FloatArray:
    """error/|size|, and inf where the size is 0."""
    with np.errstate(divide="ignore"):
        return read_only(np.asarray(np.divide(error, np.abs(size))))[()]


def warn_if_far_off(
    relative_error: ArrayLike,
    name: Callable[[int], str],
    advice: str,
    tolerance: float | None = None,
) -> None:
    """The one rule: warn if a relative error passes `FAR_OFF`, and any tolerance that was given.

    `name` says which value is the worst, given its flat index. NaN stands for a refused one.
    """
    errors = np.ravel(relative_error)
    far = errors > max(FAR_OFF, tolerance or 0)
    if not far.any():
        return
    worst = int(np.nanargmax(errors))
    if errors[worst] < 1:
        amount = f"{errors[worst]:.0%}"
    else:
        amount = f"a factor of {1 + errors[worst]:.2g}" if errors[worst] < np.inf else "any factor"
    others = f", the worst of {far.sum()} such values" if far.sum() > 1 else ""
    warn(f"{name(worst)} may be off by {amount}{others}. {advice}")


def advice_to_converge(sweeps: int) -> str:
    """Beside a tolerance, a number of sweeps would be a cap."""
    return f"Pass tolerance=1e-9{', and no sweeps,' if sweeps else ''} for a converged result."


def uaa_described(order: int, sweeps: int, tolerance: float | None) -> str:
    """For `computed_by`. With a tolerance, the sweeps go uncounted."""
    if tolerance:
        return f"UAA, converged to {tolerance:g}"
    swept = f", {sweeps} sweep{'s' * (sweeps > 1)}" if sweeps else ""
    return f"UAA, order {order}{swept}, not converged"


@dataclass(frozen=True)
class Estimated:
    """Values with their absolute errors, to be printed with their sure digits."""

    values: ArrayLike
    errors: ArrayLike

    def text(self, index: int) -> str:
        value = np.ma.ravel(np.ma.asarray(self.values))[index]
        if _is_refused(value):
            return "refused"
        return sure_digits(value, np.broadcast_to(self.errors, np.shape(self.values)).flat[index])

    def __str__(self) -> str:
        count = np.size(self.values)
        if count > _MOST_LISTED:
            return f"{self.text(0)}, {self.text(1)}, …, {self.text(count - 1)}"
        return ", ".join(map(self.text, range(count)))


Columns = Mapping[str, ArrayLike | Estimated]


class Result(ABC):
    """A result has `computed_by`, `error_estimate` and `relative_error`, and prints by them."""

    if TYPE_CHECKING:  # each is a field of some results, and a property of the others

        @property
        def computed_by(self) -> str: ...

        @property
        def relative_error(self) -> ArrayLike: ...

    @abstractmethod
    def _subject(self) -> str:
        """What was asked about."""

    @abstractmethod
    def _summary(self) -> str:
        """The main numbers, in a line."""

    @abstractmethod
    def _columns(self) -> Columns:
        """The table, of one size throughout. A column with "error" in its name gets two digits."""

    def _title(self) -> str:
        return f"{type(self).__name__} of {self._subject()}; {self.computed_by}"

    def _accuracy(self) -> str:
        errors: FloatArray = np.ma.compressed(np.ma.asarray(self.relative_error))
        if not len(errors):
            return ""
        return f"relative error {'up to ' * (len(errors) > 1)}{errors.max():.2g}"

    def __repr__(self) -> str:
        return f"<{'; '.join(filter(None, [self._title(), self._summary(), self._accuracy()]))}>"

    def _repr_html_(self) -> str:
        """Jupyter's table. A long one shows evenly spread rows."""
        columns = self._columns()
        first = next(iter(columns.values()))
        count = np.size(first.values if isinstance(first, Estimated) else first)
        shown = np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int)
        caption = "; ".join(filter(None, [self._title(), self._accuracy()]))
        if len(shown) < count:
            caption += f" ({len(shown)} of {count} rows)"
        rows = ["".join(f"<th>{escape(name)}</th>" for name in columns)] + [
            "".join(f"<td>{escape(_cell(name, each, row))}</td>" for name, each in columns.items())
            for row in shown
        ]
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f"<table><caption>{escape(caption)}</caption>{body}</table>"


def _is_refused(value: object) -> bool:
    return value is np.ma.masked or value != value


def _cell(name: str, column: ArrayLike | Estimated, row: int) -> str:
    if isinstance(column, Estimated):
        return column.text(row)
    value = np.ma.ravel(np.ma.asarray(column))[row]
    if _is_refused(value):
        return "refused"
    if isinstance(value, str):
        return value
    return format(value, ".1e" if "error" in name.lower() else ".11g")
