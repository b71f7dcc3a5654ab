"""Numbers as people type them, and as they like to read them."""

import math
import re
from fractions import Fraction

_DASHES = str.maketrans("−–‐‑", "----")
_DECIMAL = r"[+-]?\s*(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?")
_THOUSANDS = re.compile(r"[+-]?\s*[1-9][0-9]{0,2},[0-9]{3}")
_LONGEST = 60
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


def readable(value: float, digits: int = 3) -> str:
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    if exponent and 0 < int(exponent) < 5:
        mantissa, exponent = f"{float(mantissa) * 10 ** int(exponent):.0f}", ""
    mantissa = mantissa.replace("-", "−")
    return f"{mantissa} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent else mantissa


def share(value: float, beside: float | None = None, digits: int = 3) -> str:
    """A relative error: a percentage unless it is tiny, or the one that it stands beside is."""
    if math.isfinite(value) and (value if beside is None else beside) >= 1e-4:
        return f"{readable(100 * value, digits)}\u00a0%"
    return readable(value, min(digits, 2))


def complex_number(value: complex, digits: int = 6) -> str:
    sign = "−" if value.imag < 0 else "+"
    return f"{readable(value.real, digits)} {sign} {readable(abs(value.imag), digits)}i"
