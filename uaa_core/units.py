"""Physical units, which turn −(ħ²/2m) ψ″ + Vψ = Eψ into μ″ = (cV − cE) μ with c = 2m/ħ²."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from scipy import constants

from .errors import InputError
from .potentials.base import Potential, unit_width
from .potentials.charted import ChartedPotential
from .potentials.metric.metric import Metric
from .support.checks import Range, real


class Unit(NamedTuple):
    size: float  # in metres, joules or u
    symbol: str
    spellings: str = ""  # others than its name and its symbol


_HARTREE = constants.value("Hartree energy")
_PER_MOLE = 1e3 / constants.N_A

LENGTH_UNITS = {
    "bohr": Unit(constants.value("Bohr radius"), "bohr", "bohrs a0 aB au"),
    "angstrom": Unit(constants.angstrom, "Å", "A AA Ang angstroms ångström ångströms angstroem"),
    "nm": Unit(constants.nano, "nm", "nanometre nanometres nanometer nanometers"),
    "pm": Unit(constants.pico, "pm", "picometre picometres picometer picometers"),
    "fm": Unit(constants.femto, "fm", "fermi femtometre femtometres femtometer femtometers"),
    "m": Unit(1.0, "m", "metre metres meter meters"),
}
ENERGY_UNITS = {
    "hartree": Unit(_HARTREE, "hartree", "hartrees Ha Eh au"),
    "rydberg": Unit(_HARTREE / 2, "Ry", "rydbergs Ryd"),
    "eV": Unit(constants.eV, "eV", "electronvolt electronvolts"),
    "meV": Unit(constants.milli * constants.eV, "meV"),
    "MeV": Unit(constants.mega * constants.eV, "MeV"),
    "cm-1": Unit(100 * constants.h * constants.c, "cm⁻¹", "1/cm /cm invcm wavenumber wavenumbers"),
    "K": Unit(constants.k, "K", "kelvin"),
    "J": Unit(1.0, "J", "joule joules"),
    "kJ/mol": Unit(_PER_MOLE, "kJ/mol", "kJmol-1"),
    "kcal/mol": Unit(constants.calorie * _PER_MOLE, "kcal/mol", "kcalmol-1"),
}
MASS_UNITS = {
    "u": Unit(1.0, "u", "amu Da dalton daltons"),
    "electron": Unit(constants.value("electron mass in u"), "mₑ", "electrons m0"),
    "proton": Unit(constants.value("proton mass in u"), "mₚ", "protons"),
    "neutron": Unit(constants.value("neutron mass in u"), "mₙ", "neutrons"),
}

_MASS = Range(1e-12, 1e12)  # in u; a mass in kilograms falls below it
_MULTIPLE = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?)?\s*[*×·]?(.*)", re.DOTALL)


@dataclass(frozen=True, init=False)
class Units:
    """The units of y, V and E, and the particle's mass, in −(ħ²/2m) ψ″ + Vψ = Eψ.

    Other usual spellings, such as "Å", "Ha", "au" and "cm^-1", are read too. The attributes hold
    the names below, and the mass in u. The constants are those of `scipy.constants`.

    Args:
        length: "bohr", "angstrom", "nm", "pm", "fm" or "m".
        energy: "hartree", "rydberg", "eV", "meV", "MeV", "cm-1", "K", "J", "kJ/mol" or "kcal/mol".
        mass: a number of u; "electron", "proton" or "neutron"; or a multiple, as in "0.067 m_e".
            For a molecule it is the reduced mass.

    Example:
        >>> units = Units(length="nm", energy="eV", mass="electron")
        >>> found = scatter(PoschlTeller(0.3), energy=0.25, units=units, method="exact")
        >>> print(f"{found.transmission:.4f}", Units("Å", "1/cm", 1).energy_symbol)
        0.2220 cm⁻¹
    """

    length: str
    energy: str
    mass: float

    def __init__(self, length: str, energy: str, mass: float | str) -> None:
        object.__setattr__(self, "length", _name("length", length, LENGTH_UNITS))
        object.__setattr__(self, "energy", _name("energy", energy, ENERGY_UNITS))
        object.__setattr__(self, "mass", _mass(mass))

    @property
    def length_symbol(self) -> str:
        return LENGTH_UNITS[self.length].symbol

    @property
    def energy_symbol(self) -> str:
        return ENERGY_UNITS[self.energy].symbol

    @property
    def k_squared_per_energy(self) -> float:
        """2m/ħ², in these units."""
        length, energy = LENGTH_UNITS[self.length].size, ENERGY_UNITS[self.energy].size
        return float(2 * self.mass * constants.m_u * energy * (length / constants.hbar) ** 2)


def in_units(potential: Potential, units: Units | None) -> tuple[Potential, float]:
    """c·V and c, where k² = c·E. Lengths stay as they are. With no units, c is 1."""
    if units is None:
        return potential, 1.0
    if not isinstance(units, Units):
        raise InputError("units", 'must be like Units(length="nm", energy="eV", mass="electron")')
    if isinstance(potential, ChartedPotential | Metric):
        raise InputError(
            "units", "must be left out for a black hole or a bounce, whose V is not an energy"
        )
    # This only refuses what is no potential. V's own range is checked once it has been multiplied.
    if not isinstance(potential, Potential) or type(potential).times is Potential.times:
        unit_width(potential)
    factor = units.k_squared_per_energy
    return potential.times(factor), factor


def _key(spelling: str) -> str:
    """Without marks and case, but for the one letter that tells milli from mega."""
    plain = re.sub(r"[\s_.^*·{}()$\\]", "", unicodedata.normalize("NFKC", spelling))
    plain = re.sub("[−–]", "-", plain)
    return plain if plain.lower() == "mev" else plain.lower()


def _find(spelling: str, units: Mapping[str, Unit]) -> str | None:
    for name, unit in units.items():
        if _key(spelling) in map(_key, [name, unit.symbol, *unit.spellings.split()]):
            return name
    return None


def _name(field: str, given: object, units: Mapping[str, Unit]) -> str:
    if isinstance(given, str) and (name := _find(given, units)):
        return name
    raise InputError(field, f"must be one of {', '.join(units)}, not {given!r:.40}")


def _mass(given: object) -> float:
    if isinstance(given, str):
        found = _MULTIPLE.fullmatch(given.replace("−", "-"))
        assert found
        name = _find(found[2] if found[2].strip() or not found[1] else "u", MASS_UNITS)
        if not name:
            raise InputError(
                "mass",
                "must be a number of u, or electron, proton or neutron, or a multiple such as "
                f"0.067 electron, not {given!r:.40}",
            )
        given = float((found[1] or "1").lower().replace("d", "e")) * MASS_UNITS[name].size
    mass = real("mass", given)
    if mass <= 0:
        raise InputError("mass", "must be positive")
    if mass not in _MASS:
        raise InputError("mass", f"is in u, and must be {_MASS}, not {mass:.6g}")
    return mass
