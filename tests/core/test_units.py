"""Units, against CODATA's published values and the closed form for a sech² barrier."""

import pickle

import numpy as np
import pytest

import uaa_core as uaa
from uaa_core import InputError, Units
from uaa_core.units import in_units

ELECTRON = 5.48579909e-4  # u
KINETIC = 0.0380998212  # ħ²/2mₑ in eV nm²
NM_EV = Units("nm", "eV", "electron")


@pytest.mark.parametrize(
    ("length", "energy", "mass", "kinetic"),
    [
        ("bohr", "hartree", "electron", 0.5),
        ("bohr", "rydberg", "electron", 1),
        ("nm", "eV", "electron", KINETIC),
        ("pm", "meV", "0.067 m_e", KINETIC * 1e9 / 0.067),
        ("angstrom", "cm-1", 1, 16.8576292),
        ("angstrom", "K", 1, 16.8576292 * 1.438776877),
        ("angstrom", "kJ/mol", 1, 16.8576292 / 83.5934723),
        ("angstrom", "kcal/mol", 1, 16.8576292 / 349.755088),
        ("fm", "MeV", "neutron", 197.3269804**2 / 2 / 939.565421),
        ("fm", "MeV", "proton", 197.3269804**2 / 2 / 938.272089),
        ("m", "J", "electron", 6.10426432e-39),
    ],
)
def test_the_kinetic_constant_is_the_published_one(length, energy, mass, kinetic):
    _, factor = in_units(uaa.Formula("y^2"), Units(length, energy, mass))
    assert factor * kinetic == pytest.approx(1, rel=2e-8)


@pytest.mark.parametrize(
    ("field", "name", "spellings"),
    [
        (
            "length",
            "angstrom",
            ["\u00c5", "\u212b", "A\u030a", "A", "Angstrom", "Ångström", r"\AA"],
        ),
        ("length", "bohr", ["a0", "a_0", "a₀", "au", "a.u.", "Bohr", " bohr "]),
        ("energy", "hartree", ["Ha", "Eh", "E_h", "au", "Hartree"]),
        ("energy", "cm-1", ["cm^-1", "cm⁻¹", "1/cm", "cm**-1", "cm^{-1}", "cm−1"]),
        ("energy", "eV", ["ev", "EV"]),
        ("energy", "meV", ["meV"]),
        ("energy", "MeV", ["MeV"]),
    ],
)
def test_spellings(field, name, spellings):
    for spelling in spellings:
        units = Units(**{"length": "m", "energy": "J", "mass": 1, field: spelling})
        assert getattr(units, field) == name


@pytest.mark.parametrize(
    ("typed", "mass"),
    [("0.5", 0.5), ("2 amu", 2), ("1e-1u", 0.1), ("Electron", ELECTRON), ("2*me", 2 * ELECTRON)],
)
def test_a_mass_as_text(typed, mass):
    assert Units("m", "J", typed).mass == pytest.approx(mass, rel=1e-8)


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("length", "mile", "bohr, angstrom, nm"),
        ("length", "eV", "bohr, angstrom, nm"),
        ("length", None, "bohr, angstrom, nm"),
        ("energy", "mev", "meV, MeV"),
        ("energy", "MEV", "meV, MeV"),
        ("energy", "", "hartree"),
        ("mass", 0, "positive"),
        ("mass", "-1 electron", "positive"),
        ("mass", 9.1e-31, "is in u"),
        ("mass", "muon", "electron, proton or neutron"),
        ("mass", "", "electron, proton or neutron"),
        ("mass", "1,5", "electron, proton or neutron"),
        ("mass", float("nan"), "finite"),
    ],
)
def test_refusals(field, value, words):
    with pytest.raises(InputError, match=words) as caught:
        Units(**{"length": "m", "energy": "J", "mass": 1, field: value})
    assert caught.value.field == field


def test_units_are_a_value():
    copies = {NM_EV, eval(repr(NM_EV)), pickle.loads(pickle.dumps(NM_EV))}
    assert copies == {Units("nanometre", "ev", "m_e")}
    with pytest.raises(AttributeError):
        NM_EV.mass = 2


