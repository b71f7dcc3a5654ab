"""Pöschl–Teller barriers as the paper quotes them, by β, and maps of the error over (k, β)."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..approximation.split import paper_q0_squared
from ..errors import AccuracyError, InputError, unwarned
from ..potentials.poschl_teller import PoschlTeller
from ..support.arrays import FloatArray, read_only
from ..support.checks import Range
from .best_split import least_variation
from .mode import solve

#: For `q0_squared`: minimise the variation of 𝒯.
BEST = "best"

_MAP_GRID = np.linspace(-10, 10, 401)
# Below this, β² is lost when it is added to q₀².
BETA = Range(1e-3, limits.BETA.high)


def barrier(beta: float, q0_squared: float, alpha: float = 1.0) -> PoschlTeller:
    return PoschlTeller(alpha**2 * (beta**2 + q0_squared), alpha)


def q0_squared_at(
    k: float, beta: float, choice: float | str | None, y: ArrayLike, alpha: float = 1.0
) -> float:
    """The given value, the paper's for None, or the best; β stays fixed, so β₀ moves with it."""
    if choice is None:
        return paper_q0_squared(k / alpha, beta)
    if choice == BEST:
        return least_variation(partial(barrier, beta, alpha=alpha), k, y, math.inf)
    return limits.Q0_SQUARED.check("q0_squared", choice)


def largest_errors(
    cells: Sequence[tuple[float, float]], q0_squared: float | str | None, order: int, sweeps: int
) -> list[float | str]:
    """For each (k, β), the largest envelope error on |y| ≤ 10, or why there is none."""
    errors: list[float | str] = []
    for k, beta in cells:
        try:
            chosen = q0_squared_at(k, beta, q0_squared, _MAP_GRID)
            mode = solve(barrier(beta, chosen), k, _MAP_GRID, chosen, order, sweeps)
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

    Args:
        q0_squared: a value, None for the paper's rule, or "best".
        executor: takes one row at a time; a process pool or a Dask cluster, say.
    """
    ks = np.atleast_1d(limits.K.check_array("k", k))
    betas = np.atleast_1d(BETA.check_array("beta", beta))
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
