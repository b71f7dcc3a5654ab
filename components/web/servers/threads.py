"""Tune the process for hundreds of threads, of which only a few compute."""

import ctypes
import platform
import sys

_M_ARENA_MAX = -8  # from glibc's malloc.h


def prepare_for_many() -> None:
    # After each of its many reads, a cached page would wait 5 ms for a thread that computes.
    sys.setswitchinterval(0.0005)
    # With a heap for each thread, what one solve has freed would be of no use to the next.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
