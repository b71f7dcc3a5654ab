"""The choice of what rings, for the Black holes page and `uaa qnm`, and what both ask about it."""

from dataclasses import replace

from uaa_core.for_front_end import Range, limits

from .families import Picker
from .kinds import Number, Section, Slider
from .metrics import FIELD, METRICS, TANGHERLINI
from .potentials import POSCHL_TELLER, POTENTIAL, REGGE_WHEELER, SPIN, YOUR_FORMULA, ZERILLI
from .request import Request
from .scans import SCAN

_HOLES = (REGGE_WHEELER.bare, ZERILLI.bare, *METRICS)

BLACK_HOLE = Picker(
    key="bh",
    label="Black hole",
    help="Schwarzschild's has Regge and Wheeler's equation, or Zerilli's for even parity",
    default="rw",
    core_names=("potential",),
    # A scan names a parameter of one family, so it must not outlive the choice.
    families=tuple(
        replace(each, own_defaults={**each.own_defaults, SCAN.key: ""}) for each in _HOLES
    ),
)
BARRIER = replace(POTENTIAL, default="rw", families=(POSCHL_TELLER, YOUR_FORMULA, *_HOLES))

SOLAR_MASSES = Number(
    key="msun",
    flag="solar-masses",
    label="M/M☉",
    help="The mass, for hertz and milliseconds",
    default="60",
    allowed=Range(1e-20, 1e12),
    slider=Slider(1, 1e10, (1, 1e5, 1e10)),
    # Tangherlini's unit of length is its horizon, and no mass in four dimensions.
    when={POTENTIAL.key: tuple(each.key for each in _HOLES if each is not TANGHERLINI)},
    section=Section.POTENTIAL,
)
OVERTONES = Number(
    key="overtones",
    flag="overtones",
    label="Overtones",
    help="How many, counting from the fundamental mode",
    default="4",
    allowed=limits.OVERTONE_COUNT,
    whole=True,
    may_be_scanned=False,
    slider=Slider(1, 8, (1, 2, 3, 4, 5, 6, 7, 8), step=1),
    section=Section.POTENTIAL,
    optional=True,
)


def radiating_field(request: Request) -> str:
    """The field that rings, if `uaa.radiation` takes it; or else a scalar. It has no mass."""
    name = field_name(request).lower()
    return name if name in ("electromagnetic", "dirac") else "scalar"


def field_name(request: Request) -> str:
    """What rings, as an adjective. Each black hole offers its own fields."""
    if FIELD in request:
        return {"dirac": "Dirac", "formula": "typed-potential"}.get(request[FIELD], request[FIELD])
    return ("scalar", "electromagnetic", "gravitational")[int(request.get(SPIN) or 2)]
