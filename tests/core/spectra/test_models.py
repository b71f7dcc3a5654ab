"""Models as papers print them. The tables are from an independent direct integration."""

import math

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.for_front_end import unscaled

ROOT = math.sqrt(8 * math.pi)
REDUCED_STAROBINSKY = "3*M^2/4*(1 - exp(-sqrt(2/3)*phi))^2"
STAROBINSKY = "3*M^2/(32*pi)*(1 - exp(-sqrt(16*pi/3)*phi))^2"
#: With 8πG = 1: V, its arguments, φ at rest; and the e-folds, and A_s, n_s and r at 55 of them.
PUBLISHED = [
    ("m^2*phi^2/2", {"m": 5.9e-06}, 17.5, (77.485906, 1.7747693e-09, 0.963379, 1.4403298e-01)),
    ("V0*phi^(2/3)", {"V0": 4e-10}, 10.5, (83.950036, 2.3277633e-09, 0.975722, 4.8298278e-02)),
    ("V0*phi", {"V0": 2e-10}, 12.5, (79.301582, 1.9425764e-09, 0.972634, 7.2345831e-02)),
    (
        "3*M^2/4*(1-exp(-sqrt(2/3)*phi))^2",
        {"M": 1.3e-05},
        5.7,
        (76.148755, 2.3497209e-09, 0.964898, 3.5495779e-03),
    ),
    (
        "l*(sqrt(6)*tanh(phi/sqrt(6)))^2",
        {"l": 2.05e-11},
        6.4,
        (70.541564, 2.0879216e-09, 0.963784, 3.8712110e-03),
    ),
    (
        "V0*(1-exp(-sqrt(2/(3*a))*phi))^2",
        {"V0": 1e-11, "a": 0.1},
        2.7,
        (81.289692, 1.7020149e-09, 0.963803, 3.9576515e-04),
    ),
    (
        "V0*(1+cos(phi/f))",
        {"V0": 1e-09, "f": 7.0},
        5.0,
        (104.170498, 1.1633660e-09, 0.959809, 7.7750724e-02),
    ),
    (
        "V0*(1-(phi/mu)^4)",
        {"V0": 2e-10, "mu": 15.0},
        5.5,
        (158.482556, 9.4261683e-10, 0.963896, 1.3250002e-02),
    ),
    (
        "V0*(1-(phi/mu)^4)^2",
        {"V0": 1e-18, "mu": 0.1},
        0.0003,
        (72.482389, 8.2755891e-10, 0.944457, 8.1622535e-11),
    ),
    (
        "V0*(1+4*exp(1)*(phi/Q)^4*log(phi/Q))",
        {"V0": 1e-10, "Q": 20.0},
        2.5,
        (207.672655, 3.1294150e-10, 0.955117, 1.9856379e-02),
    ),
    (
        "V0*phi^2/(phi^2+m^2)",
        {"V0": 7.9e-11, "m": 0.5},
        3.5,
        (79.788172, 2.9187879e-09, 0.972319, 1.7841199e-03),
    ),
    (
        "V0*(1-exp(-q*phi))",
        {"V0": 1e-10, "q": 1.414},
        3.6,
        (80.035553, 5.4489115e-09, 0.964697, 1.2286532e-03),
    ),
    (
        "V0*(1+al*log(phi))",
        {"V0": 1e-11, "al": 0.01},
        1.2,
        (73.093913, 9.3644834e-10, 0.981736, 7.2160627e-04),
    ),
    (
        "V0*atan(phi/mu)",
        {"V0": 1e-10, "mu": 1.0},
        5.5,
        (80.136521, 1.3416497e-09, 0.974450, 6.8854728e-03),
    ),
    (
        "V0*(1+(phi/mu)^2)",
        {"V0": 1e-11, "mu": 20.0, "end_at": 4.0},
        6.0,
        (86.307397, 1.5083556e-10, 1.007588, 4.7802170e-03),
    ),
    (
        "m3*(phi+b*f*cos(phi/f))",
        {"m3": 2e-10, "b": 0.05, "f": 0.02},
        12.0,
        (73.200194, 2.0032652e-09, 1.642656, 7.0146193e-02),
    ),
    (
        "m^2*phi^2/2*(1+c*tanh((phi-p)/d))",
        {"m": 7.1e-06, "c": 0.0016, "p": 14.67, "d": 0.031},
        16.5,
        (68.814822, 2.6780278e-09, 1.013145, 1.3875994e-01),
    ),
    (
        "V_0*phi^2/(phi^2+m^2)*(1+A*exp(-0.5*(phi-phi_0)^2/sigma^2))",
        {"V_0": 7.9e-11, "m": 0.5, "A": 0.00117035, "phi_0": 2.188, "sigma": 0.0159},
        3.2,
        (71.882521, 1.7777266e-09, 0.961655, 2.9161512e-03),
    ),
    (
        "V0*(tanh(phi/sqrt(6))+A*sin(tanh(phi/sqrt(6))/f))^2",
        {"V0": 2e-10, "A": 0.130383, "f": 0.129576},
        6.2,
        (70.445696, 2.1083267e-09, 0.943060, 7.8681172e-03),
    ),
    (
        "3*M^2/4*(1-exp(-sqrt(2/3)*phi))^2*(1+b*exp(-(phi-phi_0)^2/(2*c^2)))",
        {"M": 1.3e-05, "b": 0.000421, "phi_0": 5.1, "c": 0.00999},
        5.7,
        (86.312939, 3.4931236e-04, 1.666162, 2.3766168e-08),
    ),
    (
        "V0*(c0+c1*tanh(phi/sqrt(6))+c2*tanh(phi/sqrt(6))^2+c3*tanh(phi/sqrt(6))^3)^2",
        {"V0": 2.1e-10, "c0": 0.16401, "c1": 0.3, "c2": -1.426, "c3": 2.20313},
        7.8,
        (87.168176, 2.3201488e-09, 0.944544, 9.0255254e-03),
    ),
]


