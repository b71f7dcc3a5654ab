"""Pöschl–Teller barriers as the paper quotes them: by β, so that the height moves with q₀²."""

import math

from numpy.typing import ArrayLike

from .. import limits
from ..approximation.split import paper_q0_squared
from ..potentials.poschl_teller import PoschlTeller
from .best_split import least_variation


def at_held_beta(
    beta: float,
    q0_squared: float | str | None,
    alpha: float = 1.0,
    *,
    k: float = 0.0,
    y: ArrayLike = (),
) -> tuple[PoschlTeller, float]:
    """The barrier of height α²(β² + q₀²), as in eq. 3.2, and its q₀².

    `q0_squared` is a value, None for the paper's rule at `k`, or "best" for the one that minimises
    the variation of 𝒯 over `y`.
    """

    def barrier(split: float) -> PoschlTeller:
        return PoschlTeller(alpha**2 * (beta**2 + split), alpha)

    if q0_squared is None:
        chosen = paper_q0_squared(k / alpha, beta)
    elif q0_squared == "best":
        chosen = least_variation(barrier, k, y, math.inf)
    else:
        chosen = limits.Q0_SQUARED.check("q0_squared", q0_squared)
    return barrier(chosen), chosen
