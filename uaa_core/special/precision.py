"""High precision that other threads cannot disturb."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import mpmath

_thread = threading.local()


@contextmanager
def digits(count: int) -> Iterator[Any]:
    """An mpmath context of this thread's own; `mpmath.mp` has one precision for all threads."""
    if not hasattr(_thread, "context"):
        _thread.context = mpmath.MPContext()
    with _thread.context.workdps(count):
        yield _thread.context
