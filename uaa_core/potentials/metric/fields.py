"""V for each kind of field, as a series in s that is up to two terms shorter than the metric's.

Each field obeys d²ψ/dy² + (ω² − V) ψ = 0 on ds² = −f dt² + dr²/h + r² dΩ², with dy = dr/√(fh).
"""

from dataclasses import dataclass

from ...formulas.functions import power
from ...formulas.typed import TypedFunction
from ...special import series
from ...support.arrays import Array
from .chart import Local


@dataclass(frozen=True)
class Scalar:
    """V = f (ℓ(ℓ + D − 3)/r² + m²) + (rᵖ)″/rᵖ, with p = D/2 − 1 and primes for d/dy."""

    ell: int
    mass: float
    dimension: int

    def __call__(self, local: Local) -> Array:
        barrier = self.ell * (self.ell + self.dimension - 3) * power(local.r, -2)
        direct = series.multiply(local.f_to_the(1), series.plus_constant(barrier, self.mass**2))
        spreading = (self.dimension / 2 - 1) * series.divide(local.rate(local.r), local.r)
        return series.add(direct, _riccati(local, spreading))


@dataclass(frozen=True)
class Electromagnetic:
    """V = f ℓ(ℓ + 1)/r², in four dimensions."""

    ell: int

    def __call__(self, local: Local) -> Array:
        return self.ell * (self.ell + 1) * series.multiply(local.f_to_the(1), power(local.r, -2))


@dataclass(frozen=True)
class Dirac:
    """V = W² + dW/dy with W = ℓ√f/r and ℓ = j + ½, massless and in four dimensions."""

    ell: int

    def __call__(self, local: Local) -> Array:
        return _riccati(local, self.ell * series.divide(local.f_to_the(0.5), local.r))


@dataclass(frozen=True)
class Typed:
    """The user's own V(r)."""

    formula: TypedFunction

    def __call__(self, local: Local) -> Array:
        return self.formula.of(local.r)


Field = Scalar | Electromagnetic | Dirac | Typed


def _riccati(local: Local, w: Array) -> Array:
    """w² + dw/dy, which is u″/u for w = u′/u."""
    return series.add(series.multiply(w, w), local.rate(w))
