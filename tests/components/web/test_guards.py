import copy
import gzip
import json
import mimetypes
import re

import pytest

from benchmarks.serving import PLOTLY_PATH, callback_body
from components.figures import PLOTLY_SCRIPT
from components.web.application import create_app
from components.web.settings import SettingError, Settings, available_cores

from ..conftest import fresh_client

CALLBACK = "/_dash-update-component"
JUNK = [None, True, -1, 1.5, 1e308, "", "x", "\ud800", [], [[]], {}, {"a": 1}, "9" * 20_000]


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


@pytest.mark.long
def test_no_damage_to_a_callback_gives_a_500(client):
    good, statuses = (
        callback_body({"k": "5"}, pins=[{"beta": "2"}], events=[("edit", {"n": "11"})]),
        set(),
    )
    for *parents, last in list(paths(good))[1:]:
        for junk in [*JUNK, ...]:
            body = holder = copy.deepcopy(good)
            for key in parents:
                holder = holder[key]
            if junk is ...:
                del holder[last]
            else:
                holder[last] = junk
            statuses.add(
                client.post(
                    CALLBACK, data=json.dumps(body), content_type="application/json"
                ).status_code
            )
    assert statuses == {200, 400}


@pytest.mark.parametrize(
    "data", [b"", b"{", b"\xff\xfe\x00", b"[]", b"null", b"[" * 50_000, b'{"output": NaN}']
)
def test_a_body_that_is_not_a_callback(client, data):
    assert client.post(CALLBACK, data=data, content_type="application/json").status_code == 400


def test_extra_fields_and_queries_do_no_harm(client):
    body = callback_body({}) | {"customComponentProps": []}
    assert client.post(f"{CALLBACK}?cacheKey=1&job=2&endId=%00", json=body).status_code == 200
    for extra in ({"state": 7}, {"changedPropIds": 3}, {"output": "nothing.data"}):
        assert client.post(CALLBACK, json=body | extra).status_code == 400
    assert (
        client.post(CALLBACK, data=json.dumps(body), content_type="text/plain").status_code == 400
    )


@pytest.mark.parametrize("slug", [None, 3, [], "nothing"])
def test_a_page_that_does_not_exist_is_not_laid_out(client, slug):
    listed = client.get("/_dash-dependencies").json
    (found,) = (each for each in listed if each["inputs"][0]["id"] == "route")
    outputs = [name.split(".") for name in found["output"].strip(".").split("...")]
    body = {
        "output": found["output"],
        "outputs": [{"id": name, "property": prop} for name, prop in outputs],
        "state": [found["state"][0] | {"value": True}],
    }
    for value, status in (("wells", 200), (slug, 400)):
        sent = body | {"inputs": [found["inputs"][0] | {"value": value}]}
        assert client.post(CALLBACK, json=sent).status_code == status


def test_limits_are_stated(client):
    response = client.post(CALLBACK, json=callback_body({}) | {"padding": "x" * 70_000})
    assert (response.status_code, "64000 bytes" in response.text) == (413, True)
    assert "at most 4" in client.post(CALLBACK, json=callback_body({}, pins=[{}] * 5)).text


def test_only_tables_may_make_a_request_larger(client):
    def status(**more):
        padding = {"padding": "x" * more.pop("padding", 0)}
        return client.post(CALLBACK, json=callback_body({}, **more) | padding).status_code

    assert status(tables={"a": bytes(450_000)}) == 200
    assert status(tables={"a": bytes(225_000), "b": bytes(225_003)}) == 400
    assert status(tables={"a": bytes(500_000)}) == 413
    assert status(tables={"a": bytes(100_000)}, padding=70_000) == 413
    assert status(tables={"a" * 1001: b"1"}) == 400


@pytest.mark.parametrize("sent", [*JUNK[:-3], {"a": 1}, {"a": "é"}, {"a": "not base64"}])
def test_tables_of_the_wrong_shape_are_refused(client, sent):
    body = json.dumps(callback_body({}, events=[("tables", sent)]))
    assert client.post(CALLBACK, data=body, content_type="application/json").status_code == 400
    for posted in ({"tables": sent}, sent):
        options = {"data": json.dumps(posted), "content_type": "application/json"}
        assert client.post("/download/wells/levels.csv", **options).status_code == 400


def test_headers(client, tmp_path):
    headers = client.get("/").headers
    policy = dict(
        part.strip().split(" ", 1) for part in headers["Content-Security-Policy"].split(";")
    )
    assert policy["default-src"] == "'self'"
    assert "unsafe" not in policy["script-src"]
    assert (policy["frame-ancestors"], headers["X-Frame-Options"]) == ("'none'", "DENY")
    assert headers["X-Content-Type-Options"] == "nosniff"

    settings = Settings.from_environment(
        {"UAA_FRAME_ANCESTORS": "https://wiki.example.org", "UAA_CACHE_DIR": str(tmp_path)}
    )
    headers = create_app(settings).server.test_client().get("/").headers
    assert headers["Content-Security-Policy"].endswith("frame-ancestors https://wiki.example.org")
    assert "X-Frame-Options" not in headers


