"""For a new formula, a range and a k that show something, unless the present ones do."""

import math
from collections.abc import Collection
from dataclasses import replace

import uaa_core as uaa
from uaa_core.for_front_end import shows_something, suggested_view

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
        view = replace(suggested, low=now[p.Y_MIN], high=now[p.Y_MAX], energy=energy)
        if shows_something(now.potential, view, suggested):
            return dict(texts)
    except uaa.InputError:
        if len(free) < len(VIEW_KEYS):
            return dict(texts)
    except BadRequestError:
        pass
    changes = _as_texts(**vars(suggested), least_k=request.potential.k_range.low)
    if request.potential_follows_k:
        changes = {key: changes[key] for key in (p.Y_MIN.key, p.Y_MAX.key)}
    return {**texts, **{key: text for key, text in changes.items() if key in free}}


def _as_texts(low: float, high: float, energy: float, least_k: float) -> dict[str, str]:
    """Rounded inward, since an end may lie beside a pole."""
    ends = []
    for end, inward in ((low, math.ceil), (high, math.floor)):
        size = min(high - low, abs(end) or math.inf)
        step = 10.0 ** (math.floor(math.log10(size)) - 1)
        ends.append(exact(float(f"{inward(end / step) * step:.12g}")))
    found = {p.Y_MIN.key: ends[0], p.Y_MAX.key: ends[1]}
    if energy > 1.1 * least_k**2:
        return found | {p.K.key: f"{energy**0.5:.3g}", p.ENERGY.key: ""}
    return found | {p.ENERGY.key: f"{energy:.3g}"}
