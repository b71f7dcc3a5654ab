import numpy as np
import pytest

import uaa_core as uaa
from uaa_core.formulas import factoring

from ..truth import mode_error, mp

PT, F = uaa.PoschlTeller, uaa.Formula


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("exp(20*y)/(1 + exp(20*y))^2", lambda y: mp.sech(10 * y) ** 2 / 4),
        ("e^(50*y)/(1 + e^(50*y))", lambda y: (1 + mp.tanh(25 * y)) / 2),
        ("sinh(30*y)/cosh(30*y)^2", lambda y: mp.tanh(30 * y) * mp.sech(30 * y)),
        ("exp(20*y)/sqrt(1 + exp(40*y))", lambda y: 1 / mp.sqrt(1 + mp.exp(-40 * y))),
        ("log(1 + exp(40*y))/400", lambda y: mp.log1p(mp.exp(40 * y)) / 400),
        ("log(cosh(40*(y - 1)))/400", lambda y: mp.log(mp.cosh(40 * (y - 1))) / 400),
    ],
)
def test_exponentials_cancel_before_they_overflow(text, function):
    y = np.array([-50, -20, -0.03, 0.01, 1.1, 18, 25, 50])
    expected = [float(function(mp.mpf(each))) for each in y]
    np.testing.assert_allclose(F(text)(y), expected, rtol=1e-12, atol=1e-17)
    mode = uaa.solve(F(text), 3, y, sweeps=14)
    assert mode_error(mode.uaa, mode.numerical) < 1e-8


def test_nested_functions_cost_work_in_proportion_to_their_depth(monkeypatch):
    calls, as_line = [], factoring.as_line
    monkeypatch.setattr(factoring, "as_line", lambda term: calls.append(term) or as_line(term))
    assert F("sin(" * 15 + "y - 2" + ")" * 15 + " + 1").centres == (2,)
    assert 15 < len(calls) < 100
