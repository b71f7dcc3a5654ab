from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import uaa_core as uaa


@pytest.mark.long
def test_a_scan_in_another_process_has_poschl_tellers_closed_form():
    heights = np.array([[4.0], [9.0]])
    barriers = [uaa.Formula("h*sech(y)^2", h=height) for height in heights[:, 0]]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        scan = uaa.quasinormal_scan(barriers, (1, 0), "numerical", executor=pool)
    truth = np.sqrt(heights - 0.25) - 1j * np.array([1.5, 0.5])
    np.testing.assert_allclose(scan.frequency.filled(0), truth, atol=1e-9)
    assert not scan.refusals


@pytest.mark.filterwarnings("ignore:.*may be off by:uaa_core.AccuracyWarning")
def test_a_refusal_masks_its_own_cell_and_no_other():
    scan = uaa.quasinormal_scan([uaa.ReggeWheeler(0, spin=0), uaa.ReggeWheeler(2)], (0, 3))
    assert scan.frequency.mask.tolist() == [[False, True], [False, False]]
    assert scan.error_estimate.mask.tolist() == scan.frequency.mask.tolist()
    assert list(scan.refusals) == [(0, 1)]
    assert "1 refused" in repr(scan)


@pytest.mark.parametrize(
    ("potentials", "overtones", "field"),
    [([], 0, "potentials"), (uaa.Zerilli(2), 0, "potentials"), ([uaa.Zerilli(2)], [], "overtones")],
)
def test_bad_input_is_named(potentials, overtones, field):
    with pytest.raises(uaa.InputError) as raised:
        uaa.quasinormal_scan(potentials, overtones)
    assert raised.value.field == field
