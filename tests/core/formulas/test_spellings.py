from math import cos, cosh, e, exp, log, pi, sin, sinh, sqrt, tanh

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.formulas import evaluation, syntax, typesetting

Y = 0.7
SECH2 = cosh(Y) ** -2


@pytest.mark.parametrize(
    ("text", "values", "expected"),
    [
        ("2y^2", {}, 2 * Y**2),
        ("V0 sech^2(x)", {"V0": 5}, 5 * SECH2),
        ("sech^2 y + 1", {}, SECH2 + 1),
        ("3y² − y⁻²·2", {}, 3 * Y**2 - 2 / Y**2),
        ("e^-y²", {}, exp(-(Y**2))),
        ("2(y-1)(y+1)", {}, 2 * (Y**2 - 1)),
        ("l(l+1)/r^2", {"l": 2}, 6 / Y**2),
        ("V0(y/a)^2", {"V0": 3, "a": 2}, 3 * Y**2 / 4),
        ("y^2(1-y)", {}, Y**2 * (1 - Y)),
        ("y^2 e^-y", {}, Y**2 * exp(-Y)),
        ("sin y cos y", {}, sin(Y) * cos(Y)),
        ("cos 2πy", {}, cos(2 * pi * Y)),
        ("ln cosh y", {}, log(cosh(Y))),
        ("sech²(αx)", {"α": 2}, cosh(2 * Y) ** -2),
        ("V₀ y", {"V0": 2}, 2 * Y),
        ("√(1+y²) + √2 y + y/√3", {}, sqrt(1 + Y**2) + sqrt(2) * Y + Y / sqrt(3)),
        ("2e1y", {}, 20 * Y),
        ("2e-y", {}, 2 * e - Y),
        ("2Vy y", {"Vy": 3}, 6 * Y),
        ("V(s) = s y", {"y": 3}, 3 * Y),
        ("y = x^2", {}, Y**2),
        ("V[x_] := 1.5*^-3 Sech[x]^2 + E Pi", {}, 1.5e-3 * SECH2 + e * pi),
        ("E^x", {}, exp(Y)),
        ("E^2 sech(y)", {"E": 3}, 9 / cosh(Y)),
        ("np.exp(-y**2/2) * math.pi", {}, exp(-(Y**2) / 2) * pi),
        (r"\frac{1}{\cosh^2 y}", {}, SECH2),
        (r"V_0 e^{-y^2/2}", {"V_0": 2}, 2 * exp(-(Y**2) / 2)),
        (r"$V_0e^{-ay^2}$", {"V_0": 2, "a": 3}, 2 * exp(-3 * Y**2)),
        (r"V_{\rm eff}(r) = \frac{\ell(\ell+1)}{r^2}", {"ell": 2}, 6 / Y**2),
        (r"\frac12 m\omega^2x^2", {"m": 2, "omega": 3}, 9 * Y**2),
        (r"\lambda\,\mathrm{sech}^2\alpha y", {"lambda_": 2, "alpha": 1}, 2 * SECH2),
        (r"\sinh y/\cosh y", {}, tanh(Y)),
        (r"D\left[1 - e^{-a(r-r_0)}\right]^2", {"D": 2, "a": 1, "r_0": 1}, 2 * (1 - e**0.3) ** 2),
        (r"\sqrt{2}\sinh{y}\cdot 10^{-3}", {}, sqrt(2) * sinh(Y) / 1000),
        (r"\varepsilon y", {"epsilon": 2}, 2 * Y),
    ],
)
def test_the_library_and_the_page_read_it_as_it_was_meant(text, values, expected):
    assert uaa.Formula(text, **values)(Y) == pytest.approx(expected, rel=1e-14)
    assert set(syntax.parse(text).parameters) == {name.removesuffix("_") for name in values}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("1/2y", "(1/2)*y or 1/(2*y)"),
        ("e^{-q^2/2My}", "(-q^2/2)*M*y or -q^2/(2*M*y)"),
        ("1/(1+y)(1-y)", "(1/(1+y))*(1-y) or 1/((1+y)*(1-y))"),
        ("y^2y", "y^(2*y) or y^2*y"),
        ("e^-a y", "e^(-a*y) or e^-a*y"),
        ("e^2(y-1)", "e^(2*(y-1)) or e^2*(y-1)"),
        ("sin 2y cos y", "sin(2y*cos y) or sin(2y)*cos y"),
        ("sech y^2", "sech(y^2) or sech(y)^2"),
        ("tanh y/2", "tanh(y/2) or tanh(y)/2"),
        ("sin 2*y", "sin(2*y) or sin(2)*y"),
        ("ln 2 y", "ln(2*y) or ln(2)*y"),
        ("√2y", "√(2*y) or √(2)*y"),
        ("sin^-1(y)", "1/sin(…) or arcsin(…)"),
        (r"\cos^{-1} y", "1/cos(…) or arccos(…)"),
        ("2 3", "2*3 or 23"),
        ("(y-1)2", "(y-1)*2 or (y-1)^2"),
        (r"2\frac{1}{2}y", r"2*\frac{1}{2} or (2 + \frac{1}{2})"),
        ("1.5d-3*y", "1.5e-3 or 1.5*d-3"),
        ("x sech^2(ax)", "a*x or a_x"),
        ("2xe^-x", "x*e or x_e"),
        ("2siny + y", "sin(y) or sin_y"),
        (r"\frac{height}{y}", r"h e i g h t or \mathrm{height}"),
        (r"\frac{d}{dy} y", "d y or"),
        ("g(y)", "unknown function g, or as g*(y)"),
        (r"\delta(y-1)", r"unknown function \delta"),
        ("J0(y+1)", "unknown function J0"),
        ("y[0]", "two ways"),
        ("sehc^2(y)", "did you mean 'sech'"),
        ("2 sehc y", "did you mean 'sech'"),
        ("Sehc[y]", "did you mean 'sech'"),
        (r"\cohs y", "did you mean 'cosh'"),
        ("dirac(y-1)", "unknown function"),
        ("np.floor(y)", "unknown function"),
        (r"\sqrt[3](y)", "needs braces"),
        (r"\color{red} y", "unknown command"),
        (r"\phi + \varphi y", "has both"),
        ("V_α y", "after the '_'"),
        ("E*E^x", "has E both"),
        ("V(x) = y^2", "of x on the left, but of y on the right"),
        ("y = y^2", "only after a heading"),
        ("(y]", "never closes"),
    ],
)
def test_what_is_unclear_is_refused(text, says):
    with pytest.raises(uaa.InputError) as refused:
        syntax.parse(text)
    assert says in str(refused.value)


