import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import airy

import uaa_core as uaa

from ..truth import PAPER_CASES, log_uniform, mode_error, random_barriers

ASYMMETRIC = "h*sech(y)^2*(1 + 0.3*tanh(y))"


@pytest.mark.parametrize(
    ("k", "beta"),
    [
        *(case[:2] for case in PAPER_CASES),
        (5, 5),
        (5, 5 + 1e-9),
        (5, 5 - 1e-7),
        (1000, 1),
        *(case[:2] for case in random_barriers(6, 25)),
    ],
)
def test_poschl_teller_through_the_general_path(k, beta):
    height = beta**2 + 0.25
    closed, general = (
        uaa.solve(each, k, None, 0.25)
        for each in (uaa.PoschlTeller(height), uaa.Formula("h/cosh(y)^2", h=height))
    )
    assert general.exact is general.delta_exact is general.epsilon is None
    assert mode_error(general.uaa, closed.uaa) < 1e-9
    assert general.zeta0_squared == pytest.approx(closed.zeta0_squared, abs=1e-9)
    np.testing.assert_allclose(general.zeta, closed.zeta, atol=1e-9)
    # Rounding alone parts a double root by 1e-8, and 𝒯 has a square root there.
    rough = 1e-7 if abs(k - beta) < 1e-6 else 1e-9
    np.testing.assert_allclose(general.turning_points, closed.turning_points, atol=rough)
    np.testing.assert_allclose(general.error_control, closed.error_control, atol=rough)


def test_a_linear_potential_is_solved_exactly_by_airy():
    y = np.linspace(-10, 10, 41)
    ai, slope, *_ = airy(y - 4)
    mode = uaa.solve(uaa.Formula("y"), 2, y, initial=(ai[-1], slope[-1]))
    assert (mode.comparison, mode.zeta0_squared) == ("Airy", None)
    assert mode.turning_points == pytest.approx((4,))
    assert mode_error(mode.uaa, ai) < 1e-12


@pytest.mark.parametrize(
    ("text", "comparison"),
    [
        ("3 - (y - 1)^2", "Weber"),
        ("-3 - y^2", "Weber"),
        ("0", "Liouville–Green"),
        ("5", "Liouville–Green"),
        ("-2*y", "Airy"),
    ],
)
def test_a_comparison_equation_is_its_own_approximation(text, comparison):
    mode = uaa.solve(uaa.Formula(text), 1)
    assert mode.comparison == comparison
    assert mode.envelope_error.max() < 1e-11
    assert np.abs(mode.error_control).max() < 1e-11


def test_zeta0_of_an_asymmetric_barrier():
    potential = uaa.Formula(ASYMMETRIC, h=30)
    mode = uaa.solve(potential, 4, q0_squared=0)
    np.testing.assert_allclose(potential(mode.turning_points), 16)
    action = quad(lambda y: np.sqrt(max(potential(y) - 16, 0)), *mode.turning_points, epsabs=1e-12)[
        0
    ]
    assert mode.zeta0_squared == pytest.approx(2 * action / np.pi, rel=1e-9)
    upper = uaa.solve(potential, 8, q0_squared=0).turning_points[1]
    assert min(upper.real, upper.imag) > 0.05
    assert 30 / np.cosh(upper) ** 2 * (1 + 0.3 * np.tanh(upper)) == pytest.approx(64)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize(
    ("text", "ratio"),
    [(ASYMMETRIC, 0.3), (ASYMMETRIC, 0.9), (ASYMMETRIC, 2), ("h*tanh(y)", 2), ("-h*sech(y)^2", 1)],
)
def test_orders_carry_over(text, ratio, order):
    sizes = np.array([10, 15, 22])
    errors = [
        uaa.solve(uaa.Formula(text, h=ratio * k * k), k, None, 0, order).envelope_error.max()
        for k in sizes
    ]
    assert np.polyfit(np.log(sizes), np.log(errors), 1)[0] == pytest.approx(1 - 2 * order, abs=0.5)


FAMILIES = {
    "asymmetric": lambda pick: uaa.Formula(ASYMMETRIC, h=pick(0.1, 1000)),
    "gaussian": lambda pick: uaa.Formula("h*exp(-((y - 2)/w)^2)", h=pick(1, 100), w=pick(0.3, 3)),
    "step": lambda pick: uaa.Formula("-h*tanh(y/w)", h=pick(0.1, 50), w=pick(0.2, 3)),
    "flat top": lambda pick: uaa.Formula("h*exp(-y^4)", h=pick(1, 100)),
    "well": lambda pick: uaa.PoschlTeller(-pick(0.1, 100)),
    "dressed": lambda pick: uaa.DressedMetric(pick(0.1, 40)),
    "hybrid": lambda pick: uaa.Hybrid(pick(0.1, 40)),
    "black hole": lambda pick: uaa.ReggeWheeler(
        int(pick(2, 20)), 1, pick(0.1, 1), pick(1e-5, 0.11)
    ),
    "zerilli": lambda pick: uaa.Zerilli(int(pick(2, 8))),
}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.long(after=3)
def test_sweeps_and_the_bound_carry_over(family):
    chance = np.random.default_rng(7)
    for _ in range(8):
        potential = FAMILIES[family](lambda low, high: log_uniform(chance, low, high))
        y = np.linspace(-10, 10, 401) * potential.width
        k = np.abs(potential(y)).max() ** 0.5 * log_uniform(chance, 0.3, 4)
        for sweeps in (0, 2, 20):
            mode = uaa.solve(potential, k, y, sweeps=sweeps)
            assert (np.abs(mode.uaa - mode.numerical) <= mode.error_bound).all(), mode
        assert mode_error(mode.uaa, mode.numerical) < 1e-8, mode


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("5*sin(150*y)", "at most 500"),
        ("4*exp(-y^4)", "Change k"),
    ],
)
def test_uaa_refuses_and_the_numerical_solution_stands(text, says):
    mode = uaa.solve(uaa.Formula(text), 2, np.linspace(-6, 6, 11))
    with pytest.raises(uaa.AccuracyError, match=says):
        _ = mode.uaa
    flux = (mode.numerical.conj() * mode.numerical_slope).imag
    assert flux[-2] == pytest.approx(-0.5, rel=1e-6)
    assert says in repr(mode)


def test_growth_beyond_doubles_is_refused():
    mode = uaa.solve(uaa.Formula("1e4"), 1)
    for name in ("uaa", "numerical"):
        with pytest.raises(uaa.AccuracyError, match="e-folds"):
            getattr(mode, name)


def test_only_a_lone_barrier_can_be_split():
    with pytest.raises(uaa.InputError, match="lone barrier"):
        uaa.solve(uaa.Hybrid(), 1, q0_squared=0.1)
    with pytest.raises(uaa.InputError, match=r"0\.166667"):
        uaa.solve(uaa.DressedMetric(), 1, q0_squared=0.25)


def test_grid_resolves_a_narrow_barrier():
    narrow = uaa.Formula("exp(-((y - 0.013)/0.001)^2)")
    assert narrow(uaa.grid(narrow, -10, 10, 101)).max() > 0.98
    np.testing.assert_array_equal(uaa.grid(uaa.PoschlTeller(1), -10, 10, 3), [-10, 0, 10])


@pytest.mark.parametrize("k", [0.02, 0.05])
def test_a_step_whose_foot_is_a_cancelling_difference(k):
    mode = uaa.solve(uaa.Formula("25*(1 + tanh(y))"), k, sweeps=14)
    assert mode.envelope_error.max() < 1e-8
