import pickle

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ai_zeros, jn_zeros, mathieu_a, mathieu_b, spherical_jn

import uaa_core as uaa

from ..truth import log_uniform, rounds

F, PI, N = uaa.Formula, np.pi, np.arange(5)
CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-9}]
AIRY, AIRY_SLOPE = (-zeros for zeros in ai_zeros(5)[:2])
SPHERE = [
    brentq(lambda x: spherical_jn(1, x), (n + 1.1) * PI, (n + 1.6) * PI, xtol=1e-15) for n in N
]
A, B = (
    [of(order, 1) for order in range(first, first + 5)]
    for of, first in ((mathieu_a, 0), (mathieu_b, 1))
)

CLOSED = [
    ("0", (0, PI), "wall", (N + 1) ** 2),
    ("0", (0, PI), "flat", N**2),
    ("3", (-PI, 0), ("wall", "flat"), 3 + (N + 0.5) ** 2),
    ("0", (0, 2 * PI), "periodic", [0, 1, 1, 4, 4]),
    ("0", (0, PI * 1e-9), "wall", 1e18 * (N + 1) ** 2),
    ("0", (0, PI * 1e9), "wall", 1e-18 * (N + 1) ** 2),
    ("0", (4096, 4097), "wall", (PI * (N + 1)) ** 2),
    ("x", (0, None), "wall", AIRY),
    ("-x", (None, 0), "flat", AIRY_SLOPE),
    ("1e27*x", (0, np.inf), ("wall", "open"), 1e18 * AIRY),
    ("x^2", (0, None), "wall", 4 * N + 3),
    ("x^2", (-1e6, 1e6), "flat", 2 * N + 1),
    ("2*cos(2*x)", (0, PI), "wall", B),
    ("2*cos(2*x)", (0, PI), "flat", A),
    ("2*cos(2*x)", (0.3, 0.3 + PI), "periodic", [A[0], B[1], A[2], B[3], A[4]]),
    ("-2/x", (0, None), "wall", -1 / (N + 1) ** 2),
    ("2/x", (None, 0), "wall", -1 / (N + 1) ** 2),
    ("2/x^2", (0, 1), "wall", np.square(SPHERE)),
    ("-0.25/x^2", (0, 1), "wall", jn_zeros(0, 5) ** 2),
    ("2*sec(x)^2", (-PI / 2, PI / 2), "wall", (N + 2) ** 2),
    ("2*sec(x)^2", (-1.571, 1.571), "wall", (N + 2) ** 2),
    ("2*sec(x)^2", (0, None), "wall", (2 * N + 3) ** 2),
    ("2*csc(x)^2", (0, PI), "wall", (N + 2) ** 2),
    ("2/tan(x)^2", (0, PI), "wall", (N + 2) ** 2 - 2),
    ("2/sin(x)^2 - 6/tan(x)", (0, PI), "wall", (N + 2) ** 2 - 9 / (N + 2) ** 2),  # Rosen–Morse
]


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize(("text", "between", "ends", "truth"), CLOSED, ids=str)
def test_closed_forms(text, between, ends, truth, recipe):
    found = uaa.bound_states(F(text), 5, between=between, ends=ends, **recipe)
    size = np.abs(truth).max()
    assert found.error_estimate.max() < 1e-10 * size
    # SciPy's zeros of Ai are good to about 1e-12.
    assert (np.abs(found.energy - truth) <= found.error_estimate + 2e-12 * size).all()


@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
@pytest.mark.parametrize(("text", "between", "ends", "truth"), CLOSED[:18], ids=str)
def test_first_order_knows_its_error(text, between, ends, truth):
    found = uaa.bound_states(F(text), 3, between=between, ends=ends)
    missed, size = np.abs(found.energy - truth[:3]), np.abs(truth).max()
    np.testing.assert_allclose(found.error_estimate, missed, atol=1e-9 * size)
    # Its comparison equation is exact for a constant, a line and a parabola.
    assert missed.max() < (0.05 if "(" in text or "/" in text else 1e-9) * size


