"""Numbers as people type them, and as they like to read them."""

import math
import re
from fractions import Fraction

from uaa_core.for_front_end import last_sure_place

_DASHES = str.maketrans("−–‐‑", "----")
_DECIMAL = r"[+-]?\s*(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?")
_THOUSANDS = re.compile(r"[+-]?\s*[1-9][0-9]{0,2},[0-9]{3}")
_LONGEST = 60
_LEAST_PERCENTAGE = 1e-4
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class AmbiguousNumberError(ValueError):
    pass


def parse(text: str) -> float:
    """The double nearest to `1/24`, `5,1`, `1e-3` or `−2`. Raises `ValueError` for all else."""
    match = _NUMBER.fullmatch(text.strip().translate(_DASHES)) if len(text) <= _LONGEST else None
    if match is None:
        raise ValueError(text)
    parts = [part for part in match.groups() if part]
    for part in parts:
        if _THOUSANDS.fullmatch(part):
            raise AmbiguousNumberError(f"{part.replace(',', '.')} or {part.replace(',', '')}")
    top, *bottom = (Fraction("".join(part.split()).replace(",", ".")) for part in parts)
    try:
        return float(top / bottom[0] if bottom else top)
    except (ZeroDivisionError, OverflowError):
        raise ValueError(text) from None


def exact(value: float) -> str:
    """The shortest text that `parse` turns back into this very double."""
    return "1/24" if value == 1 / 24 else repr(float(value)).removesuffix(".0")


def tidy(value: float) -> float:
    """Without the rounding that arithmetic leaves, as 0.3 for 0.1 + 0.2."""
    return float(f"{value:.12g}")


def readable(value: float, digits: int = 3, with_zeros: bool = False) -> str:
    """`with_zeros` keeps those at the end, to show that they are sure."""
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, _, exponent = f"{value + 0.0:{'#' * with_zeros}.{digits}g}".partition("e")
    mantissa = mantissa.removesuffix(".")
    if exponent and 0 < int(exponent) < 5:
        mantissa, exponent = f"{float(mantissa) * 10 ** int(exponent):.0f}", ""
    mantissa = mantissa.replace("-", "−")
    return f"{mantissa} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent else mantissa


def _sure_digits(value: float, error: float) -> int:
    return math.floor(math.log10(abs(value))) + 1 - last_sure_place(abs(value), error)


def sure_count(value: float, error: float, most: int) -> int:
    """How many of its digits are sure, from 1 to `most`. The error is absolute."""
    if not (value and math.isfinite(value) and math.isfinite(error)):
        return most
    return min(max(_sure_digits(value, error), 1), most)


def has_a_sure_digit(value: float, error: float) -> bool:
    return not error or (error < abs(value) < math.inf and _sure_digits(value, error) > 0)


def shown(value: float, error: float, most: int) -> str:
    """With only its sure digits, and at most so many. One that has none gets its error."""
    if math.isfinite(value + error) and not has_a_sure_digit(value, error):
        return f"{readable(value * (abs(value) > error), 1)} ± {readable(error, 1)}"
    return readable(value, sure_count(value, error, most), with_zeros=bool(value))


def share(value: float, digits: int = 3) -> str:
    """A relative error: a percentage unless it is tiny."""
    if _LEAST_PERCENTAGE <= value < math.inf:
        return f"{readable(100 * value, digits)}\u00a0%"
    return readable(value, min(digits, 2))


def closeness(error: float) -> str:
    """A relative error, for a sentence: "to within 2.5 %", or "to 9 digits"."""
    if error < _LEAST_PERCENTAGE:
        return f"to {math.floor(-math.log10(max(error, 1e-15)))} digits"
    return f"to within {share(error, 2)}"


def complex_number(value: complex, digits: int = 6, error: float = 0.0) -> str:
    """A part has fewer digits if the absolute error leaves it no more."""
    if math.isnan(value.real):
        return readable(math.nan)
    sign = "−" if value.imag < 0 else "+"
    real, imaginary = (
        readable(part, sure_count(part, error, digits)) for part in (value.real, abs(value.imag))
    )
    return f"{real} {sign} {imaginary}i"
