import random

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.formulas import evaluation, syntax
from uaa_core.formulas.functions import FUNCTIONS

from ..truth import mp, rounds

FUZZ_ROUNDS = rounds(300)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-y^2", -9),
        ("2^y^2", 512),
        ("2**-1*y", 1.5),
        ("12/y/2", 2),
        ("1 - y - 1", -3),
        ("−y×2", -6),
        (" .5e1 + π*0 ", 5),
        ("ln(e^y)", 3),
        ("+(y)", 3),
    ],
)
def test_reads_as_a_physicist_would(text, value):
    assert uaa.Formula(text)(3.0) == pytest.approx(value)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_derivatives_are_exact(name):
    function = {"abs": mp.fabs}.get(name) or getattr(mp, name.replace("arc", "a"))
    expected = mp.taylor(
        lambda y: function(0.3 + y * y / 4) * y**2.5 / (1 + y) ** y, mp.mpf(0.7), 9
    )
    found = uaa.Formula(f"{name}(0.3 + y^2/4) * y^2.5 / (1 + y)^y").series(np.array([0.7]), 10)
    np.testing.assert_allclose(found[:, 0], [float(term) for term in expected], rtol=1e-10)


@pytest.mark.parametrize(
    "text",
    [f"{name}(y)" for name in FUNCTIONS if name != "abs"]
    + ["y^-2", "y^1.5", "1/(1 + exp(y))", "y*(y - 1)^3"],
)
def test_discs_enclose_the_function(text):
    chance = np.random.default_rng(8)
    step = evaluation.bind(syntax.parse(text), {})
    centre, radius = chance.uniform(-3, 3, 400), 10 ** chance.uniform(-2, 0.5, 400)
    disc = evaluation.enclose(step, centre, radius)
    assert disc.analytic.sum() > 30
    rim = centre + radius * np.exp(2j * np.pi * np.linspace(0, 1, 40)[:, None])
    values = evaluation.expand(step, rim, 1)[0]
    inside = (np.abs(values - disc.value) <= disc.spread * (1 + 1e-9)) & (
        np.abs(values) >= disc.least * (1 - 1e-9)
    )
    assert inside[:, disc.analytic].all()


@pytest.mark.parametrize("text", ["9/cosh(y/0.01)^2", "9/(1 + exp(y/0.01))", "9*cosh(100*y)^-2"])
def test_an_overflow_on_the_way_to_zero_is_no_fault(text):
    mode = uaa.solve(uaa.Formula(text), 4, sweeps=10)
    assert mode.envelope_error.max() < 1e-7


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("sehc(y)", "did you mean 'sech'"),
        ("2y", r"operator such as \* before 'y' at character 2"),
        ("sech(y", r"never closes the '\(' at character 5"),
        ("y)", "unmatched"),
        ("y +", "before its end"),
        ("sech^2(y)", "needs brackets"),
        ("1,5*y", "decimals with a point"),
        ("g*y", "unknown name 'g'"),
        ("", "must be text"),
        ("1/(y - 3.3)^2", r"pole at y = 3.3, in '1/\(y - 3.3\)\^2'"),
        ("tan(y)", "pole at y = -7.854"),
        ("sin(y)/y", "is 0/0 at y = 0"),
        ("sqrt(y)", "not real"),
        ("abs(y - 1)", "kink at y = 1"),
        ("y + 9^9^9", "not a finite real number"),
        ("exp(y^3)", "too large"),
        ("sin(1e5*y)", "varies too fast"),
        ("y+" * 200 + "y", "at most 400 characters"),
        ("(" * 30 + "y" + ")" * 30, "at most 24 levels"),
        ("-" * 300 + "y", "at most 24 levels"),
        ("a+b+c+d+f+g+h+i+j", "at most 8 parameters"),
        ("__import__('os').system('true')", "cannot contain '_'"),
        ("y.real", r"cannot contain '\.'"),
        ("<b>y</b>", "cannot contain '<'"),
    ],
)
def test_messages_point_at_the_cause(text, says):
    with pytest.raises(uaa.InputError, match=says):
        uaa.solve(uaa.Formula(text), 1)


def test_a_fault_outside_the_range_is_no_fault():
    mode = uaa.solve(
        uaa.Formula("2/y^2"),
        1,
        np.linspace(1, 9, 9),
        initial=(np.exp(9j) * (1 + 1j / 9), np.exp(9j) * (1j - 1 / 9 - 1j / 81)),
        sweeps=12,
    )
    np.testing.assert_allclose(mode.uaa, np.exp(1j * mode.y) * (1 + 1j / mode.y), rtol=1e-9)


def test_parameters():
    assert uaa.Formula("lambda*text*y", **{"lambda": 2, "text": 3})(1.0) == 6
    for bad in ({"h": 1, "w": 2}, {"h": np.nan}, {"h": "1"}, {"h": 1, "y": 2}):
        with pytest.raises(uaa.InputError):
            uaa.Formula("h*y", **bad)


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("V_0/(1 + y)", r"\frac{V_{\mathrm{0}}}{1 + y}"),
        ("-(y - 1)^2", r"-{\left(y - 1\right)}^{2}"),
        ("2*3e-2*beta", r"2\cdot 3\times 10^{-2}\,\beta "),
        ("sin(y)^2", r"\sin^{2}\left(y\right)"),
    ],
)
def test_typesetting(text, tex):
    assert uaa.Formula(text, **dict.fromkeys(syntax.parse(text).parameters, 1)).tex == tex


def random_formula(chance, depth):
    if depth == 0 or chance.random() < 0.15:
        return chance.choice(["y", "y", "y", "h", "2", "0.1", "0", "30", "pi"])
    if chance.random() < 0.45:
        return f"{chance.choice(list(FUNCTIONS))}({random_formula(chance, depth - 1)})"
    left, right = (random_formula(chance, depth - 1) for _ in range(2))
    return f"({left}{chance.choice('++-**/^')}{right})"


def test_fuzzed_text_is_refused_or_solved_rightly():
    chance, solved = random.Random(9), 0
    for _ in range(FUZZ_ROUNDS):
        text = random_formula(chance, 3)
        if chance.random() < 0.3:
            place = chance.randrange(len(text))
            text = text[:place] + chance.choice("()^*,.e_ \n\0$<é٣²\ud800") + text[place + 1 :]
        try:
            potential = uaa.Formula(text, **dict.fromkeys(syntax.parse(text).parameters, 1.5))
            assert not set(potential.tex) & set("$<>&%#")
            mode = uaa.solve(potential, 2, np.linspace(-3, 3, 31))
            error = np.abs(mode.uaa - mode.numerical)
        except (uaa.InputError, uaa.AccuracyError):
            continue
        assert (error <= mode.error_bound).all(), text
        assert not np.isnan([mode.error_control, *mode.validity]).any(), text
        solved += 1
    assert solved > FUZZ_ROUNDS / 5
