"""Quasinormal frequencies of many potentials, where one refusal spoils nothing else."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..errors import AccuracyError, InputError
from ..potentials.base import Potential
from ..support.tables import html_table
from .search import checked_overtones, modes_where_possible


@dataclass(frozen=True, eq=False, repr=False)
class QuasinormalScan:
    """`frequency[i, j]` is of `potentials[i]` and `overtones[j]`.

    It and `error_estimate`, which is absolute, are masked where `refusals[i, j]` says why.
    """

    potentials: tuple[Potential, ...]
    method: str
    overtones: tuple[int, ...]
    frequency: np.ma.MaskedArray
    error_estimate: np.ma.MaskedArray
    refusals: dict[tuple[int, int], str]

    def _repr_html_(self) -> str:
        names = np.repeat([repr(each) for each in self.potentials], len(self.overtones))
        n = np.tile(self.overtones, len(self.potentials))
        return html_table(
            repr(self)[1:-1],
            {"Potential": names, "n": n, "ω": self.frequency, "Error": self.error_estimate},
        )

    def __repr__(self) -> str:
        shape = f"{len(self.potentials)} potentials × {len(self.overtones)} overtones"
        return f"<QuasinormalScan of {shape}, {self.method}; {len(self.refusals)} refused>"


def quasinormal_scan(
    potentials: Iterable[Potential],
    overtones: Iterable[int] | int = (0,),
    method: str = "uaa",
    order: int | None = None,
    *,
    sweeps: int = 0,
    tolerance: float | None = None,
    executor: Executor | None = None,
) -> QuasinormalScan:
    """The quasinormal frequencies of each potential, masked where the method refuses.

    Args:
        potentials: any that `quasinormal_modes` takes, such as one metric at several charges.
        overtones, method, order, sweeps, tolerance: as for `quasinormal_modes`.
        executor: takes one potential at a time; a process pool or a Dask cluster, say.

    Example:
        >>> scan = quasinormal_scan([ReggeWheeler(2), ReggeWheeler(3)], method="numerical")
        >>> print(scan.frequency[:, 0].real.round(6))
        [0.373672 0.599443]
    """
    listed = tuple(potentials) if isinstance(potentials, Iterable) else ()
    if not listed or not all(isinstance(each, Potential) for each in listed):
        raise InputError("potentials", "must be a list of one or more potentials")
    wanted = checked_overtones(overtones)
    measure = partial(
        modes_where_possible,
        overtones=wanted,
        method=method,
        order=order,
        sweeps=sweeps,
        tolerance=tolerance,
    )
    frequency = np.full((len(listed), len(wanted)), complex(np.nan, np.nan))
    error = np.full(frequency.shape, np.nan)
    refusals = {}
    for i, (_, row) in enumerate((executor.map if executor else map)(measure, listed)):
        for j, cell in enumerate(row):
            if isinstance(cell, AccuracyError):
                refusals[i, j] = cell.reason
            else:
                frequency[i, j], error[i, j] = cell.omega, cell.error
    masked = (np.ma.masked_where(np.isnan(frequency), each) for each in (frequency, error))
    return QuasinormalScan(listed, method, wanted, next(masked), next(masked), refusals)
