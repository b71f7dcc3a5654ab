"""Gunicorn's threaded worker, with the time limits on clients that it lacks."""

import errno
import socket
import time
from contextlib import suppress
from types import FrameType
from typing import Any
from weakref import WeakSet

from gunicorn.util import close_graceful  # type: ignore[import-untyped]
from gunicorn.workers.gthread import TConn, ThreadWorker  # type: ignore[import-untyped]

from . import timeouts

_AN_INSTANT = 0.001  # enough to read what has arrived already


class _ClientSocket(socket.socket):
    """Reports a stalled client as one that hung up, which gunicorn takes quietly."""

    request_due = 0.0

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        self.settimeout(max(self.request_due - time.monotonic(), _AN_INSTANT))
        try:
            return super().recv(size, flags)
        except TimeoutError:
            raise self._hang_up() from None

    def sendall(self, data: Any, flags: int = 0, /) -> None:
        self.settimeout(timeouts.SEND_SECONDS)
        unsent = memoryview(data)
        try:
            while unsent:  # the built-in loop would time the whole, and not each pause
                unsent = unsent[self.send(unsent, flags) :]
        except TimeoutError:
            raise self._hang_up() from None

    def _hang_up(self) -> OSError:
        self.shutdown(socket.SHUT_RDWR)
        return ConnectionResetError(errno.ECONNRESET, "the client stalled")


class TimedWorker(ThreadWorker):  # type: ignore[misc]
    def init_process(self) -> None:
        self._clients: WeakSet[socket.socket] = WeakSet()
        super().init_process()

    def enqueue_req(self, conn: TConn) -> None:
        if not conn.initialized:
            conn.sock = _ClientSocket(fileno=conn.sock.detach())
            conn.data_ready = True  # a silent client needs no rule of its own
            self._clients.add(conn.sock)
        super().enqueue_req(conn)

    def handle_quit(self, sig: int, frame: FrameType | None) -> None:
        """Ctrl-C should not wait for the spare connection that a browser opens."""
        for client in list(self._clients):
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)
        super().handle_quit(sig, frame)

    def handle(self, conn: TConn) -> bool:
        """Serve one request, in a thread of the pool. Returns whether the connection stays."""
        conn.sock.request_due = time.monotonic() + timeouts.RECEIVE_SECONDS
        stays = bool(super().handle(conn))
        if not stays:
            _await_goodbye(conn.sock)
        return stays


def _await_goodbye(client: socket.socket) -> None:
    """Gunicorn would wait 2 s for each client to close, in the loop that accepts all the others."""
    with suppress(OSError):
        close_graceful(socket.fromfd(client.fileno(), client.family, client.type))
        client.shutdown(socket.SHUT_RD)
