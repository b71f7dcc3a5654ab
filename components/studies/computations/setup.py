"""From a request to the arguments of `uaa.solve`, and the Python that passes them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import at_held_beta

from ...inputs import parameters as p
from ...inputs.kinds import zoomed
from ...inputs.potentials import ALPHA, BETA
from ...inputs.request import Request
from ..jobs import Compute, Job, Result

# The headline numbers come from a grid of their own, so that neither zoom nor points move them.
SUMMARY_POINTS = 1001


@dataclass(frozen=True)
class Setup:
    """The arguments of `uaa.solve`, with the grid as its ends and size."""

    potential: Potential
    k: float | None
    energy: float | None
    low: float
    high: float
    points: int
    q0_squared: float | None
    order: int
    sweeps: int
    tolerance: float | None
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
            tolerance=self.tolerance,
            energy=self.energy,
        )

    def python(self) -> str:
        low, high = self.window or (self.low, self.high)
        y = f"uaa.grid(potential, {low!r}, {high!r}, {self.points})"
        if self.window:
            y = f"np.union1d({y}, [{self.low!r}, {self.high!r}])"
        options = ", ".join(
            f"{name}={getattr(self, name)!r}"
            for name in ("q0_squared", "order", "sweeps", "start", "initial", "tolerance", "energy")
        )
        return (
            f"potential = uaa.{self.potential!r}\ny = {y}\n"
            f"mode = uaa.solve(potential, {self.k!r}, y, {options})\n"
            "print(mode)  # mode.uaa, mode.exact, mode.numerical, mode.relative_error, ...\n"
        )


def best_split(
    potential: Potential, beta: float | None, k: float, low: float, high: float
) -> Result:
    """With β held if it is given, and otherwise the potential."""
    if beta is None:
        best = uaa.best_q0_squared(potential, k, [low, high])
    else:
        assert isinstance(potential, uaa.PoschlTeller)
        _, best = at_held_beta(beta, "best", potential.alpha, k=k, y=[low, high])
    return Result(facts={"q0_squared": best})


def best_split_job(request: Request) -> Job:
    beta = request.get(BETA)
    arguments = {"potential": request.potential, "beta": beta, "k": request[p.K]}
    return Job(best_split, arguments | {"low": request[p.Y_MIN], "high": request[p.Y_MAX]})


def barrier_at(request: Request, q0_squared: float | None) -> tuple[Potential, float | None]:
    """The potential and q₀². Where β is held, the potential's height follows from the split."""
    if BETA not in request:
        return request.potential, q0_squared
    return at_held_beta(request[BETA], q0_squared, request[ALPHA], k=request.values.get(p.K.key, 0))


def from_request(request: Request, compute: Compute) -> Setup:
    q0_squared = request.get(p.Q0_SQUARED)
    if request[p.SPLIT] == "best":
        q0_squared = compute(best_split_job(request)).facts["q0_squared"]
    potential, q0_squared = barrier_at(request, q0_squared)
    low, high = request[p.Y_MIN], request[p.Y_MAX]
    window = zoomed(request.get(p.Y_ZOOM), (low, high), (low, high))
    return Setup(
        potential,
        request[p.K] if request.get(p.ENERGY) is None else None,
        request.get(p.ENERGY),
        low,
        high,
        request.values.get(p.POINTS.key, SUMMARY_POINTS),
        q0_squared,
        request[p.ORDER],
        request[p.SWEEPS],
        request[p.TOLERANCE],
        start=low if request[p.START] == "left" else high,
        initial="vacuum" if request[p.INITIAL] == "vacuum" else None,
        window=None if window == (low, high) else window,
    )
