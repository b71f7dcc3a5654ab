"""What each page tells a newcomer, and the example that it opens on."""

from dataclasses import dataclass, field, replace

from ..inputs import parameters as p
from ..inputs import tables, units
from ..inputs.kinds import Parameter, Texts
from ..inputs.potentials import WELL
from ..inputs.scans import SCAN


@dataclass(frozen=True)
class Introduction:
    equation: str  # plain text, since MathJax would delay the first plot
    problem: str
    advice: str
    #: What a bare address opens on, where the defaults, which links rely on, make a poor example.
    example: Texts = field(default_factory=dict)
    #: What the page keeps to itself, so that it does not follow the user around.
    private: tuple[Parameter, ...] = ()

    @property
    def own(self) -> dict[str, str]:
        """What it keeps to itself, as on a first visit."""
        return {one.key: self.example.get(one.key, one.default) for one in (SCAN, *self.private)}

    def given(self, texts: Texts) -> "Introduction":
        """With physical units it is Schrödinger's equation, and an energy takes the place of k."""
        if not texts.get(units.UNITS.key):
            return self
        advice = self.advice.replace("raise k", "raise the energy")
        return replace(self, equation="−(ħ²/2m) μ″ + V(y) μ = E μ", advice=advice)


_BARRIER = "μ″ + (k² − V(y)) μ = 0"
_TUNNELLING = {"k": "5", "beta": "5.1"}  # the paper's case B

#: By the page's slug.
INTRODUCTIONS = {
    "": Introduction(
        _BARRIER,
        "A wave μ meets a barrier V. How much gets through?",
        "raise k to pass over the barrier, or add Sweeps to cut UAA’s error.",
        _TUNNELLING,
    ),
    "accuracy": Introduction(
        _BARRIER,
        "How good is UAA for this barrier, and what makes it better?",
        "raise Order or Sweeps, or click a point of the map.",
        _TUNNELLING,
    ),
    "paper": Introduction(
        "μ″ + (k² − β₀² sech² y) μ = 0",
        "The paper’s four cases and ten figures, computed afresh.",
        "compare its claims with our numbers, or open a figure in the Explorer to vary it.",
    ),
    "wells": Introduction(
        "−μ″ + V(y) μ = E μ",
        "A particle is bound in a well V. What are its levels E?",
        "type your own V or drop a table on the page, and press Scan beside a slider.",
        private=(WELL, *tables.PARAMETERS, *units.PARAMETERS),
    ),
    "bounce": Introduction(
        "μ″ + (k² − V(η)) μ = 0",
        "A wave crosses the universe’s bounce. How many particles does that create?",
        "move k, or lower Sweeps to see how many UAA needs.",
        {"sweeps": "6"},
        p.REFINEMENTS,
    ),
    "spectrum": Introduction(
        "μ″ + (k² + s(η)) μ = 0",
        "Inflation turns each wave k into a ripple. What would the sky show?",
        "choose another inflaton, or switch Gravity to see what a bounce changes.",
    ),
    "black-holes": Introduction(
        "μ″ + (ω² − V(r)) μ = 0",
        "A struck black hole rings and fades. At what frequencies ω?",
        "choose another black hole or paste a metric, and press Scan beside a slider.",
    ),
}
