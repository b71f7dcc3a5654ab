"""Modes across jumps and kinks, and the questions that have no answer there."""

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.for_front_end import suggested_view

from ..piecewise import flat, transfer
from ..truth import mp

LATTICE = "10*step(sin(pi*x))"


@pytest.mark.parametrize("options", [{}, {"order": 3}, {"sweeps": 2}, {"tolerance": 1e-10}])
@pytest.mark.parametrize(
    ("text", "low", "layers", "energy"),
    [
        ("4*step(x)", -3, [flat(3, 0), flat(3, 4)], 4),
        ("4*step(x - 5000)", 4997, [flat(3, 0), flat(3, 4)], 4 + 1e-11),
        ("-9*step(1 - abs(x))", -3, [flat(2, 0), flat(2, -9), flat(2, 0)], -2),
        ("1e6*(0 < x < 1e-6)", -3, [flat(3, 0), flat(1e-6, 1e6), flat(3 - 1e-6, 0)], 0.01),
        ("abs(x)", -3, [(3, 3, 0), (3, 0, 3)], 0),
        ("max(2*x, 0) + step(x - 1)", -3, [flat(3, 0), (1, 0, 2), (2, 3, 7)], 2.5),
        (LATTICE, 0, [flat(1, 10), flat(1, 0)] * 3, 10),
    ],
)
def test_straight_pieces_are_exact_at_any_order(text, low, layers, energy, options):
    mode = uaa.solve(
        uaa.Formula(text), y=[low, low + 6], energy=energy, start=low, initial=(1, 2j), **options
    )
    with mp.workdps(60):
        value, slope = map(complex, transfer(layers, mp.mpf(energy)) * mp.matrix([1, 2j]))
    assert (mode.numerical[1], mode.numerical_slope[1]) == pytest.approx((value, slope), rel=1e-9)
    assert abs(mode.uaa[1] - value) <= mode.error_bound[1] < 1e-8 * abs(value)
    assert abs(mode.uaa_slope[1] - slope) <= mode.slope_error_bound[1]


@pytest.mark.parametrize("energy", [1.0, 5.0, 20.0])
def test_the_trace_over_a_period_is_that_of_kronig_and_penney(energy):
    mode = uaa.solve(uaa.Formula(LATTICE), y=[0.3, 2.3], energy=energy, start=0.3, initial=(1, 1j))
    k, q = np.sqrt(energy), np.sqrt(energy - 10 + 0j)
    trace = 2 * np.cos(k) * np.cos(q) - (k / q + q / k) * np.sin(k) * np.sin(q)
    assert mode.uaa[1].real + mode.uaa_slope[1].imag == pytest.approx(trace, rel=1e-12)


def test_orders_and_sweeps_improve_across_a_kink():
    y, k = np.linspace(-6, 6, 25), 4

    def rows(sign, x):
        """A solution for x > 0 and its slope."""
        z, order = 6 * mp.exp(-mp.mpf(x) / 2), 2j * sign * k
        return mp.matrix([mp.besseli(order, z), -z / 2 * mp.besseli(order, z, derivative=1)])

    value, slope = rows(1, 0)
    shares = mp.lu_solve(mp.matrix([list(rows(1, 0)), list(rows(-1, 0))]).T, [value, -slope])
    truth = [
        rows(1, x)[0] if x >= 0 else shares[0] * rows(1, -x)[0] + shares[1] * rows(-1, -x)[0]
        for x in y
    ]
    truth, initial = np.array(truth, complex), tuple(map(complex, rows(1, 6)))
    errors = []
    for options in ({}, {"order": 2}, {"order": 3}, {"tolerance": 1e-10}):
        mode = uaa.solve(uaa.Formula("9*exp(-abs(x))"), k, y, initial=initial, **options)
        assert (np.abs(mode.uaa - truth)[:-1] <= mode.error_bound[:-1]).all()
        errors.append(np.abs(mode.uaa - truth).max() / np.abs(truth).max())
    assert (np.diff(np.log10(errors)) < -1).all()
    assert errors[-1] < 1e-10


@pytest.mark.parametrize("options", [{}, {"order": 3, "tolerance": 1e-10}])
def test_a_cusp_is_crossed(options):
    """At no energy, ₀F₁(3/5; 4x^(5/2)/25) is the solution of μ″ = √x μ that starts flat."""
    mode = uaa.solve(
        uaa.Formula("step(x)*sqrt(x)"), y=[-1, 3], energy=0, start=-1, initial=(1, 0), **options
    )
    truth = float(mp.hyp0f1(0.6, 0.16 * mp.mpf(3) ** 2.5))
    assert mode.numerical[1] == pytest.approx(truth, rel=1e-9)
    assert mode.uaa[1] == pytest.approx(truth, rel=1e-9 if "tolerance" in options else 0.3)


