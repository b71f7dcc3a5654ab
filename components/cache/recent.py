"""What this process computed last, so that a long page can finish when the shared cache fails."""

import threading
from collections import OrderedDict

from ..studies.jobs import Job, Result
from ..studies.work import Runner
from . import codec

#: Room for the largest page with all its pins.
MOST_BYTES = 32_000_000

_OVERHEAD_BYTES = 300  # of a key and its place in the dictionary


class RecentResults:
    """Holds entries, not results: their size is plain, and no request can alter another's."""

    def __init__(self, shared: Runner) -> None:
        self._shared = shared
        self._entries: OrderedDict[str, bytes] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def recall(self, job: Job) -> Result | None:
        key = job.key
        with self._lock:
            if entry := self._entries.get(key):
                self._entries.move_to_end(key)
        return codec.decode(key, entry) if entry else self._shared.recall(job)

    def compute(self, job: Job) -> Result:
        key, result = job.key, self._shared.compute(job)
        entry = codec.encode(key, result)
        with self._lock:
            if key not in self._entries:
                self._entries[key] = entry
                self._bytes += len(entry) + _OVERHEAD_BYTES
            while self._bytes > MOST_BYTES:
                self._bytes -= len(self._entries.popitem(last=False)[1]) + _OVERHEAD_BYTES
        return result
