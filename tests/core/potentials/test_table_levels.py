"""Tables as quantum-chemistry programs save them, against the curves that they were taken from."""

import numpy as np
import pytest

import uaa_core as uaa
from tests.core.truth import eckart_log_ratio, log_uniform, rounds
from uaa_core.special.chebyshev import subdivide

METHODS = [{"method": "numerical"}, {"tolerance": 1e-9}, {}]
DEPTH = 400.0
EVEN = np.linspace(-1.2, 8.6, 99)


def morse(y):
    return DEPTH * (1 - np.exp(-y)) ** 2 - DEPTH


def morse_levels(count):
    return -((DEPTH**0.5 - np.arange(count) - 0.5) ** 2)


def lennard_jones(y):
    return 4 * DEPTH * (y**-12.0 - y**-6.0)


def local_error(table, y):
    return table.unit_width().fit_error_at(y / table.width) / table.width**2


def with_noise(values, size):
    return values + size * np.random.default_rng(3).normal(size=len(values))


def morse_rows(y, spoil=lambda values: values.round(6)):
    return y, spoil(morse(np.asarray(y)))


MORSE_TABLES = {
    "a last row far out": morse_rows(np.append(EVEN, 300)),
    "a last row that repeats the one before": (np.append(EVEN, 30), morse(np.append(EVEN, 8.6))),
    "ever wider gaps": morse_rows(np.append(EVEN[:50], [4, 5, 7, 10, 20, 50, 100])),
    "a first row far up the wall": morse_rows(np.append(-6, EVEN)),
    "a steep wall": morse_rows(np.linspace(-5, 8, 90)),
    "a wall of twenty decades": morse_rows(np.linspace(-20, 8, 200)),
    "a stray value up the wall": morse_rows(
        np.linspace(-5, 8, 131), lambda values: values * (1 + 0.1 * (np.arange(131) == 12))
    ),
    "two runs of rows": morse_rows(np.append(EVEN[:45], np.linspace(20, 22, 21))),
    "a short tail": morse_rows(np.linspace(-0.9, 2, 30)),
    "uneven rows": morse_rows(np.geomspace(1, 10, 40) - 2.2),
    "noise in the tail": morse_rows(EVEN, lambda values: with_noise(values, 0.5 * (EVEN > 5))),
    "a small jump": morse_rows(EVEN, lambda values: values + 0.02 * (EVEN > 4)),
}


@pytest.mark.parametrize("name", MORSE_TABLES)
@pytest.mark.parametrize("how", METHODS, ids=["numerical", "converged", "first order"])
@pytest.mark.long(after=12)
def test_the_levels_of_a_morse_curve(name, how):
    """First order is exact for it."""
    found = uaa.bound_states(uaa.Table(*MORSE_TABLES[name]), 5, **how)
    error = np.abs(found.energy - morse_levels(5))
    assert (error <= found.error_estimate).all()
    assert found.error_estimate.max() < 1e-3 * np.diff(morse_levels(5)).min()


def test_the_levels_up_to_the_limit_of_dissociation():
    table = uaa.Table(*morse_rows(np.append(EVEN, [12, 20, 50])))
    found = uaa.bound_states(table, 20, "numerical")
    assert (np.abs(found.energy - morse_levels(20)) <= found.error_estimate).all()
    assert found.error_estimate[-1] < 0.05 * -morse_levels(20)[-1]


@pytest.mark.parametrize("how", METHODS[:2], ids=["numerical", "converged"])
@pytest.mark.parametrize(("last", "count"), [(8.6, 19), (12, 20)])
def test_the_ripples_of_a_tail_hold_no_levels_and_cost_none_below_them(last, count, how):
    """The curve has 20. The last is within 0.3 of the continuum."""
    y = np.append(np.arange(-1.2, last + 0.01, 0.1), 30)
    table = uaa.Table(y, morse(np.minimum(y, last)))
    with pytest.warns(uaa.AccuracyWarning, match=f"only {count} levels, apart from any within"):
        found = uaa.bound_states(table, 25, **how)
    assert (np.abs(found.energy - morse_levels(count)) <= found.error_estimate).all()


@pytest.mark.parametrize("offset", [0, -1094.76, 1e6])
def test_twelve_rows_of_a_parabola_in_physical_units(offset):
    """With ħ²/2u = 2.09008 meV Å², V = 0.2 y² has ħω = 2√(0.2 × 0.00209008) eV."""
    y = np.linspace(-3, 3.6, 12)
    text = "\n".join(f"{at:.2f}, {offset + 0.2 * at * at:.6f}" for at in y)
    found = uaa.bound_states(uaa.Table.from_text(text), 5, units=uaa.Units("Å", "eV", 1))
    expected = (2 * np.arange(5) + 1) * np.sqrt(0.2 * 2.09007964e-3)
    assert found.energy - offset == pytest.approx(expected, abs=1e-7)


def test_an_offset_changes_neither_the_fit_nor_its_error():
    y, values = morse_rows(np.append(EVEN[::2], 40), lambda values: values.round(4))
    plain, shifted = uaa.Table(y, values), uaa.Table(y, values - 1e6)
    between = np.linspace(-1, 30, 200)
    assert (np.abs(shifted(between) + 1e6 - plain(between)) < local_error(plain, between)).all()
    assert local_error(shifted, between) == pytest.approx(local_error(plain, between), rel=0.5)


