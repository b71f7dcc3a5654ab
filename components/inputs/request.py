"""From the texts of a link, the controls or the flags, to one frozen, validated request."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from uaa_core import AccuracyError, InputError, Potential

from . import parameters as p
from .families import Family, Picker, Universe, Values
from .kinds import Number, Parameter, ReadFormula, Texts
from .potentials import POTENTIAL

_OWN_K = p.FORMULA_PREFIX + p.K.key
_NARROWEST_RANGE = 1e-4


class BadRequestError(Exception):
    """`messages` has a sentence for each key at fault. `texts` is all that applied."""

    def __init__(self, messages: dict[str, str], texts: Texts) -> None:
        super().__init__(" ".join(messages.values()))
        self.messages, self.texts = messages, texts


@dataclass(frozen=True)
class Request:
    texts: Texts  # as typed, for each parameter that applies
    values: Values
    parameters: Mapping[str, Parameter]
    family: Family
    subject: Potential | Universe  # what the family built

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

    def read(self, given: Texts) -> Request:
        """Raises `BadRequestError`, with every fault that can be told apart."""
        return _Reading(self, given).request()


class _Reading:
    """The potential's own parameters come first, since the range of k and y depends on it."""

    def __init__(self, form: Form, given: Texts) -> None:
        self._given, self._picker = given, form.picker or POTENTIAL
        defaults = {one.key: one.default for one in (self._picker, *form.parameters)}
        chosen = defaults | form.implied(given) | dict(given)
        picked = chosen[self._picker.key]
        self._family = self._picker.family(picked)
        self._texts = chosen | dict(self._family.own_defaults if self._family else {})
        self._texts |= given
        choices = self._texts | {POTENTIAL.key: picked}
        self._parameters = {
            one.key: one
            for one in form.parameters
            if picked in (self._picker.owners(one.key) or [picked])
            and all(choices.get(key) in values for key, values in one.when.items())
        }
        self._values: dict[str, Any] = {}
        self._messages: dict[str, str] = {}

    def _read(self, one: Parameter, potential: Potential | None = None) -> None:
        try:
            self._values[one.key] = one.read(
                self._texts.setdefault(one.key, one.default), potential
            )
        except InputError as error:
            self._messages |= _message(error, self._parameters)

    def _subject(self) -> Potential | Universe | None:
        for one in self._parameters.values():
            if one is self._picker or self._picker.owners(one.key):
                self._read(one)
        names = (name for each in _formulas(self._values).values() for name in each.parameters)
        taken = self._family.symbols if self._family else {}
        for one in (p.of_formula(name) for name in dict.fromkeys(names) if name not in taken):
            if one.key == _OWN_K and _OWN_K not in self._given and p.K.key in self._parameters:
                self._read(p.K)
            else:
                self._parameters[one.key] = one
                self._read(one)
        if self._messages or self._family is None:
            return None
        try:
            return self._family.build(self._values)
        except InputError as error:
            self._messages |= _message(error, self._parameters)
        except AccuracyError as error:
            self._messages[""] = str(error)
        return None

    def request(self) -> Request:
        subject, values, messages = self._subject(), self._values, self._messages
        potential = subject if isinstance(subject, Potential) else None
        if self._family and potential:
            self._texts |= dict(self._family.fitted_defaults(potential)) | dict(self._given)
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
        applied = {key: self._texts[key] for key in self._parameters}
        if messages or subject is None or self._family is None:
            raise BadRequestError(messages, applied)
        return Request(applied, values, self._parameters, self._family, subject)


def _formulas(values: Values) -> dict[str, ReadFormula]:
    return {key: value for key, value in values.items() if isinstance(value, ReadFormula)}


def _message(error: InputError, parameters: Mapping[str, Parameter]) -> dict[str, str]:
    """The key is empty if no parameter of the page is to blame."""
    for one in parameters.values():
        if error.field == one.key or error.field in one.core_names:
            return {one.key: f"{one.label} {error.reason.rstrip('.')}."}
    return {"": f"{str(error).rstrip('.')}."}
