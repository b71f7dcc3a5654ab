"""Between a box's exact text and its slider, which only points near it."""

import math
from typing import Any

from ...inputs import numbers
from ...inputs import parameters as p
from ...inputs.kinds import Number, Parameter, Slider

_LOG_STEP = 0.005  # in decades


def props(one: Parameter, text: str) -> dict[str, Any] | None:
    """Of a `dcc.Slider` that points at `text`. A logarithmic one holds the exponent."""
    is_of_any_size = one.key.startswith(p.FORMULA_PREFIX) or one.measures == "energy"
    if not isinstance(one, Number) or not (one.slider or is_of_any_size):
        return None
    try:
        value = numbers.parse(text)
    except ValueError:
        value = one.slider.low if one.slider else 0
    track = _track(one, value)

    def place(value: float) -> float:
        return value if track.step else round(math.log10(value), 4)

    return {
        "min": place(track.low),
        "max": place(track.high),
        "step": track.step or _LOG_STEP,
        "value": place(min(max(value, track.low), track.high)),
        "marks": {
            f"{place(mark):g}": numbers.readable(mark).removeprefix("1 × ") for mark in track.marks
        },
        "className": "linear" if track.step else "log",
    }


def _track(one: Number, value: float) -> Slider:
    """A formula's parameter may be of any size, and may need a k or a range far from the usual."""
    usual = one.slider
    if usual and (usual.low <= value <= usual.high or not (one.for_potential or one.may_be_found)):
        return usual
    size = min(max(abs(value), 1e-100), 1e100) if value else 1
    if usual and not usual.step:
        middle = round(math.log10(size))
        low, centre, high = (10.0 ** (middle + decades) for decades in (-2, 0, 2))
        return Slider(low, high, (low, centre, high)) if value > 0 else usual
    high = 10.0 ** math.ceil(math.log10(1.5 * size))
    low = 0 if value > 0 else -high
    return Slider(low, high, (low, high), step=high / 500)
