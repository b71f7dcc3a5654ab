"""Solve ψ″ = (q − z·weight) ψ across Chebyshev panels, for every z at once.

Volterra's equation on a panel is a linear system at its nodes, and each power of z costs one more
product with its inverse.
"""

import numpy as np

from ..support.arrays import Array
from . import chebyshev

#: The series reaches rounding, for |z| ≤ 1, on a panel across which √weight turns by this much.
PHASE = 5.5
TERMS = 19

_INTEGRAL = chebyshev.TO_SHARE_INTEGRAL.T


def transfer_series(steps: Array, q: Array, weight: Array) -> Array:
    """Each panel's matrix for (ψ, ψ′) in powers of z, as (2·2·panels, power).

    The arguments are (panel, node). `steps` is dy per unit share of the panel.
    """
    once = _INTEGRAL * steps[:, None, :]
    twice = once @ once
    inverse = np.linalg.inv(np.eye(chebyshev.NODES) - twice * q[:, None, :])
    following = inverse @ (twice * -weight[:, None, :])
    parts = [inverse @ np.stack([np.ones_like(q), once.sum(axis=-1)], axis=-1)]
    for _ in range(TERMS - 1):
        parts.append(following @ parts[-1])
    wave = np.array(parts)  # (power, panel, node, start)
    slope = ((once[:, -1] * q)[:, None] @ wave)[:, :, 0]
    slope[1:] -= ((once[:, -1] * weight)[:, None] @ wave[:-1])[:, :, 0]
    slope[0, :, 1] += 1
    return np.array([wave[:, :, -1], slope]).transpose(0, 3, 2, 1).reshape(-1, TERMS)
