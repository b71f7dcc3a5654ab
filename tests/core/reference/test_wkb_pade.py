"""WKB with Padé approximants, against closed forms and Leaver's published frequencies."""

import cmath

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.reference import wkb_pade


def mode(potential, overtone):
    unit = potential.unit_width()
    series = unit.series(np.array([unit.peak().position]), wkb_pade.TERMS)[:, 0]
    omega, spread = wkb_pade.frequency(series, overtone)
    return omega / potential.unit, spread / potential.unit


def polynomial(*coefficients):
    return np.pad(np.array(coefficients, float), (0, wkb_pade.TERMS - len(coefficients)))


@pytest.mark.parametrize("height", [4, 25, 1e4])
@pytest.mark.parametrize("overtone", [0, 1, 3])
def test_poschl_teller(height, overtone):
    exact = cmath.sqrt(height - 0.25) - 1j * (overtone + 0.5)
    omega, spread = mode(uaa.PoschlTeller(height), overtone)
    assert abs(omega - exact) < 1e-7 * abs(exact)
    assert spread < 1e-5 * abs(exact)


@pytest.mark.parametrize(
    ("overtone", "published", "allowed"),
    [
        (0, 0.373672 - 0.088962j, 2e-5),
        (1, 0.346711 - 0.273915j, 6e-4),
        (2, 0.301053 - 0.478277j, 9e-3),
        (3, 0.251505 - 0.705148j, 2e-2),
    ],
)
def test_schwarzschild(overtone, published, allowed):
    omega, spread = mode(uaa.ReggeWheeler(2), overtone)
    assert abs(omega - published) < allowed * abs(published)
    assert 1e-2 < spread / abs(omega - published) < 1e2


@pytest.mark.parametrize("overtone", [0, 7])
def test_a_parabola_is_exact_though_its_table_is_degenerate(overtone):
    omega, spread = wkb_pade.frequency(polynomial(9, 0, -4), overtone)
    assert omega == pytest.approx(cmath.sqrt(9 - 2j * (2 * overtone + 1)), rel=1e-14)
    assert spread < 1e-14


@pytest.mark.parametrize(
    "series", [(1, 0, 1), (1, 0, 0, 0, -1), (1, 0, -1, np.nan), (1, 0, -1e-200, 1)]
)
def test_refuses_what_is_no_rounded_barrier(series):
    with pytest.raises(uaa.AccuracyError, match="WKB"):
        wkb_pade.frequency(polynomial(*series), 0)
