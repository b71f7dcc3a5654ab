"""The user's own potential, from a Python callable."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...errors import InputError
from ...support.arrays import FloatArray
from ...support.checks import real
from ...support.rounding import ROUNDING, TINY
from .breaks import refuse_breaks
from .fitted import Fit, Sampled
from .local_error import LocalError
from .patches import Curve, Patchwork, UnresolvedError
from .samples import Samples

_SURVEY = 8193  # points; a feature that shows at none of them may be missed
# Shares of V's height, tried in turn: from a double's rounding to that of five digits.
_TOLERANCES = (0.0, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4)
# A patch's length as a share of the range. A looser fit may not use narrow patches, with which it
# could round off any kink.
_NARROWEST = 1e-7
_NARROWEST_PER_TOLERANCE = 200.0


class Function(Sampled):
    """V(y) from any real function, as a smooth fit that matches it to `fit_error`.

    Beyond an end at which the function has levelled off, V goes on to a constant. Beyond any
    other, y is refused. So is a function with a jump, a kink or noise in its fourth digit.

    Args:
        function: V, in units of 1/y², as k² is. It takes an array of y, or one y at a time. It is
            called only here, and only at real y within the range.
        low, high: the range of y, in any unit. A feature under 1e-4 of it may be missed.

    Example:
        >>> barrier = Function(lambda y: 9 * np.exp(-y * y), low=-12, high=12)
        >>> print(f"{barrier(1.0):.9f}", barrier.fit_error < 1e-12)
        3.310914971 True
    """

    def __init__(self, function: Callable[[Any], Any], low: float, high: float) -> None:
        if not callable(function):
            raise InputError("function", f"must be callable, not {type(function).__name__}")
        low, high = real("low", low), real("high", high)
        if not low < high or not np.isfinite(high - low):
            raise InputError("high", "must be above low, by a finite distance")
        y = np.linspace(low, high, _SURVEY)
        if not (y[1:] > y[:-1]).all():
            raise InputError("high", "must be far enough above low for points between to differ")
        curve = _vectorised(function, y)
        survey = Samples("function", y, curve(y)).at_unit_width()
        width = survey.unit
        super().__init__(_fit(lambda at: width**2 * curve(width * at), survey))

    def __repr__(self) -> str:
        return f"Function({self._summary()})"


def _fit(curve: Curve, survey: Samples) -> Fit:
    """To the first of the tolerances that can be met. `survey` holds even samples of `curve`."""
    survey.check_place()
    for share in _TOLERANCES:
        tolerance = partial(_tolerance, share, survey.height)
        narrowest = survey.span * max(_NARROWEST, _NARROWEST_PER_TOLERANCE * share)
        try:
            blend, miss = Patchwork(curve, survey, tolerance, narrowest).blend()
        except UnresolvedError as unresolved:
            place = unresolved.y
            if share == _TOLERANCES[2]:  # not rounding, so make sure that it is not a break
                refuse_breaks(survey)
            continue
        misses = np.abs(blend.series(survey.y, 1)[0] - survey.values)
        ripple = float(misses[survey.off_walls].max()) + 2 * ROUNDING * survey.height
        # Some point that was not tried misses by more than any that was.
        error = 2 * max(miss, float(misses.max())) + float(np.spacing(np.abs(survey.values).max()))
        errors = LocalError.uniform(survey.y[[0, -1]], error, ripple)
        return Fit.finish(blend, curve, survey, errors, (2 * ripple, 2 * ripple))
    raise survey.refusal(
        "there is noise, a singularity or too much detail",
        place,
        "V must be smooth, and good to five digits. A narrower range may do.",
    )


def _tolerance(share: float, height: float, y: FloatArray, values: FloatArray) -> FloatArray:
    """On one patch: that share of V's height, plus the rounding of V and of y."""
    change = float(np.ptp(values))
    ordered = np.argsort(y)
    rise, run = np.abs(np.diff(values[ordered])), np.diff(y[ordered])
    # The rounding of y moves V too. A jump must not pass for a slope, so the steepest is left out.
    slope = np.quantile(rise[run > 0] / run[run > 0], 0.95) if run.any() else 0.0
    size = max(np.abs(values).max(), height)
    rounding = 2 * ROUNDING * size + np.spacing(np.abs(y).max()) * slope
    return np.full(len(y), share * max(change, height) + rounding + TINY)


def _vectorised(function: Callable[[Any], Any], trial: FloatArray) -> Curve:
    """The function, of arrays. It is given one whole only if that changes none of its answers."""
    few = trial[len(trial) // 11 :: len(trial) // 7]
    singly = _point_by_point(function, few)
    try:
        together = _at_once(function, few)
    except Exception:  # whatever a function of one number makes of an array
        return partial(_point_by_point, function)
    agree = np.abs(together - singly).max() <= 1e-6 * np.abs(singly).max()
    return partial(_at_once if agree else _point_by_point, function)


def _at_once(function: Callable[[Any], Any], y: FloatArray) -> FloatArray:
    with np.errstate(all="ignore"):  # what is not finite is refused, with its place
        return _checked(function(y.copy()), y)


def _point_by_point(function: Callable[[Any], Any], y: FloatArray) -> FloatArray:
    values = []
    with np.errstate(all="ignore"):
        for point in y.tolist():
            try:
                try:
                    value = function(point)
                except (TypeError, AttributeError, IndexError):  # it may take arrays alone
                    value = function(np.array([point]))
            except (ArithmeticError, ValueError, TypeError) as error:
                raise InputError("function", f"fails at y = {point:.10g}: {error}") from error
            values.append(
                value.item() if isinstance(value, np.ndarray) and value.size == 1 else value
            )
    return _checked(values, y)


def _checked(returned: Any, y: FloatArray) -> FloatArray:
    try:
        is_masked = isinstance(returned, np.ma.MaskedArray)
        values = np.ma.filled(returned + 0.0, np.nan) if is_masked else np.asarray(returned)
        if values.dtype == object and all(item is not None for item in values.flat):
            values = values.astype(complex)  # mpmath's numbers, fractions and the like
    except (TypeError, ValueError):
        values = np.array(None)
    if values.shape != y.shape or values.dtype.kind not in "iufc":
        raise InputError("function", "must return one real number for each y")
    bad = ~np.isfinite(values) | (values.imag != 0)
    if bad.any():
        at = int(np.argmax(bad))
        raise InputError(
            "function", f"must be real and finite, but is {values[at]:.6g} at y = {y[at]:.10g}"
        )
    return values.real.astype(float)
