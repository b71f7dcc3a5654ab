"""Whole line elements. Truth is Schwarzschild's published frequency, and closed forms."""

import math
import pickle
import random

import pytest

import uaa_core as uaa
from uaa_core.potentials.metric import pasted

SCALAR_2 = 0.483643872211 - 0.096758775978j  # by Leaver's method: Berti, Cardoso and Starinets 2009
USUAL = "ds^2 = -f dt^2 + dr^2/f + r^2 dΩ^2"
SCHWARZSCHILD = [
    r"ds^2 = -\left(1 - \frac{2M}{r}\right)dt^2 + \left(1 - \frac{2M}{r}\right)^{-1}dr^2"
    r" + r^2(d\theta^2 + \sin^2\theta d\phi^2),",
    r"$$ds^{2} = -\left(1 - \frac{r_s}{r}\right)c^2dt^2 + \frac{dr^2}{1 - r_s/r} + r^2 d\Omega^2$$"
    r" where $r_s = 2M$ and $d\Omega^2 = d\theta^2 + \sin^2\theta\,d\varphi^2$.",
    r"\begin{equation}\label{eq:1} {\rm d}s^2 = f(r){\rm d}t^2 - f^{-1}(r){\rm d}r^2"
    r" - r^2{\rm d}\theta^2 - r^2\sin^2{\theta}\,{\rm d}\phi^2\,, \qquad"
    r" m(r) \equiv M\,,\quad f(r) = \frac{r - 2m(r)}{r}\,.\end{equation}",
    r"ds^2 &=& -N^2(r) dt^2 + \frac{dr^2}{N(r)^2} \nonumber \\ && + R^2(r) d\Omega_2^2, \quad"
    r" \text{with} \quad N(r)=\sqrt{1-\frac{2M}{r + 1}}, \quad R^2(r) = (r + 1)^2.",
    r"ds^2 = g_{\mu\nu}dx^\mu dx^\nu = -\frac{\Delta}{r^2}\dd t^2 + \frac{r^2}{\Delta}\dd r^2"
    r" + r^2\dd\Omega \\ \Delta = r^2 - 2Mr",
    r"ds^2 = -\left(\frac{1-M/(2\rho)}{1+M/(2\rho)}\right)^2 dt^2"
    r" + \left(1+\frac{M}{2\rho}\right)^4\left[d\rho^2+\rho^2 d\Omega^2\right]",
    r"ds^2 = -A(x)dt^2 + \frac{dx^2}{A(x)} + r^2(x)d\Omega^2, \quad A(x) = 1-\frac{2M}{r(x)},"
    r" \quad r(x) = x + M",
    r"ds^2 = -f dt^2 + dr^2/f + r^2~d\Omega^2, (1) where f(r) = 1 - \frac{2m}{r} \qquad (2)"
    r" and m = M~. \tag{3}",
    "ds² = (2M/r − 1) dt² − dr²/(2M/r − 1) + r² dΩ²",
    "ds^2 = -f dt^2 + 1/f dr^2 + r^2 dOmega^2\nf = 1 - 2*M/r",
    "r**2*(dtheta**2 + sin(theta)**2*dphi**2) + dr**2/f - dt**2*f; f = 1 - 2*M/r",
]


@pytest.mark.parametrize("text", SCHWARZSCHILD)
def test_schwarzschild_rings_alike_however_it_is_printed(text):
    metric = uaa.Metric(text, M=2)
    modes = uaa.quasinormal_modes(metric.potential("scalar", ell=2), method="numerical")
    assert modes.frequency[0] == pytest.approx(SCALAR_2 / 2, abs=1e-9)
    assert metric.shadow_radius == pytest.approx(2 * math.sqrt(27))


def test_each_coefficient_goes_to_its_own_place():
    text = "ds^2 = -4 (1 - 2/r) dt^2 + 9 dr^2/(1 - 2/r) + 25 r^2 dΩ^2"
    metric = uaa.Metric(text)
    assert metric.temperature == pytest.approx(2 / 3 / (8 * math.pi))  # √(f′h′)/4π
    assert metric.shadow_radius == pytest.approx(5 * math.sqrt(27))


def test_a_wormhole_is_the_same_in_either_coordinate():
    proper = r"ds^2 = -dt^2 + dl^2 + (b_0^2 + l^2)(d\theta^2 + \sin^2\theta\,d\phi^2)"
    areal = (
        r"ds^2 = -e^{2\Phi(r)}dt^2 + \frac{dr^2}{1 - b(r)/r} + r^2 d\Omega^2, \quad \Phi(r) = 0,"
        r"\quad b(r) = b_0^2/r"
    )
    for text in (proper, areal):
        potential = uaa.Metric(text, b_0=2).potential("scalar", ell=1)
        assert potential(1.5) == pytest.approx(2 / 6.25 + 4 / 6.25**2)


