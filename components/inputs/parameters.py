"""Every parameter, declared once, in the order of the rail.

Keys and option values are stored in users' links and flags in their scripts, so neither may be
renamed, and a default may not change.
"""

from dataclasses import replace

from uaa_core.for_front_end import (
    GAMMA_B,
    LAMBDA,
    Range,
    limits,
)

from .fields import Choice, Field, FormulaText, Number, Option, Slider, Zoom

_BOUNCE_DEFAULTS = {"k": "3", "ymin": "-3", "ymax": "3"}
_BLACK_HOLE_DEFAULTS = {"k": "0.4", "ymin": "-50", "ymax": "80"}
_WIDE = {"k": "5", "ymin": "-10", "ymax": "10"}
_BOUNCES = Option("dressed", "Dressed metric"), Option("hybrid", "Hybrid")
_BLACK_HOLES = Option("rw", "Regge–Wheeler"), Option("zerilli", "Zerilli")

POTENTIAL = Choice(
    key="pot",
    flag="potential",
    label="Potential",
    help="The V(y) of μ″ = (V − k²) μ",
    default="pt",
    core_names=("potential",),
    options=(
        Option("pt", "Pöschl–Teller", _WIDE),
        Option("formula", "Your formula", _WIDE),
        *(replace(option, brings=_BOUNCE_DEFAULTS) for option in _BOUNCES),
        *(replace(option, brings=_BLACK_HOLE_DEFAULTS) for option in _BLACK_HOLES),
    ),
)
BOUNCE_MODEL = Choice(
    key="model",
    label="Model",
    help="How perturbations are quantised in loop quantum cosmology",
    default="dressed",
    options=_BOUNCES,
)
BLACK_HOLE = Choice(
    key="bh",
    label="Equation",
    help="Regge–Wheeler for scalar, electromagnetic and axial waves; Zerilli for polar ones",
    default="rw",
    options=_BLACK_HOLES,
)
FORMULA = FormulaText(
    key="f",
    flag="formula",
    label="V(y)",
    help="With + - * / ^, the usual functions, and names of your own as parameters",
    default="h*sech(y)^2*(1 + 0.3*tanh(y))",
    core_names=("formula",),
    when={"pot": ("formula",)},
)
K = Number(
    key="k",
    flag="k",
    label="k",
    help="The wavenumber; for a black hole, the frequency ω",
    default="5",
    allowed=limits.K,
    for_potential=lambda potential: limits.K.scaled(1 / potential.width),
    slider=Slider(0.01, 1000, (0.01, 0.1, 1, 10, 100, 1000)),
    core_names=("k",),
)
BOUNCE_K = Number(
    key="kb",
    label="k/√γ_B",
    help="The wavenumber of the mode that is drawn",
    default="0.3",
    allowed=Range(0.01, 100),
    slider=Slider(0.03, 10, (0.03, 0.1, 0.3, 1, 3, 10)),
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
    when={"pot": ("pt",), "hold": ("beta",)},
)
BETA0 = replace(
    BETA,
    key="beta0",
    flag="beta0",
    label="β₀",
    help="The barrier's height: V = α²β₀² sech²(αy)",
    when={"pot": ("pt",), "hold": ("beta0",)},
)
HOLD = Choice(
    key="hold",
    label="Height given as",
    help="Which of β and β₀ stays fixed when q₀ changes",
    default="beta",
    options=(Option("beta", "β"), Option("beta0", "β₀")),
    when={"pot": ("pt",)},
    rare=True,
)
ALPHA = Number(
    key="alpha",
    flag="alpha",
    label="α",
    help="The barrier's inverse width; the turning points meet at k = αβ",
    default="1",
    allowed=Range(1e-3, 1e3),
    slider=Slider(0.2, 5, (0.2, 0.5, 1, 2, 5)),
    when={"pot": ("pt",)},
    rare=True,
)
GAMMA = Number(
    key="gamma",
    flag="gamma-b",
    label="γ_B",
    help="24π times the critical density, in Planck units",
    default=f"{GAMMA_B:.1f}",
    allowed=Range(1e-6, 1e6),
    slider=Slider(1, 100, (1, 3, 10, 30, 100)),
    when={"pot": ("dressed", "hybrid")},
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
    when={"pot": ("rw", "zerilli")},
)
SPIN = Choice(
    key="s",
    flag="spin",
    label="Spin",
    help="0 scalar, 1 electromagnetic, 2 gravitational",
    default="2",
    options=tuple(Option(spin, spin) for spin in "012"),
    when={"pot": ("rw",)},
)
COSMOLOGICAL_CONSTANT = Number(
    key="lam",
    flag="cosmological-constant",
    label="ΛM²",
    help="The cosmological constant times the mass squared; the horizons merge at 1/9",
    default="0",
    allowed=Range(0, LAMBDA.high),
    slider=Slider(0, 0.11, (0, 0.05, 0.11), step=0.001),
    core_names=("cosmological_constant",),
    when={"pot": ("rw",)},
)
SOLAR_MASSES = Number(
    key="msun",
    flag="solar-masses",
    label="M/M☉",
    help="The mass, for hertz and milliseconds",
    default="60",
    allowed=Range(1e-20, 1e12),
    slider=Slider(1, 1e10, (1, 1e5, 1e10)),
    when={"pot": ("rw", "zerilli")},
)
SPLIT = Choice(
    key="split",
    flag="split",
    label="q₀²",
    help="The paper's rule (1/24 for k ≥ 3β, else ¼), the least bound (where 𝒯 varies least, "
    "which need not be the least error), or a value",
    default="paper",
    options=(
        Option("paper", "Paper’s rule"),
        Option("best", "Least bound"),
        Option("given", "Value"),
    ),
)
Q0_SQUARED = Number(
    key="q",
    flag="q0-squared",
    label="q₀²",
    help="The part of the barrier that is moved from g to q; below β₀²",
    default="0.25",
    allowed=limits.Q0_SQUARED,
    slider=Slider(0, 1, (0, 0.25, 0.5, 0.75, 1), step=0.005),
    core_names=("q0_squared",),
    when={"split": ("given",)},
)
ORDER = Number(
    key="order",
    flag="order",
    label="Order",
    help="The asymptotic order; each gains two powers of 1/k, until the series turns round",
    default="1",
    allowed=limits.ORDER,
    whole=True,
    slider=Slider(1, 5, (1, 2, 3, 4, 5), step=1),
)
SWEEPS = Number(
    key="sweeps",
    flag="sweeps",
    label="Sweeps",
    help="Convergent corrections, which reach the true mode at any k",
    default="0",
    allowed=limits.SWEEPS,
    whole=True,
    slider=Slider(0, 14, (0, 2, 4, 6, 8, 10, 12, 14), step=1),
)
TOLERANCE = Number(
    key="tol",
    flag="tolerance",
    label="Tolerance",
    help="Sweep until the error is below this, such as 1e-9; Sweeps, unless 0, is then the most",
    default="",
    allowed=limits.TOLERANCE,
    optional=True,
)
VIEW = Choice(
    key="view",
    label="Show",
    help="Which part of the mode is drawn",
    default="abs",
    options=(Option("abs", "|μ|"), Option("re", "Re μ"), Option("im", "Im μ")),
    display=True,
)
SCALE = Choice(
    key="scale",
    label="Scale",
    help="The mode's axis",
    default="lin",
    options=(Option("lin", "Linear"), Option("log", "Log")),
    display=True,
)
Y_MIN = Number(
    key="ymin",
    flag="y-min",
    label="y from",
    help="The left end of the range",
    default="-10",
    allowed=limits.Y,
    for_potential=lambda potential: potential.y_range.scaled(potential.width),
    slider=Slider(-50, 0, (-50, -25, 0), step=0.5),
    rare=True,
)
Y_MAX = replace(
    Y_MIN,
    key="ymax",
    flag="y-max",
    label="y to",
    help="The right end of the range",
    default="10",
    slider=Slider(0, 50, (0, 25, 50), step=0.5),
    core_names=("y",),
)
START = Choice(
    key="from",
    flag="start",
    label="Start at",
    help="The end at which all three solutions get the same initial values",
    default="right",
    options=(Option("left", "Left end"), Option("right", "Right end")),
    rare=True,
)
INITIAL = Choice(
    key="init",
    flag="initial",
    label="Initial wave",
    help="e^(−iky)/√(2k) at the start, or the wave that has that form as y → −∞",
    default="plane",
    options=(Option("plane", "Plane"), Option("vacuum", "Vacuum")),
    rare=True,
)
POINTS = Number(
    key="n",
    flag="points",
    label="Points",
    help="How many are drawn and exported; accuracy does not depend on it",
    default="1001",
    allowed=Range(2, 10001),
    whole=True,
    rare=True,
    display=True,
)
Y_ZOOM = Zoom(key="zoom", label="Zoom", help="The part of y that is shown")
K_ZOOM = Zoom(key="kzoom", label="Zoom", help="The part of k that is shown")

