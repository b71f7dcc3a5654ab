"""Solutions as (value, slope) pairs, and the one way of fitting them to initial values."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..errors import AccuracyError
from ..support.arrays import Array, ComplexArray, FloatArray
from ..support.rounding import TINY

# Basis functions are good to about 1e-14, so this much loss still leaves 1e-9.
_TOLERABLE_LOSS = 1e4


class Wave(NamedTuple):
    """μ and μ′ at some points."""

    value: ComplexArray
    slope: ComplexArray


Solution = Callable[[FloatArray], Wave]


class Basis(Protocol):
    """Two independent solutions u and v."""

    @property
    def wronskian(self) -> complex:
        """u v′ − u′ v."""

    def __call__(self, y: FloatArray) -> Array:
        """Rows u, u′, v and v′."""


@dataclass(frozen=True)
class InitialValues:
    """μ and μ′ at `start`, and the interval, which holds `start`, on which μ is wanted."""

    start: float
    value: complex
    slope: complex
    low: float
    high: float

    @property
    def probes(self) -> FloatArray:
        """The points at which `fit` needs the basis."""
        return np.array([self.start, self.low, self.high])

    @property
    def ends(self) -> list[float]:
        """The ends to which a solution has to be carried from the start."""
        return [end for end in (self.low, self.high) if end != self.start]


@dataclass(frozen=True)
class Superposition:
    """The solution `on_u`·u + `on_v`·v. `loss` is how much the fit magnifies rounding."""

    basis: Basis
    on_u: complex
    on_v: complex
    loss: float = 1.0

    def __call__(self, y: FloatArray) -> Wave:
        return combine(self.basis(y), self.on_u, self.on_v)

    def checked(self) -> "Superposition":
        """Itself, or a refusal if the fit has lost too many digits."""
        check_loss(self.loss)
        return self


def check_loss(loss: float) -> None:
    """Refuse if rounding has been magnified this many times."""
    if not loss <= _TOLERABLE_LOSS:
        raise AccuracyError(
            "These initial values pick out the solution that decays into the barrier, so "
            f"rounding grows {loss:.0e} times.",
            "Start from the side where it is small, or end the range sooner.",
        )


def loss_on_the_way(wave: Wave, rate: FloatArray) -> float:
    """How much rounding made anywhere along a solution grows, against its largest size so far.

    The points run away from the start. While a solution falls by some factor the other one rises
    by it, as their Wronskian is constant, so a share of that one grows by the factor's square.
    """
    modulus = np.abs(wave.value) * rate + np.abs(wave.slope)  # which may cancel to nothing
    size = np.log(np.maximum(modulus, TINY)) - 0.5 * np.log(rate)
    fall = np.maximum.accumulate(size) - size
    return float(np.exp(min((2 * np.maximum.accumulate(fall) - fall).max(), 700)))


def slope_unit(rate: ArrayLike, length: ArrayLike, typical: float) -> FloatArray:
    """The wavenumber in which to count μ′ on a stretch of this length, where √|V − k²| is `rate`.

    Under a radian long, its transfer matrix is about [[1, length], [±rate²·length, 1]]. Any unit
    that keeps both corners below 1 is then as good, and the one nearest to `typical` is taken.
    """
    rate, length = np.asarray(rate), np.maximum(length, TINY)
    least = rate * np.minimum(rate * length, 1)
    return np.asarray(np.clip(typical, least, np.maximum(rate, 1 / length)))


def largest_product(mu: FloatArray, nu: FloatArray, rate: FloatArray) -> FloatArray:
    """The most that |μν| can be in each step, with slopes counted in the unit `rate`.

    Each wave is given as rows |value| and |slope|, whose last axis runs over the steps' ends.
    """
    first, last = (
        (mu[0, ..., end] + mu[1, ..., end] / rate) * (nu[0, ..., end] + nu[1, ..., end] / rate)
        for end in (slice(-1), slice(1, None))
    )
    return np.asarray(np.maximum(first, last))


def combine(rows: Array, on_u: Array | complex, on_v: Array | complex) -> Wave:
    """on_u·u + on_v·v, from rows u, u′, v and v′."""
    return Wave(on_u * rows[0] + on_v * rows[2], on_u * rows[1] + on_v * rows[3])


def fit(basis: Basis, initial: InitialValues, k: float, rows: Array | None = None) -> Superposition:
    """The solution with these initial values: on_u = (μv′ − μ′v)/w and on_v = (μ′u − μu′)/w.

    A coefficient that comes from a cancelling difference matters only if its basis function then
    grows, and growth shows at the ends of the interval. So the loss is measured there, with slopes
    in units of the local wavenumber, at least k. `rows` is the basis at `initial.probes`, if known.
    """
    rows = basis(initial.probes) if rows is None else rows
    u, du, v, dv = rows[:, 0] / basis.wronskian
    on_u = initial.value * dv - initial.slope * v
    on_v = initial.slope * u - initial.value * du
    with np.errstate(divide="ignore", invalid="ignore"):  # beside a pole, both change far faster
        rates = np.fmax(np.abs(rows[1::2] / rows[::2]).min(axis=0), max(k, 1.0))
    rate = rates[0]
    # A value or slope that happens to vanish is still only as good as its partner's rounding.
    given = abs(initial.value) + abs(initial.slope) / rate
    error_u, error_v = given * (abs(dv) + rate * abs(v)), given * (abs(du) + rate * abs(u))

    sizes = np.abs(on_u * rows[:2] + on_v * rows[2:])
    errors = error_u * np.abs(rows[:2]) + error_v * np.abs(rows[2:])
    reached, error = (each[0] + each[1] / rates for each in (sizes, errors))
    loss = float((error / np.maximum(reached, reached[0])).max())
    return Superposition(basis, complex(on_u), complex(on_v), loss)
