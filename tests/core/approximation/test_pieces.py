"""Wells, poles, and any number of turning points."""

from functools import partial

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.scattering.resonances import resolving
from uaa_core.special.parabolic import Parabolic

from ..truth import eckart_log_ratio, log_uniform, mode_error, mp, rounds

F = uaa.Formula
DOUBLE = F("20*(exp(-(y - 2)^2) + exp(-(y + 2)^2))")
far_off_is_expected = pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")


@pytest.mark.parametrize("a", [0, -0.51, -3.7, -60.2, -400.4])
@pytest.mark.long(after=2)
def test_parabolic_cylinder_functions(a):
    x = np.linspace(0, 2 * (-a) ** 0.5 + 9, 7)
    found = Parabolic(a)(x)
    gamma = mp.gamma(0.5 - a)
    for rows, function, scale in (
        (found[:2], mp.pcfu, (mp.sqrt(mp.pi / 2) / gamma) ** 0.5),
        (found[2:], mp.pcfv, (mp.sqrt(mp.pi / 2) * gamma) ** 0.5),
    ):
        true = [
            [float(scale * mp.diff(partial(function, a), each, n)) for each in x] for n in (0, 1)
        ]
        rate = np.sqrt(1 + np.abs(x * x / 4 + a))
        error = np.hypot(rate * (rows[0] - true[0]), rows[1] - true[1])
        assert (error <= (1e-12 + 1e-13 * abs(a)) * np.hypot(rate * true[0], true[1])).all()


@pytest.mark.parametrize("energy", [-3, 0, 1e-9, 1.21, 4, 900.3])
def test_first_order_is_exact_for_the_oscillator(energy):
    mode = uaa.solve(F("y^2"), y=np.linspace(-1, 1, 101) * (6 + abs(energy) ** 0.5), energy=energy)
    assert (mode.comparison, mode.zeta0_squared) == ("Well", pytest.approx(energy, abs=1e-12))
    assert mode.envelope_error.max() < 1e-11


def test_the_error_is_smooth_down_to_a_wells_bottom():
    y = np.linspace(-1, 1, 41)
    errors = [
        uaa.solve(F("-30*sech(y)^2"), y=y, energy=above - 30).envelope_error.max()
        for above in (-1e-3, -1e-12, 0, 1e-12, 1e-3)
    ]
    assert max(errors) < 1.01 * min(errors) < 0.1


def test_energy_is_k_squared():
    by_k, by_energy = (
        uaa.solve(uaa.PoschlTeller(9), 2.5),
        uaa.solve(uaa.PoschlTeller(9), energy=6.25),
    )
    np.testing.assert_array_equal([by_k.uaa, by_k.exact], [by_energy.uaa, by_energy.exact])
    y = np.linspace(-2, 3, 11)
    bound = uaa.solve(
        uaa.PoschlTeller(-2), y=y, energy=-1, start=0, initial=(1, 0), tolerance=1e-10
    )
    assert bound.k == pytest.approx(1j)
    np.testing.assert_allclose([bound.uaa, bound.numerical], [1 / np.cosh(y)] * 2, atol=1e-9)
    with pytest.raises(uaa.InputError, match="only one"):
        uaa.solve(uaa.PoschlTeller(9), 1, energy=1)


def test_fifty_turning_points():
    y = np.linspace(-40, 40, 401)
    mode = uaa.solve(F("10*cos(2*y)"), 3, y, tolerance=1e-10)
    assert len(mode.turning_points) == 50
    np.testing.assert_allclose(10 * np.cos(2 * np.array(mode.turning_points)), 9)
    assert mode_error(mode.uaa, mode.numerical) < 1e-9
    assert (np.abs(mode.uaa - mode.numerical) <= mode.error_bound).all()
    assert (mode.error_bound / mode.envelope).max() < 1e-6


def test_orders_carry_through_pieces():
    errors = [uaa.solve(DOUBLE, 3, order=order).envelope_error.max() for order in (1, 2, 3)]
    assert errors[0] > 3 * errors[1] > 6 * errors[2]


@far_off_is_expected
@pytest.mark.long
def test_the_bound_holds_and_sweeps_converge_on_random_profiles():
    chance, y = np.random.default_rng(32), np.linspace(-5, 5, 201)
    for _ in range(rounds(20)):
        sizes = {name: chance.choice([-1, 1]) * log_uniform(chance, 0.3, 20) for name in "abc"}
        potential = F("a*cos(2*y) + b*sin(y) + c*exp(-y^2)", **sizes)
        energy, start = chance.uniform(*np.percentile(potential(y), [5, 99])), chance.uniform(-5, 5)
        for recipe in ({}, {"sweeps": 2}, {"tolerance": 1e-9}):
            mode = uaa.solve(potential, y=y, energy=energy, start=start, initial=(1, 1j), **recipe)
            assert (np.abs(mode.uaa - mode.numerical) <= mode.error_bound).all(), mode
        assert mode_error(mode.uaa, mode.numerical, y, start) < 1e-9, mode


