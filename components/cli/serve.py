"""`uaa serve`: gunicorn, or waitress on Windows, where gunicorn does not run."""

import errno
import os
import socket

from ..web.servers import threads
from ..web.settings import SettingError, Settings
from .errors import CommandError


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
    (with_waitress if os.name == "nt" else with_gunicorn)(settings)


# Each imports late: the other commands need no Dash, and a system has only one of the servers.
def with_gunicorn(settings: Settings) -> None:
    from ..web.application import create_app
    from ..web.servers import gunicorn_server

    threads.prepare_for_many()
    gunicorn_server.run(create_app(settings).server, settings)


def with_waitress(settings: Settings) -> None:
    from ..web.application import create_app
    from ..web.servers import waitress_server

    threads.prepare_for_many()
    waitress_server.run(create_app(settings).server, settings)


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
