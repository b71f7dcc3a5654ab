"""Wormholes, in each way that r may run through the throat."""

import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import uaa_core as uaa

ELLIS = {
    "whole line": ("1", None, "sqrt(r^2 + 1)"),
    "shifted": ("1", None, "sqrt((r - 700)^2 + 1)"),
    "areal": ("1", "1 - 1/r^2", None),
    "isotropic": ("1", "(1 + 1/(4*r^2))^-2", "r + 1/(4*r)"),
}


def wormhole(f, h, radius, **values):
    return uaa.Metric(f, h, areal_radius=radius, **values)


def damour_solodukhin(gap):
    return uaa.Metric("1 - 2/r", "1 - 2*(1 + l^2)/r", l=gap)


@pytest.mark.parametrize("form", ELLIS)
def test_ellis(form):
    metric = wormhole(*ELLIS[form])
    assert metric.horizons == ()
    assert (metric.shadow_radius, metric.lyapunov_exponent) == pytest.approx((1, 1), rel=1e-11)
    with pytest.raises(uaa.AccuracyError, match="no horizon"):
        _ = metric.temperature
    v = pickle.loads(pickle.dumps(metric.potential("scalar", 2)))
    assert v.mass is None
    y = np.array([-3e3, -4, -0.01, 0, 0.3, 1, 50, 3 + 2j, -3 - 2j])
    assert v(y) == pytest.approx(6 / (1 + y**2) + 1 / (1 + y**2) ** 2, rel=1e-11, abs=0)
    n = np.arange(10)
    assert v.series(np.array(0.0), 20)[::2] == pytest.approx((-1.0) ** n * (7 + n), rel=1e-7)
    found = uaa.quasinormal_modes(v, range(2), "numerical").frequency
    # From complex shooting and collocation, as are those below.
    assert found == pytest.approx(
        [2.5466564188 - 0.5126688140j, 2.3449771477 - 1.5724983114j], abs=1e-9
    )


@pytest.mark.parametrize(
    "form",
    [
        ("1 - 2/sqrt(r^2 + a^2)", None, "sqrt(r^2 + a^2)"),
        ("1 - 2/r", "(1 - 2/r)*(1 - a^2/r^2)", None),
    ],
)
def test_simpson_visser(form):
    metric = wormhole(*form, a=3.5)
    v = metric.potential("scalar", 1)
    found = uaa.quasinormal_modes(v, range(2), "numerical").frequency
    assert found == pytest.approx(
        [0.2975723474 - 0.0436494609j, 0.3199419001 - 0.1471717872j], abs=1e-9
    )
    assert (v.mass, metric.shadow_radius) == pytest.approx((1, 3.5 / (1 - 2 / 3.5) ** 0.5))
    assert wormhole(*form, a=3).lyapunov_exponent == 0  # the two photon spheres merge
    assert wormhole(*form, a=2.01).shadow_radius == pytest.approx(27**0.5, rel=1e-12)
    assert wormhole(*form, a=2).temperature == 0


def transmission(speed, barrier, omega, end):
    """Of ψ_yy = (V − ω²)ψ, given du/dy and V as functions of u, from WKB waves at u = ±end."""

    def rates(u, state):
        return np.array([state[1], (barrier(u) - omega**2) * state[0]]) / speed(u)

    def wave(u):
        p = np.sqrt(omega**2 - barrier(u * np.array([1 - 1e-4, 1, 1 + 1e-4])))
        return p[1], -speed(u) * (p[2] - p[0]) / (2e-4 * u) / (2 * p[1])

    (left, spread), (right, gather) = wave(-end), wave(end)
    start = [1, spread - 1j * left]
    value, slope = solve_ivp(rates, (-end, end), start, "DOP853", rtol=1e-11, atol=1e-13).y[:, -1]
    return 4 * left * right / abs(slope - (gather + 1j * right) * value) ** 2


