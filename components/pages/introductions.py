"""What each page tells a newcomer, and the example that it opens on."""

from dataclasses import dataclass, field

from ..inputs.kinds import Texts


@dataclass(frozen=True)
class Introduction:
    equation: str  # plain text, since MathJax would delay the first plot
    advice: str
    #: What a bare address opens on, where the defaults, which links rely on, make a poor example.
    #: The page keeps these keys to itself, so that the example does not follow the user around.
    example: Texts = field(default_factory=dict)


#: By the page's slug.
INTRODUCTIONS = {
    "": Introduction(
        "μ″ + (k² − V(y)) μ = 0",
        "A wave μ meets a barrier V: lower k until it has to tunnel, then add sweeps to cut "
        "the error.",
    ),
    "accuracy": Introduction(
        "μ″ + (k² − V(y)) μ = 0",
        "See what makes the error smaller: raise Order or Sweeps, or choose another potential.",
    ),
    "wells": Introduction(
        "−μ″ + V(y) μ = E μ",
        "Type a well V to get its energy levels E, then add sweeps to sharpen them.",
    ),
    "bounce": Introduction(
        "μ″ + (k² − V(η)) μ = 0",
        "A wave crosses the universe’s bounce and creates particles: move Sweeps to see how many "
        "UAA needs.",
        {"order": "1", "sweeps": "6", "tol": ""},
    ),
    "spectrum": Introduction(
        "μ″ + (k² + s(η)) μ = 0",
        "Inflation turns each wave k into a ripple on the sky: switch Gravity to see what a "
        "bounce changes.",
    ),
    "black-holes": Introduction(
        "μ″ + (ω² − V(r)) μ = 0",
        "A struck black hole rings at complex frequencies ω: choose another, or change ℓ, and "
        "watch them move.",
    ),
    "paper": Introduction(
        "μ″ + (k² − β₀² sech² y) μ = 0",
        "Compare the paper’s claims with our numbers, or open a figure in the Explorer to vary it.",
    ),
}
