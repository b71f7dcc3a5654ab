"""The static region of a metric: its horizons and its photon sphere."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from ...errors import InputError
from ...formulas.typed import TypedFunction
from ...support.arrays import FloatArray
from ...support.rounding import ROUNDING

_RADII = np.geomspace(1e-9, 1e13, 22 * 60 + 1)  # at which f is searched, 60 to a decade
# A minimum of f this near to zero is a double root that rounding has moved.
_TOUCHING = 2 * ROUNDING
# f, h or r f′ counts as 0 at a horizon below this. A change of sign that leaves more is a pole or a
# jump, while a much smaller limit would refuse a true root for its rounding.
_ZERO = 1e-9


@dataclass(frozen=True)
class StaticRegion:
    inner: float  # the radius of the event horizon
    outer: float  # that of the cosmological one; inf where the metric is asymptotically flat
    orders: tuple[int, int]  # of the zeros of f and h at the inner horizon
    photon_sphere: float


def static_region(f: TypedFunction, h: TypedFunction) -> StaticRegion:
    """The outermost interval on which f > 0. Raises `InputError` unless it is a black hole's."""
    r, value = _samples(f)
    static = np.flatnonzero(value > _TOUCHING)
    if not len(static):
        raise InputError("f", "is nowhere positive, so nothing lies between two horizons")
    last = static[-1]
    inside = np.flatnonzero(~(value[:last] > _TOUCHING))
    first = inside[-1] + 1 if len(inside) else 0
    outer = np.inf
    if last + 1 < len(r):
        outer = _horizon(f, r[last + 1], r[last])
    else:
        _check_flat(f)
        _check_flat(h)
    r, value = r[first - bool(first) : last + 1], value[first - bool(first) : last + 1]
    if h is not f:
        _check_no_throat(h, r[1:], outer)
    if not first:
        cause = "a naked singularity" if not abs(value[0]) < 1e3 else "no black hole"
        raise InputError("f", f"has no zero, so there is no horizon: this is {cause}")
    inner = _horizon(f, r[0], r[1])
    if h is not f:
        _check_shared_horizons(h, inner, outer)
    orders = _order(f, inner), _order(h, inner)
    return StaticRegion(inner, outer, orders, _photon_sphere(f, inner, min(outer, 1e4 * inner)))


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-300, rtol=1e-15))


def _samples(f: TypedFunction) -> tuple[FloatArray, FloatArray]:
    """r and f, with each extremum that could hide two close roots between neighbouring radii."""
    value, slope = f.series(_RADII, 2)
    with np.errstate(invalid="ignore", over="ignore"):
        turns = (slope[:-1] * slope[1:] < 0) & (np.abs(value[:-1]) < 0.05)
    extrema = [
        _root(lambda at: float(f.series(at, 2)[1]), _RADII[n], _RADII[n + 1])
        for n in np.flatnonzero(turns)[-6:]
    ]
    r = np.union1d(_RADII, extrema)
    return r, f(r) if extrema else value


def _horizon(f: TypedFunction, beyond: float, static: float) -> float:
    """The zero of f between a radius at which it is not positive and one at which it is."""
    value = float(f(beyond))
    if abs(value) <= _TOUCHING:
        return float(beyond)
    if value < 0:
        found = _root(lambda at: float(np.nan_to_num(f(at))), *sorted((beyond, static)))
        if abs(f(found)) < _ZERO:
            return found
    else:
        # A horizon may lie just outside the radius at which the formula stops being real.
        between = np.linspace(beyond, static, 2000)
        if len(negative := np.flatnonzero(f(between) < 0)):
            return _horizon(f, between[negative[-1]], static)
    raise InputError(
        "f", f"is singular near r = {static:.3g}, which no horizon hides: a naked singularity"
    )


def _check_flat(function: TypedFunction) -> None:
    far, farthest = function(_RADII[[-61, -1]])
    if farthest > 2 * far > 0:
        raise InputError(
            function.field,
            "grows without end, as in anti-de Sitter space, where no wave leaves. The metric "
            "must be asymptotically flat or de Sitter",
        )
    if not abs(farthest - far) < 1e-3 * far:
        raise InputError(function.field, "must tend to a positive constant at large r")


def _check_no_throat(h: TypedFunction, r: FloatArray, outer: float) -> None:
    closed = r[~(h(r) > 0) & (r < outer)]
    if len(closed):
        raise _throat(closed[-1])


def _throat(radius: float) -> InputError:
    return InputError(
        "h",
        f"vanishes near r = {radius:.3g}, outside any horizon: a wormhole's throat. Only black "
        "holes are solved",
    )


def _check_shared_horizons(h: TypedFunction, inner: float, outer: float) -> None:
    for radius in (inner, outer) if np.isfinite(outer) else (inner,):
        if not abs(h(radius)) < _ZERO:
            raise InputError(
                "h",
                f"does not vanish where f does, at r = {radius:.6g}: that is a naked singularity "
                "and no horizon",
            )
    if h.series(inner, 2)[1] * inner < -_ZERO:
        raise _throat(inner)


def _order(function: TypedFunction, inner: float) -> int:
    """Of the function's zero at the event horizon: 1, or 2 if the hole is extremal."""
    local = function.series(inner, 3) * inner ** np.arange(3)
    if np.isfinite(local).all():
        if local[1] > _ZERO:
            return 1
        if local[2] > 1e-6:
            return 2
    raise InputError(function.field, f"must have a simple or a double zero at r = {inner:.6g}")


def _photon_sphere(f: TypedFunction, inner: float, outer: float) -> float:
    """The highest maximum of f/r²."""
    r = np.geomspace(inner, outer, 400)
    top = int(np.clip(np.nanargmax(f(r) / r**2), 1, len(r) - 2))

    def slope(at: float) -> float:
        value, rise = f.series(at, 2)
        return float(at * rise - 2 * value)

    if not slope(r[top - 1]) > 0 > slope(r[top + 1]):
        raise InputError("f", f"is not smooth near r = {r[top]:.3g}, outside the horizon")
    return _root(slope, r[top - 1], r[top + 1])
