"""A time limit holds only if little work lies between two looks at the clock. This counts it."""

import numpy as np
import pytest

import uaa_core as uaa
from components.studies import work
from uaa_core.formulas import evaluation
from uaa_core.levels import search
from uaa_core.special import banded
from uaa_core.support import deadline

from .test_serving import COSTLIEST


@pytest.fixture
def counted(monkeypatch):
    """Taylor terms of V computed after each look at the clock, and each dense matrix's rows."""
    terms, rows = [0], [0]

    def spy(module, name, note):
        real = getattr(module, name)

        def noting(*arguments, **more):
            note(*arguments)
            return real(*arguments, **more)

        monkeypatch.setattr(module, name, noting)

    spy(deadline, "check", lambda: terms.append(0))
    spy(evaluation, "_expand", lambda _, variable: terms.append(terms.pop() + variable.size))
    spy(banded, "eigh", lambda matrix, _: rows.append(len(matrix)))
    spy(np.linalg, "eigvals", lambda matrix: rows.append(matrix.shape[-1]))
    monkeypatch.setattr(work, "MOST_SECONDS", 600)
    return terms, rows


@pytest.mark.parametrize(
    ("page", "texts", "most_terms"),
    [
        ("", COSTLIEST | {"k": "997"}, 4e8),
        ("wells", {"w": "y^8", "levels": "100"}, 2.5e7),
        ("black-holes", {"bh": "metric", "mf": "1-2/r-0.02*r^2", "overtones": "8"}, 1.5e8),
    ],
    ids=["explorer", "wells", "black holes"],
)
@pytest.mark.long
def test_the_costliest_requests_look_at_the_clock_often(ask, counted, page, texts, most_terms):
    assert not ask(texts, page)["errors"]
    terms, rows = counted
    assert 0 < sum(terms) < most_terms
    assert max(terms) < 5e6
    assert max(rows) < 1000


@pytest.mark.long
def test_a_hundred_levels_of_a_lattice_need_no_dense_matrix(counted):
    found = uaa.bound_states(uaa.Formula("y^2+500*cos(20*y)"), 100, "numerical")
    terms, rows = counted
    assert len(found.energy) == 100
    assert max(terms) < 5e6
    assert max(rows) <= 500


def test_a_page_keeps_its_levels_when_uaa_runs_out_of_time(ask, monkeypatch):
    def too_long(*_):
        raise TimeoutError

    monkeypatch.setattr(search, "converged_levels", too_long)
    answer = ask({"w": "1.44*y^2", "levels": "2"}, "wells")
    assert not answer["errors"]
    assert [row[1] for row in answer["grids"]["levels"]] == ["Numerical", "1.2", "3.6"]
    assert "The rest of this page needs more than" in answer["notices"][0]
