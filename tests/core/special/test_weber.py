import numpy as np
import pytest

import uaa_core as uaa

from ..truth import mp, weber


def pair_error(a, x, found, truth):
    scale = (1 + abs(x * x / 4 - a)) ** 0.5
    miss = mp.hypot(scale * (found[0] - truth[0]), found[1] - truth[1])
    return float(miss / mp.hypot(scale * truth[0], truth[1]))


def allowed(a, x):
    return 1e-12 + 1e-13 * abs(a) + 1e-15 * x * x


@pytest.mark.parametrize("a", [-200, -20.5, -20, -4, 0, 1e-9, 5.01, 8, 50, 200])
@pytest.mark.long(after=6)
def test_matches_high_precision(a):
    turning = 2 * max(a, 0) ** 0.5
    x = np.array([-300, -turning - 9, -turning, -1, 0, 5.01, turning, turning + 5, 60, 300])
    for point, *found in zip(x, *uaa.weber_w(a, x), strict=True):
        assert pair_error(a, point, found, weber(a, point)) <= allowed(a, point)


def test_agrees_with_mpmaths_own():
    assert uaa.weber_w(3.4, -2.5)[0] == pytest.approx(float(mp.pcfw(3.4, -2.5)), rel=1e-13)


def test_matches_high_precision_at_random_points():
    chance = np.random.default_rng(1)
    for a, x in zip(chance.uniform(-30, 30, 40), chance.uniform(-25, 25, 40), strict=True):
        assert pair_error(a, x, uaa.weber_w(a, x), weber(a, x)) <= allowed(a, x)


@pytest.mark.parametrize("x", [-40, 0, 17.3])
def test_serves_k_of_a_thousand(x):
    assert pair_error(-999, x, uaa.weber_w(-999, x), weber(-999, x)) <= allowed(-999, x)


@pytest.mark.parametrize("a", [-1000, -200, -3, 0, 0.5, 30, 200])
def test_wronskian_is_one(a):
    x = np.linspace(-500, 500, 20001)
    (w, dw), (mirrored, mirrored_dw) = uaa.weber_w(a, x), uaa.weber_w(a, -x)
    np.testing.assert_allclose(-w * mirrored_dw - dw * mirrored, 1, rtol=1e-12)


def test_keeps_the_shape_of_x():
    assert uaa.weber_w(1, np.zeros((2, 3)))[1].shape == (2, 3)
    assert uaa.weber_w(1, [])[0].shape == (0,)
    assert isinstance(uaa.weber_w(1, 2.0)[0], float)


@pytest.mark.parametrize(
    ("a", "x", "field"),
    [(201, 0, "a"), (np.nan, 0, "a"), (1j, 0, "a"), (0, [np.inf], "x"), (0, 1e5, "x")],
)
def test_refuses_outside_its_range(a, x, field):
    with pytest.raises(uaa.InputError) as refusal:
        uaa.weber_w(a, x)
    assert refusal.value.field == field
