"""Pöschl–Teller barriers as the paper quotes them: by β, so that the height moves with q₀²."""

import math
from functools import partial

from numpy.typing import ArrayLike

from .. import limits
from ..approximation.split import paper_q0_squared
from ..potentials.poschl_teller import PoschlTeller
from .best_split import least_variation

#: For `q0_squared`: minimise the variation of 𝒯.
BEST = "best"


def poschl_teller_at(beta: float, q0_squared: float, alpha: float = 1.0) -> PoschlTeller:
    return PoschlTeller(alpha**2 * (beta**2 + q0_squared), alpha)


def q0_squared_at(
    k: float, beta: float, choice: float | str | None, y: ArrayLike, alpha: float = 1.0
) -> float:
    """The given value, the paper's for None, or the best; β stays fixed, so β₀ moves with it."""
    if choice is None:
        return paper_q0_squared(k / alpha, beta)
    if choice == BEST:
        return least_variation(partial(poschl_teller_at, beta, alpha=alpha), k, y, math.inf)
    return limits.Q0_SQUARED.check("q0_squared", choice)
