"""The terms of the all-order wavenumber, whose contour integrals correct the Weber index."""

import numpy as np

from ..arrays import Array
from ..special import series


def continuous_root(square: Array) -> Array:
    """√square along the last axis, without jumps, starting from the principal value."""
    root = np.sqrt(square.astype(complex))
    flips = (root[..., 1:] * root[..., :-1].conj()).real < 0
    root[..., 1:] *= 1 - 2 * (np.cumsum(flips, axis=-1) % 2)
    return root


def wavenumber_terms(minus_g: Array, q: Array | None, root: Array, orders: int) -> Array:
    """p₁ … p_orders, whose sum p makes p^(−1/2) exp(±i∫p dy) a solution; p₁ = `root` = √−g.

    `minus_g` and `q` are Taylor series with 2·orders − 1 terms. The terms come from Riccati's
    equation for μ′/μ = Σ vₙ, in which v₀ = ip₁, v₂ = ip₂ and so on, and q enters with v₂.
    """
    ratio = series.square_root(minus_g / minus_g[0])
    first = root * ratio
    half_inverse = series.divide(series.plus_constant(np.zeros_like(first), -0.5), 1j * first)
    riccati = [1j * first]
    for n in range(1, 2 * orders - 1):
        total = series.derivative(riccati[-1])
        length = len(total)
        for low in range(1, n // 2 + 1):
            pair = series.multiply(riccati[low][:length], riccati[n - low])
            total += pair if 2 * low == n else 2 * pair
        if n == 2 and q is not None:
            total -= q[:length]
        riccati.append(series.multiply(total, half_inverse))
    return np.array([-1j * term[0] for term in riccati[::2]])
