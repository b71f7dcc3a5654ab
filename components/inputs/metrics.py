"""Black holes given by their metric, ds² = −f dt² + dr²/h + r² dΩ, and the fields on them.

Keys are stored in users' links and flags in their scripts, so neither may be renamed.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import uaa_core as uaa
from uaa_core.for_front_end import Range, syntax, tex

from . import parameters as p
from .calls import Call
from .families import Family, Values
from .kinds import Choice, FormulaOf, Number, Option, Parameter, Section, Slider
from .potentials import ELL

_RESERVED = ("f", "h", "dimension", "ell")

F = FormulaOf(
    variable="r",
    key="mf",
    flag="metric",
    label="f(r)",
    help="The f of ds² = −f dt² + dr²/h + r² dΩ. Any name but r is a parameter",
    default="1 - 2/r + Q^2/r^2",
    core_names=("f",),
    reserved=_RESERVED,
)
H = FormulaOf(
    variable="r",
    key="mh",
    flag="metric-h",
    label="h(r)",
    help="The h of ds² = −f dt² + dr²/h + r² dΩ; left empty, it is f",
    default="",
    core_names=("h",),
    reserved=_RESERVED,
    if_empty="h = f",
    section=Section.FOLDED,
)
DIMENSION = Number(
    key="dim",
    flag="dimension",
    label="D",
    help="The dimension of spacetime",
    default="4",
    allowed=Range(4, 11),
    whole=True,
    slider=Slider(4, 11, (4, 5, 6, 7, 8, 9, 10, 11), step=1),
    core_names=("dimension", "D"),
    section=Section.FORMULA,
)
FIELD = Choice(
    key="field",
    flag="field",
    label="Field",
    help="What rings. For Dirac, ℓ is j + ½. Above four dimensions: scalar, or your own V(r)",
    default="scalar",
    options=(
        Option("scalar", "Scalar"),
        Option("electromagnetic", "Electromagnetic"),
        Option("dirac", "Dirac"),
        Option("formula", "Your V(r)"),
    ),
    section=Section.WAVE,
)
FIELD_MASS = Number(
    key="mu",
    flag="field-mass",
    label="Field’s mass",
    help="The scalar field's mass, in the units of ω",
    default="0",
    allowed=Range(0, 100),
    slider=Slider(0, 1, (0, 0.5, 1), step=0.01),
    core_names=("field_mass",),
    when={FIELD.key: ("scalar",)},
    section=Section.FOLDED,
)
FIELD_FORMULA = FormulaOf(
    variable="r",
    key="vr",
    flag="field-potential",
    label="V(r)",
    help="The whole potential. It may use f, ell and the metric's parameters",
    default="f*(ell*(ell + 1)/r^2 - 6/r^3)",
    core_names=("formula",),
    when={FIELD.key: ("formula",)},
    section=Section.WAVE,
)
_OF_THE_FIELD = (FIELD, FIELD_FORMULA, ELL, FIELD_MASS)
_KNOWN_TO_V: Mapping[str, Parameter] = {"ell": ELL, "f": F}


def _keys(values: Values, symbols: Mapping[str, Number]) -> dict[str, str]:
    """For each name in the metric's formulas, the key of its value."""
    typed = (values[one.key] for one in (F, H) if one.key in values)
    keys = {name: p.FORMULA_PREFIX + name for each in typed for name in each.parameters}
    return keys | {name: one.key for name, one in symbols.items()}


def _call(values: Values, f: str, h: str | None, symbols: Mapping[str, Number]) -> Call:
    """Arguments that have their defaults are left out."""
    given = {name: values[key] for name, key in _keys(values, symbols).items()}
    given |= {"h": h} if h else {}
    if values.get(DIMENSION.key, 4) != 4:
        given["dimension"] = values[DIMENSION.key]
    metric, field = Call("Metric", (f,), given), {"ell": values[ELL.key]}
    if values[FIELD.key] == "formula":
        written_out = f"({f.rpartition('=')[2].strip()})"
        formula = re.sub(r"\bf\b(\(r\))?", lambda _: written_out, values[FIELD_FORMULA.key].text)
        return Call("potential", (), field | {"formula": formula}, on=metric)
    if values.get(FIELD_MASS.key):
        field["field_mass"] = values[FIELD_MASS.key]
    return Call("potential", (values[FIELD.key],), field, on=metric)


def _your_call(values: Values) -> Call:
    return _call(values, values[F.key].text, values[H.key].text, {})


def _made(call: Call, keys: Mapping[str, str]) -> uaa.Potential:
    try:
        return call.made()
    except uaa.InputError as error:
        raise uaa.InputError(keys.get(error.field, error.field), error.reason) from None


