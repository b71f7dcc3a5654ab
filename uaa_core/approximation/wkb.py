"""The terms of the all-order WKB wavenumber p, whose integral round two turning points gives ζ₀².

μ′/μ = Σ vₙ obeys Riccati's equation v′ + v² = V − k². Order by order that gives v₀ = ip₁ = √(V −
k²), v₂ = ip₂ and so on, each a sum of products of derivatives of V over a power of v₀. On a closed
contour the odd terms drop out, and integration by parts removes every factor V′, which leaves far
fewer products and milder singularities. The weights are exact fractions, worked out once.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache

import numpy as np

from ..support.arrays import Array

# (1, 1, 2) stands for V′V′V″/v₀^(n − 1 + 2·3), where n = 1 + 1 + 2.
_Sum = dict[tuple[int, ...], Fraction]


def _differentiate_factors(factors: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The product rule: each factor in turn is differentiated once more."""
    return [
        tuple(sorted((*factors[:place], order + 1, *factors[place + 1 :])))
        for place, order in enumerate(factors)
    ]


@cache
def _riccati(n: int) -> _Sum:
    """vₙ = −(vₙ₋₁′ + Σ vᵢvₙ₋ᵢ)/(2v₀)."""
    if n == 0:
        return {(): Fraction(1)}
    total: _Sum = defaultdict(Fraction)
    for factors, weight in _riccati(n - 1).items():
        total[(1, *factors)] -= weight * Fraction(2 - n - 2 * len(factors), 4)
        for raised in _differentiate_factors(factors):
            total[raised] -= weight / 2
    for low in range(1, n):
        for left, left_weight in _riccati(low).items():
            for right, right_weight in _riccati(n - low).items():
                total[tuple(sorted(left + right))] -= left_weight * right_weight / 2
    return total


@cache
def _by_parts(n: int) -> list[tuple[tuple[int, ...], float]]:
    """vₙ for even n, less a total derivative that holds every factor V′."""
    total: _Sum = defaultdict(Fraction, _riccati(n))
    while with_slope := [factors for factors in total if factors[:1] == (1,)]:
        factors = max(with_slope, key=len)
        weight = total.pop(factors) * Fraction(2, n + 2 * len(factors) - 3)
        for raised in _differentiate_factors(factors[1:]):
            total[raised] += weight
    return [(factors, float(weight)) for factors, weight in total.items() if weight]


def continuous_root(square: Array) -> Array:
    """√square along the last axis, without jumps, starting from the principal value."""
    root = np.sqrt(square.astype(complex))
    flips = (root[..., 1:] * root[..., :-1].conj()).real < 0
    root[..., 1:] *= 1 - 2 * (np.cumsum(flips, axis=-1) % 2)
    return root


def numerators(potential: Array, orders: int) -> Array:
    """N as (order, j, point), with p at each order equal to p₁·Σ N[order, j]/(V − k²)ʲ.

    `potential` is a Taylor series of 2·orders − 1 terms. N does not depend on k.
    """
    derivatives = potential * np.cumprod(np.maximum(np.arange(len(potential)), 1.0))[:, None]
    table = np.zeros((orders, 2 * orders - 1, potential.shape[1]), complex)
    products: dict[tuple[int, ...], Array] = {(): np.ones(potential.shape[1])}

    def product(factors: tuple[int, ...]) -> Array:
        if factors not in products:
            products[factors] = product(factors[:-1]) * derivatives[factors[-1]]
        return products[factors]

    for order in range(orders):
        for factors, weight in _by_parts(2 * order):
            table[order, order + len(factors)] += weight * product(factors)
    return table
