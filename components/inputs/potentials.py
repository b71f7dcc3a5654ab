"""Each family of potentials, declared once: its parameters, and how they build it.

Keys are stored in users' links and flags in their scripts, so neither may be renamed.
"""

from dataclasses import replace

import uaa_core as uaa
from uaa_core.for_front_end import Range, at_held_beta, limits

from . import parameters as p
from . import tables, units, walls
from .calls import Call
from .families import Family, Picker, Values, formula_values
from .kinds import Choice, FormulaText, Number, Option, Section, Slider, Texts
from .numbers import exact

FORMULA = FormulaText(
    key="f",
    flag="formula",
    label="V",
    help="In y or x, as you would type it or paste it. Any other name gets a slider",
    default="h*sech(y)^2*(1 + 0.3*tanh(y))",
    core_names=("formula",),
)
_HEIGHT_SLIDER = Slider(0.01, 100, (0.01, 0.1, 1, 10, 100))
BETA = Number(
    key="beta",
    flag="beta",
    label="β",
    help="The barrier's height less the split: β² = β₀² − q₀². The paper's figures quote this",
    default="1",
    allowed=limits.HELD_BETA,
    slider=_HEIGHT_SLIDER,
    core_names=("height",),
    playable=True,
    when={"hold": ("beta",)},
    section=Section.POTENTIAL,
)
BETA0 = replace(
    BETA,
    key="beta0",
    flag="beta0",
    label="β₀",
    help="The barrier's height: V = α²β₀² sech²(αy)",
    when={"hold": ("beta0",)},
)
HOLD = Choice(
    key="hold",
    label="Height given as",
    help="Which of β and β₀ stays fixed when q₀ changes",
    default="beta",
    options=(Option("beta", "β"), Option("beta0", "β₀")),
    section=Section.FOLDED,
)
ALPHA = Number(
    key="alpha",
    flag="alpha",
    label="α",
    help="The barrier's inverse width; the turning points meet at k = αβ",
    default="1",
    allowed=Range(1e-3, 1e3),
    slider=Slider(0.2, 5, (0.2, 0.5, 1, 2, 5)),
    section=Section.FOLDED,
)
GAMMA = Number(
    key="gamma",
    flag="gamma-b",
    label="γ_B",
    help="24π times the critical density, in Planck units",
    default=f"{uaa.DressedMetric().gamma_b:.1f}",
    allowed=Range(1e-6, 1e6),
    slider=Slider(1, 100, (1, 3, 10, 30, 100)),
    section=Section.POTENTIAL,
)
ELL = Number(
    key="l",
    flag="ell",
    label="ℓ",
    help="The multipole, at least the spin",
    default="2",
    allowed=limits.ELL,
    whole=True,
    slider=Slider(0, 10, (0, 2, 4, 6, 8, 10), step=1),
    core_names=("ell",),
    section=Section.POTENTIAL,
)
SPIN = Choice(
    key="s",
    flag="spin",
    label="Spin",
    help="0 scalar, 1 electromagnetic, 2 gravitational",
    default="2",
    options=tuple(Option(spin, spin) for spin in "012"),
    section=Section.POTENTIAL,
)
COSMOLOGICAL_CONSTANT = Number(
    key="lam",
    flag="cosmological-constant",
    label="ΛM²",
    help="The cosmological constant times the mass squared; the horizons merge at 1/9",
    default="0",
    allowed=Range(0, limits.LAMBDA.high),
    slider=Slider(0, 0.11, (0, 0.05, 0.11), step=0.001),
    core_names=("cosmological_constant",),
    section=Section.POTENTIAL,
)


def _poschl_teller(values: Values) -> uaa.PoschlTeller:
    """Where β is held the height depends on the split too, so here only the width is final."""
    beta = values.get(BETA.key) or values.get(BETA0.key, 1.0)
    return at_held_beta(beta, 0.0, values.get(ALPHA.key, 1.0))[0]


def _regge_wheeler(values: Values) -> Call:
    field = {"ell": values[ELL.key], "spin": int(values[SPIN.key])}
    constant = values[COSMOLOGICAL_CONSTANT.key]
    return Call("ReggeWheeler", (), field | {"cosmological_constant": constant})


def _zerilli(values: Values) -> Call:
    return Call("Zerilli", (), {"ell": values[ELL.key]})


def _own_range(potential: uaa.Potential) -> Texts:
    return dict(zip((p.Y_MIN.key, p.Y_MAX.key), map(exact, potential.default_range), strict=True))


def _typed(formula: FormulaText) -> Family:
    def build(values: Values) -> uaa.Formula:
        return uaa.Formula(values[formula.key].text, **formula_values(values, formula))

    return Family("formula", "Your formula", (formula,), build)


_WIDE = {"k": "5", "energy": "", "ymin": "-10", "ymax": "10"}
# Units and walls are part of a potential, so the user's formula and table each keep their own.
_OWN = _WIDE | units.DEFAULTS | {units.ENERGY.key: units.ENERGY.default}
_OWN_WELL = units.DEFAULTS | walls.NONE
_AT_THE_BOUNCE = {"k": "3", "energy": "", "ymin": "-3", "ymax": "3"}
_NEAR_THE_HOLE = {"k": "0.4", "energy": "", "ymin": "-50", "ymax": "80"}

POSCHL_TELLER = Family(
    "pt", "Pöschl–Teller", (BETA, BETA0, HOLD, ALPHA), _poschl_teller, _WIDE, _own_range
)
YOUR_FORMULA = replace(_typed(FORMULA), own_defaults=_OWN)
TABLE = Family("table", "Your table", tables.PARAMETERS, tables.build, _OWN, _own_range)
DRESSED = Family(
    "dressed",
    "Dressed metric",
    (GAMMA,),
    lambda values: uaa.DressedMetric(values[GAMMA.key]),
    _AT_THE_BOUNCE,
)
HYBRID = Family(
    "hybrid", "Hybrid", (GAMMA,), lambda values: uaa.Hybrid(values[GAMMA.key]), _AT_THE_BOUNCE
)
REGGE_WHEELER = Family(
    "rw",
    "Schwarzschild",
    (ELL, SPIN, COSMOLOGICAL_CONSTANT),
    lambda values: _regge_wheeler(values).made(),
    _NEAR_THE_HOLE,
    usual_scan="ΛM²=0:0.1:11",
    call=_regge_wheeler,
)
ZERILLI = Family(
    "zerilli",
    "Zerilli",
    (ELL,),
    lambda values: _zerilli(values).made(),
    _NEAR_THE_HOLE,
    usual_scan="ℓ=2:6:5",
    call=_zerilli,
)

POTENTIAL = Picker(
    key="pot",
    flag="potential",
    label="Potential",
    help="The V(y) of μ″ = (V − k²) μ",
    default="pt",
    core_names=("potential",),
    families=(POSCHL_TELLER, YOUR_FORMULA, DRESSED, HYBRID, REGGE_WHEELER, ZERILLI, TABLE),
)
BOUNCE_MODEL = Picker(
    key="model",
    label="Model",
    help="How perturbations are quantised in loop quantum cosmology",
    default="dressed",
    families=(DRESSED.bare, HYBRID.bare),
)

WELL_FORMULA = replace(FORMULA, key="w", default="h*(y^2 - 1)^2")
WELL = Picker(
    key="well",
    label="Potential",
    help="The V(y) of −μ″ + Vμ = Eμ",
    default="formula",
    families=tuple(replace(each, own_defaults=_OWN_WELL) for each in (_typed(WELL_FORMULA), TABLE)),
    optional=True,
)
