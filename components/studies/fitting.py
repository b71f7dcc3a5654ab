"""For a new formula or table, a range and a k that show something, unless the present ones do."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import uaa_core as uaa
from uaa_core.for_front_end import shows_something, suggested_view

from ..inputs import parameters as p
from ..inputs import units
from ..inputs.kinds import Texts
from ..inputs.numbers import exact, tidy
from ..inputs.potentials import TABLE, YOUR_FORMULA
from ..inputs.request import BadRequestError, Form, Request
from .computations import setup

ENERGY_KEYS = p.K.key, p.ENERGY.key, units.ENERGY.key
VIEW_KEYS = *ENERGY_KEYS, p.Y_MIN.key, p.Y_MAX.key


def fitted(form: Form, texts: Texts, free: Collection[str], afresh: bool = False) -> dict[str, str]:
    """Only the `free` keys may change. If all are, a pole in the range is stepped round too.

    With `afresh`, a table's present view was meant for something else, and is not kept.
    """
    try:
        request = form.read({key: text for key, text in texts.items() if key not in VIEW_KEYS})
    except BadRequestError:
        return dict(texts)
    if request.family not in (YOUR_FORMULA, TABLE) or p.Y_MIN not in request:
        return dict(texts)
    afresh &= request.family is TABLE
    try:
        suggested = suggested_view(request.scaled)
        if not afresh and _may_stay(form, texts, suggested, free):
            return dict(texts)
        changes = _range_for(request, suggested)
        if not request.potential_follows_k:
            changes |= _energy(request, suggested.energy)
    except (uaa.InputError, uaa.AccuracyError):
        changes = dict(request.family.fitted_defaults(request.potential)) if afresh else {}
    return {**texts, **{key: text for key, text in changes.items() if key in free}}


def _may_stay(form: Form, texts: Texts, suggested: Any, free: Collection[str]) -> bool:
    try:
        now = form.read(texts)
        energy = setup.k_squared(now)
        energy = now[p.K] ** 2 if energy is None else energy
        view = replace(suggested, low=now[p.Y_MIN], high=now[p.Y_MAX], energy=energy)
        return shows_something(now.scaled, view, suggested)
    except uaa.InputError:
        return len(free) < len(VIEW_KEYS)
    except BadRequestError:
        return False


def _range_for(request: Request, view: Any) -> dict[str, str]:
    """All of a table's rows, if a wave can be followed across them."""
    if request.family is not TABLE:
        return _range(view.low, view.high)
    first, last = request.potential.default_range
    if shows_something(request.scaled, replace(view, low=first, high=last), view):
        return dict(request.family.fitted_defaults(request.potential))
    return _range(max(view.low, first), min(view.high, last))


def _range(low: float, high: float) -> dict[str, str]:
    """Rounded inward, since an end may lie beside a pole."""
    ends = []
    for end, inward in ((low, math.ceil), (high, math.floor)):
        size = min(high - low, abs(end) or math.inf)
        step = 10.0 ** (math.floor(math.log10(size)) - 1)
        ends.append(exact(tidy(inward(end / step) * step)))
    return {p.Y_MIN.key: ends[0], p.Y_MAX.key: ends[1]}


def _energy(request: Request, k_squared: float) -> dict[str, str]:
    """A table's V may be a large constant plus a small change, which needs more digits."""
    digits = 3
    if isinstance(table := request.scaled, uaa.Table) and (depth := k_squared - table.values.min()):
        digits += max(round(math.log10(abs(k_squared / depth) or 1)), 0)
    if request.units:
        return {units.ENERGY.key: f"{k_squared / request.units.k_squared_per_energy:.{digits}g}"}
    if k_squared > 1.1 * request.potential.k_range.low**2:
        return {p.K.key: f"{k_squared**0.5:.{digits}g}", p.ENERGY.key: ""}
    return {p.ENERGY.key: f"{k_squared:.{digits}g}"}
