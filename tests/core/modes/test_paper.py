"""Pan et al., Universe 9, 471 (2023), reproduced."""

import numpy as np
import pytest

import uaa_core as uaa

from .. import truth
from ..truth import PAPER_CASES, mp


def solve(k, beta, q0_squared, y=None, **more):
    return uaa.solve(uaa.PoschlTeller(beta**2 + q0_squared), k, y, q0_squared, **more)


@pytest.mark.parametrize(
    ("case", "printed"),
    list(zip(PAPER_CASES, [1.36944j, 0.200335j, 0.199668, 2.58459], strict=True)),
)
def test_turning_points_of_the_captions(case, printed):
    mode = solve(*case)
    assert mode.turning_points == pytest.approx((-printed, printed), rel=3e-6)
    assert mode.zeta0_squared == pytest.approx(2 * (case[1] - case[0]))


@pytest.mark.parametrize(
    ("case", "percent", "digit"),
    list(zip(PAPER_CASES, [0.137, 3.1, 8.0], [1e-3, 0.1, 0.1], strict=False)),
)
def test_largest_errors(case, percent, digit):
    mode = solve(*case)
    assert 100 * mode.delta_exact.max() == pytest.approx(percent, abs=digit / 2)
    assert 100 * mode.delta_numerical.max() == pytest.approx(percent, abs=digit / 2)
    assert mode.epsilon.max() < 1e-10


@pytest.mark.parametrize("case", PAPER_CASES)
def test_default_split_is_the_papers(case):
    k, beta, q0_squared = case
    assert uaa.solve(uaa.PoschlTeller(beta**2 + q0_squared), k).q0_squared == q0_squared


@pytest.mark.parametrize(
    ("height", "expected"), [(0.25, 1 / 24), (1 / 6, 1 / 24), (0.04, 0), (-1, 0)]
)
def test_default_split_is_always_allowed(height, expected):
    assert uaa.solve(uaa.PoschlTeller(height), 0.1).q0_squared == expected


def test_case_c_spikes_because_a_node_moves():
    k = 0.6
    mode = solve(*PAPER_CASES[3])
    (position,), (shift,) = mode.nodes.position, mode.nodes.shift
    assert position == pytest.approx(-7.0704, abs=1e-4)
    assert shift == pytest.approx(0.211, abs=1e-3)
    assert mode.nodes.predicted_shift[0] == pytest.approx(0.189, abs=1e-3)
    transmission = 1 / (1 + np.cosh(4 * np.pi) ** 2 / np.sinh(k * np.pi) ** 2)
    assert mode.nodes.depth[0] == pytest.approx(transmission / 4, rel=1e-3)

    at_nodes = solve(*PAPER_CASES[3], y=[position, position + shift, 10])
    assert 5e8 < at_nodes.delta_exact[0] < 2e9
    assert abs(at_nodes.uaa[1]) < 1e-9 * at_nodes.envelope[1]
    assert at_nodes.envelope_error.max() <= mode.envelope_error.max() * 1.01 < 0.16
    assert abs(solve(*PAPER_CASES[3], sweeps=8).nodes.shift[0]) < 1e-10


def test_a_running_wave_has_no_nodes():
    assert not len(solve(*PAPER_CASES[0]).nodes.position)


@pytest.mark.parametrize("y", [0.3, 1.0, 2.0])
def test_appell_form_of_the_action(y):
    """Eq. 3.13 on the left of eq. 3.11, and our ζ on its right."""
    k, beta = 5, 1
    t = mp.tanh(y)
    appell = (
        t
        * mp.sqrt(k**2 - beta**2)
        * mp.appellf1(0.5, -0.5, 1, 1.5, t**2 / (1 - k**2 / beta**2), t**2)
    )
    z, hat = solve(k, beta, 1 / 24, [y]).zeta[0], 2 * (k - beta)
    ours = z * np.sqrt(z * z + hat) / 2 + hat * np.arcsinh(z / hat**0.5) / 2
    assert ours == pytest.approx(float(appell), rel=1e-13)


@pytest.mark.parametrize("case", PAPER_CASES)
def test_exact_mode_is_b5_as_printed(case):
    k, beta, q0_squared = case
    root = mp.sqrt(1 - 4 * mp.mpf(beta**2 + q0_squared))
    a1, a2, a3 = (1 + root) / 2 - 1j * k, (1 - root) / 2 - 1j * k, mp.mpc(1, -k)

    def basis(y):
        x = 1 / (1 + mp.exp(-2 * y))
        first = (x / (1 - x)) ** (0.5j * k) * mp.hyp2f1(a1 - a3 + 1, a2 - a3 + 1, 2 - a3, x)
        return first, mp.hyp2f1(a1, a2, a3, x) / (x * (1 - x)) ** (0.5j * k)

    y = np.linspace(-10, 10, 9)
    assert truth.mode_error(solve(*case, y).exact, truth.fitted(basis, k, y, 10)) < 1e-12


@pytest.mark.parametrize("case", [*PAPER_CASES, (5, 5.1, 0.04), (0.6, 4, 0.0), (5, 4.9, 0.6)])
def test_error_control_is_c4_and_c6(case):
    y = np.array([-30, -4, -2.5, -0.15, 0.01, 0.19, 0.21, 1, 2.6, 9])
    expected = np.array([truth.error_control_parts(*case, point) for point in y])
    mode = solve(*case, y)
    np.testing.assert_allclose(mode.error_control, expected.sum(axis=1).astype(float), atol=1e-12)
    np.testing.assert_allclose(
        mode.error_control_parts, expected.T.astype(float), rtol=1e-9, atol=1e-13
    )


def test_error_control_is_smooth_where_its_parts_diverge():
    k, beta = 5, 5 + 1e-9
    y = np.array([-1, 1e-5, 3e-5, 0.5])
    expected = [float(sum(truth.error_control_parts(k, beta, 0.25, point))) for point in y]
    np.testing.assert_allclose(solve(k, beta, 0.25, y).error_control, expected, atol=1e-12)
    np.testing.assert_allclose(solve(k, k, 0.25, y).error_control, expected, atol=1e-6)
    assert solve(k, k, 0.5, [-1, 0, 1]).error_control.tolist() == [-np.inf, 0, np.inf]


@pytest.mark.parametrize("case", PAPER_CASES)
def test_validity_conditions(case):
    k, beta, q0_squared = case
    y = np.linspace(-6.05, 6, 40)
    mode = solve(*case, y)
    ratio = np.abs(q0_squared / (beta**2 - (k * np.cosh(y)) ** 2))
    distances = np.abs(y - np.array(mode.turning_points)[:, None])
    expected = ratio, ratio * distances.min(axis=0), ratio * distances.prod(axis=0)
    np.testing.assert_allclose(mode.validity, expected, rtol=1e-10)


def test_validity_on_a_turning_point():
    point = solve(0.6, 4, 0.25).turning_points[1]
    far, near_one, _ = solve(0.6, 4, 0.25, [point]).validity
    assert far[0] == np.inf
    assert near_one[0] == pytest.approx(0.25 / (2 * 16 * np.tanh(point)))
    assert solve(5, 5, 0.25, [0]).validity.near_both[0] == pytest.approx(0.25 / 25)
