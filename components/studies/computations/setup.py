"""From a request to the arguments of `uaa.solve`, and the Python that passes them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import Range, at_held_beta

from ...inputs import parameters as p
from ...inputs import units
from ...inputs.kinds import zoomed
from ...inputs.potentials import ALPHA, BETA
from ...inputs.request import Request
from .. import scripts
from ..jobs import Compute, Job, Result

# The headline numbers come from a grid of their own, so that neither zoom nor points move them.
SUMMARY_POINTS = 1001

_IN_UNITS = "c = units.k_squared_per_energy  # 2m/hbar^2\npotential = potential.times(c)\n"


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

    def python(self, request: Request | None = None) -> str:
        """The `request` that it came from is needed if that may have units."""
        low, high = self.window or (self.low, self.high)
        y = f"uaa.grid(potential, {low!r}, {high!r}, {self.points})"
        if self.window:
            y = f"np.union1d({y}, [{self.low!r}, {self.high!r}])"
        options = ", ".join(
            f"{name}={getattr(self, name)!r}"
            for name in ("q0_squared", "order", "sweeps", "start", "initial", "tolerance")
        )
        if request and request.units:
            made = scripts.potential(request.potential, request.units) + _IN_UNITS
            energy = f"c * {request[units.ENERGY]!r}"
        else:
            made, energy = scripts.potential(self.potential), repr(self.energy)
        return (
            f"{made}y = {y}\n"
            f"mode = uaa.solve(potential, {self.k!r}, y, {options}, energy={energy})\n"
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


def k_squared(request: Request) -> float | None:
    """If an energy takes the place of k."""
    if not request.units:
        return request.get(p.ENERGY)
    factor, energy = request.units.k_squared_per_energy, request[units.ENERGY]
    allowed = Range(-1, 1).scaled(request.scaled.k_range.high**2 / factor)
    return factor * allowed.check(units.ENERGY.key, energy)


def best_split_job(request: Request) -> Job:
    k = request.get(p.K) or max(k_squared(request) or 0, request.scaled.k_range.low**2) ** 0.5
    arguments = {"potential": request.scaled, "beta": request.get(BETA), "k": k}
    return Job(best_split, arguments | {"low": request[p.Y_MIN], "high": request[p.Y_MAX]})


def barrier_at(request: Request, q0_squared: float | None) -> tuple[Potential, float | None]:
    """The potential and q₀². Where β is held, the potential's height follows from the split."""
    if BETA not in request:
        return request.scaled, q0_squared
    k = request.get(p.K) or max(request.get(units.ENERGY) or 0, 0) ** 0.5
    return at_held_beta(request[BETA], q0_squared, request[ALPHA], k=k)


def from_request(request: Request, compute: Compute) -> Setup:
    q0_squared = request.get(p.Q0_SQUARED)
    if request[p.SPLIT] == "best":
        q0_squared = compute(best_split_job(request)).facts["q0_squared"]
    potential, q0_squared = barrier_at(request, q0_squared)
    low, high = request[p.Y_MIN], request[p.Y_MAX]
    window = zoomed(request.get(p.Y_ZOOM), (low, high), (low, high))
    energy = k_squared(request)
    return Setup(
        potential,
        request[p.K] if energy is None else None,
        energy,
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
