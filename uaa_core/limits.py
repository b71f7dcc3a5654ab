"""The validated range. Lengths are in units of the potential's width, 1/α for Pöschl–Teller."""

import math

from .errors import AccuracyError
from .support.checks import Range

K = Range(0.01, 1000)
Y = Range(-50, 50)
HIGHEST_BETA = 100.0
HELD_BETA = Range(1e-3, HIGHEST_BETA)  # a smaller β² is lost when it is added to q₀²
Q0_SQUARED = Range(0, 100)
SCALE = Range(1e-30, 1e30)  # α, γ_B or a mass: any, short of overflow in its square
STRIP = Range(1e-3, 10)  # of a potential of the user's own; for an entire one, 1 will do
PHASE = 1.01e5  # radians across the range of y; rounding costs about 1e-15 for each
GROWTH = 340.0  # e-folds of a mode; its square must still be a double
INITIAL_SIZE = Range(1e-40, 1e40)
ORDER = Range(1, 5)
SWEEPS = Range(0, 40)
TOLERANCE = Range(1e-10, 0.1)
QUASINORMAL_ORDER = Range(1, 6)
OVERTONE = Range(0, 7)
OVERTONE_COUNT = Range(1, OVERTONE.high + 1)
LEVELS = Range(1, 100)
ELL = Range(0, 100)
RADIATED = Range(K.low, 80)  # ω; it needs multipoles up to a little above that
LAMBDA = Range(1e-12, 0.1111)  # ΛM², if it is not 0; the horizons merge at 1/9


def refinements(order: object, sweeps: object, tolerance: object) -> tuple[int, int, float | None]:
    """The three, checked. With a tolerance, the sweeps are the most allowed."""
    highest = ORDER.check_whole("order", order)
    count = SWEEPS.check_whole("sweeps", sweeps)
    if tolerance is None:
        return highest, count, None
    return highest, count or int(SWEEPS.high), TOLERANCE.check("tolerance", tolerance)


def missed(what: str, error: float, tolerance: float, sweeps: int = 0) -> AccuracyError:
    """The refusal of a result whose relative error is above the tolerance.

    `sweeps` is the most that the caller allowed, or 0 if there was no such cap.
    """
    if not error <= TOLERANCE.high:
        reason, advice = f"{what} cannot be had to even one digit.", ""
    else:
        reason = f"{what} is good to {error:.2g} only, not {tolerance:g}."
        advice = f"Pass tolerance={10.0 ** math.ceil(math.log10(error)):g}."
    return AccuracyError(reason, "Allow more sweeps." if 0 < sweeps < SWEEPS.high else advice)
