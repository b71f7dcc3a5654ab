"""First-order UAA, as the literature's closed forms use it.

One Airy turning point at the horizon gives |u|² = exp(2∫√Q dx)/2√Q with Q = W − κ² (Habib,
Heitmann, Jungman and Molina-París, Phys. Rev. Lett. 89, 281301). A bounce multiplies that by
1 + 2|β_k|², with the β_k of the Pöschl–Teller fit (Zhu et al., Phys. Rev. D 96, 083520).
"""

import cmath

import numpy as np

from ..potentials.bounce import Bounce
from ..special import chebyshev
from ..support import deadline
from ..support.arrays import FloatArray
from .modes import Modes

# κ = k/(aw) where the integral starts, which must be before the turning point, and where the power
# is read. Read earlier, it has not settled; read later, first order's error in its rate adds up.
_INSIDE, _OUTSIDE = 10.0, 1e-3
_POINTS = 2000  # of the trapezoidal rule, whose error is then far below that of first order


def first_order(modes: Modes, bounce: Bounce | None, k: FloatArray) -> FloatArray:
    """Rows P_S and P_T. They are 10 to 20 % low in slow roll, and may be far off elsewhere."""
    background = modes.background
    rows = np.concatenate([modes.barrier, [background.log_scale, background.expansion]])
    curves = chebyshev.Piecewise(background.edges, rows)
    states = chebyshev.Piecewise(background.edges, background.state)
    since = slice(background.onset, None)
    x = chebyshev.nodes(background.edges)[since].ravel()
    log_scale = np.maximum.accumulate(background.log_scale[since].ravel())
    found = np.empty((2, len(k)))
    for index, wavenumber in enumerate(k):
        deadline.check()
        low, high = np.interp(np.log(wavenumber / np.array([_INSIDE, _OUTSIDE])), log_scale, x)
        # A mode that is outside the horizon from the onset is read some e-folds on.
        along = np.linspace(low, min(max(high, low + 7), x[-1]), _POINTS)
        *barrier, scale, expansion = curves(along)
        kappa = wavenumber * np.exp(-scale)
        gap = np.array(barrier) - kappa**2
        for kind, row in enumerate(gap):
            last = _POINTS - 1
            if along[-1] == x[-1]:  # Q may fall to zero as inflation ends, where 1/√Q means nothing
                last = int(np.append(last, np.flatnonzero(row >= 0.9 * row.max()))[-1])
            action = np.trapezoid(np.sqrt(np.maximum(row[: last + 1], 0)), along[: last + 1])
            reading = modes.reading(kappa[last], states(along[[last]])[:, 0], expansion[last])
            found[kind, index] = (reading[kind, 0] * np.exp(action)) ** 2 / (
                2 * abs(row[last]) ** 0.5
            )
    if bounce is not None:
        fit = bounce.poschl_teller_fit()
        # |β_k| = |cos(π√(¼ − V₀/α²))|/sinh(πk/α). The cap on k only keeps sinh finite.
        cosine = abs(cmath.cos(np.pi * cmath.sqrt(0.25 - fit.height / fit.alpha**2)))
        found *= 1 + 2 * (cosine / np.sinh(np.minimum(np.pi * k / fit.alpha, 300))) ** 2
    return found
