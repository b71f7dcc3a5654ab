"""Scattering across jumps and kinks, against transfer matrices and Bessel functions."""

import numpy as np
import pytest
from scipy import constants
from scipy.special import expit

import uaa_core as uaa
from uaa_core.for_front_end import resolving

from ..piecewise import flat, log_ratio
from ..truth import mp

CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-8}]
EVERY_WAY = [*CONVERGED, {}, {"order": 3}, {"sweeps": 3}]
DOUBLE = [flat(1, 25), flat(1, 0), flat(1, 25)]


def layered(layers, **outside):
    return lambda k: log_ratio(layers, k, **outside)


def exponential(height):
    """height·exp(−|x|): on the right the wave is I(2ik, z), with z = 2√height·exp(−x/2)."""

    def truth(k):
        order, z = 2j * mp.mpf(k), 2 * mp.sqrt(height)
        rate = z * mp.besseli(order, z, derivative=1) / mp.besseli(order, z)
        return float(2 * mp.log(abs(rate.real / rate.imag)))

    return truth


CASES = {
    "4*step(x)": (layered([], right=4), [2.001, 3, 30]),
    "-4*step(30 - x)": (layered([], left=-4), [0.01, 1, 30]),
    "-100*step(1 - abs(x))": (layered([flat(2, -100)]), [0.01, 1, 7.6, 50]),
    "25*step(1 - abs(x))": (layered([flat(2, 25)]), [1, 5 - 1e-9, 5, 5 + 1e-12, 9]),
    "25*step(1 - abs(x + 5000))": (layered([flat(2, 25)]), [1, 5, 9]),
    "25*step(12 - abs(x))": (layered([flat(24, 25)]), [1, 4.9]),  # T = 1e-102
    "1e6*(0 < x < 1e-6)": (layered([flat(1e-6, 1e6)]), [0.1, 10]),
    "25*(0.5 < abs(x) < 1.5)": (layered(DOUBLE), [1, 2.2211, 5]),
    "(0 < x < 20)*10*step(sin(pi*x))": (layered([flat(1, 10), flat(1, 0)] * 10), [0.5, 2.3, 4]),
    "25*max(0, 1 - abs(x))": (layered([(1, 0, 25), (1, 25, 0)]), [1, 5, 8]),
    "(25 - 5*x)*(0 < x < 2) - 10*step(x - 2)": (layered([(2, 25, 15)], right=-10), [1, 4.5, 8]),
    "9*exp(-abs(x))": (exponential(9), [1, 3, 10]),
    "-9*exp(-abs(x - 30))": (exponential(-9), [3, 6]),
}


@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
@pytest.mark.parametrize("text", CASES)
def test_every_method_is_right_within_its_estimate(text):
    truth, k = CASES[text]
    potential, expected = uaa.Formula(text), np.array([truth(each) for each in k])
    for options in EVERY_WAY:
        found = uaa.scatter(potential, k, **options)
        assert (np.abs(found.log_particle_number - expected) <= found.error_estimate).all()
        assert found.error_estimate.max() < (1e-8 if options in CONVERGED else 0.1)


@pytest.mark.parametrize("options", EVERY_WAY)
@pytest.mark.parametrize("text", ["4*step(x)", "4*step(-x)"])
def test_a_step_reflects_all_up_to_its_top(text, options):
    found = uaa.scatter(uaa.Formula(text), [1, 2, 2.5], **options)
    assert found.reflection == pytest.approx([1, 1, (1 / 4) ** 2], rel=1e-13)


@pytest.mark.parametrize("options", EVERY_WAY)
@pytest.mark.parametrize("height", [25, -30])
def test_nothing_is_reflected_at_a_resonance(height, options):
    k = np.sqrt(height + (np.arange(4, 8) * np.pi / 2) ** 2)
    found = uaa.scatter(uaa.Formula("h*step(1 - abs(x))", h=height), k, **options)
    assert (found.transmission == 1).all()
    assert (found.reflection == 0).all()


def test_a_reflection_that_is_merely_faint_is_not_given_as_zero():
    found = uaa.scatter(uaa.Formula("exp(-x^2)*step(20 - x)"), 20, "numerical")
    assert found.transmission == pytest.approx(1, abs=1e-15)
    with pytest.raises(uaa.AccuracyError, match="too faint"):
        _ = found.reflection


