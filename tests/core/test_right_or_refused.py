"""Inputs that invite a silently wrong answer, or a needless refusal."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.special import ai_zeros

import uaa_core as uaa

from .truth import eckart_log_ratio, mode_error, mp

PT, F = uaa.PoschlTeller, uaa.Formula


@pytest.mark.parametrize(
    ("k", "start", "initial"),
    [(1, 0, (1, 0)), (3**0.5, 0, (0, 1)), (1, -10, (1e-20, 1e-19))],
    ids=["even", "odd", "from far outside"],
)
def test_a_level_of_the_oscillator_cannot_be_followed_out(k, start, initial):
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        _ = uaa.solve(F("y^2"), k, start=start, initial=initial).numerical


def test_a_shorter_range_follows_it():
    y = np.linspace(-3, 3, 13)
    mode = uaa.solve(F("y^2"), 1, y, start=0, initial=(1, 0))
    np.testing.assert_allclose(mode.numerical, np.exp(-y * y / 2), atol=1e-10)


@pytest.mark.parametrize("name", ["uaa", "numerical"])
def test_a_decaying_airy_function_from_its_zero(name):
    mode = uaa.solve(F("y"), 1, [-5, 20], start=1 + ai_zeros(1)[0][0], initial=(0, 1))
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        getattr(mode, name)


@pytest.mark.parametrize("height", [1, 1e-3, 1e-6])
def test_steps_of_whole_wavelengths_do_not_alias(height):
    for k in [32, 64, 96, 40 * np.pi, 256, 384, 768]:
        mode = uaa.solve(PT(height), k, np.linspace(-10, 10, 401))
        assert mode_error(mode.numerical, mode.exact) < 1e-10, k


@pytest.mark.parametrize("recipe", [{"method": "numerical"}, {"tolerance": 1e-9}])
@pytest.mark.parametrize("centre", [12000, -9999.5, -2.5e5])
def test_a_distant_barrier_is_found(centre, recipe):
    found = uaa.scatter(F("4*exp(-(y - c)^2)", c=centre), 1, **recipe)
    assert found.transmission == pytest.approx(0.00517006, abs=1e-8)
    step = uaa.scatter(F("(1 + tanh(y - c))/2", c=centre), 1.2, **recipe)
    assert step.log_particle_number == pytest.approx(eckart_log_ratio(0, 1, 1.2), abs=1e-8)


@pytest.mark.parametrize("text", ["exp(-(y - 1e8)^2)", "4*(1 - exp(-(y/1e7)^2))"])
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


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("exp(20*y)/(1 + exp(20*y))^2", lambda y: mp.sech(10 * y) ** 2 / 4),
        ("e^(50*y)/(1 + e^(50*y))", lambda y: (1 + mp.tanh(25 * y)) / 2),
        ("sinh(30*y)/cosh(30*y)^2", lambda y: mp.tanh(30 * y) * mp.sech(30 * y)),
        ("exp(20*y)/sqrt(1 + exp(40*y))", lambda y: 1 / mp.sqrt(1 + mp.exp(-40 * y))),
        ("log(1 + exp(40*y))/400", lambda y: mp.log1p(mp.exp(40 * y)) / 400),
        ("log(cosh(40*(y - 1)))/400", lambda y: mp.log(mp.cosh(40 * (y - 1))) / 400),
    ],
)
def test_exponentials_cancel_before_they_overflow(text, function):
    y = np.array([-50, -20, -0.03, 0.01, 1.1, 18, 25, 50])
    expected = [float(function(mp.mpf(each))) for each in y]
    np.testing.assert_allclose(F(text)(y), expected, rtol=1e-12, atol=1e-17)
    mode = uaa.solve(F(text), 3, y, sweeps=14)
    assert mode_error(mode.uaa, mode.numerical) < 1e-8


@pytest.mark.parametrize(
    ("height", "recipe"), [(0.1365, {"order": 4}), (9, {"sweeps": 1, "q0_squared": 8})]
)
def test_corrections_that_run_away_warn(height, recipe):
    with pytest.warns(uaa.AccuracyWarning, match="tolerance=1e-9"):
        assert uaa.solve(PT(height), 0.5052, **recipe).uaa.any()
    with warnings.catch_warnings(action="error"):
        assert uaa.solve(PT(25), 5, order=4).envelope_error.max() < 1e-6
        assert uaa.solve(PT(0.1365), 0.5052, order=4, tolerance=1e-9).envelope_error.max() < 1e-9


@pytest.mark.parametrize(
    ("hole", "overtone"), [(uaa.ReggeWheeler(100), 7), (uaa.ReggeWheeler(100, 2, 1, 0.02), 4)]
)
def test_leaver_at_a_high_multipole(hole, overtone):
    """There the asymptotic series is good to rounding."""
    found, series = (
        uaa.quasinormal_modes(hole, range(overtone + 1), method).frequency
        for method in ("numerical", "uaa")
    )
    np.testing.assert_allclose(found, series, rtol=1e-10)
    if not hole.cosmological_constant:
        assert found[4] == pytest.approx(19.333424388 - 0.866093965j, abs=1e-9)


def test_an_unknown_quantity_is_named():
    with pytest.raises(uaa.InputError, match='"reflection"'):
        uaa.scatter(PT(1), 1, "exact").where_resolved("R")


def test_complex_turning_points_belong_to_a_peak_in_range():
    for low, high, peak in ((-10, 10, 0), (20, 24, 7 * np.pi)):
        upper = uaa.solve(F("10*cos(2*y)"), 5, [low, high]).turning_points[1]
        assert upper == pytest.approx(peak + 0.5j * np.arccosh(2.5))


def test_one_solve_does_not_wait_for_another(monkeypatch):
    began, release = threading.Event(), threading.Event()
    usual = PT.exact_solution

    def held_up(potential, k, initial):
        if k == 7:
            began.set()
            release.wait(60)
        return usual(potential, k, initial)

    monkeypatch.setattr(PT, "exact_solution", held_up)
    with ThreadPoolExecutor(2) as pool:
        pool.submit(lambda: uaa.solve(PT(1), 7).exact)
        began.wait(60)
        try:
            assert pool.submit(lambda: uaa.solve(PT(1), 5).exact).result(20).any()
        finally:
            release.set()
