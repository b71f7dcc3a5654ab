import cmath

import numpy as np
import pytest

import uaa_core as uaa
from tests.core.truth import rounds

CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-10}]
BARDEEN, HAYWARD = "1 - 2*r^2/(r^2 + 0.25)^1.5", "1 - 2*r^2/(r^3 + 1)"
GAUSS_BONNET, DYMNIKOVA = "1 - 4/(r*(1 + sqrt(1 + 4/r^3)))", "1 - 2*(1 - exp(-r^3/2))/r"
# From collocation and shooting in r, which agree to 3e-11: the metric, the field, n and ω.
KNOWN = [
    (["1 - 2/r"], ["dirac", 2], 0, 0.38003676483269 - 0.09640520808466j),
    (["1 - 2/r"], ["scalar", 2, 0.4], 1, 0.48876951659949 - 0.25686797728510j),
    (["1 - 2/r + 0.9801/r^2"], ["dirac", 1], 0, 0.23684458027148 - 0.08892536410823j),
    ([BARDEEN], ["scalar", 1], 0, 0.30751676358451 - 0.09363700142169j),
    ([HAYWARD], ["electromagnetic", 1], 1, 0.23336962965257 - 0.24739732987490j),
    (["1 - 2/r + 1/r^4"], ["scalar", 2], 2, 0.44241156352089 - 0.47661784807240j),
    ([GAUSS_BONNET], ["dirac", 1], 0, 0.19197323854451 - 0.08643655853714j),
    ([DYMNIKOVA], ["scalar", 2], 0, 0.48207844721143 - 0.09644177775624j),
    (
        ["1 - 2/r", "(1 - 2/r)*(1 - 2.25/r^2)"],
        ["scalar", 1],
        0,
        0.29159571675998 - 0.08445489438937j,
    ),
    (["1 - 2/r - 0.02*r^2"], ["dirac", 2], 0, 0.25953253676625 - 0.06515682621782j),
    (["1 - 1/r^2", None, 5], ["scalar", 0], 0, 0.53383557426828 - 0.38337536851246j),
]


@pytest.mark.parametrize(("metric", "field", "n", "known"), KNOWN)
@pytest.mark.long(after=4)
def test_both_methods_reach_known_frequencies(metric, field, n, known):
    hole = uaa.Metric(*metric).potential(*field)
    for how in CONVERGED:
        assert abs(uaa.quasinormal_modes(hole, n, **how).frequency[0] - known) < 1e-10


def in_disguise(chance):
    """Schwarzschild–de Sitter in the radius r of ρ = r + b/r, and the same hole for Leaver."""
    ell, spin, b = int(chance.integers(2, 7)), int(chance.integers(0, 3)), chance.uniform(-1, 0.6)
    constant = chance.choice([0, chance.uniform(0.001, 0.1)])
    rho = "(r + b/r)"
    f = f"(1 - 2/{rho} - L*{rho}^2/3)"
    extra = f"{2 * (1 - spin**2)}/{rho}^3" + (" - 2*L/3" if spin == 0 else "")
    metric = uaa.Metric(f, f"{f}/(1 - b/r^2)^2", b=b, L=constant)
    hole = metric.potential(formula=f"{f}*(ell*(ell + 1)/{rho}^2 + {extra})", ell=ell)
    return hole, uaa.ReggeWheeler(ell, spin, cosmological_constant=constant)


@pytest.mark.parametrize("seed", range(rounds(6)))
@pytest.mark.long(after=1)
def test_estimates_cover_the_error_on_random_metrics(seed):
    chance = np.random.default_rng(seed)
    hole, plain = in_disguise(chance)
    overtones = range(int(chance.integers(1, 4)))
    truth = uaa.quasinormal_modes(plain, overtones, "numerical")
    for how in [*CONVERGED, {"sweeps": int(chance.integers(1, 6))}, {}]:
        found = uaa.quasinormal_modes(hole, overtones, **how)
        error = np.abs(found.frequency - truth.frequency)
        assert (error <= 3 * found.error_estimate + truth.error_estimate).all()


@pytest.mark.parametrize("seed", range(rounds(5)))
def test_uaa_and_shooting_agree_within_their_estimates(seed):
    chance = np.random.default_rng(seed)
    f = ["1 - 2/r + a/r^2", "1 - 2*r^2/(r^2 + 0.58*a)^1.5", "1 - 2*r^2/(r^3 + 1.18*a)"][seed % 3]
    field = str(chance.choice(["scalar", "electromagnetic", "dirac"]))
    hole = uaa.Metric(f, a=chance.uniform()).potential(field, int(chance.integers(2, 9)))
    one, other = (uaa.quasinormal_modes(hole, range(2), **how) for how in CONVERGED)
    assert (
        np.abs(one.frequency - other.frequency) <= one.error_estimate + other.error_estimate
    ).all()


