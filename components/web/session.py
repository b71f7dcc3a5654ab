"""What one visitor has set, and the events that change it. The browser keeps it, in a Store."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, get_args, get_origin, get_type_hints

from ..inputs import links, tables, units
from ..inputs import parameters as p
from ..inputs.kinds import Choice, FormulaText, Zoom
from ..inputs.potentials import TABLE
from ..inputs.scans import SCAN
from ..pages import PAGES
from ..pages.introductions import INTRODUCTIONS
from ..pages.tours import TOURS
from . import uploads
from .answer import Answer, Question

Texts = dict[str, str]

_PARAMETERS = {one.key: one for page in PAGES.values() for one in page.study.form.parameters}
UNZOOMED = {key: "" for key, one in _PARAMETERS.items() if isinstance(one, Zoom)}
# After a change to one of these, the Explorer's range and energy may no longer show anything.
_OF_THE_POTENTIAL = {key for key, one in _PARAMETERS.items() if isinstance(one, FormulaText)} | {
    one.key for one in (*tables.PARAMETERS, *units.PARAMETERS)
}
_OF_A_TABLE = {one.key for one in (*tables.PARAMETERS, units.UNITS)}

#: Each event is a pair of its name and a value of this type. The tables that they need may follow
#: them, as a last pair: see `uploads`.
_EVENTS: dict[str, Any] = {
    "edit": Texts,  # the user has moved these controls
    "set": Texts,  # as by a preset: these values, and nothing that would follow from them
    "go": str,  # to the page with this slug
    "mounted": str,  # and its empty layout is now in the browser
    "open": str,  # the query of a link
    "pin": Texts,
    "unpin": int,
    "scan": str,  # the key of the slider to scan
    "unfold": bool,  # More settings
    "step": int,  # so many steps along the page's tour; 0 leaves it
}

_MOST_ITEMS = 200
_MOST_UNUSED_NAMES = 20
_LONGEST_QUERY = 16_000
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass
class Session:
    page: str = ""  # its slug
    texts: Texts = field(default_factory=dict)  # of each control, on any page, as typed
    pins: dict[str, list[Texts]] = field(default_factory=dict)  # by page
    #: Texts to go back to: a page's own, those last used with a choice, those before a tour.
    saved: dict[str, Texts] = field(default_factory=dict)
    shown: Texts = field(default_factory=dict)  # the last good texts on this page
    refused: Texts = field(default_factory=dict)  # those that the last answer found fault with
    notices: list[str] = field(default_factory=list)  # they last until the next event
    is_unfolded: bool = False
    step: int = 0  # of the tour, from 1
    done: int = 0  # jobs that earlier answers to the same state have finished
    digests: Texts = field(default_factory=dict)  # see `Updates`

    @staticmethod
    def read(stored: Any) -> "Session":
        """Raises `ValueError` for anything that our own page would not have sent."""
        if not isinstance(stored, dict) or stored.keys() != _FIELDS.keys():
            raise ValueError(f"a session needs {', '.join(_FIELDS)}")
        for name, kind in _FIELDS.items():
            _check(stored[name], kind)
        session = Session(**stored)
        if session.page not in PAGES or not 0 <= session.step <= len(TOURS[session.page]):
            raise ValueError("there is no such page")
        if any(len(pins) > links.MOST_PINS for pins in session.pins.values()):
            raise ValueError(f"pins must be a list of at most {links.MOST_PINS}")
        return session

    def apply(self, events: Any) -> Question:
        """Change the session by each event in turn. With none, the last question goes on."""
        if not isinstance(events, list):
            raise ValueError("events must be a list")
        files: tables.Files = {}
        match events:
            case [*earlier, ["tables", sent]]:
                events, files = earlier, uploads.read(sent)
        query, is_new, is_new_table, to_scan = None, False, False, ""
        scan = self.texts.get(SCAN.key)
        for event in events:
            match event:
                case [str(name), value] if name in _EVENTS:
                    longest = _LONGEST_QUERY if name == "open" else links.LONGEST_TEXT
                    _check(value, _EVENTS[name], longest)
                case _:
                    raise ValueError("there is no such event")
            self.done, self.notices = 0, []
            pins = self.pins.setdefault(self.page, [])
            match name:
                case "edit":
                    is_new_table |= any(
                        self.texts.get(key) != value[key] for key in _OF_A_TABLE & value.keys()
                    )
                    is_new |= self._edit(value)
                case "set":
                    self.texts |= value
                case "go":
                    self._go(value)
                    query, to_scan, scan = None, "", self.texts.get(SCAN.key)
                case "mounted":
                    self.digests, self.shown, self.is_unfolded = {}, {}, False
                case "unfold":
                    self.is_unfolded = True
                case "open":
                    query = value
                case "pin" if len(pins) < links.MOST_PINS:
                    pins.append(value)
                case "scan":
                    to_scan = value
                case "unpin":
                    del pins[value : value + 1]
                case "step" if value > 0 or self.step:
                    query = self._walk(value)
        pins = self.pins.setdefault(self.page, [])
        return Question(
            PAGES[self.page],
            self.texts,
            pins,
            query,
            is_new,
            self.done,
            files,
            is_new_table,
            self.shown,
            to_scan,
            has_an_old_scan=bool(events) and scan == self.texts.get(SCAN.key),
        )

    def record(self, question: Question, answer: Answer) -> None:
        # A formula's new name gets its value once the formula can be solved.
        self.texts |= {
            key: text
            for key, text in (answer.implied | answer.texts).items()
            if not (answer.errors and key.startswith(p.FORMULA_PREFIX))
        }
        self.refused = {key: self.texts[key] for key in answer.errors if key in self.texts}
        # Typing a formula passes through many names, and a request may hold only so many.
        names = [key for key in self.texts if key.startswith(p.FORMULA_PREFIX)]
        for key in [key for key in names if key not in answer.texts][:-_MOST_UNUSED_NAMES]:
            del self.texts[key]
        if answer.errors:
            return
        if question.query is not None:
            self.pins[self.page] = [pin["texts"] for pin in answer.pins]
            self.texts |= UNZOOMED | answer.texts
        elif not question.done:
            self.notices = self._side_effects(answer)
        self.notices += [text[: links.LONGEST_TEXT] for text in answer.lasting_notices]
        if answer.follows:
            self.saved["follows"] = {"value": answer.follows[2]}
        if not self.step:
            for key, option in answer.texts.items():
                if used := _among(answer.texts, _defaults_with(key, option)):
                    self.saved[f"{key}={option}"] = used
        self.shown, self.done = answer.texts, answer.done
        answer.notices = self.notices + answer.notices

    def _edit(self, changes: Texts) -> bool:
        """A choice brings the values last used with it. Returns whether the potential is new."""
        changes = self._with_a_new_table(changes)
        for key, text in changes.items():
            if defaults := _defaults_with(key, text):
                self.texts |= defaults | self.saved.get(f"{key}={text}", {}) | UNZOOMED
        self.texts |= changes
        return not _OF_THE_POTENTIAL.isdisjoint(changes)

    def _with_a_new_table(self, changes: Texts) -> Texts:
        """It may be dropped on a page that shows a formula. The columns are the old table's."""
        key, picker = tables.TABLE_FILE.key, PAGES[self.page].study.form.picker
        if key not in changes or not (picker and picker.family(TABLE.key)):
            return changes
        chosen = {} if self.texts.get(picker.key) == TABLE.key else {picker.key: TABLE.key}
        old, new = self.texts.get(key, ""), changes[key]
        if tables.plain_name(old) != tables.plain_name(new):  # or else it has only been mended
            chosen |= {one.key: one.default for one in tables.PARAMETERS} | UNZOOMED
        return chosen | changes

    def _go(self, slug: str) -> None:
        """Pages share their texts, except for the zooms and the keys that one keeps to itself."""
        if slug not in PAGES:
            raise ValueError("there is no such page")
        self.step = 0
        if slug == self.page:
            return
        self._drop_refused()
        own = UNZOOMED | INTRODUCTIONS[self.page].own
        self.saved[f"/{self.page}"] = _among(self.texts, own)
        others = {key: text for key, text in self.texts.items() if key not in own}
        first = INTRODUCTIONS[slug].own
        example = {
            key: text for key, text in INTRODUCTIONS[slug].example.items() if key not in first
        }
        others = example | others | self.saved.get("shared", {})
        self.saved["shared"] = _among(others, first)
        self.texts = others | UNZOOMED | first | self.saved.get(f"/{slug}", {})
        self.page = slug

    def _walk(self, by: int) -> str | None:
        """The query of the tour's new step, or None back at the speaker's own texts and pins."""
        if not self.step:
            self._drop_refused()
            self.saved["tour"], self.pins["tour"] = dict(self.texts), self.pins[self.page]
        steps = TOURS[self.page]
        self.step = min(max(self.step + by, 0), len(steps)) if by else 0
        if self.step:
            return f"v={links.FORMAT}&{steps[self.step - 1].query}"
        self.texts, self.pins[self.page] = self.saved.pop("tour", {}), self.pins.pop("tour", [])
        return None

    def _drop_refused(self) -> None:
        """So that the next page does not open on an error."""
        bad = [key for key, text in self.refused.items() if self.texts.get(key) == text]
        kept = {key: text for key, text in self.texts.items() if key not in bad}
        self.texts = kept | _among(self.shown, bad)

    def _side_effects(self, answer: Answer) -> list[str]:
        if not (answer.follows and self.shown):
            return []
        (key, name, value), before = answer.follows, self.saved.get("follows", {}).get("value")
        if answer.texts[key] == self.shown.get(key) or value == before:
            return []
        return [f"That choice has changed the {name} too, from {before} to {value}."]


