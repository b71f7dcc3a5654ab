"""Where a well's range ends, and what the wave does there."""

import math
import re
from dataclasses import dataclass
from typing import Any

import uaa_core as uaa
from uaa_core import InputError, Potential
from uaa_core.for_front_end import Range, syntax

from . import numbers
from .families import Values
from .kinds import Choice, Number, Option, Section

_INFINITY = re.compile(r"([-−+]?)\s*(?:inf|infinity|oo|∞)", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class End(Number):
    """A number or a constant such as -pi/2. It reads as None where the end is open."""

    is_left: bool

    def read(self, text: str, potential: Potential | None) -> float | None:
        infinity = _INFINITY.fullmatch(text.strip())
        if infinity and (infinity[1] in ("-", "−")) == self.is_left:
            return None
        if text.strip().lower() in ("", "open", "none"):
            return None
        value = _constant(text)
        return super().read(text if value is None else numbers.exact(value), potential)

    def _hint(self) -> str:
        return ", written like 2.5 or -pi/2, or be left open"


def _constant(text: str) -> float | None:
    """None for a plain number, which has its own spellings, and for whatever is no constant."""
    if "," in text or not re.search(r"[^\d\s.eE+−-]", text):
        return None
    try:
        tree = syntax.parse(text)
        value = math.nan if tree.variable or tree.parameters else float(uaa.Formula(text)(0.0))
    except (InputError, uaa.AccuracyError):
        return None
    return value if math.isfinite(value) else None


class _Ends(Choice):
    def read(self, text: str, potential: Potential | None) -> str:
        """The menu has no open end, since an empty box says that. A command may name one."""
        sides = list(dict.fromkeys(side.strip().lower() for side in text.split(",")))
        if len(sides) == 2 and "open" in sides and {"wall", "flat"}.intersection(sides):
            return ",".join(sides)
        return super().read(",".join(sides), potential)


LEFT, RIGHT = (
    End(
        key=side,
        flag="between",
        label=f"{side.capitalize()} end",
        help="Where the range ends, such as at 0 and pi. Either end may be left open",
        default="",
        allowed=Range(-1e30, 1e30),
        is_left=side == "left",
        measures="length",
        core_names=("between",),
        core_label="The range",
        placeholder="open",
        section=Section.POTENTIAL,
        optional=True,
    )
    for side in ("left", "right")
)
ENDS = _Ends(
    key="ends",
    flag="ends",
    label="Ends",
    help="A wall has μ = 0 and a flat end μ′ = 0. Periodic ends join the range into a ring",
    default="wall",
    options=(
        Option("wall", "Walls, μ = 0"),
        Option("flat", "Flat, μ′ = 0"),
        Option("wall,flat", "Wall, then flat"),
        Option("flat,wall", "Flat, then wall"),
        Option("periodic", "Periodic"),
    ),
    is_menu=True,
    needs=(LEFT.key, RIGHT.key),
    section=Section.POTENTIAL,
    optional=True,
)
PARAMETERS = LEFT, RIGHT, ENDS
#: For a preset on the whole line.
NONE = {one.key: one.default for one in PARAMETERS}


def arguments(values: Values) -> dict[str, Any]:
    """The core's `between` and `ends`, if there is any end."""
    between = values[LEFT.key], values[RIGHT.key]
    if between == (None, None):
        return {}
    ends = values[ENDS.key]
    return {"between": between, "ends": tuple(ends.split(",")) if "," in ends else ends}
