"""What each event does to a session, without a browser."""

import pytest

from benchmarks.serving import callback_body
from components.web.session import Session


class Visitor:
    def __init__(self, client, page="", query="v=1"):
        self.client, self.session = client, vars(Session())
        self.does(("go", page), ("mounted", page), ("open", query))

    def does(self, *events):
        body = callback_body({}, events=events, session=self.session)
        reply = self.client.post("/_dash-update-component", json=body).json
        self.session, self.answer = (reply["response"][n]["data"] for n in ("session", "answer"))
        self.updates = reply.get("sideUpdate", {})
        return self.answer["texts"]


def test_a_slider_sends_no_more_than_it_changes(client):
    user = Visitor(client, query="v=1&k=5&beta=2")
    assert {"verdict", "field-k", "legend-errors"} <= user.updates.keys()
    user.does(("edit", {"beta": "2.1"}))
    assert user.updates.keys() == {"verdict"}
    user.does(("mounted", ""))
    assert {"verdict", "field-k", "legend-errors"} <= user.updates.keys()


def test_a_choice_brings_back_the_values_last_used_with_it(client):
    user = Visitor(client, query="v=1&k=2.5&zoom=0:1")
    assert user.does(("edit", {"pot": "zerilli"}))["k"] == "0.4"
    user.does(("edit", {"k": "0.3"}))
    texts = user.does(("edit", {"pot": "pt"}))
    assert (texts["k"], texts["zoom"]) == ("2.5", "")
    assert user.does(("edit", {"pot": "zerilli"}))["k"] == "0.3"
    assert user.does(("edit", {"pot": "pt"}), ("edit", {"k": "7"}))["k"] == "7"


def test_each_page_keeps_its_zoom_its_pins_and_its_example(client):
    user = Visitor(client, query="v=1&sweeps=1&zoom=0:1&pin=k:2")
    for sweeps, typed in (("6", "4"), ("4", "5")):
        texts = user.does(("go", "bounce"))
        assert (texts["sweeps"], texts["zoom"], user.answer["pins"]) == (sweeps, "", [])
        texts = user.does(("edit", {"sweeps": typed}), ("go", ""))
        assert (texts["sweeps"], texts["zoom"], len(user.answer["pins"])) == ("1", "0:1", 1)


def test_a_refused_text_does_not_follow_to_another_page(client):
    user = Visitor(client, query="v=1&order=2")
    user.does(("edit", {"order": "abc"}))
    assert "order" in user.answer["errors"]
    assert user.does(("go", "wells"))["order"] == "2"


@pytest.mark.parametrize("way_out", [[0], [-1, -1], [-9]])
def test_a_tour_gives_the_speakers_state_back(client, way_out):
    user = Visitor(client, query="v=1&k=3&pin=k:2")
    own = user.answer["query"]
    for _ in range(2):
        assert user.does(("step", 1), ("step", 1))["beta"] == "4.9"
        assert user.answer["pins"] == []
        user.does(*(("step", by) for by in way_out))
        assert user.answer["query"] == own


def test_what_a_link_ignored_is_said_until_the_next_event(client):
    user = Visitor(client, query="k=x" + "".join(f"&unknown{n}=1" for n in range(150)))
    user.does()
    assert "ignored: k=x" in user.answer["notices"][0]
    user.does(("edit", {"k": "2"}))
    assert user.answer["notices"] == []


def test_names_that_a_formula_no_longer_has_do_not_pile_up(client):
    user = Visitor(client, query="v=1&f=sech(y)&n=11")
    user.does(("set", {f"p.a{n}": "2" for n in range(100)}))
    assert sum(key.startswith("p.") for key in user.session["texts"]) == 20
    assert user.does(("edit", {"f": "a99*sech(y)"}))["p.a99"] == "2"


def test_a_fault_in_a_folded_control_unfolds_it(client):
    user = Visitor(client)
    assert "field-ymax" not in user.updates
    user.does(("set", {"ymax": "x"}))
    assert "field-ymax" in user.updates
