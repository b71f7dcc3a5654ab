"""Scattering by UAA beyond first order, its estimate of its own error, and its warning."""

import warnings

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import expit

import uaa_core as uaa

from ..truth import PAPER_CASES, eckart_log_ratio, log_uniform, rounds

PT, F = uaa.PoschlTeller, uaa.Formula
far_off_is_expected = pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")

ECKART = [
    "h*sech((y - c)/w)^2 + s*(1 + tanh((y - c)/w))/2",
    "4*h*exp(2*(y - c)/w)/(1 + exp(2*(y - c)/w))^2 + s*exp(2*(y - c)/w)/(1 + exp(2*(y - c)/w))",
    "h/cosh((y - c)/w)^2 + s/(1 + e^(-2*(y - c)/w))",
]


def by_scipy(function, k, reach):
    """ln(R/T) for a V that has vanished at ±reach."""
    value, slope = solve_ivp(
        lambda y, state: [state[1], (function(y) - k * k) * state[0]],
        (reach, -reach),
        [1 + 0j, -1j * k],
        "DOP853",
        rtol=1e-13,
        atol=1e-14,
    ).y[:, -1]
    return 2 * np.log(abs(value + slope / (1j * k)) / 2)


@pytest.mark.parametrize(
    ("potential", "k", "transmission"),
    [
        (PT(-1), 0.1, 0.105068),
        (F("4*exp(-y^4)"), [1.999, 2.001], [0.336940, 0.339718]),
        (F("5*(1+tanh(10*y))/2"), 2.3, 0.630140),
        (F("3/cosh(y/0.05)^2"), 2, 0.994505),
        (F("4*exp(20*y)/(1+exp(20*y))^2"), 1, 0.990224),
        (uaa.ReggeWheeler(0, 0), 0.01, 0.00171430),
        (uaa.Hybrid(), 1, 1 / 1.226849),
    ],
    ids=repr,
)
def test_where_first_order_fails_it_warns_and_its_advice_works(potential, k, transmission):
    with pytest.warns(uaa.AccuracyWarning, match="Pass tolerance=1e-9") as caught:
        uaa.scatter(potential, k)
    assert caught[0].filename == __file__
    found = uaa.scatter(potential, k, tolerance=1e-9)
    np.testing.assert_allclose(found.transmission, transmission, rtol=5e-6)
    truth = uaa.scatter(potential, k, "numerical")
    np.testing.assert_allclose(found.particle_number, truth.particle_number, rtol=1e-9)


@pytest.mark.parametrize(("k", "beta", "q0_squared"), PAPER_CASES)
def test_the_papers_cases_give_no_warning(k, beta, q0_squared):
    """At the default split. The paper's own for case A doubles R/T, which is warned of."""
    with warnings.catch_warnings(action="error"):
        assert uaa.scatter(PT(beta**2 + q0_squared), k).relative_error < 0.05


def random_cases(seed, count):
    """A potential, k and the true ln(R/T): barriers, wells and steps, of any width."""
    chance = np.random.default_rng(seed)

    def pick(low, high):
        return log_uniform(chance, low, high)

    for index in range(count):
        if index % 2:
            height = pick(1e-4, 1e4) * chance.choice([1, 1, -1])
            k = chance.choice([pick(0.01, 1000), abs(height) ** 0.5 * chance.uniform(1, 1.5)])
            yield PT(height), k, eckart_log_ratio(height, 0, k)
        else:
            w = pick(0.05, 20)
            h, s = (pick(0.01, 100) * chance.choice(signs) / w**2 for signs in ([1, -1], [0, 1]))
            k = np.clip(np.sqrt(s + pick(0.05, 2000) / w**2), 0.01, 1000)
            potential = F(ECKART[chance.integers(3)], h=h, s=s, w=w, c=chance.uniform(-5, 5))
            yield potential, k, eckart_log_ratio(h, s, k, w)


@pytest.mark.long
def test_a_tolerance_is_met_also_when_the_result_is_tiny():
    for potential, k, truth in random_cases(21, rounds(60)):
        for tolerance in (1e-9, 1e-4):
            found = uaa.scatter(potential, k, tolerance=tolerance)
            error = abs(found.log_particle_number - truth)
            assert error / 3 <= found.error_estimate <= tolerance, (potential, k)
            assert found.transmission == pytest.approx(expit(-truth), rel=tolerance, abs=0)


@pytest.mark.long
def test_estimates_and_warnings_are_honest_at_any_order_and_sweeps():
    chance, judged = np.random.default_rng(22), 0
    for potential, k, truth in random_cases(23, rounds(40)):
        more = [{"order": int(chance.integers(2, 6))}, {"sweeps": int(chance.integers(1, 9))}]
        for recipe in ({}, *more):
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    found = uaa.scatter(potential, k, **recipe)
                except uaa.AccuracyError:
                    assert "order" in recipe
                    continue
            error = abs(found.log_particle_number - truth)
            assert found.error_estimate >= error / 3, (potential, k, recipe)
            assert caught or abs(found.transmission - expit(-truth)) < 0.1
            judged += found.error_estimate < 2 * error + 1e-8
    assert judged > rounds(40) * 1.5  # and it is sharp, not merely large


@pytest.mark.long
def test_the_numerical_estimate_is_honest():
    for potential, k, truth in random_cases(24, rounds(30)):
        found = uaa.scatter(potential, k, "numerical")
        assert abs(found.log_particle_number - truth) <= 3 * found.error_estimate < 1e-6


