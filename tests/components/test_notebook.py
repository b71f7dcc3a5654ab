import ast
import base64
import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest

import uaa_core as uaa
from benchmarks.serving import ROOT
from components.notebook import plot

BARRIER, HOLE = uaa.PoschlTeller(25), uaa.ReggeWheeler(2)
UNIVERSE = uaa.Inflation("1e-12*phi^2", 3.5)


def drawn(figure, name):
    y = next(trace for trace in figure.to_dict()["data"] if trace["name"] == name)["y"]
    return np.frombuffer(base64.b64decode(y["bdata"]), y["dtype"])


def cells(result):
    rows = re.findall("<tr>(.*?)</tr>", result._repr_html_())
    return [re.findall("<t[dh]>(.*?)</t[dh]>", row) for row in rows]


def test_the_example_runs_and_each_cell_shows_a_table_or_a_figure():
    notebook = json.loads((ROOT / "examples/tour.ipynb").read_text("utf-8"))
    namespace, shown = {}, []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            tree = ast.parse("".join(cell["source"]))
            last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
            exec(ast.unparse(tree), namespace)
            shown += [eval(ast.unparse(last), namespace)] if last else []
    assert len(shown) == 5
    assert all(each.data if isinstance(each, go.Figure) else len(cells(each)) > 3 for each in shown)


def test_scattering_is_drawn_in_order_of_k_beside_the_truth():
    k = np.array([6, 4, 5.0])
    figure = plot(uaa.scatter(BARRIER, k, tolerance=1e-9))
    exact = uaa.scatter(BARRIER, np.sort(k), "exact").transmission
    for name in ("UAA", "Numerical"):
        assert drawn(figure, name) == pytest.approx(exact, rel=1e-6)


def test_a_mode_a_spectrum_and_frequencies_draw_their_own_values():
    mode = uaa.solve(BARRIER, 5, sweeps=3)
    assert drawn(plot(mode), "UAA").max() == pytest.approx(np.abs(mode.uaa).max(), rel=1e-3)
    spectrum = uaa.primordial_spectrum(UNIVERSE, [1e3, 1e6])
    assert drawn(plot(spectrum, "tensor"), "Liouville–Green + Volterra") == pytest.approx(
        spectrum.tensor, rel=1e-6, abs=0
    )
    figure = plot(uaa.quasinormal_modes(HOLE, (0, 1)))
    assert drawn(figure, "Numerical") == pytest.approx([-0.0889623, -0.2739149], abs=1e-7)


def test_levels_and_a_ringdown_draw_their_own_values():
    figure = plot(uaa.bound_states(uaa.Formula("y^2"), 2))
    assert np.nanmax(drawn(figure, "UAA levels")) == pytest.approx(1)
    wave = uaa.ringdown(HOLE)
    assert drawn(plot(wave), "Numerical") == pytest.approx(np.abs(wave.signal), rel=1e-6, abs=1e-30)


def test_what_has_no_figure_is_told_so():
    with pytest.raises(uaa.InputError, match="Mode, Scattering"):
        plot(BARRIER)
    with pytest.raises(uaa.InputError, match="'errors'"):
        plot(uaa.solve(BARRIER, 5), "tensor")


def test_a_table_has_values_errors_and_refusals():
    head, _, second = cells(uaa.bound_states(uaa.Formula("y^2"), 2, "numerical"))
    assert (head, second[:2]) == (["n", "E", "Error"], ["1", "3.00000000000"])
    scan = uaa.quasinormal_scan([BARRIER, uaa.Formula("tanh(y)")])
    assert [row[2] for row in cells(scan)[1:]] == ["4.97493718553-0.50000000000i", "refused"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: uaa.solve(BARRIER, 5),
        lambda: uaa.scatter(BARRIER, 5),
        lambda: uaa.error_map([1, 3], [2]),
        lambda: uaa.ringdown(HOLE),
        lambda: uaa.primordial_spectrum(UNIVERSE, 1e3),
        lambda: uaa.pivot(UNIVERSE),
    ],
)
def test_every_table_is_short_and_says_how_good_it_is(make):
    result = make()
    assert 2 <= len(cells(result)) <= 13
    assert re.search("relative error", result._repr_html_())


def test_walls_and_units_are_drawn_as_they_were_asked():
    units = uaa.Units("nm", "eV", "electron")
    found = uaa.bound_states(uaa.Formula("0"), 2, between=(0, 1), units=units)
    figure = plot(found)
    assert (figure.layout.xaxis.title.text, figure.layout.yaxis.title.text) == ("y (nm)", "E (eV)")
    assert [trace.name for trace in figure.data[-2:]] == ["Wall, μ = 0"] * 2
    assert figure.layout.yaxis.range[1] < 3  # the second level is h²/2mL² = 1.504 eV
    curve = uaa.scatter(uaa.PoschlTeller(0.3), energy=[0.1, 0.4], units=units, tolerance=1e-6)
    across = plot(curve).layout.xaxis
    assert (across.title.text, across.range) == ("E (eV)", (0.1, 0.4))
