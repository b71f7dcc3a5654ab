"""From the texts of a link, the controls or the flags, to one frozen, validated request."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from uaa_core import AccuracyError, InputError, Potential, Units
from uaa_core.for_front_end import in_units

from . import advice, units, walls
from . import parameters as p
from .families import Family, Picker, Universe, Values
from .kinds import Choice, Number, Parameter, ReadFormula, Texts
from .potentials import POTENTIAL
from .tables import TABLE_FILE, Files, TableName

_OWN_K = p.FORMULA_PREFIX + p.K.key
_NARROWEST_RANGE = 1e-4
_UNIT_KEYS = {one.key for one in units.PARAMETERS}


class BadRequestError(Exception):
    """`messages` has a sentence for each key at fault. `texts` is all that applied.

    `line` is the line of the table to blame, if there is one.
    """

    def __init__(self, messages: dict[str, str], texts: Texts, line: int | None = None) -> None:
        super().__init__(" ".join(messages.values()))
        self.messages, self.texts, self.line = messages, texts, line


class MissingTableError(BadRequestError):
    """Nothing else may be shown in that table's place."""


@dataclass(frozen=True)
class Request:
    texts: Texts  # as typed, for each parameter that applies
    values: Values
    parameters: Mapping[str, Parameter]
    family: Family
    subject: Potential | Universe  # what the family built
    units: Units | None = None
    in_units: Potential | None = None  # 2mV/ħ², if there are units

    @property
    def scaled(self) -> Potential:
        """The V of μ″ = (V − k²) μ, which is in the unit of k²."""
        return self.in_units or self.potential

    @property
    def potential(self) -> Potential:
        assert isinstance(self.subject, Potential)
        return self.subject

    @property
    def universe(self) -> Universe:
        assert isinstance(self.subject, Universe)
        return self.subject

    def __getitem__(self, parameter: Parameter) -> Any:
        return self.values[parameter.key]

    def __contains__(self, parameter: Parameter) -> bool:
        return parameter.key in self.values

    def get(self, parameter: Parameter) -> Any:
        """None where the parameter does not apply."""
        return self.values.get(parameter.key)

    @property
    def formulas(self) -> dict[str, ReadFormula]:
        return _formulas(self.values)

    @property
    def potential_follows_k(self) -> bool:
        has_k = any(p.K.key in formula.parameters for formula in self.formulas.values())
        return has_k and _OWN_K not in self.values

    @property
    def refinements(self) -> dict[str, Any]:
        """The core's `order`, `sweeps` and `tolerance`."""
        return {one.flag: self[one] for one in p.REFINEMENTS}

    def blame(self, error: InputError) -> BadRequestError:
        """Put a refusal by the core at the parameter that caused it."""
        return BadRequestError(_message(error, self.parameters), self.texts)


@dataclass(frozen=True)
class Form:
    """The parameters of a page or a command. One of them may pick the potential."""

    parameters: tuple[Parameter, ...]
    files: Files = field(default_factory=dict)  # the tables that its texts may name

    def with_files(self, files: Files) -> "Form":
        return Form(self.parameters, files) if files else self

    @property
    def picker(self) -> Picker | None:
        return next((one for one in self.parameters if isinstance(one, Picker)), None)

    def implied(self, given: Texts) -> dict[str, str]:
        """The choices that the given keys make by themselves, as `beta0` chooses to hold β₀."""
        keys, picker = {one.key for one in self.parameters}, self.picker
        made: dict[str, str] = {}
        for one in self.parameters:
            if one.key in given:
                made |= {key: value for key, value in one.implies.items() if key in keys}
                if picker and len(owners := picker.owners(one.key)) == 1:
                    made[picker.key] = owners[0]
        return made

    def suggested(self, given: Texts) -> dict[str, str]:
        """The defaults that the given texts bring, less any that would rule a given key out."""
        present = [one for one in self.parameters if one.key in given]
        return {
            key: text
            for one in present
            for key, text in one.suggests.items()
            if given[one.key] != one.default
            and all(text in each.when.get(key, (text,)) for each in present)
        }

    def own_values(self, given: Texts) -> tuple[Family | None, Values]:
        """What a family would be built from. The family is None if any of that is at fault."""
        return _Reading(self, given).own_values()

    def read(self, given: Texts) -> Request:
        """Raises `BadRequestError`, with every fault that can be told apart."""
        return _Reading(self, given).request()


