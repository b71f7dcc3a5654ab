"""All results print, estimate and warn alike. The truth is closed forms and published values."""

import cmath
import dataclasses
import html
import math
import re
import warnings
from decimal import Decimal
from functools import cache

import camb
import numpy as np
import pytest

import uaa_core as uaa
from tests.core.truth import eckart_log_ratio, exact_mode
from uaa_core.modes import solutions
from uaa_core.support.digits import sure_digits

PT, F = uaa.PoschlTeller, uaa.Formula
HOLE = uaa.ReggeWheeler(2)
# From Leo C. Stein's qnm 0.4.4, to twelve decimals.
SCHWARZSCHILD = [0.3736716844180 - 0.0889623156889j, 0.346710996879 - 0.273914875291j]
QUARTIC = np.array([1.0603620904841829, 3.7996730298013941, 7.4556979379867383])
Y, K = np.linspace(-4, 4, 5), np.array([1, 3.5, 4.5, 8])

# Power-law inflation, ended by a cliff long after the modes' exit: Lyth and Stewart's spectra.
EPSILON, HEIGHT = 0.05, 1e-12
HUBBLE = math.sqrt(8 * math.pi * HEIGHT / (3 - EPSILON))
POWER_LAW = uaa.Inflation(
    "h*exp(-s*phi)*(1 - exp(20*(phi - 4)))^2",
    0,
    HUBBLE * math.sqrt(EPSILON / (4 * math.pi)),
    h=HEIGHT,
    s=math.sqrt(16 * math.pi * EPSILON),
)
MODES = HUBBLE * np.array([2e3, 1e7])


def power_law(k):
    nu = 1.5 + EPSILON / (1 - EPSILON)
    at_exit = HUBBLE * (k / HUBBLE) ** (-EPSILON / (1 - EPSILON))
    shape = 2 ** (nu - 1.5) * math.gamma(nu) / math.gamma(1.5) * (1 - EPSILON) ** (nu - 0.5)
    scalar = (shape * at_exit) ** 2 / (math.pi * EPSILON)
    return {"Scalar": scalar, "Tensor": 16 * EPSILON * scalar}


def of_pivot(found):
    tilt = 1 - 2 * EPSILON / (1 - EPSILON)
    return {"n_s": [tilt], "A_s": [power_law(found.k)["Scalar"]], "running": [0], "r": [0.8]}


def on_the_sky():
    return uaa.pivot(POWER_LAW, POWER_LAW.e_folds - 18)


def of_sky(found):
    """CAMB interpolates in ℓ about a template, so it needs the usual A_s. TT scales with that."""
    true = {name: value for name, (value,) in of_pivot(on_the_sky()).items()}
    planck = {"H0": 67.36, "ombh2": 0.02237, "omch2": 0.12, "tau": 0.0544, "mnu": 0.06}
    settings = camb.set_params(**planck, As=2.1e-9, ns=true["n_s"], lmax=2500)
    ell = found.ell[np.linspace(0, len(found.ell) - 1, 12).round().astype(int)]
    tt = camb.get_results(settings).get_unlensed_scalar_cls(2500, CMB_unit="muK")[ell, 0]
    tt *= true["A_s"] / 2.1e-9
    return {"TT": tt, "Power law": tt, "Cosmic variance": tt * np.sqrt(2 / (2 * ell + 1))}


def of_mode(found):
    true = np.asarray(exact_mode(3, 16, Y, 4), complex)
    return {"UAA": true, "Numerical μ" if found.exact is None else "Exact μ": true}


def of_scattering(_):
    ratio = np.exp([float(eckart_log_ratio(16, 0, k)) for k in K])
    return {"T": 1 / (1 + ratio), "R": ratio / (1 + ratio)}


def of_ringdown(wave):
    """d'Alembert's half pulse, since the barrier is too faint to matter."""
    time = wave.time[np.linspace(0, len(wave.time) - 1, 12).round().astype(int)]
    return {"ψ": sum(np.exp(-0.5 * (2 + side * time) ** 2) / 2 for side in (-1, 1))}


