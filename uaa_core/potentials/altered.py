"""A potential made from another."""

from dataclasses import dataclass

from ..support.arrays import Array
from .base import Potential
from .poles import Pole


@dataclass(frozen=True, eq=False)
class Altered(Potential):
    """sign·(V + Σ 1/(4x²)) over the poles, with x the distance from each.

    The sum is Langer's term, and a sign of −1 turns a well into a barrier. The coordinate s is that
    of the given potential.
    """

    given: Potential
    sign: int = 1
    poles: tuple[Pole, ...] = ()

    @property
    def strip(self) -> float:
        return self.given.strip

    def series_at(self, s: Array, terms: int) -> Array:
        total = self.given.series_at(s, terms)
        for pole in self.poles:
            total = total + pole.langer_series(self.position(s), terms)
        return self.sign * total

    def locate(self, y: Array) -> Array:
        return self.given.locate(y)

    def position(self, s: Array) -> Array:
        return self.given.position(s)

    def jacobian(self, s: Array) -> Array:
        return self.given.jacobian(s)
