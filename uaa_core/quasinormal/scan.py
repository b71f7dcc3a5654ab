"""Quasinormal frequencies of many potentials, where one refusal spoils nothing else."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..errors import AccuracyError, InputError
from ..potentials.base import Potential
from ..support.arrays import Array
from ..support.results import Columns, Result, warn_if_far_off
from .result import estimated
from .search import ADVICE, chosen_overtones, described, modes_where_possible


@dataclass(frozen=True, eq=False, repr=False)
class QuasinormalScan(Result):
    """The result of `quasinormal_scan`. Its arrays are masked, and run over (potential, overtone).

    Attributes:
        potentials, method, overtones: what was asked for.
        frequency: ω, per unit of each potential's y.
        error_estimate: absolute.
        relative_error: that over |ω|.
        computed_by: what ran, in a line.
        order: the order of UAA's asymptotic series for each; None by any other method.
        refusals: for each masked index (i, j), the reason.

    Example:
        >>> scan = quasinormal_scan([PoschlTeller(25.25), Formula("tanh(y)")])
        >>> print(scan.frequency[0, 0].round(6), list(scan.refusals))
        (5-0.5j) [(1, 0)]
    """

    potentials: tuple[Potential, ...]
    method: str
    overtones: tuple[int, ...]
    frequency: np.ma.MaskedArray
    error_estimate: np.ma.MaskedArray
    refusals: dict[tuple[int, int], str]
    order: np.ma.MaskedArray | None = field(default=None, kw_only=True)
    computed_by: str = field(default="", kw_only=True)

    @property
    def relative_error(self) -> np.ma.MaskedArray:
        return self.error_estimate / abs(self.frequency)

    def _subject(self) -> str:
        return f"{len(self.potentials)} potentials × {len(self.overtones)} overtones"

    def _summary(self) -> str:
        return f"{len(self.refusals)} refused"

    def _columns(self) -> Columns:
        error = self.error_estimate
        return {
            "Potential": np.repeat([repr(each) for each in self.potentials], len(self.overtones)),
            "n": np.tile(self.overtones, len(self.potentials)),
            "ω": estimated(self.frequency, error, self.method, self.order is not None),
            "Error": error,
        }


def quasinormal_scan(
    potentials: Iterable[Potential],
    overtones: Iterable[int] | int | None = None,
    method: str = "uaa",
    order: int | None = None,
    *,
    count: int | None = None,
    sweeps: int = 0,
    tolerance: float | None = None,
    executor: Executor | None = None,
) -> QuasinormalScan:
    """The quasinormal frequencies of each potential, masked where the method refuses.

    They are per unit of y. A `relative_error` above 5 % comes with an `AccuracyWarning`.

    Args:
        potentials: any that `quasinormal_modes` takes, such as one metric at several charges.
        overtones, method, order, count, sweeps, tolerance: as for `quasinormal_modes`.
        executor: takes one potential at a time; a process pool or a Dask cluster, say.

    Example:
        >>> scan = quasinormal_scan([ReggeWheeler(2), ReggeWheeler(3)], method="numerical")
        >>> print(scan.frequency[:, 0].real.round(6))
        [0.373672 0.599443]
    """
    listed = tuple(potentials) if isinstance(potentials, Iterable) else ()
    if not listed or not all(isinstance(each, Potential) for each in listed):
        raise InputError("potentials", "must be a list of one or more potentials")
    wanted = chosen_overtones(overtones, count)
    measure = partial(
        modes_where_possible,
        wanted=wanted,
        method=method,
        order=order,
        sweeps=sweeps,
        tolerance=tolerance,
    )
    frequency = np.full((len(listed), len(wanted)), complex(np.nan, np.nan))
    error = np.full(frequency.shape, np.nan)
    orders = np.zeros(frequency.shape, int)
    refusals = {}
    for i, row in enumerate((executor.map if executor else map)(measure, listed)):
        for j, cell in enumerate(row):
            if isinstance(cell, AccuracyError):
                refusals[i, j] = cell.reason
            else:
                frequency[i, j], error[i, j], orders[i, j] = cell.omega, cell.error, cell.order or 0

    def masked(values: Array) -> np.ma.MaskedArray:
        return np.ma.masked_where(np.isnan(frequency), values)

    def name(at: int) -> str:
        i, j = divmod(at, len(wanted))
        return f"Overtone {wanted[j]} of {listed[i]!r}"

    warn_if_far_off(error / np.abs(frequency), name, ADVICE, tolerance)
    is_series = method == "uaa" and not (sweeps or tolerance)
    return QuasinormalScan(
        listed,
        method,
        wanted,
        masked(frequency),
        masked(error),
        refusals,
        order=masked(orders) if is_series else None,
        computed_by=described(listed, method, orders.flat, sweeps, tolerance),
    )
