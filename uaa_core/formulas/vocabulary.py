"""The words that mean something in a formula, in all their spellings."""

import re

from .derived import DERIVED
from .functions import FUNCTIONS

#: The variable is the first of these that the text has. Only y cannot be given a value instead.
VARIABLES = ("y", "x", "r", "t", "z")

_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_LARGE_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
#: The letters that TeX has a command for, by the name of that command.
LETTERS = dict(
    zip(
        f"{_SMALL_GREEK} {_LARGE_GREEK} ell hbar".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩℓħ",
        strict=True,
    )
)
#: Other shapes of a letter. Python folds the last four in the same way in a keyword.
VARIANTS = {
    **{f"var{name}": name for name in ("epsilon", "theta", "kappa", "rho", "phi")},
    **{"ℓ": "ell", "ħ": "hbar", "ℏ": "hbar", "ϕ": "φ", "ϵ": "ε", "ϑ": "θ", "\u00b5": "μ"},
}

#: What TeX's marks add to a letter's name, as in q_tilde.
ACCENTS = {
    **{"tilde": "tilde", "widetilde": "tilde", "hat": "hat", "widehat": "hat"},
    **{"bar": "bar", "overline": "bar", "mathcal": "cal", "cal": "cal"},
}
#: What a sign as an index adds, as in r_plus.
SIGNED = {"+": "plus", "-": "minus"}

_NAMES = *FUNCTIONS, *DERIVED
#: Each spelling of a function, with its name in FUNCTIONS or DERIVED.
FUNCTION_SPELLINGS = {
    **{name: name for name in _NAMES},
    **{name.capitalize(): name for name in _NAMES},
    **{f"Arc{name[3:].capitalize()}": name for name in _NAMES if name.startswith("arc")},
    **{f"ar{name}": f"a{name}" for name in ("sinh", "cosh", "tanh", "coth")},
    **{"cosech": "csch", "cosec": "csc", "fabs": "abs"},
}

#: Short names that, before a bracket, may well be a function that formulas lack.
FOREIGN_FUNCTION = re.compile(
    r"[fFHWΓδθΘζψ]|Gamma|delta|[tT]heta|zeta|psi|[HIJKLPTY]_?([0-9]+|[lmn]|nu|ell)|c?tg|c?th|lg"
)


def is_one_symbol(name: str) -> bool:
    """A single letter or the name of one, with any index."""
    stem = re.split("[_0-9]", name)[0]
    return len(stem) == 1 or stem in LETTERS
