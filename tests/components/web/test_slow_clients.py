"""Under both servers, no slow client and no slow download holds up what is ready."""

import json
import os
import select
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from itertools import islice
from urllib.error import HTTPError

import psutil
import pytest

from benchmarks.serving import STALLS, fetch
from components.web import admission

from ..conftest import altered_server

pytestmark = pytest.mark.skipif(os.name == "nt", reason="gunicorn needs POSIX")

# While the file `hold` exists, each job says that it has begun, and waits.
HOLDABLE_JOBS = """
def run(job, run=Job.run, folder=pathlib.Path(os.environ["UAA_CACHE_DIR"])):
    while (folder / "hold").exists():
        (folder / f"held {job.key}").touch()
        time.sleep(0.02)
    return run(job)
Job.run = run
"""
NO_TIMEOUTS = "timeouts.RECEIVE_SECONDS = timeouts.SEND_SECONDS = admission.QUEUE_SECONDS = 600"


@pytest.fixture(
    scope="module", params=["gunicorn", pytest.param("waitress", marks=pytest.mark.long)]
)
def program(request):
    return request.param


@pytest.fixture(scope="module")
def lenient(program):
    """It times nobody out, so whatever it answers, it answers with the slow still there."""
    with altered_server(HOLDABLE_JOBS, NO_TIMEOUTS, program=program) as server:
        server.ask({})
        yield server


@pytest.fixture(scope="module")
def strict(program):
    changes = "timeouts.RECEIVE_SECONDS, timeouts.SEND_SECONDS = 1, 2"
    with altered_server(changes, program=program) as server:
        yield server


def until(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.05)
    return False


def assert_serves_what_is_ready(server):
    assert json.loads(fetch(f"{server.url}healthz"))["status"] == "ok"
    assert b"const exchange" in fetch(f"{server.url}assets/exchange.js")
    assert server.ask({})["figures"]
    assert fetch(f"{server.url}download/explorer/mode.csv").startswith(b"curve,")


def holds(server, client):
    """Whether the server has its end of the connection open."""
    parent = psutil.Process(server.process.pid)
    (worker,) = parent.children() or [parent]
    return any(link.raddr == client.getsockname() for link in worker.net_connections("tcp"))


@pytest.mark.parametrize("stall", ["silent", "in the headers", "in the body"])
def test_hundreds_of_stalled_uploads(lenient, stall):
    with ExitStack() as stack:
        clients = [stack.enter_context(lenient.stall(STALLS[stall])) for _ in range(200)]
        assert_serves_what_is_ready(lenient)
        assert select.select(clients, [], [], 0)[0] == []  # none was answered or dropped


def test_clients_that_neither_read_nor_close(lenient):
    with ExitStack() as stack:
        readers = [stack.enter_context(lenient.stall(STALLS["not reading"] * 2)) for _ in range(12)]
        for _ in range(100):  # at 2 s each they would outlast the timeout of `fetch`
            stack.enter_context(lenient.stall(STALLS["not closing"]))
        assert_serves_what_is_ready(lenient)
        assert all(holds(lenient, reader) for reader in readers)


def test_slow_computing_is_bounded_and_holds_up_nothing_ready(lenient):
    def outcome(ask):
        try:
            return len(ask()) > 0
        except HTTPError as refusal:
            return refusal.code, refusal.headers["Retry-After"], refusal.read().count(b".")

    def download(k):
        return outcome(lambda: fetch(f"{lenient.url}download/explorer/mode.csv?k={k}&n=101"))

    def held():
        return len(list(lenient.directory.glob("held *")))

    admitted, hold = sum(admission.COMPUTING_DOWNLOADS), lenient.directory / "hold"
    with ThreadPoolExecutor(admitted + 12) as pool:
        hold.touch()
        try:
            downloads = [pool.submit(download, 10 + n) for n in range(admitted + 3)]
            refused = [each.result() for each in islice(as_completed(downloads, 60), 3)]
            assert refused == [(503, "2", 1)] * 3
            assert until(lambda: held() == 1)
            pages = [pool.submit(lenient.ask, {"k": f"3.{n}"}) for n in range(8)]
            assert until(lambda: held() == 2)  # downloads leave a slot for pages
            assert_serves_what_is_ready(lenient)
            assert held() == 2
        finally:
            hold.unlink()
    assert [each.result() for each in downloads].count(True) == admitted
    assert all(page.result()["figures"] for page in pages)


def test_stalled_clients_are_dropped(strict):
    stalls = STALLS | {"not reading": STALLS["not reading"] * 3}  # more than the kernel will hold
    with ExitStack() as stack:
        clients = {name: stack.enter_context(strict.stall(sent)) for name, sent in stalls.items()}
        fetch(f"{strict.url}healthz")  # so they have all been accepted
        for name, client in clients.items():
            assert until(lambda client=client: not holds(strict, client)), name
    assert "Traceback" not in strict.log


@pytest.mark.parametrize("stall", ["in the headers", "in the body"])
def test_a_trickle_is_dropped(strict, stall):
    with strict.stall(STALLS[stall]) as client:

        def is_dropped():
            with suppress(ConnectionError):
                client.send(b" ")
                return False
            return True

        assert until(is_dropped)


@pytest.mark.long
def test_a_slow_reader_that_keeps_reading_is_not_dropped(strict):
    query = strict.ask({"n": "10001"}, pins=[{"k": "2"}], done=9)["query"]
    address = ("127.0.0.1", strict.port)
    with socket.create_connection(address, 60) as client, client.makefile("rb") as reply:
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
        client.sendall(f"GET /download/explorer/mode.json?{query} HTTP/1.0\r\n\r\n".encode())
        parts = []
        while part := reply.read(200_000):
            parts.append(part)
            time.sleep(0.05)
    assert len(parts) * 0.05 > 3
    assert len(json.loads(b"".join(parts).partition(b"\r\n\r\n")[2])["curves"]) == 2


@pytest.mark.long
def test_unread_downloads_are_bounded_in_bytes():
    """Waitress keeps them in temporary files instead."""

    def status():
        with suppress(HTTPError):
            return fetch(f"{server.url}download/explorer/mode.csv") and 200
        return 503

    with altered_server("admission.MOST_UNSENT_BYTES = 1_000_000") as server:
        query = server.ask({"n": "10001"}, pins=[{"k": "2"}], done=9)["query"]
        with server.stall(
            f"GET /download/explorer/mode.csv?{query} HTTP/1.0\r\n\r\n".encode()
        ) as slow:
            assert slow.recv(12).endswith(b"200")
            assert status() == 503
            assert server.ask({})["figures"]
        assert until(lambda: status() == 200)
        assert [status() for _ in range(4)] == [200] * 4


@pytest.mark.long
def test_an_interrupt_waits_for_no_client():
    with altered_server(NO_TIMEOUTS) as server, server.stall(STALLS["silent"]):
        fetch(f"{server.url}healthz")
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(15) == 0  # gunicorn itself would wait 20 s


def test_forwarded_headers_reach_the_app(lenient):
    address = f"{lenient.url}download/explorer/mode.json"
    link = json.loads(fetch(address, Host="my_app:8050", X_Forwarded_Proto="https"))["link"]
    assert link.startswith("https://my_app:8050/?")
