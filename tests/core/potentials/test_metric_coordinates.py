"""A metric as printed: in any radial coordinate, cancelling far out, or with roots of f."""

import pickle
from math import pi, sqrt

import mpmath
import numpy as np
import pytest

import uaa_core as uaa

ISOTROPIC = "((2*r - 1)/(2*r + 1))^2", "(1 + 1/(2*r))^-4", "r*(1 + 1/(2*r))^2"
HORAVA = "1 + w*r^2 - sqrt(r*(w^2*r^3 + 4*w))"


def frequency(hole, overtone):
    return uaa.quasinormal_modes(hole, [overtone], "numerical").frequency[0]


@pytest.mark.parametrize(
    ("f", "h", "radius", "horizon", "sphere"),
    [
        (*ISOTROPIC, 0.5, 1 + sqrt(0.75)),
        ("(r - 1)/(r + 1)", None, "r + 1", 1, 2),
        ("r/(r + 2)", None, "r + 2", 0, 1),
        ("1 - 2/(r + 50)", None, "r + 50", -48, -47),
        ("1 - 2/(r - 1000)", None, "r - 1000", 1002, 1003),
        ("1 - 2e-6/r", "1e-12*(1 - 2e-6/r)", "1e6*r", 2e-6, 3e-6),
        ("1 - 2e6/r", "1e12*(1 - 2e6/r)", "1e-6*r", 2e6, 3e6),
    ],
)
def test_schwarzschild_is_the_same_in_every_coordinate(f, h, radius, horizon, sphere):
    metric = uaa.Metric(f, h, areal_radius=radius)
    assert (*metric.horizons, metric.photon_sphere) == pytest.approx((horizon, sphere), rel=1e-13)
    found = metric.temperature, metric.shadow_radius, metric.lyapunov_exponent
    assert found == pytest.approx((1 / (8 * pi), sqrt(27), 1 / sqrt(27)), rel=1e-11)
    hole, built_in = metric.potential("scalar", 2), uaa.ReggeWheeler(2, spin=0)
    assert hole.mass == 1
    y = np.linspace(-150, 400, 100)
    assert np.abs(hole.series(y, 4) - built_in.series(y, 4)).max() < 1e-12
    assert frequency(hole, 2) == pytest.approx(frequency(built_in, 2), abs=1e-10)
    ours, known = (uaa.scatter(v, 0.45, tolerance=1e-9).transmission for v in (hole, built_in))
    assert ours == pytest.approx(known, rel=1e-8)


@pytest.mark.parametrize(
    ("areal", "other"),
    [
        ("(1 - 1/r)^2", ("(1 + 1/r)^-2", None, "r + 1")),
        (
            "1 - 2/r + 0.96/r^2",
            ("((r^2 - 0.01)/(r^2 + r + 0.01))^2", "(1 + 1/r + 0.01/r^2)^-2", "r + 1 + 0.01/r"),
        ),
        ("1 - 2/r - 0.02*r^2", ("1 - 2/(r + 30) - 0.02*(r + 30)^2", None, "r + 30")),
    ],
)
@pytest.mark.parametrize("field", ["scalar", "dirac"])
def test_charged_and_de_sitter_holes_are_the_same_in_another_coordinate(areal, other, field):
    metrics = uaa.Metric(areal), uaa.Metric(*other[:2], areal_radius=other[2])
    one, two = (metric.potential(field, 2) for metric in metrics)
    y = np.linspace(-200, 200, 81)
    assert np.abs(one(y) - two(y)).max() < 1e-13
    assert metrics[1].temperature == pytest.approx(metrics[0].temperature, rel=1e-12, abs=0)
    assert two.mass == 1


# From complex shooting and collocation, which agree to the digits shown.
@pytest.mark.parametrize(
    ("f", "h", "radius", "field", "overtone", "known"),
    [
        ("1 - 2/r", None, "sqrt(r*(r - 0.64))", "scalar", 2, 0.5012828677 - 0.5234250105j),
        (*ISOTROPIC, "dirac", 0, 0.3800367648 - 0.0964052081j),
        (
            "1 - 2/sqrt(r^2 + 2.25)",
            None,
            "sqrt(r^2 + 2.25)",
            "electromagnetic",
            1,
            0.4449595115 - 0.2488088573j,
        ),
        (HORAVA.replace("w", "1"), None, None, "scalar", 2, 0.461724942 - 0.452045715j),
    ],
)
def test_the_frequencies_of_published_metrics(f, h, radius, field, overtone, known):
    hole = uaa.Metric(f, h, areal_radius=radius).potential(field, 2)
    assert frequency(hole, overtone) == pytest.approx(known, abs=1e-9)


@pytest.mark.parametrize(
    ("f", "radius", "values", "mass"),
    [
        ("1 - 2/r", "sqrt(r*(r - Q^2))", {"Q": 1.41}, 1),
        ("1 - M/r", "2*r", {"M": 3}, 3),
        ("1 - M/r", "r", {"M": 3}, 1.5),
        ("4 - M/r", "2*r", {"M": 3}, None),
        ("1 - M/r^0.5", "r + 1", {"M": 3}, None),
        (HORAVA, None, {"w": 0.5}, 1),
    ],
)
def test_the_mass_is_that_in_the_areal_radius_or_none(f, radius, values, mass):
    assert uaa.Metric(f, areal_radius=radius, **values).potential("scalar", 1).mass == mass


