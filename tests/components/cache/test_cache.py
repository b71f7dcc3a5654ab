"""The cache can never change an answer, or take the app down."""

import errno
import mmap
import os
import pickle
import shutil
import signal
import stat
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
import redis
from flask import Flask

import uaa_core as uaa
from components.cache import LARGEST_ENTRY, ResultCache, codec
from components.studies import work
from components.studies.jobs import Job, Result
from components.web.application import create_app
from components.web.settings import Settings

from ...conftest import ask_of

calls = []


def ramp(size, potential=None):
    calls.append(size)
    return Result({"x": np.arange(float(size))}, {"size": size, "bound": np.inf})


class Rig:
    def __init__(self, **environment):
        self.settings = Settings.from_environment({"UAA_WORKERS": "1"} | environment)
        self.cache = ResultCache(Flask(__name__), self.settings)

    def computed(self, size=100):
        """Whether it had to be computed. Either way the answer must be right."""
        calls.clear()
        result = work.Memory(self.cache).compute(Job(ramp, {"size": size}))
        np.testing.assert_array_equal(result.table["x"], np.arange(size))
        assert result.facts == {"size": size, "bound": np.inf}
        return bool(calls)

    @property
    def entries(self):
        return list(self.settings.cache_directory.iterdir())

    @property
    def charged(self):
        """The bytes that tmpfs would count."""
        return mmap.PAGESIZE * sum(
            -(-entry.stat().st_size // mmap.PAGESIZE) for entry in self.entries
        )


@pytest.fixture
def rig(tmp_path):
    made = Rig(UAA_CACHE_DIR=str(tmp_path), UAA_CACHE_MEGABYTES="1")
    assert made.computed()
    return made


def test_workers_share_it_in_private(rig, tmp_path):
    assert not Rig(UAA_CACHE_DIR=str(tmp_path)).computed()
    assert stat.S_IMODE(rig.settings.cache_directory.stat().st_mode) == 0o700


def test_keys():
    def key(size, potential=None):
        return Job(ramp, {"size": size, "potential": potential}).key

    assert key(1) == key(1.0) == key(np.float64(1))
    different = [
        key(1),
        key(1 + 2e-16),
        key("1"),
        key((1,)),
        key(1, "None"),
        key((1, 2), 3),
        key(1, (2, 3)),
    ]
    different += [
        key(1, each)
        for each in (
            uaa.Hybrid(1),
            uaa.DressedMetric(1),
            uaa.Formula("h", h=1),
            uaa.Formula("h", h=1 + 2e-16),
        )
    ]
    assert len(set(different)) == len(different)
    with pytest.raises(TypeError):
        key([1])


def test_potentials_that_print_alike_have_their_own_keys():
    @dataclass(frozen=True, eq=False)
    class Sampled(uaa.Potential):
        values: np.ndarray
        strip = 1.0

    one, same, other = (Sampled(np.arange(2000.0)) for _ in range(3))
    other.values[1000] += 1e-9
    assert repr(one) == repr(other)
    keys = [Job(ramp, {"size": 1, "potential": each}).key for each in (one, same, other)]
    assert keys[0] == keys[1] != keys[2]


def test_an_upgrade_starts_afresh(rig, tmp_path, monkeypatch):
    monkeypatch.setattr("components.cache.solver_version", lambda: "next")
    assert Rig(UAA_CACHE_DIR=str(tmp_path)).computed()


def test_every_flipped_bit_and_every_truncation_is_noticed(rig):
    (entry,) = rig.entries
    good = entry.read_bytes()
    for place in range(4, len(good), 13):  # the first four bytes are the backend's expiry time
        entry.write_bytes(good[:place] + bytes([good[place] ^ 1 << place % 8]) + good[place + 1 :])
        assert rig.computed()
    for length in (0, 2, 4, 30, len(good) - 1):
        entry.write_bytes(good[:length])
        assert rig.computed()
    assert not rig.computed()


def test_a_pickle_is_never_loaded(rig, tmp_path):
    class Trap:
        def __reduce__(self):
            return Path.touch, (tmp_path / "sprung",)

    rig.entries[0].write_bytes(bytes(4) + pickle.dumps(Trap()))
    assert rig.computed()
    assert not (tmp_path / "sprung").exists()


def test_an_entry_under_the_wrong_name_is_noticed():
    assert codec.decode("other", codec.encode("key", ramp(3))) is None


def test_a_deleted_directory_comes_back(rig):
    shutil.rmtree(rig.settings.cache_directory)
    assert rig.computed()
    assert not rig.computed()


def test_a_full_disk(rig, monkeypatch):
    def no_space(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(codec.Verbatim, "dump", no_space)
    assert rig.computed(7)
    assert rig.computed(7)


def test_a_directory_that_cannot_be_made_or_trusted(tmp_path):
    (tmp_path / "file").touch()
    assert Rig(UAA_CACHE_DIR=str(tmp_path / "file")).computed()
    linked = Rig(UAA_CACHE_DIR=str(tmp_path))
    (tmp_path / "elsewhere").mkdir()
    linked.settings.cache_directory.symlink_to(tmp_path / "elsewhere")
    assert linked.computed()
    assert not linked.entries


def test_it_is_bounded_in_bytes_and_keeps_the_newest(rig, tmp_path):
    (tmp_path / "not ours").write_bytes(bytes(2_000_000))
    for size in range(5000, 5100):
        rig.computed(size)
        assert rig.charged <= 1e6
    assert not rig.computed(5099)
    assert rig.computed(5000)
    assert (tmp_path / "not ours").exists()


def test_small_entries_count_as_whole_pages(rig):
    for size in range(400):
        rig.computed(size)
    assert 0.5e6 < rig.charged <= 1e6


def test_the_containers_eight_workers_keep_the_largest_entries(tmp_path):
    container = {"UAA_CACHE_DIR": str(tmp_path), "UAA_CACHE_MEGABYTES": "48", "UAA_WORKERS": "8"}
    workers, largest = [Rig(**container) for _ in range(8)], LARGEST_ENTRY // 8 - 100
    for turn, size in enumerate([largest, 325_000, 170_000] * 8):
        writer, reader = workers[turn % 8], workers[turn % 8 - 1]
        assert writer.computed(size - turn)
        assert not reader.computed(size - turn)
        assert writer.charged <= 48e6
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda n: workers[n].computed(largest - 50 - n), range(8)))
    assert 24e6 < workers[0].charged <= 48e6
    assert all(workers[0].computed(largest + 200) for _ in range(2))


def test_redis_is_shared_and_checked(redis_server):
    first, second = (Rig(UAA_REDIS_URL=redis_server.url) for _ in range(2))
    assert first.computed()
    assert not second.computed()
    store = redis.from_url(redis_server.url)
    (key,) = store.keys()
    assert store.ttl(key) > 0
    store.setbit(key, 4000, 1 - store.getbit(key, 4000))
    assert second.computed()


@pytest.mark.parametrize("fault", ["down", "frozen"])
def test_the_page_outlives_redis(redis_server, ask, fault, caplog):
    client = create_app(
        Settings.from_environment({"UAA_REDIS_URL": redis_server.url})
    ).server.test_client()
    assert ask_of(client, {"k": "3"}) == ask({"k": "3"})
    if fault == "down":
        redis_server.terminate()
        redis_server.wait()
    else:
        os.kill(redis_server.pid, signal.SIGSTOP)
    try:
        for k in ("3", "4"):
            assert ask_of(client, {"k": k}) == ask({"k": k})
    finally:
        redis_server.send_signal(signal.SIGCONT)
    assert "Working without the cache" in caplog.text
