"""A call into the library as data, so that it can be both made and written out as Python."""

import keyword
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import uaa_core as uaa


@dataclass(frozen=True)
class Variable:
    """Stands for an argument that a script holds in a variable of this name."""

    name: str

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Call:
    name: str
    arguments: tuple[object, ...]
    keywords: Mapping[str, object]
    on: "Call | None" = None  # makes the object whose method this is

    def made(self) -> Any:
        function = getattr(self.on.made() if self.on else uaa, self.name)
        return function(*self.arguments, **self.keywords)

    def python(self) -> str:
        """A name that Python might refuse or respell, such as lambda, is quoted."""
        listed = [repr(each) for each in self.arguments]
        for name, value in self.keywords.items():
            is_plain = name.isascii() and name.isidentifier() and not keyword.iskeyword(name)
            listed.append(f"{name}={value!r}" if is_plain else f"**{ {name: value}!r}")
        return f"{self.on.python() if self.on else 'uaa'}.{self.name}({', '.join(listed)})"
