"""Inflaton potentials, the gravity that they evolve under, and what is asked of their spectra.

Keys are stored in users' links and flags in their scripts, so neither may be renamed.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

import uaa_core as uaa
from uaa_core.for_front_end import SCALAR_MASSES, Range, planck, syntax, tex, unwarned

from . import parameters as p
from .advice import PLANCK_UNITS_KEY
from .cases import Preset, PresetGroup
from .families import Family, Picker, Universe, Values
from .kinds import Choice, FormulaOf, Number, Option, Section, Slider, WideZoom

SPECTRUM_ZOOM = WideZoom(key="pzoom", label="Zoom", help="The part of k that is shown")
SKY_ZOOM = replace(SPECTRUM_ZOOM, key="mzoom")  # as the axis has k, which is mostly in 1/Mpc
RATIO_ZOOM = replace(SPECTRUM_ZOOM, key="rzoom")

_UNZOOMED = {SPECTRUM_ZOOM.key: "", SKY_ZOOM.key: ""}  # k has other units under another gravity
GRAVITY = Choice(
    key="gravity",
    flag="gravity",
    label="Gravity",
    help="General relativity, or loop quantum cosmology in one of its two approaches",
    default="dressed",
    options=(
        Option("dressed", "Dressed metric", _UNZOOMED),
        Option("hybrid", "Hybrid", _UNZOOMED),
        Option("gr", "GR", _UNZOOMED),
    ),
    section=Section.PICKER,
)
_IN_GR, _IN_LQC = {GRAVITY.key: ("gr",)}, {GRAVITY.key: ("dressed", "hybrid")}

PHI = Number(
    key="phi",
    flag="phi",
    label="φ at the start",
    help="In GR, the field at t = 0. If it is empty or auto, a start on the attractor is found",
    default="3.5",
    may_be_found=True,
    placeholder="auto",
    allowed=Range(-500, 500),
    slider=Slider(0, 5, (0, 1, 2, 3, 4, 5), step=0.01),
    core_names=("phi",),
    when=_IN_GR,
    section=Section.WAVE,
)
PHI_AT_BOUNCE = replace(
    PHI,
    key="phib",
    flag="phi-bounce",
    label="φ at the bounce",
    help="In loop quantum cosmology, the field at the bounce",
    may_be_found=False,
    placeholder="",
    default="1.2",
    slider=Slider(-2, 2, (-2, -1, 0, 1, 2), step=0.01),
    when=_IN_LQC,
)
PHI_DOT = Number(
    key="phidot",
    flag="phi-dot",
    label="dφ/dt at the start",
    help="In GR, the field's velocity at t = 0",
    default="0",
    allowed=Range(-1, 1),
    core_names=("phi_dot",),
    when=_IN_GR,
    section=Section.FOLDED,
)
VACUUM = Choice(
    key="vacuum",
    flag="vacuum",
    label="Initial state",
    help="A plane wave or the adiabatic vacuum in the contraction, or that vacuum at the bounce",
    default="plane",
    options=(
        Option("plane", "Plane wave"),
        Option("adiabatic", "Adiabatic"),
        Option("bounce", "At the bounce"),
    ),
    when=_IN_LQC,
    section=Section.FOLDED,
)
START = Number(
    key="tstart",
    flag="start-time",
    label="Starting time",
    help="When the modes start, from the bounce; by default −1000 Planck times, as G = 1 has them",
    default="",
    placeholder="usual",
    allowed=Range(-1e7, -1e-4),
    core_names=("start",),
    when={**_IN_LQC, VACUUM.key: ("plane", "adiabatic")},
    section=Section.FOLDED,
)
SCALAR_MASS = Choice(
    key="smass",
    flag="scalar-mass",
    label="Scalar mass",
    help="The dressed metric leaves the scalar modes' effective mass open",
    default="expanding",
    options=tuple(Option(each, each) for each in SCALAR_MASSES),
    is_menu=True,
    when={GRAVITY.key: ("dressed",)},
    optional=True,
    section=Section.WAVE,
)
DIRECTION = Choice(
    key="phisign",
    flag="direction",
    label="φ at the bounce is",
    help="The sign of dφ/dt at the bounce",
    default="1",
    options=(Option("1", "Rising"), Option("-1", "Falling")),
    when=_IN_LQC,
    optional=True,
    section=Section.FOLDED,
)
_AS_PAPERS_HAVE_IT = {GRAVITY.key: "gr", PHI.key: ""}
END_AT = Number(
    key="phiend",
    flag="end-at",
    label="End at φ",
    help="Where inflation is stopped, for a hybrid or a power-law model",
    default="",
    allowed=PHI.allowed,
    core_names=("end_at",),
    suggests=_AS_PAPERS_HAVE_IT,
    optional=True,
    section=Section.FOLDED,
)
PLANCK_UNITS = Choice(
    key=PLANCK_UNITS_KEY,
    flag="units",
    label="Planck units of φ, V, k and t",
    help="Papers on inflation mostly set 8πG = 1, and those on loop quantum cosmology G = 1",
    default="planck",
    options=(Option("planck", "G = 1"), Option("reduced", "8πG = 1, reduced")),
    suggests=_AS_PAPERS_HAVE_IT,
    optional=True,
    section=Section.FORMULA,
)
_OF_THE_UNIVERSE = (
    *(GRAVITY, PHI, PHI_AT_BOUNCE, SCALAR_MASS, END_AT),
    *(PHI_DOT, DIRECTION, VACUUM, START),
)

PIVOT_E_FOLDS = Number(
    key="efolds",
    flag="e-folds",
    label="Pivot’s e-folds",
    help="How long before the end of inflation the pivot leaves the horizon",
    default="55",
    allowed=Range(1, 200),
    slider=Slider(40, 70, (40, 50, 60, 70), step=0.5),
    core_names=("e_folds",),
    section=Section.POTENTIAL,
)
PIVOT_K = Number(
    key="kpivot",
    flag="k-pivot",
    label="Pivot in 1/Mpc",
    help="The pivot's wavenumber today, in 1/Mpc",
    default="0.05",
    allowed=Range(1e-4, 10),
    core_names=("k_pivot",),
    section=Section.FOLDED,
)
AMPLITUDE = Number(
    key="as",
    flag="amplitude",
    label="Rescale V to A_s",
    help="Multiply V by what gives this scalar amplitude at the pivot, such as 2.1e-9",
    default="",
    allowed=Range(1e-15, 1e-3),
    core_names=("amplitude",),
    optional=True,
    section=Section.FOLDED,
)
OF_THE_PIVOT = (PIVOT_E_FOLDS, PIVOT_K, AMPLITUDE)
MODE = Number(
    key="kmode",
    label="Mode’s k",
    help="The mode whose horizon crossings are marked",
    default="0.3",
    allowed=Range(1e-12, 1e100),
    slider=Slider(1e-4, 1e20, (1e-4, 1e4, 1e12, 1e20)),
    may_be_scanned=False,
    display=True,
    section=Section.VIEW,
)
K_VIEW = Choice(
    key="kview",
    label="Range of k",
    help="What the sky shows, with a bounce's feature or a peak; or every mode",
    default="sky",
    options=(Option("sky", "Observable"), Option("all", "All")),
    display=True,
    optional=True,
    section=Section.VIEW,
)
FORMULA = FormulaOf(
    key="vphi",
    flag="formula",
    label="V(φ)",
    help="M_pl is the reduced Planck mass and m_pl the unreduced. Any other name is a parameter",
    default="m^2*phi^2/2",
    variable="phi",
    core_names=("potential",),
    reserved=("potential", "phi_dot", "approach", "vacuum", "start", "factor", "log_a"),
)


def _universe(values: Values, text: str, keys: Mapping[str, str]) -> Universe:
    """`keys` has the key of each name in the formula. An option that is usual is left out."""
    options = {"end_at": values[END_AT.key]}
    if values.get(PLANCK_UNITS.key) == "reduced":
        options["units"] = "reduced"
    make: Callable[..., Universe] = uaa.Inflation
    if values[GRAVITY.key] == "gr":
        options |= {"phi": values[PHI.key], "phi_dot": values[PHI_DOT.key]}
    else:
        make = uaa.LoopCosmology
        options |= {"phi": values[PHI_AT_BOUNCE.key], "approach": values[GRAVITY.key]}
        options |= {"vacuum": values[VACUUM.key], "start": values.get(START.key)}
        options["scalar_mass"] = values.get(SCALAR_MASS.key)
        options["direction"] = -1 if values[DIRECTION.key] == "-1" else None
    arguments = {name: value for name, value in options.items() if value is not None}
    try:
        with unwarned():  # its notes are shown
            return make(text, **arguments | {name: values[key] for name, key in keys.items()})
    except uaa.InputError as error:
        raise uaa.InputError(keys.get(error.field, error.field), error.reason) from None


def _yours(values: Values) -> Universe:
    keys = {name: p.FORMULA_PREFIX + name for name in values[FORMULA.key].parameters}
    valued = {name: key for name, key in keys.items() if key in values}
    return _universe(values, values[FORMULA.key].text, valued)


def _named(
    key: str,
    label: str,
    text: str,
    own: tuple[Number, ...],
    phi: tuple[str, str],
    about: str = "",
) -> Family:
    """A parameter's label is its name in the formula. `phi` is GR's, and then the bounce's."""
    symbols = {one.label: one for one in own}
    keys = {one.label: one.key for one in own}
    return Family(
        key,
        label,
        (*own, *_OF_THE_UNIVERSE),
        lambda values: _universe(values, text, keys),
        dict(zip((PHI.key, PHI_AT_BOUNCE.key), phi, strict=True)),
        symbols=symbols,
        about=about or f"$$V = {tex(syntax.parse(text, symbols, 'phi'))}$$",
    )


