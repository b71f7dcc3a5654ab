"""From the texts of a link, the controls or the flags, to one frozen, validated request."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import uaa_core as uaa
from uaa_core import Potential
from uaa_core.for_front_end import poschl_teller_at

from . import parameters as p
from .fields import Choice, Field, Number, Texts
from .numbers import exact


class BadRequestError(Exception):
    """`messages` has a sentence for each key at fault. `texts` is all that applied."""

    def __init__(self, messages: dict[str, str], texts: Texts) -> None:
        super().__init__(" ".join(messages.values()))
        self.messages, self.texts = messages, texts


@dataclass(frozen=True)
class Request:
    texts: Texts  # as typed, for each parameter that applies
    values: Mapping[str, Any]
    fields: Mapping[str, Field]
    kind: str  # an option of `parameters.POTENTIAL`
    potential: Potential  # where β is held, with q₀² = 0: only its width is final

    def __getitem__(self, parameter: Field) -> Any:
        return self.values[parameter.key]

    def __contains__(self, parameter: Field) -> bool:
        return parameter.key in self.values

    @property
    def potential_follows_k(self) -> bool:
        return p.FORMULA in self and p.K.key in self[p.FORMULA][1] and _OWN_K not in self.values

    @property
    def refinements(self) -> dict[str, Any]:
        """The core's `order`, `sweeps` and `tolerance`."""
        return {one.flag: self[one] for one in p.REFINEMENTS}

    def blame(self, error: uaa.InputError) -> BadRequestError:
        """Put a refusal by the core at the field that caused it."""
        return BadRequestError(_message(error, self.fields), self.texts)


@dataclass(frozen=True)
class Form:
    """The parameters of a page or a command."""

    fields: tuple[Field, ...]
    picker: Choice | None = None  # picks the potential; Pöschl–Teller if there is none

    def implied(self, given: Texts) -> dict[str, str]:
        """The choices that the given keys make by themselves, as `beta0` chooses to hold β₀."""
        keys = {one.key for one in self.fields}
        made = (one.implies.items() for one in self.fields if one.key in given)
        return {key: value for pairs in made for key, value in pairs if key in keys}

    def complete(self, given: Texts) -> dict[str, str]:
        """Add the implied choices, and then the defaults."""
        texts = {one.key: one.default for one in self.fields} | self.implied(given) | dict(given)
        picked = self.picker.option(texts[self.picker.key]) if self.picker else None
        return texts | dict(picked.brings if picked else {}) | dict(given)

    def read(self, given: Texts) -> Request:
        """Raises `BadRequestError`, with every fault that can be told apart."""
        texts = self.complete(given)
        kind = texts[self.picker.key] if self.picker else "pt"
        choices = texts | {p.POTENTIAL.key: kind}
        fields = {
            one.key: one
            for one in self.fields
            if all(choices.get(key) in values for key, values in one.when.items())
        }
        values: dict[str, Any] = {}
        messages: dict[str, str] = {}

        def read(one: Field, potential: Potential | None = None) -> None:
            try:
                values[one.key] = one.read(texts.setdefault(one.key, one.default), potential)
            except uaa.InputError as error:
                messages.update(_message(error, fields))

        for one in fields.values():
            if one is self.picker or one.key in _OF_POTENTIAL:
                read(one)
        for one in map(p.of_formula, values.get(p.FORMULA.key, ("", []))[1]):
            # A formula's k is the wavenumber, unless it is given a value of its own.
            if one.key == _OWN_K and _OWN_K not in given:
                read(p.K)
            else:
                fields[one.key] = one
                read(one)
        potential = None
        try:
            potential = None if messages else _potential(kind, values)
        except uaa.InputError as error:
            messages.update(_message(error, fields))
        if kind == "pt" and potential:  # its default range is in widths, as the library's is
            for one in (p.Y_MIN, p.Y_MAX):
                if one.key not in given:
                    texts[one.key] = exact(float(one.default) * potential.width)
        for one in fields.values():
            # Without the potential, the range of k or y is unknown, and must not be guessed at.
            unknown_range = potential is None and isinstance(one, Number) and one.for_potential
            if one.key not in values and one.key not in messages and not unknown_range:
                read(one, potential)
        if values.get(p.Y_MAX.key, 1e9) - values.get(p.Y_MIN.key, -1e9) < _NARROWEST_RANGE:
            messages[p.Y_MAX.key] = (
                f"The range must end above its start, by {_NARROWEST_RANGE:g} or more."
            )

        applied = {key: texts[key] for key in fields}
        if messages or potential is None:
            raise BadRequestError(messages, applied)
        return Request(applied, values, fields, kind, potential)


_OF_POTENTIAL = {one.key for one in p.OF_POTENTIAL}
_OWN_K = p.FORMULA_PREFIX + p.K.key
_NARROWEST_RANGE = 1e-4


def _message(error: uaa.InputError, fields: Mapping[str, Field]) -> dict[str, str]:
    """The key is empty if no field of the page is to blame."""
    for one in fields.values():
        if error.field == one.key or error.field in one.core_names:
            return {one.key: f"{one.label} {error.reason}."}
    return {"": f"{error}."}


def _potential(kind: str, values: Mapping[str, Any]) -> Potential:
    if kind == "pt":
        height = values.get(p.BETA.key) or values.get(p.BETA0.key, 1.0)
        return poschl_teller_at(height, 0.0, values.get(p.ALPHA.key, 1.0))
    if kind in ("dressed", "hybrid"):
        return (uaa.DressedMetric if kind == "dressed" else uaa.Hybrid)(values[p.GAMMA.key])
    if kind == "zerilli":
        return uaa.Zerilli(values[p.ELL.key])
    if kind == "rw":
        constant = values[p.COSMOLOGICAL_CONSTANT.key]
        return uaa.ReggeWheeler(values[p.ELL.key], int(values[p.SPIN.key]), 1.0, constant)
    text, names = values[p.FORMULA.key]
    given = {name: values.get(p.FORMULA_PREFIX + name, values.get(name)) for name in names}
    return uaa.Formula(text, **given)
