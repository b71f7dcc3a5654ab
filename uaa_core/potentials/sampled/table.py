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
from .breaks import slight_breaks
from .fitted import Fit, Sampled
from .local_error import POOR, LocalError
from .order import CLOSEST_ROWS, in_order
from .patches import Patchwork, UnresolvedError
from .rows import MOST_ROWS, Columns, read_rows
from .samples import Samples

_FEWEST_ROWS = 8
# V changes from row to row by about its height over their number. A fit that is poor in most gaps,
# and off by this share of that change too, says too little of V.
_ROW_STEP = 0.7
# How closely the analytic fit follows the spline, which is loosely where that follows noise, and
# the factors on that to try in turn. Closer takes narrow patches, whose derivatives are noise;
# looser adds to the error.
_SHARE_OF_ERROR = 0.02
_SHARE_OF_NOISE = 1.5
_SLACKS = (1, 3, 10)
_RANGE_IN_PATCH = 1e4  # of |V|; a patch rounds as its largest value does, which may be up a wall
_NARROWEST = 0.5  # of the least gap, for a patch
# Tails are not followed far below the error of the rest, unless that is above this share of V's
# height: one poor place must not loosen the fit everywhere.
_TAIL_SHARE, _TAIL_FLOOR = 0.3, 1e-7
_IN_TAIL = 1e-3  # of V's height: how near V is there to its value at an end
_CHECKS, _CHECKS_PER_GAP = 4000, 6  # the most points at which the fit is compared with the spline


class Table(Sampled):
    """V(y) from a table, as a smooth fit whose largest error, between the rows too, is `fit_error`.

    Beyond an end at which the values have levelled off, V goes on to a constant. Beyond any
    other, y is refused. So is a jump, a kink, or noise in the third digit throughout.
    A steep wall or a wide gap costs only a larger error there, which a level feels as far as its
    wavefunction reaches. A mode or a scattered wave may not cross where V is uncertain by 0.3 %.
    `Table.read` opens a file, and `Table.from_text` takes the contents of one.

    Args:
        y: in any unit, rising or falling, at any spacing; from 8 to 50,000 of them.
        values: V at each, in units of 1/y², as k² is, or in the energy of the `Units` used with it.

    Example:
        >>> y = np.linspace(-8, 8, 161)
        >>> barrier = Table(y, np.round(9 * np.exp(-y * y), 5))
        >>> print(f"{barrier(0.25):.4f}", barrier.fit_error < 5e-5)
        8.4547 True
    """

    def __init__(self, y: ArrayLike, values: ArrayLike) -> None:
        y, values = _checked(y, values)
        step = 1 if y[0] < y[-1] else -1
        self._y, self._values = read_only(y[::step].copy()), read_only(values[::step].copy())
        lines = np.arange(1, len(y) + 1)[::step]
        rows = Samples("values", self._y, self._values, lines=lines)
        super().__init__(_fit(rows.at_unit_width()))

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
            path: the file. Its y may be in any unit and order, and its V is as for `Table`.
            columns: those of y and of V, by heading or counted from 0. Needed only if more than
                two hold numbers, not counting one that numbers the rows.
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
        y, values, lines = in_order(field, read_rows(field, contents, columns, decimal))
        try:
            return cls(y, values)
        except InputError as error:
            line = lines[error.line - 1] if error.line else None
            where = f" See line {line}." if line else ""
            raise InputError(field, f"gives a table whose {error}{where}", line) from None

    @property
    def y(self) -> FloatArray:
        """Of the rows, rising."""
        return self._y

    @property
    def values(self) -> FloatArray:
        return self._values

    def times(self, factor: float) -> Self:
        multiple = super().times(factor)
        multiple._values = read_only(factor * self._values)
        return multiple

    def __repr__(self) -> str:
        return f"Table({len(self._y)} rows, {self._summary()})"

    def defining_values(self) -> tuple[object, ...]:
        return self._y, self._values


