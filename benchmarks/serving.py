"""A `uaa serve` of our own on a free loopback port, and the question that the page would send."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from components.web.session import Session

ROOT = Path(__file__).resolve().parents[1]
PLOTLY_PATH = "_dash-component-suites/plotly/package_data/plotly.min.js"
UAA = (sys.executable, "-m", "components.cli")
WAITRESS = "from components.cli.serve import *; with_waitress(Settings.from_environment())"

#: The explorer's state at the top of every range.
HEAVY = {
    "k": "1000",
    "beta": "100",
    "ymin": "-50",
    "ymax": "50",
    "sweeps": "40",
    "order": "5",
    "n": "10001",
    "zoom": "-49:49",
}

_UPLOAD = (
    b"POST /_dash-update-component HTTP/1.1\r\nHost: localhost\r\n"
    b"Content-Type: application/json\r\nContent-Length: 9000\r\n\r\n"
)
#: What a client sends before it neither sends nor reads any more.
STALLS = {
    "silent": b"",
    "in the headers": _UPLOAD[:70],
    "in the body": _UPLOAD + b"{",
    "not reading": f"GET /{PLOTLY_PATH} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode(),
    "not closing": b"GET /healthz HTTP/1.0\r\n\r\n",
}

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def fetch(url: str, body: bytes | None = None, **headers: str) -> bytes:
    names = {name.replace("_", "-"): value for name, value in headers.items()}
    with _direct.open(urllib.request.Request(url, body, names), timeout=60) as response:
        return bytes(response.read())


def callback_body(
    texts: Mapping[str, str],
    page: str = "",
    pins: Sequence[Mapping[str, str]] = (),
    query: str | None = None,
    events: Sequence[tuple[str, Any]] = (),
    done: int = 0,
    session: Mapping[str, Any] | None = None,
    tables: Mapping[str, bytes] | None = None,
) -> dict[str, Any]:
    """What Dash posts for the `solve` callback. A `session` takes the place of the page's state."""
    state = {"page": page, "texts": texts, "pins": {page: list(pins)}, "done": done}
    stored = session or vars(Session()) | state
    sent = [list(event) for event in events] + ([] if query is None else [["open", query]])
    if tables:
        sent.append(["tables", {name: b64encode(data).decode() for name, data in tables.items()}])
    return {
        "output": "..session.data...answer.data..",
        "outputs": [{"id": name, "property": "data"} for name in ("session", "answer")],
        "inputs": [{"id": "events", "property": "data", "value": sent}],
        "state": [{"id": "session", "property": "data", "value": stored}],
        "changedPropIds": ["events.data"],
    }


@dataclass
class Server:
    url: str  # ends with a slash
    process: "subprocess.Popen[bytes]"
    directory: Path  # holds its log and its cache

    def post(
        self, texts: Mapping[str, str], page: str = "", encoding: str = "", **more: Any
    ) -> bytes:
        body = json.dumps(callback_body(texts, page, **more)).encode()
        address = f"{self.url}_dash-update-component"
        return fetch(address, body, Content_Type="application/json", Accept_Encoding=encoding)

    def ask(self, texts: Mapping[str, str], page: str = "", **more: Any) -> dict[str, Any]:
        return json.loads(self.post(texts, page, **more))["response"]["answer"]["data"]

    @property
    def port(self) -> int:
        return urlsplit(self.url).port or 80

    def stall(self, sent: bytes) -> socket.socket:
        """A client that has sent this, and has little room for a reply."""
        client = socket.socket()
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        client.settimeout(60)
        client.connect(("127.0.0.1", self.port))
        client.sendall(sent)
        return client

    @property
    def log(self) -> str:
        return (self.directory / "stdout").read_text()


@contextmanager
def serve(
    command: Sequence[str] = (*UAA, "serve"), cwd: Path = ROOT, **settings: str
) -> Iterator[Server]:
    """`settings` are environment variables."""
    with tempfile.TemporaryDirectory() as name, (Path(name) / "stdout").open("wb") as log:
        port = settings.setdefault("PORT", str(free_port()))
        inherited = {key: text for key, text in os.environ.items() if not key.startswith("UAA_")}
        environment = inherited | {"UAA_CACHE_DIR": name} | settings
        process = subprocess.Popen(command, cwd=cwd, env=environment, stdout=log)
        server = Server(
            f"http://127.0.0.1:{port}{settings.get('UAA_PATH_PREFIX', '')}/", process, Path(name)
        )
        try:
            _await_health(server)
            yield server
        finally:
            process.terminate()
            process.wait(40)


def _await_health(server: Server) -> None:
    give_up = time.monotonic() + 90
    while time.monotonic() < give_up and server.process.poll() is None:
        try:
            if json.loads(fetch(f"{server.url}healthz"))["status"] == "ok":
                return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{server.log}")
