"""What a family of potentials declares, and the choice between several."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from uaa_core import Inflation, LoopCosmology, Potential
from uaa_core.for_front_end import cached_property

from . import parameters as p
from .calls import Call
from .kinds import Choice, FormulaText, Option, Parameter, Section, Texts

Universe = Inflation | LoopCosmology
Values = Mapping[str, Any]  # by key, as each parameter has read its text


@dataclass(frozen=True)
class Family:
    key: str
    label: str
    parameters: tuple[Parameter, ...]
    build: Callable[[Values], Potential | Universe]
    own_defaults: Texts = field(default_factory=dict)  # of k and the range
    #: Those defaults that follow from the potential itself.
    fitted_defaults: Callable[[Potential], Texts] = lambda _: {}
    #: Names in a typed formula that mean one of its own parameters.
    symbols: Mapping[str, Parameter] = field(default_factory=dict)
    #: Names that have a meaning without a value, and so are parameters only if they are given one.
    constants: Collection[str] = ()
    on_picking: Texts = field(default_factory=dict)  # on a page; a link's defaults cannot change
    about: str = ""  # Markdown with TeX, shown under the picker
    usual_scan: str = ""
    #: What `build` calls, for a script that scans one of the parameters.
    call: Callable[[Values], Call] | None = None

    @property
    def bare(self) -> "Family":
        """For a page that has no k or range of y, and so must leave the explorer's alone."""
        return replace(self, own_defaults={})


@dataclass(frozen=True, kw_only=True)
class Picker(Choice):
    families: tuple[Family, ...]
    options: tuple[Option, ...] = ()
    section: Section | None = Section.PICKER

    def __post_init__(self) -> None:
        options = (
            Option(each.key, each.label, {**each.own_defaults, **each.on_picking})
            for each in self.families
        )
        object.__setattr__(self, "options", tuple(options))

    @property
    def with_parameters(self) -> tuple[Parameter, ...]:
        """Itself, and then every family's parameters."""
        return self, *{one.key: one for each in self.families for one in each.parameters}.values()

    def family(self, text: str) -> Family | None:
        return next((each for each in self.families if each.key == text), None)

    def owners(self, key: str) -> list[str]:
        """The families that have this parameter."""
        return self._owners.get(key, [])

    @cached_property
    def _owners(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for each in self.families:
            for one in each.parameters:
                found.setdefault(one.key, []).append(each.key)
        return found


def formula_values(values: Values, formula: FormulaText) -> dict[str, float]:
    """A formula's k is the wavenumber, unless it has a value of its own."""
    keys = {name: p.FORMULA_PREFIX + name for name in values[formula.key].parameters}
    return {name: values[key if key in values else name] for name, key in keys.items()}
