"""A refusal on a page advises only what can be done there, and doing it works."""

import re

import numpy as np
import pytest

import uaa_core as uaa
from components.inputs.advice import worded
from uaa_core import limits


def test_a_page_with_no_tolerance_is_not_told_to_set_one():
    error = limits.missed("The spectrum", 3e-6, 1e-7)
    assert worded(error).endswith("Set the tolerance to 1e-05.")
    assert worded(error, has_tolerance=False) == "The spectrum is good to 3e-06 only, not 1e-07."


@pytest.mark.parametrize("error", [np.nan, np.inf, 3.0])
def test_an_error_that_no_tolerance_allows_gets_no_such_advice(error):
    assert str(limits.missed("It", error, 1e-7)) == "It cannot be had to even one digit."


def test_the_tolerance_that_is_advised_works():
    universe = uaa.LoopCosmology("m^2*phi^2/2", 1.2, vacuum="bounce", m=1.21e-6)
    k = universe.k_range.low * (1 + 1e-7)  # where the vacuum barely exists
    with pytest.raises(uaa.AccuracyError, match="Pass tolerance=") as refusal:
        uaa.primordial_spectrum(universe, k, tolerance=1e-10)
    advised = float(re.search(r"to (\S+)\.$", worded(refusal.value))[1])
    found = uaa.primordial_spectrum(universe, k, tolerance=advised)
    assert 1e-10 < found.error_estimate < 10 * advised