@pytest.mark.filterwarnings("ignore::uaa_core.AccuracyWarning")
@pytest.mark.parametrize("ends", ["wall", "flat", "periodic"])
def test_sweeps_close_in(ends):
    asked = {"between": (0, PI), "ends": ends}
    errors = [
        uaa.bound_states(F("0.2*cos(2*x) + 0.1*sin(4*x)"), 5, sweeps=n, **asked).error_estimate[-1]
        for n in (1, 3)
    ]
    assert errors[1] < 1e-2 * errors[0]


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_published_problems(recipe):
    """From Pryce, Numerical Solution of Sturm–Liouville Problems (1993), and Matslise."""
    paine = uaa.bound_states(F("exp(x)"), 1, between=(0, PI), **recipe)
    assert paine.energy[0] == pytest.approx(4.896669379968, abs=1e-11)
    text, between = "-60*cos(2*x) + 900*sin(2*x)^2", (-PI / 2, PI / 2)
    coffey_evans = uaa.bound_states(F(text), 5, between=between, **recipe)
    truth = [0, 117.9463076621, 231.6649292371, 231.6649293130, 231.6649293888]
    np.testing.assert_allclose(coffey_evans.energy, truth, atol=2e-10, rtol=0)
    logarithm = uaa.bound_states(F("log(x)"), 1, between=(0, 4), **recipe)
    assert logarithm.energy[0] == pytest.approx(1.1248168097, abs=1e-10)


def by_fourier_series(potential, count, points=256):
    """On (0, 2π)."""
    wavenumber = np.fft.fftfreq(points, 1 / points)
    kinetic = np.fft.ifft(
        wavenumber[:, None] ** 2 * np.fft.fft(np.eye(points), axis=0), axis=0
    ).real
    value = potential(np.arange(points) * 2 * PI / points)
    return np.linalg.eigvalsh(kinetic + np.diag(value))[:count]


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize(
    "text", ["20*(1 - cos(3*x))", "400*cos(3*x + 1)", "cos(5*x) + 1e-7*sin(x)"]
)
def test_a_rotors_pairs_are_counted_and_orthogonal(text, recipe):
    found = uaa.bound_states(F(text), 14, between=(0, 2 * PI), ends="periodic", **recipe)
    np.testing.assert_allclose(found.energy, by_fourier_series(F(text), 14), atol=2e-10, rtol=0)
    rows = found.wavefunction(np.arange(400) * 2 * PI / 400 - 9)
    np.testing.assert_allclose(rows @ rows.T * 2 * PI / 400, np.eye(14), atol=1e-7)


@pytest.mark.parametrize("recipe", [*CONVERGED, {}], ids=str)
def test_a_free_rings_pair_has_no_gap_and_spans_sine_and_cosine(recipe):
    found = uaa.bound_states(F("0"), 3, between=(0, 2 * PI), ends="periodic", **recipe)
    assert found.gap[0] == pytest.approx(1)
    assert found.gap[1] < 1e-11
    squares = found.wavefunction(np.linspace(-7, 7, 30))[1:] ** 2
    np.testing.assert_allclose(squares.sum(axis=0), 1 / PI, atol=1e-7)


@pytest.mark.parametrize("recipe", [*CONVERGED, {}], ids=str)
@pytest.mark.parametrize(("ends", "shift"), [("wall", 1), (("wall", "flat"), 0.5)])
def test_a_boxs_wavefunctions(ends, shift, recipe):
    found = uaa.bound_states(F("7"), 5, between=(0, PI), ends=ends, **recipe)
    found, y = pickle.loads(pickle.dumps(found)), np.linspace(-1, 4, 50)
    truth = (-1) ** N[:, None] * (2 / PI) ** 0.5 * np.sin((N[:, None] + shift) * y)
    np.testing.assert_allclose(found.wavefunction(y), truth * (y > 0) * (y < PI), atol=1e-8)
    assert found.extent == (0, PI)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize("wall", [1e-9, 1e-8, 1e-6])
def test_a_wall_beside_a_pole_is_not_taken_for_the_pole(wall, recipe):
    """To first order it raises hydrogen's ground level by μ′(0)²·wall, and μ′(0) = 2."""
    found = uaa.bound_states(F("-2/x"), 1, between=(wall, None), **recipe)
    assert found.energy[0] + 1 == pytest.approx(4 * wall, rel=1e-3, abs=0)


