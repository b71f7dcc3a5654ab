"""The address of a picture: its page, and a query that holds all of its state.

Format 1 is `?v=1&key=text&…&pin=key:text;key:text`. Every parameter that applies is written,
as it was typed. A pin lists how it differs from the rest of the link.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, quote, urlsplit

from . import parameters as p
from . import units
from .kinds import Texts
from .potentials import ALPHA, GAMMA
from .request import BadRequestError, Form, MissingTableError, Request
from .scans import SCAN
from .tables import TABLE_FILE

FORMAT = 1
MOST_PINS = 4
LONGEST_TEXT = 1000

_MOST_KEYS = 200


@dataclass
class Opened:
    request: Request
    pins: list[Request] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)


def kept_by_pin(request: Request) -> dict[str, str]:
    return {key: text for key, text in request.texts.items() if not request.parameters[key].display}


def read_pin(form: Form, texts: Texts, current: Request) -> Request:
    """A pinned result, viewed as the current one is."""
    shown = {key: text for key, text in current.texts.items() if current.parameters[key].display}
    return form.read({**texts, **shown})


def difference(pin: Request, current: Request) -> dict[str, str]:
    unsaid = {key: one.default for key, one in pin.parameters.items() if one.optional}
    said = unsaid | dict(current.texts)
    return {key: text for key, text in kept_by_pin(pin).items() if said.get(key) != text}


def described(request: Request, key: str) -> str:
    one, text = request.parameters[key], " ".join(request.texts[key].split())
    return one.describe(text and units.after(text, units.symbol(one, request.texts)))


def changed(pin: Request, current: Request) -> list[str]:
    """The keys whose values differ, and not just their spelling. A scan is the page's own."""
    return [
        key
        for key in difference(pin, current)
        if key != SCAN.key and (key not in current.values or current.values[key] != pin.values[key])
    ]


def pin_label(pin: Request, current: Request) -> str:
    return ", ".join(described(pin, key) for key in changed(pin, current)) or "Same as now"


def query(request: Request, pins: Sequence[Request] = ()) -> str:
    pairs = [("v", str(FORMAT))]
    pairs += [
        (key, text)
        for key, text in request.texts.items()
        if not (request.parameters[key].optional and text == request.parameters[key].default)
    ]
    for pin in pins:
        pairs.append(("pin", ";".join(map(":".join, difference(pin, request).items()))))
    return "&".join(f"{quote(key)}={quote(text.strip(), safe='/:;*')}" for key, text in pairs)


def split(link: str) -> tuple[str, str]:
    """The last part of a link's path, which names the page, and its query."""
    parts = urlsplit(link.strip())
    return parts.path.rstrip("/").rpartition("/")[2], parts.query


def open_query(form: Form, text: str) -> Opened:
    """Open what can be opened, and list the rest. Raises if its table is missing or refused."""
    pairs = parse_qsl(text.lstrip("?"), keep_blank_values=True, errors="replace")
    ignored = ["the end of a link that is too long"] if len(pairs) > _MOST_KEYS else []
    pairs = pairs[:_MOST_KEYS]
    given = {key: value for key, value in pairs if key != "pin"}
    version = given.pop("v", str(FORMAT))
    if version != str(FORMAT):
        ignored.append(f"its format version {_short(version)}, which this release does not know")
    request = salvage(form, given, ignored)

    opened = Opened(request, ignored=ignored)
    for value in (value for key, value in pairs if key == "pin"):
        changes = dict(part.partition(":")[::2] for part in value.split(";") if part)
        try:
            pin = read_pin(form, kept_by_pin(request) | changes, request)
        except MissingTableError:
            ignored.append("a pinned table, which a link cannot hold")
            continue
        except BadRequestError:
            pin = None
        if pin and len(opened.pins) < MOST_PINS and changes.keys() <= pin.texts.keys():
            opened.pins.append(pin)
        else:
            ignored.append(f"pin={_short(value)}")
    return opened


def salvage(form: Form, given: dict[str, str], ignored: list[str]) -> Request:
    """Drop the keys at fault until the rest make a request."""
    while True:
        try:
            request = form.read(given)
        except MissingTableError as missing:
            # The other texts wait in their controls, for when the file is given again.
            missing.texts = {key: text[:LONGEST_TEXT] for key, text in missing.texts.items()}
            raise
        except BadRequestError as bad:
            if TABLE_FILE.key in bad.messages:  # no other potential may take its place
                raise
            faulty = [key for key in bad.messages if key in given]
            # A default can be at fault too, when it clashes with something that was given.
            others = [key for key in given if key in (p.Y_MIN.key, ALPHA.key, GAMMA.key)]
            for key in faulty or others[:1] or list(given):
                reason = bad.messages.get(key, str(bad)).rstrip(".")
                ignored.append(f"{key}={_short(given.pop(key))} ({reason})")
        else:
            ignored += [
                f"{_short(key)}={_short(given[key])}" for key in given if key not in request.texts
            ]
            return request


def _short(text: str) -> str:
    return text if len(text) <= 30 else text[:29] + "…"