def test_the_areal_radius_is_kept_by_repr_and_pickle():
    hole = uaa.Metric(HORAVA, areal_radius="r + a", a=0.1, w=1).potential("scalar", 1)
    for copy in (eval("uaa." + repr(hole)), pickle.loads(pickle.dumps(hole))):
        assert copy == hole
        assert copy(500.0) == hole(500.0)
    assert hole.metric != uaa.Metric(HORAVA, w=1)


def test_a_parameter_may_still_be_called_areal_radius():
    assert uaa.Metric("1 - areal_radius/r", areal_radius=3).horizons == pytest.approx([3])


@pytest.mark.parametrize(
    ("f", "h", "radius", "field", "cause"),
    [
        ("1 - 2/r", None, "sqrt(r*(r - 2.02))", "areal_radius", "naked singularity"),
        ("1 - 2/r", None, "r^2", "areal_radius", "in proportion to r"),
        ("1 - 2/r", None, 3, "areal_radius", "must be text"),
        ("(1 - 1/r)^2", "1", "r", "h", "naked singularity"),
        ("1 - 2/r + r^2", None, "r + 1", "f", "anti-de Sitter"),
        ("1 - 6*(r^2*(log(1 + r) - log(r)) - r + 1/2)", None, None, "f", "cancellation"),
    ],
)
def test_a_refusal_names_its_cause(f, h, radius, field, cause):
    with pytest.raises(uaa.InputError, match=cause) as caught:
        uaa.Metric(f, h, areal_radius=radius)
    assert caught.value.field == field


def gauss_bonnet(source):
    root = f"sqrt(1 + 4*w*({source})/r^3)"
    return f"1 + r^2/(2*w)*(1 - {root})", f"1 - 2*({source})/(r*(1 + {root}))"


@pytest.mark.parametrize(
    ("printed", "stable", "w"),
    [
        (HORAVA, "1 - 4/(r*(1 + sqrt(1 + 4/(w*r^3))))", 0.51),
        (HORAVA, "1 - 4/(r*(1 + sqrt(1 + 4/(w*r^3))))", 1e7),
        (*gauss_bonnet("2"), 1e-7),
        (*gauss_bonnet("2 + 0.3/r^0.4"), 0.2),
        (*gauss_bonnet("2 - 2*exp(-r)"), 0.02),
    ],
)
def test_a_difference_that_cancels_gives_what_its_stable_form_does(printed, stable, w):
    y = np.array([-20, 3, 30, 100, 1e3, 3e4, 40 + 30j])
    one, other = (uaa.Metric(f, w=w).potential("scalar", 1) for f in (printed, stable))
    assert one(y) == pytest.approx(other(y), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("f", "exact"),
    [
        (
            "1 - 6*(r^2*log(1 + 1/r) - r + 1/2)",
            lambda r: 1 - 6 * (r**2 * mpmath.log1p(1 / r) - r + 0.5),
        ),
        (
            "1 - 3*((pi/2 - atan(r))*(1 + r^2) - r)",
            lambda r: 1 - 3 * (mpmath.acot(r) * (1 + r**2) - r),
        ),
    ],
)
def test_several_orders_may_cancel(f, exact):
    metric = uaa.Metric(f)
    hole, sphere = metric.potential("electromagnetic", 1), metric.photon_sphere
    with mpmath.workdps(25):
        for r in map(mpmath.mpf, (9, 700)):
            way = mpmath.quad(lambda x: 1 / exact(x), np.geomspace(sphere, float(r), 5))
            y = hole.default_profile().peaks[0].position + float(way)
            assert hole(y) == pytest.approx(float(2 * exact(r) / r**2), rel=1e-11)


@pytest.mark.parametrize(
    ("f", "slope"),
    [
        ("1 - 2/r", "2/r^2"),
        ("1 - 2/r - 0.02*r^2", "2/r^2 - 0.04*r"),
        ("1 - 2/r + 1/r^2", "2/r^2 - 2/r^3"),
    ],
)
def test_diracs_potential_may_be_typed(f, slope):
    metric = uaa.Metric(f)
    formula = f"4*({f})/r^2 + ({f})*(({slope})/sqrt({f})/r - 2*({f})^0.5/r^2)"
    typed, built_in = metric.potential(formula=formula), metric.potential("dirac", 2)
    y = np.array([-600, -60, -5, 2, 40, 300, -12 - 20j])
    assert typed(y) == pytest.approx(built_in(y), rel=1e-10, abs=0)
    assert frequency(typed, 1) == pytest.approx(frequency(built_in, 1), abs=1e-10)


def test_chandrasekhars_form_of_diracs_potential():
    formula = "ell*sqrt(r^2 - 2*r)/r^4*(ell*sqrt(r^2 - 2*r) - (r - 3))"
    hole = uaa.Metric("1 - 2/r").potential(formula=formula, ell=2)
    assert frequency(pickle.loads(pickle.dumps(hole)), 0) == pytest.approx(
        0.3800367648 - 0.0964052081j, abs=1e-9
    )
