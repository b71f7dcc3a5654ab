"""The approximate mode through several pieces: μ and μ′ are handed across each cut.

A *link* is a piece, or half of a well. On each the solution z = c + iκs is found, with (c, c′) =
(1, 0) and (s, s′) = (0, 1) where the link is entered, and κ the local wavenumber there. Its real
and imaginary parts are the columns of the transfer matrix for the state (μ, μ′/κ).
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
from .flat import FlatSolution
from .orders import piece_map
from .pieces import Piece
from .split import Split
from .zeta_map import ZetaMap

# Each link is swept to this share of the whole's tolerance, since their errors add and grow. If
# that proves too little, all are swept again.
_SPARE = 1e-2
# No sweep can confirm a smaller change.
_FINEST = 1e-15


@dataclass(frozen=True)
class _Link:
    solution: Approximation | FlatSolution
    start: float
    end: float
    rate: float  # κ

    def holds(self, y: FloatArray) -> Array:
        """Not its start, which belongs to the link before."""
        return ((y - self.start) * (self.end - self.start) > 0) & (
            (y - self.end) * (self.end - self.start) <= 0
        )


class _Side:
    """The links from the start to one end.

    `steps` are their transfer matrices. `states` is (μ, μ′/κ) at the start and each cut, `rates` is
    κ there, and `sizes` the states' lengths.
    """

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
        """How much a link's relative error can grow, against the largest |μ| met so far.

        It is large where a state comes out much smaller than its transfer matrix could make it, as
        at a resonance, or where the solution falls and the other one rises.
        """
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
    """What `Approximation` is for one map, for a row of pieces. It maps y to μ and μ′.

    `maps` has one for each piece that is not flat.
    """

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
        self.maps = [piece_map(piece, order, sweeps > 0) for piece in pieces if not piece.is_flat]

    def _links(self, end: float, tolerance: float | None) -> Iterator[_Link]:
        """From the start to `end`, in that order."""
        start, maps = self._initial.start, iter(self.maps)
        segments: list[tuple[ZetaMap | Split, float, float]] = []
        for piece in self._pieces:
            low, high = max(piece.low, min(start, end)), min(piece.high, max(start, end))
            if not piece.is_flat:
                segments += next(maps).segments(low, high)
            elif low < high:
                segments.append((piece.split, low, high))
        rate = max(abs(self._pieces[0].split.equation.energy) ** 0.5, 1 / abs(end - start))
        for zeta_map, low, high in segments[:: 1 if start < end else -1]:
            near, far = (low, high) if start < end else (high, low)
            if isinstance(zeta_map, Split):
                flat = FlatSolution(zeta_map, near, far, rate)
                rate = flat.rate
                yield _Link(flat, near, far, rate)
                continue
            _, _, modulus, slope_modulus = zeta_map.auxiliary(np.array([near]))
            rate = float(slope_modulus[0] / modulus[0])
            entering = InitialValues(near, 1, 1j * rate, low, high)
            yield _Link(Approximation(zeta_map, entering, self._sweeps, tolerance), near, far, rate)

    def _side(self, end: float) -> _Side:
        tolerance = self._tolerance and max(_SPARE * self._tolerance, _FINEST)
        side = _Side(list(self._links(end, tolerance)), self._initial)
        if self._tolerance and side.magnification * _change(side) > self._tolerance:
            finer = max(self._tolerance / (side.magnification * len(side.links)), _FINEST)
            side = _Side(list(self._links(end, finer)), self._initial)
        return side

    @cached_property
    def _sides(self) -> list[_Side]:
        return [self._side(end) for end in self._initial.ends]

    def _each(self, y: FloatArray) -> Iterator[tuple[_Side, int, _Link, Array]]:
        """Each link that holds some of y, with its place on its side, and which y those are."""
        for side in self._sides:
            check_loss(side.magnification)
            for index, link in enumerate(side.links):
                if (here := link.holds(y)).any():
                    yield side, index, link, here

    def __call__(self, y: FloatArray) -> Wave:
        rows = np.array([self._initial.value, self._initial.slope], complex)[:, None] + 0 * y
        for side, index, link, here in self._each(y):
            z = np.array(link.solution(y[here]))
            rows[:, here] = side.states[index, 0] * z.real + side.states[index, 1] * z.imag
        return Wave(*rows)

    def bound(self, y: FloatArray) -> Bounds:
        """On the errors of μ and μ′: that of the state entering a link, plus the link's own."""
        rows = np.zeros((2, len(y)))
        for side, index, link, here in self._each(y):
            error, own = side.errors[index], np.array(link.solution.bound(y[here]))
            with np.errstate(over="ignore", invalid="ignore"):
                rows[:, here] = np.abs(link.solution(y[here])) * error + own * (
                    side.sizes[index] + error
                )
        return Bounds(*np.nan_to_num(rows, nan=np.inf, posinf=np.inf))

    def at_end(self) -> tuple[Wave, float]:
        """The state at the one end, and about how far off it is, as a share of its size."""
        (side,) = self._sides
        defect = sum(link.solution.floor for link in side.links)
        fall = (side.sizes * side.rates**0.5).max() / (side.sizes * side.rates**0.5)[-1]
        value, slope = side.states[-1] * [1, side.rates[-1]]
        return Wave(value, slope), float((defect + _change(side)) * side.magnification * fall)

    @property
    def sweeps(self) -> int:
        """The most that any link took."""
        return max((link.solution.sweeps for side in self._sides for link in side.links), default=0)

    @property
    def runaway(self) -> float:
        links = (link for side in self._sides for link in side.links)
        return max((link.solution.runaway for link in links), default=0)


def _change(side: _Side) -> float:
    """The sum of each link's last sweep."""
    return sum(link.solution.swept.change for link in side.links if link.solution.swept)