@far_off_is_expected
def test_the_estimate_consults_no_other_method(monkeypatch):
    monkeypatch.setattr("uaa_core.reference.integrator.Equation.steps", None)
    monkeypatch.setattr(PT, "exact_log_ratio", None)
    truth = [eckart_log_ratio(0.1, 0, k) for k in (0.2, 30)]
    for recipe in ({}, {"sweeps": 2}):
        found = uaa.scatter(PT(0.1), [0.2, 30], **recipe)
        error = np.abs(found.log_particle_number - truth)
        np.testing.assert_allclose(found.error_estimate, error, rtol=0.15, atol=1e-9)


@far_off_is_expected
def test_orders_and_sweeps_each_close_in():
    def errors(potential, k, recipes):
        truth = uaa.scatter(potential, k, "numerical").log_particle_number
        return np.log10(
            [abs(uaa.scatter(potential, k, **one).log_particle_number - truth) for one in recipes]
        )

    by_order = errors(uaa.ReggeWheeler(6), 1.2, [{"order": n} for n in (1, 2, 3)])
    by_sweeps = errors(uaa.DressedMetric(1), 1, [{"sweeps": n} for n in (0, 2, 4, 6)])
    assert (np.diff(by_order) < -1).all()
    assert (np.diff(by_sweeps) < -2).all()


@pytest.mark.parametrize(
    ("text", "function", "k"),
    [
        ("4*exp(-y^4)", lambda y: 4 * np.exp(-(y**4)), 2),
        (
            "9*exp(-(y-2)^2) + 8*exp(-(y+2)^2)",
            lambda y: np.exp(-((y - np.array([2, -2])) ** 2)) @ [9, 8],
            2.2,
        ),
        ("-9*y*exp(-y^2)", lambda y: -9 * y * np.exp(-y * y), 0.3),
    ],
)
def test_sweeps_converge_where_no_comparison_equation_fits(text, function, k):
    found = uaa.scatter(F(text), k, tolerance=1e-9)
    assert found.log_particle_number == pytest.approx(by_scipy(function, k, 9), abs=1e-9)


def test_a_weak_singularity_nearer_the_axis_is_not_passed():
    """It decides R at large k, by Born's formula."""
    found = uaa.scatter(F("sech(y)^2 + 1e-9*sech(3*y)^2"), 60, tolerance=1e-6)
    born = 2 * np.log(1e-9 * np.pi / 9 / np.sinh(20 * np.pi))
    assert found.log_particle_number == pytest.approx(born, abs=0.02)


def test_a_root_is_not_followed_onto_its_other_branch():
    """Off the axis the principal root of a fourth power soon stops being its square."""
    found, truth = (
        uaa.scatter(F(text), [4, 9, 40], tolerance=1e-9).where_resolved("log_particle_number")
        for text in ("9*sqrt((1 + y^2)^-4)", "9/(1 + y^2)^2")
    )
    assert not np.isnan([found[0], *truth]).any()
    assert not (np.abs(found - truth) > 2e-9).any()


def test_a_tolerance_that_cannot_be_met_is_refused():
    with pytest.raises(uaa.AccuracyError, match=r"1 sweeps do not reach.*Allow more"):
        uaa.scatter(PT(-1), 0.1, tolerance=1e-9, sweeps=1)
    reflectionless = uaa.scatter(PT(-2), 1, tolerance=1e-9)
    assert reflectionless.transmission == 1
    assert reflectionless.error_estimate == np.inf
    with pytest.raises(uaa.AccuracyError, match="too faint"):
        _ = reflectionless.reflection


@pytest.mark.parametrize("bad", [{"order": 6}, {"sweeps": -1}, {"tolerance": 1e-11}])
def test_bad_options_are_named(bad):
    with pytest.raises(uaa.InputError, match=next(iter(bad))):
        uaa.scatter(PT(1), 1, **bad)


def test_a_value_does_not_depend_on_the_other_k():
    k = np.array([0.7, 1, 1.5, 7, 8])
    together = uaa.scatter(uaa.DressedMetric(1), k, sweeps=3).log_particle_number
    apart = [uaa.scatter(uaa.DressedMetric(1), each, sweeps=3).log_particle_number for each in k]
    np.testing.assert_allclose(together, apart, rtol=1e-11)


@pytest.mark.parametrize("model", [uaa.DressedMetric, uaa.Hybrid])
def test_the_bounce_tends_to_its_closed_asymptote(model):
    potential, k = model(4), 2 * np.array([10, 100, 1000]) / 7
    found = uaa.scatter(potential, k, tolerance=1e-9)
    miss = np.abs(np.log(potential.asymptotic_particle_number(k)) - found.log_particle_number)
    assert miss[-1] < 0.01
    assert (miss[1:] < 0.2 * miss[:-1]).all()


@far_off_is_expected
def test_the_split_that_suits_the_bounce():
    potential, k = uaa.DressedMetric(1), np.array([0.3, 1, 10, 100])
    truth = uaa.scatter(potential, k, "numerical").particle_number
    assert pytest.approx(0.1639, abs=5e-5) == potential.MATCHING_Q0_SQUARED
    matched = uaa.scatter(potential, k, q0_squared=potential.MATCHING_Q0_SQUARED).particle_number
    np.testing.assert_allclose(matched / truth, [0.57, 0.78, 0.967, 0.996], atol=0.006)
    assert uaa.scatter(potential, 100).particle_number / truth[-1] == pytest.approx(6.38, abs=0.02)


def test_the_dressed_potential_has_its_double_pole():
    potential = uaa.DressedMetric(1)
    assert potential.strip == pytest.approx(1.12025, abs=1e-5)
    assert potential(1j * (potential.strip - 1e-4)) * (1e-4j) ** 2 == pytest.approx(-4 / 25, 1e-3)
