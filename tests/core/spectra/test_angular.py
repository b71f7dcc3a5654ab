"""The truth is CAMB, run at every ℓ on a table that resolves the feature."""

import re
from functools import cache
from importlib.resources import files

import camb
import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.errors import unwarned
from uaa_core.spectra.angular import angular_spectrum

QUADRATIC = "(1.21e-6)^2*phi^2/2"
SMOOTH = uaa.Inflation(QUADRATIC, 3.5)
BOUNCE = uaa.LoopCosmology(QUADRATIC, 0.97)


def sky_of(universe, e_folds=55, **options):
    return uaa.pivot(universe, e_folds, **options).angular_spectrum()


def rescaled(universe, per_megaparsec):
    return angular_spectrum(universe, per_megaparsec, 0.05, 2.1e-9, 0.965)


@cache
def transfer_functions():
    settings = camb.set_params(H0=67.36, ombh2=0.02237, omch2=0.12, tau=0.0544, mnu=0.06)
    settings.DoLensing, settings.max_l, settings.max_eta_k = False, 2550, 5100
    settings.set_accuracy(lSampleBoost=50)  # every ℓ
    settings.Accuracy.IntkAccuracyBoost = 2  # steps of at most 7e-5/Mpc, and 0.03 in ln k
    return camb.get_transfer_functions(settings)


def by_camb(k, power):
    results = transfer_functions()
    table = camb.initialpower.SplinedInitialPower()
    table.set_scalar_table(k, power)
    table.effective_ns_for_nonlinear = 0.965
    results.Params.set_initial_power(table)
    results.power_spectra_from_transfer()
    return results.get_unlensed_scalar_cls(2500, CMB_unit="muK")[2:, 0]


def truth(universe, per_megaparsec, k):
    with unwarned():
        found = uaa.primordial_spectrum(universe, k / per_megaparsec, tolerance=1e-3)
    return by_camb(k, found.smoothed()[0])


def table(count):
    return np.geomspace(5e-6, 0.6, count)


def check(sky, true):
    assert np.abs(sky.tt / true - 1).max() < 0.005
    assert (np.abs(sky.tt - true) <= sky.error_estimate).all()
    assert sky.relative_error.max() < 0.005


def test_a_smooth_spectrum_takes_few_modes_and_is_close_to_its_power_law():
    sky = sky_of(SMOOTH)
    assert np.array_equal(sky.ell, np.arange(2, 2501))
    assert int(re.search(r"(\d+) values of k", sky.computed_by)[1]) < 200
    assert sky.relative_error.max() < 0.005
    assert np.abs(sky.tt / sky.power_law - 1).max() < 0.02
    assert sky.cosmic_variance[[0, 10]] == pytest.approx(sky.tt[[0, 10]] * np.sqrt([0.4, 0.08]))
    assert "Planck 2018" in sky.cosmology


def test_the_matrix_is_small():
    assert len((files("uaa_core.spectra") / "angular_matrix.npz").read_bytes()) < 300_000


@pytest.mark.long
def test_the_power_law_is_cambs_at_any_pivot():
    sky, k = angular_spectrum(SMOOTH, 1e-6, 0.002, 3e-9, 0.9), table(2000)
    assert np.abs(sky.power_law / by_camb(k, 3e-9 * (k / 0.002) ** -0.1) - 1).max() < 0.005


def with_feature(shape):
    return uaa.Inflation(f"{QUADRATIC}*(1 + {shape})", 3.4)