@pytest.mark.parametrize(("text", "arguments", "phi", "truth"), PUBLISHED)
@pytest.mark.long(after=4)
def test_a_published_model_is_right_with_its_start_and_without(text, arguments, phi, truth):
    given, found = (uaa.Inflation(text, each, units="reduced", **arguments) for each in (phi, None))
    assert given.e_folds == pytest.approx(truth[0], rel=1e-4)
    for universe in (given, found):
        pivot = uaa.pivot(universe)
        np.testing.assert_allclose([pivot.amplitude, pivot.tilt, pivot.ratio], truth[1:], rtol=2e-5)
    assert pivot.k * 5e-7 / 0.05 in found.k_range


def test_the_two_units_give_one_universe_through_a_bounce():
    usual = uaa.LoopCosmology("m^2*phi^2/2", 1.2, vacuum="adiabatic", m=1.21e-6)
    reduced = uaa.LoopCosmology(
        "m^2*phi^2/2", 1.2 * ROOT, vacuum="adiabatic", units="reduced", m=1.21e-6 * ROOT
    )
    one, other = uaa.primordial_spectrum(usual, 0.3), uaa.primordial_spectrum(reduced, 0.3 * ROOT)
    assert (other.scalar, other.tensor) == pytest.approx((one.scalar, one.tensor), rel=1e-7)
    assert other.period == pytest.approx(one.period * ROOT)
    assert reduced.k_range.high == pytest.approx(usual.k_range.high * ROOT)
    assert reduced.crossings(0.3 * ROOT) * ROOT == pytest.approx(usual.crossings(0.3), rel=1e-3)
    history = reduced.history  # 3H² = ρ (1 − ρ/ρ_c) where 8πG = 1
    density = 0.5 * history.phi_dot**2 + 0.5 * (1.21e-6 * ROOT * history.phi) ** 2
    friedmann = density * (1 - density / (0.41 * ROOT**4))
    np.testing.assert_allclose(3 * history.hubble**2, friedmann, rtol=1e-6, atol=1e-9 * ROOT**4)
    ratio = (
        uaa.primordial_spectrum(reduced, 1e3).scalar
        / uaa.primordial_spectrum(reduced.classical(), 1e3).scalar
    )
    assert ratio == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "units", "note"),
    [
        (
            r"V_0\left(1-e^{-\sqrt{\frac{2}{3}}\frac{\phi}{M_{\rm Pl}}}\right)^2",
            "planck",
            "0.199471",
        ),
        (
            r"V_0 M_P^4\left(1-e^{-\sqrt{2/3}\,\phi/M_P}\right)^2",
            "reduced",
            "reduced Planck mass, 1.",
        ),
        ("V_0*(1 - exp(-sqrt(16*pi/3)*phi/m_pl))^2", "reduced", "unreduced Planck mass, 5.01"),
    ],
)
def test_a_formula_that_names_the_planck_mass_is_right_in_either_units(text, units, note):
    universe = uaa.Inflation(text, units=units, V_0=1e-12)
    assert uaa.pivot(universe).ratio == pytest.approx(3.5495779e-03, rel=1e-5)
    assert note in universe.notes[0]


