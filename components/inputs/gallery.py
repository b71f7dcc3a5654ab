"""Formulas to start from, a click each."""

from .cases import SETTING, Preset, PresetGroup
from .kinds import Texts


def _values(values: Texts) -> dict[str, str]:
    return {f"p.{name}": text for name, text in values.items()}


def _wave(name: str, formula: str, k: str, low: str, high: str, **values: str) -> Preset:
    view = {"pot": "formula", "f": formula, "k": k, "ymin": low, "ymax": high, "zoom": ""}
    return Preset(name, formula, SETTING | view | _values(values))


def _from_the_left(preset: Preset) -> Preset:
    return Preset(preset.name, preset.hint, {**preset.texts, "from": "left", "init": "vacuum"})


FORMULAS = PresetGroup(
    "Gallery of formulas",
    (
        _wave("Gaussian", "h exp(-y^2)", "4", "-8", "8", h="20"),
        _wave(
            "Eckart",
            "h exp(y)/(1 + exp(y))^2 + s exp(y)/(1 + exp(y))",
            "3",
            "-14",
            "14",
            h="30",
            s="4",
        ),
        _wave("Step", "h (1 + tanh(y))/2", "3.3", "-10", "10", h="9"),
        _wave(
            "Double barrier",
            "h (exp(-(y - d)^2) + exp(-(y + d)^2))",
            "4.3",
            "-8",
            "8",
            h="20",
            d="2",
        ),
        _wave("Lattice", "h cos(2y)", "2.9", "-10", "10", h="10"),
        _wave("Oscillator", "y^2", "2.5", "-4", "4"),
        _wave("Morse", "h (1 - exp(-y))^2", "3.5", "-1.4", "3", h="25"),
        _wave("Double well", "(y^2 - a)^2", "3.5", "-3.4", "3.4", a="4"),
        _wave("Coulomb", "Z/y", "1", "0.5", "30", Z="4"),
        _from_the_left(_wave("de Sitter", "2/y^2", "1", "-25", "-0.05")),
    ),
    folded=True,
)


def _well(name: str, formula: str, **values: str) -> Preset:
    return Preset(name, formula, {"w": formula, "zoom": ""} | _values(values))


WELLS = PresetGroup(
    "Wells to start from",
    (
        _well("Double well", "h*(y^2 - 1)^2", h="25"),
        _well("Oscillator", "y^2"),
        _well("Quartic", "y^4"),
        _well("Morse", "h*(1 - exp(-y))^2", h="49"),
        _well("Pöschl–Teller", "-h*sech(y)^2", h="42"),
        _well("Hydrogen", "l*(l + 1)/r^2 - 2/r", l="1"),
    ),
)
