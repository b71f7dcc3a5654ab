"""Each page's tour, for a speaker."""

from dataclasses import dataclass

from ..inputs.cases import CASES


@dataclass(frozen=True)
class Step:
    caption: str
    panels: tuple[str, ...]  # they fill the screen, so one or two
    query: str = ""  # as in a link: whatever it leaves out takes its default


_MODE = "solutions", "errors"
_B, _C = "k=5&beta=4.9", "k=0.6&beta=4"
_CHARGED = "bh=reissner-nordstrom&charge=0.5"

#: By the page's slug.
TOURS = {
    "": (
        *(
            Step(f"{case.name}. {case.story}", _MODE, f"k={case.k}&beta={case.beta}")
            for case in CASES
        ),
        Step("The cure for case C. One sweep puts the node nearly back.", _MODE, f"{_C}&sweeps=1"),
        Step(
            "Eight sweeps leave ten digits and more, from the same two Weber functions.",
            _MODE,
            f"{_C}&sweeps=8",
        ),
    ),
    "accuracy": (
        Step("First order’s error, for every wavenumber k and height β.", ("map",), _B),
        Step("The split q₀² is ours to choose, and the error depends on it.", ("q0",), _B),
        Step("Orders are asymptotic, and sweeps converge.", ("order", "sweeps"), _B),
        Step(
            "How much of the wave crosses, and how much returns.",
            ("transmission", "reflection"),
            _B,
        ),
    ),
    "wells": (
        Step("A double well. Tunnelling splits its levels into close pairs.", ("well",)),
        Step("First order finds every level, and sweeps sharpen them.", ("by-level", "by-sweeps")),
        Step("The levels by each method, with their errors.", ("levels",)),
        Step(
            "Any well can be typed. This one is Morse’s.", ("well",), "w=49*(1-exp(-y))^2&levels=4"
        ),
    ),
    "bounce": (
        Step(
            "To a wave, the bounce is a barrier. First order is far off here.", ("profile", "mode")
        ),
        Step("Six sweeps put the mode right.", ("mode", "errors"), "sweeps=6"),
        Step(
            "The bounce creates particles. Sweeps count them better than the Pöschl–Teller fit.",
            ("particles", "ratios"),
            "sweeps=6",
        ),
        Step("Those particles raise the power at small k.", ("power",), "sweeps=6"),
    ),
    "spectrum": (
        Step(
            "Without a bounce, the spectra fall slowly and smoothly with k.",
            ("scalar", "tensor"),
            "gravity=gr",
        ),
        Step("What the sky says of it.", ("plane", "sky"), "gravity=gr"),
        Step("With one, a mode can cross the horizon before inflation.", ("horizon",)),
        Step("That changes the spectrum at small k, and leaves large k alone.", ("ratio",)),
        Step("What a first-order formula would miss.", ("first-order",)),
    ),
    "black-holes": (
        Step("Outside the horizon, a wave meets a barrier.", ("barrier", "greybody")),
        Step("Struck by a pulse, the black hole rings and fades.", ("ringdown",)),
        Step("Converged UAA and an independent method agree on its frequencies.", ("frequencies",)),
        Step("The series in orders turns round, and sweeps do not.", ("convergence", "by-sweeps")),
        Step("Give the black hole a charge, and its frequencies move.", ("ringing",), _CHARGED),
    ),
    "paper": tuple(
        Step(f"{case.name}. {case.story}", (f"figure{number}-solutions", f"figure{number}-errors"))
        for number, case in zip((4, 6, 8, 10), CASES, strict=True)
    ),
}
