"""Potentials with a plunge, a kink or fast wiggles."""

import math

import numpy as np
import pytest

import uaa_core as uaa

METHODS = ["uaa", "numerical"]
LOOP = "V0*(1 + al*log(phi))"
BROKEN = "V0*(1 + Ap*phi*step(phi) + Am*phi*step(-phi))"
SLOPES = {"V0": 1e-12, "Ap": 1e-4, "Am": 2e-5}
KINKED = uaa.Inflation(BROKEN, 1.2e-3, units="reduced", end_at=-1e-3, **SLOPES)


def scale_at(universe, phi):
    """aH where the falling field has that value."""
    history = universe.history
    late = slice(history.phi.argmax(), None)
    log_scale = history.log_a[late] + np.log(history.hubble[late])
    return math.exp(np.interp(-phi, -history.phi[late], log_scale))


def assert_methods_agree(universe, k, within=1e-7):
    one, other = (uaa.primordial_spectrum(universe, k, how, tolerance=within) for how in METHODS)
    gap = np.abs([one.scalar / other.scalar - 1, one.tensor / other.tensor - 1]).max(axis=0)
    assert (gap <= one.error_estimate + other.error_estimate).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("phi", [1.2, None])
@pytest.mark.long(after=1)
def test_inflation_ends_where_a_logarithm_plunges(phi, method):
    """The values are from a separate direct integration."""
    universe = uaa.Inflation(LOOP, phi, units="reduced", V0=1e-11, al=0.01)
    found = uaa.pivot(universe)
    assert phi is None or universe.e_folds == pytest.approx(73.093913, abs=1e-5)
    assert found.tilt == pytest.approx(0.981736, abs=1e-5)
    power = uaa.primordial_spectrum(universe, found.k, method)
    expected = 9.3644834e-10, 7.2160627e-04
    assert (power.scalar, power.tensor / power.scalar) == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("shape", "phi"), [("log(phi - 3)", 4.2), ("log(abs(phi))", -1.2), ("log(phi^2)/2", 1.2)]
)
@pytest.mark.long(after=1)
def test_a_plunge_may_be_anywhere_and_on_either_side(shape, phi):
    universe = uaa.Inflation(f"1e-11*(1 + 0.01*{shape})", phi, units="reduced")
    assert universe.e_folds == pytest.approx(73.093913, abs=1e-5)
    assert uaa.pivot(universe).amplitude == pytest.approx(9.3644834e-10, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("shape", "says"),
    [
        ("0.01*sqrt(phi)", "phi = 0"),
        ("0.1*phi^0.1", "phi = 0"),
        ("0.01*phi + 1e-20/phi", "phi = 0"),
        ("0.01*phi + 1e-4*step(phi - 0.2)", "jumps by -1e-15 at φ = 0.2"),
        ("0.01*abs(phi)", "traps the field"),
    ],
)
@pytest.mark.long(after=1)
def test_a_singularity_that_does_not_end_inflation_is_refused(shape, says):
    with pytest.raises(uaa.InputError, match=says):
        _ = uaa.Inflation(f"1e-11*(1 + {shape})", 0.3, units="reduced").e_folds


def starobinsky(x):
    """P_S at k = x·aH of the kink, to first order in the slopes (Starobinsky 1992)."""
    height, before, after = SLOPES.values()
    jump = 1.5j * (after - before) / before / x**3
    alpha = 1 + jump * (1 + x * x)
    beta = -jump * (x + 1j) ** 2 * np.exp(2j * x)
    return height / (12 * np.pi**2 * after**2) * np.abs(alpha - beta) ** 2


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("phi", [1.2e-3, None])
@pytest.mark.long(after=1)
def test_a_break_in_the_slope_has_starobinskys_closed_form(phi, method):
    universe = uaa.Inflation(BROKEN, phi, units="reduced", end_at=-1e-3, **SLOPES)
    x = np.array([0.05, 0.7, 3, 11, 900, 1100, 3e4, 1e6, 1e12])
    found = uaa.primordial_spectrum(universe, x * scale_at(universe, 0), method)
    assert found.scalar == pytest.approx(starobinsky(x), rel=1e-6, abs=0)


