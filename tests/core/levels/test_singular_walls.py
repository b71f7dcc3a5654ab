"""Wells on x > 0 whose V is singular at the wall, but has no pole of first or second order."""

import re

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import spherical_kn

import uaa_core as uaa


def ground_level(potential, low, high):
    """By Riccati's equation in t = ln x, for w = μ/√x. V must bind it within x < 60."""

    def mismatch(energy):
        def q(t):
            return 0.25 + np.exp(2 * t) * (potential(np.exp(t)) - energy)

        def rate(side):
            start = next((t for t in side * np.arange(1, 40, 0.25) if q(t) > 3e3), 40 * side)
            settings = {"method": "DOP853", "rtol": 1e-13, "atol": 1e-13}
            first = [-side * q(start) ** 0.5]
            return solve_ivp(lambda t, u: q(t) - u * u, (start, 0), first, **settings).y[0, -1]

        return rate(-1) - rate(1)

    return brentq(mismatch, low, high, xtol=1e-14)


def stretched(text, scale):
    in_scale = re.sub(r"\bx\b", f"(x/{scale})", text)
    return uaa.Formula(f"({in_scale})/{scale}^2")


WELLS = {
    "x^2 + 1/x^4": (lambda x: x**2 + x**-4, 4.4, 4.6),
    "sqrt(x)": (np.sqrt, 1.8, 1.9),
    "x^2 + 0.001/x^2.5": (lambda x: x**2 + 0.001 * x**-2.5, 3, 3.1),
    "x^2 + 1/x^2.5": (lambda x: x**2 + x**-2.5, 4.3, 4.4),
    "x^2 + 1/x^1.9": (lambda x: x**2 + x**-1.9, 4.2, 4.3),
    "1/x^3 - 5/x": (lambda x: x**-3 - 5 / x, -2.1, -2),
    "log(x)": (np.log, 1, 1.1),
    "abs(x)^1.5": (lambda x: x**1.5, 2.7, 2.8),
}


@pytest.mark.parametrize("text", WELLS)
@pytest.mark.long(after=3)
def test_the_ground_level_at_any_scale(text):
    truth = ground_level(*WELLS[text])
    for scale, recipe in [(1, {"tolerance": 1e-9})] + [
        (scale, {"method": "numerical"}) for scale in (1e-9, 1, 1e4, 1e9)
    ]:
        found = uaa.bound_states(stretched(text, scale), 1, between=(0, None), **recipe)
        estimate = found.error_estimate[0] * scale**2
        assert abs(found.energy[0] * scale**2 - truth) < estimate + 1e-11 < 2e-8


@pytest.mark.parametrize("text", ["x^2 + 1/x^4", "1/x^3 - 5/x", "x^2 + 0.001/x^2.5"])
def test_a_spike_ends_the_range_by_itself(text):
    found = uaa.bound_states(uaa.Formula(text), 1, "numerical")
    assert abs(found.energy[0] - ground_level(*WELLS[text])) < found.error_estimate[0] + 1e-11


@pytest.mark.parametrize("scale", [1e-9, 1, 1e4, 1e9])
def test_a_centrifugal_term_beyond_a_jump_has_no_length_of_its_own(scale):
    def mismatch(energy):
        k, decay = (9 + energy) ** 0.5, (-energy) ** 0.5
        return k / np.tan(k) - 1 - decay * spherical_kn(1, decay, True) / spherical_kn(1, decay)

    well = stretched("-9*step(1 - x) + 2/x^2*step(x - 1)", scale)
    found = uaa.bound_states(well, 1, "numerical", between=(0, None))
    assert found.energy[0] * scale**2 == pytest.approx(brentq(mismatch, -5, -2), 1e-10)
