import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from benchmarks.serving import callback_body, free_port, serve
from components.web.application import create_app
from components.web.settings import Settings

from ..browser.conftest import browser, visit  # noqa: F401
from ..conftest import unavailable


def fresh_client(cache_directory, **environment):
    settings = Settings.from_environment({"UAA_CACHE_DIR": str(cache_directory)} | environment)
    return create_app(settings).server.test_client()


def ask_for_updates(client, page="", **more):
    """What the first answer puts into the page's components, by their ids."""
    reply = client.post("/_dash-update-component", json=callback_body({}, page, **more))
    return reply.json["sideUpdate"]


def altered_server(*changes, program="gunicorn"):
    """One worker, started as `uaa serve` starts it, after these lines of Python."""
    lines = (
        "import os, pathlib, time",
        "from components.studies import work",
        "from components.cli import serve",
        "from components.studies.jobs import Job",
        "from components.web import admission",
        "from components.web.servers import timeouts",
        *changes,
        f"serve.with_{program}(serve.Settings.from_environment())",
    )
    return serve([sys.executable, "-c", "\n".join(lines)], UAA_WORKERS="1")


@contextmanager
def running(name, *arguments, port):
    """A system program of our own starting, once it listens on its loopback port."""
    program = shutil.which(name) or shutil.which(name, path="/usr/sbin") or unavailable(name)
    process = subprocess.Popen([program, *map(str, arguments)], stdout=subprocess.DEVNULL)
    try:
        for _ in range(200):
            with socket.socket() as probe:
                if not probe.connect_ex(("127.0.0.1", port)):
                    break
            time.sleep(0.05)
        yield process
    finally:
        process.terminate()
        process.wait(20)


@pytest.fixture
def redis_server(tmp_path):
    port = free_port()
    with running(
        "redis-server",
        "--port",
        port,
        "--bind",
        "127.0.0.1",
        "--save",
        "",
        "--dir",
        tmp_path,
        port=port,
    ) as process:
        process.url = f"redis://127.0.0.1:{port}/0"
        yield process