def _checked(y: ArrayLike, values: ArrayLike) -> tuple[FloatArray, FloatArray]:
    y, values = real_array("y", y), real_array("values", values)
    if y.ndim != 1 or not _FEWEST_ROWS <= len(y) <= MOST_ROWS:
        raise InputError("y", f"must be one column of {_FEWEST_ROWS} to {MOST_ROWS:,} numbers")
    if values.shape != y.shape:
        raise InputError("values", f"must be one column of {len(y)} numbers, as y is")
    span = float(y[-1]) - float(y[0])
    if not np.isfinite(span):
        raise InputError("y", "must span a finite distance")
    stalled = np.flatnonzero(np.diff(y) * np.copysign(1, span) <= CLOSEST_ROWS * abs(span))
    if len(stalled):
        at = int(stalled[0])
        raise InputError(
            "y",
            f"must keep rising or keep falling, but goes from {y[at]:.10g} to {y[at + 1]:.10g}",
            at + 2,
        )
    return y, values


def _fit(rows: Samples) -> Fit:
    rows.check_place()
    breaks = slight_breaks(rows)
    curve, edges, error, noise, doubt = splines.estimate(rows)
    middles = 0.5 * (edges[:-1] + edges[1:])
    error = error + np.interp(middles, rows.y, breaks)
    is_off_wall = np.interp(middles, rows.y, rows.off_walls) > 0
    values = curve(middles)
    size = np.maximum(rows.height, np.abs(values - rows.level))
    size += 20 / POOR * ROUNDING * np.abs(rows.values).max() + TINY / POOR
    if np.median((error / size)[doubt == 0]) > max(POOR, _ROW_STEP / len(rows.y)):
        worst = int(np.argmax(error / size))
        raise rows.refusal(
            f"V is uncertain throughout, and by {error[worst] / rows.unit**2:.2g}",
            middles[worst],
            "It has noise, or too few rows.",
        )
    # Noise is followed loosely, but only where it is most of the error.
    allowed = _SHARE_OF_ERROR * error + _SHARE_OF_NOISE * noise * (noise / error) ** 2
    to_ends = np.abs(values - rows.values[[0, -1], None]).min(axis=0) / (rows.height + TINY)
    floor = min(_TAIL_SHARE * allowed[is_off_wall].max(), _TAIL_FLOOR * rows.height)
    allowed += floor / (1 + to_ends / _IN_TAIL) ** 2
    allowed += _SHARE_OF_ERROR * doubt
    per_gap = max(1, min(_CHECKS_PER_GAP, _CHECKS // len(middles)))
    y = chebyshev.subdivide(edges, per_gap)
    checks = Samples(rows.field, y, curve(y), rows.unit)
    for slack in _SLACKS:
        tolerance = partial(_tolerance, rows.height, middles, slack * allowed)
        try:
            blend, _ = Patchwork(
                curve, checks, tolerance, _NARROWEST * np.diff(edges).min()
            ).blend()
        except UnresolvedError as unresolved:
            place = unresolved.y
            continue
        miss = np.abs(blend.series(y, 1)[0] - checks.values)
        total = error + doubt + np.maximum(miss[:-1], miss[1:]).reshape(-1, per_gap).max(axis=1)
        ripple = np.minimum(total, POOR * rows.height)
        errors = LocalError(middles, total, ripple, (error + doubt) / size > POOR)
        left, right = 3 * (error + doubt + slack * allowed)[[0, -1]]
        return Fit.finish(blend, curve, rows, errors, (left, right))
    raise rows.refusal("there is too much detail", place, "A narrower range may do.")


def _tolerance(
    height: float, places: FloatArray, allowed: FloatArray, y: FloatArray, values: FloatArray
) -> FloatArray:
    largest = np.minimum(np.abs(values).max(), _RANGE_IN_PATCH * (np.abs(values) + height))
    # The second term is for the rounding of y, across a width.
    rounding = 2 * ROUNDING * largest + np.spacing(np.abs(y).max()) * height
    return np.asarray(np.interp(y, places, allowed) + rounding + TINY)
