"""One mode's table and headline numbers, and how its error moves with one argument."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core.for_front_end import Differences, at_held_beta

from ...inputs.advice import worded
from ..jobs import FloatArray, Job, Result, complex_columns
from .setup import SUMMARY_POINTS, Setup

SOLUTIONS = ("exact", "numerical", "uaa")


def jobs(chosen: Setup) -> dict[str, Job]:
    """`mode` is what is drawn, and `summary` is over the whole range. They are often one job."""
    whole = replace(chosen, window=None, points=SUMMARY_POINTS)
    return {"summary": whole.job(tabulate), "mode": chosen.job(tabulate)}


def tabulate(**arguments: Any) -> Result:
    chosen = Setup(**arguments)
    whole = of_mode(chosen.solve())
    low, high = chosen.window or (chosen.low, chosen.high)
    shown = (whole.table["y"] >= low) & (whole.table["y"] <= high)
    return Result({name: column[shown] for name, column in whole.table.items()}, whole.facts)


def of_mode(mode: uaa.Mode) -> Result:
    """Whatever the core refuses of the approximation is left out, and the first reason is kept."""
    sheet = _Sheet(mode)
    sheet.add_truth()
    for add in (sheet.add_split, sheet.add_first_order, sheet.add_approximation):
        try:
            add()
        except uaa.AccuracyError as refusal:
            sheet.facts.setdefault("refusal", worded(refusal))
    return Result(sheet.table, sheet.facts)


class _Sheet:
    """The columns and facts of a mode. A `_peak` column differs only where the grid is blurred."""

    def __init__(self, mode: uaa.Mode) -> None:
        self._mode, self._differences = mode, Differences(mode)
        self.table: dict[str, FloatArray] = {"y": mode.y}
        self.facts: dict[str, Any] = {
            "k": abs(mode.k),
            "energy": mode.energy,
            "variable": getattr(mode.potential, "variable", "y"),
            "q0_squared": mode.q0_squared,
            "width": mode.potential.unit,
            "truth": self._differences.truth,
        }
        if len(mode.breaks):
            self.facts["breaks"] = mode.breaks.tolist()

    def _add_solution(self, name: str) -> None:
        if getattr(self._mode, name) is not None:
            for column in (name, f"{name}_slope"):
                self.table |= complex_columns(column, getattr(self._mode, column))

    def _add_difference(self, column: str, name: str, truth: str) -> None:
        if getattr(self._mode, column) is not None:
            self.table[column] = getattr(self._mode, column)
            self.table[f"{column}_peak"] = self._differences.difference(name, truth)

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
        if len(mode.breaks):  # these have no meaning there, which is no fault of the approximation
            return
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
            "delta": self._differences.largest_delta(),
            "envelope_error": self._differences.largest_envelope_error(),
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
            barrier, _ = at_held_beta(held_beta, value, 1 / chosen.potential.width)
            chosen = replace(chosen, potential=barrier)
        try:
            mode = chosen.solve()
            error = Differences(mode).largest_envelope_error()
            variation = math.nan if len(mode.breaks) else mode.variation
            rows.append([value, error, _largest_bound(mode), variation])
        except uaa.AccuracyError:
            rows.append([value, math.nan, math.nan, math.nan])
    columns = (name, "envelope_error", "error_bound", "variation")
    return Result(dict(zip(columns, np.array(rows, float).T, strict=True)))
