"""The bound on computing, as a callback meets it."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from benchmarks.serving import callback_body
from components.studies.jobs import Job
from components.web import admission

from ...conftest import ask_of
from ..conftest import fresh_client


def post(client, texts):
    return client.application.test_client().post(
        "/_dash-update-component", json=callback_body(texts)
    )


@contextmanager
def every_slot_taken(client, monkeypatch):
    begun, release, run = threading.Semaphore(0), threading.Event(), Job.run

    def held(job):
        begun.release()
        assert release.wait(60)
        return run(job)

    monkeypatch.setattr(Job, "run", held)
    with ThreadPoolExecutor() as pool:
        holders = [pool.submit(post, client, {"k": f"1{n}"}) for n in range(admission.COMPUTING[0])]
        try:
            assert all(begun.acquire(timeout=60) for _ in holders)
            yield
        finally:
            release.set()
    assert all(holder.result().status_code == 200 for holder in holders)


@pytest.mark.parametrize(
    ("name", "value"), [("COMPUTING", (2, 0)), ("QUEUE_SECONDS", 0.05)], ids=["full", "too long"]
)
def test_past_the_queue_is_a_503(name, value, tmp_path, monkeypatch):
    monkeypatch.setattr(admission, name, value)
    client = fresh_client(tmp_path)
    cached = ask_of(client)
    with every_slot_taken(client, monkeypatch):
        for refusal in (post(client, {"k": "7"}), client.get("/download/explorer/mode.csv?k=7")):
            assert (refusal.status_code, refusal.headers["Retry-After"]) == (503, "2")
            assert refusal.headers.getlist("Content-Type") == ["text/plain; charset=utf-8"]
            assert refusal.text == "The server is busy, so try again in a moment.\n"
        assert ask_of(client) == cached
        assert "k" in ask_of(client, {"k": "none"})["errors"]
    assert ask_of(client, {"k": "7"})["figures"]


@pytest.mark.long
def test_a_hundred_users_at_once_all_queue(tmp_path, monkeypatch):
    monkeypatch.setattr(admission, "QUEUE_SECONDS", 120)
    client = fresh_client(tmp_path)
    with ThreadPoolExecutor(100) as pool:
        replies = pool.map(lambda n: post(client, {"k": f"2.{n}", "n": "101"}), range(100))
        assert {reply.status_code for reply in replies} == {200}


def test_computations_within_the_head_start_do_not_overlap(tmp_path, monkeypatch):
    monkeypatch.setattr(admission, "HEAD_START_SECONDS", 60)
    client, run, events = fresh_client(tmp_path), Job.run, []

    def noted(job):
        events.append("begun")
        result = run(job)
        events.append("ended")
        return result

    monkeypatch.setattr(Job, "run", noted)
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda n: post(client, {"k": f"2.{n}"}), range(6)))
    assert events == ["begun", "ended"] * 12  # each has its mode, and its T and R


def test_a_refusal_gives_its_slot_back(tmp_path, monkeypatch):
    monkeypatch.setattr(admission, "QUEUE_SECONDS", 0)
    client = fresh_client(tmp_path)
    assert [client.get("/download/explorer/mode.csv?f=1/y").status_code for _ in range(3)] == [
        422
    ] * 3
