import warnings

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ai_zeros, airy, jv, jvp

import uaa_core as uaa

F, PI = uaa.Formula, np.pi
CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-9}]


def zeros(function, low, high, count):
    grid = np.linspace(low, high, 20001)[1:-1]
    value = function(grid)
    before = np.flatnonzero(value[:-1] * value[1:] < 0)[:count]
    return np.array([brentq(function, grid[n], grid[n + 1], xtol=1e-300) for n in before])


def square_well(depth):
    """Of half-width 1. With κ² = −E and k² = depth − κ², k tan k = κ or k cot k = −κ."""

    def matching(kappa):
        k = np.sqrt(depth - kappa**2)
        return (k * np.sin(k) - kappa * np.cos(k)) * (k * np.cos(k) + kappa * np.sin(k))

    return -(zeros(matching, 0, depth**0.5, 99)[::-1] ** 2)


def check(found, truth):
    size = np.abs(truth).max()
    assert len(found.energy) == len(truth)
    assert found.error_estimate.max() < 1e-9 * size
    assert (np.abs(found.energy - truth) <= found.error_estimate + 2e-12 * size).all()


@pytest.mark.parametrize("recipe", [*CONVERGED, {}], ids=str)
@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ("-100*step(1 - abs(x))", 1),
        ("50*(sign(x^2 - 1) - 1)", 1),
        ("100*(step(x - 30001) - step(x - 29999))", 1),
        ("-1e20*step(1e-18 - x^2)", 1e18),
        ("-1e-10*step(x)*step(2e6 - x)", 1e-12),
    ],
)
def test_the_square_well(text, scale, recipe):
    check(uaa.bound_states(F(text), 7, **recipe), scale * square_well(100))


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_well_that_stands_for_a_delta_function_or_a_box(recipe):
    thin = uaa.bound_states(F("-1e6*step(1e-6 - abs(x))"), 1, **recipe)
    check(thin, 1e12 * square_well(1e-6))
    deep = uaa.bound_states(F("1e12*step(abs(x) - 1)"), 3, **recipe)
    check(deep, (np.arange(1, 4) * PI / 2 / (1 + 1e-6)) ** 2)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_kinks(recipe):
    check(uaa.bound_states(F("abs(x - 3)"), 6, **recipe), np.sort(-np.ravel(ai_zeros(3)[:2])))
    # μ = J_ν(2√V₀ e^(−|x|/2)) with E = −ν²/4.
    orders = zeros(lambda order: jv(order, 10) * jvp(order, 10), 0, 10, 99)[::-1]
    check(uaa.bound_states(F("-25*exp(-abs(x))"), len(orders), **recipe), -(orders**2) / 4)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_triangular_well_against_a_step(recipe):
    def matching(energy):
        value, slope, _, _ = airy(-energy)
        return slope - np.sqrt(9 - energy) * value

    found = uaa.bound_states(F("x*step(x) + 9*step(-x)"), 4, **recipe)
    check(found, zeros(matching, 0, 9, 4))


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_kronig_and_penneys_lattice_on_a_ring_of_three_cells(recipe):
    def half_trace(energy):
        k, q = np.sqrt(energy + 0j), np.sqrt(energy - 10 + 0j)
        a = PI / 3
        return (
            np.cos(k * a) * np.cos(q * a) - (k / q + q / k) / 2 * np.sin(k * a) * np.sin(q * a)
        ).real

    single, double = (zeros(lambda e, c=c: half_trace(e) - c, 0, 40.1, 9) for c in (1, -0.5))
    truth = np.sort([*single, *double, *double])[:9]
    found = uaa.bound_states(
        F("10*step(sin(3*x))"), 9, between=(0, 2 * PI), ends="periodic", **recipe
    )
    check(found, truth)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_a_cusp_and_a_pole_with_a_jump(recipe):
    """|x|^(1/2) has no closed form, but its odd levels are those of half of it behind a wall."""
    whole = uaa.bound_states(F("abs(x)^0.5"), 4, **recipe)
    check(uaa.bound_states(F("sqrt(x)"), 2, "numerical", between=(0, None)), whole.energy[1::2])

    def matching(kappa):  # of r j₁(kr) and r k₁(κr) at r = 1
        k = np.sqrt(60 - kappa**2)
        return kappa**2 * (k * np.cos(k) - np.sin(k)) - k**2 * (1 + kappa) * np.sin(k)

    sphere = uaa.bound_states(F("2/r^2 - 60*step(1 - r)"), 2, **recipe)
    check(sphere, -(zeros(matching, 0, 60**0.5 - 0.1, 9)[::-1] ** 2))


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize("excess", [-1e-3, 1e-7, 1e-4, 5e-4, 1e-3, 1e-2])
def test_a_level_at_the_edge_is_counted_or_named(excess, recipe):
    """The second level is bound once the depth passes (π/2)²."""
    depth = (PI / 2 + excess) ** 2
    with warnings.catch_warnings(action="ignore", category=uaa.AccuracyWarning):
        found = uaa.bound_states(F("-d*step(1 - abs(x))", d=depth), 2, **recipe)
    if len(found.energy) == 2:
        check(found, square_well(depth))
    else:
        named = float(found.shortage.split("apart from any within ")[1].split()[0])
        assert (PI / 2 * max(excess, 0)) ** 2 < named < 1e-5


def test_a_pole_behind_a_jump_is_refused():
    with pytest.raises(uaa.InputError, match="pole at x = 0"):
        uaa.bound_states(F("max(-1/x, -10)"))
