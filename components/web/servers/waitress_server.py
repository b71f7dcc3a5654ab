"""Waitress, as `uaa serve` runs it on Windows. A slow client holds none of its threads."""

import logging
import time
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress import create_server, wasyncore
from waitress.channel import HTTPChannel

from .. import admission
from ..settings import Settings
from . import timeouts

_SPARE_THREADS = 32  # for what needs no slot
_CONNECTIONS = 500  # `select` takes at most 512 on Windows


class _Stalls:
    """Waitress closes idle connections, but none that trickles or that has stopped reading."""

    def __init__(self) -> None:
        self._due: dict[tuple[HTTPChannel, object], float] = {}

    def close_overdue(self, channels: list[HTTPChannel]) -> None:
        now, earlier, self._due = time.monotonic(), self._due, {}
        for channel in channels:
            if channel.total_outbufs_len:
                awaited, seconds = channel.total_outbufs_len, timeouts.SEND_SECONDS
            elif not channel.requests:
                awaited, seconds = (
                    channel.request or channel.last_activity,
                    timeouts.RECEIVE_SECONDS,
                )
            else:  # it is the client that waits
                continue
            due = self._due[channel, awaited] = earlier.get((channel, awaited), now + seconds)
            if now > due:
                channel.handle_close()


def run(server: Flask, settings: Settings) -> None:
    logging.basicConfig()
    sockets: dict[int, Any] = {}
    waitress = create_server(
        server,
        map=sockets,
        listen=settings.address,
        threads=admission.MOST_ADMITTED + _SPARE_THREADS,
        connection_limit=_CONNECTIONS,
        max_request_body_size=1_000_000,  # it stores a whole body before the app can refuse it
        clear_untrusted_proxy_headers=False,  # the app reads them itself
    )
    stalls = _Stalls()
    with suppress(KeyboardInterrupt):
        while True:
            wasyncore.loop(timeout=1, use_poll=True, map=sockets, count=1)
            stalls.close_overdue([one for one in sockets.values() if isinstance(one, HTTPChannel)])
    waitress.task_dispatcher.shutdown()
