"""Keyword arguments as Python, for a `repr` that can be run."""

import keyword
import unicodedata
from collections.abc import Mapping


def as_arguments(values: Mapping[str, object]) -> str:
    """Python's `, a=1.0`. A name that it would refuse or respell, such as lambda, is quoted."""

    def is_plain(name: str) -> bool:
        is_name = name.isidentifier() and not keyword.iskeyword(name)
        return is_name and unicodedata.is_normalized("NFKC", name)

    return "".join(
        f", {name}={value!r}" if is_plain(name) else f", **{{{name!r}: {value!r}}}"
        for name, value in values.items()
    )
