"""Lists of cases, as papers print them and as Mathematica and SymPy save them."""

import random

import numpy as np
import pytest
from scipy.optimize import brentq

import uaa_core as uaa
from uaa_core.formulas import syntax

X = np.array([-2.3, -0.7, -0.2, 0.3, 0.8, 1.4, 2.6])
WELL = np.where(np.abs(X) < 1, -7.0, 0.0)
STAIRS = np.select([X < 0, X < 1], [5, X**2], 2)


def table(*rows):
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"


SPELLINGS = [
    (WELL, table("-7 & |x| < 1", "0 & |x| > 1")),
    (WELL, "V(x) = " + table(r"-7, & \text{if } |x| \leqslant 1,", r"0, & \text{otherwise.}")),
    (WELL, table(r"0 & x < -1 \text{ or } x > 1", r"-7 & -1 \le x \le 1") + r"\,."),
    (WELL, "-7" + table("1 & (|x| < 1)", r"0 & \mathrm{else}")),
    (WELL, r"$\begin{dcases}-7\,,&\quad\mbox{for}~~x^2<1\,;\\[4pt]0&x^2\geq1\\\end{dcases}$"),
    (
        WELL,
        r"V(x) = \left\{ \begin{array}{lcl} -7 & {\rm for} & |x| < 1 \\"
        r" 0 & {\rm for} & 1 < |x| \end{array} \right. ,",
    ),
    (WELL, "Piecewise[{{-7, Abs[x] < 1}}]"),
    (WELL, "V[x_] := Piecewise[{{0, x < -1 || x > 1}}, -7]"),
    (WELL, "Piecewise[{{-7, x > -1 && x < 1}, {0, True}}]"),
    (WELL, "Piecewise((-7, (x > -1) & (x < 1)), (0, True))"),
    (WELL, "Piecewise((0, (x > 1) | (x < -1)), (-7, True))"),
    (STAIRS, table("5 & x < 0", "x^2 & 0 < x < 1", "2 & x > 1")),
    (STAIRS, table("2 & x > 1", "5 & 0 > x", "x^2 & 0 < x < 1")),
    (STAIRS, table("5 & x < 0", "x^2 & x < 1", r"2 & \text{elsewhere}")),
    (STAIRS, "Piecewise[{{5, x < 0}, {x^2, x < 1}}, 2]"),
    (STAIRS, "Piecewise[{{5, x < 0}}, Piecewise[{{x^2, x < 1}}, 2]]"),
    (STAIRS, "Piecewise((5, x < 0), (x**2, x < 1), (2, x >= 1))"),
    (np.sqrt(np.abs(X)), table(r"\sqrt{x} & x > 0", r"\sqrt{-x} & x < 0")),
    (np.exp(np.minimum(X, 0)), "Piecewise[{{E^x, x < 0}}, 1]"),
]


@pytest.mark.parametrize(("expected", "text"), SPELLINGS)
def test_each_spelling_and_its_typeset_form_have_the_value_meant(expected, text):
    formula = uaa.Formula(text)
    np.testing.assert_allclose(formula(X), expected, atol=1e-15)
    if len(formula.tex) < syntax.MAX_LENGTH - 2:
        np.testing.assert_allclose(uaa.Formula(f"${formula.tex}$")(X), expected, atol=1e-15)
    assert syntax.parse(text).parameters == []


@pytest.mark.parametrize("seed", range(20))
def test_the_first_row_that_holds_gives_the_value(seed):
    chance = random.Random(seed)
    ranges = [sorted(chance.sample(range(-3, 4), 2)) for _ in range(chance.randint(1, 5))]
    rows = ", ".join(f"{{{n + 1}, {low} < x < {high}}}" for n, (low, high) in enumerate(ranges))
    x = np.arange(-3.5, 4)
    holds = [(low < x) & (x < high) for low, high in ranges]
    expected = np.select(holds, range(1, len(ranges) + 1), 9)
    assert uaa.Formula(f"Piecewise[{{{rows}}}, 9]")(x).tolist() == expected.tolist()


def test_where_rows_meet_the_value_is_their_mean():
    text = table("2 & 0 < x < 1", "4 & 1 < x < 2", "8 & 2 < x < 3", r"100 & \text{otherwise}")
    assert uaa.Formula(text)(np.arange(4.0)).tolist() == [51, 3, 6, 54]


def test_the_textbook_well_has_its_ground_state():
    well = uaa.Formula("V(x) = " + table(r"-V_0 & |x| \le a", "0 & |x| > a"), V_0=30, a=0.7)
    q = brentq(lambda q: q * np.tan(0.7 * q) - np.sqrt(30 - q * q), 0, 2.24, xtol=1e-14)
    assert uaa.bound_states(well, 1, tolerance=1e-9).energy[0] == pytest.approx(q * q - 30, 1e-9)


def test_an_inflaton_in_cases_is_its_formula_with_a_kink():
    text = table(
        r"V_0 + A_+ (\phi - \phi_0) & \text{for } \phi > \phi_0",
        r"V_0 + A_- (\phi - \phi_0) & \text{for } \phi < \phi_0",
    )
    values = {"V_0": 2e-12, "A_plus": 4e-14, "A_minus": 1e-14, "phi_0": 1}
    spectra = [
        uaa.primordial_spectrum(
            uaa.Inflation(each, 1.3, units="reduced", end_at=0.9, **values), [1e1, 1e2]
        ).scalar
        for each in (text, "V_0 + A_plus*max(phi - phi_0, 0) + A_minus*min(phi - phi_0, 0)")
    ]
    np.testing.assert_allclose(*spectra, rtol=1e-7)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (table("-7 & 0 < r < 1", "0 & r > 1"), "no case that begins where '0 < r' ends"),
        (table("1 & x < 0", "2 & x > 1"), "no case that begins where 'x < 0' ends"),
        ("Piecewise((1, x < 0))", "no case that begins"),
        (table("0 & 0 < x < 1", r"\infty & \text{otherwise}"), "end the range at a wall"),
        ("Piecewise[{{0, 0 < x < 1}}, Infinity]", "end the range at a wall"),
        (table("0 & 0 < x < 1", "1 & x < 0, x > 1"), "two ways"),
        (table("0 & 0 < x < 1", r"1 & x < 0 \text{ and } x > 1"), "two ways"),
        (table("0 & x < 1", "1"), "needs a condition"),
        (table(r"0 & \text{otherwise}", "1 & x < 0"), "every case but the last"),
        (table("0 & x", r"1 & \text{else}"), "needs a comparison"),
        (r"\begin{cases} 1 & x < 0 \\ 0 & x > 0", "never closes"),
        ("Piecewise[{1, x < 0}]", "in brackets"),
        ("Piecewise[", "in brackets"),
        ("np.select([x < 0], [1])", "5*(0 < x < 1)"),
    ],
)
def test_what_is_missing_or_unclear_is_refused(text, says):
    with pytest.raises(uaa.InputError) as refused:
        syntax.parse(text)
    assert says in str(refused.value)
