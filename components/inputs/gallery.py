"""Formulas to start from, a click each."""

from . import units, walls
from .cases import SETTING, Preset, PresetGroup
from .kinds import Texts


def _values(values: Texts) -> dict[str, str]:
    return {f"p.{name}": text for name, text in values.items()}


def _wave(name: str, formula: str, k: str, low: str, high: str, **values: str) -> Preset:
    view = {"pot": "formula", "f": formula, "k": k, "ymin": low, "ymax": high, "zoom": ""}
    return Preset(name, formula, SETTING | view | units.NONE | _values(values))


def _with(preset: Preset, **texts: str) -> Preset:
    return Preset(preset.name, preset.hint, {**preset.texts, **texts})


def _in(length: str, energy: str, mass: str) -> dict[str, str]:
    keys = (one.key for one in units.PARAMETERS)
    return dict(zip(keys, ("physical", length, energy, mass), strict=True))


def _from_the_left(preset: Preset) -> Preset:
    return _with(preset, **{"from": "left", "init": "vacuum"})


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
        _wave("Square well", "-h step(a - abs(y))", "2", "-6", "6", h="25", a="1"),
        _with(  # on its lowest resonance
            _wave(
                "GaAs double barrier",
                "h (step(abs(x) - w/2) - step(abs(x) - w/2 - b))",
                "5",
                "-15",
                "15",
                h="0.3",
                w="5",
                b="2",
            ),
            **_in("nm", "eV", "0.067 electron"),
            e="0.08624",
        ),
    ),
    folded=True,
)


def _well(name: str, formula: str, **values: str) -> Preset:
    plain = {"well": "formula", "w": formula, "zoom": ""} | units.NONE | walls.NONE
    return Preset(name, formula, plain | _values(values))


WELLS = PresetGroup(
    "Wells to start from",
    (
        _well("Double well", "h*(y^2 - 1)^2", h="25"),
        _well("Oscillator", "y^2"),
        _well("Quartic", "y^4"),
        _well("Morse", "h*(1 - exp(-y))^2", h="49"),
        _well("Pöschl–Teller", "-h*sech(y)^2", h="42"),
        _well("Hydrogen", "l*(l + 1)/r^2 - 2/r", l="1"),
        _well("Square well", "-h*step(a - abs(y))", h="72", a="1"),
        _with(  # the constants are near those of HCl
            _well(
                "Morse molecule", "D*(1 - exp(-a*(r - r0)))^2", D="37255", a="1.8677", r0="1.2746"
            ),
            **_in("angstrom", "cm-1", "0.9796"),
        ),
        _with(_well("Bouncing ball", "y"), left="0"),
        _with(_well("Ring", "2*q*cos(2*y)", q="1"), left="0", right="2*pi", ends="periodic"),
    ),
)