def _own(
    key: str, flag: str, name: str, meaning: str, default: str, allowed: Range, slider: Slider
) -> Number:
    return Number(
        key=key,
        flag=flag,
        label=name,
        help=meaning,
        default=default,
        allowed=allowed,
        slider=slider,
        core_names=(name,),
        section=Section.FORMULA,
    )


_MASSES = Range(1e-9, 1e-2), Slider(1e-7, 1e-5, (1e-7, 1e-6, 1e-5))
_MASS = _own("mass", "mass", "m", "The inflaton's mass", "1.21e-6", *_MASSES)
_SCALARON = _own("scalaron", "scalaron-mass", "M", "Starobinsky's mass", "2.51e-6", *_MASSES)
_HEIGHT = _own(
    *("steph", "step-height", "c", "The step's relative height", "0.002"),
    Range(-0.5, 0.5),
    Slider(-0.01, 0.01, (-0.01, 0, 0.01), step=0.0001),
)
_WIDTH = _own(
    *("stepw", "step-width", "d", "The step's width in φ", "0.01"),
    Range(1e-4, 1),
    Slider(0.001, 0.1, (0.001, 0.01, 0.1)),
)
_FLATNESS = _own(
    *("usrb", "inflection", "b", "Flattens the ledge, until the field sticks on it", "1.4349"),
    Range(1, 2),
    Slider(1.42, 1.435, (1.42, 1.43), step=0.0001),
)

