"""The numbers that each page leads with, and what pins do to them."""

import random
import re

import pytest

from components.cli import commands
from components.inputs.numbers import shown
from components.pages import PAGES

from ..closed_forms import sech_squared_transmission
from ..web.test_session import Visitor

_PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")


def large(answer):
    found = (one for one in answer["verdict"]["answers"] if one["is_large"])
    return {one["symbol"] or one["meaning"]: one["text"] for one in found}


def is_right(text, true):
    """To one unit in its last place."""
    digits, _, power = text.translate(_PLAIN).partition(" × 10")
    unit = 10.0 ** (int(power or 0) - len(digits.partition(".")[2]))
    return abs(float(digits) * 10.0 ** int(power or 0) - true) <= unit


@pytest.mark.parametrize("seed", range(6))
def test_t_and_r_have_only_right_digits_at_any_scale_or_origin(ask, seed):
    chance = random.Random(seed)
    height, k = round(chance.uniform(1, 30), 2), round(chance.uniform(0.5, 6), 2)
    rate, centre = chance.choice([0.5, 1, 2]), chance.choice([0, 1.5])
    true = sech_squared_transmission(height, k * k)
    for texts in (
        {"beta0": f"{height**0.5!r}", "alpha": f"{rate}"},
        {"f": f"{height * rate**2}*sech({rate}*(y - {centre}))^2"},
    ):
        found = large(ask(texts | {"k": f"{k * rate}"}))
        assert len(found["T"]) >= 7
        assert is_right(found["T"], true)
        assert is_right(found["R"], 1 - true)


@pytest.mark.parametrize(
    ("page", "texts", "true"),
    [
        ("wells", {"w": "y^2"}, {"E₀": 1, "E₁": 3, "E₂": 5, "E₁ − E₀": 2}),
        ("accuracy", {"beta0": "3", "k": "3"}, {"T": sech_squared_transmission(9, 9)}),
        # Mω = 0.373672 − 0.088962i (Leaver), and GM☉/c³ = 4.925491 μs.
        ("black-holes", {"msun": "10", "overtones": "1"}, {"f": 1207.43, "τ": 0.553660}),
    ],
)
def test_other_pages_lead_with_their_own_answer(ask, page, texts, true):
    found = large(ask(texts, page))
    assert all(is_right(found[symbol], value) for symbol, value in true.items())


@pytest.mark.parametrize("slug", PAGES)
def test_every_page_has_an_answer_and_one_plain_sentence(ask, slug):
    answer = ask(page=slug, query="")
    assert large(answer)
    assert re.fullmatch(r"[A-Z](?:[^.ζ𝒯δε]|\.\d)+\.", answer["verdict"]["trust"])
    assert not re.search(
        "10⁻\\S+\u00a0%", str([answer["verdict"], answer["grids"]]).replace("\\xa0", "\u00a0")
    )


def test_a_value_with_no_sure_digit_is_given_with_its_error(ask):
    assert [shown(value, 0.02, 6) for value in (0.31, 0.031, 0.003)] == [
        "0.3",
        "0.03 ± 0.02",
        "0 ± 0.02",
    ]
    assert large(ask({"k": "1", "beta": "100", "alpha": "2", "ymin": "-5", "ymax": "5"}))[
        "T"
    ].endswith("10⁻²⁷²")
    # Reflectionless but for the bump, whose R is about 1e-27: too faint to see, and yet not 0.
    faint = large(ask({"f": "-6*sech(y)^2 + 1e-13*exp(-y^2)", "k": "1"}))["R"]
    assert re.fullmatch("0 ± . × 10⁻²[²³⁴⁵⁶]", faint)
    assert large(ask({"f": "30*tanh(y)", "k": "5"}))["T"] == "0"


def test_a_potential_that_does_not_scatter_says_so_and_leads_with_the_error(ask):
    answer = ask({"f": "y^2", "k": "3", "ymin": "-5", "ymax": "5"})
    assert list(large(answer)) == ["UAA’s error"]
    assert any("There is no T or R" in note for note in answer["verdict"]["notes"])
    assert "" not in answer["latex"]


def test_the_first_view_tunnels_and_a_link_keeps_its_defaults(client):
    assert "Tunnelling" in Visitor(client, query="").answer["verdict"]["sentence"]
    assert Visitor(client, query="v=1&k=5").answer["texts"]["beta"] == "1"
    user = Visitor(client, "wells", "")
    assert user.does(("go", ""), ("mounted", ""))["beta"] == "5.1"
    user.does(("edit", {"beta": "2"}))
    assert user.does(("go", "accuracy"), ("mounted", "accuracy"))["beta"] == "2"


def test_pins_say_what_differs_and_what_it_did(ask):
    now = {"w": "c*y^2", "p.c": "1", "levels": "2"}
    pins = [now | {"p.c": "4"}, now | {"sweeps": "1"}, now | {"w": "-c*y^2"}]
    head, own, stiffer, swept, refused = ask(now, "wells", pins=pins)["comparison"]
    assert head[:4] == ["What differs", "E₀", "E₁", "E₁ − E₀"]
    assert own[:2] == ["Now: c = 1, Sweeps = 0, V = c*y^2", "1.000000"]
    assert stiffer[:3] == ["c = 4", "2.000000 (+100\u00a0%)", "6.000000 (+100\u00a0%)"]
    assert swept[:2] == ["Sweeps = 1", "1.000000 (same)"]
    assert set(refused[1:]) == {"—"}


def test_the_commands_lead_with_the_answer_and_write_it_as_latex(capsys):
    true = sech_squared_transmission(9, 4)
    assert commands.run(["solve", "--beta0", "3", "--k", "2"]) == 0
    assert is_right(re.match(r"T = (\S+) ", capsys.readouterr().out)[1], true)
    assert commands.run(["scatter", "--beta0", "3", "--k", "2", "--format", "latex"]) == 0
    assert is_right(re.search(r"\$T\$ & \$(.+)\$", capsys.readouterr().out)[1], true)
    assert commands.run(["levels", "--formula", "y^2", "--count", "2", "--format", "latex"]) == 0
    assert "$1$ & $3.0000000$ & ---" in capsys.readouterr().out
