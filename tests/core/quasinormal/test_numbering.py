"""No overtone is repeated or skipped, and none depends on which others were asked for."""

import cmath

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import newton

import uaa_core as uaa
from tests.core.truth import rounds
from uaa_core.far_field.barrier import Barrier
from uaa_core.far_field.paths import PathShape
from uaa_core.reference import collocation, wronskian_zeros

CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-10}]
DE_SITTER = uaa.Metric("1-2/r-L*r^2/3", L=0.06).potential("electromagnetic", 2)
# From collocation and shooting in r, which agree to 1e-11.
LADDER = np.array(
    [
        0.3118152556045 - 0.0647781821932j,
        0.3049740398759 - 0.1951506018500j,
        0.2912471065901 - 0.3284187898861j,
        0.2717642294467 - 0.4676310481332j,
    ]
)


@pytest.mark.parametrize("how", CONVERGED, ids=str)
def test_a_ladder_with_a_false_root_beside_it(how):
    whole = uaa.quasinormal_modes(DE_SITTER, range(4), **how).frequency
    np.testing.assert_allclose(whole, LADDER, rtol=0, atol=2e-11)
    for asked in ([0, 1, 2], [2], [3, 1]):
        part = uaa.quasinormal_modes(DE_SITTER, asked, **how).frequency
        np.testing.assert_array_equal(part, whole[asked])


def test_the_series_is_measured_against_its_own_overtone():
    found = uaa.quasinormal_modes(DE_SITTER, range(3))
    assert found.error_estimate == pytest.approx(np.abs(found.frequency - LADDER[:3]), abs=1e-10)


@pytest.mark.parametrize("seed", range(rounds(8)))
@pytest.mark.long(after=2)
def test_ladders_between_two_horizons_are_leavers(seed):
    chance = np.random.default_rng(seed)
    constant, spin, ell = chance.uniform(0.001, 0.11), seed % 2, int(chance.integers(1, 6))
    hole = uaa.Metric("1 - 2/r - L*r^2/3", L=constant).potential(
        ("scalar", "electromagnetic")[spin], ell
    )
    count = min(2 * ell + 1, 8)
    truth = uaa.quasinormal_scan(
        [uaa.ReggeWheeler(ell, spin, 1, constant)], range(count), "numerical"
    )
    found = uaa.quasinormal_scan([hole], range(count), **CONVERGED[seed // 2 % 2])
    error = np.abs(found.frequency - truth.frequency)
    assert error.count() >= 2
    assert (error <= 3 * found.error_estimate + truth.error_estimate).all()


@pytest.mark.parametrize("how", CONVERGED, ids=str)
def test_a_pole_beyond_a_paths_end_is_not_left_out(how):
    """Eckart's barrier, whose k on the two sides average to Pöschl–Teller's ω."""
    mean = cmath.sqrt(8.75) - 1j * (np.arange(6) + 0.5)
    found = uaa.quasinormal_modes(uaa.Formula("9*sech(y)^2 + 2*tanh(y) + 2"), range(6), **how)
    assert (np.abs(found.frequency - (mean + 1 / mean)) <= found.error_estimate).all()


@pytest.mark.parametrize("how", CONVERGED, ids=str)
def test_a_tall_gaussians_wave_is_not_taken_from_where_v_blows_up(how):
    ray = cmath.exp(0.76j)

    def at_the_peak(omega):
        def slope(t, state):
            return ray * np.array(
                [state[1], (100 * np.exp(-((t * ray) ** 2)) - omega**2) * state[0]]
            )

        value, rise = solve_ivp(slope, (7, 0), [1, 1j * omega], "DOP853", rtol=1e-12).y[:, -1]
        return value / rise

    found = uaa.quasinormal_modes(uaa.Formula("100*exp(-y^2)"), 5, **how).frequency[0]
    assert abs(found - newton(at_the_peak, 10.33 - 5.41j, tol=1e-11)) < 1e-9


@pytest.mark.parametrize("is_lean", [False, True])
def test_collocation_needs_no_guess(is_lean):
    barrier, shapes = Barrier.of(uaa.Formula("4.25*sech(y)^2")), (PathShape(1.5), PathShape(1.5))
    found = collocation.modes(barrier, shapes, 1.7 - 3.3j, 8, is_lean)
    np.testing.assert_allclose(found, 2 - 1j * (np.arange(4) + 0.5), atol=1e-3)


def test_four_overtones_are_counted_by_one_small_matrix(monkeypatch):
    def counted(matrix):
        sizes.append(len(matrix))
        return eigvals(matrix)

    hole = uaa.Metric("1 - 2/r").potential(formula="(1 - 2/r)*(6/r^2 - 6/r^3)")
    sizes, eigvals = [], np.linalg.eigvals
    monkeypatch.setattr(np.linalg, "eigvals", counted)
    uaa.quasinormal_modes(hole, range(4), "numerical")
    assert 0 < sum(sizes) < 110


@pytest.mark.parametrize("how", [*CONVERGED, {}], ids=str)
def test_a_mode_that_shooting_misses_is_refused_and_not_skipped(how, monkeypatch):
    def without_the_second(barrier, shapes, roots):
        frequency, error = polished(barrier, shapes, roots)
        return frequency, np.where(np.abs(frequency - (2 - 1.5j)) < 0.1, np.inf, error)

    polished = wronskian_zeros.polished
    monkeypatch.setattr(wronskian_zeros, "polished", without_the_second)
    barrier = uaa.Formula("4.25*sech(y)^2")
    found = uaa.quasinormal_modes(barrier, range(3), **how)
    assert list(found.refusals) == [1, 2]
    with pytest.raises(uaa.AccuracyError, match=r"Overtone 1 .* does not confirm .* below 1"):
        _ = found.frequency
    assert uaa.quasinormal_modes(barrier, 0, **how).frequency[0] == pytest.approx(
        2 - 0.5j, rel=1e-3
    )


def test_converged_uaa_does_not_start_from_shootings_answer(monkeypatch):
    def misplaced(barrier, shapes, roots):
        frequency, error = polished(barrier, shapes, roots)
        return frequency + 0.02 * barrier.spacing, error

    polished = wronskian_zeros.polished
    monkeypatch.setattr(wronskian_zeros, "polished", misplaced)
    found = uaa.quasinormal_modes(DE_SITTER, range(2), tolerance=1e-10)
    np.testing.assert_allclose(found.frequency, LADDER[:2], rtol=0, atol=2e-11)


@pytest.mark.parametrize("method", ["numerical", "wkb"])
def test_an_order_that_is_ignored_is_warned_of(method):
    with pytest.warns(uaa.AccuracyWarning, match="ignores order"):
        uaa.quasinormal_modes(uaa.ReggeWheeler(2), 0, method, order=3)


def test_eigenvalues_that_move_with_the_path_do_not_spoil_the_count():
    typed = uaa.Metric("1 - 2/r - 0.01827*r^2").potential("electromagnetic", ell=4)
    found, leaver = (
        uaa.quasinormal_modes(hole, range(4), "numerical").frequency
        for hole in (typed, uaa.ReggeWheeler(4, 1, 1, 3 * 0.01827))
    )
    np.testing.assert_allclose(found, leaver, rtol=1e-10)
