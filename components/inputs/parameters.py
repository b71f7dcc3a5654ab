"""The parameters that belong to no one potential, each declared once.

Keys and option values are stored in users' links and flags in their scripts, so neither may be
renamed, and a default may not change.
"""

from dataclasses import replace

from uaa_core.for_front_end import Range, limits

from .kinds import Choice, Number, Option, Section, Slider, Zoom

K = Number(
    key="k",
    flag="k",
    label="k",
    help="The wavenumber; for a black hole, the frequency ω",
    default="5",
    allowed=limits.K,
    for_potential=lambda potential: potential.k_range,
    slider=Slider(0.01, 1000, (0.01, 0.1, 1, 10, 100, 1000)),
    core_names=("k",),
    section=Section.WAVE,
)
ENERGY = Number(
    key="energy",
    flag="energy",
    label="Energy",
    help="k², of either sign; if it is given, it takes the place of k",
    default="",
    allowed=Range(-1e6, 1e6),
    for_potential=lambda potential: Range(-1, 1).scaled(potential.k_range.high**2),
    section=Section.FOLDED,
    optional=True,
)
LEVELS = Number(
    key="levels",
    flag="count",
    label="Levels",
    help="How many, from the lowest",
    default="6",
    allowed=limits.LEVELS,
    whole=True,
    may_be_scanned=False,
    slider=Slider(1, 20, (1, 5, 10, 15, 20), step=1),
    section=Section.WAVE,
)
BOUNCE_K = Number(
    key="kb",
    label="k/√γ_B",
    help="The wavenumber of the mode that is drawn",
    default="0.3",
    allowed=Range(0.01, 100),
    slider=Slider(0.03, 10, (0.03, 0.1, 0.3, 1, 3, 10)),
    section=Section.WAVE,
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
    section=Section.METHOD,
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
    section=Section.METHOD,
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
    section=Section.METHOD,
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
    section=Section.METHOD,
)
TOLERANCE = Number(
    key="tol",
    flag="tolerance",
    label="Tolerance",
    help="Sweep until the error is below this, such as 1e-9; Sweeps, unless 0, is then the most",
    default="",
    allowed=limits.TOLERANCE,
    optional=True,
    section=Section.METHOD,
)
VIEW = Choice(
    key="view",
    label="Show",
    help="Which part of the mode is drawn",
    default="abs",
    options=(Option("abs", "|μ|"), Option("re", "Re μ"), Option("im", "Im μ")),
    display=True,
    section=Section.VIEW,
)
SCALE = Choice(
    key="scale",
    label="Scale",
    help="The mode's axis",
    default="lin",
    options=(Option("lin", "Linear"), Option("log", "Log")),
    display=True,
    section=Section.VIEW,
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
    may_be_scanned=False,
    measures="length",
    section=Section.FOLDED,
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
    section=Section.FOLDED,
)
INITIAL = Choice(
    key="init",
    flag="initial",
    label="Initial wave",
    help="e^(−iky)/√(2k) at the start, or the wave that has that form as y → −∞",
    default="plane",
    options=(Option("plane", "Plane"), Option("vacuum", "Vacuum")),
    section=Section.FOLDED,
)
POINTS = Number(
    key="n",
    flag="points",
    label="Points",
    help="How many are drawn and exported; accuracy does not depend on it",
    default="1001",
    allowed=Range(2, 10001),
    whole=True,
    may_be_scanned=False,
    section=Section.FOLDED,
    display=True,
)
Y_ZOOM = Zoom(key="zoom", label="Zoom", help="The part of y that is shown")
K_ZOOM = Zoom(key="kzoom", label="Zoom", help="The part of k that is shown")


#: How far past first order to go. They mean the same on every page.
REFINEMENTS = (ORDER, SWEEPS, TOLERANCE)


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
