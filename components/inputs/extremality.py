"""For which values of its parameters a typed metric has a horizon: where to start, and to scan."""

import math
from collections.abc import Collection, Iterator
from enum import Enum, auto
from functools import lru_cache
from itertools import count
from typing import Any

import uaa_core as uaa

from . import metrics
from . import parameters as p
from .families import Values
from .kinds import Texts
from .numbers import exact, parse, tidy
from .request import Form

#: The first of these that a metric has is its unit of length.
_UNITS = "M", "M_cal", "M_0", "M0", "m", "r_plus", "r_h", "r_H", "r_s", "r_g"
_STARTS = 0.5, 1.0, 0.1, 2.0, 0.01, 1e-3, 10.0, 1e-5
_REACH = 100  # times the present value: an end that is farther off, and past 10, is not looked for
_MOST_STEPS = 11


class _Kind(Enum):
    HOLE = auto()
    EXTREMAL = auto()
    WORMHOLE = auto()
    NONE = auto()


def _kind(values: Values, changes: Values) -> _Kind:
    keys = {one.key for one in (*metrics.LINE_ELEMENT, metrics.DIMENSION)} & values.keys()
    keys |= set(metrics.typed_keys(values).values())
    return _kept_kind(frozenset((key, changes.get(key, values[key])) for key in keys))


@lru_cache(maxsize=256)
def _kept_kind(values: frozenset[tuple[str, Any]]) -> _Kind:
    """Every answer plans the scan again, and a slider leaves most of its trials as they were."""
    try:
        metric = metrics.typed_metric(dict(values))
    except (uaa.InputError, uaa.AccuracyError):
        return _Kind.NONE
    if not metric.horizons:
        return _Kind.WORMHOLE
    return _Kind.HOLE if metric.temperature else _Kind.EXTREMAL


def unit_keys(values: Values) -> list[str]:
    """Those of the typed metric's names that are 1 by convention: M, and any G and c."""
    keys = metrics.typed_keys(values)
    names = [name for name in _UNITS if name in keys][:1] + ["G", "c"] * ("G" in keys)
    return [keys[name] for name in names if name in keys]


def varied_keys(values: Values) -> list[str]:
    return [key for key in metrics.typed_keys(values).values() if key not in unit_keys(values)]


def started(form: Form, texts: Texts, shown: Collection[str] | None) -> tuple[Texts, list[str]]:
    """The texts, with a typed metric's new names where it has a horizon; and notices.

    `shown` has the keys of the last picture, if the metric has just been edited. A link leaves it
    None, and then a name with no value is 1 unless that is refused.
    """
    family, values = form.own_values(texts)
    if family is None or metrics.F.key not in values:
        return texts, []
    varied = varied_keys(values)
    new = [key for key in varied if key not in texts]
    if shown is not None:
        ones = [key for key in unit_keys(values) if key not in shown]
        texts, values = {**texts, **dict.fromkeys(ones, "1")}, {**values, **dict.fromkeys(ones, 1)}
    elif not new or _kind(values, {}) is not _Kind.NONE:
        return texts, []
    found = _with_a_horizon(values, new)
    if found is None and shown is not None and new != varied:
        found = _with_a_horizon(values, varied)
    notices = [
        f"This metric has no horizon at {key.removeprefix(p.FORMULA_PREFIX)} = {texts[key]}, so "
        f"that is now {value:g}."
        for key, value in (found or {}).items()
        if key in (shown or ()) and value != values[key]
    ]
    return {**texts, **{key: exact(value) for key, value in (found or {}).items()}}, notices


def _with_a_horizon(values: Values, keys: list[str]) -> Values | None:
    """Failing a hole that is not extremal, whatever else can be solved."""
    trials = [dict.fromkeys(keys, start) for start in _STARTS]
    for odd, rest in ((1.0, 0.01), (0.01, 1.0)):
        trials += [dict.fromkeys(keys, rest) | {key: odd} for key in keys]
    second_best = None
    for trial in trials:
        kind = _kind(values, trial)
        if kind is _Kind.HOLE:
            return trial
        if kind is not _Kind.NONE and second_best is None:
            second_best = trial
    return second_best


def _rung(place: int) -> float:
    """…, 0.5, 1, 2, 5, 10, …"""
    return parse(f"{'125'[place % 3]}e{place // 3}")


def _rungs(size: float, step: int) -> Iterator[float]:
    """Those beyond `size`, going up or down."""
    start = 3 * math.floor(math.log10(size)) - 3 * step
    return (rung for rung in map(_rung, count(start, step)) if (rung - size) * step > 0)


def to_extremality(values: Values, key: str) -> tuple[float, ...]:
    """Round values across the range about the present one in which the hole stays a hole.

    An end of that range is found to three digits. Where there is none, they run from 0 to about
    twice the present value. The trials are round numbers, whatever that value is.
    """
    now = values[key]
    sign, is_wormhole = math.copysign(1, now), _kind(values, {}) is _Kind.WORMHOLE

    def holds(size: float) -> bool:
        kind = _kind(values, {key: sign * size})
        return kind is not _Kind.NONE and (kind is _Kind.WORMHOLE) == is_wormhole

    def end(step: int) -> float | None:
        last = abs(now)
        for rung in _rungs(last or 0.05, step):
            if not abs(now) / _REACH <= rung <= max(_REACH * abs(now), 10):
                break
            if not holds(rung):
                unit = 10.0 ** (math.floor(math.log10(rung / 2 if step > 0 else rung)) - 2)
                good, bad = 0 if step > 0 else round(3 * rung / unit), round(rung / unit)
                while abs(bad - good) > 1:
                    middle = (good + bad) // 2
                    is_good = (middle * unit - last) * step <= 0 or holds(tidy(middle * unit))
                    good, bad = (middle, bad) if is_good else (good, middle)
                return step * max(step * tidy(good * unit), step * last)
            last = rung
        return None

    low = 0.0 if not now or holds(0.0) else end(-1)
    high = end(1) or next(_rungs(1.99 * abs(now) or 0.4, 1))
    if high == low:
        return (now,)
    step = next(_rungs((high - (low or 0)) / _MOST_STEPS, 1))
    between = (tidy(n * step) for n in range(math.ceil((low or step) / step), int(high / step) + 1))
    ends = {high} if low is None else {low, high}
    return tuple(sign * size + 0.0 for size in sorted({*between, *ends}))