def assert_within_the_estimate(found, truths, truths_error):
    """The truths, P_S and P_T at each k, are from a separate integration in extended precision.

    It carries the curvature perturbation and its momentum, which are continuous at a kink.
    """
    error = np.abs(np.transpose([found.scalar, found.tensor]) / truths - 1).max(axis=1)
    assert (error <= found.error_estimate + truths_error).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "phi", "end_at", "scale", "truths"),
    [
        (
            "1e-12*(1 + 1e-4*phi*step(phi) + 2e-5*phi*step(-phi))",
            1.2e-3,
            -1e-3,
            0.13114094611733146,
            [(2.611701864730e-07, 6.754745600382e-14), (2.089244859857e-05, 6.754745557957e-14)],
        ),
        (
            "1e-12*(1 + 1e-2*phi*step(phi) + 1e-5*phi*step(-phi))",
            0.12,
            -3.6e-3,
            0.13214042618450239,
            [(2.961943287574e-06, 6.754996003864e-14), (8.335378795553e-05, 6.754745347525e-14)],
        ),
        (
            "2e-11*(phi^2 + 3*abs(phi - 15))",
            16.7,
            10,
            14.158561002038175,
            [(1.714034687224e-09, 3.058186041438e-10), (2.322348705360e-09, 2.800867467477e-10)],
        ),
    ],
)
@pytest.mark.long(after=1)
def test_the_estimate_covers_the_error_across_a_kink(text, phi, end_at, scale, truths, method):
    universe = uaa.Inflation(text, phi, units="reduced", end_at=end_at)
    found = uaa.primordial_spectrum(universe, scale * np.array([0.7, 200]), method)
    assert_within_the_estimate(found, truths, 3e-12)


def test_the_band_is_that_of_the_kinks_oscillation():
    scale = scale_at(KINKED, 0)
    x = 2000 + np.pi * np.linspace(-0.5, 0.5, 201)
    found = uaa.primordial_spectrum(KINKED, np.array([0.1, 2000, 3000]) * scale)
    band, true = found.scalar_band, starobinsky(x)
    assert found.period == pytest.approx(np.pi * scale, rel=1e-6)
    expected = true[1:].mean(), true.min(), true.max()
    assert (band.mean[1], band.low[1], band.high[1]) == pytest.approx(expected, rel=1e-6, abs=0)
    assert found.resolved.tolist() == [True, False, False]


def test_a_pivot_says_when_it_is_a_phase_average():
    """The kink is 49 e-folds before the end."""
    before, after = (uaa.pivot(KINKED, e_folds) for e_folds in (48.5, 43))
    scale = scale_at(KINKED, 0)
    assert not before.averaged
    assert before.amplitude == pytest.approx(starobinsky(before.k / scale), rel=1e-6)
    assert after.averaged
    assert "averaged" in repr(after)
    cycle = starobinsky(after.k / scale + np.pi * np.linspace(-0.5, 0.5, 200, endpoint=False))
    assert after.amplitude == pytest.approx(cycle.mean(), rel=1e-4)


@pytest.mark.long
def test_a_kink_is_the_limit_of_a_steep_tanh():
    kinked, rounded = (
        uaa.Inflation(f"7e-13*(phi^2 + 0.5*{shape})", 3.3, end_at=2)
        for shape in ("abs(phi - 3)", "(phi - 3)*tanh((phi - 3)/1e-5)")
    )
    k = scale_at(kinked, 3) * np.array([0.5, 2, 7])
    one, other = (uaa.primordial_spectrum(each, k, tolerance=1e-6) for each in (kinked, rounded))
    assert one.scalar == pytest.approx(other.scalar, rel=1e-4, abs=0)
    assert one.tensor == pytest.approx(other.tensor, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "shape",
    [
        "max(phi^2, 9 + 7*(phi - 3))",
        "phi^2 + 3*(phi - 3)^2*step(phi - 3)",
        "phi^2 + abs(phi - 3) - abs(phi - 2.999)",
    ],
)
@pytest.mark.long
def test_the_methods_agree_across_kinks(shape):
    universe = uaa.Inflation(f"7e-13*({shape})", 3.3, end_at=2)
    assert_methods_agree(universe, scale_at(universe, 3) * np.geomspace(0.3, 1e9, 12))


