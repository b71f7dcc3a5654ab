"""The one cache around the core. Whatever goes wrong with it, the answer is simply computed."""

import hashlib
import logging
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy
import scipy
from flask import Flask
from flask_caching import Cache

import uaa_core

from ..studies.jobs import Job, Result
from . import codec, files
from .settings import CacheSettings

LARGEST_ENTRY = 4_000_000

_LIFETIME_SECONDS = 7 * 24 * 3600
_REDIS_TIMEOUT_SECONDS = 0.25
# After a failure the cache is left alone this long, so that a frozen Redis costs one wait.
_REST_SECONDS = 5.0

_log = logging.getLogger(__name__)
_T = TypeVar("_T")


def solver_version() -> str:
    """A digest of all that decides a result, so that an upgrade cannot serve an old one."""
    digest = hashlib.sha256(f"{numpy.__version__} {scipy.__version__}".encode())
    for package in (Path(uaa_core.__file__).parent, Path(__file__).parents[1]):
        for source in sorted(package.rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


class ResultCache:
    def __init__(self, server: Flask, settings: CacheSettings) -> None:
        config: dict[str, Any] = {
            "CACHE_DEFAULT_TIMEOUT": _LIFETIME_SECONDS,
            "CACHE_SERIALIZER": codec.Verbatim(),
        }
        if settings.redis_url:
            timeouts = dict.fromkeys(
                ("socket_timeout", "socket_connect_timeout"), _REDIS_TIMEOUT_SECONDS
            )
            config |= {"CACHE_TYPE": "RedisCache", "CACHE_REDIS_URL": settings.redis_url}
            config |= {"CACHE_KEY_PREFIX": "uaa:", "CACHE_OPTIONS": timeouts}
        else:
            config |= {"CACHE_TYPE": f"{files.__name__}.BoundedFiles", "UAA_SETTINGS": settings}
        self._backend = Cache(server, config=config, with_jinja2_ext=False).cache
        self._version = solver_version()
        self._resting_until = 0.0

    def _try(self, action: Callable[[], _T]) -> _T | None:
        if time.monotonic() < self._resting_until:
            return None
        try:
            return action()
        except Exception as error:  # no fault of the cache's may reach a user
            self._resting_until = time.monotonic() + _REST_SECONDS
            _log.warning("Working without the cache for %g s: %r", _REST_SECONDS, error)
            return None

    def failed_since(self, moment: float) -> bool:
        """Whether it has been out of use at any time since this reading of `time.monotonic`."""
        return self._resting_until > moment

    def _key(self, job: Job) -> str:
        return f"{self._version}:{job.key}"

    def recall(self, job: Job) -> Result | None:
        key = self._key(job)
        entry = self._try(lambda: self._backend.get(key))
        return codec.decode(key, entry) if entry else None

    def compute(self, job: Job) -> Result:
        """Run the job, without looking for it first, and keep its result."""
        key, result = self._key(job), job.run()
        entry = codec.encode(key, result)
        if len(entry) <= LARGEST_ENTRY:
            self._try(lambda: self._backend.set(key, entry))
        return result
