"""From a file to its text, in whichever encoding it was saved."""

import codecs
import os

from ...errors import InputError

MOST_BYTES = 5_000_000

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Excel, old Excel, NumPy, gzip and HDF5.
_BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x93NUMPY", b"\x1f\x8b", b"\x89HDF")
_NOT_TEXT = "is not plain text: save it as CSV"


def contents(path: object) -> bytes:
    """No more of the file than shows that it is too large."""
    if not isinstance(path, str | os.PathLike):
        raise InputError("path", f"must be a str or a Path, not {type(path).__name__}")
    try:
        with open(path, "rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError("path", f"cannot be read: {error}") from error


def text(field: str, given: object) -> str:
    """With each line ended by a line feed."""
    if not isinstance(given, str | bytes):
        raise InputError(field, f"must be a str or bytes, not {type(given).__name__}")
    if len(given) > MOST_BYTES:
        raise InputError(field, f"must hold at most {MOST_BYTES:,} bytes")
    decoded = given if isinstance(given, str) else _decoded(field, given)
    decoded = decoded.rstrip("\0\x1a")  # padding, and the end-of-file mark of DOS
    if "\0" in decoded:
        raise InputError(field, _NOT_TEXT)
    return decoded.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(field: str, data: bytes) -> str:
    if data.startswith(_BINARY):
        raise InputError(field, _NOT_TEXT)
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not wide and data.rstrip(b"\0").count(0) > len(data) // 4:
        wide = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise InputError(field, _NOT_TEXT) from None
        # Code pages agree on all that a number is made of, so only a heading can come out wrong.
        return data.decode("cp1252", "replace")