def sech_squared_transmission(height, energy):
    """For a width of 1 nm, in eV (Landau and Lifshitz, Quantum Mechanics, §25, problem 4)."""
    through = np.sinh(np.pi * np.sqrt(energy / KINETIC)) ** 2
    return through / (through + np.cosh(np.pi * np.sqrt(height / KINETIC - 0.25)) ** 2)


class Barrier(uaa.Potential):
    def __init__(self, height, width):
        self._given = uaa.PoschlTeller(height, 1 / width)

    def __call__(self, y):
        return self._given(y)

    width = property(lambda self: self._given.width)
    strip = property(lambda self: self._given.strip)


ROWS = np.linspace(-14, 14, 281)
BARRIERS = {
    "built in": lambda height, width: uaa.PoschlTeller(height, 1 / width),
    "formula": lambda height, width: uaa.Formula("h*sech(y/w)^2", h=height, w=width),
    "table": lambda height, width: uaa.Table(width * ROWS, height / np.cosh(ROWS) ** 2),
    "function": lambda height, width: uaa.Function(
        lambda y: height / np.cosh(y / width) ** 2, -20 * width, 20 * width
    ),
    "own": Barrier,
}


@pytest.mark.parametrize("kind", BARRIERS)
@pytest.mark.parametrize(
    ("length", "nm", "energy", "ev"), [("nm", 1, "eV", 1), ("m", 1e-9, "J", 1.602176634e-19)]
)
def test_scattering_by_energy(kind, length, nm, energy, ev):
    energies, units = np.array([0.1, 0.3]), Units(length, energy, "electron")
    barrier = BARRIERS[kind](0.3 * ev, nm)
    found = uaa.scatter(barrier, energy=energies * ev, units=units, tolerance=1e-9)
    assert found.transmission == pytest.approx(sech_squared_transmission(0.3, energies), rel=1e-6)
    assert found.k * nm == pytest.approx(np.sqrt(energies / KINETIC), rel=1e-8)
    assert (found.energy == energies * ev).all()
    assert (found.potential, found.units) == (barrier, units)


def test_a_result_speaks_of_what_was_given():
    barrier = uaa.PoschlTeller(0.3)
    found = uaa.scatter(barrier, energy=0.25, units=NM_EV, method="exact")
    assert "at E = 0.25 eV" in repr(found)
    assert "<th>E (eV)</th>" in found._repr_html_()
    by_k = uaa.scatter(barrier, 2, "exact", units=NM_EV)
    assert "at k = 2 nm⁻¹" in repr(by_k)
    assert by_k.energy == pytest.approx(4 * KINETIC)
    assert uaa.scatter(barrier, energy=4, method="exact").k == 2
    with pytest.warns(uaa.AccuracyWarning, match="At E = 0.001 eV"):
        uaa.scatter(uaa.Formula("0.03*exp(-y^2)"), energy=0.001, units=NM_EV)


@pytest.mark.parametrize(
    ("potential", "arguments", "message"),
    [
        (uaa.PoschlTeller(1), {}, "k must be given"),
        (uaa.PoschlTeller(1), {"k": 1, "energy": 1}, "energy must be left out"),
        (uaa.PoschlTeller(1), {"energy": -1}, "add one constant"),
        (uaa.PoschlTeller(1), {"energy": []}, "energy must hold"),
        (uaa.PoschlTeller(1), {"energy": 1e5}, "energy must be from 3.80998e-06 to 38099.8"),
        (uaa.PoschlTeller(1e3), {"energy": 1}, "height must be from -384.8"),
        (uaa.Formula("2 + tanh(y)"), {"energy": 0.5}, "energy must be above V .* above 1$"),
        (uaa.PoschlTeller(1), {"energy": 1, "units": "eV"}, "units must be like"),
        (uaa.ReggeWheeler(2), {"energy": 1}, "units must be left out"),
        (uaa.Hybrid(), {"energy": 1}, "units must be left out"),
        ("y^2", {"energy": 1}, "potential is text"),
    ],
)
def test_scattering_refusals(potential, arguments, message):
    with pytest.raises(InputError, match=message):
        uaa.scatter(potential, **{"units": NM_EV} | arguments)
