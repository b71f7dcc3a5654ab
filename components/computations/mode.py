"""One mode: its table, its headline numbers, and the Python that makes it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core import barriers
from uaa_core.arrays import FloatArray
from uaa_core.potentials.base import Potential
from uaa_core.sampling import Peaks, largest_envelope_error

from .. import parameters as p
from ..fields import zoomed
from ..request import Request
from ..results import Compute, Job, Result, complex_columns

SOLUTIONS = ("exact", "numerical", "uaa")

# The headline numbers come from a grid of their own, so that neither zoom nor points move them.
_SUMMARY_POINTS = 1001


@dataclass(frozen=True)
class Setup:
    """The arguments of `uaa.solve`, with the grid as its ends and size."""

    potential: Potential
    k: float
    low: float
    high: float
    points: int
    q0_squared: float | None
    order: int
    sweeps: int
    start: float
    initial: str | None
    window: tuple[float, float] | None = None

    def job(self, function: Callable[..., Result], **more: Any) -> Job:
        return Job(function, {**vars(self), **more})

    def solve(self) -> uaa.Mode:
        y = uaa.grid(self.potential, *(self.window or (self.low, self.high)), self.points)
        if self.window:  # the ends decide which turning points count
            y = np.union1d(y, [self.low, self.high])
        return uaa.solve(
            self.potential,
            self.k,
            y,
            self.q0_squared,
            self.order,
            self.sweeps,
            self.start,
            self.initial,
        )

    def python(self) -> str:
        low, high = self.window or (self.low, self.high)
        y = f"uaa.grid(potential, {low!r}, {high!r}, {self.points})"
        if self.window:
            y = f"np.union1d({y}, [{self.low!r}, {self.high!r}])"
        options = ", ".join(
            f"{name}={getattr(self, name)!r}"
            for name in ("q0_squared", "order", "sweeps", "start", "initial")
        )
        return (
            f"potential = uaa.{self.potential!r}\ny = {y}\n"
            f"mode = uaa.solve(potential, {self.k!r}, y, {options})\n"
            "print(mode)  # mode.uaa, mode.exact, mode.numerical, mode.envelope_error, ...\n"
        )


def best_split(
    potential: Potential, beta: float | None, k: float, low: float, high: float
) -> Result:
    """With β held if it is given, and otherwise the potential."""
    if beta is None:
        best = uaa.best_q0_squared(potential, k, [low, high])
    else:
        assert isinstance(potential, uaa.PoschlTeller)
        best = barriers.q0_squared_at(k, beta, barriers.BEST, [low, high], potential.alpha)
    return Result(facts={"q0_squared": best})


def best_split_job(request: Request) -> Job:
    beta = request.values.get(p.BETA.key)
    arguments = {"potential": request.potential, "beta": beta, "k": request[p.K]}
    return Job(best_split, arguments | {"low": request[p.Y_MIN], "high": request[p.Y_MAX]})


def barrier_at(request: Request, q0_squared: float | None) -> tuple[Potential, float | None]:
    """The potential and q₀². Where β is held, the potential's height follows from the split."""
    if p.BETA not in request:
        return request.potential, q0_squared
    beta, alpha = request[p.BETA], request[p.ALPHA]
    if q0_squared is None:
        q0_squared = barriers.q0_squared_at(request.values.get(p.K.key, 0), beta, None, [], alpha)
    return barriers.barrier(beta, q0_squared, alpha), q0_squared


def setup(request: Request, compute: Compute) -> Setup:
    q0_squared = request.values.get(p.Q0_SQUARED.key)
    if request[p.SPLIT] == "best":
        q0_squared = compute(best_split_job(request)).facts["q0_squared"]
    potential, q0_squared = barrier_at(request, q0_squared)
    low, high = request[p.Y_MIN], request[p.Y_MAX]
    window = zoomed(request.values.get(p.Y_ZOOM.key), (low, high), (low, high))
    return Setup(
        potential,
        request[p.K],
        low,
        high,
        request.values.get(p.POINTS.key, _SUMMARY_POINTS),
        q0_squared,
        request[p.ORDER],
        request[p.SWEEPS],
        start=low if request[p.START] == "left" else high,
        initial="vacuum" if request[p.INITIAL] == "vacuum" else None,
        window=None if window == (low, high) else window,
    )


def jobs(chosen: Setup) -> dict[str, Job]:
    """`mode` is what is drawn, and `summary` is over the whole range. They are often one job."""
    whole = replace(chosen, window=None, points=_SUMMARY_POINTS)
    return {"summary": whole.job(tabulate), "mode": chosen.job(tabulate)}