def test_names_that_the_formula_uses_stay_its_parameters():
    plain = uaa.Inflation("2e-12*phi^2", 3.5)
    for name in ("units", "end_at", "M_pl"):
        named = uaa.Inflation(f"{name}*1e-12*phi^2", 3.5, **{name: 2})
        assert named.e_folds == pytest.approx(plain.e_folds)
        assert eval(f"uaa.{named!r}") == named
    bounce = uaa.LoopCosmology(
        "direction*scalar_mass^2*phi^2/2", 1.2, scalar_mass=1.21e-6, direction=1
    )
    assert bounce.e_folds == pytest.approx(74.86, abs=0.01)


@pytest.mark.parametrize(
    ("text", "units", "other"),
    [
        ("(1 - exp(-sqrt(2/3)*phi))^2", "planck", "reduced"),
        ("tanh(phi/sqrt(6*a))^2", "planck", "reduced"),
        ("(1 - exp(-0.8165*(phi - a)))^2", "planck", "reduced"),
        ("(1 - exp(-sqrt(16*pi/(3*a))*phi))^2", "reduced", "planck"),
    ],
)
def test_a_factor_from_the_other_units_is_warned_of(text, units, other):
    values = {"a": 0.3} if "a" in text.replace("tanh", "") else {}
    with pytest.warns(uaa.AccuracyWarning, match=f'units="{other}"'):
        uaa.Inflation(text, units=units, factor=1e-12, **values)
    assert not uaa.Inflation(text, 1, units=other, factor=1e-12, **values).notes


def test_that_warning_shows_the_factor_without_its_latex():
    with pytest.warns(uaa.AccuracyWarning, match=r"^V has −√\(2/3\)\sφ, as papers"):
        uaa.Inflation(r"10^{-12}\left(1 - e^{-\sqrt{\frac{2}{3}}\phi}\right)^2")


def test_a_refusal_that_the_other_units_cure_says_so():
    with pytest.raises(uaa.InputError, match=r'further down.*units="reduced".* 77\.5 e-folds'):
        _ = uaa.Inflation("m^2*phi^2/2", 17.5, m=5.9e-6).e_folds
    with pytest.raises(uaa.InputError, match=r'lasts 3\.\d.*units="planck".* 77\.9 e-folds'):
        uaa.pivot(uaa.Inflation("m^2*phi^2/2", 3.5, units="reduced", m=1e-6))
    with pytest.raises(uaa.InputError, match=r"lasts 25\.") as refusal:
        uaa.pivot(uaa.Inflation("m^2*phi^2/2", 2, m=1e-6))
    assert "units" not in refusal.value.reason