_FIELDS = get_type_hints(Session)


def _among(texts: Texts, keys: Iterable[str]) -> Texts:
    return {key: texts[key] for key in keys if key in texts}


def _defaults_with(key: str, text: str) -> Texts:
    """What an option sets besides itself, such as a potential's k and range."""
    one = _PARAMETERS.get(key)
    option = one.option(text) if isinstance(one, Choice) else None
    return dict(option.own_defaults) if option else {}


def _check(value: Any, kind: Any, longest: int = links.LONGEST_TEXT) -> None:
    """That a value from the browser has this type, and is of a modest size."""
    outer = get_origin(kind) or kind
    if type(value) is not outer:
        raise ValueError(f"a {type(value).__name__} stands in place of a {outer.__name__}")
    # Half of a surrogate pair is not text, and could not be sent back.
    if isinstance(value, str) and (len(value) > longest or _SURROGATE.search(value)):
        raise ValueError(f"a value must be text of at most {longest} characters")
    if isinstance(value, int) and abs(value) >= 2**53:
        raise ValueError("a number is too large")
    if isinstance(value, list | dict):
        if len(value) > _MOST_ITEMS:
            raise ValueError(f"a collection may hold at most {_MOST_ITEMS} items")
        for item in value:
            _check(item, get_args(kind)[0])
            if isinstance(value, dict):
                _check(value[item], get_args(kind)[1])
