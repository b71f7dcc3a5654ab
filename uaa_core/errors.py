"""The two ways in which the library refuses, and the one in which it warns."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_unwarned: ContextVar[bool] = ContextVar("unwarned", default=False)


class InputError(ValueError):
    """A value is not allowed. `field` names it, and `reason` says what is allowed."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.field} {self.reason}"


class AccuracyError(ArithmeticError):
    """The method cannot vouch for an answer. `reason` says why, and `advice` what to try."""

    def __init__(self, reason: str = "", advice: str = "") -> None:
        super().__init__(reason, advice)
        self.reason = reason
        self.advice = advice

    def __str__(self) -> str:
        return f"{self.reason} {self.advice}".strip()


class AccuracyWarning(UserWarning):
    """A result was returned that may be far off. The message says what to pass."""


def warn(message: str) -> None:
    """Point at the caller's own line, however deep in the library this is."""
    if _unwarned.get():
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, AccuracyWarning, stacklevel=level)


def warn_of_ignored(method: str, **is_given: bool) -> None:
    """For arguments that only UAA uses. Such calls were always allowed, so they are not refused."""
    if names := [name for name, given in is_given.items() if given]:
        warn(f'method="{method}" ignores {" and ".join(names)}. Leave that out, or use "uaa".')


@contextmanager
def unwarned() -> Iterator[None]:
    """For a caller that shows the error itself. Unlike a filter, it leaves other threads alone."""
    token = _unwarned.set(True)
    try:
        yield
    finally:
        _unwarned.reset(token)
