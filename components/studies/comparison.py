"""The pins beside the current result: what differs, and what that did to the answer."""

import math
from collections.abc import Sequence

from ..inputs import links
from ..inputs.numbers import readable, share
from ..inputs.request import Request
from ..inputs.units import after
from .quantities import Headline

Answered = tuple[Request, Sequence[Headline]]


def rows(current: Answered, pins: Sequence[Answered]) -> list[list[str]]:
    """A head, the current result, and each pin; or nothing if there are no pins."""
    if not pins:
        return []
    request, answers = current
    keys = dict.fromkeys(key for pin, _ in pins for key in links.changed(pin, request))
    own = ", ".join(links.described(request, key) for key in keys if key in request.texts)
    now = {one.meaning: one for one in answers}
    heads = {one.meaning: one.symbol or one.meaning for _, each in (current, *pins) for one in each}
    made = [["What differs", *heads.values()]]
    made.append([": ".join(filter(None, ["Now", own])), *(_cell(now.get(name)) for name in heads)])
    for pin, pinned in pins:
        found = {one.meaning: one for one in pinned}
        cells = (_cell(found.get(name), now.get(name)) for name in heads)
        made.append([links.pin_label(pin, request), *cells])
    return made


def _cell(one: Headline | None, now: Headline | None = None) -> str:
    if one is None:
        return "—"
    change = _change(one, now) if now and now.unit == one.unit else ""
    return after(one.text, one.unit) + f" ({change})" * bool(change)


def _change(one: Headline, now: Headline) -> str:
    """From the current value to the pin's. Empty if their errors leave it in doubt."""
    difference = one.value - now.value
    if math.isnan(difference):
        return ""
    if abs(difference) <= one.error + now.error:
        return "same" if one.text == now.text else ""
    if any(abs(each.value) < 10 * each.error or not each.value for each in (one, now)):
        return ""
    digits = 2 if abs(difference) > 100 * (one.error + now.error) else 1
    if (ratio := one.value / now.value) > 0 and not 0.1 < ratio < 10:
        return f"{readable(ratio, digits)} times"
    return "−+"[difference > 0] + share(abs(difference / now.value), digits)
