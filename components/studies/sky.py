"""What the Spectrum page and `uaa spectrum` say in words."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from uaa_core.for_front_end import SCALAR_MASSES

from ..inputs import inflatons as i
from ..inputs.advice import followable
from ..inputs.numbers import closeness, readable, share, shown
from ..inputs.request import Request
from .jobs import Results, Table

#: At 0.05/Mpc: Planck 2018's n_s with its 68 % error, and BICEP/Keck 2021's 95 % limit on r.
TILT, TILT_ERROR, MOST_RATIO = 0.9649, 0.0042, 0.036
LIMITS = (
    f"nₛ = {TILT} ± {TILT_ERROR} is Planck 2018’s, and r < {MOST_RATIO} at 95 % is BICEP/Keck "
    "2021’s."
)
#: In 1/Mpc: the k that the CMB's temperature shows.
WINDOW = 1e-4, 0.2
METHOD = "Liouville–Green + Volterra"

_MOST_RUNNING = 0.02  # more changes n_s by over 0.1 across the window
_MISSING = {
    "pivot": "There is no pivot, and so no nₛ or r.",
    "plane": "There is no curve of nₛ and r from 50 to 60 e-folds.",
    "sky": "There is no CMB spectrum.",
    "spread": "The other scalar masses are missing.",
    "ratio": "No ratio to GR is drawn.",
    "first_order": "First order is not drawn.",
    "crossings": "No crossings are marked.",
    "check": "A numerical check is missing.",
}


def pivot_numbers(pivot: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Those that are not the answer itself."""
    if "tilt" not in pivot:
        return []
    error = pivot["error_estimate"]
    return [
        ("Running, dnₛ/d ln k", shown(pivot["running"], error, 3)),
        ("Error of nₛ and of its running", readable(error, 1)),
        ("The pivot’s k, in Planck units", readable(pivot["k"], 4)),
    ]


def trust(spectrum: Table, has_pivot: bool) -> str:
    curves = f"the curves are right {closeness(float(spectrum['error_estimate'].max()))}"
    if has_pivot:
        return f"Every digit shown is sure, and {curves}, by the solver’s own estimate."
    return f"By the solver’s own estimate, {curves}."


def sentence(e_folds: float, spectrum: Table) -> str:
    error = closeness(float(spectrum["error_estimate"].max()))
    return (
        f"Inflation lasts {readable(e_folds, 4)} e-folds. Both spectra are right {error} by the "
        "solver’s own estimate. It is Liouville–Green and Volterra’s equation, with no "
        "turning-point comparison."
    )


def notes(request: Request, results: Results) -> list[str]:
    """What was understood, what is missing and why, and what the theory leaves open."""
    said = list(results["notes"].facts["notes"]) if "notes" in results else []
    has_pivot = "pivot" not in results or "why_not" not in results["pivot"].facts
    for job, result in results.items():
        if "why_not" in result.facts and (has_pivot or job not in ("plane", "sky")):
            why = followable(result.facts["why_not"], request.texts)
            said.append(f"{_MISSING[job.split()[-1]]} {why}")
    pivot = results["pivot"].facts if "pivot" in results else {}
    if pivot.get("averaged"):
        said.append(
            "nₛ, r and Aₛ are averaged over an oscillation that a kink or the bounce leaves."
        )
    elif abs(pivot.get("running", 0)) > _MOST_RUNNING:
        said.append(
            "The pivot lies on a feature. nₛ is the slope just there, and not the one that the sky "
            "would be fitted by."
        )
    if i.SCALAR_MASS in request:
        said.append(_on_the_spread(results))
    return list(dict.fromkeys(said))


def _on_the_spread(results: Results) -> str:
    size = "at small k"
    if "spread" in results and (table := results["spread"].table):
        means = np.array([table[name] for name in SCALAR_MASSES])
        factor = means.max(axis=0) / means.min(axis=0)
        size = f"by {_apart(float(factor.max()))} at small k"
        if unit := results["pivot"].facts.get("per_megaparsec"):
            seen = np.append(factor[table["k"] * unit >= WINDOW[0]], factor[-1])
            size += f", and by {_apart(float(seen.max()))} in the CMB’s window"
    return (
        f"The dressed metric’s three scalar masses differ {size}. That spread is the theory’s, "
        "and not the solver’s."
    )


def _apart(factor: float) -> str:
    if factor < 1 + 1e-4:
        return f"less than {share(1e-4)}"
    return (
        f"up to {readable(factor, 2)} times"
        if factor > 2
        else f"up to {share(factor - 1, digits=2)}"
    )


def on_the_cmb(sky: Table) -> str:
    """Whether the difference from a power law could be seen."""
    apart = sky["tt"] - sky["power_law"]
    at = int(np.abs(apart / sky["cosmic_variance"]).argmax())
    error = float((sky["error_estimate"] / sky["tt"]).max())
    return (
        f"It is farthest from the power law at ℓ = {sky['ell'][at]:g}: by "
        f"{share(abs(apart[at] / sky['power_law'][at]), digits=2)}, or "
        f"{readable(abs(apart[at] / sky['cosmic_variance'][at]), 2)} times the cosmic variance. "
        f"The estimated error is {share(error, digits=1)}."
    )
