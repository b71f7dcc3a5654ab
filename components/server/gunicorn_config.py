"""The one gunicorn configuration, for `uaa serve` and so for the container."""

import os
import sys

from .settings import Settings

_settings = Settings.from_environment()

bind = _settings.address
workers = _settings.workers
# Threads keep idle and slow connections from holding a worker; the computing is one core's worth.
worker_class = "gthread"
threads = 2
preload_app = True
timeout = 60
graceful_timeout = 20
limit_request_line = 8190
accesslog = "-"
control_socket_disable = True  # it would be written under HOME, which may be read-only
worker_tmp_dir = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None

logconfig_dict = {
    "root": {"level": "WARNING", "handlers": ["stdout"]},
    "loggers": {
        name: {"level": "INFO", "handlers": ["stdout"], "propagate": False}
        for name in ("gunicorn.error", "gunicorn.access")
    },
    "handlers": {
        "stdout": {"class": "logging.StreamHandler", "formatter": "generic", "stream": sys.stdout}
    },
}
