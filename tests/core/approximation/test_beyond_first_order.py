import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.modes.sampling import Differences

from .. import truth
from ..truth import PAPER_CASES, mode_error, random_barriers


def solve(k, beta, y=None, q0_squared=0.25, **more):
    return uaa.solve(uaa.PoschlTeller(beta**2 + q0_squared), k, y, q0_squared, **more)


@pytest.mark.parametrize("beta", [*np.linspace(1, 5.1, 18), 4.9, 5, 5 - 1e-9, 5 + 1e-9])
def test_orders_two_and_three(beta):
    assert solve(5, beta, order=2).delta_exact.max() <= 3e-4
    third = solve(5, beta, order=3)
    assert third.delta_exact.max() <= 5e-6
    assert not third.stopped_improving
    # With q₀² = ¼, ζ₀² moves only by terms of a higher order than the third.
    assert third.zeta0_squared == pytest.approx(2 * (beta - 5), abs=1e-7)


@pytest.mark.parametrize("q0_squared", [0.25, 0])
@pytest.mark.parametrize("ratio", [0.3, 0.8, 1, 1.5])
@pytest.mark.parametrize("order", [1, 2, 3])
def test_each_order_gains_two_powers(order, ratio, q0_squared):
    sizes = np.array([8, 12, 18, 27])
    errors = [
        solve(k, ratio * k, None, q0_squared, order=order).envelope_error.max() for k in sizes
    ]
    slope = np.polyfit(np.log(sizes), np.log(errors), 1)[0]
    assert slope == pytest.approx(1 - 2 * order, abs=0.45)


@pytest.mark.parametrize("k", [3, 6, 9, 30])
def test_orders_move_zeta0_toward_the_exact_exponent(k):
    assert solve(k, 6, None, 0, order=4).zeta0_squared == pytest.approx(
        2 * (35.75**0.5 - k), abs=1e-7
    )


def test_says_when_the_series_has_turned_round():
    mode = solve(0.6, 4, order=4)
    assert mode.stopped_improving
    assert mode.best_order == 2
    assert "stopped improving" in repr(mode)
    with pytest.raises(uaa.AccuracyError, match="stopped improving"):
        _ = solve(0.05, 2, order=3).uaa


@pytest.mark.parametrize(
    ("k", "beta", "reach"),
    [
        (0.6, 4, 10),
        (0.01, 100, 50),
        (0.01, 0.01, 50),
        (0.01, 4, 50),
        (1000, 100, 50),
        (5, 5, 50),
        *random_barriers(3, 30),
    ],
)
def test_fourteen_sweeps_reach_the_exact_mode(k, beta, reach):
    mode = solve(k, beta, np.linspace(-reach, reach, 801), sweeps=14)
    assert mode_error(mode.uaa, mode.exact) < 1e-9


def test_a_tolerance_takes_as_many_sweeps_as_it_needs():
    counts = []
    for tolerance in (1e-2, 1e-6, 1e-10):
        mode = solve(0.6, 4, tolerance=tolerance)
        assert mode_error(mode.uaa, mode.exact) < tolerance
        counts.append(mode.sweeps)
    assert counts[0] < counts[1] < counts[2] < 14
    with pytest.raises(uaa.AccuracyError, match="2 sweeps do not reach"):
        _ = solve(0.6, 4, tolerance=1e-10, sweeps=2).uaa


@pytest.mark.parametrize("case", PAPER_CASES[:3])
def test_bound_is_sharp(case):
    mode = solve(case[0], case[1], None, case[2])
    assert 1 < mode.error_bound.max() / np.abs(mode.uaa - mode.exact).max() < 20


