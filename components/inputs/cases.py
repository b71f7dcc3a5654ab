"""The paper and its four cases."""

from dataclasses import dataclass

from .kinds import Texts

CITATION = (
    "R. Pan, J. J. Marchetta, J. Saeed, G. Cleaver, B.-F. Li, A. Wang and T. Zhu, “Uniform "
    "Asymptotic Approximation Method with Pöschl–Teller Potential”, Universe 9(11), 471 (2023), "
    "arXiv:2309.03327"
)
PAPER_ADDRESS = "https://arxiv.org/abs/2309.03327"
BIBTEX = r"""@article{Pan2023UAA,
  author        = {Pan, Rui and Marchetta, John Joseph and Saeed, Jamal and Cleaver, Gerald
                   and Li, Bao-Fei and Wang, Anzhong and Zhu, Tao},
  title         = {Uniform Asymptotic Approximation Method with {P\"oschl--Teller} Potential},
  journal       = {Universe},
  volume        = {9},
  number        = {11},
  pages         = {471},
  year          = {2023},
  eprint        = {2309.03327},
  archivePrefix = {arXiv}
}
"""

#: The paper's setting, whatever the controls held before.
SETTING = {
    "pot": "pt",
    "hold": "beta",
    "alpha": "1",
    "split": "paper",
    "order": "1",
    "sweeps": "0",
    "tol": "",
    "energy": "",
    "ymin": "-10",
    "ymax": "10",
    "from": "right",
    "init": "plane",
}
#: The same for a point of the accuracy map, whose split, order and sweeps are the user's.
MAP_SETTING = {
    key: text for key, text in SETTING.items() if key not in ("split", "order", "sweeps", "tol")
}


@dataclass(frozen=True)
class Preset:
    name: str
    hint: str
    texts: Texts


@dataclass(frozen=True)
class PresetGroup:
    title: str
    presets: tuple[Preset, ...]
    folded: bool = False


@dataclass(frozen=True)
class Case:
    """The `claimed_` fields are what the paper prints."""

    name: str
    k: str
    beta: str
    story: str
    claimed_turning_point: str
    claimed_delta: str
    claimed_epsilon: str

    @property
    def texts(self) -> Texts:
        return SETTING | {"k": self.k, "beta": self.beta}


CASES = (
    Case(
        "A: k ≫ β",
        "5",
        "1",
        "Far above the barrier the turning points are complex, and first order is at its best.",
        "1.36944i",
        "≲ 0.15 %",
        "≤ 10⁻⁷",
    ),
    Case(
        "B: k ≳ β",
        "5",
        "4.9",
        "Just above the top the turning points close in on the axis, and reflection makes ripples.",
        "0.200335i",
        "≤ 4 %",
        "≤ 6 × 10⁻⁶",
    ),
    Case(
        "B: k ≲ β",
        "5",
        "5.1",
        "Just below the top they are real. The same Weber functions carry on through.",
        "0.199668",
        "≲ 10 %",
        "≤ 2 × 10⁻⁶",
    ),
    Case(
        "C: k ≪ β",
        "0.6",
        "4",
        "Deep tunnelling leaves a standing wave. UAA shifts its node a little, and δ spikes.",
        "2.58459",
        "small, but for unexplained spikes at the minima",
        "≤ 8 × 10⁻⁶",
    ),
)

PRESETS = PresetGroup(
    "The paper’s cases",
    tuple(Preset(case.name, f"k = {case.k}, β = {case.beta}", case.texts) for case in CASES),
)