@pytest.mark.long
@pytest.mark.parametrize(
    ("make", "count"),
    [
        (lambda: uaa.Inflation("1e-10*(1 - exp(-sqrt(2/3)*phi))^2", units="reduced"), 300),
        (lambda: with_feature("0.0015*tanh((phi - 3.03)/0.006)"), 2000),
        (lambda: with_feature("0.0003*tanh((phi - 2.98)/0.0015)"), 3000),
        (lambda: with_feature("0.0004*exp(-((phi - 2.94)/0.003)^2)"), 3000),
        (lambda: with_feature("1.5e-5*cos(phi/0.0004)*exp(-((phi - 3)/0.25)^8)"), 2500),
    ],
    ids=["plateau", "step", "sharp step", "bump", "monodromy"],
)
def test_features_are_within_half_a_percent_and_the_estimate(make, count):
    universe = make()
    with unwarned():  # of the tilt
        scale = uaa.pivot(universe).per_megaparsec
    check(rescaled(universe, scale), truth(universe, scale, table(count)))


@pytest.mark.long
def test_the_estimate_covers_a_step_too_sharp_for_the_nodes():
    universe = with_feature("0.002*tanh((phi - 3.04)/0.00015)")
    with unwarned():
        scale = uaa.pivot(universe).per_megaparsec
        sky = rescaled(universe, scale)
    error = np.abs(sky.tt - truth(universe, scale, table(12000)))
    assert (error <= sky.error_estimate).all()
    assert (error / sky.tt).max() > 0.005


def bounce_table(period, last):
    """Eight points to a period up to `last`; then ever fewer, so that it fades into its average."""
    k = [5e-6]
    while k[-1] < 0.6:
        k.append(k[-1] + min(0.02 * k[-1], period / 8.1 * max(1, k[-1] / last) ** 6))
    return np.array(k)


@pytest.mark.long
def test_a_bounces_fast_oscillation_averages_out():
    period = 1.1e-4  # per Mpc; CAMB's steps in k still resolve it
    scale = period / uaa.primordial_spectrum(BOUNCE, 1).period
    check(rescaled(BOUNCE, scale), truth(BOUNCE, scale, bounce_table(period, 0.015)))


@pytest.mark.long
def test_a_bounces_slower_oscillation_is_flagged_and_covered():
    period = 1.3e-3
    scale = period / uaa.primordial_spectrum(BOUNCE, 1).period
    with pytest.warns(uaa.AccuracyWarning, match="TT at ℓ = .* too sharp"):
        sky = rescaled(BOUNCE, scale)
    error = np.abs(sky.tt - truth(BOUNCE, scale, bounce_table(period, 0.35)))
    assert (error <= sky.error_estimate).all()
    assert (error / sky.tt).max() > 0.005


@pytest.mark.long
def test_a_bounce_at_the_largest_scales():
    found = uaa.pivot(BOUNCE)
    check(found.angular_spectrum(), truth(BOUNCE, found.per_megaparsec, table(600)))


@pytest.mark.long
def test_the_least_range_of_k_is_enough():
    """The truth has the longer modes too, from an earlier start on the same attractor."""
    short = uaa.Inflation(QUADRATIC, 3.25)
    scale = 4.999e-5 / short.k_range.low
    same = scale * uaa.pivot(short).k / uaa.pivot(SMOOTH).k
    check(rescaled(short, scale), truth(SMOOTH, same, table(300)))


@pytest.mark.parametrize(
    ("e_folds", "k_pivot", "cause", "sign"),
    [(68, 0.05, "no vacuum", -1), (1, 0.05, "never leave", 1), (3, 1e-4, "never leave", 1)],
)
def test_too_few_modes_are_refused_with_advice_that_works(e_folds, k_pivot, cause, sign):
    with unwarned(), pytest.raises(uaa.InputError, match=cause) as refusal:
        sky_of(SMOOTH, e_folds, k_pivot=k_pivot)
    assert refusal.value.field == "e_folds"
    change = int(re.search(r"it by (\d+)", refusal.value.reason)[1])
    assert sky_of(SMOOTH, e_folds + sign * change, k_pivot=k_pivot).relative_error.max() < 0.005


def test_too_short_an_inflation_is_refused_whatever_the_pivot():
    with pytest.raises(uaa.InputError, match="too short for any pivot"):
        sky_of(uaa.Inflation(QUADRATIC, 1.5), 5)