def test_a_second_branch_is_named_and_its_advice_works():
    text = "1e-14*(phi^2 - 400)^2"
    hilltop = uaa.Inflation(text, units="reduced")
    assert 0 < hilltop.history.phi[0] < 20
    assert len(hilltop.notes) == 2
    outer = uaa.Inflation(text, float(hilltop.notes[1].rpartition("=")[2][:-1]), units="reduced")
    assert outer.history.phi[-1] > 20
    assert uaa.pivot(outer).ratio > 2 * uaa.pivot(hilltop).ratio


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize("length", [2, 3, 4, 6])
def test_a_plateau_is_taken_on_either_side_and_its_wall_is_offered_only_if_it_works(sign, length):
    text = f"1e-10*(1 - exp({sign}phi/{length}))^2"
    found = uaa.Inflation(text, units="reduced")
    plateau = uaa.Inflation(f"1e-10*(1 - exp(-phi/{length}))^2", 5 + 1.2 * length, units="reduced")
    assert uaa.pivot(found).ratio == pytest.approx(uaa.pivot(plateau).ratio, rel=1e-6)
    assert len(found.notes) == 1 + (length > 3)
    for advice in found.notes[1:]:
        wall = uaa.Inflation(text, float(advice.rpartition("=")[2][:-1]), units="reduced")
        assert uaa.pivot(wall).ratio > 0.8


@pytest.mark.parametrize("text", ["1 + cos(phi/7)", "1 - cos(phi/7)", "1 + cos((phi - 40)/7)"])
def test_a_found_start_survives_a_shift_and_names_no_mirror_image(text):
    universe = uaa.Inflation(text, units="reduced", factor=1e-9)
    assert uaa.pivot(universe).ratio == pytest.approx(7.7750724e-02, rel=1e-5)
    assert len(universe.notes) == 1
    assert abs(universe.history.phi[0]) < 44


@pytest.mark.parametrize("method", ["uaa", "numerical"])
def test_power_law_inflation_has_its_closed_form(method):
    """ε = λ²/2 throughout, so that r = 16ε and n_s = 1 − 2ε/(1 − ε)."""
    universe = uaa.Inflation("1e-9*exp(-0.2*phi)", end_at=3, units="reduced")
    k = uaa.pivot(universe).k * np.array([1, math.e])
    found = uaa.primordial_spectrum(universe, k, method)
    assert found.tensor / found.scalar == pytest.approx(0.32, rel=1e-6)
    assert math.log(found.scalar[1] / found.scalar[0]) == pytest.approx(-0.04 / 0.98, rel=1e-5)
    assert universe.history.phi[-1] == pytest.approx(3)


@pytest.mark.parametrize("method", ["uaa", "numerical"])
@pytest.mark.long
def test_an_end_that_the_field_first_climbs_past_counts_on_the_way_down(method):
    whole, cut = (uaa.LoopCosmology("m^2*phi^2/2", 1.2, end_at=at, m=1.21e-6) for at in (None, 2))
    assert whole.e_folds - cut.e_folds == pytest.approx(2 * np.pi * 4, abs=1)
    assert uaa.primordial_spectrum(cut, 0.3, method).scalar == pytest.approx(
        4.3707466e-08, rel=1e-6
    )


@pytest.mark.parametrize(
    ("text", "arguments", "field", "cause"),
    [
        ("exp(-0.2*phi)", {}, "potential", "never ends.*end_at"),
        ("1 + (phi/20)^2", {"phi": 6}, "phi", "never will.*end_at"),
        ("1 + (phi/20)^2", {"phi": 6, "end_at": 7}, "end_at", "does not roll there"),
        ("phi^2", {"phi": 16, "end_at": 0.2}, "end_at", r"to φ = 1\.009, where it ends by itself"),
        ("phi^2", {"end_at": 0.2}, "end_at", "too steep"),
        ("exp(-3*phi)", {}, "potential", "too steep"),
        ("-1 - phi^2", {}, "potential", "nowhere positive"),
        ("phi^2", {"phi": 2}, "phi", r"but only 1\.\d"),
        ("phi^2 - 0.5", {"phi": 1.2}, "potential", "below zero at φ = 0"),
    ],
)
def test_bad_input_gets_its_true_cause(text, arguments, field, cause):
    with pytest.raises(uaa.InputError, match=cause) as refusal:
        _ = uaa.Inflation(text, units="reduced", factor=1e-10, **arguments).e_folds
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("k", "truths"),
    [
        (0.01, (1.639535e-05, 1.501811e-04, 6.032416e-07)),
        (0.1, (1.847621e-07, 1.511837e-06, 5.401150e-08)),
        (0.3, (7.703912e-09, 1.588086e-08, 3.660647e-09)),
        (1.0, (1.594943e-08, 1.510374e-08, 6.529396e-09)),
    ],
)
@pytest.mark.long(after=1)
def test_each_scalar_mass_of_the_dressed_metric(k, truths):
    for name, truth in zip(("expanding", "smooth", "class_lqc"), truths, strict=True):
        universe = uaa.LoopCosmology(STAROBINSKY, -1.4, scalar_mass=name, M=2.51e-6)
        for method in ("uaa", "numerical")[: 1 + (k == 0.3)]:
            assert uaa.primordial_spectrum(universe, k, method).scalar == pytest.approx(
                truth, rel=2e-6
            )


