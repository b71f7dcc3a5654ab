"""V for each kind of field, as a series in s that is `derivatives` terms shorter than the metric's.

Each field obeys d²ψ/dy² + (ω² − V) ψ = 0 on ds² = −f dt² + dr²/h + R² dΩ², with dy = dr/√(fh).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from ...formulas.functions import power
from ...special import series
from ...support.arrays import Array
from .chart import Local


@dataclass(frozen=True)
class Scalar:
    """V = f (ℓ(ℓ + D − 3)/R² + m²) + (Rᵖ)″/Rᵖ, with p = D/2 − 1 and primes for d/dy."""

    ell: int
    mass: float
    dimension: int
    derivatives: ClassVar[int] = 2

    def __call__(self, local: Local) -> Array:
        barrier = self.ell * (self.ell + self.dimension - 3) * power(local.areal, -2)
        direct = series.multiply(local.f_to_the(1), series.plus_constant(barrier, self.mass**2))
        spreading = (self.dimension / 2 - 1) * series.divide(local.rate(local.areal), local.areal)
        return series.add(direct, _riccati(local, spreading))


@dataclass(frozen=True)
class Electromagnetic:
    """V = f ℓ(ℓ + 1)/R², in four dimensions."""

    ell: int
    derivatives: ClassVar[int] = 0

    def __call__(self, local: Local) -> Array:
        return self.ell * (self.ell + 1) * local.light_barrier()


@dataclass(frozen=True)
class Dirac:
    """V = W² + dW/dy with W = ℓ√f/R and ℓ = j + ½, massless and in four dimensions."""

    ell: int
    derivatives: ClassVar[int] = 1

    def __call__(self, local: Local) -> Array:
        return _riccati(local, self.ell * series.divide(local.f_to_the(0.5), local.areal))


@dataclass(frozen=True)
class Typed:
    """The user's own V(r)."""

    formula: Callable[[Local], Array]
    derivatives: ClassVar[int] = 0

    def __call__(self, local: Local) -> Array:
        return self.formula(local)


Field = Scalar | Electromagnetic | Dirac | Typed


def _riccati(local: Local, w: Array) -> Array:
    """w² + dw/dy, which is u″/u for w = u′/u."""
    return series.add(series.multiply(w, w), local.rate(w))
