import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import uaa_core as uaa
from tests.core.truth import log_uniform, rounds

QUADRATIC, MASS = "m^2*phi^2/2", 1.21e-6
STAROBINSKY = "3*(2.51e-6)^2/(32*pi)*(1 - exp(-sqrt(16*pi/3)*phi))^2"
INFLECTION = "6.33e-13*(6*(phi/v)^2 - 4*(phi/v)^3 + 3*(phi/v)^4)/(1 + 1.4349*(phi/v)^2)^2"
SLOW_ROLL = uaa.Inflation(QUADRATIC, 3.5, m=MASS)
DRESSED = uaa.LoopCosmology(QUADRATIC, 1.2, m=MASS)
HYBRID = uaa.LoopCosmology(QUADRATIC, 1.2, "hybrid", m=MASS)
STEP = uaa.Inflation(QUADRATIC + "*(1 + 0.002*tanh((phi - 3)/0.01))", 3.5, m=MASS)
# From two integrations in different variables, which agree to 1e-8: k, P_S and P_T.
KNOWN = [
    (SLOW_ROLL, 1e20, 2.39118680787e-10, 9.45294247808e-11),
    (STEP, 8000, 2.01489628304e-09, 2.80288143374e-10),
    (uaa.Inflation(INFLECTION, 0.72, v=0.06555), 1e10, 7.05915669815e-12, 2.81983292534e-11),
    (DRESSED, 0.01, 1.82441759512e-07, 2.19682566755e-08),
    (DRESSED, 5, 1.88315363317e-09, 2.27102307558e-10),
    (HYBRID, 0.3, 3.20150875111e-08, 3.71465986267e-09),
    (uaa.LoopCosmology(STAROBINSKY, -1.4, "hybrid"), 0.001, 6.09704734644e-05, 1.28269987127e-05),
]


@pytest.mark.parametrize("method", ["uaa", "numerical"])
@pytest.mark.parametrize(("universe", "k", "scalar", "tensor"), KNOWN)
@pytest.mark.long(after=2)
def test_known_spectra(method, universe, k, scalar, tensor):
    found = uaa.primordial_spectrum(universe, k, method)
    assert (found.scalar, found.tensor) == pytest.approx((scalar, tensor), rel=2e-8, abs=0)


def test_power_law_inflation_has_its_closed_form():
    """Lyth and Stewart's result. A cliff, far beyond the modes' exit, ends inflation."""
    epsilon, height = 0.05, 1e-12
    slope = math.sqrt(16 * math.pi * epsilon)
    hubble = math.sqrt(8 * math.pi * height / (3 - epsilon))
    speed = hubble * math.sqrt(epsilon / (4 * math.pi))
    text = "h*exp(-s*phi)*(1 - exp(20*(phi - 4)))^2"
    universe = uaa.Inflation(text, 0, speed, h=height, s=slope)
    k = hubble * np.array([2e3, 1e5, 1e7])
    nu = 1.5 + epsilon / (1 - epsilon)
    at_exit = hubble * (k / hubble) ** (-epsilon / (1 - epsilon))
    shape = 2 ** (nu - 1.5) * math.gamma(nu) / math.gamma(1.5) * (1 - epsilon) ** (nu - 0.5)
    scalar = (shape * at_exit) ** 2 / (math.pi * epsilon)
    found = uaa.primordial_spectrum(universe, k)
    assert np.abs(found.scalar / scalar - 1).max() < 1e-10
    assert np.abs(found.tensor / (16 * epsilon * scalar) - 1).max() < 1e-10


def test_slow_roll_gives_the_tilt_its_running_and_r():
    found = uaa.pivot(SLOW_ROLL, e_folds=55)
    history = SLOW_ROLL.history
    epsilon = np.interp(history.log_a[-1] - 55, history.log_a, history.epsilon)
    assert found.tilt == pytest.approx(1 - 4 * epsilon, abs=5 * epsilon**2)
    assert found.running == pytest.approx(-8 * epsilon**2, rel=0.05)
    assert found.ratio == pytest.approx(16 * epsilon, rel=0.03)
    assert found.k * found.per_megaparsec == pytest.approx(0.05)
    assert SLOW_ROLL.e_folds == pytest.approx(2 * math.pi * 3.5**2, abs=1.2)


@pytest.mark.parametrize("universe", [DRESSED, HYBRID])
def test_both_approaches_tend_to_general_relativity(universe):
    k = np.array([1e3, 1e9, 1e18])
    quantum, classical = (
        uaa.primordial_spectrum(each, k) for each in (universe, universe.classical())
    )
    assert np.abs(quantum.scalar / classical.scalar - 1).max() < 1e-6
    assert np.abs(quantum.tensor / classical.tensor - 1).max() < 1e-6


@pytest.mark.parametrize(
    ("approach", "bounce"), [("dressed", uaa.DressedMetric()), ("hybrid", uaa.Hybrid())]
)
def test_the_band_holds_the_kinetic_bounces_particles(approach, bounce):
    universe = uaa.LoopCosmology(QUADRATIC, 1.2, approach, vacuum="adiabatic", m=MASS)
    k = np.array([0.5, 1.5, 4])
    band = uaa.primordial_spectrum(universe, k).tensor_band
    particles = (band.mean / np.sqrt(band.low * band.high) - 1) / 2
    assert particles == pytest.approx(uaa.scatter(bounce, k, "numerical").particle_number, rel=1e-5)