@pytest.mark.parametrize("at", [1.1, 1.2, 2.0, 3.3])
@pytest.mark.long
def test_the_methods_agree_on_a_kink_before_at_and_after_a_bounce(at):
    universe = uaa.LoopCosmology(f"7e-13*(phi^2 + 0.3*phi*(abs(phi - {at}) - {at} + phi))", 1.2)
    assert_methods_agree(universe, np.array([0.01, 0.4, 3]))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", ["abs(phi)", "phi + step(-phi)", "max(phi, 0)"])
@pytest.mark.long(after=1)
def test_a_break_after_inflation_does_not_matter(shape, method):
    one, other = (
        uaa.primordial_spectrum(uaa.Inflation(f"2e-10*({v})", 8, units="reduced"), 1, method)
        for v in (shape, "phi")
    )
    assert one.scalar == pytest.approx(other.scalar, rel=1e-9, abs=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.long(after=1)
def test_inflation_may_be_stopped_at_a_jump(method):
    one, other = (
        uaa.primordial_spectrum(uaa.Inflation(v, 8, units="reduced", end_at=3), 1, method)
        for v in ("2e-10*phi*step(phi - 3)", "2e-10*phi")
    )
    assert one.scalar == pytest.approx(other.scalar, rel=1e-9, abs=0)


def monodromy(phi, f=0.002, **options):
    text = "m3*(phi + b*f*cos(phi/f))"
    return uaa.Inflation(text, phi, units="reduced", m3=2e-10, b=0.05, f=f, **options)


@pytest.mark.parametrize("phi", [12, None])
@pytest.mark.long
def test_fast_wiggles_resonate_as_flauger_and_others_found(phi):
    """P_S is modulated by 3b√(2πfφ), at a frequency 1/fφ in ln k."""
    universe, field = monodromy(phi), math.sqrt(2 * 55)
    found = uaa.pivot(universe)
    k = found.k * np.exp(2 * np.pi * 0.002 * field * np.linspace(-0.5, 0.5, 60))
    power = uaa.primordial_spectrum(universe, k).scalar
    depth = 0.15 * math.sqrt(2 * np.pi * 0.002 * field)
    assert np.ptp(power) / (2 * power.mean()) == pytest.approx(depth, rel=0.05)
    assert found.error_estimate < 1e-4


@pytest.mark.long
def test_fast_wiggles_have_the_spectra_of_a_separate_integration():
    universe = monodromy(12)
    truths = [(2.0528405016e-09, 1.4439795976e-10), (1.2906109867e-09, 1.2229856034e-10)]
    assert_within_the_estimate(uaa.primordial_spectrum(universe, [100, 1e9]), truths, 1e-10)
    found = uaa.pivot(universe)
    expected = 1.84822136e-09, 7.6039084e-02
    assert (found.amplitude, found.ratio) == pytest.approx(expected, rel=1e-7, abs=0)
    assert found.tilt == pytest.approx(-0.143861, abs=1e-6)


@pytest.mark.long
def test_the_methods_agree_on_fast_wiggles():
    universe = monodromy(12, end_at=10.8)
    assert_methods_agree(universe, universe.k_range.low * np.array([3, 100]))


@pytest.mark.parametrize("f", [0.002, 0.00055])
@pytest.mark.long(after=1)
def test_a_pivot_does_not_alias_fast_wiggles(f):
    """The second has a period of 0.04 in ln k, which is the pivot's usual step."""
    universe = monodromy(12, f, end_at=11)
    found = uaa.pivot(universe, e_folds=3)
    below, above = uaa.primordial_spectrum(universe, found.k * np.exp([-2e-5, 2e-5])).scalar
    assert found.tilt == pytest.approx(1 + math.log(above / below) / 4e-5, abs=1e-4)
    assert found.error_estimate < 1e-2
