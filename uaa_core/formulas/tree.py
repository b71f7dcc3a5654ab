"""The tree that a formula is parsed into, and the way in which a formula is refused."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

from ..errors import InputError

CONSTANTS = {"pi": math.pi, "e": math.e}


@dataclass(frozen=True)
class Node:
    """`source` is the text it came from.

    `kind` is number, variable, name, constant, call, negate or an operator. The names e and pi
    yield to a value given for them. A constant, such as np.pi, does not.
    """

    kind: str
    label: str
    operands: tuple["Node", ...]
    source: str

    @staticmethod
    def number(digits: str) -> "Node":
        return Node("number", digits, (), digits)

    def walk(self) -> Iterator["Node"]:
        """Every node, operands before the node that uses them."""
        for operand in self.operands:
            yield from operand.walk()
        yield self

    def substituted(self, trees: Mapping[str, "Node"]) -> "Node":
        """With each of these in place of its name."""
        if self.kind == "name":
            return trees.get(self.label, self)
        return replace(self, operands=tuple(each.substituted(trees) for each in self.operands))

    @property
    def variable(self) -> str | None:
        """Its name, or None if this part of the formula is constant."""
        return next((node.label for node in self.walk() if node.kind == "variable"), None)

    @property
    def names(self) -> list[str]:
        """All that can be given a value."""
        return list(dict.fromkeys(node.label for node in self.walk() if node.kind == "name"))

    @property
    def parameters(self) -> list[str]:
        """The names that need a value."""
        return [name for name in self.names if name not in CONSTANTS]


def refusal(reason: str) -> InputError:
    return InputError("formula", reason)


def two_readings(text: str, one: str, other: str) -> InputError:
    return refusal(f"can be read in two ways at '{text}': write {one} or {other}")


def suggestion(name: str, known: Iterable[str]) -> str:
    by_lower_case = {each.lower(): each for each in known}
    shuffled = [each for each in by_lower_case if sorted(each) == sorted(name.lower())]
    close = shuffled or get_close_matches(name.lower(), by_lower_case, n=1)
    return f" (did you mean {by_lower_case[close[0]]!r}?)" if close else ""
