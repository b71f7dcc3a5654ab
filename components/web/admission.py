"""How much one process works on at once. Past that a request queues, and then gets a 503."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import TypeVar
from weakref import WeakSet

from flask import Response
from werkzeug.exceptions import ServiceUnavailable

from ..studies.jobs import Job, Result
from ..studies.work import Runner

RETRY_SECONDS = 2
QUEUE_SECONDS = 10.0

# Each is (slots, places in the queue). A process has one core's worth of computing, but with two
# slots a quick request can pass a long one. Downloads run longest, so they get only one of the two.
COMPUTING = (2, 128)
COMPUTING_DOWNLOADS = (1, 8)
WRITING_DOWNLOADS = (1, 32)
MOST_ADMITTED = sum((*COMPUTING, *COMPUTING_DOWNLOADS, *WRITING_DOWNLOADS))

#: Two threads that compute at once need a third more time, in passing the interpreter's lock to
#: and fro. So the second waits until the first has had this long to finish.
HEAD_START_SECONDS = 0.1

#: No download starts while this much of earlier ones is held for clients that read slowly.
MOST_UNSENT_BYTES = 64_000_000

_T = TypeVar("_T")


def _busy() -> ServiceUnavailable:
    return ServiceUnavailable(
        "The server is busy, so try again in a moment.", retry_after=RETRY_SECONDS
    )


class _Slots:
    def __init__(self, slots: int, queue: int) -> None:
        self._slots = threading.Semaphore(slots)
        self._places = threading.Semaphore(slots + queue)
        self._entering = threading.Lock()
        self._latest = 0.0, threading.Event()  # when its head start ends, and whether it is done

    @contextmanager
    def one(self) -> Iterator[None]:
        with _holding(self._places, 0), _holding(self._slots, QUEUE_SECONDS):
            with self._entering:
                until, earlier = self._latest
                earlier.wait(until - time.monotonic())
                done = threading.Event()
                self._latest = time.monotonic() + HEAD_START_SECONDS, done
            try:
                yield
            finally:
                done.set()


@contextmanager
def _holding(semaphore: threading.Semaphore, seconds: float) -> Iterator[None]:
    if not semaphore.acquire(timeout=seconds):
        raise _busy()
    try:
        yield
    finally:
        semaphore.release()


class _NotCachedError(Exception):
    pass


class _CachedOnly:
    def __init__(self, cache: Runner) -> None:
        self.recall = cache.recall

    def compute(self, job: Job) -> Result:
        raise _NotCachedError


class Admission:
    """Tries a task on the cache alone, and starts it again in a slot if that will not do.

    So a cached answer needs no slot, and time in the queue counts against no limit on computing.
    """

    def __init__(self, cache: Runner) -> None:
        self._cache = cache
        self._computing = _Slots(*COMPUTING)
        self._computing_downloads = _Slots(*COMPUTING_DOWNLOADS)
        self._writing_downloads = _Slots(*WRITING_DOWNLOADS)
        self._unsent: WeakSet[Response] = WeakSet()  # the server lets go of each once it is sent
        self._unsent_lock = threading.Lock()

    def slot(self) -> AbstractContextManager[None]:
        """For work that does not go through the cache."""
        return self._computing.one()

    def answer(self, task: Callable[[Runner], _T], may_be_cached: bool = True) -> _T:
        """A task with a table may have to fit it, which does not go through the cache."""
        if may_be_cached:
            with suppress(_NotCachedError):
                return task(_CachedOnly(self._cache))
        with self._computing.one():
            return task(self._cache)

    def download(self, task: Callable[[Runner], Response]) -> Response:
        """Even from the cache, writing a million numbers as text is work."""
        with suppress(_NotCachedError), self._writing_downloads.one():
            return self._write(task, _CachedOnly(self._cache))
        with self._computing_downloads.one(), self._computing.one():
            return self._write(task, self._cache)

    def _write(self, task: Callable[[Runner], Response], runner: Runner) -> Response:
        with self._unsent_lock:
            if sum(each.content_length or 0 for each in self._unsent) > MOST_UNSENT_BYTES:
                raise _busy()
        response = task(runner)
        with self._unsent_lock:
            self._unsent.add(response)
        return response