@pytest.mark.parametrize("options", CONVERGED)
@pytest.mark.parametrize(("barrier", "unit", "size"), [(2, "nm", 1), (5, "nm", 1), (5, "m", 1e-9)])
def test_a_semiconductor_double_barrier(barrier, unit, size, options):
    """0.3 eV about a well of 5 nm, on and off its first resonance."""
    per_ev = 2 * 0.067 * constants.m_e * constants.e * 1e-18 / constants.hbar**2
    layers = [flat(barrier, 0.3 * per_ev), flat(5, 0), flat(barrier, 0.3 * per_ev)]
    potential = uaa.Formula("0.3*(a < abs(x) < b)", a=2.5 * size, b=(2.5 + barrier) * size)
    energy = np.array([0.02, 0.0895, 0.0897, 0.09, 0.3, 0.4])
    found = uaa.scatter(
        potential, energy=energy, units=uaa.Units(unit, "eV", "0.067 m_e"), **options
    )
    expected = expit([-log_ratio(layers, k) for k in np.sqrt(per_ev * energy)])
    assert expected[1:4].max() > 0.5
    assert found.transmission == pytest.approx(expected, rel=1e-8)


def test_a_narrow_resonance_is_found_and_its_error_grows():
    potential, layers = (
        uaa.Formula("25*(0.5 < abs(x) < 2.5)"),
        [flat(2, 25), flat(1, 0), flat(2, 25)],
    )
    k = resolving(potential, np.linspace(1, 4, 30))
    found = uaa.scatter(potential, k, "numerical")
    top = int(found.transmission.argmax())
    assert found.transmission[top] > 0.9
    for at in (top - 3, top, top + 3):
        miss = abs(found.log_particle_number[at] - log_ratio(layers, k[at]))
        assert miss <= found.error_estimate[at] < 1e-2
    with pytest.raises(uaa.AccuracyError, match="narrow resonance"):
        uaa.scatter(potential, k[top + 3], tolerance=1e-10)


@pytest.mark.parametrize("options", CONVERGED)
@pytest.mark.parametrize("place", [30, 5000, -5000])
def test_a_distant_step_is_not_missed(place, options):
    """Pöschl–Teller with this depth reflects nothing, so all that is reflected is the step's."""
    found = uaa.scatter(
        uaa.Formula("-2*sech(x)^2 + 4*step(s*x - a)", s=np.sign(place), a=abs(place)),
        2.5,
        **options,
    )
    assert found.reflection == pytest.approx(1 / 16, rel=1e-8)


def test_the_series_serves_a_damped_wave_whose_continuation_soars():
    potential = uaa.Formula("9*cos(3*x)*exp(-abs(x))")
    found, truth = uaa.scatter(potential, 8, order=2), uaa.scatter(potential, 8, "numerical")
    assert found.log_particle_number == pytest.approx(truth.log_particle_number, abs=0.05)


def test_a_feature_far_beyond_the_last_break_is_not_missed():
    text = "step(x - 100)*(1e-9/(x - 70)^2 + 9*sech(x - 30000)^2)"
    expected = uaa.scatter(uaa.PoschlTeller(9), 2, "exact").transmission
    found = uaa.scatter(uaa.Formula(text), 2, "numerical")
    assert found.transmission == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("options", [*CONVERGED, {"order": 2}])
@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (-1, 0), (1, 700), (-3e5, 4)])
def test_scale_shift_and_mirror_change_nothing(scale, shift, options):
    text = "(9*exp(-(x/s - c))*step(x/s - c) - 2*(-1 < x/s - c < 0))/s^2"
    k = np.array([2, 4])
    plain = uaa.scatter(uaa.Formula(text, s=1, c=0), k, "numerical")
    found = uaa.scatter(uaa.Formula(text, s=scale, c=shift), k / abs(scale), **options)
    miss = np.abs(found.log_particle_number - plain.log_particle_number)
    assert (miss <= found.error_estimate + plain.error_estimate).all()
    assert miss.max() < (1e-8 if options in CONVERGED else 1e-2)


@pytest.mark.parametrize(
    ("text", "options", "says"),
    [
        ("4*step(x)", {"q0_squared": 0.25}, "across a jump"),
        ("step(sin(x))", {}, "too many jumps"),
        ("step(x)/(x - 3)^2", {}, "pole at x = 3"),
        ("step(x)*sin(x)", {}, "settle"),
        ("step(x)*(9 - x)", {}, "settle"),
        ("sech(x)^2 + step(x - 1e8)", {}, "still changing"),
    ],
)
def test_refusals_name_the_cause(text, options, says):
    with pytest.raises((uaa.InputError, uaa.AccuracyError), match=says):
        uaa.scatter(uaa.Formula(text), 3, **options)
