import io

import numpy as np
import pytest
from scipy import constants, optimize, special

from components.figures import style
from components.inputs import gallery
from components.studies.jobs import complex_column

from .. import closed_forms
from .test_tables import levels

BOX = {"w": "0", "left": "-pi/2", "right": "π/2", "levels": "3"}
ELECTRON = {"units": "physical", "lunit": "nm", "eunit": "eV", "pmass": "electron"}
BARRIER = ELECTRON | {"pot": "formula", "f": "0.3*sech(x)^2", "e": "0.2"}
PER_EV = 2 * constants.m_e * constants.eV * (constants.nano / constants.hbar) ** 2


def preset(name, group=gallery.WELLS):
    return next(dict(each.texts) for each in group.presets if each.name == name)


def title(answer, panel, axis):
    return answer["figures"][panel]["layout"][axis]["title"]["text"]


@pytest.mark.parametrize(
    ("ends", "truth", "drawn"),
    [
        ("wall", [1, 4, 9], ["Wall, μ = 0"] * 2),
        ("flat,wall", [0.25, 2.25, 6.25], ["Flat end, μ′ = 0", "Wall, μ = 0"]),
        ("periodic", [0, 4, 4], ["Ends, joined"] * 2),
    ],
)
def test_a_box_with_each_kind_of_end(ask, ends, truth, drawn):
    answer = ask(BOX | {"ends": ends}, "wells")
    made = {}
    exec(answer["python"], made)
    assert made["converged"].energy == pytest.approx(truth, abs=1e-9)
    assert levels(answer) == truth
    marks = answer["figures"]["well"]["data"][-2:]
    assert [mark["name"] for mark in marks] == drawn
    assert [style.unpack(mark["x"])[0] for mark in marks] == [-np.pi / 2, np.pi / 2]


@pytest.mark.parametrize(
    ("texts", "key", "says"),
    [
        ({"left": "2", "right": "1"}, "right", "must lie above"),
        ({"left": "y"}, "left", "or be left open"),
        ({"left": "inf"}, "left", "or be left open"),
        ({"left": "1/0"}, "left", "or be left open"),
        ({"w": "1/y^2", "left": "-1", "right": "1"}, "left", "The range holds a pole"),
        ({"w": "y", "left": "0", "right": "1", "ends": "periodic"}, "ends", "the same at both"),
        (ELECTRON | {"pmass": "-1"}, "pmass", "must be positive"),
        (ELECTRON | {"eunit": "erg"}, "eunit", "must be one of hartree"),
    ],
)
def test_a_bad_value_is_refused_at_its_field(ask, texts, key, says):
    errors = ask(texts, "wells")["errors"]
    assert list(errors) == [key]
    assert says in errors[key]


def test_controls_that_do_nothing_do_not_apply(ask):
    assert not {"ends", "lunit", "pmass", "ycol"} & ask({}, "wells")["texts"].keys()
    assert not {"k", "energy"} & ask(BARRIER)["texts"].keys()
    assert not {"units", "e"} & ask(BARRIER | {"pot": "pt"})["texts"].keys()


def test_the_gallery_has_wells_in_closed_form(ask):
    answer = ask(preset("Morse molecule"), "wells")
    per_cm = 100 * constants.h * constants.c
    truth = closed_forms.morse_levels(37255 * per_cm, 1.8677e10, 0.9796 * constants.m_u, 6) / per_cm
    assert levels(answer) == pytest.approx(truth, rel=1e-9)
    assert [title(answer, "well", axis) for axis in ("xaxis", "yaxis")] == ["r (Å)", "E (cm⁻¹)"]
    assert title(answer, "by-level", "yaxis") == "Error in E (cm⁻¹)"
    assert levels(ask(preset("Bouncing ball"), "wells")) == pytest.approx(-special.ai_zeros(6)[0])
    assert levels(ask(preset("Ring"), "wells"))[0] == pytest.approx(special.mathieu_a(0, 1))

    answer = ask(preset("Square well"), "wells")
    inside = optimize.brentq(lambda q: q * np.tan(q) - np.sqrt(72 - q * q), 1, 1.5)
    assert levels(answer)[0] == pytest.approx(inside**2 - 72)
    y, value = (style.unpack(answer["figures"]["well"]["data"][0][name]) for name in "xy")
    assert np.diff(y)[np.diff(value) != 0] == pytest.approx([0, 0], abs=1e-4)  # upright


def test_the_double_barrier_of_the_gallery_is_on_a_resonance(ask):
    texts = preset("GaAs double barrier", gallery.FORMULAS)
    assert "joined at 4 jumps" in ask(texts)["verdict"]["sentence"]
    energy, height, well, barrier = (float(texts[key]) for key in ("e", "p.h", "p.w", "p.b"))
    k, decay = np.sqrt(0.067 * PER_EV * np.array([energy, height - energy]))
    # The phases of the well and of one barrier add up to a right angle.
    phase = np.arctan2((k / decay - decay / k) * np.tanh(decay * barrier), 2)
    assert k * well + phase == pytest.approx(np.pi / 2, abs=1e-3)


def test_the_explorer_solves_for_an_energy_and_exports_its_units(ask, client):
    answer = ask(BARRIER | {"ymin": "-12", "ymax": "12"})
    assert [title(answer, "solutions", axis) for axis in ("xaxis", "yaxis2")] == [
        "x (nm)",
        "V (eV)",
    ]
    text = client.get(f"/download/explorer/mode.csv?{answer['query']}").text
    assert "# units of curve 0: y=nm & V=eV & local_rate=1/nm & g=1/nm^2\n" in text
    table = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
    np.testing.assert_allclose(table["V"], 0.3 / np.cosh(table["y"]) ** 2)
    mode = complex_column(table, "numerical")
    k = complex_column(table, "numerical_slope")[-1] / mode[-1] * 1j
    assert k == pytest.approx(np.sqrt(0.2 * PER_EV))
    made = {}
    exec(answer["python"], made)
    np.testing.assert_array_equal(made["mode"].numerical, mode)
    assert "Energy must be from" in ask(BARRIER | {"e": "1e20"})["errors"]["e"]


@pytest.mark.long
def test_transmission_is_drawn_against_the_energy(ask, client):
    answer = ask(BARRIER | {"kzoom": "0.1:0.5"}, "accuracy")
    assert title(answer, "transmission", "xaxis") == "E (eV)"
    curve = client.get(f"/download/accuracy/all.json?{answer['query']}").json["curves"][0]
    table = curve["tables"]["scattering"]
    energy = np.array(table["energy"])
    assert (*energy[[0, -1]], curve["units"]["energy"]) == pytest.approx((0.1, 0.5, "eV"))
    truth = closed_forms.sech_squared_transmission(PER_EV * 0.3, PER_EV * energy)
    np.testing.assert_allclose(table["transmission_numerical"], truth, rtol=1e-8)


def test_a_pin_in_other_units_is_not_drawn(ask):
    texts = BOX | ELECTRON
    answer = ask(texts, "wells", pins=[texts | {"eunit": "meV"}, texts | {"pmass": "0.5 electron"}])
    assert answer["notices"] == ["Pin 1 is not drawn, since it is in other units."]
    assert [pin["label"] for pin in answer["pins"]] == ["Energy unit: meV", "Mass = 0.5 electron"]
    names = [trace["name"] for trace in answer["figures"]["by-level"]["data"]]
    assert not any("meV" in name for name in names)
