import io

import camb
import numpy as np
import pytest

import uaa_core as uaa

QUADRATIC = "(1.21e-6)^2*phi^2/2"


@pytest.mark.long
def test_camb_makes_of_the_table_what_it_makes_of_the_matching_power_law():
    found = uaa.pivot(uaa.Inflation(QUADRATIC, 3.5))
    settings = camb.set_params(
        H0=67.5, ombh2=0.022, omch2=0.122, tau=0.06, lmax=600, WantTensors=True
    )
    settings.set_for_lmax(600, lens_potential_accuracy=1)
    settings.max_l_tensor, settings.max_eta_k_tensor = 200, 1000
    settings.InitPower.set_params(
        As=found.amplitude, ns=found.tilt, nrun=found.running, r=found.ratio, nt=-found.ratio / 8
    )
    law = camb.get_results(settings).get_cmb_power_spectra(lmax=600)
    settings.set_initial_power_table(*found.camb(), effective_ns_for_nonlinear=found.tilt)
    ours = camb.get_results(settings).get_cmb_power_spectra(lmax=600)
    for kind in ("unlensed_scalar", "lensed_scalar"):
        assert np.abs(ours[kind][2:, :2] / law[kind][2:, :2] - 1).max() < 1e-3
    # Lensing alone makes these B modes. The tensors' law lacks their running.
    assert np.abs(ours["lensed_scalar"][2:, 2] / law["lensed_scalar"][2:, 2] - 1).max() < 3e-3
    assert np.abs(ours["tensor"][2:150, 2] / law["tensor"][2:150, 2] - 1).max() < 1e-2


def test_class_gets_three_bare_columns_with_no_aliased_oscillation():
    found = uaa.pivot(uaa.LoopCosmology(QUADRATIC, 1.0), e_folds=58)
    text = found.class_table()
    assert all(len(line.split()) == 3 and line[0].isdigit() for line in text.splitlines())
    k, scalar, _ = np.loadtxt(io.StringIO(text)).T
    assert (np.diff(k) > 0).all()
    assert k[2] < 1e-6 < 100 < k[-3]
    bounce = (k > 0.3 * found.per_megaparsec) & (k < 10 * found.per_megaparsec)
    assert bounce.sum() > 100
    assert np.abs(np.diff(np.log(scalar[bounce]), 2)).max() < 1e-2
