"""Pöschl–Teller across the whole validated range."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.integrate import solve_ivp

import uaa_core as uaa

from .. import truth
from ..truth import mode_error, random_barriers

EDGES = [
    (5, 5),
    (5, 5 + 1e-9),
    (5, 5 - 1e-9),
    (0.01, 0.01),
    (0.01, 0.003),
    (0.01, 100),
    (100, 100),
    (20, 40),
    (0.6, 4),
    (1, 0.3),
]


def grid_through_turning_points(potential, k, reach):
    points = [point.real for point in uaa.solve(potential, k, q0_squared=0.25).turning_points]
    return np.unique([-reach, -3.3, -0.6, 0, 1e-3, 0.9, reach, *points])


@pytest.mark.parametrize(("k", "beta"), [*EDGES, (1000, 100), (1000, 0.5), (101, 100)])
def test_zeta_and_both_truths(k, beta):
    potential = uaa.PoschlTeller(beta**2 + 0.25)
    y = grid_through_turning_points(potential, k, 50)
    mode = uaa.solve(potential, k, y, 0.25)
    true_beta = truth.mp.sqrt(truth.mp.mpf(potential.height) - 0.25)
    np.testing.assert_allclose(
        mode.zeta, [float(truth.zeta(k, true_beta, x)) for x in y], atol=1e-10
    )
    exact = truth.exact_mode(k, potential.height, y, 50)
    assert mode_error(mode.exact, exact) < 1e-10
    assert mode_error(mode.numerical, exact) < 1e-9


@pytest.mark.parametrize(("k", "beta"), [*EDGES, (100, 3)])
@pytest.mark.long(after=5)
def test_first_order_mode(k, beta):
    potential = uaa.PoschlTeller(beta**2 + 0.25)
    y = grid_through_turning_points(potential, k, 12)
    expected = truth.first_order_mode(k, potential.height, 0.25, y, 12)
    assert mode_error(uaa.solve(potential, k, y, 0.25).uaa, expected) < 1e-9


@pytest.mark.parametrize("start", [-8, 0.2, np.arccosh(4 / 0.6), 12])
def test_any_start(start):
    y = np.linspace(-8, 8, 9)
    mode = uaa.solve(uaa.PoschlTeller(16.25), 0.6, y, start=start)
    exact = truth.exact_mode(0.6, 16.25, y, start)
    assert mode_error(mode.exact, exact, y, start) < 1e-10
    assert mode_error(mode.numerical, exact, y, start) < 1e-9
    assert mode_error(mode.uaa, truth.first_order_mode(0.6, 16.25, 0.25, y, start), y, start) < 1e-9


def test_given_initial_values():
    y, initial = np.linspace(-5, 5, 11), (0, 2 - 1j)
    mode = uaa.solve(uaa.PoschlTeller(9), 2, y, initial=initial, sweeps=8)
    exact = truth.exact_mode(2, 9, y[:-1], 5, initial)
    for solution in (mode.exact, mode.numerical, mode.uaa):
        assert mode_error(solution[:-1], exact) < 1e-9
    assert mode.delta_exact[-1] == 0
    assert mode.uaa_slope[-1] == initial[1]


def test_initial_values_that_decay_into_the_barrier():
    """Doubles cancel here: the exact mode goes to mpmath, and the other two refuse."""
    potential, y = uaa.PoschlTeller(64), np.linspace(-6, 6, 7)
    through = uaa.solve(potential, 1, y)
    initial = through.exact[0], through.exact_slope[0]
    back = uaa.solve(potential, 1, y, start=-6, initial=initial)
    assert mode_error(back.exact, truth.exact_mode(1, 64, y, -6, initial), y, -6) < 1e-10
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        _ = back.numerical


def test_the_two_truths_agree_at_random():
    for k, beta, reach in random_barriers(seed=2, count=40):
        mode = uaa.solve(uaa.PoschlTeller(beta**2 + 0.25), k, np.linspace(-reach, reach, 501))
        assert mode_error(mode.numerical, mode.exact) < 1e-9, (k, beta, reach)


def test_scipy_checks_the_integrator():
    potential, y = uaa.Formula("20*exp(-y^2)*(1 + 0.5*sin(3*y))"), np.linspace(-6, 6, 25)
    mode = uaa.solve(potential, 3, y)

    def slope(x, state):
        return [state[1], (20 * np.exp(-x * x) * (1 + 0.5 * np.sin(3 * x)) - 9) * state[0]]

    first = [mode.numerical[-1], mode.numerical_slope[-1]]
    check = solve_ivp(slope, (6, -6), first, "DOP853", y[::-1], rtol=1e-13, atol=1e-14).y[0, ::-1]
    assert mode_error(mode.numerical, check) < 1e-10


@pytest.mark.parametrize("alpha", [1e-6, 0.3, 7, 1e5])
def test_alpha_only_rescales(alpha):
    y = np.linspace(-10, 10, 41)
    unit = uaa.solve(uaa.PoschlTeller(26), 5, y, order=2)
    scaled = uaa.solve(uaa.PoschlTeller(26 * alpha**2, alpha), 5 * alpha, y / alpha, order=2)
    for name in ("uaa", "exact", "numerical", "error_bound"):
        np.testing.assert_allclose(
            getattr(scaled, name) * alpha**0.5, getattr(unit, name), atol=1e-10
        )
    np.testing.assert_allclose(np.array(scaled.turning_points) * alpha, unit.turning_points)


@pytest.mark.parametrize(("alpha", "k"), [(3, 14), (20, 0.2), (20, 900)])
def test_a_narrow_barrier_keeps_the_whole_range_of_y(alpha, k):
    mode = uaa.solve(
        uaa.PoschlTeller(25 * alpha**2, alpha), k, np.linspace(-50, 50, 101), sweeps=20
    )
    assert mode_error(mode.numerical, mode.exact) < 1e-9
    assert mode_error(mode.uaa, mode.exact) < 1e-9
    assert (np.abs(mode.uaa - mode.exact) <= mode.error_bound).all()


def test_accuracy_does_not_depend_on_the_grid():
    fine = uaa.solve(uaa.PoschlTeller(400), 18, np.linspace(-20, 20, 4001), sweeps=2)
    coarse = uaa.solve(uaa.PoschlTeller(400), 18, [-20, 0, 20], sweeps=2)
    for name in ("uaa", "exact", "numerical", "error_bound"):
        np.testing.assert_allclose(getattr(coarse, name), getattr(fine, name)[::2000], rtol=1e-11)


def test_reading_uaa_consults_no_other_solution(monkeypatch):
    monkeypatch.setattr("uaa_core.modes.solutions.integrate", None)
    monkeypatch.setattr(uaa.PoschlTeller, "exact_solution", None)
    mode = uaa.solve(uaa.PoschlTeller(26), 5, order=2, sweeps=3)
    assert (mode.error_bound[:-1] < 1e-6 * np.abs(mode.uaa).max()).all()


def test_other_threads_cannot_disturb_high_precision():
    def work(index):
        mpmath.mp.dps = 5 + index % 3
        return uaa.solve(uaa.PoschlTeller(900), 0.02, [-9, 9]).exact[0]

    with mpmath.workdps(15), ThreadPoolExecutor(4) as pool:
        values = list(pool.map(work, range(60)))
    np.testing.assert_allclose(values, truth.exact_mode(0.02, 900, [-9], 9)[0], rtol=1e-10)


def test_results_are_frozen_and_travel():
    y = np.linspace(-3, 3, 7)
    mode = uaa.solve(uaa.PoschlTeller(Fraction(49, 2)), np.float32(5), y, sweeps=1)
    y[0] = 99
    with pytest.raises(ValueError, match="read-only"):
        mode.uaa[0] = 0
    assert mode.y[0] == -3
    assert "order 1, 1 sweep, not converged, with Weber functions" in repr(mode)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(mode)).uaa, mode.uaa)


@pytest.mark.parametrize(
    ("field", "value", "says"),
    [
        *(("k", bad, "0.01 to 1000") for bad in (0, -1, 0.009, 1001)),
        *(("k", bad, "number") for bad in (np.nan, np.inf, 1j, "5", None, True, 10**400)),
        *(("y", bad, "increasing") for bad in ([], [1, 1], [2, 1], [[1, 2]])),
        ("y", [0, 51], "-50 to 50"),
        ("y", [0, np.nan], "finite"),
        ("y", [0, 1j], "real"),
        ("q0_squared", 25, "below β₀² = 25"),
        ("q0_squared", -0.1, "from 0"),
        *(("order", bad, "1 to 5") for bad in (0, 6, 1.5, True)),
        *(("sweeps", bad, "0 to 40") for bad in (-1, 41, 2.0)),
        ("tolerance", 0, "1e-10"),
        ("start", 60, "-50 to 50"),
        *(("initial", bad, "must be") for bad in ((1,), (0, 0), (np.nan, 1), "ab", 3, ("1", 2))),
        ("potential", 25, "PoschlTeller"),
    ],
)
def test_bad_input_names_its_field(field, value, says):
    with pytest.raises(uaa.InputError, match=says) as refusal:
        uaa.solve(**{"potential": uaa.PoschlTeller(25), "k": 5, field: value})
    assert refusal.value.field == field
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


@pytest.mark.parametrize(("height", "alpha"), [(np.nan, 1), (1j, 1), (1, 0), (1, -1), (101**2, 1)])
def test_bad_barriers(height, alpha):
    with pytest.raises(uaa.InputError):
        uaa.solve(uaa.PoschlTeller(height, alpha), 5)
