"""`uaa serve`: gunicorn, or waitress on Windows, where gunicorn does not run."""

import errno
import os
import socket
import sys

from ..server import settings as settings_module
from ..server.settings import SettingError, Settings
from .errors import CommandError

_SERVER_PACKAGE = settings_module.__name__.rpartition(".")[0]


def serve(host: str | None, port: str | None) -> None:
    for name, value in (("UAA_HOST", host), ("PORT", port)):
        if value is not None:
            os.environ[name] = value
    try:
        settings = Settings.from_environment()
    except SettingError as error:
        raise CommandError(str(error)) from None
    _check_free(settings)
    print(f"The dashboard is at http://{settings.address}{settings.prefix}", flush=True)
    if os.name == "nt":
        with_waitress(settings)
    else:
        # Taking this process's place lets gunicorn hear SIGTERM itself.
        arguments = [
            "-c",
            f"python:{_SERVER_PACKAGE}.gunicorn_config",
            f"{_SERVER_PACKAGE}.wsgi:server",
        ]
        os.execv(sys.executable, [sys.executable, "-m", "gunicorn", *arguments])


def with_waitress(settings: Settings) -> None:
    import waitress

    from ..application import create_app

    waitress.serve(create_app(settings).server, listen=settings.address)


def _check_free(settings: Settings) -> None:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        socket.create_server((settings.host, settings.port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"port {settings.port} is in use: choose another with --port"
            ) from None
        raise CommandError(f"cannot listen on {settings.address}: {error.strerror}") from None
