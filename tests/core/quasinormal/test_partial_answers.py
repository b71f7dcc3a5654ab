"""An overtone that is refused does not take the others with it."""

import numpy as np
import pytest

import uaa_core as uaa

FUNDAMENTAL = 0.1104549390804 - 0.1048957170869j  # Schwarzschild's scalar with ℓ = 0


@pytest.fixture(scope="module")
def found():
    return uaa.quasinormal_modes(uaa.ReggeWheeler(0, spin=0), [7, 0], order=3)


pytestmark = pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")


def test_the_resolved_overtones_stand(found):
    frequency, error = map(found.where_resolved, ("frequency", "error_estimate"))
    assert np.isnan([frequency[0], error[0], found.where_resolved("order")[0]]).all()
    assert abs(frequency[1] - FUNDAMENTAL) < 3 * error[1] < 0.1
    assert list(found.refusals) == [7]
    assert "overtone 7" in found.refusals[7]


@pytest.mark.parametrize(
    "name", ["frequency", "error_estimate", "relative_error", "quality_factor", "order"]
)
def test_a_gap_is_never_read_silently(found, name):
    with pytest.raises(uaa.AccuracyError, match=rf'overtone 7.*where_resolved\("{name}"\)'):
        getattr(found, name)
    assert np.isnan(found.where_resolved(name)).tolist() == [True, False]


def test_a_gap_prints_as_refused(found):
    assert "n=7: refused, n=0: 0.1" in repr(found)
    assert "nan" not in repr(found) + found._repr_html_()


def test_the_call_is_refused_if_nothing_is_resolved():
    with pytest.raises(uaa.AccuracyError, match="overtone 6"):
        uaa.quasinormal_modes(uaa.ReggeWheeler(0, spin=0), [6, 7])


def test_the_quality_factor():
    found = uaa.quasinormal_modes(uaa.PoschlTeller(25.25), count=2)  # ω = 5 − i(n + ½)
    assert found.quality_factor == pytest.approx([5, 5 / 3])
    assert found.refusals == {}
