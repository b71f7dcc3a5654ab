"""Load on a server of our own: `python -m benchmarks.load`, and see `--help`."""

import argparse
import gzip
import hashlib
import json
import math
import random
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from timeit import timeit
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from .report import show
from .serving import HEAVY, STALLS, UAA, WAITRESS, Server, fetch, serve

INTERVAL = 2.0
STALLED_OF_EACH_KIND = 60
HEAVY_DOWNLOADS = 8


@dataclass
class Exchange:
    asked: dict[str, Any]  # the events, and the session that they change
    seconds: float
    digest: str | None  # of the figures; None if it failed


def _ask(server: Server, asked: dict[str, Any]) -> tuple[str | None, dict[str, Any]]:
    """The digest of the figures, and the session that a browser would send next."""
    try:
        reply = json.loads(gzip.decompress(server.post({}, encoding="gzip", **asked)))["response"]
    except OSError:
        return None, asked["session"]
    figures = reply["answer"]["data"]["figures"]
    digest = hashlib.sha256(json.dumps(figures).encode()).hexdigest()
    return digest if figures else None, reply["session"]["data"]


def _user(
    server: Server, session: dict[str, Any], seed: int, began: float, seconds: float
) -> list[Exchange]:
    """Each new value counts from when it was due, so that a slow answer cannot hide the next."""
    chance, exchanges = random.Random(seed), []
    due = began + chance.uniform(0, INTERVAL)
    while due < began + seconds:
        time.sleep(max(0, due - time.monotonic()))
        value = math.exp(chance.uniform(math.log(0.1), math.log(50)))
        edit = "edit", {chance.choice(["k", "beta"]): repr(value)}
        asked = {"events": [edit], "session": session}
        digest, session = _ask(server, asked)
        exchanges.append(Exchange(asked, time.monotonic() - due, digest))
        due += INTERVAL
    return exchanges


def ordinary_load(command: tuple[str, ...], count: int, seconds: float) -> None:
    with serve(command, UAA_WORKERS="2") as server, ThreadPoolExecutor(count) as pool:
        _, opened = _ask(server, {"session": None})
        began = time.monotonic() + 1
        users = [pool.submit(_user, server, opened, seed, began, seconds) for seed in range(count)]
        memory = []
        for _ in range(4):
            time.sleep(seconds / 4)
            parent = psutil.Process(server.process.pid)
            workers = parent.children() or [parent]
            memory.append(np.array([worker.memory_info().rss / 1e6 for worker in workers]))
        exchanges = [exchange for user in users for exchange in user.result()]
    times = [1e3 * exchange.seconds for exchange in exchanges]
    show(f"Failures in {len(exchanges)} requests", sum(not e.digest for e in exchanges), "", most=0)
    show("Median", float(np.median(times)), "ms")
    show("95th percentile", float(np.percentile(times, 95)), "ms", most=500)
    show("Largest worker", float(np.max(memory)), "MB", most=300)
    show(
        f"Its growth after the first {seconds / 4:g} s", float((memory[-1] - memory[0]).max()), "MB"
    )
    with serve(UAA_WORKERS="1") as fresh:
        differing = sum(_ask(fresh, each.asked)[0] != each.digest for each in exchanges)
    show("Answers that differ from serial, uncached ones", differing, "", most=0)


def slow_clients(command: tuple[str, ...]) -> None:
    """On one worker, so that no idle one can answer instead."""
    with serve(command, UAA_WORKERS="1") as server, ExitStack() as clients:
        probes: dict[str, Callable[[], bytes]] = {
            "Health check": lambda: fetch(f"{server.url}healthz"),
            "Static file": lambda: fetch(f"{server.url}assets/style.css"),
            "Cached explorer": lambda: server.post({}, encoding="gzip"),
            "Cached Accuracy page": lambda: server.post({}, "accuracy", "gzip", done=999),
        }
        for probe in probes.values():
            probe()
        for sent in [*STALLS.values()] * STALLED_OF_EACH_KIND:
            clients.enter_context(server.stall(sent))
        for n in range(HEAVY_DOWNLOADS):
            path = f"download/explorer/mode.{('csv', 'json')[n % 2]}"
            query = urlencode(HEAVY | {"k": 990 + n})
            sent = f"GET /{path}?{query} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
            clients.enter_context(server.stall(sent))
        slowest, end = dict.fromkeys(probes, 0.0), time.monotonic() + 15
        while time.monotonic() < end:
            for name, probe in probes.items():
                slowest[name] = max(slowest[name], timeit(probe, number=1))
            time.sleep(0.1)
    for name, seconds in slowest.items():
        show(f"{name}, at its slowest", 1e3 * seconds, "ms", most=1000)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--slow-clients", action="store_true", help="in place of ordinary users")
    parser.add_argument("--waitress", action="store_true", help="the server for Windows")
    options = parser.parse_args()
    command = (sys.executable, "-c", WAITRESS) if options.waitress else (*UAA, "serve")
    if options.slow_clients:
        slow_clients(command)
    else:
        ordinary_load(command, options.users, options.seconds)


if __name__ == "__main__":
    main()
