"""The temperature, photon sphere, shadow and Lyapunov exponent, against closed forms."""

from math import pi, sqrt

import pytest

import uaa_core as uaa


def observed(metric):
    return metric.temperature, metric.photon_sphere, metric.shadow_radius, metric.lyapunov_exponent


@pytest.mark.parametrize("charge", [0, 0.6, 0.999, 1])
def test_reissner_nordstrom(charge):
    root, r = sqrt(1 - charge**2), (3 + sqrt(9 - 8 * charge**2)) / 2
    shadow = r / sqrt(1 - 2 / r + charge**2 / r**2)
    known = root / (2 * pi * (1 + root) ** 2), r, shadow, sqrt(2 - 3 / r) / shadow
    found = observed(uaa.Metric("1 - 2/r + Q^2/r^2", Q=charge))
    assert found == pytest.approx(known, rel=1e-12, abs=0)
    assert {type(each) for each in found} == {float}


def test_tangherlini_in_five_dimensions():
    found = observed(uaa.Metric("1 - 1/r^2", dimension=5))
    assert found == pytest.approx((1 / (2 * pi), sqrt(2), 2, sqrt(0.5)), rel=1e-12)


def test_a_faster_clock_changes_the_rates_and_not_the_shadow():
    found = observed(uaa.Metric("4*(1 - 2/r)", "1 - 2/r"))
    assert found == pytest.approx((2 / (8 * pi), 3, sqrt(27), 2 / sqrt(27)), rel=1e-12)


def test_the_shadow_where_f_nears_its_limit_slowly():
    metric = uaa.Metric("0.8 - 1/r^0.25")  # R f′ = 2f where r^¼ = 45/32
    r = (45 / 32) ** 4
    assert (metric.photon_sphere, metric.shadow_radius) == pytest.approx((r, 3 * r), rel=1e-12)


def test_de_sitter_space_has_all_but_a_shadow():
    metric = uaa.Metric("1 - 2/r - 0.02*r^2")
    r = metric.horizons[0]
    assert metric.temperature == pytest.approx((2 / r**2 - 0.04 * r) / (4 * pi), rel=1e-12)
    assert metric.photon_sphere == pytest.approx(3, rel=1e-12)
    assert metric.lyapunov_exponent == pytest.approx(sqrt(1 / 27 - 0.02), rel=1e-12)
    with pytest.raises(uaa.AccuracyError, match=r"no distant observer.*b = 7\.6613"):
        _ = metric.shadow_radius


def test_a_potential_knows_its_metric_and_multipole():
    metric = uaa.Metric("1 - 2/r")
    hole = metric.potential("scalar", 2)
    assert (hole.metric, hole.ell, hole.unit_width().ell) == (metric, 2, 2)
    assert metric.potential(formula="(1 - 2/r)/r^2").ell is None


@pytest.mark.parametrize(
    ("f", "h", "is_flat"),
    [
        ("1 - 2/r", None, True),
        ("4 - 8/r", "1 - 2/r", False),
        ("1 - 2/r", "0.9*(1 - 2/r)", False),
        ("1 - 2/r - 0.02*r^2", None, False),
    ],
)
def test_only_minkowskis_space_is_flat_far_away(f, h, is_flat):
    assert uaa.Metric(f, h)._is_flat_far_away is is_flat
