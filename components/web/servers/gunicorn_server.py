"""Gunicorn, as `uaa serve` and so the container run it."""

import os
import resource
import sys
from contextlib import suppress
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication  # type: ignore[import-untyped]

from ..settings import Settings
from .gunicorn_worker import TimedWorker

# A slow client holds a thread, so there is one for most connections. They start only as they are
# needed, and `admission` decides how many compute. The other connections are those kept alive.
_THREADS = 800
_CONNECTIONS = 1000
_OPEN_FILES = 4 * _CONNECTIONS

_LOGGING = {
    "root": {"level": "WARNING", "handlers": ["stdout"]},
    "loggers": {
        name: {"level": "INFO", "handlers": ["stdout"], "propagate": False}
        for name in ("gunicorn.error", "gunicorn.access")
    },
    "handlers": {
        "stdout": {"class": "logging.StreamHandler", "formatter": "generic", "stream": sys.stdout}
    },
}


def _options(settings: Settings) -> dict[str, Any]:
    return {
        "bind": settings.address,
        "workers": settings.workers,
        "worker_class": f"{TimedWorker.__module__}.{TimedWorker.__name__}",
        "threads": _THREADS,
        "worker_connections": _CONNECTIONS,
        "sendfile": False,  # it would go round the worker's time limit
        "timeout": 60,
        "graceful_timeout": 20,
        "limit_request_line": 8190,
        "accesslog": "-",
        "logconfig_dict": _LOGGING,
        "control_socket_disable": True,  # it would be written under HOME, which may be read-only
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
    }


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    """Unlike the `gunicorn` command, this imports nothing from the current directory."""

    def __init__(self, server: Flask, settings: Settings) -> None:
        self._server, self._settings = server, settings
        super().__init__()

    def load_config(self) -> None:
        flags = vars(self.cfg.parser().parse_args(self.cfg.get_cmd_args_from_env()))
        for name, value in (*_options(self._settings).items(), *flags.items()):
            if value is not None and name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        return self._server


def _allow_enough_files() -> None:
    """A worker dies if it cannot accept a connection, and macOS starts with 256 files."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if 0 <= soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def run(server: Flask, settings: Settings) -> None:
    _allow_enough_files()
    _Gunicorn(server, settings).run()