def random_boxes(seed, count):
    chance = np.random.default_rng(seed)
    shapes = ["cos(3*Y)", "Y^2", "exp(-4*Y^2)", "abs(Y - 0.2)", "step(0.3 - abs(Y))*(2 + Y)"]
    for index in range(count):
        height, low = chance.choice([-1, 1]) * log_uniform(chance, 0.1, 300), chance.uniform(-2, 0)
        text, between = (
            f"{height:.4g}*{shapes[index % 5]}",
            (low, low + log_uniform(chance, 0.3, 5)),
        )
        ends = tuple(chance.choice(["wall", "flat"], 2).tolist())
        yield text, np.array(between), ends, log_uniform(chance, 1e-9, 1e9), chance.uniform(-9, 9)


@pytest.mark.parametrize(
    ("text", "between", "ends", "length", "shift"), list(random_boxes(5, rounds(20))), ids=str
)
@pytest.mark.long(after=10)
def test_the_other_method_agrees_on_the_mirrored_moved_and_stretched_box(
    text, between, ends, length, shift
):
    one = uaa.bound_states(F(text.replace("Y", "y")), 7, "numerical", between=between, ends=ends)
    moved = F(f"({text.replace('Y', '(s - y/a)')})/a^2", s=shift, a=length)
    asked = {"between": (shift - between[::-1]) * length, "ends": ends[::-1], "tolerance": 1e-9}
    other = uaa.bound_states(moved, 7, **asked)
    allowed = (
        one.error_estimate + length**2 * other.error_estimate + 1e-13 * np.abs(one.energy).max()
    )
    assert (np.abs(one.energy - other.energy * length**2) <= 3 * allowed).all()


def test_a_sliver_beside_a_wall_adds_no_zeros():
    """A quarter of this range, from its low end, is a panel's edge but for rounding."""
    asked = {"between": (-0.391, 0.8839999999999999), "ends": ("wall", "flat")}
    well = F("-0.3108*exp(-(x + 0.852)^2/0.16)")
    one, other = (uaa.bound_states(well, 5, **asked, **recipe).energy for recipe in CONVERGED)
    np.testing.assert_allclose(one, other, rtol=1e-10)


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
def test_any_family_takes_walls(recipe):
    found = uaa.bound_states(uaa.PoschlTeller(-168, alpha=2), 3, between=(0, None), **recipe)
    np.testing.assert_allclose(found.energy, [-100, -36, -4], rtol=1e-10)


@pytest.mark.parametrize(
    ("text", "between", "ends", "says"),
    [
        ("x", (2, 1), "wall", "between must have low below high, not 2 and 1"),
        ("x", (0, np.nan), "wall", "between must be a finite number"),
        ("x", 3, "wall", "between must be a pair"),
        ("x", (0, 1), "soft", 'ends must be one of "wall", "flat"'),
        ("x", (0, 1), ("wall", "periodic"), "periodic only at both ends"),
        ("x", (0, None), "periodic", "of a finite range"),
        ("x", (0, None), ("wall", "flat"), "flat only where high is given"),
        ("x^2", None, "flat", "flat only where low is given"),
        ("x", (0, 1), ("wall", "open"), "open only where high is left open"),
        ("x", (0, 2), "periodic", "same at both, but it is 0 at x = 0 and 2 at x = 2"),
        ("step(x - 1)", (0, 2), "periodic", "same at both"),
        ("1/x^2", (-1, 1), "wall", "holds a pole of V, at x = 0"),
        ("-1/x", (-1, None), "wall", "holds a pole of V, at x = 0"),
        ("sec(x)^2", (0, 3), "wall", "holds a pole of V, at x = 1.570796"),
        ("-1/x", (0, 9), "flat", "cannot be flat at the pole x = 0"),
        ("-1/x^1.9", (0, None), "wall", "x = 0, where V falls into a singularity"),
        ("sqrt(1 - x)", (0, 2), "wall", "cannot pass x = 0.99.*not real"),
        ("0", (1e9, 1e9 + 1), "wall", "nearer to 0"),
    ],
)
def test_bad_input_is_named(text, between, ends, says):
    with pytest.raises(uaa.InputError, match=says):
        uaa.bound_states(F(text), 2, between=between, ends=ends)
