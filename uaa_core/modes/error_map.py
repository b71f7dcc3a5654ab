"""The largest error for Pöschl–Teller, over a grid of k and β."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import AccuracyError, InputError, unwarned
from ..support.arrays import FloatArray, read_only
from ..support.tables import html_table
from .held_beta import poschl_teller_at, q0_squared_at
from .solve import solve

_MAP_GRID = np.linspace(-10, 10, 401)


def largest_errors(
    cells: Sequence[tuple[float, float]], q0_squared: float | str | None, order: int, sweeps: int
) -> list[float | str]:
    """For each (k, β), the largest envelope error on |y| ≤ 10, or why there is none."""
    errors: list[float | str] = []
    for k, beta in cells:
        try:
            chosen = q0_squared_at(k, beta, q0_squared, _MAP_GRID)
            mode = solve(poschl_teller_at(beta, chosen), k, _MAP_GRID, chosen, order, sweeps)
            with unwarned():
                errors.append(float(mode.envelope_error.max()))
        except AccuracyError as refusal:
            errors.append(str(refusal))
    return errors


@dataclass(frozen=True, eq=False, repr=False)
class ErrorMap:
    """`error[i, j]` is at `beta[i]` and `k[j]`. It is masked where `refusals[i, j]` says why."""

    k: FloatArray
    beta: FloatArray
    error: np.ma.MaskedArray
    refusals: dict[tuple[int, int], str]

    def _repr_html_(self) -> str:
        k, beta = np.meshgrid(self.k, self.beta)
        return html_table(repr(self)[1:-1], {"β": beta, "k": k, "Envelope error": self.error})

    def __repr__(self) -> str:
        span = (
            f", from {self.error.min():.2g} to {self.error.max():.2g}" if self.error.count() else ""
        )
        shape = f"{len(self.beta)} β × {len(self.k)} k"
        return f"<ErrorMap of {shape}{span}; {len(self.refusals)} refused>"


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
        k, beta: the two axes, as one-dimensional arrays.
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
    measure = partial(largest_errors, q0_squared=q0_squared, order=order, sweeps=sweeps)
    cells = [[(float(x), float(height)) for x in ks] for height in betas]
    rows = list(executor.map(measure, cells) if executor else map(measure, cells))
    refusals = {
        (i, j): cell
        for i, row in enumerate(rows)
        for j, cell in enumerate(row)
        if isinstance(cell, str)
    }
    error = [[math.nan if isinstance(cell, str) else cell for cell in row] for row in rows]
    return ErrorMap(read_only(ks), read_only(betas), np.ma.masked_invalid(error), refusals)
