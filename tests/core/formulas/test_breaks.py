import numpy as np
import pytest

import uaa_core as uaa

PI = np.pi


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("step(1 - abs(x))", [-1, 1]),  # the kink of abs is hidden by the step
        ("step(1e-12 - (x - 3)^2)", [3 - 1e-6, 3 + 1e-6]),
        ("step(1e-18 - x^2)", [-1e-9, 1e-9]),
        ("sign(1/x)", [0]),
        ("max(-1/abs(x), -10)", [-0.1, 0.1]),
        ("abs(sin(x))", PI * np.arange(-3, 4)),
        ("step(sin(pi*x))*(0 < x < 4.5)", [0, 1, 2, 3, 4, 4.5]),
        ("step(x - 0.3) + step(3*x - 0.9)", [0.3]),
        ("abs(sech(x)^2 - 1)", []),
        ("abs(tanh(1.5^x))", []),
    ],
)
def test_they_are_found_from_the_formula(text, truth):
    found = uaa.Formula(text).breaks(-10, 10)
    np.testing.assert_allclose(found, truth, rtol=1e-12, atol=1e-40)
    assert uaa.Formula(text).has_breaks == bool(len(truth))


def test_each_stretch_is_v_there_and_smooth_beyond():
    text = "min(x^2, 4) + 3*sign(x - 1)*abs(x)"
    stretches = uaa.Formula(text).stretches(-3, 3)
    assert [each.high for each in stretches] == pytest.approx([-2, 0, 1, 2, 3])
    for each in stretches:
        x = np.linspace(each.low, each.high, 7)[1:-1]
        truth = np.minimum(x * x, 4) + 3 * np.sign(x - 1) * np.abs(x)
        np.testing.assert_allclose(each.potential(x), truth, atol=1e-14)
    assert stretches[2].potential(5.0) == 25 - 15


def test_too_many_are_refused():
    with pytest.raises(uaa.InputError, match="too many jumps"):
        uaa.solve(uaa.Formula("step(sin(100*x))"), 2)