def tabulate(**arguments: Any) -> Result:
    """Whatever the core refuses of the approximation is left out, and the first reason is kept."""
    chosen = Setup(**arguments)
    sheet = _Sheet(chosen.solve())
    sheet.add_truth()
    for add in (sheet.add_split, sheet.add_first_order, sheet.add_approximation):
        try:
            add()
        except uaa.AccuracyError as refusal:
            sheet.facts.setdefault("refusal", str(refusal))
    low, high = chosen.window or (chosen.low, chosen.high)
    shown = (sheet.table["y"] >= low) & (sheet.table["y"] <= high)
    return Result({name: column[shown] for name, column in sheet.table.items()}, sheet.facts)


class _Sheet:
    """The columns and facts of a mode. A `_peak` column differs only where the grid is blurred."""

    def __init__(self, mode: uaa.Mode) -> None:
        self._mode, self._peaks = mode, Peaks(mode)
        self.table: dict[str, FloatArray] = {"y": mode.y}
        self.facts: dict[str, Any] = {
            "k": mode.k,
            "q0_squared": mode.q0_squared,
            "width": mode.potential.width,
            "truth": self._peaks.truth,
        }

    def _add_solution(self, name: str) -> None:
        if getattr(self._mode, name) is not None:
            for column in (name, f"{name}_slope"):
                self.table |= complex_columns(column, getattr(self._mode, column))

    def _add_difference(self, column: str, name: str, truth: str) -> None:
        if getattr(self._mode, column) is not None:
            self.table[column] = getattr(self._mode, column)
            self.table[f"{column}_peak"] = self._peaks.difference(name, truth)

    def add_truth(self) -> None:
        mode = self._mode
        self._add_solution("exact")
        self._add_solution("numerical")
        self._add_difference("epsilon", "numerical", "exact")
        self.table |= {
            "V": mode.potential(mode.y),
            "local_rate": mode.local_rate,
            "envelope": mode.envelope,
        }
        if mode.epsilon is not None:
            self.facts["epsilon"] = float(self.table["epsilon_peak"].max())
        if isinstance(mode.potential, uaa.PoschlTeller):
            height = mode.potential.unit_width().height
            self.facts |= {"beta0": height**0.5, "beta": (height - mode.q0_squared) ** 0.5}

    def add_split(self) -> None:
        mode = self._mode
        self.table["g"] = mode.g
        self.facts["comparison"] = mode.comparison
        self.facts["turning_points"] = [[point.real, point.imag] for point in mode.turning_points]

    def add_first_order(self) -> None:
        mode = self._mode
        self.table["error_control"] = mode.error_control
        self.table |= {
            f"error_control_{n}": part for n, part in enumerate(mode.error_control_parts, 1)
        }
        self.table |= {f"validity_{n}": ratio for n, ratio in enumerate(mode.validity, 1)}

    def add_approximation(self) -> None:
        mode = self._mode
        self._add_solution("uaa")
        self._add_difference("delta_exact", "uaa", "exact")
        self._add_difference("delta_numerical", "uaa", "numerical")
        self.table |= {
            name: getattr(mode, name) for name in ("zeta", "envelope_error", "error_bound")
        }
        self.facts |= {name: getattr(mode, name) for name in ("zeta0_squared", "order", "sweeps")}
        self.facts |= {
            "nodes": np.array(list(vars(mode.nodes).values())).T.tolist(),
            "bound": _largest_bound(mode),
            "delta": self._peaks.largest_delta(),
            "envelope_error": largest_envelope_error(mode),
        }
        if mode.stopped_improving:
            self.facts["best_order"] = mode.best_order


def _largest_bound(mode: uaa.Mode) -> float:
    with np.errstate(over="ignore"):
        return float((mode.error_bound / mode.envelope).max())


def errors_against(
    name: str, values: tuple[float, ...], held_beta: float | None, **arguments: Any
) -> Result:
    """The largest envelope error, its bound and the variation of 𝒯, as one argument varies."""
    rows = []
    for value in values:
        chosen = replace(Setup(**arguments), **{name: value})  # type: ignore[arg-type]
        if held_beta is not None:
            chosen = replace(
                chosen, potential=barriers.barrier(held_beta, value, 1 / chosen.potential.width)
            )
        try:
            mode = chosen.solve()
            rows.append([value, largest_envelope_error(mode), _largest_bound(mode), mode.variation])
        except uaa.AccuracyError:
            rows.append([value, math.nan, math.nan, math.nan])
    columns = (name, "envelope_error", "error_bound", "variation")
    return Result(dict(zip(columns, np.array(rows, float).T, strict=True)))
