import pickle
import tracemalloc

import numpy as np
import pytest
from scipy.special import eval_hermite, factorial

import uaa_core as uaa
from uaa_core.levels import by_uaa

from ..truth import log_uniform, rounds

F = uaa.Formula
N = np.arange(6)
CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-10}]
CLOSED = {
    "y^2": 2 * N + 1,
    "49*(1 - exp(-y))^2": 49 - (6.5 - N) ** 2,
    "-42*sech(y)^2": -((6.0 - N) ** 2),
    "-2/r": -1 / (N + 1) ** 2,
    "6/r^2 - 2/r": -1 / (N + 3) ** 2,
    "y^2 + 2/y^2": 4 * N + 5,
    "6*tan(y)^2": (N + 3) ** 2 - 6,
    "1e-8*(y - 900)^2": 1e-4 * (2 * N + 1),
}


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize("text", CLOSED)
def test_closed_forms(text, recipe):
    found = uaa.bound_states(F(text), **recipe)
    np.testing.assert_allclose(found.energy, CLOSED[text], rtol=1e-10)
    assert (np.abs(found.energy - CLOSED[text]) <= 3 * found.error_estimate).all()


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_the_quartic_oscillator(recipe):
    """From Matslise (pyslise 3.2.2)."""
    published = [1.0603620904841835, 3.7996730298013923, 7.455697937986737]
    np.testing.assert_allclose(
        uaa.bound_states(F("y^4"), 3, **recipe).energy, published, atol=1e-10
    )


@pytest.mark.parametrize("text", ["y^2", "49*(1 - exp(-y))^2", "6/r^2 - 2/r"])
def test_first_order_is_exact_where_bohr_and_sommerfeld_are(text):
    np.testing.assert_allclose(uaa.bound_states(F(text), 3).energy, CLOSED[text][:3], rtol=1e-10)


def test_orders_and_sweeps_close_in_and_know_their_error():
    for recipes in ([{"order": n} for n in (1, 2, 3)], [{"sweeps": n} for n in (0, 1, 2, 4)]):
        errors = []
        for recipe in recipes:
            found = uaa.bound_states(F("-42*sech(y)^2"), 2, **recipe)
            errors.append(abs(found.energy[1] + 25))
            assert found.error_estimate[1] == pytest.approx(errors[-1], abs=1e-9)
        assert (np.diff(np.log10(errors)) < -1).all()


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize(("height", "gap"), [(25, 0.1508778132425), (400, 2.881622579803e-9)])
def test_tunnelling_gaps(height, gap, recipe):
    """From power series at 300 digits."""
    found = uaa.bound_states(F("h*(y^2 - 1)^2", h=height), 2, **recipe)
    assert found.gap[0] == pytest.approx(gap, rel=1e-4, abs=0)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_gap_below_rounding_is_refused_and_neither_level_is_lost(recipe):
    found = uaa.bound_states(F("2000*(y^2 - 1)^2"), 3, **recipe)
    assert found.energy[1] - found.energy[0] < 1e-9 < 100 < found.energy[2] - found.energy[1]
    with pytest.raises(uaa.AccuracyError, match="less than doubles can tell"):
        _ = found.gap


@pytest.mark.parametrize("recipe", [*CONVERGED, {}], ids=str)
def test_the_oscillators_wavefunctions(recipe):
    y = np.linspace(-9, 9, 61)
    n = N[:, None]
    expected = eval_hermite(n, y) * np.exp(-y * y / 2) / np.sqrt(2.0**n * factorial(n) * np.pi**0.5)
    found = pickle.loads(pickle.dumps(uaa.bound_states(F("y^2"), **recipe)))
    np.testing.assert_allclose(found.wavefunction(y), expected, atol=1e-8)


def random_wells(seed, count):
    chance = np.random.default_rng(seed)

    def pick(low, high):
        return log_uniform(chance, low, high)

    makers = [
        lambda: F("h*(y^2 - 1)^2 + b*y", h=pick(0.1, 300), b=chance.choice([0, pick(1e-6, 10)])),
        lambda: F("-h*exp(-y^2) - b*exp(-(y - 3)^2)", h=pick(0.1, 100), b=pick(0.1, 100)),
        lambda: F("b*y^2 + h*cos(3*y)", b=pick(0.3, 3), h=pick(0.1, 15)),
        lambda: F("b/y^2 - h*exp(-y/9)/y", b=chance.choice([0, 2, 6]), h=pick(4, 30)),
        lambda: uaa.PoschlTeller(-pick(0.01, 1e4)),
    ]
    return [makers[index % len(makers)]() for index in range(count)]