@pytest.mark.parametrize("place", [-3, -5000])
def test_the_vacuum_comes_from_beyond_a_break_outside_the_range(place):
    potential, k, q = uaa.Formula("4*step(x - a)", a=place), 2.5, 1.5
    mode = uaa.solve(potential, k, [0, 1], initial="vacuum")
    expected = (np.cos(q * (mode.y - place)) ** 2 + (k / q * np.sin(q * (mode.y - place))) ** 2) / 5
    assert np.abs(mode.uaa) ** 2 == pytest.approx(expected, rel=1e-9)


def test_what_has_no_meaning_is_refused_and_the_rest_stands():
    potential = uaa.Formula("9*sech(x)^2 + 2*step(x - 3)")
    mode = uaa.solve(potential, 2)
    for name in ("error_control", "error_control_parts", "variation", "validity"):
        with pytest.raises(uaa.AccuracyError, match="no meaning across a jump"):
            getattr(mode, name)
    with pytest.raises(uaa.InputError, match="across a jump"):
        uaa.solve(potential, 2, q0_squared=0.25)
    assert (mode.breaks.tolist(), mode.zeta0_squared, uaa.best_q0_squared(potential, 2)) == (
        [3],
        None,
        0,
    )
    assert mode.turning_points == pytest.approx(np.arccosh(1.5) * np.array([-1, 1]))
    assert mode.g[mode.y != 3] == pytest.approx(potential(mode.y[mode.y != 3]) - 4)
    assert 0 < uaa.solve(potential, 2, [-10, 3]).variation < 1


def test_a_grid_has_both_sides_of_each_jump():
    potential = uaa.Formula("(1.23 < x < 1.2301)")
    y = uaa.grid(potential, -10, 10, 101)
    assert np.trapezoid(potential(y), y) == pytest.approx(1e-4, rel=0.01)


@pytest.mark.parametrize(("scale", "middle"), [(1, 0), (1, 300), (1e-9, 0)])
def test_the_suggested_view_shows_tunnelling(scale, middle):
    view = suggested_view(uaa.Formula("25/s^2*step(1 - abs(x/s - c))", s=scale, c=middle))
    assert middle - 20 < view.low / scale < middle - 1
    assert middle + 1 < view.high / scale < middle + 20
    assert 10 < view.energy * scale**2 < 25


@pytest.mark.parametrize(
    "ask",
    [
        lambda: uaa.quasinormal_modes(uaa.Formula("9*sech(x)^2 + 1e-3*step(x - 5000)")),
        lambda: uaa.quasinormal_modes(uaa.Formula("9*sech(x)^2 + abs(x - 70)/1e9"), method="wkb"),
        lambda: uaa.ringdown(uaa.Formula("9*step(1 - abs(x))")),
        lambda: uaa.Metric("1 - 2/r + step(r - 5000)/r^2"),
        lambda: uaa.Metric("1 - 2/r", "1 - 2/r + max(r - 30, 0)/r^3"),
        lambda: uaa.Metric("1 - 2/r").potential(formula="(1 - 2/r)*6/r^2*step(30 - r)"),
    ],
)
def test_what_needs_a_smooth_function_says_so(ask):
    with pytest.raises((uaa.InputError, uaa.AccuracyError), match=r"jump.* kink"):
        ask()


def test_a_ringdown_does_not_step_over_a_thin_barrier():
    with pytest.raises(uaa.AccuracyError, match="too fine a grid"):
        uaa.ringdown(uaa.Formula("9*sech(x)^2 + 1e5*(3.001 < x < 3.00101)"))


def test_a_break_within_the_horizon_is_of_no_account():
    hole = uaa.Metric("1 - 2/max(r, 1.9)").potential("electromagnetic", ell=1)
    found = uaa.quasinormal_modes(hole, method="numerical")
    assert found.frequency[0] == pytest.approx(0.248263 - 0.092488j, abs=1e-6)


def test_a_well_far_below_zero_is_viewed_from_within():
    assert -1009 < suggested_view(uaa.Formula("min(x^2, 9) - 1009")).energy < -1000
