import numpy as np
import pytest

from components.figures import style
from components.figures.screen import for_screen

X = np.linspace(-2, 2, 41)


def drawn(*traces):
    return for_screen(style.figure(list(traces), style.axis("x"), style.axis("y")))["data"]


def curve(y, **more):
    return style.curve(X, y, "y", style.SERIES[0], **more)


def rounded(y):
    """The x of each point that a spline passes through, and does not end at."""
    [trace] = drawn(curve(y))
    x, heights = style.points(trace)
    np.testing.assert_array_equal(np.unique(x), X)
    np.testing.assert_allclose(
        heights[~np.isnan(heights)], np.interp(x, X, y)[~np.isnan(heights)], 1e-6
    )
    is_inner = np.convolve(~np.isnan(heights), np.ones(3), "same") == 3
    return x[is_inner & (trace["line"].get("shape") == "spline")]


@pytest.mark.parametrize("y", [np.exp(-(X**2)), np.sin(6 * X), np.tanh(2 * X)])
def test_a_smooth_curve_has_no_corners(y):
    np.testing.assert_array_equal(rounded(y), X[1:-1])


@pytest.mark.parametrize("at", [0.5, 0.52, 0.55, 0.58, 1.9, -1.85])
@pytest.mark.parametrize("feature", [np.abs, np.sign, lambda x: np.exp(-((x / 0.04) ** 2))])
def test_a_kink_a_jump_or_an_unresolved_peak_stays_sharp(feature, at):
    smooth = rounded(feature(X - at) + 0.3 * np.cos(X))
    assert np.abs(smooth - at).min() > 0.075
    assert len(smooth) > 30


def test_noise_is_not_smoothed():
    assert not len(rounded(np.random.default_rng(0).normal(size=len(X))))


def test_a_dashed_curve_is_not_cut_into_pieces_shorter_than_a_dash():
    y = np.cos(X) + 0.1 * (X > 0.7) * (-1) ** np.arange(len(X))
    solid, dashed = drawn(curve(y), curve(y, line=style.SERIES[1]))
    assert np.isnan(style.points(solid)[1]).any()
    assert not np.isnan(style.points(dashed)[1]).any()


def test_the_edges_of_a_fill_get_no_gaps():
    for trace in drawn(
        curve(np.abs(X)), curve(1 + np.abs(X), fill="tonexty", fillcolor=style.BAND)
    ):
        assert np.isfinite(style.points(trace)[1]).all()
        assert "shape" not in trace["line"]
