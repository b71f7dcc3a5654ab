"""Modes trapped between two peaks, numbered by their damping."""

import mpmath
import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.reference import collocation

APART = 24  # so far that each barrier feels under 1e-18 of the other


def pair(left, right):
    return uaa.Formula(f"{left}*sech(y + {APART / 2})^2 + {right}*sech(y - {APART / 2})^2")


def reflection(height, omega):
    """Of a Pöschl–Teller barrier at y = 0."""
    index, k, gamma = mpmath.sqrt(0.25 - height), -1j * omega, mpmath.gamma
    return (
        gamma(-k)
        * gamma(0.5 + index + k)
        * gamma(0.5 - index + k)
        / (gamma(k) * gamma(0.5 + index) * gamma(0.5 - index))
    )


def round_trip(left, right, half_waves):
    """The ω at which a wave comes back as it left, with so many half waves between the peaks."""

    def mismatch(omega):
        turn = mpmath.log(-reflection(left, omega)) + mpmath.log(-reflection(right, omega))
        return turn + 2j * omega * APART - 2j * mpmath.pi * half_waves

    return complex(mpmath.findroot(mismatch, mpmath.mpc(half_waves * np.pi / APART, -1e-3)))


@pytest.mark.long(after=1)
@pytest.mark.parametrize(
    ("left", "right", "count"), [(1, 1, 5), (2, 0.5, 8), (0.05, 0.1, 2), (9, 9, 5)]
)
def test_none_is_skipped_from_the_bottom_of_the_well(left, right, count):
    found = uaa.quasinormal_modes(pair(left, right), range(count), "numerical")
    exact = np.array([round_trip(left, right, n + 1) for n in range(count)])
    np.testing.assert_allclose(found.frequency, exact, rtol=0, atol=1e-12)
    np.testing.assert_allclose(found.frequency.imag, exact.imag, rtol=1e-3)


def test_damping_below_rounding_gives_no_number():
    with pytest.raises(uaa.AccuracyError, match="less than rounding"):
        uaa.quasinormal_modes(uaa.Formula("64*(sech(y - 3)^2 + sech(y + 3)^2)"), 0, "numerical")


@pytest.mark.parametrize(
    "spoil", [lambda omega: omega + 0.05, lambda omega: np.append(omega, 0.4 - 0.01j)]
)
def test_the_two_counts_must_agree(spoil, monkeypatch):
    on_paths = collocation.on_paths
    monkeypatch.setattr(collocation, "on_paths", lambda *given: spoil(on_paths(*given)))
    with pytest.raises(uaa.AccuracyError, match="independent count"):
        uaa.quasinormal_modes(uaa.Formula("sech(y - 3)^2 + sech(y + 3)^2"), 0, "numerical")


@pytest.mark.parametrize("how", [{}, {"tolerance": 1e-9}, {"method": "wkb"}])
def test_the_other_methods_point_to_the_one_that_works(how):
    with pytest.raises(uaa.AccuracyError, match=r'2 peaks.*method="numerical"'):
        uaa.quasinormal_modes(pair(1, 1), **how)
