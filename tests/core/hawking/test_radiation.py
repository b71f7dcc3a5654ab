import pickle
from functools import cache

import numpy as np
import pytest
from scipy.integrate import simpson

import uaa_core as uaa
from uaa_core import limits
from uaa_core.hawking.greybody import Multipoles
from uaa_core.potentials.metric.potential import MetricPotential
from uaa_core.support.checks import Range

SCHWARZSCHILD = uaa.Metric("1 - 2/r")


@cache
def glow(field):
    return uaa.radiation(SCHWARZSCHILD, field)


@pytest.mark.parametrize(
    ("field", "power"), [("scalar", 7.438e-5), ("electromagnetic", 3.364e-5), ("dirac", 8.183e-5)]
)
@pytest.mark.long(after=1)
def test_schwarzschilds_power(field, power):
    """Compare Elster, Phys. Lett. A 94, 205 (1983), and Page, Phys. Rev. D 13, 198 (1976)."""
    found = glow(field)
    assert found.power == pytest.approx(power, abs=1e-8)
    assert found.power_error < 1e-6
    assert simpson(found.spectrum, x=found.omega) == pytest.approx(found.power, rel=1e-3)
    assert found.relative_error.max() < 1e-8


@pytest.mark.parametrize(
    ("metric", "area"),
    [
        (SCHWARZSCHILD, 16 * np.pi),
        (uaa.Metric("1 - 2/r + 0.64/r^2"), 4 * np.pi * 1.6**2),
        (uaa.Metric("1 - 1/r^2", dimension=5), 2 * np.pi**2),
    ],
    ids=repr,
)
def test_a_long_scalar_wave_sees_the_horizons_area(metric, area):
    """Das, Gibbons and Mathur, Phys. Rev. Lett. 78, 417 (1997)."""
    omega = np.array([0.012, 0.024]) / metric.shadow_radius
    near, far = uaa.radiation(metric, omega=omega).cross_section
    assert 2 * near - far == pytest.approx(area, rel=5e-3)


@pytest.mark.parametrize("field", ["scalar", "electromagnetic", "dirac"])
@pytest.mark.long(after=1)
def test_a_short_wave_sees_the_shadow(field):
    """It swings about that, by 8πe^(−π) sin(2πωb)/(2πωb) for a scalar (Sánchez 1978)."""
    found = uaa.radiation(SCHWARZSCHILD, field, [10 / 27**0.5])
    assert found.cross_section[0] == pytest.approx(27 * np.pi, rel=0.015)


def test_the_sum_is_within_its_estimate_of_a_longer_one_by_uaa():
    omega = np.array([0.05, 0.3])
    terms = [
        (2 * ell + 1) * uaa.scatter(uaa.ReggeWheeler(ell, 1), omega, tolerance=1e-10).transmission
        for ell in range(1, 9)
    ]
    found = uaa.radiation(SCHWARZSCHILD, "electromagnetic", omega)
    missed = np.abs(found.cross_section * omega**2 / np.pi / sum(terms) - 1)
    assert (missed < found.error_estimate + 1e-10).all()
    planck = omega / np.expm1(8 * np.pi * omega) / np.pi
    np.testing.assert_allclose(found.spectrum, sum(terms) * planck, rtol=1e-8)


@pytest.mark.long
def test_the_mass_is_the_unit_and_the_power_needs_no_frequencies():
    heavy = uaa.radiation(uaa.Metric("1 - 2*M/r", M=1e3), "scalar", 2e-4)
    heavy = pickle.loads(pickle.dumps(heavy))
    assert heavy.power * 1e6 == pytest.approx(glow("scalar").power, rel=1e-8)
    unit = uaa.radiation(SCHWARZSCHILD, "scalar", 0.2)
    assert heavy.cross_section == pytest.approx(1e6 * unit.cross_section, rel=1e-8)


def test_what_has_no_meaning_says_why():
    de_sitter = uaa.radiation(uaa.Metric("1 - 2/r - 0.01*r^2"), omega=0.1)
    assert de_sitter.spectrum > 0
    with pytest.raises(uaa.AccuracyError, match="no plane wave"):
        _ = de_sitter.cross_section
    extremal = uaa.radiation(uaa.Metric("(1 - 1/r)^2"), omega=0.1)
    assert extremal.power == extremal.spectrum == 0 < extremal.cross_section
    cold = uaa.radiation(uaa.Metric("1 - 2/r + 0.99999/r^2"), omega=0.1)
    with pytest.raises(uaa.AccuracyError, match="so cold"):
        _ = cold.power
    assert "σ" in cold._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ((uaa.ReggeWheeler(2),), "metric"),
        ((SCHWARZSCHILD, "graviton"), "field"),
        ((SCHWARZSCHILD, "scalar", [0.0, 1]), "omega"),
        ((SCHWARZSCHILD, "scalar", []), "omega"),
        ((uaa.Metric("1 - 1/r^2", dimension=5), "dirac"), "field"),
    ],
)
def test_bad_input_is_named(arguments, field):
    with pytest.raises(uaa.InputError) as refusal:
        uaa.radiation(*arguments)
    assert refusal.value.field == field


