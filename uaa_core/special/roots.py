"""The core's root-finders. Each takes an array of problems, and solves them all at once.

    newton       from a good guess, with a derivative; real or complex
    secant       the same with no derivative
    bracketed    a real root between two points, with a derivative
    bisect       where a yes-or-no test changes its answer

SciPy's `brentq` and `elementwise.find_root` serve for a real root with no derivative. They take no
complex roots, and `find_root` spends 0.2 ms a step on bookkeeping, which is more than most of the
solves here take in all. The methods are those of DLMF 3.8.
"""

from collections.abc import Callable

import numpy as np

from ..errors import AccuracyError
from ..support.arrays import Array, BoolArray, FloatArray

#: Newton's method squares the error, so a relative step this small leaves only rounding.
LAST_NEWTON_STEP = 1e-8

# A limit on the work only. From a fair guess these methods need under ten steps, and `bracketed`
# about fifty if it has to bisect all the way.
_MOST_STEPS = 100
_MOST_SECANT_STEPS = 30


def newton(
    step: Callable[[Array], Array],
    guess: Array,
    tolerance: FloatArray | float,
    refusal: AccuracyError,
    most: int = _MOST_STEPS,
) -> Array:
    """Repeat x ← x + step(x), with step = −f/f′, until no step is longer than `tolerance`.

    Returns x after that last step. Raises `refusal` if `most` steps do not get so short, or one is
    not finite. A caller whose guess may be poor should shorten long steps with `shortened`.
    """
    for _ in range(most):
        change = step(guess)
        guess = guess + change
        excess = (np.abs(change) - tolerance).max(initial=0)
        if excess <= 0:
            return guess
        if not excess < np.inf:
            break
    raise refusal


def shortened(step: Array, longest: float) -> Array:
    """Each step, in the same direction but no longer than `longest`."""
    return np.asarray(step * longest / np.maximum(np.abs(step), longest))


def secant(
    function: Callable[[Array], Array], guess: Array, longest: float, tolerance: float
) -> Array:
    """The root of an analytic function beside each guess, by steps no longer than `longest`.

    `function` acts on each element of a one-dimensional array. A search ends with a step below
    `tolerance`, or where rounding leaves the function flat. Returns NaN for one that ends with a
    step above 1e-5·`longest`, since that has found no root.
    """
    last, root = guess + 1e-4 * longest, guess
    before, value = function(np.append(last, root)).reshape(2, -1)
    moved = np.full(len(guess), np.inf)
    for _ in range(_MOST_SECANT_STEPS):
        busy = (moved > tolerance) & (value != before)
        change = np.where(busy, value * (root - last) / np.where(busy, before - value, 1), 0)
        moved = np.abs(change)
        last, before, root = root, value, root + shortened(change, longest)
        if not (moved > tolerance).any():
            break
        value = function(root)
    return np.where(moved < 1e-5 * longest, root, np.nan)


def bracketed(
    function: Callable[[FloatArray], tuple[FloatArray, FloatArray]],
    low: FloatArray,
    high: FloatArray,
    at_low: FloatArray,
    at_high: FloatArray,
    refusal: AccuracyError,
) -> FloatArray:
    """The root in each bracket, by Newton's method, with a bisection for a step that leaves it.

    `function` gives f and f′. `at_low` and `at_high` are f at the ends, and differ in sign.
    """
    if not len(low):
        return low
    is_rising = at_high > at_low

    def step(x: FloatArray) -> FloatArray:
        nonlocal low, high
        value, slope = function(x)
        is_past = (value > 0) == is_rising
        low, high = np.where(is_past, low, x), np.where(is_past, x, high)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            aim = np.where(value == 0, x, x - value / slope)
        return np.where((aim >= low) & (aim <= high), aim, 0.5 * (low + high)) - x

    guess = low + (high - low) * (at_low / (at_low - at_high))
    tolerance = 0.1 * LAST_NEWTON_STEP * (high - low) + 4 * np.spacing(np.abs(guess))
    return newton(step, guess, tolerance, refusal)


def bisect(
    is_past: Callable[[FloatArray], BoolArray], start: FloatArray, end: FloatArray, halvings: int
) -> tuple[FloatArray, FloatArray]:
    """Narrow each bracket, given that `is_past` is false at `start` and true at `end`."""
    for _ in range(halvings):
        middle = 0.5 * (start + end)
        past = is_past(middle)
        start, end = np.where(past, start, middle), np.where(past, middle, end)
    return start, end
