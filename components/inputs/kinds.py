"""The kinds of parameter. Each knows how to read its text, and what to say when it cannot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Any

from uaa_core import InputError, Potential
from uaa_core.for_front_end import Range, inline, syntax, tex

from . import numbers

Texts = Mapping[str, str]


class Section(IntEnum):
    """The parts of the rail, from the top."""

    PICKER = auto()
    FORMULA = auto()
    COLUMNS = auto()
    UNITS = auto()
    WITH_UNITS = auto()
    WAVE = auto()
    POTENTIAL = auto()
    METHOD = auto()
    VIEW = auto()
    FOLDED = auto()


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """One declaration gives the control, the link key, the command-line flag and the check."""

    key: str
    label: str
    help: str
    default: str
    flag: str = ""
    core_names: tuple[str, ...] = ()  # the fields of the core's `InputError` that point here
    core_label: str = ""  # what such an error is about, if that is more than this parameter
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # choices that it needs
    needs: tuple[str, ...] = ()  # it applies only if one of these keys has a text
    replaces: tuple[str, ...] = ()  # keys that do not apply while this has a value
    suggests: Texts = field(default_factory=dict)  # other defaults, once it has left its own
    measures: str = ""  # "length", "energy" or "mass", if it is in that unit where there are units
    placeholder: str = ""  # in its empty box
    is_required: bool = False  # by a command, where no control shows the default
    section: Section | None = None  # its place in the rail, if it has a control
    display: bool = False  # changes the picture but not the result, so a pin does not keep it
    optional: bool = False  # a link leaves it out while it has its default

    def read(self, text: str, potential: Potential | None) -> Any:
        raise NotImplementedError

    def replaced(self, text: str) -> tuple[str, ...]:
        """The keys that do not apply while it has this text."""
        return self.replaces if self.default or text.strip() else ()

    @property
    def implies(self) -> dict[str, str]:
        """The choices that giving this parameter makes by itself."""
        return {key: values[0] for key, values in self.when.items() if len(values) == 1}

    def describe(self, text: str) -> str:
        return f"{self.label} = {text or 'none'}"


@dataclass(frozen=True)
class Slider:
    low: float
    high: float
    marks: tuple[float, ...]
    step: float | None = None  # None for a logarithmic slider


@dataclass(frozen=True, kw_only=True)
class Number(Parameter):
    allowed: Range
    slider: Slider | None = None
    whole: bool = False
    may_be_found: bool = False  # so it may be left empty, or be "auto", whatever its default
    may_be_scanned: bool = True  # unless it only says how much of the answer to give
    playable: bool = False  # has a ▶ that sweeps it through the value that its page names
    for_potential: Callable[[Potential], Range] | None = None  # replaces `allowed`

    def read(self, text: str, potential: Potential | None) -> float | None:
        """One whose default is empty may be left so."""
        if not (self.default or text.strip()) or (
            self.may_be_found and text.strip() in ("", "auto")
        ):
            return None
        allowed = self.allowed
        if self.for_potential and potential:
            allowed = self.for_potential(potential)
        kind = "a whole number" if self.whole else "a number"
        try:
            value = numbers.parse(text)
        except numbers.AmbiguousNumberError as readings:
            raise InputError(self.key, f"is ambiguous: write {readings}") from None
        except ValueError:
            raise InputError(self.key, f"must be {kind} {allowed}{self._hint()}") from None
        if value not in allowed or (self.whole and not value.is_integer()):
            raise InputError(self.key, f"must be {kind} {allowed}")
        return int(value) if self.whole else value

    def _hint(self) -> str:
        return "" if self.whole else ", written like 5.1, 1/24 or 1e-3"


@dataclass(frozen=True)
class Option:
    value: str
    label: str
    own_defaults: Texts = field(default_factory=dict)  # of other parameters


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    options: tuple[Option, ...]
    is_menu: bool = False  # or else all its options are in view

    def option(self, text: str) -> Option | None:
        return next((option for option in self.options if option.value == text), None)

    def read(self, text: str, potential: Potential | None) -> str:
        if self.option(text) is None:
            values = ", ".join(option.value for option in self.options if option.value)
            raise InputError(self.key, f"must be one of {values}")
        return text

    def describe(self, text: str) -> str:
        option = self.option(text)
        return f"{self.label}: {option.label if option else text}"


@dataclass(frozen=True, kw_only=True)
class FormulaText(Parameter):
    section: Section | None = Section.FORMULA

    def read(self, text: str, potential: Potential | None) -> "ReadFormula":
        tree = syntax.parse(text)
        usual, *others = syntax.VARIABLES
        if tree.variable is None and tree.parameters:
            raise InputError(
                self.key, f"must be written in the variable {usual}, or one of {', '.join(others)}"
            )
        return ReadFormula(
            text, tuple(tree.parameters), tex(tree), tree.variable or usual, inline(tree)
        )


@dataclass(frozen=True, kw_only=True)
class FormulaOf(FormulaText):
    """A function of one set variable: a metric's r, or the inflaton's phi.

    One whose default is empty may be left so.
    """

    variable: str
    reserved: tuple[str, ...] = ()  # names that mean something else, and so cannot be parameters
    given: tuple[str, ...] = ()  # names whose values come from other controls
    defined: tuple[str, ...] = ()  # and those of other formulas

    def read(self, text: str, potential: Potential | None) -> "ReadFormula":
        if not (self.default or text.strip()):
            return ReadFormula("", (), "", self.variable)
        try:
            read = self.understood(text)
        except InputError as error:  # the parser cannot know which of a page's formulas this is
            raise InputError(self.key, error.reason) from None
        for name in set(self.reserved).intersection(read.parameters):
            raise InputError(self.key, f"cannot use the name {name}: write it out, or rename it")
        return read

    def understood(self, text: str) -> "ReadFormula":
        tree = syntax.parse(text, variable=self.variable, defined=self.defined)
        own = tuple(name for name in tree.parameters if name not in self.given + self.defined)
        return ReadFormula(text, own, tex(tree), self.variable, inline(tree))


@dataclass(frozen=True)
class ReadFormula:
    text: str
    parameters: tuple[str, ...]
    tex: str
    variable: str
    inline: str = ""  # for a figure, which has no TeX


@dataclass(frozen=True, kw_only=True)
class Words(Parameter):
    """Text whose meaning depends on the rest of the request, so that its study reads it."""

    def read(self, text: str, potential: Potential | None) -> Any:
        return text.strip()


@dataclass(frozen=True, kw_only=True)
class Zoom(Parameter):
    """`low:high`, or empty for none. It is set by dragging on a plot, so it has no control."""

    default: str = ""
    display: bool = True
    optional: bool = True

    def read(self, text: str, potential: Potential | None) -> tuple[float, float] | None:
        if not text:
            return None
        try:
            low, high = map(numbers.parse, text.split(":"))
        except ValueError:
            raise InputError(self.key, "must be two numbers, as in -3:2") from None
        if not self._can_show(low, high):
            raise InputError(self.key, "must run from low to high, and not be vanishingly narrow")
        return low, high

    def _can_show(self, low: float, high: float) -> bool:
        return 1e-9 * max(abs(low), abs(high), 1e-3) < high - low < 1e9


@dataclass(frozen=True, kw_only=True)
class WideZoom(Zoom):
    """For an axis that spans dozens of decades."""

    def _can_show(self, low: float, high: float) -> bool:
        return 1e-9 * abs(high) < high - low


Span = tuple[float, float]


def zoomed(zoom: Span | None, usual: Span, limits: Span) -> Span:
    """The part of the zoom that lies within the limits, or the usual span if there is none."""
    if zoom is None:
        return usual
    low, high = max(zoom[0], limits[0]), min(zoom[1], limits[1])
    return (low, high) if high - low > 1e-9 * max(map(abs, limits)) else usual
