"""The parameters that an exported figure states, so that it can stand alone."""

import html
import re
from collections.abc import Collection, Mapping

from uaa_core.for_front_end import inline, inline_number, syntax

from ..inputs import barriers, inflatons, links, metrics, tables, units, walls
from ..inputs import parameters as p
from ..inputs.families import Picker
from ..inputs.kinds import Choice, Number, Parameter, ReadFormula, Section
from ..inputs.potentials import COSMOLOGICAL_CONSTANT, REGGE_WHEELER, SPIN, ZERILLI
from ..inputs.request import Request
from . import style
from .style import Figure

METHOD = tuple(one.key for one in p.REFINEMENTS)
SPLIT = p.SPLIT.key, p.Q0_SQUARED.key

_UNSTATED = {one.key for one in (p.Y_MIN, p.Y_MAX, p.POINTS, p.LEVELS)} | {"hold"}
_UNSTATED |= {one.key for one in (units.UNITS, units.LENGTH_UNIT, units.ENERGY_UNIT)}  # on the axes
#: These say nothing at their defaults, as the folded ones do.
_RARE = {one.key for one in (p.SWEEPS, metrics.DIMENSION, COSMOLOGICAL_CONSTANT)}
#: Choices whose control's label would not do in a caption, each with {} for its option.
_WORDED = {
    metrics.FIELD.key: "{} field",
    inflatons.PLANCK_UNITS.key: "{}",
    inflatons.DIRECTION.key: "φ at the bounce: {}",
}
_SPINS = {"0": "Scalar field", "1": "Electromagnetic field", "2": "Gravitational field"}
_EQUATIONS = {REGGE_WHEELER.key: "Regge–Wheeler", ZERILLI.key: "Zerilli"}


def state(
    figures: Mapping[str, Figure],
    request: Request,
    unused: Mapping[str, Collection[str]] | None = None,
    q0_squared: str = "",
) -> None:
    """`unused` has the keys that each panel varies or ignores. `q0_squared` is the value used."""
    said = {
        one.key: _described(request, one.key)
        for one in sorted(request.parameters.values(), key=lambda one: _rank(one, request))
        if _matters(one, request)
    }
    said = {key: text for key, text in said.items() if not text.startswith("Your ")}
    if p.Q0_SQUARED.key in said:
        del said[p.SPLIT.key]
    elif q0_squared:
        said[p.SPLIT.key] = f"q₀² = {q0_squared}"
    if p.ENERGY.key in said:
        said.pop(p.K.key, None)
    for panel, figure in figures.items():
        ignored = {*(unused or {}).get(panel, ())}
        if {trace.get("name") for trace in figure["data"]} == {style.METHODS["numerical"][0]}:
            ignored |= {*METHOD}
        stated = [text for key, text in said.items() if key not in ignored]
        if metrics.FIELD.key in ignored:  # what radiates need not be what rings
            stated = [re.sub(r"^(Schwarzschild.*) \(.*", r"\1", text) for text in stated]
            stated.append(f"{barriers.radiating_field(request).capitalize()} field")
        figure["layout"]["meta"]["parameters"] = stated


def subject(request: Request) -> str:
    """The problem without the method, in Plotly's markup."""
    stated = (
        _described(request, key)
        for key, one in request.parameters.items()
        if _matters(one, request)
        and one.section not in (Section.METHOD, Section.VIEW)
        and key != barriers.OVERTONES.key
    )
    return ", ".join(text for text in stated if not text.startswith("Your "))


def of_pin(pin: Request, current: Request) -> str:
    """How it differs, in Plotly's markup."""
    keys = links.changed(pin, current)
    keys = [key for key in keys if key in current.values or _matters(pin.parameters[key], pin)]
    return ", ".join(_described(pin, key) for key in keys) or "Same as now"


def _rank(one: Parameter, request: Request) -> int:
    """The potential comes first, with the values of the names in it, and the method last."""
    if isinstance(one, Picker) or isinstance(request[one], ReadFormula):
        return 0
    return 1 if one.key.startswith(p.FORMULA_PREFIX) else 2 + (one.key in METHOD + SPLIT)


def _matters(one: Parameter, request: Request) -> bool:
    text = request.texts[one.key]
    if one.key.startswith(p.FORMULA_PREFIX) or one.key == inflatons.MODE.key:
        return True
    if not text.strip() or request[one] is None:
        return False
    if one.key in _UNSTATED or one.section in (None, Section.VIEW):
        return False
    if isinstance(one, tables.ColumnName):  # a heading says what was read, and a place does not
        return not text.strip().isdigit()
    is_rare = one.section is Section.FOLDED or one.key in _RARE
    return not is_rare or text != one.default


def _described(request: Request, key: str) -> str:
    """In Plotly's markup."""
    one, text, value = request.parameters[key], request.texts[key].strip(), request.values[key]
    if isinstance(value, ReadFormula):
        return f"{one.label} = {value.inline or one.placeholder.removeprefix('as ')}"
    if isinstance(one, Number):
        unit = units.symbol(one, request.texts)
        number = units.after(_number(one, text, value), unit) if value is not None else ""
        return f"{style.symbol(one.label)} = {number or one.placeholder or 'none'}"
    if isinstance(one, Picker) and text in _EQUATIONS:
        space = "–de Sitter" if request.get(COSMOLOGICAL_CONSTANT) else ""
        return f"Schwarzschild{space} ({_EQUATIONS[text]})"
    if key == SPIN.key:
        return _SPINS[text]
    if isinstance(one, Choice) and (option := one.option(text)):
        if one.section is Section.PICKER:
            return option.label
        if key in _WORDED:
            return _WORDED[key].format(option.label.removesuffix(", reduced"))
    return style.subscripted(html.escape(links.described(request, key), quote=False))


def _number(one: Number, text: str, value: float) -> str:
    """A fraction, or an end such as π/2, stays exact."""
    if re.fullmatch(r"-?\d+/\d+", text):
        return text.replace("-", "−")
    if isinstance(one, walls.End) and re.search("pi|π", text, re.IGNORECASE):
        return inline(syntax.parse(text))
    return inline_number(f"{value:.12g}")