def _named(
    key: str, label: str, credit: str, own: Number, scan: str, f: str, h: str | None = None
) -> Family:
    """`own` is the metric's one parameter, and its label is its name in the formulas."""
    symbols = {own.label: own}
    call = partial(_call, f=f, h=h, symbols=symbols)
    lines = (
        f"$${name} = {tex(syntax.parse(text, symbols, 'r'))}$$"
        for name, text in (("f", f), ("h", h))
        if text
    )
    return Family(
        key,
        label,
        (own, *_OF_THE_FIELD),
        lambda values: _made(call(values), _keys(values, symbols)),
        symbols={**symbols, **_KNOWN_TO_V},
        about="\n\n".join([*lines, credit]),
        usual_scan=f"{own.label}={scan}",
        call=call,
    )


def _up_to(most: float, key: str, flag: str, name: str, meaning: str, step: float) -> Number:
    """The slider's last step is the last one that does not pass `most`."""
    end = round(math.floor(most / step + 1e-9) * step, 6)
    return Number(
        key=key,
        flag=flag,
        label=name,
        help=meaning,
        default="0.5",
        allowed=Range(0, most),
        slider=Slider(0, end, (0, end), step),
        core_names=(name, "f", "h"),
        section=Section.FORMULA,
    )


# A hole is extremal where f = f′ = 0: at r² = 2g² for Bardeen's, and at r = 4/3 for Hayward's.
_EXTREMAL_CORE = 4 / math.sqrt(27)

REISSNER_NORDSTROM = _named(
    "reissner-nordstrom",
    "Reissner–Nordström",
    "Reissner (1916), Nordström (1918)",
    _up_to(1, "charge", "charge", "Q", "Reissner–Nordström's charge; extremal at 1", 0.01),
    "0:1:11",
    "1 - 2/r + Q^2/r^2",
)
BARDEEN = _named(
    "bardeen",
    "Bardeen",
    "Bardeen (1968)",
    _up_to(_EXTREMAL_CORE, "mg", "bardeen-g", "g", "Bardeen's charge; extremal at 4/√27", 0.001),
    "0:0.75:11",
    "1 - 2*r^2/(r^2 + g^2)^1.5",
)
HAYWARD = _named(
    "hayward",
    "Hayward",
    "Hayward (2006)",
    _up_to(_EXTREMAL_CORE, "ml", "hayward-l", "l", "Hayward's length; extremal at 4/√27", 0.001),
    "0:0.75:11",
    "1 - 2*r^2/(r^3 + 2*l^2)",
)
# The horizons are where α = 2r³ − r⁴, which is greatest at r = 3/2.
LOOP_QUANTUM = _named(
    "loop-quantum",
    "Loop quantum",
    "Lewandowski, Ma, Yang and Zhang (2023)",
    _up_to(27 / 16, "lqg", "loop-alpha", "α", "The loop correction; extremal at 27/16", 0.0125),
    "0:1.6:9",
    "1 - 2/r + α/r^4",
)
# The horizons are where α = 2r − r². The usual form of f cancels as α → 0, and this one does not.
GAUSS_BONNET = _named(
    "gauss-bonnet",
    "Gauss–Bonnet",
    "Glavan and Lin (2020)",
    _up_to(1, "gb", "gauss-bonnet-alpha", "α", "The Gauss–Bonnet coupling; extremal at 1", 0.01),
    "0:1:11",
    "1 - 4/(r*(1 + sqrt(1 + 8*α/r^3)))",
)
SIMPSON_VISSER = _named(
    "simpson-visser",
    "Simpson–Visser",
    "Simpson and Visser (2019)",
    _up_to(1.999, "throat", "throat", "a", "Simpson–Visser's throat; a wormhole from 2", 0.01),
    "0:1.8:10",
    "1 - 2/r",
    "(1 - 2/r)*(1 - a^2/r^2)",
)
TANGHERLINI = replace(
    _named(
        "tangherlini", "Tangherlini", "Tangherlini (1963)", DIMENSION, "4:10:7", "1 - 1/r^(D - 3)"
    ),
    own_defaults={DIMENSION.key: "5", FIELD.key: "scalar"},
)
YOUR_METRIC = Family(
    "metric",
    "Your metric",
    (F, H, DIMENSION, *_OF_THE_FIELD),
    lambda values: _made(_your_call(values), _keys(values, {})),
    {DIMENSION.key: "4", p.FORMULA_PREFIX + "Q": "0.5"},
    symbols=_KNOWN_TO_V,
    call=_your_call,
)
#: In the picker's two columns, this order puts the long names on the left.
METRICS = (
    *(REISSNER_NORDSTROM, BARDEEN, LOOP_QUANTUM, HAYWARD, GAUSS_BONNET),
    *(TANGHERLINI, SIMPSON_VISSER, YOUR_METRIC),
)
