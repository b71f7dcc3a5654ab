"""How good a mode's approximation is, and why, in words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..inputs import parameters as p
from ..inputs.kinds import Texts
from ..inputs.numbers import closeness, exact, readable, share
from ..inputs.units import after
from . import transmission
from .jobs import Result, Results
from .quantities import Headline, headline

Facts = Mapping[str, Any]

# Past this envelope error, the approximation is called poor in so many words.
_POOR = 0.1
_FAR_OFF = 10  # and past this, a percentage is no help
# A δ this many times the envelope error is only a spike at a near-zero of μ.
_SPIKE = 5
_TRUTHS = {"exact": "the closed form", "numerical": "direct integration"}

Action = tuple[str, Texts]
_SWEEP: Action = ("Make 4 sweeps", {p.SWEEPS.key: "4"})
CONVERGED = {p.TOLERANCE.key: "1e-6", p.SWEEPS.key: "0"}


@dataclass
class Verdict:
    """A page shows `answers`, `trust`, `notes` and `actions`, and folds the rest away."""

    sentence: str  # what the method did
    notes: list[str] = field(default_factory=list)
    numbers: list[tuple[str, str]] = field(default_factory=list)
    # Advice as buttons: each one's label, and the control values that it sets.
    actions: tuple[Action, ...] = ()
    answers: list[Headline] = field(default_factory=list)
    trust: str = ""  # one plain sentence
    details: list[str] = field(default_factory=list)


def error_of_uaa(error: float, is_large: bool = False, unit: str | None = None) -> Headline:
    """It is absolute if it has a `unit`, even an empty one."""
    if unit is None and error >= _FAR_OFF:
        unit = "times the answer"
    text = share(error, 2) if unit is None else readable(error, 2)
    return Headline("UAA’s error", "", text, unit or "", is_large=is_large)


def comparing(name: str, what: str, error: float) -> str:
    """How a method did, given its relative error."""
    if not error <= _POOR:
        size = share(error, 2) if error < _FAR_OFF else f"{readable(error, 2)} times its size"
        return f"{name} misses {what} by up to {size}"
    return f"{name} matches {what} {closeness(error)}"


def sure_by(how: str, rest: str = "") -> str:
    """`rest` is a clause on the approximation."""
    rest = rest.replace("First", "first", 1)
    return f"Every digit shown is sure, by {how}" + f"; {rest}" * bool(rest) + "."


def on_a_barrier(facts: Facts, results: Results, unit: str, leads: bool = False) -> Verdict:
    """Of a mode, with T and R once they have come. With `leads`, UAA's error comes before them."""
    said, true = on_mode(facts, unit=unit), results.get(transmission.TRUE, Result())
    for quantity in (transmission.TRANSMISSION, transmission.REFLECTION):
        said.answers += headline(quantity, true.table)
    if why := true.facts.get("why_not"):
        said.notes.append(why if true.table else f"There is no T or R. {why}")
    if "envelope_error" not in facts:
        said.trust = "UAA gives no solution here, so the wave is drawn without it."
        return said
    has_none = transmission.TRUE in results and not said.answers
    error = error_of_uaa(facts["envelope_error"], leads or has_none)
    said.answers.insert(0 if leads else len(said.answers), error)
    how = comparing(_method(facts), f"the {facts['truth']} wave", facts["envelope_error"])
    how += " of its crests" * how.endswith("%")
    said.trust = sure_by(_TRUTHS[true.facts["method"]], how) if true.table else f"{how}."
    return said


def turning_points(facts: Facts, variable: str = "y", unit: str = "") -> str:
    said = _turning_points(facts, variable)
    return after(said, unit) if " = " in said else said


def _turning_points(facts: Facts, variable: str) -> str:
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
    if breaks := len(facts.get("breaks", ())):
        places = "a jump or a kink" if breaks == 1 else f"{breaks} jumps or kinks"
        return f"In pieces, joined at {places}"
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
    """Negative if there is none. Where both methods have R = 0, ln(R/T) has no error."""
    table = spectrum.table
    estimate = table.get("error_estimate_uaa", np.empty(0))
    if {"reflection_uaa", "reflection_numerical"} <= table.keys():
        is_clear = (table["reflection_uaa"] == 0) & (table["reflection_numerical"] == 0)
        estimate = np.where(is_clear & np.isinf(estimate), 0, estimate)
    return float(np.fmax.reduce(estimate, initial=-1))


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
    elif worst == 0:
        lacking = "reflection" if spectrum.table["transmission_uaa"].any() else "transmission"
        return f"{name} finds no {lacking}, and nor does the numerical method."
    elif worst > math.log(2):
        outcome = f"is off in R/T by a factor of up to {readable(math.exp(min(worst, 700)), 2)}"
    else:
        outcome = f"has R/T within {share(math.expm1(worst), digits=2)}"
    advice = " Give a tolerance to converge it." if spectrum_actions(spectrum) else ""
    return f"{name} {outcome}, by its own estimate.{advice} {facts.get('refusal', '')}".strip()


def split(facts: Facts) -> str:
    q0_squared = facts["q0_squared"]
    return exact(q0_squared) if q0_squared == 1 / 24 else readable(q0_squared)


def on_mode(facts: Facts, variable: str = "", unit: str = "") -> Verdict:
    """`unit` is that of length."""
    variable = variable or facts["variable"]
    if "envelope_error" not in facts:
        return Verdict("There is no UAA solution here.", [facts["refusal"]])
    truth, error = facts["truth"], facts["envelope_error"]
    mark = "δᴱ" if truth == "exact" else "δᴺ"
    numbers = [
        ("Envelope error", share(error)),
        ("The most that it can be", share(facts["bound"])),
    ]
    notes = []
    if facts["nodes"]:
        position, shift, predicted, depth = max(facts["nodes"], key=lambda node: abs(node[1]))
        outcome = f"is within {share(error)} of the {truth} mode’s envelope"
        notes.append(
            "δ spikes because it is the error divided by |μ|, which at a node falls to "
            f"{readable(depth, 2)} of its peak. A slightly misplaced node is enough."
        )
        node = after(readable(position, 4), unit)
        numbers.append((f"Node at {node} moves", after(readable(shift), unit)))
        numbers.append(("Predicted shift, 𝒯/2k", after(readable(predicted), unit)))
    elif facts["delta"] > max(_SPIKE * error, _POOR):
        outcome = f"is within {share(error)} of the {truth} mode’s envelope"
    else:
        outcome = f"has |μ| within {share(facts['delta'])} of the {truth} one"
        numbers.insert(0, (f"Error in |μ|, {mark}", share(facts["delta"])))
        if "epsilon" in facts:
            numbers.append(("The numerical wave’s own error, ε", share(facts["epsilon"], 1)))
    if "best_order" in facts:
        notes.append(
            f"The asymptotic series stopped improving at order {facts['best_order']}. "
            + ("The sweeps start from there." if facts["sweeps"] else "Sweeps go further.")
        )
    elif error > _POOR and not facts["sweeps"]:
        notes.append("An error this large calls for a few sweeps.")
    if facts["zeta0_squared"] is not None:
        position = readable(round(facts["zeta0_squared"], 12), 4)
        numbers.append(("Turning point after the map, squared, ζ₀²", position))
    numbers.append(("Part of V left out of the map, q₀²", split(facts)))
    points = turning_points(facts, variable, unit)
    sentence = f"{_regime(facts)}: {points}. {_method(facts)} {outcome}."
    wants_sweeps = not facts["sweeps"] and ("best_order" in facts or error > _POOR)
    return Verdict(sentence, notes, numbers, (_SWEEP,) if wants_sweeps else ())
