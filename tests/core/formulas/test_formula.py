import random
import re

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.formulas import evaluation, syntax, typesetting
from uaa_core.formulas.functions import FUNCTIONS
from uaa_core.formulas.vocabulary import LETTERS

from ..truth import mp, rounds
from .dialects import DIALECTS, VALUES, random_tree, value_of

FUZZ_ROUNDS = rounds(300)
TEX_COMMANDS = {"left", "right", "frac", "cdot", "times", "mathrm", "operatorname"}
TEX_COMMANDS |= {*FUNCTIONS, *LETTERS, "min", "max"}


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
    at = 1.3 if function is mp.acosh else 0.3
    expected = mp.taylor(lambda y: function(at + y * y / 4) * y**2.5 / (1 + y) ** y, mp.mpf(0.7), 9)
    found = uaa.Formula(f"{name}({at} + y^2/4) * y^2.5 / (1 + y)^y").series(np.array([0.7]), 10)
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


@pytest.mark.parametrize(("name", "y"), [("erfc", 25.0), ("csch", 600.0), ("coth", -200.0)])
def test_tails_keep_their_relative_accuracy(name, y):
    with mp.workdps(250):
        expected = mp.taylor(getattr(mp, name), mp.mpf(y), 3, chop=False)
    found = uaa.Formula(f"{name}(y)").series(np.array([y]), 4)[:, 0]
    np.testing.assert_allclose(found, [float(term) for term in expected], rtol=1e-12)


@pytest.mark.parametrize("text", ["9/cosh(y/0.01)^2", "9/(1 + exp(y/0.01))", "9*cosh(100*y)^-2"])
def test_an_overflow_on_the_way_to_zero_is_no_fault(text):
    mode = uaa.solve(uaa.Formula(text), 4, sweeps=10)
    assert mode.envelope_error.max() < 1e-7


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("sehc(y)", "did you mean 'sech'"),
        ("sech(y", r"never closes the '\(' at character 5"),
        ("y)", "unmatched"),
        ("y +", "before its end"),
        ("sech*y", "needs an argument in brackets"),
        ("1,5*y", "decimals with a point"),
        ("g*y", "unknown name 'g'"),
        ("", "must be text"),
        ("1/(y - 3.3)^2", r"pole at y = 3.3, in '1/\(y - 3.3\)\^2'"),
        ("tan(y)", "pole at y = -7.854"),
        ("sin(y)/y", "is 0/0 at y = 0"),
        ("coth(y - 1)", "pole at y = 1"),
        ("csch(y)", "pole at y = 0"),
        ("sqrt(y)", "not real"),
        ("y + 9^9^9", "not a finite real number"),
        ("exp(y^3)", "too large"),
        ("sin(1e5*y)", "varies too fast"),
        ("y+" * 200 + "y", "at most 400 characters"),
        ("(" * 30 + "y" + ")" * 30, "at most 24 levels"),
        ("√" * 300 + "y", "at most 24 levels"),
        ("sin^" * 90 + "y", "at most 24 levels"),
        (r"\frac1{" * 30 + "y" + "}" * 30, "at most 24 levels"),
        ("π" * 399 + "y", "at most 200 numbers and names"),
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
        ("a*(-y*b)", r"a\,\left(-y\,b\right)"),
        ("lambda coth x", r"\lambda \,\coth\left(x\right)"),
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


@pytest.mark.long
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
        if not len(mode.breaks):
            assert not np.isnan([mode.error_control, *mode.validity]).any(), text
        solved += 1
    assert solved > FUZZ_ROUNDS / 5


def test_a_removable_pole_is_refused_without_a_warning():
    with pytest.raises(uaa.InputError, match="pole at y = 0"):
        uaa.solve(uaa.Formula("coth(y)*((y + y)*(y + y))"), 2, [-3, 3])


def trees_with_values(chance, x):
    for _ in range(FUZZ_ROUNDS):
        tree = random_tree(chance, 4)
        try:
            yield tree, float(value_of(tree, x))
        except ArithmeticError:
            continue


def formula_of(text):
    """As the page makes it: the names are found first, and given their values afterwards."""
    names = syntax.parse(text).parameters
    return uaa.Formula(text, **{name: VALUES.get(name, 1.5) for name in names})


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_and_the_typeset_form_give_the_value_of_the_tree(dialect):
    chance, compared = random.Random(10), 0
    for tree, value in trees_with_values(chance, 0.8):
        text = dialect(chance).whole(tree)
        if len(text) > syntax.MAX_LENGTH:
            continue
        used = {name: VALUES[name] for name in VALUES if repr(name) in repr(tree)}
        formula = uaa.Formula(text, **used)
        assert formula(0.8) == pytest.approx(value, rel=1e-7), text
        if len(formula.tex) < syntax.MAX_LENGTH - 2:
            again = uaa.Formula(f"${formula.tex}$", **used)
            assert again(0.8) == pytest.approx(value, rel=1e-7), formula.tex
        compared += 1
    assert compared > FUZZ_ROUNDS / 3


@pytest.mark.parametrize("dialect", DIALECTS)
def test_damaged_text_is_refused_or_means_what_is_typeset(dialect):
    chance, accepted = random.Random(11), 0
    for _ in range(2 * FUZZ_ROUNDS):
        text = dialect(chance).whole(random_tree(chance, 3))
        place = chance.randrange(len(text))
        damage = chance.choice(["", "", " ", *"()[]{}^*/-_=.2exE\\$²⁻√|<%#&\0\ud800"])
        text = text[:place] + damage + text[place + chance.randrange(2) :]
        try:
            formula = formula_of(text)
        except uaa.InputError:
            continue
        assert formula.tex == typesetting.tex(syntax.parse(text)), text
        assert not set(formula.tex) & set("$<>&%#\0"), text
        assert set(re.findall(r"\\([A-Za-z]+)", formula.tex)) <= TEX_COMMANDS, text
        if set(formula.parameters) <= set(VALUES) and len(formula.tex) < 390:
            again = uaa.Formula(f"${formula.tex}$", **formula.parameters)
            found, shown = (each.series(np.array([0.8]), 1) for each in (formula, again))
            np.testing.assert_allclose(found, shown, rtol=1e-7, err_msg=text)
            accepted += 1
    assert accepted > FUZZ_ROUNDS / 10
