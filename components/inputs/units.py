"""Physical units and the particle's mass, for a potential that the user gives."""

import contextlib
import re
from dataclasses import dataclass

from uaa_core import InputError, Potential, Units
from uaa_core.for_front_end import ENERGY_UNITS, LENGTH_UNITS, Range

from . import numbers
from . import parameters as p
from .families import Values
from .kinds import Choice, Number, Option, Parameter, Section, Texts, Words


def _checked(key: str, **given: float | str) -> Units:
    """One argument of `Units`, as the core reads it."""
    try:
        return Units(**{"length": "m", "energy": "J", "mass": 1} | given)  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(key, error.reason) from None


@dataclass(frozen=True, kw_only=True)
class UnitName(Choice):
    """Any spelling that the core knows is read, and replaced by the option's."""

    of: str  # "length" or "energy"
    is_menu: bool = True

    def read(self, text: str, potential: Potential | None) -> str:
        return str(getattr(_checked(self.key, **{self.of: text}), self.of))


@dataclass(frozen=True, kw_only=True)
class Mass(Words):
    def read(self, text: str, potential: Potential | None) -> float | str:
        mass: float | str = text.strip()
        with contextlib.suppress(ValueError):
            mass = numbers.parse(text)
        _checked(self.key, mass=mass)
        return mass

    def describe(self, text: str) -> str:
        """A particle's name needs no u after it."""
        return super().describe(re.sub(r"(?<=[^\d.,]) u$", "", text))


UNITS = Choice(
    key="units",
    label="Units",
    help="None, for ħ = 2m = 1; or a length, an energy and a particle's mass",
    default="",
    options=(Option("", "ħ = 2m = 1"), Option("physical", "Physical")),
    when={"pot": ("formula", "table")},
    section=Section.UNITS,
    optional=True,
)
_PHYSICAL = {**UNITS.when, UNITS.key: ("physical",)}

LENGTH_UNIT, ENERGY_UNIT = (
    UnitName(
        key=f"{of[0]}unit",
        flag=f"{of}-unit",
        label=f"{of.capitalize()} unit",
        help=f"The unit of {whose}",
        default=default,
        options=tuple(Option(name, unit.symbol) for name, unit in known.items()),
        of=of,
        when=_PHYSICAL,
        section=Section.WITH_UNITS,
        is_required=True,
    )
    for of, whose, default, known in (
        ("length", "y", "nm", LENGTH_UNITS),
        ("energy", "V and E", "eV", ENERGY_UNITS),
    )
)
MASS = Mass(
    key="pmass",
    flag="particle-mass",
    label="Mass",
    help="The particle's, or a molecule's reduced mass: a number of u, or electron, proton or "
    "neutron, or a multiple such as '0.067 electron'",
    default="electron",
    core_names=("mass",),
    measures="mass",
    when=_PHYSICAL,
    section=Section.WITH_UNITS,
    is_required=True,
    placeholder="or 0.067 electron",
)
ENERGY = Number(
    key="e",
    flag="energy",
    label="Energy",
    help="The particle's energy, in the unit of energy",
    default="0.1",
    allowed=Range(-1e30, 1e30),
    core_names=("energy",),
    measures="energy",
    when=_PHYSICAL,
    replaces=(p.K.key, p.ENERGY.key),
    section=Section.WITH_UNITS,
    is_required=True,
)
PARAMETERS = UNITS, LENGTH_UNIT, ENERGY_UNIT, MASS
#: For a preset that has no units.
NONE = {UNITS.key: UNITS.default}
DEFAULTS = {one.key: one.default for one in PARAMETERS}


def chosen(values: Values) -> Units | None:
    given = [values[one.key] for one in (LENGTH_UNIT, ENERGY_UNIT, MASS) if one.key in values]
    return Units(*given) if len(given) == 3 else None


def symbol(one: Parameter, texts: Texts) -> str:
    """Of the unit that a parameter is in, if it has one. `texts` are those that apply."""
    if not one.measures:
        return ""
    if one.measures == "mass":
        return "u"
    unit = LENGTH_UNIT if one.measures == "length" else ENERGY_UNIT
    option = unit.option(texts.get(unit.key, ""))
    return option.label if option else ""


def titled(name: str, unit: str) -> str:
    """A label, or the title of an axis or of a column."""
    return f"{name} ({unit})" if unit else name


def after(number: str, unit: str) -> str:
    return f"{number} {unit}" if unit else number


def symbols(units: Units | None) -> tuple[str, str]:
    """Of length and of energy; empty if there are no units."""
    return (units.length_symbol, units.energy_symbol) if units else ("", "")