def test_static_files_are_local_compressed_and_cached(client):
    page = client.get("/").text
    assert '"ui":false' in page
    for address in re.findall(r'(?:src|href)="([^"]+\.(?:js|css)[^"]*)"', page):
        response = client.get(address, headers={"Accept-Encoding": "gzip"})
        assert address.startswith("/")
        assert response.cache_control.max_age >= 10**7, address
        is_tiny = len(response.data) < 500  # Flask-Compress leaves those as they are
        assert response.content_encoding == "gzip" or is_tiny, address
    for encoding, unpack in (("gzip", gzip.decompress), ("identity", bytes)) * 2:
        headers = {"Accept-Encoding": encoding}
        plotly = client.get(f"/{PLOTLY_PATH}", headers=headers)
        assert unpack(plotly.data) == PLOTLY_SCRIPT.read_bytes()
        assert (plotly.mimetype, "Accept-Encoding" in plotly.vary) == ("text/javascript", True)
        headers["If-None-Match"] = plotly.headers["ETag"]
        assert client.get(f"/{PLOTLY_PATH}", headers=headers).status_code == 304
    answer = client.post(CALLBACK, json=callback_body({}), headers={"Accept-Encoding": "gzip"})
    assert b"verdict" in gzip.decompress(answer.data)


@pytest.mark.parametrize("name", ["mode.csv", "mode.json"])
def test_downloads_are_compressed(client, name):
    address = f"/download/explorer/{name}"
    packed = client.get(address, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == client.get(address).data


def test_a_registry_that_calls_scripts_plain_text(tmp_path, monkeypatch):
    mimetypes.init()
    for extension in (".js", ".mjs", ".css"):
        monkeypatch.setitem(mimetypes.types_map, extension, "text/plain")
    client = fresh_client(tmp_path)
    found = re.findall(r'(?:src|href)="([^"]+\.(js|css)\b[^"]*)"', client.get("/").text)
    served = {(kind, client.get(address).mimetype) for address, kind in found}
    assert served == {("js", "text/javascript"), ("css", "text/css")}
    assert mimetypes.guess_type("module.mjs")[0] == "text/javascript"


@pytest.mark.parametrize(
    ("headers", "origin"),
    [
        ({"Host": "my_app"}, "http://my_app"),
        ({"Host": "my_app:8050", "X-Forwarded-Proto": "https"}, "https://my_app:8050"),
        ({"Host": "[::1]:8050"}, "http://[::1]:8050"),
        ({"Host": "app", "X-Forwarded-Host": "my_site.test"}, "http://my_site.test"),
        ({"Host": "app", "X-Forwarded-Proto": "http, https"}, "https://app"),
        ({"Host": "app", "X-Forwarded-Proto": "gopher"}, "http://app"),
        ({"Host": "app", "X-Forwarded-Host": "not a/host"}, "http://127.0.0.1:8050"),
    ],
)
def test_the_link_in_an_export(client, headers, origin):
    link = client.get("/download/explorer/mode.json", headers=headers).json["link"]
    assert link.startswith(f"{origin}/?v=1")


def test_a_redirect_on_a_host_with_an_underscore(tmp_path):
    client = fresh_client(tmp_path, UAA_PATH_PREFIX="/uaa")
    assert client.get("/uaa?k=2", headers={"Host": "my_app"}).location == "/uaa/?k=2"


@pytest.mark.parametrize(
    "path",
    [
        "/nothing",
        "/_mcp",
        "/console",
        "/assets/../app.py",
        "/_dash-component-suites/os/x.js",
        "/_dash-component-suites/dash/x.js",
    ],
)
def test_nothing_else_is_served(client, path):
    assert client.get(path).status_code == 404


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORT", "0"),
        ("UAA_WORKERS", "many"),
        ("UAA_REDIS_URL", "cache:6379"),
        ("UAA_PATH_PREFIX", '/"><'),
        ("UAA_FRAME_ANCESTORS", "*; script-src *"),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(SettingError, match=name):
        Settings.from_environment({name: value})


def test_workers_follow_the_containers_quota(tmp_path, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    assert available_cores(tmp_path) == 64
    for quota, cores in (("max 100000", 64), ("250000 100000", 3)):
        (tmp_path / "cpu.max").write_text(quota)
        assert available_cores(tmp_path) == cores


def test_half_a_surrogate_pair_is_refused(client):
    """Dash answers with orjson wherever that is installed, and orjson cannot write one."""
    reply = client.post("/_dash-update-component", json=callback_body({"k": "\ud800"}))
    assert reply.status_code == 400
