import pytest

import uaa_core as uaa


@pytest.mark.parametrize(
    ("metric", "field"),
    [
        (uaa.Metric("1 - 20/r + 30/r^2"), "dirac"),
        (uaa.Metric("1 - 1/r^3", dimension=6), "scalar"),
        (uaa.Metric("1 - 2/r", areal_radius="sqrt(r*(r - 1))"), "electromagnetic"),
        (uaa.Metric("1", areal_radius="sqrt(r^2 + 4)"), "scalar"),
    ],
)
def test_its_error_falls_as_the_square_of_the_multipole(metric, field):
    errors = []
    for ell in (15, 60):
        modes = uaa.quasinormal_modes(metric.potential(field, ell), count=2, method="numerical")
        errors.append(abs(modes.eikonal / modes.frequency - 1).max())
    assert errors[1] < errors[0] / 12


def test_schwarzschilds_is_the_same_by_its_metric():
    hole = uaa.ReggeWheeler(3, 1, mass=2, cosmological_constant=0.01)
    twin = hole.metric.potential("electromagnetic", 3).unit_width()
    found, again = (uaa.quasinormal_modes(each, method="numerical") for each in (hole, twin))
    assert found.eikonal == pytest.approx((3.5 - 0.5j) * (0.64 / 108) ** 0.5)
    assert again.eikonal == pytest.approx(3.5 - 0.5j)


def test_it_needs_a_metric():
    with pytest.raises(uaa.AccuracyError, match="without a metric"):
        _ = uaa.quasinormal_modes(uaa.PoschlTeller(9)).eikonal
