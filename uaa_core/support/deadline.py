"""A time limit that a server can put on one computation. The library itself sets none.

A thread cannot be stopped from outside, so each loop that can run long checks in.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_end: ContextVar[float] = ContextVar("deadline", default=math.inf)


@contextmanager
def within(seconds: float) -> Iterator[None]:
    token = _end.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _end.reset(token)


def check() -> None:
    if time.monotonic() > _end.get():
        raise TimeoutError