def test_a_field_that_falls_at_the_bounce_is_the_mirror_image_of_one_that_rises():
    falling = uaa.LoopCosmology(STAROBINSKY.replace("-sqrt", "sqrt"), 1.4, direction=-1, M=2.51e-6)
    assert uaa.primordial_spectrum(falling, 0.3).scalar == pytest.approx(7.703912e-09, rel=2e-6)
    with pytest.raises(uaa.InputError, match="only in the dressed metric"):
        uaa.LoopCosmology(STAROBINSKY, -1.4, "hybrid", scalar_mass="smooth", M=2.51e-6)


def test_another_height_of_v_is_the_same_shape_and_a_factor():
    low, high = (uaa.Inflation(REDUCED_STAROBINSKY, units="reduced", M=M) for M in (1.3e-5, 1e-3))
    (shape, scale), (same, _) = unscaled(low), unscaled(high)
    assert shape == same
    assert scale * uaa.pivot(shape).amplitude == pytest.approx(2.3497209e-09, rel=1e-6)
    assert (
        unscaled(uaa.Inflation("a*tanh(a*phi)^2", 1, a=2))[0]
        != unscaled(uaa.Inflation("a*tanh(a*phi)^2", 1, a=3))[0]
    )


def test_a_hilltop_that_a_field_from_above_would_rush_past_is_a_branch_of_its_own():
    hilltop = uaa.Inflation("1e-17*(1 - (phi/0.1)^3)", units="reduced")
    assert uaa.pivot(hilltop).tilt == pytest.approx(1 - 4 / 55, abs=3e-3)
    assert "also inflates" in hilltop.notes[1]


def test_a_hilltop_at_zero_comes_before_the_slope_that_leads_across_it():
    text = "1e-12*(1 - phi^3)"
    hilltop = uaa.Inflation(text, units="reduced")
    assert uaa.pivot(hilltop).tilt == pytest.approx(1 - 4 / 55, abs=3e-3)
    assert uaa.pivot(hilltop).ratio < 1e-6
    slope = uaa.Inflation(text, float(hilltop.notes[1].rpartition("=")[2][:-1]), units="reduced")
    assert uaa.pivot(slope).ratio > 0.2


@pytest.mark.parametrize(
    ("text", "units"),
    [
        (r"U(\chi) = V_0 \left(1 - e^{-\sqrt{2/3} \chi/M_P}\right)^2", "reduced"),
        ("V(x) = V_0*(1 - exp(-sqrt(2/3)*x))^2", "reduced"),
        (r"V_0 \left(1 - e^{-\sqrt{16 \pi G/3}\,\phi}\right)^2", "reduced"),
        (r"V_0 \left(1 - e^{-\sqrt{16 \pi G/3}\,\phi}\right)^2", "planck"),
    ],
)
def test_the_field_may_have_another_name_and_g_is_newtons(text, units):
    universe = uaa.Inflation(text, units=units, V_0=1e-11)
    assert uaa.pivot(universe).ratio == pytest.approx(3.5495779e-03, rel=1e-5)
    assert ("G is Newton's constant" in universe.notes[0]) == ("G" in text)


def test_a_heading_that_contradicts_its_formula_is_refused():
    with pytest.raises(uaa.InputError, match="function of phi, not of chi"):
        uaa.Inflation(r"U(\chi) = \chi^2 + \phi^2")
