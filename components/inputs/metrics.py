"""Black holes given by their metric, ds² = −f dt² + dr²/h + R² dΩ, and the fields on them.

Keys are stored in users' links and flags in their scripts, so neither may be renamed.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import cast

import uaa_core as uaa
from uaa_core.for_front_end import Range, inline, pasted, syntax, tex

from . import parameters as p
from .calls import Call
from .cases import Preset, PresetGroup
from .families import Family, Values
from .kinds import Choice, FormulaOf, Number, Option, ReadFormula, Section, Slider
from .potentials import ELL

_RESERVED = ("f", "h", "dimension", "areal_radius")


@dataclass(frozen=True, kw_only=True)
class _OfTheMetric(FormulaOf):
    """The one that `replaces` the others may hold the whole line element."""

    def replaced(self, text: str) -> tuple[str, ...]:
        return self.replaces if pasted.is_whole(text) else ()

    def understood(self, text: str) -> ReadFormula:
        pasted.check_static(self.key, text)
        if not self.replaced(text):
            return super().understood(text)
        parts = pasted.read(text)
        others = {name: tree for name, tree in (("h", parts.h), ("R", parts.areal)) if tree}
        trees = {"f": parts.f, **others}
        names = dict.fromkeys(name for tree in trees.values() for name in tree.parameters)
        rows = {"f": "", "h": "f", "R": "r"} | {name: tex(tree) for name, tree in trees.items()}
        table = r"\\".join(f"{name} &= {row}" for name, row in rows.items())
        line = inline(parts.f) + "".join(f", {name}(r) = {inline(others[name])}" for name in others)
        return ReadFormula(
            text, tuple(names), rf"\begin{{aligned}}{table}\end{{aligned}}", "r", line
        )


F = _OfTheMetric(
    variable="r",
    key="mf",
    flag="metric",
    label="f(r)",
    help="The f of ds² = −f dt² + dr²/h + R² dΩ, or all of it. Any name but r is a parameter",
    default="1 - 2/r + Q^2/r^2",
    core_names=("f",),
    replaces=("mh", "mr"),
    reserved=_RESERVED,
)
H = _OfTheMetric(
    variable="r",
    key="mh",
    flag="metric-h",
    label="h(r)",
    help="The h of ds² = −f dt² + dr²/h + R² dΩ; left empty, it is f",
    default="",
    core_names=("h",),
    reserved=_RESERVED,
    placeholder="as f",
)
AREAL_RADIUS = _OfTheMetric(
    variable="r",
    key="mr",
    flag="areal-radius",
    label="R(r)",
    help="The areal radius, the R of ds² = −f dt² + dr²/h + R² dΩ; left empty, it is r",
    default="",
    core_names=("areal_radius",),
    reserved=_RESERVED,
    placeholder="r",
    optional=True,
)
LINE_ELEMENT = F, H, AREAL_RADIUS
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
    given=("ell",),
    defined=("f",),
    when={FIELD.key: ("formula",)},
    section=Section.WAVE,
)
OF_THE_FIELD = (FIELD, FIELD_FORMULA, ELL, FIELD_MASS)


def _keys(values: Values, symbols: Mapping[str, Number]) -> dict[str, str]:
    """For each name in the metric's formulas, the key of its value."""
    typed = (values[one.key] for one in LINE_ELEMENT if one.key in values)
    keys = {name: p.FORMULA_PREFIX + name for each in typed for name in each.parameters}
    return keys | {name: one.key for name, one in symbols.items()}


def _metric_call(
    values: Values, f: str, symbols: Mapping[str, Number], **texts: str | None
) -> Call:
    """`texts` are h and the areal radius. Arguments that have their defaults are left out."""
    given = {name: values[key] for name, key in _keys(values, symbols).items()}
    given |= {name: text for name, text in texts.items() if text}
    if values.get(DIMENSION.key, 4) != 4:
        given["dimension"] = values[DIMENSION.key]
    return Call("Metric", (f,), given)


def _typed_call(values: Values) -> Call:
    f, h, radius = (values[one.key].text if one.key in values else "" for one in LINE_ELEMENT)
    return _metric_call(values, f, {}, h=h, areal_radius=radius)


