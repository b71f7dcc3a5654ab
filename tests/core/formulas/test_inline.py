import random
import re

import pytest

import uaa_core as uaa
from uaa_core.for_front_end import inline, inline_name, syntax

from .dialects import VALUES, Python, random_tree, value_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"1 - \frac{2M}{r} + \frac{\tilde{q}^2}{r^2}", "1 − 2M/r + q̃^{2}/r^{2}"),
        (r"\frac{(r - r_+)(r - r_{-})}{r^2}", "(r − r_{+})(r − r_{−})/r^{2}"),
        (r"\sqrt{r^2 + \alpha^2 e^{-r/r_+}}", "√(r^{2} + α^{2} exp(−r/r_{+}))"),
        ("V0*np.cosh(x)**-2", "V_{0} cosh(x)^{−2}"),
        ("h Sech[x]^2 Abs[x]", "h sech^{2}(x) |x|"),
        ("1.2e-10*y/(2*a)", "1.2×10^{−10} y/(2a)"),
        ("y/1e-3", "y/(10^{−3})"),
        ("a/b*y", "(a/b) y"),
        ("a*(b/c)/y", "a (b/c)/y"),
        ("y*2*3", "y·2·3"),
        ("a*(-y)", "a (−y)"),
        ("(-y)^2 - (a - y)", "(−y)^{2} − (a − y)"),
        ("y^(a^2)", "y^(a^{2})"),
    ],
)
def test_a_formula_reads_as_mathematics(text, expected):
    assert as_tex(inline(syntax.parse(text))) == expected


def as_tex(markup):
    for tag, sign in (("sub", "_"), ("sup", "^")):
        markup = re.sub(f"<{tag}>([^<]*)</{tag}>", sign + r"{\1}", markup)
    return markup.replace("\u2009", " ")


def test_names_get_their_letters_marks_and_indices():
    names = "alpha", "r_plus", "alpha_bar_1", "M_cal", "Q_cal", "omega_phi", "lambda_", "mass"
    expected = "α", "r_{+}", "α\u0304_{1}", "ℳ", "𝒬", "ω_{φ}", "λ", "mass"
    assert tuple(as_tex(inline_name(name)) for name in names) == expected


def test_what_is_written_has_the_value_of_what_was_typed():
    chance, compared = random.Random(1), 0
    while compared < 150:
        tree = random_tree(chance, 4)
        try:
            truth = float(value_of(tree, 0.6))
        except (ArithmeticError, ValueError):
            continue
        markup = inline(syntax.parse(Python(chance).text(tree), variable="x"))
        written = as_tex(markup.replace("\u2009", "*")).replace("√", "sqrt").replace("α", "alpha")
        values = {name: value for name, value in VALUES.items() if f"'{name}'" in repr(tree)}
        assert float(uaa.Formula(written, **values)(0.6)) == pytest.approx(truth), written
        compared += 1
