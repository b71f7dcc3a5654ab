"""Rows to fill a table's wide gaps, in which a spline would swing.

Programs often add a few rows far out, to fix a molecule's limit of dissociation. Across such a gap
V is taken to be A + B·exp(−κx), through the two rows before it and the one after it. That is
monotonic, so it makes no well. The construction is our own.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq
from scipy.special import exprel

from ...support.arrays import FloatArray
from .samples import Samples

_WIDE = 1.9  # times the usual gap
_OUTER_GAPS = 12  # are looked at on each side, but no more than a third of all
_LONE = 10.0  # times the usual gap and the one before: one so wide is looked at anywhere
_NEAR = 24  # rows to each side, beyond which a spline feels nothing
# A gap is filled where two splines differ in it by this share of what V can be expected to change.
_SWING = 0.1
_GROWTH = 1.2  # of each added gap over the last; with more, splines of high degree ring
_STEEPEST = 600.0  # e-folds across a gap, short of overflow
_TREND = 4  # gaps in a row with slopes of one sign, which noise seldom gives


class Filled(NamedTuple):
    rows: Samples
    doubt: FloatArray  # how far each row may be from V; 0 for those that were given


def filled(rows: Samples) -> Filled:
    usual = float(np.median(np.diff(rows.y)))
    parts = [np.array([rows.y, rows.values, 0 * rows.y])]
    for side in (-1, 1):
        for x, values, doubt in _added(side * rows.y[::side], rows.values[::side], usual):
            parts.append(np.array([side * x, values, doubt]))
    every = np.concatenate(parts, axis=1)
    y, values, doubt = every[:, every[0].argsort()]
    return Filled(replace(rows, y=y, values=values, lines=None), doubt)


def _added(x: FloatArray, values: FloatArray, usual: float) -> list[FloatArray]:
    """For each gap that needs them, in the half where x is highest: x, V and its doubt."""
    gaps, places = np.diff(x), np.arange(len(x) - 1)
    is_outer = places >= len(gaps) - min(_OUTER_GAPS, len(x) // 3)
    is_lone = (gaps > _LONE * np.roll(gaps, 1)) & (places >= len(x) // 2)
    wide = np.flatnonzero((gaps > _WIDE * usual) & is_outer | (gaps > _LONE * usual) & is_lone)
    added: list[FloatArray] = []
    before = 0, x[0], values[0]  # the last row added, and the gap that it leads up to
    for at in wide.tolist():
        near, inside = slice(max(at - _NEAR, 0), at + _NEAR), np.linspace(x[at], x[at + 1], 6)
        cubic, quintic = (
            make_interp_spline(x[near], values[near] - values[at], degree)(inside)
            for degree in (3, 5)
        )
        change = _likely_change(x[: at + 2], values[: at + 2])
        if np.abs(cubic - quintic).max() <= _SWING * change:
            continue
        last = before[1:] if before[0] == at else (x[at - 1], values[at - 1])
        step, length = x[at] - last[0], x[at + 1] - x[at]
        count = round(math.log1p((1 - 1 / _GROWTH) * length / step) / math.log(_GROWTH))
        if count < 2:
            continue
        shares = np.expm1(math.log(_GROWTH) * np.arange(1, count)) / (_GROWTH**count - 1)
        rise = values[at + 1] - values[at]
        risen = _risen(shares, step / length, values[at] - last[1], rise)
        doubt = 0.5 * change * np.maximum(risen, shares)
        added.append(np.array([x[at] + length * shares, values[at] + rise * risen, doubt]))
        before = at + 1, added[-1][0, -1], added[-1][1, -1]
    return added


def _likely_change(x: FloatArray, values: FloatArray) -> float:
    """Across the last gap: what the rows say, or more if the trend before it promises more."""
    gaps = np.diff(x)[-1 - _TREND :]
    *slopes, _ = (np.diff(values)[-1 - _TREND :] / gaps).tolist()
    reach = gaps[-1]
    if not all(before * after > 0 for before, after in pairwise(slopes)):
        reach = min(reach, _TREND * gaps[-2])
    elif abs(slopes[-1]) < abs(slopes[-2]):
        reach = min(reach, gaps[-3:-1].mean() / math.log(slopes[-2] / slopes[-1]))
    return float(max(abs(values[-1] - values[-2]), abs(slopes[-1]) * reach))


def _risen(shares: FloatArray, step: float, last_rise: float, rise: float) -> FloatArray:
    """(1 − e^(−κx))/(1 − e^(−κ)) at these x, on a gap of length 1 over which V rises by `rise`.

    κ is such that V rose by `last_rise` over the `step` before, with at most an e-fold in that.
    """

    def excess(rate: float) -> float:
        return float(step * exprel(rate * step) / exprel(-rate) * abs(rise) - abs(last_rise))

    low, high = -min(1 / step, _STEEPEST), 1 / step
    if np.sign(rise) != np.sign(last_rise):
        rate = 0.0 if abs(rise) > abs(last_rise) else high
    elif excess(low) < 0 < excess(high):
        rate = brentq(excess, low, high)
    else:
        rate = high if excess(high) <= 0 else low
    return np.asarray(shares * exprel(-rate * shares) / exprel(-rate))