_QUADRATIC_PHI = PHI.default, PHI_AT_BOUNCE.default
INFLATON = Picker(
    key="inflaton",
    flag="potential",
    label="Inflaton potential",
    help="V(φ). The named ones are in Planck units with G = 1",
    default="quadratic",
    families=(
        _named("quadratic", "Quadratic", "m^2*phi^2/2", (_MASS,), _QUADRATIC_PHI),
        _named(
            "starobinsky",
            "Starobinsky",
            "3*M^2/(32*pi)*(1 - exp(-sqrt(16*pi/3)*phi))^2",
            (_SCALARON,),
            ("1.15", "-1.4"),
        ),
        _named(
            "ultra-slow-roll",
            "Ultra-slow roll",
            "6.33e-13*(6*(phi/0.06555)^2 - 4*(phi/0.06555)^3 + 3*(phi/0.06555)^4)"
            "/(1 + b*(phi/0.06555)^2)^2",
            (_FLATNESS,),
            ("0.72", "-1.6"),
            r"$$V = 6.33\times10^{-13}\,\frac{6x^2-4x^3+3x^4}{(1+bx^2)^2}$$"
            "\n\nwith x = φ/0.06555",
        ),
        _named(
            "step",
            "Step",
            "m^2*phi^2/2*(1 + c*tanh((phi - 3)/d))",
            (_MASS, _HEIGHT, _WIDTH),
            _QUADRATIC_PHI,
        ),
        Family(
            "custom",
            "Your potential",
            (FORMULA, PLANCK_UNITS, *_OF_THE_UNIVERSE),
            _yours,
            {
                PHI.key: PHI.default,
                PHI_AT_BOUNCE.key: PHI_AT_BOUNCE.default,
                p.FORMULA_PREFIX + "m": _MASS.default,
            },
            constants=planck.SYMBOLS.keys(),
            on_picking=_AS_PAPERS_HAVE_IT,
        ),
    ),
)


def _published(name: str, hint: str, formula: str, end_at: str = "", **own: str) -> Preset:
    texts = {INFLATON.key: "custom", FORMULA.key: formula, PLANCK_UNITS.key: "reduced"}
    texts |= {END_AT.key: end_at, PHI_DOT.key: "0", SKY_ZOOM.key: "", **_AS_PAPERS_HAVE_IT}
    return Preset(name, hint, texts | {p.FORMULA_PREFIX + key: own[key] for key in own})


PUBLISHED = PresetGroup(
    "Models from papers",
    (
        _published(
            "α-attractor",
            "Kallosh and Linde’s T-model",
            "V0*tanh(phi/sqrt(6*α))^2",
            V0="1.2e-10",
            α="1",
        ),
        _published("Natural", "A cosine", "V0*(1 + cos(phi/f))", V0="1.8e-9", f="7"),
        _published(
            "Hybrid valley",
            "Another field ends it",
            "V0*(1 + (phi/μ)^2)",
            "4",
            V0="1.4e-10",
            μ="20",
        ),
        _published(
            "Monodromy",
            "Wiggles on a slope",
            "V0*(phi + b*f*cos(phi/f))",
            V0="2e-10",
            b="0.003",
            f="0.02",
        ),
    ),
    folded=True,
)
