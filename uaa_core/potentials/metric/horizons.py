"""The static region of a metric: between its horizons, or on both sides of a wormhole's throat."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...formulas.typed import TypedFunction
from ...support.arrays import FloatArray
from ...support.rounding import ROUNDING
from . import throats
from .line_element import LineElement, root
from .radial import RadialFunction
from .throats import Throat

# A minimum of f this near to zero is a double root that rounding has moved.
_TOUCHING = 2 * ROUNDING
# f, h or r f′ counts as 0 at a horizon below this. A change of sign that leaves more is a pole or a
# jump, while a much smaller limit would refuse a true root for its rounding.
_ZERO = 1e-9
_BELOW_ZERO = -1e-12  # h at f's zero: any lower is not rounding, and there is a throat outside


@dataclass(frozen=True)
class StaticRegion:
    inner: float  # r at the event horizon
    outer: float  # that at the cosmological one; inf where the metric is asymptotically flat
    scale: float  # a length in r: Schwarzschild's 2M
    orders: tuple[int, int]  # of the zeros of f and h at the inner horizon
    photon_sphere: float

    @property
    def epsilon(self) -> float:
        """The scale over the distance between the horizons."""
        return self.scale / (self.outer - self.inner)


def static_region(line: LineElement) -> StaticRegion | Throat:
    """The outermost interval on which f, h and R are positive.

    Raises `InputError` unless it is a black hole's or a wormhole's.
    """
    f, h = line.f, line.h
    r, value = _samples(f, line.grid())
    is_static = value > _TOUCHING
    if line.areal:
        radius = line.areal(r)
        is_static &= (radius > 0) & (radius < np.inf)
    if not is_static.any():
        if (value > _TOUCHING).any():
            raise InputError("areal_radius", "must be positive outside the horizon")
        raise InputError("f", "is nowhere positive, so nothing lies between two horizons")
    last = np.flatnonzero(is_static)[-1]
    first = np.flatnonzero(~is_static[:last]).max(initial=-1) + 1
    outer = np.inf
    if last + 1 < len(r):
        _check_radius(line, r[last + 1])
        outer = _horizon(f, r[last + 1], r[last])
    else:
        line.check_flat()
    static = r[first : last + 1]
    if h is not f and len(closed := np.flatnonzero(~(h(static) > 0))):
        if closed[-1] + 1 == len(static):
            raise InputError("h", "must be positive between the horizons")
        return throats.mirrored(line, static[closed[-1]], static[closed[-1] + 1], outer)
    if line.areal and (throat := throats.two_ended(line, static, not first, outer)):
        return throat
    if not first:
        cause = "a naked singularity" if not abs(value[0]) < 1e3 else "no black hole"
        raise InputError("f", f"has no zero, so there is no horizon: this is {cause}")
    try:
        inner = _horizon(f, _flattest(f, r[:first], value[:first]), r[first])
    except InputError:
        if h is not f and h(r[first - 1]) <= 0 and np.isfinite(h(r[first])):
            return throats.mirrored(line, r[first - 1], r[first], outer)
        _check_radius(line, r[first - 1])
        raise
    return _outside(line, inner, r[first], outer)


def _outside(line: LineElement, inner: float, static: float, outer: float) -> StaticRegion | Throat:
    """The region beyond a zero of f. `static` is the nearest r known to lie in it."""
    f, h, unit = line.f, line.h, line.stretch**-2
    if h is not f:
        level, slope = h.series(inner, 2) / unit
        if level < _BELOW_ZERO or (level < _ZERO and slope * (static - inner) < -_ZERO / 30):
            between = inner + (static - inner) * np.geomspace(1e-9, 1, 200)
            closed = np.flatnonzero(h(between) < 0).max(initial=0)
            return throats.mirrored(line, between[closed], static, outer)
    _check_radius(line, inner, 1e-6 * line.radius(static)[0])
    sphere = _photon_sphere(line, inner, outer)
    scale = 2 * (sphere - inner) if line.areal else inner
    if abs(inner) < 1e-13 * scale:
        inner = 0.0
    if line.areal and np.isfinite(outer) and line.radius(inner)[1] < -1e-6 * line.stretch:
        raise throats.in_de_sitter_space()
    order = _order(f, inner, scale)
    if h is f:
        return StaticRegion(inner, outer, scale, (order, order), sphere)
    is_isotropic = order == 2 and _is_bridge(line, inner, scale)
    for radius in [inner] * (not is_isotropic) + [outer] * bool(np.isfinite(outer)):
        if not abs(h.taylor(radius, scale, 2)[0]) < _ZERO * unit:
            raise InputError(
                "h",
                f"does not vanish where f does, at r = {radius:.6g}: that is a naked singularity "
                "and no horizon",
            )
    orders = order, 0 if is_isotropic else _order(h, inner, scale, unit)
    return StaticRegion(inner, outer, scale, orders, sphere)


def _is_bridge(line: LineElement, inner: float, scale: float) -> bool:
    """Whether r goes as the proper distance there, and R is stationary, as a horizon then needs."""
    if not (line.areal and line.h.taylor(inner, scale, 2)[0] * line.stretch**2 >= _ZERO):
        return False
    radius, slope = line.areal.taylor(inner, scale, 2)
    return bool(abs(slope) < _ZERO * radius)


def _check_radius(line: LineElement, r: float, least: float = 0.0) -> None:
    if line.areal and not line.areal(r) > least:
        raise InputError(
            "areal_radius",
            f"vanishes, ends or blows up near r = {r:.3g}, which no horizon hides: this is a naked "
            "singularity, or no black hole",
        )


def _samples(f: TypedFunction, r: FloatArray) -> tuple[FloatArray, FloatArray]:
    """r and f, with each extremum that could hide two close roots between neighbouring radii."""
    value, slope = f.series(r, 2)
    with np.errstate(invalid="ignore", over="ignore"):
        turns = (slope[:-1] * slope[1:] < 0) & (np.abs(value[:-1]) < 0.05)
    extrema = [
        root(lambda at: float(np.nan_to_num(f.series(at, 2)[1])), r[n], r[n + 1])
        for n in np.flatnonzero(turns)[-6:]
    ]
    r = np.union1d(r, extrema)
    return r, f(r) if extrema else value


def _flattest(f: TypedFunction, r: FloatArray, value: FloatArray) -> float:
    """The last r; or if f is 0 to rounding at the last few, the one nearest to a double root."""
    run = r[np.flatnonzero(~(np.abs(value) <= _TOUCHING)).max(initial=-1) + 1 :]
    return float(run[np.abs(f.series(run, 2)[1]).argmin()] if len(run) > 1 else r[-1])


def _horizon(f: TypedFunction, beyond: float, static: float) -> float:
    """The zero of f between a radius at which it is not positive and one at which it is."""
    value = float(f(beyond))
    if abs(value) <= _TOUCHING:
        return float(beyond)
    if value < 0:
        found = root(lambda at: float(np.nan_to_num(f(at))), *sorted((beyond, static)))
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


def _order(function: RadialFunction, inner: float, scale: float, unit: float = 1.0) -> int:
    """Of the function's zero at the event horizon: 1, or 2 if the hole is extremal."""
    local = function.taylor(inner, scale, 3) / unit
    if np.isfinite(local).all():
        if local[1] > _ZERO:
            return 1
        if local[2] > 1e-6:
            return 2
    raise InputError(function.field, f"must have a simple or a double zero at r = {inner:.6g}")


def _photon_sphere(line: LineElement, inner: float, outer: float) -> float:
    """The highest maximum of f/R²."""
    if line.areal:
        r = inner + min(outer - inner, 1e12) * np.geomspace(1e-21, 1, 1500)
    else:
        r = np.geomspace(inner, min(outer, 1e4 * inner), 400)
    top = int(np.clip(np.nanargmax(line.f(r) / line.radius(r)[0] ** 2), 1, len(r) - 2))

    def slope(at: float) -> float:
        (value, rise), (radius, growth) = line.f.series(at, 2), line.radius(at)
        return float(radius * rise - 2 * value * growth)

    if not slope(r[top - 1]) > 0 > slope(r[top + 1]):
        raise InputError("f", f"is not smooth near r = {r[top]:.3g}, outside the horizon")
    return root(slope, r[top - 1], r[top + 1])