@pytest.mark.parametrize("f", ["1 - 2/r - 0.02*r^2", "1 - 2/r + 0.98/r^2", "0.7 - 2/r"])
@pytest.mark.long(after=1)
def test_the_power_below_the_least_frequency_is_within_its_estimate(f, monkeypatch):
    """Four times as much is left to the fit, so that the true sums can judge it."""
    usual = uaa.radiation(uaa.Metric(f))
    monkeypatch.setattr(limits, "K", Range(4 * limits.K.low, limits.K.high))
    rough = uaa.radiation(uaa.Metric(f))
    assert 3 * usual.power_error < rough.power_error < 0.02
    assert abs(rough.power / usual.power - 1) < rough.power_error


def transmission(metric, field, ell, omega):
    return uaa.scatter(metric.potential(field, ell), omega, "numerical").transmission


@pytest.mark.parametrize(
    ("metric", "field"),
    [
        (uaa.Metric("(1 - 1/r)^2"), "dirac"),
        (uaa.Metric("1 - 1/r^4", dimension=7), "scalar"),
        (uaa.Metric("1 - 2/r - 0.03*r^2"), "electromagnetic"),
        (uaa.Metric("1", areal_radius="sqrt(r^2 + 1)"), "scalar"),
        (uaa.Metric("1 - 2/r", "1 - 2.02/r"), "dirac"),
        (uaa.Metric("1 - 2/r", areal_radius="sqrt(r*(r - 1))"), "scalar"),
    ],
    ids=repr,
)
@pytest.mark.long(after=2)
def test_two_multipoles_give_every_other_within_its_estimate(metric, field):
    lowest = int(field != "scalar")
    multipoles, width = Multipoles(metric, field, lowest), metric.potential(field, 1).width
    for ell in (lowest, 3, 30):
        k = (ell + 1) * np.array([0.1, 0.5, 0.9, 1.3])
        factor, error, _ = multipoles.greybody(ell, k)
        assert (np.abs(factor - transmission(metric, field, ell, k / width)) < error).all()
        assert (error < 1e-7 * factor).all()


def test_the_estimate_grows_at_a_resonance_between_two_peaks():
    metric = uaa.Metric("1 - 2/r", "1 - 2.000002/r")
    multipoles, k = Multipoles(metric, "electromagnetic", 1), np.linspace(0.55, 0.75, 21)
    for _ in range(7):
        best = multipoles.greybody(2, k).factor.argmax()
        k = np.linspace(k[best - 1], k[best + 1], 21)
    factor, error, peaks = multipoles.greybody(2, k)
    omega = k / metric.potential("scalar", 1).width
    assert peaks == 2
    assert factor.max() == pytest.approx(1, abs=1e-3)  # as the wormhole is symmetric
    assert 1e-9 < error.max() < 1e-4
    assert (np.abs(factor - transmission(metric, "electromagnetic", 2, omega)) < error + 1e-9).all()


def test_the_rest_is_not_judged_by_de_sitters_lowest_wave():
    metric, omega = uaa.Metric("1 - 2/r - 0.037*r^2"), np.geomspace(6.1e-5, 2e-4, 6)
    total = sum((2 * ell + 1) * transmission(metric, "scalar", ell, omega) for ell in range(6))
    planck = omega / np.expm1(omega / metric.temperature) / (2 * np.pi)
    found = uaa.radiation(metric, omega=omega)
    assert (np.abs(found.spectrum / (total * planck) - 1) < found.error_estimate).all()


def test_more_multipoles_sample_the_metric_no_more(monkeypatch):
    calls, series_at = [], MetricPotential.series_at
    monkeypatch.setattr(
        MetricPotential, "series_at", lambda *given: calls.append(1) or series_at(*given)
    )
    uaa.radiation(SCHWARZSCHILD, omega=0.1)
    few = len(calls)
    uaa.radiation(SCHWARZSCHILD, omega=np.linspace(0.01, 3, 30))
    assert len(calls) == 2 * few


def test_a_barrier_that_outlasts_the_survey_is_refused():
    metric = uaa.Metric("1e-4 - 2/r")
    with pytest.raises(uaa.AccuracyError, match="not died away"):
        uaa.radiation(metric, "dirac", 0.0101 / metric.potential("dirac", 1).width)
