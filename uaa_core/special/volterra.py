"""Volterra's equation on Chebyshev panels: the kernel under every converged UAA result.

Let u and v solve ψ″ = pψ, with Wronskian w = uv′ − u′v. By variation of parameters, a solution of
ψ″ = (p + r) ψ is ψ = a·u + b·v, with ψ′ = a·u′ + b·v′ and

    a(y) = a₀ − ∫ v r ψ dt/w,    b(y) = b₀ + ∫ u r ψ dt/w,

where the integrals run from the start to y. There are two ways to solve this here. `sweeps` gives
the terms of its Picard series, which fall like 𝒱ⁿ/n! with 𝒱 about ∫|uvr/w| dt
(docs/error-bound.md). `solve_on_panels` sums that series on each panel as a linear system, and
keeps the answer as a power series in the energy, so that it serves many energies.
"""

from collections.abc import Generator
from itertools import islice

import numpy as np

from ..support import deadline
from ..support.arrays import Array
from . import chebyshev

#: The series in z reaches rounding with `TERMS` terms, for |z| ≤ 1, on a panel with
#: ∫√weight dy ≤ `PHASE`. Longer panels would be fewer, but the sum's terms would cancel more: the
#: largest is already 40 times the sum.
PHASE = 5.5
TERMS = 19
#: The most length²·|q| for `swept_series`. Beyond it the sweeps' terms cancel, and lose digits.
GENTLE = 5.0

_INTEGRAL = chebyshev.TO_SHARE_INTEGRAL.T
_LAST_SWEEP = 1e-18  # of a solution that starts at 1; far enough below rounding for its slope too


def sweeps(
    u: Array, v: Array, weight: Array, term: Array
) -> Generator[tuple[Array, Array], None, None]:
    """The Picard series, term after term, without end.

    The arguments broadcast, and their last two axes are (panel, node), in order from the start.
    Any axes before those hold separate problems. `weight` is r/w times dy per unit share of the
    panel, and `term` is the first term, a₀u + b₀v.

    Each sweep yields what it adds to (a, b), on a new first axis, and what it adds to ψ.
    """
    term, u, v, weight = np.broadcast_arrays(term, u, v, weight)
    # One type and one layout from the first, or NumPy would convert them at every sweep.
    kind = np.result_type(term, u, weight)
    basis = np.array([u, v], kind)
    kernels = basis[::-1] * weight
    kernels[0] *= -1
    to_integral = chebyshev.TO_SHARE_INTEGRAL.astype(kind)
    while True:
        deadline.check()
        added = (kernels * term).reshape(-1, chebyshev.NODES).dot(to_integral)
        added = added.reshape(kernels.shape)
        if added.shape[-2] > 1:
            added[..., 1:, :] += added[..., :-1, -1:].cumsum(axis=-2)
        term = added[0] * basis[0]
        term += added[1] * basis[1]
        yield added, term
        del added  # before the next is made: each may take 15 MB


def solve_on_panels(
    kernel: Array, end_kernel: Array, free: Array, free_slope: Array, r: Array, weight: Array
) -> tuple[Array, Array]:
    """Two solutions of ψ″ = (p + r − z·weight) ψ on each panel, in powers of z.

    They start as the two `free` solutions of ψ″ = pψ do. At the nodes the equation reads
    ψ = free + K (r − z·weight) ψ, so the first power costs one inverse and each other a product.

    Args:
        kernel: K, which integrates (v(y)u(t) − u(y)v(t))/w over t; (panel, node, node).
        end_kernel: the same for ψ′ at the panel's end; (panel, node).
        free: (panel, node, solution).
        free_slope: at the panel's end; (panel, solution).
        r, weight: (panel, node).

    Returns:
        ψ as (power, panel, node, solution), and ψ′ at each panel's end, without the node axis.
    """
    inverse = np.linalg.inv(np.eye(chebyshev.NODES) - kernel * r[:, None, :])
    following = inverse @ (kernel * -weight[:, None, :])
    parts = [inverse @ free]
    for _ in range(TERMS - 1):
        parts.append(following @ parts[-1])
    wave = np.array(parts)
    slope = ((end_kernel * r)[:, None] @ wave)[:, :, 0]
    slope[1:] -= ((end_kernel * weight)[:, None] @ wave[:-1])[:, :, 0]
    slope[0] += free_slope
    return wave, slope


def transfer_series(steps: Array, q: Array, weight: Array) -> Array:
    """The matrix that carries (ψ, ψ′) across each panel, for ψ″ = (q − z·weight) ψ.

    This is `solve_on_panels` with p = 0, whose free solutions are 1 and y. The arguments are
    (panel, node), and `steps` is dy per unit share of the panel, real or complex. Returns the
    coefficients of the powers of z, as (2·2·panels, power).
    """
    once = _INTEGRAL * steps[:, None, :]
    free = np.stack([np.ones_like(q), once.sum(axis=-1)], axis=-1)
    wave, slope = solve_on_panels(once @ once, once[:, -1], free, np.array([0, 1]), q, weight)
    return np.array([wave[:, :, -1], slope]).transpose(0, 3, 2, 1).reshape(-1, TERMS)


def swept_series(lengths: Array, q: Array, weight: Array) -> Array:
    """`transfer_series` by sweeps, for real panels on which length²·|q| is at most `GENTLE`.

    It inverts no matrix, and so is several times quicker on many panels. The first sweeps solve
    ψ″ = qψ. With that pair as u and v, each further sweep gives one power of z.

    `q` is (problem, panel, node) and `weight` is (panel, node). Returns (2, 2, problem, panel,
    power).
    """
    dy = lengths[:, None, None]  # to `sweeps` each panel is a problem of its own
    q, weight = q[..., None, :], weight[..., None, :]
    one, y = np.ones_like(q), np.broadcast_to(dy * chebyshev.SHARES, q.shape)
    pair = np.array([one, y])
    slopes = np.array([0 * one, one])[..., 0, -1]  # of the pair, at each panel's end
    for added, term in sweeps(one, y, q * dy, pair.copy()):
        pair += term
        slopes += added[1, ..., 0, -1]
        if not np.abs(term[0]).max() > _LAST_SWEEP:
            break
    later = islice(sweeps(pair[0], pair[1], -weight * dy, pair), TERMS - 1)
    a, b = np.stack([added[..., 0, -1].copy() for added, _ in later], axis=-1)
    ends = np.array([pair[..., 0, -1], slopes])[..., None]
    return np.concatenate([ends, ends[:, :1] * a + ends[:, 1:] * b], axis=-1)


def series_about(rows: Array, lengths: Array, r: Array, weight: float) -> tuple[Array, Array]:
    """`solve_on_panels` for the solutions that start each panel as (ψ, ψ′) = (1, 0) and (0, 1).

    `rows` holds u, u′, v and v′ as (4, panel, node), on straight panels of these `lengths`. Each
    panel may have a pair u, v of its own.
    """
    u, du, v, dv = rows[:, :, :1]
    on_u, on_v = np.array([[dv, -v], [-du, u]]) / (u * dv - du * v)
    (even, odd), slopes = on_u * rows[0] + on_v * rows[2], on_u * rows[1] + on_v * rows[3]
    even_slope, odd_slope = slopes[..., -1:]
    once = _INTEGRAL * lengths[:, None, None]
    kernel = once * (odd[..., None] * even[:, None] - even[..., None] * odd[:, None])
    end_kernel = once[:, -1] * (odd_slope * even - even_slope * odd)
    free = np.stack([even, odd], axis=-1)
    return solve_on_panels(kernel, end_kernel, free, slopes[..., -1].T, r, np.full_like(r, weight))
