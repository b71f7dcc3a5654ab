"""The series in the energy against Airy's functions."""

import mpmath as mp
import numpy as np
import pytest

from uaa_core.special import chebyshev, volterra


def airy_matrix(constant, slope, length):
    """Across ψ″ = (constant + slope·y) ψ."""
    with mp.workdps(200):
        scale = mp.cbrt(slope)

        def solutions(y):
            x = (constant + slope * mp.mpf(y)) / scale**2
            return mp.matrix([[scale**n * f(x, n) for f in (mp.airyai, mp.airybi)] for n in (0, 1)])

        return np.array((solutions(length) * solutions(0) ** -1).tolist(), float)


@pytest.mark.parametrize("z", [0, 0.3, 1])
@pytest.mark.parametrize(("constant", "length"), [(0, 1), (4, 1), (-5, 1), (1, 1.4), (30, 0.01)])
def test_swept_series_carries_a_linear_barrier(constant, length, z):
    q, weight = constant + length * chebyshev.SHARES, (volterra.PHASE / length) ** 2
    found = volterra.swept_series(np.array([length]), q[None, None], weight + 0 * q[None])
    units = np.array([[1, 1 / length], [length, 1]])
    true = airy_matrix(constant - z * weight, 1, length) * units
    error = found[:, :, 0, 0] @ z ** np.arange(volterra.TERMS) * units - true
    assert np.abs(error).max() < 1e-12 * np.abs(true).max()
