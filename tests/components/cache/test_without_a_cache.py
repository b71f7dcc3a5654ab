"""A long page finishes when the shared cache is out of use.

The clock here ticks once for each map job, so that the page needs several times the time limit.
"""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.serving import callback_body
from components.cache import recent
from components.studies import work
from components.studies.computations import error_map
from components.studies.jobs import Job, Result
from uaa_core.support import deadline

from ..conftest import fresh_client
from .test_cache import ramp

TEXTS = {"order": "3", "sweeps": "8"}


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = SimpleNamespace(seconds=0, monotonic=lambda: clock.seconds)

    def cells(first, **_):
        clock.seconds += 1
        deadline.check()
        return Result({"error": np.full(25, 1 / (1 + first))})

    monkeypatch.setattr(error_map, "cells", cells)
    for module in (work, deadline):
        monkeypatch.setattr(module, "time", clock)
    return clock


@pytest.fixture
def nowhere(tmp_path):
    (tmp_path / "file").touch()
    return tmp_path / "file"


def finish(workers):
    done = 0
    for worker in itertools.islice(workers, 200):
        body = callback_body(TEXTS, "accuracy", done=done)
        answer = worker.post("/_dash-update-component", json=body).json["response"]["answer"][
            "data"
        ]
        assert not answer["errors"]
        done = answer["done"]
        if done == answer["total"]:
            return answer
    pytest.fail("The page never finished.")


@pytest.mark.long
def test_the_accuracy_page_finishes_even_if_a_new_worker_takes_over(nowhere, clock, caplog):
    first, second = fresh_client(nowhere), fresh_client(nowhere)
    changing_over = finish(itertools.chain([first] * 55, itertools.repeat(second)))
    assert clock.seconds > 64 + work.MOST_SECONDS
    assert changing_over == finish(itertools.repeat(first))
    assert "Working without the cache" in caplog.text


def test_its_download_says_what_is_wrong_and_gets_there(nowhere):
    client = fresh_client(nowhere)
    replies = [client.get("/download/accuracy/map.csv") for _ in range(5)]
    assert [reply.status_code for reply in replies] == [503, 503, 503, 503, 200]
    assert "cache is not working" in replies[0].text
    assert replies[0].headers["Retry-After"] == "2"


def test_with_a_cache_too_long_a_download_is_still_refused(tmp_path):
    assert fresh_client(tmp_path).get("/download/accuracy/map.csv").status_code == 422


def test_a_worker_keeps_only_what_it_used_last(monkeypatch):
    monkeypatch.setattr(recent, "MOST_BYTES", 100_000)
    kept = recent.RecentResults(SimpleNamespace(recall=lambda job: None, compute=Job.run))
    favourite, *others = (Job(ramp, {"size": 1000 + n}) for n in range(40))
    for job in (favourite, *others):
        kept.compute(job)
        assert kept.recall(favourite).facts["size"] == 1000
    assert [bool(kept.recall(job)) for job in others] == [False] * 29 + [True] * 10
