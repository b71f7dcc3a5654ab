import numpy as np
import pytest

import uaa_core as uaa

from ..truth import eckart_log_ratio

PT, F = uaa.PoschlTeller, uaa.Formula


@pytest.mark.parametrize("recipe", [{"method": "numerical"}, {"tolerance": 1e-9}])
@pytest.mark.parametrize("centre", [12000, -9999.5, -2.5e5])
def test_a_distant_barrier_is_found(centre, recipe):
    found = uaa.scatter(F("4*exp(-(y - c)^2)", c=centre), 1, **recipe)
    assert found.transmission == pytest.approx(0.00517006, abs=1e-8)
    step = uaa.scatter(F("(1 + tanh(y - c))/2", c=centre), 1.2, **recipe)
    assert step.log_particle_number == pytest.approx(eckart_log_ratio(0, 1, 1.2), abs=1e-8)


@pytest.mark.parametrize("text", ["exp(-(y - 1e8)^2)", "sech(y) + 4*(1 - exp(-(y/1e7)^2))"])
def test_a_feature_too_distant_is_refused(text):
    with pytest.raises(uaa.AccuracyError, match="still changing"):
        uaa.scatter(F(text), 1, "numerical")


def test_the_vacuum_comes_through_a_distant_barrier():
    mode = uaa.solve(F("4*sech(y + 12000)^2"), 2, [0], initial="vacuum")
    created = abs(2 * mode.numerical[0] - 1j * mode.numerical_slope[0]) ** 2 / 4
    assert np.log(created) == pytest.approx(eckart_log_ratio(4, 0, 2), abs=1e-8)


def test_the_vacuum_needs_the_left_side_only():
    y = np.linspace(-50, -1, 50)
    mode = uaa.solve(F("2/y^2"), 1, y, initial="vacuum", tolerance=1e-10)
    for solution in (mode.uaa, mode.numerical):
        np.testing.assert_allclose(np.abs(solution), np.sqrt((1 + y**-2) / 2), rtol=1e-9)
    with pytest.raises(uaa.AccuracyError, match="settle to a constant on the left") as refusal:
        uaa.solve(F("sin(y)"), 3, initial="vacuum")
    assert "larger k" not in str(refusal.value)


def test_vacua_from_two_starts_differ_by_a_phase_alone():
    one, other = (uaa.solve(PT(4), 1, [0, 3], start=at, initial="vacuum") for at in (-45, -40))
    ratio = one.exact / other.exact
    np.testing.assert_allclose(ratio, np.exp(-5j), rtol=1e-9)
