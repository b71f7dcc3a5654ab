"""A number as text, with only its sure digits.

A digit is *sure* if the text is then right to one unit in its last place. Rounding takes half of
that unit, so the error may take the other half.
"""

import math
from decimal import Decimal

_MOST_DIGITS = 12  # more would show rounding that no estimate accounts for


def last_sure_place(size: float, error: float) -> int:
    """The power of ten of the last sure digit, given a finite |value| and error, not both 0."""
    finest = math.floor(math.log10(size)) + 1 - _MOST_DIGITS if size else -math.inf
    return int(max(finest, math.ceil(math.log10(2 * error)) if error else -math.inf))


def _rounded(value: float, place: int) -> str:
    number = Decimal(value).quantize(Decimal(f"1e{place}"))
    if number:
        return format(number, "g")
    return format(abs(number), "f" if -_MOST_DIGITS <= place <= 0 else "e")


def sure_digits(value: complex, error: float) -> str:
    """`value` rounded to suit its absolute `error`, with trailing zeros kept; "?" if that is inf.

    Both parts of a complex number end at the same place. A value that is clearly not 0, but has no
    sure digit, gets its first one after a "~".
    """
    size = max(abs(value.real), abs(value.imag))
    if size == math.inf or size == error == 0:
        return f"{value:g}"
    if not (2 * error < math.inf and size < math.inf):
        return "?"
    place = last_sure_place(size, error)
    is_rough = error < size < 0.5 * 10.0**place
    if is_rough:
        place = math.floor(math.log10(size))
    text = "~" * bool(is_rough) + _rounded(float(value.real), place)
    if isinstance(value, complex):
        text += f"{'-' if value.imag < 0 else '+'}{_rounded(abs(float(value.imag)), place)}i"
    return text