def of_barrier(_):
    return {"ω": [cmath.sqrt(15.75) - 1j * (n + 0.5) for n in (0, 1)]}


def of_glow(found):
    """By UAA, which shares nothing with it."""
    holes = (found.metric.potential("scalar", ell) for ell in range(4))
    factors = [uaa.scatter(hole, 0.05, tolerance=1e-10).transmission for hole in holes]
    return {"σ": [math.pi / 0.05**2 * np.dot([1, 3, 5, 7], factors)]}


SECH = F("16*sech(y)^2")
#: How to make each, words of its `computed_by`, and the truth for columns of its table.
CASES = {
    "mode": (lambda: uaa.solve(PT(16), 3, Y), "UAA, order 1, not converged", of_mode),
    "mode swept": (lambda: uaa.solve(SECH, 3, Y, sweeps=2), "2 sweeps, not conv", of_mode),
    "mode converged": (lambda: uaa.solve(SECH, 3, Y, tolerance=1e-9), "converged to", of_mode),
    "scattering": (lambda: uaa.scatter(PT(16), K), "order 1, not converged", of_scattering),
    "scattering converged": (
        lambda: uaa.scatter(SECH, K, tolerance=1e-9),
        "UAA, converged to 1e-09",
        of_scattering,
    ),
    "scattering numerical": (lambda: uaa.scatter(SECH, K, "numerical"), "direct", of_scattering),
    "scattering exact": (lambda: uaa.scatter(PT(16), K, "exact"), "closed form", of_scattering),
    "levels": (lambda: uaa.bound_states(F("y^4"), 3), "order 1, not", lambda _: {"E": QUARTIC}),
    "levels converged": (
        lambda: uaa.bound_states(F("y^4"), 3, tolerance=1e-10),
        "converged to 1e-10",
        lambda _: {"E": QUARTIC},
    ),
    "level at zero": (
        lambda: uaa.bound_states(F("y^2 - 1"), 2, "numerical"),
        "finite elements",
        lambda _: {"E": [0, 2]},
    ),
    "series": (
        lambda: uaa.quasinormal_modes(HOLE, count=2),
        "UAA, order",
        lambda _: {"ω": SCHWARZSCHILD},
    ),
    "wkb": (
        lambda: uaa.quasinormal_modes(HOLE, (0, 1), "wkb"),
        "WKB",
        lambda _: {"ω": SCHWARZSCHILD},
    ),
    "leaver": (lambda: uaa.quasinormal_modes(PT(16), (0, 1), "numerical"), "Leaver's", of_barrier),
    "shooting": (lambda: uaa.quasinormal_modes(SECH, (0, 1), "numerical"), "shooting", of_barrier),
    "scan": (lambda: uaa.quasinormal_scan([SECH], count=2, sweeps=1), "1 sweep, not", of_barrier),
    "ringdown": (
        lambda: uaa.ringdown(PT(1e-16), centre=0, spread=1, observer=2, duration=6),
        "light-cone",
        of_ringdown,
    ),
    "radiation": (
        lambda: uaa.radiation(uaa.Metric("(1 - 1/r)^2"), omega=[0.05]),
        "summed",
        of_glow,
    ),
    "spectrum": (
        lambda: uaa.primordial_spectrum(POWER_LAW, MODES),
        "Liouville–Green and Volterra's equation, with no turning-point comparison, converged",
        lambda _: power_law(MODES),
    ),
    "spectrum first order": (
        lambda: uaa.primordial_spectrum(POWER_LAW, MODES, "first-order"),
        "order 1, with one Airy turning point, not converged",
        lambda _: power_law(MODES),
    ),
    "pivot": (lambda: uaa.pivot(POWER_LAW, POWER_LAW.e_folds - 12), "Volterra", of_pivot),
    "angular spectrum": (lambda: on_the_sky().angular_spectrum(), "from CAMB", of_sky),
    "map": (lambda: uaa.error_map([0.6, 5], [4]), "order 1, not converged", lambda _: {}),
}
_NUMBER = r"\d+\.?\d*(?:e[+-]\d+)?"


