"""A callable as a potential, against the callable itself, closed forms and the same V as text."""

import math
import pickle

import mpmath
import numpy as np
import pytest

import uaa_core as uaa
from components.studies.jobs import _canonical
from tests.core.truth import eckart_log_ratio, exact_mode, log_uniform, mode_error, rounds
from uaa_core.special import chebyshev


def gaussian(y):
    return 9 * np.exp(-y * y)


@pytest.fixture(scope="module")
def barrier():
    return uaa.Function(gaussian, low=-12, high=12)


def test_it_matches_the_function_and_says_how_well(barrier):
    y = np.linspace(-40, 40, 5003)
    assert np.abs(barrier(y) - gaussian(y)).max() <= barrier.fit_error < 1e-13
    assert f"fit_error={barrier.fit_error:.2g}" in repr(barrier)
    assert barrier.default_range == (-12, 12)


def test_series_and_cells_are_good_to_rounding(barrier):
    unit, reach = barrier.unit_width(), np.linspace(-1, 1, 5)
    for y in np.linspace(-6, 6, 25):
        step = min(unit.default_profile().taylor_radius(y), 0.8) * reach
        summed = np.polynomial.polynomial.polyval(step, unit.series(np.array(y), 97))
        assert summed == pytest.approx(gaussian(y + step), abs=1e-12)
    assert chebyshev.tail(unit(chebyshev.nodes(unit.default_profile().edges))).max() < 1e-13
    assert unit.default_profile().is_lone_barrier


@pytest.mark.parametrize("k", [1, 2.99, 4])
@pytest.mark.parametrize("options", [{}, {"order": 2}, {"sweeps": 2}, {"tolerance": 1e-9}])
def test_modes_are_those_of_the_formula(barrier, k, options):
    y = np.linspace(-12, 12, 41)
    expected = uaa.solve(uaa.Formula("9*exp(-y^2)"), k, y, **options).uaa
    assert mode_error(uaa.solve(barrier, k, y, **options).uaa, expected) < 1e-9


def test_a_mode_against_the_exact_one_where_the_tails_have_not_quite_died():
    y = np.linspace(-14, 14, 9)
    potential = uaa.Function(lambda y: 25 / math.cosh(y) ** 2, -9, 9)
    mode = uaa.solve(potential, 4, y, tolerance=1e-9)
    assert mode_error(mode.uaa, exact_mode(4, 25, y, 14)) < 1e-9


@pytest.mark.parametrize("options", [{"method": "numerical"}, {"tolerance": 1e-9}])
@pytest.mark.parametrize(("width", "centre"), [(1, 0), (1e-9, 3e-9), (200, 0), (1, 900)])
def test_scattering_at_any_scale_and_place(width, centre, options):
    def eckart(y):
        x = (y - centre) / width
        return (6 / np.cosh(x) ** 2 + 1 + np.tanh(x)) / width**2

    potential = uaa.Function(eckart, centre - 18 * width, centre + 20 * width)
    k = np.array([1.6, 2.6, 3.5])
    found = uaa.scatter(potential, k / width, **options).log_particle_number
    assert found == pytest.approx([eckart_log_ratio(6, 2, each) for each in k], abs=1e-9)
    assert potential.unit_fit_error == potential.fit_error * potential.width**2
    assert potential.unit_width().unit_fit_error == potential.unit_fit_error


@pytest.mark.parametrize(
    "function",
    [
        lambda y: math.exp(-y * y),
        lambda y: mpmath.exp(-y * y),
        lambda y: np.exp(-y * y) if abs(y) < 100 else 0,
        lambda y: np.exp(-np.sum(y * y)),
        lambda y: np.exp(-np.max(y * y)) + 0 * y,
        lambda y: np.array([math.exp(-each * each) for each in y]),
        lambda y: np.exp(-np.square(y, out=y if isinstance(y, np.ndarray) else None)),
    ],
)
def test_any_way_of_taking_y(function):
    assert uaa.Function(function, -7, 7)(0.5) == pytest.approx(math.exp(-0.25), abs=1e-13)