def test_the_band_is_the_average_and_range_of_one_period():
    period = uaa.primordial_spectrum(DRESSED, 2).period
    found = uaa.primordial_spectrum(
        DRESSED, 2 + period * np.linspace(-0.5, 0.5, 400, endpoint=False)
    )
    band = found.scalar_band
    seen = found.scalar.mean(), found.scalar.min(), found.scalar.max()
    assert seen == pytest.approx((band.mean[200], band.low[200], band.high[200]), rel=5e-3, abs=0)
    assert found.resolved.all()
    assert np.array_equal(found.smoothed()[0], found.scalar)
    sparse = uaa.primordial_spectrum(DRESSED, np.linspace(1, 3, 30))
    assert not sparse.resolved.any()
    assert sparse.smoothed()[0] == pytest.approx(sparse.scalar_band.mean, rel=1e-12, abs=0)


@pytest.mark.parametrize("seed", range(rounds(3)))
@pytest.mark.long
def test_estimates_cover_the_gap_between_the_methods(seed):
    chance = np.random.default_rng(seed)
    text = QUADRATIC + "*(1 + c*tanh((phi - 2.7)/d))"
    values = {
        "m": log_uniform(chance, 5e-7, 5e-6),
        "c": chance.uniform(0, 0.003),
        "d": log_uniform(chance, 0.003, 0.1),
    }
    if seed % 3:
        approach, vacuum = (
            ("dressed", "hybrid")[seed % 3 - 1],
            str(chance.choice(["plane", "adiabatic", "bounce"])),
        )
        start = -log_uniform(chance, 10, 1e4)
        universe = uaa.LoopCosmology(
            text, chance.uniform(0.8, 1.5), approach, vacuum=vacuum, start=start, **values
        )
        k = 1.001 * universe.k_range.low + np.exp(chance.uniform(-8, 1, 3))
    else:
        universe = uaa.Inflation(text, 3.2, chance.uniform(-1, 1) * values["m"], **values)
        k = np.exp(chance.uniform(7, 16, 3))
    one, other = (
        uaa.primordial_spectrum(universe, k, method, tolerance=1e-6)
        for method in ("uaa", "numerical")
    )
    gap = np.abs([one.scalar / other.scalar - 1, one.tensor / other.tensor - 1]).max(axis=0)
    assert (gap <= one.error_estimate + other.error_estimate).all()


@pytest.mark.filterwarnings("ignore:.*may be off by:uaa_core.AccuracyWarning")
def test_first_order_is_the_literatures_and_says_how_far_off_it_is():
    """In de Sitter space it gives 18/e³ of the true power, which is Stirling's error in Γ(3/2)²."""
    rough, true = (
        uaa.primordial_spectrum(SLOW_ROLL, 1e5, method) for method in ("first-order", "uaa")
    )
    assert rough.tensor / true.tensor == pytest.approx(18 / math.e**3, abs=0.005)
    assert rough.error_estimate == pytest.approx(1 - rough.scalar / true.scalar, abs=0.003)
    late = uaa.primordial_spectrum(SLOW_ROLL, SLOW_ROLL.k_range.high / 100, "first-order")
    assert late.error_estimate < 0.2


@pytest.mark.parametrize("universe", [SLOW_ROLL, HYBRID])
def test_one_call_sets_the_amplitude(universe):
    scaled = universe.normalised(3e-9, e_folds=50)
    assert uaa.pivot(scaled, 50).amplitude == pytest.approx(3e-9, rel=1e-7, abs=0)
    assert eval("uaa." + repr(scaled)) == scaled


def test_the_history_obeys_friedmanns_equation_and_has_the_modes_crossings():
    history = DRESSED.history
    density = history.phi_dot**2 / 2 + MASS**2 * history.phi**2 / 2
    square = 8 * np.pi / 3 * density * (1 - density / 0.41)
    assert (np.abs(history.hubble**2 - square) < 1e-11 * density).all()
    assert (history.time[0], history.epsilon[-1]) == pytest.approx((-1000, 1), rel=1e-10)
    assert len(DRESSED.crossings(0.3)) == 5  # out, in and out round the bounce; in; out for good
    assert len(DRESSED.crossings(30)) == 1


@pytest.mark.long
def test_another_process_gives_the_same():
    k = np.geomspace(1, 1e9, 300).reshape(3, 100)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        shared = uaa.primordial_spectrum(SLOW_ROLL, k, executor=pool)
    assert shared.scalar == pytest.approx(
        uaa.primordial_spectrum(SLOW_ROLL, k).scalar, rel=1e-12, abs=0
    )