@cache
def made(name):
    """The result, and its warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = CASES[name][0]()
        repr(found)
    return found, [str(each.message) for each in caught]


def table(result):
    rows = re.findall("<tr>(.*?)</tr>", html.unescape(result._repr_html_()))
    cells = [re.findall("<t[dh]>(.*?)</t[dh]>", row) for row in rows]
    return {head: column for head, *column in zip(*cells, strict=True)}


def is_right(text, true):
    """Each part, to one unit in its last place."""
    real, imaginary = re.fullmatch(rf"(-?{_NUMBER})(?:([+-]{_NUMBER})i)?", text).groups()
    parts = [(real, true.real), *[(imaginary, true.imag)] * bool(imaginary)]
    return all(
        abs(float(part) - value) <= 10.0 ** Decimal(part).as_tuple().exponent
        for part, value in parts
    )


def test_every_kind_of_result_is_among_the_cases():
    kinds = {each for name in uaa.__all__ if hasattr(each := getattr(uaa, name), "relative_error")}
    assert len(kinds) == 11
    assert {type(made(name)[0]) for name in CASES} == kinds


@pytest.mark.parametrize("name", CASES)
def test_a_result_says_what_ran_and_prints_only_right_digits(name):
    (found, _), (_, words, truth) = made(name), CASES[name]
    assert words in found.computed_by
    assert found.computed_by in repr(found)
    assert found.computed_by in html.unescape(found._repr_html_()).partition("</caption>")[0]
    assert np.shape(found.relative_error) == np.shape(found.error_estimate)
    columns = table(found)
    for head, values in truth(found).items():
        for text, true in zip(columns[head], values, strict=True):
            assert is_right(text, true), (head, text, true)
            if head in ("T", "E", "Scalar", "n_s") or isinstance(found, uaa.QuasinormalModes):
                assert text in repr(found)


@pytest.mark.parametrize(
    ("name", "head", "digits"),
    [
        ("mode converged", "UAA", 7),
        ("scattering converged", "R", 8),
        ("levels converged", "E", 10),
        ("shooting", "ω", 10),
        ("spectrum", "Tensor", 9),
    ],
)
def test_a_converged_result_prints_the_digits_that_it_has(name, head, digits):
    for text in table(made(name)[0])[head]:
        first = re.search(_NUMBER, text)[0]
        assert len(Decimal(first).as_tuple().digits) >= digits


@pytest.mark.parametrize(
    ("name", "value", "size"),
    [
        ("mode", "uaa", lambda found, _: found.envelope),
        ("scattering", "transmission", lambda _, true: true),
        ("levels", "energy", lambda _, true: true),
        ("series", "frequency", lambda _, true: np.abs(true)),
        ("scan", "frequency", lambda _, true: np.abs(true)),
        ("spectrum first order", "scalar", lambda _, true: true),
    ],
)
def test_the_relative_error_is_of_the_true_errors_size(name, value, size):
    found, _ = made(name)
    true = np.array(next(iter(CASES[name][2](found).values())))
    error = np.abs(getattr(found, value) - true) / size(found, true)
    assert (error <= 1.01 * found.relative_error + 1e-13).all()
    assert np.max(found.relative_error) < 10 * error.max()


def test_a_levels_relative_error_ignores_the_zero_of_energy():
    for shift in (-QUARTIC[0], 1000):
        with pytest.warns(uaa.AccuracyWarning, match="Level 0 may be off by 22%"):
            found = uaa.bound_states(F("y^4 + c", c=shift), 1)
        first_order = (3 * math.pi**0.5 * math.gamma(0.75) / math.gamma(0.25) / 2) ** (4 / 3)
        assert found.relative_error == pytest.approx(QUARTIC[0] / first_order - 1, rel=1e-3)


@pytest.mark.parametrize("name", [name for name in CASES if name not in ("map", "mode")])
def test_a_result_warns_just_when_its_relative_error_passes_five_percent(name):
    found, caught = made(name)
    assert len(caught) == int(np.max(found.relative_error) > 0.05)


def rough_table():
    y = np.linspace(-8, 8, 161)
    return uaa.Table(y, (9 * np.exp(-y * y)).round(4))


@pytest.mark.parametrize(
    ("ask", "rough", "advice", "followed"),
    [
        (
            lambda **how: uaa.solve(PT(9), 0.5052, q0_squared=8, **how),
            {"sweeps": 1},
            "Pass tolerance=1e-9, and no sweeps,",
            {"tolerance": 1e-9},
        ),
        (lambda **how: uaa.scatter(PT(-1), 0.1, **how), {}, "tolerance=1e-9", {"tolerance": 1e-9}),
        (
            lambda **how: uaa.scatter(potential=how["V"](), k=4.8, tolerance=1e-9),
            {"V": rough_table},
            "Give V more finely",
            {"V": lambda: uaa.Function(lambda y: 9 * np.exp(-y * y), -8, 8)},
        ),
        (lambda **how: uaa.bound_states(F("y^4"), 1, **how), {}, "=1e-9", {"tolerance": 1e-9}),
        (
            lambda **how: uaa.quasinormal_modes(uaa.ReggeWheeler(0, 0), **how),
            {"order": 1},
            'Use method="numerical"',
            {"method": "numerical"},
        ),
        (
            lambda **how: uaa.quasinormal_scan([HOLE, uaa.ReggeWheeler(0, 0)], **how),
            {"order": 1},
            r'ReggeWheeler\(ell=0.*Use method="numerical"',
            {"method": "numerical"},
        ),
        (
            lambda **how: uaa.ringdown(PT(25), centre=-8, duration=4, **how),
            {"observer": 8},
            "observer beside its centre",
            {"observer": -7},
        ),
        (
            lambda **how: uaa.primordial_spectrum(POWER_LAW, MODES, **how),
            {"method": "first-order"},
            'Use method="uaa"',
            {"method": "uaa"},
        ),
    ],
)
def test_a_warning_points_at_the_caller_and_its_advice_works(ask, rough, advice, followed):
    with pytest.warns(uaa.AccuracyWarning, match=advice) as caught:
        assert np.max(ask(**rough).relative_error) > 0.05
    assert [each.filename for each in caught] == [__file__]
    assert np.max(ask(**followed).relative_error) < 1e-4


def test_reading_the_approximation_costs_no_second_solution(monkeypatch):
    monkeypatch.setattr(solutions, "integrate", lambda *_: pytest.fail("It integrated."))
    true = np.asarray(exact_mode(3, 16, Y, 4), complex)
    assert uaa.solve(SECH, 3, Y).uaa == pytest.approx(true, rel=0.3)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (2.5, 1e-5, "2.5000"),
        (0.99996, 4e-4, "1.000"),
        (1234.5, 30, "1.2e+3"),
        (2.34567e-9, 1e-13, "2.346e-9"),
        (-1e-15, 1e-9, "0.00000000"),
        (1 / 3, 0, "0.333333333333"),
        (5 - 0.01234j, 1e-4, "5.000-0.012i"),
        (0.32 - 0.46j, 0.06, "~0.3-0.5i"),
        (0.0, 0, "0"),
        (1.0, math.inf, "?"),
    ],
)
def test_sure_digits(value, error, text):
    assert sure_digits(value, error) == text


@pytest.mark.parametrize(
    "ask",
    [
        uaa.quasinormal_modes,
        lambda hole, *given, **named: uaa.quasinormal_scan([hole], *given, **named),
    ],
)
def test_count_is_the_first_so_many_overtones(ask):
    found = ask(PT(25.25), count=3)
    assert np.ravel(found.frequency).tolist() == pytest.approx([5 - 0.5j, 5 - 1.5j, 5 - 2.5j])
    assert (found.overtones, ask(PT(25.25), 3).overtones) == ((0, 1, 2), (3,))
    for bad in ({"count": 0}, {"count": 9}, {"count": 2.0}, {"count": 1, "overtones": (0,)}):
        with pytest.raises(uaa.InputError) as refusal:
            ask(PT(25.25), **bad)
        assert refusal.value.field == "count"


def test_a_pivot_keeps_its_released_fields():
    names = "universe k per_megaparsec amplitude tilt running ratio error_estimate"
    assert [field.name for field in dataclasses.fields(uaa.Pivot)] == names.split()
