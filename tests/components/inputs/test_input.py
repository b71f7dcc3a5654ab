import random

import pytest

from components.inputs import numbers


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/24", 1 / 24),
        ("5,1", 5.1),
        ("1e-3", 1e-3),
        ("−2", -2),
        ("  1 / 3\u00a0", 1 / 3),
        ("- .5", -0.5),
        ("0,125", 0.125),
        ("0.1/0.3", 1 / 3),
        ("5.000000001", 5.000000001),
        ("+2.E1", 20),
    ],
)
def test_spellings(text, value):
    assert numbers.parse(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        "nan",
        "inf",
        "1e999",
        "1+2j",
        "2i",
        "1/0",
        "1 2",
        "1,2,3",
        "1_0",
        "0x10",
        "1/2/3",
        "1,000",
        "9" * 100,
        "1e99999999",
    ],
)
def test_not_numbers(text):
    with pytest.raises(ValueError, match=r".*"):
        numbers.parse(text)


def test_every_double_survives_its_text():
    chance = random.Random(10)
    for _ in range(500):
        value = chance.uniform(-1, 1) * 10 ** chance.uniform(-30, 30)
        assert numbers.parse(numbers.exact(value)) == value


@pytest.mark.parametrize(
    ("texts", "key", "says"),
    [
        *(({"k": bad}, "k", "from 0.01 to 1000") for bad in ("", "inf", "2+3i", "0", "1e4")),
        ({"k": "1,000"}, "k", "1.000 or 1000"),
        ({"alpha": "2", "k": "0.015"}, "k", "from 0.02 to 2000"),
        ({"beta": "101"}, "beta", "to 100"),
        ({"beta0": "0.4", "q": "0.25"}, "q", "below β₀² = 0.16"),
        ({"ymin": "3", "ymax": "−2"}, "ymax", "above its start"),
        ({"order": "2.5"}, "order", "whole number from 1 to 5"),
        ({"sweeps": "41"}, "sweeps", "0 to 40"),
        ({"n": "1e6"}, "n", "2 to 10001"),
        ({"pot": "x"}, "pot", "one of"),
        ({"pot": "rw", "l": "1"}, "l", "from 2 to 100"),
        ({"f": "1/y"}, "f", "pole at y = 0"),
        ({"f": "a^2"}, "f", "variable y"),
        ({"f": "h*y", "p.h": "?"}, "p.h", "must be a number"),
        ({"f": "1e4", "k": "1"}, "", "e-folds"),
    ],
)
def test_a_bad_value_gets_a_message_at_its_field(ask, texts, key, says):
    answer = ask(texts)
    assert list(answer["errors"]) == [key]
    assert says in answer["errors"][key]
    assert not answer["figures"]


def test_the_exact_value_typed_is_used_and_kept(ask):
    answer = ask({"k": " 5,000000001", "q": "1/24"})
    assert answer["texts"]["q"] == "1/24"
    assert "5.000000001, y, q0_squared=0.041666666666666664" in answer["python"]


def test_beta_and_beta0_give_the_same_barrier(ask):
    by_beta = ask({"beta": "4", "k": "3"})
    by_beta0 = ask({"beta0": by_beta["implied"]["beta0"], "k": "3"})
    for answer in (by_beta, by_beta0):  # as they are shown, since β₀ is rounded
        answer["verdict"]["answers"] = [one["text"] for one in answer["verdict"]["answers"]]
    assert by_beta0["verdict"] == by_beta["verdict"]
