"""The library's advice, for someone who has controls or flags in place of Python's arguments."""

import re
from collections.abc import Collection

from uaa_core import AccuracyError

PLANCK_UNITS_KEY = "punits"

_ONLY_IN_PYTHON = re.compile(r"method=|`|where_resolved")

#: How the core names an argument; and what to say on a page, and in a shell.
_ARGUMENTS = (
    (r'pass units="reduced"', "choose 8πG = 1", "add --units reduced"),
    (r'pass units="planck"', "choose G = 1", "use --units planck"),
    (r'units="reduced"', "8πG = 1, beside the formula,", "--units reduced"),
    (r'units="planck"', "G = 1, beside the formula,", "--units planck"),
    (r"end_at=", "“End at φ”, under More settings", "--end-at"),
    (r"pass phi=", "start at φ = ", "add --phi="),
    (r"The table gives a table whose", "The table’s", "The table’s"),
    (
        r", as in columns=\([^)]*\)",
        " with Column of y and Column of V",
        " with --columns, as in --columns 0 1",
    ),
    (r"(?<=only where )low", "the left end", "the left end"),
    (r"(?<=only where )high", "the right end", "the right end"),
    (r"with units=", "under Units", "with --length-unit, --energy-unit and --particle-mass"),
    (r"\bcolumns=", "Column of y and Column of V", "--columns"),
    (r'decimal="\." or decimal=","', "Decimal mark", "--decimal point or --decimal comma"),
)


def on_a_page(message: str) -> str:
    """With controls in place of Python's arguments."""
    for argument, control, _ in _ARGUMENTS:
        message = re.sub(argument, control, message)
    return message


def in_a_shell(message: str) -> str:
    """With flags in place of Python's arguments."""
    for argument, _, flag in _ARGUMENTS:
        message = re.sub(argument, flag, message)
    return message


def followable(message: str, keys: Collection[str]) -> str:
    """Without advice on Planck units, unless one of these keys chooses them."""
    return (
        message if PLANCK_UNITS_KEY in keys else re.sub(r"\. Or is V from a paper.*\w", "", message)
    )


def worded(error: Exception, has_tolerance: bool = True) -> str:
    """The message, less any advice that cannot be followed there."""
    if not isinstance(error, AccuracyError):
        return str(error)
    advice = re.sub(r"Pass tolerance=", "Set the tolerance to ", error.advice)
    if _ONLY_IN_PYTHON.search(advice) or ("tolerance" in advice and not has_tolerance):
        return error.reason
    return f"{error.reason} {advice.replace('q0_squared', 'q₀²')}".strip()
