import numpy as np
import pytest

import uaa_core as uaa


@pytest.mark.parametrize(
    ("hole", "overtone"), [(uaa.ReggeWheeler(100), 7), (uaa.ReggeWheeler(100, 2, 1, 0.02), 4)]
)
@pytest.mark.long
def test_leaver_at_a_high_multipole(hole, overtone):
    """There the asymptotic series is good to rounding."""
    found, series = (
        uaa.quasinormal_modes(hole, range(overtone + 1), method).frequency
        for method in ("numerical", "uaa")
    )
    np.testing.assert_allclose(found, series, rtol=1e-10)
    if not hole.cosmological_constant:
        assert found[4] == pytest.approx(19.333424388 - 0.866093965j, abs=1e-9)
