import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import uaa_core as uaa


@pytest.mark.parametrize(("spin", "constant"), [(0, 0), (1, 0), (2, 0), (0, 0.02), (2, 1e-9)])
def test_regge_wheeler_in_the_tortoise_coordinate(spin, constant):
    mass, hole = 1.5, uaa.ReggeWheeler(3, spin, 1.5, constant)

    def f(r):
        return 1 - 2 * mass / r - constant * r * r / 3

    def potential(r):
        extra = (2 * mass / r**3 - 2 * constant / 3, 0, -6 * mass / r**3)[spin]
        return f(r) * (12 / r**2 + extra)

    r_top = minimize_scalar(lambda r: -potential(r), bounds=(3.5, 7), options={"xatol": 1e-10}).x
    anchor = brentq(lambda y: hole(y) - potential(8), hole.peak().position, 200, xtol=1e-13)
    for r in (3.4, r_top, 9):
        assert hole(anchor + quad(lambda x: 1 / f(x), 8, r)[0]) == pytest.approx(
            potential(r), rel=1e-9
        )
    if constant < 1e-6:
        assert anchor == pytest.approx(8 + 2 * mass * np.log(8 / (2 * mass) - 1), abs=1e-3)
