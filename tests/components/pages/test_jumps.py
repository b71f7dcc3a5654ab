"""A square barrier on the pages that show a mode."""

import numpy as np

from .test_pages import points

BARRIER = {"pot": "formula", "f": "25*step(1 - abs(x))", "k": "4"}


def test_the_explorer_draws_what_has_a_meaning_and_names_what_has_none(ask):
    figures = ask(BARRIER)["figures"]
    for name in ("control", "validity"):
        assert "No meaning across a jump" in figures[name]["layout"]["annotations"][0]["text"]
    y, size = points(figures["solutions"], "UAA")
    np.testing.assert_allclose(size[y > 1], 8**-0.5, rtol=1e-6)
    shaded = [each for each in figures["solutions"]["layout"]["shapes"] if each["type"] == "rect"]
    np.testing.assert_allclose([[each["x0"], each["x1"]] for each in shaded], [[-1, 1]], atol=1e-6)
    assert all(figures[name]["data"] for name in ("errors", "g", "zeta"))


def test_the_accuracy_page_scans_the_order_without_the_variation(ask):
    figure = ask(BARRIER, "accuracy")["figures"]["order"]
    assert (points(figure, "Envelope error")[1] < 1e-12).all()