HARD_WELLS = [
    F("10*(y^2 - 1)^2"),
    F("0.5536*y^2 + 9.206*cos(3*y)"),  # levels 2 and 3 lie in wells that level 0 hardly reaches
    F("7.516*(y^2 - 1)^2 + 5.23*y"),  # the hump's complex turning points are barely a close pair
    F("3.139*(y^2 - 1)^2 + 9.827*y"),  # a shoulder
]


@pytest.mark.filterwarnings("ignore:This potential binds only")
@pytest.mark.parametrize("well", [*HARD_WELLS, *random_wells(31, rounds(15))], ids=repr)
@pytest.mark.long(after=9)
def test_two_methods_find_the_same_levels_within_their_estimates(well):
    one, other = (uaa.bound_states(well, 8, **recipe) for recipe in CONVERGED)
    assert len(one.energy) == len(other.energy)
    error = np.abs(one.energy - other.energy)
    assert (error <= 3 * (one.error_estimate + other.error_estimate)).all()


def test_no_level_is_lost_between_narrow_windows(monkeypatch):
    monkeypatch.setattr(by_uaa, "_LEVELS_IN_WINDOW", 1)
    one, other = (uaa.bound_states(HARD_WELLS[1], 8, **recipe) for recipe in CONVERGED)
    np.testing.assert_allclose(one.energy, other.energy, rtol=1e-10)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_it_says_when_there_are_fewer(recipe):
    with pytest.warns(uaa.AccuracyWarning, match="binds only 2 levels"):
        found = uaa.bound_states(uaa.PoschlTeller(-24, alpha=2), **recipe)
    np.testing.assert_allclose(found.energy, [-16, -4], rtol=1e-10)


@pytest.mark.parametrize(
    ("text", "error", "says"),
    [
        ("sech(y)^2", uaa.AccuracyError, "no well"),
        ("y^3", uaa.AccuracyError, "no well"),
        ("-1/y^2", uaa.AccuracyError, "no lowest level"),
        ("sqrt(-1 - y^2)", uaa.InputError, "not real"),
    ],
)
def test_refusals(text, error, says):
    with pytest.raises(error, match=says):
        uaa.bound_states(F(text))


ODD_SCALES = {
    "-100000/(exp(100*y) - 1)": [-202500, -22500],  # Hulthén's
    "-1e5/y": -2.5e9 / (N + 1) ** 2,
    "-1000/y - 0.25/y^2": -1e6 / (2 * N + 1) ** 2,
    "-0.25*sec(y)^2": (N + 0.5) ** 2,
    "-0.001/y + 12/y^2": -2.5e-7 / (N + 4) ** 2,
    "-1e20*sech(y/1e-9)^2": -1e18 * (100.25**0.5 - 0.5 - N) ** 2,
    "(y - 1e5)^2": 2 * N + 1,
    "2/(y + 3)^2 + (y + 3)^2": 4 * N + 5,
}


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize("text", ODD_SCALES)
def test_closed_forms_at_other_scales(text, recipe):
    found = uaa.bound_states(F(text), len(ODD_SCALES[text]), **recipe)
    np.testing.assert_allclose(found.energy, ODD_SCALES[text], rtol=1e-10)
    assert (np.abs(found.energy - ODD_SCALES[text]) <= found.error_estimate).all()


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_wavefunction_goes_on_to_its_pole(recipe):
    y = np.pi / 2 - np.geomspace(1e-9, 1, 10)
    found = uaa.bound_states(F("-0.25*sec(y)^2"), 1, **recipe).wavefunction(y)[0]
    np.testing.assert_allclose(found, np.sqrt(np.cos(y) / 2), rtol=1e-6)


