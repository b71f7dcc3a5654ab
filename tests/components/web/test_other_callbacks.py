"""A callback that is added to the app is under the same guards as our own."""

import gzip
import json

import pytest
from dash import Input, Output
from dash.exceptions import PreventUpdate

import uaa_core as uaa
from components.studies import work
from components.web import admission
from components.web.application import create_app
from components.web.settings import Settings

from .test_admission import every_slot_taken


@pytest.fixture
def extended(tmp_path, monkeypatch):
    monkeypatch.setattr(admission, "QUEUE_SECONDS", 0)  # so a slot that is not given back shows
    app = create_app(Settings.from_environment({"UAA_CACHE_DIR": str(tmp_path)}))

    @app.callback(Output("level", "children"), Input("well", "value"))
    def ground_level(text):
        if not text:
            raise PreventUpdate
        return float(uaa.bound_states(uaa.Formula(text), 1, "numerical").energy[0])

    return app.server.test_client()


def post(client, text, is_gzipped=False, content_type="application/json"):
    body = {
        "output": "level.children",
        "outputs": {"id": "level", "property": "children"},
        "inputs": [{"id": "well", "property": "value", "value": text}],
    }
    data = json.dumps(body).encode()
    return client.post(
        "/_dash-update-component",
        data=gzip.compress(data) if is_gzipped else data,
        content_type=content_type,
        headers={"Content-Encoding": "gzip"} if is_gzipped else {},
    )


@pytest.mark.parametrize("is_gzipped", [False, True])
def test_it_is_answered_within_the_size_limit(extended, is_gzipped):
    reply = post(extended, "y^2", is_gzipped)
    assert reply.json["response"]["level"]["children"] == pytest.approx(1)
    assert "Content-Security-Policy" in reply.headers
    assert post(extended, "y^2" + " " * 70_000, is_gzipped).status_code == 413
    assert post(extended, "y^2", is_gzipped, "text/plain").status_code == 400


def test_it_stops_at_the_time_limit(extended, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(work, "MOST_SECONDS", -1)
        reply = post(extended, "y^2")
    assert (reply.status_code, "one request may take" in reply.text) == (422, True)
    assert uaa.bound_states(uaa.Formula("y^2"), 1).energy == pytest.approx([1])  # with no limit


def test_it_waits_for_a_slot(extended, monkeypatch):
    with every_slot_taken(extended, monkeypatch):
        assert post(extended, "y^2").status_code == 503
    assert post(extended, "y^2").status_code == 200


def test_its_own_failure_is_logged_and_gives_the_slot_back(extended, caplog):
    statuses = [post(extended, text).status_code for text in ("y^", "", "y^", "", "y^2")]
    assert statuses == [500, 204, 500, 204, 200]
    assert "InputError" in caplog.text
