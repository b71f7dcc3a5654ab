import numpy as np
import pytest
from scipy.special import ai_zeros

import uaa_core as uaa

from ..truth import mode_error

PT, F = uaa.PoschlTeller, uaa.Formula


@pytest.mark.parametrize(
    ("k", "start", "initial"),
    [(1, 0, (1, 0)), (3**0.5, 0, (0, 1)), (1, -10, (1e-20, 1e-19))],
    ids=["even", "odd", "from far outside"],
)
def test_a_level_of_the_oscillator_cannot_be_followed_out(k, start, initial):
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        _ = uaa.solve(F("y^2"), k, start=start, initial=initial).numerical


def test_a_shorter_range_follows_it():
    y = np.linspace(-3, 3, 13)
    mode = uaa.solve(F("y^2"), 1, y, start=0, initial=(1, 0))
    np.testing.assert_allclose(mode.numerical, np.exp(-y * y / 2), atol=1e-10)


@pytest.mark.parametrize("name", ["uaa", "numerical"])
def test_a_decaying_airy_function_from_its_zero(name):
    mode = uaa.solve(F("y"), 1, [-5, 20], start=1 + ai_zeros(1)[0][0], initial=(0, 1))
    with pytest.raises(uaa.AccuracyError, match="decays into the barrier"):
        getattr(mode, name)


@pytest.mark.parametrize("height", [1, 1e-3, 1e-6])
def test_steps_of_whole_wavelengths_do_not_alias(height):
    for k in [32, 64, 96, 40 * np.pi, 256, 384, 768]:
        mode = uaa.solve(PT(height), k, np.linspace(-10, 10, 401))
        assert mode_error(mode.numerical, mode.exact) < 1e-10, k