def typed_metric(values: Values) -> uaa.Metric:
    return cast(uaa.Metric, _typed_call(values).made())


def typed_keys(values: Values) -> dict[str, str]:
    """For each name in the user's own metric, the key of its value."""
    return _keys(values, {})


def _field_call(values: Values, metric: Call) -> Call:
    field = {"ell": values[ELL.key]}
    if values[FIELD.key] == "formula":
        return Call("potential", (), field | {"formula": values[FIELD_FORMULA.key].text}, on=metric)
    if values.get(FIELD_MASS.key):
        field["field_mass"] = values[FIELD_MASS.key]
    return Call("potential", (values[FIELD.key],), field, on=metric)


def _your_call(values: Values) -> Call:
    return _field_call(values, _typed_call(values))


def _made(call: Call, keys: Mapping[str, str]) -> uaa.Potential:
    try:
        return call.made()
    except uaa.InputError as error:
        raise uaa.InputError(keys.get(error.field, error.field), error.reason) from None


def _your_potential(values: Values) -> uaa.Potential:
    try:
        return _made(_your_call(values), typed_keys(values))
    except uaa.InputError as error:
        for one in (H, AREAL_RADIUS):
            if error.field in one.core_names and one.key not in values:
                raise uaa.InputError(
                    F.key, f"is a metric whose {one.label} {error.reason}"
                ) from None
        raise


def _named(
    key: str, label: str, credit: str, own: Number, scan: str, f: str, h: str | None = None
) -> Family:
    """`own` is the metric's one parameter, and its label is its name in the formulas."""
    symbols = {own.label: own}

    def call(values: Values) -> Call:
        return _field_call(values, _metric_call(values, f, symbols, h=h))

    lines = (
        f"$${name} = {tex(syntax.parse(text, symbols, 'r'))}$$"
        for name, text in (("f", f), ("h", h))
        if text
    )
    return Family(
        key,
        label,
        (own, *OF_THE_FIELD),
        lambda values: _made(call(values), _keys(values, symbols)),
        symbols=symbols,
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
    _up_to(5, "throat", "throat", "a", "Simpson–Visser's throat; a wormhole from 2", 0.01),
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
    (*LINE_ELEMENT, DIMENSION, *OF_THE_FIELD),
    _your_potential,
    {DIMENSION.key: "4", p.FORMULA_PREFIX + "Q": "0.5"},
    about=r"$$ds^2=-f\,dt^2+\frac{dr^2}h+R^2d\Omega$$",
    call=_your_call,
)
#: In the picker's two columns, this order puts the long names on the left.
METRICS = (
    *(REISSNER_NORDSTROM, BARDEEN, LOOP_QUANTUM, HAYWARD, GAUSS_BONNET),
    *(TANGHERLINI, SIMPSON_VISSER, YOUR_METRIC),
)


def _published(name: str, hint: str, f: str, h: str = "", radius: str = "", **own: str) -> Preset:
    texts = {"bh": YOUR_METRIC.key, F.key: f, H.key: h, AREAL_RADIUS.key: radius, "scan": ""}
    texts |= {DIMENSION.key: "4", FIELD.key: "scalar", FIELD_MASS.key: "0", ELL.key: own.pop("ell")}
    return Preset(name, hint, texts | {p.FORMULA_PREFIX + key: own[key] for key in own})


PUBLISHED = PresetGroup(
    "Metrics from papers",
    (
        _published(
            "Dilaton",
            "An areal radius that is not r",
            "1 - 2*M/r",
            "",
            "sqrt(r*(r - Q^2/M))",
            M="1",
            Q="0.8",
            ell="1",
        ),
        _published(
            "de Sitter",
            "A mode that does not ring outlasts the others",
            "1 - 2*M/r - Λ*r^2/3",
            M="1",
            Λ="0.01",
            ell="1",
        ),
        _published(
            "Ellis wormhole", "No horizon, and one peak", "1", "", "sqrt(r^2 + b^2)", b="1", ell="1"
        ),
        _published(
            "Echoes",
            "Damour and Solodukhin’s wormhole traps waves between two peaks",
            "1 - 2*M/r",
            "1 - 2*M*(1 + l^2)/r",
            M="1",
            l="0.001",
            ell="2",
        ),
    ),
    folded=True,
)
