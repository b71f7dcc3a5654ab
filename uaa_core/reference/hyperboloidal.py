"""Quasinormal frequencies between two horizons as the eigenvalues of one matrix, with no guess.

Put ψ = exp(iω∫σ dy) φ, where σ runs from −1 at one horizon to 1 at the other. With p = dσ/dy,

    (pφ′)′ + iω (2σφ′ + φ) + (ω² (1 − σ²) − V) φ/p = 0,

and a mode is a φ that is smooth at both ends. This is a hyperboloidal slice, collocated at
Chebyshev points. It gives a few digits, and shares only V with shooting, whose count it checks.
"""

import numpy as np
from numpy.polynomial import chebyshev

from ..potentials.base import Potential
from ..support import deadline
from ..support.arrays import ComplexArray


def eigenvalues(potential: Potential, centre: float, root: int, size: int) -> ComplexArray:
    """With s = centre + 2·root·artanh σ, at `size` points. Those that move with it are no modes.

    V must be a power series in e^(±s/root) at the horizons.
    """
    deadline.check()
    sigma, identity = chebyshev.chebpts1(size), np.eye(size)
    s = centre + 2 * root * np.arctanh(sigma)
    weight = 2 * root * potential.jacobian(s)
    p = (1 - sigma**2) / weight
    slopes = chebyshev.chebval(sigma, chebyshev.chebder(identity))
    d = np.linalg.solve(chebyshev.chebvander(sigma, size - 1).T, slopes).T
    static = p[:, None] * d @ d + (d @ p)[:, None] * d - np.diag(potential.series_at(s, 1)[0] / p)
    damping = 2 * sigma[:, None] * d + identity
    lower = np.hstack([static, damping]) / weight[:, None]
    return np.asarray(-1j * np.linalg.eigvals(np.vstack([np.eye(size, 2 * size, size), lower])))
