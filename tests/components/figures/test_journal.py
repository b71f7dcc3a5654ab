"""What a referee would see in an export: its caption, its legend and its labels."""

import re

import numpy as np
import pytest

import uaa_core as uaa
from components.figures import ringing, style
from components.figures.screen import for_screen

METRIC = r"1 - \frac{2M}{r} + \frac{\tilde{q}^2}{r^2}"


def plain(runs):
    return "".join(text for _, text in runs)


def caption(figure):
    return " ".join(map(plain, figure["layout"]["meta"]["footer"]))


def legend(figure):
    return [plain(entry["label"]) for entry in figure["layout"]["meta"]["legend"]]


def numbered(figure):
    return {note["text"]: note for note in figure["layout"]["annotations"] if "name" in note}


@pytest.mark.parametrize(
    ("page", "texts", "pin", "expected"),
    [
        (
            "",
            {"f": r"\frac{V_0}{\cosh^2(\alpha y)}", "p.V_0": "9", "p.alpha": "1", "k": "2"},
            {"f": r"V_0 e^{-\alpha y^2}"},
            "V = V0/cosh2(α\u2009y), V0 = 9, α = 1, k = 2",
        ),
        ("wells", {"w": r"\frac{1}{2} x^{2}"}, {"w": "np.abs(x)**3"}, "V = (1/2)\u2009x2"),
        pytest.param(
            "black-holes",
            {"bh": "metric", "mf": METRIC, "p.M": "1", "p.q_tilde": "0.5"},
            {"p.q_tilde": "0.7"},
            "f(r) = 1 − 2M/r + q̃2/r2, M = 1, q̃ = 0.5",
            marks=pytest.mark.long,
        ),
        pytest.param(
            "spectrum",
            {"gravity": "gr", "inflaton": "custom", "vphi": r"\lambda\phi^2", "p.lambda": "1e-12"},
            {"p.lambda": "2e-12"},
            "V(φ) = λ\u2009φ2, λ = 10−12",
            marks=pytest.mark.long,
        ),
    ],
)
def test_no_caption_or_legend_has_source_code(ask, page, texts, pin, expected):
    figures = ask(texts, page, pins=[texts | pin])["figures"].values()
    assert figures
    for figure in figures:
        assert caption(figure).startswith(expected)
        assert not re.search(r"[\\{}^_*$<]|\de-\d", " ".join([caption(figure), *legend(figure)]))


def test_schwarzschild_is_called_by_its_name(ask):
    figures = ask({}, "black-holes")["figures"]
    assert (
        caption(figures["ringing"]) == "Schwarzschild (Regge–Wheeler), ℓ = 2, Gravitational field"
    )
    assert caption(figures["hawking"]) == "Schwarzschild, Scalar field"
    with_lambda = ask({"pot": "rw", "lam": "0.02", "k": "0.3"})["figures"]["g"]
    assert caption(with_lambda).startswith("Schwarzschild–de Sitter (Regge–Wheeler)")


def test_the_floor_is_explained_only_where_an_error_lies_on_it(ask):
    texts = {"k": "0.6", "beta": "4"}
    first, swept = (ask(texts | {"sweeps": n})["figures"]["errors"] for n in ("0", "8"))
    assert set(legend(swept)) - set(legend(first)) == {"Errors below 10−16 are drawn at 10−16"}


def test_each_level_is_numbered_at_its_height_and_a_close_pair_together(ask):
    notes = numbered(ask({"w": "y^2", "levels": "4"}, "wells")["figures"]["well"])
    heights = {text: note["y"] for text, note in notes.items()}
    assert heights == pytest.approx({f"n = {n}": 2 * n + 1 for n in range(4)})
    assert "n = 0, 1" in numbered(ask({}, "wells")["figures"]["well"])


def test_each_overtone_is_numbered_in_its_row_and_clear_of_its_path():
    n = np.arange(8.0)
    modes = {"n": n, "numerical_re": 0.5 - 0.02 * n, "numerical_im": -0.1 - 0.2 * n}
    shifts = np.tile(np.linspace(-0.03, 0.1, 11), 8)
    scan = {name: np.repeat(column, 11) for name, column in modes.items()} | {"value": shifts}
    scan["numerical_re"] += shifts
    notes = numbered(for_screen(ringing.plane(modes, "ω", scan, "Q")))
    assert list(notes) == [f"n = {each:.0f}" for each in n]
    for note, x, y in zip(
        notes.values(), modes["numerical_re"], modes["numerical_im"], strict=True
    ):
        assert (note["y"], note["xanchor"]) == (y, "right")
        assert x - 0.06 < note["x"] < x - 0.025


def test_a_cross_sections_swings_are_smooth_and_a_narrow_peak_is_not():
    glow = uaa.radiation(uaa.Metric("1 - 2/r"))
    for peak in (0, 30):
        area = glow.cross_section + peak * (np.arange(len(glow.omega)) == 30)
        made = ringing.absorption({"omega": glow.omega, "cross_section": area}, 27**0.5, "ω", "σ")
        trace = for_screen(made)["data"][-1]
        assert trace["line"]["shape"] == "spline"
        assert np.isnan(style.points(trace)[1]).any() == bool(peak)


def test_a_cross_section_is_a_line_only_if_its_points_resolve_it():
    omega = np.linspace(0.01, 1, 120)
    for rate, mode in ((30, "lines"), (250, "markers")):
        table = {"omega": omega, "cross_section": 80 + 20 * np.sin(rate * omega)}
        [trace] = ringing.absorption(table, np.nan, "ω", "σ")["data"]
        assert trace["mode"] == mode
        np.testing.assert_allclose(style.points(trace)[1], table["cross_section"], rtol=1e-6)