#: The parameters of the potential that `POTENTIAL` picks.
OF_POTENTIAL = (FORMULA, BETA, BETA0, HOLD, ALPHA, GAMMA, ELL, SPIN, COSMOLOGICAL_CONSTANT)

#: How far past first order to go. They mean the same on every page.
REFINEMENTS = (ORDER, SWEEPS, TOLERANCE)

RAIL: tuple[Field, ...] = (
    *(POTENTIAL, BOUNCE_MODEL, BLACK_HOLE, FORMULA, K, BOUNCE_K, BETA, BETA0, GAMMA, ELL, SPIN),
    *(
        COSMOLOGICAL_CONSTANT,
        SOLAR_MASSES,
        SPLIT,
        Q0_SQUARED,
        ORDER,
        SWEEPS,
        TOLERANCE,
        VIEW,
        SCALE,
    ),
    *(HOLD, ALPHA, Y_MIN, Y_MAX, START, INITIAL, POINTS),
)

#: A formula's parameter `h` has the key `p.h`.
FORMULA_PREFIX = "p."


def of_formula(name: str) -> Number:
    return Number(
        key=FORMULA_PREFIX + name,
        label="k in V" if name == K.key else name,
        help="A parameter of the formula",
        default="25" if name == "h" else "1",
        allowed=Range(-1e12, 1e12),
    )