def test_the_speed_of_light_is_kept_if_it_is_given_or_needed():
    plain = "ds^2 = -(1 - 2/r) c^2 dt^2 + dr^2/(1 - 2/r) + r^2 dΩ^2"
    assert uaa.Metric(plain, c=3).temperature == pytest.approx(3 / (8 * math.pi))
    with pytest.raises(uaa.InputError, match="c=1"):
        uaa.Metric(plain.replace("2/r", "2/(c^2*r)"))


def test_the_sphere_must_have_the_dimension_that_is_given():
    text = r"ds^2 = -f dt^2 + dr^2/f + r^2 d\Omega_3^2, f = 1 - 1/r^2"
    with pytest.raises(uaa.InputError, match="dimension must be 5"):
        uaa.Metric(text)
    assert uaa.Metric(text, dimension=5).photon_sphere == pytest.approx(math.sqrt(2))
    with pytest.raises(uaa.InputError, match="dimension must be 4"):
        uaa.Metric(SCHWARZSCHILD[0], dimension=5, M=1)


def test_it_can_be_made_again_and_its_f_named():
    metric = uaa.Metric(SCHWARZSCHILD[2], M=1)
    assert eval(repr(metric), vars(uaa).copy()) == metric == pickle.loads(pickle.dumps(metric))
    axial = metric.potential(formula="6f(r)/r^2 - 6 M f^1(r)/r^3")
    modes = uaa.quasinormal_modes(axial, method="numerical")
    assert modes.frequency[0].real == pytest.approx(0.37367168441804, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (USUAL.replace("f", "A(r)"), r"add ', A\(r\) = …'"),
        (USUAL + ", f = 1 - 2 M(r)/r", r"what M\(r\) is"),  # and not M times r
        (USUAL + ", f = 1 - 2/r, g = 3", "defines g, but does not use it"),
        (USUAL + ", f = 1 - 2/r, f = 1 - 3/r", "f twice"),
        (USUAL + ", f = 1 - g, g = 2*f/r", "in terms of itself"),
        (USUAL + ", f = 1 - 2/r = (r - 2)/r", "needs a comma"),
        (USUAL + ", f^3 = 1 - 2/r", "cannot define f"),
        (USUAL + ", f = 1 - 2 a(t)/r", "depends on t"),
        (USUAL + ", f = 1 - 2/r + cos(θ)/r^3", "not spherical"),
        (USUAL + ", f = 1 - 2/r, dΩ^2 = dθ^2 + 2 sin^2θ dφ^2", "same factor"),
        (USUAL + " + 1, f = 1 - 2/r", "one term each"),
        (USUAL + " + dt^2, f = 1 - 2/r", "one term each"),
        (USUAL.replace("dr^2/f", "f/dr^2") + ", f = 1 - 2/r", "one term each"),
        (USUAL.replace("dΩ", "dθ") + ", f = 1 - 2/r", "one term each"),
        (USUAL.replace("dr", "dx") + ", f = 1 - 2/r", r"r\(x\) = …"),
        (USUAL.replace("Ω", r"\Omega_{D-2}") + ", f = 1 - 2/r", "as a number"),
        (USUAL.replace("-f", "f") + ", f = 1 - 2/r", "positive"),
        ("ds^2 = -(1 - 2/r) dv^2 + 2 dv dr + r^2 dΩ^2", "one term each"),
        (USUAL + ", f = a1" + "".join(f", a{n} = a{n + 1}*a{n + 1}" for n in range(1, 40)), "long"),
    ],
)
def test_what_cannot_be_read_is_told_why(text, cause):
    with pytest.raises(uaa.InputError, match=cause):
        uaa.Metric(text, **({"M": 1} if "M" in text else {}))


def test_no_part_may_be_given_twice():
    with pytest.raises(uaa.InputError, match="areal_radius must be left out"):
        uaa.Metric(SCHWARZSCHILD[0], areal_radius="r", M=1)


def test_a_damaged_line_element_is_read_or_refused():
    rng, outcomes = random.Random(1), set()
    for _ in range(500):
        text, other = rng.choices(SCHWARZSCHILD, k=2)
        cut, source = rng.randrange(len(text)), rng.randrange(len(other))
        text = text[:cut] + other[source:][: rng.randrange(6)] + text[cut + rng.randrange(6) :]
        try:
            outcomes.add(type(pasted.read(text)))
        except uaa.InputError as error:
            outcomes.add(type(error))
    assert outcomes == {pasted.Parts, uaa.InputError}