@pytest.mark.parametrize(
    ("text", "values", "variable", "at_three"),
    [
        ("x*y", {"x": 2}, "y", 6),
        ("x*t", {"t": 2}, "x", 6),
        ("x/t", {"x": 6}, "t", 2),
        ("z^2", {}, "z", 9),
        ("x", {"x": 2}, "y", 2),
    ],
)
def test_the_variable_is_the_letter_without_a_value(text, values, variable, at_three):
    formula = uaa.Formula(text, **values)
    assert (formula.variable, formula(3.0)) == (variable, at_three)


def test_other_candidates_for_the_variable_need_values():
    with pytest.raises(uaa.InputError, match="unknown name 't': the variable is r"):
        uaa.Formula("t*r")


@pytest.mark.parametrize(
    "text", ["y φ²", "y ϕ^2", r"V(\phi) = y\varphi^2", "y*phi^2", r"y\phi\phi"]
)
def test_a_caller_may_fix_the_variable(text):
    tree = syntax.parse(text, variable="phi")
    assert (tree.variable, tree.parameters) == ("phi", ["y"])
    assert r"\phi" in typesetting.tex(tree)
    assert evaluation.expand(evaluation.bind(tree, {"y": 2}), np.array(3.0), 1)[0] == 18


def test_a_heading_cannot_overrule_a_fixed_variable():
    with pytest.raises(uaa.InputError, match="must be a function of r, not of x"):
        syntax.parse("f(x) = 1 - 2/x", variable="r")


@pytest.mark.parametrize(
    "name", ["E", "Pi", "Exp", "Sech", "coth", "erfc", "sec", "np", "x", "ay", "αy", "lambda_"]
)
def test_a_name_in_plain_text_stays_a_parameter(name):
    text = f"{name}^y*sech(y)^2"
    assert syntax.parse(text).parameters == [name]
    assert uaa.Formula(text, **{name: 2})(Y) == pytest.approx(2**Y * SECH2)


def test_an_energy_is_not_taken_for_eulers_number():
    with pytest.raises(uaa.InputError, match="unknown name 'E'"):
        uaa.Formula("E^2*sech(y)")
    assert uaa.Formula("e*np.e*y", e=2)(1.0) == pytest.approx(2 * e)
