import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from benchmarks.serving import free_port

from ..browser.conftest import browser, visit  # noqa: F401
from ..conftest import unavailable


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
