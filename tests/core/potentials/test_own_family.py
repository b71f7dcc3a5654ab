"""A family that gives only V and its strip, against the same V by other means."""

from dataclasses import dataclass

import numpy as np
import pytest

import uaa_core as uaa

from ..truth import eckart_log_ratio, mode_error


@dataclass(frozen=True)
class Sech(uaa.Potential):
    height: float
    width: float = 1.0

    @property
    def strip(self):
        return np.pi * self.width / 2

    def __call__(self, y):
        decay = np.exp(-2 * np.sqrt(np.asarray(y) ** 2) / self.width)
        return 4 * self.height * decay / (1 + decay) ** 2


class Gaussian(uaa.Potential):
    strip = 1.0

    def __call__(self, y):
        return 9 * np.exp(-(np.asarray(y) ** 2))


@pytest.mark.parametrize("width", [1, 0.01, 30])
@pytest.mark.parametrize(("k", "order"), [(0.6, 1), (5, 3), (9, 2)])
@pytest.mark.long(after=3)
def test_it_is_solved_as_the_built_in_one_is(k, order, width):
    own, built_in = (
        uaa.solve(potential, k / width, order=order)
        for potential in (Sech(25 / width**2, width), uaa.PoschlTeller(25 / width**2, 1 / width))
    )
    assert mode_error(own.uaa, built_in.uaa) < 1e-7
    assert mode_error(own.numerical, built_in.exact) < 1e-9
    assert (np.abs(own.uaa - built_in.exact) <= own.error_bound).all()


def test_it_scatters():
    k = [0.1, 2, 30]
    found = uaa.scatter(Sech(4), k, tolerance=1e-9).log_particle_number
    np.testing.assert_allclose(found, [eckart_log_ratio(4, 0, each) for each in k], atol=1e-9)
    own, typed = (
        uaa.scatter(each, [1, 3, 8], tolerance=1e-9).log_particle_number
        for each in (Gaussian(), uaa.Formula("9*exp(-y^2)"))
    )
    np.testing.assert_allclose(own, typed, atol=2e-9)


def test_a_family_that_is_not_analytic_or_not_whole_is_refused():
    class Kinked(Gaussian):
        def __call__(self, y):
            return np.exp(-np.abs(y))

    class Empty(uaa.Potential):
        strip = 1.0

    with pytest.raises(uaa.AccuracyError, match="analytic"):
        uaa.solve(Kinked(), 1)
    with pytest.raises(uaa.InputError, match="__call__"):
        uaa.solve(Empty(), 1)
