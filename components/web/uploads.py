"""The tables that a browser sends. It sends them with each request that needs them."""

import base64
from typing import Any

from ..inputs.links import LONGEST_TEXT
from ..inputs.tables import Files, TableFile

#: Of a request's tables together. 2,000 rows as NumPy saves them need 102,000, and four times that
#: in UTF-32.
MOST_BYTES = 450_000
#: The same, as the base64 in which they travel.
MOST_CHARACTERS = MOST_BYTES * 4 // 3


def read(sent: object) -> Files:
    """From {name: base64}. Raises `ValueError` for anything that our own page would not send."""
    if not isinstance(sent, dict) or not all(isinstance(each, str) for each in sent.values()):
        raise ValueError("tables must be text, by name")
    if any(len(name) > LONGEST_TEXT for name in sent):
        raise ValueError(f"a table's name must have at most {LONGEST_TEXT} characters")
    if sum(map(len, sent.values())) > MOST_CHARACTERS:
        raise ValueError(f"tables may hold at most {MOST_BYTES} bytes together")
    return {
        name: TableFile(base64.b64decode(text, validate=True), is_upload=True)
        for name, text in sent.items()
    }


def length_in(body: Any) -> int:
    """How much of a request's JSON is tables: a download's, or the last of `solve`'s events."""
    match body:
        case {"tables": dict(sent)} | {
            "inputs": [{"id": "events", "value": [*_, ["tables", dict(sent)]]}]
        }:
            return sum(len(text) for text in sent.values() if isinstance(text, str))
    return 0