@pytest.mark.parametrize(
    "more",
    [{}, {"sweeps": 1}, {"sweeps": 5}, {"sweeps": 14}, {"order": 2}, {"order": 3, "sweeps": 2}],
    ids=str,
)
@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
@pytest.mark.long(after=2)
def test_bound_never_fails(more):
    chance, tried = np.random.default_rng(4), 0
    for k, beta, reach in random_barriers(seed=5, count=50):
        start = chance.choice([reach, -reach, chance.uniform(-reach, reach)])
        initial = [None, tuple(chance.normal(size=2) + 1j * chance.normal(size=2))][
            chance.integers(2)
        ]
        y, q0_squared = np.linspace(-reach, reach, 601), chance.choice([0, 1 / 24, 0.25])
        mode = solve(k, beta, y, q0_squared, start=start, initial=initial, **more)
        try:
            error, slope_error = (
                np.abs(mode.uaa - mode.exact),
                np.abs(mode.uaa_slope - mode.exact_slope),
            )
        except uaa.AccuracyError:
            assert list(more) == ["order"]
            assert k < 2
            continue
        tried += 1
        assert (error <= mode.error_bound).all(), mode
        assert (slope_error <= mode.slope_error_bound).all(), mode
    assert tried > 20


def test_bound_follows_the_sweeps_down():
    assert (solve(5, 5.1, sweeps=6).error_bound < 1e-9).all()


@pytest.mark.parametrize("case", [(5, 1, 1 / 24), (0.6, 4, 0.04)])
@pytest.mark.long(after=1)
def test_variation_of_the_error_control_function(case):
    """Against eqs. C.4 and C.6 on each side of the turning point; 𝒯 is odd."""
    k, beta, q0_squared = case
    point = np.arccosh(max(beta / k, 1))
    pieces = [(1e-9, point), (point, 10)] if point else [(1e-9, 10)]
    total = 0
    for low, high in pieces:
        y = low + (high - low) * np.sin(np.linspace(1e-5, np.pi / 2 - 1e-5, 60)) ** 2
        total += np.abs(np.diff([float(sum(truth.error_control_parts(*case, x))) for x in y])).sum()
    assert solve(k, beta, None, q0_squared).variation == pytest.approx(2 * total, rel=5e-3)


@pytest.mark.parametrize(("k", "height"), [(5, 1.04), (5, 24.26), (0.6, 16.25), (1, 0.1)])
def test_best_split_beats_a_scan(k, height):
    potential = uaa.PoschlTeller(height)
    scan = [
        uaa.solve(potential, k, None, q).variation
        for q in np.linspace(0, min(0.6, 0.99 * height), 31)
    ]
    best = uaa.solve(potential, k, None, uaa.best_q0_squared(potential, k))
    assert best.variation <= min(scan) * (1 + 1e-3)


@pytest.mark.parametrize(
    ("k", "beta", "more"), [(100, 3, {}), (60, 60.2, {}), (60, 60.7, {}), (30, 3, {"sweeps": 1})]
)
def test_peaks_found_on_a_coarse_grid_are_the_true_ones(k, beta, more):
    coarse = Differences(solve(k, beta, np.linspace(-10, 10, 1001), **more)).largest_delta()
    fine = solve(k, beta, np.linspace(-10, 10, 200_001), **more).delta_exact.max()
    assert coarse == pytest.approx(fine, rel=0.02)


@pytest.mark.parametrize(
    ("potential", "k"),
    [
        (uaa.Zerilli(10), 0.0885),
        (uaa.Hybrid(), 1.85),
        (uaa.PoschlTeller(-192), 0.517),
        (uaa.PoschlTeller(100), 0.5),
        (uaa.PoschlTeller(25), 0.1),
        (uaa.Formula("25*exp(-y^2)"), 1),
    ],
    ids=repr,
)
def test_sweeps_start_from_an_order_that_lets_them_converge(potential, k):
    mode = uaa.solve(potential, k, order=3, sweeps=14)
    assert mode.stopped_improving
    assert mode_error(mode.uaa, mode.numerical) < 1e-9


def test_sweeps_refuse_to_chase_a_decaying_solution():
    mode = uaa.solve(uaa.PoschlTeller(25), 1, initial="vacuum", start=10, tolerance=1e-9)
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        _ = mode.uaa
    assert (
        uaa.solve(uaa.PoschlTeller(25), 1, initial="vacuum", tolerance=1e-9).envelope_error.max()
        < 1e-9
    )


def test_sweeps_from_a_zero_on_the_edge_of_a_panel():
    mode = uaa.solve(
        uaa.DressedMetric(30),
        3.13065,
        np.linspace(-0.64449, 0.45096, 41),
        start=0,
        initial=(0, 1),
        sweeps=9,
    )
    assert mode.envelope_error.max() < 1e-9
