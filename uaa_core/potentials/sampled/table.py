"""The user's own potential, from rows of numbers.

A spline says what V is between the rows, and how surely. An entire function is then fitted to that
spline, since the method needs V's high derivatives and its complex values.
"""

import os
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...special import chebyshev
from ...support.arrays import FloatArray, read_only
from ...support.checks import real_array
from ...support.rounding import ROUNDING, TINY
from . import decoding, splines
from .breaks import refuse_breaks
from .fitted import Fit, Sampled
from .patches import Patchwork, UnresolvedError
from .rows import MOST_ROWS, Columns, read_rows
from .samples import Samples

_FEWEST_ROWS = 8
_CLOSEST_ROWS = 1e-12  # of the range
_WORST = 3e-3  # of V's height: a fit that is no better says too little of V
# How closely the analytic fit follows the spline, which is loosely where that follows noise, and
# the factors on that to try in turn. Closer takes narrow patches, whose derivatives are noise;
# looser adds to the error.
_SHARE_OF_ERROR = 0.05
_SHARE_OF_NOISE = 1.5
_SLACKS = (1, 3, 10)
_TAIL_SHARE = 0.3  # tails are not followed far below the error of the rest
_CHECKS = 4000  # about so many points, on and between the rows, compare the fit with the spline


class Table(Sampled):
    """V(y) from a table, as a smooth fit whose error, between the rows too, is about `fit_error`.

    Beyond an end at which the values have levelled off, V goes on to a constant. Beyond any
    other, y is refused. So is a jump, a kink, or more noise than the third digit can hide.
    `Table.read` opens a file, and `Table.from_text` takes the contents of one.

    Args:
        y: in any unit, rising or falling, at any spacing; from 8 to 50,000 of them.
        values: V at each, in units of 1/y², as k² is.

    Example:
        >>> y = np.linspace(-8, 8, 161)
        >>> barrier = Table(y, np.round(9 * np.exp(-y * y), 5))
        >>> print(f"{barrier(0.25):.4f}", barrier.fit_error < 5e-5)
        8.4547 True
    """

    def __init__(self, y: ArrayLike, values: ArrayLike) -> None:
        self._y, self._values = map(read_only, _rising(y, values))
        super().__init__(_fit(Samples("values", self._y, self._values).at_unit_width()))

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        columns: Columns | None = None,
        decimal: str | None = None,
    ) -> Self:
        """From a text file of up to 5 MB, as NumPy, Mathematica or a spreadsheet saves it.

        Args:
            path: the file. Its y may be in any unit, and its V is in units of 1/y².
            columns: those of y and of V, by heading or counted from 0. Needed only if more than
                two hold numbers.
            decimal: "." or ",". Needed only if the numbers leave it open, as 1,234 does.

        Example:
            >>> import pathlib, tempfile
            >>> y = np.linspace(-8, 8, 161)
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     path = pathlib.Path(folder, "barrier.csv")
            ...     np.savetxt(path, np.column_stack([y, 9 * np.exp(-y * y)]), "%.8g", ",")
            ...     print(f"{Table.read(path)(0.25):.4f}")
            8.4547
        """
        return cls._parsed("path", decoding.contents(path), columns, decimal)

    @classmethod
    def from_text(
        cls, text: str | bytes, *, columns: Columns | None = None, decimal: str | None = None
    ) -> Self:
        """As `read`, with the same `columns` and `decimal`, from the `text` that a file holds.

        Example:
            >>> text = "\\n".join(f"{y}; {y * y}" for y in range(-5, 6))
            >>> print(f"{Table.from_text(text)(0.5):.4f}")
            0.2500
        """
        return cls._parsed("text", text, columns, decimal)

    @classmethod
    def _parsed(
        cls, field: str, contents: str | bytes, columns: Columns | None, decimal: str | None
    ) -> Self:
        y, values = read_rows(field, decoding.text(field, contents), columns, decimal)
        try:
            return cls(y, values)
        except InputError as error:
            raise InputError(field, f"gives a table whose {error}") from None

    @property
    def y(self) -> FloatArray:
        """Of the rows, rising."""
        return self._y

    @property
    def values(self) -> FloatArray:
        return self._values

    def __repr__(self) -> str:
        return f"Table({len(self._y)} rows, {self._summary()})"

    def defining_values(self) -> tuple[object, ...]:
        return self._y, self._values


def _rising(y: ArrayLike, values: ArrayLike) -> tuple[FloatArray, FloatArray]:
    y, values = real_array("y", y), real_array("values", values)
    if y.ndim != 1 or not _FEWEST_ROWS <= len(y) <= MOST_ROWS:
        raise InputError("y", f"must be one column of {_FEWEST_ROWS} to {MOST_ROWS:,} numbers")
    if values.shape != y.shape:
        raise InputError("values", f"must be one column of {len(y)} numbers, as y is")
    span = float(y[-1]) - float(y[0])
    if not np.isfinite(span):
        raise InputError("y", "must span a finite distance")
    stalled = np.flatnonzero(np.diff(y) * np.copysign(1, span) <= _CLOSEST_ROWS * abs(span))
    if len(stalled):
        at = stalled[0]
        raise InputError(
            "y", f"must keep rising or keep falling, but goes from {y[at]:.10g} to {y[at + 1]:.10g}"
        )
    return (y, values) if span > 0 else (y[::-1].copy(), values[::-1].copy())


def _fit(rows: Samples) -> Fit:
    rows.check_place()
    refuse_breaks(rows)
    spline, error, noise = splines.estimate(rows)
    error = error + 2 * ROUNDING * np.abs(rows.values)
    size = np.maximum(rows.height, np.abs(rows.values - np.median(rows.values)))
    excess = error - _WORST * size - 20 * ROUNDING * np.abs(rows.values)
    if excess.max() > 0:
        worst = np.flatnonzero(error == error[np.argmax(excess)])
        raise rows.refusal(
            f"V is uncertain by {error[worst[0]] / rows.unit**2:.2g}",
            rows.y[worst[len(worst) // 2]],
            "It has noise, a jump or a kink there, or too few rows.",
        )
    allowed = np.maximum(_SHARE_OF_ERROR * error, _SHARE_OF_NOISE * noise)
    allowed = np.maximum(allowed, _TAIL_SHARE * allowed[rows.off_walls].max())
    y = chebyshev.subdivide(rows.y, max(1, _CHECKS // len(rows.y)))
    checks = Samples(rows.field, y, spline(y), rows.unit)
    for slack in _SLACKS:
        tolerance = partial(_tolerance, rows, slack * allowed)
        try:
            blend, _ = Patchwork(spline, checks, tolerance, np.diff(rows.y).min()).blend()
        except UnresolvedError as unresolved:
            place = unresolved.y
            continue
        total = np.interp(y, rows.y, error) + np.abs(blend.series(y, 1)[0] - checks.values)
        left, right = 3 * (error + slack * allowed)[[0, -1]]
        errors = np.array([left, total.max(), right])
        return Fit.finish(blend, spline, rows, errors, float(total[checks.off_walls].max()))
    raise rows.refusal("there is too much detail", place, "A narrower range may do.")


def _tolerance(rows: Samples, allowed: FloatArray, y: FloatArray, values: FloatArray) -> FloatArray:
    # The second term is for the rounding of y, across a width.
    rounding = 2 * ROUNDING * np.abs(values).max() + np.spacing(np.abs(y).max()) * rows.height
    return np.interp(y, rows.y, allowed) + rounding + TINY
