"""The two ways in which the library refuses, and the one in which it warns."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_unwarned: ContextVar[bool] = ContextVar("unwarned", default=False)


class InputError(ValueError):
    """A value is not allowed.

    Args:
        field: the argument at fault.
        reason: what is allowed.
        line: where one row of a table is to blame, its line in the text or its place in the
            arrays, counted from 1; otherwise None.

    Example:
        >>> try:
        ...     solve(PoschlTeller(25), k=-1)
        ... except InputError as error:
        ...     print(error.field, "|", error.reason)
        k | must be from 0.01 to 1000, not -1
    """

    def __init__(self, field: str, reason: str, line: int | None = None) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason
        self.line = line

    def __str__(self) -> str:
        return f"{self.field} {self.reason}"


class AccuracyError(ArithmeticError):
    """The method cannot give an answer that it knows to be right.

    Args:
        reason: why not.
        advice: what to try; it may be empty.

    Example:
        >>> try:
        ...     ringdown(Formula("-sech(y)^2"))
        ... except AccuracyError as error:
        ...     print(error.reason)
        This potential has no barrier to ring.
    """

    def __init__(self, reason: str = "", advice: str = "") -> None:
        super().__init__(reason, advice)
        self.reason = reason
        self.advice = advice

    def __str__(self) -> str:
        return f"{self.reason} {self.advice}".strip()


class AccuracyWarning(UserWarning):
    """A result may be off by over 5 %, or is not quite what was asked for.

    The message says what to pass.

    Example:
        >>> import warnings
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     found = bound_states(Formula("y^4"), 1)
        >>> print(caught[0].message)
        Level 0 may be off by 22%. Pass tolerance=1e-9 for a converged result.
    """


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
