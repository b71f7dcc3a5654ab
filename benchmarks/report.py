"""Timing, and one line for each figure beside its target."""

import statistics
from collections.abc import Callable, Sequence
from timeit import timeit
from typing import Any

_TURN_SECONDS = 0.03  # a quick function is repeated, or the other's turn would leave it cold


def _rounds(functions: Sequence[Callable[[], Any]], rounds: int) -> list[list[float]]:
    """Each function's time in each round. They take turns, so that a busy spell slows all alike."""
    times: list[list[float]] = [[] for _ in functions]
    for attempt in range(rounds + 1):
        for function, record in zip(functions, times, strict=True):
            turn: list[float] = []
            while sum(turn) < _TURN_SECONDS:
                turn.append(timeit(function, number=1))
            if attempt:  # the first round warms up
                record.append(statistics.median(turn))
    return times


def seconds(*functions: Callable[[], Any], rounds: int = 15) -> list[float]:
    """Each function's median time."""
    return [statistics.median(record) for record in _rounds(functions, rounds)]


def show(
    what: str,
    value: float,
    unit: str,
    *,
    least: float | None = None,
    most: float | None = None,
    detail: str = "",
) -> None:
    met = (least is None or value >= least) and (most is None or value <= most)
    target = f"≥ {least:g}" if least is not None else f"≤ {most:g}" if most is not None else ""
    verdict = ("met" if met else "MISSED") if target else ""
    figure = f"{value:.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"{what:<58}{figure:>7} {unit:<3}{target:>9}  {verdict:<7}{detail}", flush=True)


def compare(
    what: str,
    top: Callable[[], Any],
    bottom: Callable[[], Any],
    *,
    least: float | None = None,
    most: float | None = None,
    rounds: int = 15,
) -> None:
    """Show the time of `top` over the time of `bottom`."""
    above, below = _rounds((top, bottom), rounds)
    detail = " / ".join(f"{1e3 * statistics.median(each):.4g} ms" for each in (above, below))
    # Round by round, or the two medians could come from spells of different speed.
    ratio = statistics.median(a / b for a, b in zip(above, below, strict=True))
    show(what, ratio, "×", least=least, most=most, detail=detail)
