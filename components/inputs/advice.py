"""The library's advice, for someone who has controls or flags in place of Python's arguments."""

import re

from uaa_core import AccuracyError

_ONLY_IN_PYTHON = re.compile(r"method=|`|where_resolved")


def worded(error: Exception, has_tolerance: bool = True) -> str:
    """The message, less any advice that cannot be followed there."""
    if not isinstance(error, AccuracyError):
        return str(error)
    advice = re.sub(r"Pass tolerance=", "Set the tolerance to ", error.advice)
    if _ONLY_IN_PYTHON.search(advice) or ("tolerance" in advice and not has_tolerance):
        return error.reason
    return f"{error.reason} {advice.replace('q0_squared', 'q₀²')}".strip()