def test_a_level_is_not_followed_out_through_the_pieces():
    mode = uaa.solve(F("y^2"), 1, start=0, initial=(1, 0))
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        _ = mode.uaa


def test_de_sitter_to_a_millionth_of_its_pole():
    y = -np.geomspace(50, 1e-6, 101)
    exact = np.sqrt((1 + y**-2) / 2)
    first, swept = (uaa.solve(F("2/y^2"), 1, y, initial="vacuum", sweeps=n) for n in (0, 8))
    assert abs(first.uaa[-1] / exact[-1]) ** 2 == pytest.approx(1 - 0.098, abs=0.005)
    np.testing.assert_allclose(np.abs([swept.uaa, swept.numerical]), [exact] * 2, rtol=1e-9)


@pytest.mark.parametrize("ell", [0, 2])
def test_coulomb_waves(ell):
    y = np.geomspace(1e-6, 20, 15)
    expected = np.array([float(mp.coulombf(ell, -1, each)) for each in y])
    initial = expected[0], float(mp.diff(lambda t: mp.coulombf(ell, -1, t), y[0]))
    potential = F("c/r^2 - 2/r", c=ell * (ell + 1)) if ell else F("-2/r")
    mode = uaa.solve(potential, 1, y, start=y[0], initial=initial, tolerance=1e-10)
    assert mode_error(mode.uaa, expected, y, y[0]) < 1e-9


@pytest.mark.parametrize(("width", "centre"), [(200, 0), (1, 900), (3e4, 0), (1e-3, 0)])
def test_any_scale_and_place(width, centre):
    potential = F("h*sech((y - c)/w)^2", h=16.25 / width**2, w=width, c=centre)
    y = np.linspace(-10, 10, 41)
    for k in (0.02, 5, 50):
        moved = uaa.solve(
            potential, k / width, centre + width * y, 0.25, initial=(1, -1j * k / width)
        )
        usual = uaa.solve(uaa.PoschlTeller(16.25), k, y, 0.25, initial=(1, -1j * k))
        assert mode_error(moved.uaa, usual.uaa) < 1e-9
        assert mode_error(moved.numerical, usual.exact) < 1e-9
        found = uaa.scatter(potential, k / width, tolerance=1e-9).log_particle_number
        assert found == pytest.approx(eckart_log_ratio(16.25, 0, k), abs=1e-8)


@far_off_is_expected
def test_a_double_barrier_scatters_at_every_order_and_through_its_resonance():
    k = [1, 3, 4.5]
    truth = uaa.scatter(DOUBLE, k, "numerical").log_particle_number
    for recipe, within in (({}, 0.7), ({"order": 2}, 0.06), ({"sweeps": 3}, 1e-4)):
        found = uaa.scatter(DOUBLE, k, **recipe)
        np.testing.assert_allclose(
            np.abs(found.log_particle_number - truth), found.error_estimate, atol=1e-8
        )
        assert found.error_estimate.max() < within
    fine = resolving(DOUBLE, np.linspace(2.5, 4.2, 20))
    transmission = uaa.scatter(DOUBLE, fine, "numerical").transmission
    assert transmission.max() > 0.9  # a symmetric pair is transparent at a resonance
    top = fine[transmission.argmax()]
    assert uaa.scatter(DOUBLE, top, tolerance=1e-6).transmission == pytest.approx(
        transmission.max(), 1e-6
    )


@pytest.mark.parametrize(
    ("bare", "wrapper"), [(np.exp, "Function"), ("y^2", "Formula"), ([1, 2], "Table")]
)
def test_a_bare_potential_is_told_its_wrapper(bare, wrapper):
    with pytest.raises(uaa.InputError, match=wrapper):
        uaa.solve(bare, 1)


@pytest.mark.parametrize("side", [1, -1])
def test_a_barrier_with_a_shoulder_converges(side):
    """Half of its action lies close to one turning point, within the reach of that one's series."""
    barrier = F("-3.14*(y^2 - 1)^2 - b*y", b=9.83 * side)
    mode = uaa.solve(barrier, y=np.linspace(-2.4, 2.4, 97), energy=-9.56, sweeps=20)
    assert mode.comparison == "Weber"
    assert mode.envelope_error.max() < 1e-11