@pytest.mark.parametrize("how", CONVERGED)
@pytest.mark.parametrize("width", [1, 300])
def test_a_formula_rings_as_its_closed_form_says_with_none_skipped(how, width):
    barrier = uaa.Formula("25/w^2*sech(y/w - 2)^2", w=width)
    exact = (cmath.sqrt(25 - 0.25) - 1j * (np.arange(8) + 0.5)) / width
    found = uaa.quasinormal_modes(barrier, range(8), **how)
    assert (np.abs(found.frequency - exact) <= found.error_estimate).all()


def test_eight_overtones_of_a_metric_are_leavers_in_order():
    found = uaa.quasinormal_modes(
        uaa.Metric("1 - 2/r").potential("scalar", 1), range(8), "numerical"
    )
    truth = uaa.quasinormal_modes(uaa.ReggeWheeler(1, spin=0), range(8), "numerical")
    assert np.abs(found.frequency - truth.frequency).max() < 1e-9


def test_sweeps_converge_and_each_says_how_far_it_is():
    known = 0.37367168441804 - 0.08896231568894j
    found = [uaa.quasinormal_modes(uaa.ReggeWheeler(2), sweeps=count) for count in (1, 2, 4, 8)]
    errors = np.array([abs(each.frequency[0] - known) for each in found])
    assert (errors[1:] < errors[:-1] / 5).all()
    assert errors[-1] < 1e-12
    assert [each.error_estimate[0] for each in found] == pytest.approx(errors, abs=1e-12)
    with pytest.raises(uaa.AccuracyError, match="Allow more sweeps"):
        uaa.quasinormal_modes(uaa.ReggeWheeler(2), sweeps=2, tolerance=1e-10)


def test_a_pole_beside_the_real_axis_is_not_stepped_over():
    """Any steep path leaves the shoulder's poles behind, and would give a converged wrong value."""
    barrier = uaa.Formula("9*sech(y)^2 + 1e-5*(1 - tanh(4*(y - 6)))")
    with pytest.raises(uaa.AccuracyError, match=r"singularity|pole|blows up"):
        uaa.quasinormal_modes(barrier, method="numerical")


@pytest.mark.parametrize("how", [*CONVERGED, {}])
@pytest.mark.parametrize(
    ("potential", "overtone", "cause"),
    [
        (uaa.Metric("1 - 2/r").potential("scalar", 1, 0.6), 0, "too heavy"),
        (uaa.Formula("tanh(y)"), 0, "no peak"),
        (uaa.Formula("sech(y - 3)^2 + sech(y + 3)^2 - sech(y)^2"), 0, "2 peaks"),
        (uaa.Formula("5 - y^2"), 0, "must settle"),
    ],
)
def test_a_potential_with_no_ladder_is_told_why(how, potential, overtone, cause):
    with pytest.raises(uaa.AccuracyError, match=cause):
        uaa.quasinormal_modes(potential, overtone, **how)


@pytest.mark.long
def test_a_blow_up_in_the_way_is_named():
    halo = uaa.Metric("1 - 2/r + 0.01*exp(-r^3/300)")  # which dies too far out to be dropped
    with pytest.raises(uaa.AccuracyError, match=r"Overtone 1 .* blows up"):
        uaa.quasinormal_modes(halo.potential("scalar", 2), 1, "numerical")


@pytest.mark.parametrize("how", CONVERGED)
@pytest.mark.parametrize(
    ("length", "ell", "n", "known", "error"),
    [
        (0.3, 2, 2, 0.4305440543766 - 0.5085584021543j, 1e-11),  # Schwarzschild's
        (1, 3, 1, 0.6548915383306 - 0.2921517683386j, 1e-10),
    ],
)
@pytest.mark.long(after=2)
def test_a_term_that_has_died_on_the_real_axis_bars_no_path(how, length, ell, n, known, error):
    hole = uaa.Metric("1 - 2*(1 - exp(-r^3/(2*l^2)))/r", l=length).potential("scalar", ell)
    assert abs(uaa.quasinormal_modes(hole, n, **how).frequency[0] - known) < error


def test_wkb_is_near_and_promises_nothing():
    hole = uaa.Metric("1 - 2/r + 0.25/r^2").potential("scalar", 2)
    found = uaa.quasinormal_modes(hole, 1, "wkb")
    assert 1e-10 < abs(found.frequency[0] - (0.48730656297631 - 0.29881742465692j)) < 1e-6
    with pytest.raises(uaa.InputError, match="tolerance"):
        uaa.quasinormal_modes(hole, 1, "wkb", tolerance=1e-3)


def test_a_metric_rings_down_at_its_frequency():
    hole = uaa.Metric(HAYWARD).potential("scalar", 2)
    wave = uaa.ringdown(hole)
    known = uaa.quasinormal_modes(hole, range(3), "numerical").frequency
    misses = []
    for omega in (known, 1.01 * known):
        start, fit = wave.fitted(omega)
        misses.append(np.abs(wave.signal[wave.time >= start] - fit).max())
    assert misses[0] < misses[1] / 5
