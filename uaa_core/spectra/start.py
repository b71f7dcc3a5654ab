"""A start on the attractor, for a model that gives none. G = 1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError, InputError
from ..special import chebyshev
from ..support.arrays import FloatArray
from .background import LOG_A, LOG_W, PHI, Background, initial_state, slow_roll_speed
from .evolution import LEAST_E_FOLDS, evolve
from .inflaton import FARTHEST, Inflaton
from .slow_roll import Branch, branches

# A pivot at 70 e-folds needs 11.5 more for the table's least k, and 7 for that mode's vacuum.
_E_FOLDS = 90.0
_TO_SPARE = 5.0  # slow roll's count is rough
_MOST_BRANCHES = 4
_WORTH_NAMING = 55.0  # e-folds of a second branch
_NO_FEATURE = 0.05  # of the way up: a start that coasting moves by less is the same start

_Refusal = InputError | AccuracyError


@dataclass(frozen=True)
class Start:
    phi: float
    phi_dot: float
    background: Background

    @property
    def end(self) -> float:
        return float(self.background.state[PHI, -1, -1])

    @property
    def late_history(self) -> FloatArray:
        """ln H at the end, and some e-folds before it. Mirror images share it."""
        log_a, log_w = chebyshev.in_line(self.background.state[[LOG_A, LOG_W]])
        return np.interp(log_a[-1] - np.array([0, 10, 50]), log_a, log_w)


def _tried(inflaton: Inflaton, phi: float, end_at: float | None) -> Start:
    speed = slow_roll_speed(inflaton, phi)
    speed = math.copysign(min(abs(speed), math.sqrt(0.5 * inflaton(phi))), speed)
    return Start(phi, speed, evolve(inflaton, initial_state(inflaton, phi, speed, 0), None, end_at))


def _on(
    branch: Branch, is_coasting: bool, inflaton: Inflaton, end_at: float | None
) -> Start | None:
    """The longest inflation that a few tries find, from above any ledge or bump, or from on it."""
    tried: dict[float, Start] = {}
    shortly_before = branch.start(LEAST_E_FOLDS, is_coasting=False)
    wanted = _E_FOLDS + _TO_SPARE
    for _ in range(4):
        if (phi := branch.start(wanted, is_coasting)) in tried:
            break
        try:
            found = _tried(inflaton, phi, end_at)
        except (InputError, AccuracyError):
            if not tried:
                raise
            break
        if (found.end - shortly_before) * (phi - branch.phi[0]) > 0:
            break  # it inflates higher up, and then rushes through this branch
        tried[phi] = found
        if (lacking := _E_FOLDS - found.background.e_folds) <= 0:
            break
        wanted += lacking + _TO_SPARE
    return max(tried.values(), key=lambda each: each.background.e_folds, default=None)


def _ways(
    branch: Branch, inflaton: Inflaton, end_at: float | None, refusals: list[_Refusal]
) -> Iterator[Start]:
    """From above a ledge or a bump, if the field gets past it, and then from that feature.

    A hilltop at φ = 0 comes first, as that of 1 − φ³ does: papers do not mean the slope beyond it.
    """
    end = branch.phi[0]
    above, at_feature = (branch.start(_WORTH_NAMING, is_coasting) for is_coasting in (True, False))
    is_hilltop = above * end < 0 <= at_feature * end
    short = []
    for is_coasting in (not is_hilltop, is_hilltop):
        try:
            found = _on(branch, is_coasting, inflaton, end_at)
        except (InputError, AccuracyError) as refusal:
            refusals.append(refusal)
            continue
        if found and found.background.e_folds < _E_FOLDS:
            short.append(found)
        elif found:
            yield found
            is_same = abs(above - at_feature) < _NO_FEATURE * abs(above - end)
            if is_same or branch.e_folds(is_coasting=False)[-1] < _WORTH_NAMING:
                return
    yield from sorted(short, key=lambda each: -each.background.e_folds)


def starts(inflaton: Inflaton, end_at: float | None) -> Iterator[Start]:
    """One for each way in which V inflates, the likeliest first. Raises if there is none."""
    histories: list[FloatArray] = []
    refusals: list[_Refusal] = []
    for branch in branches(inflaton, end_at)[:_MOST_BRANCHES]:
        for found in _ways(branch, inflaton, end_at, refusals):
            if histories and found.background.e_folds < _WORTH_NAMING:
                continue
            if not any(np.allclose(found.late_history, each, 0, 1e-4) for each in histories):
                histories.append(found.late_history)
                yield found
    if not histories:
        raise _why_none(inflaton, end_at, refusals)


def _why_none(inflaton: Inflaton, end_at: float | None, refusals: list[_Refusal]) -> Exception:
    if refusals:
        if isinstance(first := refusals[0], InputError) and first.field == "phi":
            cause = first.reason.rpartition(". ")[0]
            return InputError("potential", f"{cause}, from the best start that was found")
        return first
    with np.errstate(all="ignore"):
        value, slope = inflaton.series(inflaton.edges if end_at is None else np.array([end_at]), 2)
        is_slow = (value > 0) & (slope**2 < 16 * np.pi * value**2)
    if end_at is not None:
        fault = "too steep to inflate" if value[0] > 0 else "not positive"
        fault = "level" if is_slow[0] else fault
        return InputError("end_at", f"is not reached during inflation: V is {fault} there")
    if not (value > 0).any():
        return InputError("potential", "is nowhere positive, so nothing drives inflation")
    if not is_slow.any():
        return InputError("potential", "is everywhere too steep to inflate: ε is above 1")
    return InputError(
        "potential",
        "gives inflation that never ends, as a hybrid or a power-law model does, or ends only "
        f"beyond φ = ±{FARTHEST * inflaton.planck_mass:.3g}. Say where it stops with end_at=",
    )
