"""A cache entry: a checksum, a line of JSON, and the columns as little-endian doubles.

It is no pickle, so reading one runs no code. The checksum covers the key too, so neither a
damaged entry nor one filed under the wrong name can pass for an answer.
"""

import hashlib
import json
from typing import IO, Any

import numpy as np
from cachelib.serializers import BaseSerializer

from ..studies.jobs import Result

_CHECKSUM_BYTES = 32


def _checksum(key: str, body: bytes) -> bytes:
    return hashlib.sha256(key.encode() + b"\n" + body).digest()


def encode(key: str, result: Result) -> bytes:
    head = json.dumps({"columns": list(result.table), "facts": result.facts})
    body = head.encode() + b"\n" + np.array(list(result.table.values()), "<f8").tobytes()
    return _checksum(key, body) + body


def decode(key: str, entry: bytes) -> Result | None:
    body = entry[_CHECKSUM_BYTES:]
    if entry[:_CHECKSUM_BYTES] != _checksum(key, body):
        return None
    line, _, numbers = body.partition(b"\n")
    head = json.loads(line)
    names = head["columns"]
    columns = np.frombuffer(numbers, "<f8").reshape(len(names), -1 if names else 0)
    return Result(dict(zip(names, columns, strict=True)), head["facts"])


class Verbatim(BaseSerializer):
    """Hands bytes to the backend as they are, in place of Flask-Caching's pickling."""

    def dump(self, value: Any, f: IO[bytes], protocol: int = 0) -> None:
        f.write(value)

    def load(self, f: IO[bytes]) -> bytes:
        return f.read()

    def dumps(self, value: Any, protocol: int = 0) -> bytes:
        return bytes(value)

    def loads(self, bvalue: bytes | None) -> bytes | None:
        return bvalue
