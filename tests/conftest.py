import os
from collections import Counter

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

from benchmarks.serving import callback_body
from components.web.application import create_app
from components.web.settings import Settings


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="run the long searches as well")


def pytest_collection_modifyitems(config, items):
    """Without --long, leave out each test marked `long`, but for the first `after` cases."""
    if config.getoption("--long"):
        return
    cases, quick, long = Counter(), [], []
    for item in items:
        test, mark = item.nodeid.partition("[")[0], item.get_closest_marker("long")
        cases[test] += 1
        (long if mark and cases[test] > mark.kwargs.get("after", 0) else quick).append(item)
    config.hook.pytest_deselected(items=long)
    items[:] = quick


def unavailable(what):
    """On a laptop a missing program skips its tests. In CI it fails them."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed")


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    settings = Settings.from_environment({"UAA_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))})
    return create_app(settings).server.test_client()


def ask_of(client, texts=None, page="", **more):
    """The last answer, after as many requests as the page needs."""
    body, done = callback_body(texts or {}, page, **more), 0
    while True:
        response = client.post("/_dash-update-component", json=body)
        assert response.status_code == 200, response.text
        answer, session = (
            response.json["response"][name]["data"] for name in ("answer", "session")
        )
        if answer["done"] == answer["total"]:
            return answer
        assert answer["done"] > done
        body, done = callback_body({}, session=session, tables=more.get("tables")), answer["done"]


@pytest.fixture(scope="session")
def ask(client):
    return lambda *arguments, **more: ask_of(client, *arguments, **more)
