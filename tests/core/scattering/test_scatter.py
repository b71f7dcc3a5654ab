import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import hankel1, hankel2, hyp2f1

import uaa_core as uaa
from uaa_core.for_front_end import absolute_errors

from ..truth import mp

K = np.array([0.01, 0.6, 2.5, 5, 8, 20, 99, 105])


def true_ratio(height, k):
    return (mp.cosh(mp.pi * mp.sqrt(mp.mpf(height) - 0.25)).real / mp.sinh(mp.pi * k)) ** 2


@pytest.mark.parametrize("method", ["exact", "numerical"])
@pytest.mark.parametrize("height", [0.01, 1.25, 25.25, 1e4, -0.3, -900])
def test_relative_accuracy_of_whichever_is_tiny(height, method):
    found = uaa.scatter(uaa.PoschlTeller(height), K, method)
    ratios = [true_ratio(height, k) for k in K]
    np.testing.assert_allclose(found.particle_number, [float(r) for r in ratios], rtol=1e-8)
    np.testing.assert_allclose(found.transmission, [float(1 / (1 + r)) for r in ratios], rtol=1e-8)
    np.testing.assert_allclose(found.reflection, [float(r / (1 + r)) for r in ratios], rtol=1e-8)


def test_the_logarithm_outlasts_underflow():
    found = uaa.scatter(uaa.PoschlTeller(1.25), 1000, "numerical")
    assert found.reflection == 0
    assert found.log_particle_number == pytest.approx(
        float(mp.log(true_ratio(1.25, 1000))), abs=1e-8
    )


def test_first_order():
    potential = uaa.PoschlTeller(4 * 25.25, alpha=2)
    with pytest.warns(uaa.AccuracyWarning, match="At k = 0.02, R/T may be off"):
        found = uaa.scatter(potential, 2 * K)
    np.testing.assert_allclose(found.particle_number, np.exp(2 * np.pi * (5 - K)), rtol=1e-12)
    with pytest.warns(uaa.AccuracyWarning, match="off by 98%"):
        poor = uaa.scatter(uaa.PoschlTeller(1 + 1 / 24), 5, q0_squared=1 / 24).particle_number
    assert poor / true_ratio(1 + 1 / 24, 5) == pytest.approx(2, abs=0.05)


@pytest.mark.parametrize(
    "potential", [uaa.PoschlTeller(-2), uaa.PoschlTeller(-6), uaa.Formula("0")], ids=repr
)
def test_reflectionless_potentials(potential):
    assert uaa.scatter(potential, [0.01, 1, 9], "numerical").reflection.tolist() == [0, 0, 0]


@pytest.mark.parametrize("height", [-2 * (1 + 1e-13), -6 * (1 - 2e-14), -30 * (1 + 1e-14)])
def test_a_reflection_given_as_zero_is_not_called_exact(height):
    k = [0.01, 0.5, 3]
    found = uaa.scatter(uaa.PoschlTeller(height), k, "numerical")
    assert found.reflection.tolist() == [0, 0, 0]
    assert found.relative_error.tolist() == [np.inf] * 3
    for x, bound in zip(k, absolute_errors(found)[1], strict=True):
        assert 0 < true_ratio(height, x) < bound < 1e-21


@pytest.mark.parametrize("text", ["h*sech(y)^2", "4*h*exp(2*y)/(1 + exp(2*y))^2"])
@pytest.mark.parametrize("height", [1, 25, 900, 1e4])
def test_a_formulas_faint_reflection(text, height):
    k = height**0.5 + np.array([0.5, 3, 4, 6, 10, 20, 40, 100])
    found = uaa.scatter(uaa.Formula(text, h=height), k, "numerical")
    expected = [float(true_ratio(height, x)) for x in k]
    np.testing.assert_allclose(found.particle_number, expected, rtol=1e-8)


def test_a_reflection_too_faint_to_measure_is_refused():
    found = uaa.scatter(uaa.PoschlTeller(3e-7), [0.01, 5], "numerical")
    assert np.isnan(found.where_resolved("reflection")).tolist() == [False, True]
    assert found.transmission[-1] == pytest.approx(1, abs=1e-14)
    assert found.error_estimate[-1] == np.inf
    with pytest.raises(uaa.AccuracyError, match="too faint"):
        _ = found.reflection


def test_shapes_and_repr():
    assert uaa.scatter(uaa.PoschlTeller(4), [[1, 2, 3]]).reflection.shape == (1, 3)
    assert isinstance(uaa.scatter(uaa.PoschlTeller(4), 1).reflection, float)
    assert "; T = 0.50000;" in repr(uaa.scatter(uaa.PoschlTeller(4.25), 2))


@pytest.mark.parametrize("centre", [0, 0.37, -43.21, 49.9])
def test_a_narrow_barrier_is_never_stepped_over(centre):
    def slope(y, state):
        return [state[1], (50 * np.exp(-((y / 0.01) ** 2)) - 1) * state[0]]

    value, change = solve_ivp(
        slope, (0.08, -0.08), [1 + 0j, -1j], "DOP853", rtol=1e-12, atol=1e-14, max_step=0.002
    ).y[:, -1]
    expected = abs(value - 1j * change) / 2
    potential = uaa.Formula("h*exp(-((y - c)/w)^2)", h=50, w=0.01, c=centre)
    assert uaa.scatter(potential, 1, "numerical").particle_number ** 0.5 == pytest.approx(
        expected, rel=1e-9
    )
    mode = uaa.solve(potential, 1, [-50, 50])
    assert abs(mode.numerical[0] - 1j * mode.numerical_slope[0]) / 2**0.5 == pytest.approx(
        expected, rel=1e-9
    )


