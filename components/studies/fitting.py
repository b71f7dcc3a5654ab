"""For a new formula, a range and a k that show something, unless the present ones do."""

import math
from collections.abc import Collection

import uaa_core as uaa
from uaa_core.for_front_end import View, shows_something, suggested_view

from ..inputs import parameters as p
from ..inputs.kinds import Texts
from ..inputs.numbers import exact
from ..inputs.potentials import YOUR_FORMULA
from ..inputs.request import BadRequestError, Form

VIEW_KEYS = p.K.key, p.ENERGY.key, p.Y_MIN.key, p.Y_MAX.key


def fitted(form: Form, texts: Texts, free: Collection[str]) -> dict[str, str]:
    """Only the `free` keys may change. If all are, a pole in the range is stepped round too."""
    try:
        request = form.read({key: text for key, text in texts.items() if key not in VIEW_KEYS})
        if request.family is not YOUR_FORMULA or p.Y_MIN not in request:
            return dict(texts)
        suggested = suggested_view(request.potential)
    except (BadRequestError, uaa.InputError, uaa.AccuracyError):
        return dict(texts)
    try:
        now = form.read(texts)
        energy = now[p.K] ** 2 if now.get(p.ENERGY) is None else now[p.ENERGY]
        if shows_something(now.potential, View(now[p.Y_MIN], now[p.Y_MAX], energy), suggested):
            return dict(texts)
    except uaa.InputError:
        if len(free) < len(VIEW_KEYS):
            return dict(texts)
    except BadRequestError:
        pass
    changes = _as_texts(suggested, request.potential.k_range.low)
    if request.potential_follows_k:
        changes = {key: changes[key] for key in (p.Y_MIN.key, p.Y_MAX.key)}
    return {**texts, **{key: text for key, text in changes.items() if key in free}}


def _as_texts(view: View, least_k: float) -> dict[str, str]:
    """Rounded inward, since an end may lie beside a pole."""
    ends = []
    for end, inward in ((view.low, math.ceil), (view.high, math.floor)):
        size = min(view.high - view.low, abs(end) or math.inf)
        step = 10.0 ** (math.floor(math.log10(size)) - 1)
        ends.append(exact(float(f"{inward(end / step) * step:.12g}")))
    found = {p.Y_MIN.key: ends[0], p.Y_MAX.key: ends[1]}
    if view.energy > 1.1 * least_k**2:
        return found | {p.K.key: f"{view.energy**0.5:.3g}", p.ENERGY.key: ""}
    return found | {p.ENERGY.key: f"{view.energy:.3g}"}
