import numpy as np
import pytest
from scipy.special import ai_zeros

import uaa_core as uaa

F, N = uaa.Formula, np.arange(4)
CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-9}]


@pytest.mark.parametrize("recipe", [*CONVERGED, {}], ids=str)
def test_hydrogen_in_atomic_units_and_in_ev(recipe):
    atomic = uaa.bound_states(
        F("-1/r"), 4, units=uaa.Units("bohr", "hartree", "electron"), **recipe
    )
    np.testing.assert_allclose(atomic.energy, -0.5 / (N + 1) ** 2, rtol=1e-9)
    # CODATA: e²/4πε₀ = 1.43996455 eV·nm, Ry = 13.6056931 eV, and a₀ = 0.0529177211 nm.
    usual = uaa.bound_states(
        F("-1.43996455/r"), 1, units=uaa.Units("nm", "eV", "electron"), **recipe
    )
    assert usual.energy[0] == pytest.approx(-13.6056931, rel=3e-8)
    r, bohr = np.array([0.02, 0.1]), 0.0529177211
    truth = 2 * r * np.exp(-r / bohr) / bohr**1.5
    np.testing.assert_allclose(usual.wavefunction(r)[0], truth, rtol=1e-6 if recipe else 0.02)
    assert " eV; " in repr(usual)
    assert "E (eV)" in usual._repr_html_()


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_neutron_bounces_on_a_mirror_in_si_units(recipe):
    mass, hbar = 1.674927500e-27, 1.054571817e-34
    units = uaa.Units("m", "J", "neutron")
    found = uaa.bound_states(F("w*z", w=9.81 * mass), 4, between=(0, None), units=units, **recipe)
    truth = -ai_zeros(4)[0] * (0.5 * mass * (9.81 * hbar) ** 2) ** (1 / 3)
    np.testing.assert_allclose(found.energy, truth, rtol=1e-8)
    assert (found.error_estimate < 1e-10 * truth).all()


@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize(("reach", "fewest"), [(2.6, 1), (3.3, 3), (4.1, 5), (5.0, 9)])
def test_rows_that_end_early_give_the_levels_that_they_fix(reach, fewest, recipe):
    y = np.linspace(-reach, 1.2 * reach, 40)
    found = uaa.bound_states(uaa.Table(y, y * y), 30, **recipe)
    missed = np.abs(found.energy - (2 * np.arange(len(found.energy)) + 1))
    assert fewest <= len(missed) < reach**2 / 2
    assert (missed <= found.error_estimate).all()
    assert (found.error_estimate < 5 * missed + 1e-6).all()
    assert "wider levels may exist" in found.shortage


def test_what_cannot_be_told_from_the_continuum_has_its_unit():
    with pytest.warns(uaa.AccuracyWarning, match=r"only 1 level, apart from any within \S+ MeV of"):
        uaa.bound_states(F("-35*(r < 2.1)"), between=(0, None), units=uaa.Units("fm", "MeV", 0.504))
