import numpy as np
import pytest

from components.studies.computations.ringing import with_units
from components.studies.jobs import complex_columns


def test_a_solar_mass_rings_at_twelve_kilohertz():
    table = with_units(complex_columns("numerical", np.array([0.3736717 - 0.0889623j])), 1, 1)
    assert (*table["hertz"], *table["milliseconds"]) == pytest.approx((12074, 0.05537), rel=1e-4)
