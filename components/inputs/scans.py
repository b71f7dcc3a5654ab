"""A scan: one parameter of the potential, and the values that it runs through."""

from dataclasses import dataclass

import numpy as np

from uaa_core import InputError

from . import numbers
from . import parameters as p
from .kinds import Number, Section, Words
from .request import Request

MOST_POINTS = 41

_USUAL_POINTS = 11
_EXAMPLE = "as in Q=0:0.9:10"

SCAN = Words(
    key="scan",
    flag="scan",
    label="Scan",
    help=f"The parameter that varies: NAME=FROM:TO:POINTS, {_EXAMPLE}, or its name alone",
    default="",
    optional=True,
    section=Section.FOLDED,
)


@dataclass(frozen=True)
class Scan:
    parameter: Number
    values: tuple[float, ...]


def of_the_potential(request: Request) -> dict[str, str]:
    """The texts that decide the potential, apart from the choice of family."""
    own = {one.key for one in request.family.parameters}
    return {
        key: text
        for key, text in request.texts.items()
        if key in own or key.startswith(p.FORMULA_PREFIX)
    }


def chosen(request: Request) -> Scan:
    """The scan asked for, or else the family's usual one. Raises `InputError`."""
    keys = sorted(of_the_potential(request), key=lambda key: not key.startswith(p.FORMULA_PREFIX))
    offered = [one for key in keys if isinstance(one := request.parameters[key], Number)]
    if not offered and not request[SCAN]:
        raise InputError(SCAN.key, "needs a potential that has a parameter")
    usual = request.family.usual_scan
    name, _, span = (request[SCAN] or usual or offered[0].label).partition("=")
    name = name.strip()
    # A label comes first: Hayward's l is not the multipole, whose key that is.
    matches = [one for one in offered if name == one.label]
    matches += [one for one in offered if name in (one.flag, one.key, *_SPELT.get(one.label, ()))]
    if not matches:
        names = ", ".join(one.flag or one.label for one in offered) or "this one has none"
        raise InputError(SCAN.key, f"must name a parameter of the potential ({names}), {_EXAMPLE}")
    one = matches[0]
    if not span and usual.startswith(f"{one.label}="):
        span = usual.partition("=")[2]
    spread = _spread(span) if span else _around(one, request[one])
    values = tuple(float(f"{value:.12g}") for value in spread)
    for value in values:
        try:
            one.read(numbers.exact(value), None)
        except InputError as error:
            reason = f"reaches {value:g}, but {one.label} {error.reason}"
            raise InputError(SCAN.key, reason) from None
    return Scan(one, values)


_SPELT = {"α": ("alpha",), "ΛM²": ("Λ", "Lambda")}


def _spread(span: str) -> list[float]:
    try:
        low, high, points = map(numbers.parse, span.split(":"))
    except ValueError:
        raise InputError(SCAN.key, f"must be NAME=FROM:TO:POINTS, {_EXAMPLE}") from None
    if not (points.is_integer() and 2 <= points <= MOST_POINTS and abs(high - low) < 1e13):
        raise InputError(SCAN.key, f"must have from 2 to {MOST_POINTS} points, in a finite range")
    if low == high:
        raise InputError(SCAN.key, "must end at another value than it starts")
    return list(np.linspace(low, high, int(points)))


def _around(one: Number, now: float) -> list[float]:
    """From 0 to the present value, which is known to work; whole numbers go on from it."""
    if one.whole:
        return [now + step for step in range(7) if now + step in one.allowed]
    return [each for each in np.linspace(0, now or 0.5, _USUAL_POINTS) if each in one.allowed]