def test_a_smooth_step():
    """The textbook closed form for a Fermi step."""
    k = np.array([1.5, 2.2, 2.6])
    found = uaa.scatter(uaa.Formula("4/(1 + exp(-2*y))"), k, "numerical")
    slow = np.sqrt(k[1:] ** 2 - 4)
    expected = (np.sinh(np.pi * (k[1:] - slow) / 2) / np.sinh(np.pi * (k[1:] + slow) / 2)) ** 2
    np.testing.assert_allclose(found.reflection, [1, *expected], rtol=1e-9)


@pytest.mark.parametrize(
    ("text", "method", "error", "says"),
    [
        ("sin(y)/9", "numerical", uaa.AccuracyError, "settle"),
        ("sech(y)", "exact", uaa.InputError, "no exact"),
        ("sech(y)", "wkb", uaa.InputError, "one of"),
        ("9 + sech(y)", "uaa", uaa.InputError, "large enough"),
    ],
)
def test_refusals(text, method, error, says):
    with pytest.raises(error, match=says):
        uaa.scatter(uaa.Formula(text), 1, method)


@pytest.mark.parametrize(
    ("model", "numerator"),
    [(uaa.DressedMetric, lambda t: 3 - t * t), (uaa.Hybrid, lambda t: -1 - t * t)],
)
@pytest.mark.parametrize("k", [0.03, 0.6])
@pytest.mark.long(after=1)
def test_bounce_between_hankel_modes(model, numerator, k):
    """SciPy in cosmic time, from and to where V is −1/4(η − η₀)²."""
    t = (150 / k) ** 1.5
    eta = 1.5 * t ** (2 / 3) * hyp2f1(1 / 6, -1 / 3, 2 / 3, -(t**-2))

    def wave(hankel):
        size = np.sqrt(np.pi * eta / 4)
        return size * hankel(0, k * eta), size * (
            hankel(0, k * eta) / (2 * eta) - k * hankel(1, k * eta)
        )

    def slope(time, state):
        size = 1 + time * time
        return np.array(
            [state[1], (numerator(time) / (9 * size ** (5 / 3)) - k * k) * state[0]]
        ) / size ** (1 / 6)

    before, after = wave(hankel1), wave(hankel2)
    value, change = solve_ivp(
        slope, (-t, t), [before[0], -before[1]], "DOP853", rtol=1e-11, atol=1e-13
    ).y[:, -1]
    expected = abs(value * after[1] - change * after[0]) ** 2
    for gamma_b in (1, 30.9, 1e-4):
        found = uaa.scatter(model(gamma_b), k * gamma_b**0.5, "numerical").particle_number
        assert found == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("model", [uaa.DressedMetric, uaa.Hybrid])
def test_the_fit_osculates_the_bounce(model):
    potential = model(gamma_b=7)
    y = np.array([0, 1e-3])
    true, fit = potential(y), potential.poschl_teller_fit()(y)
    assert fit[0] == pytest.approx(true[0])
    assert np.diff(fit) == pytest.approx(np.diff(true), rel=1e-4)
    assert potential(3000.0) == pytest.approx(-1 / (4 * 3000**2), rel=1e-3)


def test_first_order_gives_the_hybrid_no_particles():
    with pytest.warns(uaa.AccuracyWarning, match="any factor"):
        assert uaa.scatter(uaa.Hybrid(), 30).particle_number == 0


def test_the_vacuum_carries_the_particles_through():
    potential, k = uaa.DressedMetric(1), 0.6
    mode = uaa.solve(potential, k, [-5, 900], start=-5, initial="vacuum")
    created = abs(mode.numerical[-1] * k - 1j * mode.numerical_slope[-1]) ** 2 / (2 * k)
    assert created == pytest.approx(
        uaa.scatter(potential, k, "numerical").particle_number, rel=1e-5
    )


@pytest.mark.parametrize(
    ("ell", "omega", "published"),
    [
        (0, 0.25, 0.975539850525804),
        (1, 0.25, 0.172764914363242),
        (2, 0.25, 0.00020420220651531),
        (2, 0.5, 0.609507983039527),
    ],
)
@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
def test_scalar_greybody_factors(ell, omega, published):
    """Batic, Dutykh and Schmidt (dutykh/confluent-heun-schwarzschild-qnms), converted to M = 1."""
    hole = uaa.ReggeWheeler(ell, spin=0, mass=3)
    assert uaa.scatter(hole, omega / 3, "numerical").transmission == pytest.approx(
        published, rel=1e-8
    )
    assert uaa.scatter(hole, omega / 3).transmission == pytest.approx(published, rel=0.15)


def test_polar_and_axial_waves_scatter_alike():
    omega = [0.05, 0.37, 1, 3]
    polar, axial = (
        uaa.scatter(hole, omega, "numerical") for hole in (uaa.Zerilli(2), uaa.ReggeWheeler(2))
    )
    np.testing.assert_allclose(polar.particle_number, axial.particle_number, rtol=1e-8)


def test_an_unknown_quantity_is_named():
    with pytest.raises(uaa.InputError, match='"reflection"'):
        uaa.scatter(uaa.PoschlTeller(1), 1, "exact").where_resolved("R")


@pytest.mark.parametrize("method", ["numerical", "exact"])
def test_an_order_that_goes_unused_is_warned_of(method):
    barrier = uaa.PoschlTeller(9)
    with pytest.warns(uaa.AccuracyWarning, match="ignores order"):
        found = uaa.scatter(barrier, 2, method, order=5)
    assert found.transmission == uaa.scatter(barrier, 2, method).transmission
