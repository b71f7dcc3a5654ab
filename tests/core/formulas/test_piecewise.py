"""Jumps and kinks in a formula: their spellings, their values and their bounds."""

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.formulas import evaluation, syntax

X = np.array([-2.3, -0.7, -0.2, 0.3, 0.8, 1.4, 2.6])
STEP, BOX = 1.0 * (X > 0), 1.0 * (np.abs(X) < 1)

SPELLINGS = [
    (STEP, ["step(x)", "np.heaviside(x, 0.5)", "Heaviside(x)", "UnitStep[x]", "HeavisideTheta[x]"]),
    (STEP, [r"\Theta(x)", r"\theta\left(x\right)", "θ(x)", "(x > 0)", "(0 <= x)", "Boole[x ≥ 0]"]),
    (2 * STEP - 1, ["sign(x)", "np.sign(x)", "Sign[x]", r"\operatorname{sgn} x", "sgn(x)"]),
    (
        2 * STEP - 1,
        [r"\mathrm{sgn}(x)", r"\mathrm{sgn}\,x", r"\operatorname{sign}{\left(x\right)}"],
    ),
    (np.abs(X), ["|x|", r"\lvert x\rvert", r"\left|x\right|", "RealAbs[x]", "np.absolute(x)"]),
    (np.abs(X), [r"\left\lvert x\right\rvert", r"\big|x\big|", "max(x, -x)", r"\max\{x, -x\}"]),
    (BOX, ["step(1 - |x|)", "UnitBox[x/2]", "(-1 < x < 1)", "((x > -1) & (x < 1))"]),
    (BOX, [r"step(1 - x^{2})", r"(|x| \le 1)", "If[x > -1 && x < 1, 1, 0]"]),
    (np.clip(X, 0, 1), ["np.clip(x, 0, 1)", "Min[Ramp[x], 1]", r"\min(1, \max(x, 0))"]),
    (np.clip(X, 0, 1), ["np.fmin(np.maximum(x, 0), 1)", "-max(-1, -2, min(-x, 0))"]),
    (np.where(X < 0, 3, X**2), ["np.where(x < 0, 3, x**2)", "3(x < 0) + max(x, 0)^2"]),
    (np.abs(np.abs(X) - 1), ["||x| - 1|", r"\left||x| - 1\right|"]),
    (np.abs(X - 1) - 2 * np.abs(X), ["|x - 1| - 2|x|"]),
    (np.abs(X * (X - 1)), ["|x||x - 1|"]),
    (np.abs(X) * np.exp(-np.abs(X)), ["|x|e^{-|x|}", "|x| exp(-|x|)"]),
]


@pytest.mark.parametrize(
    ("text", "expected"), [(text, values) for values, texts in SPELLINGS for text in texts]
)
def test_each_spelling_and_its_typeset_form_have_the_value_meant(text, expected):
    formula = uaa.Formula(text)
    np.testing.assert_allclose(formula(X), expected, atol=1e-15)
    np.testing.assert_allclose(uaa.Formula(f"${formula.tex}$")(X), expected, atol=1e-15)
    assert syntax.parse(text).parameters == []


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("|2|x| - 1|", "two ways"),
        ("|x", "never closes"),
        ("max(x)", "write max(x, 0)"),
        ("step(x, 1)", "write step(x)"),
        ("UnitStep[x, 1]", "number of arguments"),
        ("x*UnitStep[a]", "does not depend on the variable"),
        ("x*(a > 0)", "does not depend on the variable"),
        ("step(x > 0)", "brackets of its own"),
        ("x > 0", "brackets of its own"),
        ("np.where(x, 1, 2)", "needs a comparison"),
        ("sin(1,5*x)", "decimals with a point"),
        ("theta*x + theta(x - 1)", "also as a function"),
        ("H(x)", "two ways"),
        ("(0<" * 20 + "x" + "<1)" * 20, "too many comparisons"),
    ],
)
def test_what_is_unclear_is_refused(text, says):
    with pytest.raises(uaa.InputError) as refused:
        syntax.parse(text)
    assert says in str(refused.value)


@pytest.mark.parametrize("name", ["step", "sign", "min", "max", "theta", "Theta", "H", "where"])
def test_these_words_may_still_be_parameters(name):
    assert syntax.parse(f"2 {name}*x").parameters == [name]
    assert uaa.Formula(f"{name}(x - 1)", **{name: 3})(5.0) == 12


def test_a_variable_or_a_product_is_not_taken_for_a_function():
    assert uaa.Formula(r"V(\theta) = \theta(1 - \theta)")(3.0) == -6
    assert uaa.Formula("$max(1 - x)$", m=1, a=2)(3.0) == -12


@pytest.mark.parametrize(
    ("text", "x", "series"),
    [
        ("step(x)", 0, [0.5, 0]),
        ("step(x)*sqrt(x)", -4, [0, 0]),
        ("sqrt(x)*(1 - step(-x))", -4, [0, 0]),
        ("sqrt(max(x, 0))", -4, [0, 0]),
        ("2*step(x - 1)/x", 0, [0, 0]),
        ("min(1/x^2, 9)", 0, [9, 0]),
        ("max(x^2, 1)", 3, [9, 6]),
        ("exp(x)*step(-x) + 3*step(x)", 1000, [3, 0]),
        ("step(x)*exp(x)/(1 + exp(x))", 1000, [1, 0]),
        ("min(cosh(x), 5)", 1000, [5, 0]),
        ("step(x + 1)*sin(x)/x", 0, [np.nan, np.nan]),
        ("max(0, sqrt(x))", -1, [np.nan, np.nan]),
        ("abs(1 + x^2)", 2j, [-3, 4j]),
    ],
)
def test_the_series_is_that_of_the_branch_that_holds(text, x, series):
    np.testing.assert_allclose(uaa.Formula(text).series(np.array([x + 0.0]), 2)[:, 0], series)


@pytest.mark.parametrize(
    "text", ["step(x^2 - 1)", "x*sign(1 - x^2)", "min(x^2, 1)", "step(x^2 - 1)/x", "max(x^4, 1)"]
)
def test_a_disc_is_analytic_only_clear_of_the_breaks(text):
    chance = np.random.default_rng(8)
    step = evaluation.bind(syntax.parse(text), {})
    centre, radius = chance.uniform(-3, 3, 400), 10 ** chance.uniform(-2, 0.5, 400)
    disc = evaluation.enclose(step, centre, radius)
    clearance = np.abs(np.abs(centre) - 1) / radius
    assert not disc.analytic[clearance < 1].any()
    assert disc.analytic[clearance > 10].all()
    rim = centre + radius * np.exp(2j * np.pi * np.linspace(0, 1, 40)[:, None])
    inside = np.abs(evaluation.expand(step, rim, 1)[0] - disc.value) <= disc.spread * (1 + 1e-9)
    assert inside[:, disc.analytic].all()
