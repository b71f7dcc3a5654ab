import pickle

import mpmath
import numpy as np
import pytest

import uaa_core as uaa

AXIAL = "(1 - 2/r - L*r^2/3)*(ell*(ell + 1)/r^2 - 6/r^3)"
POLAR = "2*(1 - 2/r)*(12*r^3 + 12*r^2 + 18*r + 9)/(r^3*(2*r + 3)^2)"
SCHWARZSCHILD = uaa.Metric("1 - 2/r")


@pytest.mark.parametrize(
    ("general", "built_in"),
    [
        (SCHWARZSCHILD.potential("scalar", 0), uaa.ReggeWheeler(0, spin=0)),
        (SCHWARZSCHILD.potential("electromagnetic", 3), uaa.ReggeWheeler(3, spin=1)),
        (uaa.Metric("1 - 2/r + 0*L", L=0).potential(formula=AXIAL, ell=2), uaa.ReggeWheeler(2)),
        (SCHWARZSCHILD.potential(formula=POLAR), uaa.Zerilli(2)),
    ],
)
def test_the_built_in_holes_are_the_general_path(general, built_in):
    y = np.linspace(-150, 400, 300)
    assert general.width == pytest.approx(built_in.width, rel=1e-14)
    assert np.abs(general.series(y, 6) - built_in.series(y, 6)).max() < 1e-13
    assert np.abs(general(y + 2j) - built_in(y + 2j)).max() < 1e-13
    ours, leaver = (uaa.quasinormal_modes(v, range(3), "numerical") for v in (general, built_in))
    assert np.abs(ours.frequency - leaver.frequency).max() < 1e-10
    one, other = (uaa.solve(v, 0.4, tolerance=1e-9).uaa for v in (general, built_in))
    assert np.abs(one - other).max() < 1e-8 * np.abs(other).max()


def test_v_keeps_its_relative_accuracy_at_both_horizons():
    hole = uaa.Metric("1 - 2/r - 0.02*r^2").potential("scalar", 1)
    built_in = uaa.ReggeWheeler(1, spin=0, cosmological_constant=0.06)
    shift = built_in.peak().position - hole.default_profile().peaks[0].position
    y = np.array([-900, -60, -9, 0, 20, 90, 1500.0])
    assert hole(y) == pytest.approx(built_in(y + shift), rel=1e-9, abs=0)


@pytest.mark.parametrize("charge", [0, 0.6, 0.999999, 1])
def test_reissner_nordstrom_has_its_horizon_and_tortoise_coordinate(charge):
    metric = uaa.Metric("1 - 2/r + Q^2/r^2", Q=charge)
    assert metric.horizons == pytest.approx([1 + (1 - charge**2) ** 0.5], rel=1e-12)
    hole = metric.potential("electromagnetic", 1)
    sphere = (3 + (9 - 8 * charge**2) ** 0.5) / 2
    for r in (1.01 * metric.horizons[0], 7.0, 500.0):
        way = mpmath.quad(lambda x: 1 / (1 - 2 / x + charge**2 / x**2), np.geomspace(sphere, r, 30))
        y = hole.default_profile().peaks[0].position + float(way)
        assert hole(y) == pytest.approx(2 * (1 - 2 / r + charge**2 / r**2) / r**2, rel=1e-10)


# From complex shooting and collocation, which agree to 1e-10: f, h, D, field, ℓ, m, ω and T.
GREYBODY = [
    ("1 - 2/r", None, 4, "scalar", 1, 0.2, 0.3, 3.22365938987e-01),
    ("1 - 2*r^2/(r^2 + 0.25)^1.5", None, 4, "electromagnetic", 1, 0, 0.25, 3.41354744102e-01),
    ("1 - 2/r", "(1 - 2/r)*(1 - 1/r)", 4, "dirac", 2, 0, 0.4, 6.58313157681e-01),
    ("1 - 1/r^2", None, 5, "scalar", 1, 0, 1.0, 4.15274409027e-01),
]


@pytest.mark.parametrize("method", ["uaa", "numerical"])
@pytest.mark.parametrize(("f", "h", "dimension", "field", "ell", "mass", "k", "known"), GREYBODY)
def test_greybody_factors(method, f, h, dimension, field, ell, mass, k, known):
    hole = uaa.Metric(f, h, dimension).potential(field, ell, mass)
    found = uaa.scatter(hole, k, method, tolerance=1e-9)
    assert found.transmission == pytest.approx(known, rel=1e-8)


def test_a_formula_that_cancels_far_out_gives_what_its_stable_form_does():
    usual = uaa.Metric("1 + r^2/(2*a)*(1 - sqrt(1 + 8*a/r^3))", a=0.3)
    stable = uaa.Metric("1 - 4/(r*(1 + sqrt(1 + 8*a/r^3)))", a=0.3)
    y = np.array([-20, 3, 100, 1e3, 3e4])
    one, other = (metric.potential("scalar", 1)(y) for metric in (usual, stable))
    assert one == pytest.approx(other, rel=1e-10, abs=0)


def test_a_hole_is_made_again_from_its_repr_or_its_pickle():
    hole = uaa.Metric("1 - 2/r", "(1 - 2/r)*(1 - a/r)", a=1).potential("scalar", 1, 0.1)
    for copy in (eval("uaa." + repr(hole)), pickle.loads(pickle.dumps(hole))):
        assert copy == hole
        assert copy(1.5) == hole(1.5)
    assert hole != SCHWARZSCHILD.potential("scalar", 1, 0.1)


@pytest.mark.parametrize(
    ("f", "h", "field", "cause"),
    [
        ("1 - 2/r + 1.01/r^2", None, "f", "naked singularity"),
        ("1 - 2*r^2/(r^3 + 2)", None, "f", "no horizon"),
        ("1 + 1/(r - 3)", None, "f", "naked singularity"),
        ("1 - 2/r + 1/(r - 9)^2", None, "f", "singular near|not smooth"),
        ("1 - 2/r + r^2", None, "f", "anti-de Sitter"),
        ("1 - 2/r - r^2", None, "f", "nowhere positive"),
        ("1 - 2/r", "1 - 1/r", "h", "naked singularity"),
        ("1 - 2*M/r", None, "f", "unknown name 'M'"),
    ],
)
def test_what_is_no_black_hole_is_named(f, h, field, cause):
    with pytest.raises(uaa.InputError, match=cause) as caught:
        uaa.Metric(f, h)
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"field": "vector", "ell": 1}, "field"),
        ({"field": "scalar"}, "ell"),
        ({"field": "dirac", "ell": 0}, "ell"),
        ({"field": "dirac", "ell": 1, "field_mass": 0.1}, "field_mass"),
        ({"field": "scalar", "ell": 1, "formula": "1/r^2"}, "formula"),
        ({"formula": "ell/r^2"}, "formula"),
    ],
)
def test_a_field_that_does_not_exist_is_refused(arguments, field):
    with pytest.raises(uaa.InputError) as caught:
        SCHWARZSCHILD.potential(**arguments)
    assert caught.value.field == field
