"""A table as a potential, against the functions that its rows were taken from."""

import pickle

import numpy as np
import pytest
from scipy.special import erf

import uaa_core as uaa
from tests.core.truth import eckart_log_ratio, exact_mode, log_uniform, mode_error, rounds

Y = np.linspace(-12, 12, 301)
BARRIER = 25 / np.cosh(Y) ** 2


def to_digits(values, digits):
    return np.array([float(f"{value:.{digits - 1}e}") for value in values])


@pytest.mark.parametrize("digits", [5, 8, 17])
def test_a_rounded_barrier_is_solved_to_about_its_rounding(digits):
    table = uaa.Table(Y, to_digits(BARRIER, digits))
    rounding = max(5 * 10.0 ** (1 - digits), 1e-9)
    assert table.fit_error < 4 * rounding
    assert table.default_profile().is_lone_barrier
    y = np.linspace(-12, 12, 7)
    for k in (2, 5.1):
        mode = uaa.solve(table, k, y, tolerance=1e-9)
        assert mode_error(mode.uaa, exact_mode(k, 25, y, 12)) < rounding
        for options in ({"method": "numerical"}, {"tolerance": 1e-9}):
            found = uaa.scatter(table, k, **options).log_particle_number
            assert found == pytest.approx(eckart_log_ratio(25, 0, k), abs=rounding)


def test_ripples_of_rounding_are_not_peaks():
    table = uaa.Table(Y, BARRIER.round(4))
    assert len(table.unit_width().default_profile().extrema) == 1
    assert uaa.scatter(table, 4).log_particle_number == pytest.approx(
        eckart_log_ratio(25, 0, 4), abs=1e-3
    )


@pytest.mark.parametrize(
    ("text", "low", "high", "energy", "turns"),
    [
        ("y^2", -4, 4, 12, 1),
        ("20*(exp(-2*y) - 2*exp(-y))", -1, 6, -6, 1),
        ("(y^2 - 4)^2", -3, 3, 9, 3),
        ("(y - 900)^2", 897, 903, 20, 1),
    ],
)
def test_a_well_that_does_not_level_off(text, low, high, energy, turns):
    formula, y = uaa.Formula(text), np.linspace(low, high, 173)
    table = uaa.Table(y, formula(y).round(8))
    assert len(table.unit_width().default_profile().extrema) == turns
    assert table.default_range == (low, high)
    mode = uaa.solve(table, energy=energy, y=y, initial=(1, 0), tolerance=1e-9)
    shift = low + 3 if low > 50 else 0
    same = uaa.Formula(text.replace("(y - 900)", "y"))
    expected = uaa.solve(same, energy=energy, y=y - shift, initial=(1, 0)).numerical
    assert mode_error(mode.uaa, expected) < 1e-6
    with pytest.raises(uaa.InputError, match="levelled off"):
        table(high + 0.01)
    with pytest.raises(uaa.AccuracyError, match="data end"):
        uaa.scatter(table, 5)


@pytest.mark.parametrize(("width", "centre"), [(1e-9, 0), (200, 0), (1, 900)])
def test_any_scale_and_place_in_falling_order(width, centre):
    table = uaa.Table((centre + width * Y)[::-1], to_digits(BARRIER / width**2, 8)[::-1])
    found = uaa.scatter(table, 4 / width, tolerance=1e-9).log_particle_number
    assert found == pytest.approx(eckart_log_ratio(25, 0, 4), abs=1e-6)
    assert uaa.solve(table, 4 / width).y[[0, -1]].tolist() == list(table.default_range)


def random_table(chance):
    height, at, width = chance.uniform(1, 40), chance.uniform(-2, 2), chance.uniform(0.7, 2)
    shape = chance.choice(
        [
            lambda x: erf(x) + 1 / (1 + x**4),
            lambda x: np.cos(2 * x) * np.exp(-x * x / 4),
            lambda x: 1 / (1 + np.exp(2 * x * x - 6 - x).clip(0, 1e200)),
            lambda x: np.hypot(1, x),
            lambda x: x / np.cosh(x) ** 3 - 7,
        ]
    )
    even = np.linspace(-1, 1, int(log_uniform(chance, 200, 1500)))
    jitter = chance.uniform(-0.45, 0.45, len(even)) * (even[1] - even[0])
    y = 8 * [even, even + jitter, np.sinh(2 * even) / np.sinh(2)][chance.integers(3)]
    return y, lambda y: height * shape((y - at) / width)


@pytest.mark.long
def test_the_fit_error_is_honest_between_the_rows():
    chance = np.random.default_rng(11)
    for _ in range(rounds(20)):
        y, function = random_table(chance)
        digits = chance.choice([5, 8, 17])
        spoilt = [
            (y, to_digits(function(y), digits)),
            (y, function(y).round(digits)),
            (to_digits(y, digits + 1), to_digits(function(y), digits)),
            (y, function(y) + 10.0**-digits * chance.normal(size=len(y))),
        ]
        table = uaa.Table(*spoilt[chance.integers(4)])
        between = np.linspace(*table.default_range, 5003)
        error = np.abs(table(between) - function(between)).max()
        assert error < 2 * table.fit_error
        assert table.fit_error < 1e4 * error + 200 * 10.0**-digits


def test_missing_rows_show_in_the_error():
    kept = (Y < 0.3) | (Y > 1)
    table = uaa.Table(Y[kept], BARRIER[kept])
    assert np.abs(table(Y) - BARRIER).max() < 2 * table.fit_error < 0.01


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (np.exp(-abs(Y - 2)), "kink.* y = 2"),
        (BARRIER + 0.5 * abs(Y - 3.01), r"kink.* y = (2\.9|3)"),
        (5.0 * (Y > -3.03), r"jump.* y = -(2\.9|3)"),
        (BARRIER + 0.3 * (np.arange(301) == 200), "stray.* y = 4"),
        (BARRIER + np.random.default_rng(0).normal(0, 0.3, 301), "near y = .*noise"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_its_place(values, words):
    with pytest.raises(uaa.InputError, match=words):
        uaa.Table(Y, values)


@pytest.mark.parametrize(
    ("y", "values", "field"),
    [
        (Y[:7], BARRIER[:7], "y"),
        (Y, BARRIER[1:], "values"),
        (np.abs(Y), BARRIER, "y"),
        (Y.round(), BARRIER, "y"),
        (Y, BARRIER + 0j, "values"),
        (Y, np.where(Y > 0, np.nan, 1), "values"),
        (Y, 1e300 * BARRIER, "values"),
        (Y + 1e8, BARRIER, "values"),
        (np.arange(50_001), np.zeros(50_001), "y"),
    ],
)
def test_bad_arrays(y, values, field):
    with pytest.raises(uaa.InputError) as refusal:
        uaa.Table(y, values)
    assert refusal.value.field == field


def test_the_fewest_rows_and_a_constant():
    assert uaa.Table(range(8), np.arange(8) ** 2)(2.5) == pytest.approx(6.25, abs=1e-12)
    assert uaa.scatter(uaa.Table(Y, 0 * Y + 2), 3, method="numerical").transmission == 1
    assert uaa.Table(Y, 0 * Y)(0.1) == 0


def test_it_keeps_its_own_rows_and_pickles():
    values = BARRIER.copy()
    table = uaa.Table(Y, values)
    values[:] = 0
    copy = pickle.loads(pickle.dumps(table))
    assert np.array_equal(copy.defining_values(), (Y, BARRIER))
    assert copy(0.0) == pytest.approx(25)
    assert repr(copy).startswith("Table(301 rows, y from -12 to 12, fit_error=")
