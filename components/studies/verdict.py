"""How good a mode's approximation is, and why, in words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..inputs import parameters as p
from ..inputs.kinds import Texts
from ..inputs.numbers import exact, readable, share
from .jobs import Result

Facts = Mapping[str, Any]

# Past this envelope error, the approximation is called poor in so many words.
_POOR = 0.1
# A δ this many times the envelope error is only a spike at a near-zero of μ.
_SPIKE = 5

Action = tuple[str, Texts]
_SWEEP: Action = ("Make 4 sweeps", {p.SWEEPS.key: "4"})
CONVERGED = {p.TOLERANCE.key: "1e-6", p.SWEEPS.key: "0"}


@dataclass
class Verdict:
    sentence: str
    notes: list[str] = field(default_factory=list)
    numbers: list[tuple[str, str]] = field(default_factory=list)
    # Advice as buttons: each one's label, and the control values that it sets.
    actions: tuple[Action, ...] = ()


def turning_points(facts: Facts, variable: str = "y") -> str:
    points = [complex(*point) for point in facts["turning_points"]]
    if not points:
        return "there are no turning points"
    if len(points) == 1:
        return f"there is one turning point, {variable} = {readable(points[0].real, 6)}"
    if len(points) > 2:
        real = sum(not each.imag for each in points)
        return f"there are {real} real turning points" + (
            " and some complex ones" * (real < len(points))
        )
    left, right = points
    centre = readable(round((left + right).real / 2, 9), 6)
    if _meet(facts):
        return f"the turning points meet at {variable} = {centre}"
    if right.imag:
        offset = "±" if centre == "0" else f"{centre} ± "
        return f"the turning points are complex, {variable} = {offset}{readable(right.imag, 6)}i"
    first = "±" if centre == "0" else f"{readable(left.real, 6)} and "
    return f"the turning points are real, {variable} = {first}{readable(right.real, 6)}"


def _meet(facts: Facts) -> bool:
    """To within what the last bit of β can part them by."""
    left, right = (complex(*point) for point in facts["turning_points"])
    return bool(abs(right - left) < 1e-7 * facts["width"])


def _regime(facts: Facts) -> str:
    points = facts["turning_points"]
    if len(points) > 2 or "," in facts["comparison"]:
        return "In pieces"
    if len(points) < 2:
        return f"{facts['comparison']} functions"
    if facts["comparison"] == "Well":
        return "Below the well" if points[0][1] else "In a well"
    if _meet(facts):
        return "At the top of the barrier"
    return "Above the barrier" if points[0][1] else "Tunnelling"


def method(order: int, sweeps: int, tolerance: float | None = None) -> str:
    if tolerance:
        return f"UAA swept to {readable(tolerance)}"
    name = "First-order UAA" if order == 1 else f"UAA at order {order}"
    return name + (f" with {sweeps} sweep{'s' * (sweeps > 1)}" if sweeps else "")


def _method(facts: Facts) -> str:
    sweeps = facts["sweeps"]
    return method(facts.get("best_order", facts["order"]) if sweeps else facts["order"], sweeps)


def _worst_estimate(spectrum: Result) -> float:
    """Negative if there is none."""
    return float(np.fmax.reduce(spectrum.table.get("error_estimate_uaa", np.empty(0)), initial=-1))


def spectrum_actions(spectrum: Result) -> tuple[Action, ...]:
    is_poor = _worst_estimate(spectrum) > _POOR and not spectrum.facts["tolerance"]
    return (("Converge to 10⁻⁶", CONVERGED),) if is_poor else ()


def on_spectrum(spectrum: Result) -> str:
    """Whose the UAA curve is, and how far it can be trusted."""
    facts, worst = spectrum.facts, _worst_estimate(spectrum)
    name = method(facts["order"], facts["sweeps"], facts["tolerance"])
    if worst < 0:
        return f"{name} gives no values. {facts.get('refusal', '')}"
    if math.isinf(worst):
        outcome = "may be off in R/T by any factor"
    elif worst > math.log(2):
        outcome = f"is off in R/T by a factor of up to {readable(math.exp(min(worst, 700)), 2)}"
    else:
        outcome = f"has R/T within {share(math.expm1(worst), digits=2)}"
    advice = " Give a tolerance to converge it." if spectrum_actions(spectrum) else ""
    return f"{name} {outcome}, by its own estimate.{advice} {facts.get('refusal', '')}".strip()


def split(facts: Facts) -> str:
    q0_squared = facts["q0_squared"]
    return exact(q0_squared) if q0_squared == 1 / 24 else readable(q0_squared)


def on_mode(facts: Facts, variable: str = "") -> Verdict:
    variable = variable or facts["variable"]
    if "envelope_error" not in facts:
        return Verdict("There is no UAA solution here.", [facts["refusal"]])
    truth, error = facts["truth"], facts["envelope_error"]
    mark = "δᴱ" if truth == "exact" else "δᴺ"
    numbers = [
        ("Envelope error", share(error)),
        ("Its guaranteed bound", share(facts["bound"], error)),
    ]
    notes = []
    if facts["nodes"]:
        position, shift, predicted, depth = max(facts["nodes"], key=lambda node: abs(node[1]))
        outcome = f"is within {share(error)} of the {truth} mode’s envelope"
        notes.append(
            "δ spikes because it is the error divided by |μ|, which at a node falls to "
            f"{readable(depth, 2)} of its peak. A slightly misplaced node is enough."
        )
        numbers.append((f"Node at {readable(position, 4)} moves", readable(shift)))
        numbers.append(("Predicted shift, 𝒯/2k", readable(predicted)))
    elif facts["delta"] > max(_SPIKE * error, _POOR):
        outcome = f"is within {share(error)} of the {truth} mode’s envelope"
    else:
        outcome = f"has |μ| within {share(facts['delta'], error)} of the {truth} one"
        numbers.insert(0, (f"Error in |μ|, {mark}", share(facts["delta"], error)))
        if "epsilon" in facts:
            numbers.append(("Numerical vs exact, ε", share(facts["epsilon"], error, 1)))
    if "best_order" in facts:
        notes.append(
            f"The asymptotic series stopped improving at order {facts['best_order']}. "
            + ("The sweeps start from there." if facts["sweeps"] else "Sweeps go further.")
        )
    elif error > _POOR and not facts["sweeps"]:
        notes.append("An error this large calls for a few sweeps.")
    if facts["zeta0_squared"] is not None:
        numbers.append(
            (f"{facts['comparison']} ζ₀²", readable(round(facts["zeta0_squared"], 12), 4))
        )
    numbers.append(("q₀²", split(facts)))
    sentence = f"{_regime(facts)}: {turning_points(facts, variable)}. {_method(facts)} {outcome}."
    wants_sweeps = not facts["sweeps"] and ("best_order" in facts or error > _POOR)
    return Verdict(sentence, notes, numbers, (_SWEEP,) if wants_sweeps else ())