@pytest.mark.parametrize(
    ("make", "k", "field", "says"),
    [
        (lambda: uaa.Inflation(QUADRATIC, 0.3, m=MASS), 1, "phi", "no inflation"),
        (lambda: uaa.Inflation("1e-12*exp(-9*phi)", 0), 1, "phi", "no inflation"),
        (lambda: uaa.Inflation("1e-12*(1 + phi^2)", 2), 1, "phi", "has not ended"),
        (lambda: uaa.Inflation("1e-12*(phi^2 - 4)", 1), 1, "phi", "below zero"),
        (lambda: uaa.LoopCosmology("1e-12*(1 - phi^2)", 0), 1, "potential", "recollapse"),
        (lambda: uaa.LoopCosmology("phi^2", 1), 1, "phi", "critical density"),
        (lambda: uaa.Inflation("1e-12*(9 + phi^2 + step(phi - 2))", 3), 1, "potential", "jumps"),
        (lambda: uaa.Inflation("m*phi^2", 3), 1, "potential", "unknown name 'm'"),
        (lambda: SLOW_ROLL, 1e30, "k", "never leaves the horizon"),
        (lambda: SLOW_ROLL, 1e-4, "k", "1000 aH"),
        (
            lambda: uaa.LoopCosmology(QUADRATIC, 1.2, vacuum="bounce", m=MASS),
            3,
            "k",
            "no adiabatic",
        ),
    ],
)
def test_a_model_that_cannot_work_is_told_what_to_change(make, k, field, says):
    with pytest.raises(uaa.InputError, match=says) as caught:
        uaa.primordial_spectrum(make(), k)
    assert caught.value.field == field


def test_a_pivot_before_inflation_is_refused():
    with pytest.raises(uaa.InputError, match="e_folds must be fewer"):
        uaa.pivot(SLOW_ROLL, 76)


def test_one_deep_dip_does_not_refuse_a_whole_grid_and_keeps_its_own_estimate():
    found = uaa.primordial_spectrum(
        uaa.LoopCosmology(STAROBINSKY, -1.4), np.geomspace(1e-4, 30, 1200)
    )
    worst = found.error_estimate.argmax()
    assert found.error_estimate[worst] > 100 * np.median(found.error_estimate)
    assert found.error_estimate[worst] * found.scalar[worst] < 1e-7 * found.scalar_band.mean[worst]


@pytest.mark.long
def test_a_step_too_sharp_for_a_mode_deep_inside_the_horizon_still_marks_it():
    step = uaa.Inflation(QUADRATIC + "*(1 + 1e-6*tanh((phi - 3)/1e-5))", 3.2, m=MASS)
    history = step.history
    at = np.abs(history.phi - 3).argmin()
    k = 2000 * np.exp(history.log_a[at]) * history.hubble[at] * np.linspace(1, 1.001, 4)
    one, other = (
        uaa.primordial_spectrum(step, k, how, tolerance=1e-5) for how in ("uaa", "numerical")
    )
    assert np.ptp(one.scalar) > 3e-4 * one.scalar[0]  # it rings, with a period of π/2000 in ln k
    assert (np.abs(one.scalar / other.scalar - 1) < one.error_estimate + other.error_estimate).all()


ROOT_8PI = math.sqrt(8 * math.pi)


@pytest.mark.parametrize("method", ["uaa", "numerical"])
@pytest.mark.long(after=1)
def test_inflation_that_pauses_ends_at_its_last_end(method):
    """Punctuated inflation (Ragavendra et al., 2021), with values from direct integration."""
    x = f"tanh(phi*{ROOT_8PI / 6**0.5})"
    text = f"{2.1e-10 / ROOT_8PI**4}*(0.16401 + 0.3*{x} - 1.426*{x}^2 + 2.20313*{x}^3)^2"
    universe = uaa.Inflation(text, 7.8 / ROOT_8PI)
    found = uaa.pivot(universe)
    assert universe.e_folds == pytest.approx(87.168176, abs=1e-5)
    assert (found.tilt, found.ratio) == pytest.approx((0.944544, 9.0255254e-3), rel=1e-5)
    power = uaa.primordial_spectrum(universe, found.k, method, tolerance=1e-6).scalar
    assert power == pytest.approx(2.3201488e-9, rel=1e-5, abs=0)


@pytest.mark.long
def test_inflation_that_resumes_for_ever_has_no_end():
    with pytest.raises(uaa.InputError, match=r"pauses at φ = .* resumes, and has not ended"):
        _ = uaa.Inflation("1e-12*(phi^2 + 0.002)", 2).e_folds


def test_a_far_lower_floor_is_dark_energy():
    floored = uaa.Inflation(QUADRATIC + " + 1e-30", 3.5, m=MASS)
    assert floored.e_folds == pytest.approx(SLOW_ROLL.e_folds, abs=1e-9)


def test_the_last_modes_of_a_long_inflation_have_forgotten_the_bounce():
    universe = uaa.LoopCosmology("m^2*phi^2/2", 4.0, m=1.21e-6)
    k = universe.k_range.high * np.array([1e-20, 1e-5])
    assert k[1] > 1e80
    found, classical = (uaa.primordial_spectrum(u, k) for u in (universe, universe.classical()))
    np.testing.assert_allclose(found.scalar, classical.scalar, rtol=1e-6)
