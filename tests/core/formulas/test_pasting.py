import mpmath
import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.special.incomplete_gamma import incomplete_gamma

R = 3.0


def lower(a, x):
    return float(mpmath.gammainc(a, 0, x))


NONCOMMUTATIVE = 1 - 4 / (R * np.pi**0.5) * lower(1.5, R**2 / 8)
PASTED = [
    (r"1 - \frac{2|\alpha|}{r}", {"alpha": -0.5}, 1 - 1 / R),
    (r"1 - \frac{2}{r} + \frac{\tilde{q}^2}{r^2}", {"q_tilde": 0.5}, 1 - 2 / R + 0.25 / R**2),
    (r"\tilde q^2/r + \bar{\alpha}_1", {"q": 0.5, "alpha_bar_1": 2}, 0.25 / R + 2),
    (r"q r + \tilde{q}", {"q": 2, "q_tilde": 1}, 2 * R + 1),
    (r"1 - \frac{2\mathcal{M}}{r}", {"M": 1}, 1 - 2 / R),
    (r"1 - \frac{2{\cal M}}{r}", {"M_cal": 1}, 1 - 2 / R),
    (r"\frac{(r - r_+)(r - r_{-})}{r^2}", {"r_plus": 2, "r_minus": 1}, 2 / R**2),
    ("(1 - r_+/r)*(1 - r_-^2/r)", {"r_plus": 2, "r_minus": 0.5}, (1 - 2 / R) * (1 - 0.25 / R)),
    ("(r - r₊)*(r - r₋)", {"r_plus": 2, "r_minus": 1}, 2),
    (r"\frac{(r + r_*)^2}{r_{\ast} r} + r_\star", {"r_star": 2}, 25 / 6 + 2),
    (r"\begin{equation}\label{f} f(r) = 1 - \frac{2}{r}, \end{equation}", {}, 1 - 2 / R),
    (r"\begin{align*} f(r) &= 1 - \frac{2}{r}. \label{f} \end{align*}", {}, 1 - 2 / R),
    ("lambda_+r", {"lambda_": 2}, 2 + R),
    (r"1 - \frac{2r^2}{r^3 + 2\ell^2}", {"ell": 0.5}, 1 - 2 * R**2 / (R**3 + 0.5)),
    (r"1 - {2 \over r} + {Q^2 + 1 \over r^2 - 1}", {"Q": 2}, 1 - 2 / R + 5 / (R**2 - 1)),
    (r"r - 2 \over r", {}, (R - 2) / R),
    (r"f(r) &=& 1 - \frac{2}{r}\,,", {}, 1 - 2 / R),
    (r"f(r) &= 1 - \frac{2}{r} . \label{eq:f} \\", {}, 1 - 2 / R),
    (r"f(r) = 1 - \frac{2}{r}~.", {}, 1 - 2 / R),
    (r"1 - \frac{2}{r} \qquad (3)", {}, 1 - 2 / R),
    (r"1 - \frac{2}{r} \tag{2.1}", {}, 1 - 2 / R),
    ("1 - 2/r, (2.1a)", {}, 1 - 2 / R),
    ("1 - r (3)", {}, 1 - 3 * R),
    ("1 - 2/r.", {}, 1 - 2 / R),
    ("1 - r/2,", {}, 1 - R / 2),
    (r"\tan^{-1}\left(\frac{r}{2}\right)", {}, np.arctan(R / 2)),
    (r"\tan^{-2} r", {}, np.tan(R) ** -2),
    (r"1 - \frac{2}{\sqrt[3]{r^3 + a^3}}", {"a": 1}, 1 - 2 / np.cbrt(28)),
    (r"\sqrt[n - 1]{r}^2", {"n": 5}, np.sqrt(R)),
    (r"\operatorname{arccot}\frac{r}{a}", {"a": 2}, np.pi / 2 - np.arctan(R / 2)),
    ("ArcCoth[r] + ArcTanh[1/r]", {}, np.log((R + 1) / (R - 1))),
    (r"\mathrm{arcosh}(r)", {}, np.log(R + np.sqrt(R**2 - 1))),
    ("np.log10(r)**2", {}, np.log10(R) ** 2),
    (
        r"1 - \frac{4}{r\sqrt{\pi}}\gamma\left(\frac32, \frac{r^2}{4\theta}\right)",
        {"theta": 2},
        NONCOMMUTATIVE,
    ),
    (r"1 - \frac{2}{r}\frac{\gamma(3/2, r^2/8)}{\Gamma(3/2)}", {}, NONCOMMUTATIVE),
    ("1 - 2*gammainc(1.5, r^2/8)/r", {}, NONCOMMUTATIVE),
    ("1 - 2*(1 - scipy.special.gammaincc(1.5, r**2/8))/r", {}, NONCOMMUTATIVE),
    ("1 - (2/r) Gamma[3/2, 0, r^2/8]/Gamma[3/2]", {}, NONCOMMUTATIVE),
    (r"\Gamma(n, r)", {"n": 0.7}, float(mpmath.gammainc(0.7, R))),
    (r"\gamma (1 - r) + \gamma\,\gamma(2, r)", {"gamma": 2}, 2 * (1 - R) + 2 * lower(2, R)),
]