class _Reading:
    """The potential's own parameters come first, since the range of k and y depends on it."""

    def __init__(self, form: Form, given: Texts) -> None:
        self._given, self._picker, self._files = given, form.picker or POTENTIAL, form.files
        defaults = {one.key: one.default for one in (self._picker, *form.parameters)}
        chosen = form.implied(given) | dict(given)
        picked = chosen.get(self._picker.key, self._picker.default)
        self._family = self._picker.family(picked)
        own = self._family.own_defaults if self._family else {}
        self._texts = defaults | {key: own[key] for key in own.keys() & defaults}
        self._texts |= form.suggested(given) | chosen
        choices = self._texts | {POTENTIAL.key: picked}
        self._parameters = {
            one.key: one
            for one in form.parameters
            if picked in (self._picker.owners(one.key) or [picked])
            and all(choices.get(key) in values for key, values in one.when.items())
            and (not one.needs or any(choices[key].strip() for key in one.needs))
        }
        for one in [one for one in self._parameters.values() if one.replaces]:
            for key in one.replaced(choices[one.key]):
                self._parameters.pop(key, None)
        self._values: dict[str, Any] = {}
        self._messages: dict[str, str] = {}
        self._line: int | None = None

    def _read(self, one: Parameter, potential: Potential | None = None) -> None:
        text = self._texts.setdefault(one.key, one.default)
        try:
            if isinstance(one, TableName):
                self._values[one.key] = one.find(text, self._files)
            elif isinstance(one, Choice):  # its control knows only one spelling of each option
                self._values[one.key] = self._texts[one.key] = one.read(text, potential)
            else:
                self._values[one.key] = one.read(text, potential)
        except InputError as error:
            self._messages |= _message(error, self._parameters)

    def own_values(self) -> tuple[Family | None, Values]:
        for one in self._parameters.values():
            if one is self._picker or self._picker.owners(one.key) or one.key in _UNIT_KEYS:
                self._read(one)
        names = (name for each in _formulas(self._values).values() for name in each.parameters)
        taken = {*self._family.symbols} if self._family else set()
        constants = self._family.constants if self._family else ()
        taken |= {name for name in constants if p.FORMULA_PREFIX + name not in self._given}
        for one in (p.of_formula(name) for name in dict.fromkeys(names) if name not in taken):
            if one.key == _OWN_K and _OWN_K not in self._given and p.K.key in self._parameters:
                self._read(p.K)
            else:
                self._parameters[one.key] = one
                self._read(one)
        return None if self._messages else self._family, self._values

    def _subject(self) -> Potential | Universe | None:
        family, values = self.own_values()
        if family is None:
            return None
        try:
            return family.build(values)
        except InputError as error:
            self._messages |= _message(error, self._parameters)
            self._line = getattr(error, "line", None)
        except AccuracyError as error:
            self._messages[""] = str(error)
        return None

    def request(self) -> Request:
        subject, values, messages = self._subject(), self._values, self._messages
        potential = subject if isinstance(subject, Potential) else None
        if self._family and potential:
            defaults = self._family.fitted_defaults(potential)
            self._texts |= {key: text for key, text in defaults.items() if key not in self._given}
        if (physical := units.chosen(values)) and potential:
            potential, _ = in_units(potential, physical)
        for one in self._parameters.values():
            # Without the potential, the range of k or y is unknown, and must not be guessed at.
            unknown_range = potential is None and isinstance(one, Number) and one.for_potential
            if one.key not in values and one.key not in messages and not unknown_range:
                self._read(one, potential)
        span = values.get(p.Y_MAX.key, math.inf) - values.get(p.Y_MIN.key, -math.inf)
        if span < _NARROWEST_RANGE:
            least = _NARROWEST_RANGE * min(potential.unit if potential else 1, 1)
            if span < least:
                messages[p.Y_MAX.key] = (
                    f"The range must end above its start, by {least:.3g} or more."
                )
        left, right = values.get(walls.LEFT.key), values.get(walls.RIGHT.key)
        if left is not None and right is not None and right <= left:
            messages[walls.RIGHT.key] = "The right end must lie above the left end."
        applied = {key: self._texts[key] for key in self._parameters}
        if messages or subject is None or self._family is None:
            is_missing = TABLE_FILE.key in applied and TABLE_FILE.key not in values
            raise (MissingTableError if is_missing else BadRequestError)(
                messages, applied, self._line
            )
        scaled = potential if physical else None
        return Request(applied, values, self._parameters, self._family, subject, physical, scaled)


def _formulas(values: Values) -> dict[str, ReadFormula]:
    return {key: value for key, value in values.items() if isinstance(value, ReadFormula)}


def _message(error: InputError, parameters: Mapping[str, Parameter]) -> dict[str, str]:
    """The key is empty if no parameter of the page is to blame."""
    for one in parameters.values():
        if error.field == one.key or error.field in one.core_names:
            label = one.label if error.field == one.key else one.core_label or one.label
            return {one.key: f"{label} {advice.followable(error.reason, parameters).rstrip('.')}."}
    return {"": f"{str(error).rstrip('.')}."}