def test_it_is_asked_only_within_its_range():
    asked = []
    uaa.Function(lambda y: asked.extend(np.ravel(y)) or 1 / y, 0.1, 3)
    assert (min(asked), max(asked)) == (0.1, 3)
    assert np.isrealobj(np.array(asked))


@pytest.mark.parametrize(
    ("spoil", "error"),
    [(np.float32, 3e-6), (lambda v: np.round(v, 5), 4e-5), (lambda v: np.round(v, 8), 4e-8)],
)
def test_a_rounded_function(spoil, error):
    potential, y = uaa.Function(lambda y: spoil(gaussian(y)), -8, 8), np.linspace(-9, 9, 999)
    assert np.abs(potential(y) - gaussian(y)).max() <= potential.fit_error < error


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda y: np.exp(-abs(y - 1.5)), r"kink.* y = 1\.(5|49)"),
        (lambda y: gaussian(y) + 1e-3 * abs(y - 1.5), r"kink.* y = 1\.(5|49)"),
        (lambda y: gaussian(y) + 1e-6 * (y > 2), r"jump.* y = (2|1\.99)"),
        (lambda y: 5.0 * (abs(y) < 1), r"jump.* y = -?(1|0\.99)"),
        (lambda y: 1 / (y - 0.3337), r"y = 0\.33"),
        (lambda y: gaussian(y) + 0.01 * np.sin(1e7 * (y + 9) ** 2), "noise"),
        (np.sqrt, "nan at y = -"),
        (math.log, "fails at y = -"),
        (lambda y: 1j + y, "must be real"),
        (lambda y: None, "one real number"),
        (lambda y: (y, y), "one real number"),
        ("y^2", "callable"),
    ],
)
def test_what_cannot_be_fitted_is_refused(function, words):
    with pytest.raises(uaa.InputError, match=words):
        uaa.Function(function, -8, 8)


@pytest.mark.parametrize("ends", [(1, 1), (2, 1), (0, math.inf), (1e9, 1e9 + 1), (0, 1e-200)])
def test_bad_ranges(ends):
    with pytest.raises(uaa.InputError):
        uaa.Function(np.sin, *ends)


def test_only_an_end_that_levels_off_is_continued():
    morse = uaa.Function(lambda y: 20 * (np.exp(-2 * y) - 2 * np.exp(-y)), -1, 30)
    assert morse(40.0) == pytest.approx(0, abs=1e-13)
    for beyond in (lambda: morse(-1.01), lambda: morse.profile(-2, 0)):
        with pytest.raises(uaa.InputError, match="must not pass -1"):
            beyond()
    with pytest.raises(uaa.InputError, match="from -1 to"):
        uaa.solve(morse, 1, [-2, 0])
    with pytest.raises(uaa.AccuracyError, match=r"on the left.*data end"):
        uaa.scatter(morse, 1)
    with pytest.raises(uaa.AccuracyError, match="still changing"):
        uaa.scatter(uaa.Function(lambda y: 9 / (1 + y * y), -30, 30), 1)


def test_the_fit_is_pickled_and_keys_a_cache():
    first, same, other = (uaa.Function(lambda y, h=h: h * gaussian(y), -7, 7) for h in (1, 1, 2))
    uaa.scatter(first, 2, method="numerical")
    assert first.unit_width().default_profile().inverted.extrema
    copy = pickle.loads(pickle.dumps(first))
    assert copy(0.3) == first(0.3)
    assert _canonical(copy) == _canonical(same) != _canonical(other)


def test_random_bumps_are_fitted_honestly():
    chance = np.random.default_rng(5)
    for _ in range(rounds(8)):
        bumps = [
            (chance.uniform(-30, 30), chance.uniform(-4, 4), log_uniform(chance, 0.02, 2))
            for _ in range(3)
        ]

        def bumpy(y, bumps=bumps):
            return sum(h * np.exp(-np.hypot(1, (y - at) / width)) for h, at, width in bumps)

        potential, y = uaa.Function(bumpy, -10, 10), chance.uniform(-10, 10, 3000)
        assert np.abs(potential(y) - bumpy(y)).max() < min(2 * potential.fit_error, 1e-10), bumps
