"""The exact Pöschl–Teller mode and scattering (appendix B), for α = 1 and height β₀²."""

from typing import Any

import numpy as np

from ..special.hypergeometric import Hypergeometric, connection, parameters
from ..special.precision import digits
from ..special.waves import InitialValues, Solution, Superposition, fit
from ..support.arrays import ComplexArray, FloatArray

# Past this loss a fit in doubles no longer leaves 1e-10.
_LOSS_FOR_MPMATH = 300.0


class _JostBasis:
    """u(y) = e^(−iky) ₂F₁(a, 1 − a; 1 + ik; 1/(1 + e^(2y))) and v(y) = u(−y).

    v is the first solution of eq. B.5. The paper's second one is nearly parallel to it behind a
    tall barrier, whereas u and v grow in opposite directions.
    """

    def __init__(self, height: float, k: float) -> None:
        self._k = k
        self._hypergeometric = Hypergeometric(height, k)
        self.wronskian = 2j * k * self._hypergeometric.first

    def __call__(self, y: FloatArray) -> ComplexArray:
        value, slope, mirrored, mirrored_slope = self._hypergeometric(y)
        ik = 1j * self._k
        wave = np.exp(-ik * y)
        return np.array(
            [
                wave * value,
                wave * (slope - ik * value),
                wave.conj() * mirrored,
                wave.conj() * (ik * mirrored - mirrored_slope),
            ]
        )


def solution(height: float, k: float, initial: InitialValues) -> Solution:
    """The sum of u and v that has these initial values, fitted in 60 digits where that cancels."""
    basis = _JostBasis(height, k)
    fitted = fit(basis, initial, k)
    if fitted.loss <= _LOSS_FOR_MPMATH:
        return fitted
    with digits(60) as context:
        u, du = _precise_jost(context, height, k, initial.start)
        v, minus_dv = _precise_jost(context, height, k, -initial.start)
        wronskian = 2j * k * connection(context, height, k)[0]
        on_u = -(initial.value * minus_dv + initial.slope * v) / wronskian
        on_v = (initial.slope * u - initial.value * du) / wronskian
        return Superposition(basis, complex(on_u), complex(on_v))


def _precise_jost(context: Any, height: float, k: float, y: float) -> tuple[Any, Any]:
    """u and u′ at y, in the precision of an mpmath context."""
    with context.extradps(int(abs(y))):  # 1 − z is as small as e^(−2|y|)
        a, b, c = parameters(context, height, k)
        z = 1 / (1 + context.exp(2 * y))
        effort = {"maxterms": 10**6, "maxprec": 10**5}
        value = context.hyp2f1(a, b, c, z, **effort)
        slope = -2 * z * (1 - z) * a * b / c * context.hyp2f1(a + 1, b + 1, c + 1, z, **effort)
        wave = context.expj(-context.mpf(k) * y)
        return wave * value, wave * (slope - 1j * k * value)


def log_ratio(height: float, k: float) -> float:
    """ln(R/T) = ln(cosh²(πb)/sinh²(πk)), with b² = β₀² − ¼; −inf for a reflectionless well."""
    with digits(30) as context:
        a = height / (0.5 + context.sqrt(0.25 - context.mpf(height)))  # ½ − ib, also as β₀ → 0
        return float(2 * context.log(abs(context.sinpi(a)) / context.sinh(context.pi * k)))