@pytest.mark.parametrize(("gap", "omega"), [(0.4, 0.3), (0.01, 0.24)])
def test_transmission_through_damour_and_solodukhins(gap, omega):
    def r(u):
        return 2 * (1 + gap**2) + u**2

    def f(u):
        return (2 * gap**2 + u**2) / r(u)

    known = transmission(
        lambda u: (f(u) / r(u)) ** 0.5 / 2, lambda u: 2 * f(u) / r(u) ** 2, omega, 25
    )
    v = damour_solodukhin(gap).potential("electromagnetic", 1)
    for method in ("uaa", "numerical"):
        assert uaa.scatter(v, omega, method, tolerance=1e-9).transmission == pytest.approx(
            known, rel=1e-7
        )


def test_transmission_through_ellis_and_bronnikovs_whose_sides_differ():
    def f(r):
        return np.exp(0.6 * (np.arctan(r) - np.pi / 2))

    metric = wormhole("exp(0.6*(atan(r) - pi/2))", None, "sqrt(r^2 + 1)*exp(-0.3*(atan(r) - pi/2))")
    v = metric.potential("electromagnetic", 1)
    assert (metric.photon_sphere, v.mass) == pytest.approx((0.6, 0.3), rel=1e-12)
    known = transmission(f, lambda r: 2 * f(r) ** 2 / (r**2 + 1), 0.6, 150)
    assert uaa.scatter(v, 0.6, tolerance=1e-9).transmission == pytest.approx(known, rel=1e-7)


def test_the_ringdown_echoes_with_the_time_that_light_takes_between_the_photon_spheres():
    gap = 0.001
    # Twice ∫ r dr/√((r − 2)(r − 2 − 2l²)) through the throat, but for terms in l².
    period = 4 * (1 + 2 * np.log(2 / gap**2))
    wave = uaa.ringdown(damour_solodukhin(gap).potential("scalar", 2))
    assert wave.observer > period / 4
    assert wave.duration > 4 * period
    since = (wave.time - (wave.observer - period / 4)) / period
    for echo in (1, 2):
        before, during = (
            np.abs(wave.signal[np.abs(since - at) < 0.06]).max()
            for at in (echo - 0.12, echo + 0.25)
        )
        assert during > 10 * before


@pytest.mark.parametrize(
    ("form", "field", "cause"),
    [
        (("1 - 2/r", "1 - 2*(1 + 1e-10)/r", None), "f", "rounding decides"),
        (("1 - 2/r", "(1 - 2/r)*(1 - 4.000001/r^2)", None), "f", "widths from it"),
        (("1", "(1 - 1/r)^2", None), "h", "simple zero"),
        (("(1 + sqrt(1 - 2/r))^2/4", "1 - 2/r", None), "f", "smooth in r at the throat"),
        (("1", None, "abs(r) + 1"), "areal_radius", "kink"),
        (("1", None, "sqrt(r^2) + 1"), "areal_radius", "smooth"),
        (("1 - r^2/100", None, "sqrt(r^2 + 1)"), "f", "asymptotically flat"),
        (("1 - r^2/100", "(1 - r^2/100)*(1 - 1/r^2)", None), "f", "asymptotically flat"),
        (("1 + r^2", None, "sqrt(r^2 + 1)"), "f", "anti-de Sitter"),
    ],
)
def test_what_cannot_be_solved_is_named(form, field, cause):
    with pytest.raises(uaa.InputError, match=cause) as caught:
        wormhole(*form)
    assert caught.value.field == field


def test_a_formula_is_mirrored_unless_its_sign_would_change():
    metric = wormhole(*ELLIS["areal"])
    assert metric.potential(formula="6/r^2 - 3/r^4")(-2.0) == pytest.approx(
        6 / 5 - 3 / 25, rel=1e-12
    )
    with pytest.raises(uaa.InputError, match="smooth in r at the throat"):
        metric.potential(formula="4/r^2 - 2*sqrt(1 - 1/r^2)/r^2")
