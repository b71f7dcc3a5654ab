"""Inputs that invite a silently wrong answer, or a needless refusal."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import uaa_core as uaa

PT, F = uaa.PoschlTeller, uaa.Formula


@pytest.mark.parametrize(
    ("height", "recipe"), [(0.1365, {"order": 4}), (9, {"sweeps": 1, "q0_squared": 8})]
)
def test_corrections_that_run_away_warn(height, recipe):
    with pytest.warns(uaa.AccuracyWarning, match="tolerance=1e-9"):
        assert uaa.solve(PT(height), 0.5052, **recipe).uaa.any()
    with warnings.catch_warnings(action="error"):
        assert uaa.solve(PT(25), 5, order=4).envelope_error.max() < 1e-6
        assert uaa.solve(PT(0.1365), 0.5052, order=4, tolerance=1e-9).envelope_error.max() < 1e-9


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