def test_a_distant_second_well_is_not_overlooked():
    wells = F("-6*sech(y)^2 - 12*sech(y - 30000)^2")
    with pytest.raises(uaa.AccuracyError, match=r'grow by .* Use method="numerical"'):
        uaa.bound_states(wells, 2, tolerance=1e-10)
    np.testing.assert_allclose(uaa.bound_states(wells, 2, "numerical").energy, [-9, -4], rtol=1e-9)


def by_sinc_collocation(potential, reach, points, count):
    y, step = np.linspace(-reach, reach, points, retstep=True)
    apart = np.arange(points) - np.arange(points)[:, None] + np.eye(points)
    matrix = 2 * (-1.0) ** apart.round() / apart**2
    np.fill_diagonal(matrix, np.pi**2 / 3)
    return np.linalg.eigvalsh(matrix / step**2 + np.diag(potential(y)))[:count]


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_lattice_in_a_trap(recipe):
    well = F("0.117*y^2 + 4.06*cos(2.68*y)")
    truth = by_sinc_collocation(well, 22, 400, 12)
    np.testing.assert_allclose(uaa.bound_states(well, 12, **recipe).energy, truth, atol=1e-10)


@pytest.mark.long
def test_a_hundred_levels_of_a_deep_lattice_need_no_large_matrix():
    well = F("y^2 + 500*cos(20*y)")
    tracemalloc.start()
    found = uaa.bound_states(well, 100, "numerical")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 80e6
    truth = by_sinc_collocation(well, 19, 1900, 100)
    np.testing.assert_allclose(found.energy, truth, atol=1e-8)


def test_first_order_warns_and_prints_only_its_sure_digits():
    with pytest.warns(uaa.AccuracyWarning, match=r"Level 0 may be off by 22%"):
        found = uaa.bound_states(F("y^4"))
    assert "; E = 1, 3.8, 7.4, 11.6," in repr(found)


def test_a_level_that_first_order_does_not_bind_lies_at_the_edge_with_its_whole_depth_as_error():
    with pytest.warns(uaa.AccuracyWarning):
        found = uaa.bound_states(uaa.PoschlTeller(-0.11), 1)  # s(s + 1) with s = 0.1
    assert -1e-5 < found.energy[0] < 0
    assert found.error_estimate[0] == pytest.approx(0.1**2, abs=1e-5)


@pytest.mark.parametrize("s", [0.002, 0.01])
def test_a_barely_bound_level_is_within_its_estimate(s):
    found = uaa.bound_states(F("-g*sech(y)^2", g=s * (s + 1)), 1, tolerance=1e-9)
    assert abs(found.energy[0] + s * s) <= found.error_estimate[0] < 1e-9 * s * s


def test_two_distant_wells_converge():
    wells = F("-30*sech(y)^2 - 28*sech(y - 9)^2")
    truth = by_sinc_collocation(lambda y: wells(y + 4.5), 24, 600, 6)
    np.testing.assert_allclose(uaa.bound_states(wells, tolerance=1e-10).energy, truth, rtol=1e-10)


def test_an_order_that_is_ignored_is_warned_of():
    with pytest.warns(uaa.AccuracyWarning, match="ignores order and sweeps"):
        uaa.bound_states(F("y^2"), 1, "numerical", order=2, sweeps=3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-3*sech(y)^2*(1 + 0.1*cos(y^3))", "over 2000 cells"),
        ("-3*sech(y)^2 + 1e-3*sqrt(20 - y)", "not real at y = 20"),
    ],
)
def test_a_range_that_is_cut_short_says_what_cut_it(text, cause):
    with pytest.warns(uaa.AccuracyWarning, match=f"may exist: .*({cause})"):
        uaa.bound_states(F(text), 100, "numerical")


@pytest.mark.parametrize(("text", "truth"), [("y^2 - 0.25/y^2", 2), ("-0.25*sec(y)^2", 0.25)])
def test_a_critical_pole_has_no_first_order_level_and_the_advice_works(text, truth):
    with pytest.raises(uaa.AccuracyError, match=r"lies on the pole.*Pass tolerance=1e-10"):
        uaa.bound_states(F(text), 1)
    assert uaa.bound_states(F(text), 1, tolerance=1e-10).energy == pytest.approx([truth], abs=1e-10)
