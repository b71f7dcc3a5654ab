"""The approximate mode through several pieces: μ and μ′ are handed across each cut.

On each *link* the solution z = c + iκs is found, with (c, c′) = (1, 0) and (s, s′) = (0, 1) where
the link is entered. Its real and imaginary parts carry any state x = (μ, μ′/κ) across.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..special.waves import InitialValues, Wave, check_loss, loss_on_the_way
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property
from .approximation import Approximation
from .bound import Bounds
from .orders import piece_map
from .pieces import Piece

# Each link is swept this much further than the whole must be, since their errors add and grow.
_SPARE = 1e-2
_FINEST = 1e-15


@dataclass(frozen=True)
class _Link:
    solution: Approximation
    start: float
    end: float
    rate: float  # κ

    def holds(self, y: FloatArray) -> Array:
        """Not its start, which belongs to the link before."""
        return ((y - self.start) * (self.end - self.start) > 0) & (
            (y - self.end) * (self.end - self.start) <= 0
        )


class _Way:
    """The links from the start to one end, and the state at each cut."""

    def __init__(self, links: list[_Link], initial: InitialValues) -> None:
        self.links = links
        #: The last link's κ serves at the end too.
        self.rates = np.array([link.rate for link in (*links, links[-1])])
        self.steps = np.empty((len(links), 2, 2))
        states = [np.array([initial.value, initial.slope / links[0].rate])]
        for step, link, rate in zip(self.steps, links, self.rates[1:], strict=True):
            z = np.ravel(link.solution(np.array([link.end]))) / [1, rate]
            step[:] = np.column_stack([z.real, z.imag])
            states.append(step @ states[-1])
            if not np.abs(states[-1]).max() < np.exp(limits.GROWTH) * np.abs(states[0]).max():
                raise AccuracyError(
                    f"The solution grows by more than {limits.GROWTH:g} e-folds.",
                    "Raise k, lower the barriers or narrow the range.",
                )
        self.states = np.array(states)
        self.sizes = np.hypot(*np.abs(self.states).T)

    @cached_property
    def magnification(self) -> float:
        """How much a link's relative error can grow, against the largest |μ| met so far."""
        sizes = self.sizes * self.rates**0.5
        cancelled = np.linalg.norm(self.steps, 2, (1, 2)) * self.sizes[:-1] / self.sizes[1:]
        within = np.maximum.accumulate(cancelled) * (sizes / np.maximum.accumulate(sizes))[1:]
        wave = Wave(self.states[:, 0], self.states[:, 1] * self.rates)
        return max(float(within.max()), loss_on_the_way(wave, self.rates))

    @cached_property
    def errors(self) -> FloatArray:
        """Bounds on the error of each state: every link's own, carried by all the later ones."""
        errors, made = np.zeros(len(self.states)), np.zeros(len(self.links))
        onward = np.empty((0, 2, 2))
        with np.errstate(over="ignore", invalid="ignore"):
            for index, link in enumerate(self.links):
                value, slope = np.ravel(link.solution.bound(np.array([link.end])))
                size = self.sizes[index] + errors[index]
                made[index] = np.hypot(value, slope / self.rates[index + 1]) * size
                onward = np.concatenate([self.steps[index] @ onward, np.eye(2)[None]])
                errors[index + 1] = np.hypot.reduce(onward.reshape(-1, 4), 1) @ made[: index + 1]
        return np.nan_to_num(errors, nan=np.inf, posinf=np.inf)


class Chain:
    def __init__(
        self,
        pieces: list[Piece],
        initial: InitialValues,
        order: int = 1,
        sweeps: int = 0,
        tolerance: float | None = None,
    ) -> None:
        self._pieces, self._initial = pieces, initial
        self._sweeps, self._tolerance = sweeps, tolerance
        self.maps = [piece_map(piece, order, sweeps > 0) for piece in pieces]

    def _links(self, end: float, tolerance: float | None) -> Iterator[_Link]:
        start = self._initial.start
        segments = [
            segment
            for piece, zeta_map in zip(self._pieces, self.maps, strict=True)
            for segment in zeta_map.segments(
                max(piece.low, min(start, end)), min(piece.high, max(start, end))
            )
        ]
        for zeta_map, low, high in segments[:: 1 if start < end else -1]:
            near, far = (low, high) if start < end else (high, low)
            _, _, modulus, slope_modulus = zeta_map.auxiliary(np.array([near]))
            rate = float(slope_modulus[0] / modulus[0])
            entering = InitialValues(near, 1, 1j * rate, low, high)
            yield _Link(Approximation(zeta_map, entering, self._sweeps, tolerance), near, far, rate)

    def _way(self, end: float) -> _Way:
        tolerance = self._tolerance and max(_SPARE * self._tolerance, _FINEST)
        way = _Way(list(self._links(end, tolerance)), self._initial)
        if self._tolerance and way.magnification * _change(way) > self._tolerance:
            finer = max(self._tolerance / (way.magnification * len(way.links)), _FINEST)
            way = _Way(list(self._links(end, finer)), self._initial)
        return way

    @cached_property
    def _ways(self) -> list[_Way]:
        return [self._way(end) for end in self._initial.ends]

    def _each(self, y: FloatArray) -> Iterator[tuple[_Way, int, _Link, Array]]:
        for way in self._ways:
            check_loss(way.magnification)
            for index, link in enumerate(way.links):
                if (here := link.holds(y)).any():
                    yield way, index, link, here

    def __call__(self, y: FloatArray) -> Wave:
        rows = np.array([self._initial.value, self._initial.slope], complex)[:, None] + 0 * y
        for way, index, link, here in self._each(y):
            z = np.array(link.solution(y[here]))
            rows[:, here] = way.states[index, 0] * z.real + way.states[index, 1] * z.imag
        return Wave(*rows)

    def bound(self, y: FloatArray) -> Bounds:
        rows = np.zeros((2, len(y)))
        for way, index, link, here in self._each(y):
            error, own = way.errors[index], np.array(link.solution.bound(y[here]))
            with np.errstate(over="ignore", invalid="ignore"):
                rows[:, here] = np.abs(link.solution(y[here])) * error + own * (
                    way.sizes[index] + error
                )
        return Bounds(*np.nan_to_num(rows, nan=np.inf, posinf=np.inf))

    def at_end(self) -> tuple[Wave, float]:
        """The state at the one end, and about how far off it is, as a share of its size."""
        (way,) = self._ways
        defect = sum(link.solution.floor for link in way.links)
        fall = (way.sizes * way.rates**0.5).max() / (way.sizes * way.rates**0.5)[-1]
        value, slope = way.states[-1] * [1, way.rates[-1]]
        return Wave(value, slope), float((defect + _change(way)) * way.magnification * fall)

    @property
    def sweeps(self) -> int:
        """The most that any link took."""
        return max((link.solution.sweeps for way in self._ways for link in way.links), default=0)

    @property
    def runaway(self) -> float:
        return max((link.solution.runaway for way in self._ways for link in way.links), default=0)


def _change(way: _Way) -> float:
    return sum(link.solution.swept.change for link in way.links if link.solution.swept)
