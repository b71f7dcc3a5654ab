"""A scan: one parameter, and the values that it runs through."""

import math
from dataclasses import dataclass, replace

import numpy as np

from uaa_core import InputError

from . import extremality, numbers
from . import parameters as p
from .kinds import Number, Section, Words
from .metrics import F
from .potentials import ELL
from .request import Request

MOST_POINTS = 101

_USUAL_POINTS, _SUGGESTED_POINTS = 11, 21
_EXAMPLE = "as in Q=0:0.9:10"
_SPELT = {"α": ("alpha",), "ΛM²": ("Λ", "Lambda")}

SCAN = Words(
    key="scan",
    flag="scan",
    label="Scan",
    help=f"The parameter that varies: NAME=FROM:TO:POINTS, {_EXAMPLE}, or its name alone. "
    "A last :log spaces the points by their logarithms",
    default="",
    placeholder="name=from:to:points",
    optional=True,
    section=Section.VIEW,
)


@dataclass(frozen=True)
class Scan:
    parameter: Number
    values: tuple[float, ...]
    is_log: bool = False


def _offered(request: Request) -> list[Number]:
    """A formula's parameters, then the rest of the potential's, and then the others."""
    own = {one.key for one in request.family.parameters}
    found = [
        one
        for one in request.parameters.values()
        if isinstance(one, Number) and one.may_be_scanned
        if one.key != p.K.key or request.get(p.ENERGY) is None  # which would take its place
    ]
    return sorted(
        found, key=lambda one: (not one.key.startswith(p.FORMULA_PREFIX), one.key not in own)
    )


def _named(request: Request, name: str) -> Number:
    offered = _offered(request)
    # A label comes first: Hayward's l is not the multipole, whose key that is.
    matches = [one for one in offered if name == one.label]
    matches += [one for one in offered if name in (one.flag, one.key, *_SPELT.get(one.label, ()))]
    if not (name and matches):
        names = ", ".join(dict.fromkeys(map(_short_name, offered)))
        raise InputError(SCAN.key, f"must name a parameter that applies ({names}), {_EXAMPLE}")
    return matches[0]


def _with_key(request: Request, key: str) -> Number:
    found = next((one for one in _offered(request) if one.key == key), None)
    return found or _named(request, "")  # which says what applies


def _short_name(one: Number) -> str:
    is_a_letter = len(one.label) == 1 and one.label.isascii()
    return one.label if is_a_letter else one.flag or one.key.removeprefix(p.FORMULA_PREFIX)


def chosen(request: Request) -> Scan:
    """The scan asked for, or else a black hole's usual one. Raises `InputError`."""
    if F in request and not request[SCAN]:
        if key := next(iter(extremality.varied_keys(request.values)), None):
            return Scan(_with_key(request, key), extremality.to_extremality(request.values, key))
        return Scan(ELL, tuple(_around(ELL, request[ELL])))
    usual = request.family.usual_scan
    name, _, span = (request[SCAN] or usual or _offered(request)[0].label).partition("=")
    one = _named(request, name.strip())
    if not span and usual.startswith(f"{one.label}="):
        span = usual.partition("=")[2]
    spread = _spread(span) if span else _around(one, request[one])
    values = tuple(map(numbers.tidy, spread))
    if len(values) < 2:
        raise InputError(SCAN.key, f"needs a range for {one.label}, {_EXAMPLE}")
    for value in () if one.for_potential else values:  # whose range may change along the scan
        try:
            one.read(numbers.exact(value), None)
        except InputError as error:
            reason = f"reaches {value:g}, but {one.label} {error.reason}"
            raise InputError(SCAN.key, reason) from None
    return Scan(one, values, span.endswith("log"))


def _spread(span: str) -> list[float]:
    is_log = span.endswith(":log")
    try:
        low, high, points = map(numbers.parse, span.removesuffix(":log").split(":"))
    except ValueError:
        raise InputError(SCAN.key, f"must be NAME=FROM:TO:POINTS, {_EXAMPLE}") from None
    if not (points.is_integer() and 2 <= points <= MOST_POINTS and abs(high - low) < 1e13):
        raise InputError(SCAN.key, f"must have from 2 to {MOST_POINTS} points, in a finite range")
    if low == high:
        raise InputError(SCAN.key, "must end at another value than it starts")
    if is_log and min(low, high) <= 0:
        raise InputError(SCAN.key, "must stay above 0 to be logarithmic")
    if not is_log:
        return list(np.linspace(low, high, int(points)))
    # Between its ends it has round values, as a table would.
    digits = 3 + max(-math.floor(math.log10(abs(math.log(high / low)) / points)), 1)
    between = np.geomspace(low, high, int(points))[1:-1]
    return [low, *(float(f"{each:.{digits}g}") for each in between), high]


def _around(one: Number, now: float | None) -> list[float]:
    """From 0 to the present value, which is known to work; whole numbers go on from it."""
    if now is None:
        return []
    if one.whole:
        return [now + step for step in range(7) if now + step in one.allowed]
    return [each for each in np.linspace(0, now or 0.5, _USUAL_POINTS) if each in one.allowed]


def suggested(request: Request, key: str) -> str:
    """What a slider's button writes. It has its range, so that it stays when the slider moves."""
    one = _with_key(request, key)
    name = _short_name(one) if _named(request, _short_name(one)) is one else key
    usual, _, span = request.family.usual_scan.partition("=")
    if usual != one.label:
        *ends, points = _suggested_span(request, one)
        span = ":".join([*(f"{end:.12g}" for end in ends), str(points)])
    return f"{name}={span}"


def _suggested_span(request: Request, one: Number) -> tuple[float, float, int]:
    now, slider = request[one], one.slider
    if F in request and one.key in extremality.varied_keys(request.values):
        values = extremality.to_extremality(request.values, one.key)
        return values[0], values[-1], _USUAL_POINTS
    if slider and one.whole:
        low = now if one.key == ELL.key else slider.low  # the least ℓ depends on the field
        high = min(low + slider.high - slider.low, one.allowed.high)
        return low, high, int(high - low) + 1
    if slider and slider.step and slider.low <= (now or 0) <= slider.high:
        return slider.low, slider.high, _SUGGESTED_POINTS
    if not now:
        return 0, 1, _SUGGESTED_POINTS
    allowed = one.for_potential(request.scaled) if one.for_potential else one.allowed
    low, high = sorted(float(f"{share * now:.2g}") for share in (0.5, 1.5))
    return max(low, allowed.low), min(high, allowed.high), _SUGGESTED_POINTS


def fault(request: Request) -> InputError | None:
    """Of the scan that is asked for, if there is one."""
    try:
        if request.get(SCAN):
            chosen(request)
    except InputError as error:
        return error
    return None


def with_text(request: Request, text: str) -> Request:
    changed = {SCAN.key: text}
    return replace(
        request, texts={**request.texts, **changed}, values={**request.values, **changed}
    )


def alike(pin: Request, current: Request) -> Request:
    """The pin, scanned as the current result is, if it has that parameter."""
    if SCAN not in current:
        return pin
    scanned = with_text(pin, current[SCAN])
    if current[SCAN] and (fault(scanned) or fault(current) or _key(scanned) != _key(current)):
        return with_text(pin, "")
    return scanned


def _key(request: Request) -> str:
    return chosen(request).parameter.key