@pytest.mark.parametrize("far", [[10], [4, 6, 10, 100], [1e4]])
def test_a_wall_and_a_gap_cost_only_a_larger_error_there(far):
    y = np.append(np.linspace(0.5, 3, 51), far)
    table = uaa.Table(y, lennard_jones(y))
    assert len(table.default_profile().extrema) == 1
    between = subdivide(y, 9)
    assert (np.abs(table(between) - lennard_jones(between)) < 3 * local_error(table, between)).all()
    assert local_error(table, 1.12) < 1e-3 * DEPTH < 1e-2 * table.fit_error


def test_many_noisy_rows_make_no_wells():
    y = np.linspace(-2, 10, 2000)
    assert len(uaa.Table(y, with_noise(morse(y), 0.01)).default_profile().extrema) == 1


def test_an_avoided_crossing_between_few_rows_is_no_kink():
    def curve(y):
        return y * y / 4 - np.hypot(y, 0.1)

    y = np.linspace(-5.1, 5.3, 29)
    table, between = uaa.Table(y, curve(y)), subdivide(y, 9)
    assert (np.abs(table(between) - curve(between)) < 2 * local_error(table, between)).all()
    assert local_error(table, 2.5) < 1e-3
    with pytest.raises(uaa.InputError, match="jump"):
        uaa.Table(y, y * y / 4 + (y > 0))


def test_a_wave_is_not_sent_through_an_uncertain_place():
    y = np.linspace(-12, 12, 301)
    table = uaa.Table(y, with_noise(25 / np.cosh(y) ** 2, 0.3 * (np.abs(y - 2) < 1.5)))
    for ask in (uaa.solve, uaa.scatter):
        with pytest.raises(uaa.AccuracyError, match=r"uncertain by .* near y = [0-3]\."):
            ask(table, 4)
    assert len(uaa.solve(table, 4, np.linspace(-12, -2, 9)).uaa) == 9


def test_an_error_under_a_barrier_counts_by_the_wave_there():
    """At the top of a barrier a wave is slow, and feels δV far more than Born's formula says."""
    y = np.linspace(-9, 9, 181)
    top = 2500 / np.cosh(y) ** 2
    table = uaa.Table(y, with_noise(top, 0.1 * (np.abs(y) < 0.5)))
    found = uaa.scatter(table, 50, "numerical")
    born = np.trapezoid(local_error(table, y), y) / 50
    assert abs(found.log_particle_number - eckart_log_ratio(2500, 0, 50)) < found.error_estimate
    assert 3 * born < found.error_estimate < 0.3


def test_a_resonance_that_the_rows_do_not_place_is_refused():
    barriers = uaa.Formula("150*(exp(-3*(y - 1.5)^2) + exp(-3*(y + 1.5)^2))")
    y = np.linspace(-9, 9, 181)
    level = uaa.bound_states(barriers, 1, "numerical", between=(-1.5, 1.5)).energy[0]
    table = uaa.Table(y, barriers(y).round(2))
    with pytest.raises(uaa.AccuracyError, match="transmission unknown"):
        uaa.scatter(table, energy=level, method="numerical")
    assert uaa.scatter(table, energy=1.5 * level, method="numerical").relative_error < 0.05


@pytest.mark.long
def test_the_errors_of_levels_are_honest_for_any_rows():
    chance, shares = np.random.default_rng(5), []
    for _ in range(rounds(20)):
        count = int(log_uniform(chance, 35, 200))
        even = np.linspace(0, 1, count)
        shape = [even, even + chance.uniform(-0.3, 0.3, count) / count, np.expm1(even) / 1.72]
        low, high = chance.uniform(-3, -1), chance.uniform(3, 10)
        y = low + (high - low) * shape[chance.integers(3)]
        y = np.append(y, [[], [30], [15, 20, 50]][chance.integers(3)])
        digits = int(chance.integers(2, 8))
        spoilt = [morse(y).round(digits), morse(y) + 10.0**-digits * chance.normal(size=len(y))]
        found = uaa.bound_states(uaa.Table(y, spoilt[chance.integers(2)]), 5, "numerical")
        shares.append((np.abs(found.energy - morse_levels(5)) / found.error_estimate).max())
    assert max(shares) < 2
    assert np.quantile(shares, 0.9) < 1
    assert np.median(shares) > 0.03


@pytest.mark.parametrize("how", METHODS, ids=["numerical", "converged", "first order"])
@pytest.mark.long
def test_the_rounding_of_a_fit_to_a_steep_wall_refuses_no_level(how):
    """Many tables, since which of them round badly depends on the processor."""
    chance = np.random.default_rng(8)
    for _ in range(rounds(10)):
        y = np.linspace(chance.uniform(-20, -10), 8, chance.integers(150, 400))
        found = uaa.bound_states(uaa.Table(y, morse(y).round(chance.integers(3, 11))), 3, **how)
        assert (np.abs(found.energy - morse_levels(3)) <= 2 * found.error_estimate).all()
