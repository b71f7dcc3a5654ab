"""De Sitter space: steep modes, and those on the imaginary axis."""

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.reference import hyperboloidal, two_horizons

DE_SITTER = "1 - 2/r - L*r^2/3"


def scalar(ell, constant, is_typed):
    if is_typed:
        return uaa.Metric(DE_SITTER, L=constant).potential("scalar", ell)
    return uaa.ReggeWheeler(ell, 0, 1, constant)


# The frequencies here are from collocation and shooting in r, in a separate program.
@pytest.mark.long(after=1)
@pytest.mark.parametrize("is_typed", [False, True])
@pytest.mark.parametrize(
    ("ell", "constant", "n", "known"),
    [
        (0, 0.06, 0, 0.0634559515953 - 0.0948253123319j),
        (0, 0.03, 0, 0.0902307300492 - 0.1029953691696j),
        (2, 0.03, 3, 0.3490513916796 - 0.6162959161471j),
    ],
)
def test_modes_too_steep_for_the_usual_paths(ell, constant, n, known, is_typed):
    found = uaa.quasinormal_modes(scalar(ell, constant, is_typed), n, "numerical")
    assert abs(found.frequency[0] - known) < (1e-8 if n else 1e-12)


@pytest.mark.long
def test_sweeps_reach_a_steep_mode_too():
    found = uaa.quasinormal_modes(scalar(0, 0.06, True), tolerance=1e-10)
    assert abs(found.frequency[0] - (0.0634559515953 - 0.0948253123319j)) < 1e-12


def test_a_steep_mode_that_collocation_does_not_see_is_refused(monkeypatch):
    eigenvalues = hyperboloidal.eigenvalues
    monkeypatch.setattr(hyperboloidal, "eigenvalues", lambda *given: eigenvalues(*given) + 0.1)
    with pytest.raises(uaa.AccuracyError):
        uaa.quasinormal_modes(scalar(0, 0.06, False), 0, "numerical")


@pytest.mark.parametrize("is_typed", [False, True])
def test_only_those_less_damped_than_the_last_overtone_are_listed(is_typed):
    hole = scalar(1, 0.06, is_typed)
    assert not len(uaa.quasinormal_modes(hole, 0, "numerical").overdamped)
    found = uaa.quasinormal_modes(hole, 1, "numerical")
    assert found.overdamped == pytest.approx([-0.1410025291857j], abs=1e-10)
    assert 0 < found.overdamped_error[0] < 1e-9


@pytest.mark.long(after=1)
@pytest.mark.parametrize(
    ("field", "ell", "multiples"),
    [
        ("scalar", 1, [1, 3, 4, 5]),
        ("scalar", 0, [2, 3, 4, 5]),  # and ω = 0, which is left out
        ("electromagnetic", 1, [2, 3, 4, 5]),
        ("dirac", 1, [1.5, 2.5, 3.5, 4.5]),
    ],
)
def test_a_small_hole_has_those_of_empty_de_sitter_space(field, ell, multiples):
    """They are multiples of −i√(Λ/3)."""
    hole = uaa.Metric(DE_SITTER, L=0.001).potential(field, ell)
    found = uaa.quasinormal_modes(hole, 0, "wkb").overdamped
    assert found == pytest.approx(-1j * np.sqrt(0.001 / 3) * np.array(multiples), rel=0.02)


def test_they_are_per_unit_of_y():
    found = uaa.quasinormal_modes(uaa.ReggeWheeler(1, 0, 10, 0.0003), 1, "numerical")
    assert found.overdamped == pytest.approx([-0.00998516094284j], abs=1e-12)


def test_a_pair_that_the_signs_miss_is_refused(monkeypatch):
    class WithAClosePair(two_horizons.HorizonWronskian):
        def __call__(self, omega):
            return super().__call__(omega) * (omega + 0.3j) * (omega + 0.300001j)

    monkeypatch.setattr(two_horizons, "HorizonWronskian", WithAClosePair)
    found = uaa.quasinormal_modes(scalar(1, 0.06, False), 0, "numerical")
    with pytest.raises(uaa.AccuracyError, match="cannot all be found"):
        _ = found.overdamped


@pytest.mark.parametrize(
    "potential",
    [uaa.Zerilli(2), uaa.PoschlTeller(25), uaa.Metric("1 - 2/r + 1/r^2").potential("scalar", 2)],
)
def test_there_are_none_without_a_cosmological_horizon(potential):
    found = uaa.quasinormal_modes(potential, 0, "wkb")
    assert found.overdamped.shape == found.overdamped_error.shape == (0,)


def test_a_formula_is_not_said_to_have_none():
    with pytest.raises(uaa.AccuracyError, match="tails"):
        _ = uaa.quasinormal_modes(uaa.Formula("9*sech(y)^2"), 0, "wkb").overdamped
