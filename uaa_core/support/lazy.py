"""Values that are found when first asked for: a cached property with no lock, and a sequence.

On Python 3.11 the standard cached property holds a single lock for all instances of a class, so one
thread's slow solve would stall every other. Ours are pure, so a race costs at most a repeat.
"""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Generic, TypeVar

from ..errors import AccuracyError

_Item = TypeVar("_Item")

if TYPE_CHECKING:
    from functools import cached_property as cached_property  # noqa: TID251
else:

    class cached_property:  # noqa: N801
        def __init__(self, function: Callable[[object], object]) -> None:
            self._function = function
            self.__doc__ = function.__doc__

        def __set_name__(self, owner: type, name: str) -> None:
            self._name = name

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            return vars(instance).setdefault(self._name, self._function(instance))


class InTurn(Generic[_Item]):
    """The items of a search that yields them one by one. Its refusal stands for all later ones."""

    def __init__(self, search: Iterator[_Item]) -> None:
        self._search = search
        self._found: list[_Item] = []
        self._refusal: AccuracyError | None = None

    def __getitem__(self, index: int) -> _Item:
        while len(self._found) <= index:
            if self._refusal:
                raise self._refusal
            try:
                self._found.append(next(self._search))
            except AccuracyError as refusal:
                self._refusal = refusal
        return self._found[index]
