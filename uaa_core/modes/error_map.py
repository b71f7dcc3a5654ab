"""The largest error for Pöschl–Teller, over a grid of k and β."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import AccuracyError, InputError, unwarned
from ..support.arrays import FloatArray, read_only
from ..support.results import Columns, Result, uaa_described
from .held_beta import at_held_beta
from .solve import solve

_MAP_GRID = np.linspace(-10, 10, 401)


def _row(
    beta: float, k: list[float], q0_squared: float | str | None, order: int, sweeps: int
) -> list[float | str]:
    """For each k, the largest envelope error on |y| ≤ 10, or why there is none."""
    errors: list[float | str] = []
    for each in k:
        try:
            barrier, chosen = at_held_beta(beta, q0_squared, k=each, y=_MAP_GRID)
            mode = solve(barrier, each, _MAP_GRID, chosen, order, sweeps)
            with unwarned():
                errors.append(float(mode.envelope_error.max()))
        except AccuracyError as refusal:
            errors.append(str(refusal))
    return errors


@dataclass(frozen=True, eq=False, repr=False)
class ErrorMap(Result):
    """UAA's error for Pöschl–Teller, from `error_map`. Its values are errors, so it never warns.

    Attributes:
        k, beta: the axes, in units of α.
        error: a masked array over (beta, k). It is the largest distance from the exact mode,
            relative to that mode's envelope.
        error_estimate, relative_error: the same array, under the names that every result has.
        computed_by: what ran, in a line.
        refusals: for each masked index (i, j), the reason.

    Example:
        >>> print(error_map(k=[0.6, 5], beta=[4]).relative_error.round(2))
        [[0.15 0.03]]
    """

    k: FloatArray
    beta: FloatArray
    error: np.ma.MaskedArray
    refusals: dict[tuple[int, int], str]
    computed_by: str = field(default="", kw_only=True)

    @property
    def error_estimate(self) -> np.ma.MaskedArray:
        return self.error

    @property
    def relative_error(self) -> np.ma.MaskedArray:
        return self.error

    def _subject(self) -> str:
        return f"{len(self.beta)} β × {len(self.k)} k"

    def _summary(self) -> str:
        return f"{len(self.refusals)} refused"

    def _columns(self) -> Columns:
        k, beta = np.meshgrid(self.k, self.beta)
        return {"β": beta, "k": k, "Envelope error": self.error}


def error_map(
    k: ArrayLike,
    beta: ArrayLike,
    q0_squared: float | str | None = None,
    order: int = 1,
    sweeps: int = 0,
    *,
    executor: Executor | None = None,
) -> ErrorMap:
    """The largest envelope error on |y| ≤ 10 for Pöschl–Teller with α = 1, at each k and β.

    The barrier's height is β² + q₀², as in the paper's figures (eq. 3.2).

    Args:
        k, beta: the two axes, in units of α, as one-dimensional arrays.
        q0_squared: a value, None for the paper's rule, or "best".
        order, sweeps: as for `solve`.
        executor: takes one row at a time; a process pool or a Dask cluster, say.

    Example:
        >>> print(error_map(k=[0.6, 5], beta=[4]).error.round(2))
        [[0.15 0.03]]
    """
    ks = np.atleast_1d(limits.K.check_array("k", k))
    betas = np.atleast_1d(limits.HELD_BETA.check_array("beta", beta))
    for name, values in (("k", ks), ("beta", betas)):
        if values.ndim > 1 or not values.size:
            raise InputError(name, "must be a one-dimensional array that is not empty")
    row_at = partial(_row, k=ks.tolist(), q0_squared=q0_squared, order=order, sweeps=sweeps)
    rows = list((executor.map if executor else map)(row_at, betas.tolist()))
    refusals = {
        (i, j): cell
        for i, row in enumerate(rows)
        for j, cell in enumerate(row)
        if isinstance(cell, str)
    }
    error = [[math.nan if isinstance(cell, str) else cell for cell in row] for row in rows]
    ran = f"{uaa_described(order, sweeps, None)}, against the closed form"
    masked = np.ma.masked_invalid(error)
    return ErrorMap(read_only(ks), read_only(betas), masked, refusals, computed_by=ran)
