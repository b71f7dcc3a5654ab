import numpy as np
import plotly.graph_objects as go
import pytest

from components.figures import style


def named(figure):
    return {trace.get("name"): trace for trace in figure["data"]}


def test_the_potential_is_drawn_with_its_turning_points_and_the_wave(ask):
    texts = {"k": "3", "beta": "5"}
    figure = ask(texts)["figures"]["solutions"]
    go.Figure(figure)  # raises for anything that Plotly does not know
    traces = named(figure)
    value = style.unpack(traces["Potential V"]["y"])
    y = np.linspace(-10, 10, len(value))
    np.testing.assert_allclose(value, 25.25 / np.cosh(y) ** 2, rtol=1e-5)
    assert list(style.unpack(traces["k²"]["y"])) == [9, 9]
    points = style.unpack(traces["Turning points"]["x"])
    assert points == pytest.approx(np.arccosh(5 / 3) * np.array([-1, 1]))
    assert style.unpack(traces["Incoming wave"]["x"]) == pytest.approx([-10, -8.6])
    from_left = named(ask(texts | {"from": "left"})["figures"]["solutions"])
    assert style.unpack(from_left["Incoming wave"]["x"]) == pytest.approx([10, 8.6])
    vacuum = named(ask(texts | {"init": "vacuum"})["figures"]["solutions"])
    assert style.unpack(vacuum["Incoming wave"]["x"]) == pytest.approx([10, 8.6])
    zoomed = named(ask(texts | {"zoom": "2:3"})["figures"]["solutions"])
    assert not {"Incoming wave", "Turning points"} & set(zoomed)


@pytest.mark.parametrize("more", [{}, {"from": "left"}, {"init": "vacuum", "from": "left"}])
def test_a_barrier_weakens_the_wave_that_the_arrow_sends_at_it(ask, more):
    traces = named(ask({"k": "0.6", "beta": "4"} | more)["figures"]["solutions"])
    left, right = np.array_split(style.unpack(traces["Exact"]["y"]), 4)[::3]
    source = style.unpack(traces["Incoming wave"]["x"])[0]
    near, far = (left, right) if source < 0 else (right, left)
    assert near.max() > 1e4 * far.max()


def test_round_off_is_on_the_error_axis_only_once_uaa_reaches_it(ask):
    first, swept = (ask({"sweeps": n})["figures"]["errors"]["layout"] for n in ("0", "10"))
    assert np.ptp(first["yaxis"]["range"]) < 5
    assert first["meta"]["outside"] == ["ε"]
    assert first["meta"]["full"]["yaxis"][0] <= -16
    assert swept["meta"]["outside"] == []


def test_a_pin_widens_an_axis_but_does_not_flatten_the_live_curve(ask):
    texts = {"k": "5", "beta": "5.1"}
    figure = ask(texts, pins=[texts | {"k": "3"}, texts | {"k": "4.9"}])["figures"]["solutions"]
    tops = {name: np.nanmax(style.unpack(trace["y"])) for name, trace in named(figure).items()}
    layout = figure["layout"]
    assert tops["UAA"] < tops["UAA: k = 4.9"] < layout["yaxis"]["range"][1] < 3 * tops["UAA"]
    assert layout["meta"]["outside"] == ["UAA: k = 3"]
    assert layout["meta"]["full"]["yaxis"][1] > tops["UAA: k = 3"]


def test_pins_have_colours_of_their_own():
    live = [*style.SERIES, *(look for _, look in style.METHODS.values())]
    assert not {look["color"] for look in style.PINS} & {look["color"] for look in live}


def test_a_figure_states_the_parameters_that_it_depends_on(ask):
    figures = ask({"f": "h*exp(-y^2)", "p.h": "9", "k": "2", "sweeps": "2"})["figures"]
    stated = {panel: set(each["layout"]["meta"]["parameters"]) for panel, each in figures.items()}
    assert stated["errors"] >= {"V = h\u2009exp(−y<sup>2</sup>)", "h = 9", "k = 2", "Sweeps = 2"}
    assert stated["errors"] - stated["g"] == {"Order = 1", "Sweeps = 2"}


def test_advice_is_a_button_that_goes_once_it_is_taken(ask):
    texts = {"k": "0.6", "beta": "4"}
    [(_, advised)] = ask(texts)["verdict"]["actions"]
    after = ask(texts | advised)["verdict"]
    assert not after["actions"]
    assert "with 4 sweeps" in after["sentence"]


def test_the_bounce_marks_its_mode_in_the_units_of_the_axis(ask):
    figures = ask({}, "bounce")["figures"].values()
    marks = [note["text"] for each in figures for note in each["layout"].get("annotations", [])]
    assert {mark for mark in marks if mark.endswith("= 0.3")} == {"k/√γ<sub>B</sub> = 0.3"}
