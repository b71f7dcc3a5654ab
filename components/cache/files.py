"""Flask-Caching's file backend, bounded in bytes, in a directory that only its owner can use."""

import contextlib
import math
import mmap
import os
import stat
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from flask import Flask
from flask_caching.backends.base import BaseCache
from flask_caching.backends.filesystemcache import FileSystemCache

from .settings import CacheSettings

# A trim leaves this share of the limit. The rest is for what the workers write between trims.
_KEPT = 0.75
_EXPIRY_BYTES = 4  # the backend puts them before each entry


def _charged(size: int) -> int:
    """A file takes whole pages, and most entries are far smaller than one."""
    return math.ceil(size / mmap.PAGESIZE) * mmap.PAGESIZE


@contextlib.contextmanager
def _alone_in(directory: Path) -> Iterator[None]:
    """Keeps out the other workers. Windows has none."""
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            descriptor = os.open(directory, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            with contextlib.suppress(OSError):  # NFS cannot lock a directory
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


class BoundedFiles(BaseCache):
    """Makes its directory when it is first used, and again whenever that has been deleted."""

    serializer: Any = None  # set by Flask-Caching

    def __init__(self, settings: CacheSettings, default_timeout: int) -> None:
        super().__init__(default_timeout)
        self._directory = settings.cache_directory
        self._kept = _KEPT * settings.cache_bytes
        self._allowance = (settings.cache_bytes - self._kept) / settings.workers
        self._written = self._allowance  # so that the first write trims what an earlier run left
        self._writing = threading.Lock()

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "BoundedFiles":
        return cls(config["UAA_SETTINGS"], config["CACHE_DEFAULT_TIMEOUT"])

    def _files(self) -> FileSystemCache:
        self._directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = self._directory.lstat()
        if hasattr(os, "geteuid"):
            if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.geteuid():
                raise PermissionError(f"{self._directory} is a link, or belongs to someone else")
            if status.st_mode & 0o077:
                self._directory.chmod(0o700)
        files = FileSystemCache(
            str(self._directory), threshold=0, default_timeout=self.default_timeout
        )
        files.serializer = self.serializer
        return files

    def get(self, key: str) -> Any:
        return self._files().get(key)

    def set(self, key: str, value: Any, timeout: Any = None) -> bool:
        """Within its allowance a worker just writes. Past that, it first makes room."""
        files, size = self._files(), _charged(_EXPIRY_BYTES + len(value))
        if size > self._kept:
            return False
        with self._writing:
            self._written += size
            if self._written <= self._allowance:
                stored = files.set(key, value, timeout)
            else:
                with _alone_in(self._directory):  # or two would claim the same room
                    self._trim(self._kept - size)
                    stored = files.set(key, value, timeout)
                self._written = 0
            if not stored:
                self._written = self._allowance
                raise OSError(f"cannot write to {self._directory}")
        return True

    def _trim(self, most: float) -> None:
        """Delete the oldest files, among them any that a killed worker left half written."""
        entries = []
        for entry in os.scandir(self._directory):
            with contextlib.suppress(FileNotFoundError):  # another worker was quicker
                entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
        total = 0
        for _, size, path in sorted(entries, reverse=True):
            total += _charged(size)
            if total > most:
                with contextlib.suppress(FileNotFoundError):
                    os.remove(path)
