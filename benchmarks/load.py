"""Thirty users for two minutes, against a server of our own: `python -m benchmarks.load`."""

import gzip
import hashlib
import math
import random
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import psutil

from .report import show
from .serving import Server, serve

USERS = 30
SECONDS = 120
INTERVAL = 2.0


@dataclass
class Exchange:
    texts: dict[str, str]
    seconds: float
    digest: str | None  # None if it failed


def _digest(server: Server, texts: dict[str, str]) -> str | None:
    try:
        body = gzip.decompress(server.post(texts, encoding="gzip"))
    except OSError:
        return None
    return hashlib.sha256(body).hexdigest() if b'"figures"' in body else None


def _user(server: Server, seed: int, began: float) -> list[Exchange]:
    """Each new value counts from when it was due, so that a slow answer cannot hide the next."""
    chance = random.Random(seed)
    texts, exchanges = {"k": "5", "beta": "1"}, []
    due = began + chance.uniform(0, INTERVAL)
    while due < began + SECONDS:
        time.sleep(max(0, due - time.monotonic()))
        value = math.exp(chance.uniform(math.log(0.1), math.log(50)))
        texts = texts | {chance.choice(["k", "beta"]): repr(value)}
        digest = _digest(server, texts)
        exchanges.append(Exchange(texts, time.monotonic() - due, digest))
        due += INTERVAL
    return exchanges


def main() -> None:
    with serve(UAA_WORKERS="2") as server, ThreadPoolExecutor(USERS) as pool:
        began = time.monotonic() + 1
        users = [pool.submit(_user, server, seed, began) for seed in range(USERS)]
        memory = []
        for _ in range(4):
            time.sleep(SECONDS / 4)
            workers = psutil.Process(server.process.pid).children()
            memory.append(np.array([worker.memory_info().rss / 1e6 for worker in workers]))
        exchanges = [exchange for user in users for exchange in user.result()]
    times = [1e3 * exchange.seconds for exchange in exchanges]
    show(f"Failures in {len(exchanges)} requests", sum(not e.digest for e in exchanges), "", most=0)
    show("Median", float(np.median(times)), "ms")
    show("95th percentile", float(np.percentile(times, 95)), "ms", most=500)
    show("Largest worker", float(np.max(memory)), "MB", most=300)
    show("Its growth after the first 30 s", float((memory[-1] - memory[0]).max()), "MB")
    with serve(UAA_WORKERS="1") as fresh:
        differing = sum(_digest(fresh, each.texts) != each.digest for each in exchanges)
    show("Answers that differ from serial, uncached ones", differing, "", most=0)


if __name__ == "__main__":
    main()