@pytest.mark.parametrize(("text", "values", "truth"), PASTED, ids=str)
def test_what_papers_print_and_what_is_shown_for_it(text, values, truth):
    formula = uaa.Formula(text, **values)
    assert formula(R) == pytest.approx(truth, rel=1e-14)
    assert uaa.Formula(formula.tex, **values)(R) == pytest.approx(truth, rel=1e-14)


@pytest.mark.parametrize("name", ["acot", "atanh", "log10"])
def test_a_function_s_name_that_has_a_value_stays_a_parameter(name):
    assert uaa.Formula(f"{name}*r", **{name: 2})(R) == 2 * R


def test_many_numbers_of_equations_take_no_search():
    with pytest.raises(uaa.InputError, match="','"):
        uaa.Formula("y" + r",\quad (1)" * 39 + "y")  # 2³⁹ ways, were each tried


def test_arccot_is_refused_across_zero_where_conventions_differ():
    with pytest.raises(uaa.InputError, match="x = 0"):
        uaa.bound_states(uaa.Formula("arccot(x)"), 2, between=(-1, 1))


@pytest.mark.parametrize(
    ("text", "values", "says"),
    [
        (r"q r + \tilde{q}", {"q": 1}, "give q_tilde a value too"),
        (r"\tilde{q} r", {}, "q_tilde=1"),
        (r"\sin^{-1} r", {}, "two ways"),
        (r"{1 \over 2 \over r}", {}, "never closes"),
        (r"\gamma(r, 2)", {}, "order varies"),
        (r"\gamma(-1, r)", {}, "order above 0"),
        (r"r\,\Gamma(0)", {}, "not a finite"),
        ("1,5*r", {}, "decimals with a point"),
    ],
)
def test_what_is_unclear_is_refused(text, values, says):
    with pytest.raises(uaa.InputError, match=says):
        uaa.Formula(text, **values)


@pytest.mark.parametrize("order", [0.1, 0.5, 1, 1.5, 4, 7.3, 20])
def test_the_incomplete_gamma_functions_off_the_axis(order):
    chance = np.random.default_rng(8)
    z = np.exp(chance.uniform(-4, 5, 40) + 1j * chance.uniform(-2.2, 2.2, 40))
    upper = np.array([complex(mpmath.gammainc(order, each)) for each in z])
    with mpmath.workdps(80):
        below = np.array(
            [complex(mpmath.gamma(order) - mpmath.gammainc(order, each)) for each in z]
        )
    np.testing.assert_allclose(incomplete_gamma(order, z, True), upper, rtol=1e-12)
    np.testing.assert_allclose(incomplete_gamma(order, z, False), below, rtol=1e-12)


def test_a_noncommutative_hole_rings_alike_in_two_spellings():
    """γ(3/2, x²) = (√π/2) erf x − x exp(−x²)."""
    texts = "1 - 2*gammainc(1.5, r^2)/r", "1 - 2*(erf(r) - 2*r*exp(-r^2)/sqrt(pi))/r"
    one, other = (
        uaa.quasinormal_modes(uaa.Metric(text).potential("scalar", 2), method="numerical").frequency
        for text in texts
    )
    np.testing.assert_allclose(one, other, rtol=1e-9)


@pytest.mark.parametrize("part", ["gammainc(1.5, r^2)", "(1 - gammaincc(1.5, r^2))"])
def test_a_noncommutative_holes_mass_and_shadow_are_nearly_schwarzschilds(part):
    metric = uaa.Metric(f"1 - 2*{part}/r")
    assert metric.potential("scalar", 2).mass == pytest.approx(1, rel=1e-12)
    assert metric.shadow_radius == pytest.approx(27**0.5, rel=1e-3)
